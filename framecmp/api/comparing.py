"""Score several systems against one gold, and test whether they differ."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping, Sequence, ValuesView
from contextlib import suppress
from dataclasses import replace
from itertools import accumulate, chain, islice, pairwise
from statistics import fmean, stdev
from typing import Any, NamedTuple

from framecmp.analysis.errors.breakdown import loss
from framecmp.analysis.statistics import SentenceScore, Unit, shared_sentences
from framecmp.analysis.statistics.estimates import Estimate, Estimator, Groups, holm
from framecmp.analysis.warnings import checked, given_counts
from framecmp.api.job import Job
from framecmp.corpus.corpus import Corpus, Data, is_output, name_of
from framecmp.corpus.loading import without_collections
from framecmp.counts import Counts
from framecmp.errors import MismatchError, UsageError
from framecmp.files.source import StrPath
from framecmp.notices import Notices, plural, shorten
from framecmp.options import documents_keywords, flag_of, option
from framecmp.pairing.mismatches import NOT_IN_GOLD, REPEATED
from framecmp.pairing.outcome import AnswerCounts
from framecmp.report.comparison import ComparedSystem, Comparison, SentenceChange
from framecmp.report.plots import Draw, figure_file, groups_panel, scores_panel
from framecmp.scoring.asked import ASKED
from framecmp.scoring.defaults import with_entities_alike
from framecmp.scoring.plan import Plan, Resources, plan_for
from framecmp.scoring.presets import NOTHING, PRESETS, TARGETS
from framecmp.scoring.run import Run, score_corpora
from framecmp.scoring.settings import Settings

_SENTENCES_LISTED = 5
_Ranges = Sequence[tuple[str, range]]  # Each system's name, and the indexes of its runs.


class CompareJob(Job):
    without = ("verbose", "errors_only", "worst", "frame", "sentence", "analyze", "ci")

    plot: StrPath | None = option(None, "Also draw the table, as .pdf, .svg or .png.", metavar="FILE")
    force: bool = option(False, "Let --plot replace a file that is no figure of framecmp's.")


class System(NamedTuple):
    name: str
    runs: Sequence[Data]

    def run_names(self) -> Iterator[str]:
        """Yield what messages call each run."""
        for number, run in enumerate(self.runs, 1):
            yield name_of(run, f"{self.name}, run {number}" if len(self.runs) > 1 else self.name)


@documents_keywords(CompareJob)
def compare(gold: Data, systems: Mapping[str, Data | Iterable[Data]] | Sequence[Data], **options: Any) -> Comparison:
    """Score several systems on the same sentences, and test each against the first.

    If every system has one run, p comes from a paired randomisation test. Otherwise it comes from Welch's test, and
    allows both for the variation between runs and for the choice of sentences.

    A language model's answers to `questions` may stand beside a parser's output, if the options count them alike.

    >>> systems = {"old": "samples/system.xml", "new": "samples/system-better.xml"}
    >>> framecmp.compare("samples/gold.xml", systems, framenet="samples/lexicon")
    <Comparison: old f1=0.6667, new f1=0.8824 p=0.5012>

    Args:
        gold: A path, or records in memory, as for `score`.
        systems: Each system's name, with its output or with a list of the outputs of its runs. A list of dicts or of
            sentences is one output. A list of paths, tables or lists is several runs. In place of this mapping
            you may pass a list with one output for each system.

    Returns:
        A `Comparison`. Each of its `systems` has `f1_mean`, `f1_sd` and `interval`, its `gap` to the first with
        `p_value`, and `p_holm`, which is corrected for testing several systems. For a model, `answers` counts how
        its replies were read. What `by` adds is in `to_dict()`.

    Raises:
        InputError: An input is ill-formed. It is a `MismatchError` if a run and the gold hold different sentences.
        FileAccessError: A file cannot be read, or `plot` cannot be written.
        LexiconError: The options need a FrameNet lexicon, and none was found.
        UsageError: There are fewer than two outputs, or the options do not suit them.
    """
    job = CompareJob(**options)
    if isinstance(systems, Mapping):
        named = [System(str(name), _runs_of(name, given)) for name, given in systems.items()]
    elif isinstance(systems, Sequence) and not isinstance(systems, str) and all(map(is_output, systems)):
        named = [System(name_of(each, f"system {number}"), [each]) for number, each in enumerate(systems, 1)]
    else:
        raise UsageError('compare takes the systems by name, as in compare(gold, {"old": [run1, run2], "new": run3})')
    return compare_job(gold, named, job)


def _runs_of(name: str, given: Data | Iterable[Data]) -> list[Data]:
    if isinstance(given, Iterator):  # It may yield paths, as Path.glob does, or records. The first tells which.
        from framecmp.corpus.objects import hold

        first = list(islice(given, 1))
        if not any(map(is_output, first)):
            return [hold(chain(first, given), f"<{name}>")]
        given = [*first, *given]
    if not isinstance(given, list | tuple | ValuesView) or not any(map(is_output, given)):
        return [given]
    if not all(map(is_output, given)):
        raise UsageError(f"the list for {name!r} mixes single records with whole runs; give each run a list of its own")
    return list(given)


@without_collections()
def compare_job(gold: Data, systems: Sequence[System], job: CompareJob) -> Comparison:
    """Do what `compare` does, for systems that already have their names and runs."""
    if sum(len(system.runs) for system in systems) < 2:
        raise UsageError("compare takes two systems or runs, or more; for one, use `framecmp score --ci`")
    job = job.with_preset_options()
    if job.plot is None:
        return _compared(gold, systems, job)
    with figure_file(job.plot, *job.inputs(), force=job.force) as draw:
        return _compared(gold, systems, job, draw)


def _compared(gold: Data, systems: Sequence[System], job: Job, draw: Draw | None = None) -> Comparison:
    notices = Notices()
    names = [name for system in systems for name in system.run_names()]
    outputs = [run for system in systems for run in system.runs]
    (gold_corpus, *corpora), resources = job.open(gold, outputs, notices, ["gold", *names])
    training = job.frequencies(notices)
    if job.on_mismatch == "skip" and resources.answers:
        resources = _without_unanswered(gold_corpus, corpora, resources, notices)
    plans = _planned_alike(gold_corpus, corpora, names, resources, job)
    runs = []
    for name, plan, corpus in zip(names, plans, corpora, strict=True):
        try:
            runs.append(score_corpora(plan, gold_corpus, corpus))
        except MismatchError as error:
            raise MismatchError(error.file, error.line, f"{error.problem}. (The system is {name})") from None
    in_gold, left_out, not_in_gold = shared_sentences(runs, resources.part.emptied(gold_corpus))
    if not in_gold:
        raise UsageError("no sentence was scored for all of these systems, so there is nothing to compare")

    ends = pairwise(accumulate((len(system.runs) for system in systems), initial=0))
    ranges = [(system.name, range(*own)) for system, own in zip(systems, ends, strict=True)]
    estimator = Estimator([*in_gold.values(), *not_in_gold], job, by_welch=len(runs) > len(systems))
    groupings = [Groups(estimator, by, training) for by in job.groupings]
    compared = list(_compared_systems(ranges, runs, in_gold, estimator, groupings))
    signature = _signatures(plans, **job.sampling, **{"test": "welch"} if estimator.by_welch else {})[0]
    breakdowns = [groups.summed(ranges[0][1], with_all_groups=True) for groups in groupings]
    warnings = [*notices.lines(), *_warnings_of_runs(names, runs), *chain(*(each.warnings() for each in breakdowns))]
    if left_out:
        count = plural(len(left_out), "sentence")
        warnings.append(f"left out for all systems, because one skips them in whole or in part: {count}")
    warnings += _warnings_about_variation(ranges, estimator.sentences) if estimator.by_welch else ()
    if draw:
        panels = [groups_panel(groups, ranges, job.percent) for groups in groupings]
        labels, totals = [each.name for each in compared], [Estimate(each.f1_mean, each.interval) for each in compared]
        warnings += draw(panels or [scores_panel("System", labels, [("", totals)], job.percent)], signature)
    skipped = sum(each.reason not in (NOT_IN_GOLD, REPEATED) for each in runs[0].skipped)
    skipped += sum(bool(sentence[0].pairs) for sentence in left_out)
    return Comparison(signature, len(in_gold), skipped, compared, warnings, breakdowns, job.percent)


def _planned_alike(
    gold: Corpus, corpora: Sequence[Corpus], names: Sequence[str], resources: Resources, job: Job
) -> list[Plan]:
    """Plan each run. If they would be counted differently, refuse them, and name the flags that make them alike."""
    job = with_entities_alike(job, gold, corpora)
    plans = [plan_for(job, gold, corpus, resources, corpus.notices) for corpus in corpora]
    first, *others = (set(each.split("|")) for each in _signatures(plans))
    for name, other in zip(names[1:], others, strict=True):
        if other != first:
            differing, advice = ", ".join(sorted(first ^ other)), _advice(plans, gold, corpora, resources, job)
            raise UsageError(f"{names[0]} and {name} would be scored in different ways ({differing}). {advice}")
    return plans


def _advice(plans: Sequence[Plan], gold: Corpus, corpora: Sequence[Corpus], resources: Resources, job: Job) -> str:
    """Answers bring settings of their own. Try those of each run on all of them."""
    for plan in plans:
        own = {key: getattr(plan.settings, key) for key in sorted(Settings.declared)}
        changes = {key: value for key, value in own.items() if value != getattr(job, key)}
        if "preset" in changes:
            changes = {"preset": changes["preset"]}  # It implies the others.
        with suppress(UsageError):
            tried = job.replace(**changes).with_preset_options()
            if len(set(_signatures([plan_for(tried, gold, each, resources, Notices()) for each in corpora]))) == 1:
                flags = (flag_of(key) + ("" if value is True else f" {value}") for key, value in changes.items())
                return f"To count all alike, add {' '.join(flags)}"
    return "No flags make them alike; compare answers to one kind of question, or convert the files to one format"


def _signatures(plans: Sequence[Plan], **more: str) -> list[str]:
    """Return each run's signature. Runs may differ in how they are read and paired, so those parts are made equal."""
    read_as: dict[str, str] = {}
    if asked := {each.asked for each in plans} - {""}:
        read_as["asked"] = "mixed" if len(asked) > 1 else asked.pop()
    if len({each.sides.by_id for each in plans}) > 1:
        read_as["pairing"] = "mixed"
    # There is one lexicon, but only some runs may have needed it.
    lexicon = next((each.lexicon_used for each in plans if each.lexicon_used), None)
    return [replace(each, lexicon_used=lexicon).signature(**read_as, **more) for each in plans]


