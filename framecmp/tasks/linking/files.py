"""Entity mentions in neleval's layout and in TAC KBP's: queries and link tables until 2014, and mentions after."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from itertools import dropwhile
from math import inf
from operator import attrgetter, not_
from sys import intern
from typing import Any
from unicodedata import normalize

from framecmp.errors import MismatchError, UsageError
from framecmp.files.source import Source, StrPath
from framecmp.files.tables import is_quoted
from framecmp.files.xml_stream import elements, line_of
from framecmp.notices import quote, quote_all
from framecmp.tasks.common import WRONG_WAY_ROUND, check_shared, instance_lines, number

# A number, or what programs write for a missing one. No entity type or genre looks like this.
_MEANT_AS_SCORE = re.compile(r"[-+.]*([0-9].*|nan|inf|infinity|n/?a|none|null)", re.IGNORECASE)
_PLACE = re.compile(r"(.+): ?([0-9]+) ?[-–] ?([0-9]+)")
_COLUMNS = "run, mention ID, text, docid:start-end, KB ID, type, mention kind and score"
_LEAST_SHARED = 0.05  # If the two sides have a smaller share of their spans or IDs in common, there is a warning.

Span = tuple[str, int, int]  # Document, start, and end, which is included.
_Rows = Iterable[tuple[int, list[str]]]  # Each line's number and cells.
_Queries = dict[str, Span]


@dataclass(slots=True)
class Mention:
    question: int | str | Span  # What rival candidates share: a line, a query's ID or a span, by the layout.
    line: int
    span: Span
    entity: str
    score: float | None
    type: str
    kind: str | None = None  # NAM or NOM, in the files from 2015 on.
    kb_entry: str | None = field(init=False)  # The entity, unless it is NIL.

    def __post_init__(self) -> None:
        self.entity, self.type = intern(self.entity), intern(self.type)
        self.kb_entry = self.entity if self.entity and not self.entity.startswith("NIL") else None

    @property
    def document(self) -> str:
        return self.span[0]


def read_sides(
    gold: Source, system: Source, gold_xml: StrPath | None, system_xml: StrPath | None, year: int | None
) -> tuple[list[Mention], list[Mention]]:
    made_up_offsets: dict[str, int] = {}
    gold_queries, system_queries = (
        {} if xml is None else _read_queries(Source(xml, gold.notices), year, made_up_offsets)
        for xml in (gold_xml, system_xml)
    )
    golds, systems = _read(gold, gold_queries, None), _read(system, system_queries, gold_queries)
    if golds and systems and {m.span[1] < 0 for m in golds}.isdisjoint(m.span[1] < 0 for m in systems):
        problem = "one side's queries have no offsets, so both must be link tables on those queries"
        raise MismatchError(system.name, 1, problem)
    if gold_queries:
        systems = _only_asked(systems, golds, gold_queries, gold, system)
    # As in neleval, a type includes the kind of mention, as in PER/NAM. But that needs both sides to have one.
    if all(any(m.kind is not None or "/" in m.type for m in side) for side in (golds, systems)):
        for mention in (*golds, *systems):
            mention.type += "" if mention.kind is None else f"/{mention.kind}"
    golds, systems = _distinct(golds, gold), _distinct(systems, system)
    if golds and not systems:
        system.notices.add(f"{system.name}: the system has no mention, so every score is 0")
    else:
        _check_pair(golds, systems, gold, system)
    return golds, systems


def _read(source: Source, queries: _Queries, gold_queries: _Queries | None) -> list[Mention]:
    """Return the candidate with the top score for each question, or the first if there is a tie.

    A system also gets the gold's queries, which a link table refers to if it has none of its own.
    """
    lines = instance_lines(source, "queries go after --gold-queries or --system-queries")
    rows, first = ((line, _cells(text)) for line, text in lines), _cells(lines[0][1]) if lines else []
    has_offsets = len(first) > 2 and all(number(cell) is not None for cell in first[1:3])
    # In neleval's format the entity ID may also look like docid:start-end, but then a score follows it.
    if len(first) > 4 and _PLACE.fullmatch(first[3]) and (not has_offsets or number(first[4] or "0") is None):
        if queries:
            raise UsageError(f"{source.name} has its own offsets, as in TAC from 2015 on; leave out its queries")
        candidates = _read_from_2015(rows, source)
    elif queries or (gold_queries and (not has_offsets or first[0] in gold_queries)):
        candidates = _read_link_table(rows, source, queries or gold_queries or {}, is_gold=gold_queries is None)
    else:
        candidates = _read_neleval(rows, source)
    best: dict[object, Mention] = {}
    for candidate in candidates:
        rival = best.setdefault(candidate.question, candidate)
        if candidate.score is not None and candidate.score > (-inf if rival.score is None else rival.score):
            best[candidate.question] = candidate
    if lines and not best:
        problem = f"this table and the queries have no ID in common; here is {quote(first[0])}"
        raise MismatchError(source.name, lines[0][0], problem)
    return list(best.values())


def _distinct(mentions: list[Mention], source: Source) -> list[Mention]:
    found: dict[tuple[Span, str, str], Mention] = {}
    entity_at: dict[Span, str] = {}
    for mention in mentions:
        if found.setdefault((mention.span, mention.entity, mention.type), mention) is not mention:
            source.count(mention.line, "repeated mentions, counted once")
        elif entity_at.setdefault(mention.span, mention.entity) != mention.entity:
            source.count(mention.line, "spans under a second ID; clusters take the alphabetically first")
    return list(found.values())


def _cells(text: str) -> list[str]:
    cells = [cell.strip() for cell in normalize("NFC", text).rstrip().split("\t")]
    return list(map(_unquoted, cells)) if '"' in text else cells


def _unquoted(cell: str) -> str:
    """Take off every layer of quoting, so that the title "Heroes" is the same after a spreadsheet has saved it."""
    return _unquoted(cell[1:-1].replace('""', '"').strip()) if is_quoted(cell) else cell


def _span(document: str, start: str, end: str, source: Source, line: int, is_exclusive: bool = False) -> Span:
    first, last = source.integer(start, line, "the start"), source.integer(end, line, "the end") - is_exclusive
    if not 0 <= first <= last:
        raise source.error(line, f"expected a start from 0 up and an end no lower, found {first} and {last}")
    return intern(document), first, last


def _score(text: str, source: Source, line: int) -> float | None:
    score = number(text)
    if text and score is None:
        raise source.error(line, f"expected a number for the score, found {quote(text)}")
    return score


def _read_neleval(rows: _Rows, source: Source) -> Iterator[Mention]:
    for line, cells in rows:
        if len(cells) < 3 or not cells[0] or not (cells[1].isdigit() or number(cells[1]) is not None):
            problem = f"expected document, start and end, separated by tabs, found {quote_all(cells)}"
            raise source.error(line, f"{problem}; a TAC link table needs --gold-queries or --system-queries")
        span = _span(cells[0], cells[1], cells[2], source, line)
        for at in range(3, max(len(cells), 4), 3):
            entity, score, type, *_ = *cells[at : at + 3], "", "", ""
            yield Mention(line, line, span, entity, _score(score, source, line), type)


def _read_from_2015(rows: _Rows, source: Source) -> Iterator[Mention]:
    """As in neleval, several lines on one span are candidates."""
    first_lines: dict[Span, int] = {}
    for line, cells in rows:
        place = _PLACE.fullmatch(cells[3]) if len(cells) > 6 else None
        if place is None or not cells[4]:
            raise source.error(line, f"expected {_COLUMNS}, separated by tabs, found {quote_all(cells)}")
        span = _span(place[1], place[2], place[3], source, line)
        if first_lines.setdefault(span, line) != line:
            source.count(line, "further lines on one span, of which the top score stands")
        entity, type, kind, score, *_ = *cells[4:], ""
        yield Mention(span, line, span, entity, _score(score, source, line), type, kind)


def _read_queries(source: Source, year: int | None, made_up_offsets: dict[str, int]) -> _Queries:
    """Read each query's span. A query without offsets gets a made-up negative one, the same for gold and system."""
    spans: _Queries = {}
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
    return spans


