"""Set 1 of the rules for reading a reply. No expected value here may ever change."""

import json

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from framecmp.pairing.outcome import Frame
from framecmp.questions.replies import RULE_SETS
from framecmp.questions.replies.brackets import DEEPEST
from framecmp.questions.replies.reading import NO_NAME, Question, Reply
from framecmp.questions.vocabulary import Names

TEXT = "Giving Bo none of it , Ada left in 1998"
FRAMES = Names(["Giving", "Departing", "Non-gradable_proximity", "Non", "Body_parts"])
ADA = [("Theme", "Ada")]
BO = [("Theme", "Bo")]


def read(reply, ask, has_lexicon=True, rules="1", is_cut_off=False):
    question = Question(
        ask, TEXT, FRAMES, lambda _: Names(["Theme", "Target"]), has_lexicon, ["Departing"], "Departing"
    )
    return RULE_SETS[rules](Reply(reply, is_cut_off), question)


def read_frame(reply, has_lexicon=True, **more):
    frames = read(reply, "frames", has_lexicon, **more).frames
    return frames and frames[0].name


def read_roles(reply, **more):
    frames = read(reply, "roles", **more).frames
    return frames and frames[0].roles


def read_all(reply):
    return read(reply, "all").frames


@pytest.mark.parametrize(
    "reply",
    [
        '{"Theme": "Ada"}',
        '<think>{"Theme": "Bo"}</think> hm </think>{"Theme": "Ada"}',
        'Draft: {"Theme": "Bo"}\n```json\n{"Theme": "it"}\n```\n```\n{"Theme": "Ada"}\n```',
        '{"Theme": "Bo"} or rather\n```json\n{"Theme": "Ada"}',
        '{"Theme": "Ada"}\n```\nno JSON here\n```',
        'As in [1], and {don\'t ask}: {"Theme": "Ada"}, not {"Theme": "Bo"}',
        '{"Theme": ["Ada",],}',
        "{'Theme': ('Ada',), 'Time': None, 'Path': False}",
        "{'Theme': '\\x41da'}",
        '{"Frame": "Departing", "target": "left", "Theme": " Ada "}',
        '{"elements": {"Theme": "Ada"}, "note": "sure"}',
        '{"roles": [{"role": "Theme", "text": "Ada"}, {"role": "Time", "text": null}]}',
        '[{"name": "Theme", "span": [23, 26], "text": "Ada"}]',
        '{"Theme": "Ada", "Time": "n/A", "Path": "NULL", "Goal": [], "Area": {}, "Place": [" ", null]}',
        "<roles>Giving , <Theme>Ada</Theme> left</roles>\n- Theme: Bo",
        'Roles:\n- **Theme**: "Ada"\n* Time: N/A',
        "1. **Theme:** Ada",
        '- "Theme": “Ada”',
    ],
)
def test_ways_to_write_one_role(reply):
    assert read_roles(reply) == ADA


@pytest.mark.parametrize(
    ("reply", "roles"),
    [
        ("{}", []),
        ("[]", []),
        ('{"roles": null}', []),
        ("- Theme: null", []),
        ('{"Theme": "Ada", "Theme": "Bo"}', [*ADA, ("Theme", "Bo")]),
        ('{"Time": 1998, "Count": 0, "Cost": 1.50}', [("Time", "1998"), ("Count", "0"), ("Cost", "1.50")]),
        ('{"Theme": "none"}', [("Theme", "none")]),  # The sentence says so.
        ('{"Target": "Bo"}', [("Target", "Bo")]),
        ('{"Theme": "a } b ]"}', [("Theme", "a } b ]")]),
        ("<Theme>a < b</Theme>", [("Theme", "a < b")]),
        ('{"A": true, "B": {"text": "Ada"}, "C": [["Ada"]]}', [("A", None), ("B", None), ("C", None)]),
        ('{"roles": ["Theme", {"Theme": "Ada"}]}', [(NO_NAME, "Theme"), (NO_NAME, None)]),
    ],
)
def test_values_of_roles(reply, roles):
    assert read_roles(reply) == roles


