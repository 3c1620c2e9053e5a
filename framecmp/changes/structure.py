"""Whether two graphs with the same words differ in more than IDs and order, and if so, where."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Callable, Collection, Hashable, Iterator
from functools import lru_cache
from operator import eq
from typing import Any, cast

from framecmp.assignment import places
from framecmp.changes.records import MARK, PHRASE, Meaning, NodeName, PhraseChange, Reason, verb
from framecmp.graph.phrases import FLAGS, split_list, standard_names, support_value
from framecmp.graph.sentence import SemanticSentence
from framecmp.items.reduced import Surface

# A fact is a daughter, an attribute's name, and one of its values. The daughter is None for an attribute of the phrase
# itself, and the name is "" for the edge itself. A word is given by its position, and a phrase by its ID.
_Fact = tuple[Hashable, str, str | int]
_Graph = dict[str, frozenset[_Fact]]
_READ: dict[str, Callable[[str], list[str]]] = {
    "Target": split_list,
    "Denoted": split_list,
    "Supp": support_value,
    **dict.fromkeys(FLAGS, lambda value: [""] if value.strip().lower() == "true" else []),
    **dict.fromkeys(("Frame", "FE", "label"), lambda value: [value.strip()] if value.strip() else []),
}
# Two phrases are taken for versions of one if they are equal, or else if they agree in one of the later ways.
_LIKENESS: list[Callable[[NodeName, frozenset[_Fact]], Hashable]] = [
    lambda name, facts: (name, facts),
    lambda name, facts: _unmarked(facts),
    lambda name, facts: name,
    lambda name, facts: (name.kind, name.words & -name.words),  # The first word.
    lambda name, facts: (name.kind, name.words.bit_length()),  # The last word.
]


def structure_changes(old: Meaning, new: Meaning) -> tuple[Reason | None, list[PhraseChange]]:
    """Return the cause and the differences, or neither if the graphs are equal."""
    one, other = (cast("SemanticSentence", side.sentence) for side in (old, new))
    if one.is_written_like(other) or _are_equal(*(graphs := (_graph(one), _graph(other)))):
        return None, []
    cause = MARK if _are_equal(*({node: _unmarked(each[node]) for node in each} for each in graphs)) else PHRASE
    found = list(_differences(graphs, old.surface))
    if not found:
        return Reason(cause, "changed", "links between phrases with the same words"), []
    first = found[0]
    attributes = " -> ".join(filter(None, (first.old, first.new)))
    if first.daughter and first.verb != "changed":
        return Reason(cause, first.verb, "daughter"), found
    return Reason(cause, verb(first.old, first.new) if attributes else first.verb, attributes or PHRASE), found


def outline(sentence: SemanticSentence) -> list[Hashable]:
    """Describe each phrase without IDs, so that the copies of a text can be paired by their structure too."""
    names = _names(graph := _graph(sentence))
    return [_named(facts, names) for facts in graph.values()]


def _graph(sentence: SemanticSentence) -> _Graph:
    word, graph = sentence.word_positions().get, {}
    for attributes, _, edges in sentence.nodes:
        (node,), values = _read(*attributes.items())
        facts: list[_Fact] = [(None, name, word(value, value) if is_id else value) for name, value, is_id in values]
        for edge, _ in edges:
            refs, values = _read(*edge.items(), ids="Ref")
            for ref in refs:
                facts.append((daughter := word(ref, ref), "", ""))
                for name, value, is_id in values:
                    facts.append((daughter, name, word(value, value) if is_id else value))
        graph[node] = frozenset(facts)
    return graph


@lru_cache(4096)
def _read(*written: tuple[str, str], ids: str = "ID") -> tuple[list[str], list[tuple[str, str, bool]]]:
    """Return a P's ID or an E's Refs, and each other value with its name and whether it may be a word's ID."""
    attributes = standard_names(dict(written))
    values = [(name, value) for name in _READ if name in attributes for value in _READ[name](attributes[name])]
    named = split_list(attributes[ids]) if ids == "Ref" else [attributes[ids].strip()]
    return named, [(name, value, name in ("Target", "Supp")) for name, value in values]


def _unmarked(facts: frozenset[_Fact]) -> frozenset[_Fact]:
    return frozenset([fact for fact in facts if fact[1] not in FLAGS])


def _are_equal(*graphs: _Graph) -> bool:
    """Test for isomorphism. The words settle most phrases, and networkx searches only among those that stay alike."""
    if graphs[0] == graphs[1]:
        return True
    own: dict[Hashable, Hashable] = {}
    links: dict[Hashable, list[tuple[Any, Hashable]]] = defaultdict(list)
    for side, graph in enumerate(graphs):
        for node, facts in graph.items():
            to_phrases = [fact for fact in facts if isinstance(fact[0], str)]
            own[side, node] = facts.difference(to_phrases)
            for daughter, name, value in to_phrases:
                links[side, node].append((f"down {name} {value!r}", (side, daughter)))
                links[side, daughter].append((f"up {name} {value!r}", (side, node)))
    colours, known = _colours(own, links), list[Any]()

    def shape(nodes: Collection[Hashable]) -> Hashable:
        """Return a value that only isomorphic parts share. A node of a unique colour needs no search."""
        counts = Counter(map(colours.get, nodes))
        alike = {node for node in nodes if counts[colours[node]] > 1 and links[node]}
        if not alike:
            return frozenset(counts.items())
        import networkx as nx

        graph: Any = nx.MultiDiGraph()
        graph.add_nodes_from((node, {"colour": colours[node]}) for node in alike)
        graph.add_edges_from((node, to, label, {}) for node in alike for label, to in links[node] if to in alike)
        # A search through many equal parts at once would take exponential time, so each is compared alone.
        parts = list(nx.weakly_connected_components(graph))
        if len(alike) < len(nodes) or len(parts) > 1:
            return frozenset(counts.items()), frozenset(Counter(map(shape, parts)).items())
        for number, other in enumerate(known):
            if nx.is_isomorphic(graph, other, node_match=eq, edge_match=eq):
                return number
        known.append(graph)
        return len(known) - 1

    return shape([(0, node) for node in graphs[0]]) == shape([(1, node) for node in graphs[1]])


