"""The scores of each group of items, for `--by`. Each way to group them is a row of `GROUPINGS`."""

from __future__ import annotations

from bisect import bisect_right
from collections.abc import Callable, Iterable, Iterator, Mapping
from functools import cached_property
from math import fsum
from typing import Any, NamedTuple

from framecmp.counts import Counts
from framecmp.graph.phrases import ENTITY_PREFIX, split_list, standard_names
from framecmp.graph.sentence import AnySentence, SemanticSentence
from framecmp.items.reduced import WordSurface
from framecmp.items.spans import Measure, characters
from framecmp.model import ANY_ROLE, ENTITY, FE, FRAME, NO_FRAME, SUPPORT, Extent, Item, Span, SpanSentence, piece_text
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


class GoldFrame(NamedTuple):
    name: str = ""
    lu: str = ""  # In lower case.


def frame_names(sentence: AnySentence | None) -> Iterator[str]:
    if isinstance(sentence, SemanticSentence):
        return (name for name, _ in _graph_frames(sentence))
    return (each.frame for each in (sentence.annotations if sentence else ()) if each.target)


def _graph_frames(sentence: SemanticSentence) -> Iterator[tuple[str, str]]:
    """Yield each frame's name and its Target attribute."""
    for written, line, _ in sentence.nodes:
        attributes = standard_names(written, line, lambda _: None)
        if (name := attributes.get("Frame", "").strip()) and not name.startswith(ENTITY_PREFIX):
            yield name, attributes.get("Target", "")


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
        # The item is only a part of its role: the head words, or one character.
        span, text = self._role(item, side), pair.sentence.text
        return sum(len(piece_text(text, piece).split()) for piece in span)

    def _role(self, item: Item, side: SpanSentence) -> Span:
        """Return the span of the role that an item came from. Of several, it is the first that holds its filler."""
        spans = [
            span
            for each in side.annotations
            if self._measure(each.target) == item.target
            for name, span in each.fillers()
            if item.name == ANY_ROLE or (each.frame, name) == (item.frame, item.name)
        ]
        return max(spans, key=lambda span: _overlap(self._measure(span), item.filler), default=[])

    @cached_property
    def _gold_frames(self) -> dict[Extent, GoldFrame]:
        gold = self.scored.pair.gold
        found: dict[Extent, GoldFrame] = {}
        if isinstance(gold, SemanticSentence):
            positions = gold.word_positions()
            for name, target in _graph_frames(gold):
                words = {positions[word] for word in split_list(target) if word in positions}
                found.setdefault(sum(1 << word for word in words), GoldFrame(name))
        elif gold:
            for each in gold.annotations:
                if each.target:
                    frame = GoldFrame("" if each.frame == NO_FRAME else each.frame, each.lu.lower())
                    found.setdefault(self._measure(each.target), frame)
                    if each.first_target_layer:  # The legacy rules take it for the whole target.
                        found.setdefault(self._measure(each.first_target_layer), frame)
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
