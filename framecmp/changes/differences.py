"""What changed between two versions of a corpus."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Iterable, Iterator
from dataclasses import dataclass, field, replace
from itertools import zip_longest
from typing import Any, NamedTuple

from framecmp.analysis.details import SECTION, describe_item
from framecmp.changes.words import word_changes
from framecmp.graph.sentence import AnySentence, SemanticSentence
from framecmp.items import plain_items, reducer
from framecmp.items.item import Item, Items
from framecmp.items.surface import Surface
from framecmp.notices import Notices
from framecmp.pairing.by_position import comparable_word
from framecmp.pairing.by_text import with_pairs
from framecmp.pairing.pair import Pair
from framecmp.pairing.rows import against_no_frames
from framecmp.scoring.matching import match_items
from framecmp.scoring.weights import Weights

# A removed and an added item are one changed item if they agree in one of these ways, tried in order.
_LIKENESSES: tuple[Callable[[Item], Hashable], ...] = (
    lambda item: (item.kind, item.frame, item.target, item.name),
    lambda item: (item.kind, item.frame, item.target, item.filler),
    lambda item: (item.kind, item.target, item.name, item.filler),
)


class Placed(NamedTuple):
    item: Item
    surface: Surface


class Change(NamedTuple):
    old: Placed | None
    new: Placed | None

    @property
    def either(self) -> Placed:
        placed = self.old or self.new
        assert placed is not None
        return placed


def _verb(old: object, new: object) -> str:
    return "changed" if old and new else "removed" if old else "added"


@dataclass
class SentenceChange:
    position: int | None
    old: AnySentence | None
    new: AnySentence | None
    words: list[tuple[str, str]] = field(default_factory=list)
    items: list[Change] = field(default_factory=list)

    @property
    def verb(self) -> str:
        return _verb(self.old, self.new)

    def to_dict(self) -> dict[str, Any]:
        def side(sentence: AnySentence | None) -> dict[str, Any] | None:
            if sentence is None:
                return None
            return {
                "id": sentence.id,
                "file": sentence.file,
                "line": sentence.line,
                "text": sentence.text,
            }

        return {
            "change": self.verb,
            "old": side(self.old),
            "new": side(self.new),
            "words": [{"old": old, "new": new} for old, new in self.words],
            "items": [
                {
                    "change": _verb(*change),
                    "kind": change.either.item.kind,
                    "old": change.old and describe_item(*change.old),
                    "new": change.new and describe_item(*change.new),
                }
                for change in self.items
            ],
        }


def compare_sentences(
    old: Iterable[AnySentence], new: Iterable[AnySentence], notices: Notices, on_pair: Callable[[], None]
) -> tuple[int, list[SentenceChange]]:
    """How many sentences were compared, and those that changed."""

    def consume(pairs: Iterable[Pair]) -> tuple[int, list[SentenceChange]]:
        compared, changes = 0, []
        for pair in _join_neighbours(pairs):
            compared += 1
            change = _compare(pair, notices)
            if change.items or change.words or change.verb != "changed":
                changes.append(change)
            on_pair()
        return compared, changes

    return with_pairs(_InWordOrder(old), _InWordOrder(new), notices, consume, plain_items, strictly=True)


@dataclass
class _InWordOrder:
    sentences: Iterable[AnySentence]

    def __iter__(self) -> Iterator[AnySentence]:
        return map(_in_word_order, self.sentences)


def _in_word_order(sentence: AnySentence) -> AnySentence:
    if not isinstance(sentence, SemanticSentence):
        return sentence
    starts = [comparable_word(word)[2] for word in sentence.words]
    order = sorted(range(len(starts)), key=lambda at: (len(starts[at]), starts[at]))
    words, lines = [sentence.words[at] for at in order], [sentence.word_line(at) for at in order]
    return replace(sentence, words=words, word_lines=lines)


def _join_neighbours(pairs: Iterable[Pair]) -> Iterator[Pair]:
    """A sentence that went and one that came in its place are one sentence whose words changed."""
    gone: list[Pair] = []
    come: list[Pair] = []

    def flush() -> Iterator[Pair]:
        for old, new in zip_longest(gone, come):
            yield old._replace(system=new.system) if old and new else old or new
        gone.clear()
        come.clear()

    for pair in map(against_no_frames, pairs):
        if pair.gold and pair.system:
            yield from flush()
            yield pair
        else:
            (gone if pair.gold else come).append(pair)
    yield from flush()


def _side(sentence: AnySentence | None, notices: Notices) -> dict[Item, Placed]:
    if sentence is None:
        return {}
    surface, items, _, _ = reducer(sentence.traits, notices)(Pair(0, sentence, None))
    return {item: Placed(item, surface) for item in items}


def _compare(pair: Pair, notices: Notices) -> SentenceChange:
    change = SentenceChange(pair.position, pair.gold, pair.system)
    old, new = _side(pair.gold, notices), _side(pair.system, notices)
    if pair.gold and pair.system:
        change.words, move = word_changes(pair.gold, pair.system)
        if change.words:
            new = {item._replace(target=move(item.target), filler=move(item.filler)): at for item, at in new.items()}
    old_items: Items = dict.fromkeys(old)
    matches = match_items(old_items, dict.fromkeys(new), Weights(None))
    removed = [match.item for match in matches if match.status == "missed"]
    added = [match.item for match in matches if match.status == "extra"]
    for likeness in _LIKENESSES:
        pairs, removed, added = _pair_alike(removed, added, likeness)
        change.items += [Change(old[before], new[after]) for before, after in pairs]
    change.items += [Change(old[item], None) for item in removed] + [Change(None, new[item]) for item in added]
    change.items.sort(key=_reading_order)
    return change


def _pair_alike(
    ones: list[Item], others: list[Item], likeness: Callable[[Item], Hashable]
) -> tuple[list[tuple[Item, Item]], list[Item], list[Item]]:
    """The pairs, and what is left of each side."""
    waiting: dict[Hashable, list[Item]] = {}
    for item in reversed(others):
        waiting.setdefault(likeness(item), []).append(item)
    pairs = [(item, alike.pop()) for item in ones if (alike := waiting.get(likeness(item)))]
    firsts, seconds = {one for one, _ in pairs}, {other for _, other in pairs}
    return (
        pairs,
        [item for item in ones if item not in firsts],
        [item for item in others if item not in seconds],
    )


def _reading_order(change: Change) -> tuple[Any, ...]:
    item, surface = change.either
    section = SECTION[item.kind]
    return section, surface.order(item.target), item.frame, item.name, surface.order(item.filler)
