"""The measures of entity linking."""

from __future__ import annotations

import re
from bisect import bisect_left, bisect_right
from collections import Counter
from collections.abc import Callable, Collection, Hashable, Iterable, Sequence
from dataclasses import asdict, dataclass
from functools import cache
from math import comb, fsum
from operator import attrgetter

from framecmp.assignment import best_total
from framecmp.counts import harmonic_mean, ratio
from framecmp.errors import UsageError
from framecmp.tasks.common import grouped
from framecmp.tasks.linking.files import Mention


@dataclass(frozen=True)
class Measure:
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

    @property
    def precision(self) -> float:
        return ratio(self.ptp, self.ptp + self.fp)

    @property
    def recall(self) -> float:
        return ratio(self.rtp, self.rtp + self.fn)

    @property
    def f1(self) -> float:
        return harmonic_mean(self.precision, self.recall)

    def to_dict(self) -> dict[str, float]:
        return {**asdict(self), "precision": self.precision, "recall": self.recall, "f1": self.f1}


def _measure(shared: float, gold: float, system: float) -> Measure:
    return Measure(shared, system - shared, shared, gold - shared)


class Clusters:
    """The sizes of both sides' clusters, and how many items each pair of them shares."""

    def __init__(self, gold: Collection[Mention], system: Collection[Mention], fields: str) -> None:
        item_of = attrgetter(*fields.split())
        # An item that has several entity IDs keeps the alphabetically first.
        gold_cluster, system_cluster = (
            {item_of(mention): mention.entity for mention in sorted(side, key=attrgetter("entity"), reverse=True)}
            for side in (gold, system)
        )
        self.gold, self.system = Counter(gold_cluster.values()), Counter(system_cluster.values())
        self.shared = Counter(
            (own, system_cluster[item]) for item, own in gold_cluster.items() if item in system_cluster
        )

    def summed(self, worth: Callable[[int], int]) -> Measure:
        return _measure(*(sum(map(worth, sizes.values())) for sizes in (self.shared, self.gold, self.system)))

    def muc(self) -> Measure:
        return self.summed(lambda size: size - 1)

    def pairwise(self) -> Measure:
        return self.summed(lambda size: comb(size, 2))

    def b_cubed(self) -> Measure:
        ptp = fsum(n * n / self.system[system] for (_, system), n in self.shared.items())
        rtp = fsum(n * n / self.gold[gold] for (gold, _), n in self.shared.items())
        return Measure(ptp, self.system.total() - ptp, rtp, self.gold.total() - rtp)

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
CLUSTER_MEASURES: dict[str, tuple[str, Callable[[Clusters], Measure]]] = {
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

_TAC09 = ("strong_link_match", "strong_nil_match", "strong_all_match")
_TAC11 = (*_TAC09, "b_cubed", "b_cubed_plus")
_TAC14 = (
    *_TAC11,
    "strong_mention_match",
    "strong_typed_mention_match",
    "strong_typed_all_match",
    "mention_ceaf",
    "typed_mention_ceaf",
)
GROUPS = {"all": (*_SET_MEASURES, *CLUSTER_MEASURES), "tac09": _TAC09, "tac11": _TAC11, "tac14": _TAC14}


def measure_names(asked: Iterable[str]) -> list[str]:
    names = sorted({name for each in asked for name in GROUPS.get(each, [each])})
    for name in names:
        if name not in GROUPS["all"] and not _OVERLAP.fullmatch(name):
            known = ", ".join([*GROUPS, *GROUPS["all"]])
            raise UsageError(
                f"unknown measure {name}; choose from {known}, overlap-XY::span[+type|+kbid] (X, Y: max or sum)"
            )
    return names


def evaluate(names: Sequence[str], gold: Collection[Mention], system: Collection[Mention]) -> dict[str, Measure]:
    clusters = cache(lambda fields: Clusters(gold, system, fields))

    def measure(name: str) -> Measure:
        if overlap := _OVERLAP.fullmatch(name):
            for_recall, for_precision, keys = overlap.groups()
            return Measure(*_covered(system, gold, for_precision, keys), *_covered(gold, system, for_recall, keys))
        if name in CLUSTER_MEASURES:
            fields, of_clusters = CLUSTER_MEASURES[name]
            return of_clusters(clusters(fields))
        fields, linked = _SET_MEASURES[name]
        taken = (side if linked is None else [m for m in side if bool(m.kb_entry) == linked] for side in (gold, system))
        golds, systems = (set(map(attrgetter(*fields.split()), side)) for side in taken)
        return _measure(len(golds & systems), len(golds), len(systems))

    return {name: measure(name) for name in names}


Interval = tuple[int, int]  # The end is excluded.


def _covered(own: Collection[Mention], other: Collection[Mention], how: str, keys: str) -> tuple[float, float]:
    """Sum the share of each mention that the other side covers, and the share that it does not."""

    def intervals(mentions: Collection[Mention]) -> dict[Hashable, list[Interval]]:
        groups = grouped(mentions, lambda m: (m.document, "type" in keys and m.type, "kbid" in keys and m.kb_entry))
        return {key: sorted({(m.span[1], m.span[2] + 1) for m in group}) for key, group in groups.items()}

    others = intervals(other)
    shares = [share for key, group in intervals(own).items() for share in _shares(group, others.get(key, []), how)]
    return fsum(shares), len(shares) - fsum(shares)


def _shares(own: list[Interval], others: list[Interval], how: str) -> Iterable[float]:
    """How much of each interval is covered by its best counterpart, or by all together."""
    others = _outermost(others, join=how == "sum")
    starts, ends = [start for start, _ in others], [end for _, end in others]
    for start, end in own:
        shared = [min(end, b) - max(start, a) for a, b in others[bisect_right(ends, start) : bisect_left(starts, end)]]
        yield (sum(shared) if how == "sum" else max(shared, default=0)) / (end - start)


def _outermost(intervals: list[Interval], join: bool) -> list[Interval]:
    """Drop each interval that lies within an earlier one, so that the ends are sorted too. `join` merges overlaps."""
    kept: list[Interval] = []
    for start, end in intervals:
        if not kept or end > kept[-1][1]:
            kept.append((kept.pop()[0] if join and kept and start < kept[-1][1] else start, end))
    return kept
