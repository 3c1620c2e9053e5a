"""What `diff` finds: the changed sentences, their verdicts, and their changes in groups by cause."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import asdict, dataclass, field
from functools import cached_property, partial
from typing import Any, NamedTuple

from framecmp.analysis.errors.item_text import described, excerpt, reading_order
from framecmp.graph.heads import HeadWords
from framecmp.graph.sentence import AnySentence, SemanticSentence
from framecmp.items.reduced import PackedGraphs, Surface
from framecmp.model import ENTITY, FE, FRAME, SUPPORT, TARGET, Item, Items

WORSE, BETTER, NEUTRAL, UNJUDGED = VERDICTS = "worse", "better", "neutral", "unjudged"  # In the order of the report.
WORDS, SENTENCE, DENOTED, TRANSPARENT, HEAD, ROLE = "words", "sentence", "denoted", "transparent", "head", "role"
MARK, PHRASE = "mark", "phrase"
CAUSES = SENTENCE, WORDS, TARGET, FRAME, DENOTED, TRANSPARENT, HEAD, ROLE, SUPPORT, ENTITY, MARK, PHRASE
# What the gold says of a changed item. It is STILL_RIGHT if the other version matches the same span with other words.
RIGHT, WRONG, STILL_RIGHT = "right", "wrong", "still-right"

ItemPair = tuple[Item | None, Item | None]


def verb(old: object, new: object) -> str:
    return "changed" if old and new else "removed" if old else "added"


def either(pair: ItemPair) -> Item:
    item = pair[0] or pair[1]
    assert item is not None
    return item


def own_name(item: Item) -> str:
    return item.name if item.kind == FE else item.frame


class Meaning(NamedTuple):
    """One version of a sentence as items, with the text that they refer to."""

    surface: Surface
    items: Items
    sentence: AnySentence | None

    @property
    def graph(self) -> HeadWords | None:
        return PackedGraphs((self.sentence, None))[0] if isinstance(self.sentence, SemanticSentence) else None


class Reason(NamedTuple):
    """A cause, with what a summary tells of it."""

    cause: str
    how: str  # Such as "removed", or "shorter" for a target.
    name: str  # Of the frame, FE or words at the root of the change, such as "Age -> Familiarity".


class Part(NamedTuple):
    """One change in a sentence, with as much as a summary needs."""

    reason: Reason
    kind: str
    gained: int = 0
    lost: int = 0
    effect: str = NEUTRAL  # What this change alone would make its sentence.
    follows_target: bool = False  # Its head words are another frame's target, which moved.


class ItemChange(NamedTuple):
    old: Item | None
    new: Item | None
    old_mark: str | None  # RIGHT, WRONG or STILL_RIGHT. None if there is no such item, or it is not judged.
    new_mark: str | None
    part: Part
    has_moved: bool  # Its frame has another target.
    moved_fes: list[ItemChange]  # The FEs that moved with this frame, and count with it as one change.

    @property
    def item(self) -> Item:
        return either((self.old, self.new))

    def reading_order(self, meanings: tuple[Meaning, Meaning]) -> tuple[Any, ...]:
        return reading_order(self.item, meanings[not self.old].surface)

    def to_dict(self, meanings: tuple[Meaning, Meaning], with_gold: bool) -> dict[str, Any]:
        old, new = (
            item and described(item, partial(excerpt, surface=side.surface))
            for item, side in zip((self.old, self.new), meanings, strict=True)
        )
        found = {"change": verb(old, new), "kind": self.part.kind, "cause": self.part.reason.cause}
        in_gold = {"old": self.old_mark and self.old_mark != WRONG, "new": self.new_mark and self.new_mark != WRONG}
        return {**found, "old": old, "new": new, **({"in_gold": in_gold} if with_gold else {})}


class NodeName(NamedTuple):
    """What a reader knows a node by, since its ID differs between files."""

    kind: str  # A frame's name, or PHRASE, or "" for a word.
    words: int  # A frame's target, or all the words of another phrase.


class PhraseChange(NamedTuple):
    """A difference in structure: in a phrase itself, or in the edge to one of its daughters."""

    phrase: NodeName
    daughter: NodeName | None
    # The attributes that only this version has, such as "SemHead". None if it lacks the phrase or the daughter.
    old: str | None
    new: str | None
    ids: tuple[str | None, str | None]  # Of the phrase in each version.

    @property
    def verb(self) -> str:
        return verb(self.old is not None, self.new is not None)

    def to_dict(self, surface: Surface) -> dict[str, Any]:
        phrase, daughter = (node and excerpt(node.words, surface) for node in (self.phrase, self.daughter))
        return {"change": self.verb, "phrase": phrase, "daughter": daughter, "old": self.old, "new": self.new}


class SentenceChange(NamedTuple):
    position: int | None  # Of the old sentence, or with a gold of the gold's.
    meanings: tuple[Meaning, Meaning]
    words: list[tuple[str, str]]
    items: list[ItemChange]
    structure: list[PhraseChange]
    own_reason: Reason | None  # Set if the sentence itself, its words or only its structure changed.
    verdict: str | None
    number: int = 0  # Rows that were paired one by one are listed one by one, but share their sentence's number.

    @property
    def old(self) -> AnySentence | None:
        return self.meanings[0].sentence

    @property
    def new(self) -> AnySentence | None:
        return self.meanings[1].sentence

    @property
    def latest(self) -> AnySentence:
        sentence = self.new or self.old
        assert sentence is not None
        return sentence

    @property
    def texts(self) -> tuple[str, str]:
        return self.meanings[0].surface.text, self.meanings[1].surface.text

    def parts(self) -> list[Part]:
        """Return one for each changed item. A changed sentence that has none counts once."""
        return [item.part for item in self.items] or [Part(reason, SENTENCE) for reason in [self.own_reason] if reason]

    def names(self) -> Iterator[tuple[str, str, str]]:
        """Yield the verb, the kind and the old name of each thing that changed."""
        if not (self.old and self.new):
            yield verb(self.old, self.new), SENTENCE, ""
        if self.structure and self.own_reason:
            yield "changed", "structure", self.own_reason.name
        yield from ((verb(old, new), WORDS, old or new) for old, new in self.words)
        yield from ((verb(each.old, each.new), each.part.kind, own_name(each.item)) for each in self._unjoined())

    def to_dict(self) -> dict[str, Any]:
        items = self._unjoined()
        if len(items) > len(self.items):
            items.sort(key=lambda change: change.reading_order(self.meanings))
        old, new = (
            side and {"id": side.id, "file": side.file, "line": side.line, "text": surface.text}
            for surface, _, side in self.meanings
        )
        structure = [each.to_dict(self.meanings[0].surface) for each in self.structure]
        return {
            "change": verb(old, new),
            "old": old,
            "new": new,
            "words": [{"old": before, "new": after} for before, after in self.words],
            "items": [change.to_dict(self.meanings, self.verdict is not None) for change in items],
            **({"structure": structure} if structure else {}),
            **({"verdict": self.verdict} if self.verdict else {}),
        }

    def _unjoined(self) -> list[ItemChange]:
        """In the JSON, what has another target was removed there and added here."""
        items: list[ItemChange] = []
        for change in self.items:
            if change.has_moved:
                for each in (change, *change.moved_fes):
                    items += each._replace(new=None, new_mark=None), each._replace(old=None, old_mark=None)
            else:
                items.append(change)
        return items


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


@dataclass
class Changes:
    sentences: list[SentenceChange]  # The worse ones first.
    compared: int
    only_old: list[str] = field(default_factory=list)  # The names of files that only one folder has.
    only_new: list[str] = field(default_factory=list)

    def __iter__(self) -> Iterator[SentenceChange]:
        return iter(self.sentences)

    @property
    def changed(self) -> int:
        return len({change.number for change in self})

    @cached_property
    def parts(self) -> list[Part]:
        return [part for change in self for part in change.parts()]

    def verdict(self) -> Verdict:
        """A sentence is worse if any of its rows is. Otherwise it is better if any of its rows is."""
        worse, better, neutral, unjudged = ({each.number for each in self if each.verdict == name} for name in VERDICTS)
        total = Group(self.parts)
        better, neutral = better - worse, neutral - better - worse
        return Verdict(len(better), len(worse), len(neutral), len(unjudged), total.gained, total.lost)


class Group:
    """Changes with one cause, so that one changed rule of a converter shows as one group."""

    def __init__(self, parts: list[Part]) -> None:
        self.parts, self.count = parts, len(parts)
        self.gained, self.lost = sum(part.gained for part in parts), sum(part.lost for part in parts)

    @property
    def cause(self) -> str:
        return self.parts[0].reason.cause

    def reasons(self) -> list[tuple[Reason, int]]:
        """Return each reason with its count, the most frequent first."""
        return sorted(Counter(part.reason for part in self.parts).items(), key=lambda each: (-each[1], each[0]))


def by_cause(parts: Iterable[Part]) -> list[Group]:
    """Return a group for each cause, the most frequent first."""
    of_cause: dict[str, list[Part]] = {cause: [] for cause in CAUSES}
    for part in parts:
        of_cause[part.reason.cause].append(part)
    return sorted((Group(some) for some in of_cause.values() if some), key=lambda group: -group.count)
