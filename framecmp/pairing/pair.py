"""What pairing yields."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Sequence
from typing import NamedTuple, cast

from framecmp.graph.sentence import AnySentence, SemanticSentence
from framecmp.model import Annotation, SpanSentence
from framecmp.pairing.outcome import Outcome

Records = Sequence[AnySentence]  # Whole sentences or rows, as a file has them.
FrameKey = tuple[str, Hashable]  # Name and target.
# Takes a gold sentence and one that is aligned to it. Returns the second one's items by frame; entities go under None.
ItemsOf = Callable[[AnySentence, AnySentence], dict[FrameKey | None, list[Hashable]]]


def annotations_of(sentence: AnySentence | None) -> list[Annotation]:
    """Return the frames of a span format. A graph has none of these."""
    return sentence.annotations if isinstance(sentence, SpanSentence) else []


class Guess(NamedTuple):
    """What it takes to tell how much depends on one text whose records were paired by agreement."""

    text: int  # The position of its first gold record.
    pairs: float  # How many pairs it makes. Infinite if its records might belong to another text.
    all_items: int = 0  # The most items that its pairs could hold, on both sides together.
    own_items: int = 0  # The items that this pair holds.


class Pair(NamedTuple):
    """A gold sentence and the system's. A missing side counts as empty."""

    position: int | None  # Of the gold's record, from 0.
    gold: AnySentence | None
    system: AnySentence | None
    text_is_shared: bool = False  # One side is missing, but both files hold the text, so it is no mismatch.
    later_rows: tuple[int, ...] = ()  # The positions of the gold's other records that were joined into it.
    gold_may_be_rows: bool = False  # Each of the gold's records has at most one frame. See `numbered`.
    guess: Guess | None = None  # Set if another choice among the records of its text could score otherwise.
    first_copy: str = ""  # For a copy that the system has once too often: the place of its first copy.
    surplus_to: AnySentence | None = None  # For such a copy, or such rows: all of the gold's records of that text.
    mixes_copies: bool = False  # Rows were shared out among the copies of its text, which must be resampled together.
    outcomes: tuple[Outcome, ...] = ()  # If the system is a file of answers.
    uncut_gold: AnySentence | None = None  # If frames were left out: the gold with them.
    number: int = 0  # Of its sentence, from 0. The pairs that hold the rows of one sentence share it.

    @property
    def sentence(self) -> AnySentence:
        sentence = self.gold or self.system
        assert sentence is not None
        return sentence

    @property
    def gold_records(self) -> int:
        return (self.position is not None) + len(self.later_rows)

    def with_rows_marked(self) -> Pair:
        """Set `gold_may_be_rows` from the gold's numbers of frames and records."""
        may_be_rows = isinstance(self.gold, SpanSentence) and self.gold.frame_count <= self.gold_records
        return self if may_be_rows == self.gold_may_be_rows else self._replace(gold_may_be_rows=may_be_rows)

    def moved(self, by: int) -> Pair:
        """Return the pair as it would be if this many more records stood before it in the gold."""
        position = None if self.position is None else self.position + by
        guess = self.guess and self.guess._replace(text=self.guess.text + by)
        return self._replace(position=position, later_rows=tuple(at + by for at in self.later_rows), guess=guess)

    # These two only tell the type checker what the run's plan already knows.
    @property
    def spans(self) -> tuple[SpanSentence | None, SpanSentence | None]:
        return cast("tuple[SpanSentence, SpanSentence]", self[1:3])

    @property
    def graphs(self) -> tuple[SemanticSentence | None, SemanticSentence | None]:
        return cast("tuple[SemanticSentence, SemanticSentence]", self[1:3])


class Skipped(NamedTuple):
    reason: str
    gold_records: int = 1
    outcomes: tuple[Outcome, ...] = ()
