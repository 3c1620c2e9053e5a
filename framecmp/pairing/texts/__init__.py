"""One sentence in two spellings: decide whether two texts are the same, and carry offsets from one to the other."""

from __future__ import annotations

import re
import unicodedata
from bisect import bisect_left
from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import lru_cache
from hashlib import sha256
from itertools import accumulate
from typing import Any, cast

from framecmp.graph.sentence import AnySentence
from framecmp.model import UNKNOWN_WORD, Quote, Range, Span, SpanSentence, bit_range, bit_runs

TOKEN = re.compile(r"\S+")
_WILDCARD = "\0"
_READINGS_KEPT = 16  # Ways to match the UNKs so far. The bound keeps the time linear.

# A double quote becomes two single ones, so that it does not matter how a run of quotes was split.
_PLAIN = {
    "-lrb-": "(",
    "-rrb-": ")",
    "-lsb-": "[",
    "-rsb-": "]",
    "-lcb-": "{",
    "-rcb-": "}",
    "\\/": "/",
    "\\*": "*",
    **dict.fromkeys('"“”„«»', "''"),
    **dict.fromkeys("`‘’", "'"),
}
_ESCAPED = re.compile(r'-[LRlr][RSCrsc][Bb]-|\\[/*]|["`]|[^\x00-\x7f]')


def _plain(escaped: str, fold_case: bool) -> str:
    return _PLAIN.get(escaped.lower()) or unicodedata.normalize("NFD", escaped.casefold() if fold_case else escaped)


def comparable(text: str, fold_case: bool = False) -> str:
    """Return the text without white space, and with Treebank escapes undone.

    The IDs of questions and the texts of --subset come from hashes of this, so its results may never change.
    """
    plain = _ESCAPED.sub(lambda found: _plain(found[0], fold_case), "".join(text.split()))
    return plain.lower() if fold_case else plain


def loosely_comparable(text: str) -> str:
    """As `comparable`, and also without letter case and quote marks."""
    return comparable(text, True).replace("'", "")


def has_unknown_words(text: str) -> bool:
    return UNKNOWN_WORD in text and UNKNOWN_WORD in text.split()


def covered(text: str, span: Span) -> int:
    """Return a bit for each character of `comparable(text)` in the span. All spellings of a text give the same bits."""
    mask, before = 0, _characters_before(text)
    for piece in span:
        if not isinstance(piece, str):
            mask |= bit_range(before(piece[0]), before(piece[1]))
    return mask


@lru_cache(16)
def _characters_before(text: str) -> Callable[[int], int]:
    if text.isprintable() and not _ESCAPED.search(text):  # Most texts lose nothing but plain spaces.
        return lambda offset: min(offset, len(text)) - text.count(" ", 0, offset)
    return lambda offset: len(comparable(text[:offset]))


def sentence_hash(text: str) -> str:
    return short_hash(comparable(text))[:16]


def target_hash(text: str, target: Span) -> str:
    """Hash the characters that the target covers, however they are cut into pieces."""
    runs = [f"{start}:{end}" for start, end in bit_runs(covered(text, target))]
    return short_hash(" ".join(runs + [comparable(piece) for piece in target if isinstance(piece, str)]))[:8]


def short_hash(text: str) -> str:
    return sha256(text.encode("utf-8", "surrogatepass")).hexdigest()


class Alignment:
    """Maps character ranges of one text to those of another spelling of it."""

    def __init__(self, own: list[Range], other: list[Range]) -> None:
        self._starts = [start for start, _ in own]
        self._ends = [end for _, end in own]
        self._other = other

    def carry(self, start: int, end: int) -> Range:
        first = bisect_left(self._ends, start + 1)
        last = bisect_left(self._starts, end) - 1
        return (self._other[first][0], self._other[last][1]) if first <= last else (0, 0)


