"""Split a sentence into words, and give them the tags that the input has."""

from __future__ import annotations

import re
from bisect import bisect_left, bisect_right
from collections.abc import Iterator, Sequence
from itertools import pairwise

from framecmp.model import Range, Span, SpanSentence, bit_range
from framecmp.pairing.texts.alignment import TOKEN

_OPENING = re.compile(r"""(?:``|["“‘(\[{«¿¡])(?=.*\w)""")
_CLOSING = re.compile(r"""(?:''|\.\.\.|[,;:!?"”’)\]}»]|n['’]t|['’](?:s|re|ve|ll|d|m))$""", re.IGNORECASE)
_LONGEST_SPLIT = 200  # A longer token is left whole. It is hardly a word with punctuation attached.


def split_words(text: str) -> list[Range]:
    """Split at white space, and around punctuation and clitics. Tokenised text stays nearly as it is."""
    tokens = [token.span() for token in TOKEN.finditer(text)]
    last_word = max((n for n, (a, b) in enumerate(tokens) if any(map(str.isalnum, text[a:b]))), default=-1)
    has_full_stop = any(mark in text[tokens[last_word][1] :] for mark in ".!?") if tokens else False
    return [
        word
        for n, (start, end) in enumerate(tokens)
        for word in _split_token(text, start, end, n == last_word and not has_full_stop)
    ]


def _split_token(text: str, start: int, end: int, ends_sentence: bool) -> list[Range]:
    if text[start:end].isalnum() or end - start > _LONGEST_SPLIT:
        return [(start, end)]
    cuts = {start, end}
    while opening := _OPENING.match(text, start, end):
        start = opening.end()
        cuts.add(start)
    while True:
        closing = _CLOSING.search(text, start, end)
        is_stop = text[end - 1] == "." and (ends_sentence or text[end - 2 : end - 1] in ")]\"”'")
        cut = closing.start() if closing else end - 1 if is_stop else start
        if not any(map(str.isalnum, text[start:cut])):
            return list(pairwise(sorted(cuts)))
        end = cut
        cuts.add(cut)


def overlapping(words: Sequence[Range], start: int, end: int) -> range:
    """The positions of the words that share a character with this range."""
    if start >= end:
        return range(0)
    return range(
        bisect_right(words, start, key=lambda word: word[1]),
        bisect_left(words, end, key=lambda word: word[0]),
    )


def cuts_a_word(words: Sequence[Range], span: Span) -> bool:
    """Whether the span holds only part of a word. Pieces that meet inside a word do not cut it."""
    held = touched = 0
    for piece in span:
        if not isinstance(piece, str) and (positions := overlapping(words, *piece)):
            held |= bit_range(*piece)
            touched |= bit_range(*words[positions[0]]) | bit_range(*words[positions[-1]])
    return bool(touched & ~held)


def split_between_targets(words: list[Range], sentence: SpanSentence) -> list[Range]:
    """Split a word such as "twenty-five" where its parts are different targets."""
    inside: dict[int, set[Range]] = {}
    for start, end in _target_pieces(sentence):
        for position in overlapping(words, start, end):
            inside.setdefault(position, set()).add((max(start, words[position][0]), min(end, words[position][1])))
    parted: list[Range] = []
    for position, word in enumerate(words):
        parts = inside.get(position, set())
        cuts = {*word, *(edge for part in parts for edge in part)} if len(parts) > 1 else set(word)
        parted += pairwise(sorted(cuts))
    return parted


def _target_pieces(sentence: SpanSentence) -> Iterator[Range]:
    for annotation in sentence.annotations:
        yield from (piece for piece in annotation.target if not isinstance(piece, str))


def given_tags(words: Sequence[Range], sentence: SpanSentence) -> list[str]:
    tags = [""] * len(words)
    for start, end, tag in sentence.tags:
        for position in overlapping(words, start, end):
            tags[position] = tags[position] or tag
    return tags
