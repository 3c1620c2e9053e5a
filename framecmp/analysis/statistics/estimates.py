"""The F1 of systems and the gaps between them, with intervals and significance tests.

A table of points has a column for each sentence. The first half of its rows has the points that each run matched,
and the second half has each run's gold plus system points.
"""

from __future__ import annotations

import math
from collections.abc import Iterable, Iterator, Sequence
from statistics import fmean, variance
from typing import Any, NamedTuple, TypeAlias

import numpy as np
from numpy.typing import NDArray

from framecmp.analysis.errors.breakdown import Breakdown, groups_of
from framecmp.analysis.reporting import Frequencies, Reporting
from framecmp.analysis.statistics import Interval, SentenceScore, Unit, sentence_scores, units
from framecmp.counts import Counts
from framecmp.scoring.matching import Match
from framecmp.scoring.run import Run

TIE = 1e-12  # Sums of partial credit that differ by less are equal.
_MOST_DEGREES = 1e9  # Stands for infinity, at which the t distribution is the normal one.
_CELLS_AT_ONCE = 150_000  # Small batches stay in the processor's cache.
_SCORES_AT_ONCE = 10_000_000
_SWAPS_AT_ONCE = 1_000_000  # Another number would give another p for the same seed.

Floats: TypeAlias = NDArray[np.float64]


class Estimate(NamedTuple):
    """A system's `f1`, or its gap in F1 to the first system, with the two ends of the 95% `interval`.

    A gap also has its two-sided `p_value`.
    """

    f1: float
    interval: Interval
    p_value: float | None = None

    def to_dict(self) -> dict[str, Any]:
        return {"f1": self.f1, "interval": list(self.interval)}


class Estimator(NamedTuple):
    """Estimates the F1 of one system, or the gap from a first to a second. A system is the range of its runs."""

    sentences: Sequence[Unit]
    sampling: Reporting
    by_welch: bool = False  # Allow for the variation between runs too.

    @classmethod
    def of_run(cls, run: Run, sampling: Reporting) -> Estimator:
        return cls([[score] for score in sentence_scores(run)], sampling)

    def of_total(self, *systems: range) -> Estimate:
        counts = ([score.counts for score in unit] for unit in self.units(systems))
        columns = [[*(run.matched for run in runs), *(run.gold + run.system for run in runs)] for runs in counts]
        points = np.array(columns).reshape(-1, 2 * sum(map(len, systems))).T.copy()
        (found,) = self.of_points(points, systems)
        is_paired = len(systems) == 2 and not self.by_welch
        return found._replace(p_value=randomisation_p(points, self.sampling)) if is_paired else found

    def units(self, systems: Sequence[range]) -> list[Unit]:
        return units([sentence[run] for runs in systems for run in runs] for sentence in self.sentences)

    def of_points(self, points: Any, systems: Sequence[range]) -> list[Estimate]:
        """Return an estimate for each group. In place of a run's row, `points` has a row for each of its groups."""
        factors = [(1 if runs is systems[-1] else -1) / len(runs) for runs in systems for _ in runs]
        scores = _f1(points.sum(axis=1)).reshape(len(factors), -1)
        samples, done = np.empty((scores.shape[1], self.sampling.samples)), 0
        for sums in resampled_sums(points, self.sampling):
            batch = samples[:, done : (done := done + sums.shape[1])]
            batch[:] = np.einsum("r,rgs->gs", factors, _f1(sums).reshape(*scores.shape, -1))
        if not self.by_welch:
            return list(map(Estimate, (factors @ scores).tolist(), percentile_intervals(samples)))
        last = len(systems[-1])
        by_group = zip(scores.T.tolist(), samples.var(axis=1).tolist(), strict=True)
        return [welch(runs[:-last], runs[-last:], sentence_variance) for runs, sentence_variance in by_group]


