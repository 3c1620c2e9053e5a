"""Which occurrence a quoted target or role means.

A reader places each quote without the gold. Pairing places the targets again, once the gold is known.
"""

from __future__ import annotations

import re
from bisect import bisect_left
from collections import defaultdict
from collections.abc import Callable, Hashable, Iterable, Iterator, Sequence
from dataclasses import replace
from functools import partial
from typing import Any, NamedTuple, TypeVar

from framecmp.model import Annotation, Piece, Quote, Quoted, Range, Span

T = TypeVar("T")

NO_TARGET = "(no target)"  # Stands for the target of a frame that has neither a target nor a lexical unit.
_PART_OF_SPEECH = re.compile(r"\.[a-z]{1,5}$")


class GoldTarget(NamedTuple):
    """The target of one gold frame."""

    span: tuple[Piece, ...]
    words: str
    lu: str


def lemma_of(lu: str) -> str:
    """Return "give" for "Give.v"."""
    return _PART_OF_SPEECH.sub("", lu.lower())


class TargetPlacer:
    """Shares out the occurrences in one sentence among its quoted targets, in the order in which they are given."""

    def __init__(self, gold: Sequence[GoldTarget] = (), normalise: Callable[[str], str] = str) -> None:
        """`gold` is in the order in which its targets are taken. Words are equal if `normalise` makes them so."""
        self._gold = gold
        self._normalise = normalise
        self._index: dict[Hashable, list[int]] = defaultdict(list)
        for number, (span, words, lu) in enumerate(gold):
            for key in (span, ("words", normalise(words)), ("lu", lu.lower()), ("lemma", lemma_of(lu))):
                self._index[key].append(number)
        self._taken_gold: set[int] = set()
        self._taken: set[Piece] = set()
        self._used: set[tuple[str, Piece]] = set()  # Each piece with the names of the frames that are on it.
        self._searches: dict[Hashable, Iterator[Any]] = {}

    def place_all(self, annotations: Sequence[Annotation]) -> list[Annotation]:
        """Targets whose place is known claim it first, so that a quoted target cannot take it from them."""
        is_open = [bool(each.quoted and not each.quoted.is_certain) for each in annotations]
        for annotation in (each for each, open_ in zip(annotations, is_open, strict=True) if not open_):
            span = tuple(annotation.target)
            self._take_gold(span, partial(self._index.__getitem__, span))
            self._claim(annotation.frame, span)
        return [self._place(each) if open_ else each for each, open_ in zip(annotations, is_open, strict=True)]

    def has_gold_target(self, annotation: Annotation) -> bool:
        """Whether some gold target has the text of this frame's quoted target, or its lexical unit."""
        return bool(annotation.quoted and self._gold_candidates(annotation.quoted, annotation.lu))

    def _place(self, annotation: Annotation) -> Annotation:
        quoted, frame, lu = annotation.quoted, annotation.frame, annotation.lu
        assert quoted is not None
        written = tuple(piece.text if isinstance(piece, Quote) else piece for piece in quoted.target) or lu.lower()
        span = self._take_gold(("quoted", written), lambda: self._gold_candidates(quoted, lu))
        if span is None:
            span = tuple(self._occurrence(frame, piece) for piece in quoted.target) or (lu or NO_TARGET,)
            if any(isinstance(piece, str) for piece in span):
                # The gold's target may have these words although they don't stand together, or be known by its unit.
                spans = [self._gold[number].span for number in self._gold_candidates(quoted, lu)] or [span]
                span = next((each for each in spans if (frame, each[0]) not in self._used), spans[0])
        self._claim(frame, span)
        return on_target(annotation, list(span))

    def _gold_candidates(self, quoted: Quoted, lu: str) -> list[int]:
        quotes = [piece for piece in quoted.target if isinstance(piece, Quote)]
        keys: list[Hashable] = []
        if quotes and len(quotes) == len(quoted.target):
            keys.append(("words", self._normalise(" ".join(quote.text for quote in quotes))))
            keys += [(occurrence,) for occurrence in quotes[0].occurrences] if len(quotes) == 1 else []
        elif not quoted.target and lu:
            # Either side may leave out the part of speech.
            keys += [("lu", lu.lower()), ("lemma", lu.lower()), ("lu", lemma_of(lu))]
        elif not quoted.target:
            keys.append((NO_TARGET,))
        return sorted({number for key in keys for number in self._index.get(key, ())})

    def _take_gold(self, search: Hashable, candidates: Callable[[], Iterable[int]]) -> tuple[Piece, ...] | None:
        if not self._gold:
            return None
        number = self._next(search, lambda: (each for each in candidates() if each not in self._taken_gold))
        if number is None:
            return None
        self._taken_gold.add(number)
        return self._gold[number].span

    def _occurrence(self, frame: str, piece: Quote | Range) -> Piece:
        """Return the first occurrence that is free, else the first that this frame has not used, else the first."""
        if not isinstance(piece, Quote):
            return piece
        text, places = piece
        place = (
            self._next(("free", text), lambda: (each for each in places if each not in self._taken))
            or self._next(("unused", frame, text), lambda: (each for each in places if (frame, each) not in self._used))
            or (places[0] if places else text)
        )
        self._claim(frame, [place])
        return place

    def _next(self, search: Hashable, start: Callable[[], Iterator[T]]) -> T | None:
        """Continue a search where it stopped. What it has passed stays taken, so the time is linear."""
        if search not in self._searches:
            self._searches[search] = start()
        return next(self._searches[search], None)

    def _claim(self, frame: str, span: Iterable[Piece]) -> None:
        for piece in span:
            self._taken.add(piece)
            self._used.add((frame, piece))


def on_target(annotation: Annotation, target: Span, is_certain: bool = False) -> Annotation:
    """Return a frame whose target was quoted, on this target, with its quoted roles placed near it."""
    quoted = annotation.quoted
    assert quoted is not None
    labels = [(role, nearest(piece, target)) for role, piece in quoted.labels]
    return replace(annotation, target=target, labels=labels, quoted=quoted._replace(is_certain=is_certain))


def nearest(piece: Quote | Range, target: Span) -> Piece:
    """Return the occurrence of a quoted role that is nearest its target. The earlier one wins a tie."""
    if not isinstance(piece, Quote):
        return piece
    text, places = piece
    candidates = []
    for start, end in [each for each in target if not isinstance(each, str)] or [(0, 0)]:
        after = bisect_left(places, (start, 0))
        for place in places[max(after - 1, 0) : after + 1]:
            gap = max(place[0] - end, start - place[1])  # Negative where the two overlap.
            candidates.append((gap, place))
    return min(candidates)[1] if candidates else text
