"""What each item is worth."""

from __future__ import annotations

from collections.abc import Collection

from framecmp.items.item import ENTITY, FE, FRAME, SUPPORT, TARGET, Item
from framecmp.lexicon.lexicon import Coreness

CORE_FE, NONCORE_FE = "core_fe", "noncore_fe"
KINDS = (FRAME, CORE_FE, NONCORE_FE, SUPPORT, ENTITY)


class Weights:
    def __init__(
        self, coreness: Coreness | None, counted: Collection[str] = (FRAME, FE, SUPPORT, ENTITY), unknown: float = 0.5
    ) -> None:
        """If `coreness` is None, every FE is core. Items of a kind that is not counted weigh 0."""
        self.coreness = coreness
        self.unknown = unknown  # The weight of an FE that the lexicon lacks.
        self._by_kind = {
            kind: (kind, weight if kind in counted else 0.0)
            for kind, weight in ((FRAME, 1.0), (SUPPORT, 0.5), (ENTITY, 0.5))
        }
        if TARGET in counted:
            self._by_kind[FRAME] = TARGET, 1.0
        self._by_coreness = {
            is_core: (CORE_FE if weight == 1 else NONCORE_FE, weight if FE in counted else 0.0)
            for is_core, weight in ((True, 1.0), (False, 0.5), (None, unknown))
        }

    def of(self, item: Item) -> tuple[str, float]:
        """Return the row of the report that an item counts in, and its weight."""
        if item.kind != FE:
            return self._by_kind[item.kind]
        if self.coreness is None:
            return self._by_coreness[True]
        elements = self.coreness.get(item.frame)
        return self._by_coreness[elements.get(item.name) if elements else None]
