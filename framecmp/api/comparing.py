"""Score several systems against one gold, and test whether they differ."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping, Sequence, ValuesView
from dataclasses import dataclass, replace
from itertools import chain, islice
from typing import Any, NamedTuple

from framecmp.analysis.given import Given
from framecmp.analysis.statistics.comparison import Comparison, compare_counts
from framecmp.analysis.statistics.shared_sentences import SharedSentence, shared_sentences
from framecmp.analysis.warnings import checked
from framecmp.api.job import Job
from framecmp.corpus.corpus import Corpus, Data, is_output
from framecmp.errors import MismatchError, UsageError
from framecmp.files.source import name_of
from framecmp.items.pieces import Measurer
from framecmp.notices import Notices, plural
from framecmp.options import documents_keywords
from framecmp.pairing.mismatches import NOT_IN_GOLD, REPEATED
from framecmp.scoring.answer_counts import AnswerCounts
from framecmp.scoring.asked import ASKED
from framecmp.scoring.counted_alike import check_counted_alike, signatures
from framecmp.scoring.plan import Plan, Resources, plan_for
from framecmp.scoring.presets import NOTHING, PRESETS, TARGETS
from framecmp.scoring.run import Run, score_corpora
from framecmp.scoring.settings import Settings
from framecmp.scoring.view import observed

_BESIDE_A_MODEL = (
    "a model that it is compared with was given the gold's {given}, but this system has others in {sentences}. "
    "If it had to find them, its task was harder; give it the targets too, or ask the model with --ask all"
)


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class CompareJob(Job):
    without = ("verbose", "errors_only", "worst", "frame", "sentence", "by", "train", "analyze", "ci")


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
        A `Comparison`. Each of its `systems` has `f1_mean`, `f1_sd`, `interval` and `p_value`, and `p_holm`,
        which is corrected for testing several systems. For a model, `answers` counts how its replies were read.

    Raises:
        InputError: An input is ill-formed. It is a `MismatchError` if a run and the gold hold different sentences.
        FileAccessError: A file cannot be read.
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
        # Imported late: the command needs none of the formats that it loads.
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


def compare_job(gold: Data, systems: Sequence[System], job: Job) -> Comparison:
    """Do what `compare` does, for systems that already have their names and runs."""
    outputs = [run for system in systems for run in system.runs]
    if len(outputs) < 2:
        raise UsageError("compare takes two systems or runs, or more; for one, use `framecmp score --ci`")
    job, sampling, notices = job.with_preset_options(), job.sampling(), Notices()
    names = [name for system in systems for name in system.run_names()]
    (gold_corpus, *corpora), resources = job.open(gold, outputs, notices, ["gold", *names])
    if job.on_mismatch == "skip" and resources.answers:
        resources = _without_unanswered(gold_corpus, corpora, resources, notices)

    def plans_for(settings: Settings) -> list[Plan]:
        return [plan_for(settings, gold_corpus, each, resources, Notices()) for each in corpora]

    plans = plans_for(job)
    check_counted_alike(names, plans, job, plans_for)
    was_given = any(planned.asked and ASKED[planned.asked].given != NOTHING for planned in plans)
    tallies, results = [], []
    for number, corpus in enumerate(corpora):
        try:
            planned = plan_for(job, gold_corpus, corpus, resources, corpus.notices)
            run = score_corpora(planned, gold_corpus, corpus, corpus.notices)
        except MismatchError as error:
            raise MismatchError(error.file, error.line, f"{error.problem}. (The system is {names[number]})") from None
        tallies.append(run)
        results.append([*checked(run), *(_beside_a_model(run) if was_given else ())])
    test = {"test": "welch"} if len(outputs) > len(systems) else {}
    signature = signatures(plans, **sampling.signature_parts(), **test)[0]
    shared = shared_sentences(tallies, resources.part.emptied(gold_corpus))
    scored = sum(sentence.position is not None for sentence in shared.sentences)
    if not scored:
        raise UsageError("no sentence was scored for all of these systems, so there is nothing to compare")
    skipped = sum(count for reason, count in tallies[0].skip_reasons.items() if reason not in (NOT_IN_GOLD, REPEATED))
    warnings = notices.lines()
    warnings += [f"{name}: {each}" for name, result in zip(names, results, strict=True) for each in result]
    if shared.left_out:
        left_out = plural(shared.left_out, "sentence")
        warnings.append(f"left out for all systems, because one skips them in whole or in part: {left_out}")
    warnings += _warnings_about_runs(systems, shared.sentences)
    compared = compare_counts([(name, len(runs)) for name, runs in systems], shared, sampling)
    remaining = iter(tallies)
    compared = [replace(system, answers=_answer_counts(islice(remaining, len(system.runs)))) for system in compared]
    return Comparison(signature, scored, skipped + shared.left_out_of_first, compared, warnings, job.percent)


def _beside_a_model(run: Run) -> Iterable[str]:
    if run.asked or (run.settings.preset and PRESETS[run.settings.preset].given != NOTHING):
        return ()
    given = Given(TARGETS, Measurer() if run.settings.span_preset else None, _BESIDE_A_MODEL)
    return observed(given, run.scored).warnings(run.by_kind)


def _without_unanswered(gold: Corpus, systems: Sequence[Corpus], resources: Resources, notices: Notices) -> Resources:
    # Imported late, to save start-up time.
    from framecmp.questions.by_question import leave_out_unanswered

    part, count = leave_out_unanswered(gold, resources.answers.values(), resources.lexicon, resources.part)
    if count and len(resources.answers) < len(systems):
        notices.add(f"left out for all systems, because a model has no answer to them: {plural(count, 'gold frame')}")
    return resources._replace(part=part)


def _answer_counts(runs: Iterable[Run]) -> dict[str, Any] | None:
    counts = AnswerCounts()
    for run in runs:
        counts.merge(run.answers)
    return counts.to_dict() if counts else None


def _warnings_about_runs(systems: Sequence[System], sentences: Sequence[SharedSentence]) -> Iterator[str]:
    if all(len(system.runs) == 1 for system in systems):
        return
    counts_by_run = zip(*(sentence.counts for sentence in sentences), strict=True)
    for name, runs in systems:
        different = len(set(islice(counts_by_run, len(runs))))
        if len(runs) == 1:
            yield f"{name} has only one run, so the interval and p leave out how much its runs would vary"
        elif different < len(runs):
            yield (
                f"two runs of {name} score the same on every sentence. "
                "If one run was given twice, the deviation and p are too small"
            )
