import json

import pytest
import xmlschema
from hypothesis import given, settings
from hypothesis import strategies as st
from lxml import etree

import framecmp
from framecmp.validation.schema import schema_folder
from tests import writers
from tests.helpers import LEXICON, SAMPLES, giving, run, semantic, sentence_xml, theme
from tests.strategies import graph_xml, graphs

FAULTY = """<anything xmlns="urn:example">
<sentence ID="1"><words>
<W ID="w1" start="x" end="1" form="a"/>
<W ID="w1" start="2" end="3" form="b"/>
<W ID="w3" start="4" form="c"/>
</words><non-terminals>
<P ID="a" Frame="Giving" colour="red" Target="w1"/>
<P ID="b"><E Ref="c"/></P><P ID="c"><E Ref="b"/></P>
<P ID="d" frame="Age" target="w1"><E Ref="w1" Head="true"/><E Ref="w3" SemHead="TRUE"/></P>
<P ID="e"><E Ref="nothing"/></P>
<P ID="f"><E Ref="w1" Head="yes"/></P>
<P ID="g"><E/></P>
<note/>
</non-terminals></sentence>
<sentence ID="2"><non-terminals/></sentence>
</anything>"""
EXPECTED = {3: "XSD: start", 4: "repeated", 5: "no end", 7: "colour", 8: "cycle", 9: "SemHead"}
EXPECTED |= {10: "nothing", 11: "yes", 12: "no Ref", 13: "<note>", 15: "<words>"}


def faults(path, *flags):
    result = run("validate", path, *flags)
    lines = [line.removeprefix(f"{path}:").split(": ", 1) for line in result.stdout.splitlines()[:-1]]
    assert result.exit_code == bool(lines)
    return [(int(number), problem) for number, problem in lines]


def test_every_fault_once_with_its_line(write):
    assert [line for line, _ in faults(write(FAULTY))] == [line for line in EXPECTED if line not in (5, 7, 13)]
    found = faults(write(FAULTY), "--strict")
    assert [line for line, _ in found] == list(EXPECTED)
    assert all(EXPECTED[line] in problem for line, problem in found)


def test_a_minified_file_has_the_same_faults(write):
    assert len(faults(write(FAULTY.replace("\n", "")), "--strict")) == len(EXPECTED)


def test_faults_before_ill_formed_xml_are_listed(write):
    assert [line for line, _ in faults(write(semantic(theme("p9"), giving("<E>"))))] == [3, 5]


def test_an_unknown_name_is_listed_once_with_its_count(write):
    giver = giving('<E FE="Giver" Ref="w1"/>')
    path = write(semantic(giver, giver.replace("Giving", "Gifting"), giver))
    expected = [
        (3, "the frame Giving has no FE Giver in the lexicon (2 times)"),
        (5, "the frame Gifting is not in the lexicon"),
    ]
    result = run("validate", path, "--framenet", LEXICON)
    assert result.exit_code == 0
    assert result.stderr.splitlines() == [f"warning: {path}:{line}: {problem}" for line, problem in expected]
    assert faults(path, "--framenet", LEXICON, "--strict") == expected
    assert [each.line for each in framecmp.validate(path, framenet=LEXICON).files[0].warnings] == [3, 5, 7]


@pytest.mark.parametrize(("unit", "is_known"), [("pile.n", True), ("Pile", True), ("pile.v", False), ("eat.v", False)])
def test_a_lexical_unit_must_be_one_of_its_frame(unit, is_known):
    row = {"text": "a pile", "frame": "Amount", "target": "pile", "lu": unit}
    assert framecmp.validate([row], framenet=LEXICON).valid
    found = framecmp.validate([row], framenet=LEXICON, strict=True)
    assert [fault.problem for fault in found.files[0].faults] == (
        [] if is_known else [f"the frame Amount has no lexical unit {unit} in the lexicon"]
    )


def test_python_gives_what_the_command_prints():
    files = SAMPLES / "gold.xml", SAMPLES / "bad/cycle.xml"
    found = framecmp.validate(*files)
    assert (found.valid, found.to_dict()) == (False, json.loads(run("validate", *files, "--json").stdout))
    assert [framecmp.validate(list(framecmp.read(file))).valid for file in files] == [True, False]
    with pytest.raises(framecmp.FileAccessError):
        framecmp.validate("absent.xml")


