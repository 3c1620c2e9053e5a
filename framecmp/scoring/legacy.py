"""The legacy rules: how the Perl scorer of SemEval-2007 pairs sentences, reduces them to items and matches those."""

from __future__ import annotations

from collections.abc import Collection, Sequence
from functools import partial
from typing import Any, NamedTuple

from framecmp.corpus.corpus import Corpus
from framecmp.errors import Fault, MismatchError, UsageError
from framecmp.graph.heads import HeadWords
from framecmp.graph.items import split_support
from framecmp.graph.phrases import ENTITY_PREFIX, FLAGS, NAMES, Node, split_list, standard_names
from framecmp.graph.sentence import AnySentence, SemanticSentence
from framecmp.items import plain_items
from framecmp.items.reduced import Reduce, Reduced, Surface, WordSurface
from framecmp.items.spans import unplaced
from framecmp.lexicon import Lexicon
from framecmp.model import ENTITY, FE, FRAME, SUPPORT, Annotation, Extent, Item, Items, SpanSentence, new_item
from framecmp.notices import Notices
from framecmp.pairing import ByFormats, Pairing, Sides
from framecmp.pairing.mismatches import DIFFERENT, NOT_IN_SYSTEM, Mismatches
from framecmp.pairing.pair import Pair, Skipped
from framecmp.scoring.fallbacks import partial_credit
from framecmp.scoring.matching import FallbackMatcher, Match, Route, ScoredSentence
from framecmp.scoring.settings import Settings

_READ_BY_PERL = {"semantic", "fulltext"}
_PAST_THE_END = "system sentences past the gold's end, which the legacy rules ignore"
_IF_DIFFERENT = "\nAs in the Perl scorer, any difference counts, even -LRB- for a bracket. The default rules score them"
_IF_MOST_DIFFER = (
    "Give both the same sentences in the same order (--split, for a release), use --rules spec, "
    "or pass --on-mismatch skip"
)
_NOT_SPLIT = "Targets that the legacy rules take as one ID, since they split only at a comma and a space"
_OTHER_CASE = "elements with an attribute or a flag in a spelling that the legacy rules ignore"


def steps(
    settings: Settings, sides: Sides, lexicon: Lexicon | None, mismatches: Mismatches
) -> tuple[Pairing, Reduce, list[FallbackMatcher]]:
    by_position = _READ_BY_PERL.issuperset(sides.formats) and not sides.by_id
    if by_position and settings.on_mismatch == "zero":
        raise UsageError("the legacy rules skip XML sentences that differ; --on-mismatch zero needs --rules spec")
    related = [partial(partial_credit, lexicon, pair_weight=_system_weight)] if lexicon and settings.partial else []
    return (
        _ByPosition(mismatches) if by_position else ByFormats(sides, mismatches, plain_items),
        partial(_reduce_graphs, mismatches.notices) if sides.gold.graphs else _reduce_spans,
        [*related, _weapons],
    )


class _ByPosition(NamedTuple):
    """Pairs the nth sentence with the nth, and skips the two if their words differ."""

    mismatches: Mismatches

    def pairs(self, gold: Corpus, system: Corpus) -> list[Pair | Skipped]:
        pairs, annotated, skipped = [], 0, []
        for position, own in enumerate(gold):
            if self.mismatches.part.has_text(own.text):
                pairs += self.pair_sentences(position, own, system.sentences[position : position + 1])
                annotated += own.has_frames
                skipped += [own] if isinstance(pairs[-1], Skipped) and own.has_frames else []
        self._ignore(system.sentences[len(gold.sentences) :])
        if 2 * len(skipped) > annotated:
            problem = (
                f"the legacy rules pair by position, and so skip {len(skipped)} of the gold's {annotated} annotated "
                "sentences as different or missing"
            )
            if not self.mismatches.on_mismatch:
                raise MismatchError(skipped[0].file, skipped[0].line, f"{problem}. {_IF_MOST_DIFFER}")
            self.mismatches.notices.add(problem)
        return self.mismatches.part.cut(pairs)

    def pair_sentences(self, position: int, gold: AnySentence, system: list[AnySentence]) -> list[Pair | Skipped]:
        if not system:
            return [Skipped(_skip(gold, NOT_IN_SYSTEM, self.mismatches.notices))]
        self._ignore(system[1:])
        wording = "packed_words" if gold.traits.graphs else "text"
        if getattr(gold, wording) != getattr(system[0], wording):
            return [Skipped(_skip(system[0], DIFFERENT, self.mismatches.notices, _IF_DIFFERENT))]
        return [Pair(position, gold, system[0])]

    def _ignore(self, sentences: list[AnySentence]) -> None:
        for each in sentences:
            self.mismatches.notices.count(_PAST_THE_END, each.place)


