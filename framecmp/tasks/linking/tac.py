"""TAC KBP's files: the queries and link tables of 2009 to 2014, and the lists of mentions from 2015 on."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from framecmp.errors import MismatchError
from framecmp.files.source import Source
from framecmp.files.tables import split_tabs
from framecmp.files.xml_stream import elements, line_of
from framecmp.notices import quote
from framecmp.tasks.common import number
from framecmp.tasks.linking.mentions import Answer, Candidate, Span, check_offsets, score_of

YEARS = range(2009, 2015)

# A number, or what programs write for a missing one. No entity type or genre looks like this.
_MEANT_AS_SCORE = re.compile(r"[-+.]*([0-9].*|nan|inf|infinity|n/?a|none|null)", re.IGNORECASE)
_QUERY_HEADERS = ("query", "queryid", "id", "qid")
_PLACE = re.compile(r"(.+): ?([0-9]+) ?[-–] ?([0-9]+)")
_COLUMNS = "run, mention ID, text, docid:start-end, KB ID, type, mention kind and score"


class Queries(NamedTuple):
    name: str
    spans: dict[str, Span]
    has_offsets: bool


def read_queries(source: Source, year: int | None, made_up_offsets: dict[str, int]) -> Queries:
    """Read each query's span. A query without offsets gets a made-up negative one, the same for gold and system."""
    spans: dict[str, Span] = {}
    exclusive = inclusive = without = 0
    for query in elements(source, "query"):
        line, name = line_of(query), query.get("id", "").strip()
        document, beg, end, words = (
            query.findtext(f"{{*}}{tag}", "").strip() for tag in ("docid", "beg", "end", "name")
        )
        if not name or not document or name in spans:
            raise source.error(line, "expected a <query> with an id of its own and a <docid>")
        if beg or end:
            start, last = source.integer(beg, line, "<beg>"), source.integer(end, line, "<end>") - (year == 2011)
            check_offsets(start, last, source, line)
            exclusive += len(words) == last - start
            inclusive += len(words) == last - start + 1
        else:
            start = last = made_up_offsets.setdefault(name, -1 - len(made_up_offsets))
            without += 1
        spans[name] = document, start, last
    if not spans:
        raise source.error(1, "expected TAC queries, but found no <query>")
    if year is None and exclusive > max(inclusive, len(spans) // 2):
        source.notices.add(f"{source.name}: the ends seem to be exclusive, as in 2011; if so, pass --tac-year 2011")
    return Queries(source.name, spans, without < len(spans))


def is_link_table(source: Source, queries: Queries) -> bool:
    fields = _first_fields(source)
    has_offsets = len(fields) > 2 and all(number(field) is not None for field in fields[1:3])
    return not has_offsets or fields[0].strip() in queries.spans


def read_links(source: Source, queries: Queries, is_gold: bool) -> Iterable[Answer]:
    answers: dict[str, Answer] = {}
    unknown = []
    for row, (line, text) in enumerate(source.lines()):
        name, *rest = [field.strip() for field in (split_tabs(text.strip()) if "\t" in text else text.split())]
        if row == 0 and name not in queries.spans and re.sub("[_ ]", "", name.lower()) in _QUERY_HEADERS:
            continue
        if not rest or not rest[0]:
            raise source.error(line, f"expected a query ID and an entity ID, found {quote(text)}")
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


def only_asked(answers: Iterable[Answer], golds: list[Answer], queries: Queries, source: Source) -> Iterator[Answer]:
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


def _first_fields(source: Source) -> list[str]:
    return split_tabs(next((text for _, text in source.lines()), ""))


def is_from_2015(source: Source) -> bool:
    fields = _first_fields(source)
    if len(fields) < 5 or not _PLACE.fullmatch(fields[3].strip()):
        return False
    # In neleval's format the entity ID may also look like docid:start-end, but then a score follows it.
    has_offsets = all(field.strip().lstrip("+").isdigit() for field in fields[1:3])
    return not has_offsets or (bool(fields[4].strip()) and number(fields[4]) is None)


def read_from_2015(source: Source) -> Iterable[Answer]:
    """As in neleval, several lines on one span are candidates, and the type includes the mention kind: PER/NAM."""
    answers: dict[Span, Answer] = {}
    for line, text in source.lines():
        fields = [field.strip() for field in split_tabs(text)]
        place = _PLACE.fullmatch(fields[3]) if len(fields) > 6 else None
        if place is None or not fields[4]:
            raise source.error(line, f"expected {_COLUMNS}, separated by tabs, found {quote(text)}")
        start, end = source.integer(place[2], line, "the start"), source.integer(place[3], line, "the end")
        check_offsets(start, end, source, line)
        entity, entity_type, kind, score, *_ = *fields[4:], ""
        span = place[1], start, end
        candidates = answers.setdefault(span, Answer(span, [], line)).candidates
        if candidates:
            source.count(line, "further lines on one span, of which the top score stands")
        candidates.append(Candidate(entity, score_of(score, source, line), f"{entity_type}/{kind}"))
    return answers.values()
