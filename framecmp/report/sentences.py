"""One sentence with its items, as `-v` shows it."""

from __future__ import annotations

from collections.abc import Iterator
from functools import lru_cache, partial

from framecmp.analysis.errors import NO_WORD, item_name, placed_words, sentence_label, supporter
from framecmp.analysis.errors.causes import Entry, cause_names
from framecmp.analysis.errors.details import described_replies, grouped, is_shown, parting_of, report_entries, selected
from framecmp.analysis.reporting import Reporting
from framecmp.counts import Counts
from framecmp.graph.head_paths import path_to_heads
from framecmp.items.reduced import Surface, WordSurface
from framecmp.layout import WIDTH, Styled, columns, elided, heading, padded, points, printable, wrapped
from framecmp.model import FE, FRAME, SUPPORT, Item
from framecmp.pairing.outcome import reply_lines
from framecmp.scoring.matching import ScoredSentence
from framecmp.scoring.run import Run, counts_of

_LEGEND = (
    "Each line ends in points: earned/worth. A frame's roles (FEs) are indented.",
    'A -> B: the gold has A, the system B.  the[2]: the second "the".  +: a gap.',
)
_NAME_WIDTH, _WORDS_START = 28, 40
_FEWEST_WORD_COLUMNS = 16
_SHORT_NAME = 36  # It needs neither shortening nor a line of its own.
_COLOURS = {"matched": "green", "partial": "cyan", "wrong": "magenta", "missed": "red", "extra": "yellow"}


def sentence_lines(run: Run, shown: Reporting) -> Iterator[str]:
    sentences, causes, relations = selected(run, shown), cause_names(run), run.relations
    if sentences:
        skipped = ["Skipped sentences are not listed. The end of the report counts them."] if run.skipped else []
        yield from (*(Styled(line, "dim") for line in (*_LEGEND, *skipped)), "")
    for scored in sentences:
        sentence = scored.pair.sentence
        yield heading(sentence_label(scored.pair.position), sentence.place, sentence.id)
        yield from wrapped(scored.surface.text, "  ")
        for reply in described_replies(scored):
            yield from reply_lines(reply)
        lines: list[str] = []
        for group in grouped(report_entries(scored, relations), scored.surface):
            lines += _group_lines(group, scored, causes, shown.errors_only)
        yield from (
            ("", *lines, "", _score_line(counts_of(scored.matches)), "") if lines else ("  (nothing to score)", "")
        )


def _score_line(counts: Counts) -> str:
    matched = points(counts.matched)
    return (
        f"  precision {counts.precision:.4f} ({matched}/{points(counts.system)})"
        f"   recall {counts.recall:.4f} ({matched}/{points(counts.gold)})   F1 {counts.f1:.4f}"
    )


def _group_lines(group: list[Entry], scored: ScoredSentence, causes: dict[str, str], errors_only: bool) -> list[str]:
    lines: list[str] = []
    for entry in group:
        if not is_shown(entry, errors_only):
            continue
        item, status, match = entry.item, entry.status, entry.matches[0]
        if not lines and item.kind == FE:
            # Show the frame above its FEs, even though it is hidden or not scored.
            frame = group[0] if group[0].item.kind == FRAME else None
            own = frame.item if frame else Item(FRAME, item.frame, item.target)
            above = _item_lines("", own, (frame and frame.system) or own, scored.surface, "")
            lines += [Styled(line.rstrip(), "dim") for line in above]
        worth = _worth(match.credit, match.gold_weight or entry.matches[-1].system_weight)
        for line in _item_lines(status, item, entry.system or item, scored.surface, worth):
            lines.append(Styled(line, _COLOURS[status]))
        if match.route:
            path = " > ".join(match.route.path).replace(";", ".")
            lines += _note(f"related by {path}, so it earns {match.route.factor:.3g} of its worth")
        if status == "wrong":
            lines += _note("; ".join([causes[cause] for cause in dict.fromkeys(entry.causes)]))
            lines += _path_lines(entry, scored) if item.kind == FE and scored.surface.has_heads else ()
    return lines


@lru_cache(100)
def _worth(credit: float, weight: float) -> str:
    return f"{points(credit)}/{points(weight)}"


@lru_cache(100)
def _note(text: str, indent: int = 14) -> list[str]:
    return wrapped(text, " " * indent, " " * (indent + 2))


def _path_lines(entry: Entry, scored: ScoredSentence) -> Iterator[str]:
    """Show each side's path, from where the two part down to the head words."""
    steps = parting_of(entry, scored)
    for side, first, graph in zip(("gold", "system"), steps, scored.graphs(), strict=True) if steps else ():
        assert graph and isinstance(scored.surface, WordSurface)
        forms = {word[0]: word[1] for word in scored.surface.word_list}
        yield from _note(f"the {side}'s path to the head (node: rule > next node or word)")
        for step in first, *path_to_heads(graph, (first.node, first.to), "")[1:]:
            yield from _note(step.text(forms), 16)


def _item_lines(status: str, gold: Item, system: Item, surface: Surface, worth: str) -> list[str]:
    """Show an item's name and words, as gold -> system where they differ. Only words that matched are shortened."""
    room, indent = WIDTH - len(worth) - 2, "  " if gold.kind == FE else ""
    names, words, others = [item_name(gold)], _item_words(gold, surface), ""
    if system is not gold:
        names += {item_name(system)} - {names[0]}
        if gold.filler != system.filler or (gold.kind != FE and gold.target != system.target):
            others = f"-> {_item_words(system, surface)}"
    name, both = indent + " -> ".join(names), f"{words} {others}" if others else words
    line = f"  {status.ljust(7)} {name.ljust(_NAME_WIDTH)}  {both}"
    if len(name) <= _SHORT_NAME and len(line) <= room and line.isascii() and name.isprintable():  # As in most.
        return [f"{line.ljust(room)}  {worth}"]
    longest = (room - 11 - _FEWEST_WORD_COLUMNS if len(names) == 1 else (WIDTH - 14) // 2) - len(indent)
    name = indent + " -> ".join(elided(printable(each), longest) for each in names)
    above, start = [], f"  {status:7} {padded(name, _NAME_WIDTH)}  "
    if columns(start) + _FEWEST_WORD_COLUMNS > room + 1:  # Long names get a line of their own.
        above, start = [start.rstrip()], " " * _WORDS_START
    width, parts = room - columns(start), [both]
    if columns(both) > width:
        is_whole = others or status not in ("matched", "")
        parts = wrapped(words, width=width) + wrapped(others, width=width) if is_whole else [elided(words, width)]
    return [*above, f"{start}{padded(parts[0], width)}  {worth}", *(" " * (room - width) + each for each in parts[1:])]


def _item_words(item: Item, surface: Surface) -> str:
    words = placed_words(item.filler if item.kind in (FE, SUPPORT) else item.target, surface) or NO_WORD
    return f"{supporter(item, partial(placed_words, surface=surface))} (for {words})" if item.kind == SUPPORT else words
