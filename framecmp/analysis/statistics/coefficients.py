"""Agreement that is corrected for chance. If only one name is ever used it is 0 / 0, which is taken as 1."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence
from fractions import Fraction


def cohens_kappa(pairs: Counter[tuple[str, str]]) -> float:
    """Return kappa, from how often two annotators gave each pair of names."""
    size, same = pairs.total(), sum(count for (one, other), count in pairs.items() if one == other)
    ones, others = (Counter(pair[side] for pair in pairs.elements()) for side in (0, 1))
    by_chance = sum(count * others[name] for name, count in ones.items())
    return (same * size - by_chance) / (size**2 - by_chance) if by_chance < size**2 else float(size > 0)


class KrippendorffsAlpha:
    """The sums from which nominal alpha follows. A target that only one annotator marked adds nothing."""

    def __init__(self) -> None:
        self._names: Counter[str] = Counter()
        self._disagreement = Fraction()

    def add_annotator(self, name: str, others: Sequence[str]) -> None:
        """Add one annotator's name for a target, given the names that the annotators after it gave that target.

        This adds the target's sums with that name and subtracts its sums without it. Over all annotators, that leaves
        the sums of the whole target. So the caller need only know which targets are the same in two files at a time.
        """
        self._add([name, *others], 1)
        self._add(others, -1)

    def _add(self, names: Sequence[str], sign: int) -> None:
        if len(names) > 1:
            for name in names:
                self._names[name] += sign
            self._disagreement += Fraction(sign * _unequal_pairs(Counter(names)), len(names) - 1)

    def value(self) -> float:
        size, by_chance = self._names.total(), _unequal_pairs(self._names)
        return float(1 - (size - 1) * self._disagreement / by_chance) if by_chance else float(size > 0)


def _unequal_pairs(names: Counter[str]) -> int:
    """Return the number of ordered pairs of different names."""
    return names.total() ** 2 - sum(count**2 for count in names.values())
