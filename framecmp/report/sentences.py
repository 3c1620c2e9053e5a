"""One sentence with its items, as `-v` shows it."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from functools import cache, lru_cache

from framecmp.analysis.errors.details import described_replies, grouped, is_shown, sentence_label
from framecmp.analysis.errors.item_text import item_text
from framecmp.analysis.errors.losses import cause_names
from framecmp.analysis.errors.mistakes import ReportEntry, diverging_paths, report_entries
from framecmp.items.reduced import Surface, WordSurface
from framecmp.layout import WIDTH, Styled, columns, elided, fraction, padded, points, printable, wrapped
from framecmp.model import FE, FRAME, SUPPORT, Item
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
) -> list[str]:
    lines: list[str] = []
    for entry in group:
        first, last, status = entry.matches[0], entry.matches[-1], entry.status
        if not (is_shown(first, errors_only) or is_shown(last, errors_only)):
            continue
        if not lines and entry.item.kind == FE:
            # Show the frame above its FEs, even though it is hidden or not scored.
            frame = group[0] if group[0].item.kind == FRAME else None
            own = frame.item if frame else Item(FRAME, entry.item.frame, entry.item.target)
            above = _lines("", own, (frame and frame.system) or own, scored.surface, "")
            lines += [Styled(line.rstrip(), "dim") for line in above]
        worth = _worth(first.credit, first.gold_weight or last.system_weight)
        for line in _lines(status, entry.item, entry.system or entry.item, scored.surface, worth):
            lines.append(Styled(line, _COLOURS[status]))
        for note in _notes(entry, scored, causes) if status in ("partial", "wrong") else ():
            lines += _note_lines(note)
    return lines


@cache
def _worth(credit: float, weight: float) -> str:
    return f"{points(credit)}/{points(weight)}"


@lru_cache(100)
def _note_lines(note: str) -> list[str]:
    return wrapped(note, " " * 14, " " * 16)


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


def _lines(status: str, first: Item, last: Item, surface: Surface, worth: str) -> list[str]:
    """Show an item's name and words, as gold -> system where they differ. Only words that matched are shortened."""
    room = WIDTH - len(worth) - 1
    above, start, indent = _start(status, first.kind == FE, room, item_name(first), item_name(last))
    width = room - indent - 1
    own = words = _words(first, surface)
    others = ""
    if first.filler != last.filler or (first.kind != FE and first.target != last.target):
        others = f"-> {_words(last, surface)}"
        words = f"{own} {others}"
    more: list[str] = []
    if columns(words) > width and (others or status not in ("matched", "")):
        words, *more = wrapped(own, width=width) + wrapped(others, width=width)
    lines = [*above, f"{start}{padded(elided(words, width), width + 1)} {worth}"]
    return lines + [" " * indent + each for each in more] if more else lines


@lru_cache(4096)
def _start(status: str, is_fe: bool, room: int, *names: str) -> tuple[list[str], str, int]:
    """Return the line that long names need for themselves, the start of the line with the words, and its width."""
    indent = "  " if is_fe else ""
    distinct = dict.fromkeys(map(printable, names))
    longest = (room - 12 - _FEWEST_WORD_COLUMNS if len(distinct) == 1 else (WIDTH - 14) // 2) - len(indent)
    name = indent + " -> ".join(elided(each, longest) for each in distinct)
    start = f"  {status:7} {padded(name, _NAME_WIDTH)}  "
    if columns(start) + _FEWEST_WORD_COLUMNS > room:
        return [f"  {status:7} {name}"], " " * (12 + _NAME_WIDTH), 12 + _NAME_WIDTH
    return [], start, columns(start)


def _words(item: Item, surface: Surface) -> str:
    extent = item.filler if item.kind in (FE, SUPPORT) else item.target
    words = placed_words(surface.ranges(extent), surface.text) or printable(surface.words(extent)) or NO_WORD
    if item.kind != SUPPORT:
        return words
    return f"{supporter(item_text(item, surface), lambda part: fitted(part, surface.text, WIDTH))} (for {words})"
