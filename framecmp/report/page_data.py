"""One sentence, as the data from which the page draws it."""

from __future__ import annotations

from itertools import pairwise
from typing import TYPE_CHECKING, Any

from framecmp.analysis.breakdown import GROUP_OF
from framecmp.analysis.breakdown import loss as points_lost
from framecmp.analysis.details import counts_of, grouped, sentence_label
from framecmp.analysis.losses import Loss
from framecmp.convert.words import overlapping
from framecmp.graph.written import ROOT_ID
from framecmp.items.item import FE, FRAME, SUPPORT, Item, Items
from framecmp.items.surface import Surface, WordSurface
from framecmp.model import Range
from framecmp.pairing.alignment import TOKEN
from framecmp.report.layout import fraction, points, printable
from framecmp.report.sentences import item_name
from framecmp.scoring.matching import Match, ScoredSentence

if TYPE_CHECKING:
    from framecmp.graph.heads import HeadWords

MOST_NODES_DRAWN = 300


def sentence_data(scored: ScoredSentence, losses: list[Loss]) -> dict[str, Any]:
    surface, counts = scored.surface, counts_of(scored.matches)
    words = _words(scored)
    cause_of = {match: loss.cause for loss in losses for match in loss.matches}

    def side(item: Item | None, origins: Items) -> dict[str, Any] | None:
        if item is None:
            return None
        extent = item.filler if item.kind in (FE, SUPPORT) else item.target
        name = printable(
            item_name(item) + (f" by {surface.words(item.target) or item.frame}" if item.kind == SUPPORT else "")
        )
        covered = [at for part in surface.ranges(extent) for at in overlapping(words, *part)]
        described = {"name": name, "words": sorted(set(covered)), "origin": origins.get(item)}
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
            "frame": printable(GROUP_OF["frame"](match.item, scored) or ""),
            "fe": printable(GROUP_OF["fe"](match.item, scored) or ""),
            "gold": side(match.gold, scored.gold_items),
            "system": side(match.system, scored.system_items),
        }

    return {
        "label": sentence_label(scored),
        "place": printable(scored.pair.sentence.place),
        "text": printable(" ".join(surface.text.split())),
        "words": [printable(surface.text[start:end]) for start, end in words],
        "score": f"P {fraction(counts.precision)} · R {fraction(counts.recall)} · F1 {fraction(counts.f1)}",
        "lost": round(points_lost(counts), 4),
        "groups": [
            [entry(match) for match in group if match.counts or match.item.kind != FE]
            for group in _by_target(scored)
            if any(match.counts for match in group)
        ],
        "graphs": [graph and _graph(graph) for graph in scored.graphs] if any(scored.graphs) else None,
    }


def _by_target(scored: ScoredSentence) -> list[list[Match]]:
    """Frames whose targets overlap stand together, and so do all entities, and all supports."""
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


def _words(scored: ScoredSentence) -> list[Range]:
    """Cut wherever an item starts or ends, so that a boundary inside a word shows."""
    surface = scored.surface
    if isinstance(surface, WordSurface):
        return surface.word_ranges
    cuts = {edge for token in TOKEN.finditer(surface.text) for edge in token.span()}
    for item in (*scored.gold_items, *scored.system_items):
        cuts.update(edge for extent in (item.target, item.filler) for part in surface.ranges(extent) for edge in part)
    return [(start, end) for start, end in pairwise(sorted(cuts)) if surface.text[start:end].strip()]


def _graph(heads: HeadWords) -> dict[str, Any]:
    """`follows` is the head-word rule's own answer, so that the page need not know the rule."""
    if len(heads.phrases) > MOST_NODES_DRAWN:
        return {"tooLarge": len(heads.phrases)}
    nodes = []
    for node, phrase in heads.phrases.items():
        if node == ROOT_ID and not phrase.frame and not heads.was_followed(node):
            continue
        own_words, daughters = heads.rule(node) if heads.was_followed(node) else ((), ())
        roles: dict[str, list[str]] = {}
        for name, refs in phrase.elements:
            for ref in refs:
                roles.setdefault(ref, []).append(name)
        # The scorer's graph lacks the edges of frames at which every walk ends.
        marks = dict.fromkeys(roles, 0) | {ref: edge["marks"] for ref, edge in heads.daughters[node].items()}
        label = phrase.frame or ("Support" if phrase.supp else "")
        nodes.append(
            {
                "id": node,
                "label": printable(label + (" (transparent)" if phrase.transparent else "")),
                "target": phrase.target,
                "edges": [[ref, printable(", ".join(roles.get(ref, []))), bool(mark)] for ref, mark in marks.items()],
                "follows": [*own_words, *daughters],
            }
        )
    return {"wordIds": list(heads.positions), "nodes": nodes}
