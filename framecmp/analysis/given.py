"""Check that a system was given what its preset assumes, and that it does not merely repeat the gold."""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

from framecmp.errors import InputError
from framecmp.items.spans import characters
from framecmp.model import FRAME, Extent, SpanSentence
from framecmp.notices import plural
from framecmp.scoring.matching import ScoredSentence
from framecmp.scoring.presets import FRAMES, NOTHING, PRESETS, TARGETS
from framecmp.scoring.run import Run

_DIFFERING_PERCENT = 1  # A few sentences may differ in a system that was given its targets, as tokenisers do.
_TOO_MANY_FOR_CHANCE = 100  # No system finds so many targets without one mistake.


class GivenCounts(NamedTuple):
    """How the system's targets and frames compare with the gold's, in the sentences whose gold has a frame."""

    sentences: int
    differing: dict[str, int]  # For TARGETS and FRAMES, the sentences in which the system has one that the gold lacks.
    has_gold_targets: bool  # It has many targets, and they are exactly the gold's.

    def bears_out(self, given: str) -> bool:
        if given == NOTHING:
            return not self.has_gold_targets
        return 100 * self.differing[given] <= _DIFFERING_PERCENT * self.sentences


def given_counts(run: Run) -> GivenCounts:
    """A gold target that the system left unanswered is missed, and no sign that the others were not given."""
    sentences, other_targets, other_frames = set(), set(), set()
    targets, are_exact = 0, True
    for scored in run.scored:
        gold, system = _frames(scored, as_written=bool(run.settings.span_preset))
        if gold:
            gold_targets, system_targets = ({target for _, target in side} for side in (gold, system))
            sentences.add(scored.pair.number)
            if not system <= gold:
                other_frames.add(scored.pair.number)
            if not system_targets <= gold_targets:
                other_targets.add(scored.pair.number)
            targets += len(system_targets)
            are_exact &= system_targets == gold_targets
    differing = {TARGETS: len(other_targets), FRAMES: len(other_frames)}
    return GivenCounts(len(sentences), differing, are_exact and targets >= _TOO_MANY_FOR_CHANCE)


def _frames(scored: ScoredSentence, as_written: bool) -> Iterator[set[tuple[str, Extent]]]:
    """Yield each side's frames with their targets. A preset's items won't do, since it may have dropped frames."""
    if as_written:
        measure = characters(scored.pair.sentence.text)
        for side in scored.pair.spans:
            yield {(each.frame, measure(each.target)) for each in (side.annotations if side else ()) if each.target}
    else:
        for items in (scored.gold_items, scored.system_items):
            yield {(each.frame, each.target) for each in items if each.kind == FRAME}


def assumption_warnings(run: Run) -> list[str]:
    """Warn if the system does not seem to have been given what the run's preset assumes."""
    if not run.settings.preset or run.asked:
        return []
    given, found = PRESETS[run.settings.preset].given, given_counts(run)
    if found.bears_out(given):
        return []
    if given == NOTHING:
        problem = "the system had to find the targets, but it has exactly the gold's"
    else:
        sentences = plural(found.differing[given], "sentence")
        problem = f"the {given} were given, but the system's are not the gold's in {sentences}"
    return [f"this preset assumes that {problem}; `framecmp metrics` shows which presets suit it"]


def check_replies_beside_gold(run: Run) -> None:
    """Raise `InputError` if the system is only the gold with a reply added to each record.

    Such records look like a parser's output that keeps its replies, but their frames are no prediction.
    """
    first: SpanSentence | None = None
    has_roles = has_own_roles = False
    for scored in run.scored:
        gold, system = scored.pair.gold, scored.pair.system
        if isinstance(system, SpanSentence) and system.has_reply and isinstance(gold, SpanSentence):
            first = first or system
            golds, systems = (
                {(each.frame, *each.target): set(each.labels) for each in side.annotations} for side in (gold, system)
            )
            if not systems.keys() <= golds.keys():
                return
            has_roles |= any(systems.values())
            has_own_roles |= any(roles != golds[frame] for frame, roles in systems.items())
    if first and not (has_roles and has_own_roles):
        problem = (
            'these records hold a "response", and their frames only repeat the gold. To score the responses, pass '
            "--ask roles, --ask frames or --ask all. If the frames are your predictions, "
            "pass --system-fields response="
        )
        raise InputError(first.file, first.line, problem)
