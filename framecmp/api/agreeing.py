"""Measure how far annotators agree."""

from __future__ import annotations

import hashlib
from collections import Counter
from collections.abc import Sequence
from contextlib import ExitStack
from dataclasses import replace
from itertools import chain, combinations, product
from typing import Any, NamedTuple, overload

from framecmp.analysis.errors import placed_words
from framecmp.analysis.errors.breakdown import fe_of
from framecmp.analysis.statistics import agreement
from framecmp.analysis.statistics.agreement import Target, targets_of
from framecmp.api.inputs import Inputs
from framecmp.api.job import Job
from framecmp.corpus.corpus import Corpus, Data, name_of
from framecmp.corpus.loading import load, without_collections
from framecmp.errors import MismatchError, UsageError
from framecmp.files.source import StrPath
from framecmp.formats.format import SYSTEM
from framecmp.formats.quoted_text import NO_TARGET
from framecmp.model import SIDE_BY_SIDE, SpanSentence
from framecmp.notices import Notices
from framecmp.options import documents_keywords, option
from framecmp.report.agreement import ALPHA, Agreement, Difference, GroupAgreement, GroupFrames, Overlap, SameFrames
from framecmp.report.tables import rows_file
from framecmp.scoring.guesses import guess_warnings
from framecmp.scoring.plan import Resources, plan_for
from framecmp.scoring.run import Run, score_corpora

_TAKEN = {"verbose", "by", "ci", "samples", "seed", "match", "framenet", "parses", "on_mismatch"}  # Of score's options.


class AgreeJob(Job):
    without = Job.declared.keys() - Inputs.declared.keys() - _TAKEN

    verbose: bool = option(False, "Show each sentence on which two annotators differ.", short="-v")
    by: str | None = option(None, "List the frames, or the FEs, that the annotators differ on most.", ("frame", "fe"))
    ci: bool = option(False, "Add a 95% bootstrap interval of each ratio.")
    items: StrPath | None = option(
        None, "Also write a row for each difference, as .csv, .tsv or .jsonl.", metavar="FILE"
    )
    force: bool = option(False, "Let --items replace a file that is no such table.")


@overload
def agree(a: Data, b: Data, **options: Any) -> Agreement: ...
@overload
def agree(a: Data, b: Data, *more: Data, **options: Any) -> GroupAgreement: ...
@documents_keywords(AgreeJob)
def agree(a: Data, b: Data, *more: Data, **options: Any) -> Agreement | GroupAgreement:
    """Measure how far annotators of the same text agree in targets, frames and roles. None of them is the gold.

    >>> found = framecmp.agree("samples/spans/gold.xml", "samples/spans/system.conll")
    >>> found.targets.matched, found.frames.same, round(found.frames.kappa, 4)
    (3, 2, 0.5714)

    Args:
        a: One annotator's work: a path, or records in memory, as for `score`.
        b: A second annotator's. `system_format` and `system_fields` apply to it and to all that follow.
        more: Those of further annotators.

    Returns:
        For two annotators, an `Agreement` with `targets`, `frames` and `roles`. For more, a `GroupAgreement` whose
        `pairs` has one of those for each two. Both have Krippendorff's alpha as `frames.alpha`.
        A ratio that is 0 / 0 is None. `ci` adds `intervals`, and `verbose` the `differences` of each pair.

    Raises:
        InputError: An input is ill-formed. It is a `MismatchError` if two annotators have different sentences.
        FileAccessError: A file cannot be read, or `items` cannot be written.
        UsageError: The options do not suit the inputs.
    """
    job, inputs = AgreeJob(**options), [a, b, *more]
    with without_collections(), ExitStack() as outputs:
        if job.items is not None:
            file = rows_file(job.items, Difference._fields, *job.inputs(*inputs), force=job.force)
            write = outputs.enter_context(file)
        notices, job = Notices(), job.replace(uniform=True, no_entities=True).with_preset_options()
        annotators = _open(inputs, job, notices)
        traits = [annotator.corpus.traits for annotator in annotators]
        if any(each.targets_only for each in traits):
            job = job.replace(only="targets")
        if len({(each.graphs, each.heads_only and not job.only) for each in traits}) > 1:
            job = job.replace(match=job.match or "heads")  # Some have only head words, and all must count alike.
        resources = job.resources(notices, job.match == "heads")._replace(has_gold=False)
        pairs = [_paired(*two, job, resources) for two in combinations(annotators, 2)]
        if job.items is not None:
            write(each._asdict() for pair in pairs for each in _differences(pair))
        found = _of_two(pairs[0], job) if len(pairs) == 1 else _of_all(annotators, pairs, job)
        return replace(found, warnings=notices.lines() + found.warnings)


