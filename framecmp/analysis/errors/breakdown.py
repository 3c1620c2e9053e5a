"""The scores of each group of items, for `--by`. Each way to group them is a row of `GROUPINGS`."""

from __future__ import annotations

from bisect import bisect_right
from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Mapping
from math import fsum
from typing import Any, NamedTuple

from framecmp.analysis.errors.annotation_lookup import AnnotationLookup
from framecmp.counts import Counts
from framecmp.graph.phrases import ENTITY_PREFIX
from framecmp.model import ENTITY, FE, SUPPORT, Item, SpanSentence
from framecmp.scoring.matching import Match, ScoredSentence
from framecmp.scoring.run import counts_of

NO_GROUP = "(none)"

# Each band's name, by the lowest number in it.
_FREQUENCIES = {0: "0", 1: "1-9", 10: "10-99", 100: "100+"}
_LENGTHS = {1: "1", 2: "2", 3: "3-5", 6: "6-10", 11: "11+"}
_NO_UNITS = 'the gold names no lexical unit for any item; in jsonl that is "lu"'


class Frequencies(NamedTuple):
    """How many frames of a training corpus have each lexical unit, and each name."""

    units: Mapping[str, int] = {}  # In lower case. Frames that have none count under "".
    frames: Mapping[str, int] = {}

    @classmethod
    def of(cls, sentences: Iterable[SpanSentence]) -> Frequencies:
        units: Counter[str] = Counter()
        frames: Counter[str] = Counter()
        for sentence in sentences:
            for each in sentence.annotations:
                if each.target or each.quoted:
                    units[each.lu.lower()] += 1
                    frames[each.frame] += 1
        return cls(units, frames)


class Grouping(NamedTuple):
    title: str
    # Gives the item's group, "" if it has none, or None if the table leaves such items out.
    group_of: Callable[[Item, AnnotationLookup, Frequencies], str | None]
    order: Iterable[str] = ()  # Without one, the largest loss comes first.
    needs_training: bool = False
    why_no_groups: str = ""


def frame_of(item: Item) -> str:
    if item.kind == SUPPORT:
        return "(supports)"
    return ENTITY_PREFIX + item.frame if item.kind == ENTITY else item.frame


def fe_of(item: Item) -> str | None:
    return f"{item.frame}.{item.name}" if item.kind == FE else None


def _pos(lu: str) -> str:
    return lu.rpartition(".")[2] if "." in lu else ""


def _band(bands: Mapping[int, str], number: int) -> str:
    return ["", *bands.values()][bisect_right(list(bands), number)]


def _frequency(counts: Mapping[str, int], name: str) -> str:
    return name and _band(_FREQUENCIES, counts.get(name, 0))


# fmt: off
GROUPINGS = {
    "frame": Grouping("Frame", lambda item, *_: frame_of(item)),
    "fe": Grouping("FE", lambda item, *_: fe_of(item)),
    "document": Grouping("Document", lambda _, sentence, __: sentence.scored.pair.sentence.document),
    "lu": Grouping("Lexical unit", lambda item, sentence, _: sentence.gold_frame(item).lu, why_no_groups=_NO_UNITS),
    "pos": Grouping(
        "Part of speech", lambda item, sentence, _: _pos(sentence.gold_frame(item).lu),
        why_no_groups="the gold names no lexical unit with a part of speech, such as give.v"),
    "lu-frequency": Grouping(
        "LU frequency", lambda item, sentence, seen: _frequency(seen.units, sentence.gold_frame(item).lu),
        _FREQUENCIES.values(), needs_training=True, why_no_groups=_NO_UNITS),
    "frame-frequency": Grouping(
        "Frame frequency", lambda item, sentence, seen: _frequency(seen.frames, sentence.gold_frame(item).name),
        _FREQUENCIES.values(), needs_training=True, why_no_groups="no item is on the target of a gold frame"),
    "length": Grouping(
        "Words in role", lambda item, sentence, _: _band(_LENGTHS, sentence.length(item)),
        _LENGTHS.values(), why_no_groups="no role is counted, or the gold has only head words, and no spans"),
}
# fmt: on


def loss(counts: Counts) -> float:
    """Return the points that the gold lost plus those that the system lost."""
    return counts.gold + counts.system - 2 * counts.matched


class Breakdown(NamedTuple):
    by: str
    rows: list[tuple[str, Counts]]  # In the grouping's own order, or else with the largest loss first.

    @property
    def title(self) -> str:
        return GROUPINGS[self.by].title

    @property
    def key(self) -> str:
        """Its name in JSON."""
        return self.by.replace("-", "_")

    @property
    def macro_f1(self) -> float | None:
        """The mean F1 of the groups that have gold items, or None if there is no such group."""
        scores = [counts.f1 for name, counts in self.rows if counts.gold and name != NO_GROUP]
        return fsum(scores) / len(scores) if scores else None

    def to_dict(self) -> dict[str, Any]:
        return {name: {**counts.to_dict(), "lost": loss(counts)} for name, counts in self.rows}

    def warnings(self) -> Iterator[str]:
        if [name for name, _ in self.rows] == [NO_GROUP] and (why := GROUPINGS[self.by].why_no_groups):
            yield f"--by {self.by} puts everything in {NO_GROUP}: {why}"


def groups_of(scored: ScoredSentence, by: str, training: Frequencies | None = None) -> Iterator[tuple[str, Match]]:
    """Yield each match that counts, with its group. Partial credit is in the gold's group, so no ratio passes 1."""
    group_of, sentence, seen = GROUPINGS[by].group_of, AnnotationLookup(scored), training or Frequencies()
    for match in scored.matches:
        if match.counts and (name := group_of(match.item, sentence, seen)) is not None:
            yield name or NO_GROUP, match


def breakdown(sentences: Iterable[ScoredSentence], by: str, training: Frequencies | None = None) -> Breakdown:
    groups: dict[str, list[Match]] = {}
    for scored in sentences:
        for name, match in groups_of(scored, by, training):
            groups.setdefault(name, []).append(match)
    return breakdown_of(by, {name: counts_of(matches) for name, matches in groups.items()})


def breakdown_of(by: str, groups: Mapping[str, Counts]) -> Breakdown:
    rank = {name: at for at, name in enumerate(GROUPINGS[by].order)}

    def order(row: tuple[str, Counts]) -> tuple[bool, float, str]:
        name, counts = row
        return name == NO_GROUP, rank.get(name, -round(loss(counts), 9)), name

    return Breakdown(by, sorted(groups.items(), key=order))
