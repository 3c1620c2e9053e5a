import networkx as nx
import pytest
from hypothesis import given
from hypothesis import strategies as st

import framecmp
from framecmp.graph.heads import HeadWords, daughter_graph
from framecmp.graph.items import graph_items
from tests.helpers import SAMPLES, giving, semantic, theme, triple
from tests.strategies import graph_xml, graphs


def heads(path, node):
    return set(next(framecmp.read(path)).head_words(node))


@pytest.mark.parametrize(
    ("nodes", "expected"),
    [
        ('<P ID="x"><E Ref="w6"/><E Ref="w7" Head="True"/></P>', "w7"),
        ('<P ID="x"><E Ref="w6" Head="False"/><E Ref="w7" head="true"/></P>', "w7"),
        ('<P ID="x"><E Ref="w9" SemHead="True"/><E Ref="w10"/><E Ref="w11" SemHead="True"/></P>', "w9 w11"),
        ('<P ID="x"><E Ref="w6"/><E Ref="w7,w8 w9"/></P>', "w6 w7 w8 w9"),
        ('<P ID="x"><E Ref="w7" Head="True"/><E Ref="w7"/><E Ref="w6"/></P>', "w7"),
        ('<P ID="x" Frame="Amount" Target="w4"><E Ref="w7" SemHead="True"/></P>', "w4"),
        (
            '<P ID="x" Frame="Amount" Target="w4" Transparent="True"><E Ref="w7" SemHead="True"/><E Ref="w6"/></P>',
            "w7",
        ),
        ('<P ID="x" Frame="Amount" Target="w4" Transparent="True"><E Ref="w7"/><E Ref="w6"/></P>', "w6 w7"),
        ('<P ID="x" Frame="Amount" Target="w4" Transparent="True"/>', "w4"),
        ('<P ID="x" Frame="Amount" Target="w4" Transparent="False"><E Ref="w7"/></P>', "w4"),
        (
            '<P ID="x" Frame="A" Target="w4"><E Ref="y"/></P><P ID="y" Frame="B" Target="w6"><E Ref="x"/></P>',
            "w4",
        ),
    ],
)
def test_the_three_rules(write, nodes, expected):
    assert heads(write(semantic(nodes)), "x") == set(expected.split())


@given(graphs(), st.integers(0, 5))
def test_the_scoring_graph_gives_the_heads_of_the_sentence_graph(write, nodes, root):
    # Any phrase may be the root, also one that is a frame, a support or a daughter.
    sentence = next(framecmp.read(write(graph_xml(nodes).replace(f"p{root}", "00"))))
    small = sentence.heads()
    full = HeadWords(small.phrases, small.positions, sentence.refuse, daughter_graph(small.phrases))
    assert graph_items(small) == graph_items(full)
    for node in sentence.graph:
        if node != "00" or sentence.graph.in_degree(node):
            assert small.of([node]) == full.of([node])


def test_faults_off_the_followed_paths_do_not_stop_a_score(score):
    unused = '<P ID="a"><E Ref="a"/></P><P ID="b"><E Ref="w1" Head="True"/><E Ref="w2" SemHead="True"/></P>'
    assert triple(score(semantic(theme("w7")), semantic(theme("w7", unused)))) == (2, 2, 2)


def test_an_edge_with_an_fe_and_a_support_is_both(score):
    both = giving('<E FE="Theme" Supp="True" Ref="w7"/>')
    apart = giving('<E FE="Theme" Ref="w7"/><E Supp="True" Ref="w7"/>')
    assert triple(score(semantic(apart), semantic(both))) == (2.5, 2.5, 2.5)


def test_the_public_graph():
    graph = next(framecmp.read(SAMPLES / "gold.xml")).graph
    assert isinstance(graph, nx.DiGraph)
    assert nx.is_frozen(graph)
    assert graph.nodes["w14"] == {"kind": "word", "form": ".", "start": 63, "end": 63}
    assert graph.nodes["p3"]["transparent"] is True
    assert graph["p3"]["p4"] == {"head": False, "semhead": True, "fes": ("Things",), "supp": (), "label": None}
