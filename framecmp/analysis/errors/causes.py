"""Give every lost point exactly one cause, and add up the causes of a run, for `--analyze`."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from typing import Any, NamedTuple

from framecmp.analysis.errors import sentence_label
from framecmp.assignment import greedy_pairs
from framecmp.items.reduced import Surface
from framecmp.lexicon import Relations
from framecmp.model import ENTITY, FE, FRAME, SUPPORT, Extent, Item
from framecmp.scoring.matching import Match, ScoredSentence
from framecmp.scoring.run import Run

RELATED_HOPS = 2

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
    has_heads = run.signature_parts["match"] != "spans"
    return {**CAUSES, "fe_wrong_boundary": "FE wrong head"} if has_heads else CAUSES


class Entry:
    """One line of a report: a single match, or a missed and an extra item that are one mistake.

    It has no cause if it matched. It has two if its items lose their points for different reasons.
    """

    __slots__ = ("causes", "counts", "gold", "item", "matches", "status", "system")

    def __init__(self, matches: tuple[Match, ...], *causes: str) -> None:
        first, last = matches[0], matches[-1]
        self.matches, self.causes = matches, causes
        self.gold, self.system, self.item = first.gold, last.system, first.item
        self.status = first.status if first is last else "wrong"
        self.counts = first.counts or last.counts


def mistakes(scored: ScoredSentence, relations: Relations | None) -> Iterator[Entry]:
    """Yield a sentence's mistakes, each with one cause. Those that the options leave out of the score are included."""
    surface = scored.surface

    def names(match: Match) -> tuple[str, str]:
        return (item := match.item).frame, item.name

    def names_and_places(match: Match) -> tuple[Any, ...]:
        return names(match), str(surface.order(match.item.target)), surface.order(match.item.filler)

    wrong: dict[str, list[Match]] = {FRAME: [], FE: [], SUPPORT: [], ENTITY: []}
    for match in scored.matches:
        if match.route or not (match.gold and match.system):
            wrong[match.item.kind].append(match)
    for matches in wrong.values():
        if len(matches) > 1:  # Sorted, so that the causes do not depend on the order of a file's annotations.
            matches.sort(key=names if len(set(map(names, matches))) == len(matches) else names_and_places)
    if wrong[FRAME]:
        yield from _frame_mistakes(wrong[FRAME], surface, relations)
    if wrong[FE]:
        yield from _element_mistakes(wrong[FE], scored)
    for kind in SUPPORT, ENTITY:
        if wrong[kind]:
            yield from _unpaired(wrong[kind], kind)


# Rates a missed and an extra item as a pair. Lower is better, and None means that they are no pair.
Fit = Callable[[Item, Item], tuple[float, ...] | None]


def _take_pairs(matches: list[Match], fit: Fit) -> list[tuple[Match, Match]]:
    """Remove and return the pairs of a missed and an extra item that `fit` allows, best first."""
    missed = [match for match in matches if match.system is None]
    if len(missed) in (0, len(matches)):
        return []
    extra = [match for match in matches if match.gold is None]
    partner = greedy_pairs(missed, extra, lambda gold, system: fit(gold.item, system.item))
    pairs = [(missed[a], extra[b]) for a, b in partner.items()]
    taken = {id(match) for pair in pairs for match in pair}
    matches[:] = [match for match in matches if id(match) not in taken]
    return pairs


def _unpaired(matches: list[Match], prefix: str) -> list[Entry]:
    missed = [Entry((match,), f"{prefix}_missed") for match in matches if match.system is None]
    return missed + [Entry((match,), f"{prefix}_spurious") for match in matches if match.gold is None]


def _take_other_case(matches: list[Match], surface: Surface) -> list[Entry]:
    """Remove and return the quotes that are not in the sentence, but are a missed item's words in other letter case."""

    def own(item: Item) -> Extent:
        return item.filler if item.kind == FE else item.target

    def other_case(gold: Item, system: Item) -> tuple[float, ...] | None:
        if (gold.frame, gold.name) != (system.frame, system.name) or not isinstance(quote := own(system), str):
            return None
        right, given = ("".join(words.replace(" + ", "").split()) for words in (surface.words(own(gold)), quote))
        return () if right != given and right.casefold() == given.casefold() else None

    has_quotes = any(match.system and isinstance(own(match.system), str) for match in matches)
    return [Entry(pair, "letter_case") for pair in _take_pairs(matches, other_case)] if has_quotes else []


