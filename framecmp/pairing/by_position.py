"""Semantic XML pairs by position, and must agree word for word."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import zip_longest
from typing import Any, NamedTuple

from framecmp.corpus.corpus import Corpus
from framecmp.errors import MismatchError
from framecmp.graph.sentence import SemanticSentence
from framecmp.graph.written import Word
from framecmp.notices import quote
from framecmp.pairing.mismatches import MISMATCH_ADVICE, Mismatches
from framecmp.pairing.pair import Pair, Skipped


class ByPosition(NamedTuple):
    mismatches: Mismatches

    def pairs(self, gold: Corpus, system: Corpus) -> Iterator[Pair | Skipped]:
        return self.mismatches.resolve(self._pairs(gold, system), self._is_mismatch, gold, system)

    def _is_mismatch(self, lone: Pair) -> bool:
        """Any further sentence stops the run. Under --on-mismatch, a system's without frames is not worth counting."""
        return not self.mismatches.on_mismatch or bool(lone.gold) or lone.sentence.has_frames

    def _pairs(self, gold: Corpus, system: Corpus) -> Iterator[Pair | Skipped]:
        for position, (own, other) in enumerate(zip_longest(gold, system)):
            if own and other:
                yield from self.pair_sentences(position, own, other)
            else:
                yield Pair(position if own else None, own, other)

    def pair_sentences(self, position: int, gold: Any, system: Any) -> list[Pair | Skipped]:
        pair = Pair(position, gold, system)
        return [pair] if _same_words(gold, system) else self.mismatches.differing(pair, _difference(gold, system))


def comparable_word(word: Word) -> Word:
    name, form, start, end = word
    return name, form, start.strip().lstrip("0"), end.strip().lstrip("0")


def _same_words(gold: SemanticSentence, system: SemanticSentence) -> bool:
    return gold.words == system.words or (
        sorted(map(comparable_word, gold.words)) == sorted(map(comparable_word, system.words))
    )


def _difference(gold: SemanticSentence, system: SemanticSentence) -> MismatchError:
    position, own, other = next(
        (position, own, other)
        for position, (own, other) in enumerate(zip_longest(gold.words, system.words))
        if not own or not other or comparable_word(own) != comparable_word(other)
    )
    golds, systems = ([comparable_word(word)[1:] for word in side.words] for side in (gold, system))
    advice = "Only the IDs differ, so number the words as the gold does" if golds == systems else MISMATCH_ADVICE
    problem = (
        f"the words differ: here is {_described(other)}, where {gold.file}:{gold.word_line(position)} has "
        f"{_described(own)}. Semantic XML pairs by position, word for word. {advice}"
    )
    return MismatchError(system.file, system.word_line(position), system.locate(problem))


def _described(word: Word | None) -> str:
    return "no further word" if word is None else f"{word[0]} {quote(word[1])} at {word[2]}-{word[3]}"
