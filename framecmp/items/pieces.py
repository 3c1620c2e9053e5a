"""The targets and role pieces of a pair as sets of characters. They are computed once, and all presets share them."""

from __future__ import annotations

from typing import NamedTuple

from framecmp.items.spans import characters
from framecmp.items.surface import Extent, TextSurface
from framecmp.model import Annotation, SpanSentence
from framecmp.pairing.pair import Pair


class MeasuredFrame(NamedTuple):
    """One frame on one target."""

    frame: str
    target: Extent
    pieces: list[tuple[str, Extent]]  # Each piece of each role, with the role's name.
    written: Annotation


class MeasuredPair(NamedTuple):
    pair: Pair
    surface: TextSurface
    gold: list[MeasuredFrame]
    system: list[MeasuredFrame]


class Measurer:
    """Turns a pair's spans into sets of characters.

    It remembers the last one, because each preset in turn asks for the same pair.
    """

    def __init__(self) -> None:
        self._last: MeasuredPair | None = None

    def __call__(self, pair: Pair) -> MeasuredPair:
        if self._last is None or self._last.pair is not pair:
            text = pair.sentence.text
            measure = characters(text)

            def frames(sentence: SpanSentence | None) -> list[MeasuredFrame]:
                return [
                    MeasuredFrame(
                        each.frame, measure(each.target), [(role, measure([p])) for role, p in each.labels], each
                    )
                    for each in (sentence.annotations if sentence else ())
                    if each.target
                ]

            gold, system = map(frames, pair.spans)
            self._last = MeasuredPair(pair, TextSurface(text), gold, system)
        return self._last
