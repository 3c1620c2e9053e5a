"""One sentence, as the data from which the page draws it."""

from __future__ import annotations

from typing import Any

from framecmp.analysis.errors.breakdown import loss as points_lost
from framecmp.analysis.errors.details import counts_of, grouped, sentence_label
from framecmp.analysis.errors.groupings import fe_of, frame_of
from framecmp.analysis.errors.losses import Loss
from framecmp.analysis.errors.replies import unreadable_replies
from framecmp.items.item import FE, FRAME, SUPPORT, Item, Items
from framecmp.items.surface import Extent, Surface
from framecmp.report.html.drawing import covered_words, graph_data, word_ranges
from framecmp.report.items import item_name, shortened_reply
from framecmp.report.layout import fraction, points, printable
from framecmp.scoring.matching import Match, ScoredSentence

_REPLY_CHARACTERS = 1000


def sentence_data(scored: ScoredSentence, losses: list[Loss]) -> tuple[dict[str, Any], dict[str, Any]]:
    """Return what the filters need to know of a sentence, and the rest of its card."""
    surface, counts = scored.surface, counts_of(scored.matches)
    words = word_ranges(surface, (*scored.gold_items, *scored.system_items))
    cause_of = {match: loss.cause for loss in losses for match in loss.matches}
    words_of: dict[Extent, list[int]] = {}  # Many items cover the same words.

    def side(item: Item | None, origins: Items) -> dict[str, Any] | None:
        if item is None:
            return None
        extent = item.filler if item.kind in (FE, SUPPORT) else item.target
        name = printable(
            item_name(item) + (f" by {surface.words(item.target) or item.frame}" if item.kind == SUPPORT else "")
        )
        if extent not in words_of:
            words_of[extent] = covered_words(item, surface, words)
        covered = words_of[extent]
        described = {"name": name, "words": covered, "origin": origins.get(item)}
        return (
            described if covered else {**described, "name": f"{name}: {printable(surface.words(extent)) or 'no word'}"}
        )

    def entry(match: Match) -> dict[str, Any]:
        return {
            "status": match.status,
            "kind": match.item.kind,
            "points": f"{points(match.credit)}/{points(match.gold_weight or match.system_weight)}"
            if match.counts
            else "",
            "cause": cause_of.get(match),
            "frame": printable(frame_of(match.item)),
            "fe": printable(fe_of(match.item) or ""),
            "gold": side(match.gold, scored.gold_items),
            "system": side(match.system, scored.system_items),
        }

    groups = [
        [entry(match) for match in group if match.counts or match.item.kind != FE]
        for group in _by_target(scored)
        if any(match.counts for match in group)
    ]
    index_entry = {
        "text": printable(" ".join(surface.text.split())),
        "lost": round(points_lost(counts), 4),
        "keys": list({(each["cause"], each["frame"], each["fe"]): None for group in groups for each in group}),
    }
    return index_entry, {
        "label": sentence_label(scored.pair.position),
        "place": printable(scored.pair.sentence.place),
        "replies": [shortened_reply(reply, _REPLY_CHARACTERS) for reply in unreadable_replies(scored)],
        "words": [printable(surface.text[start:end]) for start, end in words],
        "score": f"P {fraction(counts.precision)} · R {fraction(counts.recall)} · F1 {fraction(counts.f1)}",
        "groups": groups,
        "graphs": [graph and graph_data(graph) for graph in scored.graphs] if any(scored.graphs) else None,
    }


def _by_target(scored: ScoredSentence) -> list[list[Match]]:
    """Group the frames whose targets overlap. All entities form one more group, and so do all supports."""
    merged: list[list[Match]] = []
    for group in grouped(scored.matches, scored.surface):
        if merged and _belong_together(merged[-1][0].item, group[0].item, scored.surface):
            merged[-1] += group
        else:
            merged.append(group)
    return merged


def _belong_together(one: Item, other: Item, surface: Surface) -> bool:
    framed = (FRAME, FE)
    if one.kind in framed and other.kind in framed:
        return surface.overlap(one.target, other.target) > 0
    return one.kind == other.kind
