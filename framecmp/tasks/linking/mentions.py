"""Entity mentions in neleval's format."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator
from typing import NamedTuple
from unicodedata import normalize

from framecmp.files.source import Source
from framecmp.files.tables import is_quoted
from framecmp.notices import quote
from framecmp.tasks.common import instance_lines, number

Span = tuple[str, int, int]  # Document, start, end.
Rows = list[tuple[int, list[str]]]  # Each line's number and cells.


class Mention(NamedTuple):
    document: str
    start: int
    end: int  # Included.
    entity: str
    type: str
    kb_entry: str | None  # The entity, unless it is NIL.

    @property
    def span(self) -> Span:
        return self[:3]


class Candidate(NamedTuple):
    entity: str
    score: float | None
    type: str


class Answer(NamedTuple):
    span: Span
    candidates: list[Candidate]
    line: int
    query: str = ""


class Mentions:
    """The mentions of one file. Equal lines count once."""

    def __init__(self, source: Source, answers: Iterable[Answer]) -> None:
        self.source = source
        self.found: dict[Mention, None] = {}
        self.scores: set[float | None] = set()
        self.lines: dict[Span, int] = {}
        self._entity_at: dict[Span, str] = {}
        for span, candidates, line, _ in answers:
            self._add(span, candidates, line)

    def _add(self, span: Span, candidates: list[Candidate], line: int) -> None:
        """Add the candidate with the highest score, or the first of them if there is a tie."""
        best = candidates[0] if len(candidates) == 1 else max(candidates, key=_rank)
        is_nil = not best.entity or best.entity.startswith("NIL")
        mention = Mention(*span, best.entity, best.type, None if is_nil else best.entity)
        if mention in self.found:
            self.source.count(line, "repeated mentions, counted once")
        elif self._entity_at.setdefault(span, best.entity) != best.entity:
            self.source.count(line, "spans under a second ID; clusters take the alphabetically first")
        self.found[mention] = None
        self.lines.setdefault(span, line)
        self.scores.add(best.score)


def _rank(candidate: Candidate) -> float:
    return float("-inf") if candidate.score is None else candidate.score


def read_rows(source: Source) -> Rows:
    if source.first_character() == "<":
        problem = "expected tab-separated lines, found XML; queries go after --gold-queries or --system-queries"
        raise source.error(1, problem)
    return [(line, _cells(text)) for line, text in instance_lines(source)]


def _cells(text: str) -> list[str]:
    cells = [cell.strip() for cell in normalize("NFC", text).rstrip().split("\t")]
    return list(map(_unquoted, cells)) if '"' in text else cells


def _unquoted(cell: str) -> str:
    """Take off every layer of quoting, so that the title "Heroes" is the same after a spreadsheet has saved it."""
    return _unquoted(cell[1:-1].replace('""', '"').strip()) if is_quoted(cell) else cell


def quoted_row(fields: list[str]) -> str:
    return quote("\t".join(fields))


def read_answers(rows: Rows, source: Source) -> Iterator[Answer]:
    for line, fields in rows:
        if len(fields) < 3 or not fields[0] or not (fields[1].isdigit() or number(fields[1]) is not None):
            problem = f"expected document, start and end, separated by tabs, found {quoted_row(fields)}"
            raise source.error(line, problem + _hint(fields))
        start, end = source.integer(fields[1], line, "the start"), source.integer(fields[2], line, "the end")
        check_offsets(start, end, source, line)
        triples = [[*fields[at : at + 3], "", "", ""] for at in range(3, max(len(fields), 4), 3)]
        candidates = [Candidate(entity, score_of(score, source, line), kind) for entity, score, kind, *_ in triples]
        yield Answer((fields[0], start, end), candidates, line)


def _hint(fields: list[str]) -> str:
    fields = fields if len(fields) > 1 else fields[0].split()
    if len(fields) > 1 and re.match(r"[^\W\d]", fields[1]) and not any(map(str.isdigit, fields[2:-1])):
        return "; a TAC link table needs its queries, after --gold-queries or --system-queries"
    return ""


def check_offsets(start: int, end: int, source: Source, line: int) -> None:
    if not 0 <= start <= end:
        raise source.error(line, f"expected a start from 0 up and an end no lower, found {start} and {end}")


def score_of(text: str, source: Source, line: int) -> float | None:
    score = number(text)
    if text and score is None:
        raise source.error(line, f"expected a number for the score, found {quote(text)}")
    return score
