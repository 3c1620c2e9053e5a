"""Precision, recall and F1."""

from __future__ import annotations

from dataclasses import dataclass


def ratio(part: float, whole: float) -> float:
    return part / whole if whole else 0.0


def harmonic_mean(precision: float, recall: float) -> float:
    return ratio(2 * precision * recall, precision + recall)


@dataclass(frozen=True, slots=True)
class Counts:
    """Weighted counts of items, with the precision, recall and F1 that follow. Counts add up: `a + b`.

    >>> framecmp.Counts(matched=3, gold=6, system=4).f1
    0.6

    Attributes:
        matched: The points that the system earned.
        gold: The weight of all gold items.
        system: The weight of all system items.
    """

    matched: float = 0.0
    gold: float = 0.0
    system: float = 0.0

    @property
    def precision(self) -> float:
        """matched / system, or 0 if the system has no item."""
        return ratio(self.matched, self.system)

    @property
    def recall(self) -> float:
        """matched / gold, or 0 if the gold has no item."""
        return ratio(self.matched, self.gold)

    @property
    def f1(self) -> float:
        """The harmonic mean of precision and recall."""
        return ratio(2 * self.matched, self.gold + self.system)

    def __add__(self, other: Counts) -> Counts:
        return Counts(self.matched + other.matched, self.gold + other.gold, self.system + other.system)

    def to_dict(self) -> dict[str, float]:
        """Return the three counts and the three ratios, under their names."""
        return {name.lower(): getattr(self, name.lower()) for name in COUNT_HEADER}


COUNT_HEADER = ("Matched", "Gold", "System", "Precision", "Recall", "F1")


def ratio_cell(ratio: float, percent: bool = False) -> str:
    return f"{100 * ratio:.1f}" if percent else f"{ratio:.4f}"


def count_cells(counts: Counts, percent: bool = False) -> list[str]:
    """Return the cells that a table shows under `COUNT_HEADER`."""
    weights, ratios = (counts.matched, counts.gold, counts.system), (counts.precision, counts.recall, counts.f1)
    return [*(f"{weight:.1f}" for weight in weights), *(ratio_cell(ratio, percent) for ratio in ratios)]
