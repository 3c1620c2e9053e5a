"""A run is planned once, from the settings and the two corpora. After that nothing changes mode."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import partial
from typing import TYPE_CHECKING, NamedTuple

from framecmp.corpus.corpus import Corpus
from framecmp.errors import InputError, refuse_if
from framecmp.graph.sentence import AnySentence
from framecmp.items import by_frame, targets_of
from framecmp.items.counting import Measurer
from framecmp.items.reduced import Reduce
from framecmp.lexicon import Lexicon
from framecmp.lexicon.find import no_lexicon
from framecmp.model import BY_ID, ENTITY, FE, TARGET, SpanSentence
from framecmp.notices import Notices
from framecmp.pairing import Sides, choose_pairing
from framecmp.pairing.gold_part import WHOLE, GoldPart
from framecmp.pairing.mismatches import Mismatches
from framecmp.pairing.pair import Pair, Skipped
from framecmp.pairing.repeats import numbered
from framecmp.pairing.texts.targets import with_full_predicates
from framecmp.scoring import defaults
from framecmp.scoring.defaults import HEADS, SPANS, WITHIN, Contents
from framecmp.scoring.legacy import legacy_steps
from framecmp.scoring.matching import NONCORE_FE, ScoredSentence, Weights, match_items
from framecmp.scoring.settings import Settings
from framecmp.scoring.steps import Steps, preset_steps, spec_steps, within_steps
from framecmp.signature import SignatureParts, signature

if TYPE_CHECKING:
    from framecmp.convert.parses import Parses
    from framecmp.questions.answer_file import AnswerFile

_STEPS_OF_RULES = {"spec": spec_steps, "legacy": legacy_steps}


class Resources(NamedTuple):
    """What a plan needs besides the settings and the two formats."""

    lexicon: Lexicon | None = None
    parses: Parses | None = None
    measurer: Measurer | None = None  # Shared by the plans that score the same pairs.
    totals_only: bool = False  # No report will look at items that weigh nothing.
    answers: Mapping[Corpus, AnswerFile] = {}  # The systems that are files of answers.
    part: GoldPart = WHOLE
    has_gold: bool = True  # False for two annotators, of whom one only stands in for the gold.


@dataclass(frozen=True)
class Plan:
    """How a run pairs sentences, reduces them to items and weighs those."""

    settings: Settings  # With the defaults of its preset, and of what a model was asked.
    sides: Sides
    steps: Steps
    weights: Weights
    signature_parts: SignatureParts
    lexicon: Lexicon | None  # Reports use it, even if the score does not.
    lexicon_used: str | None  # Its fingerprint, if the score depends on it.
    contents: Contents
    left_to_contents: frozenset[str]  # The parts of the signature that `contents` decided.
    prepare: Sequence[Callable[[Pair], Pair]]  # Applied to each pair before it is reduced to items.
    has_gold: bool
    notices: Notices
    asked: str = ""  # If the system is a file of answers.

    def respelt(self, golds: Sequence[AnySentence], systems: Sequence[AnySentence]) -> list[AnySentence]:
        """Return the system's sentences with their names as they were meant."""
        if self.sides.system.graphs or self.settings.rules == "legacy" or not self.has_gold:
            return list(systems)
        return defaults.respelt(golds, systems, self.lexicon, self.notices)

    def pairs(self, gold: Corpus, system: Corpus) -> list[Pair | Skipped]:
        if not self.asked:
            system = system.with_sentences(self.respelt(gold.sentences, system.sentences))
        return numbered(self.steps.pairing.pairs(gold, system))

    def score(self, pair: Pair | Skipped) -> ScoredSentence | Skipped:
        if isinstance(pair, Skipped):
            return pair
        for step in self.prepare:
            pair = step(pair)
        if pair.gold and self._is_left_out(pair.gold):
            if self.sides.gold.graphs:
                self.steps.reduce(pair)  # A fault in a graph stops the run all the same.
            return Skipped("gold has no frame", pair.gold_records, pair.outcomes)
        surface, gold, system, graphs = self.steps.reduce(pair)
        matches = match_items(gold, system, self.weights, self.steps.fallback_matchers)
        scored = ScoredSentence(pair, surface, gold, system, graphs, matches)
        if reason := not scored.is_spare and self.steps.reason_to_skip(pair, matches):
            return Skipped(reason, pair.gold_records, pair.outcomes)
        return scored

    def _is_left_out(self, gold: AnySentence) -> bool:
        if self.settings.skip_unannotated:
            return not gold.has_frames
        return "unannotated" in self.left_to_contents and defaults.is_unannotated(gold)

    def signature(self, **more: str) -> str:
        return signature({**self.signature_parts, **more, "lexicon": self.lexicon_used or "none"})


