"""Spans that are given as character offsets or as quoted text."""

from __future__ import annotations

import re
from contextlib import suppress
from functools import cached_property
from typing import Any

from framecmp import limits
from framecmp.files.records import NAN_SPELLINGS, Malformed, embedded, is_absent
from framecmp.files.source import Source
from framecmp.formats.format import ENTITY_OVERRUN
from framecmp.formats.json.sentences import expect
from framecmp.formats.quoted_text import nearest
from framecmp.formats.tokens import check_labels, splits_word
from framecmp.model import Quote, Range, Span
from framecmp.notices import quote, shorten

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
        self._found: dict[str, Quote] = {}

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
        if _START_OF_LIST.match(value) and not self._search(value):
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
        if offsets := self.offsets(value):
            return [offsets]
        if isinstance(value, list) and not any(isinstance(piece, int | float) for piece in value):
            value = [piece for piece in value if not is_absent(piece)]
        return [] if is_absent(value) else self._pieces(value, '"span"')

    def filler(self, value: Any, target: Span) -> Span:
        """Return a role's pieces, with each quote placed near the target."""
        return [nearest(piece, target) for piece in self.role(value)]

    def _pieces(self, value: Any, what: str, warn: bool = True) -> Written:
        if isinstance(value, str) or (isinstance(value, list) and value and isinstance(value[0], int | float)):
            value = [value]
        if not isinstance(value, list) or not value:
            raise Malformed(f"expected [start, end], a list of those, or text for {what}")
        return [self._quote(each.strip(), warn) if isinstance(each, str) else self._range(each, what) for each in value]

    def _range(self, value: Any, what: str) -> Quote | Range:
        start, end = ends = _two_numbers(value, what)
        if not 0 <= start < end <= len(self.text):
            problem = (
                f"the offsets {shorten(str(ends))} are empty or outside the sentence's {len(self.text)} "
                "characters; count characters from 0, with the end excluded"
            )
            if what != _ENTITY_SPAN or not 0 <= start < end:
                raise Malformed(problem)
            self._source.flaw(self._line, problem, ENTITY_OVERRUN)
        return start, end

    def _quote(self, text: str, warn: bool) -> Quote:
        if text not in self._found:
            self._found[text] = Quote(text, self._search(text))
        found = self._found[text]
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

    def _search(self, quoted: str) -> list[Range]:
        """Ignore white space, and prefer whole words: "he" should not be found in "the"."""
        text, places = self.text, []
        letters, offsets = self._visible
        wanted = "".join(quoted.split())
        start = letters.find(wanted) if wanted else -1
        while start >= 0:
            places.append((offsets[start], offsets[start + len(wanted) - 1] + 1))
            start = letters.find(wanted, start + 1)
        whole = [place for place in places if not any(splits_word(text, at) for at in place)]
        return [place for place in whole if text[slice(*place)].split() == quoted.split()] or whole or places


class SpansWithoutText(TextSpans):
    """Reads the spans of a record that has no text. Only their shape can be checked, and none can be placed."""

    def _range(self, value: Any, what: str) -> Quote:
        return Quote(str(_two_numbers(value, what)), [])

    def _quote(self, text: str, warn: bool) -> Quote:
        return Quote(text, [])


def _two_numbers(value: Any, what: str) -> list[int]:
    ends = [expect(end, int, f"an offset of {what}") for end in expect(value, list, what)]
    if len(ends) != 2:
        raise Malformed(f"expected [start, end] for {what}")
    return ends
