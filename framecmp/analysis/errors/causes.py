"""Give every lost point exactly one cause, and add up the causes of a run, for `--analyze`."""

from __future__ import annotations

from collections.abc import Iterable
from math import inf
from typing import Any

from framecmp.analysis.errors import sentence_label
from framecmp.assignment import greedy_pairs
from framecmp.items.reduced import Surface
from framecmp.lexicon import Relations
from framecmp.model import FE, FRAME, Extent, Item
from framecmp.scoring.matching import Match, ScoredSentence
from framecmp.scoring.run import Run

FrameKey = tuple[str, Extent]  # A frame and its target.
_RELATED_HOPS = 2

CAUSES = {
    "target_missed": "Target missed",
    "target_spurious": "Target spurious",
    "target_boundary": "Target boundary",
    "wrong_frame_related": "Wrong frame, related",
    "wrong_frame_unrelated": "Wrong frame, unrelated",
    "wrong_frame": "Wrong frame, relations unknown",
    "fe_lost_with_frame": "FE lost with its frame",
    "fe_wrong_role": "FE wrong role",
    "fe_wrong_boundary": "FE wrong boundary",
    "fe_missed": "FE missed",
    "fe_spurious": "FE spurious",
    "letter_case": "Quote in other letter case",
    "support_missed": "Support missed",
    "support_spurious": "Support spurious",
    "entity_missed": "Entity missed",
    "entity_spurious": "Entity spurious",
}


def cause_names(run: Run) -> dict[str, str]:
    """Return the wording of each cause. A span has a wrong boundary, and a graph a wrong head."""
    return CAUSES if run.signature_parts["match"] == "spans" else {**CAUSES, "fe_wrong_boundary": "FE wrong head"}


class Entry:
    """One line of a report: a single match, or a missed and an extra item that are one mistake.

    It has no cause if it matched. It has two if its items lose their points for different reasons.
    """

    __slots__ = ("causes", "counts", "gold", "item", "matches", "status", "system")

    def __init__(self, matches: tuple[Match, ...], *causes: str) -> None:
        first, last = matches[0], matches[-1]
        self.matches, self.causes = matches, causes
        self.gold, self.system, self.item = first.gold, last.system, first.gold or first.item
        self.status = first.status if first is last else "wrong"
        self.counts = bool(first.gold_weight) or last.counts


def paired_frames(entries: Iterable[Match | Entry]) -> dict[FrameKey, FrameKey]:
    """Map each frame of the system to the gold frame that it was paired with."""
    return {
        (entry.system.frame, entry.system.target): (entry.gold.frame, entry.gold.target)
        for entry in entries
        if entry.gold and entry.system and entry.gold.kind == FRAME
    }


def mistakes(scored: ScoredSentence, relations: Relations | None) -> list[Entry]:
    """Return a sentence's mistakes, each with one cause. Those that the options leave out of the score are included."""
    surface, of_system, found = scored.surface, paired_frames(scored.matches), []
    of_gold = {frame: frame for frame in of_system.values()}
    # The missed and the extra items that could be one mistake: those of one kind, and for FEs of one paired frame.
    rivals: dict[tuple[str, FrameKey | None], tuple[list[Match], list[Match]]] = {}
    for item, match in _wrong_items(scored):
        kind = item.kind
        frame = (of_gold if match.gold else of_system).get((item.frame, item.target)) if kind == FE else None
        if kind == FE and (frame is None or match.route or item.never_matches):
            found.append(Entry((match,), "fe_lost_with_frame"))
        elif match.route:
            found.append(Entry((match,), "wrong_frame_related"))
        else:
            rivals.setdefault((kind, frame), ([], []))[match.gold is None].append(match)

    def fit(missed: Match, extra: Match) -> tuple[int, float, str] | None:
        return _as_one_mistake(missed.item, extra.item, surface, relations)

    for (kind, _), (missed, extra) in rivals.items():
        if missed and extra and kind in (FRAME, FE):
            partner = greedy_pairs(missed, extra, fit)
            pairs, taken = [(missed[a], extra[b]) for a, b in partner.items()], set(partner.values())
            found += [Entry(pair, how[-1]) for pair in pairs if (how := fit(*pair))]
            missed = [match for at, match in enumerate(missed) if at not in partner]
            extra = [match for at, match in enumerate(extra) if at not in taken]
        noun = "target" if kind == FRAME else kind
        found += [Entry((match,), f"{noun}_{'missed' if match.gold else 'spurious'}") for match in missed + extra]
    return found


