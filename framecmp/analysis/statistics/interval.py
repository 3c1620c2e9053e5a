"""The bootstrap over sentences, and the confidence interval of one system's F1."""

from __future__ import annotations

import zlib
from array import array
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, NamedTuple, TypeAlias

from framecmp.counts import Counts
from framecmp.errors import UsageError
from framecmp.pairing.sentence_groups import SentenceGroups
from framecmp.scoring.matching import ScoredSentence
from framecmp.scoring.run import Run, counts_of
from framecmp.scoring.view import View

if TYPE_CHECKING:
    import numpy as np
    from numpy.typing import NDArray

SAMPLES = 10_000
TIE = 1e-12
_MOST_SAMPLES = 10_000_000
_CELLS_AT_ONCE = 1_000_000

Floats: TypeAlias = "NDArray[np.float64]"


@dataclass(frozen=True)
class Sampling:
    samples: int = SAMPLES
    seed: int = 0

    def __post_init__(self) -> None:
        if not 1 <= self.samples <= _MOST_SAMPLES or self.seed < 0:
            raise UsageError(f"--samples goes from 1 to {_MOST_SAMPLES:,}, and --seed from 0 up")

    def signature_parts(self) -> dict[str, str]:
        return {"samples": str(self.samples), "seed": str(self.seed)}

    def batches(self, width: int) -> Iterator[int]:
        """Yield how many samples to draw at a time, if each takes this many numbers."""
        size = max(1, _CELLS_AT_ONCE // width)
        for done in range(0, self.samples, size):
            yield min(size, self.samples - done)


class SentenceScore(NamedTuple):
    """What one run scored on one sentence. It has several pairs if the sentence's rows were paired one by one."""

    pairs: Sequence[ScoredSentence] = ()
    counts: Counts = Counts()

    @classmethod
    def of(cls, pairs: Sequence[ScoredSentence]) -> SentenceScore:
        return cls(pairs, counts_of([match for each in pairs for match in each.matches]))

    def joined(self, other: SentenceScore) -> SentenceScore:
        return SentenceScore([*self.pairs, *other.pairs], self.counts + other.counts)

    @property
    def positions(self) -> list[int]:
        """The positions of the gold's records. There are none if the gold lacks the sentence."""
        pairs = (each.pair for each in self.pairs)
        return [at for pair in pairs if pair.position is not None for at in (pair.position, *pair.later_rows)]


Unit: TypeAlias = Sequence[SentenceScore]  # What is drawn or left out as a whole, with a score for each run.


def sentence_scores(run: Run) -> list[SentenceScore]:
    by_number = defaultdict(list)
    for scored in run.scored:
        by_number[scored.pair.number].append(scored)
    return [SentenceScore.of(pairs) for pairs in by_number.values()]


def units(sentences: Iterable[Unit]) -> list[Unit]:
    """Return the sentences to resample, in an order that does not depend on that of a system's file.

    The copies of one text may have paired in any order, so they are sorted by their counts. If pairing shared out
    their rows, they are not independent, and become one unit. Sentences that the gold lacks go last.
    """
    texts: list[str] = []
    copies: defaultdict[str, list[Unit]] = defaultdict(list)
    not_in_gold = []
    for sentence in sentences:
        if of_gold := [each for run in sentence for each in run.pairs if each.pair.position is not None]:
            texts.append("".join(of_gold[0].surface.text.split()))
            copies[texts[-1]].append(sentence)
        elif any(run.counts != Counts() for run in sentence):
            not_in_gold.append(sentence)
    for found in copies.values():
        if len(found) > 1:
            if any(each.pair.mixes_copies for copy in found for run in copy for each in run.pairs):
                by_run = zip(*found, strict=True)
                found[:] = [[SentenceScore.of([each for score in run for each in score.pairs]) for run in by_run]]
            found.sort(key=_by_counts, reverse=True)
    return [*(copies[text].pop() for text in texts if copies[text]), *sorted(not_in_gold, key=_by_counts)]


def _by_counts(unit: Unit) -> list[float]:
    return [round(count, 9) for _, run in reversed(unit) for count in (run.system, run.gold, run.matched)]


def points_of(units: Sequence[Unit], runs: int) -> Floats:
    """Return a column for each unit: first the points that each run matched, then its gold plus system points."""
    import numpy as np

    columns = [[*(run.matched for _, run in unit), *(run.gold + run.system for _, run in unit)] for unit in units]
    return np.array(columns).reshape(-1, 2 * runs).T


def f1_of(matched: Floats, weight: Floats) -> Floats:
    """Return F1, or 0 where `weight`, the gold plus the system points, is 0."""
    return 2 * matched / weight.clip(TIE)


def bootstrap(points: Any, factors: Sequence[float], sampling: Sampling) -> Floats:
    """Draw samples of the units. For each, add up the runs' F1 times their `factors`, which gives a mean or a gap.

    `points` is as `points_of` returns it, and may be sparse. In place of each row it may have one for each group of
    items. The result has a row for each group, and a column for each sample.
    """
    import numpy as np

    rows, size = points.shape
    scores = np.zeros((rows // (2 * len(factors)), sampling.samples))
    generator, done = np.random.default_rng(sampling.seed), 0
    for batch in sampling.batches(max(size, rows)) if size else ():
        drawn = generator.integers(size, size=(batch, size))
        drawn += size * np.arange(batch)[:, np.newaxis]  # So that one bincount serves all these samples.
        times_drawn = np.bincount(drawn.ravel(), minlength=drawn.size).reshape(drawn.shape)
        matched, weight = (points @ times_drawn.T.astype(float)).reshape(2, len(factors), -1, batch)
        scores[:, done : done + batch] = np.einsum("r,rgs->gs", factors, f1_of(matched, weight))
        done += batch
    return scores


def percentile_intervals(scores: Floats) -> list[tuple[float, float]]:
    """Return the range of the middle 95% of each row."""
    import numpy as np

    return [(low, high) for low, high in np.percentile(scores, [2.5, 97.5], axis=1, overwrite_input=True).T.tolist()]


def f1_interval(run: Run, sampling: Sampling) -> tuple[float, float]:
    """Return the 95% percentile interval of a run's F1, from a bootstrap over its sentences."""
    points = points_of(units([score] for score in sentence_scores(run)), 1)
    return percentile_intervals(bootstrap(points, [1.0], sampling))[0]


ONLY_IN_SYSTEM = -1


def text_checksum(scored: ScoredSentence) -> int:
    """Return a number that the gold's copies of one text share, or ONLY_IN_SYSTEM."""
    if scored.pair.position is None:
        return ONLY_IN_SYSTEM
    return zlib.crc32("".join(scored.surface.text.split()).encode("utf-8", "replace"))


class Interval(View):
    """Keeps each pair's counts. The pairs of one sentence are resampled together."""

    supports_batches = True
    merge_key: Sampling

    def __init__(self, sampling: Sampling) -> None:
        self.merge_key = sampling
        self._counts = array("d")
        self._texts = array("q")
        self._mixed_texts: set[int] = set()

    def observe(self, scored: ScoredSentence) -> None:
        counts = counts_of(scored.matches)
        self._counts.extend((counts.matched, counts.gold, counts.system))
        self._texts.append(text_checksum(scored))
        if scored.pair.mixes_copies:
            self._mixed_texts.add(self._texts[-1])

    def merge(self, other: Interval) -> None:
        self._counts.extend(other._counts)
        self._texts.extend(other._texts)
        self._mixed_texts |= other._mixed_texts

    def bounds(self, sentences: SentenceGroups) -> tuple[float, float]:
        # Imported late: numpy is slow to load.
        from framecmp.analysis.statistics.resampling import f1_interval, sum_rows, units

        numbers = sentences.numbers()
        texts = array("q")  # Of each sentence's first pair.
        for number, text in zip(numbers, self._texts, strict=True):
            if number == len(texts):
                texts.append(text)
        counts = units(sum_rows(self._counts, numbers), texts, self._mixed_texts)
        return f1_interval(counts, self.merge_key.samples, self.merge_key.seed)

    def describe(self, into: dict[str, Any], sentences: SentenceGroups) -> None:
        into["total"]["f1_interval"] = list(self.bounds(sentences))
