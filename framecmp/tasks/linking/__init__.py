"""Entity linking, scored as by neleval and in TAC KBP."""

from __future__ import annotations

import re
from bisect import bisect_left, bisect_right
from collections import Counter
from collections.abc import Callable, Hashable, Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from functools import cache
from itertools import zip_longest
from math import comb, fsum
from operator import attrgetter, itemgetter
from typing import Any

from framecmp.assignment import best_total, by_key
from framecmp.counts import harmonic_mean, ratio
from framecmp.errors import UsageError
from framecmp.files.source import StrPath
from framecmp.options import documents_keywords, input_option, option
from framecmp.signature import signature
from framecmp.tasks.common import FlatResult, TaskOptions
from framecmp.tasks.linking.files import Mention, read_sides


class LinkOptions(TaskOptions):
    without = ("rules",)

    by: str | None = option(None, "Add the scores of each document or entity type.", ("doc", "type"))
    gold_queries: StrPath | None = input_option("The queries of TAC 2009 to 2014, for a link table.", "XML")
    system_queries: StrPath | None = input_option("The system's queries, if they are not the gold's.", "XML")
    tac_year: int | None = option(
        None, "The year of the queries. 2011's ends are exclusive. By default the names' lengths tell.", is_count=True
    )


@dataclass(frozen=True)
class Measure(FlatResult):
    """The counts of one measure, as neleval names them, with its `precision`, `recall` and `f1`.

    Attributes:
        ptp: The true positives for precision, which is ptp / (ptp + fp).
        fp: The false positives.
        rtp: The true positives for recall, which is rtp / (rtp + fn). Only some measures have rtp differ from ptp.
        fn: The false negatives.
    """

    ptp: float
    fp: float
    rtp: float
    fn: float
    precision: float
    recall: float
    f1: float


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
    options = LinkOptions(**keywords)
    names = _measure_names([measures] if isinstance(measures, str) else measures or ["all"])
    queries, year = (options.gold_queries, options.system_queries), options.tac_year
    if year is not None and (year not in range(2009, 2015) or queries == (None, None)):
        raise UsageError("--tac-year goes from 2009 to 2014, and needs --gold-queries or --system-queries; drop it")
    gold_file, system_file, notices = options.open(gold, system)
    golds, systems = read_sides(gold_file, system_file, *queries, year)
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
    own, other = (by_key((key(mention), mention) for mention in side) for side in (golds, systems))
    return [(value, own.get(value, []), other.get(value, [])) for value in sorted({*own, *other})]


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


def _measure(rtp: float, gold: float, system: float, ptp: float | None = None) -> Measure:
    ptp = rtp if ptp is None else ptp
    precision, recall = ratio(ptp, system), ratio(rtp, gold)
    return Measure(ptp, system - ptp, rtp, gold - rtp, precision, recall, harmonic_mean(precision, recall))


class Clusters:
    """The sizes of both sides' clusters, and how many items each pair of them shares."""

    def __init__(self, golds: list[Mention], systems: list[Mention], fields: str) -> None:
        """An item that has several entity IDs takes that of its last mention."""
        item_of = attrgetter(*fields.split())
        own, other = ({item_of(mention): mention.entity for mention in side} for side in (golds, systems))
        self.gold, self.system = Counter(own.values()), Counter(other.values())
        self.shared = Counter((entity, other[item]) for item, entity in own.items() if item in other)

    def summed(self, worth: Callable[[int], int]) -> Measure:
        return _measure(*(sum(map(worth, sizes.values())) for sizes in (self.shared, self.gold, self.system)))

    def muc(self) -> Measure:
        return self.summed(lambda size: size - 1)

    def pairwise(self) -> Measure:
        return self.summed(lambda size: comb(size, 2))

    def b_cubed(self) -> Measure:
        ptp = fsum(n * n / self.system[system] for (_, system), n in self.shared.items())
        rtp = fsum(n * n / self.gold[gold] for (gold, _), n in self.shared.items())
        return _measure(rtp, self.gold.total(), self.system.total(), ptp)

    def mention_ceaf(self) -> Measure:
        return _measure(round(best_total(self.shared)), self.gold.total(), self.system.total())

    def entity_ceaf(self) -> Measure:
        similarity = {cell: 2 * n / (self.gold[cell[0]] + self.system[cell[1]]) for cell, n in self.shared.items()}
        return _measure(best_total(similarity), len(self.gold), len(self.system))


