"""Measure how far annotators agree."""

from __future__ import annotations

import hashlib
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import combinations
from typing import Any, NamedTuple, overload

from framecmp.analysis.errors.breakdown import loss
from framecmp.analysis.statistics.agreement import (
    Agreement,
    Confusions,
    GroupAgreement,
    GroupFrames,
    Overlap,
    SameFrames,
    confusions,
)
from framecmp.analysis.statistics.pair_counts import PairCounts, alpha_of
from framecmp.analysis.warnings import guess_warnings
from framecmp.api.inputs import Inputs
from framecmp.api.job import Job
from framecmp.corpus.corpus import Corpus, Data
from framecmp.corpus.loading import load
from framecmp.counts import Counts
from framecmp.errors import MismatchError, UsageError
from framecmp.files.source import check_one_stdin, name_of
from framecmp.formats.format import SYSTEM
from framecmp.formats.quoted_text import NO_TARGET
from framecmp.model import SIDE_BY_SIDE, SpanSentence
from framecmp.notices import Notices
from framecmp.options import documents_keywords, option
from framecmp.scoring.plan import Resources, plan_for
from framecmp.scoring.run import score_corpora
from framecmp.scoring.view import observed


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class AgreeJob(Job):
    without = frozenset(name for name, _, _ in Job.declared()).difference(
        [name for name, _, _ in Inputs.declared()], ["by", "match", "framenet", "parses", "on_mismatch"]
    )

    by: str | None = option(None, "List the frames, or the FEs, that the annotators differ on most.", ("frame", "fe"))


@overload
def agree(a: Data, b: Data, **options: Any) -> Agreement: ...  # type: ignore[overload-overlap]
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

    Raises:
        InputError: An input is ill-formed. It is a `MismatchError` if two annotators have different sentences.
        FileAccessError: A file cannot be read.
        UsageError: The options do not suit the inputs.
    """
    return agree_job([a, b, *more], AgreeJob.from_keywords("agree", options))


class _Annotator(NamedTuple):
    """Pairing takes one side for the gold. Of two annotators that is the one who sorts first, by the first four fields.

    Those depend only on the content, so the order of the arguments cannot change a ratio.
    """

    has_spans: bool
    is_incomplete: bool  # Its records leave out the text or the target, which the other side must supply.
    has_quoted_targets: bool
    digest: bytes
    number: int
    name: str
    corpus: Corpus


def agree_job(inputs: Sequence[Data], job: AgreeJob) -> Agreement | GroupAgreement:
    notices = Notices()
    job = replace(job, uniform=True, no_entities=True).with_preset_options()
    annotators = _open(inputs, job, notices)
    if len({annotator.has_spans for annotator in annotators}) > 1:
        # Semantic XML has only head words, and all pairs must count in one way.
        job = replace(job, match=job.match or "heads")
    resources = job.resources(notices, job.match == "heads")._replace(has_gold=False)
    has_frames = not any(annotator.corpus.traits.targets_only for annotator in annotators)
    job = job if has_frames else replace(job, only="targets")
    pairs = list(combinations(annotators, 2))
    found: list[Agreement] = []
    counts: dict[int, list[PairCounts]] = {}  # By the annotator who was taken for the gold.
    for pair in pairs:
        agreement, pair_counts = _agreement(pair, job, resources)
        found.append(agreement)
        counts.setdefault(min(pair).number, []).append(pair_counts)
    if len(found) == 1:
        return replace(found[0], warnings=[*notices.lines(), *found[0].warnings])
    return GroupAgreement(
        max((each.signature for each in found), key=len),  # Only a pair with spans names the head finder.
        tuple(annotator.name for annotator in annotators),
        found,
        GroupFrames(alpha_of(counts.values())) if has_frames else None,
        _confusions([pair for own in counts.values() for pair in own], job.by),
        [*notices.lines(), *_warnings_of(found)],
    )


def _warnings_of(pairs: Sequence[Agreement]) -> Iterator[str]:
    """Yield the warnings that all pairs have once, and then the others with the names of their pair."""
    common = [warning for warning in pairs[0].warnings if all(warning in pair.warnings for pair in pairs)]
    yield from common
    for pair in pairs:
        yield from (f"{' / '.join(pair.files)}: {warning}" for warning in pair.warnings if warning not in common)


def _open(inputs: Sequence[Data], job: Job, notices: Notices) -> list[_Annotator]:
    check_one_stdin(*inputs, job.sentences, job.parses)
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
    annotators = [
        _annotator(number, name, corpus) for number, (name, corpus) in enumerate(zip(names, corpora, strict=True))
    ]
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
            digest.update(ascii((sentence.text, frames)).encode())
            is_incomplete |= bool(sentence.read_on_text) or any(target == [NO_TARGET] for _, target, _ in frames)
            has_quoted_targets |= sentence.has_quoted_targets
    has_spans = not corpus.traits.graphs
    return _Annotator(has_spans, is_incomplete, has_quoted_targets, digest.digest(), number, name, corpus)


def _agreement(
    pair: tuple[_Annotator, _Annotator], job: AgreeJob, resources: Resources
) -> tuple[Agreement, PairCounts]:
    notices = Notices()
    gold, other = sorted(pair)
    if job.match == "heads" and not other.has_spans:
        resources = resources._replace(parses=None)  # They are for the pairs that have spans.
    try:
        planned = plan_for(job, gold.corpus, other.corpus, resources, notices)
        run = score_corpora(planned, gold.corpus, other.corpus, notices)
    except MismatchError as error:
        problem = f"{error.problem}. (Here the gold is {gold.name}, and the system is {other.name})"
        raise MismatchError(error.file, error.line, problem) from None
    counts, swapped, has_frames = observed(PairCounts(), run.scored), gold is not pair[0], job.only != "targets"
    if not counts.targets.matched:
        notices.add("the files have no target in common, so the zeros for frames and roles mean nothing")
    elif has_frames and not counts.roles:
        notices.add("the frames that both chose have no roles, so the zero for roles means nothing")
    by_loss = sorted(counts.roles.items(), key=lambda row: (-loss(row[1]), row[0]))
    agreement = Agreement(
        planned.signature(),
        run.sentence_count,
        len(run.skipped),
        Overlap.of(counts.targets, swapped),
        SameFrames.of(counts.frames, alpha_of([[counts]])) if has_frames else None,
        Overlap.of(sum(counts.roles.values(), Counts()), swapped) if has_frames else None,
        _confusions([counts], job.by),
        [*notices.lines(), *guess_warnings(run)],
        (pair[0].name, pair[1].name),
        {name: Overlap.of(role, swapped) for name, role in by_loss} if job.by == "fe" else None,
    )
    return agreement, counts


def _confusions(pairs: Sequence[PairCounts], by: str | None) -> Confusions | None:
    if by is None:
        return None
    return confusions(sum((pair.confused_roles if by == "fe" else pair.frames for pair in pairs), Counter()))
