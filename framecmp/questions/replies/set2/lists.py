"""Rule 5, for roles in lines: lists with bullets or numbers, Markdown tables, and plain lines."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator
from itertools import groupby, zip_longest

from framecmp.pairing.outcome import Roles
from framecmp.questions.replies.reading import Question
from framecmp.questions.replies.set2.answers import most_occur
from framecmp.questions.replies.set2.marks import CLOSING_QUOTES, COMBINING, QUOTES
from framecmp.questions.replies.set2.values import roles_of
from framecmp.questions.vocabulary import loose

_Line = tuple[str, str] | None  # A role and its text, or None for a line of another kind.

_BOLD = re.compile(r"\*\*|(?<!\w)__(?=[^\W_])|(?<=[^\s_])__(?!\w)")
_NAME = rf"[^\W\d][\w{COMBINING} -]*"
_BULLETED = re.compile(rf"""(?:[-*+•]|\d+[.)])\s+({_NAME}|[{QUOTES}]{_NAME}[{QUOTES}] *):(.*)""")
_CELL_BORDER = re.compile(r"(?<!\\)\|")
# An apostrophe within a word closes none.
_CLOSER = {
    mark: re.compile(rf"[{ends}](?!\w)" if "'" in ends else f"[{ends}]") for mark, ends in CLOSING_QUOTES.items()
}
_DOUBLED = re.compile(r"``(.+?)(?:''|``)")  # As FrameNet's sentences quote, or as Markdown marks code.


def roles_in_lines(text: str, question: Question) -> Roles | None:
    """Return the roles of the first kind of list that the reply has, or None if it has no list."""
    with_blanks = [line.strip() for line in _BOLD.sub("", text).splitlines()]
    lines = list(filter(None, with_blanks))
    for kind in (_bulleted(lines), _rows(with_blanks), _plain(lines, question)):
        lists = [[line for line in group if line] for is_list, group in groupby(kind, bool) if is_list]
        if lists:
            return _as_corrected(lists, question)
    return None


def _bulleted(lines: list[str]) -> Iterator[_Line]:
    return ((found[1], found[2]) if found else None for found in map(_BULLETED.match, lines))


def _rows(lines: list[str]) -> Iterator[_Line]:
    """A line of dashes may also stand between the rows of a body, or under the last. That row is no header."""
    in_body, header = False, ""
    numbered = [(number, line) for number, line in enumerate(lines) if line]
    for (number, line), (_, following) in zip_longest(numbered, numbered[1:], fillvalue=(0, "")):
        if _is_under_header(line):
            in_body = True
            continue
        cells = _CELL_BORDER.split(line.removeprefix("|"), 2) if in_body else []
        in_body = len(cells) > 1
        if _is_under_header(following) and (not in_body or line == header or not lines[number - 1]):
            in_body, header = False, line
        yield (cells[0], cells[1].replace(r"\|", "|")) if in_body else None


def _is_under_header(line: str) -> bool:
    return "|" in line and "-" in line and not line.strip("|-: \t")


def _plain(lines: list[str], question: Question) -> Iterator[_Line]:
    roles = question.role_names(question.frame)
    for line in lines:
        name, colon, text = line.partition(":")
        yield (name, text) if colon and roles.meant_by(name.strip()) else None


def _as_corrected(lists: Iterable[list[tuple[str, str]]], question: Question) -> Roles:
    """A later list replaces the roles that it names again. One that doesn't fit is ignored after one that does."""
    sentence = question.sentence
    by_role: dict[str, Roles] = {}
    one_has_fitted = False
    for lines in lists:
        named: dict[str, Roles] = {}
        for name, text in lines:
            named.setdefault(loose(name.strip()), []).extend(roles_of([(name, _unquoted(text, sentence))], sentence))
        fits = most_occur((text for roles in named.values() for _, text in roles), sentence)
        if fits or not one_has_fitted:
            by_role |= named
            one_has_fitted = fits
    return [role for roles in by_role.values() for role in roles]


def _unquoted(text: str, sentence: str) -> str:
    """Drop the quote marks around a text, or the remark after the quotation that it opens with."""
    text = text.strip()
    if text[:1] not in CLOSING_QUOTES:
        return text
    if text.startswith("``"):
        doubled = _DOUBLED.match(text)
        return doubled[1] if doubled and not most_occur([text], sentence) else text
    inner = text[1:-1] if len(text) > 1 and text[-1] in CLOSING_QUOTES[text[0]] else text
    closer = _CLOSER[text[0]].search(text, 1)
    return text[1 : closer.start()] if closer and not most_occur([inner], sentence) else inner
