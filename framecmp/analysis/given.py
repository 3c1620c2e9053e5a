"""Check a preset's assumption that the system was given the gold's targets, or its frames."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator, Mapping

from framecmp.counts import Counts
from framecmp.items.item import FRAME
from framecmp.items.pieces import Measurer
from framecmp.notices import plural
from framecmp.scoring.matching import ScoredSentence
from framecmp.scoring.presets import FRAMES, TARGETS
from framecmp.scoring.view import View


class Given(View):
    supports_batches = True

    def __init__(self, assumed: str, measure: Measurer | None) -> None:
        """Some presets drop frames before they count. For those, `measure` gives the frames as they were written."""
        self._assumed = assumed
        self._measure = measure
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
            yield (
                f"this preset assumes that the {self._assumed} were given, but the system's are not the gold's in "
                f"{plural(differing, 'sentence')}; `framecmp metrics` shows which presets suit it"
            )
