"""Each sentence's matches in reading order, as `-v --json` and `--items` give them."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import chain
from typing import Any, TypeVar

from framecmp.analysis.errors.annotation_lookup import AnnotationLookup
from framecmp.analysis.errors.item_text import SECTION, described, parts_of
from framecmp.analysis.errors.mistakes import ReportEntry, diverging_steps, gold_frames, report_entries
from framecmp.items.reduced import Surface
from framecmp.model import FE, FRAME, Extent
from framecmp.scoring.matching import Match, ScoredSentence
from framecmp.scoring.run import Run, counts_of

E = TypeVar("E", Match, ReportEntry)

COLUMNS = (
    *("sentence", "id", "document", "text", "lu", "kind", "status", "cause"),
    *(f"{side}_{part}" for part in ("frame", "name", "target", "filler") for side in ("gold", "system")),
    *("matched", "gold", "system"),
)


def grouped(entries: list[E], surface: Surface) -> list[list[E]]:
    """Group each frame with its FEs, in the order of their targets. Each support and entity follows on its own."""
    frames = gold_frames(entries)
    groups: dict[object, list[E]] = {}
    for entry in entries:
        item = entry.item
        key = item.frame, item.target
        frame = key if entry.gold else frames.get(key, key)
        groups.setdefault(frame if item.kind in (FRAME, FE) else item, []).append(entry)

    def within(entry: E) -> tuple[Any, ...]:
        item = entry.item
        return item.kind != FRAME, item.name, entry.gold is None, surface.order(item.filler)

    def among(group: list[E]) -> tuple[Any, ...]:
        item = group[0].item
        order = surface.order(item.target)
        return SECTION[item.kind], order, group[0].gold is None, item.frame, surface.order(item.filler)

    return sorted((sorted(group, key=within) if len(group) > 1 else group for group in groups.values()), key=among)


def sentence_label(position: int | None) -> str:
    """Name a sentence by its position in the gold, counted from 1."""
    return "Sentence only in the system" if position is None else f"Sentence {position + 1}"


def is_shown(match: Match, errors_only: bool) -> bool:
    return match.counts and not (errors_only and match.status == "matched")


def sentence_details(scored: ScoredSentence, run: Run, errors_only: bool) -> dict[str, Any]:
    """Return a sentence with its items, as one of the JSON's `details`."""
    surface, sentence, position = scored.surface, scored.pair.sentence, scored.pair.position
    shown = [match for group in grouped(scored.matches, surface) for match in group if is_shown(match, errors_only)]

    def excerpt(extent: Extent) -> dict[str, Any]:
        return {"words": surface.words(extent), "ranges": list(map(list, surface.ranges(extent)))}

    items: list[dict[str, Any]] = []
    for match in shown:
        gold = match.gold and described(match.gold, excerpt)
        items.append(
            {
                "status": match.status,
                "kind": match.kind,
                "gold": gold,
                "system": gold if match.system is match.gold else match.system and described(match.system, excerpt),
                "points": {"matched": match.credit, "gold": match.gold_weight, "system": match.system_weight},
                "path": match.route and list(match.route.path),
                "cause": None,
                "partner": None,
                "parting": None,
            }
        )
    index = {id(match): at for at, match in enumerate(shown)}
    for entry in filter(lambda entry: entry.causes[0], report_entries(scored, run.relations)):
        steps = diverging_steps(entry, scored)
        for match, cause, other in zip(entry.matches, entry.causes, reversed(entry.matches), strict=True):
            if id(match) in index:
                items[index[id(match)]].update(
                    cause=cause,
                    partner=None if other is match else index.get(id(other)),
                    parting=steps and {"gold": steps[0].to_dict(), "system": steps[1].to_dict()},
                )
    replies = described_replies(scored)
    return {
        "number": None if position is None else position + 1,
        "id": sentence.id,
        "file": sentence.file,
        "line": sentence.line,
        "text": surface.text,
        "total": counts_of(scored.matches).to_dict(),
        "items": items,
        **({"replies": replies} if replies else {}),
    }


def item_rows(run: Run) -> Iterator[dict[str, Any]]:
    """Yield a row for every item that counts, whichever sentences `-v` shows, so that the rows add up to the total."""
    for scored in run.scored:
        sentence, position, surface = scored.pair.sentence, scored.pair.position, scored.surface
        start = None if position is None else position + 1, sentence.id, sentence.document, surface.text
        lookup = AnnotationLookup(scored)
        for entry in chain.from_iterable(grouped(report_entries(scored, run.relations), surface)):
            counts = counts_of(entry.matches)
            if counts.matched or counts.gold or counts.system:
                cause = entry.causes[0] and "; ".join(dict.fromkeys(map(str, entry.causes)))
                about = lookup.gold_frame(entry.item).lu or None, entry.matches[0].kind, entry.status, cause
                gold, system = (
                    parts_of(item, surface.words) if item else (None,) * 4 for item in (entry.gold, entry.system)
                )
                sides = chain.from_iterable(zip(gold, system, strict=True))
                yield dict(
                    zip(COLUMNS, (*start, *about, *sides, counts.matched, counts.gold, counts.system), strict=True)
                )


def described_replies(scored: ScoredSentence) -> list[dict[str, Any]]:
    """Return the replies about a sentence, as `-v --json` has them."""
    pair = scored.pair
    return [each.to_dict(pair.sentence.text) for each in pair.outcomes if each.reading and not each.is_left_out]
