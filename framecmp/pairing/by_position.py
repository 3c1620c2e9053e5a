"""Pair the nth sentence with the nth. Semantic XML pairs so."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import zip_longest
from typing import Any

from framecmp.graph.phrases import Word
from framecmp.graph.sentence import SemanticSentence
from framecmp.notices import quote
from framecmp.pairing.mismatches import MISMATCH_ADVICE, Mismatches
from framecmp.pairing.pair import Pair, Skipped

_ON_DIFFERENT_IDS = (
    "Only the IDs differ, so number the words as the gold does. "
    "Or compare two versions with `framecmp diff --gold GOLD OLD NEW`, which ignores IDs"
)


def pair_by_position(gold: Sequence[Any], system: Sequence[Any], mismatches: Mismatches) -> list[Pair | Skipped]:
    """Pair sentences of semantic XML, which must agree word for word."""
    pairs: list[Pair | Skipped] = []
    for position, (own, other) in enumerate(zip_longest(gold, system)):
        pair = Pair(position if own else None, own, other)
        if own and other and own.packed_words != other.packed_words and (difference := _difference(own, other)):
            pairs += mismatches.differing(pair, *difference)
        else:
            pairs.append(pair)
    return pairs


def comparable_word(word: Word) -> Word:
    name, form, start, end = word
    return name, form, start.strip().lstrip("0"), end.strip().lstrip("0")


def _difference(gold: SemanticSentence, system: SemanticSentence) -> tuple[int, str] | None:
    """Return the line of the system's first word that is not the gold's, and what is wrong."""
    golds, systems = (list(map(comparable_word, side.words)) for side in (gold, system))
    if sorted(golds) == sorted(systems):
        return None
    at = next(at for at, (own, other) in enumerate(zip_longest(golds, systems)) if own != other)
    own, other = (
        next(
            (f"{name} {quote(form)} at {start}-{end}" for name, form, start, end in side.words[at:]), "no further word"
        )
        for side in (gold, system)
    )
    advice = _ON_DIFFERENT_IDS if [word[1:] for word in golds] == [word[1:] for word in systems] else MISMATCH_ADVICE
    problem = (
        f"the words differ: here is {other}, where {gold.file}:{gold.word_line(at)} has {own}. "
        f"Semantic XML pairs by position, word for word. {advice}"
    )
    return system.word_line(at), system.locate(problem)
