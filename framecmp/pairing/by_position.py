"""Pair the nth sentence with the nth. Semantic XML pairs so, and under the legacy rules full-text XML does too."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from itertools import zip_longest
from typing import Any, NamedTuple

from framecmp.corpus.corpus import Corpus
from framecmp.errors import MismatchError
from framecmp.graph.phrases import Word
from framecmp.graph.sentence import AnySentence, SemanticSentence
from framecmp.notices import Notices, quote
from framecmp.pairing.gold_part import GoldPart
from framecmp.pairing.mismatches import DIFFERENT, MISMATCH_ADVICE, NOT_IN_SYSTEM, Mismatches
from framecmp.pairing.pair import Pair, Records, Skipped

_ON_DIFFERENT_IDS = (
    "Only the IDs differ, so number the words as the gold does. "
    "Or compare two versions with `framecmp diff --gold GOLD OLD NEW`, which ignores IDs"
)
_ON_DIFFERENT_WORDS = (
    "\nAs in the Perl scorer, any difference counts, even -LRB- for a bracket. The default rules score such sentences"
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


class AsPerl(NamedTuple):
    """As the Perl scorer does, skips a pair whose words differ."""

    wording: Callable[[AnySentence], object]  # Gives the text or the word list, which must be equal on both sides.
    may_skip_most: bool
    notices: Notices
    gold_part: GoldPart

    def pairs(self, gold: Corpus, system: Corpus) -> list[Pair | Skipped]:
        pairs, annotated, skipped = [], 0, []
        for position, own in enumerate(gold):
            if self.gold_part.has_text(own.text):
                pairs += self.pair_sentences(position, own, system.sentences[position : position + 1])
                annotated += own.has_frames
                skipped += [own] if own.has_frames and isinstance(pairs[-1], Skipped) else []
        self._ignore(system.sentences[len(gold.sentences) :])
        if 2 * len(skipped) > annotated:
            problem = (
                f"the legacy rules pair by position, and so skip {len(skipped)} of the gold's {annotated} annotated "
                "sentences as different or missing"
            )
            if not self.may_skip_most:
                advice = "Give both the same sentences in the same order (--split, for a release), use --rules spec"
                raise MismatchError(
                    skipped[0].file, skipped[0].line, f"{problem}. {advice}, or pass --on-mismatch skip"
                )
            self.notices.add(problem)
        return self.gold_part.cut(pairs)

    def pair_sentences(self, position: int, gold: AnySentence, system: Records) -> list[Pair | Skipped]:
        if not system:
            return [Skipped(skip(gold, NOT_IN_SYSTEM, self.notices))]
        self._ignore(system[1:])
        same = self.wording(gold) == self.wording(system[0])
        return [Pair(position, gold, system[0]) if same else Skipped(skip(system[0], DIFFERENT, self.notices))]

    def _ignore(self, sentences: Records) -> None:
        for each in sentences:
            self.notices.count("system sentences past the gold's end, which the legacy rules ignore", each.place)


def skip(sentence: AnySentence, reason: str, notices: Notices) -> str:
    """Count a sentence that the legacy rules skip, and return the reason."""
    advice = _ON_DIFFERENT_WORDS if reason == DIFFERENT else ""
    notices.count(f"sentences that the legacy rules skip ({reason}){advice}", sentence.place)
    return reason
