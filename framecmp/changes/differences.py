"""What changed between two versions of one sentence: its words, its items, or only its structure."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from difflib import SequenceMatcher

from framecmp.changes import records
from framecmp.changes.causes import Causes
from framecmp.changes.records import RIGHT, WRONG, ItemChange, ItemPair, Meaning, Part, Reason, SentenceChange, verb
from framecmp.changes.structure import structure_changes
from framecmp.graph.phrases import Word
from framecmp.graph.sentence import AnySentence, SemanticSentence
from framecmp.items import reducer
from framecmp.items.reduced import TextSurface
from framecmp.model import Extent, Item, SpanSentence, bit_positions, bit_range
from framecmp.notices import Notices, quote
from framecmp.pairing.by_position import comparable_word
from framecmp.pairing.pair import Pair
from framecmp.pairing.texts import TOKEN, comparable


def meaning(sentence: AnySentence | None, notices: Notices) -> Meaning:
    if sentence is None:
        return Meaning(TextSurface(""), {}, None)
    if isinstance(sentence, SpanSentence):
        sentence = sentence.without_frameless_targets()
    reduced = reducer(sentence.traits, notices)(Pair(0, sentence, None))
    return Meaning(reduced.surface, reduced.gold, sentence)


class Difference:
    """The words, items and phrases in which two versions of a sentence differ. It is false if there are none."""

    def __init__(self, pair: Pair, notices: Notices, with_structure: bool) -> None:
        """The pair holds the old version in its `gold` field, and the new one in its `system` field."""
        self.pair = pair
        self.old, self.new = meaning(pair.gold, notices), meaning(pair.system, notices)
        self.words: list[tuple[str, str]] = []
        # The new items. Each key is that item with the old sentence's word positions.
        self.shifted = {item: item for item in self.new.items}
        if pair.gold and pair.system and _wording(pair.gold) != _wording(pair.system):
            self.words, shift = _word_changes(pair.gold, pair.system)
            self.shifted = {
                item._replace(target=shift(item.target), filler=shift(item.filler)) if self.words else item: item
                for item in self.new.items
            }
        # Each value is what the gold says of the item. It is None until `mark` is called.
        self.removed: dict[Item, str | None] = {item: None for item in self.old.items if item not in self.shifted}
        self.added: dict[Item, str | None] = {item: None for item in self.shifted if item not in self.old.items}
        self._is_marked = False
        self._own_reason: Reason | None = None
        self._structure: list[records.PhraseChange] = []
        if not (pair.gold and pair.system):
            self._own_reason = Reason(records.SENTENCE, verb(pair.gold, pair.system), "")
        elif self.words:
            self._own_reason = Reason(records.WORDS, verb(*self.words[0]), words_text(*self.words[0]))
        elif with_structure and not (self.removed or self.added):
            self._own_reason, self._structure = structure_changes(self.old, self.new)

    def __bool__(self) -> bool:
        return bool(self._own_reason or self.removed or self.added)

    def mark(self, old: Mapping[Item, str], new: Mapping[Item, str]) -> None:
        """Note what the gold says of each version's items. One that stayed turns if the gold's rows were regrouped."""
        turned = [item for item in old if item in new and old[item] != new[item]]
        self.removed = {item: old.get(item) for item in [*self.removed, *turned]}
        self.added = {item: new.get(item) for item in [*self.added, *turned]}
        self._is_marked = True

    def described(self) -> SentenceChange | None:
        if not self:
            return None
        causes, items = Causes(self.old, self.new, self.removed, self.added), []
        for pair in causes.pairs:
            reason = self._own_reason or causes.of(pair)
            fes = [self._item_change(each, reason, [], False) for each in causes.moved_with.get(pair[0], ())]
            follows_target = reason.cause == records.HEAD and causes.follows_target(*pair)
            items.append(self._item_change(pair, reason, fes, follows_target))
        verdict = _verdict(list(self.removed.values()), list(self.added.values())) if self._is_marked else None
        meanings, position = (self.old, self.new), self.pair.position
        items.sort(key=lambda change: change.reading_order(meanings))
        return SentenceChange(position, meanings, self.words, items, self._structure, self._own_reason, verdict)

    def _item_change(self, pair: ItemPair, reason: Reason, fes: list[ItemChange], follows_target: bool) -> ItemChange:
        old, shifted = pair
        new = shifted and self.shifted[shifted]
        was, now = old and self.removed[old], shifted and self.added[shifted]
        gained, lost = int(now == RIGHT), int(was == RIGHT)
        for each in fes:
            gained, lost = gained + each.part.gained, lost + each.part.lost
        part = Part(reason, records.either(pair).kind, gained, lost, _verdict([was], [now]), follows_target)
        has_moved = bool(old and shifted and old.target != shifted.target)
        return ItemChange(old, new, was, now, part, has_moved, fes)


def _verdict(removed: Sequence[str | None], added: Sequence[str | None]) -> str:
    more_wrong = added.count(WRONG) - removed.count(WRONG)
    if RIGHT in removed or more_wrong > 0:
        return records.WORSE
    return records.BETTER if RIGHT in added or more_wrong < 0 else records.NEUTRAL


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
    if not (isinstance(one, SemanticSentence) and isinstance(other, SemanticSentence)):
        return one.text == other.text
    if one.packed_words == other.packed_words:
        return True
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
    for tag, a, b, c, d in SequenceMatcher(None, old_forms, new_forms).get_opcodes():
        before, after = " ".join(old_forms[a:b]), " ".join(new_forms[c:d])
        if before != after or b - a != d - c:
            changes.append((before, after))
        if tag == "equal" or b - a == d - c:
            for (_, old_bits), (_, new_bits) in zip(old_tokens[a:b], new_tokens[c:d], strict=True):
                whole = bit_range(old_bits.start, old_bits.stop)
                same_size = len(old_bits) == len(new_bits)
                moved.update((bit, 1 << old_bits[n] if same_size else whole) for n, bit in enumerate(new_bits))
    if not changes and isinstance(old, SemanticSentence) and isinstance(new, SemanticSentence):
        changes = _offset_changes(old.words, new.words)
    if same_words(old, new):
        return changes, lambda extent: extent
    # Words that only the new sentence has get positions past the end of the old one.
    old_end = old_tokens[-1][1].stop if old_tokens else 0

    def move(extent: Extent) -> Extent:
        if not isinstance(extent, int):
            return extent
        mask = 0
        for bit in bit_positions(extent):
            mask |= moved.get(bit) or 1 << (old_end + bit)
        return mask

    return changes, move


def _offset_changes(old: list[Word], new: list[Word]) -> list[tuple[str, str]]:
    return [
        (f"{before[1]} at {before[2]}-{before[3]}", f"{after[1]} at {after[2]}-{after[3]}")
        for before, after in zip(old, new, strict=True)
        if comparable_word(before)[1:] != comparable_word(after)[1:]
    ]