@pytest.mark.parametrize(
    "reply",
    [
        "",
        "Theme: Ada",
        '<think>{"Theme": "Ada"}',
        '</think><think>{"Theme": "Ada"}',
        '{"roles": [{"name": "Theme", "span": "Ada"}, {"na',
        '[see {"Theme": "Ada"}',
        '[first: {"Theme": "Ada"}]',
        '["Ada"]',
        '{"Theme": "Ada" "Time": "1998"}',
        '{"Theme": Ada}',
        '{"Theme": NaN}',
        '{"Theme": [,]}',
        "{'Theme': 'A' + 'da'}",
        "{'Theme': str('Ada')}",
        "<Theme>Ada</Time>",
    ],
)
def test_nothing_is_repaired(reply):
    assert read_roles(reply) is None


@pytest.mark.parametrize(("opening", "closing"), ["[]", "()"])
def test_nesting_past_the_limit_is_unreadable(opening, closing):
    def nested(depth):
        return read_roles(f'{{"Theme": {opening * depth}1{closing * depth}}} <Theme>Ada</Theme>')

    assert nested(DEEPEST - 1) == [("Theme", None)]
    assert nested(DEEPEST) is None


@pytest.mark.parametrize(
    ("reply", "with_lexicon", "without"),
    [
        ('{"FRAME": "Nonsense"} Departing', "Nonsense", "Nonsense"),
        ('[{"frame": "giving"}]', "giving", "giving"),
        (' **"body parts"**. ', "body parts", "body parts"),
        ('{"frame": null, "guess": "Departing"}', "Departing", None),
        ("It is Departing. Yes, Departing!", "Departing", None),
        ('"Giving" evokes Departing', "Departing", None),
        ("It must be Giving", "Giving", None),
        ("It is Non-gradable_proximity", "Non-gradable_proximity", None),
        ("It is departing", None, None),
        ("It is Departing_soon", None, None),
        ("Departing or Body_parts", None, None),
        ("<think>Departing", None, None),
    ],
)
def test_a_frame(reply, with_lexicon, without):
    assert [read_frame(reply, has_lexicon) for has_lexicon in (True, False)] == [with_lexicon, without]


LEFT = {"frame": "Departing", "target": "left", "roles": {"Theme": "Ada"}}


@pytest.mark.parametrize("answer", [LEFT, [LEFT], {"frames": [LEFT]}, {"frames": LEFT}])
def test_all_frames(answer):
    assert read_all(json.dumps(answer)) == [Frame("Departing", ["left"], ADA)]


def test_frames_that_lack_a_part():
    answer = [{"name": "A", "target": ["Bo", "it"]}, {"name": "B", "target": {"start": 3}}, {"target": "Bo"}]
    assert read_all(json.dumps(answer)) == [
        Frame("A", ["Bo", "it"], []),
        Frame("B", [], []),
        Frame(NO_NAME, ["Bo"], []),
    ]
    assert [read_all(reply) for reply in ("{}", '{"frames": []}', "- Departing: left")] == [[], [], None]


def test_an_exact_name_wins_and_an_unclear_one_stands_for_none():
    names = Names(["Co-theme", "Co_theme", "Old_leader"])
    assert [names.meant_by(each) for each in ("Co-theme", "co theme", "OLD-LEADER")] == ["Co-theme", None, "Old_leader"]


def read_in_every_way(reply):
    return read_frame(reply), read_roles(reply), read_all(reply)


