"""What every set of rules takes and returns."""

from __future__ import annotations

from collections.abc import Callable, Collection
from typing import NamedTuple

from framecmp.questions.vocabulary import Names

JSON, TAGS, LINES, PROSE = FORMS = "json", "tags", "lines", "prose"  # How a reply was read.
CUT_OFF, EMPTY, NO_ANSWER = REASONS = "cut_off", "empty", "no_answer"  # Why it was not.
NO_NAME = "(no name)"

Roles = list[tuple[str, str | None]]  # Each piece with its role. A value that is no text is None, and always wrong.


class Reply(NamedTuple):
    """What the model wrote, and whether its service says that it ran out of tokens."""

    text: str
    is_cut_off: bool = False


class Question(NamedTuple):
    """All that the rules may know besides the reply. The gold's answer is no part of it."""

    ask: str  # frames, roles or all
    sentence: str
    frame_names: Names  # The lexicon's, or without one the gold's.
    role_names: Callable[[str], Names]  # Likewise, for a frame.
    has_lexicon: bool
    candidates: Collection[str] = ()  # For frames: the lexicon's frames that have the target's lexical unit.
    frame: str = ""  # For roles: the frame that was given.


class Frame(NamedTuple):
    name: str
    target: list[str]  # Its pieces. Empty if the reply gives no usable target.
    roles: Roles


class Reading(NamedTuple):
    """What was read from a reply, and how."""

    frames: list[Frame] | None  # None if it is unreadable. An answer to frames or roles is one frame.
    how: str  # One of FORMS, or if it is unreadable one of REASONS.
    had_several: bool = False  # It held differing answers, of which the rules chose one.
