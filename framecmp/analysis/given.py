"""Check that a system was given what its preset assumes, and that it does not merely repeat the gold."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator, Mapping

from framecmp.counts import Counts
from framecmp.errors import InputError
from framecmp.items.item import FRAME
from framecmp.items.pieces import Measurer
from framecmp.model import SpanSentence
from framecmp.notices import plural
from framecmp.scoring.matching import ScoredSentence
from framecmp.scoring.presets import FRAMES, TARGETS
from framecmp.scoring.view import View

_OF_A_PRESET = (
    "this preset assumes that the {given} were given, but the system's are not the gold's in {sentences}; "
    "`framecmp metrics` shows which presets suit it"
)


class Given(View):
    """Counts the sentences in which the system's targets or frames are not the gold's, and so were not given."""

    supports_batches = True

    def __init__(self, assumed: str, measure: Measurer | None, warning: str = _OF_A_PRESET) -> None:
        """Some presets drop frames before they count. For those, `measure` gives the frames as they were written."""
        self._assumed = assumed
        self._measure = measure
        self._warning = warning
        self._differing: Counter[str] = Counter()

    def __getstate__(self) -> dict[str, object]:
        return {**vars(self), "_measure": None}

    def observe(self, scored: ScoredSentence) -> None:
        if self._measure:
            measured = self._measure(scored.pair)
            gold, system = ({(each.frame, each.target) for each in side} for side in (measured.gold, measured.system))
        else:
            sides = scored.gold_items, scored.system_items
            gold, system = ({(each.frame, each.target) for each in side if each.kind == FRAME} for side in sides)
        # A gold target that the system left unanswered is missed, and no sign that it was not given.
        if gold and not system <= gold:
            self._differing[FRAMES] += 1
            self._differing[TARGETS] += not {target for _, target in system} <= {target for _, target in gold}

    def merge(self, other: Given) -> None:
        self._differing.update(other._differing)

    def differing(self, given: str) -> int:
        """Return the number of sentences in which the system has targets, or frames, that the gold lacks."""
        return self._differing[given]

    def warnings(self, by_kind: Mapping[str, Counts]) -> Iterator[str]:
        if differing := self.differing(self._assumed):
            yield self._warning.format(given=self._assumed, sentences=plural(differing, "sentence"))


class RepliesBesideGold(View):
    """Stops a run whose system is only the gold with a reply added to each record.

    Such records look like a parser's output that keeps its replies, but their frames are no prediction.
    """

    supports_batches = True

    def __init__(self) -> None:
        self._first: tuple[str, int] | None = None  # The first record with a reply.
        self._has_own_frames = self._has_roles = self._has_own_roles = False

    def observe(self, scored: ScoredSentence) -> None:
        gold, system = scored.pair.gold, scored.pair.system
        if not (isinstance(system, SpanSentence) and system.has_reply and isinstance(gold, SpanSentence)):
            return
        self._first = self._first or (system.file, system.line)
        golds, systems = (
            {(each.frame, *each.target): set(each.labels) for each in side.annotations} for side in (gold, system)
        )
        self._has_own_frames |= not systems.keys() <= golds.keys()
        self._has_roles |= any(systems.values())
        self._has_own_roles |= any(roles != golds.get(frame) for frame, roles in systems.items())

    def merge(self, other: RepliesBesideGold) -> None:
        self._first = self._first or other._first
        self._has_own_frames |= other._has_own_frames
        self._has_roles |= other._has_roles
        self._has_own_roles |= other._has_own_roles

    def warnings(self, by_kind: Mapping[str, Counts]) -> Iterator[str]:
        if self._first and not self._has_own_frames and not (self._has_roles and self._has_own_roles):
            problem = (
                'these records hold a "response", and their frames only repeat the gold. To score the responses, pass '
                "--ask roles, --ask frames or --ask all. If the frames are your predictions, "
                "pass --system-fields response="
            )
            raise InputError(*self._first, problem)
        return iter(())
