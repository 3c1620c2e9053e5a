"""Read spans that are offsets or quoted text, and find which occurrence a quote means.

A reader places each quote without the gold. Pairing places the targets again, once the gold is known.
"""

from __future__ import annotations

import re
from bisect import bisect_left
from collections.abc import Hashable, Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from functools import cached_property
from typing import Any

from framecmp import limits
from framecmp.errors import Malformed
from framecmp.files.source import Source
from framecmp.formats.format import ENTITY_OVERRUN, check_labels
from framecmp.formats.tokens import splits_word
from framecmp.formats.values import NAN_SPELLINGS, embedded, is_absent, two_numbers
from framecmp.model import Annotation, Piece, Quote, Range, Span
from framecmp.notices import quote, shorten

NO_TARGET = "(no target)"  # Stands for the target of a frame that has neither a target nor a lexical unit.
_PART_OF_SPEECH = re.compile(r"\.[a-z]{1,5}$")
_ENTITY_SPAN = 'an entity\'s "span"'
_OFFSET = re.compile(r"[0-9]{1,6}")
_START_OF_LIST = re.compile(r"\s*(?:\[|\(|(?:np\.)?array\(|tensor\()")

Written = list[Quote | Range]


class TextSpans:
    """Reads the spans of one record. It checks offsets against the text, and finds the occurrences of quotes."""

    def __init__(self, text: str, source: Source, line: int) -> None:
        source.check_size(line, len(text), limits.SENTENCE_CHARACTERS, "characters")
        self.text = text
        self._source = source
        self._line = line
        self._pieces_seen = 0
        self._found: dict[str, list[Range]] = {}

    def offsets(self, value: Any) -> Range | None:
        """Return the span if it is one valid pair of offsets, as nearly all are."""
        if type(value) is list and len(value) == 1:  # A column of one type gives every span as a list of pieces.
            (value,) = value
        if type(value) is list and len(value) == 2:
            start, end = value
            if type(start) is type(end) is int and 0 <= start < end <= len(self.text):
                return start, end
        return None

    def restored(self, value: Any) -> Any:
        """Undo what pandas does to a span: turn "[6, 10]" into offsets, "nan" into None, and 1998 into "1998".

        Text that the sentence holds is a quote, and stays as it is.
        """
        if type(value) in (int, float) and self.has_word(digits := str(value).removesuffix(".0")):
            return digits
        if isinstance(value, list):
            self._pieces_seen += len(value) if len(value) > 2 else 0
            check_labels(self._source, self._line, self._pieces_seen)
            # A column of one type turns [6, 10] into ["6", "10"], if other rows quote their spans.
            is_numbers = len(value) == 2 and all(isinstance(end, str) and _OFFSET.fullmatch(end) for end in value)
            if is_numbers and not all(map(self.has_word, value)):
                return list(map(int, value))
            return [self.restored(piece) if isinstance(piece, str) else piece for piece in value]
        if not isinstance(value, str):
            return value
        if value.strip() in NAN_SPELLINGS:
            return value if self.has_word(value.strip()) else None
        if _START_OF_LIST.match(value) and not self._occurrences(value):
            with suppress(Malformed):
                inner = embedded(value, "a span")
                # "[1]" and "(1990)" are wrong quotes, and no offsets.
                if isinstance(inner, list) and not (len(inner) == 1 and isinstance(inner[0], int | float)):
                    return inner
        return value

    def has_word(self, word: str) -> bool:
        return re.search(rf"(?<![A-Za-z0-9]){re.escape(word)}(?![A-Za-z0-9])", self.text) is not None

    def target(self, value: Any, warn: bool) -> Written:
        return self._pieces(value, '"target"', warn)

    def entity(self, value: Any) -> Written:
        return self._pieces(value, _ENTITY_SPAN)

    def role(self, value: Any) -> Written:
        """Return no pieces for a role that is absent."""
        if isinstance(value, list) and not any(isinstance(piece, int | float) for piece in value):
            value = [piece for piece in value if not is_absent(piece)]
        return [] if is_absent(value) else self._pieces(value, '"span"')

    def _pieces(self, value: Any, what: str, warn: bool = True) -> Written:
        if isinstance(value, str) or (isinstance(value, list) and value and isinstance(value[0], int | float)):
            value = [value]
        if not isinstance(value, list) or not value:
            raise Malformed(f"expected [start, end], a list of those, or text for {what}")
        return [self._quote(each.strip(), warn) if isinstance(each, str) else self._range(each, what) for each in value]

    def _range(self, value: Any, what: str) -> Quote | Range:
        start, end = two_numbers(value, what)
        if not 0 <= start < end <= len(self.text):
            problem = (
                f"the offsets {shorten(str([start, end]))} are empty or outside the sentence's {len(self.text)} "
                "characters; count characters from 0, with the end excluded"
            )
            if what != _ENTITY_SPAN or not 0 <= start < end:
                raise Malformed(problem)
            self._source.flaw(self._line, problem, ENTITY_OVERRUN)
        return start, end

    def _quote(self, text: str, warn: bool) -> Quote:
        found = Quote(text, self._occurrences(text))
        if warn and not found.occurrences:
            problem = f"{quote(text)} does not occur in the sentence"
            self._source.flaw(self._line, problem, "quoted spans that are not in their sentence, and so wrong")
        elif warn and len(found.occurrences) > 1:
            self._source.count(self._line, "quoted spans that occur more than once, where one was picked")
        return found

    @cached_property
    def _visible(self) -> tuple[str, list[int]]:
        """The text without white space, and the offset of each character that is left."""
        offsets = [offset for offset, character in enumerate(self.text) if not character.isspace()]
        return "".join(self.text.split()), offsets

    def _occurrences(self, quoted: str) -> list[Range]:
        """Ignore white space, and prefer whole words: "he" should not be found in "the"."""
        if quoted not in self._found:
            (letters, offsets), wanted, text = self._visible, "".join(quoted.split()), self.text
            places, start = [], -1
            while wanted and (start := letters.find(wanted, start + 1)) >= 0:
                places.append((offsets[start], offsets[start + len(wanted) - 1] + 1))
            whole = [place for place in places if not any(splits_word(text, at) for at in place)]
            same_words = [place for place in whole if text[slice(*place)].split() == quoted.split()]
            self._found[quoted] = same_words or whole or places
        return self._found[quoted]


