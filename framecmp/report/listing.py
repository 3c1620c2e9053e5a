"""What `show` prints. No line is wrapped or cut, so that grep and git see each item whole."""

from __future__ import annotations

import re
import unicodedata
from bisect import bisect_right
from collections.abc import Callable, Iterable, Iterator
from functools import cached_property
from itertools import accumulate

from framecmp.analysis.errors.item_text import Excerpt
from framecmp.changes.listing import Listing
from framecmp.pairing.texts.alignment import comparable
from framecmp.report.items import NO_WORD, in_full, step_text
from framecmp.report.layout import Styled
from framecmp.report.sentences import heading

# Clitics and punctuation, which some tokenisers split off and others do not.
_OWN_TOKEN = re.compile(
    r"""n't\b | '(?:s|d|m|re|ve|ll)\b | --+ | \.\.+ | [][(){}";!?$%] | (?<!\w)[.,:'] | [.,:'](?!\w)""",
    re.VERBOSE | re.IGNORECASE,
)


def listing_lines(listings: Iterable[Listing], why: bool) -> Iterator[str]:
    for at, (number, where, items, forms) in enumerate(listings):
        if at:
            yield ""
        if why:
            yield heading(f"Sentence {number}", f"{where.file}:{where.line}", where.id)
        # A word's spelling is a change in semantic XML, but not in a span format.
        spelling = _Spelling(where.text, _plainly if forms is None else str)
        yield Styled(spelling.whole, "bold")
        for item, path in items:
            yield f"  {in_full(item, spelling.words)}"
            yield from (Styled(f"      {step_text(step, forms or {})}", "dim") for step in path)


def _plainly(text: str) -> str:
    """Undo Treebank escapes and split off punctuation, so that two tokenisations of a text print the same."""
    plain = " ".join(comparable(token).replace("''", '"') for token in text.split())
    return " ".join(_OWN_TOKEN.sub(r" \g<0> ", unicodedata.normalize("NFC", plain)).split())


class _Spelling:
    """Spells the parts of one sentence. What it finds out about the sentence is kept, so it is searched only once."""

    def __init__(self, text: str, spelt: Callable[[str], str]) -> None:
        self._text, self._spelt = text, spelt
        self.whole = spelt(text)
        self._numbers: dict[str, list[dict[int, int]]] = {}

    def words(self, excerpt: Excerpt) -> str:
        parts = []
        for start, end in excerpt.ranges:
            part = self._spelt(self._text[start:end])
            parts.append(part + self._occurrence(part, start))
        return " + ".join(parts) or excerpt.words or NO_WORD

    def _occurrence(self, part: str, start: int) -> str:
        """Return the `[2]` of `the[2]`. Unlike an offset or an ID, it is the same in every version of a file."""
        if part not in self._numbers:
            self._numbers[part] = self._numbered(part) if self.whole.count(part) > 1 else []
        for numbers in self._numbers[part]:
            if number := numbers.get(self._in_whole(start)):
                return f"[{number}]" if len(numbers) > 1 else ""
        return ""

    def _numbered(self, part: str) -> list[dict[int, int]]:
        """Number the occurrences by where they start: first those that are whole words, then all."""
        patterns = rf"(?<!\w)(?={re.escape(part)}(?!\w))", rf"(?={re.escape(part)})"
        return [
            {found.start(): number for number, found in enumerate(re.finditer(pattern, self.whole), 1)}
            for pattern in patterns
        ]

    def _in_whole(self, offset: int) -> int:
        """Map an offset in the text to one in `whole`, by the number of visible characters before it."""
        starts, sizes, visible = self._index
        if offset >= len(self._text):
            return -1
        token = bisect_right(starts, offset) - 1
        start, end = starts[token : token + 2]
        # A token is spelt again only if spelling changed its size. In Chinese, a whole sentence may be one token.
        keeps_size = sizes[token + 1] - sizes[token] == end - start - (self._text[end - 1] == " ")
        before = sizes[token] + (offset - start if keeps_size else self._size(self._text[start:offset]))
        return visible[before] if before < len(visible) else -1

    @cached_property
    def _index(self) -> tuple[list[int], list[int], list[int]]:
        """Where each token starts, how many visible characters precede it, and where those stand in `whole`."""
        tokens = list(re.finditer(r"[^ ]+ ?| ", self._text))
        sizes = accumulate((self._size(token[0]) for token in tokens), initial=0)
        visible = [at for at, character in enumerate(self.whole) if character != " "]
        return [0, *(token.end() for token in tokens)], list(sizes), visible

    def _size(self, text: str) -> int:
        return len(self._spelt(text).replace(" ", ""))
