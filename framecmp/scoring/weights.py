"""What each item is worth."""

from __future__ import annotations

from collections.abc import Collection

from framecmp.items.item import ENTITY, FE, FRAME, SUPPORT, Item
from framecmp.lexicon.lexicon import Coreness

CORE_FE, NONCORE_FE = "core_fe", "noncore_fe"
KINDS = (FRAME, CORE_FE, NONCORE_FE, SUPPORT, ENTITY)


class Weights:
    def __init__(self, coreness: Coreness | None, counted: Collection[str] = (FRAME, FE, SUPPORT, ENTITY)) -> None:
        """Without coreness every FE is core. Items of a kind that is not counted weigh 0."""
        self.coreness = coreness
        self._by_kind = {
            kind: (kind, weight if kind in counted else 0.0)
            for kind, weight in ((FRAME, 1.0), (SUPPORT, 0.5), (ENTITY, 0.5))
        }
        self._core = CORE_FE, 1.0 if FE in counted else 0.0
        self._noncore = NONCORE_FE, 0.5 if FE in counted else 0.0

    def of(self, item: Item) -> tuple[str, float]:
        """The row of the report that an item counts in, and its weight."""
        if item.kind != FE:
            return self._by_kind[item.kind]
        if self.coreness is None:
            return self._core
        elements = self.coreness.get(item.frame)
        return self._core if elements and elements.get(item.name) else self._noncore
