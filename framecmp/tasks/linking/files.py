"""Entity mentions in neleval's layout and in TAC KBP's: queries and link tables until 2014, and mentions after."""

from __future__ import annotations

import re
from collections.abc import Iterator
from itertools import dropwhile
from math import inf
from operator import not_
from typing import NamedTuple
from unicodedata import normalize

from framecmp.errors import MismatchError, UsageError
from framecmp.files.source import Source, StrPath
from framecmp.files.tables import is_quoted
from framecmp.files.xml_stream import elements, line_of
from framecmp.notices import quote
from framecmp.tasks.common import instance_lines, number

YEARS = range(2009, 2015)

# A number, or what programs write for a missing one. No entity type or genre looks like this.
_MEANT_AS_SCORE = re.compile(r"[-+.]*([0-9].*|nan|inf|infinity|n/?a|none|null)", re.IGNORECASE)
_PLACE = re.compile(r"(.+): ?([0-9]+) ?[-–] ?([0-9]+)")
_COLUMNS = "run, mention ID, text, docid:start-end, KB ID, type, mention kind and score"

Span = tuple[str, int, int]  # Document, start, and end, which is included.
_Rows = list[tuple[int, list[str]]]  # Each line's number and cells.


class Mention(NamedTuple):
    span: Span
    document: str
    entity: str
    type: str
    kb_entry: str | None  # The entity, unless it is NIL.


class _Candidate(NamedTuple):
    question: int | str | Span  # What rival candidates share: a line, a query's ID or a span, by the layout.
    line: int
    span: Span
    entity: str
    score: float | None
    type: str


class _Queries(NamedTuple):
    name: str
    spans: dict[str, Span]
    has_offsets: bool


class Mentions:
    """The mentions of one file. Equal lines count once."""

    def __init__(self, source: Source, answers: list[_Candidate]) -> None:
        self.source = source
        self.scores = {answer.score for answer in answers}
        self.lines = {answer.span: answer.line for answer in reversed(answers)}
        self.found: dict[Mention, None] = {}
        entity_at: dict[Span, str] = {}
        for _, line, span, entity, _, kind in answers:
            mention = Mention(span, span[0], entity, kind, entity if entity and not entity.startswith("NIL") else None)
            if mention in self.found:
                source.count(line, "repeated mentions, counted once")
            elif entity_at.setdefault(span, entity) != entity:
                source.count(line, "spans under a second ID; clusters take the alphabetically first")
            self.found[mention] = None


def read_sides(
    gold: Source, system: Source, gold_xml: StrPath | None, system_xml: StrPath | None, year: int | None
) -> tuple[Mentions, Mentions]:
    made_up_offsets: dict[str, int] = {}
    gold_queries, system_queries = (
        None if xml is None else _read_queries(Source(xml, gold.notices), year, made_up_offsets)
        for xml in (gold_xml, system_xml)
    )
    gold_rows, system_rows = _rows(gold), _rows(system)
    if system_queries is None and gold_queries and _is_link_table(system_rows, gold_queries):
        system_queries = gold_queries
    if len({queries is None or queries.has_offsets for queries in (gold_queries, system_queries)}) > 1:
        problem = "one side's queries have no offsets, so both must be link tables on those queries"
        raise MismatchError(system.name, 1, problem)
    golds = _answers(gold_rows, gold, gold_queries, is_gold=True)
    systems = _answers(system_rows, system, system_queries, is_gold=False)
    if gold_queries:
        systems = _only_asked(systems, golds, gold_queries, system)
    if _is_from_2015(gold_rows):
        golds = _comparable_with(systems, golds)
    elif _is_from_2015(system_rows):
        systems = _comparable_with(golds, systems)
    return Mentions(gold, golds), Mentions(system, systems)


def _rows(source: Source) -> _Rows:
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


