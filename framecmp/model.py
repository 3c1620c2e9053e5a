"""Sentences, the span annotation that every span format is read into, and the items that are scored."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from functools import cache, partial
from operator import attrgetter
from typing import Any, NamedTuple

from framecmp.notices import Notices

Range = tuple[int, int]  # Character offsets: the start is included, the end is not.
# A range, or text that a parser quoted and that the sentence does not hold.
Piece = Range | str
Span = list[Piece]

UNKNOWN_WORD = "UNK"
NO_FRAME = "(target)"  # The frame of a target whose frame is not given, or does not count.
ANY_ROLE = "(role)"  # The name of a role whose name is not given, or does not count.
UNFINISHED = "UNANN"  # The status of a FrameNet annotation whose roles nobody marked.
UNANSWERED = "(unanswered)"  # The status of a gold frame whose question one of the compared systems lacks.
BY_ID, SIDE_BY_SIDE = "id", "side by side"  # How a system is paired, if not by its position or its text.
ASK_FRAMES, ASK_ROLES, ASK_ALL = ASKS = ("frames", "roles", "all")  # What a language model can be asked.
ASK_PIPELINE = "pipeline"  # Frames, and then the roles of the frames that the model chose.
# What else a file can answer: frames together with their roles, and the two tasks of the Chinese shared task that give
# only the target.
ASK_BOTH, ASK_CFN_ROLES, ASK_CFN_SPANS = "frames+roles", "cfn-roles", "cfn-spans"

_frame_of, _target_of, _quoted_of = map(attrgetter, ("frame", "target", "quoted"))  # Quicker than loops.
_getter = cache(attrgetter)


class Traits(NamedTuple):
    """What a format can express."""

    graphs: bool = False  # Head words in a graph, instead of spans.
    supports: bool = False
    lossy_forms: bool = False  # Words may be lower-cased or UNK, as in open-sesame's files.
    heads_only: bool = False  # A role is given by its head word.
    targets_only: bool = False  # Every frame is NO_FRAME.
    target_starts: bool = False  # A target is known only by where it starts, and is read as that word.
    lost_backquotes: bool = False  # Roles are quoted without the `` that the sentence has.
    from_graph: bool = False  # It was a graph, and each role now covers its head words.


@dataclass(kw_only=True, eq=False)
class Sentence:
    """Where a sentence stands, and what its format can say."""

    file: str
    line: int
    id: str = ""
    document: str = ""
    format: str = "jsonl"
    traits: Traits = Traits()  # noqa: RUF009 (a named tuple cannot change)
    is_annotated: bool = True  # False if nobody looked for its frames, so that having none means nothing.
    unread: str = ""  # Why some of its frame annotation was left out, and what to do.
    misfit: tuple[int, str] | None = None  # The line of a row that does not fit this text, and what is wrong.

    @property
    def place(self) -> str:
        return f"{self.file}:{self.line}"


class Quote(NamedTuple):
    """A span that a record gives as text."""

    text: str
    occurrences: list[Range]


class Quoted(NamedTuple):
    """A frame as its record gives it, if the target has no offsets. The gold can then help to place the target."""

    target: list[Quote | Range]  # Empty if the record has no target.
    labels: list[tuple[str, Quote | Range]]
    is_certain: bool = False  # The record was paired with one gold frame, and has taken its target.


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
    quoted: Quoted | None = None
    status: str = ""  # FrameNet's, such as MANUAL or UNFINISHED. Or UNANSWERED.
    quoted_labels: tuple[int, ...] = ()  # The indexes of the labels that the record gives as text.

    def __reduce__(self) -> tuple[Any, ...]:
        # This pickles several times faster than a dataclass does by default. `__match_args__` names all fields.
        return type(self), _getter(*self.__match_args__)(self)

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


@dataclass(kw_only=True, eq=False)
class SpanSentence(Sentence):
    """A sentence of any format but semantic XML.

    A span is a list of pieces. A piece is (start, end) in characters with the end excluded, or a string for quoted
    text that is not in the sentence.

    Attributes:
        text: The sentence.
        annotations: One `Annotation` for each frame, with `frame`, `target`, `lu` and `fillers()`.
        entities: The named entities, as pairs of type and span.
    """

    text: str
    annotations: list[Annotation] = field(default_factory=list)
    entities: list[tuple[str, Span]] = field(default_factory=list)
    tags: list[tuple[int, int, str]] = field(default_factory=list)  # Parts of speech.
    is_row: bool = False  # It is written as one frame of its sentence, or was joined from such records.
    has_reply: bool = False  # Its record also holds a model's reply, which was not read.
    # For a record that has no text: reads the record again, on the gold's text.
    read_on_text: Callable[[str, Notices], SpanSentence] | None = None

    @property
    def has_frames(self) -> bool:
        return any(map(_target_of, self.annotations))

    @property
    def frame_count(self) -> int:
        return sum(map(bool, map(_target_of, self.annotations)))

    @property
    def has_quoted_targets(self) -> bool:
        return any(map(_quoted_of, self.annotations))

    def without_frameless_targets(self) -> SpanSentence:
        """Return the sentence without the targets that have no frame, unless its format has only such targets."""
        if self.traits.targets_only or NO_FRAME not in map(_frame_of, self.annotations):
            return self
        return replace(self, annotations=[each for each in self.annotations if each.frame != NO_FRAME])


FRAME, FE, SUPPORT, ENTITY = "frame", "fe", "support", "entity"  # The kinds of item.
TARGET = "target"  # The kind under which frames are reported when only their targets are scored.

# What a target or a filler covers. It is usually an integer with a bit for each word or character. It is a tuple of
# ranges where the pieces must stay apart, and a string for quoted text that is not in the sentence.
Extent = int | tuple[Range, ...] | str


class Item(NamedTuple):
    """What a sentence is reduced to before it is matched. Two items match if they are equal.

    `name` and `filler` are those of an FE. For a named entity, `frame` is its type. For a support, `target` is the
    words that its Supp value names, `frame` is the rest of that value, and `filler` is the supported head words.
    """

    kind: str
    frame: str
    target: Extent
    name: str = ""
    filler: Extent = 0
    never_matches: int = 0  # Not 0 for an item that counts in its side's total but never matches.
    copy: int = 0  # Numbers equal items, for the presets that count each repeat.


# Makes an item of a tuple of all its fields, twice as fast as `Item` does.
new_item: Callable[[tuple[Any, ...]], Item] = partial(tuple.__new__, Item)

Origin = tuple[str, Sequence[str]]  # The node of a graph's item, and the Refs that its filler starts from.
Items = dict[Item, Origin | None]  # A sentence's items, in order.


def piece_text(text: str, piece: Piece) -> str:
    return piece if isinstance(piece, str) else text[piece[0] : piece[1]]


def piece_start(piece: Piece) -> int:
    """A piece that the sentence does not hold sorts first."""
    return 0 if isinstance(piece, str) else piece[0]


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
