"""The options and inputs that a run refuses, because their score would be wrong or would mean nothing."""

from __future__ import annotations

from framecmp.errors import InputError, refuse_if
from framecmp.items.item import TARGET
from framecmp.pairing.choice import Sides
from framecmp.pairing.pair import Pair
from framecmp.scoring.settings import Settings


def refuse_unsuited_settings(settings: Settings, sides: Sides, finds_heads: bool, has_parses: bool) -> None:
    """Raise `UsageError` if the settings do not suit the two formats."""
    gold, system, preset = sides.gold, sides.system, settings.span_preset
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
        (has_parses and not finds_heads,
         "--parses finds the heads of spans, so it needs a span format and --match heads"),
        (finds_heads and settings.rules == "legacy",
         "the legacy rules cannot match spans by head words; use --rules spec"),
        (gold.targets_only and not counts_targets, f"the gold {only_targets}"),
        (system.targets_only and not counts_targets, f"the system {only_targets}"),
    )
    # fmt: on


def refuse_gold_roles(pair: Pair) -> Pair:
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