def _answers(rows: _Rows, source: Source, queries: _Queries | None, is_gold: bool) -> list[_Candidate]:
    """Return the candidate with the top score for each question, or the first if there is a tie."""
    if not _is_from_2015(rows):
        candidates = _read_link_table(rows, source, queries, is_gold) if queries else _read_neleval(rows, source)
    elif queries:
        raise UsageError(f"{source.name} has its own offsets, as in TAC from 2015 on; leave out {queries.name}")
    else:
        candidates = _read_from_2015(rows, source)
    best: dict[object, _Candidate] = {}
    for candidate in candidates:
        rival = best.setdefault(candidate.question, candidate)
        if candidate.score is not None and candidate.score > (-inf if rival.score is None else rival.score):
            best[candidate.question] = candidate._replace(line=rival.line)
    return list(best.values())


def _comparable_with(others: list[_Candidate], answers: list[_Candidate]) -> list[_Candidate]:
    """Cut types such as PER/NAM down to PER, unless the other side's types have the mention kind too."""
    if any("/" in other.type for other in others):
        return answers
    return [answer._replace(type=answer.type.rpartition("/")[0]) for answer in answers]


def _span(document: str, start: str, end: str, source: Source, line: int, is_exclusive: bool = False) -> Span:
    first, last = source.integer(start, line, "the start"), source.integer(end, line, "the end") - is_exclusive
    if not 0 <= first <= last:
        raise source.error(line, f"expected a start from 0 up and an end no lower, found {first} and {last}")
    return document, first, last


def _score(text: str, source: Source, line: int) -> float | None:
    score = number(text)
    if text and score is None:
        raise source.error(line, f"expected a number for the score, found {quote(text)}")
    return score


def _quoted(cells: list[str]) -> str:
    return quote("\t".join(cells))


def _read_neleval(rows: _Rows, source: Source) -> Iterator[_Candidate]:
    for line, cells in rows:
        if len(cells) < 3 or not cells[0] or not (cells[1].isdigit() or number(cells[1]) is not None):
            problem = f"expected document, start and end, separated by tabs, found {_quoted(cells)}"
            fields = cells if len(cells) > 1 else cells[0].split()
            if len(fields) > 1 and re.match(r"[^\W\d]", fields[1]) and not any(map(str.isdigit, fields[2:-1])):
                problem += "; a TAC link table needs its queries, after --gold-queries or --system-queries"
            raise source.error(line, problem)
        span = _span(cells[0], cells[1], cells[2], source, line)
        for at in range(3, max(len(cells), 4), 3):
            entity, score, kind, *_ = *cells[at : at + 3], "", "", ""
            yield _Candidate(line, line, span, entity, _score(score, source, line), kind)