@pytest.mark.parametrize(
    "piece", ["{", "}", "<A>", "<a", "</", "```", "<think>", "{a}", "{'", '["\\', "- ", " ", "1", "*", "Non-x"]
)
def test_long_junk_is_unreadable(piece):
    """In quadratic time, this would not end."""
    assert read_in_every_way("?" + piece * (300_000 // len(piece)))[1:] == (None, None)


FRAGMENTS = [
    *"{}[](),:'\"\\\n -*.<>1\0\ud800",
    *"``` <think> </think> <A> </A> None null true Giving".split(),
    *'"frame": "frames": "roles": "target": "name": "span":'.split(),
]
KEYS = st.sampled_from(["frame", "frames", "name", "role", "roles", "elements", "target", "span", "text", ""])
VALUES = st.recursive(
    st.none() | st.booleans() | st.floats() | st.text(max_size=3),
    lambda inner: st.lists(inner, max_size=3) | st.dictionaries(KEYS, inner, max_size=3),
    max_leaves=10,
)


@settings(max_examples=400)
@given(st.lists(st.sampled_from(FRAGMENTS), max_size=30).map("".join) | st.text() | VALUES.map(json.dumps))
def test_any_reply_is_read_or_unreadable(reply):
    frame, roles, frames = read_in_every_way(reply)
    assert frame is None or frame.strip()
    for name, piece in [*(roles or ()), *(role for each in frames or () for role in each.roles)]:
        assert name
        assert piece is None or piece.strip()


@given(
    st.dictionaries(st.sampled_from("ABC"), st.text("ab '\"\\{}[]()é\n,:", min_size=1).map(lambda text: f"x{text}x"))
)
def test_json_and_pythons_spelling_read_alike(roles):
    assert read_roles(f"Sure: {json.dumps(roles)}.") == read_roles(repr(roles)) == list(roles.items())


@pytest.mark.parametrize(
    ("reply", "by_set_1", "by_set_2"),
    [
        ('<thinking>{"Theme": "Bo"}</thinking>{"Theme": "Ada"}', BO, ADA),
        ('[THINK]{"Theme": "Bo"}', BO, None),
        ('{"Theme": "Ada"}<think>Done.</think>', None, ADA),
        ('{"Theme": "Bo"}\nNo: {"Theme": "Ada"}', BO, ADA),
        ('```\n{"Theme": "Bo"}\n```\nNo: {"Theme": "Ada"}', BO, ADA),
        ("- Theme: Ada\n- Path: []", [], ADA),
        ('{"answer": {"Theme": "Ada"}}', [("answer", None)], ADA),
        ('{"target": "Bo"}', [], [("target", "Bo")]),
        ('{"Theme": "[]"}', [("Theme", "[]")], []),
        ("Theme: Ada", None, ADA),
        ("Role | Text\n-|-\nTheme | Ada", None, ADA),
        ("- Theme: Bo\nNo.\n- Theme: Ada", BO + ADA, ADA),
        ('- "Theme": Ada', ADA, [('"Theme"', "Ada")]),
        ('- Theme: "Ada" (who left)', [("Theme", '"Ada" (who left)')], ADA),
        ("- Theme: Ada<|im_end|>", [("Theme", "Ada<|im_end|>")], ADA),
    ],
)
def test_roles_that_set_2_reads_otherwise(reply, by_set_1, by_set_2):
    assert [read_roles(reply, rules=each) for each in "12"] == [by_set_1, by_set_2]


@pytest.mark.parametrize(
    ("reply", "by_set_1", "by_set_2"),
    [
        ("It is not Departing.", "Departing", None),
        ("Body_parts? Answer: Departing", None, "Departing"),
        ("Departing\nBody_parts is wrong.", None, "Departing"),
        ('{"frame": "Giving"}\n{"frame": "Departing"}', "Giving", "Departing"),
        ('{"my_frame": "Nonsense"}', None, "Nonsense"),
    ],
)
def test_frames_that_set_2_reads_otherwise(reply, by_set_1, by_set_2):
    assert [read_frame(reply, rules=each) for each in "12"] == [by_set_1, by_set_2]


def test_a_services_mark_changes_only_the_reason():
    assert [read_roles('Maybe {"Theme": "Ada"} or', rules=each, is_cut_off=True) for each in "12"] == [ADA, None]
    assert read("Let me", "roles", is_cut_off=True) == (None, "cut_off", False)


@pytest.mark.parametrize(
    ("ask", "reply", "how"),
    [
        ("roles", '{"Theme": "Ada"} {"Theme": "Bo"}', "json"),
        ("roles", "<Theme>Ada</Theme>", "tags"),
        ("roles", "- Theme: Ada", "lines"),
        ("frames", '{"frame": "Giving"}', "json"),
        ("frames", "Giving", "prose"),
        ("frames", '{"guess": "Giving"}', "prose"),
        ("all", "[]", "json"),
        ("all", "<think>So", "cut_off"),
        ("roles", '{"Theme": "A', "cut_off"),
        ("frames", "<think>So</think> \n", "empty"),
        ("roles", "No {idea}.", "no_answer"),
    ],
)
def test_how_a_reply_was_read(ask, reply, how):
    assert read(reply, ask)[1:] == (how, False)