def _skip(sentence: AnySentence, reason: str, notices: Notices, advice: str = "") -> str:
    notices.count(f"sentences that the legacy rules skip ({reason}){advice}", sentence.place)
    return reason


def reason_to_skip(notices: Notices, scored: ScoredSentence) -> str | None:
    if scored.is_spare or any(match.gold_weight for match in scored.matches):
        return None
    return _skip(scored.pair.sentence, "gold has nothing to score", notices)


def _system_weight(gold: float, system: float) -> float:
    return system


def _weapons(matches: list[Match]) -> list[Match]:
    """A gold Weapon frame earns the weight of a system's WEA entity, where the system has no frame."""
    entities = {m.system.target: m for m in matches if m.system and m.kind == ENTITY and m.system.frame == "WEA"}
    if not entities:
        return matches
    framed = {match.system.target for match in matches if match.system and match.kind == FRAME}
    kept = dict.fromkeys(matches)
    for frame in matches:
        is_weapon = frame.kind == FRAME and frame.item.frame == "Weapon" and frame.item.target not in framed
        if is_weapon and (entity := entities.get(frame.item.target)) and entity.system_weight:
            paired = frame.joined(entity, entity.system_weight, Route(("Weapon", "NE:WEA"), entity.system_weight))
            del kept[frame]
            if not entity.gold:
                del kept[entity]
            # If the entity also matched a gold entity, it earns credit twice but counts once in the system's total.
            kept[paired._replace(system_weight=0.0) if entity.gold else paired] = None
    return list(kept)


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


def _reduce_graphs(notices: Notices, pair: Pair) -> Reduced:
    first = next(filter(None, pair.graphs))
    positions = first.word_positions()
    sides = (_graph_items(side, positions, notices) for side in filter(None, pair.graphs))
    (gold, gold_graph), (system, system_graph) = sides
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


def _graph_items(sentence: SemanticSentence, positions: dict[str, int], notices: Notices) -> tuple[Items, HeadWords]:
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


def _reduce_spans(pair: Pair) -> Reduced:
    gold, system = (_span_items(side) if side else {} for side in pair.spans)
    return Reduced(Surface(pair.sentence.text), gold, system)


def _span_items(sentence: SpanSentence) -> Items:
    def pieces(span: list[Any]) -> Extent:
        return unplaced(span, sentence.text) if str in map(type, span) else tuple(sorted(span))

    frame_on: dict[Extent, str] = {}  # Of two frames on one target, only the later is an item.
    holders: dict[tuple[Extent, str], Annotation] = {}  # The annotations whose FEs count, by target and frame.
    without_target = None
    for annotation in sentence.annotations:
        if annotation.target:
            target = pieces(annotation.first_target_layer or annotation.target)
            frame_on[target] = annotation.frame
            holders[target, annotation.frame] = annotation
        else:
            without_target = annotation
    if without_target:
        holders[(), without_target.frame] = without_target

    items: Items = dict.fromkeys(new_item((FRAME, frame, target, "", 0, 0, 0)) for target, frame in frame_on.items())
    for (target, frame), annotation in holders.items():
        if annotation.first_target_layer is None:
            never_matches = frame_on.get(target) != frame
            for name, span in annotation.fillers():
                items[new_item((FE, frame, target, name, pieces(span), never_matches, 0))] = None
    for target, name in {pieces(span): name for name, span in sentence.entities}.items():
        items[Item(ENTITY, name, target)] = None
    return items
