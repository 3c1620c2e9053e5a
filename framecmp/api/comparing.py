"""Score several systems against one gold, and test whether they differ."""

from __future__ import annotations

import os
from collections import Counter
from collections.abc import Iterable, Iterator, Mapping, Sequence, Sized, ValuesView
from dataclasses import replace
from itertools import chain, islice
from typing import TYPE_CHECKING, NamedTuple

from framecmp.analysis.statistics.comparison import Comparison, compare_counts
from framecmp.analysis.statistics.shared_sentences import SentenceCounts, SharedSentence, shared_sentences
from framecmp.api.job import Job
from framecmp.api.keywords import CompareOptions, documents_keywords, job_of
from framecmp.corpus.corpus import Data
from framecmp.errors import UsageError
from framecmp.files.memory import is_dict_of_columns
from framecmp.files.source import name_of
from framecmp.notices import Notices, OnProgress, plural, progress_of_part
from framecmp.pairing.mismatches import NOT_IN_GOLD, REPEATED
from framecmp.scoring.plan import Plan
from framecmp.scoring.result import Result
from framecmp.scoring.run import Run

if TYPE_CHECKING:
    from typing_extensions import Unpack

_SIGNED_FOR_READING = ("asked", "replies")


class System(NamedTuple):
    name: str
    runs: Sequence[Data]

    def run_names(self) -> Iterator[str]:
        """Yield what messages call each run."""
        for number, run in enumerate(self.runs, 1):
            yield name_of(run, f"{self.name}, run {number}" if len(self.runs) > 1 else self.name)


@documents_keywords(CompareOptions)
def compare(
    gold: Data, systems: Mapping[str, Data | Iterable[Data]] | Sequence[Data], **options: Unpack[CompareOptions]
) -> Comparison:
    """Score several systems on the same sentences, and test each against the first.

    If every system has one run, p comes from a paired randomisation test. Otherwise it comes from Welch's test, and
    allows both for the variation between runs and for the choice of sentences.

    >>> systems = {"old": "samples/system.xml", "new": "samples/system-better.xml"}
    >>> framecmp.compare("samples/gold.xml", systems, framenet="samples/lexicon")
    <Comparison: old f1=0.6667, new f1=0.8824 p=0.5012>

    Args:
        gold: A path, or records in memory, as for `score`.
        systems: Each system's name, with its output or with a list of the outputs of its runs. A list of dicts or of
            sentences is one output. A list of paths, tables or lists is several runs. In place of this mapping
            you may pass a list with one output for each system.

    Returns:
        A `Comparison`. Each of its `systems` has `f1_mean`, `f1_sd`, `interval` and `p_value`.

    Raises:
        InputError: An input is ill-formed. It is a `MismatchError` if a run and the gold hold different sentences.
        FileAccessError: A file cannot be read.
        LexiconError: The options need a FrameNet lexicon, and none was found.
        UsageError: There are fewer than two outputs, or the options do not suit them.
    """
    job = job_of("compare", options, CompareOptions)
    if isinstance(systems, Mapping):
        named = [System(str(name), _runs_of(name, given)) for name, given in systems.items()]
    elif isinstance(systems, Sequence) and not isinstance(systems, str) and all(map(_is_output, systems)):
        named = [System(name_of(each, f"system {number}"), [each]) for number, each in enumerate(systems, 1)]
    else:
        raise UsageError('compare takes the systems by name, as in compare(gold, {"old": [run1, run2], "new": run3})')
    return compare_job(gold, named, job, lambda _: None)


def _is_output(given: object) -> bool:
    """Whether this is a path or a collection of records, as opposed to one record."""
    return (
        is_dict_of_columns(given) if isinstance(given, Mapping) else isinstance(given, os.PathLike | Iterable | Sized)
    )


