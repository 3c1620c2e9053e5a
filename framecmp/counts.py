"""Precision, recall and F1."""

from __future__ import annotations

from dataclasses import dataclass


def ratio(part: float, whole: float) -> float:
    return part / whole if whole else 0.0


def harmonic_mean(precision: float, recall: float) -> float:
    return ratio(2 * precision * recall, precision + recall)


@dataclass(frozen=True, slots=True)
class Counts:
    """Points earned, points in the gold, and points that the system claimed."""

    matched: float = 0.0
    gold: float = 0.0
    system: float = 0.0

    @property
    def precision(self) -> float:
        return ratio(self.matched, self.system)

    @property
    def recall(self) -> float:
        return ratio(self.matched, self.gold)

    @property
    def f1(self) -> float:
        return ratio(2 * self.matched, self.gold + self.system)

    def __add__(self, other: Counts) -> Counts:
        return Counts(self.matched + other.matched, self.gold + other.gold, self.system + other.system)

    def to_dict(self) -> dict[str, float]:
        return {
            "matched": self.matched,
            "gold": self.gold,
            "system": self.system,
            "precision": self.precision,
            "recall": self.recall,
            "f1": self.f1,
        }
