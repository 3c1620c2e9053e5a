"""A run is planned once, from the settings and the two corpora. After that nothing changes mode."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import partial
from typing import TYPE_CHECKING, Any, NamedTuple, TypeVar

from framecmp.corpus.corpus import Corpus
from framecmp.errors import InputError, refuse_if
from framecmp.graph.sentence import AnySentence
from framecmp.items import by_frame, plain_items, reducer, targets_of
from framecmp.items.reduced import Reduce, lies_within
from framecmp.lexicon import Lexicon
from framecmp.model import BY_ID, ENTITY, TARGET, SpanSentence
from framecmp.notices import Notices
from framecmp.pairing import ByFormats, Pairing, Sides
from framecmp.pairing.gold_part import WHOLE, GoldPart
from framecmp.pairing.mismatches import Mismatches
from framecmp.pairing.pair import Pair, Skipped
from framecmp.pairing.repeats import numbered
from framecmp.pairing.texts.targets import with_full_predicates
from framecmp.scoring import defaults
from framecmp.scoring.defaults import ENTITIES, HEADS, SPANS, UNANNOTATED, WITHIN
from framecmp.scoring.fallbacks import heads_within_spans, partial_credit, unanswered_as_wrong
from framecmp.scoring.matching import NONCORE_FE, FallbackMatcher, ScoredSentence, Weights
from framecmp.scoring.settings import Settings
from framecmp.signature import SignatureParts, signature

if TYPE_CHECKING:
    from framecmp.convert.parses import Parses
    from framecmp.questions.answer_file import AnswerFile

S = TypeVar("S", bound="Setup")


class Resources(NamedTuple):
    """What a plan needs besides the settings and the two formats."""

    lexicon: Lexicon | None = None
    parses: Parses | None = None
    answers: Mapping[Corpus, AnswerFile] = {}  # The systems that are files of answers.
    part: GoldPart = WHOLE
    has_gold: bool = True  # False for two annotators, of whom one only stands in for the gold.


@dataclass(frozen=True, eq=False, repr=False)
class Setup:
    """How a run counts. The run keeps this much of its plan."""

    settings: Settings  # With the defaults of its preset, and of what a model was asked.
    sides: Sides
    weights: Weights
    signature_parts: SignatureParts
    lexicon: Lexicon | None  # Reports use it, even if the score does not.
    lexicon_used: str | None  # Its fingerprint, if the score depends on it.
    asked: str  # If the system is a file of answers.
    has_gold: bool
    notices: Notices
    left_to_contents: frozenset[str]  # The parts of the signature that `contents` decide.
    contents: frozenset[str]

    def signature(self, **more: str) -> str:
        return signature({**self.signature_parts, **more, "lexicon": self.lexicon_used or "none"})

    def decided_by(self: S, contents: frozenset[str]) -> S:
        """Return it with the defaults that follow from what the two sides hold."""
        parts, counted = dict(self.signature_parts), self.weights.counted
        if "entities" in self.left_to_contents:
            parts["entities"] = contents.issuperset(ENTITIES)
            counted = counted | {ENTITY} if parts["entities"] else counted - {ENTITY}
        if UNANNOTATED in self.left_to_contents & contents:
            parts[UNANNOTATED] = "skip"
        return replace(self, contents=contents, signature_parts=parts, weights=replace(self.weights, counted=counted))


@dataclass(frozen=True, eq=False, repr=False)
class Plan(Setup):
    """How a run pairs sentences, reduces them to items and matches those."""

    pairing: Pairing
    prepare: Sequence[Callable[[Pair], Pair]]  # Applied to each pair before it is reduced to items.
    reduce: Reduce
    fallback_matchers: Sequence[FallbackMatcher]
    reason_to_skip: Callable[[ScoredSentence], str | None] | None

    def as_meant(self, golds: Sequence[AnySentence], systems: list[AnySentence]) -> list[AnySentence]:
        """Return the system's sentences in the gold's terms: graphs as spans, and names in the right spelling."""
        if self.sides.heads_within_spans:
            from framecmp.items.within import as_spans

            return [as_spans(each, self.notices) for each in systems]
        if self.sides.system.graphs or self.settings.rules == "legacy" or not self.has_gold:
            return systems
        return defaults.respelt(golds, systems, self.lexicon, self.notices)

    def pairs(self, gold: Corpus, system: Corpus) -> list[Pair | Skipped]:
        if not self.asked:
            system = system.with_sentences(self.as_meant(gold.sentences, system.sentences))
        return numbered(self.pairing.pairs(gold, system))

    def score(self, pair: Pair | Skipped) -> ScoredSentence | Skipped:
        if isinstance(pair, Skipped):
            return pair
        gold, is_left_out = pair.gold, self._is_left_out(pair.gold)
        for step in () if is_left_out else self.prepare:
            pair = step(pair)
        if is_left_out or (pair.gold is not gold and self._is_left_out(pair.gold)):  # It had only bare targets.
            if self.sides.gold.graphs:
                self.reduce(pair)  # A fault in a graph stops the run all the same.
            return Skipped("gold has no frame", pair.gold_records, pair.outcomes)
        scored = ScoredSentence(pair, *self.reduce(pair), self.weights, self.fallback_matchers)
        if reason := self.reason_to_skip and self.reason_to_skip(scored):
            return Skipped(reason, pair.gold_records, pair.outcomes)
        return scored

    def _is_left_out(self, gold: AnySentence | None) -> bool:
        if gold and (
            self.settings.skip_unannotated or (not gold.is_annotated and UNANNOTATED in self.left_to_contents)
        ):
            return not gold.has_frames
        return False


def finds_heads(settings: Settings, sides: Sides) -> bool:
    """Whether the system's spans have to become head words."""
    return not sides.system.graphs and defaults.matching(settings, sides) == HEADS


