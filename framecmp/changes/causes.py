"""Why each item of a sentence changed."""

from __future__ import annotations

from collections.abc import Collection, Iterator
from functools import cached_property, lru_cache
from typing import cast

from framecmp.analysis.errors.details import FrameKey, find_counterparts
from framecmp.assignment import greedy_pairs
from framecmp.changes.records import DENOTED, HEAD, ROLE, TRANSPARENT, ItemPair, Meaning, Reason, either, own_name
from framecmp.graph.heads import HeadWords
from framecmp.graph.phrases import ENTITY_PREFIX
from framecmp.items.reduced import Surface
from framecmp.model import FE, FRAME, SUPPORT, TARGET, Extent, Item


class Causes:
    """Pairs the removed items of a sentence with the added ones, and finds the cause of each pair."""

    def __init__(self, old: Meaning, new: Meaning, removed: Collection[Item], added: Collection[Item]) -> None:
        self._old, self._new = old, new
        moves = _moved_frames(removed, added, old.surface)
        self._old_target = {(after.frame, after.target): before.target for before, after in moves}
        olds, news = list(removed), list(added)
        as_if_unmoved = [self._unmoved(item, removed) for item in news] if moves else news
        self.pairs: list[ItemPair] = []
        # For each frame that has another target, the FEs that changed in nothing else.
        self.moved_with: dict[Item | None, list[ItemPair]] = {before: [] for before, _ in moves}
        for one, other in find_counterparts(olds, as_if_unmoved):
            before, after = None if one is None else olds[one], None if other is None else news[other]
            if before and other is not None and before.kind == FE and before == as_if_unmoved[other] != after:
                self.moved_with[Item(FRAME, before.frame, before.target)].append((before, after))
            else:
                self.pairs.append((before, after))
        # The frames of each side that were added, removed or renamed.
        self._frames: tuple[dict[FrameKey, Reason], ...] = {}, {}
        for pair in self.pairs:
            if either(pair).kind == FRAME and pair[0] not in self.moved_with:
                reason = _by_name(FRAME, pair)
                for frames, frame in zip(self._frames, pair, strict=True):
                    if frame:
                        frames[frame.frame, frame.target] = reason

    def _unmoved(self, item: Item, removed: Collection[Item]) -> Item:
        """Put a new frame or FE on its frame's old target. An FE that is filled by the target follows it."""
        target = self._old_target.get((item.frame, item.target)) if item.kind in (FRAME, FE) else None
        if target is None:
            return item
        unmoved = item._replace(target=target)
        followed = unmoved._replace(filler=target)
        follows = item.filler == item.target and (followed in removed or _is_denoted(item, self._new))
        return followed if follows and unmoved not in removed else unmoved

    def of(self, pair: ItemPair) -> Reason:
        """Return the first cause that fits. Both versions must have the same words."""
        (old, new), item = pair, either(pair)
        if old and new and old in self.moved_with:
            return Reason(TARGET, self._size_change(old, new), old.frame)
        if item.kind in (FRAME, FE):
            for frames, side in zip(self._frames, pair, strict=True):
                if side and (reason := frames.get((side.frame, side.target))):
                    return reason
        if (old and _is_denoted(old, self._old)) or (new and _is_denoted(new, self._new)):
            return _by_name(DENOTED, pair)
        if old and new and old.filler != new.filler and old.name == new.name:
            how = "other head words" if self._old.surface.has_heads else "another span"
            return self._transparency(old, new) or Reason(HEAD, how, old.name or "Support")
        return _by_name(ROLE if item.kind == FE else item.kind, pair)

    def follows_target(self, old: Item | None, new: Item | None) -> bool:
        """Whether two sets of head words differ only in words that the moved targets gained or lost."""
        if not (old and new and self._old_target and self._old.surface.has_heads):
            return False
        return not (cast("int", old.filler) ^ cast("int", new.filler)) & ~self._moved_words

    @cached_property
    def _moved_words(self) -> int:
        words = 0
        for (_, after), before in self._old_target.items():
            words |= cast("int", before) ^ cast("int", after)
        return words

    def _size_change(self, old: Item, new: Item) -> str:
        before, shared, after = (
            self._old.surface.overlap(one.target, other.target) for one, other in ((old, old), (old, new), (new, new))
        )
        return "shorter" if shared == after else "longer" if shared == before else "shifted"

    def _transparency(self, old: Item, new: Item) -> Reason | None:
        """Look for a frame on both paths that is transparent on one side only, and leads to other words for it."""
        before, after = self._old.graph, self._new.graph
        if not (before and after and self._transparent_frames_differ):
            return None
        others: dict[FrameKey, list[str]] = {}
        for frame, node in _frames_on_path(new, self._new):
            others.setdefault(self._identity(*frame, 1), []).append(node)
        for frame, node in _frames_on_path(old, self._old):
            for other in others.get(self._identity(*frame, 0), ()):
                was, now = before.phrases[node], after.phrases[other]
                if was.transparent != now.transparent and before.of([node]) != after.of([other]):
                    return Reason(TRANSPARENT, "now" if now.transparent else "no longer", was.frame)
        return None

    def _identity(self, name: str, target: Extent, side: int) -> FrameKey:
        """Return what a frame has in both versions: its old target, and its name unless that may have changed."""
        if (name, target) in self._frames[side] or name.startswith(ENTITY_PREFIX):
            return "", target
        return name, self._old_target.get((name, target), target) if side else target

    @cached_property
    def _transparent_frames_differ(self) -> bool:
        """They seldom do, and then no path needs to be followed."""
        old, new = (
            {(each.frame, graph.words(each.target)) for each in graph.phrases.values() if each.transparent}
            for graph in filter(None, (self._old.graph, self._new.graph))
        )
        return old != new


