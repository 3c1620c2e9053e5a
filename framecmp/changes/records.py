"""What `diff` finds: the changed sentences, their verdicts, and their changes in groups by cause."""

from __future__ import annotations

from collections.abc import Collection, Iterable, Iterator, Sequence
from dataclasses import asdict, dataclass, replace
from functools import partial
from typing import Any, NamedTuple, cast

from framecmp.analysis.errors import described, excerpt, reading_order
from framecmp.assignment import by_key
from framecmp.graph.heads import HeadWords
from framecmp.graph.sentence import AnySentence, SemanticSentence
from framecmp.items import reducer
from framecmp.items.reduced import Surface, unpacked
from framecmp.model import ENTITY, FRAME, SUPPORT, TARGET, Item, Items, SpanSentence
from framecmp.notices import Notices, quote
from framecmp.pairing.pair import Pair

WORSE, BETTER, NEUTRAL, UNJUDGED = VERDICTS = "worse", "better", "neutral", "unjudged"  # In the order of the report.
WORDS, SENTENCE, DENOTED, TRANSPARENT, HEAD, ROLE = "words", "sentence", "denoted", "transparent", "head", "role"
MARK, PHRASE = "mark", "phrase"
CAUSES = SENTENCE, WORDS, TARGET, FRAME, DENOTED, TRANSPARENT, HEAD, ROLE, SUPPORT, ENTITY, MARK, PHRASE
# What the gold says of a changed item. It is STILL_RIGHT if the other version matches the same span with other words.
RIGHT, WRONG, STILL_RIGHT = "right", "wrong", "still-right"


def verb(old: object, new: object) -> str:
    return "changed" if old and new else "removed" if old else "added"


def words_text(old: str, new: str) -> str:
    return " -> ".join(quote(words) for words in (old, new) if words)


def verdict_of(removed: Collection[str | None], added: Collection[str | None]) -> str:
    """Judge a change by what the gold says of the items that it removes and adds."""
    more_wrong = [*added].count(WRONG) - [*removed].count(WRONG)
    return WORSE if RIGHT in removed or more_wrong > 0 else BETTER if RIGHT in added or more_wrong < 0 else NEUTRAL


class Meaning(NamedTuple):
    """One version of a sentence as items, with the text that they refer to."""

    surface: Surface
    items: Items
    sentence: AnySentence | None

    @property
    def graph(self) -> HeadWords | None:
        return unpacked(self.sentence, self.sentence) if isinstance(self.sentence, SemanticSentence) else None


def meaning(sentence: AnySentence | None, notices: Notices) -> Meaning:
    if sentence is None:
        return Meaning(Surface(""), {}, None)
    sentence = sentence.without_frameless_targets() if isinstance(sentence, SpanSentence) else in_word_order(sentence)
    reduced = reducer(sentence.traits, notices)(Pair(0, sentence, None))
    return Meaning(reduced.surface, reduced.gold, sentence)


def in_word_order(sentence: AnySentence) -> AnySentence:
    """Sort the words by their offsets, since semantic XML may list them in any order."""
    if not isinstance(sentence, SemanticSentence):
        return sentence
    try:
        starts = list(map(int, sentence.packed_words.split("\0")[2::4]))
    except ValueError:
        return sentence  # A word without offsets has only its place in the list.
    if starts == sorted(starts):
        return sentence
    order = sorted(range(len(starts)), key=starts.__getitem__)
    words, lines = [sentence.words[at] for at in order], [sentence.word_line(at) for at in order]
    return replace(sentence, words=words, word_lines=lines)


class Reason(NamedTuple):
    """A cause, with what a summary tells of it."""

    cause: str
    how: str  # Such as "removed", or "shorter" for a target.
    name: str  # Of the frame, FE or words at the root of the change, such as "Age -> Familiarity".


class Change(NamedTuple):
    """A change of one item. Without items, it stands for a sentence that changed in another way."""

    reason: Reason
    old: Item | None = None
    new: Item | None = None
    old_mark: str | None = None  # RIGHT, WRONG or STILL_RIGHT. None if there is no such item, or it is not judged.
    new_mark: str | None = None
    has_moved: bool = False  # Its frame has another target.
    moved_fes: Sequence[Change] = ()  # The FEs that moved with this frame, and count with it as one change.
    follows_target: bool = False  # Its head words are another frame's target, which moved.

    @property
    def item(self) -> Item:
        return cast("Item", self.old or self.new)

    @property
    def gained(self) -> int:
        return sum([each.new_mark == RIGHT for each in (self, *self.moved_fes)])

    @property
    def lost(self) -> int:
        return sum([each.old_mark == RIGHT for each in (self, *self.moved_fes)])

    @property
    def effect(self) -> str:
        """What this change alone would make its sentence."""
        return verdict_of([self.old_mark], [self.new_mark])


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


