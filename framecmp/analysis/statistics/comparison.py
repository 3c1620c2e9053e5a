"""Several systems on the same sentences, each with one run or more: their gaps, intervals and tests."""

from __future__ import annotations

import math
from collections import Counter, defaultdict
from collections.abc import Mapping, Sequence
from statistics import fmean, variance
from typing import Any, NamedTuple

import numpy as np

from framecmp.analysis.errors.breakdown import Frequencies, groups_of
from framecmp.analysis.statistics import SentenceScore, Unit, lined_up, sentence_scores, units
from framecmp.analysis.statistics.interval import (
    TIE,
    Floats,
    Interval,
    Sampling,
    f1_of,
    percentile_intervals,
    points_of,
    resampled_sums,
    weighted_sums,
)
from framecmp.counts import Counts
from framecmp.pairing.texts import comparable
from framecmp.scoring.matching import Match
from framecmp.scoring.run import Run, counts_of

_MOST_DEGREES = 1e9  # Stands for infinity, at which the t distribution is the normal one.
_SCORES_AT_ONCE = 10_000_000
_SWAPS_AT_ONCE = 1_000_000  # Another number would give another p for the same seed.

Grouped = Mapping[int, Sequence[tuple[str, Match]]]  # By the `id` of a scored sentence: its matches with their groups.


class SharedSentences(NamedTuple):
    in_gold: dict[int, Unit]  # Those that all runs scored, by the position of their first record.
    not_in_gold: list[Unit]  # Known by their text, and empty for a run that lacks them too.
    left_out: list[Unit]  # The gold's sentences that some runs scored and others skipped, in whole or in part.

    @property
    def scored(self) -> list[Unit]:
        return [*self.in_gold.values(), *self.not_in_gold]


def shared_sentences(runs: Sequence[Run], emptied: set[int]) -> SharedSentences:
    """Line up the runs. A run need not have the gold's records in `emptied`, whose frames are left out for all."""
    scores = [sentence_scores(run) for run in runs]
    in_gold, left_out = {}, []
    for position, unit in lined_up(scores).items():
        if len({frozenset(score.positions) - emptied for score in unit}) == 1:
            in_gold[position] = unit
        else:
            left_out.append(unit)
    not_in_gold: dict[tuple[str, int], list[SentenceScore]] = {}
    for number, run in enumerate(scores):
        copies: Counter[str] = Counter()
        for score in run:
            if not score.positions:
                copies[text := comparable(score.pairs[0].surface.text)] += 1
                not_in_gold.setdefault((text, copies[text]), [SentenceScore()] * len(runs))[number] = score
    return SharedSentences(in_gold, list(not_in_gold.values()), left_out)


class Estimate(NamedTuple):
    """A system's mean F1, or its gap to another system."""

    f1: float
    interval: Interval
    p_value: float | None = None  # Of a gap.


class Estimator(NamedTuple):
    """Estimates the F1 of one system, or the gap from a first to a second. A system is the range of its runs."""

    sentences: Sequence[Unit]
    sampling: Sampling
    by_welch: bool = False  # Allow for the variation between runs too.

    def of_total(self, *systems: range) -> Estimate:
        points = points_of(self._units(systems), sum(map(len, systems)))
        (found,) = self._estimates(points, systems)
        is_paired = len(systems) == 2 and not self.by_welch
        return found._replace(p_value=randomisation_p(points, self.sampling)) if is_paired else found

    def of_groups(self, grouped: Grouped, names: Sequence[str], *systems: range) -> dict[str, Estimate]:
        """Estimate each of these groups of items. All sentences are resampled, also those without such an item."""
        sentences, found = self._units(systems), []
        step = max(1, _SCORES_AT_ONCE // self.sampling.samples)
        for start in range(0, len(names), step):
            found += self._estimates(_group_points(sentences, grouped, names[start : start + step]), systems)
        return dict(zip(names, found, strict=True))

    def _units(self, systems: Sequence[range]) -> list[Unit]:
        return units([sentence[run] for runs in systems for run in runs] for sentence in self.sentences)

    def _estimates(self, points: Any, systems: Sequence[range]) -> list[Estimate]:
        """In place of each row of `points_of`, `points` may have one for each group."""
        factors = [(1 if runs is systems[-1] else -1) / len(runs) for runs in systems for _ in runs]
        scores = f1_of(points.sum(axis=1)).reshape(len(factors), -1)
        samples, done = np.empty((scores.shape[1], self.sampling.samples)), 0
        for sums in resampled_sums(points, self.sampling):
            batch = samples[:, done : (done := done + sums.shape[1])]
            batch[:] = np.einsum("r,rgs->gs", factors, f1_of(sums).reshape(*scores.shape, -1))
        if not self.by_welch:
            return list(map(Estimate, (factors @ scores).tolist(), percentile_intervals(samples)))
        last = len(systems[-1])
        by_group = zip(scores.T.tolist(), samples.var(axis=1).tolist(), strict=True)
        return [welch(runs[:-last], runs[-last:], sentence_variance) for runs, sentence_variance in by_group]


def grouped_matches(sentences: Sequence[Unit], by: str, training: Frequencies | None) -> Grouped:
    pairs = (scored for sentence in sentences for score in sentence for scored in score.pairs)
    return {id(scored): list(groups_of(scored, by, training)) for scored in pairs}


def group_counts(sentences: Sequence[Unit], grouped: Grouped, run: int) -> dict[str, Counts]:
    matches = defaultdict(list)
    for scored in (scored for sentence in sentences for scored in sentence[run].pairs):
        for name, match in grouped[id(scored)]:
            matches[name].append(match)
    return {name: counts_of(found) for name, found in matches.items()}


def _group_points(sentences: Sequence[Unit], grouped: Grouped, names: Sequence[str]) -> Any:
    """Return a sparse table like that of `points_of`, with a row for each group in place of each of its rows."""
    from scipy.sparse import csr_array

    row_of = {name: row for row, name in enumerate(names)}
    half = len(names) * len(sentences[0])
    cells = []
    for column, sentence in enumerate(sentences):
        for run, score in enumerate(sentence):
            for name, match in (entry for scored in score.pairs for entry in grouped[id(scored)]):
                if name in row_of:
                    row = run * len(names) + row_of[name]
                    cells.append((match.credit, row, column))
                    cells.append((match.gold_weight + match.system_weight, half + row, column))
    points, rows, columns = zip(*cells, strict=True)
    return csr_array((points, (rows, columns)), shape=(2 * half, len(sentences)))


def randomisation_p(points: Floats, sampling: Sampling) -> float:
    """Two-sided: how often swapping two runs' outputs, sentence by sentence, gives as large a gap in F1."""
    differences = points[[1, 0, 3, 2]] - points  # What swapping each sentence adds to the sums.
    differences = differences[:, differences.any(axis=0)].copy()
    if not differences.size:
        return 1.0

    def gaps(sums: Floats) -> Floats:
        return np.abs(np.diff(f1_of(np.where(sums > TIE, sums, 0)), axis=0))

    sums = points.sum(axis=1, keepdims=True)
    generator, as_large = np.random.default_rng(sampling.seed), 0
    for batch in sampling.batches(_SWAPS_AT_ONCE // differences.shape[1]):
        swapped = generator.integers(2, size=(batch, differences.shape[1]), dtype=np.int8)
        as_large += int((gaps(sums + weighted_sums(differences, swapped)) >= gaps(sums) - TIE).sum())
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
