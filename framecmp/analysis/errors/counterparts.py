"""Pair unequal items that are probably two versions of the same item."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Sequence

from framecmp.items.item import Item

# Two items are paired if one of these keys is the same for both. The keys are tried in order.
_KEYS: tuple[Callable[[Item], Hashable], ...] = (
    lambda item: (item.kind, item.frame, item.target, item.name, item.filler),
    lambda item: (item.kind, item.frame, item.target, item.name),
    lambda item: (item.kind, item.frame, item.target, item.filler),
    lambda item: (item.kind, item.target, item.name, item.filler),
)


def find_counterparts(ones: Sequence[Item], others: Sequence[Item]) -> list[tuple[int | None, int | None]]:
    """Return pairs of indexes into the two lists. An item that has no partner is paired with None."""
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
