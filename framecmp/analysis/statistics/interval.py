"""The bootstrap over sentences, and the confidence interval of one system's F1."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, TypeAlias

from framecmp.analysis.statistics import Unit, sentence_scores, units
from framecmp.errors import UsageError
from framecmp.scoring.run import Run

if TYPE_CHECKING:
    import numpy as np
    from numpy.typing import NDArray

SAMPLES = 10_000
TIE = 1e-12  # Sums of partial credit that differ by less are equal.
_MOST_SAMPLES = 10_000_000
_CELLS_AT_ONCE = 150_000  # Small batches stay in the processor's cache.
_LEAST_BATCH = 8

Floats: TypeAlias = "NDArray[np.float64]"
Interval: TypeAlias = tuple[float, float]


@dataclass(frozen=True)
class Sampling:
    samples: int = SAMPLES
    seed: int = 0

    def __post_init__(self) -> None:
        if not 1 <= self.samples <= _MOST_SAMPLES or self.seed < 0:
            raise UsageError(f"--samples goes from 1 to {_MOST_SAMPLES:,}, and --seed from 0 up")

    def signature_parts(self) -> dict[str, str]:
        return {"samples": str(self.samples), "seed": str(self.seed)}

    def batches(self, size: int) -> Iterator[int]:
        """Yield how many samples to draw at a time."""
        size = max(size, 1)
        for done in range(0, self.samples, size):
            yield min(size, self.samples - done)


def resampled_sums(table: Any, sampling: Sampling) -> Iterator[Floats]:
    """Draw the table's columns with replacement, and add them up. Yield batches with a column for each sample.

    The table may be sparse.
    """
    import numpy as np

    generator, size = np.random.default_rng(sampling.seed), table.shape[1]
    for batch in sampling.batches(max(_CELLS_AT_ONCE // max(table.shape), _LEAST_BATCH)):
        drawn = generator.integers(size, size=(batch, size))
        drawn += size * np.arange(batch)[:, np.newaxis]  # So that one bincount serves all these samples.
        times_drawn = np.bincount(drawn.ravel(), minlength=drawn.size).reshape(drawn.shape)
        yield weighted_sums(table, times_drawn)


def weighted_sums(table: Any, weights: NDArray[np.integer]) -> Floats:
    """Add up the table's columns, once for each row of weights."""
    import numpy as np

    if isinstance(table, np.ndarray):
        # `@` would start threads, which take far longer than this work on a busy machine.
        return np.asarray(np.einsum("rc,sc->rs", table, weights.astype(float)))
    return np.asarray(table @ weights.T.astype(float, "C"))


def points_of(sentences: Sequence[Unit], runs: int) -> Floats:
    """Return a column for each sentence: first the points that each run matched, then its gold plus system points."""
    import numpy as np

    columns = [[*(run.matched for _, run in each), *(run.gold + run.system for _, run in each)] for each in sentences]
    return np.array(columns).reshape(-1, 2 * runs).T.copy()


def f1_of(sums: Floats) -> Floats:
    """Return F1 from sums whose first half is the matched points, and whose second the gold plus system points."""
    half = len(sums) // 2
    scores: Floats = 2 * sums[:half] / sums[half:].clip(TIE)
    return scores


def percentile_intervals(samples: Floats) -> list[Interval]:
    """Return the range of the middle 95% of each row."""
    import numpy as np

    samples.sort()  # With this, percentile is several times as fast on many rows.
    return [(low, high) for low, high in np.percentile(samples, [2.5, 97.5], axis=1, overwrite_input=True).T.tolist()]


def f1_interval(run: Run, sampling: Sampling) -> Interval:
    """Return the 95% percentile interval of a run's F1, from a bootstrap over its sentences."""
    import numpy as np

    points = points_of(units([score] for score in sentence_scores(run)), 1)
    return percentile_intervals(np.hstack([f1_of(sums) for sums in resampled_sums(points, sampling)]))[0]
