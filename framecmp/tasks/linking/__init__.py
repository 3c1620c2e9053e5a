"""Entity linking, scored as by neleval and in TAC KBP."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field
from itertools import zip_longest
from operator import attrgetter
from typing import Any

from framecmp.errors import MismatchError, UsageError
from framecmp.files.source import Source, StrPath
from framecmp.options import documents_keywords, option
from framecmp.signature import signature
from framecmp.tasks.common import WRONG_WAY_ROUND, FlatResult, TaskOptions, check_shared, grouped
from framecmp.tasks.linking.files import Mention, read_sides
from framecmp.tasks.linking.measures import CLUSTER_MEASURES, Measure, evaluate, measure_names

_LEAST_SHARED = 0.05  # If the two sides have a smaller share of their spans or IDs in common, there is a warning.


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class LinkOptions(TaskOptions):
    without = ("rules",)

    by: str | None = option(None, "Add the scores of each document or entity type.", ("doc", "type"))
    gold_queries: StrPath | None = option(None, "The queries of TAC 2009 to 2014, for a link table.", metavar="XML")
    system_queries: StrPath | None = option(None, "The system's queries, if they are not the gold's.", metavar="XML")
    tac_year: int | None = option(
        None, "The year of the queries. 2011's ends are exclusive. By default the names' lengths tell.", is_count=True
    )


@dataclass(frozen=True)
class LinkItem:
    """One span with what each side says. `status` is "matched", "wrong link", "wrong type", "missed" or "extra"."""

    status: str
    document: str
    start: int | None
    end: int | None
    gold: list[str] | None  # Entity ID and type.
    system: list[str] | None


@dataclass(frozen=True)
class LinkResult(FlatResult):
    """The result of `link`.

    Attributes:
        signature: The settings that can change the score.
        measures: A `Measure` for each name that was asked for, with its `precision`, `recall` and `f1`.
        warnings: What was odd about the files.
        by: "doc", "type" or None, as passed to `link`.
        groups: The same measures for each document or type, if `by` was given.
        items: A `LinkItem` for each mention with `verbose=True`, and otherwise None.
    """

    signature: str
    measures: dict[str, Measure]
    warnings: list[str]
    by: str | None
    groups: dict[str, dict[str, Measure]] = field(repr=False)
    items: list[LinkItem] | None = field(repr=False)

    def to_dict(self) -> dict[str, Any]:
        """Return what `framecmp link --json` prints."""
        described = super().to_dict()
        by, groups = described.pop("by", None), described.pop("groups")
        return {**described, f"by_{by}": groups} if by else described


@documents_keywords(LinkOptions)
def link(gold: StrPath, system: StrPath, *, measures: str | Sequence[str] = (), **keywords: Any) -> LinkResult:
    """Score entity linking with neleval's measures.

    >>> result = framecmp.tasks.link("samples/link/gold.tsv", "samples/link/system.tsv", measures="tac09")
    >>> result.measures["strong_all_match"].precision, result.measures["strong_all_match"].recall
    (0.6, 0.75)

    Args:
        gold: Mentions in neleval's format or in TAC KBP's from 2015 on. With `gold_queries`, a TAC link table.
        system: The system's mentions or link table, likewise.
        measures: Names of measures, or the groups "tac09", "tac11" and "tac14". The default is all 19 measures.

    Returns:
        A `LinkResult` with precision, recall and F1 for each measure. Read its `warnings` too.

    Raises:
        InputError: A file is ill-formed. It is a `MismatchError` if the two have no document or query in common.
        FileAccessError: A file cannot be read.
        UsageError: A measure is unknown, or the options do not suit the files.
    """
    options = LinkOptions.from_keywords("link", keywords)
    names = measure_names([measures] if isinstance(measures, str) else measures or ["all"])
    queries, year = (options.gold_queries, options.system_queries), options.tac_year
    if year is not None and (year not in range(2009, 2015) or queries == (None, None)):
        raise UsageError("--tac-year goes from 2009 to 2014, and needs --gold-queries or --system-queries; drop it")
    gold_file, system_file, notices = options.open(gold, system, *queries)
    golds, systems = read_sides(gold_file, system_file, *queries, year)
    if golds and not systems:
        notices.add(f"{system_file.name}: the system has no mention, so every score is 0")
    else:
        _check_pair(golds, systems, gold_file, system_file, names)
    parts = _parts(golds, systems, _group_of(options.by, golds)) if options.by else ()
    return LinkResult(
        signature({"task": "link", "tac-year": None if year is None else str(year)}),
        evaluate(names, golds, systems),
        notices.lines(),
        options.by,
        {group: evaluate(names, own, other) for group, own, other in parts},
        list(_items(golds, systems)) if options.verbose else None,
    )


def _group_of(by: str, golds: list[Mention]) -> Callable[[Mention], str]:
    """A mention without a type takes the gold's type for its span."""
    gold_types = {m.span: m.type for m in sorted(golds, key=attrgetter("type"), reverse=True)}
    return lambda mention: mention.document if by == "doc" else mention.type or gold_types.get(mention.span, "")


def _parts(
    golds: list[Mention], systems: list[Mention], key: Callable[[Mention], Any]
) -> list[tuple[Any, list[Mention], list[Mention]]]:
    """Return each value of `key` in sorted order, with the gold's and the system's mentions that have it."""
    own, other = grouped(golds, key), grouped(systems, key)
    return [(value, own.get(value, []), other.get(value, [])) for value in sorted({*own, *other})]


def _check_pair(golds: list[Mention], systems: list[Mention], gold: Source, system: Source, names: list[str]) -> None:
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
    for side, source in (golds, gold), (systems, system):
        if CLUSTER_MEASURES.keys() & names and sum(not m.entity for m in side) > 1:
            source.notices.add(f"{source.name}: the mentions without an ID make one cluster; give each its own NIL ID")
    if any("type" in name for name in names) and any(m.type for m in golds) != any(m.type for m in systems):
        gold.notices.add("only one side has types, so the typed measures are 0")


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


def _items(golds: list[Mention], systems: list[Mention]) -> Iterator[LinkItem]:
    for (document, start, end), own, other in _parts(golds, systems, attrgetter("span")):
        first, last = (start, end) if start >= 0 else (None, None)
        # Where a span has several IDs, those that both sides have come first, so that they meet.
        shared = {m.kb_entry for m in own} & {m.kb_entry for m in other}
        ranked = (sorted(side, key=lambda m: (m.kb_entry not in shared, m.entity, m.type)) for side in (own, other))
        for gold, system in zip_longest(*ranked):
            said = ([mention.entity, mention.type] if mention else None for mention in (gold, system))
            yield LinkItem(_status(gold, system), document, first, last, *said)


def _status(gold: Mention | None, system: Mention | None) -> str:
    if gold is None or system is None:
        return "missed" if gold else "extra"
    if gold.kb_entry != system.kb_entry:
        return "wrong link"
    return "matched" if gold.type == system.type else "wrong type"