class SentenceChange(NamedTuple):
    position: int | None  # Of the old sentence, or with a gold of the gold's.
    old: Meaning
    new: Meaning
    words: list[tuple[str, str]]
    items: list[Change]
    structure: list[PhraseChange]
    own_reason: Reason | None  # Set if the sentence itself, its words or only its structure changed.
    verdict: str | None
    number: int = 0  # Rows that were paired one by one are listed one by one, but share their sentence's number.

    @property
    def verb(self) -> str:
        return verb(self.old.sentence, self.new.sentence)

    @property
    def latest(self) -> AnySentence:
        return cast("AnySentence", self.new.sentence or self.old.sentence)

    @property
    def counted(self) -> list[Change]:
        """One for each changed item. A changed sentence that has none counts once."""
        return self.items or [Change(cast("Reason", self.own_reason))]

    def names(self) -> Iterator[tuple[str, str, str]]:
        """Yield the verb, the kind and the old name of each thing that changed."""
        if self.verb != "changed":
            yield self.verb, SENTENCE, ""
        if self.structure and self.own_reason:
            yield "changed", "structure", self.own_reason.name
        yield from ((verb(old, new), WORDS, old or new) for old, new in self.words)
        for each in self._unjoined():
            yield verb(each.old, each.new), each.item.kind, each.item.name or each.item.frame

    def to_dict(self) -> dict[str, Any]:
        old, new = (
            each and {"id": each.id, "file": each.file, "line": each.line, "text": surface.text}
            for surface, _, each in (self.old, self.new)
        )
        return {
            "change": self.verb,
            "old": old,
            "new": new,
            "words": [{"old": before, "new": after} for before, after in self.words],
            "items": list(map(self._item_dict, self.in_reading_order(self._unjoined()))),
            **({"structure": list(map(self._phrase_dict, self.structure))} if self.structure else {}),
            **({"verdict": self.verdict} if self.verdict else {}),
        }

    def in_reading_order(self, changes: list[Change]) -> list[Change]:
        def order(change: Change) -> tuple[Any, ...]:
            return reading_order(change.item, (self.old if change.old else self.new).surface)

        return sorted(changes, key=order) if changes[1:] else changes

    def _unjoined(self) -> list[Change]:
        """In the JSON, what has another target was removed there and added here."""
        moved = [each for change in self.items if change.has_moved for each in (change, *change.moved_fes)]
        removed = [each._replace(new=None, new_mark=None) for each in moved]
        added = [each._replace(old=None, old_mark=None) for each in moved]
        return [each for each in self.items if not each.has_moved] + removed + added

    def _item_dict(self, change: Change) -> dict[str, Any]:
        old = change.old and described(change.old, partial(excerpt, surface=self.old.surface))
        new = change.new and described(change.new, partial(excerpt, surface=self.new.surface))
        found = {
            "change": verb(old, new),
            "kind": change.item.kind,
            "cause": change.reason.cause,
            "old": old,
            "new": new,
        }
        was, now = (mark and mark != WRONG for mark in (change.old_mark, change.new_mark))
        return {**found, "in_gold": {"old": was, "new": now}} if self.verdict else found

    def _phrase_dict(self, each: PhraseChange) -> dict[str, Any]:
        phrase, daughter = (node and excerpt(node.words, self.old.surface) for node in (each.phrase, each.daughter))
        return {"change": each.verb, "phrase": phrase, "daughter": daughter, "old": each.old, "new": each.new}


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


class Changes(NamedTuple):
    sentences: list[SentenceChange]  # With a gold, the worse ones first.
    compared: int
    verdict: Verdict | None = None
    only_old: Sequence[str] = ()  # The names of files that only one folder has.
    only_new: Sequence[str] = ()

    @property
    def changed(self) -> int:
        return len({each.number for each in self.sentences})

    def by_cause(self) -> list[Group]:
        return by_cause(change for sentence in self.sentences for change in sentence.counted)


class Group(NamedTuple):
    """Changes with one cause, so that one changed rule of a converter shows as one group."""

    cause: str
    changes: list[Change]

    def by_reason(self) -> list[tuple[Reason, list[Change]]]:
        """Return each reason with its changes, the most frequent first."""
        found = by_key((each.reason, each) for each in self.changes)
        return sorted(found.items(), key=lambda each: (-len(each[1]), each[0]))


def by_cause(changes: Iterable[Change]) -> list[Group]:
    """Return a group for each cause, the most frequent first."""
    found = by_key((change.reason.cause, change) for change in changes)
    return sorted(
        (Group(cause, found[cause]) for cause in CAUSES if cause in found), key=lambda each: -len(each.changes)
    )
