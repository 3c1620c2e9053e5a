"""Changes in groups, so that one changed rule shows as one line."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import Any

from framecmp.changes.records import BETTER, NEUTRAL, WORSE, Changes, Key, SentenceChange


@dataclass
class Group:
    key: Key
    new_names: Counter[str] = field(default_factory=Counter)
    gained: int = 0
    lost: int = 0
    effects: Counter[str] = field(default_factory=Counter)

    @property
    def count(self) -> int:
        return self.new_names.total()

    @property
    def effect(self) -> str:
        """Whether more of its changes are for the worse or for the better."""
        balance = self.effects[BETTER] - self.effects[WORSE]
        return BETTER if balance > 0 else WORSE if balance < 0 else NEUTRAL

    def to_dict(self) -> dict[str, Any]:
        return {**self.key._asdict(), "count": self.count}


def summary(changes: Changes, lost_only: bool = False) -> list[Group]:
    """Group the changes, and return the most frequent group first."""
    groups: dict[Key, Group] = {}
    for part, count in changes.parts.items():
        if part.is_lost or not lost_only:
            group = groups.setdefault(part.key, Group(part.key))
            group.new_names[part.new_name] += count
            group.gained += part.is_gained * count
            group.lost += part.is_lost * count
            group.effects[part.effect] += count
    return sorted(groups.values(), key=lambda group: (-group.count, group.key))


def examples(changes: Iterable[SentenceChange], groups: Iterable[Group]) -> dict[Key, SentenceChange]:
    """Return the first sentence of each group, without its other changes."""
    wanted = {group.key for group in groups}
    found: dict[Key, SentenceChange] = {}
    for change in changes:
        alone = [
            *([change._replace(words=[], items=[])] if change.verb != "changed" else []),
            *(change._replace(words=[words], items=[]) for words in change.words),
            *(change._replace(words=[], items=[item]) for item in change.items),
        ]
        for part, example in zip(change.parts(), alone, strict=True):
            if part.key in wanted:
                found.setdefault(part.key, example)
        if len(found) == len(wanted):
            break
    return found
