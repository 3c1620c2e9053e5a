"""Sentences, and the span annotation that every span format is read into."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Any, NamedTuple

Range = tuple[int, int]  # Character offsets: the start is included, the end is not.
# A range, or text that a parser quoted and that the sentence does not hold.
Piece = Range | str
Span = list[Piece]

UNKNOWN_WORD = "UNK"
NO_FRAME = "(target)"  # The frame of a target whose frame is not given, or does not count.


class Traits(NamedTuple):
    """What a format can say."""

    graphs: bool = False  # Head words in a graph, instead of spans.
    supports: bool = False
    lossy_forms: bool = False  # Words may be lower-cased or UNK, as in open-sesame's files.
    read_by_perl: bool = False  # The Perl scorer read it: semantic or full-text XML.
    heads_only: bool = False  # A role is given by its head word.
    targets_only: bool = False  # Every frame is NO_FRAME.
    target_starts: bool = False  # A target is known only by where it starts, and is read as that word.


@dataclass(slots=True, kw_only=True, eq=False)
class Sentence:
    """Where a sentence stands, and what its format can say."""

    file: str
    line: int
    id: str = ""
    document: str = ""
    traits: Traits = Traits()
    unread: str = ""  # Why some of its frame annotation was left out, and what to do.

    @property
    def place(self) -> str:
        return f"{self.file}:{self.line}"


@dataclass(slots=True)
class Annotation:
    """One frame on one target."""

    frame: str
    target: Span
    labels: list[tuple[str, Piece]]  # The pieces of its FEs, by FE name.
    line: int
    supports: Span = field(default_factory=list)
    first_target_layer: Span | None = None  # Set only if there are several Target layers, for the legacy rules.
    lu: str = ""  # Its lexical unit, such as give.v, if the file names one.

    def __reduce__(self) -> tuple[Any, ...]:
        # This pickles several times faster than a dataclass does by default.
        return Annotation, (
            self.frame,
            self.target,
            self.labels,
            self.line,
            self.supports,
            self.first_target_layer,
            self.lu,
        )

    def fillers(self) -> Iterator[tuple[str, Span]]:
        """The pieces of one FE make one filler, but each piece of a Path stands alone."""
        spans: dict[str, Span] = {}
        paths: list[tuple[str, Span]] = []
        for name, piece in self.labels:
            if name == "Path":
                paths.append((name, [piece]))
            elif name in spans:
                spans[name].append(piece)
            else:
                spans[name] = [piece]
        return iter([*paths, *spans.items()] if paths else spans.items())


@dataclass(slots=True, kw_only=True, eq=False)
class SpanSentence(Sentence):
    text: str
    annotations: list[Annotation] = field(default_factory=list)
    entities: list[tuple[str, Span]] = field(default_factory=list)
    tags: list[tuple[int, int, str]] = field(default_factory=list)  # Parts of speech.

    @property
    def has_frames(self) -> bool:
        return any(annotation.target for annotation in self.annotations)

    @property
    def frame_count(self) -> int:
        return len([annotation for annotation in self.annotations if annotation.target])


def fe_node(frame: str, element: str) -> str:
    return f"{frame};{element}"


def bit_range(start: int, end: int) -> int:
    """Sets of characters and of words are integers, with one bit for each position."""
    return (1 << end) - (1 << start) if end > start else 0


def bit_runs(mask: int) -> Iterator[tuple[int, int]]:
    """The unbroken runs of set bits, each as (start, end)."""
    while mask:
        lowest = mask & -mask
        carried = mask + lowest
        yield lowest.bit_length() - 1, (carried & -carried).bit_length() - 1
        mask &= carried


def bit_positions(mask: int) -> list[int]:
    return [position for start, end in bit_runs(mask) for position in range(start, end)]
