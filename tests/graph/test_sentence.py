"""Head words, the two graphs and the items of a sentence from `read`."""

import copy
import io
import json
import pickle
import random

import networkx as nx
import pytest
from hypothesis import given

import framecmp
from framecmp.graph.sentence import SemanticSentence
from framecmp.model import SpanSentence
from tests.helpers import SAMPLES, giving, run, semantic, theme, triple
from tests.strategies import ROLES, WORDS, graph_xml, graphs


def expected_heads(nodes):
    """Apply the three rules in one pass. They lead only to earlier nodes."""
    heads = {word: {word} for word in WORDS}
    for node in nodes:
        if "Frame" in node and (node["Transparent"] == "False" or not node["edges"]):
            heads[node["ID"]] = set(node["Target"].split(", "))
        else:
            marked = [edge for edge in node["edges"] if "True" in (edge.get("Head"), edge.get("SemHead"))]
            heads[node["ID"]] = {
                w for edge in marked or node["edges"] for ref in edge["Ref"].split() for w in heads[ref]
            }
    return {node: tuple(sorted(words)) for node, words in heads.items()}


def assert_all_agree(write, nodes):
    path = write(graph_xml(nodes))
    sentence, heads = next(framecmp.read(path)), expected_heads(nodes)
    assert {node: sentence.head_words(node) for node in heads} == heads

    dag, reached = sentence.head_graph, {}
    for node in reversed(list(nx.topological_sort(dag))):
        reached[node] = {node} if dag.nodes[node]["kind"] == "word" else set().union(*map(reached.get, dag[node]))
    assert {node: tuple(sorted(reached[node])) for node in heads} == heads

    # The same sentence again, with every FE leading straight to its head words.
    elements, flat = set(), ['<P ID="none"/>']
    for node in nodes:
        if not node.get("Frame", "NE:").startswith("NE:"):
            target = tuple(sorted(node["Target"].split(", ")))
            fillers = [(e["FE"], {w for ref in e["Ref"].split() for w in heads[ref]}) for e in node["edges"]]
            fillers += [(node["Denoted"], target)] if "Denoted" in node else []
            elements |= {(node["Frame"], target, name, tuple(sorted(words))) for name, words in fillers}
            edges = "".join(f'<E FE="{name}" Ref="{" ".join(words) or "none"}"/>' for name, words in fillers)
            flat.append(f'<P ID="{node["ID"]}" Frame="{node["Frame"]}" Target="{node["Target"]}">{edges}</P>')
    items = sentence.items()
    listed = [(item.frame, item.target.ids, item.name, item.filler.ids) for item in items if item.kind == "fe"]
    assert sorted(listed) == sorted(elements)
    supports = {((node["Supp"],), heads[node["ID"]]) for node in nodes if "Supp" in node}
    assert {(item.target.ids, item.filler.ids) for item in items if item.kind == "support"} == supports

    whole = sum(item.kind in ("frame", "fe") for item in items)
    result = framecmp.score([sentence], write(semantic("".join(flat))), uniform=True)
    assert triple(result) == (whole, whole + (len(items) - whole) / 2, whole)


@given(graphs())
def test_head_words_head_graph_items_and_score_agree(write, nodes):
    assert_all_agree(write, nodes)


