"""The steps of a run, under the `spec` rules and under a preset."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Collection, Sequence
from typing import NamedTuple

from framecmp.errors import InputError, LexiconError
from framecmp.items import plain_items, reducer
from framecmp.items.item import ENTITY, FE, FRAME, SUPPORT, Reduce, Reduced
from framecmp.items.pieces import MeasuredFrame, MeasuredPair, Measurer
from framecmp.lexicon.lexicon import Lexicon
from framecmp.pairing.choice import Pairing, Sides, choose_pairing
from framecmp.pairing.mismatches import Mismatches
from framecmp.pairing.pair import Pair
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