def _runs_of(name: str, given: Data | Iterable[Data]) -> list[Data]:
    if isinstance(given, Iterator):  # It may yield paths, as Path.glob does, or records. The first tells which.
        # Imported late: the command needs none of the formats that it loads.
        from framecmp.corpus.objects import hold

        first = list(islice(given, 1))
        if not any(map(_is_output, first)):
            return [hold(chain(first, given), f"<{name}>")]
        given = [*first, *given]
    if not isinstance(given, list | tuple | ValuesView) or not any(map(_is_output, given)):
        return [given]
    if not all(map(_is_output, given)):
        raise UsageError(f"the list for {name!r} mixes single records with whole runs; give each run a list of its own")
    return list(given)


def compare_job(gold: Data, systems: Sequence[System], job: Job, on_progress: OnProgress) -> Comparison:
    outputs = [run for system in systems for run in system.runs]
    if len(outputs) < 2:
        raise UsageError("compare takes two systems or runs, or more; for one, use `framecmp score --ci`")
    job, sampling, notices = job.with_preset_options(), job.sampling(), Notices()
    names = [name for system in systems for name in system.run_names()]
    (gold_corpus, *corpora), resources = job.open(gold, outputs, notices, ["gold", *names])
    gold_corpus.cache()
    run = Run(job, resources, lambda planned: [*job.checks(planned), SentenceCounts()])
    plans, tallies, results = [], [], []
    for number, corpus in enumerate(corpora):
        report = progress_of_part(on_progress, number, len(corpora))
        planned, tally = run.score(gold_corpus, corpus, corpus.redirect_notices(), report)
        plans.append(planned)
        tallies.append(tally)
        results.append(Result(planned.signature(), tally))
    test = {"test": "welch"} if len(outputs) > len(systems) else {}
    signature = _one_signature(names, plans, sampling.signature_parts() | test)
    shared = shared_sentences(
        tallies,
        # A skipped question is left out for all files of answers, but a parser's file still has it in its gold.
        may_skip_parts=job.on_mismatch == "skip" and any(corpus.holds_answers for corpus in corpora),
    )
    scored = sum(sentence.position is not None for sentence in shared.sentences)
    if not scored:
        raise UsageError("no sentence was scored for all of these systems, so there is nothing to compare")
    skipped = sum(count for reason, count in tallies[0].skipped.items() if reason not in (NOT_IN_GOLD, REPEATED))
    warnings = notices.lines()
    warnings += [f"{name}: {each}" for name, result in zip(names, results, strict=True) for each in result.warnings]
    if shared.left_out:
        left_out = plural(shared.left_out, "sentence")
        warnings.append(f"left out for all systems, because one skips them in whole or in part: {left_out}")
    warnings += _warnings_about_runs(systems, shared.sentences)
    compared = compare_counts([(name, len(runs)) for name, runs in systems], shared, sampling)
    remaining = iter(results)
    compared = [replace(system, answers=_answers(islice(remaining, len(system.runs)))) for system in compared]
    return Comparison(signature, scored, skipped + shared.left_out_of_first, compared, warnings, job.percent)


def _answers(runs: Iterable[Result]) -> dict[str, int] | None:
    counts: Counter[str] = Counter()
    for run in runs:
        counts.update(run.to_dict().get("answers", {}))
    return dict(counts) or None


def _one_signature(names: Sequence[str], plans: Sequence[Plan], more: dict[str, str]) -> str:
    """Return the signature of all runs. They may differ in how they are read and paired, but not in how they count."""
    more = {
        key: str(value) for each in plans for key in _SIGNED_FOR_READING if (value := each.signature_parts.get(key))
    } | more
    if len({planned.sides.by_id for planned in plans}) > 1:
        more["pairing"] = "mixed"
    # There is one lexicon, but only some runs may have needed it.
    lexicon = next((planned.lexicon_used for planned in plans if planned.lexicon_used != "none"), "none")
    first, *others = (replace(planned, lexicon_used=lexicon).signature(**more) for planned in plans)
    for name, other in zip(names[1:], others, strict=True):
        if differing := sorted(set(first.split("|")) ^ set(other.split("|"))):
            raise UsageError(
                f"{names[0]} and {name} would be scored in different ways ({', '.join(differing)}). "
                "Pass the flags that make both count alike, or convert them to one format"
            )
    return first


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
