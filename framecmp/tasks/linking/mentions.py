"""Entity mentions in neleval's format."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from framecmp.files.source import Source
from framecmp.files.tables import is_quoted, split_tabs
from framecmp.notices import quote
from framecmp.tasks.common import number

Span = tuple[str, int, int]  # Document, start, end.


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
        self.scores.add(best.score)


def _rank(candidate: Candidate) -> float:
    return float("-inf") if candidate.score is None else candidate.score


def read_answers(source: Source) -> Iterator[Answer]:
    for line, text in source.lines():
        fields = split_tabs(text)
        if " \t" in text or "\t " in text or " " in (text[0], text[-1]):
            fields = [field if field.strip() else "" for field in fields]
            if any(name != name.strip() for name in (fields[0], *fields[3::3], *fields[5::3])):
                source.count(line, "lines with a space around an ID or a type, which is compared as written")
        if '"' in text and any(map(is_quoted, fields[3::3])):
            source.count(line, "IDs in double quotes, which are compared with them")
        if len(fields) < 3 or not fields[0] or not (fields[1].isdigit() or number(fields[1]) is not None):
            raise source.error(
                line, f"expected document, start and end, separated by tabs, found {quote(text)}{_hint(text)}"
            )
        start, end = source.integer(fields[1], line, "the start"), source.integer(fields[2], line, "the end")
        check_offsets(start, end, source, line)
        triples = [[*fields[at : at + 3], "", "", ""] for at in range(3, max(len(fields), 4), 3)]
        candidates = [Candidate(entity, score_of(score, source, line), kind) for entity, score, kind, *_ in triples]
        yield Answer((fields[0], start, end), candidates, line)


def _hint(text: str) -> str:
    fields = split_tabs(text) if "\t" in text else text.split()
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
