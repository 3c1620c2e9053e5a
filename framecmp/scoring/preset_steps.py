"""Turn a preset into the steps of a run."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable

from framecmp.errors import InputError, LexiconError
from framecmp.items.item import FE, Reduced
from framecmp.items.pieces import MeasuredFrame, MeasuredPair, Measurer
from framecmp.lexicon.lexicon import Lexicon
from framecmp.pairing.pair import Pair
from framecmp.scoring.matching import Match
from framecmp.scoring.presets import Preset
from framecmp.scoring.rules import Steps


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
