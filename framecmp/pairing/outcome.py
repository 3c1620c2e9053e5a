"""What became of a question to a language model. A pair carries this to the reports."""

from __future__ import annotations

from typing import NamedTuple

from framecmp.model import Annotation

READ, UNREADABLE, MISSING = STATUSES = "read", "unreadable", "missing"
JSON, TAGS, LINES, PROSE = FORMS = "json", "tags", "lines", "prose"  # How a reply was read.
CUT_OFF, EMPTY, NO_ANSWER = REASONS = "cut_off", "empty", "no_answer"  # Why it was not.
SEVERAL = "several"  # Reports count the replies that held several answers under this name.

FORM_NAMES = {JSON: "JSON", TAGS: "tags", LINES: "lines", PROSE: "prose"}
REASON_NAMES = {CUT_OFF: "cut off", EMPTY: "empty", NO_ANSWER: "no answer found"}
REMEDIES = {
    CUT_OFF: "allow the model more tokens",
    EMPTY: "check for refusals, and that the right key was saved",
    NO_ANSWER: "force the reply's shape with questions --schema",
}

Roles = list[tuple[str, str | None]]  # Each piece with its role. A value that is no text is None, and always wrong.


class Frame(NamedTuple):
    """A frame as a reply gives it."""

    name: str
    target: list[str]  # Its pieces. Empty if the reply gives no usable target.
    roles: Roles


class Reading(NamedTuple):
    """What was read from a reply, and how."""

    frames: list[Frame] | None  # None if it is unreadable. An answer to frames or roles is one frame.
    how: str  # One of FORMS, or if it is unreadable one of REASONS.
    had_several: bool = False  # It held differing answers, of which the rules chose one.


class Outcome(NamedTuple):
    id: str
    ask: str
    given: Annotation | None  # Its target, and for roles its frame. None for a question about the whole sentence.
    status: str  # One of STATUSES.
    reply: str = ""
    reading: Reading | None = None  # None if there is no reply, because it is missing or the user parsed it.
    is_left_out: bool = False  # The question does not count, so reports do not show it.
