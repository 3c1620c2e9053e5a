"""Score one system under every preset, from one reading of each file."""

from __future__ import annotations

from dataclasses import dataclass, replace
from functools import lru_cache
from typing import Any

from framecmp.analysis.given import given_counts
from framecmp.analysis.reporting import Reporting
from framecmp.api.job import Job
from framecmp.corpus.corpus import Corpus, Data
from framecmp.corpus.loading import without_collections
from framecmp.errors import FramecmpError, InputError
from framecmp.items.counting import Measurer
from framecmp.items.reduced import Reduce, Reduced
from framecmp.notices import Notices
from framecmp.options import documents_keywords
from framecmp.pairing.pair import Pair, Skipped
from framecmp.report.presets import Metrics
from framecmp.report.result import Result
from framecmp.scoring.asked import ASKED, suits
from framecmp.scoring.matching import Match, ScoredSentence
from framecmp.scoring.plan import Plan, plan_for
from framecmp.scoring.presets import PRESETS
from framecmp.scoring.run import Run, run_of
from framecmp.scoring.settings import Settings

_DEFAULT = "default"


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class MetricsJob(Job):
    without = frozenset(name for name, _, _ in (*Settings.declared(), *Reporting.declared())).union(
        ["parses", "train"]
    ) - {"uniform", "on_mismatch", "percent"}


@documents_keywords(MetricsJob)
def metrics(gold: Data, system: Data, **options: Any) -> Metrics:
    """Score one system under every published convention, reading each file once.

    >>> found = framecmp.metrics("samples/spans/gold.xml", "samples/spans/system.conll", framenet="samples/lexicon")
    >>> found["lin-targets"].total.f1
    1.0

    Args:
        gold: A file in any frame format, a folder of such files, or a FrameNet release. Or records in memory:
            a list or generator, a pandas or polars DataFrame, or a `datasets.Dataset`.
        system: The system's output, likewise, or a model's answers to `questions`.

    Returns:
        A mapping from each preset's name to its `Result`. Its `default` is the result without a preset.
        `not_borne_out` lists the presets whose assumption about what the system was given does not hold.
        `unavailable` says why the remaining presets cannot be computed. For a model's answers, `given` says what
        the questions gave it.

    Raises:
        FramecmpError: As for `score`. A fault that concerns only some presets goes into `unavailable`.
    """
    return metrics_job(gold, system, MetricsJob.from_keywords("metrics", options))


@without_collections()
def metrics_job(gold: Data, system: Data, job: Job) -> Metrics:
    notices = Notices()
    # One of the rows needs the lexicon, whatever the weights.
    (golds, systems), resources = replace(job, partial=True).open(gold, [system], notices)
    resources = resources._replace(measurer=Measurer())
    failures: dict[str, FramecmpError] = {}
    # Plans that pair in the same way share their pairs. Only the very first plan gives warnings.
    by_pairing: dict[object, dict[str, Plan]] = {}
    shown = [name for name, preset in PRESETS.items() if preset.gold_format in (None, golds.format.name)]
    for name in (_DEFAULT, *shown):
        settings = replace(job, preset=name if name in PRESETS else None).with_preset_options()
        try:
            planned = plan_for(settings, golds, systems, resources, Notices() if by_pairing else notices)
            by_pairing.setdefault((type(planned.steps.pairing), settings.rules == "legacy"), {})[name] = planned
            if name == _DEFAULT and not planned.settings.span_preset:
                resources = resources._replace(totals_only=True)  # See `_only_points`.
        except FramecmpError as error:
            failures[name] = error
    if not by_pairing:
        raise failures[_DEFAULT]
    first, *others = by_pairing.values()
    runs = _runs(first, golds, systems, failures)
    for plans in others:
        try:
            runs |= _runs(plans, golds, systems, failures)
        except InputError as error:
            failures |= dict.fromkeys(plans, error)
    results = {name: Result(run, job) for name, run in runs.items()}
    if asked := next(iter(first.values())).asked:
        unsuited = [name for name in PRESETS if not suits(name, asked)]
    else:
        found = given_counts(next(iter(runs.values())))
        unsuited = [name for name, preset in PRESETS.items() if not found.bears_out(preset.given)]
    return Metrics(
        results.get(_DEFAULT),
        {name: results[name] for name in PRESETS if name in results},
        [name for name in unsuited if name in results],
        {name: str(failures[name]) for name in (_DEFAULT, *PRESETS) if name in failures},
        next(iter(results.values())).warnings,
        ASKED[asked].given if asked else None,
    )


def _runs(plans: dict[str, Plan], gold: Corpus, system: Corpus, failures: dict[str, FramecmpError]) -> dict[str, Run]:
    """Score under all these plans at once. One that cannot count the input goes into `failures`, but for the first."""
    # Plans that differ only in their weights share the work of reducing a pair to items.
    shared = {plan.steps.reduce: _once_for_each_pair(plan.steps.reduce) for plan in plans.values()}
    plans = {
        name: replace(plan, steps=plan.steps._replace(reduce=shared[plan.steps.reduce])) for name, plan in plans.items()
    }
    first = next(iter(plans))
    first_has_all_items = not plans[first].settings.span_preset
    found: dict[str, list[ScoredSentence | Skipped]] = {name: [] for name in plans}
    for pair in plans[first].pairs(gold, system):
        for name in list(found):
            try:
                scored = plans[name].score(pair)
                is_summed = first_has_all_items and name != first
                found[name].append(_only_points(scored, found[first][-1]) if is_summed else scored)
            except InputError as error:
                if name == first:
                    raise
                failures[name] = error
                del found[name]
    return {name: run_of(plans[name], outcomes) for name, outcomes in found.items()}


def _only_points(scored: ScoredSentence | Skipped, first: ScoredSentence | Skipped) -> ScoredSentence | Skipped:
    """Replace the matches by one sum for each kind. To keep those of all presets would take twice the memory.

    A sum has no `item`, but a row shows none. Warnings get the first plan's items. Only the warning about guessed
    pairs needs single matches, so those pairs keep theirs.
    """
    if isinstance(scored, Skipped) or isinstance(first, Skipped) or first.pair.guess:
        return scored
    sums: dict[str, tuple[float, float, float]] = {}
    for kind, _, _, credit, gold, system, _ in scored.matches:
        so_far = sums.get(kind, (0.0, 0.0, 0.0))
        sums[kind] = so_far[0] + credit, so_far[1] + gold, so_far[2] + system
    return ScoredSentence(scored.pair, *first[1:-1], _as_matches(*sums.items()))


@lru_cache(4096)  # Most sentences have the same few sums.
def _as_matches(*sums: tuple[str, tuple[float, float, float]]) -> list[Match]:
    return [Match(kind, None, None, *points) for kind, points in sums]


def _once_for_each_pair(reduce: Reduce) -> Reduce:
    last: list[tuple[Pair, Reduced]] = []

    def reduce_once(pair: Pair) -> Reduced:
        if not last or last[0][0] is not pair:
            last[:] = [(pair, reduce(pair))]
        return last[0][1]

    return reduce_once
