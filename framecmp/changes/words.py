"""How the words of a sentence changed between two versions."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace
from difflib import SequenceMatcher

from framecmp.graph.sentence import AnySentence, SemanticSentence
from framecmp.graph.written import Word
from framecmp.items.surface import Extent
from framecmp.model import bit_positions, bit_range
from framecmp.pairing.by_position import comparable_word
from framecmp.pairing.texts.alignment import TOKEN, comparable


def in_word_order(sentence: AnySentence) -> AnySentence:
    """Sort the words by their offsets, since semantic XML may list them in any order."""
    if not isinstance(sentence, SemanticSentence):
        return sentence
    try:
        starts = [int(word[2]) for word in sentence.words]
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
    return len(one.words) == len(other.words) and all(
        a[1] == b[1] or comparable(a[1], True) == comparable(b[1], True)
        for a, b in zip(one.words, other.words, strict=True)
    )


def _wording(sentence: AnySentence) -> object:
    return sentence.words if isinstance(sentence, SemanticSentence) else sentence.text


def _tokens(sentence: AnySentence) -> list[tuple[str, range]]:
    """Return each word with its positions: its index in semantic XML, or its characters in a span format."""
    if isinstance(sentence, SemanticSentence):
        return [(word[1], range(at, at + 1)) for at, word in enumerate(sentence.words)]
    return [(token[0], range(*token.span())) for token in TOKEN.finditer(sentence.text)]


def word_changes(old: AnySentence, new: AnySentence) -> tuple[list[tuple[str, str]], Callable[[Extent], Extent]]:
    """Return the changed words, and a function that maps positions in the new sentence to those in the old one."""
    if _wording(old) == _wording(new):
        return [], lambda extent: extent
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