class _Annotator(NamedTuple):
    """One annotator's sentences. Pairing needs a gold, so of two annotators, the one who sorts first stands in for it.

    The first four fields decide that. They depend only on the content, so the order of the arguments changes no ratio.
    """

    has_spans: bool
    is_incomplete: bool  # Its records leave out the text or the target, which the other side must supply.
    has_quoted_targets: bool
    digest: bytes
    number: int
    name: str
    corpus: Corpus


class _Pair(NamedTuple):
    """Two annotators in the order of the arguments, and the run in which one of them stands in for the gold."""

    a: _Annotator
    b: _Annotator
    run: Run
    targets: list[list[Target]]  # For each scored sentence. A target has what `a` marked first.


def _open(inputs: Sequence[Data], job: Job, notices: Notices) -> list[_Annotator]:
    names = [name_of(data, f"annotator {number}") for number, data in enumerate(inputs, 1)]
    corpora = job.corpora(inputs[0], inputs[1:], notices, names=names)
    if not any(corpus.paired_by == SIDE_BY_SIDE for corpus in corpora[1:]):
        # The first may leave out what the others may.
        first, second = corpora[0].options, corpora[1].options
        corpora[0].options = replace(
            first, side=SYSTEM, may_lack_text=second.may_lack_text, may_lack_target=second.may_lack_target
        )
    elif len(corpora) > 2:
        raise UsageError("one file can hold only two annotators side by side; give each annotator a file of its own")
    load(corpora, job.jobs)
    annotators = list(map(_annotator, range(len(names)), names, corpora))
    incomplete = [annotator.name for annotator in annotators if annotator.is_incomplete]
    if len(incomplete) > 1 and corpora[1].paired_by != SIDE_BY_SIDE:
        raise UsageError(
            f"both {incomplete[0]} and {incomplete[1]} have records without a text or a target. "
            "There is no gold to take those from, so add them to the records"
        )
    return annotators


def _annotator(number: int, name: str, corpus: Corpus) -> _Annotator:
    if corpus.holds_answers:
        raise UsageError(
            f"{name} holds answers to questions, which can be read only beside their gold. "
            'agree needs annotated sentences; give each record its "text" and "target"'
        )
    digest = hashlib.sha256()
    is_incomplete = has_quoted_targets = False
    for sentence in corpus:
        if isinstance(sentence, SpanSentence):
            frames = [(each.frame, each.target, each.labels) for each in sentence.annotations]
            digest.update(ascii((sentence.text, sorted(map(ascii, frames)))).encode())
            is_incomplete |= bool(sentence.read_on_text) or any(target == [NO_TARGET] for _, target, _ in frames)
            has_quoted_targets |= sentence.has_quoted_targets
    has_spans = not corpus.traits.graphs
    return _Annotator(has_spans, is_incomplete, has_quoted_targets, digest.digest(), number, name, corpus)


def _paired(a: _Annotator, b: _Annotator, job: AgreeJob, resources: Resources) -> _Pair:
    gold, other = sorted([a, b])
    if job.match == "heads" and not other.has_spans:
        resources = resources._replace(parses=None)  # They are for the pairs that have spans.
    try:
        run = score_corpora(plan_for(job, gold.corpus, other.corpus, resources, Notices()), gold.corpus, other.corpus)
    except MismatchError as error:
        problem = f"{error.problem}. (Here the gold is {gold.name}, and the system is {other.name})"
        raise MismatchError(error.file, error.line, problem) from None
    return _Pair(a, b, run, [list(targets_of(scored, swapped=gold is b)) for scored in run.scored])


