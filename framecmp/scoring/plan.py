"""A run is planned once, from the settings and the two formats. After that nothing changes mode."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING, NamedTuple

from framecmp.errors import InputError, UsageError
from framecmp.items import by_frame, targets_of
from framecmp.items.item import ENTITY, FE, TARGET, Reduce
from framecmp.items.pieces import Measurer
from framecmp.lexicon.find import no_lexicon
from framecmp.lexicon.lexicon import Coreness, Lexicon
from framecmp.model import BY_ID, SIDE_BY_SIDE, SpanSentence, Traits
from framecmp.notices import Notices
from framecmp.pairing.choice import choose_pairing
from framecmp.pairing.mismatches import Mismatches
from framecmp.pairing.pair import Pair, Skipped
from framecmp.pairing.texts.full_targets import with_full_predicates
from framecmp.scoring.legacy.rules import legacy_steps
from framecmp.scoring.matching import ScoredSentence, match_items
from framecmp.scoring.preset_steps import preset_steps
from framecmp.scoring.rules import Steps, spec_steps
from framecmp.scoring.settings import Settings
from framecmp.scoring.weights import Weights
from framecmp.signature import signature

if TYPE_CHECKING:
    from framecmp.convert.parses import Parses
    from framecmp.corpus.corpus import Corpus
    from framecmp.questions.answer_file import AnswerFile

_RULE_SETS = {"spec": spec_steps, "legacy": legacy_steps}
_SIGNATURE_ORDER = ("preset", "rules", "match", "partial", "entities", "only", "weights", "heads", "supports")


class Resources(NamedTuple):
    lexicon: Lexicon | None = None
    parses: Parses | None = None
    measurer: Measurer | None = None  # Shared by the plans that score the same pairs.
    totals_only: bool = False  # No view will look at items that weigh nothing.
    names: Coreness | None = None  # The lexicon's names, if they serve only to check the system's spelling.
    answers: Mapping[Corpus, AnswerFile] = {}  # The systems that are files of answers.


@dataclass(frozen=True)
class Plan:
    steps: Steps
    weights: Weights
    skips_unannotated: bool
    signature_parts: dict[str, str | bool | None]
    lexicon_used: str
    of_graphs: bool  # Both sides are semantic XML.
    prepare: Sequence[Callable[[Pair], Pair]] = ()  # Applied to each pair before it is reduced to items.
    known_names: Coreness | None = None  # The frames and FEs of the lexicon, if there is one.
    is_side_by_side: bool = False
    mixes_heads_and_spans: bool = False  # One side marks only head words, and they are compared with whole spans.
    answer_counts: Counter[str] | None = None  # If the system is a file of answers. Pairing fills it in.

    def score(self, pair: Pair | Skipped) -> ScoredSentence | Skipped:
        if isinstance(pair, Skipped):
            return pair
        for step in self.prepare:
            pair = step(pair)
        surface, gold, system, graphs = self.steps.reduce(pair)
        if self.skips_unannotated and pair.gold and not pair.gold.has_frames:
            return Skipped("gold has no frame", pair.gold_records)
        matches = match_items(gold, system, self.weights, self.steps.fallback_matchers)
        reason = self.steps.reason_to_skip(pair, matches)
        return (
            Skipped(reason, pair.gold_records)
            if reason
            else ScoredSentence(pair, surface, gold, system, graphs, matches)
        )

    def signature(self, **more: str) -> str:
        return signature({**self.signature_parts, **more, "lexicon": self.lexicon_used})


def finds_heads(settings: Settings, gold: Traits, system: Traits) -> bool:
    """Whether the system's spans have to become head words."""
    return not system.graphs and (gold.graphs or settings.match == "heads")


def plan(settings: Settings, gold: Traits, system: Traits, resources: Resources, notices: Notices) -> Plan:
    """Return the plan of a run. `settings` must already have the options of its preset."""
    if not system.answers:
        return _plan_for_sentences(settings, gold, system, resources, notices)
    # Imported late, to save start-up time.
    from framecmp.questions.by_question import ByQuestion
    from framecmp.questions.gold import check_gold
    from framecmp.scoring.answers import check_counted, settings_for

    check_gold(gold)
    settings = settings_for(system.asked, settings)
    planned = _plan_for_sentences(settings, gold, system, resources, notices)
    check_counted(system.asked, planned.steps.counted, settings, notices)
    lexicon, counts = resources.lexicon, Counter[str]()
    pairing = ByQuestion(resources.answers, lexicon, Mismatches(settings.on_mismatch, notices), counts)
    return replace(
        planned,
        steps=planned.steps._replace(pairing=pairing),
        signature_parts={
            **planned.signature_parts,
            "asked": system.asked,
            "replies": "1" if system.replies else None,
        },
        lexicon_used=lexicon.fingerprint if lexicon else "none",  # It decides what the names in answers stand for.
        answer_counts=counts,
    )