def _frame_mistakes(frames: list[Match], surface: Surface, relations: Relations | None) -> Iterator[Entry]:
    def hops(gold: Item, system: Item) -> float:
        path = relations.frames.path(gold.frame, system.frame) if relations else None
        return len(path) - 1 if path else float("inf")

    def same_target(gold: Item, system: Item) -> tuple[float, ...] | None:
        return (hops(gold, system),) if gold.target == system.target else None

    def overlapping(gold: Item, system: Item) -> tuple[float, ...] | None:
        shared = surface.overlap(gold.target, system.target)
        return (gold.frame != system.frame, -shared) if shared else None

    yield from (Entry((match,), "wrong_frame_related") for match in frames if match.route)
    yield from _take_other_case(frames, surface)
    for missed, extra in _take_pairs(frames, same_target):
        cause = "wrong_frame_related" if hops(missed.item, extra.item) <= RELATED_HOPS else "wrong_frame_unrelated"
        yield Entry((missed, extra), cause if relations else "wrong_frame")
    yield from (Entry(pair, "target_boundary") for pair in _take_pairs(frames, overlapping))
    yield from _unpaired(frames, "target")


def _element_mistakes(elements: list[Match], scored: ScoredSentence) -> Iterator[Entry]:
    surface = scored.surface
    frames = [(m.gold, m.system) for m in scored.matches if m.gold and m.system and m.gold.kind == FRAME]
    gold_frames = {(gold.frame, gold.target): number for number, (gold, _) in enumerate(frames)}
    system_frames = {(system.frame, system.target): number for number, (_, system) in enumerate(frames)}
    in_frame: dict[int, list[Match]] = {}
    for match in elements:
        item = match.item
        number = (gold_frames if match.gold else system_frames).get((item.frame, item.target))
        if number is None or match.route or item.never_matches:
            yield Entry((match,), "fe_lost_with_frame")
        else:
            in_frame.setdefault(number, []).append(match)

    def same_filler(gold: Item, system: Item) -> tuple[float, ...] | None:
        return (gold.name != system.name,) if surface.same_filler(gold.filler, system.filler) else None

    def same_role(gold: Item, system: Item) -> tuple[float, ...] | None:
        shared = surface.overlap(gold.filler, system.filler)
        # Different head words of one phrase never overlap, so for heads the same name is enough.
        return (-shared,) if gold.name == system.name and (shared or surface.has_heads) else None

    for matches in in_frame.values():
        yield from _take_other_case(matches, surface)
        for missed, extra in _take_pairs(matches, same_filler):
            same_frame = missed.item.frame == extra.item.frame
            yield Entry((missed, extra), "fe_wrong_role" if same_frame else "fe_lost_with_frame")
        yield from (Entry(pair, "fe_wrong_boundary") for pair in _take_pairs(matches, same_role))
        yield from _unpaired(matches, "fe")


class Lost(NamedTuple):
    mistakes: int
    gold_lost: float
    system_lost: float

    @classmethod
    def by(cls, entries: list[Entry]) -> Lost:
        matches = [match for entry in entries for match in entry.matches]
        gold = sum((match.gold_weight - match.credit for match in matches), 0.0)
        return cls(len(entries), gold, sum((match.system_weight - match.credit for match in matches), 0.0))


class Causes(NamedTuple):
    lost: dict[str, Lost]  # For each of CAUSES.
    # The names of "frames" and of "roles" that were mixed up, as JSON has them. The commonest come first.
    confusions: dict[str, list[dict[str, Any]]]

    def largest_first(self) -> list[tuple[str, Lost]]:
        occurring = [(cause, lost) for cause, lost in self.lost.items() if lost.mistakes]
        return sorted(occurring, key=lambda row: -(row[1].gold_lost + row[1].system_lost))

    def to_dict(self) -> dict[str, Any]:
        keys = "count", "gold_lost", "system_lost"
        causes = {cause: dict(zip(keys, lost, strict=True)) for cause, lost in self.lost.items()}
        return {"causes": causes, "confusions": self.confusions}


def causes_of(run: Run) -> Causes:
    by_cause: dict[str, list[Entry]] = {cause: [] for cause in CAUSES}
    examples: dict[str, dict[tuple[str, str], list[dict[str, str]]]] = {"frames": {}, "roles": {}}
    for scored in run.scored:
        for mistake in (each for each in mistakes(scored, run.relations) if each.counts):
            (cause,), gold, system = mistake.causes, mistake.gold, mistake.system
            by_cause[cause].append(mistake)
            if gold and system and cause.startswith("wrong_frame"):
                level, names, extent = "frames", (gold.frame, system.frame), gold.target
            elif gold and system and cause == "fe_wrong_role":
                names = f"{gold.frame}.{gold.name}", f"{system.frame}.{system.name}"
                level, extent = "roles", gold.filler
            else:
                continue
            label, surface = sentence_label(scored.pair.position), scored.surface
            example = {"sentence": label, "words": surface.words(extent), "text": surface.text}
            examples[level].setdefault(names, []).append(example)
    confusions = {
        level: [
            {"gold": gold, "system": system, "count": len(found), "example": found[0]}
            for (gold, system), found in sorted(by_names.items(), key=lambda row: (-len(row[1]), row[0]))
        ]
        for level, by_names in examples.items()
    }
    return Causes({cause: Lost.by(entries) for cause, entries in by_cause.items()}, confusions)
