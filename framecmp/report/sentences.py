"""One sentence with its items, as `-v` shows it."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from functools import lru_cache

from framecmp.analysis.errors.details import Selection, SentenceView, counts_of, grouped, sentence_label
from framecmp.analysis.errors.details_json import described_replies
from framecmp.analysis.errors.item_text import excerpt_of, item_text
from framecmp.analysis.errors.losses import CAUSES
from framecmp.analysis.errors.mistakes import ReportEntry, diverging_steps
from framecmp.items.item import FE, FRAME, SUPPORT, Item
from framecmp.items.surface import Surface, WordSurface
from framecmp.lexicon.lexicon import Lexicon
from framecmp.report.items import fitted, item_name, item_words, step_text
from framecmp.report.layout import WIDTH, Styled, columns, elided, fraction, padded, points, printable, wrapped
from framecmp.report.reply_text import reply_lines
from framecmp.scoring.matching import ScoredSentence

_NAME_WIDTH = 28
_FEWEST_WORD_COLUMNS = 16
_COLOURS = {"matched": "green", "partial": "cyan", "wrong": "magenta", "missed": "red", "extra": "yellow"}


class SentenceTexts(SentenceView):
    """The sentences of the text report, ready to print. `as_text` joins lines, and may colour them."""

    def __init__(self, as_text: Callable[[Iterable[str]], str], selection: Selection, lexicon: Lexicon | None) -> None:
        super().__init__(selection, lexicon)
        self._as_text = as_text

    def draw(self, scored: ScoredSentence) -> str:
        return self._as_text([*_sentence_lines(scored, self), ""])


def heading(label: str, place: str, sentence_id: str) -> str:
    place = f"{place}, ID {sentence_id}" if sentence_id else place
    room = WIDTH - len(label) - 4
    return Styled(f"{label}  ({place if len(place) <= room else '...' + place[3 - room :]})", "bold")


def _sentence_lines(scored: ScoredSentence, details: SentenceView) -> Iterator[str]:
    sentence = scored.pair.sentence
    yield heading(sentence_label(scored.pair.position), sentence.place, sentence.id)
    yield from wrapped(scored.surface.text, "  ")
    for reply in described_replies(scored) if scored.pair.outcomes else ():
        yield from reply_lines(reply)
    groups = grouped(details.report_entries(scored), scored.surface)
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


def _group_lines(group: list[ReportEntry], scored: ScoredSentence, details: SentenceView) -> Iterator[str]:
    shown = [entry for entry in group if any(map(details.shows, entry.matches))]
    if shown and shown[0].item.kind == FE:
        # Show the frame above its FEs, even though it is hidden or not scored.
        item = shown[0].item
        frames = _sides(group[0]) if group[0].item.kind == FRAME else [Item(FRAME, item.frame, item.target)]
        yield from (Styled(line.rstrip(), "dim") for line in _lines("", frames, scored.surface, ""))
    for entry in shown:
        first, last = entry.matches[0], entry.matches[-1]
        worth = f"{points(first.credit)}/{points(first.gold_weight or last.system_weight)}"
        status = entry.status
        for line in _lines(status, _sides(entry), scored.surface, worth):
            yield Styled(line, _COLOURS[status])
        if status in ("partial", "wrong"):
            for note in _notes(entry, scored):
                yield from wrapped(note, " " * 14, " " * 16)


def _sides(entry: ReportEntry) -> list[Item]:
    """Return the gold's item and the system's, or one of them if that says it all."""
    gold, system = entry.gold, entry.system
    return [gold, system] if gold and system and gold != system else [entry.item]


def _notes(entry: ReportEntry, scored: ScoredSentence) -> Iterator[str]:
    if route := entry.matches[0].route:
        yield f"path {' > '.join(route.path).replace(';', '.')}, factor {route.factor:.3g}"
    if entry.status != "wrong":
        return
    yield "; ".join(CAUSES[cause] for cause in dict.fromkeys(entry.causes) if cause)
    if (steps := diverging_steps(entry, scored)) and isinstance(scored.surface, WordSurface):
        forms = {word[0]: word[1] for word in scored.surface.word_list}
        yield f"head path: gold {step_text(steps[0], forms)}"
        yield f"head path: system {step_text(steps[1], forms)}"


def _lines(status: str, items: list[Item], surface: Surface, worth: str) -> Iterator[str]:
    """Show an item's name and words, as gold -> system where they differ. What does not fit goes on a new line."""
    room = WIDTH - len(worth) - 1
    above, start = _start(status, items[0].kind == FE, room, *map(item_name, items))
    if above:
        yield above
    width = room - columns(start) - 1
    words, others = _words(items[0], surface, width), []
    if items[0].filler != items[-1].filler or (items[0].kind != FE and items[0].target != items[-1].target):
        others = [_words(items[-1], surface, width)]
    # A support has an arrow of its own.
    if others and items[0].kind != SUPPORT and columns(both := f"{words} -> {others[0]}") <= width:
        words, others = both, []
    yield f"{padded(start + words, room)} {worth}"
    for other in others:
        yield f"{' ' * (columns(start) - 3)}-> {other}"


@lru_cache(4096)
def _start(status: str, is_fe: bool, room: int, *names: str) -> tuple[str, str]:
    """Return the line that long names need for themselves, or "", and the start of the line with the words."""
    indent = "  " if is_fe else ""
    distinct = dict.fromkeys(map(printable, names))
    longest = (room - 12 - _FEWEST_WORD_COLUMNS if len(distinct) == 1 else (WIDTH - 14) // 2) - len(indent)
    name = indent + " -> ".join(elided(each, longest) for each in distinct)
    start = f"  {status:7} {padded(name, _NAME_WIDTH)}  "
    if columns(start) + _FEWEST_WORD_COLUMNS > room:
        return f"  {status:7} {name}", " " * (12 + _NAME_WIDTH)
    return "", start


def _words(item: Item, surface: Surface, width: int) -> str:
    if item.kind == SUPPORT:
        return item_words(item_text(item, surface), surface.text, width)
    return fitted(excerpt_of(item.filler if item.kind == FE else item.target, surface), surface.text, width)
