"""`structure=True` also finds graphs that changed while their items did not."""

import copy
import random

import networkx as nx
import pytest

import framecmp
from framecmp.testing import assert_same
from tests.helpers import frame, jsonl, record, run, semantic, sentence_xml

TEXT = "sailed to lots of ports"
GRAPH = (
    '<P ID="a" Frame="Motion" Target="w1"><E FE="Goal" Ref="b"/></P>'
    '<P ID="b"><E Ref="w2"/><E Ref="w5" SemHead="True"/></P>'
    '<P ID="c" Frame="Amount" Target="w3" Transparent="True"><E FE="Things" Ref="w5"/></P>'
)


@pytest.fixture
def file(write):
    return lambda nodes: write(semantic(nodes, text=TEXT))


@pytest.mark.parametrize(
    ("old", "new", "cause", "lines"),
    [
        ("SemHead", "Head", "mark", ['changed phrase "to + ports": SemHead "ports" -> Head "ports"']),
        (' Transparent="True"', "", "mark", ['removed Amount "lots": Transparent']),
        (
            'Things" Ref="w5"',
            'Things" Ref="w5" Head="True"',
            "mark",
            ['changed Amount "lots": daughter "ports" -> Head "ports"'],
        ),
        ('<E Ref="w2"/>', '<E Ref="w2"/><E Ref="w4"/>', "phrase", ['added   phrase "to + ports": daughter "of"']),
        ('<E Ref="w2"/>', "", "phrase", ['removed phrase "to + ports": daughter "to"']),
        ('ID="b"', 'ID="b" label="PP"', "phrase", ['added   phrase "to + ports": label PP']),
        ('<P ID="c"', '<P ID="d"><E Ref="w4"/></P><P ID="c"', "phrase", ['added   phrase "of"']),
    ],
)
def test_a_change_is_named_by_its_words(file, old, new, cause, lines):
    files = file(GRAPH), file(GRAPH.replace(old, new))
    assert not framecmp.diff(*files)
    found = framecmp.diff(*files, structure=True)
    assert found.to_dict()["causes"] == [{"cause": cause, "count": 1}]
    assert [
        line.strip() for line in str(found).splitlines() if line.split()[:1] in (["changed"], ["added"], ["removed"])
    ] == lines


def test_spelling_is_no_structure(file):
    respelt = GRAPH.replace('SemHead="True', 'semhead="true').replace('Ref="w2"', 'Ref="w2" Head="False"')
    assert not framecmp.diff(file(GRAPH), file(respelt), structure=True)


def test_a_sentence_is_one_neutral_change(file):
    old, new = file(GRAPH), file(GRAPH.replace("SemHead", "Head").replace(' Transparent="True"', ""))
    found = framecmp.diff(old, new, gold=old, structure=True).to_dict()
    assert found["causes"] == [{"cause": "mark", "count": 1}]
    assert {name: count for name, count in found["verdict"].items() if count} == {"neutral": 1}
    assert {(each["old"], each["new"]) for each in found["changes"][0]["structure"]} == {
        ("SemHead", "Head"),
        ("Transparent", None),
    }


def test_a_changed_item_keeps_its_own_cause(file):
    found = framecmp.diff(file(GRAPH), file(GRAPH.replace(' SemHead="True"', "")), structure=True)
    assert found.to_dict()["causes"] == [{"cause": "head", "count": 1}]


def test_shuffled_copies_are_told_apart_by_their_structure(write):
    one, other = (sentence_xml(nodes, TEXT) for nodes in (GRAPH, GRAPH.replace("SemHead", "Head")))
    first, last = sentence_xml("", "First"), sentence_xml("", "Last")
    old, new = write(f"<c>{first}{one}{other}{last}</c>"), write(f"<c>{last}{other}{one}{first}</c>")
    assert not framecmp.diff(old, new, structure=True)


