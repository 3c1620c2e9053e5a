"""The F1 that a run would have had with another flag, worked out from the matches that it has."""

from __future__ import annotations

from collections.abc import Collection, Mapping
from typing import NamedTuple

from framecmp.counts import Counts
from framecmp.items.item import ENTITY, FRAME, SUPPORT
from framecmp.scoring.matching import ScoredSentence
from framecmp.scoring.run import Run
from framecmp.scoring.weights import CORE_FE, NONCORE_FE

NO_ENTITIES, SKIP_UNANNOTATED = "--no-entities", "--skip-unannotated"
BOTH = f"{NO_ENTITIES} {SKIP_UNANNOTATED}"
ONLY_ARGUMENTS, ONLY_FRAMES = "--only arguments", "--only frames"


class _Effect(NamedTuple):
    left_out: Collection[str]  # Kinds of item.
    skips_unannotated: bool = False


_EFFECTS = {
    NO_ENTITIES: _Effect({ENTITY}),
    SKIP_UNANNOTATED: _Effect((), skips_unannotated=True),
    BOTH: _Effect({ENTITY}, skips_unannotated=True),
    ONLY_ARGUMENTS: _Effect({FRAME, ENTITY}),
    ONLY_FRAMES: _Effect({CORE_FE, NONCORE_FE, SUPPORT, ENTITY}),
}
_LEGACY_EFFECTS = {**_EFFECTS, ONLY_ARGUMENTS: _Effect({FRAME})}


class OtherFlags:
    def __init__(self, plan: Run) -> None:
        # The legacy rules skip a sentence whose gold weighs 0, which a flag can bring about.
        self._skips_empty_gold = plan.settings.rules == "legacy"
        self._effects = _LEGACY_EFFECTS if self._skips_empty_gold else _EFFECTS
        self._skipped = dict.fromkeys(_EFFECTS, Counts())  # The points in the sentences that each flag would skip.

    def observe(self, scored: ScoredSentence, gold_has_frames: bool) -> None:
        """It is enough to call this for the sentences whose gold has no frame or no role. No flag skips others."""
        is_unannotated = scored.pair.gold is not None and not gold_has_frames
        if not scored.matches or not (is_unannotated or self._skips_empty_gold):
            return
        for flag, (left_out, skips_unannotated) in self._effects.items():
            if self._skips_empty_gold or skips_unannotated:
                kept = [match for match in scored.matches if match.kind not in left_out]
                counts = sum((Counts(each.credit, each.gold_weight, each.system_weight) for each in kept), Counts())
                if (skips_unannotated and is_unannotated) or (self._skips_empty_gold and not counts.gold):
                    self._skipped[flag] += counts

    def merge(self, other: OtherFlags) -> None:
        self._skipped = {flag: counts + other._skipped[flag] for flag, counts in self._skipped.items()}

    def f1(self, flag: str, by_kind: Mapping[str, Counts]) -> str:
        """Return the F1 with this flag added, as a report prints it."""
        left_out, skipped = self._effects[flag].left_out, self._skipped[flag]
        kept = sum((counts for kind, counts in by_kind.items() if kind not in left_out), Counts())
        return (
            f"{Counts(kept.matched - skipped.matched, kept.gold - skipped.gold, kept.system - skipped.system).f1:.4f}"
        )
