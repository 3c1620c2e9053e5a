"""The changes that `diff` found. They are plain data, and compressed, so that many of them take little memory."""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import asdict, dataclass, field
from typing import Any, NamedTuple

from framecmp.analysis.errors.item_text import ItemText, reading_order
from framecmp.files.spool import Packed
from framecmp.graph.sentence import AnySentence
from framecmp.items.item import ENTITY, FRAME, SUPPORT, TARGET
from framecmp.notices import quote
from framecmp.pairing.pair import Pair
from framecmp.pairing.sentence_groups import SentenceGroups

WORSE, BETTER, NEUTRAL, UNJUDGED = VERDICTS = "worse", "better", "neutral", "unjudged"  # In the order of the report.
WORDS, SENTENCE = "words", "sentence"  # Kinds of change besides those of the items.
DENOTED, TRANSPARENT, HEAD, ROLE = "denoted", "transparent", "head", "role"
CAUSES = (
    SENTENCE,
    WORDS,
    TARGET,
    FRAME,
    DENOTED,
    TRANSPARENT,
    HEAD,
    ROLE,
    SUPPORT,
    ENTITY,
)  # Tried in this order.


def verb(old: object, new: object) -> str:
    return "changed" if old and new else "removed" if old else "added"


class Where(NamedTuple):
    id: str
    file: str
    line: int
    text: str

    @classmethod
    def of(cls, sentence: AnySentence) -> Where:
        return cls(sentence.id, sentence.file, sentence.line, sentence.text)


class Reason(NamedTuple):
    """A cause, with what a summary tells of it."""

    cause: str
    how: str  # Such as "removed", or "shorter" for a target.
    name: str  # Of the frame, FE or words at the root of the change, such as "Age -> Familiarity".


def sentence_reason(old: object, new: object, words: list[tuple[str, str]]) -> Reason | None:
    """If the sentence itself or its words changed, that is the cause of all its changes."""
    if not (old and new):
        return Reason(SENTENCE, verb(old, new), "")
    return Reason(WORDS, verb(*words[0]), words_text(*words[0])) if words else None


def words_text(old: str, new: str) -> str:
    return " -> ".join(quote(words) for words in (old, new) if words)


class ItemChange(NamedTuple):
    old: ItemText | None
    new: ItemText | None
    # Whether the gold has the item. None if there is no such item, or no gold.
    old_is_right: bool | None
    new_is_right: bool | None
    reason: Reason
    has_moved: bool = False  # Its frame has another target.
    moved_fes: tuple[ItemChange, ...] = ()  # The FEs that moved with this frame, and count with it as one change.
    follows_target: bool = False  # Its head words are another frame's target, which moved.

    @property
    def verb(self) -> str:
        return verb(self.old, self.new)

    @property
    def item(self) -> ItemText:
        item = self.old or self.new
        assert item is not None
        return item

    @property
    def effect(self) -> str:
        """Whether this change alone would make its sentence worse or better, or is neutral."""
        if self.old_is_right or (self.new_is_right is False and not self.old):
            return WORSE
        return BETTER if self.new_is_right or (self.old_is_right is False and not self.new) else NEUTRAL

    def part(self) -> Part:
        gained, lost = int(bool(self.new_is_right)), int(bool(self.old_is_right))
        for each in self.moved_fes:
            gained, lost = gained + bool(each.new_is_right), lost + bool(each.old_is_right)
        return Part(self.reason, self.item.kind, gained, lost, self.effect, self.follows_target)

    def unjoined(self) -> list[ItemChange]:
        """In the JSON, and for the verdict, what has another target was removed there and added here."""
        if not self.has_moved:
            return [self]
        return [
            half
            for each in (self, *self.moved_fes)
            for half in (each._replace(new=None, new_is_right=None), each._replace(old=None, old_is_right=None))
        ]

    def to_dict(self, with_gold: bool) -> dict[str, Any]:
        return {
            "change": self.verb,
            "kind": self.item.kind,
            "cause": self.reason.cause,
            "old": self.old and self.old.to_dict(),
            "new": self.new and self.new.to_dict(),
            **({"in_gold": {"old": self.old_is_right, "new": self.new_is_right}} if with_gold else {}),
        }


class Part(NamedTuple):
    """One change in a sentence, with as much as a summary needs."""

    reason: Reason
    kind: str
    gained: int = 0
    lost: int = 0
    effect: str = NEUTRAL
    follows_target: bool = False


class SentenceChange(NamedTuple):
    position: int | None  # Of the old sentence, or with a gold of the gold's.
    old: Where | None
    new: Where | None
    words: list[tuple[str, str]]
    items: list[ItemChange]
    verdict: str | None = None
    drawing: object = None  # For the HTML report.

    @property
    def verb(self) -> str:
        return verb(self.old, self.new)

    @property
    def texts(self) -> tuple[str, str]:
        return self.old.text if self.old else "", self.new.text if self.new else ""

    @property
    def latest(self) -> Where:
        where = self.new or self.old
        assert where is not None
        return where

    @property
    def own_reason(self) -> Reason | None:
        return sentence_reason(self.old, self.new, self.words)

    def parts(self) -> list[Part]:
        """Return one for each changed item. A changed sentence that has none counts once."""
        if not self.items and (reason := self.own_reason):
            return [Part(reason, SENTENCE)]
        return [item.part() for item in self.items]

    def names(self) -> Iterator[tuple[str, str, str]]:
        """Yield the verb, the kind and the old name of the sentence, its words and its items, where they changed."""
        if self.verb != "changed":
            yield self.verb, SENTENCE, ""
        yield from ((verb(old, new), WORDS, old or new) for old, new in self.words)
        yield from ((each.verb, each.item.kind, each.item.own_name) for each in _unjoined(self.items))

    def only_lost(self) -> SentenceChange:
        return self._replace(words=[], items=[item for item in self.items if item.old_is_right])

    def to_dict(self) -> dict[str, Any]:
        items = _unjoined(self.items)
        if len(items) > len(self.items):
            items.sort(key=lambda change: reading_order(change.item))
        return {
            "change": self.verb,
            "old": self.old and self.old._asdict(),
            "new": self.new and self.new._asdict(),
            "words": [{"old": old, "new": new} for old, new in self.words],
            "items": [change.to_dict(self.verdict is not None) for change in items],
            **({"verdict": self.verdict} if self.verdict else {}),
        }