def plan_for(settings: Settings, gold: Corpus, system: Corpus, resources: Resources, notices: Notices) -> Plan:
    """Return the plan of a run. `settings` must already have the options of its preset."""
    sides, answers = Sides.of(gold, system), resources.answers.get(system)
    if answers is None:
        planned = plan(settings, sides, resources, notices)
    else:
        from framecmp.questions.by_question import ByQuestion
        from framecmp.questions.gold import check_gold
        from framecmp.scoring.asked import check_counted, settings_for

        check_gold(sides.gold)
        planned = plan(settings_for(answers.asked, settings), sides, resources, notices, answers.asked)
        check_counted(answers.asked, planned.weights.counted, planned.settings, notices)
        mismatches = Mismatches(settings.on_mismatch, notices, resources.part)
        planned = replace(planned, pairing=ByQuestion(answers, resources.lexicon, mismatches))
    if planned.left_to_contents:
        planned = planned.decided_by(defaults.contents_of(gold.sentences, system.sentences))
    if absent := len(gold.absent_documents):
        split = f"{planned.signature_parts['split']}-{len(gold.sources)}of{len(gold.sources) + absent}"
        planned = replace(planned, signature_parts={**planned.signature_parts, "split": split})
    return planned


def plan(settings: Settings, sides: Sides, resources: Resources, notices: Notices, asked: str = "") -> Plan:
    """Return the plan for two formats. It has yet to be `decided_by` the contents."""
    lexicon, preset, counted = resources.lexicon, settings.span_preset, settings.counted
    _refuse_unsuited(settings, sides, bool(resources.parses))
    settings.check_lexicon(lexicon)
    mismatches, reason_to_skip = Mismatches(settings.on_mismatch, notices, resources.part), None
    if settings.rules == "legacy":
        from framecmp.scoring import legacy

        pairing, reduce, fallback_matchers = legacy.steps(settings, sides, lexicon, mismatches)
        reason_to_skip = partial(legacy.reason_to_skip, notices)
    else:
        pairing, reduce, fallback_matchers = _spec_steps(settings, sides, resources, mismatches)
    if settings.only == "targets":
        reduce, fallback_matchers = targets_of(reduce), []
    coreness = lexicon.frames if lexicon and settings.weighs_by_coreness else None
    uses_lexicon = settings.needs_lexicon or finds_heads(settings, sides) or asked  # It explains the names in answers.
    return Plan(
        Settings.taken_from(settings),
        sides,
        Weights(coreness, counted, (preset and preset.unknown_role) or NONCORE_FE),
        {**_signature_parts(settings, sides, resources), **({"asked": asked} if asked else {})},
        lexicon,
        lexicon.fingerprint if lexicon and uses_lexicon else None,
        asked,
        resources.has_gold,
        notices,
        defaults.left_to_contents(settings, sides) if resources.has_gold else frozenset(),
        frozenset(),
        pairing,
        _preparation(settings, sides, resources.has_gold, notices),
        reduce,
        fallback_matchers,
        reason_to_skip,
    )


