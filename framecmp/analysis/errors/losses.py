"""Give every lost point of a sentence exactly one cause."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from typing import TYPE_CHECKING, Any, NamedTuple

from framecmp.assignment import greedy_pairs
from framecmp.items.reduced import Surface
from framecmp.model import ENTITY, FE, FRAME, SUPPORT, Extent, Item
from framecmp.scoring.matching import Match, ScoredSentence
from framecmp.scoring.run import Run

if TYPE_CHECKING:
    from framecmp.lexicon import Relations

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


class Loss(NamedTuple):
    """One mistake: a single item, a pair with partial credit, or a missed and an extra item that belong together."""

    cause: str
    matches: tuple[Match, ...]

    @property
    def gold_lost(self) -> float:
        return sum(match.gold_weight - match.credit for match in self.matches)

    @property
    def system_lost(self) -> float:
        return sum(match.system_weight - match.credit for match in self.matches)


# Rates a missed and an extra item as a pair. Lower is better, and None means that they are no pair.
Fit = Callable[[Item, Item], tuple[float, ...] | None]


class _Unexplained:
    """Missed and extra items that have no cause yet."""

    def __init__(self, matches: list[Match]) -> None:
        self._missed = [match for match in matches if match.system is None]
        self._extra = [match for match in matches if match.gold is None]

    def take_pairs(self, fit: Fit) -> list[tuple[Match, Match]]:
        """Remove and return the pairs that `fit` allows, best first."""
        if not (self._missed and self._extra):
            return []
        partner = greedy_pairs(self._missed, self._extra, lambda missed, extra: fit(missed.item, extra.item))
        taken = set(partner.values())
        pairs = [(self._missed[a], self._extra[b]) for a, b in partner.items()]
        self._missed = [match for a, match in enumerate(self._missed) if a not in partner]
        self._extra = [match for b, match in enumerate(self._extra) if b not in taken]
        return pairs

    def rest(self, prefix: str) -> Iterator[Loss]:
        yield from (Loss(f"{prefix}_missed", (match,)) for match in self._missed)
        yield from (Loss(f"{prefix}_spurious", (match,)) for match in self._extra)


def losses(scored: ScoredSentence, relations: Relations | None, with_uncounted: bool = False) -> list[Loss]:
    """Find a sentence's mistakes. `with_uncounted` includes the items that the options leave out of the score."""

    def order(match: Match) -> tuple[Any, ...]:
        item, surface = match.item, scored.surface
        return item.frame, item.name, str(surface.order(item.target)), surface.order(item.filler)

    wrong: dict[str, list[Match]] = {}
    for match in scored.matches:
        if match.route or not (match.gold and match.system):
            wrong.setdefault(match.item.kind, []).append(match)
    # Sorted, so that the causes do not depend on the order of a file's annotations.
    for matches in wrong.values():
        if len(matches) > 1:
            has_ties = len(set(map(_names, matches))) < len(matches)
            matches.sort(key=order if has_ties else _names)
    found = [
        *(_frame_losses(wrong[FRAME], scored, relations) if FRAME in wrong else ()),
        *(_element_losses(wrong[FE], scored) if FE in wrong else ()),
        *(_Unexplained(wrong[SUPPORT]).rest("support") if SUPPORT in wrong else ()),
        *(_Unexplained(wrong[ENTITY]).rest("entity") if ENTITY in wrong else ()),
    ]
    return [loss for loss in found if with_uncounted or any(match.counts for match in loss.matches)]


def _names(match: Match) -> tuple[str, str]:
    item = match.item
    return item.frame, item.name


def _letters(quote: str) -> str:
    """Leave out white space, and the signs between the pieces of a span."""
    return "".join(quote.replace(" + ", "").split())


def _differs_in_case(gold: Extent, quote: Extent, surface: Surface) -> bool:
    """Whether a quote that is not in the sentence is the gold's words in other letter case."""
    if not isinstance(quote, str):
        return False
    right, given = _letters(surface.words(gold)), _letters(quote)
    return right != given and right.casefold() == given.casefold()


def _frame_losses(frames: list[Match], scored: ScoredSentence, relations: Relations | None) -> Iterator[Loss]:
    def hops(gold: Item, system: Item) -> float:
        path = relations.frames.path(gold.frame, system.frame) if relations else None
        return len(path) - 1 if path else float("inf")

    def wrong_frame(gold: Item, system: Item) -> str:
        if relations is None:
            return "wrong_frame"
        return "wrong_frame_related" if hops(gold, system) <= RELATED_HOPS else "wrong_frame_unrelated"

    def overlapping(gold: Item, system: Item) -> tuple[float, ...] | None:
        shared = scored.surface.overlap(gold.target, system.target)
        return (gold.frame != system.frame, -shared) if shared else None

    def other_case(gold: Item, system: Item) -> tuple[float, ...] | None:
        return (
            () if gold.frame == system.frame and _differs_in_case(gold.target, system.target, scored.surface) else None
        )

    for match in frames:
        if match.gold and match.system:
            yield Loss("wrong_frame_related", (match,))  # It earns partial credit.
    unexplained = _Unexplained(frames)
    yield from (Loss("letter_case", pair) for pair in unexplained.take_pairs(other_case))
    for missed, extra in unexplained.take_pairs(lambda a, b: (hops(a, b),) if a.target == b.target else None):
        yield Loss(wrong_frame(missed.item, extra.item), (missed, extra))
    yield from (Loss("target_boundary", pair) for pair in unexplained.take_pairs(overlapping))
    yield from unexplained.rest("target")


def _element_losses(elements: list[Match], scored: ScoredSentence) -> Iterator[Loss]:
    frames = [(m.gold, m.system) for m in scored.matches if m.item.kind == FRAME and m.gold and m.system]
    gold_frames = {(gold.frame, gold.target): number for number, (gold, _) in enumerate(frames)}
    system_frames = {(system.frame, system.target): number for number, (_, system) in enumerate(frames)}
    in_frame: dict[int, list[Match]] = {}
    for match in elements:
        key: tuple[str, Extent] = match.item.frame, match.item.target
        number = (gold_frames if match.gold else system_frames).get(key)
        if number is None or match.route or match.item.never_matches:
            yield Loss("fe_lost_with_frame", (match,))
        else:
            in_frame.setdefault(number, []).append(match)

    def same_filler(gold: Item, system: Item) -> tuple[float, ...] | None:
        return (gold.name != system.name,) if scored.surface.same_filler(gold.filler, system.filler) else None

    def same_role(gold: Item, system: Item) -> tuple[float, ...] | None:
        shared = scored.surface.overlap(gold.filler, system.filler)
        # Different head words of one phrase never overlap, so for heads the same name is enough.
        return (-shared,) if gold.name == system.name and (shared or scored.surface.has_heads) else None

    def other_case(gold: Item, system: Item) -> tuple[float, ...] | None:
        same_name = (gold.frame, gold.name) == (system.frame, system.name)
        return () if same_name and _differs_in_case(gold.filler, system.filler, scored.surface) else None

    for matches in in_frame.values():
        unexplained = _Unexplained(matches)
        yield from (Loss("letter_case", pair) for pair in unexplained.take_pairs(other_case))
        for missed, extra in unexplained.take_pairs(same_filler):
            same_frame = missed.item.frame == extra.item.frame
            yield Loss("fe_wrong_role" if same_frame else "fe_lost_with_frame", (missed, extra))
        yield from (Loss("fe_wrong_boundary", pair) for pair in unexplained.take_pairs(same_role))
        yield from unexplained.rest("fe")
