"""What each item is worth."""

from __future__ import annotations

from collections.abc import Collection

from framecmp.lexicon import Coreness
from framecmp.model import ENTITY, FE, FRAME, SUPPORT, TARGET, Item

CORE_FE, NONCORE_FE = "core_fe", "noncore_fe"

WEIGHTS = {
    FRAME: 1.0,
    CORE_FE: 1.0,  # Its coreType is exactly Core.
    NONCORE_FE: 0.5,  # Peripheral, Extra-Thematic or Core-Unexpressed. Also an FE that the lexicon lacks.
    SUPPORT: 0.5,
    ENTITY: 0.5,  # In all: its FEs add nothing.
}
KINDS = tuple(WEIGHTS)  # The rows of a report.


class Weights:
    def __init__(
        self,
        coreness: Coreness | None,
        counted: Collection[str] = (FRAME, FE, SUPPORT, ENTITY),
        unknown: str = NONCORE_FE,
    ) -> None:
        """If `coreness` is None, every FE is core. Items of a kind that is not counted weigh 0.

        `unknown` is the row of an FE that the lexicon lacks.
        """
        self.coreness = coreness
        self.of_unknown = WEIGHTS[unknown]
        self._by_kind = {kind: (kind, WEIGHTS[kind] if kind in counted else 0.0) for kind in (FRAME, SUPPORT, ENTITY)}
        if TARGET in counted:
            self._by_kind[FRAME] = TARGET, WEIGHTS[FRAME]
        self._by_coreness = {
            is_core: (row, WEIGHTS[row] if FE in counted else 0.0)
            for is_core, row in ((True, CORE_FE), (False, NONCORE_FE), (None, unknown))
        }

    def of(self, item: Item) -> tuple[str, float]:
        """Return the row of the report that an item counts in, and its weight."""
        if item.kind != FE:
            return self._by_kind[item.kind]
        if self.coreness is None:
            return self._by_coreness[True]
        elements = self.coreness.get(item.frame)
        return self._by_coreness[elements.get(item.name) if elements else None]
