"""From what a client returned to what the model said: the envelopes, and a module for each set of rules."""

from __future__ import annotations

from collections.abc import Callable

from framecmp.pairing.outcome import Reading
from framecmp.questions.replies import set1, set2
from framecmp.questions.replies.reading import Question, Reply

# The rules move the score, so a set is fixed for good once it is released. A change needs a new number.
RULE_SETS: dict[str, Callable[[Reply, Question], Reading]] = {"1": set1.read, "2": set2.read}
