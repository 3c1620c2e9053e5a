"""Each sentence's matches in reading order, one mistake to a line, for `-v`, its JSON and `--items`."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import chain
from typing import Any, TypeVar

from framecmp.analysis.errors import SECTION, described, parts_of
from framecmp.analysis.errors import find_counterparts as find_counterparts  # MOVED
from framecmp.analysis.errors.breakdown import AnnotationLookup
from framecmp.analysis.errors.causes import Entry, mistakes
from framecmp.graph.head_paths import Step
from framecmp.graph.head_paths import parting_steps as parting_steps  # MOVED
from framecmp.items.reduced import Surface
from framecmp.lexicon import Relations
from framecmp.model import FE, FRAME, Extent, Item
from framecmp.scoring.matching import Match, ScoredSentence
from framecmp.scoring.run import Run, counts_of

E = TypeVar("E", Match, Entry)
FrameKey = tuple[str, Extent]

COLUMNS = (
    *("sentence", "id", "document", "text", "lu", "kind", "status", "cause"),
    *(f"{side}_{part}" for part in ("frame", "name", "target", "filler") for side in ("gold", "system")),
    *("matched", "gold", "system"),
)


def _gold_frames(entries: list[E]) -> dict[FrameKey, FrameKey]:
    """Map each frame of the system to the gold frame that it was paired with."""
    return {
        (entry.system.frame, entry.system.target): (entry.gold.frame, entry.gold.target)
        for entry in entries
        if entry.gold and entry.system and entry.gold.kind == FRAME
    }


def report_entries(scored: ScoredSentence, relations: Relations | None) -> list[Entry]:
    """Put every match in one entry. Matches that share a cause are joined first, then those that `diff` joins."""
    matched = [Entry((match,)) for match in scored.matches if match.gold and match.system and not match.route]
    if len(matched) == len(scored.matches):
        return matched
    wrong = list(mistakes(scored, relations))
    missed = [entry for entry in wrong if entry.system is None]
    extra = [entry for entry in wrong if entry.gold is None]
    entries = [entry for entry in wrong if entry.gold and entry.system] + matched
    if not (missed and extra):
        return entries + missed + extra
    frames = _gold_frames(entries)

    def in_gold_frame(item: Item) -> Item:
        paired = item.kind == FE and frames.get((item.frame, item.target))
        return item._replace(frame=paired[0], target=paired[1]) if paired else item

    for a, b in find_counterparts([entry.item for entry in missed], [in_gold_frame(entry.item) for entry in extra]):
        if a is not None and b is not None:
            entries.append(Entry(missed[a].matches + extra[b].matches, *missed[a].causes, *extra[b].causes))
        else:
            entries += [side[at] for side, at in ((missed, a), (extra, b)) if at is not None]
    return entries


def grouped(entries: list[E], surface: Surface) -> list[list[E]]:
    """Group each frame with its FEs, in the order of their targets. Each support and entity follows on its own."""
    frames = _gold_frames(entries)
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


def is_shown(entry: Match | Entry, errors_only: bool) -> bool:
    return entry.counts and not (errors_only and entry.status == "matched")


def parting_of(entry: Entry, scored: ScoredSentence) -> tuple[Step, Step] | None:
    return parting_steps((entry.gold, entry.system), (scored.gold_items, scored.system_items), scored.graphs)


def sentence_details(scored: ScoredSentence, run: Run, errors_only: bool) -> dict[str, Any]:
    """Return a sentence with its items, as one of the JSON's `details`."""
    surface, sentence, position = scored.surface, scored.pair.sentence, scored.pair.position
    shown = [match for group in grouped(scored.matches, surface) for match in group if is_shown(match, errors_only)]
    index = {id(match): at for at, match in enumerate(shown)}
    entry_of = {id(match): entry for entry in report_entries(scored, run.relations) for match in entry.matches}

    def excerpt(extent: Extent) -> dict[str, Any]:
        return {"words": surface.words(extent), "ranges": list(map(list, surface.ranges(extent)))}

    def details(match: Match) -> dict[str, Any]:
        entry, gold = entry_of[id(match)], match.gold and described(match.gold, excerpt)
        own, other = (0, -1) if match is entry.matches[0] else (-1, 0)
        steps = parting_of(entry, scored) if entry.causes else None
        return {
            "status": match.status,
            "kind": match.kind,
            "gold": gold,
            "system": gold if match.system is match.gold else match.system and described(match.system, excerpt),
            "points": {"matched": match.credit, "gold": match.gold_weight, "system": match.system_weight},
            "path": match.route and list(match.route.path),
            "cause": entry.causes[own] if entry.causes else None,
            "partner": index.get(id(entry.matches[other])) if entry.status == "wrong" else None,
            "parting": steps and {"gold": steps[0].to_dict(), "system": steps[1].to_dict()},
        }

    replies = described_replies(scored)
    return {
        "number": None if position is None else position + 1,
        "id": sentence.id,
        "file": sentence.file,
        "line": sentence.line,
        "text": surface.text,
        "total": counts_of(scored.matches).to_dict(),
        "items": list(map(details, shown)),
        **({"replies": replies} if replies else {}),
    }


def item_rows(run: Run) -> Iterator[dict[str, Any]]:
    """Yield a row for every item that counts, whichever sentences `-v` shows, so that the rows add up to the total."""
    for scored in run.scored:
        sentence, position, surface = scored.pair.sentence, scored.pair.position, scored.surface
        start = None if position is None else position + 1, sentence.id, sentence.document, surface.text
        lookup = AnnotationLookup(scored)
        entries = chain.from_iterable(grouped(report_entries(scored, run.relations), surface))
        for entry in (each for each in entries if each.counts):
            counts, cause = counts_of(entry.matches), "; ".join(dict.fromkeys(entry.causes))
            about = lookup.gold_frame(entry.item).lu or None, entry.matches[0].kind, entry.status, cause or None
            gold, system = (
                parts_of(item, surface.words) if item else [None] * 4 for item in (entry.gold, entry.system)
            )
            sides = chain.from_iterable(zip(gold, system, strict=True))
            yield dict(zip(COLUMNS, (*start, *about, *sides, counts.matched, counts.gold, counts.system), strict=True))


def described_replies(scored: ScoredSentence) -> list[dict[str, Any]]:
    """Return the replies about a sentence, as `-v --json` has them."""
    pair = scored.pair
    return [each.to_dict(pair.sentence.text) for each in pair.outcomes if each.reading and not each.is_left_out]
