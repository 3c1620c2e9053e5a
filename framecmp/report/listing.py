"""What `show` prints. No line is wrapped or cut, so that grep and git see each item whole."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Callable, Iterable, Iterator
from functools import partial
from itertools import islice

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
        spelt = _plainly if forms is None else str
        whole = spelt(where.text)
        yield Styled(whole, "bold")
        words = partial(_words, text=where.text, whole=whole, spelt=spelt)
        for item, path in items:
            yield f"  {in_full(item, words)}"
            yield from (Styled(f"      {step_text(step, forms or {})}", "dim") for step in path)


def _plainly(text: str) -> str:
    """Undo Treebank escapes and split off punctuation, so that two tokenisations of a text print the same."""
    plain = " ".join(comparable(token).replace("''", '"') for token in text.split())
    return " ".join(_OWN_TOKEN.sub(r" \g<0> ", unicodedata.normalize("NFC", plain)).split())


def _words(excerpt: Excerpt, text: str, whole: str, spelt: Callable[[str], str]) -> str:
    parts = []
    for start, end in excerpt.ranges:
        part = spelt(text[start:end])
        parts.append(part + _occurrence(part, spelt(text[:start]), whole) if whole.count(part) > 1 else part)
    return " + ".join(parts) or excerpt.words or NO_WORD


def _occurrence(part: str, preceding: str, whole: str) -> str:
    """Return the `[2]` of `the[2]`. Unlike an offset or an ID, this number is the same in every version of a file."""
    before = len(preceding.replace(" ", ""))
    at = next(islice((at for at, character in enumerate(whole) if character != " "), before, None), None)
    for pattern in (rf"(?<!\w)(?={re.escape(part)}(?!\w))", rf"(?={re.escape(part)})"):
        starts = [found.start() for found in re.finditer(pattern, whole)]
        if at is not None and at in starts:
            return f"[{starts.index(at) + 1}]" if len(starts) > 1 else ""
    return ""
