"""How far F1 could fall if the records of repeated texts were paired in another way.

Suppose that a text makes n pairs, and that the gold has an item in g of them and the system in s. However the records
are paired, the two sides then meet in at least g + s - n pairs. All credit beyond that could be lost.
"""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Iterable, Sequence

from framecmp.assignment import by_key
from framecmp.counts import Counts
from framecmp.notices import plural
from framecmp.scoring.matching import ScoredSentence

_NEGLIGIBLE = 0.0005


def guess_warnings(scored: Iterable[ScoredSentence], total: Counts) -> list[str]:
    """Return a warning if pairing by agreement may have raised F1 by more than a trifle."""
    texts = by_key((guess.text, (each, guess)) for each in scored if (guess := each.pair.guess))
    risks, places, all_unscored = [], [], 0
    for text in texts.values():
        sentences, guesses = zip(*text, strict=True)
        risks.append(_credit_at_risk(sentences, guesses[0].pairs))
        # Items that were skipped or merged, and that another choice could add to a total. None weighs more than 1.
        unscored = guesses[0].all_items - sum(guess.own_items for guess in guesses)
        all_unscored += unscored
        if risks[-1] or unscored:
            places.append(sentences[0].pair.sentence.place)
    fall = total.f1 - Counts(total.matched - math.fsum(risks), total.gold, total.system + all_unscored).f1
    ten_thousandths = round(fall * 10_000, 6)
    if ten_thousandths < _NEGLIGIBLE * 10_000:
        return []
    return [
        f"the records of {plural(len(places), 'repeated text')} were paired so that most items agree "
        f"(first: {places[0]}). Under another choice, F1 could fall by up to "
        f"{math.ceil(ten_thousandths) / 10_000:.4f}. To be sure, pass --pair-by id, which needs IDs in both files"
    ]


def _credit_at_risk(sentences: Sequence[ScoredSentence], pairs: float) -> float:
    golds = Counter(item for sentence in sentences for item in sentence.gold_items)
    systems = Counter(item for sentence in sentences for item in sentence.system_items)
    matches = [match for sentence in sentences for match in sentence.matches]
    exact = {(m.gold, m.system): m.credit for m in matches if m.gold and m.system and m.credit and not m.route}
    certain = 0.0
    for (gold, system), credit in exact.items():
        if (meetings := golds[gold] + systems[system] - pairs) > 0:
            certain += meetings * credit
            del golds[gold], systems[system]  # An item may have matched several others, but it is certain of only one.
    return sum(match.credit for match in matches) - certain