@pytest.mark.parametrize("seed", range(3))
def test_they_agree_on_deep_and_shared_graphs(write, seed):
    # Each node has the one before it as a head, so the path is deeper than Python's recursion limit.
    rng, nodes = random.Random(seed), []
    for number in range(1200):
        mark, value = rng.choice(["Head", "SemHead"]), rng.choice(["True", "False"])
        shared = [f"p{rng.randrange(number)}" for _ in range(2)] if number else []
        edges = [{"Ref": f"p{number - 1}" if number else "w1", mark: value}]
        edges += [{"Ref": ref, mark: rng.choice([value, "False"])} for ref in shared]
        edges += [{"Ref": rng.choice(WORDS), mark: value}] if rng.random() < 0.004 else []
        node = {"ID": f"p{number}", "edges": edges}
        if rng.random() < 0.2:
            node |= {"Frame": f"F{number}", "Target": rng.choice(WORDS), "Transparent": "True"}
            node["edges"] = [{**edge, "FE": rng.choice(ROLES)} for edge in edges]
        nodes.append(node)
    # An ordinary frame may fill the FE of an earlier one, and so close a cycle that the rules do not follow.
    for name, ref in ("a", "b p1199"), ("b", "a"):
        edges = [{"Ref": ref, "FE": "Theme"}]
        nodes.append({"ID": name, "Frame": "Giving", "Target": "w2", "Transparent": "False", "edges": edges})
    assert_all_agree(write, nodes)


@pytest.fixture
def sentence_of(write):
    return lambda nodes: next(framecmp.read(write(semantic(nodes))))


def test_each_edge_of_the_head_graph_names_its_rule(sentence_of):
    sentence = sentence_of(
        theme("a") + '<P ID="00"><E Ref="g w12"/></P><P ID="b"><E Ref="w6"/><E Ref="w7" Head="True"/></P>'
        '<P ID="a" Frame="Amount" Target="w4" Transparent="True"><E Ref="b" SemHead="True"/></P>'
    )
    assert set(sentence.head_graph.edges(data="rule")) == {
        ("00", "g", "all daughters"),
        ("00", "w12", "all daughters"),
        ("g", "w2", "target"),
        ("a", "b", "SemHead"),
        ("b", "w7", "Head"),
    }
    assert set(sentence.head_graph) == set(sentence.graph)
    assert nx.is_frozen(sentence.head_graph)
    assert sentence.head_words("00") == ("w2", "w12")


def test_networkx_exports_the_graphs(write):
    without_offsets = write(semantic(theme("w7")).replace(' start="0"', ""))
    for sentence in (*framecmp.read(SAMPLES / "gold.xml"), *framecmp.read(without_offsets)):
        stream = io.BytesIO()
        nx.write_graphml(sentence.head_graph, stream)
        again = nx.parse_graphml(stream.getvalue())
        assert (again.nodes, again.adj) == (sentence.head_graph.nodes, sentence.head_graph.adj)
        for graph in sentence.graph, sentence.head_graph:
            assert set(nx.node_link_graph(json.loads(json.dumps(nx.node_link_data(graph)))).edges) == set(graph.edges)


def test_the_graph_has_labels_and_the_supports_of_edges(sentence_of):
    edges = '<E Ref="w1" supp="true" Label="x"/><E Ref="w1" label="y"/><E Ref="w3" FE="Theme" Supp="w4 w5"/>'
    graph = sentence_of(giving(edges, '<P ID="a" LABEL="np"/>')).graph
    assert (graph.nodes["a"]["label"], graph.nodes["g"]["label"]) == ("np", None)
    assert [(edge["supp"], edge["label"]) for edge in graph["g"].values()] == [
        (("True",), "x, y"),
        (("w4", "w5"), None),
    ]


MIXED = '<E Ref="w1" Head="True"/><E Ref="w2" SemHead="True"/>'


@pytest.mark.parametrize(("edges", "problem"), [(MIXED, "both Head and SemHead"), ('<E Ref="a"/>', "cycle")])
def test_a_fault_stops_only_the_paths_that_meet_it(sentence_of, edges, problem):
    sentence = sentence_of(theme("w7", f'<P ID="a">{edges}</P><P ID="b"><E Ref="a"/></P>'))
    for use in (lambda: sentence.head_words("b"), lambda: sentence.head_graph) * 2:
        with pytest.raises(framecmp.InputError, match=f":3: .*{problem}"):
            use()
    assert (sentence.head_words("g"), len(sentence.items())) == (("w2",), 2)


