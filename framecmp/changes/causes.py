"""Why each item of a sentence changed."""

from __future__ import annotations

from collections import Counter
from collections.abc import Collection, Iterator, Mapping
from functools import lru_cache
from typing import cast

from framecmp.analysis.errors import find_counterparts
from framecmp.assignment import holders
from framecmp.changes.records import DENOTED, HEAD, ROLE, TRANSPARENT, Change, Meaning, Reason, verb
from framecmp.graph.heads import HeadWords
from framecmp.graph.phrases import ENTITY_PREFIX
from framecmp.items.reduced import Surface
from framecmp.model import FE, FRAME, SUPPORT, TARGET, Extent, Item, bit_positions

_Frame = tuple[str, Extent]  # Name and target.
_Marks = Mapping[Item, str | None]


class Causes:
    """Pairs the removed items of a sentence with the added ones, and finds the cause of each pair."""

    def __init__(self, old: Meaning, new: Meaning, removed: _Marks, added: _Marks) -> None:
        self._old, self._new, self._removed, self._added = old, new, removed, added
        self._old_target = _old_targets(removed, added, old.surface)
        olds, news = list(removed), list(added)
        unmoved = list(map(self._unmoved, news)) if self._old_target else news
        self._pairs: list[tuple[Item | None, Item | None]] = []
        self._moved_fes: dict[Item | None, list[tuple[Item, Item]]] = {}  # By old frame. Nothing else changed in them.
        for one, other in find_counterparts(olds, unmoved):
            before, after = None if one is None else olds[one], None if other is None else news[other]
            if before and other is not None and before.kind == FE and before == unmoved[other] != after:
                self._moved_fes.setdefault(Item(FRAME, before.frame, before.target), []).append((before, news[other]))
            else:
                self._pairs.append((before, after))
        # The frames of each side that were added, removed or renamed.
        self._frames = {
            (side, item.frame, item.target): _by_name(FRAME, *pair)
            for pair in self._pairs
            for side, item in enumerate(pair)
            if item and item.kind == FRAME and not _has_moved(*pair)
        }

    def changes(self, of_all: Reason | None) -> list[Change]:
        """Return a change for each pair, with the reason `of_all` or else with the first that fits."""
        return [self._change(*pair, of_all or self._reason(*pair)) for pair in self._pairs]

    def _change(self, old: Item | None, new: Item | None, reason: Reason) -> Change:
        fes = [self._change(*pair, reason) for pair in self._moved_fes.get(old, ())]
        return Change(reason, old, new, old and self._removed[old], new and self._added[new], _has_moved(old, new), fes)

    def _unmoved(self, item: Item) -> Item:
        """Put a new frame or FE on its frame's old target. An FE that is filled by the target follows it."""
        if item.kind not in (FRAME, FE) or (target := self._old_target.get((item.frame, item.target))) is None:
            return item
        unmoved, followed = item._replace(target=target), item._replace(target=target, filler=target)
        follows = item.filler == item.target and (followed in self._removed or _is_denoted(item, self._new))
        return followed if follows and unmoved not in self._removed else unmoved

    def _reason(self, old: Item | None, new: Item | None) -> Reason:
        surface, kind = self._old.surface, cast("Item", old or new).kind
        for side, item in enumerate((old, new) if kind in (FRAME, FE) else ()):
            if item and (reason := self._frames.get((side, item.frame, item.target))):
                return reason
        if old and new and kind == FRAME:
            was, shared, now = (surface.overlap(a.target, b.target) for a, b in ((old, old), (old, new), (new, new)))
            return Reason(TARGET, "shorter" if shared == now else "longer" if shared == was else "shifted", old.frame)
        if (old and _is_denoted(old, self._old)) or (new and _is_denoted(new, self._new)):
            return _by_name(DENOTED, old, new)
        if old and new and old.filler != new.filler and old.name == new.name:
            how = "other head words" if surface.has_heads else "another span"
            return self._transparency(old, new) or Reason(HEAD, how, old.name or "Support")
        return _by_name(ROLE if kind == FE else kind, old, new)

    def _transparency(self, old: Item, new: Item) -> Reason | None:
        """Look for a frame on both paths that is transparent on one side only, and leads to other words for it."""
        if not ((before := self._old.graph) and (after := self._new.graph)):
            return None
        others: dict[_Frame, list[str]] = {}
        for frame, node in _frames_on_path(new, self._new):
            others.setdefault(self._identity(1, *frame), []).append(node)
        for frame, node in _frames_on_path(old, self._old):
            for other in others.get(self._identity(0, *frame), ()):
                was, now = before.phrases[node], after.phrases[other]
                if was.transparent != now.transparent and before.of([node]) != after.of([other]):
                    return Reason(TRANSPARENT, "now" if now.transparent else "no longer", was.frame)
        return None

    def _identity(self, side: int, name: str, target: Extent) -> _Frame:
        """Return what a frame has in both versions: its old target, and its name unless that may have changed."""
        if (side, name, target) in self._frames or name.startswith(ENTITY_PREFIX):
            return "", target
        return name, self._old_target.get((name, target), target) if side else target


def _has_moved(before: Item | None, after: Item | None) -> bool:
    return bool(before and after and before.target != after.target)


def _old_targets(removed: Collection[Item], added: Collection[Item], surface: Surface) -> dict[_Frame, Extent]:
    """Pair frames that have one name and overlapping targets, the largest overlap first. The keys are the new ones."""
    olds = [each for each in removed if each.kind == FRAME and each not in added]
    news = [each for each in added if each.kind == FRAME and each not in removed]
    if {each.frame for each in olds}.isdisjoint(each.frame for each in news):
        return {}
    covering = holders(map(_covered, news))
    overlaps = Counter((a, b) for a, old in enumerate(olds) for at in _covered(old) for b in covering.get(at, ()))
    # Ties go by place, so that the order of the nodes makes no difference.
    ranked = [
        (-n, surface.order(olds[a].target), surface.order(news[b].target), a, b) for (a, b), n in overlaps.items()
    ]
    found, taken = {}, set()
    for *_, a, b in sorted(ranked):
        if a not in taken and (key := (news[b].frame, news[b].target)) not in found:
            found[key] = olds[a].target
            taken.add(a)
    return found


def _covered(frame: Item) -> list[tuple[str, int]]:
    return [(frame.frame, at) for at in bit_positions(frame.target)] if isinstance(frame.target, int) else []


def _by_name(cause: str, before: Item | None, after: Item | None) -> Reason:
    names = dict.fromkeys(item.name or item.frame for item in (before, after) if item)
    how = "renamed" if len(names) > 1 else verb(before, after)
    return Reason(cause, how, "" if cause == SUPPORT else " -> ".join(names))


def _is_denoted(item: Item, version: Meaning) -> bool:
    return item.filler == item.target and item in _denoted_fes(version.graph)


@lru_cache(2)
def _denoted_fes(heads: HeadWords | None) -> set[Item]:
    frames = ((each, heads.words(each.target)) for each in heads.phrases.values() if each.denoted) if heads else ()
    return {Item(FE, each.frame, target, name, target) for each, target in frames for name in each.denoted}


def _frames_on_path(item: Item, version: Meaning) -> Iterator[tuple[_Frame, str]]:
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
