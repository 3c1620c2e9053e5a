"""Entity linking, scored as by neleval and in TAC KBP."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Iterator, Sequence
from dataclasses import asdict, dataclass, field
from itertools import zip_longest
from operator import attrgetter
from typing import Any

from framecmp.errors import MismatchError, UsageError, check_choice
from framecmp.files.source import StrPath
from framecmp.signature import signature
from framecmp.tasks.common import WRONG_WAY_ROUND, check_shared, grouped, open_pair
from framecmp.tasks.linking.files import YEARS, Mention, Mentions, read_sides
from framecmp.tasks.linking.measures import CLUSTER_MEASURES, Measure, evaluate, measure_names

GROUPINGS = ("doc", "type")

_LEAST_SHARED = 0.05  # If the two sides have a smaller share of their spans or IDs in common, there is a warning.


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
class LinkResult:
    """The result of `link`.

    Attributes:
        signature: The settings that can change the score.
        measures: A `Measure` for each name that was asked for, with its `precision`, `recall` and `f1`.
        by: "doc", "type" or None, as passed to `link`.
        groups: The same measures for each document or type, if `by` was given.
        warnings: What was odd about the files.
        items: A `LinkItem` for each mention with `verbose=True`, and otherwise None.
    """

    signature: str
    measures: dict[str, Measure]
    by: str | None
    groups: dict[str, dict[str, Measure]] = field(repr=False)
    warnings: list[str]
    items: list[LinkItem] | None = field(repr=False)

    def to_dict(self) -> dict[str, Any]:
        """Return what `framecmp link --json` prints."""

        def plain(measures: dict[str, Measure]) -> dict[str, dict[str, float]]:
            return {name: measure.to_dict() for name, measure in measures.items()}

        described: dict[str, Any] = {
            "signature": self.signature,
            "measures": plain(self.measures),
            "warnings": self.warnings,
        }
        if self.by:
            described[f"by_{self.by}"] = {group: plain(measures) for group, measures in self.groups.items()}
        if self.items is not None:
            described["items"] = [asdict(item) for item in self.items]
        return described


def link(
    gold: StrPath,
    system: StrPath,
    *,
    measures: str | Sequence[str] = (),
    by: str | None = None,
    gold_queries: StrPath | None = None,
    system_queries: StrPath | None = None,
    tac_year: int | None = None,
    verbose: bool = False,
) -> LinkResult:
    """Score entity linking with neleval's measures.

    >>> result = framecmp.tasks.link("samples/link/gold.tsv", "samples/link/system.tsv", measures="tac09")
    >>> result.measures["strong_all_match"].precision, result.measures["strong_all_match"].recall
    (0.6, 0.75)

    Args:
        gold: Mentions in neleval's format or in TAC KBP's from 2015 on. With `gold_queries`, a TAC link table.
        system: The system's mentions or link table, likewise.
        measures: Names of measures, or the groups "tac09", "tac11" and "tac14". The default is all 19 measures.
        by: "doc" or "type", to add the scores of each document or entity type.
        gold_queries: The XML queries of TAC 2009 to 2014, to which the gold's link table refers.
        system_queries: The system's own XML queries, if it found the mentions itself.
        tac_year: The year of those queries. 2011's end offsets are exclusive. By default the names' lengths tell.
        verbose: Keep each mention in the result's `items`.

    Returns:
        A `LinkResult` with precision, recall and F1 for each measure. Read its `warnings` too.

    Raises:
        InputError: A file is ill-formed. It is a `MismatchError` if the two have no document or query in common.
        FileAccessError: A file cannot be read.
        UsageError: A measure is unknown, or the options do not suit the files.
    """
    names = measure_names([measures] if isinstance(measures, str) else measures or ["all"])
    check_choice("--by", by, GROUPINGS)
    if tac_year is not None and (tac_year not in YEARS or gold_queries is system_queries is None):
        raise UsageError(
            "--tac-year goes from 2009 to 2014, and is for the XML of --gold-queries or --system-queries; "
            "files of later years need none of these flags"
        )
    gold_file, system_file, notices = open_pair(gold, system, gold_queries, system_queries)
    golds, systems = read_sides(gold_file, system_file, gold_queries, system_queries, tac_year)
    _check_pair(golds, systems, names)
    # A system's mention without a type takes the gold's type for its span.
    gold_types = {m.span: m.type for m in sorted(golds.found, key=attrgetter("type"), reverse=True)} if by else {}
    parts = _parts(golds, systems, lambda m: m.document if by == "doc" else m.type or gold_types.get(m.span, ""))
    return LinkResult(
        signature({"task": "link", "tac-year": None if tac_year is None else str(tac_year)}),
        evaluate(names, golds.found, systems.found),
        by,
        {group: evaluate(names, own, other) for group, own, other in parts} if by else {},
        notices.lines(),
        list(_items(golds, systems)) if verbose else None,
    )


def _parts(
    gold: Mentions, system: Mentions, key: Callable[[Mention], Any]
) -> Iterator[tuple[Any, list[Mention], list[Mention]]]:
    """Yield each value of `key` in sorted order, with the gold's and the system's mentions that have it."""
    golds, systems = grouped(gold.found, key), grouped(system.found, key)
    for value in sorted({*golds, *systems}):
        yield value, golds.get(value, []), systems.get(value, [])


def _check_pair(gold: Mentions, system: Mentions, names: Sequence[str]) -> None:
    notices = gold.source.notices
    if gold.found and not system.found:
        notices.add(f"{system.source.name}: the system has no mention, so every score is 0")
        return
    gold_documents, system_documents = (dict.fromkeys(m.document for m in side.found) for side in (gold, system))
    check_shared("document", gold_documents, system_documents, gold.source, system.source)
    if len(gold.scores - {None}) > 1 and len(system.scores) == 1:
        notices.add(f"the gold has confidence scores and the system has none; {WRONG_WAY_ROUND}")
    _check_offsets_agree(gold, system)
    spans: list[set[Hashable]] = [set(gold.lines), set(system.lines)]
    entries: list[set[Hashable]] = [{m.kb_entry for m in side.found if m.kb_entry} for side in (gold, system)]
    for (own, other), what, advice in (
        (spans, "span", "count alike and include the end"),
        (entries, "ID", "name the entries of one knowledge base in the same way"),
    ):
        if len(own & other) < _LEAST_SHARED * min(len(own), len(other)):
            notices.add(
                f"gold and system share {'hardly any' if own & other else 'no'} {what}; check that both {advice}"
            )
    for side in (gold, system):
        if CLUSTER_MEASURES.keys() & names and sum(not m.entity for m in side.found) > 1:
            notices.add(f"{side.source.name}: the mentions without an ID make one cluster; give each its own NIL ID")
    if any("type" in name for name in names) and any(m.type for m in gold.found) != any(m.type for m in system.found):
        notices.add("only one side has types, so the typed measures are 0")


def _check_offsets_agree(gold: Mentions, system: Mentions) -> None:
    """Refuse a system most of whose spans are the gold's but for an end, or both ends, that are off by one."""
    golds, systems = set(gold.lines), set(system.lines)
    exact = len(golds & systems)
    if 2 * exact >= min(len(golds), len(systems)):
        return
    for start_shift, end_shift in ((0, 1), (0, -1), (1, 1), (-1, -1), (1, 0), (-1, 0)):
        shifted = {(document, start + start_shift, end + end_shift) for document, start, end in golds} & systems
        if 2 * len(shifted) > min(len(golds), len(systems)) and len(shifted) > 2 * (exact + 1):
            problem = f"{len(shifted)} spans are off by one from the gold's, and {exact} are equal"
            advice = "count both files' offsets from the same start, with the end included"
            raise MismatchError(system.source.name, system.lines[min(shifted)], f"{problem}; {advice}")


def _items(golds: Mentions, systems: Mentions) -> Iterator[LinkItem]:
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
