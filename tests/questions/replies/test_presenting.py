"""However an answer is presented, it is read rightly or not at all. A frame that is only named earns nothing."""

import random

import pytest

from framecmp.lexicon import Names, folded
from framecmp.questions.replies import read
from framecmp.questions.replies.envelopes import Reply
from framecmp.questions.replies.markup import Question
from tests.questions.replies.presenting import named_but_not_chosen, presented, stated

# Some of these roles are also words that give a reply its structure.
ROLES = Names("Donor Theme Time Place Created_entity Explanation Result Text Name Type Role Content Target".split())
FRAMES = Names(["Giving", "Giving_birth", "Sending", "Text"])
ANSWERS = [
    ("Ada gave Bo an old map today .", [("Donor", "Ada"), ("Theme", "an old map"), ("Time", "today")]),
    ("The clerk gave it away.", [("Donor", "The clerk")]),
    ("Bo , a cook , gave tea and then milk", [("Donor", "Bo , a cook"), ("Theme", "tea"), ("Theme", "milk")]),
    ("In 1998 we gave time to the place", [("Time", "In 1998"), ("Theme", "time"), ("Place", "the place")]),
    ("She gave a talk as it rained", [("Text", "a talk"), ("Explanation", "as it rained"), ("Donor", "She")]),
    ("Cy gave Di 's hut ( a ruin ) at 9:30", [("Created_entity", "Di 's hut ( a ruin )"), ("Time", "at 9:30")]),
    ("他给了我一本书", [("Donor", "他"), ("Theme", "一本书")]),
]


# Texts that are names of roles or the target, or that have marks which also decorate or separate.
CLASHES = [
    ("The type of place that gave content", [("Type", "type"), ("Place", "place"), ("Content", "content")]),
    ("A donor gave the result a name", [("Donor", "donor"), ("Result", "the result"), ("Text", "name")]),
    ("One time , Bo gave a theme", [("Theme", "gave"), ("Time", "time"), ("Donor", "Bo")]),
    ("Bo gave , oddly , salt , and left", [("Theme", "salt"), ("Type", "oddly"), ("Result", "and left")]),
    ("Bo gave `` Red - 2 , '' and ` more '", [("Name", "`` Red - 2 , ''"), ("Theme", "more")]),
    ("Bo gave it as `` a gift '' : so be it", [("Role", "a gift ''"), ("Text", ": so be it"), ("Theme", "it")]),
    ("al-Amin gave ( some ) [ sic ] $ 3,500", [("Name", "al-Amin"), ("Type", "( some )"), ("Theme", "[ sic ] $")]),
    ("J. Doe gave what is ours - a map", [("Donor", "J. Doe"), ("Theme", "what is ours - a map")]),
]


def share_unread(sentence, roles, count):
    """Present the roles in many ways, and assert that what is read is right."""
    question = Question("roles", sentence, FRAMES, lambda _: ROLES, "gave", frame="Giving")
    rng, unread = random.Random(0), 0
    for _ in range(count):
        reply = presented(rng, roles)
        frames = read(Reply(reply), question).frames
        unread += frames is None
        if frames is not None:
            found = sorted((folded(name), text) for name, text in frames[0].roles)
            assert found == sorted((folded(name), text) for name, text in roles), reply
    return unread / count


@pytest.mark.parametrize("count", [150, pytest.param(3000, marks=pytest.mark.slow)])
@pytest.mark.parametrize(("sentence", "roles"), ANSWERS)
def test_a_right_answer_is_never_misread(sentence, roles, count):
    assert share_unread(sentence, roles, count) < 0.3


@pytest.mark.parametrize("count", [150, pytest.param(3000, marks=pytest.mark.slow)])
@pytest.mark.parametrize(("sentence", "roles"), CLASHES)
def test_texts_that_look_like_names_or_markup_are_never_misread(sentence, roles, count):
    assert share_unread(sentence, roles, count) < 0.5
    for role in roles:
        assert share_unread(sentence, [role], count // 3) < 0.5


@pytest.mark.parametrize("frame", ["Giving", "Giving_birth"])
def test_a_stated_frame_is_never_misread(frame):
    question = Question("frames", "Ada gave it", FRAMES, lambda _: ROLES, "gave", "give.v", ["Giving", "Giving_birth"])
    rng = random.Random(0)
    readings = [read(Reply(stated(rng, frame)), question).frames for _ in range(500)]
    assert {folded(frames[0].name) for frames in readings if frames} == {folded(frame)}
    assert readings.count(None) < 0.3 * len(readings)


@pytest.mark.parametrize("count", [500, pytest.param(10_000, marks=pytest.mark.slow)])
@pytest.mark.parametrize(("frame", "other"), [("Giving", "Sending"), ("Giving_birth", "Giving")])
def test_a_frame_that_is_named_but_not_chosen_earns_nothing(frame, other, count):
    question = Question("frames", "Ada gave it", FRAMES, lambda _: ROLES, "gave", "give.v", [frame, other])
    rng = random.Random(0)
    for _ in range(count):
        reply = named_but_not_chosen(rng, frame, other)
        assert all(folded(each.name) != folded(frame) for each in read(Reply(reply), question).frames or ()), reply
