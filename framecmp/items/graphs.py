"""The items of a semantic graph."""

from __future__ import annotations

from collections.abc import Iterable, Mapping

from framecmp.graph.build import scoring_graph
from framecmp.graph.heads import HeadWords
from framecmp.graph.phrases import read_phrases
from framecmp.graph.sentence import SemanticSentence
from framecmp.graph.written import ENTITY_PREFIX
from framecmp.items.item import ENTITY, FE, FRAME, SUPPORT, Item, Items, Reduced
from framecmp.items.surface import WordSurface
from framecmp.notices import Notices
from framecmp.pairing.pair import Pair


def head_words(sentence: SemanticSentence, positions: Mapping[str, int]) -> HeadWords:
    phrases = read_phrases(sentence, positions, sentence.refuse)
    return HeadWords(scoring_graph(phrases), phrases, positions, sentence.refuse)


def graph_items(sentence: SemanticSentence, heads: HeadWords, notices: Notices, nodes: Iterable[str] = ()) -> Items:
    """Return the items of these phrases, or by default of all."""
    items: Items = {}
    for node in nodes or heads.phrases:
        phrase = heads.phrases[node]
        if frame := phrase.frame:
            target = heads.words(phrase.target)
            if frame.startswith(ENTITY_PREFIX):
                items[Item(ENTITY, frame.removeprefix(ENTITY_PREFIX), target)] = node, phrase.target
            else:
                items[Item(FRAME, frame, target)] = node, phrase.target
                for name in phrase.denoted:
                    items[Item(FE, frame, target, name, target)] = node, phrase.target
                for name, refs in phrase.elements:
                    items[Item(FE, frame, target, name, heads.of(refs))] = node, refs
            # An E with Supp makes the same item as a P that names the E's words in Supp and has this frame as daughter.
            for value, refs in phrase.edge_supports:
                words = heads.of(refs)
                adds_nothing = value == ["True"] or split_support(value, heads.positions) == (words, "")
                rest = "" if adds_nothing else ", ".join(sorted(set(value)))
                items[Item(SUPPORT, rest, words, "", heads.of([node]))] = node, refs
        elif phrase.elements or phrase.denoted:
            notices.count("phrases with FEs but no Frame, which are not scored", f"{sentence.file}:{phrase.line}")
        if phrase.supp:
            words, rest = split_support(phrase.supp, heads.positions)
            daughters = heads.head_daughters(node)
            items[Item(SUPPORT, rest, words, "", heads.of(daughters))] = node, daughters
    return items


def split_support(value: Iterable[str], positions: Mapping[str, int]) -> tuple[int, str]:
    """Split a Supp value into the set of words that it names, and the text of its other parts."""
    parts = set(value)
    words = sum(1 << positions[part] for part in parts if part in positions)
    return words, ", ".join(sorted(part for part in parts if part not in positions))


def reduce_graphs(pair: Pair, notices: Notices) -> Reduced:
    first = next(filter(None, pair.graphs))
    positions = first.word_positions()

    def side(sentence: SemanticSentence | None) -> tuple[Items, HeadWords | None]:
        if sentence is None:
            return {}, None
        heads = head_words(sentence, positions)
        return graph_items(sentence, heads, notices), heads

    (gold, gold_graph), (system, system_graph) = map(side, pair.graphs)
    return Reduced(WordSurface(first.words), gold, system, (gold_graph, system_graph))
