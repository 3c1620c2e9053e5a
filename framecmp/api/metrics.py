"""Score one system under every preset, from one reading of each file."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace
from functools import cache
from operator import attrgetter
from typing import Any, TypeVar

from framecmp.analysis.reporting import Reporting
from framecmp.analysis.warnings import given_counts
from framecmp.api.job import Job
from framecmp.corpus.corpus import Data
from framecmp.corpus.loading import without_collections
from framecmp.errors import FramecmpError, InputError
from framecmp.items.counting import measured
from framecmp.model import FE
from framecmp.notices import Notices
from framecmp.options import documents_keywords
from framecmp.pairing.pair import Pair, Skipped
from framecmp.report.presets import Metrics
from framecmp.report.result import Result
from framecmp.scoring.asked import ASKED, suits
from framecmp.scoring.matching import ScoredSentence
from framecmp.scoring.plan import plan_for
from framecmp.scoring.presets import PRESETS
from framecmp.scoring.run import Run, run_of
from framecmp.scoring.settings import Settings

T = TypeVar("T")
_place = attrgetter("pair.position", "pair.number")

_DEFAULT = "default"


class MetricsJob(Job):
    without = {*Settings.declared, *Reporting.declared, "parses", "train"} - {"uniform", "on_mismatch", "percent"}


@without_collections()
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
    job = MetricsJob(**options)
    runs, failures = _runs(gold, system, job)
    results = {name: Result(run, job) for name, run in runs.items()}
    first = next(iter(runs.values()))
    if first.asked:
        unsuited = [name for name in PRESETS if not suits(name, first.asked)]
    else:
        found = given_counts(first)
        unsuited = [name for name, preset in PRESETS.items() if not found.bears_out(preset.given)]
    return Metrics(
        results.get(_DEFAULT),
        {name: result for name, result in results.items() if name in PRESETS},
        [name for name in unsuited if name in results],
        {name: str(error) for name, error in failures.items()},
        next(iter(results.values())).warnings,
        ASKED[first.asked].given if first.asked else None,
    )


def _runs(gold: Data, system: Data, job: Job) -> tuple[dict[str, Run], dict[str, FramecmpError]]:
    """Return the runs, and why the others cannot be had. Only the first gives warnings, or stops at a fault."""
    notices = Notices()
    (golds, systems), resources = job.replace(partial=True).open(gold, [system], notices)  # A row needs the lexicon.
    runs: dict[str, Run] = {}
    failures: dict[str, FramecmpError] = {}
    # The runs share as much as they can: the pairs under one set of rules, and each step that they have in common.
    pairs: dict[bool, list[Pair | Skipped]] = {}
    shared: Callable[[Any], Any] = cache(_once_for_each_pair)
    # To keep the items of all presets would take twice the memory. A row shows none, and for its warnings the
    # default's will do, except for the one about guessed pairs.
    stand_ins: dict[object, ScoredSentence] = {}
    for name in _DEFAULT, *(name for name in PRESETS if PRESETS[name].gold_format in (None, golds.format.name)):
        settings = job.replace(preset=name if name in PRESETS else None).with_preset_options()
        is_legacy = settings.rules == "legacy"
        try:
            plan = plan_for(settings, golds, systems, resources, Notices() if runs else notices)
            reduce = shared(plan.reduce) if is_legacy else plan.reduce
            if preset := settings.span_preset:
                reduce = preset.reducer(resources.lexicon, shared(measured), not stand_ins or preset.kinds != (FE,))
            plan = replace(plan, prepare=list(map(shared, plan.prepare)), reduce=reduce)
            if is_legacy not in pairs:
                pairs[is_legacy] = plan.pairs(golds, systems)
            run = run_of(plan, map(plan.score, pairs[is_legacy]))
            if not runs and not run.settings.span_preset:
                stand_ins = {_place(each): each for each in run.scored if not each.pair.guess}
            runs[name] = replace(run, scored=[stand_ins.get(_place(each), each) for each in run.scored])
        except FramecmpError as error:
            if not runs and isinstance(error, InputError):
                raise
            failures[name] = error
    if not runs:
        raise failures[_DEFAULT]
    return runs, failures


def _once_for_each_pair(function: Callable[[Pair], T]) -> Callable[[Pair], T]:
    known: dict[int, tuple[Pair, T]] = {}  # It holds each pair, so that no other can get its `id`.
    return lambda pair: (known.get(id(pair)) or known.setdefault(id(pair), (pair, function(pair))))[1]