def _wrong_items(scored: ScoredSentence) -> list[tuple[Item, Match]]:
    """Sort the items that lose points, so that their causes do not depend on the order of a file's annotations."""
    wrong = [(m.gold or m.item, m) for m in scored.matches if m.route or not (m.gold and m.system)]
    keys: list[tuple[Any, ...]] = [(item.frame, item.name, match.gold is None) for item, match in wrong]
    if len(set(keys)) < len(keys):  # Places take longer to find than names.
        order = scored.surface.order
        keys = [(item.frame, item.name, str(order(item.target)), order(item.filler)) for item, _ in wrong]
    return [wrong[at] for at in sorted(range(len(wrong)), key=keys.__getitem__)]


def _as_one_mistake(
    gold: Item, system: Item, surface: Surface, relations: Relations | None
) -> tuple[int, float, str] | None:
    """Rate a missed and an extra frame or FE as one mistake. Return a rank, a cost and the cause. Lower is likelier."""
    own, quote = (gold.filler, system.filler) if gold.kind == FE else (gold.target, system.target)
    if isinstance(quote, str) and (gold.frame, gold.name) == (system.frame, system.name):
        right, given = ("".join(words.replace(" + ", "").split()) for words in (surface.words(own), quote))
        if right != given and right.casefold() == given.casefold():
            return 0, 0, "letter_case"
    if gold.kind == FRAME and gold.target == system.target:
        if not relations:
            return 1, inf, "wrong_frame"
        hops = len(path) - 1 if (path := relations.frames.path(gold.frame, system.frame)) else inf
        return 1, hops, "wrong_frame_related" if hops <= _RELATED_HOPS else "wrong_frame_unrelated"
    if gold.kind == FE and surface.same_filler(gold.filler, system.filler):
        return 1, gold.name != system.name, "fe_wrong_role" if gold.frame == system.frame else "fe_lost_with_frame"
    shared = surface.overlap(own, quote)
    if gold.kind == FRAME:
        return (2 if gold.frame == system.frame else 3, -shared, "target_boundary") if shared else None
    # Different head words of one phrase never overlap, so for heads the same name is enough.
    return (2, -shared, "fe_wrong_boundary") if gold.name == system.name and (shared or surface.has_heads) else None


def analysis_of(run: Run) -> dict[str, Any]:
    """Return the JSON's `causes`, and its `confusions` with the commonest first."""
    causes = {cause: {"count": 0, "gold_lost": 0.0, "system_lost": 0.0} for cause in CAUSES}
    confusions: dict[str, dict[tuple[str, str], dict[str, Any]]] = {"frames": {}, "roles": {}}
    for scored in run.scored:
        for mistake in (each for each in mistakes(scored, run.relations) if each.counts):
            (cause,), gold, system = mistake.causes, mistake.gold, mistake.system
            causes[cause]["count"] += 1
            for match in mistake.matches:
                causes[cause]["gold_lost"] += match.gold_weight - match.credit
                causes[cause]["system_lost"] += match.system_weight - match.credit
            if gold and system and cause.startswith(("wrong_frame", "fe_wrong_role")):
                level, extent = ("roles", gold.filler) if gold.kind == FE else ("frames", gold.target)
                a, b = (f"{item.frame}.{item.name}" if item.name else item.frame for item in (gold, system))
                label, surface = sentence_label(scored.pair.position), scored.surface
                example = {"sentence": label, "words": surface.words(extent), "text": surface.text}
                row = confusions[level].setdefault((a, b), {"gold": a, "system": b, "count": 0, "example": example})
                row["count"] += 1
    commonest_first = {
        level: sorted(rows.values(), key=lambda row: (-row["count"], row["gold"], row["system"]))
        for level, rows in confusions.items()
    }
    return {"causes": causes, "confusions": commonest_first}


def largest_causes(analysis: dict[str, Any], run: Run) -> list[tuple[str, int, float, float]]:
    """Return the wording, the count and the two sides' lost points of each cause that occurs, the largest first."""
    names, causes = cause_names(run), analysis["causes"].items()
    rows = [
        (names[key], lost["count"], lost["gold_lost"], lost["system_lost"]) for key, lost in causes if lost["count"]
    ]
    return sorted(rows, key=lambda row: -(row[2] + row[3]))
