"""The sentences that `-v` shows, each with its matches in reading order, for the text, the JSON and `--items`."""

from __future__ import annotations

from collections.abc import Iterator
from functools import partial
from itertools import chain
from typing import Any, TypeVar

from framecmp.analysis.errors import SECTION, described, excerpt, find_counterparts, parts_of
from framecmp.analysis.errors.breakdown import AnnotationLookup, frame_names, loss
from framecmp.analysis.errors.causes import Entry, mistakes, paired_frames
from framecmp.analysis.reporting import Reporting
from framecmp.errors import UsageError
from framecmp.graph.head_paths import Step, parting_steps
from framecmp.items.reduced import Surface
from framecmp.lexicon import Relations
from framecmp.model import FE, FRAME, Item
from framecmp.notices import plural, quote
from framecmp.pairing.outcome import UNREADABLE
from framecmp.scoring.matching import Match, ScoredSentence
from framecmp.scoring.run import Run, counts_of

E = TypeVar("E", Match, Entry)

COLUMNS = (
    *("sentence", "id", "document", "text", "lu", "kind", "status", "cause"),
    *(f"{side}_{part}" for part in ("frame", "name", "target", "filler") for side in ("gold", "system")),
    *("matched", "gold", "system"),
)


def selected(run: Run, shown: Reporting) -> list[ScoredSentence]:
    """Return the sentences to show. They meet all conditions."""
    found = run.scored if shown.sentence is None else _numbered(run, shown.sentence)
    if shown.frame is not None:
        found = [each for each in found if _has_frame(each, shown.frame)]
    if shown.errors_only:
        found = list(filter(_has_errors, found))
    return found if shown.worst is None else sorted(found, key=_worst_first)[: shown.worst]


def selection_warnings(run: Run, shown: Reporting) -> Iterator[str]:
    """Say why no sentence is shown. Raise `UsageError` for a sentence past the gold's end."""
    if shown.sentence is not None and not _numbered(run, shown.sentence):
        if shown.sentence > run.gold_records and run.signature_parts.get("subset") is None:
            raise UsageError(f"--sentence is {shown.sentence}, but the gold has {plural(run.gold_records, 'sentence')}")
        yield f"sentence {shown.sentence} was not scored, so --sentence shows none"
    if shown.frame is not None and not any(_has_frame(each, shown.frame) for each in run.scored):
        yield f"no scored sentence has the frame {quote(shown.frame)}, so none is shown; --by frame lists the frames"


def _numbered(run: Run, record: int) -> list[ScoredSentence]:
    """Return the sentence that holds this record of the gold. It is several pairs if its rows paired one by one."""
    numbers = {each.pair.number for each in run.scored if record - 1 in (each.pair.position, *each.pair.later_rows)}
    return [each for each in run.scored if each.pair.number in numbers]


def _has_frame(scored: ScoredSentence, name: str) -> bool:
    return name in frame_names(scored.pair.gold) or name in frame_names(scored.pair.system)


def _has_errors(scored: ScoredSentence) -> bool:
    is_unreadable = any(each.status == UNREADABLE and not each.is_left_out for each in scored.pair.outcomes)
    return is_unreadable or any(is_shown(match, errors_only=True) for match in scored.matches)


def _worst_first(scored: ScoredSentence) -> tuple[float, bool, int]:
    """Ties are in the gold's order, and then come the sentences that only the system has."""
    position = scored.pair.position
    return -round(loss(counts_of(scored.matches)), 9), position is None, position or 0


def is_shown(entry: Match | Entry, errors_only: bool) -> bool:
    return entry.counts and not (errors_only and entry.status == "matched")


def report_entries(scored: ScoredSentence, relations: Relations | None) -> list[Entry]:
    """Put every match in one entry. Matches that share a cause are joined first, then those that `diff` joins."""
    matched = [Entry((match,)) for match in scored.matches if match.gold and match.system and not match.route]
    if len(matched) == len(scored.matches):
        return matched
    wrong = mistakes(scored, relations)
    missed, extra = [each for each in wrong if not each.system], [each for each in wrong if not each.gold]
    entries = [each for each in wrong if each.gold and each.system] + matched
    if not (missed and extra):
        return entries + missed + extra
    frames = paired_frames(entries)

    def in_gold_frame(item: Item) -> Item:
        paired = item.kind == FE and frames.get((item.frame, item.target))
        return Item(FE, *paired, item.name, item.filler) if paired else item

    for a, b in find_counterparts([entry.item for entry in missed], [in_gold_frame(entry.item) for entry in extra]):
        if a is not None and b is not None:
            entries.append(Entry(missed[a].matches + extra[b].matches, *missed[a].causes, *extra[b].causes))
        else:
            entries.append(extra[b or 0] if a is None else missed[a])
    return entries


