"""Join a missed and an extra item that are one mistake, so that a report can show them on one line."""

from __future__ import annotations

from collections.abc import Hashable, Sequence
from operator import attrgetter
from typing import TYPE_CHECKING

from framecmp.analysis.errors.losses import losses
from framecmp.model import FE, FRAME, Extent, Item
from framecmp.scoring.matching import Match, ScoredSentence

if TYPE_CHECKING:
    from framecmp.graph.head_paths import Step
    from framecmp.lexicon import Relations

FrameKey = tuple[str, Extent]


class ReportEntry:
    """One match, or a missed item and then an extra one."""

    __slots__ = ("causes", "gold", "item", "matches", "status", "system")

    def __init__(self, matches: tuple[Match, ...], causes: tuple[str | None, ...] = (None,)) -> None:
        first = matches[0]
        self.matches, self.causes = matches, causes  # One cause for each match.
        self.gold, self.system, self.item = first.gold, matches[-1].system, first.item
        self.status = "wrong" if len(matches) > 1 else first.status


def gold_frames(entries: list[ReportEntry] | list[Match]) -> dict[FrameKey, FrameKey]:
    """Map each frame of the system to the gold frame that it was paired with."""
    return {
        (entry.system.frame, entry.system.target): (entry.gold.frame, entry.gold.target)
        for entry in entries
        if entry.gold and entry.system and entry.gold.kind == FRAME
    }


def report_entries(scored: ScoredSentence, relations: Relations | None) -> list[ReportEntry]:
    """Put every match in one entry. Matches that share a cause are joined first, then those that `diff` joins."""
    matched = [ReportEntry((match,)) for match in scored.matches if match.gold and match.system and not match.route]
    if len(matched) == len(scored.matches):
        return matched
    entries = [ReportEntry(loss.matches, (loss.cause,) * len(loss.matches)) for loss in losses(scored, relations, True)]
    entries += matched
    missed = [entry for entry in entries if entry.system is None]
    extra = [entry for entry in entries if entry.gold is None]
    entries = [entry for entry in entries if entry.gold and entry.system]
    if not (missed and extra):
        return entries + missed + extra
    frames = gold_frames(entries)

    def in_gold_frame(item: Item) -> Item:
        frame, target = frames.get((item.frame, item.target), (item.frame, item.target))
        return item._replace(frame=frame, target=target) if item.kind == FE and (frame, target) != item[1:3] else item

    for one, other in find_counterparts(
        [entry.item for entry in missed], [in_gold_frame(entry.item) for entry in extra]
    ):
        parts = [side[at] for side, at in ((missed, one), (extra, other)) if at is not None]
        entries.append(ReportEntry(tuple(part.matches[0] for part in parts), tuple(part.causes[0] for part in parts)))
    return entries


def diverging_steps(entry: ReportEntry, scored: ScoredSentence) -> tuple[Step, Step] | None:
    """If an FE has different head words in two semantic graphs, return the steps at which their paths split."""
    gold, system = entry.gold, entry.system
    if not (gold and system) or gold.kind != FE or gold.filler == system.filler:
        return None
    gold_origin, system_origin = scored.gold_items.get(gold), scored.system_items.get(system)
    gold_graph, system_graph = scored.graphs if gold_origin and system_origin else (None, None)
    if not (gold_origin and system_origin and gold_graph and system_graph):
        return None
    from framecmp.graph.head_paths import where_paths_diverge

    return where_paths_diverge((gold_graph, system_graph), (gold_origin, system_origin), (gold.name, system.name))


def diverging_paths(entry: ReportEntry, scored: ScoredSentence) -> list[list[Step]]:
    """Return the gold's path and the system's, each from where they split down to the words. Or nothing."""
    steps = diverging_steps(entry, scored)
    if steps is None:
        return []
    from framecmp.graph.head_paths import path_to_heads

    return [
        [step, *path_to_heads(graph, (step.node, step.to), "")[1:]]
        for step, graph in zip(steps, scored.graphs, strict=True)
        if graph
    ]


# Two items are paired if one of these keys is the same for both. The keys are tried in order.
_KEYS = (
    attrgetter("kind", "frame", "target", "name", "filler"),
    attrgetter("kind", "frame", "target", "name"),
    attrgetter("kind", "frame", "target", "filler"),
    attrgetter("kind", "target", "name", "filler"),
)


def find_counterparts(ones: Sequence[Item], others: Sequence[Item]) -> list[tuple[int | None, int | None]]:
    """Return pairs of indexes into the two lists. An item that has no partner is paired with None.

    Unlike `greedy_pairs`, it takes linear time, which `diff` needs for a sentence with thousands of changes.
    """
    partner: dict[int, int] = {}
    free = dict(enumerate(others))
    for key in _KEYS:
        waiting: dict[Hashable, list[int]] = {}
        for at, item in reversed(free.items()):
            waiting.setdefault(key(item), []).append(at)
        for at, item in enumerate(ones):
            if at not in partner and (alike := waiting.get(key(item))):
                partner[at] = alike.pop()
                del free[partner[at]]
    return [
        *partner.items(),
        *((at, None) for at in range(len(ones)) if at not in partner),
        *((None, at) for at in free),
    ]
