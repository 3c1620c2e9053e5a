"""The confidence interval of one system's F1."""

from __future__ import annotations

from array import array
from dataclasses import dataclass
from typing import Any

from framecmp.analysis.errors.details import counts_of
from framecmp.errors import UsageError
from framecmp.scoring.matching import ScoredSentence
from framecmp.scoring.result import View

SAMPLES = 10_000
_MOST_SAMPLES = 10_000_000


@dataclass(frozen=True)
class Sampling:
    samples: int = SAMPLES
    seed: int = 0

    def __post_init__(self) -> None:
        if not 1 <= self.samples <= _MOST_SAMPLES or self.seed < 0:
            raise UsageError(f"--samples goes from 1 to {_MOST_SAMPLES:,}, and --seed from 0 up")

    def signed(self) -> dict[str, str]:
        return {"samples": str(self.samples), "seed": str(self.seed)}


class Interval(View):
    supports_batches = True
    setup: Sampling

    def __init__(self, sampling: Sampling) -> None:
        self.setup = sampling
        self._rows = array("d")

    def observe(self, scored: ScoredSentence) -> None:
        counts = counts_of(scored.matches)
        self._rows.extend((counts.matched, counts.gold, counts.system))

    def merge(self, other: Interval) -> None:
        self._rows.extend(other._rows)

    def bounds(self) -> tuple[float, float]:
        from framecmp.analysis.statistics.resampling import f1_interval

        return f1_interval(self._rows, self.setup.samples, self.setup.seed)

    def describe(self, into: dict[str, Any]) -> None:
        into["total"]["f1_interval"] = list(self.bounds())
