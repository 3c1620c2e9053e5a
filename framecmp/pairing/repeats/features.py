"""What the records of one text are compared by."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Iterable
from typing import NamedTuple

from framecmp.assignment import Parts
from framecmp.graph.sentence import AnySentence
from framecmp.model import SpanSentence

FrameKey = tuple[str, Hashable]  # Name and target.
# Takes a gold sentence and one that is aligned to it. Returns the second one's items by frame; entities go under None.
ItemsOf = Callable[[AnySentence, AnySentence], dict[FrameKey | None, list[Hashable]]]


class Features(NamedTuple):
    """Sets that describe a record, the most telling first. Records that share more of them are paired first."""

    as_written: Parts
    items: Parts
    targets: Parts
    names: Parts

    @classmethod
    def of(cls, sentence: AnySentence, items: dict[FrameKey | None, list[Hashable]]) -> Features:
        frames = [key for key in items if key]
        parts = frozenset(item for some in items.values() for item in some)
        return cls(
            frozenset([(parts, *written(sentence))]),
            parts,
            frozenset(target for _, target in frames),
            frozenset(name for name, _ in frames),
        )


def written(sentence: AnySentence) -> Iterable[Hashable]:
    """Records with equal items may still differ in their pieces and their order, which some presets count."""
    annotations = sentence.annotations if isinstance(sentence, SpanSentence) else []
    return [(each.frame, tuple(each.target), tuple(each.labels)) for each in annotations]
