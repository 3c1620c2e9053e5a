"""The queries and link tables of TAC KBP, 2009 to 2014."""

from __future__ import annotations

from typing import NamedTuple

from framecmp.errors import MismatchError
from framecmp.files.source import Source
from framecmp.files.tabs import split_tabs
from framecmp.files.xml_stream import elements, line_of
from framecmp.notices import quote
from framecmp.tasks.common import number
from framecmp.tasks.linking.mentions import Candidate, Mentions, check_offsets, is_mention_line, refuse_xml, score_of

YEARS = range(2009, 2015)


class Queries(NamedTuple):
    name: str
    spans: dict[str, tuple[str, int, int]]
    has_offsets: bool


def read_queries(source: Source, year: int | None, stand_ins: dict[str, int]) -> Queries:
    """A query without offsets gets a negative one from `stand_ins`, which gold and system share."""
    spans: dict[str, tuple[str, int, int]] = {}
    exclusive = inclusive = without = 0
    for query in elements(source, "query"):
        line, name = line_of(query), query.get("id", "").strip()
        document, beg, end, words = (
            query.findtext(f"{{*}}{tag}", "").strip() for tag in ("docid", "beg", "end", "name")
        )
        if not name or not document or name in spans:
            raise source.error(line, "expected a <query> with an id of its own and a <docid>")
        if beg or end:
            start, last = (
                source.integer(beg, line, "<beg>"),
                source.integer(end, line, "<end>") - (year == 2011),
            )
            check_offsets(start, last, source, line)
            exclusive += len(words) == last - start
            inclusive += len(words) == last - start + 1
        else:
            start = last = stand_ins.setdefault(name, -1 - len(stand_ins))
            without += 1
        spans[name] = document, start, last
    if not spans:
        raise source.error(1, "expected TAC queries, but found no <query>")
    if year is None and exclusive > max(inclusive, len(spans) // 2):
        source.notices.add(f"{source.name}: the ends seem to be exclusive, as in 2011; if so, pass --tac-year 2011")
    return Queries(source.name, spans, without < len(spans))


def is_link_table(source: Source, queries: Queries) -> bool:
    text = next((text for _, text in source.lines()), "")
    return not is_mention_line(split_tabs(text)) or text.split()[0] in queries.spans


def read_links(source: Source, queries: Queries, is_gold: bool) -> Mentions:
    refuse_xml(source)
    answers: dict[str, tuple[int, list[Candidate]]] = {}
    unknown = []
    for row, (line, text) in enumerate(source.lines()):
        name, *rest = [field.strip() for field in (split_tabs(text.strip()) if "\t" in text else text.split())]
        if (
            row == 0
            and name not in queries.spans
            and name.lower().replace("_", "").replace(" ", "") in ("query", "queryid", "id", "qid")
        ):
            continue
        if not rest or not rest[0]:
            raise source.error(line, f"expected a query ID and an entity ID, found {quote(text)}")
        if name in queries.spans:
            answers.setdefault(name, (line, []))[1].append(_candidate(rest, source, line, is_gold))
        else:
            unknown.append(name)
            source.count(line, "links whose query is not in the XML, not counted")
    if unknown and not answers:
        problem = f"this table and {queries.name} have no query ID in common; here is {quote(unknown[0])}"
        raise MismatchError(source.name, 1, problem)
    if is_gold and (unanswered := len(queries.spans) - len(answers)):
        source.notices.add(f"queries of {queries.name} without a gold link, not counted: {unanswered}")
    mentions = Mentions(source)
    for name, (line, candidates) in answers.items():
        mentions.add(queries.spans[name], candidates, line)
    return mentions


def _candidate(fields: list[str], source: Source, line: int, is_gold: bool) -> Candidate:
    """After the ID come type and score, or one of them. Gold files have further columns."""
    entity, third, fourth, *_ = *fields, "", ""
    if not is_gold and len(fields) > 3:
        raise source.error(line, "expected query, ID, type and score at most; give each candidate a line of its own")
    if number(third) is not None or third[:1].isdigit():
        return Candidate(entity, score_of(third, source, line), fourth)
    return Candidate(entity, number(fourth) if is_gold else score_of(fourth, source, line), third)
