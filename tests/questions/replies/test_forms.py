"""Replies about one sentence, in forms that no rule names. They are in forms.json, grouped by what they say."""

import json
from pathlib import Path

import pytest

from framecmp.lexicon import Names
from framecmp.questions.replies import read
from framecmp.questions.replies.envelopes import Reply
from framecmp.questions.replies.markup import Question

FORMS = json.loads(Path(__file__).with_name("forms.json").read_text("utf-8"))
TEXT = "Last week, Ada gave her brother an old map."
FRAMES = ["Giving", "Giving_birth", "Sending"]
ROLES = Names(["Donor", "Recipient", "Theme", "Place", "Time", "Explanation"])


def reading(reply, ask):
    return read(Reply(reply), Question(ask, TEXT, Names(FRAMES), lambda _: ROLES, "gave", "give.v", FRAMES, "Giving"))


@pytest.mark.parametrize("reply", FORMS["roles"])
def test_roles(reply):
    (frame,) = reading(reply, "roles").frames
    assert frame.roles == [("Donor", "Ada"), ("Recipient", "her brother"), ("Theme", "an old map")]


@pytest.mark.parametrize("reply", FORMS["unclear"])
def test_an_unclear_reply_says_why(reply):
    found = reading(reply, "roles")
    assert (found.frames, found.how, bool(found.why)) == (None, "unclear", True)


@pytest.mark.parametrize("reply", [*FORMS["frames"], *FORMS["no_frame"]])
def test_whether_a_frame_is_chosen(reply):
    names = [each.name for each in reading(reply, "frames").frames or ()]
    assert (names == ["Giving"]) == (reply in FORMS["frames"])


@pytest.mark.parametrize("answer", ['{"Donor": "Ada"}', "- Donor: Ada", "<Donor>Ada</Donor>"])
def test_where_the_answer_stands(answer):
    reply = f'<think>{{"Donor": "her brother"}}</think>\n\nHere it is.\n{answer}<|im_end|> more'
    assert [reply[start:end] for start, end in reading(reply, "roles").spans] == [answer]