def test_a_sentence_inside_another(write):
    assert faults(write(semantic(giving(), sentence_xml(""), giving()))) == [
        (5, "a <sentence> cannot stand in another; close that first")
    ]


def test_sentences_must_be_needed_by_one_of_the_files():
    spans = SAMPLES / "spans"
    texts = spans / "sentences.txt"
    assert framecmp.validate(spans / "gold.xml", spans / "system.frame.elements", sentences=texts).valid
    with pytest.raises(framecmp.UsageError, match="--sentences"):
        framecmp.validate(spans / "gold.xml", sentences=texts)


def test_span_formats(write):
    ships = [(["The", "ships", "left"], [("Departing", [2], [("Theme", 0, 1)])])]
    conll = writers.sesame(ships * 2).replace("B-Theme", "O", 1).replace("left\t_\t_\t_\t_\t1", "left")
    assert [(line, problem[:10]) for line, problem in faults(write(conll))] == [
        (2, "broken BIO"),
        (7, "expected o"),
    ]
    assert [line for line, _ in faults(write(writers.jsonl(ships * 2).replace("14]", "15]")))] == [1, 2]


def test_a_missing_file_does_not_hide_the_others():
    result = run("validate", "absent.xml", SAMPLES / "gold.xml")
    assert (result.exit_code, "valid semantic, 3 sentences" in result.stdout) == (2, True)


@pytest.mark.parametrize("sample", sorted(SAMPLES.glob("*.xml")), ids=lambda path: path.name)
def test_the_schemas_work_on_their_own(sample):
    assert etree.DTD(str(schema_folder() / "semantic.dtd")).validate(etree.parse(str(sample)))
    xsd = xmlschema.XMLSchema(str(schema_folder() / "semantic.xsd"))
    assert xsd.is_valid(str(sample))
    assert not xsd.is_valid(str(SAMPLES / "bad/repeated-id.xml"))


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
def test_what_the_schemas_cannot_see(write, nodes, words):
    assert words in run("validate", write(semantic(giving(), nodes)), "--framenet", LEXICON).output


VALUES = ["", " ", ",", "\xa0", "p0", "p0\xa0", "p1", "p2", "w1", "w1, p0", "w99", "True", "true", "False", "Age"]
NAMES = ["ID", "Ref", "FE", "Frame", "Target", "Denoted", "Supp", "Head", "SemHead", "Transparent", "head", "start"]


@settings(max_examples=50)
@given(
    graphs(),
    st.lists(st.tuples(st.integers(0, 99), st.sampled_from(NAMES), st.sampled_from([None, *VALUES])), max_size=2),
)
def test_a_valid_file_can_be_scored_whichever_attribute_changed(write, nodes, changes):
    corpus = etree.fromstring(graph_xml(nodes, nodes))
    elements = [corpus[1][0][0], *corpus[1][1].iterdescendants()]
    for at, name, value in changes:
        element = elements[at % len(elements)]
        element.attrib.pop(name, None)
        if value is not None:
            element.set(name, value)
    path = write(etree.tostring(corpus))
    (lenient,), (strict,) = (
        json.loads(run("validate", path, "--json", *flags).stdout)["files"] for flags in ([], ["--strict"])
    )
    found = [sorted(map(str, each)) for each in (strict["faults"], lenient["faults"] + lenient["warnings"])]
    assert (found[0], strict["warnings"]) == (found[1], [])
    if not lenient["faults"]:
        assert framecmp.score(path, path, uniform=True).total.f1 == 1


def amount(edges):
    return f'<P ID="a" Frame="Amount" Target="w4" Transparent="True">{edges}</P>'


PLAIN = semantic(giving())


