"""One run: from two corpora to their tally."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from contextlib import closing, suppress
from typing import NamedTuple

from framecmp.corpus.corpus import Corpus
from framecmp.files.xml_parts import CannotBatch
from framecmp.notices import Notices, OnProgress
from framecmp.pairing.in_batches import in_batches
from framecmp.pairing.method import CorpusBatch
from framecmp.pairing.pair import Pair, Skipped
from framecmp.scoring.plan import Plan, Resources, plan
from framecmp.scoring.result import Tally
from framecmp.scoring.settings import Settings
from framecmp.scoring.view import View


class Run(NamedTuple):
    """Scores two corpora. With more than one job it is sent to the workers, so `views` must be picklable."""

    settings: Settings
    resources: Resources
    views: Callable[[Plan], list[View]]

    def score(
        self, gold: Corpus, system: Corpus, notices: Notices, on_progress: OnProgress, jobs: int = 1
    ) -> tuple[Plan, Tally]:
        planned = plan(self.settings, gold.traits, system.traits, self.resources, notices)
        whole = Tally(notices, self.views(planned))
        if all(view.supports_batches and not (view.sums_points and self.settings.partial) for view in whole.views):
            with (
                suppress(CannotBatch),
                closing(in_batches(gold, system, self._score_batch, jobs, notices, on_progress)) as parts,
            ):
                for part in parts:
                    whole.merge(part)
                return planned, whole

        def consume(pairs: Iterable[Pair | Skipped]) -> Tally:
            tally = Tally(notices, self.views(planned))
            for number, pair in enumerate(pairs):
                tally.add(planned.score(pair))
                if number % 200 == 0:
                    on_progress(gold.share_read)
            return tally

        return planned, planned.steps.pairing.pair_corpora(gold, system, consume)

    def _score_batch(self, batch: CorpusBatch) -> Tally:
        planned = plan(self.settings, batch.gold.traits, batch.system.traits, self.resources, batch.notices)
        tally = Tally(Notices(), self.views(planned))
        for pair in planned.steps.pairing.pair_batch(batch):
            tally.add(planned.score(pair))
        return tally
