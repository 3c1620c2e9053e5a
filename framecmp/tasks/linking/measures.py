"""The measures of entity linking."""

from __future__ import annotations

import re
from bisect import bisect_left, bisect_right
from collections import Counter
from collections.abc import Callable, Hashable, Iterable, Sequence
from dataclasses import asdict, dataclass
from functools import partial
from itertools import accumulate
from math import comb, fsum
from operator import itemgetter

from framecmp.assignment import best_total
from framecmp.counts import harmonic_mean, ratio
from framecmp.errors import UsageError
from framecmp.tasks.linking.mentions import Mention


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


Key = Callable[[Mention], Hashable]

_DOCUMENT, _START, _END, _ENTITY, _TYPE, _KB_ENTRY = range(len(Mention._fields))
_KEYS: dict[str, Key] = {
    "span": itemgetter(_DOCUMENT, _START, _END),
    "span+type": itemgetter(_DOCUMENT, _START, _END, _TYPE),
    "span+kbid": itemgetter(_DOCUMENT, _START, _END, _KB_ENTRY),
    "span+type+kbid": itemgetter(_DOCUMENT, _START, _END, _TYPE, _KB_ENTRY),
    "document+kbid": itemgetter(_DOCUMENT, _KB_ENTRY),
}


class Clusters:
    """The sizes of both sides' clusters, and how many items each pair of them shares."""

    def __init__(self, gold: Sequence[Mention], system: Sequence[Mention], key: Key) -> None:
        gold_cluster, system_cluster = _cluster_of(gold, key), _cluster_of(system, key)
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


def _cluster_of(mentions: Sequence[Mention], key: Key) -> dict[Hashable, str]:
    """Return each item's entity ID. If it has several, the alphabetically first is taken."""
    cluster_of: dict[Hashable, str] = {}
    for mention in mentions:
        item = key(mention)
        if cluster_of.setdefault(item, mention.entity) > mention.entity:
            cluster_of[item] = mention.entity
    return cluster_of


# For each measure: what it compares, and whether it takes linked mentions (True), NIL ones (False) or all (None).
_SET_MEASURES: dict[str, tuple[str, bool | None]] = {
    "strong_mention_match": ("span", None),
    "strong_linked_mention_match": ("span", True),
    "strong_link_match": ("span+kbid", True),
    "strong_nil_match": ("span", False),
    "strong_all_match": ("span+kbid", None),
    "strong_typed_mention_match": ("span+type", None),
    "strong_typed_link_match": ("span+type+kbid", True),
    "strong_typed_nil_match": ("span+type", False),
    "strong_typed_all_match": ("span+type+kbid", None),
    "entity_match": ("document+kbid", True),
}
_CLUSTER_MEASURES: dict[str, tuple[str, Callable[[Clusters], Measure]]] = {
    "muc": ("span", Clusters.muc),
    "pairwise": ("span", Clusters.pairwise),
    "b_cubed": ("span", Clusters.b_cubed),
    "b_cubed_plus": ("span+kbid", Clusters.b_cubed),
    "entity_ceaf": ("span", Clusters.entity_ceaf),
    "mention_ceaf": ("span", Clusters.mention_ceaf),
    "mention_ceaf_plus": ("span+kbid", Clusters.mention_ceaf),
    "typed_mention_ceaf": ("span+type", Clusters.mention_ceaf),
    "typed_mention_ceaf_plus": ("span+type+kbid", Clusters.mention_ceaf),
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
GROUPS = {"all": (*_SET_MEASURES, *_CLUSTER_MEASURES), "tac09": _TAC09, "tac11": _TAC11, "tac14": _TAC14}


def is_clustering(name: str) -> bool:
    return name in _CLUSTER_MEASURES


def measure_names(asked: Iterable[str]) -> list[str]:
    names = sorted({name for each in asked for name in GROUPS.get(each, [each])})
    for name in names:
        if name not in GROUPS["all"] and not _OVERLAP.fullmatch(name):
            known = ", ".join([*GROUPS, *GROUPS["all"]])
            raise UsageError(
                f"unknown measure {name}; choose from {known}, overlap-XY::span[+type|+kbid] (X, Y: max or sum)"
            )
    return names


def evaluate(names: Sequence[str], gold: Sequence[Mention], system: Sequence[Mention]) -> dict[str, Measure]:
    clusters: dict[str, Clusters] = {}
    subsets: dict[bool | None, list[Sequence[Mention]]] = {None: [gold, system]}
    for is_linked in (True, False):
        subsets[is_linked] = [[m for m in side if bool(m.kb_entry) == is_linked] for side in (gold, system)]
    measures = {}
    for name in names:
        if name in _SET_MEASURES:
            key, linked = _SET_MEASURES[name]
            golds, systems = (set(map(_KEYS[key], side)) for side in subsets[linked])
            measures[name] = _measure(len(golds & systems), len(golds), len(systems))
        elif overlap := _OVERLAP.fullmatch(name):
            measures[name] = _overlap(gold, system, *overlap.groups())
        else:
            key, measure = _CLUSTER_MEASURES[name]
            if key not in clusters:
                clusters[key] = Clusters(gold, system, _KEYS[key])
            measures[name] = measure(clusters[key])
    return measures


Interval = tuple[int, int]  # The end is excluded.


def _overlap(
    gold: Sequence[Mention], system: Sequence[Mention], for_recall: str, for_precision: str, keys: str
) -> Measure:
    def grouped(mentions: Sequence[Mention]) -> dict[Hashable, list[Interval]]:
        groups: dict[Hashable, set[Interval]] = {}
        for m in mentions:
            key = m.document, "type" in keys and m.type, "kbid" in keys and m.kb_entry
            groups.setdefault(key, set()).add((m.start, m.end + 1))
        return {key: sorted(intervals) for key, intervals in groups.items()}

    def covered(
        own: dict[Hashable, list[Interval]], other: dict[Hashable, list[Interval]], how: str
    ) -> tuple[float, float]:
        shares = [share for key, intervals in own.items() for share in _shares(intervals, other.get(key, []), how)]
        return fsum(shares), len(shares) - fsum(shares)

    golds, systems = grouped(gold), grouped(system)
    return Measure(*covered(systems, golds, for_precision), *covered(golds, systems, for_recall))


def _shares(own: list[Interval], others: list[Interval], how: str) -> Iterable[float]:
    """How much of each interval is covered by its best counterpart, or by all together."""
    if how == "sum":
        others = _merged(others)
    combine = sum if how == "sum" else partial(max, default=0)
    starts = [start for start, _ in others]
    furthest_ends = list(accumulate((end for _, end in others), max))
    for start, end in own:
        near = others[bisect_right(furthest_ends, start) : bisect_left(starts, end)]
        yield combine(max(0, min(end, b) - max(start, a)) for a, b in near) / (end - start)


def _merged(intervals: list[Interval]) -> list[Interval]:
    merged: list[Interval] = []
    for start, end in intervals:
        if merged and start <= merged[-1][1]:
            start, end = merged[-1][0], max(end, merged.pop()[1])
        merged.append((start, end))
    return merged
