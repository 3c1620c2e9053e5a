"""The report of a diff, for the browser."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Iterator
from typing import Any

from framecmp.changes.causes import ItemPair, Meaning
from framecmp.changes.records import BETTER, NEUTRAL, VERDICTS, WORSE, Changes, Part, Reason, SentenceChange, Verdict
from framecmp.changes.summary import Group, _grouped
from framecmp.report.diff import count_line, entries, headline, sentence_title, verdict_line
from framecmp.report.html import filled, script_json
from framecmp.report.html.drawing import graph_data, identity, item_row, parting, surface_data

_LOST, _UNJUDGED = "lost", ""
# The sections of the summary. One cause can be in several, so that its gains never hide its losses.
_SECTIONS = {
    _LOST: "Lost gold items",
    WORSE: "New errors",
    BETTER: "Gains, and errors removed",
    NEUTRAL: "Neither better nor worse",
    _UNJUDGED: "Changes",
}
_NAMES_SHOWN = 6

Key = tuple[str, str, str]  # What the filters look at: a change's section, its cause and its name.


def drawing(old: Meaning, new: Meaning, changed: list[ItemPair]) -> Any:
    sides = [(surface_data(side.surface), graph_data(side.sentence)) for side in (old, new)]
    return sides, [
        {
            "items": [item_row(item, side.items, side.surface) for item, side in zip(pair, (old, new), strict=True)],
            "parting": parting(pair, (old.items, new.items), (old.graph, new.graph)),
        }
        for pair in changed
    ]


def diff_page(changes: Changes, verdict: Verdict | None, warnings: list[str], old: str, new: str) -> Iterator[str]:
    """Yield the page in pieces. `old` and `new` are the names of the two versions."""
    keys: dict[Key, int] = {}
    sentences = [_sentence(change, keys) for change in changes]
    parts: dict[str, Counter[Part]] = defaultdict(Counter)
    for change in changes:
        for part in change.parts():
            parts[_section(part, change)][part] += 1
    titles = {**_SECTIONS, _UNJUDGED: "Not in the gold"} if verdict else _SECTIONS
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
        sections=[
            (name, title, list(map(_row, _by_cause(parts[name])))) for name, title in titles.items() if parts[name]
        ],
        causes=[(group.cause, group.cause) for group in _by_cause(changes.parts)],
        names_shown=_NAMES_SHOWN,
    )


def _by_cause(parts: Counter[Part]) -> list[Group]:
    return sorted(_grouped(parts.items(), lambda part: part.reason.cause), key=lambda group: -group.count)


def _section(part: Part, change: SentenceChange) -> str:
    return _UNJUDGED if change.verdict not in (WORSE, BETTER, NEUTRAL) else _LOST if part.lost else part.effect


def _name(reason: Reason) -> str:
    return f"{reason.name} {reason.how}".strip()


def _row(group: Group) -> tuple[str, str, list[tuple[str, str, int]]]:
    """Return a cause with its headline and its names. What happened to each name is shown only if that differs."""
    reasons = group.reasons()
    is_mixed = len({reason.how for reason, _ in reasons}) > 1
    names = [(_name(reason), _name(reason) if is_mixed else reason.name, count) for reason, count in reasons]
    return group.cause, f"{group.count} {headline(group)}", [name for name in names if name[1]]


def _sentence(change: SentenceChange, keys: dict[Key, int]) -> tuple[dict[str, Any], str]:
    """Return what the filters need to know of a sentence, and its card."""
    own_keys = [
        keys.setdefault((_section(part, change), part.reason.cause, _name(part.reason)), len(keys))
        for part in change.parts()
    ]
    drawn: Any = change.drawing
    sides, items = drawn[0], [{"items": [None, None]}] * len(change.words) + drawn[1]
    card = {
        "label": sentence_title(change),
        "entries": [
            {"verb": entry.verb, "text": entry.text, "mark": entry.mark, "key": key, **pair}
            for entry, key, pair in zip(
                entries(change), own_keys[:1] * len(change.words) + own_keys, items, strict=False
            )
        ],
        "sides": [
            {"place": where and f"{where.file}:{where.line}", "surface": surface, "graph": graph}
            for where, (surface, graph) in zip((change.old, change.new), sides, strict=True)
        ],
    }
    entry = identity(change.position, change.latest.id, *change.texts)
    return {**entry, "verdict": change.verdict, "keys": list(dict.fromkeys(own_keys))}, script_json(card)
