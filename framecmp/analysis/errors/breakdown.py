"""The scores of each group of items, for `--by`."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from functools import cached_property
from math import fsum
from typing import Any, NamedTuple

from framecmp.analysis.reporting import GROUPINGS, Frequencies
from framecmp.assignment import by_key
from framecmp.counts import Counts, count_cells
from framecmp.graph.phrases import ENTITY_PREFIX, split_list
from framecmp.graph.sentence import AnySentence, SemanticSentence
from framecmp.items.reduced import WordSurface
from framecmp.items.spans import Measure, characters
from framecmp.model import ANY_ROLE, ENTITY, FE, FRAME, NO_FRAME, SUPPORT, Extent, Item, Span, SpanSentence, piece_text
from framecmp.scoring.matching import Match, ScoredSentence
from framecmp.scoring.run import counts_of

NO_GROUP = "(none)"


def frame_names(sentence: AnySentence | None) -> Iterator[str]:
    if isinstance(sentence, SemanticSentence):
        return (name for name, _ in sentence.frames())
    return (each.frame for each in (sentence.annotations if sentence else ()) if each.target)


class GoldFrame(NamedTuple):
    name: str = ""
    lu: str = ""  # In lower case.


class AnnotationLookup:
    """Finds what the files say about an item that the item itself does not: its gold frame, and its whole span."""

    def __init__(self, scored: ScoredSentence) -> None:
        self.scored = scored

    def gold_frame(self, item: Item) -> GoldFrame:
        """Return the first gold frame on the target of a frame or an FE. It is empty if there is none."""
        if item.kind not in (FRAME, FE):
            return GoldFrame()
        # The legacy rules keep a target's pieces apart.
        target = self._measure(list(item.target)) if isinstance(item.target, tuple) else item.target
        found = self._gold_frames.get(target)
        if found is None and item in self.scored.gold_items:  # Some presets count each word of a target.
            found = next((each for whole, each in self._gold_frames.items() if _overlap(whole, target)), None)
        return found or GoldFrame()

    def length(self, item: Item) -> int:
        """Return the number of words in an FE. It is 0 for other items, and where a file has only head words."""
        pair, surface = self.scored.pair, self.scored.surface
        side = pair.gold if item in self.scored.gold_items else pair.system
        if item.kind != FE or not isinstance(side, SpanSentence) or _lacks_spans(side) or _lacks_spans(pair.sentence):
            return 0
        if isinstance(item.filler, str):
            return len(item.filler.replace(" + ", " ").split())
        if not isinstance(surface, WordSurface) and item.name != ANY_ROLE:
            return sum(len(surface.text[start:end].split()) for start, end in surface.ranges(item.filler))
        # The item is only the head words of its role, or one character. Take the first role that holds them.
        spans = (
            span
            for each in side.annotations
            if self._measure(each.target) == item.target
            for name, span in each.fillers()
            if item.name == ANY_ROLE or (each.frame, name) == (item.frame, item.name)
        )
        role = max(spans, key=lambda span: _overlap(self._measure(span), item.filler), default=[])
        return sum(len(piece_text(pair.sentence.text, piece).split()) for piece in role)

    @cached_property
    def _gold_frames(self) -> dict[Extent, GoldFrame]:
        gold = self.scored.pair.gold
        found: dict[Extent, GoldFrame] = {}
        if isinstance(gold, SemanticSentence):
            positions = gold.word_positions()
            for name, target in gold.frames():
                words = {positions[word] for word in split_list(target) if word in positions}
                found.setdefault(sum(1 << word for word in words), GoldFrame(name))
        elif gold:
            for each in gold.annotations:
                frame = GoldFrame("" if each.frame == NO_FRAME else each.frame, each.lu.lower())
                # The legacy rules take the first layer for the whole target.
                for span in filter(None, [each.target, each.first_target_layer]):
                    found.setdefault(self._measure(span), frame)
        return found

    @cached_property
    def _measure(self) -> Measure:
        """Turns a span into characters, or into words if that is what the items are made of."""
        surface, as_characters = self.scored.surface, characters(self.scored.pair.sentence.text)
        if not isinstance(surface, WordSurface):
            return as_characters
        words = [as_characters([(int(start), int(end) + 1)]) for _, _, start, end in surface.word_list]

        def as_words(span: Span) -> Extent:
            covered = as_characters(span)
            return sum(1 << at for at, word in enumerate(words) if _overlap(word, covered)) or covered

        return as_words


def _lacks_spans(sentence: AnySentence) -> bool:
    return sentence.traits.graphs or sentence.traits.heads_only or sentence.traits.from_graph


def _overlap(one: Extent, other: Extent) -> bool:
    return isinstance(one, int) and isinstance(other, int) and bool(one & other)


def frame_of(item: Item) -> str:
    return "(supports)" if item.kind == SUPPORT else ENTITY_PREFIX + item.frame if item.kind == ENTITY else item.frame


def fe_of(item: Item) -> str | None:
    return f"{item.frame}.{item.name}" if item.kind == FE else None


# For each of GROUPINGS: an item's group or number. It is "" if the item has none, and None to leave the item out.
_GROUP_OF: dict[str, Callable[[Item, AnnotationLookup, Frequencies], str | int | None]] = {
    "frame": lambda item, *_: frame_of(item),
    "fe": lambda item, *_: fe_of(item),
    "document": lambda _, lookup, __: lookup.scored.pair.sentence.document,
    "lu": lambda item, lookup, _: lookup.gold_frame(item).lu,
    "pos": lambda item, lookup, _: lu.rpartition(".")[2] if "." in (lu := lookup.gold_frame(item).lu) else "",
    "lu-frequency": lambda item, lookup, seen: (lu := lookup.gold_frame(item).lu) and seen.units.get(lu, 0),
    "frame-frequency": lambda item, lookup, seen: (name := lookup.gold_frame(item).name) and seen.frames.get(name, 0),
    "length": lambda item, lookup, _: lookup.length(item) or "",
}


def groups_of(scored: ScoredSentence, by: str, training: Frequencies | None) -> Iterator[tuple[str, Match]]:
    """Yield each match that counts, with its group. Partial credit is in the gold's group, so no ratio passes 1."""
    lookup, seen, bins = AnnotationLookup(scored), training or Frequencies(), GROUPINGS[by].bins
    for match in scored.matches:
        if match.counts and (group := _GROUP_OF[by](match.item, lookup, seen)) is not None:
            name = group if isinstance(group, str) else bins[max(lowest for lowest in bins if lowest <= group)]
            yield name or NO_GROUP, match


