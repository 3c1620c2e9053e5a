"""One run: from two corpora to their tally."""

from __future__ import annotations

from collections.abc import Callable
from typing import NamedTuple

from framecmp.corpus.corpus import Corpus
from framecmp.notices import Notices, OnProgress
from framecmp.pairing.passes import Pass, in_batches_or_passes, in_passes
from framecmp.scoring.plan import Plan, Resources, plan_for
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
        planned = plan_for(self.settings, gold, system, self.resources, notices)
        whole, sides = Tally(planned.weights, notices, self.views(planned)), [[gold], [system]]
        if all(view.supports_batches and not (view.sums_points and self.settings.partial) for view in whole.views):
            return planned, in_batches_or_passes(sides, self._tally, whole, notices, on_progress, jobs)
        return planned, in_passes(sides, self._tally, notices, on_progress)

    def _tally(self, this_pass: Pass) -> Tally:
        (gold,), (system,) = this_pass.sides
        # A plan holds functions, which cannot be sent to a worker. It is made again, and is the same.
        planned = plan_for(self.settings, gold, system, self.resources, this_pass.notices)
        tally = Tally(planned.weights, Notices() if this_pass.is_batch else this_pass.notices, self.views(planned))
        for number, pair in enumerate(planned.steps.pairing.pairs(this_pass)):
            tally.add(planned.score(pair))
            if number % 200 == 0:
                this_pass.on_progress(gold.share_read)
        return tally
