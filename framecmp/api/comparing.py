"""Score several systems against one gold, and test whether they differ."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping, Sequence, ValuesView
from dataclasses import dataclass
from itertools import accumulate, chain, islice, pairwise
from statistics import fmean
from typing import Any, NamedTuple

from framecmp.analysis.errors.breakdown import Breakdown, breakdown_of, loss
from framecmp.analysis.given import given_counts
from framecmp.analysis.statistics import Unit
from framecmp.analysis.statistics.comparison import (
    Estimator,
    Grouped,
    group_counts,
    grouped_matches,
    holm,
    shared_sentences,
)
from framecmp.analysis.warnings import checked
from framecmp.api.job import Job
from framecmp.corpus.corpus import Corpus, Data, is_output
from framecmp.corpus.loading import without_collections
from framecmp.counts import Counts
from framecmp.errors import MismatchError, UsageError
from framecmp.files.source import StrPath, name_of
from framecmp.notices import Notices, plural, shorten
from framecmp.options import documents_keywords, option
from framecmp.pairing.mismatches import NOT_IN_GOLD, REPEATED
from framecmp.pairing.outcome import AnswerCounts
from framecmp.report.comparison import ComparedSystem, Comparison, Gap, GroupScores, SentenceChange
from framecmp.report.plots import Panel, Scores, figure_file, groups_to_draw
from framecmp.scoring.asked import ASKED
from framecmp.scoring.counted_alike import check_counted_alike, signatures
from framecmp.scoring.defaults import with_entities_alike
from framecmp.scoring.plan import Plan, Resources, plan_for
from framecmp.scoring.presets import NOTHING, PRESETS, TARGETS
from framecmp.scoring.run import Run, counts_of, score_corpora
from framecmp.scoring.settings import Settings

_SENTENCES_LISTED = 5


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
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
    job = CompareJob.from_keywords("compare", options)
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
        return _compared(gold, systems, job)[0]
    with figure_file(job.plot, job.framenet, job.train, force=job.force) as draw:
        comparison, panels = _compared(gold, systems, job)
        comparison.warnings.extend(draw(panels, comparison.signature))
        return comparison


def _compared(gold: Data, systems: Sequence[System], job: CompareJob) -> tuple[Comparison, list[Panel]]:
    notices, sampling = Notices(), job.sampling()
    names = [name for system in systems for name in system.run_names()]
    outputs = [run for system in systems for run in system.runs]
    (gold_corpus, *corpora), resources = job.open(gold, outputs, notices, ["gold", *names])
    training = job.frequencies(notices)
    if job.on_mismatch == "skip" and resources.answers:
        resources = _without_unanswered(gold_corpus, corpora, resources, notices)
    runs = _scored_alike(gold_corpus, corpora, names, resources, job)
    shared = shared_sentences(runs, resources.part.emptied(gold_corpus))
    if not shared.in_gold:
        raise UsageError("no sentence was scored for all of these systems, so there is nothing to compare")

    ranges = [range(*ends) for ends in pairwise(accumulate((len(system.runs) for system in systems), initial=0))]
    estimator = Estimator(shared.scored, sampling, by_welch=len(runs) > len(systems))
    groupings = [
        _Groups.of(by, grouped_matches(shared.scored, by, training), estimator, ranges) for by in job.groupings
    ]
    totals = [estimator.of_total(own) for own in ranges]
    gaps = [None, *(estimator.of_total(ranges[0], own) for own in ranges[1:])]
    corrected = [None, *holm([gap.p_value for gap in gaps if gap and gap.p_value is not None])]
    compared = [
        ComparedSystem(
            system.name,
            [_total(shared.scored, run) for run in own],
            totals[at].interval,
            gap and Gap(gap.f1, gap.interval),
            gap and gap.p_value,
            corrected[at],
            *_largest_changes(shared.in_gold, ranges[0], own),
            _answer_counts(runs[own.start : own.stop]),
            [groups.scores[at] for groups in groupings],
        )
        for at, (system, own, gap) in enumerate(zip(systems, ranges, gaps, strict=True))
    ]

    warnings = [*_warnings_of_runs(names, runs), *(each for groups in groupings for each in groups.rows.warnings())]
    if shared.left_out:
        left_out = plural(len(shared.left_out), "sentence")
        warnings.append(f"left out for all systems, because one skips them in whole or in part: {left_out}")
    warnings += _warnings_about_variation(systems, ranges, shared.scored) if estimator.by_welch else ()
    skipped = sum(each.reason not in (NOT_IN_GOLD, REPEATED) for each in runs[0].skipped)
    comparison = Comparison(
        signatures(runs, **sampling.signature_parts(), **{"test": "welch"} if estimator.by_welch else {})[0],
        len(shared.in_gold),
        skipped + sum(bool(sentence[0].pairs) for sentence in shared.left_out),
        compared,
        [*notices.lines(), *warnings],
        [groups.rows for groups in groupings],
        job.percent,
    )
    labels = [system.name for system in systems]
    panels: list[Panel] = [each.panel(labels, estimator, ranges, job.percent) for each in groupings if job.plot]
    return comparison, panels or [Scores("System", labels, [("", totals)], job.percent)]


def _scored_alike(
    gold: Corpus, corpora: Sequence[Corpus], names: Sequence[str], resources: Resources, job: Job
) -> list[Run]:
    def plans_for(settings: Settings) -> list[Plan]:
        return [plan_for(settings, gold, each, resources, Notices()) for each in corpora]

    job = with_entities_alike(job, gold, corpora)
    check_counted_alike(names, plans_for(job), job, plans_for)
    runs = []
    for name, corpus in zip(names, corpora, strict=True):
        try:
            runs.append(score_corpora(plan_for(job, gold, corpus, resources, corpus.notices), gold, corpus))
        except MismatchError as error:
            raise MismatchError(error.file, error.line, f"{error.problem}. (The system is {name})") from None
    return runs


class _Groups(NamedTuple):
    """The figures of all systems under one --by."""

    matches: Grouped
    rows: Breakdown  # The groups of all systems, with the counts of the first.
    scores: list[GroupScores]

    @classmethod
    def of(cls, by: str, matches: Grouped, estimator: Estimator, systems: Sequence[range]) -> _Groups:
        scores: list[GroupScores] = []
        for own in systems:
            runs = [group_counts(estimator.sentences, matches, run) for run in own]
            counts = {name: [run.get(name, Counts()) for run in runs] for name in sorted(set().union(*runs))}
            macro = [each for run in runs if (each := breakdown_of(by, run).macro_f1) is not None]
            gaps = estimator.of_groups(matches, list(counts), systems[0], own) if scores else {}
            scores.append(
                GroupScores(
                    breakdown_of(by, {name: sum(found, Counts()) for name, found in counts.items()}),
                    {name: fmean([run.f1 for run in found]) for name, found in counts.items()},
                    fmean(macro) if macro else None,
                    {name: Gap(gap.f1, gap.interval) for name, gap in gaps.items()},
                )
            )
        rows = {name: Counts() for each in scores for name in each.f1} | dict(scores[0].counts.rows)
        return cls(matches, breakdown_of(by, rows), scores)

    def panel(self, labels: Sequence[str], estimator: Estimator, systems: Sequence[range], percent: bool) -> Scores:
        title, names = groups_to_draw(self.rows, len(systems))
        series = []
        for label, own, scores in zip(labels, systems, self.scores, strict=True):
            found = estimator.of_groups(self.matches, [name for name in names if name in scores.f1], own)
            series.append((label, [found.get(name) for name in names]))
        return Scores(title, names, series, percent)


def _total(sentences: Sequence[Unit], run: int) -> Counts:
    return counts_of([match for sentence in sentences for each in sentence[run].pairs for match in each.matches])


def _largest_changes(
    sentences: Mapping[int, Unit], first: range, own: range
) -> tuple[list[SentenceChange], list[SentenceChange]]:
    """Return the sentences on which a system gains most over the first, and those on which it loses most."""
    changes = []
    for position, sentence in sentences.items():
        before, after = (fmean([loss(sentence[run].counts) for run in runs]) for runs in (first, own))
        if points := round(before - after, 9):
            text = next(each.surface.text for score in sentence for each in score.pairs)
            changes.append(SentenceChange(position + 1, points, shorten(text, 200)))
    changes.sort(key=lambda change: -abs(change.points))
    gained, lost = [each for each in changes if each.points > 0], [each for each in changes if each.points < 0]
    return gained[:_SENTENCES_LISTED], lost[:_SENTENCES_LISTED]


def _without_unanswered(gold: Corpus, systems: Sequence[Corpus], resources: Resources, notices: Notices) -> Resources:
    from framecmp.questions.by_question import leave_out_unanswered

    part, count = leave_out_unanswered(gold, resources.answers.values(), resources.lexicon, resources.part)
    if count and len(resources.answers) < len(systems):
        notices.add(f"left out for all systems, because a model has no answer to them: {plural(count, 'gold frame')}")
    return resources._replace(part=part)


def _answer_counts(runs: Sequence[Run]) -> dict[str, Any] | None:
    counts = AnswerCounts(outcome for run in runs for outcome in run.answers.outcomes)
    return counts.to_dict() if counts else None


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


def _warnings_about_variation(
    systems: Sequence[System], ranges: Sequence[range], sentences: Sequence[Unit]
) -> Iterator[str]:
    for (name, _), own in zip(systems, ranges, strict=True):
        if len(own) == 1:
            yield f"{name} has only one run, so the interval and p leave out how much its runs would vary"
        elif len({tuple(sentence[run].counts for sentence in sentences) for run in own}) < len(own):
            yield (
                f"two runs of {name} score the same on every sentence. "
                "If one run was given twice, the deviation and p are too small"
            )