def loss(counts: Counts) -> float:
    """Return the points that the gold lost plus those that the system lost."""
    return counts.gold + counts.system - 2 * counts.matched


class Breakdown:
    """The counts of each group. Bins are in their own order, and other groups have the largest loss first."""

    def __init__(self, by: str, matches: Iterable[tuple[str, Match]], more_names: Iterable[str] = ()) -> None:
        """Each match comes with its group. `more_names` are listed even if no match is in them."""
        groups: dict[str, list[Match]] = {name: [] for name in more_names} | by_key(matches)
        self.by, self.key, self.grouping = by, by.replace("-", "_"), GROUPINGS[by]
        rank = {name: lowest for lowest, name in self.grouping.bins.items()}
        counts = {name: counts_of(found) for name, found in groups.items()}
        names = sorted(counts, key=lambda name: (name == NO_GROUP, rank.get(name, -round(loss(counts[name]), 9)), name))
        self.rows = {name: counts[name] for name in names}

    @property
    def macro_f1(self) -> float | None:
        """The mean F1 of the groups that have gold items, or None if there is no such group."""
        scores = [counts.f1 for name, counts in self.rows.items() if counts.gold and name != NO_GROUP]
        return fsum(scores) / len(scores) if scores else None

    @property
    def shows_macro_f1(self) -> bool:
        """A mean over bins would depend on where their bounds were put, so tables leave it out."""
        return self.macro_f1 is not None and not self.grouping.bins

    def cells(self, percent: bool = False) -> list[list[str]]:
        """Return each group's name, loss, gold and system points, and ratios."""
        return [[name, f"{loss(each):.1f}", *count_cells(each, percent)[1:]] for name, each in self.rows.items()]

    def to_dict(self) -> dict[str, Any]:
        return {name: {**counts.to_dict(), "lost": loss(counts)} for name, counts in self.rows.items()}

    def warnings(self) -> Iterator[str]:
        if list(self.rows) == [NO_GROUP] and self.grouping.why_no_groups:
            yield f"--by {self.by} puts everything in {NO_GROUP}: {self.grouping.why_no_groups}"
