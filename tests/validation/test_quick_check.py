"""The quick way through `validate` reports what the thorough one does."""

import re

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from lxml import etree

from framecmp.validation.quick_check import frames_if_valid
from framecmp.validation.schema import Schemas
from tests.helpers import LEXICON, SAMPLES, giving, run, semantic, theme
from tests.strategies import graph_xml, graphs

VALUES = ["", " ", ",", "\xa0", "p0", "p0\xa0", "p1", "p2", "w1", "w1, p0", "w99", "True", "true", "False", "Age"]
NAMES = ["ID", "Ref", "FE", "Frame", "Target", "Denoted", "Supp", "Head", "SemHead", "Transparent", "head", "start"]


@pytest.fixture
def both_ways(write, monkeypatch):
    def output(content):
        path = write(content)
        quick = run("validate", path, "--framenet", LEXICON)
        with monkeypatch.context() as patch:
            patch.setattr("framecmp.api.validating.frames_if_valid", lambda _: None)
            assert run("validate", path, "--framenet", LEXICON).output == quick.output
        return quick.output

    return output


def test_the_samples_take_the_quick_way():
    for sentence in etree.parse(SAMPLES / "gold.xml", etree.XMLParser(remove_comments=True)).iter("sentence"):
        assert Schemas().pass_as_written(sentence)
        assert [name for name, _, _ in frames_if_valid(sentence)] == sentence.xpath(".//@Frame")


@pytest.mark.parametrize(
    ("nodes", "words"),
    [
        (theme("p9"), "names p9"),
        (theme(","), "no Ref"),
        (giving().replace("w2", "g"), "no word"),
        (giving().replace("w2", ","), "no Target"),
        (giving().replace("Giving", "\xa0"), "empty Frame"),
        (giving(more='<P ID="g\xa0"/>'), "repeated"),
        ('<P ID="a" Target="w99"/>', "no word"),
        ('<P ID="a" Denoted="Theme"/>', "no Frame"),
        ('<P ID="a"><E FE="Theme" Ref="w1"/></P>', "no Frame"),
        (giving('<E Ref="w1" Head="True" SemHead="True"/>'), "both Head and SemHead"),
        ('<P ID="a"><E Ref="a"/></P>', "cycle"),
        ('<P ID="a"><E Ref="g"/></P>' + theme("a").replace("Target", 'Transparent="True" Target'), "cycle"),
        ('<P ID="a"><E Ref="g"/></P>' + theme("a"), "valid semantic"),
        (giving('<E FE=" Giver" Ref="w1"/>'), ":5: the frame Giving has no FE Giver"),
    ],
)
def test_what_the_schemas_cannot_see(both_ways, nodes, words):
    assert words in both_ways(semantic(giving(), nodes))


@pytest.mark.slow
@settings(max_examples=50)
@given(
    graphs(),
    st.lists(st.tuples(st.integers(0, 99), st.sampled_from(NAMES), st.sampled_from([None, *VALUES])), max_size=2),
)
def test_any_attribute_changed(both_ways, nodes, changes):
    corpus = etree.fromstring(graph_xml(nodes, nodes))
    elements = [corpus[1][0][0], *corpus[1][1].iterdescendants()]
    for at, name, value in changes:
        element = elements[at % len(elements)]
        element.attrib.pop(name, None)
        if value is not None:
            element.set(name, value)
    assert re.search("valid semantic|fault", both_ways(etree.tostring(corpus)))
