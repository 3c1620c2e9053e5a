"""Pairing sentences under the spec rules, and what becomes of those without a partner."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from itertools import zip_longest

from framecmp.convert.alignment import comparable
from framecmp.errors import MismatchError
from framecmp.formats.corpus import Corpus
from framecmp.formats.registry import AnySentence
from framecmp.graph.sentence import SemanticSentence, Word
from framecmp.notices import Notices, plural, quote
from framecmp.scoring.items import Pair, Skipped
from framecmp.scoring.text_pairing import on_gold_text, pair_by_text

_WAYS_ON = "To go on, pass --on-mismatch zero (the other side counts as empty) or --on-mismatch skip"
_SHARED_START = 10
_NOT_IN_SYSTEM, _NOT_IN_GOLD, _DIFFERENT = "not in the system", "not in the gold", "words differ"


def pair_corpora(gold: Corpus, system: Corpus, on_mismatch: str, notices: Notices) -> Iterator[Pair | Skipped]:
    if system.is_semantic:
        return _settle(_by_position(gold, system, on_mismatch, notices), on_mismatch, notices, False)
    return _settle(pair_by_text(gold, system, notices), on_mismatch, notices, True)


def pair_two(
    position: int, gold: AnySentence, system: AnySentence, on_mismatch: str, notices: Notices
) -> list[Pair | Skipped]:
    """For two sentences that are meant to be the same."""
    if isinstance(gold, SemanticSentence) and isinstance(system, SemanticSentence):
        joined: AnySentence | None = system if same_words(gold, system) else None
    else:
        joined = on_gold_text(gold, system, notices)
    if joined is not None:
        return [Pair(position, gold, joined)]
    if on_mismatch == "stop":
        raise _difference(gold, system)
    if on_mismatch == "skip":
        return [Skipped(_DIFFERENT)]
    notices.count("pairs whose words differ, each side scored against nothing", system.place)
    return [Pair(position, gold, None), Pair(None, None, system)]


def _by_position(gold: Corpus, system: Corpus, on_mismatch: str, notices: Notices) -> Iterator[Pair | Skipped]:
    for position, (own, other) in enumerate(zip_longest(gold, system)):
        if own and other:
            yield from pair_two(position, own, other, on_mismatch, notices)
        else:
            yield Pair(position if own else None, own, other)


def _settle(
    pairs: Iterable[Pair | Skipped], on_mismatch: str, notices: Notices, may_lack_unannotated: bool
) -> Iterator[Pair | Skipped]:
    lone: dict[str, tuple[AnySentence, int]] = {}
    for pair in pairs:
        is_lone = isinstance(pair, Pair) and not (pair.gold and pair.system)
        if isinstance(pair, Pair) and is_lone and (not may_lack_unannotated or not pair.gold or pair.gold.has_frames):
            reason = _NOT_IN_SYSTEM if pair.gold else _NOT_IN_GOLD
            if on_mismatch == "stop":
                first, count = lone.get(reason, (pair.sentence, 0))
                lone[reason] = first, count + 1
            elif on_mismatch == "skip":
                notices.count(f"sentences skipped because they are {reason}", pair.sentence.place)
                pair = Skipped(reason)
            else:
                notices.count(f"sentences that are {reason}, scored against nothing", pair.sentence.place)
        if not lone:
            yield pair
    if lone:
        raise _without_partners(lone)


def _without_partners(lone: dict[str, tuple[AnySentence, int]]) -> MismatchError:
    parts = [
        f"{plural(count, 'sentence')} {'is' if count == 1 else 'are'} {reason}; the first is "
        f"{quote(first.text)} at {first.place}."
        for reason, (first, count) in lone.items()
    ]
    first = next(iter(lone.values()))[0]
    if len(lone) == 2:
        parts += _parting(lone[_NOT_IN_SYSTEM][0].text, lone[_NOT_IN_GOLD][0].text)
    return MismatchError(first.file, first.line, f"{' '.join(parts)} {_WAYS_ON}")


def _parting(gold: str, system: str) -> list[str]:
    """Where two texts that start alike go apart, which the shortened texts may not show."""
    gold, system = comparable(gold), comparable(system)
    shared = next((at for at, (a, b) in enumerate(zip_longest(gold, system)) if a != b), 0)
    if shared < _SHARED_START:
        return []
    own, other = (quote(text[shared - _SHARED_START :][:30]) for text in (gold, system))
    return [f"White space aside, they part at {own} and {other}."]


def comparable_word(word: Word) -> Word:
    name, form, start, end = word
    return name, form, start.strip().lstrip("0"), end.strip().lstrip("0")


def same_words(gold: SemanticSentence, system: SemanticSentence) -> bool:
    return gold.words == system.words or (
        sorted(map(comparable_word, gold.words)) == sorted(map(comparable_word, system.words))
    )


def _difference(gold: AnySentence, system: AnySentence) -> MismatchError:
    if not (isinstance(gold, SemanticSentence) and isinstance(system, SemanticSentence)):
        problem = f"the text {quote(system.text)} is not that of the gold sentence, {quote(gold.text)}"
        return MismatchError(system.file, system.line, f"{problem}. {_WAYS_ON}")
    position, own, other = next(
        (position, own, other)
        for position, (own, other) in enumerate(zip_longest(gold.words, system.words))
        if not own or not other or comparable_word(own) != comparable_word(other)
    )
    problem = (
        f"the words differ: here is {_described(other)}, where {gold.file}:{gold.word_line(position)} has "
        f"{_described(own)}. Semantic XML pairs by position, word for word. {_WAYS_ON}"
    )
    return MismatchError(system.file, system.word_line(position), system.locate(problem))


def _described(word: Word | None) -> str:
    return "no further word" if word is None else f"{word[0]} {quote(word[1])} at {word[2]}-{word[3]}"
