"""Changes in groups, so that one changed rule shows as one line."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from framecmp.changes.records import ItemChange, SentenceChange, verb

WORDS, SENTENCE = "words", "sentence"  # Kinds of change besides those of the items.


class Key(NamedTuple):
    change: str
    kind: str
    name: str  # Of the frame, FE or word. If that changed, this is the old name.


@dataclass
class Group:
    key: Key
    example: SentenceChange  # The first sentence of the group, without its other changes.
    new_names: Counter[str] = field(default_factory=Counter)
    gained: int = 0
    lost: int = 0

    @property
    def count(self) -> int:
        return self.new_names.total()

    def to_dict(self) -> dict[str, Any]:
        return {**self.key._asdict(), "count": self.count}


def summary(changes: Iterable[SentenceChange]) -> list[Group]:
    """Group the changes, and return the most frequent group first."""
    groups: dict[Key, Group] = {}
    for change in changes:
        for key, new_name, words, items in _parts(change):
            if key not in groups:
                groups[key] = Group(key, change._replace(words=words, items=items, drawing=None))
            group = groups[key]
            group.new_names[new_name] += 1
            group.gained += sum(item.new_is_right is True for item in items)
            group.lost += sum(item.old_is_right is True for item in items)
    return sorted(groups.values(), key=lambda group: (-group.count, group.key))


def keys_of(change: SentenceChange) -> list[Key]:
    """Return the group of each change: the sentence itself if it was added or removed, its words, then its items."""
    return [key for key, *_ in _parts(change)]


def _parts(change: SentenceChange) -> Iterator[tuple[Key, str, list[tuple[str, str]], list[ItemChange]]]:
    if change.verb != "changed":
        yield Key(change.verb, SENTENCE, ""), "", [], []
    for old, new in change.words:
        yield Key(verb(old, new), WORDS, old or new), new or old, [(old, new)], []
    for each in change.items:
        yield Key(each.verb, each.item.kind, each.item.own_name), (each.new or each.item).own_name, [], [each]