def _read_queries(source: Source, year: int | None, made_up_offsets: dict[str, int]) -> _Queries:
    """Read each query's span. A query without offsets gets a made-up negative one, the same for gold and system."""
    spans: dict[str, Span] = {}
    exclusive = inclusive = 0  # How many names have the length that each way of counting the end gives.
    for query in elements(source, "query"):
        line, name = line_of(query), normalize("NFC", query.get("id", "").strip())
        docid, beg, end, text = (query.findtext(f"{{*}}{tag}", "").strip() for tag in ("docid", "beg", "end", "name"))
        if not name or not docid or name in spans:
            raise source.error(line, "expected a <query> with an id of its own and a <docid>")
        if beg or end:
            _, start, last = _span(docid, beg, end, source, line, is_exclusive=year == 2011)
            exclusive += 0 < len(text) == last - start
            inclusive += len(text) == last - start + 1
        else:
            start = last = made_up_offsets.setdefault(name, -1 - len(made_up_offsets))
        spans[name] = normalize("NFC", docid), start, last
    if not spans:
        raise source.error(1, "expected TAC queries, but found no <query>")
    if year is None and exclusive > max(inclusive, len(spans) // 2):
        source.notices.add(f"{source.name}: the ends were read as exclusive, as in 2011, since that fits the names")
        return _read_queries(source, 2011, made_up_offsets)
    return _Queries(source.name, spans, any(start >= 0 for _, start, _ in spans.values()))


def _is_link_table(rows: _Rows, queries: _Queries) -> bool:
    cells = rows[0][1] if rows else []
    has_offsets = len(cells) > 2 and all(number(cell) is not None for cell in cells[1:3])
    return not _is_from_2015(rows) and (not has_offsets or cells[0] in queries.spans)


def _read_link_table(rows: _Rows, source: Source, queries: _Queries, is_gold: bool) -> Iterator[_Candidate]:
    first_entities: dict[str, str] = {}
    name = ""
    for line, cells in rows:
        name, *rest = fields = list(dropwhile(not_, cells if len(cells) > 1 else cells[0].split())) or cells
        if not rest or not rest[0]:
            raise source.error(line, f"expected a query ID and an entity ID, found {_quoted(fields)}")
        if name in queries.spans:
            has_rival = first_entities.setdefault(name, rest[0]) != rest[0]
            score, kind = _score_and_type(rest[1:], source, line, is_gold, has_rival)
            yield _Candidate(name, line, queries.spans[name], rest[0], score, kind)
        else:
            source.count(line, "links whose query is not in the XML, not counted")
    if rows and not first_entities:
        problem = f"this table and {queries.name} have no query ID in common; here is {quote(name)}"
        raise MismatchError(source.name, 1, problem)
    if is_gold and (unanswered := len(queries.spans) - len(first_entities)):
        source.notices.add(f"queries of {queries.name} without a gold link, not counted: {unanswered}")


def _score_and_type(
    cells: list[str], source: Source, line: int, is_gold: bool, has_rival: bool
) -> tuple[float | None, str]:
    """Read what follows an entity ID: a type and a score, or only one of them. A gold may have further columns."""
    first, second, *further = *cells, "", ""
    score_is_first = bool(_MEANT_AS_SCORE.fullmatch(first)) and not (first.isalpha() and number(second) is not None)
    is_scored = score_is_first or bool(_MEANT_AS_SCORE.fullmatch(second))
    if not is_gold and is_scored and any(map(_MEANT_AS_SCORE.fullmatch, further)):
        raise source.error(line, "expected query, ID, type and score at most; give each candidate a line of its own")
    if score_is_first:
        return _score(first, source, line), second
    # Rival candidates need scores to rank them.
    return _score(second, source, line) if (is_scored or has_rival) and not is_gold else number(second), first


def _only_asked(
    answers: list[_Candidate], golds: list[_Candidate], queries: _Queries, source: Source
) -> list[_Candidate]:
    """Leave out the answers to queries that have no gold link. An answer names its query by ID or by span."""
    linked = {gold.question for gold in golds}
    unlinked = {(name, span) for name, span in queries.spans.items() if name not in linked}
    spans = {span for _, span in unlinked} - {gold.span for gold in golds}
    kept = []
    for answer in answers:
        if answer.span in spans or (answer.question, answer.span) in unlinked:
            source.count(answer.line, "answers to queries without a gold link, not counted")
        else:
            kept.append(answer)
    if golds and answers and not kept:
        problem = "no answer is to a query that the gold links; check that both are for the same data"
        raise MismatchError(source.name, answers[-1].line, problem)
    return kept


def _is_from_2015(rows: _Rows) -> bool:
    cells = rows[0][1] if rows else []
    if len(cells) < 5 or not _PLACE.fullmatch(cells[3]):
        return False
    # In neleval's format the entity ID may also look like docid:start-end, but then a score follows it.
    has_offsets = all(cell.lstrip("+").isdigit() for cell in cells[1:3])
    return not has_offsets or (bool(cells[4]) and number(cells[4]) is None)


def _read_from_2015(rows: _Rows, source: Source) -> Iterator[_Candidate]:
    """As in neleval, several lines on one span are candidates, and the type includes the mention kind: PER/NAM."""
    first_lines: dict[Span, int] = {}
    for line, cells in rows:
        place = _PLACE.fullmatch(cells[3]) if len(cells) > 6 else None
        if place is None or not cells[4]:
            raise source.error(line, f"expected {_COLUMNS}, separated by tabs, found {_quoted(cells)}")
        span = _span(place[1], place[2], place[3], source, line)
        if first_lines.setdefault(span, line) != line:
            source.count(line, "further lines on one span, of which the top score stands")
        entity, entity_type, kind, score, *_ = *cells[4:], ""
        yield _Candidate(span, line, span, entity, _score(score, source, line), f"{entity_type}/{kind}")
