"""The report of a diff, for the browser."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

from framecmp.assignment import by_key
from framecmp.changes.records import BETTER, NEUTRAL, VERDICTS, WORSE, Change, Changes, Group, SentenceChange, by_cause
from framecmp.graph.head_paths import parting_steps
from framecmp.report.diff import (
    Entry,
    count_line,
    entries,
    headline,
    names_in,
    reason_name,
    sentence_title,
    verdict_line,
)
from framecmp.report.html import filled, graph_data, identity, item_row, script_json, surface_data

_LOST, _UNJUDGED = "lost", ""
# The sections of the summary. One cause can be in several, so that its gains never hide its losses.
_SECTIONS = {
    _LOST: "Lost gold items",
    WORSE: "New errors",
    BETTER: "Gains, and errors removed",
    NEUTRAL: "Neither better nor worse",
}

Key = tuple[str, str, str]  # What the filters look at: a change's section, its cause and its name.


def diff_page(changes: Changes, warnings: list[str], old: str, new: str) -> Iterator[str]:
    """Yield the page in pieces. `old` and `new` are the names of the two versions."""
    keys: dict[Key, int] = {}
    sentences, verdict = [_sentence(each, keys) for each in changes.sentences], changes.verdict
    parts = by_key((_section(change, each), change) for each in changes.sentences for change in each.counted)
    titles = {**_SECTIONS, _UNJUDGED: "Not in the gold" if verdict else "Changes"}
    return filled(
        "diff.html",
        {"sentences": [entry for entry, _ in sentences], "keys": list(keys)},
        (card for _, card in sentences),
        old=old,
        new=new,
        only_old=changes.only_old,
        only_new=changes.only_new,
        count=count_line(changes),
        verdict=verdict and verdict_line(verdict),
        verdicts=[name for name in VERDICTS if verdict and getattr(verdict, name)],
        warnings=warnings,
        sections=[(name, titles[name], list(map(_row, by_cause(parts[name])))) for name in titles if name in parts],
        causes=sorted({cause for _, cause, _ in keys}),
    )


def _section(change: Change, sentence: SentenceChange) -> str:
    if sentence.verdict not in _SECTIONS:
        return _UNJUDGED
    return _LOST if change.lost else change.effect


def _row(group: Group) -> tuple[str, str, list[tuple[str, str, int]]]:
    """Return a cause with its headline and its names."""
    return group.cause, headline(group), [(reason_name(each, True), name, n) for each, name, n in names_in(group)]


def _sentence(change: SentenceChange, keys: dict[Key, int]) -> tuple[dict[str, Any], str]:
    """Return what the filters need to know of a sentence, and its card."""
    sides = change.old, change.new

    def number(each: Change) -> int:
        return keys.setdefault((_section(each, change), each.reason.cause, reason_name(each.reason, True)), len(keys))

    def line(entry: Entry) -> dict[str, Any]:
        items = entry.change.old, entry.change.new
        graphs = (None if change.words else side.graph for side in sides)  # Paths over other words do not compare.
        steps = parting_steps(items, [side.items for side in sides], graphs)
        return {
            "verb": entry.verb,
            "text": entry.text,
            "mark": entry.mark,
            "key": number(entry.change),
            "items": [item_row(item, side.items, side.surface) for item, side in zip(items, sides, strict=True)],
            "parting": steps and [step.node for step in steps],
            "phrases": entry.phrases,
        }

    card = {
        "label": sentence_title(change),
        "entries": list(map(line, entries(change))),
        "sides": [
            {"place": each and each.place, "surface": surface_data(surface), "graph": graph_data(each)}
            for surface, _, each in sides
        ],
    }
    entry = identity(change.position, change.latest.id, *(side.surface.text for side in sides))
    return {**entry, "verdict": change.verdict, "keys": sorted(set(map(number, change.counted)))}, script_json(card)
