"""How far F1 could fall if the records of repeated texts were paired in another way.

Suppose that a text makes n pairs, and that the gold has an item in g of them and the system in s. However the records
are paired, the two sides then meet in at least g + s - n pairs. All credit beyond that could be lost.
"""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, field

from framecmp.counts import Counts
from framecmp.items.item import Item
from framecmp.notices import plural
from framecmp.pairing.pair import Guess
from framecmp.scoring.matching import ScoredSentence

_NEGLIGIBLE = 0.0005


@dataclass
class _Text:
    place: str
    pairs: float
    unscored: int  # Items that were skipped or merged, and that another choice could add to a total.
    credit: float = 0.0
    golds: Counter[Item] = field(default_factory=Counter)
    systems: Counter[Item] = field(default_factory=Counter)
    matched: dict[tuple[Item, Item], float] = field(default_factory=dict)  # With the credit of one such match.

    def credit_at_risk(self) -> float:
        # An item may have matched several others, but it is certain of only one of them.
        golds, systems, certain = self.golds.copy(), self.systems.copy(), 0.0
        for (gold, system), credit in self.matched.items():
            meetings = golds[gold] + systems[system] - self.pairs
            if meetings > 0:
                certain += meetings * credit
                del golds[gold], systems[system]
        return self.credit - certain


class Guesses:
    """Gathers the pairs that were chosen by agreement, text by text."""

    def __init__(self) -> None:
        self._texts: list[_Text] = []
        self._by_position: dict[int, _Text] = {}

    def add(self, scored: ScoredSentence, guess: Guess) -> None:
        if guess.text not in self._by_position:
            self._texts.append(_Text(scored.pair.sentence.place, guess.pairs, guess.all_items))
            self._by_position[guess.text] = self._texts[-1]
        text = self._by_position[guess.text]
        text.unscored -= guess.own_items
        text.golds.update(scored.gold_items.keys())
        text.systems.update(scored.system_items.keys())
        for match in scored.matches:
            text.credit += match.credit
            if match.gold and match.system and match.credit and not match.route:
                text.matched[match.gold, match.system] = match.credit

    def warnings(self, total: Counts) -> Iterator[str]:
        stakes = [(text, text.credit_at_risk()) for text in self._texts]
        lost, unscored = math.fsum(risk for _, risk in stakes), sum(text.unscored for text in self._texts)
        # No item weighs more than 1.
        fall = total.f1 - Counts(total.matched - lost, total.gold, total.system + unscored).f1
        ten_thousandths = round(fall * 10_000, 6)
        if ten_thousandths >= _NEGLIGIBLE * 10_000:
            places = [text.place for text, risk in stakes if risk or text.unscored]
            yield (
                f"the records of {plural(len(places), 'repeated text')} were paired so that most items agree "
                f"(first: {places[0]}). Under another choice, F1 could fall by up to "
                f"{math.ceil(ten_thousandths) / 10_000:.4f}. To be sure, give the records IDs and pass --pair-by id"
            )