def _unjoined(items: list[ItemChange]) -> list[ItemChange]:
    return [each for item in items for each in item.unjoined()]


def verdict_on(items: list[ItemChange]) -> str:
    items = _unjoined(items)
    before, after = Counter(item.old_is_right for item in items), Counter(item.new_is_right for item in items)
    if before[True] or after[False] > before[False]:
        return WORSE
    return BETTER if after[True] or after[False] < before[False] else NEUTRAL


@dataclass(frozen=True)
class Verdict:
    """How the changes between two versions compare with the gold.

    Attributes:
        worse: The number of sentences that lost a gold item, or have more wrong items than before.
        better: The sentences that are not worse, and gained a gold item or have fewer wrong items.
        neutral: The changed sentences that are neither worse nor better.
        unjudged: The changed sentences that the gold lacks, with `on_mismatch="skip"`.
        gained: The number of gold items that only the new version has.
        lost: The number of gold items that only the old version has.
    """

    better: int = 0
    worse: int = 0
    neutral: int = 0
    unjudged: int = 0
    gained: int = 0
    lost: int = 0

    def to_dict(self) -> dict[str, int]:
        """Return the six numbers by name."""
        return asdict(self)


Compared = tuple[Pair, SentenceChange | None]  # Records that were compared, and their change if they have one.


@dataclass
class Changes:
    """All changed sentences, the worse ones first.

    Rows that were paired one by one are listed one by one, but those of a sentence count as one sentence.
    """

    only_old: list[str] = field(default_factory=list)  # The names of files that only one folder has.
    only_new: list[str] = field(default_factory=list)
    parts: Counter[Part] = field(default_factory=Counter)
    names: Counter[tuple[str, str, str]] = field(default_factory=Counter)
    _sentences: SentenceGroups = field(default_factory=SentenceGroups)
    # Each change has the number of its pair.
    _by_verdict: dict[str | None, list[tuple[int, Packed[SentenceChange]]]] = field(
        default_factory=lambda: {verdict: [] for verdict in (*VERDICTS, None)}
    )

    def add(self, pair: Pair, change: SentenceChange | None) -> None:
        """Count one more pair. Its `gold` is the gold's sentence, or the old one if there is no gold."""
        if change is not None:
            self._by_verdict[change.verdict].append((self._sentences.pair_count, Packed(change)))
            self.parts.update(change.parts())
            self.names.update(change.names())
        # Without a position, `gold` is only the empty partner that an extra row was given.
        self._sentences.add((pair._replace(gold=None) if pair.position is None else pair).with_rows_marked())

    def extend(self, found: Iterable[Compared]) -> None:
        for pair, change in found:
            self.add(pair, change)

    def merge(self, other: Changes) -> None:
        """Append the changes of a later part of the corpus."""
        self.only_old += other.only_old
        self.only_new += other.only_new
        self.parts.update(other.parts)
        self.names.update(other.names)
        before = self._sentences.pair_count
        for verdict, changes in other._by_verdict.items():
            self._by_verdict[verdict] += ((before + number, change) for number, change in changes)
        self._sentences.merge(other._sentences)

    def sort_by_position(self) -> None:
        """List the changes of each verdict in the order of their sentences. Those without a position come last."""

        def position(entry: tuple[int, Packed[SentenceChange]]) -> float:
            found = entry[1].unpacked().position
            return math.inf if found is None else found

        for changes in self._by_verdict.values():
            changes.sort(key=position)

    @property
    def compared(self) -> int:
        return len(self._sentences)

    def __len__(self) -> int:
        """The number of sentences that changed."""
        return len(set().union(*self._changed_sentences().values()))

    def __iter__(self) -> Iterator[SentenceChange]:
        return (packed.unpacked() for changes in self._by_verdict.values() for _, packed in changes)

    def verdict(self) -> Verdict:
        """A sentence is worse if any of its rows is. Otherwise it is better if any of its rows is."""
        changed = self._changed_sentences()
        return Verdict(
            worse=len(changed[WORSE]),
            better=len(changed[BETTER] - changed[WORSE]),
            neutral=len(changed[NEUTRAL] - changed[BETTER] - changed[WORSE]),
            unjudged=len(changed[UNJUDGED]),
            gained=sum(part.gained * count for part, count in self.parts.items()),
            lost=sum(part.lost * count for part, count in self.parts.items()),
        )

    def _changed_sentences(self) -> dict[str | None, set[int]]:
        sentence_of = self._sentences.numbers()
        return {verdict: {sentence_of[pair] for pair, _ in changes} for verdict, changes in self._by_verdict.items()}
