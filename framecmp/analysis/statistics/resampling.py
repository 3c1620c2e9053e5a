"""Bootstrap intervals and the paired randomisation test, on per-sentence counts."""

from __future__ import annotations

from collections.abc import Collection, Iterator

import numpy as np
from numpy.typing import ArrayLike, NDArray

_CELLS_AT_ONCE = 1_000_000
_TIE = 1e-12

Floats = NDArray[np.float64]


def _table(rows: ArrayLike) -> Floats:
    """Return an array with a row for each sentence, and the columns matched, gold and system."""
    return np.asarray(rows, dtype=np.float64).reshape(-1, 3)


def _f1(sums: Floats) -> Floats:
    weight = sums[..., 1] + sums[..., 2]
    return 2 * sums[..., 0] / np.where(weight > _TIE, weight, np.inf)


def _batches(samples: int, sentences: int) -> Iterator[int]:
    size = max(1, _CELLS_AT_ONCE // sentences)
    for done in range(0, samples, size):
        yield min(size, samples - done)


def sum_rows(rows: ArrayLike, sentence_numbers: ArrayLike) -> Floats:
    """Add up the rows that have one sentence number. The numbers count from 0."""
    numbers = np.asarray(sentence_numbers, dtype=np.intp)
    return np.stack([np.bincount(numbers, column) for column in _table(rows).T], axis=1)


def units(counts: ArrayLike, texts: ArrayLike, mixed_texts: Collection[int]) -> Floats:
    """Return the counts to resample, in an order that does not depend on that of a system's file.

    `counts` has an entry for each sentence, in the gold's order. `texts` has a checksum of each sentence's text, or a
    negative number if the gold lacks the sentence. Those that the gold lacks go last, and are dropped if they have no
    item. They are sorted by their counts, and so are the copies of one text, which may have paired in any order.
    The copies of each of `mixed_texts` become one unit: pairing has shared out their rows, so they are not independent.
    """
    given, keys = np.array(counts, dtype=np.float64), np.asarray(texts, dtype=np.int64)
    is_kept = (keys >= 0) | given.any(axis=tuple(range(1, given.ndim)))
    first_copies: dict[int, int] = {}
    for at in np.flatnonzero(np.isin(keys, list(mixed_texts)) & (keys >= 0)).tolist():
        if (first := first_copies.setdefault(keys[at], at)) != at:
            given[first] += given[at]
            is_kept[at] = False
    kept = np.concatenate([np.flatnonzero(is_kept & (keys >= 0)), np.flatnonzero(is_kept & (keys < 0))])
    table: Floats = given[kept]
    if len(table):
        columns = table.reshape(len(table), -1).round(9).T
        table[np.argsort(keys[kept], kind="stable")] = table[np.lexsort((*columns, keys[kept]))]
    return table


def _bootstrap(counts: Floats, factors: ArrayLike, samples: int, seed: int) -> Floats:
    """For each sample of sentences, return the sum of the runs' F1 scores, each times its factor."""
    sentences = len(counts)
    if not sentences:
        return np.zeros(1)
    generator = np.random.default_rng(seed)
    columns = np.ascontiguousarray(counts.reshape(sentences, -1).T)
    scores = []
    for size in _batches(samples, sentences):
        drawn = generator.integers(sentences, size=(size, sentences))
        drawn += sentences * np.arange(size)[:, np.newaxis]  # So that one bincount serves all these samples.
        times_drawn = np.bincount(drawn.ravel(), minlength=drawn.size).reshape(drawn.shape)
        sums = np.einsum("ds,cs->dc", times_drawn.astype(np.float64), columns)
        scores.append(_f1(sums.reshape(size, -1, 3)) @ np.asarray(factors))
    return np.concatenate(scores)


def f1_interval(rows: ArrayLike, samples: int, seed: int) -> tuple[float, float]:
    """Return the 95% percentile interval of F1, from a bootstrap over sentences."""
    low, high = np.percentile(_bootstrap(_table(rows), [1.0], samples, seed), [2.5, 97.5])
    return float(low), float(high)


def bootstrap_variance(counts: Floats, factors: ArrayLike, samples: int, seed: int) -> float:
    """Return how much a weighted sum of F1 scores, such as a mean or a gap, varies with the choice of sentences.

    `counts[sentence, run]` holds matched, gold and system, and `factors` has the weight of each run.
    """
    return float(_bootstrap(counts, factors, samples, seed).var())


def p_value(first_rows: ArrayLike, second_rows: ArrayLike, samples: int, seed: int) -> float:
    """Two-sided: how often swapping the systems' outputs, sentence by sentence, gives as large a gap in F1."""
    first, second = _table(first_rows), _table(second_rows)
    differences = (second - first)[(second != first).any(axis=1)]
    if not len(differences):
        return 1.0
    first_sum, second_sum = first.sum(axis=0), second.sum(axis=0)
    observed = abs(_f1(second_sum) - _f1(first_sum))
    generator = np.random.default_rng(seed)
    as_large = 0
    for size in _batches(samples, len(differences)):
        swapped = generator.integers(2, size=(size, len(differences)), dtype=np.int8)
        moved = swapped.astype(np.float64) @ differences
        as_large += int((abs(_f1(second_sum - moved) - _f1(first_sum + moved)) >= observed - _TIE).sum())
    return (as_large + 1) / (samples + 1)
