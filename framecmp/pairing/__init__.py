"""Which system sentence goes with which gold sentence. There is a module for each way to tell; this one chooses."""

from __future__ import annotations

from collections.abc import Iterable
from operator import attrgetter
from typing import NamedTuple, Protocol

from framecmp.corpus.corpus import Corpus
from framecmp.graph.sentence import AnySentence
from framecmp.model import BY_ID, SIDE_BY_SIDE, SpanSentence, Traits
from framecmp.notices import quote
from framecmp.pairing.by_id import first_attempts, pair_by_id, pair_given_records, pair_side_by_side
from framecmp.pairing.by_position import pair_by_position
from framecmp.pairing.by_text import pair_by_text
from framecmp.pairing.mismatches import MISMATCH_ADVICE, Mismatches
from framecmp.pairing.pair import ItemsOf, Pair, Skipped
from framecmp.pairing.repeats.attempts import refuse_several_runs
from framecmp.pairing.texts import aligned_by_number, aligned_to
from framecmp.pairing.texts.targets import read_together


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


class ByFormats(NamedTuple):
    """Pairs in the first way that applies. Pairing by text, the only one that may have to guess, comes last."""

    sides: Sides
    mismatches: Mismatches
    items_of: ItemsOf

    def pairs(self, gold: Corpus, system: Corpus) -> list[Pair | Skipped]:
        golds, systems, notices = gold.sentences, system.sentences, self.mismatches.notices
        pairs: Iterable[Pair | Skipped]
        if self.sides.gold.graphs and self.sides.system.graphs:
            pairs = pair_by_position(golds, systems, self.mismatches)
        elif self.sides.side_by_side:
            refuse_several_runs(golds, attrgetter("text"))
            pairs = pair_side_by_side(golds, systems, notices)
        elif self.sides.by_id:
            firsts, attempts = first_attempts(golds, list(systems), notices)
            pairs = pair_by_id(golds, firsts, notices) + attempts
        else:
            pairs = pair_by_text(golds, systems, self.mismatches.part.favouring_kept(self.items_of), notices)
        return self.mismatches.resolve(pairs, gold, system)

    def pair_sentences(self, position: int, gold: AnySentence, system: list[AnySentence]) -> list[Pair | Skipped]:
        mismatches, notices = self.mismatches, self.mismatches.notices
        pairs: Iterable[Pair | Skipped]
        if not system:  # A caller that gives no record says that the system found nothing.
            empty = Pair(position, gold, None).with_rows_marked()
            return mismatches.resolve([empty]) if mismatches.on_mismatch else [empty]
        if self.sides.gold.graphs and self.sides.system.graphs:
            pairs = pair_by_position([gold], system, mismatches)
        elif any(isinstance(record, SpanSentence) and record.read_on_text for record in system):
            pairs = pair_given_records(gold, system, notices)
        else:
            others = [each for each in system if not (aligned_to(gold, each) or aligned_by_number(gold, each))]
            if others and (len(system) == 1 or not mismatches.on_mismatch):
                other = others[0]
                problem = f"the text {quote(other.text)} is not that of the gold sentence, {quote(gold.text)}"
                return mismatches.differing(Pair(position, gold, other), other.line, f"{problem}. {MISMATCH_ADVICE}")
            return self.pair_records(position, [gold], system)
        return mismatches.resolve(pair.moved(position) if isinstance(pair, Pair) else pair for pair in pairs)

    def pair_records(self, position: int, gold: list[AnySentence], system: list[AnySentence]) -> list[Pair | Skipped]:
        """Pair the records of one text, as if the gold's stood at this position in their file."""
        gold, system = read_together(gold), read_together(system)
        pairs = pair_by_text(gold, system, self.mismatches.part.favouring_kept(self.items_of), self.mismatches.notices)
        return self.mismatches.resolve(pair.moved(position) for pair in pairs)
