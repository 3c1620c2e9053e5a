"""The ways in which `--by` puts items into groups, a row for each."""

from __future__ import annotations

import json
import zlib
from bisect import bisect_right
from collections import Counter
from collections.abc import Callable, Iterable, Mapping
from typing import NamedTuple

from framecmp.analysis.errors.annotation_lookup import AnnotationLookup
from framecmp.graph.written import ENTITY_PREFIX
from framecmp.items.item import ENTITY, FE, SUPPORT, Item
from framecmp.model import SpanSentence

NO_GROUP = "(none)"

# Each band's name, by the lowest number in it.
_FREQUENCIES = {0: "0", 1: "1-9", 10: "10-99", 100: "100+"}
_LENGTHS = {1: "1", 2: "2", 3: "3-5", 6: "6-10", 11: "11+"}
_NO_UNITS = 'the gold names no lexical unit for any item; in jsonl that is "lu"'


class Frequencies(NamedTuple):
    """How many frames of a training corpus have each lexical unit, and each name."""

    units: Mapping[str, int] = {}  # In lower case. Frames that have none count under "".
    frames: Mapping[str, int] = {}
    fingerprint: int = 0  # Results add up only if it is equal.

    @classmethod
    def of(cls, sentences: Iterable[SpanSentence]) -> Frequencies:
        units: Counter[str] = Counter()
        frames: Counter[str] = Counter()
        for sentence in sentences:
            for each in sentence.annotations:
                if each.target or each.quoted:
                    units[each.lu.lower()] += 1
                    frames[each.frame] += 1
        return cls(units, frames, zlib.crc32(json.dumps([units, frames], sort_keys=True).encode()))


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
