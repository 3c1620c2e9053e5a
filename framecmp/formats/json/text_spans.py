"""Spans that are given as character offsets or as quoted text."""

from __future__ import annotations

from bisect import bisect_left
from functools import cached_property
from typing import Any

from framecmp import limits
from framecmp.files.json_stream import Malformed, expect, is_absent
from framecmp.files.source import Source
from framecmp.formats.format import ENTITY_OVERRUN
from framecmp.model import Piece, Range, Span
from framecmp.notices import quote, shorten
from framecmp.scripts import splits_word

_ENTITY_SPAN = 'an entity\'s "span"'


class TextSpans:
    def __init__(self, text: str, source: Source, line: int) -> None:
        source.check_size(line, len(text), limits.SENTENCE_CHARACTERS, "characters")
        self._text = text
        self._source = source
        self._line = line
        self._used: set[tuple[str, Range]] = set()
        self._found: dict[str, list[Range]] = {}

    def continue_from(self, earlier: TextSpans) -> None:
        """For a further row of the same sentence, whose targets take other occurrences."""
        self._used = earlier._used

    def entity(self, name: str, value: Any) -> Span:
        return self.target(f"NE:{name}", value, _ENTITY_SPAN)

    def claim(self, frame: str, value: Any) -> None:
        for piece in self._pieces(value, '"target"'):
            if not isinstance(piece, str):
                self._used.add((frame, piece))

    def target(self, frame: str, value: Any, what: str = '"target"') -> Span:
        span: Span = []
        for piece in self._pieces(value, what):
            if isinstance(piece, str) and (places := self._occurrences(piece)):
                piece = next((place for place in places if (frame, place) not in self._used), places[0])
                self._used.add((frame, piece))
            span.append(piece)
        return span

    def filler(self, value: Any, target: Span) -> Span:
        """Empty for a role that is absent."""
        if plain := self._plain(value):
            return plain
        if isinstance(value, list) and not any(isinstance(piece, int | float) for piece in value):
            value = [piece for piece in value if not is_absent(piece)]
        if is_absent(value):
            return []
        anchors = [piece for piece in target if not isinstance(piece, str)] or [(0, 0)]
        span: Span = []
        for piece in self._pieces(value, '"span"'):
            if isinstance(piece, str) and (places := self._occurrences(piece)):
                piece = _nearest(places, anchors)
            span.append(piece)
        return span

    def _plain(self, value: Any) -> Span | None:
        """Nearly every span is one sound pair of offsets."""
        if type(value) is list and len(value) == 2:
            start, end = value
            if type(start) is type(end) is int and 0 <= start < end <= len(self._text):
                return [(start, end)]
        return None

    def _pieces(self, value: Any, what: str) -> list[Piece]:
        if plain := self._plain(value):
            return plain
        if isinstance(value, str) or (isinstance(value, list) and value and isinstance(value[0], int | float)):
            value = [value]
        if not isinstance(value, list) or not value:
            raise Malformed(f"expected [start, end], a list of those, or text for {what}")
        return [piece.strip() if isinstance(piece, str) else self._offsets(piece, what) for piece in value]

    def _offsets(self, value: Any, what: str) -> Range:
        ends = [expect(end, int, f"an offset of {what}") for end in expect(value, list, what)]
        if len(ends) != 2:
            raise Malformed(f"expected [start, end] for {what}")
        start, end = ends
        if not 0 <= start < end <= len(self._text):
            problem = (
                f"the offsets {shorten(str(ends))} are empty or outside the sentence's {len(self._text)} "
                "characters; count characters from 0, with the end excluded"
            )
            if what != _ENTITY_SPAN or not 0 <= start < end:
                raise Malformed(problem)
            self._source.flaw(self._line, problem, ENTITY_OVERRUN)
        return start, end

    def _occurrences(self, quoted: str) -> list[Range]:
        if quoted not in self._found:
            self._found[quoted] = self._search(quoted)
        places = self._found[quoted]
        if not places:
            problem = f"{quote(quoted)} does not occur in the sentence"
            self._source.flaw(self._line, problem, "quoted spans that are not in their sentence, and so wrong")
        elif len(places) > 1:
            self._source.count(self._line, "quoted spans that occur more than once, where one was picked")
        return places

    @cached_property
    def _visible(self) -> tuple[str, list[int]]:
        """The text without white space, and the offset of each character that is left."""
        offsets = [offset for offset, character in enumerate(self._text) if not character.isspace()]
        return "".join(self._text.split()), offsets

    def _search(self, quoted: str) -> list[Range]:
        """White space aside, and whole words if there are any: "he" should not be found in "the"."""
        text, places = self._text, []
        letters, offsets = self._visible
        wanted = "".join(quoted.split())
        start = letters.find(wanted) if wanted else -1
        while start >= 0:
            places.append((offsets[start], offsets[start + len(wanted) - 1] + 1))
            start = letters.find(wanted, start + 1)
        whole = [place for place in places if not any(splits_word(text, at) for at in place)]
        return [place for place in whole if text[slice(*place)].split() == quoted.split()] or whole or places


def _nearest(places: list[Range], anchors: list[Range]) -> Range:
    """By the gap between them, which is negative where they overlap. The earlier wins a tie."""
    candidates = []
    for start, end in anchors:
        after = bisect_left(places, (start, 0))
        for place in places[max(after - 1, 0) : after + 1]:
            candidates.append((max(place[0] - end, start - place[1]), place))
    return min(candidates)[1]