class SpansWithoutText(TextSpans):
    """Reads the spans of a record that has no text. Only their shape can be checked, and none can be placed."""

    def _range(self, value: Any, what: str) -> Quote:
        return Quote(str(list(two_numbers(value, what))), [])

    def _quote(self, text: str, warn: bool) -> Quote:
        return Quote(text, [])


def lemma_of(lu: str) -> str:
    """Return "give" for "Give.v"."""
    return _PART_OF_SPEECH.sub("", lu.lower())


def is_open(frame: Annotation) -> bool:
    """Whether the frame's target is still to be placed, or may be placed again."""
    return frame.quoted is not None and not frame.quoted.is_certain


def written_target(frame: Annotation) -> Hashable:
    """Return the offsets, words or lexical unit by which the frame's record gives its target."""
    pieces = frame.quoted.target if frame.quoted else frame.target
    return tuple(piece.text if isinstance(piece, Quote) else piece for piece in pieces) or frame.lu


class TargetPlacer:
    """Shares out the occurrences in one sentence among its quoted targets, in the order in which they are given."""

    def __init__(self) -> None:
        self._taken: set[tuple[str | None, Piece]] = set()  # Each piece with None, and with the frames that are on it.
        self._untried: dict[Hashable, Iterator[Range]] = {}  # A search goes on where it stopped, so time is linear.

    def place_all(self, frames: Sequence[Annotation]) -> list[Annotation]:
        """Targets whose place is known claim it first, so that a quoted target cannot take it from them."""
        for frame in frames:
            self.claim(frame.frame, () if is_open(frame) else frame.target)
        return [self.place(frame) if is_open(frame) else frame for frame in frames]

    def claim(self, name: str, target: Sequence[Piece]) -> None:
        for piece in target:
            self._taken.update([(None, piece), (name, piece)])

    def place(self, frame: Annotation) -> Annotation:
        assert frame.quoted is not None
        target: Span = []
        for piece in frame.quoted.target:
            target.append(self._occurrence(frame.frame, piece) if isinstance(piece, Quote) else piece)
            self.claim(frame.frame, target[-1:])
        return on_target(frame, target or [frame.lu or NO_TARGET])

    def _occurrence(self, name: str, quoted: Quote) -> Piece:
        """Return the first occurrence that is free, else the first that this frame has not used, else the first."""
        for user in (None, name):
            for place in self._untried.setdefault((user, quoted.text), iter(quoted.occurrences)):
                if (user, place) not in self._taken:
                    return place
        return quoted.occurrences[0] if quoted.occurrences else quoted.text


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
