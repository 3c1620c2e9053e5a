"""Read both sides, in neleval's layout or in TAC KBP's: queries and link tables until 2014, and mentions after."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator
from itertools import dropwhile
from operator import not_
from typing import NamedTuple
from unicodedata import normalize

from framecmp.errors import MismatchError, UsageError
from framecmp.files.source import Source, StrPath
from framecmp.files.xml_stream import elements, line_of
from framecmp.notices import quote
from framecmp.tasks.common import number
from framecmp.tasks.linking.mentions import (
    Answer,
    Candidate,
    Mentions,
    Rows,
    Span,
    check_offsets,
    quoted_row,
    read_answers,
    read_rows,
    score_of,
)

YEARS = range(2009, 2015)

# A number, or what programs write for a missing one. No entity type or genre looks like this.
_MEANT_AS_SCORE = re.compile(r"[-+.]*([0-9].*|nan|inf|infinity|n/?a|none|null)", re.IGNORECASE)
_PLACE = re.compile(r"(.+): ?([0-9]+) ?[-–] ?([0-9]+)")
_COLUMNS = "run, mention ID, text, docid:start-end, KB ID, type, mention kind and score"


class Queries(NamedTuple):
    name: str
    spans: dict[str, Span]
    has_offsets: bool


def read_sides(
    gold: Source, system: Source, gold_xml: StrPath | None, system_xml: StrPath | None, year: int | None
) -> tuple[Mentions, Mentions]:
    made_up_offsets: dict[str, int] = {}
    gold_queries, system_queries = (
        None if xml is None else _read_queries(Source(xml, gold.notices), year, made_up_offsets)
        for xml in (gold_xml, system_xml)
    )
    gold_rows, system_rows = read_rows(gold), read_rows(system)
    has_kinds = _is_from_2015(gold_rows), _is_from_2015(system_rows)
    if system_queries is None and gold_queries and not has_kinds[1] and _is_link_table(system_rows, gold_queries):
        system_queries = gold_queries
    if len({queries is None or queries.has_offsets for queries in (gold_queries, system_queries)}) > 1:
        problem = "one side's queries have no offsets, so both must be link tables on those queries"
        raise MismatchError(system.name, 1, problem)
    golds = list(_answers(gold_rows, gold, gold_queries, is_gold=True))
    systems = list(_answers(system_rows, system, system_queries, is_gold=False))
    if gold_queries:
        systems = list(_only_asked(systems, golds, gold_queries, system))
    if has_kinds == (True, False):
        golds = _comparable_with(systems, golds)
    elif has_kinds == (False, True):
        systems = _comparable_with(golds, systems)
    return Mentions(gold, golds), Mentions(system, systems)


def _answers(rows: Rows, source: Source, queries: Queries | None, is_gold: bool) -> Iterable[Answer]:
    if not _is_from_2015(rows):
        return _read_links(rows, source, queries, is_gold) if queries else read_answers(rows, source)
    if queries:
        raise UsageError(f"{source.name} has its own offsets, as in TAC from 2015 on; leave out {queries.name}")
    return _read_from_2015(rows, source)


def _comparable_with(others: list[Answer], answers: list[Answer]) -> list[Answer]:
    """Cut types such as PER/NAM down to PER, unless the other side's types have the mention kind too."""
    if any("/" in candidate.type for other in others for candidate in other.candidates):
        return answers
    return [
        answer._replace(candidates=[each._replace(type=each.type.rpartition("/")[0]) for each in answer.candidates])
        for answer in answers
    ]


