"""Read both sides, each in whichever layout it has."""

from __future__ import annotations

from collections.abc import Iterable, Iterator

from framecmp.errors import MismatchError, UsageError
from framecmp.files.source import Source, StrPath
from framecmp.tasks.linking import tac
from framecmp.tasks.linking.mentions import Answer, Mentions, read_answers


def read_sides(
    gold: Source, system: Source, gold_xml: StrPath | None, system_xml: StrPath | None, year: int | None
) -> tuple[Mentions, Mentions]:
    made_up_offsets: dict[str, int] = {}
    gold_queries, system_queries = (
        None if xml is None else tac.read_queries(Source(xml, gold.notices), year, made_up_offsets)
        for xml in (gold_xml, system_xml)
    )
    for source in (gold, system):
        if source.first_character() == "<":
            problem = "expected tab-separated lines, found XML; queries go after --gold-queries or --system-queries"
            raise source.error(1, problem)
    has_kinds = tac.is_from_2015(gold), tac.is_from_2015(system)
    if system_queries is None and gold_queries and not has_kinds[1] and tac.is_link_table(system, gold_queries):
        system_queries = gold_queries
    if len({queries is None or queries.has_offsets for queries in (gold_queries, system_queries)}) > 1:
        raise MismatchError(
            system.name, 1, "one side's queries have no offsets, so both must be link tables on those queries"
        )
    golds = _answers(gold, gold_queries, has_kinds[0], is_gold=True)
    systems = _answers(system, system_queries, has_kinds[1], is_gold=False)
    if gold_queries:
        golds = list(golds)
        systems = tac.only_asked(systems, golds, gold_queries, system)
    if has_kinds == (True, False):
        systems = list(systems)
        golds = _comparable_with(systems, golds)
    elif has_kinds == (False, True):
        golds = list(golds)
        systems = _comparable_with(golds, systems)
    return Mentions(gold, golds), Mentions(system, systems)


def _answers(source: Source, queries: tac.Queries | None, from_2015: bool, is_gold: bool) -> Iterable[Answer]:
    if queries and from_2015:
        raise UsageError(f"{source.name} has its own offsets, as in TAC from 2015 on; leave out {queries.name}")
    if queries:
        return tac.read_links(source, queries, is_gold)
    return tac.read_from_2015(source) if from_2015 else read_answers(source)


def _comparable_with(others: list[Answer], answers: Iterable[Answer]) -> Iterator[Answer]:
    """Cut types such as PER/NAM down to PER, unless the other side's types have the mention kind too."""
    keeps = any("/" in candidate.type for other in others for candidate in other.candidates)
    for answer in answers:
        plain = [candidate._replace(type=candidate.type.rpartition("/")[0]) for candidate in answer.candidates]
        yield answer if keeps else answer._replace(candidates=plain)
