"""A run is planned once, from the settings and the two formats. After that nothing changes mode."""

from __future__ import annotations

from dataclasses import dataclass
from typing import TYPE_CHECKING, NamedTuple

from framecmp.errors import UsageError
from framecmp.items import by_frame
from framecmp.items.item import ENTITY, Reduce
from framecmp.lexicon.lexicon import Lexicon
from framecmp.model import Traits
from framecmp.notices import Notices
from framecmp.pairing.by_text import ByText
from framecmp.pairing.mismatches import Mismatches
from framecmp.pairing.pair import Pair, Skipped
from framecmp.scoring.legacy.rules import legacy_steps
from framecmp.scoring.matching import ScoredSentence, match_items
from framecmp.scoring.rules import Steps, spec_steps
from framecmp.scoring.settings import Settings
from framecmp.scoring.weights import Weights
from framecmp.signature import signature

if TYPE_CHECKING:
    from framecmp.convert.parses import Parses

_RULE_SETS = {"spec": spec_steps, "legacy": legacy_steps}
_SIGNED_FIRST = ("rules", "match", "partial", "entities", "only", "weights", "heads", "supports")


class Resources(NamedTuple):
    lexicon: Lexicon | None = None
    parses: Parses | None = None


@dataclass(frozen=True)
class Plan:
    steps: Steps
    weights: Weights
    skips_unannotated: bool
    signed: dict[str, str | bool | None]
    lexicon_used: str
    of_graphs: bool  # Both sides are semantic XML.

    def score(self, pair: Pair | Skipped) -> ScoredSentence | Skipped:
        if isinstance(pair, Skipped):
            return pair
        surface, gold, system, graphs = self.steps.reduce(pair)
        if self.skips_unannotated and pair.gold and not pair.gold.has_frames:
            return Skipped("gold has no frame", pair.gold_records)
        matches = match_items(gold, system, self.weights, self.steps.second_chances)
        reason = self.steps.reason_to_skip(pair, matches)
        return (
            Skipped(reason, pair.gold_records)
            if reason
            else ScoredSentence(pair, surface, gold, system, graphs, matches)
        )

    def signature(self, **more: str) -> str:
        return signature({**self.signed, **more, "lexicon": self.lexicon_used})


def finds_heads(settings: Settings, gold: Traits, system: Traits) -> bool:
    """Whether the system's spans have to become head words."""
    return not system.graphs and (gold.graphs or settings.match == "heads")


def plan(settings: Settings, gold: Traits, system: Traits, resources: Resources, notices: Notices) -> Plan:
    """The settings must be settled."""
    lexicon, parses = resources
    rules, converts = settings.rules or "spec", finds_heads(settings, gold, system)
    if system.graphs and not gold.graphs:
        raise UsageError(
            "the system is semantic XML and the gold has spans; use a semantic gold, or the system's spans "
            "with --match heads"
        )
    if gold.graphs and settings.match == "spans":
        raise UsageError("semantic XML has no spans, only head words; drop --match spans")
    if parses and not converts:
        raise UsageError("--parses finds the heads of spans, so it needs a span format and --match heads")
    if converts and rules != "spec":
        raise UsageError("the legacy rules cannot match spans by head words; use --rules spec")
    steps = _RULE_SETS[rules](settings, gold, system, lexicon, notices)
    signed: dict[str, str | bool | None] = {
        **dict.fromkeys(_SIGNED_FIRST),
        "rules": rules,
        "match": "heads" if converts or gold.graphs else "spans",
        "partial": False,
        "entities": ENTITY in steps.counted,
        **settings.signed(),
    }
    if converts:
        with_supports = gold.supports and system.supports
        quietly = by_frame(_head_reducer(resources, with_supports, Notices()))
        pairing = ByText(Mismatches(settings.on_mismatch, notices), quietly)
        steps = steps._replace(pairing=pairing, reduce=_head_reducer(resources, with_supports, notices))
        signed |= {"heads": parses.fingerprint if parses else "rules", "supports": None if with_supports else False}
    elif gold.heads_only != system.heads_only:
        side = "gold" if gold.heads_only else "system"
        notices.add(f"the {side} marks only the head word of a role, and the other side spans; use --match heads")
    weights = Weights(None if settings.uniform or lexicon is None else lexicon.frames, steps.counted)
    lexicon_used = lexicon.fingerprint if lexicon and (not settings.uniform or settings.partial or converts) else "none"
    return Plan(steps, weights, settings.skip_unannotated, signed, lexicon_used, system.graphs)


def _head_reducer(resources: Resources, with_supports: bool, notices: Notices) -> Reduce:
    # Imported late: only these runs need the head finder and its word lists.
    from framecmp.convert.graphs import Converter
    from framecmp.items.heads import reduce_by_heads

    converter = Converter(*resources, notices)
    return lambda pair: reduce_by_heads(pair, converter, with_supports, notices)