def _compared_systems(
    systems: _Ranges, runs: Sequence[Run], in_gold: Mapping[int, Unit], estimator: Estimator, groupings: list[Groups]
) -> Iterator[ComparedSystem]:
    first, by_run = systems[0][1], list(zip(*estimator.sentences, strict=True))
    gaps = [estimator.of_total(first, own) for _, own in systems[1:]]
    corrected = holm([gap.p_value or 0.0 for gap in gaps])
    for (name, own), gap, p_holm in zip(systems, [None, *gaps], [None, *corrected], strict=True):
        counts = [SentenceScore.joined(by_run[run]).counts for run in own]
        scores, changes = [each.f1 for each in counts], _changes(in_gold, first, own)
        answers = AnswerCounts(outcome for run in own for outcome in runs[run].answers.outcomes)
        system = ComparedSystem(
            name=name,
            runs=counts,
            total=sum(counts, Counts()),
            f1_mean=fmean(scores),
            f1_sd=stdev(scores) if len(own) > 1 else None,
            interval=estimator.of_total(own).interval,
            gap=gap,
            p_value=gap and gap.p_value,
            p_holm=p_holm,
            gained=[change for change in changes if change.points > 0][:_SENTENCES_LISTED],
            lost=[change for change in changes if change.points < 0][:_SENTENCES_LISTED],
            answers=answers.to_dict() if answers else None,
        )
        for groups in groupings:
            groups.add_to(system._groups, first, own)
        yield system