def grouped(entries: list[E], surface: Surface) -> list[list[E]]:
    """Group each frame with its FEs, in the order of their targets. Each support and entity follows on its own."""
    frames, order = paired_frames(entries), surface.order

    def within(entry: E) -> tuple[Any, ...]:
        item = entry.item
        return item.kind != FRAME, item.name, entry.gold is None, item.kind == FRAME or order(item.filler)

    def among(group: list[E]) -> tuple[Any, ...]:
        item = group[0].item
        return SECTION[item.kind], order(item.target), group[0].gold is None, item.frame, order(item.filler)

    groups: dict[object, list[E]] = {}
    for entry in sorted(entries, key=within):
        item = entry.item
        key = item.frame, item.target
        groups.setdefault(item if SECTION[item.kind] else key if entry.gold else frames.get(key, key), []).append(entry)
    return sorted(groups.values(), key=among)


def parting_of(entry: Entry, scored: ScoredSentence) -> tuple[Step, Step] | None:
    return parting_steps((entry.gold, entry.system), (scored.gold_items, scored.system_items), scored.graphs())


def sentence_details(scored: ScoredSentence, run: Run, errors_only: bool) -> dict[str, Any]:
    """Return a sentence with its items, as one of the JSON's `details`."""
    surface, sentence, position = scored.surface, scored.pair.sentence, scored.pair.position
    shown = [match for group in grouped(scored.matches, surface) for match in group if is_shown(match, errors_only)]
    index, written = {id(match): at for at, match in enumerate(shown)}, partial(excerpt, surface=surface)
    entry_of = {id(match): entry for entry in report_entries(scored, run.relations) for match in entry.matches}

    def details(match: Match) -> dict[str, Any]:
        entry, gold = entry_of[id(match)], match.gold and described(match.gold, written)
        own, other = (0, -1) if match is entry.matches[0] else (-1, 0)
        steps = parting_of(entry, scored) if entry.causes else None
        return {
            "status": match.status,
            "kind": match.kind,
            "gold": gold,
            "system": gold if match.system is match.gold else match.system and described(match.system, written),
            "points": {"matched": match.credit, "gold": match.gold_weight, "system": match.system_weight},
            "path": match.route and list(match.route.path),
            "cause": entry.causes[own] if entry.causes else None,
            "partner": index.get(id(entry.matches[other])) if entry.status == "wrong" else None,
            "parting": steps and {"gold": steps[0].to_dict(), "system": steps[1].to_dict()},
        }

    return {
        "number": None if position is None else position + 1,
        "id": sentence.id,
        "file": sentence.file,
        "line": sentence.line,
        "text": surface.text,
        "total": counts_of(scored.matches).to_dict(),
        "items": list(map(details, shown)),
        **({"replies": replies} if (replies := described_replies(scored)) else {}),
    }


def item_rows(run: Run) -> Iterator[dict[str, Any]]:
    """Yield a row for every item that counts, whichever sentences `-v` shows, so that the rows add up to the total."""
    for scored in run.scored:
        sentence, position, surface = scored.pair.sentence, scored.pair.position, scored.surface
        start = None if position is None else position + 1, sentence.id, sentence.document, surface.text
        lookup, groups = AnnotationLookup(scored), grouped(report_entries(scored, run.relations), surface)
        for entry in (each for group in groups for each in group if each.counts):
            counts, cause = counts_of(entry.matches), "; ".join(dict.fromkeys(entry.causes))
            about = lookup.gold_frame(entry.item).lu or None, entry.matches[0].kind, entry.status, cause or None
            sides = (parts_of(item, surface.words) if item else [None] * 4 for item in (entry.gold, entry.system))
            cells = *start, *about, *chain(*zip(*sides, strict=True)), counts.matched, counts.gold, counts.system
            yield dict(zip(COLUMNS, cells, strict=True))


def described_replies(scored: ScoredSentence) -> list[dict[str, Any]]:
    """Return the replies about a sentence, as `-v --json` has them."""
    pair = scored.pair
    return [each.to_dict(pair.sentence.text) for each in pair.outcomes if each.reading and not each.is_left_out]
