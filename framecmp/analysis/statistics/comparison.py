"""Several systems on the same sentences."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

from framecmp.analysis.errors.breakdown import loss
from framecmp.analysis.errors.details import counts_of
from framecmp.analysis.statistics.interval import Sampling
from framecmp.analysis.statistics.resampling import f1_interval, p_value
from framecmp.counts import Counts
from framecmp.notices import shorten
from framecmp.scoring.matching import ScoredSentence
from framecmp.scoring.result import View

_SENTENCES_LISTED = 5


class SentenceCounts(View):
    """One system's counts, by the gold's position. `surplus` has the sentences that the gold lacks."""

    def __init__(self) -> None:
        self.counts: dict[int, Counts] = {}
        self.texts: dict[int, str] = {}
        self.joins: list[tuple[int, int]] = []  # Rows of the gold that were one sentence.
        self.surplus: list[Counts] = []

    def observe(self, scored: ScoredSentence) -> None:
        position = scored.pair.position
        if position is None:
            self.surplus.append(counts_of(scored.matches))
        else:
            self.counts[position] = counts_of(scored.matches)
            self.texts[position] = shorten(scored.surface.text, 200)
            for row in scored.pair.later_rows:
                self.counts[row], self.texts[row] = Counts(), self.texts[position]
                self.joins.append((position, row))

    def of(self, unit: list[int]) -> Counts:
        return sum((self.counts[at] for at in unit), Counts())


class SentenceChange(NamedTuple):
    number: int
    points: float  # How many fewer points this system loses here than the first does.
    text: str


@dataclass(frozen=True)
class ComparedSystem:
    name: str
    total: Counts
    interval: tuple[float, float]
    p_value: float | None
    gained: list[SentenceChange]
    lost: list[SentenceChange]

    def to_dict(self) -> dict[str, Any]:
        return {
            "name": self.name,
            "total": {**self.total.to_dict(), "f1_interval": list(self.interval)},
            "p_value": self.p_value,
            "gained": [change._asdict() for change in self.gained],
            "lost": [change._asdict() for change in self.lost],
        }


@dataclass(frozen=True)
class Comparison:
    signature: str
    scored: int
    skipped: int
    systems: list[ComparedSystem]
    warnings: list[str]

    def to_dict(self) -> dict[str, Any]:
        return {
            "signature": self.signature,
            "sentences": {"scored": self.scored, "skipped": self.skipped},
            "systems": [system.to_dict() for system in self.systems],
            "warnings": self.warnings,
        }


def shared_units(systems: Sequence[SentenceCounts]) -> tuple[list[list[int]], int]:
    """The sentences that all systems scored, as the positions of their rows, and the number of the others."""
    unit_of = {at: [at] for system in systems for at in system.counts}
    for one, other in (join for system in systems for join in system.joins):
        smaller, larger = sorted((unit_of[one], unit_of[other]), key=len)
        if smaller is not larger:
            larger += smaller
            unit_of.update(dict.fromkeys(smaller, larger))
    units = sorted(map(sorted, {id(unit): unit for unit in unit_of.values()}.values()))
    shared = [unit for unit in units if all(at in system.counts for system in systems for at in unit)]
    return shared, len(units) - len(shared)


def compare_counts(
    names: Sequence[str], systems: Sequence[SentenceCounts], units: list[list[int]], sampling: Sampling
) -> list[ComparedSystem]:
    first = systems[0]
    compared = []
    for name, system in zip(names, systems, strict=True):
        own = [system.of(unit) for unit in units] + system.surplus
        changes = [
            SentenceChange(unit[0] + 1, points, first.texts[unit[0]])
            for unit in units
            if (points := round(loss(first.of(unit)) - loss(system.of(unit)), 9))
        ]
        p = None
        if system is not first:
            # A sentence that only one system has is empty for the other.
            ours = [first.of(unit) for unit in units] + [Counts()] * len(system.surplus) + first.surplus
            theirs = own + [Counts()] * len(first.surplus)
            p = p_value(_rows(ours), _rows(theirs), sampling.samples, sampling.seed)
        compared.append(
            ComparedSystem(
                name,
                sum(own, Counts()),
                f1_interval(_rows(own), sampling.samples, sampling.seed),
                p,
                sorted((s for s in changes if s.points > 0), key=lambda s: -s.points)[:_SENTENCES_LISTED],
                sorted((s for s in changes if s.points < 0), key=lambda s: s.points)[:_SENTENCES_LISTED],
            )
        )
    return compared


def _rows(counts: Sequence[Counts]) -> list[tuple[float, float, float]]:
    return [(each.matched, each.gold, each.system) for each in counts]