def test_the_head_graph_refuses_mixed_marks_that_no_rule_follows(sentence_of):
    sentence = sentence_of(giving(MIXED))
    assert sentence.head_words("g") == ("w2",)
    with pytest.raises(framecmp.InputError, match="both Head and SemHead"):
        _ = sentence.head_graph


@pytest.mark.parametrize("node", ["p9", 0, ["g"]])
def test_an_unknown_id(sentence_of, node):
    with pytest.raises(framecmp.UsageError, match="no word or phrase has the ID"):
        sentence_of(giving()).head_words(node)


@pytest.mark.parametrize("name", ["graph", "head_graph", "head_words"])
def test_a_sentence_of_spans_has_no_graph(name):
    sentence = next(framecmp.read(SAMPLES / "spans/gold.xml"))
    assert not hasattr(sentence, name)
    with pytest.raises(framecmp.UsageError, match="convert --to semantic"):
        getattr(sentence, name)


@pytest.mark.parametrize("name", ["gold.xml", "spans/gold.xml", "spans/system.jsonl"])
def test_items_are_what_show_lists(name):
    items = [item for sentence in framecmp.read(SAMPLES / name) for item in sentence.items()]
    lines = run("show", SAMPLES / name).stdout.splitlines()
    assert [f"  {item}" for item in items] == [line for line in lines if line.startswith("  ")]
    shown = [
        item for each in json.loads(run("show", SAMPLES / name, "--json").stdout)["sentences"] for item in each["items"]
    ]
    assert [(item.kind, item.frame, item.name, item.target.words) for item in items] == [
        (item["kind"], item["frame"], item["name"], item["target"]["words"]) for item in shown
    ]


@pytest.mark.parametrize(("name", "kind"), [("gold.xml", SemanticSentence), ("spans/gold.xml", SpanSentence)])
def test_sentences_can_be_pickled_and_scored(name, kind):
    sentence, scorer = next(framecmp.read(SAMPLES / name)), framecmp.Scorer(uniform=True)
    getattr(sentence, "head_graph", None)  # A sentence keeps its graphs, which must not hinder pickling.
    for again in pickle.loads(pickle.dumps(sentence)), copy.deepcopy(sentence), next(framecmp.read([sentence])):
        assert isinstance(again, kind)
        assert set(again.items()) == set(sentence.items())
        scorer.update(sentence, again)
    assert scorer.result().total.f1 == 1


def test_the_system_may_list_the_same_words_in_another_order(score):
    words = ['<W ID="a" start="0" end="2" form="set"/>', '<W ID="b" start="4" end="6" form="off"/>']
    nodes = '<non-terminals><P ID="p" Frame="Departing" Target="a"><E FE="Theme" Ref="b"/></P></non-terminals>'
    gold, system = (f"<c><sentence><words>{''.join(words[::step])}</words>{nodes}</sentence></c>" for step in (1, -1))
    assert score(gold, system).total.f1 == 1


def test_sentences_are_written_alike_on_any_lines(write):
    content = semantic(theme("w7"))
    changed = content, "\n" + content, content.replace('Ref="w7"', 'Ref="w6"'), content.replace("Crews", "Teams")
    first, *others = (next(framecmp.read(write(each))) for each in (content, *changed))
    assert [first.is_written_like(other) for other in others] == [True, True, False, False]


@pytest.mark.parametrize(("offsets", "order"), [('start="0" end="2"', ("a", "b")), ("", ("b", "a"))])
def test_words_are_in_the_order_of_their_offsets_if_all_have_some(write, offsets, order):
    words = f'<words><W ID="b" start="4" end="6" form="off"/><W ID="a" {offsets} form="set"/></words>'
    nodes = '<non-terminals><P ID="p" Frame="Departing" Target="a b"/></non-terminals>'
    path = write(f"<corpus><sentence>{words}{nodes}</sentence></corpus>")
    (sentence,) = framecmp.read(path)
    (item,) = sentence.items()
    assert sentence.head_words("p") == item.target.ids == order
    assert run("show", path).stdout.splitlines() == [sentence.text, f"  {item}"]
