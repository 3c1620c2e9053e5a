"""One sentence with its items, as `-v` shows it."""

from __future__ import annotations

import textwrap
from collections.abc import Iterator, Sequence
from functools import lru_cache

from framecmp.analysis.errors.details import described_replies, grouped, is_shown, sentence_label
from framecmp.analysis.errors.item_text import item_text
from framecmp.analysis.errors.losses import cause_names
from framecmp.analysis.errors.mistakes import ReportEntry, diverging_paths, report_entries
from framecmp.items.item import FE, FRAME, SUPPORT, Item
from framecmp.items.surface import Surface, WordSurface
from framecmp.layout import WIDTH, Styled, columns, elided, fraction, padded, points, printable, wrapped
from framecmp.report.items import NO_WORD, fitted, item_name, path_text, placed_words, supporter
from framecmp.report.reply_text import reply_lines
from framecmp.scoring.matching import ScoredSentence
from framecmp.scoring.run import Run, counts_of

_LEGEND = (
    "Each line ends in points: earned/worth. A frame's roles (FEs) are indented.",
    'A -> B: the gold has A, and the system B.   the[2]: the second "the".',
)
_NAME_WIDTH = 28
_FEWEST_WORD_COLUMNS = 16
_COLOURS = {"matched": "green", "partial": "cyan", "wrong": "magenta", "missed": "red", "extra": "yellow"}


def sentence_lines(sentences: Sequence[ScoredSentence], run: Run, errors_only: bool) -> Iterator[str]:
    if sentences:
        yield from (*(Styled(line, "dim") for line in _LEGEND), "")
    causes = cause_names(run)
    for scored in sentences:
        groups = grouped(report_entries(scored, run.relations), scored.surface)
        yield from _sentence_lines(
            scored, [line for each in groups for line in _group_lines(each, scored, causes, errors_only)]
        )
        yield ""


def heading(label: str, place: str, sentence_id: str) -> str:
    place = f"{place}, ID {sentence_id}" if sentence_id else place
    room = WIDTH - len(label) - 4
    return Styled(f"{label}  ({place if len(place) <= room else '...' + place[3 - room :]})", "bold")


def _sentence_lines(scored: ScoredSentence, lines: list[str]) -> Iterator[str]:
    sentence = scored.pair.sentence
    yield heading(sentence_label(scored.pair.position), sentence.place, sentence.id)
    yield from wrapped(scored.surface.text, "  ")
    for reply in described_replies(scored) if scored.pair.outcomes else ():
        yield from reply_lines(reply)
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


def _group_lines(
    group: list[ReportEntry], scored: ScoredSentence, causes: dict[str, str], errors_only: bool
) -> Iterator[str]:
    shown = [entry for entry in group if any(is_shown(match, errors_only) for match in entry.matches)]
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
            for note in _notes(entry, scored, causes):
                yield from wrapped(note, " " * 14, " " * 16)


def _sides(entry: ReportEntry) -> list[Item]:
    """Return the gold's item and the system's, or one of them if that says it all."""
    gold, system = entry.gold, entry.system
    return [gold, system] if gold and system and gold != system else [entry.item]


def _notes(entry: ReportEntry, scored: ScoredSentence, causes: dict[str, str]) -> Iterator[str]:
    if route := entry.matches[0].route:
        yield f"related by {' > '.join(route.path).replace(';', '.')}, so it earns {route.factor:.3g} of its worth"
    if entry.status != "wrong":
        return
    yield "; ".join([causes[cause] for cause in dict.fromkeys(entry.causes) if cause])
    if isinstance(scored.surface, WordSurface) and (paths := diverging_paths(entry, scored)):
        forms = {word[0]: word[1] for word in scored.surface.word_list}
        yield f"gold's head: {path_text(paths[0], forms)}"
        yield f"system's head: {path_text(paths[1], forms)}"


def _lines(status: str, items: list[Item], surface: Surface, worth: str) -> list[str]:
    """Show an item's name and words, as gold -> system where they differ. Only words that matched are shortened."""
    room, first, last = WIDTH - len(worth) - 1, items[0], items[-1]
    above, start = _start(status, first.kind == FE, room, *map(item_name, items))
    indent = columns(start)
    width = room - indent - 1
    words = _words(first, surface)
    differs = first.filler != last.filler or (first.kind != FE and first.target != last.target)
    others = f"-> {_words(last, surface)}" if differs else ""
    more: list[str] = []
    if columns(both := f"{words} {others}".rstrip()) <= width:
        words = both
    elif status in ("matched", "") and not others:
        words = elided(words, width)
    else:
        words, *more = _folded(words, width) + _folded(others, width)
    return [
        *([above] if above else ()),
        f"{padded(start + words, room)} {worth}",
        *(" " * indent + each for each in more),
    ]


def _folded(words: str, width: int) -> list[str]:
    if columns(words) <= width:
        return [words] if words else []
    return textwrap.wrap(words, width * len(words) // max(columns(words), len(words)), break_on_hyphens=False)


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


def _words(item: Item, surface: Surface) -> str:
    extent = item.filler if item.kind in (FE, SUPPORT) else item.target
    words = placed_words(surface.ranges(extent), surface.text) or printable(surface.words(extent)) or NO_WORD
    if item.kind != SUPPORT:
        return words
    return f"{supporter(item_text(item, surface), lambda part: fitted(part, surface.text, WIDTH))} (for {words})"
