"""The F1 of systems and the gaps between them, with intervals and significance tests.

A table of points has a column for each sentence. The first half of its rows has the points that each run matched,
and the second half has each run's gold plus system points.
"""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from statistics import fmean, variance
from typing import Any, NamedTuple, TypeAlias

import numpy as np
from numpy.typing import NDArray

from framecmp.analysis.errors.breakdown import Breakdown, Frequencies, breakdown_of, groups_of
from framecmp.analysis.statistics import Interval, Sampling, Unit, sentence_scores, units
from framecmp.counts import Counts
from framecmp.scoring.run import Run, counts_of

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
    sampling: Sampling
    by_welch: bool = False  # Allow for the variation between runs too.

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


def f1_interval(run: Run, sampling: Sampling) -> Interval:
    """Return the 95% percentile interval of a run's F1, from a bootstrap over its sentences."""
    return Estimator([[score] for score in sentence_scores(run)], sampling).of_total(range(1)).interval


class GroupScores(NamedTuple):
    """One system's figures in the groups that it has, under one --by."""

    counts: Breakdown  # Summed over the runs.
    f1: dict[str, float]  # The mean over the runs.
    macro_f1: float | None  # Likewise.
    gaps: dict[str, Estimate]  # Empty for the first system.

    def to_dict(self) -> dict[str, Any]:
        return {
            name: {**counts, "f1_mean": self.f1[name], "gap": self.gaps[name].to_dict() if self.gaps else None}
            for name, counts in self.counts.to_dict().items()
        }


class Groups:
    """The matches of all runs, in the groups of one --by."""

    def __init__(self, estimator: Estimator, by: str, training: Frequencies | None) -> None:
        self._estimator, self._by = estimator, by
        self._grouped = {}  # By the `id` of a scored sentence: its matches, each with its group.
        self._counts: defaultdict[int, dict[str, Counts]] = defaultdict(dict)  # By run, and then by group.
        for run, scores in enumerate(zip(*estimator.sentences, strict=True)):
            matches = defaultdict(list)
            for scored in (scored for score in scores for scored in score.pairs):
                self._grouped[id(scored)] = list(groups_of(scored, by, training))
                for name, match in self._grouped[id(scored)]:
                    matches[name].append(match)
            self._counts[run] = {name: counts_of(found) for name, found in matches.items()}

    def rows(self, first: range) -> Breakdown:
        """Return the groups of all systems, with the counts of the first."""
        return self._summed(first, self._names(self._counts))

    def scores(self, first: range, system: range) -> GroupScores:
        names, runs = self._names(system), [self._counts[run] for run in system]
        macro = [f1 for run in runs if (f1 := breakdown_of(self._by, run).macro_f1) is not None]
        return GroupScores(
            self._summed(system, names),
            {name: fmean([run.get(name, Counts()).f1 for run in runs]) for name in names},
            fmean(macro) if macro else None,
            {} if system == first else self.estimates(names, first, system),
        )

    def estimates(self, names: Iterable[str], *systems: range) -> dict[str, Estimate]:
        """Estimate those of the groups that the last system has. Sentences without such an item are resampled too."""
        names, sentences = sorted(self._names(systems[-1]).intersection(names)), self._estimator.units(systems)
        found, step = [], max(1, _SCORES_AT_ONCE // self._estimator.sampling.samples)
        for start in range(0, len(names), step):
            found += self._estimator.of_points(self._points(sentences, names[start : start + step]), systems)
        return dict(zip(names, found, strict=True))

    def _names(self, runs: Iterable[int]) -> set[str]:
        return {name for run in runs for name in self._counts[run]}

    def _summed(self, system: range, names: Iterable[str]) -> Breakdown:
        sums = {name: sum((self._counts[run].get(name, Counts()) for run in system), Counts()) for name in names}
        return breakdown_of(self._by, sums)

    def _points(self, sentences: Sequence[Unit], names: Sequence[str]) -> Any:
        row_of = {name: row for row, name in enumerate(names)}
        half = len(names) * len(sentences[0])
        cells = []
        for column, sentence in enumerate(sentences):
            for run, score in enumerate(sentence):
                for name, match in (entry for scored in score.pairs for entry in self._grouped[id(scored)]):
                    if name in row_of:
                        row = run * len(names) + row_of[name]
                        cells.append((match.credit, row, column))
                        cells.append((match.gold_weight + match.system_weight, half + row, column))
        return sparse_table(cells, (2 * half, len(sentences)))


def sparse_table(cells: Sequence[tuple[float, int, int]], shape: tuple[int, int]) -> Any:
    """Each cell is a value, its row and its column. Values in the same place add up."""
    from scipy.sparse import csr_array

    values, rows, columns = zip(*cells, strict=True) if cells else ([], [], [])
    return csr_array((values, (rows, columns)), shape)


def resampled_sums(table: Any, sampling: Sampling, least_batch: int = 8) -> Iterator[Floats]:
    """Draw a dense or sparse table's columns with replacement, and sum them. Yield batches of samples."""
    generator, size = np.random.default_rng(sampling.seed), table.shape[1]
    for batch in sampling.batches(max(_CELLS_AT_ONCE // max(table.shape), least_batch)):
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


def randomisation_p(points: Floats, sampling: Sampling) -> float:
    """Two-sided: how often swapping two runs' outputs, sentence by sentence, gives as large a gap in F1."""
    differences = points[[1, 0, 3, 2]] - points  # What swapping each sentence adds to the sums.
    differences = differences[:, differences.any(axis=0)].copy()
    if not differences.size:
        return 1.0

    def gaps(sums: Floats) -> Floats:
        return np.abs(np.diff(_f1(np.where(sums > TIE, sums, 0)), axis=0))

    sums = points.sum(axis=1, keepdims=True)
    generator, as_large = np.random.default_rng(sampling.seed), 0
    for batch in sampling.batches(_SWAPS_AT_ONCE // differences.shape[1]):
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