def _of_two(pair: _Pair, job: AgreeJob) -> Agreement:
    run, sums = pair.run, agreement.sums_of(chain(*pair.targets))
    figures = agreement.figures([sums])
    targets, roles = (
        Overlap(sums[kind, "matched"], sums[kind, "a"], sums[kind, "b"], figures[f"{kind}.f1"])
        for kind in ("targets", "roles")
    )
    frames = SameFrames(sums["frames", "same"], *(figures[f"frames.{name}"] for name in SameFrames._fields[1:]))
    intervals = agreement.intervals(agreement.sentence_sums(run), job) if job.ci else {}
    warnings = [*run.notices.lines(), *guess_warnings(run.scored, run.total)]
    if targets.a and targets.b and not targets.matched:
        warnings.append("the files have no target in common; check with -v that their offsets count alike")
    return Agreement(
        signature=run.signature(**job.sampling if job.ci else {}),
        files=(pair.a.name, pair.b.name),
        scored=run.sentence_count,
        skipped=len(run.skipped),
        targets=targets,
        frames=None if job.only else frames,
        roles=None if job.only else roles,
        intervals={name: each for name, each in intervals.items() if not job.only or name == "targets.f1"},
        differences=_differences(pair) if job.verbose else None,
        warnings=warnings,
        **_by([pair], job.by),
    )


def _of_all(annotators: Sequence[_Annotator], pairs: Sequence[_Pair], job: AgreeJob) -> GroupAgreement:
    found = [_of_two(pair, job) for pair in pairs]
    sums = agreement.sums_of_all([pair.run for pair in pairs if min(pair.a, pair.b) is each] for each in annotators)
    common = [warning for warning in found[0].warnings if all(warning in each.warnings for each in found)]
    own = [f"{' / '.join(each.files)}: {line}" for each in found for line in each.warnings if line not in common]
    return GroupAgreement(
        signature=max((each.signature for each in found), key=len),  # Only a pair with spans names the head finder.
        files=tuple(annotator.name for annotator in annotators),
        pairs=found,
        frames=None if job.only else GroupFrames(agreement.figures(sums)[ALPHA]),
        intervals={ALPHA: agreement.intervals(sums, job)[ALPHA]} if job.ci and not job.only else {},
        warnings=common + own,
        **_by(pairs, job.by),
    )


def _by(pairs: Sequence[_Pair], by: str | None) -> dict[str, Any]:
    """Return `confusions` and `by_fe`, with the most disagreements first. It does not matter who chose which name."""
    if by is None:
        return {"confusions": None, "by_fe": None}
    targets = [target for pair in pairs for sentence in pair.targets for target in sentence]
    names, by_fe = [target.chosen for target in targets], None
    if by == "fe":
        rivals = (two for target in targets for two in product(*target.unmatched_roles()))
        names = [(fe_of(a), fe_of(b)) for a, b in rivals if a.filler == b.filler]
        a, b = (Counter(fe_of(role) for target in targets for role in target.roles[side]) for side in (0, 1))
        both = Counter(fe_of(role) for target in targets for role in {*target.roles[0]} & {*target.roles[1]})
        fes = sorted(a | b, key=lambda fe: (2 * both[fe] - a[fe] - b[fe], fe))
        by_fe = {fe: Overlap(both[fe], a[fe], b[fe], 2 * both[fe] / (a[fe] + b[fe])) for fe in fes}
    counts = Counter((min(a, b), max(a, b)) for a, b in names if a and b and a != b)
    confusions = [(*two, count) for two, count in sorted(counts.items(), key=lambda row: (-row[1], row[0]))]
    return {"confusions": confusions, "by_fe": by_fe}


def _differences(pair: _Pair) -> list[Difference]:
    """Return them in the order of the first annotator's file, and then of the sentence's words."""
    found = []
    for scored, targets in zip(pair.run.scored, pair.targets, strict=True):
        surface, sides = scored.surface, (scored.pair.gold, scored.pair.system)[:: -1 if pair.b < pair.a else 1]
        a, b = (side.place if side else None for side in sides)
        about = pair.a.name, pair.b.name, a, b, scored.pair.sentence.id, surface.text
        rows = []
        for target in sorted(targets, key=lambda each: surface.order(each.words)):
            words, (one, other) = placed_words(target.words, surface), target.chosen
            if one != other:
                kind = "target" if None in target.chosen else "frame"
                rows.append(Difference(*about, kind, words, one, other, None, None, None, None))
            for roles in target.differing_roles():
                name_a, name_b = (role and role.name for role in roles)
                words_a, words_b = (role and placed_words(role.filler, surface) for role in roles)
                rows.append(Difference(*about, "role", words, one, other, name_a, name_b, words_a, words_b))
        found.append(((0, sides[0].file, sides[0].line) if sides[0] else (1, "", 0), rows))
    return [row for _, rows in sorted(found, key=lambda each: each[0]) for row in rows]
