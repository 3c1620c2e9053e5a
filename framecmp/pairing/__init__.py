"""Which system sentence goes with which gold sentence. There is a module for each way to tell; this one chooses."""

from __future__ import annotations

from collections.abc import Iterable
from typing import NamedTuple, Protocol

from framecmp.corpus.corpus import Corpus
from framecmp.graph.sentence import AnySentence
from framecmp.model import BY_ID, SIDE_BY_SIDE, Traits
from framecmp.pairing.by_id import ById, SideBySide
from framecmp.pairing.by_position import ByPosition
from framecmp.pairing.by_text import ByText
from framecmp.pairing.mismatches import Mismatches
from framecmp.pairing.pair import ItemsOf, Pair, Skipped


class Pairing(Protocol):
    """What every way of pairing offers to a run."""

    def pairs(self, gold: Corpus, system: Corpus) -> Iterable[Pair | Skipped]: ...

    def pair_sentences(self, position: int, gold: AnySentence, system: list[AnySentence]) -> Iterable[Pair | Skipped]:
        """Pair a gold sentence with the records that the caller has for it: a whole sentence, its rows, or none."""


class Sides(NamedTuple):
    """What is known of a gold and a system before they are read."""

    gold: Traits
    system: Traits
    formats: tuple[str, str]
    by_id: bool = False
    side_by_side: bool = False  # They are one file, read with different fields.
    share_roles: bool = False  # And both read their roles from one column of it.

    @property
    def heads_within_spans(self) -> bool:
        """Whether the system is semantic XML and the gold has spans."""
        return self.system.graphs and not self.gold.graphs

    @property
    def both_have_supports(self) -> bool:
        return self.gold.supports and self.system.supports

    @classmethod
    def of(cls, gold: Corpus, system: Corpus) -> Sides:
        formats, ways = (gold.format.name, system.format.name), (gold.paired_by, system.paired_by)
        share_roles = gold.has_gold_roles or system.has_gold_roles
        return cls(gold.traits, system.traits, formats, BY_ID in ways, SIDE_BY_SIDE in ways, share_roles)


def choose_pairing(sides: Sides, mismatches: Mismatches, items_of: ItemsOf) -> Pairing:
    """Return the first way that applies. Pairing by text, the only one that may have to guess, comes last."""
    if sides.system.graphs and sides.gold.graphs:
        return ByPosition(mismatches)
    if sides.side_by_side:
        return SideBySide(mismatches)
    return ById(mismatches) if sides.by_id else ByText(mismatches, mismatches.part.favouring_kept(items_of))