@pytest.mark.parametrize(
    ("content", "line", "words"),
    [
        (PLAIN.replace("Target", 'confidence="0.9" Target'), 3, "confidence of <P>"),
        (PLAIN.replace("Target", 'Head="True" Target'), 3, "Head of <P>"),
        (PLAIN.replace('form="sent"', 'form="sent" from="6"'), 2, "from of <W>"),
        (PLAIN.replace('ID="s"', 'ID="s" lang="en"'), 2, "lang of <sentence>"),
        (PLAIN.replace("<words>", "<text>Crews sent</text><words>"), 2, "<text> in <sentence>"),
        (semantic(giving("<note>why</note>")), 3, "<note> in <P>"),
        (PLAIN.replace(' start="0" end="4"', ""), 2, "w1 has no start and no end"),
        (PLAIN.replace('end="4"', 'end=""'), 2, "w1 has no end"),
        (PLAIN.replace('start="6"', 'start="10"'), 2, "w2 starts at 10, past its end at 9"),
        (semantic(giving(more='<P ID="s" Supp="w1 w99"><E Ref="g" SemHead="True"/></P>')), 3, "names w99,"),
        (semantic(giving(more='<P ID="s" Supp="w1"><E Ref="g" Head="True"/><E Ref="w3"/></P>')), 3, "daughters (w3)"),
        (semantic(theme("a", '<P ID="a"><E Ref="b"/></P><P ID="b"/>')), 3, "Theme of g has no head word"),
        (semantic(amount("")), 3, "no SemHead"),
        (semantic(amount('<E Ref="w7" Head="True"/>')), 3, "no SemHead"),
        (semantic(giving('<E Ref="w1" SemHead="True"/>')), 3, "g has a head mark"),
        (semantic('<P ID="a" Frame="Age" Target="w1 w2"/><P ID="b" Frame="Age" Target="w2,w1"/>'), 3, "a and b both"),
    ],
    ids=lambda value: str(value)[-24:],
)
def test_a_warning_is_a_fault_only_if_strict(write, content, line, words):
    path = write(content)
    ((at, problem),) = faults(path, "--strict")
    assert (at, words in problem) == (line, True)
    result = run("validate", path)
    assert (result.exit_code, result.stderr) == (0, f"warning: {path}:{line}: {problem}\n")


@pytest.mark.parametrize(
    "nodes",
    [
        giving('<E Ref="w1" Supp="True"/><E Ref="w3" Head="False"/>'),
        giving(more='<P ID="s" Supp="w1"><E Ref="g" SemHead="True"/></P>'),
        giving(more='<P ID="a" Frame="Age" Target="w2"/><P ID="b" Frame="Giving" Target="w2 w3"/>'),
        amount('<E Ref="w7" SemHead="True"/><E Ref="w6"/>'),
    ],
)
def test_what_gets_no_warning(write, nodes):
    assert faults(write(semantic(nodes)), "--strict") == []


@pytest.mark.parametrize("name", ["Tranparent", "transparant", "Transparents", "ransparent", "Sup", "xlabel"])
def test_an_attribute_one_letter_from_a_known_one_is_a_fault(write, name):
    ((line, problem),) = faults(write(PLAIN.replace("Target", f'{name}="True" Target')))
    assert (line, f"{name} of <P> is unknown, and looks like" in problem) == (3, True)


def test_frames_that_all_stand_in_an_unknown_element_are_a_fault(write):
    assert "none of the frame annotation" in faults(write(semantic(f"<group>{giving()}</group>")))[0][1]


def test_many_warnings_of_a_kind_are_counted_and_the_json_has_them_all(write):
    path = write(PLAIN.replace("\n", "").replace("<W ", '\n<W pos="X" '))
    lines = run("validate", path).stderr.splitlines()
    assert (len(lines), "2 more like it" in lines[-1]) == (10, True)
    for flags, key in ([], "warnings"), (["--strict"], "faults"):
        result = run("validate", path, "--json", *flags)
        found = json.loads(result.stdout)
        assert (result.exit_code, found["valid"]) == (len(flags), not flags)
        assert [each["line"] for each in found["files"][0][key]] == list(range(2, 14))


def test_what_is_unknown_outside_the_sentences(write):
    one = '<sentence><words><W ID="w1" start="0" end="0" form="a"/></words></sentence>'
    lines = ['<corpus Name="x" tool="y">', "<header><title/></header>", "<document>", one, "<note/>", "</document>"]
    path = write("\n".join([*lines, one, one.replace("sentence", "sentense"), "</corpus>"]))
    assert faults(path) == []
    found = [(line, problem.split()[2]) for line, problem in faults(path, "--strict")]
    assert found == [(1, "tool"), (2, "<header>"), (5, "<note>"), (8, "<sentense>")]
    assert [line for line, _ in faults(write(f'<corpus nam="x">{one}</corpus>'))] == [1]