def finds_heads(settings: Settings, sides: Sides) -> bool:
    """Whether the system's spans have to become head words."""
    return not sides.system.graphs and defaults.matching(settings, sides) == HEADS


def plan_for(settings: Settings, gold: Corpus, system: Corpus, resources: Resources, notices: Notices) -> Plan:
    """Return the plan of a run. `settings` must already have the options of its preset."""
    sides, answers = Sides.of(gold, system), resources.answers.get(system)
    if answers is None:
        is_open = resources.has_gold and defaults.left_to_contents(settings, sides)
        contents = Contents.of(gold.sentences, system.sentences) if is_open else Contents()
        planned = plan(settings, sides, contents, resources, notices)
    else:
        planned = _plan_for_answers(settings, sides, answers, resources, notices)
    if absent := len(gold.absent_documents):
        split = f"{planned.signature_parts['split']}-{len(gold.sources)}of{len(gold.sources) + absent}"
        planned = replace(planned, signature_parts={**planned.signature_parts, "split": split})
    return planned


def _plan_for_answers(
    settings: Settings, sides: Sides, answers: AnswerFile, resources: Resources, notices: Notices
) -> Plan:
    from framecmp.questions.by_question import ByQuestion
    from framecmp.questions.gold import check_gold
    from framecmp.scoring.asked import check_counted, settings_for

    check_gold(sides.gold)
    lexicon = resources.lexicon
    planned = plan(settings_for(answers.asked, settings), sides, Contents(), resources, notices)
    check_counted(answers.asked, planned.steps.counted, planned.settings, notices)
    pairing = ByQuestion(answers, lexicon, Mismatches(settings.on_mismatch, notices, resources.part))
    return replace(
        planned,
        steps=planned.steps._replace(pairing=pairing),
        signature_parts={**planned.signature_parts, "asked": answers.asked},
        lexicon_used=lexicon.fingerprint if lexicon else None,  # It decides what the names in answers stand for.
        asked=answers.asked,
    )


def plan(settings: Settings, sides: Sides, contents: Contents, resources: Resources, notices: Notices) -> Plan:
    """Do what `plan_for` does, for a system of sentences."""
    lexicon, preset = resources.lexicon, settings.span_preset
    _refuse_unsuited(settings, sides, bool(resources.parses))
    if settings.needs_lexicon and lexicon is None:
        raise no_lexicon()
    left = defaults.left_to_contents(settings, sides) if resources.has_gold else frozenset()
    decided = {name: value for name, value in contents.signature_parts().items() if name in left}
    steps = _steps(settings, sides, resources, notices)
    counted = set(steps.counted) if decided.get("entities", True) else set(steps.counted) - {ENTITY}
    one_has_heads, counts_roles = sides.gold.heads_only != sides.system.heads_only, FE in counted
    has_defaults = resources.has_gold and settings.follows_defaults
    is_needed: dict[Callable[[Pair], Pair], bool] = {
        _without_frameless_targets: not (sides.gold.graphs and sides.system.graphs) and TARGET not in counted,
        with_full_predicates: one_has_heads and not (counts_roles and defaults.matching(settings, sides) == SPANS),
        _refuse_gold_roles: sides.share_roles and counts_roles,
        partial(defaults.without_unmarked_roles, notices): (
            has_defaults and counts_roles and not (settings.keep_unannotated or sides.gold.graphs)
        ),
    }
    coreness = lexicon.frames if lexicon and settings.weighs_by_coreness else None
    return Plan(
        settings,
        sides,
        steps,
        Weights(coreness, counted, (preset and preset.unknown_role) or NONCORE_FE),
        {**_signature_parts(settings, sides, resources, steps), **decided},
        lexicon,
        lexicon.fingerprint if lexicon and (settings.needs_lexicon or finds_heads(settings, sides)) else None,
        contents,
        left,
        [step for step in is_needed if is_needed[step]],
        resources.has_gold,
        notices,
    )


