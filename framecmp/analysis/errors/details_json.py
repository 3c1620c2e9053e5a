"""The JSON that `-v` adds: each sentence with its items, and with a model's replies about it.

It is written as text from templates, because `json.dumps` is several times slower when it has to indent.
"""

from __future__ import annotations

import json
from collections.abc import Iterable, Iterator
from functools import cache
from json.encoder import encode_basestring_ascii as _string
from typing import Any

from framecmp.analysis.errors.mistakes import ReportEntry, diverging_steps
from framecmp.counts import Counts
from framecmp.items.item import FE, FRAME, SUPPORT, Item
from framecmp.items.surface import Extent
from framecmp.model import ASK_ALL, ASK_ROLES, Span, piece_text
from framecmp.pairing.outcome import READ, UNREADABLE, Frame
from framecmp.scoring.matching import Match, ScoredSentence


def _nested(depth: int, members: Iterable[str], brackets: str = "[]") -> str:
    """Lay out a list or an object as `json.dumps(indent=2)` does at this depth."""
    newline = "\n" + "  " * depth
    inside = f",{newline}  ".join(members)
    return f"{brackets[0]}{newline}  {inside}{newline}{brackets[1]}" if inside else brackets


def _template(depth: int, *keys: str) -> str:
    return _nested(depth, (f'"{key}": %s' for key in keys), "{}")


def _dumped(depth: int, value: object) -> str:
    return "null" if value is None else json.dumps(value, indent=2).replace("\n", "\n" + "  " * depth)


_NUMBER = '{\n      "number": '
_TOTAL = _template(3, *Counts().to_dict())
_MATCH = _template(4, "status", "kind", "gold", "system", "points", "path", "cause", "partner", "parting")
_POINTS = _template(5, "matched", "gold", "system")
_ITEM = _template(5, "frame", "name", "target", "filler")
_EXCERPT = _template(6, "words", "ranges")
_RANGE = _nested(8, ["%s", "%s"])


def unnumbered_json(scored: ScoredSentence, total: Counts, shown: list[Match], entries: list[ReportEntry]) -> str:
    """Return a sentence's JSON from after its number, which changes when results are added up."""
    sentence = scored.pair.sentence
    members = [
        '"number": ',
        f'"id": {_string(sentence.id)}',
        f'"file": {_string(sentence.file)}',
        f'"line": {sentence.line}',
        f'"text": {_string(scored.surface.text)}',
        f'"total": {_TOTAL % tuple(total.to_dict().values())}',
        f'"items": {_nested(3, _items(shown, entries, scored))}',
    ]
    if scored.pair.outcomes:
        for key, found in ("replies", described_replies(scored)), ("unreadable_replies", unreadable_replies(scored)):
            members += [f'"{key}": {_dumped(3, found)}'] if found else []
    return _nested(2, members, "{}").removeprefix(_NUMBER)


def numbered_json(number: int, unnumbered: str) -> str:
    """The number 0 is written as null."""
    return f"{_NUMBER}{number or 'null'}{unnumbered}"


def _items(shown: list[Match], entries: list[ReportEntry], scored: ScoredSentence) -> Iterator[str]:
    surface = scored.surface
    explanations = _explanations(shown, entries, scored)

    @cache
    def excerpt(extent: Extent) -> str:
        ranges = _nested(7, [_RANGE % part for part in surface.ranges(extent)])
        return _EXCERPT % (_string(surface.words(extent)), ranges)

    def described(item: Item | None) -> str:
        if item is None:
            return "null"
        return _ITEM % (
            _string(item.frame) if item.kind in (FRAME, FE) else "null",
            _string(item.name if item.kind == FE else item.frame),
            excerpt(item.target),
            excerpt(item.filler) if item.kind in (FE, SUPPORT) else "null",
        )

    for match in shown:
        gold = described(match.gold)
        yield _MATCH % (
            _string(match.status),
            _string(match.kind),
            gold,
            gold if match.system is match.gold else described(match.system),
            _POINTS % (match.credit, match.gold_weight, match.system_weight),
            _dumped(5, match.route and match.route.path),
            *explanations.get(id(match), ("null", "null", "null")),
        )


def _explanations(
    shown: list[Match], entries: list[ReportEntry], scored: ScoredSentence
) -> dict[int, tuple[str, str, str]]:
    """Return the cause, partner and parting of each wrong match, by the match's `id`."""
    index = {id(match): at for at, match in enumerate(shown)}
    found = {}
    for entry in entries:
        if entry.causes[0] is None:
            continue
        steps = diverging_steps(entry, scored)
        parting = _dumped(5, steps and {"gold": steps[0].to_dict(), "system": steps[1].to_dict()})
        for match, cause, other in zip(entry.matches, entry.causes, reversed(entry.matches), strict=True):
            partner = "null" if other is match else index.get(id(other), "null")
            found[id(match)] = f'"{cause}"', str(partner), parting
    return found


def unreadable_replies(scored: ScoredSentence) -> list[str]:
    return [each.reply for each in scored.pair.outcomes if each.status == UNREADABLE and not each.is_left_out]


def described_replies(scored: ScoredSentence) -> list[dict[str, Any]]:
    """Return the replies about a sentence, as `-v --json` has them."""
    return [
        {
            "id": outcome.id,
            "asked": outcome.ask,
            "target": outcome.given and _span_text(outcome.given.target, scored.pair.sentence.text),
            "given_frame": outcome.given.frame if outcome.given and outcome.ask == ASK_ROLES else None,
            "reply": outcome.reply,
            "read_as": reading.how if outcome.status == READ else None,
            "unreadable_because": None if outcome.status == READ else reading.how,
            "several": reading.had_several,
            "read": [_described_frame(frame, outcome.ask) for frame in reading.frames or ()],
        }
        for outcome in scored.pair.outcomes
        if (reading := outcome.reading) and not outcome.is_left_out
    ]


def _described_frame(frame: Frame, ask: str) -> dict[str, Any]:
    """Only what was asked for was read."""
    return {
        "frame": None if ask == ASK_ROLES else frame.name,
        "target": " ".join(frame.target) if ask == ASK_ALL else None,
        "roles": [{"name": name, "text": text} for name, text in frame.roles],
    }


def _span_text(span: Span, text: str) -> str:
    return " ".join(piece_text(text, piece) for piece in span)
