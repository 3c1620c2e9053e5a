"""Choose how to pair two corpora."""

from __future__ import annotations

from framecmp.model import BY_ID, SIDE_BY_SIDE, Traits
from framecmp.pairing.by_id import ById
from framecmp.pairing.by_position import ByPosition
from framecmp.pairing.by_text import ByText
from framecmp.pairing.method import Pairing
from framecmp.pairing.mismatches import Mismatches
from framecmp.pairing.repeats.features import ItemsOf
from framecmp.pairing.side_by_side import SideBySide


def choose_pairing(gold: Traits, system: Traits, mismatches: Mismatches, items_of: ItemsOf) -> Pairing:
    """Return the first way that applies. Pairing by text, the only one that may have to guess, comes last."""
    if system.graphs:
        return ByPosition(mismatches)
    if SIDE_BY_SIDE in (gold.paired_by, system.paired_by):
        return SideBySide(mismatches)
    if BY_ID in (gold.paired_by, system.paired_by):
        return ById(mismatches)
    return ByText(mismatches, items_of)