def _moved_frames(removed: Collection[Item], added: Collection[Item], surface: Surface) -> list[tuple[Item, Item]]:
    """Pair frames that have one name and overlapping targets, the largest overlap first."""

    def cost(old: Item, new: Item) -> object:
        overlap = surface.overlap(old.target, new.target)
        # Ties go by place, so that the order of the nodes makes no difference.
        return (-overlap, surface.order(old.target), surface.order(new.target)) if overlap else None

    by_name: dict[str, tuple[list[Item], list[Item]]] = {}
    for item in (*removed, *added):
        if item.kind == FRAME and (item in removed) != (item in added):
            by_name.setdefault(item.frame, ([], []))[item in added].append(item)
    both = ((olds, news) for olds, news in by_name.values() if olds and news)
    return [(olds[a], news[b]) for olds, news in both for a, b in greedy_pairs(olds, news, cost).items()]


def _by_name(cause: str, pair: ItemPair) -> Reason:
    names = [own_name(item) for item in pair if item]
    how = "added" if not pair[0] else "removed" if not pair[1] else "changed" if names[0] == names[1] else "renamed"
    return Reason(cause, how, "" if cause == SUPPORT else " -> ".join(dict.fromkeys(names)))


def _is_denoted(item: Item, version: Meaning) -> bool:
    return item.filler == item.target and item in _denoted_fes(version.graph)


@lru_cache(2)
def _denoted_fes(heads: HeadWords | None) -> set[Item]:
    frames = ((each, heads.words(each.target)) for each in heads.phrases.values() if each.denoted) if heads else ()
    return {Item(FE, each.frame, target, name, target) for each, target in frames for name in each.denoted}


def _frames_on_path(item: Item, version: Meaning) -> Iterator[tuple[FrameKey, str]]:
    """Yield each frame between an item and its head words, with its node. IDs differ between files."""
    heads, origin = version.graph, version.items[item]
    assert heads is not None and origin is not None
    # The Refs of a support on an edge name the supporting words. What they support is the frame itself.
    is_on_edge = item.kind == SUPPORT and any(
        tuple(refs) == tuple(origin[1]) for _, refs in heads.phrases[origin[0]].edge_supports
    )
    waiting, seen = [origin[0]] if is_on_edge else list(origin[1]), set()
    while waiting:
        node = waiting.pop()
        if node not in seen and (phrase := heads.phrases.get(node)):
            seen.add(node)
            waiting += heads.rule(node)[1]
            if phrase.frame:
                yield (phrase.frame, heads.words(phrase.target)), node