def _spec_steps(
    settings: Settings, sides: Sides, resources: Resources, mismatches: Mismatches
) -> tuple[Pairing, Reduce, list[FallbackMatcher]]:
    lexicon, notices, items_of = resources.lexicon, mismatches.notices, plain_items
    fallback_matchers: list[Any] = [partial(partial_credit, lexicon)] if lexicon and settings.partial else []
    if preset := settings.span_preset:
        reduce, fallback_matchers = preset.reducer(lexicon), [unanswered_as_wrong] if preset.accuracy else []
    elif defaults.matching(settings, sides) == WITHIN:
        from framecmp.items.within import items_within, reduce_within

        reduce, items_of = reduce_within, items_within
        fallback_matchers = [heads_within_spans, *(partial(each, fits=lies_within) for each in fallback_matchers)]
    elif finds_heads(settings, sides):
        # Pairing reduces sentences too, to compare them. Its warnings would count twice, so they are dropped.
        reduce, items_of = _by_heads(sides, resources, notices), by_frame(_by_heads(sides, resources, Notices()))
    else:
        reduce = reducer(sides.gold, notices)
    return ByFormats(sides, mismatches, items_of), reduce, fallback_matchers


def _by_heads(sides: Sides, resources: Resources, notices: Notices) -> Reduce:
    from framecmp.convert.graphs import Converter
    from framecmp.items.heads import reduce_by_heads

    converter = Converter(resources.lexicon, resources.parses, notices)
    return lambda pair: reduce_by_heads(pair, converter, sides.both_have_supports, notices)


def _signature_parts(settings: Settings, sides: Sides, resources: Resources) -> SignatureParts:
    """Return the parts in the signature's order. The settings that were given replace the defaults above them."""
    lexicon, preset, converts = resources.lexicon, settings.span_preset, finds_heads(settings, sides)
    keeps_only_roles = settings.keep_unannotated and settings.skip_unannotated and settings.follows_defaults
    return {
        "preset": settings.preset if preset else None,
        "rules": "spec",
        "match": defaults.matching(settings, sides),
        "partial": False,
        "entities": ENTITY in settings.counted,
        "only": None,
        "weights": None if settings.weighs_by_coreness else "uniform",
        "heads": (resources.parses.fingerprint if resources.parses else "rules") if converts else None,
        "supports": False if converts and not sides.both_have_supports else None,
        UNANNOTATED: None,
        **({"unfinished": "keep"} if keeps_only_roles else {}),
        **settings.signature_parts(),
        "units": lexicon.units_fingerprint if lexicon and preset and preset.ambiguous_only else None,
        "pairing": BY_ID if sides.by_id else None,
    }


def _refuse_unsuited(settings: Settings, sides: Sides, has_parses: bool) -> None:
    """Raise `UsageError` if the settings do not suit the two formats."""
    gold, system, needs_frames = sides.gold, sides.system, TARGET not in settings.counted
    converts, as_spans = finds_heads(settings, sides), defaults.matching(settings, sides) == SPANS
    only_targets = "has targets but no frames; pass --only targets, or --preset sesame-targets"
    # fmt: off
    refuse_if(
        (settings.span_preset and (gold.graphs or system.graphs),
         f"--preset {settings.preset} counts spans, which semantic XML lacks; use span files"),
        (sides.heads_within_spans and settings.rules == "legacy",
         "the legacy rules cannot score semantic XML against a gold of spans; use a semantic gold, or --rules spec"),
        (sides.heads_within_spans and settings.match,
         "against a gold of spans, the head words of semantic XML match if they lie within a span; drop --match"),
        (gold.graphs and settings.match == "spans", "semantic XML has no spans, only head words; drop --match spans"),
        (has_parses and not converts, "--parses finds the heads of spans, so it needs a span format and --match heads"),
        (converts and settings.rules == "legacy",
         "the legacy rules cannot match spans by head words; use --rules spec"),
        (as_spans and gold.heads_only != system.heads_only and settings.counts_roles and not settings.match,
         "one side marks only the head words of roles, but a preset and the legacy rules compare whole spans; "
         "use the default rules, or pass --match spans to count the head words as spans"),
        (gold.targets_only and needs_frames, f"the gold {only_targets}"),
        (system.targets_only and needs_frames, f"the system {only_targets}"),
    )
    # fmt: on


def _preparation(settings: Settings, sides: Sides, has_gold: bool, notices: Notices) -> list[Callable[[Pair], Pair]]:
    counts_roles, has_defaults = settings.counts_roles, has_gold and settings.follows_defaults
    compares_spans = counts_roles and defaults.matching(settings, sides) == SPANS
    is_needed: dict[Callable[[Pair], Pair], bool] = {
        _without_frameless_targets: not (sides.gold.graphs and sides.system.graphs) and TARGET not in settings.counted,
        with_full_predicates: sides.gold.heads_only != sides.system.heads_only and not compares_spans,
        _refuse_gold_roles: sides.share_roles and counts_roles,
        partial(defaults.without_unmarked_roles, notices): (
            has_defaults and counts_roles and not (settings.keep_unannotated or sides.gold.graphs)
        ),
    }
    return [step for step in is_needed if is_needed[step]]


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