class Groups:
    """The matches of all runs, in the groups of one --by."""

    def __init__(self, estimator: Estimator, by: str, training: Frequencies | None) -> None:
        self._estimator, self._by = estimator, by
        pairs = (scored for sentence in estimator.sentences for score in sentence for scored in score.pairs)
        self._grouped = {id(scored): list(groups_of(scored, by, training)) for scored in pairs}

    def _matches(self, scores: Iterable[SentenceScore]) -> Iterator[tuple[str, Match]]:
        return (each for score in scores for scored in score.pairs for each in self._grouped[id(scored)])

    def summed(self, runs: Sequence[int], with_all_groups: bool = False) -> Breakdown:
        """Add up the counts of these runs. `with_all_groups` also lists the groups that only other runs have."""
        names = {name for found in self._grouped.values() for name, _ in found} if with_all_groups else ()
        return Breakdown(
            self._by, self._matches(each[run] for each in self._estimator.sentences for run in runs), names
        )

    def add_to(self, described: dict[str, Any], first: range, system: range) -> None:
        """Add `by_NAME` and `macro_f1` to a system's JSON. Counts are sums over its runs, and F1 is their mean."""
        runs = [self.summed([run]) for run in system]
        whole = self.summed(system) if len(runs) > 1 else runs[0]
        gaps = {} if system == first else self.estimates(whole.rows, first, system)
        groups = described[f"by_{whole.key}"] = whole.to_dict()
        for name, group in groups.items():
            group["f1_mean"] = fmean([run.rows.get(name, Counts()).f1 for run in runs])
            group["gap"] = gaps[name].to_dict() if gaps else None
        macro = [f1 for run in runs if (f1 := run.macro_f1) is not None]
        described["macro_f1"] = described.pop("macro_f1", {}) | {whole.key: fmean(macro) if macro else None}

    def estimates(self, groups: Iterable[str], *systems: range) -> dict[str, Estimate]:
        """Estimate the F1 or the gap of these groups. The sentences without an item of a group are resampled too."""
        names, sentences = sorted(groups), self._estimator.units(systems)
        found, step = [], max(1, _SCORES_AT_ONCE // self._estimator.sampling.samples)
        for start in range(0, len(names), step):
            found += self._estimator.of_points(self._points(sentences, names[start : start + step]), systems)
        return dict(zip(names, found, strict=True))

    def _points(self, sentences: Sequence[Unit], names: Sequence[str]) -> Any:
        row_of, half, cells = {name: row for row, name in enumerate(names)}, len(names) * len(sentences[0]), []
        for column, sentence in enumerate(sentences):
            for run, score in enumerate(sentence):
                for name, match in self._matches([score]):
                    if name in row_of:
                        row, weights = run * len(names) + row_of[name], match.gold_weight + match.system_weight
                        cells += [(match.credit, row, column), (weights, half + row, column)]
        return sparse_table(cells, (2 * half, len(sentences)))


def sparse_table(cells: Sequence[tuple[float, int, int]], shape: tuple[int, int]) -> Any:
    """Each cell is a value, its row and its column. Values in the same place add up."""
    from scipy.sparse import csr_array

    values, rows, columns = zip(*cells, strict=True) if cells else ([], [], [])
    return csr_array((values, (rows, columns)), shape)


def _batches(samples: int, size: int) -> list[int]:
    """Return how many samples to draw at a time."""
    return [min(size, samples - done) for done in range(0, samples, size)]


def resampled_sums(table: Any, sampling: Reporting, least_batch: int = 8) -> Iterator[Floats]:
    """Draw a dense or sparse table's columns with replacement, and sum them. Yield batches of samples."""
    generator, size = np.random.default_rng(sampling.seed), table.shape[1]
    for batch in _batches(sampling.samples, max(_CELLS_AT_ONCE // max(table.shape), least_batch)):
        drawn = generator.integers(size, size=(batch, size))
        drawn += size * np.arange(batch)[:, np.newaxis]  # So that one bincount serves all these samples.
        times_drawn = np.bincount(drawn.ravel(), minlength=drawn.size).reshape(drawn.shape)
        yield _weighted_sums(table, times_drawn)


def _weighted_sums(table: Any, weights: NDArray[np.integer]) -> Floats:
    """Add up the table's columns, once for each row of weights."""
    if isinstance(table, np.ndarray):
        # `@` would start threads, which take far longer than this work on a busy machine.
        return np.asarray(np.einsum("rc,sc->rs", table, weights.astype(float)))
    return np.asarray(table @ weights.T.astype(float, "C"))


def _f1(sums: Floats) -> Floats:
    matched, gold_plus_system = np.split(sums, 2)
    return np.asarray(2 * matched / gold_plus_system.clip(TIE))


def percentile_intervals(samples: Floats) -> list[Interval]:
    """Return the range of the middle 95% of each row."""
    samples.sort()  # With this, percentile is several times as fast on many rows.
    return [(low, high) for low, high in np.percentile(samples, [2.5, 97.5], axis=1, overwrite_input=True).T.tolist()]


def randomisation_p(points: Floats, sampling: Reporting) -> float:
    """Two-sided: how often swapping two runs' outputs, sentence by sentence, gives as large a gap in F1."""
    differences = points[[1, 0, 3, 2]] - points  # What swapping each sentence adds to the sums.
    differences = differences[:, differences.any(axis=0)].copy()
    if not differences.size:
        return 1.0

    def gaps(sums: Floats) -> Floats:
        return np.abs(np.diff(_f1(np.where(sums > TIE, sums, 0)), axis=0))

    sums = points.sum(axis=1, keepdims=True)
    generator, as_large = np.random.default_rng(sampling.seed), 0
    for batch in _batches(sampling.samples, max(_SWAPS_AT_ONCE // differences.shape[1], 1)):
        swapped = generator.integers(2, size=(batch, differences.shape[1]), dtype=np.int8)
        as_large += int((gaps(sums + _weighted_sums(differences, swapped)) >= gaps(sums) - TIE).sum())
    return (as_large + 1) / (sampling.samples + 1)


def welch(first: Sequence[float], second: Sequence[float], sentence_variance: float) -> Estimate:
    """Estimate the gap between the mean F1 of two systems' runs, or the mean of `second` if `first` is empty.

    This is Welch's test, with one more term of variance for the choice of sentences. A single run adds no term.
    """
    from scipy.special import stdtr, stdtrit

    terms = [(variance(scores) / len(scores), len(scores) - 1) for scores in (first, second) if len(scores) > 1]
    whole = sentence_variance + sum(term for term, _ in terms)
    divisor = sum(term**2 / degrees for term, degrees in terms)
    degrees = min(whole**2 / divisor, _MOST_DEGREES) if divisor else _MOST_DEGREES
    mean, margin = fmean(second), math.sqrt(whole) * float(stdtrit(degrees, 0.975))
    if not first:
        return Estimate(mean, (max(mean - margin, 0.0), min(mean + margin, 1.0)))
    gap = mean - fmean(first)
    p = 1.0 if abs(gap) < TIE else float(2 * stdtr(degrees, -abs(gap) / math.sqrt(whole))) if whole else 0.0
    return Estimate(gap, (max(gap - margin, -1.0), min(gap + margin, 1.0)), p)


def holm(p_values: Sequence[float]) -> list[float]:
    """Multiply the smallest p by the number of tests, the next by one less, and so on, keeping their order."""
    corrected, highest = list(p_values), 0.0
    for rank, (p, at) in enumerate(sorted((p, at) for at, p in enumerate(p_values))):
        corrected[at] = highest = max(highest, min(1.0, p * (len(p_values) - rank)))
    return corrected
