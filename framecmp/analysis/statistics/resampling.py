"""Bootstrap intervals and the paired randomisation test, on per-sentence counts."""

from __future__ import annotations

from collections.abc import Iterator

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


def f1_interval(rows: ArrayLike, samples: int, seed: int) -> tuple[float, float]:
    """Return the 95% percentile interval of F1, from a bootstrap over sentences."""
    table = _table(rows)
    if not len(table):
        return 0.0, 0.0
    generator = np.random.default_rng(seed)
    columns = np.ascontiguousarray(table.T)
    scores = []
    for size in _batches(samples, len(table)):
        drawn = generator.integers(len(table), size=(size, len(table)))
        scores.append(_f1(np.stack([column.take(drawn).sum(axis=1) for column in columns], axis=1)))
    low, high = np.percentile(np.concatenate(scores), [2.5, 97.5])
    return float(low), float(high)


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