def _read_link_table(rows: _Rows, source: Source, queries: _Queries, is_gold: bool) -> Iterator[Mention]:
    first_entities: dict[str, str] = {}
    for line, cells in rows:
        name, entity, *rest = *dropwhile(not_, cells if len(cells) > 1 else cells[0].split()), "", ""
        if not entity:
            raise source.error(line, f"expected a query ID and an entity ID, found {quote_all(cells)}")
        if name in queries:
            has_rival = first_entities.setdefault(name, entity) != entity
            yield Mention(name, line, queries[name], entity, *_score_and_type(rest, source, line, is_gold, has_rival))
        else:
            source.count(line, "links whose query is not in the XML, not counted")


def _score_and_type(
    cells: list[str], source: Source, line: int, is_gold: bool, has_rival: bool
) -> tuple[float | None, str]:
    """Read what follows an entity ID: a type and a score, or only one of them. A gold may have further columns."""
    first, second, *further = cells
    score_is_first = bool(_MEANT_AS_SCORE.fullmatch(first)) and not (first.isalpha() and number(second) is not None)
    is_scored = score_is_first or bool(_MEANT_AS_SCORE.fullmatch(second))
    if not is_gold and is_scored and any(map(_MEANT_AS_SCORE.fullmatch, further)):
        raise source.error(line, "expected query, ID, type and score at most; give each candidate a line of its own")
    if score_is_first:
        return _score(first, source, line), second
    # Rival candidates need scores to rank them.
    return _score(second, source, line) if (is_scored or has_rival) and not is_gold else number(second), first


