"""Welch's test for systems with several runs, with one more term of variance for the choice of sentences."""

from __future__ import annotations

import math
import statistics
from collections.abc import Sequence

from scipy.special import stdtr, stdtrit

_MOST_DEGREES = 1e9  # Stands for infinity, at which the t distribution is the normal one.
_TIE = 1e-12


def _error_and_degrees(sentence_variance: float, *systems: Sequence[float]) -> tuple[float, float]:
    """Return the standard error and the degrees of freedom. A system with one run adds no term."""
    terms = [(statistics.variance(scores) / len(scores), len(scores) - 1) for scores in systems if len(scores) > 1]
    variance = sentence_variance + sum(term for term, _ in terms)
    divisor = sum(term**2 / degrees for term, degrees in terms)
    return math.sqrt(variance), min(variance**2 / divisor, _MOST_DEGREES) if divisor else _MOST_DEGREES


def p_value(first: Sequence[float], second: Sequence[float], sentence_variance: float) -> float:
    """Return the two-sided p of the gap between the mean scores of two systems' runs."""
    gap = abs(statistics.fmean(second) - statistics.fmean(first))
    if gap < _TIE:
        return 1.0
    error, degrees = _error_and_degrees(sentence_variance, first, second)
    return float(2 * stdtr(degrees, -gap / error)) if error else 0.0


def interval(scores: Sequence[float], sentence_variance: float) -> tuple[float, float]:
    """Return the 95% interval of the mean F1 of a system's runs, cut off at 0 and 1."""
    error, degrees = _error_and_degrees(sentence_variance, scores)
    mean, margin = statistics.fmean(scores), error * float(stdtrit(degrees, 0.975))
    return max(mean - margin, 0.0), min(mean + margin, 1.0)
