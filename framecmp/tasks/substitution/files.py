"""The lines of lexical substitution's gold and answer files."""

from __future__ import annotations

import re
from typing import NamedTuple

from framecmp.files.source import Source
from framecmp.notices import quote
from framecmp.tasks.common import WRONG_WAY_ROUND

# The EVALITA guidelines print $ for the spaces, and once glue the ID to the item.
_SEPARATOR = re.compile(r"(:::?)[ \t$]?")
_GLUED = re.compile(r"(.+\.[A-Za-z]+)([0-9]+)")
_COUNTED = re.compile(r"(.*)\s([0-9]{1,9})", re.DOTALL)


class Line(NamedTuple):
    number: int
    item: str
    separator: str
    entries: list[str]  # As written, but for the empty ones at the end.


def read_lines(source: Source, skip_malformed: bool = False) -> dict[str, Line]:
    """By ID. The first line stands."""
    if source.first_character() == "<":
        raise source.error(1, "expected lines such as `lemma.pos id :: a;b`, found XML; that goes after --contexts")
    lines: dict[str, Line] = {}
    for number, text in source.lines():
        parts = _SEPARATOR.split(text, maxsplit=1)
        names = parts[0].replace("$", " ").split()
        if len(names) == 1 and (glued := _GLUED.fullmatch(names[0])):
            names = list(glued.groups())
        if len(parts) < 3 or len(names) < 2:
            if not skip_malformed:
                raise source.error(number, f"expected `lemma.pos id :: a;b`, found {quote(text)}")
            source.count(number, "malformed lines, which the legacy rules skip")
        elif names[-1] in lines:
            source.count(number, "repeated IDs, not counted")
        else:
            entries = parts[2].replace("\t", " ").split(";") if parts[2].replace(";", "").strip() else []
            while entries and not entries[-1]:
                entries.pop()
            lines[names[-1]] = Line(number, " ".join(names[:-1]), parts[1], entries)
    return lines


def has_counts(line: Line) -> bool:
    return bool(line.entries) and all(_COUNTED.fullmatch(entry.rstrip()) for entry in line.entries if entry.strip())


def counted_entries(line: Line, source: Source) -> list[tuple[str, int]]:
    found = []
    for entry in filter(str.strip, line.entries):
        counted = _COUNTED.fullmatch(entry.rstrip())
        if not counted or not counted[1].strip():
            hint = "" if any(_COUNTED.fullmatch(each) for each in line.entries) else f"; {WRONG_WAY_ROUND}"
            raise source.error(line.number, f"expected a substitute and its count, found {quote(entry)}{hint}")
        found.append((counted[1], int(counted[2])))
    return found