# The fields of a mention that each measure compares. It takes linked mentions (True), NIL ones (False) or all (None).
_SET_MEASURES: dict[str, tuple[str, bool | None]] = {
    "strong_mention_match": ("span", None),
    "strong_linked_mention_match": ("span", True),
    "strong_link_match": ("span kb_entry", True),
    "strong_nil_match": ("span", False),
    "strong_all_match": ("span kb_entry", None),
    "strong_typed_mention_match": ("span type", None),
    "strong_typed_link_match": ("span type kb_entry", True),
    "strong_typed_nil_match": ("span type", False),
    "strong_typed_all_match": ("span type kb_entry", None),
    "entity_match": ("document kb_entry", True),
}
_CLUSTER_MEASURES: dict[str, tuple[str, Callable[[Clusters], Measure]]] = {
    "muc": ("span", Clusters.muc),
    "pairwise": ("span", Clusters.pairwise),
    "b_cubed": ("span", Clusters.b_cubed),
    "b_cubed_plus": ("span kb_entry", Clusters.b_cubed),
    "entity_ceaf": ("span", Clusters.entity_ceaf),
    "mention_ceaf": ("span", Clusters.mention_ceaf),
    "mention_ceaf_plus": ("span kb_entry", Clusters.mention_ceaf),
    "typed_mention_ceaf": ("span type", Clusters.mention_ceaf),
    "typed_mention_ceaf_plus": ("span type kb_entry", Clusters.mention_ceaf),
}
_OVERLAP = re.compile(r"overlap-(max|sum)(max|sum)::span((?:\+type|\+kbid){0,2})")

_TAC09 = "strong_link_match strong_nil_match strong_all_match".split()
_TAC11 = [*_TAC09, "b_cubed", "b_cubed_plus"]
_NEW_IN_TAC14 = "strong_mention_match strong_typed_mention_match strong_typed_all_match mention_ceaf typed_mention_ceaf"
_ALL = [*_SET_MEASURES, *_CLUSTER_MEASURES]
_GROUPS = {"all": _ALL, "tac09": _TAC09, "tac11": _TAC11, "tac14": _TAC11 + _NEW_IN_TAC14.split()}


def _measure_names(asked: Iterable[str]) -> list[str]:
    names = sorted({name for each in asked for name in _GROUPS.get(each, [each])})
    for name in names:
        if name not in _ALL and not _OVERLAP.fullmatch(name):
            known = ", ".join([*_GROUPS, *_ALL, "overlap-XY::span[+type|+kbid] (X, Y: max or sum)"])
            raise UsageError(f"unknown measure {name}; choose from {known}")
    return names


def evaluate(names: list[str], golds: list[Mention], systems: list[Mention]) -> dict[str, Measure]:
    # In this order, an item that has several entity IDs is clustered by the alphabetically first.
    sides = golds, systems = [sorted(side, key=attrgetter("span", "entity"), reverse=True) for side in (golds, systems)]
    clusters = cache(lambda fields: Clusters(golds, systems, fields))

    def measure(name: str) -> Measure:
        if overlap := _OVERLAP.fullmatch(name):
            for_recall, for_precision, keys = overlap.groups()
            gold, system = _intervals(golds, keys), _intervals(systems, keys)
            recalled, precise = list(_shares(gold, system, for_recall)), list(_shares(system, gold, for_precision))
            return _measure(fsum(recalled), len(recalled), len(precise), fsum(precise))
        if name in _CLUSTER_MEASURES:
            fields, of_clusters = _CLUSTER_MEASURES[name]
            return of_clusters(clusters(fields))
        fields, linked = _SET_MEASURES[name]
        taken = (side if linked is None else [m for m in side if bool(m.kb_entry) == linked] for side in sides)
        own, other = (set(map(attrgetter(*fields.split()), side)) for side in taken)
        return _measure(len(own & other), len(own), len(other))

    return {name: measure(name) for name in names}


Interval = tuple[int, int]  # The end is excluded.
_Intervals = dict[Hashable, list[Interval]]  # By their document, and by what else the measure compares.


def _intervals(mentions: list[Mention], keys: str) -> _Intervals:
    groups = by_key(((m.document, "type" in keys and m.type, "kbid" in keys and m.kb_entry), m) for m in mentions)
    return {key: sorted({(m.span[1], m.span[2] + 1) for m in group}) for key, group in groups.items()}


def _shares(own: _Intervals, other: _Intervals, how: str) -> Iterator[float]:
    """Yield the share of each interval that its best counterpart covers, or that all cover together."""
    for key, intervals in own.items():
        others = _outermost(other.get(key, []), join=how == "sum")
        for start, end in intervals:
            near = others[bisect_right(others, start, key=itemgetter(1)) : bisect_left(others, end, key=itemgetter(0))]
            shared = [min(end, b) - max(start, a) for a, b in near]
            yield (sum(shared) if how == "sum" else max(shared, default=0)) / (end - start)


def _outermost(intervals: list[Interval], join: bool) -> list[Interval]:
    """Drop each interval that lies within an earlier one, so that the ends are sorted too. `join` merges overlaps."""
    kept: list[Interval] = []
    for start, end in intervals:
        if not kept or end > kept[-1][1]:
            kept.append((kept.pop()[0] if join and kept and start < kept[-1][1] else start, end))
    return kept