def _letters(text: str, fold_case: bool, wildcards: bool = False) -> tuple[str, list[Range]]:
    """`comparable(text)`, and the range of the text that each of its characters came from."""
    if wildcards:
        text = re.sub(rf"(?<!\S){UNKNOWN_WORD}(?!\S)", _WILDCARD.ljust(len(UNKNOWN_WORD)), text)
    offsets = [offset for offset, character in enumerate(text) if not character.isspace()]
    ranges = [(at, at + (len(UNKNOWN_WORD) if wildcards and text[at] == _WILDCARD else 1)) for at in offsets]
    origins: list[Range] = []
    done = 0
    for found in _ESCAPED.finditer("".join(text.split())):
        origins += ranges[done : found.start()]
        done = found.end()
        origins += [(offsets[found.start()], offsets[done - 1] + 1)] * len(_plain(found[0], fold_case))
    return comparable(text, fold_case), origins + ranges[done:]


@lru_cache(16)  # The rows of a sentence ask for the same alignment.
def align(text: str, onto: str, lossy: bool = False, onto_lossy: bool = False) -> Alignment | None:
    """Align two texts, or return None if they differ. A lossy text may be lower-cased and have UNK for any token."""
    fold_case = lossy or onto_lossy
    letters, own = _letters(text, fold_case)
    onto_letters, other = _letters(onto, fold_case)
    if letters == onto_letters:
        return Alignment(own, other)
    if lossy and has_unknown_words(text) and (found := _fill_in(text, onto_letters, other)):
        return Alignment(*found)
    if onto_lossy and has_unknown_words(onto) and (found := _fill_in(onto, letters, own)):
        return Alignment(found[1], found[0])
    return None


def _align_loosely(text: str, onto: str) -> Alignment | None:
    """Align two texts, ignoring letter case and any quote mark that only one of them has."""
    (letters, own), (onto_letters, other) = _letters(text, True), _letters(onto, True)
    if letters.replace("'", "") != onto_letters.replace("'", ""):
        return None
    kept, onto_kept = [], []
    at = onto_at = 0
    while at < len(letters) and onto_at < len(onto_letters):
        if letters[at] == onto_letters[onto_at]:
            kept.append(own[at])
            onto_kept.append(other[onto_at])
            at, onto_at = at + 1, onto_at + 1
        elif letters[at] == "'":
            at += 1
        else:
            onto_at += 1
    return Alignment(kept, onto_kept)


def _fill_in(pattern: str, letters: str, origins: list[Range]) -> tuple[list[Range], list[Range]] | None:
    """Align a text that has UNK. Each UNK matches a token of the other text, or the part of one that is left over."""
    wanted, own = _letters(pattern, True, wildcards=True)
    segments = wanted.split(_WILDCARD)
    token_ends = [at for at in range(1, len(letters)) if origins[at][0] > origins[at - 1][1]] + [len(letters)]
    if not letters.startswith(segments[0]):
        return None
    # For each UNK: where the known words after it can end, and where it then starts.
    steps: list[dict[int, int]] = []
    starts = [len(segments[0])]
    for segment in segments[1:]:
        step: dict[int, int] = {}
        for start in (start for start in starts if start < len(letters)):
            token_end = token_ends[bisect_left(token_ends, start + 1)]
            for end in range(token_end, start if segment else token_end - 1, -1):
                if len(step) < _READINGS_KEPT and letters.startswith(segment, end):
                    step.setdefault(end + len(segment), start)
        steps.append(step)
        starts = list(step)
    if len(letters) not in starts:
        return None
    end = len(letters)
    backwards: list[Range] = []
    for segment, step in zip(reversed(segments), reversed(steps), strict=False):
        known, end = end - len(segment), step[end]
        backwards += reversed(origins[known : known + len(segment)])
        backwards.append((origins[end][0], origins[known - 1][1]))
    return own, origins[:end] + backwards[::-1]


