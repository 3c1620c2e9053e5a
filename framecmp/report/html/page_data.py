"""One sentence, as the data from which the page draws it."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from typing import Any

from framecmp.analysis.errors.breakdown import loss as points_lost
from framecmp.analysis.errors.details import counts_of, grouped, sentence_label
from framecmp.analysis.errors.details_json import described_replies
from framecmp.analysis.errors.groupings import fe_of, frame_of
from framecmp.analysis.errors.losses import Loss
from framecmp.items.item import FE, FRAME, SUPPORT, Item, Items
from framecmp.items.spans import characters
from framecmp.items.surface import Extent, Surface, TextSurface
from framecmp.model import ASK_FRAMES, ASK_ROLES
from framecmp.pairing.outcome import FORM_NAMES, READ, REASON_NAMES, SEVERAL, UNREADABLE
from framecmp.report.html.drawing import covered_words, graph_data, identity, word_ranges
from framecmp.report.items import item_name
from framecmp.report.layout import fraction, points, printable
from framecmp.report.reply_text import as_written, read_lines, reply_heading
from framecmp.scoring.matching import Match, ScoredSentence


def sentence_data(scored: ScoredSentence, losses: list[Loss]) -> tuple[dict[str, Any], dict[str, Any]]:
    """Return what the filters need to know of a sentence, and the rest of its card.

    The filters look at keys: a cause, a frame, an FE, and then the kinds of reply behind them. Each item and each
    reply on the card has the index of its key.
    """
    surface, counts = scored.surface, counts_of(scored.matches)
    words = word_ranges(surface, (*scored.gold_items, *scored.system_items))
    mistake_of = {match: number for number, loss in enumerate(losses) for match in loss.matches}
    words_of: dict[Extent, list[int]] = {}  # Many items cover the same words.
    keys: dict[tuple[str | None, ...], int] = {}
    asked = {outcome.ask for outcome in scored.pair.outcomes}
    frame_was_given = ASK_ROLES in asked and ASK_FRAMES not in asked  # A pipeline asks for both.

    def side(item: Item | None, origins: Items) -> dict[str, Any] | None:
        if item is None:
            return None
        extent = item.filler if item.kind in (FE, SUPPORT) else item.target
        name = item_name(item)
        if item.kind == SUPPORT:
            name += f" by {surface.words(item.target) or item.frame}"
        if extent not in words_of:
            words_of[extent] = covered_words(item, surface, words)
        covered = words_of[extent]
        if not covered:
            name += f": {_unplaced(extent, surface)}"
        return {"name": printable(name), "words": covered, "origin": origins.get(item)}

    def entry(match: Match, reply_kinds: list[str]) -> dict[str, Any]:
        item, mistake = match.item, mistake_of.get(match)
        cause = None if mistake is None else losses[mistake].cause
        described = {
            "status": match.status,
            "kind": item.kind,
            "key": keys.setdefault((cause, frame_of(item), fe_of(item), *reply_kinds), len(keys)),
            "gold": side(match.gold, scored.gold_items),
            "system": side(match.system, scored.system_items),
        }
        if mistake is not None:
            described["mistake"] = mistake
        if match.counts:
            described["points"] = f"{points(match.credit)}/{points(match.gold_weight or match.system_weight)}"
        elif frame_was_given and item.kind == FRAME:
            described.update(status="given", system=None)
        elif match.gold and match.system:
            described["status"] = "unscored"
        return described

    groups = [group for group in _by_target(scored) if any(match.counts for match in group)]
    reply_kinds: list[list[str]] = [[] for _ in groups]
    replies = []
    for reply, frame, at in _placed_replies(scored, groups) if asked else ():
        kinds = _kinds_of(reply)
        if frame is None:  # The reply is about the whole sentence.
            for of_group in reply_kinds:
                of_group.extend(kinds)
        elif at is not None:
            reply_kinds[at] += kinds
        replies.append(
            {
                "key": keys.setdefault((None, frame, None, *kinds), len(keys)),
                "group": at,
                "isAboutAll": frame is None,
                "heading": printable(reply_heading(reply)),
                "text": as_written(reply["reply"]),
                "read": [printable(line) for line in read_lines(reply)],
            }
        )
    card = {
        "label": sentence_label(scored.pair.position),
        "place": printable(scored.pair.sentence.place),
        "replies": replies,
        "words": [printable(surface.text[start:end]) for start, end in words],
        "score": f"P {fraction(counts.precision)} · R {fraction(counts.recall)} · F1 {fraction(counts.f1)}",
        "groups": [
            [entry(match, kinds) for match in group if match.item.kind != FE or match.counts]
            for group, kinds in zip(groups, reply_kinds, strict=True)
        ],
        "graphs": [graph and graph_data(graph) for graph in scored.graphs] if any(scored.graphs) else None,
    }
    index_entry = {
        **identity(scored.pair.position, scored.pair.sentence.id, surface.text),
        "lost": round(points_lost(counts), 4),
        "keys": [[part and printable(part) for part in key] for key in keys],
    }
    return index_entry, card


def _unplaced(extent: Extent, surface: Surface) -> str:
    """Describe what an item covers, when that is no word of the sentence."""
    if isinstance(extent, str):
        text, pieces = surface.text.casefold(), extent.split(" + ")
        is_elsewhere = any(piece not in surface.text for piece in pieces)
        if is_elsewhere and all(piece.casefold() in text for piece in pieces):
            return f'"{extent}" (the sentence has other letter case)'
    return surface.words(extent) or "no word"


def reply_choices(answers: Mapping[str, Any]) -> list[tuple[str, str, int]]:
    """Return each kind of reply that occurs, with its name and its count, from the JSON's `answers`."""
    reasons, forms = answers["unreadable_because"], answers["read_as"]
    choices = [
        (UNREADABLE, "unreadable", sum(reasons.values())),
        *((reason, f"unreadable: {REASON_NAMES[reason]}", count) for reason, count in reasons.items()),
        (READ, "read", sum(forms.values())),
        *((form, f"read as {FORM_NAMES[form]}", count) for form, count in forms.items()),
        (SEVERAL, "several answers", answers[SEVERAL]),
    ]
    return [choice for choice in choices if choice[2]]


def _kinds_of(reply: Mapping[str, Any]) -> list[str]:
    if reason := reply["unreadable_because"]:
        return [UNREADABLE, reason]
    return [READ, reply["read_as"], *([SEVERAL] if reply["several"] else [])]


def _placed_replies(
    scored: ScoredSentence, groups: list[list[Match]]
) -> Iterator[tuple[dict[str, Any], str | None, int | None]]:
    """Yield each reply with the gold frame that it is about, and the index of that frame's group.

    A reply about the whole sentence has neither. A frame has no group if nothing of it is scored.
    """
    surface, text = scored.surface, scored.pair.sentence.text
    golds = [(match.gold, at) for at, group in enumerate(groups) for match in group if match.gold]
    group_of = {_place(gold.target, surface): at for gold, at in golds if gold.kind == FRAME}
    given = {outcome.id: outcome.given for outcome in scored.pair.outcomes}
    measure, written = characters(text), TextSurface(text)
    for reply in described_replies(scored):
        if about := given[reply["id"]]:
            yield reply, about.frame, group_of.get(_place(measure(about.target), written))
        else:
            yield reply, None, None


def _place(target: Extent, surface: Surface) -> int:
    """Count the characters before a target. White space is left out, since a parse may split the text anew."""
    return len("".join(surface.text[: surface.order(target)[0][0]].split()))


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