def _plan_for_sentences(
    settings: Settings, gold: Traits, system: Traits, resources: Resources, notices: Notices
) -> Plan:
    _check(settings, gold, system, resources)
    lexicon, parses, measure, totals_only, *_ = resources
    rules, preset, converts = settings.rules or "spec", settings.span_preset, finds_heads(settings, gold, system)
    steps = _RULE_SETS[rules](settings, gold, system, lexicon, notices)
    signature_parts: dict[str, str | bool | None] = {
        **dict.fromkeys(_SIGNATURE_ORDER),
        "rules": rules,
        "match": "heads" if converts or gold.graphs else "spans",
        "partial": False,
        "weights": None if settings.weighs_by_coreness else "uniform",
        **settings.signature_parts(),
    }
    if converts:
        with_supports = gold.supports and system.supports
        quietly = by_frame(_head_reducer(resources, with_supports, Notices()))
        pairing = choose_pairing(gold, system, Mismatches(settings.on_mismatch, notices), quietly)
        steps = steps._replace(pairing=pairing, reduce=_head_reducer(resources, with_supports, notices))
        signature_parts |= {
            "heads": parses.fingerprint if parses else "rules",
            "supports": None if with_supports else False,
        }
    if preset:
        steps = preset_steps(steps, preset, lexicon, measure or Measurer(), totals_only)
        signature_parts |= {
            "preset": settings.preset,
            "units": lexicon.units_fingerprint if lexicon and preset.ambiguous_only else None,
        }
    if settings.only == "targets":
        steps = steps._replace(reduce=targets_of(steps.reduce), counted=(TARGET,), fallback_matchers=())
    prepare = [_without_frameless_targets] if not system.graphs and TARGET not in steps.counted else []
    mixes_heads_and_spans = gold.heads_only != system.heads_only and FE in steps.counted and not converts
    if mixes_heads_and_spans:
        side = "gold" if gold.heads_only else "system"
        notices.add(f"the {side} marks only head words, and the other side whole spans; use --match heads")
    elif gold.heads_only != system.heads_only:
        prepare.append(with_full_predicates)
    signature_parts["entities"] = ENTITY in steps.counted
    coreness = lexicon.frames if lexicon and settings.weighs_by_coreness else None
    weights = Weights(coreness, steps.counted, (preset and preset.unknown_role) or 0.5)
    lexicon_used = lexicon.fingerprint if lexicon and (settings.needs_lexicon or converts) else "none"
    ways = gold.paired_by, system.paired_by
    signature_parts["pairing"] = BY_ID if BY_ID in ways else None
    if (gold.reads_gold_roles or system.reads_gold_roles) and FE in steps.counted:
        prepare.append(_refuse_gold_roles)
    return Plan(
        steps,
        weights,
        settings.skip_unannotated,
        signature_parts,
        lexicon_used,
        of_graphs=system.graphs,
        prepare=prepare,
        known_names=lexicon.frames if lexicon else resources.names,
        mixes_heads_and_spans=mixes_heads_and_spans,
        is_side_by_side=SIDE_BY_SIDE in ways,
    )


def _without_frameless_targets(pair: Pair) -> Pair:
    """Drop the targets that have no frame, for a run that does not count targets."""
    gold, system = (
        side.without_frameless_targets() if isinstance(side, SpanSentence) else side
        for side in (pair.gold, pair.system)
    )
    return pair if gold is pair.gold and system is pair.system else pair._replace(gold=gold, system=system)


def _refuse_gold_roles(pair: Pair) -> Pair:
    """Both sides read their roles from one column, so the gold's roles would count as predicted."""
    gold, system = (
        {role for each in side.annotations for role, _ in each.labels} if side else set() for side in pair.spans
    )
    if gold and gold == system:
        problem = (
            "the gold and the system both read their roles from one column of this file, so those are no prediction. "
            "Name the predicted roles with --system-fields elements=KEY. If there are none, pass --only frames, "
            "or --system-fields elements= to count the gold's roles as missed"
        )
        raise InputError(pair.sentence.file, pair.sentence.line, problem)
    return pair


def _check(settings: Settings, gold: Traits, system: Traits, resources: Resources) -> None:
    preset, converts = settings.span_preset, finds_heads(settings, gold, system)
    if preset and (gold.graphs or system.graphs):
        raise UsageError(f"--preset {settings.preset} counts spans, which semantic XML lacks; use span files")
    if system.graphs and not gold.graphs:
        raise UsageError(
            "the system is semantic XML and the gold has spans; use a semantic gold, or the system's spans "
            "with --match heads"
        )
    if gold.graphs and settings.match == "spans":
        raise UsageError("semantic XML has no spans, only head words; drop --match spans")
    if resources.parses and not converts:
        raise UsageError("--parses finds the heads of spans, so it needs a span format and --match heads")
    if converts and settings.rules == "legacy":
        raise UsageError("the legacy rules cannot match spans by head words; use --rules spec")
    if (
        (gold.targets_only or system.targets_only)
        and settings.only != "targets"
        and not (preset and TARGET in preset.kinds)
    ):
        side = "gold" if gold.targets_only else "system"
        raise UsageError(f"the {side} has targets but no frames; pass --only targets, or --preset sesame-targets")
    if settings.needs_lexicon and resources.lexicon is None:
        raise no_lexicon()


def _head_reducer(resources: Resources, with_supports: bool, notices: Notices) -> Reduce:
    # Imported late: only these runs need the head finder and its word lists.
    from framecmp.convert.graphs import Converter
    from framecmp.items.heads import reduce_by_heads

    converter = Converter(resources.lexicon, resources.parses, notices)
    return lambda pair: reduce_by_heads(pair, converter, with_supports, notices)