def _colours(own: dict[Hashable, Hashable], links: dict[Hashable, list[tuple[Any, Hashable]]]) -> dict[Hashable, int]:
    """Colour refinement: two nodes get one colour if they say the same and have as many links to each colour."""
    nodes = list(own)
    classes = [{nodes[at] for at in members} for members in places(own.values()).values()]
    colours = {node: colour for colour, members in enumerate(classes) for node in members}
    waiting = list(range(len(classes)))
    while waiting:
        labels, alike = defaultdict(list), defaultdict(set)
        for node in classes[waiting.pop()]:
            for label, neighbour in links[node]:
                labels[neighbour].append(label)
        for node, some in labels.items():
            alike[colours[node], tuple(sorted(some))].add(node)
        for part in alike.values():
            colour = colours[next(iter(part))]
            if len(part) < len(classes[colour]):
                classes[colour] -= part
                # Only the smaller half is visited again, which keeps a long chain from taking quadratic time.
                smaller, classes[colour] = sorted((part, classes[colour]), key=len)
                colours.update(dict.fromkeys(smaller, len(classes)))
                waiting.append(len(classes))
                classes.append(smaller)
    return colours


def _names(graph: _Graph) -> dict[Hashable, NodeName]:
    """A frame is known by its target, and any other phrase by the words of all its daughters."""
    names: dict[Hashable, NodeName] = {}
    waiting = list(graph)
    while waiting:
        node, frame, target, words, unseen = waiting[-1], "", 0, 0, []
        names.setdefault(node, NodeName(PHRASE, 0))  # This ends a cycle.
        for daughter, name, value in graph[node]:
            if name == "Frame":
                frame = str(value)
            elif name == "Target":
                target |= 1 << int(value)
            elif isinstance(daughter, int):
                words |= 1 << daughter
            elif daughter in names:
                words |= names[daughter].words
            elif not name:
                unseen.append(str(daughter))
        names[node] = NodeName(frame, target) if frame else NodeName(PHRASE, words)
        waiting[-1:] = [node, *unseen] if unseen else []
    return names


def _named(facts: frozenset[_Fact], names: dict[Hashable, NodeName]) -> frozenset[_Fact]:
    return frozenset([(names.get(daughter, daughter), name, value) for daughter, name, value in facts])


def _differences(graphs: tuple[_Graph, _Graph], surface: Surface) -> Iterator[PhraseChange]:
    """Pair the phrases that are most alike, and yield what differs. This only describes; `_are_equal` decides."""
    names = _names(graphs[0]), _names(graphs[1])
    olds, news = (
        {node: (own[node], _named(graph[node], own)) for node in graph}
        for graph, own in zip(graphs, names, strict=True)
    )
    partners: dict[str, str] = {}
    for key in _LIKENESS:
        waiting = defaultdict(list)
        for node in reversed(news):
            waiting[key(*news[node])].append(node)
        for node in list(olds):
            if alike := waiting.get(key(*olds[node])):
                partner = alike.pop()
                if olds.pop(node) != news.pop(partner):
                    partners[node] = partner
    # Partners go by one name, so that a phrase with other words is no change in the phrases above it.
    names[1].update({after: names[0][before] for before, after in partners.items()})
    yield from (PhraseChange(name, None, "", None, (node, None)) for node, (name, _) in olds.items())
    yield from (PhraseChange(name, None, None, "", (None, node)) for node, (name, _) in news.items())
    for ids in partners.items():
        was, now = map(_named, (graphs[0][ids[0]], graphs[1][ids[1]]), names)
        lost, gained = _attributes(was - now, surface), _attributes(now - was, surface)
        for daughter in sorted(lost.keys() | gained.keys(), key=str):
            old, new = (
                own.get(daughter, "" if (daughter, "", "") in facts else None)
                for own, facts in ((lost, was), (gained, now))
            )
            node = NodeName("", 1 << daughter) if isinstance(daughter, int) else cast("NodeName | None", daughter)
            yield PhraseChange(names[0][ids[0]], node, old, new, ids)


def _attributes(facts: frozenset[_Fact], surface: Surface) -> dict[Hashable, str]:
    """Write out the facts about each daughter, as in `FE Goal, SemHead`."""
    written = defaultdict(list)
    for daughter, name, value in facts:
        written[daughter].append(f"{name} {surface.words(1 << value) if isinstance(value, int) else value}".strip())
    return {daughter: ", ".join(sorted(filter(None, some))) for daughter, some in written.items()}
