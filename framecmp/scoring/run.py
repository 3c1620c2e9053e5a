"""One run of a plan: from two corpora to their tally."""

from __future__ import annotations

from collections.abc import Callable, Iterable

from framecmp.formats.corpus import Corpus
from framecmp.notices import OnProgress
from framecmp.pairing.pair import Pair, Skipped
from framecmp.scoring.plan import Plan
from framecmp.scoring.result import Tally


def run(plan: Plan, gold: Corpus, system: Corpus, new_tally: Callable[[], Tally], on_progress: OnProgress) -> Tally:
    def consume(pairs: Iterable[Pair | Skipped]) -> Tally:
        tally = new_tally()
        for number, pair in enumerate(pairs):
            tally.add(plan.score(pair))
            if number % 200 == 0:
                on_progress(gold.share_read)
        return tally

    return plan.steps.pairing.corpora(gold, system, consume)
