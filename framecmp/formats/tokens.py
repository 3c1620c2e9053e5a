"""Token numbers as character offsets, for the formats that count tokens."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from itertools import accumulate
from typing import Any

from framecmp.files.json_stream import Malformed, expect
from framecmp.files.source import Source
from framecmp.model import Span
from framecmp.notices import plural


class Tokens:
    """The tokens of one sentence. Its text is the tokens joined by spaces."""

    def __init__(self, forms: Sequence[str], source: Source) -> None:
        self.forms = forms
        self.text = " ".join(forms)
        self._starts = list(accumulate((len(form) + 1 for form in forms), initial=0))
        self._source = source

    def piece(self, first: int, last: int, line: int) -> tuple[int, int]:
        """Return the characters from the first token to the last, both included."""
        if first > last:
            raise self._source.error(line, f"the span at token {first} ends before it starts; correct it")
        if first < 0 or last >= len(self.forms):
            raise self._source.error(
                line,
                f"token {first if first < 0 else last} is outside its sentence, which has "
                f"{plural(len(self.forms), 'token')}, counted from 0; correct the offset",
            )
        return self._starts[first], self._starts[last + 1] - 1

    def between(self, ends: Any, what: str, line: int) -> tuple[int, int]:
        """Return the characters of a JSON value [first, last]. `what` names the value in errors."""
        numbers = [expect(end, int, f"each of {what}") for end in expect(ends, list, what)]
        if len(numbers) != 2:
            raise Malformed(f"expected [first, last] for {what}")
        return self.piece(numbers[0], numbers[1], line)

    def span(self, positions: Iterable[int], line: int) -> Span:
        """Return the characters of these tokens, as one piece for each run of neighbours."""
        runs: list[list[int]] = []
        for position in sorted(set(positions)):
            if runs and runs[-1][1] == position - 1:
                runs[-1][1] = position
            else:
                runs.append([position, position])
        return [self.piece(first, last, line) for first, last in runs]
