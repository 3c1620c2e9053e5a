"""What changed between two versions of one sentence: its words, its items, or only its structure."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from dataclasses import replace
from difflib import SequenceMatcher
from operator import attrgetter
from typing import cast

from framecmp.changes import records
from framecmp.changes.causes import Causes
from framecmp.changes.records import Change, Meaning, Reason, SentenceChange, verb, verdict_of
from framecmp.changes.structure import structure_changes
from framecmp.graph.sentence import AnySentence, SemanticSentence
from framecmp.items import reducer
from framecmp.items.reduced import Surface
from framecmp.model import Extent, Item, SpanSentence, bit_positions, bit_range
from framecmp.notices import Notices, quote
from framecmp.pairing.by_position import comparable_word
from framecmp.pairing.pair import Pair
from framecmp.pairing.texts import TOKEN, comparable

_items_of_frame = attrgetter("frame", "target", "labels")


def meaning(sentence: AnySentence | None, notices: Notices) -> Meaning:
    if sentence is None:
        return Meaning(Surface(""), {}, None)
    sentence = sentence.without_frameless_targets() if isinstance(sentence, SpanSentence) else in_word_order(sentence)
    reduced = reducer(sentence.traits, notices)(Pair(0, sentence, None))
    return Meaning(reduced.surface, reduced.gold, sentence)


def are_alike(old: AnySentence | None, new: AnySentence | None, with_structure: bool) -> bool:
    """A quick test that most unchanged sentences pass."""
    if old is new or old is None or new is None:
        return old is new
    if isinstance(old, SemanticSentence) and with_structure:
        return old.is_written_like(cast("SemanticSentence", new))
    return _content(old) == _content(new)


def _content(sentence: AnySentence) -> tuple[object, ...]:
    if isinstance(sentence, SemanticSentence):
        return sentence.packed_words, sentence.scored_items(Notices()).keys()
    return sentence.text, sentence.entities, list(map(_items_of_frame, sentence.annotations))


class Difference:
    """The words, items and phrases in which two versions of a sentence differ. It is false if there are none."""

    def __init__(self, old: AnySentence | None, new: AnySentence | None, with_structure: bool) -> None:
        self.old, self.new = meaning(old, Notices()), meaning(new, Notices())
        self.words: list[tuple[str, str]] = []
        # The new items. Each key is that item with the old sentence's word positions.
        self.shifted = {item: item for item in self.new.items}
        self._reason = None if old and new else Reason(records.SENTENCE, verb(old, new), "")
        if old and new and _wording(old) == _wording(new):
            self.new = self.new._replace(surface=self.old.surface)  # It keeps what a report has looked up.
        elif self.old.sentence and self.new.sentence:
            self.words, shift = _word_changes(self.old.sentence, self.new.sentence)
        if self.words:
            self._reason = Reason(records.WORDS, verb(*self.words[0]), words_text(*self.words[0]))
            self.shifted = {
                item._replace(target=shift(item.target), filler=shift(item.filler)): item for item in self.shifted
            }
        # Each value is what the gold says of the item. It is None until `mark` is called.
        self.removed: dict[Item, str | None] = {item: None for item in self.old.items if item not in self.shifted}
        self.added: dict[Item, str | None] = {item: None for item in self.shifted if item not in self.old.items}
        self._is_marked = False
        self._structure: list[records.PhraseChange] = []
        if with_structure and not self:
            self._reason, self._structure = structure_changes(self.old, self.new)

    def __bool__(self) -> bool:
        return bool(self._reason or self.removed or self.added)

    def mark(self, old: Mapping[Item, str], new: Mapping[Item, str]) -> None:
        """Note what the gold says of each version's items. One that stayed turns if the gold's rows were regrouped."""
        turned = [item for item in old if item in new and old[item] != new[item]]
        self.removed = {item: old.get(item) for item in [*self.removed, *turned]}
        self.added = {item: new.get(item) for item in [*self.added, *turned]}
        self._is_marked = True

    def described(self, position: int | None) -> SentenceChange | None:
        if not self:
            return None
        items = list(map(self._as_written, Causes(self.old, self.new, self.removed, self.added).changes(self._reason)))
        verdict = verdict_of(self.removed.values(), self.added.values()) if self._is_marked else None
        change = SentenceChange(position, self.old, self.new, self.words, items, self._structure, self._reason, verdict)
        items[:] = change.in_reading_order(items)
        return change

    def _as_written(self, change: Change) -> Change:
        if not (self.words and change.new):
            return change
        return change._replace(new=self.shifted[change.new], moved_fes=list(map(self._as_written, change.moved_fes)))


def words_text(old: str, new: str) -> str:
    return " -> ".join(quote(words) for words in (old, new) if words)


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


def same_words(one: AnySentence, other: AnySentence) -> bool:
    """Tell whether a position means the same word in two paired sentences, so that their items can be compared."""
    if _wording(one) == _wording(other) or isinstance(one, SpanSentence) or isinstance(other, SpanSentence):
        return _wording(one) == _wording(other)
    return [comparable(word[1], True) for word in one.words] == [comparable(word[1], True) for word in other.words]


def _wording(sentence: AnySentence) -> str:
    return sentence.packed_words if isinstance(sentence, SemanticSentence) else sentence.text


def _tokens(sentence: AnySentence) -> list[tuple[str, range]]:
    """Return each word with its positions: its index in semantic XML, or its characters in a span format."""
    if isinstance(sentence, SemanticSentence):
        return [(word[1], range(at, at + 1)) for at, word in enumerate(sentence.words)]
    return [(token[0], range(*token.span())) for token in TOKEN.finditer(sentence.text)]


def _word_changes(old: AnySentence, new: AnySentence) -> tuple[list[tuple[str, str]], Callable[[Extent], Extent]]:
    """Return the changed words, and a function that maps positions in the new sentence to those in the old one."""
    old_tokens, new_tokens = _tokens(old), _tokens(new)
    old_forms, new_forms = [form for form, _ in old_tokens], [form for form, _ in new_tokens]
    changes = []
    moved: dict[int, int] = {}
    for _, a, b, c, d in SequenceMatcher(None, old_forms, new_forms).get_opcodes():
        if old_forms[a:b] != new_forms[c:d]:
            changes.append((" ".join(old_forms[a:b]), " ".join(new_forms[c:d])))
        for (_, before), (_, after) in zip(old_tokens[a:b], new_tokens[c:d], strict=True) if b - a == d - c else ():
            whole = bit_range(before.start, before.stop)
            moved.update((bit, 1 << before[n] if len(before) == len(after) else whole) for n, bit in enumerate(after))
    if not changes and isinstance(old, SemanticSentence) and isinstance(new, SemanticSentence):
        changes = [
            (f"{before[1]} at {before[2]}-{before[3]}", f"{after[1]} at {after[2]}-{after[3]}")
            for before, after in zip(old.words, new.words, strict=True)
            if comparable_word(before)[1:] != comparable_word(after)[1:]
        ]
    # Words that only the new sentence has get positions past the end of the old one.
    old_end, stays = old_tokens[-1][1].stop if old_tokens else 0, same_words(old, new)

    def move(extent: Extent) -> Extent:
        if stays or not isinstance(extent, int):
            return extent
        return sum({moved.get(bit) or 1 << (old_end + bit) for bit in bit_positions(extent)})

    return changes, move
