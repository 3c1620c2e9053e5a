"""How far two annotators agree. Neither is the gold."""

from __future__ import annotations

from collections import Counter
from dataclasses import dataclass
from typing import Any, NamedTuple

from framecmp.counts import Counts, ratio
from framecmp.items.item import FE, FRAME, Items
from framecmp.items.surface import Extent
from framecmp.scoring.matching import ScoredSentence
from framecmp.scoring.result import View


def _first_frames(items: Items) -> dict[Extent, str]:
    return {item.target: item.frame for item in reversed(items) if item.kind == FRAME}


class PairCounts(View):
    """What two annotators marked. In its `Counts`, the first is `gold` and the second is `system`."""

    def __init__(self) -> None:
        self.targets = self.roles = Counts()
        self.frames: Counter[tuple[str, str]] = Counter()  # The two frames on each shared target.

    def observe(self, scored: ScoredSentence) -> None:
        one, other = _first_frames(scored.gold_items), _first_frames(scored.system_items)
        both = one.keys() & other.keys()
        self.targets += Counts(len(both), len(one), len(other))
        self.frames.update((one[target], other[target]) for target in both)
        for match in scored.matches:
            item = match.item
            if item.kind == FE and one.get(item.target) == other.get(item.target) == item.frame:
                self.roles += Counts(match.credit, match.gold_weight, match.system_weight)


class Overlap(NamedTuple):
    matched: int
    a: int
    b: int
    f1: float

    @classmethod
    def of(cls, counts: Counts, swapped: bool) -> Overlap:
        a, b = (counts.system, counts.gold) if swapped else (counts.gold, counts.system)
        return cls(round(counts.matched), round(a), round(b), counts.f1)


class SameFrames(NamedTuple):
    same: int
    agreement: float
    kappa: float

    @classmethod
    def of(cls, pairs: Counter[tuple[str, str]]) -> SameFrames:
        size, same = pairs.total(), sum(count for (one, other), count in pairs.items() if one == other)
        ones, others = (Counter(pair[side] for pair in pairs.elements()) for side in (0, 1))
        by_chance = sum(count * others[name] for name, count in ones.items())
        # If both use one and the same frame throughout, kappa is 0 / 0. That is taken as full agreement.
        kappa = (same * size - by_chance) / (size**2 - by_chance) if by_chance < size**2 else float(size > 0)
        return cls(same, ratio(same, size), kappa)


def confusions(pairs: Counter[tuple[str, str]]) -> list[tuple[str, str, int]]:
    """Return the pairs of different names, commonest first. It does not matter who chose which."""
    counts = Counter((min(pair), max(pair)) for pair in pairs.elements() if pair[0] != pair[1])
    return [(*pair, count) for pair, count in sorted(counts.items(), key=lambda row: (-row[1], row[0]))]


@dataclass(frozen=True)
class Agreement:
    """`frames` and `roles` are None if a file has only targets, and `confusions` unless asked for."""

    signature: str
    scored: int
    skipped: int
    targets: Overlap
    frames: SameFrames | None
    roles: Overlap | None
    confusions: list[tuple[str, str, int]] | None
    warnings: list[str]

    def to_dict(self) -> dict[str, Any]:
        """What `framecmp agree --json` prints."""
        confused = [{"frames": names, "count": count} for *names, count in self.confusions or ()]
        return {
            "signature": self.signature,
            "sentences": {"scored": self.scored, "skipped": self.skipped},
            "targets": self.targets._asdict(),
            "frames": self.frames and self.frames._asdict(),
            "roles": self.roles and self.roles._asdict(),
            **({} if self.confusions is None else {"confusions": confused}),
            "warnings": self.warnings,
        }
