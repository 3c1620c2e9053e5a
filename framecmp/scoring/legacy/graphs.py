"""The items of a semantic graph, as the Perl scorer sees them."""

from __future__ import annotations

from collections.abc import Collection, Sequence

from framecmp.errors import Fault
from framecmp.graph.heads import HeadWords
from framecmp.graph.items import split_support
from framecmp.graph.phrases import ENTITY_PREFIX, FLAGS, NAMES, Node, split_list, standard_names
from framecmp.graph.sentence import SemanticSentence
from framecmp.items.item import Reduced
from framecmp.items.surface import WordSurface
from framecmp.model import ENTITY, FE, FRAME, SUPPORT, Item, Items
from framecmp.notices import Notices
from framecmp.pairing.pair import Pair

_NOT_SPLIT = "Targets that the legacy rules take as one ID, since they split only at a comma and a space"
_OTHER_CASE = "elements with an attribute or a flag in a spelling that the legacy rules ignore"


class _LegacyHeadWords(HeadWords):
    """A frame's heads are its target and its marked daughters, transparent or not. Mixed marks are no error."""

    silent_words: frozenset[str] = frozenset()  # Words whose form is "0" or empty, which Perl takes as false.
    word_ids: frozenset[str] = frozenset()

    def rule(self, node: str) -> tuple[Sequence[str], Collection[str]]:
        phrase = self.phrases.get(node)
        if phrase is None:
            return [] if node in self.silent_words else [node], []
        marked = [daughter for daughter, marks in phrase.marks.items() if marks]
        if phrase.frame:
            return phrase.target, marked
        return [], marked or phrase.marks

    def of_known(self, refs: Sequence[str]) -> int:
        """Like `of`, but ignore a Ref that names nothing."""
        return self.of(ref for ref in refs if ref in self.phrases or ref in self.word_ids)


def reduce_graphs(pair: Pair, notices: Notices) -> Reduced:
    first = next(filter(None, pair.graphs))
    positions = first.word_positions()
    (gold, gold_graph), (system, system_graph) = (_side(side, positions, notices) for side in filter(None, pair.graphs))
    surface = WordSurface(first.packed_words, list(positions)[len(first.words) :])
    return Reduced(surface, gold, system, (gold_graph, system_graph))


def _head_words(
    sentence: SemanticSentence, nodes: list[Node], positions: dict[str, int], notices: Notices
) -> _LegacyHeadWords:
    """Perl splits a Target only at ", ". It takes "w1,w2" as one ID, which is then added to `positions`."""

    def refuse_unless_ref(fault: Fault) -> None:
        if fault.subject != "Ref":
            sentence.refuse(fault)
        notices.count("Refs that name nothing, which the legacy rules ignore", f"{sentence.file}:{fault.line}")

    spec = sentence.heads(on_fault=refuse_unless_ref, nodes=nodes)
    heads = _LegacyHeadWords(spec.phrases, positions, sentence.refuse, spec.graph)
    heads.word_ids = frozenset(word[0] for word in sentence.words)
    heads.silent_words = frozenset(word for word, form, _, _ in sentence.words if form in ("", "0"))
    for phrase, (attributes, _, _) in zip(heads.phrases.values(), nodes, strict=True):
        if phrase.frame:
            target = attributes["Target"].split(", ")
            if target != phrase.target:
                notices.count(_NOT_SPLIT, f"{sentence.file}:{phrase.line}")
            phrase.target = target
            for word in target:
                positions.setdefault(word, len(positions))
    return heads


def _side(sentence: SemanticSentence, positions: dict[str, int], notices: Notices) -> tuple[Items, HeadWords]:
    def case_sensitive(attributes: dict[str, str], line: int) -> dict[str, str]:
        kept = {
            name: value
            for name, value in attributes.items()
            if name in NAMES and (name not in FLAGS or value == "True")
        }
        if len(kept) < len(attributes):
            dropped = standard_names(attributes, line, sentence.refuse).items() - kept.items()
            if any(name in NAMES and value.lower() != "false" for name, value in dropped):
                notices.count(_OTHER_CASE, f"{sentence.file}:{line}")
        return kept

    nodes = [
        (case_sensitive(attributes, line), line, [(case_sensitive(edge, at), at) for edge, at in edges])
        for attributes, line, edges in sentence.nodes
    ]
    heads = _head_words(sentence, nodes, positions, notices)
    items: Items = {}
    # All Es of one frame, target and FE name merge into one filler. A later support replaces one with the same value.
    fillers: dict[tuple[str, int, str], tuple[int, str, list[str]]] = {}
    supports: dict[tuple[int, str], tuple[str, list[str]]] = {}
    for (node, phrase), (_, _, edges) in zip(heads.phrases.items(), nodes, strict=True):
        if frame := phrase.frame:
            target = heads.words(phrase.target)
            is_entity = frame.startswith(ENTITY_PREFIX)
            item = Item(ENTITY if is_entity else FRAME, frame.removeprefix(ENTITY_PREFIX), target)
            items[item] = node, phrase.target
            parts = [(name, heads.of_known(refs), refs) for name, refs in phrase.elements]
            if phrase.denoted and not is_entity:
                parts.append((phrase.denoted[0], target, list(phrase.target)))
            for name, words, refs in parts:
                so_far, _, earlier_refs = fillers.get((frame, target, name), (0, node, []))
                earlier_refs += refs
                fillers[frame, target, name] = so_far | words, node, earlier_refs
        if phrase.supp:
            last_refs = split_list(edges[-1][0].get("Ref", "")) if edges else []
            supports[split_support(phrase.supp, positions)] = node, last_refs
    for (frame, target, name), (words, node, refs) in fillers.items():
        items[Item(FE, frame, target, name, words, frame.startswith(ENTITY_PREFIX))] = node, refs
    for (words, rest), (node, refs) in supports.items():
        items[Item(SUPPORT, rest, words, "", heads.of_known(refs))] = node, refs
    return items, heads
