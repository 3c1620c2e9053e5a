"""The report of a diff, for the browser."""

from __future__ import annotations

import json
from collections.abc import Iterator
from typing import Any

from framecmp.changes.causes import ItemPair, Meaning
from framecmp.changes.records import VERDICTS, Changes, SentenceChange, Verdict
from framecmp.changes.summary import by_cause
from framecmp.items.item import Item
from framecmp.report.diff import commonest_names, count_line, entries, headline, sentence_title, verdict_line
from framecmp.report.html.drawing import covered_words, graph_data, identity, word_ranges
from framecmp.report.html.templates import filled, in_script
from framecmp.report.layout import printable

_NAME_COLUMNS = 120


def drawing(old: Meaning, new: Meaning, changed: list[ItemPair]) -> list[dict[str, Any]]:
    return [_side(old, [item for item, _ in changed]), _side(new, [item for _, item in changed])]


def _side(version: Meaning, changed: list[Item | None]) -> dict[str, Any]:
    surface = version.surface
    words = word_ranges(surface, filter(None, changed))

    def described(item: Item) -> dict[str, Any]:
        return {
            "name": item.name,
            "words": covered_words(item, surface, words),
            "origin": version.items[item],
        }

    return {
        "words": [printable(surface.text[start:end]) for start, end in words],
        "graph": version.graph and graph_data(version.graph),
        "items": [item and described(item) for item in changed],
    }


def diff_page(changes: Changes, verdict: Verdict | None, warnings: list[str], old: str, new: str) -> Iterator[str]:
    groups = by_cause(changes)
    return filled(
        "diff.html",
        old=old,
        new=new,
        changes=changes,
        count=count_line(changes),
        verdict=verdict and verdict_line(verdict),
        verdicts=[name for name in VERDICTS if verdict and getattr(verdict, name)],
        has_losses=verdict and verdict.lost,
        warnings=warnings,
        groups=[(group, headline(group), commonest_names(group, _NAME_COLUMNS)) for group in groups],
        data=in_script(_sentence(change) for change in changes),
    )


def _sentence(change: SentenceChange) -> dict[str, Any]:
    """The filters need only a little of each sentence. The rest is a string that the page parses when it draws it."""
    causes = [part.reason.cause for part in change.parts()]
    listed = list(entries(change))
    causes_of_entries = causes[:1] * len(change.words) + causes[: len(change.items)]
    details = {
        "places": [where and printable(f"{where.file}:{where.line}") for where in (change.old, change.new)],
        # Changed words come first. They get negative numbers, since they are no items.
        "entries": [
            {**entry._asdict(), "text": printable(entry.text), "cause": cause, "item": number}
            for number, (entry, cause) in enumerate(zip(listed, causes_of_entries, strict=True), -len(change.words))
        ],
        "sides": change.drawing,
    }
    return {
        **identity(change.position, change.latest.id, *change.texts),
        "label": sentence_title(change),
        "verdict": change.verdict,
        "hasLoss": any(item.old_is_right for item in change.items),
        "causes": list(dict.fromkeys(causes)),
        "details": json.dumps(details, separators=(",", ":")),
    }
