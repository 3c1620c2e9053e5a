"""A run is planned once, from the settings and the two formats. After that nothing changes mode."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING, NamedTuple

from framecmp.items import by_frame, targets_of
from framecmp.items.item import ENTITY, FE, TARGET, Reduce
from framecmp.items.pieces import Measurer
from framecmp.lexicon.find import no_lexicon
from framecmp.lexicon.lexicon import Lexicon
from framecmp.model import BY_ID, SpanSentence
from framecmp.notices import Notices
from framecmp.pairing.choice import Sides, choose_pairing
from framecmp.pairing.gold_part import WHOLE, GoldPart
from framecmp.pairing.mismatches import Mismatches
from framecmp.pairing.pair import Pair, Skipped
from framecmp.pairing.texts.full_targets import with_full_predicates
from framecmp.scoring.legacy.rules import legacy_steps
from framecmp.scoring.matching import ScoredSentence, match_items
from framecmp.scoring.refusals import refuse_gold_roles, refuse_unsuited_settings
from framecmp.scoring.settings import Settings
from framecmp.scoring.steps import Steps, preset_steps, spec_steps
from framecmp.scoring.weights import NONCORE_FE, Weights
from framecmp.signature import SignatureParts, signature

if TYPE_CHECKING:
    from framecmp.convert.parses import Parses
    from framecmp.corpus.corpus import Corpus
    from framecmp.questions.answer_file import AnswerFile

_STEPS_OF_RULES = {"spec": spec_steps, "legacy": legacy_steps}


class Resources(NamedTuple):
    """What a plan needs besides the settings and the two formats."""

    lexicon: Lexicon | None = None
    parses: Parses | None = None
    measurer: Measurer | None = None  # Shared by the plans that score the same pairs.
    totals_only: bool = False  # No view will look at items that weigh nothing.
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
    signature_parts: SignatureParts  # Only for the signature. Ask `settings` for a setting.
    lexicon_used: str | None  # Its fingerprint, if the score depends on it.
    prepare: Sequence[Callable[[Pair], Pair]] = ()  # Applied to each pair before it is reduced to items.
    lexicon: Lexicon | None = None  # Reports use it, even if the score does not.
    mixes_heads_and_spans: bool = False  # One side marks only head words, and they are compared with whole spans.
    has_gold: bool = True
    asked: str = ""  # If the system is a file of answers.

    def score(self, pair: Pair | Skipped) -> ScoredSentence | Skipped | None:
        """Return None for a sentence that only the system has, and that has neither a frame nor an item that counts."""
        if isinstance(pair, Skipped):
            return pair
        for step in self.prepare:
            pair = step(pair)
        surface, gold, system, graphs = self.steps.reduce(pair)
        if self.settings.skip_unannotated and pair.gold and not pair.gold.has_frames:
            return Skipped("gold has no frame", pair.gold_records, pair.outcomes)
        matches = match_items(gold, system, self.weights, self.steps.fallback_matchers)
        if self.has_gold and not (pair.gold or pair.sentence.has_frames or any(match.counts for match in matches)):
            return None
        if reason := self.steps.reason_to_skip(pair, matches):
            return Skipped(reason, pair.gold_records, pair.outcomes)
        return ScoredSentence(pair, surface, gold, system, graphs, matches)

    def signature(self, **more: str) -> str:
        return signature({**self.signature_parts, **more, "lexicon": self.lexicon_used or "none"})


def finds_heads(settings: Settings, sides: Sides) -> bool:
    """Whether the system's spans have to become head words."""
    return not sides.system.graphs and (sides.gold.graphs or settings.match == "heads")


def plan_for(settings: Settings, gold: Corpus, system: Corpus, resources: Resources, notices: Notices) -> Plan:
    """Return the plan of a run. `settings` must already have the options of its preset."""
    sides, answers = Sides.of(gold, system), resources.answers.get(system)
    if answers is None:
        return plan(settings, sides, resources, notices)
    # Imported late, to save start-up time.
    from framecmp.questions.by_question import ByQuestion
    from framecmp.questions.gold import check_gold
    from framecmp.scoring.asked import check_counted, settings_for

    check_gold(sides.gold)
    lexicon = resources.lexicon
    planned = plan(settings_for(answers.asked, settings), sides, resources, notices)
    check_counted(answers.asked, planned.steps.counted, planned.settings, notices)
    pairing = ByQuestion(answers, lexicon, Mismatches(settings.on_mismatch, notices, resources.part))
    return replace(
        planned,
        steps=planned.steps._replace(pairing=pairing),
        signature_parts={**planned.signature_parts, "asked": answers.asked},
        lexicon_used=lexicon.fingerprint if lexicon else None,  # It decides what the names in answers stand for.
        asked=answers.asked,
    )


