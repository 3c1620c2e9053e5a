"""Whether two graphs with the same words differ in more than IDs and order, and if so, where."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Callable, Collection, Hashable, Iterator, Mapping
from functools import lru_cache
from operator import eq
from typing import Any, cast

from framecmp.analysis.errors import find_counterparts
from framecmp.changes.records import MARK, PHRASE, Meaning, NodeName, PhraseChange, Reason, verb
from framecmp.graph.phrases import FLAGS, split_list, standard_names, support_value
from framecmp.graph.sentence import SemanticSentence
from framecmp.items.reduced import Surface

# A word is given by its position, and a phrase by its ID.
_Attributes = frozenset[tuple[str, str | int]]  # A list has a pair for each of its values.
_Phrase = dict[Hashable, _Attributes]  # Those of the edge to each daughter, and under None its own.
_Graph = dict[Any, _Phrase]
_Links = dict[Hashable, list[tuple[Hashable, tuple[bool, _Attributes]]]]  # Neighbours, each with: is it a daughter?

_VALUES: dict[str, Callable[[str], list[str]]] = {
    "Target": split_list,
    "Denoted": split_list,
    "Supp": support_value,
    **dict.fromkeys(FLAGS, lambda value: [""] if value.strip().lower() == "true" else []),
    **dict.fromkeys(("Frame", "FE", "label"), lambda value: [value.strip()] if value.strip() else []),
}
_MARKS = frozenset((flag, "") for flag in FLAGS)
# Two phrases are taken for versions of one if they are equal, or else if they agree in one of the later ways.
_LIKENESS: list[Callable[[tuple[NodeName, _Phrase]], Hashable]] = [
    lambda named: frozenset(named[1].items()),
    lambda named: frozenset(_unmarked(named[1]).items()),
    lambda named: named[0],
    lambda named: (named[0].kind, named[0].words & -named[0].words),  # The first word.
    lambda named: (named[0].kind, named[0].words.bit_length()),  # The last word.
]


def structure_changes(old: Meaning, new: Meaning) -> tuple[Reason | None, list[PhraseChange]]:
    """Return the cause and the differences, or neither if the graphs are equal."""
    one, other = (_graph(cast("SemanticSentence", each.sentence)) for each in (old, new))
    if _are_equal(one, other):
        return None, []
    unmarked = ({node: _unmarked(phrase) for node, phrase in graph.items()} for graph in (one, other))
    cause = MARK if _are_equal(*unmarked) else PHRASE
    if not (found := list(_differences(one, other, old.surface))):
        return Reason(cause, "changed", "links between phrases with the same words"), []
    first = found[0]
    if first.daughter and first.verb != "changed":
        return Reason(cause, first.verb, "daughter"), found
    attributes = " -> ".join(filter(None, (first.old, first.new)))
    return Reason(cause, verb(first.old, first.new) if attributes else first.verb, attributes or PHRASE), found


def outline(sentence: SemanticSentence) -> Hashable:
    """Describe the phrases without their IDs, so that the copies of a text can be paired by their structure too."""
    names = _names(graph := _graph(sentence))
    return frozenset(frozenset(_renamed(phrase, names).items()) for phrase in graph.values())


def _graph(sentence: SemanticSentence) -> _Graph:
    positions, graph = sentence.word_positions(), _Graph()
    for written, _, edges in sentence.nodes:
        node, _, own, names_words = _read(*written.items())
        phrase = graph[node] = {None: _with_positions(own, positions) if names_words else own}
        for edge, _ in edges:
            _, refs, own, names_words = _read(*edge.items())
            own = _with_positions(own, positions) if names_words else own
            for ref in refs:
                daughter = positions.get(ref, ref)
                phrase[daughter] = phrase[daughter] | own if daughter in phrase else own
    return graph


@lru_cache(8192)
def _read(*written: tuple[str, str]) -> tuple[str, list[str], _Attributes, bool]:
    """Return the ID, the Refs and the other attributes of a P or an E, and whether those may name words."""
    given = standard_names(dict(written))
    own = frozenset((name, value) for name in _VALUES if name in given for value in _VALUES[name](given[name]))
    return given.get("ID", "").strip(), split_list(given.get("Ref", "")), own, "Target" in given or "Supp" in given


def _with_positions(own: _Attributes, positions: Mapping[Any, int]) -> _Attributes:
    return frozenset(
        [(name, positions.get(value, value) if name in ("Target", "Supp") else value) for name, value in own]
    )


def _unmarked(phrase: _Phrase) -> _Phrase:
    return {daughter: own - _MARKS for daughter, own in phrase.items()}


def _renamed(phrase: _Phrase, names: Mapping[Hashable, Hashable]) -> _Phrase:
    return {names.get(daughter, daughter): own for daughter, own in phrase.items()}


def _are_equal(one: _Graph, other: _Graph) -> bool:
    """Test for isomorphism. The words settle most phrases, and networkx searches only among those that stay alike."""
    if one == other or len(one) != len(other):
        return one == other
    classes: dict[Hashable, set[Hashable]] = defaultdict(set)
    links: _Links = defaultdict(list)
    for side, graph in enumerate((one, other)):
        for node, phrase in graph.items():
            classes[frozenset([each for each in phrase.items() if each[0] not in graph])].add((side, node))
            for daughter in phrase.keys() & graph.keys():
                links[side, node].append(((side, daughter), (True, phrase[daughter])))
                links[side, daughter].append(((side, node), (False, phrase[daughter])))
    if any(len(members) % 2 for members in classes.values()):
        return False
    colours, known = _refined(list(classes.values()), links), list[Any]()
    old, new = (
        _shape([(side, node) for node in graph], colours, links, known) for side, graph in enumerate((one, other))
    )
    return old == new


def _refined(classes: list[set[Hashable]], links: _Links) -> dict[Hashable, int]:
    """Colour refinement: split the classes until the nodes of each have as many links of each kind to each class."""
    colours = {node: colour for colour, members in enumerate(classes) for node in members}
    waiting = list(range(len(classes)))
    while waiting:
        counts: dict[tuple[Hashable, Hashable], int] = {}
        for node in classes[waiting.pop()]:
            for link in links.get(node, ()):
                counts[link] = counts.get(link, 0) + 1
        alike = defaultdict(set)
        for (node, kind), count in counts.items():
            alike[kind, count].add(node)
        for nodes in alike.values():
            parts = defaultdict(set)
            for node in nodes:
                parts[colours[node]].add(node)
            for colour, part in parts.items():
                if len(part) < len(classes[colour]):
                    classes[colour] -= part
                    # Only the smaller half is visited again, which keeps a long chain from taking quadratic time.
                    smaller, classes[colour] = sorted((part, classes[colour]), key=len)
                    colours.update(dict.fromkeys(smaller, len(classes)))
                    waiting.append(len(classes))
                    classes.append(smaller)
    return colours


def _shape(nodes: Collection[Hashable], colours: dict[Hashable, int], links: _Links, known: list[Any]) -> Hashable:
    """Return a value that only isomorphic parts share. `known` collects a graph for each shape that took a search."""
    counts = Counter([colours[node] for node in nodes])
    # The colours tell all about the links of a node that is like no other.
    alike = {node for node in nodes if counts[colours[node]] > 1}
    edges = [
        (node, to, {"kind": kind}) for node in alike for to, kind in links.get(node, ()) if kind[0] and to in alike
    ]
    if not edges:
        return frozenset(counts.items())
    import networkx as nx

    graph: Any = nx.DiGraph(edges)
    # A search through many equal parts at once would take exponential time, so each is compared alone.
    parts = list(nx.weakly_connected_components(graph))
    if len(parts[0]) < len(nodes):
        shapes = Counter(_shape(part, colours, links, known) for part in parts)
        return frozenset(counts.items()), frozenset(shapes.items())
    nx.set_node_attributes(graph, {node: colours[node] for node in nodes}, "colour")
    for number, other in enumerate(known):
        if nx.is_isomorphic(graph, other, node_match=eq, edge_match=eq):
            return number
    known.append(graph)
    return len(known) - 1


def _names(graph: _Graph) -> dict[Hashable, NodeName]:
    names: dict[Hashable, NodeName] = {}
    waiting = list(graph)
    while waiting:
        phrase = graph[node := waiting.pop()]
        if frame := next((value for name, value in phrase[None] if name == "Frame"), None):
            names[node] = NodeName(str(frame), sum(1 << int(word) for name, word in phrase[None] if name == "Target"))
            continue
        names[node], words = NodeName(PHRASE, 0), 0  # For now, so that a cycle ends here.
        unseen = [daughter for daughter in phrase if daughter in graph and daughter not in names]
        waiting += [node, *unseen] if unseen else []
        for daughter in () if unseen else phrase:
            words |= 1 << daughter if isinstance(daughter, int) else names[daughter].words if daughter else 0
        names[node] = NodeName(PHRASE, words)
    return names


def _differences(one: _Graph, other: _Graph, surface: Surface) -> Iterator[PhraseChange]:
    """Pair the phrases that are most alike, and yield what differs. This only describes; `_are_equal` decides."""
    old_names, new_names = _names(one), _names(other)
    olds = [(old_names[node], _renamed(phrase, old_names)) for node, phrase in one.items()]
    news = [(new_names[node], _renamed(phrase, new_names)) for node, phrase in other.items()]
    old_ids, new_ids, changed = list(one), list(other), []
    for a, b in find_counterparts(olds, news, _LIKENESS):
        if a is not None and b is None:
            yield PhraseChange(olds[a][0], None, "", None, (old_ids[a], None))
        elif a is None and b is not None:
            yield PhraseChange(news[b][0], None, None, "", (None, new_ids[b]))
        elif a is not None and b is not None and olds[a][1] != news[b][1]:
            changed.append((old_ids[a], new_ids[b], olds[a][1]))
            # Partners go by one name, so that a phrase with other words is no change in the phrases above it.
            new_names[new_ids[b]] = olds[a][0]
    for node, partner, was in changed:
        now = _renamed(other[partner], new_names)
        for daughter in was | now:
            if (before := was.get(daughter)) != (after := now.get(daughter)):
                old, new = _only_in(before, after, surface), _only_in(after, before, surface)
                name = NodeName("", 1 << daughter) if isinstance(daughter, int) else cast("NodeName | None", daughter)
                old, new = (old, new) if name else (old or None, new or None)
                yield PhraseChange(old_names[node], name, old, new, (node, partner))


def _only_in(own: _Attributes | None, other: _Attributes | None, surface: Surface) -> str | None:
    """Write out the attributes that the other version lacks, as in `FE Goal, SemHead`."""
    if own is None:
        return None
    values = (
        (name, surface.words(1 << value) if isinstance(value, int) else value)
        for name, value in own.difference(other or ())
    )
    return ", ".join(sorted(f"{name} {value}".strip() for name, value in values))
