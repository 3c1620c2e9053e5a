"""One sentence with its items, as `-v` shows it."""

from __future__ import annotations

from collections.abc import Iterator

from framecmp.analysis.errors.details import Details, counts_of, grouped, sentence_label
from framecmp.analysis.errors.item_text import item_text
from framecmp.analysis.errors.losses import CAUSES
from framecmp.analysis.errors.mistakes import ReportEntry, diverging_steps
from framecmp.items.item import FE, FRAME, SUPPORT, Item
from framecmp.items.surface import Surface, WordSurface
from framecmp.report.items import item_name, item_words, step_text
from framecmp.report.layout import WIDTH, Styled, columns, elided, fraction, padded, points, printable, wrapped
from framecmp.scoring.matching import ScoredSentence

_NAME_WIDTH = 28
_FEWEST_WORD_COLUMNS = 16
_COLOURS = {"matched": "green", "partial": "cyan", "wrong": "magenta", "missed": "red", "extra": "yellow"}


def heading(label: str, place: str, sentence_id: str) -> str:
    place = f"{place}, ID {sentence_id}" if sentence_id else place
    room = WIDTH - len(label) - 4
    return Styled(f"{label}  ({place if len(place) <= room else '...' + place[3 - room :]})", "bold")


def sentence_lines(scored: ScoredSentence, details: Details) -> Iterator[str]:
    sentence = scored.pair.sentence
    yield heading(sentence_label(scored.pair.position), sentence.place, sentence.id)
    yield from wrapped(scored.surface.text, "  ")
    groups = grouped(details.joined(scored), scored.surface)
    lines = [line for group in groups for line in _group_lines(group, scored, details)]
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


def _group_lines(group: list[ReportEntry], scored: ScoredSentence, details: Details) -> Iterator[str]:
    shown = [entry for entry in group if any(map(details.shows, entry.matches))]
    if shown and shown[0].item.kind == FE:
        # Show the frame above its FEs, even though it is hidden or not scored.
        item = shown[0].item
        frames = _sides(group[0]) if group[0].item.kind == FRAME else [Item(FRAME, item.frame, item.target)]
        yield from (Styled(line.rstrip(), "dim") for line in _lines("", frames, scored.surface, ""))
    for entry in shown:
        first, last = entry.matches[0], entry.matches[-1]
        worth = f"{points(first.credit)}/{points(first.gold_weight or last.system_weight)}"
        for line in _lines(entry.status, _sides(entry), scored.surface, worth):
            yield Styled(line, _COLOURS[entry.status])
        for note in _notes(entry, scored):
            yield from wrapped(note, " " * 14, " " * 16)


def _sides(entry: ReportEntry) -> list[Item]:
    return [item for item in (entry.gold, entry.system) if item]


def _notes(entry: ReportEntry, scored: ScoredSentence) -> Iterator[str]:
    if route := entry.matches[0].route:
        yield f"path {' > '.join(route.path).replace(';', '.')}, factor {route.factor:.3g}"
    if entry.status != "wrong":
        return
    yield "; ".join(CAUSES[cause] for cause in dict.fromkeys(entry.causes) if cause)
    if (steps := diverging_steps(entry, scored)) and isinstance(scored.surface, WordSurface):
        forms = {word[0]: word[1] for word in scored.surface.word_list}
        yield f"ways part: gold {step_text(steps[0], forms)}"
        yield f"ways part: system {step_text(steps[1], forms)}"


def _lines(status: str, items: list[Item], surface: Surface, worth: str) -> Iterator[str]:
    """Show an item's name and words, as gold -> system where they differ. What does not fit goes on a new line."""
    room = WIDTH - len(worth) - 1
    indent = "  " if items[0].kind == FE else ""
    names = dict.fromkeys(printable(item_name(item)) for item in items)
    longest = (room - 12 - _FEWEST_WORD_COLUMNS if len(names) == 1 else (WIDTH - 14) // 2) - len(indent)
    name = indent + " -> ".join(elided(each, longest) for each in names)
    start = f"  {status:7} {padded(name, _NAME_WIDTH)}  "
    if columns(start) + _FEWEST_WORD_COLUMNS > room:
        yield f"  {status:7} {name}"
        start = " " * (12 + _NAME_WIDTH)
    width = room - columns(start) - 1
    versions = {(item.filler,) if item.kind == FE else (item.target, item.filler): item for item in items}
    words, *others = (item_words(item_text(item, surface), surface.text, width) for item in versions.values())
    # A support has an arrow of its own.
    if others and items[0].kind != SUPPORT and columns(both := f"{words} -> {others[0]}") <= width:
        words, others = both, []
    yield f"{padded(start + words, room)} {worth}"
    yield from (f"{' ' * (columns(start) - 3)}-> {other}" for other in others)
