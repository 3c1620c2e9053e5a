"""The steps of a run, under the `spec` rules, for head words within spans, and under a preset."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Collection, Iterable, Sequence
from typing import NamedTuple

from framecmp.assignment import best_pairs, places
from framecmp.corpus.corpus import Corpus
from framecmp.errors import InputError, LexiconError
from framecmp.graph.sentence import AnySentence
from framecmp.items import plain_items, reducer
from framecmp.items.counting import MeasuredFrame, MeasuredPair, Measurer
from framecmp.items.reduced import Reduce, Reduced, lies_within
from framecmp.items.within import as_spans, items_within, reduce_within, role_of
from framecmp.lexicon import Lexicon
from framecmp.model import ENTITY, FE, FRAME, SUPPORT
from framecmp.notices import Notices
from framecmp.pairing import Pairing, Sides, choose_pairing
from framecmp.pairing.mismatches import Mismatches
from framecmp.pairing.pair import Pair, Skipped
from framecmp.scoring.matching import FallbackMatcher, Match
from framecmp.scoring.partial import PartialCredit
from framecmp.scoring.presets import Preset
from framecmp.scoring.settings import Settings

COUNTED_BY_ONLY = {"frames": {FRAME}, "arguments": {FE, SUPPORT}}  # The kinds of item that --only keeps.


class Steps(NamedTuple):
    pairing: Pairing
    reduce: Reduce
    counted: Collection[str]  # The kinds of item that count.
    fallback_matchers: Sequence[FallbackMatcher] = ()
    reason_to_skip: Callable[[Pair, list[Match]], str | None] = lambda pair, matches: None


def spec_steps(settings: Settings, sides: Sides, lexicon: Lexicon | None, mismatches: Mismatches) -> Steps:
    everything = {FRAME, FE, SUPPORT} if settings.no_entities else {FRAME, FE, SUPPORT, ENTITY}
    return Steps(
        choose_pairing(sides, mismatches, plain_items),
        reducer(sides.gold, mismatches.notices),
        COUNTED_BY_ONLY.get(settings.only or "", everything),
        [PartialCredit(lexicon)] if lexicon and settings.partial else [],
    )


def preset_steps(steps: Steps, preset: Preset, lexicon: Lexicon | None, measure: Measurer, totals_only: bool) -> Steps:
    """Return the steps that count as the preset says. Sentences are paired as they are in `steps`."""
    counting = preset.counting
    assert counting is not None
    choose = _ambiguous(lexicon) if lexicon and preset.ambiguous_only else None
    with_frames = not totals_only or preset.kinds != (FE,)

    def reduce(pair: Pair) -> Reduced:
        return counting.reduce(choose(measure(pair)) if choose else measure(pair), with_frames)

    return Steps(steps.pairing, reduce, preset.kinds, [_unanswered_as_wrong] if preset.accuracy else [])


def _ambiguous(lexicon: Lexicon) -> Callable[[MeasuredPair], MeasuredPair]:
    units = lexicon.frames_of_unit
    if not units:
        raise LexiconError(f"{lexicon.name}: the lexicon lists no lexical units, which this preset needs")

    def is_ambiguous(framed: MeasuredFrame, file: str) -> bool:
        if not framed.written.lu:
            problem = f'this {framed.frame} has no lexical unit, which the preset needs; in jsonl it is "lu"'
            raise InputError(file, framed.written.line, problem)
        return len(units.get(framed.written.lu.lower(), ())) > 1

    return lambda measured: measured._replace(
        gold=[each for each in measured.gold if is_ambiguous(each, measured.pair.sentence.file)]
    )


def _unanswered_as_wrong(matches: list[Match]) -> list[Match]:
    """Count an unanswered target as a wrong answer, so that precision, recall and F1 all equal the accuracy."""
    wrong = Counter(match.item.target for match in matches if match.gold is None)
    for at, match in enumerate(matches):
        if match.system is None:
            wrong[match.item.target] -= 1
            if wrong[match.item.target] < 0:
                matches[at] = match._replace(system_weight=match.gold_weight)
    return matches


def within_steps(settings: Settings, sides: Sides, lexicon: Lexicon | None, mismatches: Mismatches) -> Steps:
    """Return the steps for a system of head words, each of which must lie within the gold's span."""
    pairing = choose_pairing(sides, mismatches, items_within)
    partial = [PartialCredit(lexicon, fits=lies_within)] if lexicon and settings.partial else []
    counted = spec_steps(settings, sides, lexicon, mismatches).counted
    pairing = _PairingAsSpans(pairing, mismatches.notices) if sides.system.graphs else pairing
    return Steps(pairing, reduce_within, counted, [_match_within, *partial])


class _PairingAsSpans(NamedTuple):
    pairing: Pairing
    notices: Notices

    def pairs(self, gold: Corpus, system: Corpus) -> Iterable[Pair | Skipped]:
        return self.pairing.pairs(gold, system.with_sentences([as_spans(each, self.notices) for each in system]))

    def pair_sentences(self, position: int, gold: AnySentence, system: list[AnySentence]) -> Iterable[Pair | Skipped]:
        return self.pairing.pair_sentences(position, gold, [as_spans(each, self.notices) for each in system])


def _match_within(matches: list[Match]) -> list[Match]:
    """Pair as many missed FEs as possible with extra ones that lie within them.

    That equal FEs were paired before costs nothing: whatever lies within a span also lies within any span around it.
    """
    alone = [match for match in matches if match.item.kind == FE and not (match.gold and match.system)]
    partner: dict[Match, Match] = {}
    for numbers in places(role_of(match.item) for match in alone).values():
        # Sorted, so that the order of a file's FEs does not decide which of them is left over.
        rivals = sorted((alone[number] for number in numbers), key=lambda match: str(match.item.filler))
        missed, extra = [match for match in rivals if match.gold], [match for match in rivals if match.system]
        holders = [
            frozenset(at for at, gold in enumerate(missed) if lies_within(gold.item.filler, system.item.filler))
            for system in extra
        ]
        if len(rivals) == 2 and any(holders):  # The usual case needs no search.
            partner[missed[0]] = extra[0]
        elif any(holders):
            found = best_pairs([[frozenset([at])] for at in range(len(missed))], [[each] for each in holders])
            partner.update((missed[gold], extra[system]) for gold, system in found.items())
    taken = set(partner.values())
    return [
        match._replace(system=other.system, credit=match.gold_weight, system_weight=other.system_weight)
        if (other := partner.get(match))
        else match
        for match in matches
        if match not in taken
    ]
