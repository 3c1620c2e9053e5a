"""What every set of rules takes. It returns a `Reading`."""

from __future__ import annotations

from collections.abc import Callable, Collection
from typing import NamedTuple

from framecmp.questions.vocabulary import Names

NO_NAME = "(no name)"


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
