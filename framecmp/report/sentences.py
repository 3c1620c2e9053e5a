"""One sentence with its items, as `-v` shows it."""

from __future__ import annotations

import re
from collections.abc import Iterator

from framecmp.analysis.details import Details, counts_of, grouped, sentence_label
from framecmp.graph.written import ENTITY_PREFIX
from framecmp.items.item import ENTITY, FE, FRAME, SUPPORT, Item
from framecmp.items.surface import Extent, Surface
from framecmp.model import Sentence
from framecmp.report.layout import (
    WIDTH,
    Styled,
    columns,
    elided,
    fraction,
    padded,
    points,
    printable,
    wrapped,
)
from framecmp.scoring.matching import Match, ScoredSentence

_NAME_WIDTH = 28
_FEWEST_WORD_COLUMNS = 16
_COLOURS = {"matched": "green", "partial": "cyan", "missed": "red", "extra": "yellow"}


def item_name(item: Item) -> str:
    if item.kind == SUPPORT:
        return "Support"
    if item.kind == ENTITY:
        return ENTITY_PREFIX + item.frame
    return item.name if item.kind == FE else item.frame


def item_words(item: Item, surface: Surface, width: int = WIDTH) -> str:
    if item.kind != SUPPORT:
        return _words(item.filler if item.kind == FE else item.target, surface, width)
    value = [_words(item.target, surface, width // 3)] if item.target else []
    supporter = printable(", ".join(filter(None, [*value, item.frame])))
    return f"{supporter} -> {_words(item.filler, surface, width - columns(supporter) - 4)}"


def _words(extent: Extent, surface: Surface, width: int) -> str:
    """With their place, where the words alone do not tell which ones are meant."""
    words = printable(surface.words(extent)) or "(no word)"
    if columns(words) <= width and not _is_ambiguous(extent, surface):
        return words
    place = printable(surface.place(extent))
    place = f" [{place}]" if 0 < len(place) <= width // 2 else ""
    return elided(words, width - len(place)) + place


def _is_ambiguous(extent: Extent, surface: Surface) -> bool:
    text = surface.text
    parts = [text[start:end] for start, end in surface.ranges(extent)]
    return any(text.count(part) > 1 and len(re.findall(rf"(?<!\w){re.escape(part)}(?!\w)", text)) > 1 for part in parts)


def heading(label: str, sentence: Sentence) -> str:
    place = f"{sentence.place}, ID {sentence.id}" if sentence.id else sentence.place
    room = WIDTH - len(label) - 4
    return Styled(f"{label}  ({place if len(place) <= room else '...' + place[3 - room :]})", "bold")


def sentence_lines(scored: ScoredSentence, details: Details) -> Iterator[str]:
    yield heading(sentence_label(scored), scored.pair.sentence)
    yield from wrapped(scored.surface.text, "  ")
    lines = [line for group in grouped(scored.matches, scored.surface) for line in _group_lines(group, scored, details)]
    counts = counts_of(scored.matches)
    if not lines:
        yield "  (nothing to score)"
        return
    yield ""
    yield from lines
    yield ""
    matched = points(counts.matched)
    yield (
        f"  precision {fraction(counts.precision)} ({matched}/{points(counts.system)})"
        f"   recall {fraction(counts.recall)} ({matched}/{points(counts.gold)})   F1 {fraction(counts.f1)}"
    )


def _group_lines(group: list[Match], scored: ScoredSentence, details: Details) -> Iterator[str]:
    shown = [match for match in group if details.shows(match)]
    if shown and shown[0].item.kind == FE:
        # The FEs need their frame above them, although it is hidden or not scored.
        frame = Item(FRAME, shown[0].item.frame, shown[0].item.target)
        yield Styled(_line("", frame.frame, frame, scored.surface, "").rstrip(), "dim")
    for match in shown:
        name = item_name(match.item)
        if match.route and match.system and item_name(match.system) != name:
            name += f" -> {item_name(match.system)}"
        worth = f"{points(match.credit)}/{points(match.gold_weight or match.system_weight)}"
        indent = "  " if match.item.kind == FE else ""
        yield Styled(_line(match.status, indent + name, match.item, scored.surface, worth), _COLOURS[match.status])
        if match.route:
            path = " > ".join(match.route.path).replace(";", ".")
            yield from wrapped(f"path {path}, factor {match.route.factor:.3g}", " " * 14, " " * 16)


def _line(status: str, name: str, item: Item, surface: Surface, worth: str) -> str:
    room = WIDTH - len(worth) - 1
    start = f"  {status:7} {padded(elided(printable(name), room - 12 - _FEWEST_WORD_COLUMNS), _NAME_WIDTH)}  "
    return f"{padded(start + item_words(item, surface, room - columns(start) - 1), room)} {worth}"