def _read_queries(source: Source, year: int | None, made_up_offsets: dict[str, int]) -> Queries:
    """Read each query's span. A query without offsets gets a made-up negative one, the same for gold and system."""
    spans: dict[str, Span] = {}
    exclusive = inclusive = without = 0
    for query in elements(source, "query"):
        line, name = line_of(query), normalize("NFC", query.get("id", "").strip())
        document, beg, end, words = (
            query.findtext(f"{{*}}{tag}", "").strip() for tag in ("docid", "beg", "end", "name")
        )
        if not name or not document or name in spans:
            raise source.error(line, "expected a <query> with an id of its own and a <docid>")
        if beg or end:
            start, last = source.integer(beg, line, "<beg>"), source.integer(end, line, "<end>") - (year == 2011)
            check_offsets(start, last, source, line)
            exclusive += 0 < len(words) == last - start
            inclusive += len(words) == last - start + 1
        else:
            start = last = made_up_offsets.setdefault(name, -1 - len(made_up_offsets))
            without += 1
        spans[name] = normalize("NFC", document), start, last
    if not spans:
        raise source.error(1, "expected TAC queries, but found no <query>")
    if year is None and exclusive > max(inclusive, len(spans) // 2):
        source.notices.add(f"{source.name}: the ends were read as exclusive, as in 2011, since that fits the names")
        return _read_queries(source, 2011, made_up_offsets)
    return Queries(source.name, spans, without < len(spans))


def _is_link_table(rows: Rows, queries: Queries) -> bool:
    fields = rows[0][1] if rows else []
    has_offsets = len(fields) > 2 and all(number(field) is not None for field in fields[1:3])
    return not has_offsets or fields[0] in queries.spans


def _read_links(rows: Rows, source: Source, queries: Queries, is_gold: bool) -> Iterable[Answer]:
    answers: dict[str, Answer] = {}
    unknown = []
    for line, cells in rows:
        name, *rest = fields = list(dropwhile(not_, cells if len(cells) > 1 else cells[0].split())) or cells
        if not rest or not rest[0]:
            raise source.error(line, f"expected a query ID and an entity ID, found {quoted_row(fields)}")
        if name in queries.spans:
            candidates = answers.setdefault(name, Answer(queries.spans[name], [], line, name)).candidates
            candidates.append(_candidate(rest, source, line, is_gold))
            if not is_gold and len(rest) > 2 and candidates[-1].score is None and rest[0] != candidates[0].entity:
                score_of(rest[2], source, line)  # Raises: several candidates need scores to rank them.
        else:
            unknown.append(name)
            source.count(line, "links whose query is not in the XML, not counted")
    if unknown and not answers:
        problem = f"this table and {queries.name} have no query ID in common; here is {quote(unknown[0])}"
        raise MismatchError(source.name, 1, problem)
    if is_gold and (unanswered := len(queries.spans) - len(answers)):
        source.notices.add(f"queries of {queries.name} without a gold link, not counted: {unanswered}")
    return answers.values()


def _only_asked(answers: Iterable[Answer], golds: list[Answer], queries: Queries, source: Source) -> Iterator[Answer]:
    """Leave out the answers to queries that have no gold link. An answer names its query by ID or by span."""
    linked = {gold.query for gold in golds}
    unlinked = {name: span for name, span in queries.spans.items() if name not in linked}
    spans = set(unlinked.values()) - {gold.span for gold in golds}
    kept, dropped = 0, None
    for answer in answers:
        if answer.span in spans or unlinked.get(answer.query) == answer.span:
            dropped = answer
            source.count(answer.line, "answers to queries without a gold link, not counted")
        else:
            kept += 1
            yield answer
    if golds and dropped and not kept:
        problem = "no answer is to a query that the gold links; check that both are for the same data"
        raise MismatchError(source.name, dropped.line, problem)


def _candidate(fields: list[str], source: Source, line: int, is_gold: bool) -> Candidate:
    """Read an entity ID, then a type and a score or only one of them. A gold table may have further columns."""
    entity, third, fourth, *further = *fields, "", ""
    score_is_first = bool(_MEANT_AS_SCORE.fullmatch(third)) and not (third.isalpha() and number(fourth) is not None)
    is_scored = score_is_first or bool(_MEANT_AS_SCORE.fullmatch(fourth))
    if not is_gold and is_scored and any(map(_MEANT_AS_SCORE.fullmatch, further)):
        raise source.error(line, "expected query, ID, type and score at most; give each candidate a line of its own")
    if score_is_first:
        return Candidate(entity, score_of(third, source, line), fourth)
    return Candidate(entity, score_of(fourth, source, line) if is_scored and not is_gold else number(fourth), third)


def _is_from_2015(rows: Rows) -> bool:
    fields = rows[0][1] if rows else []
    if len(fields) < 5 or not _PLACE.fullmatch(fields[3]):
        return False
    # In neleval's format the entity ID may also look like docid:start-end, but then a score follows it.
    has_offsets = all(field.lstrip("+").isdigit() for field in fields[1:3])
    return not has_offsets or (bool(fields[4]) and number(fields[4]) is None)


def _read_from_2015(rows: Rows, source: Source) -> Iterable[Answer]:
    """As in neleval, several lines on one span are candidates, and the type includes the mention kind: PER/NAM."""
    answers: dict[Span, Answer] = {}
    for line, fields in rows:
        place = _PLACE.fullmatch(fields[3]) if len(fields) > 6 else None
        if place is None or not fields[4]:
            raise source.error(line, f"expected {_COLUMNS}, separated by tabs, found {quoted_row(fields)}")
        start, end = source.integer(place[2], line, "the start"), source.integer(place[3], line, "the end")
        check_offsets(start, end, source, line)
        entity, entity_type, kind, score, *_ = *fields[4:], ""
        span = place[1], start, end
        candidates = answers.setdefault(span, Answer(span, [], line)).candidates
        if candidates:
            source.count(line, "further lines on one span, of which the top score stands")
        candidates.append(Candidate(entity, score_of(score, source, line), f"{entity_type}/{kind}"))
    return answers.values()