def _steps(settings: Settings, sides: Sides, resources: Resources, notices: Notices) -> Steps:
    """Start from the steps of the rules. Head finding, a preset and --only targets each replace some of them."""
    mismatches = Mismatches(settings.on_mismatch, notices, resources.part)
    is_within = defaults.matching(settings, sides) == WITHIN
    steps_of_rules = within_steps if is_within else _STEPS_OF_RULES[settings.rules or "spec"]
    steps = steps_of_rules(settings, sides, resources.lexicon, mismatches)
    if finds_heads(settings, sides):
        # Pairing reduces sentences too, to compare them. Its warnings would count twice, so they are dropped.
        pairing = choose_pairing(sides, mismatches, by_frame(_head_reducer(sides, resources, Notices())))
        steps = steps._replace(pairing=pairing, reduce=_head_reducer(sides, resources, notices))
    if preset := settings.span_preset:
        steps = preset_steps(steps, preset, resources.lexicon, resources.measurer or Measurer(), resources.totals_only)
    if settings.only == "targets":
        steps = steps._replace(reduce=targets_of(steps.reduce), counted=(TARGET,), fallback_matchers=())
    return steps


def _signature_parts(settings: Settings, sides: Sides, resources: Resources, steps: Steps) -> SignatureParts:
    """Return the parts in the signature's order. The settings that were given replace the defaults above them."""
    lexicon, preset, converts = resources.lexicon, settings.span_preset, finds_heads(settings, sides)
    keeps_only_roles = settings.keep_unannotated and settings.skip_unannotated and settings.follows_defaults
    return {
        "preset": settings.preset if preset else None,
        "rules": "spec",
        "match": defaults.matching(settings, sides),
        "partial": False,
        "entities": ENTITY in steps.counted,
        "only": None,
        "weights": None if settings.weighs_by_coreness else "uniform",
        "heads": (resources.parses.fingerprint if resources.parses else "rules") if converts else None,
        "supports": False if converts and not sides.both_have_supports else None,
        "unannotated": None,
        **({"unfinished": "keep"} if keeps_only_roles else {}),
        **settings.signature_parts(),
        "units": lexicon.units_fingerprint if lexicon and preset and preset.ambiguous_only else None,
        "pairing": BY_ID if sides.by_id else None,
    }


def _refuse_unsuited(settings: Settings, sides: Sides, has_parses: bool) -> None:
    """Raise `UsageError` if the settings do not suit the two formats."""
    gold, system, preset = sides.gold, sides.system, settings.span_preset
    converts, as_spans = finds_heads(settings, sides), defaults.matching(settings, sides) == SPANS
    counts_targets = settings.only == "targets" or (preset and TARGET in preset.kinds)
    only_targets = "has targets but no frames; pass --only targets, or --preset sesame-targets"
    # fmt: off
    refuse_if(
        (preset and (gold.graphs or system.graphs),
         f"--preset {settings.preset} counts spans, which semantic XML lacks; use span files"),
        (sides.heads_within_spans and settings.rules == "legacy",
         "the legacy rules cannot score semantic XML against a gold of spans; use a semantic gold, or --rules spec"),
        (sides.heads_within_spans and settings.match,
         "against a gold of spans, the head words of semantic XML match if they lie within a span; drop --match"),
        (gold.graphs and settings.match == "spans", "semantic XML has no spans, only head words; drop --match spans"),
        (has_parses and not converts,
         "--parses finds the heads of spans, so it needs a span format and --match heads"),
        (converts and settings.rules == "legacy",
         "the legacy rules cannot match spans by head words; use --rules spec"),
        (as_spans and gold.heads_only != system.heads_only and settings.counts_roles and not settings.match,
         "one side marks only the head words of roles, but a preset and the legacy rules compare whole spans; "
         "use the default rules, or pass --match spans to count the head words as spans"),
        (gold.targets_only and not counts_targets, f"the gold {only_targets}"),
        (system.targets_only and not counts_targets, f"the system {only_targets}"),
    )
    # fmt: on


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


def _without_frameless_targets(pair: Pair) -> Pair:
    """Drop the targets that have no frame, for a run that does not count targets."""
    gold = pair.gold.without_frameless_targets() if isinstance(pair.gold, SpanSentence) else pair.gold
    system = pair.system.without_frameless_targets() if isinstance(pair.system, SpanSentence) else pair.system
    return pair if gold is pair.gold and system is pair.system else pair._replace(gold=gold, system=system)


def _head_reducer(sides: Sides, resources: Resources, notices: Notices) -> Reduce:
    from framecmp.convert.graphs import Converter
    from framecmp.items.heads import reduce_by_heads

    converter = Converter(resources.lexicon, resources.parses, notices)
    with_supports = sides.both_have_supports
    return lambda pair: reduce_by_heads(pair, converter, with_supports, notices)