def align_tokens(text: str, onto: str, may_differ: int = 0) -> Alignment | None:
    """Align two texts token by token. Apart from letter case and UNK, only `may_differ` tokens may differ."""
    own, other = text.split(), onto.split()
    pairs = ((a, b) for a, b in zip(own, other, strict=False) if a != b and UNKNOWN_WORD not in (a, b))
    if len(own) != len(other) or sum(comparable(a, True) != comparable(b, True) for a, b in pairs) > may_differ:
        return None
    return Alignment(*([token.span() for token in TOKEN.finditer(each)] for each in (text, onto)))


def joined_ranges(forms: list[str]) -> list[Range]:
    """Where each form stands in `" ".join(forms)`."""
    starts = accumulate((len(form) + 1 for form in forms), initial=0)
    return [(start, start + len(form)) for start, form in zip(starts, forms, strict=False)]


def _carried(sentence: SpanSentence, alignment: Alignment, text: str) -> SpanSentence:
    """Return the sentence with its offsets moved onto `text`, another spelling of its own."""
    quotes: dict[str, Quote] = {}

    def piece(old: Any) -> Any:
        if not isinstance(old, Quote):
            return old if isinstance(old, str) else alignment.carry(*old)
        if old.text not in quotes:
            quotes[old.text] = Quote(old.text, span(old.occurrences))
        return quotes[old.text]

    def span(old: Sequence[Any]) -> list[Any]:
        return list(map(piece, old))

    def roles(old: Sequence[tuple[str, Any]]) -> list[tuple[str, Any]]:
        return [(name, piece(each)) for name, each in old]

    annotations = [
        replace(
            each,
            target=span(each.target),
            labels=roles(each.labels),
            supports=span(each.supports),
            first_target_layer=each.first_target_layer and span(each.first_target_layer),
            quoted=each.quoted
            and each.quoted._replace(target=span(each.quoted.target), labels=roles(each.quoted.labels)),
        )
        for each in sentence.annotations
    ]
    entities = [(name, span(pieces)) for name, pieces in sentence.entities]
    return replace(sentence, text=text, annotations=annotations, entities=entities, tags=[])


def are_numbered(gold: AnySentence, system: AnySentence) -> bool:
    """Whether both come from open-sesame's files, which number their sentences."""
    return gold.traits.lossy_forms and system.traits.lossy_forms


def aligned_to(gold: AnySentence, system: AnySentence) -> AnySentence | None:
    """Return the system's sentence with its offsets carried onto the gold's text, or None if it is another sentence."""
    text = gold.text
    if system.text == text:
        return system
    if not isinstance(system, SpanSentence):
        return system if comparable(system.text) == comparable(text) else None
    alignment = (
        (are_numbered(gold, system) and align_tokens(system.text, text))
        or align(system.text, text, system.traits.lossy_forms, gold.traits.lossy_forms)
        or _align_loosely(system.text, text)
    )
    return _carried(system, alignment, text) if alignment else None


def aligned_by_number(gold: AnySentence, system: AnySentence) -> AnySentence | None:
    """As `aligned_to`, for two of open-sesame's sentences with one number. Fewer than half their words may differ."""
    is_one_number = are_numbered(gold, system) and gold.id == system.id
    alignment = is_one_number and align_tokens(system.text, gold.text, (len(gold.text.split()) - 1) // 2)
    return _carried(cast("SpanSentence", system), alignment, gold.text) if alignment else None


def join_records(records: Sequence[AnySentence], onto: AnySentence) -> AnySentence:
    """Join span records into one sentence, on the text of `onto`. Each must align to that text."""
    aligned = cast("list[SpanSentence]", [aligned_to(onto, record) for record in records])
    if len(aligned) == 1:
        return aligned[0]
    return replace(
        aligned[0],
        annotations=[each for record in aligned for each in record.annotations],
        entities=[each for record in aligned for each in record.entities],
        is_row=True,
        has_reply=any(record.has_reply for record in aligned),
        misfit=next((record.misfit for record in aligned if record.misfit), None),
    )
