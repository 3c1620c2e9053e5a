"""Score one system under every preset, from one reading of each file."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable
from dataclasses import replace
from functools import lru_cache
from typing import TYPE_CHECKING

from framecmp.analysis.given import Given
from framecmp.analysis.metrics import Metrics
from framecmp.api.job import Job
from framecmp.api.keywords import MetricsOptions, documents_keywords, job_of
from framecmp.corpus.corpus import Corpus
from framecmp.errors import FramecmpError, InputError
from framecmp.files.source import StrPath
from framecmp.items.pieces import Measurer
from framecmp.notices import Notices, OnProgress
from framecmp.pairing.pair import Pair, Skipped
from framecmp.scoring.plan import Plan, plan
from framecmp.scoring.presets import NOTHING, PRESETS
from framecmp.scoring.result import Result, Tally

if TYPE_CHECKING:
    from typing_extensions import Unpack

_DEFAULT = "default"


@documents_keywords(MetricsOptions)
def metrics(gold: StrPath, system: StrPath, **options: Unpack[MetricsOptions]) -> Metrics:
    """Score one system under every published convention, reading each file once.

    >>> found = framecmp.metrics("samples/spans/gold.xml", "samples/spans/system.conll", framenet="samples/lexicon")
    >>> found["lin-targets"].total.f1
    1.0

    Args:
        gold: A file in any frame format, a folder of such files, or a FrameNet release.
        system: The system's output, likewise.

    Returns:
        A mapping from each preset's name to its `Result`. Its `default` is the result without a preset.
        `not_borne_out` lists the presets that assume given targets or frames, where the system has others.
        `unavailable` says why the remaining presets cannot be computed.

    Raises:
        FramecmpError: As for `score`. A fault that concerns only some presets goes into `unavailable`.
    """
    return metrics_job(gold, system, job_of("metrics", options, MetricsOptions), lambda _: None)


def metrics_job(gold: StrPath, system: StrPath, job: Job, on_progress: OnProgress) -> Metrics:
    notices, measurer = Notices(), Measurer()
    # One of the rows needs the lexicon, whatever the weights.
    (golds, systems), resources = replace(job, partial=True).open(gold, [system], notices)
    resources = resources._replace(measurer=measurer, totals_only=True)
    failures: dict[str, FramecmpError] = {}
    # Plans that pair alike share one pass, whose pairing is that of the first. Only it tells its warnings.
    passes: dict[type, dict[str, Plan]] = {}
    shown = [name for name, preset in PRESETS.items() if preset.gold_format in (None, golds.format.name)]
    for name in (_DEFAULT, *shown):
        settings = replace(job, preset=name if name in PRESETS else None).with_preset_options()
        try:
            planned = plan(settings, golds.traits, systems.traits, resources, Notices() if passes else notices)
            passes.setdefault(type(planned.steps.pairing), {})[name] = planned
        except FramecmpError as error:
            failures[name] = error
    if not passes:
        raise failures[_DEFAULT]
    first, *others = passes.values()
    if others:
        golds.cache()
        systems.cache()
    tallies = _one_pass(first, golds, systems, None if golds.traits.graphs else measurer, failures, on_progress)
    given = next(iter(tallies.values())).view(Given)
    for plans in others:
        try:
            tallies |= _one_pass(plans, golds, systems, None, failures, on_progress)
        except InputError as error:
            failures |= dict.fromkeys(plans, error)
    signatures = {name: each.signature() for plans in passes.values() for name, each in plans.items()}
    results = {name: Result(signatures[name], tally) for name, tally in tallies.items()}
    return Metrics(
        results.get(_DEFAULT),
        {name: results[name] for name in PRESETS if name in results},
        [name for name, preset in PRESETS.items() if name in results and given and given.differing(preset.given)],
        {name: str(failures[name]) for name in (_DEFAULT, *PRESETS) if name in failures},
        [*notices.lines(), *next(iter(results.values())).warnings],
    )


def _one_pass(
    plans: dict[str, Plan],
    gold: Corpus,
    system: Corpus,
    measurer: Measurer | None,
    failures: dict[str, FramecmpError],
    on_progress: OnProgress,
) -> dict[str, Tally]:
    """A plan that meets input which it cannot count goes into `failures`. The first also looks for traps."""
    plans = _sharing_items(plans)
    leader, first = next(iter(plans.items()))

    def consume(pairs: Iterable[Pair | Skipped]) -> dict[str, Tally]:
        tallies = {name: Tally(Notices()) for name in plans}
        tallies[leader].views += [*Job().checks(first), Given(NOTHING, measurer)]
        for pair in pairs:
            for name, tally in list(tallies.items()):
                try:
                    tally.add(plans[name].score(pair))
                except InputError as error:
                    if name == leader:
                        raise
                    failures[name] = error
                    del tallies[name]
            on_progress(gold.share_read)
        return tallies

    return first.steps.pairing.corpora(gold, system, consume)


def _sharing_items(plans: dict[str, Plan]) -> dict[str, Plan]:
    """Those that reduce a pair in the same way, and differ only in weights, do so once."""
    uses = Counter(each.steps.reduce for each in plans.values())
    kept = {reduce: lru_cache(1)(reduce) if count > 1 else reduce for reduce, count in uses.items()}
    return {
        name: replace(each, steps=each.steps._replace(reduce=kept[each.steps.reduce])) for name, each in plans.items()
    }