def _only_asked(
    answers: list[Mention], golds: list[Mention], queries: _Queries, gold: Source, system: Source
) -> list[Mention]:
    """Leave out the answers to queries that have no gold link. An answer names its query by ID or by span."""
    unlinked = queries.items() - {(mention.question, mention.span) for mention in golds}
    if unlinked:
        gold.notices.add(f"queries without a gold link, not counted: {len(unlinked)}")
    spans = {span for _, span in unlinked} - {mention.span for mention in golds}
    kept = []
    for answer in answers:
        if answer.span in spans or (answer.question, answer.span) in unlinked:
            system.count(answer.line, "answers to queries without a gold link, not counted")
        else:
            kept.append(answer)
    if golds and answers and not kept:
        problem = "no answer is to a query that the gold links; check that both are for the same data"
        raise MismatchError(system.name, answers[-1].line, problem)
    return kept


def _check_pair(golds: list[Mention], systems: list[Mention], gold: Source, system: Source) -> None:
    def values(name: str) -> list[dict[Any, None]]:
        return [dict.fromkeys(filter(None, map(attrgetter(name), side))) for side in (golds, systems)]

    gold_documents, system_documents = values("document")
    check_shared("document", gold_documents, system_documents, gold, system)
    if len({m.score for m in golds} - {None}) > 1 and len({m.score for m in systems}) == 1:
        gold.notices.add(f"the gold has confidence scores and the system has none; {WRONG_WAY_ROUND}")
    _check_offsets_agree(golds, systems, system)
    for name, what in ("span", "span"), ("kb_entry", "ID"):
        own, other = values(name)
        if len(own.keys() & other) < _LEAST_SHARED * min(len(own), len(other)):
            gold.notices.add(f"gold and system share hardly any {what}; check that both write them in the same way")


def _check_offsets_agree(golds: list[Mention], systems: list[Mention], system: Source) -> None:
    """Refuse a system most of whose spans are the gold's but for an end, or both ends, that are off by one."""
    spans, lines = {m.span for m in golds}, {m.span: m.line for m in systems}
    exact, half = len(lines.keys() & spans), min(len(spans), len(lines)) / 2
    for start_shift, end_shift in ((0, 1), (0, -1), (1, 1), (-1, -1), (1, 0), (-1, 0)) if exact < half else ():
        shifted = lines.keys() & {(document, start + start_shift, end + end_shift) for document, start, end in spans}
        if len(shifted) > max(half, 2 * (exact + 1)):
            problem = f"{len(shifted)} spans are off by one from the gold's, and {exact} are equal"
            advice = "count both files' offsets from the same start, with the end included"
            raise MismatchError(system.name, lines[min(shifted)], f"{problem}; {advice}")