def plan(settings: Settings, sides: Sides, resources: Resources, notices: Notices) -> Plan:
    """Do what `plan_for` does, for a system of sentences."""
    lexicon, preset = resources.lexicon, settings.span_preset
    converts, within = finds_heads(settings, sides), sides.heads_within_spans
    refuse_unsuited_settings(settings, sides, converts, bool(resources.parses))
    if settings.needs_lexicon and lexicon is None:
        raise no_lexicon()
    steps = _steps(settings, sides, resources, notices)
    one_has_heads = sides.gold.heads_only != sides.system.heads_only
    mixes_heads_and_spans = one_has_heads and FE in steps.counted and not (converts or within)
    if mixes_heads_and_spans:
        side = "gold" if sides.gold.heads_only else "system"
        notices.add(f"the {side} marks only head words, and the other side whole spans; use --match heads")
    is_needed = {
        _without_frameless_targets: (within or not sides.system.graphs) and TARGET not in steps.counted,
        with_full_predicates: one_has_heads and not mixes_heads_and_spans,
        refuse_gold_roles: sides.share_roles and FE in steps.counted,
    }
    coreness = lexicon.frames if lexicon and settings.weighs_by_coreness else None
    return Plan(
        settings,
        sides,
        steps,
        Weights(coreness, steps.counted, (preset and preset.unknown_role) or NONCORE_FE),
        _signature_parts(settings, sides, resources, steps),
        lexicon_used=lexicon.fingerprint if lexicon and (settings.needs_lexicon or converts) else None,
        prepare=[step for step in is_needed if is_needed[step]],
        lexicon=lexicon,
        mixes_heads_and_spans=mixes_heads_and_spans,
        has_gold=resources.has_gold,
    )


def _steps(settings: Settings, sides: Sides, resources: Resources, notices: Notices) -> Steps:
    """Start from the steps of the rules. Head finding, a preset and --only targets each replace some of them."""
    mismatches = Mismatches(settings.on_mismatch, notices, resources.part)
    steps_of_rules = _within_steps if sides.heads_within_spans else _STEPS_OF_RULES[settings.rules or "spec"]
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
    return {
        "preset": settings.preset if preset else None,
        "rules": "spec",
        "match": "within" if sides.heads_within_spans else "heads" if converts or sides.gold.graphs else "spans",
        "partial": False,
        "entities": ENTITY in steps.counted,
        "only": None,
        "weights": None if settings.weighs_by_coreness else "uniform",
        "heads": (resources.parses.fingerprint if resources.parses else "rules") if converts else None,
        "supports": False if converts and not sides.both_have_supports else None,
        **settings.signature_parts(),
        "units": lexicon.units_fingerprint if lexicon and preset and preset.ambiguous_only else None,
        "pairing": BY_ID if sides.by_id else None,
    }


def _without_frameless_targets(pair: Pair) -> Pair:
    """Drop the targets that have no frame, for a run that does not count targets."""
    gold, system = (
        side.without_frameless_targets() if isinstance(side, SpanSentence) else side
        for side in (pair.gold, pair.system)
    )
    return pair if gold is pair.gold and system is pair.system else pair._replace(gold=gold, system=system)


def _within_steps(settings: Settings, sides: Sides, lexicon: Lexicon | None, mismatches: Mismatches) -> Steps:
    # Imported late, to save start-up time.
    from framecmp.scoring.within import within_steps

    return within_steps(settings, sides, lexicon, mismatches)


def _head_reducer(sides: Sides, resources: Resources, notices: Notices) -> Reduce:
    # Imported late: only these runs need the head finder and its word lists.
    from framecmp.convert.graphs import Converter
    from framecmp.items.heads import reduce_by_heads

    converter = Converter(resources.lexicon, resources.parses, notices)
    with_supports = sides.both_have_supports
    return lambda pair: reduce_by_heads(pair, converter, with_supports, notices)
