"""Which item of one side stands for which of the other, where none is equal."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Sequence

from framecmp.items.item import Item

# Two items are versions of one if they agree in one of these ways, tried in order.
_LIKENESSES: tuple[Callable[[Item], Hashable], ...] = (
    lambda item: (item.kind, item.frame, item.target, item.name, item.filler),
    lambda item: (item.kind, item.frame, item.target, item.name),
    lambda item: (item.kind, item.frame, item.target, item.filler),
    lambda item: (item.kind, item.target, item.name, item.filler),
)


def find_counterparts(ones: Sequence[Item], others: Sequence[Item]) -> list[tuple[int | None, int | None]]:
    """Every index of both sides once: beside its partner's, or beside None."""
    partner: dict[int, int] = {}
    free = dict(enumerate(others))
    for likeness in _LIKENESSES:
        waiting: dict[Hashable, list[int]] = {}
        for at, item in reversed(free.items()):
            waiting.setdefault(likeness(item), []).append(at)
        for at, item in enumerate(ones):
            if at not in partner and (alike := waiting.get(likeness(item))):
                partner[at] = alike.pop()
                del free[partner[at]]
    return [
        *partner.items(),
        *((at, None) for at in range(len(ones)) if at not in partner),
        *((None, at) for at in free),
    ]
