"""Changes in groups by their cause, so that one changed rule shows as one group."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Hashable, Iterable
from dataclasses import dataclass, field

from framecmp.changes.records import BETTER, CAUSES, NEUTRAL, WORSE, Changes, Part, Reason, SentenceChange


@dataclass
class Group:
    parts: Counter[Part] = field(default_factory=Counter)

    @property
    def reason(self) -> Reason:
        """That of its commonest name."""
        return self.reasons()[0][0]

    @property
    def cause(self) -> str:
        return next(iter(self.parts)).reason.cause

    @property
    def count(self) -> int:
        return self.parts.total()

    @property
    def gained(self) -> int:
        return sum(part.gained * count for part, count in self.parts.items())

    @property
    def lost(self) -> int:
        return sum(part.lost * count for part, count in self.parts.items())

    @property
    def effect(self) -> str:
        """Whether more of its changes are for the worse or for the better."""
        balance = sum(((part.effect == BETTER) - (part.effect == WORSE)) * count for part, count in self.parts.items())
        return BETTER if balance > 0 else WORSE if balance < 0 else NEUTRAL

    def reasons(self) -> list[tuple[Reason, int]]:
        """Return each reason with its count, the most frequent first."""
        counts: Counter[Reason] = Counter()
        for part, count in self.parts.items():
            counts[part.reason] += count
        return sorted(counts.items(), key=lambda each: (-each[1], each[0]))

    def by_name(self) -> list[Group]:
        groups = _grouped(self.parts.items(), lambda part: part.reason)
        return sorted(groups, key=lambda group: (-group.count, group.reason))


def by_cause(changes: Changes, lost_only: bool = False) -> list[Group]:
    """Return a group for each cause, the most frequent first."""
    parts = (each for each in changes.parts.items() if each[0].lost or not lost_only)
    groups = _grouped(parts, lambda part: part.reason.cause)
    return sorted(groups, key=lambda group: (-group.count, CAUSES.index(group.cause)))


def _grouped(parts: Iterable[tuple[Part, int]], key: Callable[[Part], Hashable]) -> Iterable[Group]:
    groups: dict[Hashable, Group] = {}
    for part, count in parts:
        groups.setdefault(key(part), Group()).parts[part] = count
    return groups.values()


def examples(changes: Iterable[SentenceChange], groups: Iterable[Group]) -> dict[Reason, SentenceChange]:
    """Return the first sentence with each group's commonest name, without its other changes."""
    wanted = {group.reason for group in groups}
    found: dict[Reason, SentenceChange] = {}
    for change in changes:
        if reason := change.own_reason:
            alone = [(reason, change._replace(words=change.words[:1], items=[]))]
        else:
            alone = [(item.reason, change._replace(items=[item])) for item in change.items if item.reason in wanted]
        for reason, example in alone:
            if reason in wanted:
                wanted.remove(reason)
                found[reason] = example
        if not wanted:
            break
    return found