def test_the_command_of_a_failed_test_has_the_flag(file):
    files = file(GRAPH), file(GRAPH.replace("SemHead", "Head"))
    assert_same(*files)
    with pytest.raises(AssertionError, match=r"(?s)SemHead -> Head \(1\).*framecmp diff .* --structure$"):
        assert_same(*files, structure=True)


def test_spans_have_no_structure(write):
    spans = write(jsonl(record("Crews left", frame("Departing", "left"))))
    result = run("diff", spans, spans, "--structure")
    assert result.exit_code == 2
    assert "--to semantic" in result.stderr


def written(graph, rng):
    """Write {phrase: {daughter: mark}} with new IDs and in a new order. No item passes through these phrases."""
    ids = {node: f"p{number}" for number, node in enumerate(rng.sample(list(graph), len(graph)))}
    phrases = []
    for node in ids:
        edges = rng.sample(list(graph[node].items()), len(graph[node]))
        inner = "".join(f'<E Ref="{ids.get(to, to)}" {mark and mark + "=" + repr("True")}/>' for to, mark in edges)
        phrases.append(f'<P ID="{ids[node]}">{inner}</P>')
    return "".join(phrases)


def random_graph(rng):
    """Few words and marks, so that many phrases are alike. Nodes are shared, and there are cycles."""
    size = rng.randrange(2, 9)
    daughters = [*range(size), "w1", "w2"]
    return {
        node: {to: rng.choice(["", "", "Head"]) for to in rng.sample(daughters, rng.randrange(1, 4))}
        for node in range(size)
    }


@pytest.fixture
def causes(file):
    def between(old, new, rng):
        found = framecmp.diff(file(written(old, rng)), file(written(new, rng)), structure=True)
        assert not found or len(str(found).splitlines()) > 4  # It says what changed.
        return [each["cause"] for each in found.to_dict()["causes"]]

    return between


@pytest.mark.parametrize("seed", range(40))
def test_ids_and_order_are_no_change_but_any_mark_or_edge_is(causes, seed):
    rng = random.Random(seed)
    graph = random_graph(rng)
    assert causes(graph, graph, rng) == []
    node = rng.choice(list(graph))
    daughter = rng.choice(list(graph[node]))
    marked, cut, grown = (copy.deepcopy(graph) for _ in range(3))
    marked[node][daughter] = rng.choice([mark for mark in ("", "Head", "SemHead") if mark != graph[node][daughter]])
    del cut[node][daughter]
    grown[node][rng.choice([to for to in (*graph, "w1", "w2", "w3") if to not in graph[node]])] = ""
    assert [causes(graph, each, rng) for each in (marked, cut, grown)] == [["mark"], ["phrase"], ["phrase"]]


@pytest.mark.parametrize("seed", range(40))
def test_graphs_that_look_alike_at_every_node_are_equal_only_if_isomorphic(causes, seed):
    rng = random.Random(seed)

    def regular():
        """Each phrase has one daughter and one mother of each mark."""
        while True:
            plain, heads = (rng.sample(range(4), 4) for _ in range(2))
            if all(one != other for one, other in zip(plain, heads, strict=True)):
                return {node: {plain[node]: "", heads[node]: "Head"} for node in range(4)}

    graphs = regular(), regular()
    plain = (
        nx.DiGraph({node: {to: {"mark": mark} for to, mark in each[node].items()} for node in each}) for each in graphs
    )
    assert (causes(*graphs, rng) == []) == nx.is_isomorphic(*plain, edge_match=dict.__eq__)


def test_hundreds_of_equal_phrases(causes):
    def rings(*sizes):
        return {(ring, at): {(ring, (at + 1) % size): ""} for ring, size in enumerate(sizes) for at in range(size)}

    rng, chain = random.Random(0), {at: {at + 1 if at < 499 else "w1": ""} for at in range(500)}
    assert causes(chain, chain, rng) == causes(rings(*[3] * 100), rings(*[3] * 100), rng) == []
    assert causes(rings(*[3] * 100), rings(*[3] * 98, 6), rng) == ["phrase"]
