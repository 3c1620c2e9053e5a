"""The steps for a semantic system against a gold of spans, where an FE's head words must lie within the gold's span."""

from __future__ import annotations

from collections.abc import Iterable
from typing import NamedTuple

from framecmp.assignment import best_pairs, places
from framecmp.corpus.corpus import Corpus
from framecmp.graph.sentence import AnySentence
from framecmp.items.item import FE
from framecmp.items.surface import lies_within
from framecmp.items.within import as_spans, items_within, reduce_within, role_of
from framecmp.lexicon.lexicon import Lexicon
from framecmp.notices import Notices
from framecmp.pairing.choice import Pairing, Sides, choose_pairing
from framecmp.pairing.mismatches import Mismatches
from framecmp.pairing.pair import Pair, Skipped
from framecmp.scoring.matching import Match
from framecmp.scoring.partial import PartialCredit
from framecmp.scoring.settings import Settings
from framecmp.scoring.steps import Steps, spec_steps


def within_steps(settings: Settings, sides: Sides, lexicon: Lexicon | None, mismatches: Mismatches) -> Steps:
    pairing = choose_pairing(sides, mismatches, items_within)
    partial = [PartialCredit(lexicon, fits=lies_within)] if lexicon and settings.partial else []
    counted = spec_steps(settings, sides, lexicon, mismatches).counted
    return Steps(_PairingAsSpans(pairing, mismatches.notices), reduce_within, counted, [_match_within, *partial])


class _PairingAsSpans(NamedTuple):
    pairing: Pairing
    notices: Notices

    def pairs(self, gold: Corpus, system: Corpus) -> Iterable[Pair | Skipped]:
        return self.pairing.pairs(gold, system.with_sentences([as_spans(each, self.notices) for each in system]))

    def pair_sentences(self, position: int, gold: AnySentence, system: AnySentence) -> Iterable[Pair | Skipped]:
        return self.pairing.pair_sentences(position, gold, as_spans(system, self.notices))


def _match_within(matches: list[Match]) -> list[Match]:
    """Pair as many missed FEs as possible with extra ones that lie within them.

    That equal FEs were paired before costs nothing: whatever lies within a span also lies within any span around it.
    """
    alone = [match for match in matches if match.item.kind == FE and not (match.gold and match.system)]
    partner: dict[Match, Match] = {}
    for numbers in places(role_of(match.item) for match in alone).values():
        # Sorted, so that the order of a file's FEs does not decide which of them is left over.
        rivals = sorted((alone[number] for number in numbers), key=lambda match: str(match.item.filler))
        missed, extra = [match for match in rivals if match.gold], [match for match in rivals if match.system]
        holders = [
            frozenset(at for at, gold in enumerate(missed) if lies_within(gold.item.filler, system.item.filler))
            for system in extra
        ]
        if len(rivals) == 2 and any(holders):  # The usual case needs no search.
            partner[missed[0]] = extra[0]
        elif any(holders):
            found = best_pairs([[frozenset([at])] for at in range(len(missed))], [[each] for each in holders])
            partner.update((missed[gold], extra[system]) for gold, system in found.items())
    taken = set(partner.values())
    return [
        match._replace(system=other.system, credit=match.gold_weight, system_weight=other.system_weight)
        if (other := partner.get(match))
        else match
        for match in matches
        if match not in taken
    ]
