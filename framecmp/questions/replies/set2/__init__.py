"""Set 2 of the rules for reading a reply. What they read must never change, and nothing is repaired.

Rule 1, on thoughts, is in thoughts.py. Rules 2 and 3, which find the JSON and choose among answers, are in answers.py.
Rule 4 is in frame.py. Rules 5 and 6 are in roles.py, and in lists.py for roles that are not in JSON.
Each takes time that is linear in the reply's length.
"""

from __future__ import annotations

from framecmp.model import ASK_ALL, ASK_FRAMES, ASK_ROLES
from framecmp.pairing.outcome import CUT_OFF, EMPTY, NO_ANSWER, Reading
from framecmp.questions.replies.brackets import FENCE
from framecmp.questions.replies.reading import Question, Reply
from framecmp.questions.replies.set2.answers import Found, find_json
from framecmp.questions.replies.set2.frame import frame_of_line, read_frame
from framecmp.questions.replies.set2.roles import read_all, read_roles
from framecmp.questions.replies.set2.thoughts import without_thoughts

_READERS = {ASK_FRAMES: read_frame, ASK_ROLES: read_roles, ASK_ALL: read_all}


def read(reply: Reply, question: Question) -> Reading:
    """Read a reply by set 2. This never raises."""
    text = without_thoughts(reply.text)
    if text is None:
        return Reading(None, CUT_OFF)
    found, ends_in_bracket = find_json(text)
    if reply.is_cut_off and not _answered_in_time(text, found, question):
        return Reading(None, CUT_OFF)
    if reading := _READERS[question.ask](text, found, question):
        return reading
    return Reading(None, CUT_OFF if reply.is_cut_off or ends_in_bracket else NO_ANSWER if text else EMPTY)


def _answered_in_time(text: str, found: list[Found], question: Question) -> bool:
    """Whether a reply that was cut off shows that it got as far as its answer. If not, it may hold only drafts."""
    return bool(
        (found and found[0].start == 0)
        or (text and frame_of_line(text.splitlines()[0], question.frame_names))
        or len(FENCE.findall(text)) > 1
    )