def _changes(sentences: Mapping[int, Unit], first: range, own: range) -> list[SentenceChange]:
    """Return the sentences on which a system gains or loses against the first, the largest change first."""
    changes = []
    for position, sentence in sentences.items():
        before, after = (fmean([loss(sentence[run].counts) for run in runs]) for runs in (first, own))
        if points := round(before - after, 9):
            text = next(each.surface.text for score in sentence for each in score.pairs)
            changes.append(SentenceChange(position + 1, points, shorten(text, 200)))
    return sorted(changes, key=lambda change: -abs(change.points))


def _without_unanswered(gold: Corpus, systems: Sequence[Corpus], resources: Resources, notices: Notices) -> Resources:
    from framecmp.questions.by_question import leave_out_unanswered

    part, count = leave_out_unanswered(gold, resources.answers.values(), resources.lexicon, resources.part)
    if count and len(resources.answers) < len(systems):
        notices.add(f"left out for all systems, because a model has no answer to them: {plural(count, 'gold frame')}")
    return resources._replace(part=part)


def _warnings_of_runs(names: Sequence[str], runs: Sequence[Run]) -> Iterator[str]:
    model_was_given = any(run.asked and ASKED[run.asked].given != NOTHING for run in runs)
    for name, run in zip(names, runs, strict=True):
        yield from (f"{name}: {warning}" for warning in checked(run))
        preset_checks = run.settings.preset and PRESETS[run.settings.preset].given != NOTHING
        if model_was_given and not (run.asked or preset_checks or (found := given_counts(run)).bears_out(TARGETS)):
            yield (
                f"{name}: a model that it is compared with was given the gold's targets, but this system has others "
                f"in {plural(found.differing[TARGETS], 'sentence')}. If it had to find them, its task was harder; "
                "give it the targets too, or ask the model with --ask all"
            )


def _warnings_about_variation(systems: _Ranges, sentences: Sequence[Unit]) -> Iterator[str]:
    for name, own in systems:
        if len(own) == 1:
            yield f"{name} has only one run, so the interval and p leave out how much its runs would vary"
        elif len({tuple(sentence[run].counts for sentence in sentences) for run in own}) < len(own):
            yield (
                f"two runs of {name} score the same on every sentence. "
                "If one run was given twice, the deviation and p are too small"
            )
