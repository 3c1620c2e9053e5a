"""The rules for reading a reply, clause by clause."""

import json
from dataclasses import replace

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from framecmp.lexicon import Names
from framecmp.pairing.outcome import FORMS, REASONS, Frame
from framecmp.questions import replies
from framecmp.questions.replies.envelopes import Reply
from framecmp.questions.replies.markup import Question
from tests.questions.replies.wrapping import FIRST_THOUGHTS, THOUGHTS

TEXT = "Giving Bo none of it , Ada left ' Oslo ' today in 1998"
FRAMES = Names(["Giving", "Departing", "Quitting_a_place", "Motion", "Body_parts"])
ROLES = Names(["Theme", "Source", "Time", "Target", "Role", "Text"])
A, B, T = '{"Theme": "Ada"}', '{"Theme": "Bo"}', '{"Time": "today"}'
OTHER = '{"Cook": "Ann", "Food": "eggs"}'
ADA, BO, TODAY = [("Theme", "Ada")], [("Theme", "Bo")], [("Time", "today")]


def read(reply, ask="roles", is_cut_off=False, has_lexicon=True):
    candidates = ["Departing", "Quitting_a_place"] if has_lexicon else []
    question = Question(ask, TEXT, FRAMES, lambda _: ROLES, "left", "leave.v", candidates, "Departing")
    return replies.read(Reply(reply, is_cut_off), question)


def roles(reply, **more):
    """Return the roles, or why the reply is unreadable."""
    reading = read(reply, **more)
    return reading.frames[0].roles if reading.frames else reading.how


def frame(reply, **more):
    reading = read(reply, "frames", **more)
    return reading.frames[0].name if reading.frames else reading.how


@pytest.mark.parametrize(("opener", "closer"), [*THOUGHTS, FIRST_THOUGHTS[0]])
def test_thoughts(opener, closer):
    assert roles(f"{opener}\n{T}\n{closer}\n{A}") == ADA
    assert roles(f"{T}\n{closer}\n{A}") == ADA
    assert roles(f"{opener}\n{A}") == "cut_off"
    assert roles(f"{opener}{A}{closer} ") == "empty"


@pytest.mark.parametrize(
    ("reply", "expected"),
    [
        (f"{A}<think>\n{B}</think><thought>\n{B}</thought>", ADA),
        (f"{A}<think>", "cut_off"),
        (f"<think><think></think>{T}</think>{A}", ADA),
        (f"<thinking>{T}</think>{A}", ADA),
        (f"<THINK>{A}", ADA),
        (f"analysis: {A}", ADA),
        (f"My analysisOf it: {A}", ADA),
        ("- Theme: Ada</s><|im_end|>", ADA),
        ("<|im_end|>", "empty"),
    ],
)
def test_what_is_left_of_thoughts(reply, expected):
    assert roles(reply) == expected


def test_a_reply_that_its_service_cut_off():
    for reply in f"<think>Hm.</think>\n{A} since", f"So:\n```\n{A}\n```\nsince":
        assert roles(reply, is_cut_off=True) == ADA
    for reply in f"So: {A}", f"```\n{A}", "- Theme: Ada", '{"Theme": "A', "", "```\n```":
        assert roles(reply, is_cut_off=True) == "cut_off"
    assert frame("**Departing**\nsince", is_cut_off=True) == "Departing"
    assert frame("Answer: Departing", is_cut_off=True) == "cut_off"


@pytest.mark.parametrize(
    ("reply", "expected"),
    [
        ("{'Theme': ('Ada',), 'Time': None,}", ADA),
        (f"As in [1] {{or not}}: {A}", ADA),
        (f"{A}\n[ {B}", ADA),
        (f"[ {A}", "cut_off"),
        (f"```\n[ {B}\n```\n{A}", ADA),
        (f"[first: {A}]", ADA),
        (f"[[{A}], 1]", ADA),
        (f"[{A}, ...]", "unclear"),
        (f'{{"roles": {A}, "Source": [], "Time": today}}', "unclear"),
        ('{"Theme": Ada}', "unclear"),
        ("[" * 200 + "]" * 200 + A, ADA),
        (f"{A},\n{B} {T}", ADA + BO + TODAY),
        ('{"role": "Theme", "text": "Ada"}\n{"name": "Theme", "span": "Bo"}', ADA + BO),
        ('{"role": "Theme", "text": "Ada"}', ADA),
        ('{"Role": "Bo", "Text": "it"}', [("Role", "Bo"), ("Text", "it")]),
        (f"{B}\nNo.\n{A}", ADA),
        ('{"Theme": ["Bo"]}\n{"Theme": ["Ada"]}', BO + ADA),
        ("- Theme: Ada\n- Time: []\n- [ ] Source", ADA),
        ("- Theme: Ada\n {} ", ADA),
        ("It has no roles: {}.", []),
        (f"{OTHER} or {{}}", [("Cook", "Ann"), ("Food", "eggs")]),
    ],
)
def test_finding_json(reply, expected):
    assert roles(reply) == expected


@pytest.mark.parametrize(
    ("reply", "expected", "several"),
    [
        (f"Say {A} here.\n{OTHER}", ADA, True),
        (f'{{"Theme": "A da", "Time": "never"}}\n{OTHER}', [("Theme", "A da"), ("Time", "never")], True),
        (f'{A}\n{{"Theme": "Bo", "Time": "never", "Source": "Rome"}}', ADA, True),
        (f"{{}}\n{OTHER}", [], True),
        (f"{A}\n{{}}", ADA, True),
        ('{"Theme": "Al"}\nOr\n{"Theme": "Cy"}', [("Theme", "Cy")], True),
        (f"{A}\nI had {B}", ADA, True),
        (f"{A}\nOr: {B} maybe", ADA, True),
        (f"{B}\nNo: {A}.", ADA, True),
        (f"{B}\n**No:** `{A}`", ADA, True),
        (f"Not {B} but {A} then", ADA, True),
        (f"Core: {A}\nOther: {T}", ADA + TODAY, False),
        (f'Core: {B}\nOther: {T}\nNo: {{"theme": "Ada"}}', [("theme", "Ada")], True),
        (f"{A}\nAgain: {A}", ADA, False),
    ],
)
def test_choosing_among_roles(reply, expected, several):
    assert (roles(reply), read(reply).had_several) == (expected, several)


@pytest.mark.parametrize(
    ("reply", "expected"),
    [
        ('{"FRAME": "Nonsense", "old_frame": "Motion"}\nAnswer: Departing', "unclear"),
        ('{"FRAME": "Nonsense", "old_frame": "Motion"}', "Nonsense"),
        ('[{"Best_Frame": "*motion*"}]', "motion"),
        ('{"frame_a": "x", "frame_b": "y"}', "no_answer"),
        ('{"frame": "Departing"}\n{"frame": "Motion"}', "unclear"),
        ('{"frame": "Departing"}\n{"frame": "Quitting_a_place"}\n{"frame": null}', "Quitting_a_place"),
        ('{"frame": "Departing"}\nnot {"frame": "Quitting_a_place"}', "Departing"),
        ("Motion? **ANSWER**: body parts.", "body parts"),
        ("Motion? «Answer»: departing", "departing"),
        ("Motion? Frame: `departing`, since", "departing"),
        ("Motion? The correct frame: departing", "departing"),
        ('The answer is: "departing", not Motion', "departing"),
        ("The correct frame for the word in leave.v is departing, unlike Motion", "departing"),
        ("I seek the correct frame. It is Departing", "Departing"),
        ("The incorrect frame here is departing", "no_answer"),
        ("The answer is surely departing", "no_answer"),
        ("The answer is Departing. A related frame is Quitting_a_place.", "Departing"),
        ("The correct frame is Departing. A related frame is Quitting_a_place.", "Departing"),
        ("The frame is Departing. Answer: Motion", "unclear"),
        ("Answer: Departing\nAnswer: Quitting_a_place", "Quitting_a_place"),
        ("\n**motion**.\n", "motion"),
        ("<motion>", "motion"),
        ("Motion? Answer: <departing>", "departing"),
        ('{"frame": "<Motion>"}', "Motion"),
        ("Departing\nMotion is wider.\nDeparting.", "Departing"),
        ("Departing\nMotion", "unclear"),
        ("Motion\nDeparting is narrower.", "unclear"),
        ("It evokes Motion, yes, Motion", "Motion"),
        ("It evokes motion, or Motions", "no_answer"),
        ("It is not Motion.", "no_answer"),
        ("Departing: no word of law.\nQuitting_a_place: to go away.", "unclear"),
        ('{"frame": "B) Departing", "label": "verb"}', "Departing"),
        ('It doesn’t evoke the frame "Motion" but Departing', "unclear"),
        ("Departing rather than a **Motion** frame", "Departing"),
        ("It evokes the Departing frame, instead of Motion.", "Departing"),
        ("Frame: Departing (unlikely)", "no_answer"),
        ("Answer: Departing\nHmm, no. I go with Quitting_a_place.", "unclear"),
        ("Frame: Departing\nFrame: Quitting_a_place\nI cannot decide.", "unclear"),
        ("Let me consider each candidate.\n**Departing**\nIt is about motion.", "unclear"),
        ('It should look like {"frame": "Departing"}.', "unclear"),
        ('{"frame": "Departing"}\nExample 2: "Bo quit"\n{"frame": "Quitting_a_place"}', "unclear"),
        ("It is not just Motion", "no_answer"),
        ("Why not? Motion fits", "Motion"),
        ("Giving evokes Motion", "no_answer"),
        ("The verb left evokes Motion", "Motion"),
        ("It evokes Giving, not Motion", "Giving"),
    ],
)
def test_a_frame(reply, expected):
    assert frame(reply) == expected


def test_a_frame_without_a_lexicon():
    replies = ["motion", "Answer: Motion", "It evokes Motion", "Departing\nThat is all."]
    assert [frame(each, has_lexicon=False) for each in replies] == ["motion", "Motion", "Motion", "Departing"]


@pytest.mark.parametrize(
    ("ask", "reply", "how", "several"),
    [
        ("frames", '{"frame": "Motion"} {"frame": "motion"}', "json", False),
        ("frames", '{"frame": "Motion"} {"frame": "Giving"}', "json", True),
        ("frames", "Answer: Motion\nAnswer: Giving", "prose", True),
        ("frames", "Motion", "prose", False),
        ("roles", "<Theme>Ada</Theme>", "tags", False),
        ("roles", "Theme: Bo\nNo.\nTheme: Ada", "lines", False),
        ("all", '{"frames": []}\n{"frame": "Motion", "target": "left"}', "json", True),
    ],
)
def test_how_a_reply_was_read(ask, reply, how, several):
    assert read(reply, ask)[1:3] == (how, several)


@pytest.mark.parametrize(
    ("answer", "expected"),
    [
        ({"Elements": {"Theme": "Ada"}, "notes": {"a": "b"}}, ADA),
        ({"ROLES": [{"role": "Theme", "span": [23, 26], "text": "Ada"}, {"name": "Time", "span": None}]}, ADA),
        ({"why": "so", "result": {"frame": "Departing", "found": {"Theme": "Ada"}}, "notes": []}, ADA),
        ({"why": "so", "result": []}, []),
        ({"elements": None, "roles": {"Theme": "Ada"}}, ADA),
        ({"Theme": "Ada", "more": {"a": "b"}}, ADA),
        ({"Theme": "Bo", "more": {"Theme": "Ada"}}, ADA + BO),
        ({"a": {"Theme": "Ada"}, "b": {"Time": "today"}}, ADA + TODAY),
        ({"Frame": "Departing", "target": "Bo"}, [("target", "Bo")]),
        ({"frame": "Departing"}, "no_answer"),
        (
            {"Theme": "Ada", "Item": "Bo", "Reason": "today", "word": "left"},
            [*ADA, ("Item", "Bo"), ("Reason", "today")],
        ),
        ([{"role": "Theme", "text": "Ada"}, {"role": "Result", "text": "Cy"}], [*ADA, ("Result", "Cy")]),
        ({"answer": "Theme: Ada\nTime: today"}, ADA + TODAY),
        ([A], ADA),
        ({"generations": [{"text": A}]}, "unclear"),
        ({"Theme": ["Ada", "Bo"], "Time": 1998}, [*ADA, *BO, ("Time", "1998")]),
        ({"Theme": "NONE", "Time": "n/a", "Source": ["Null", "[]", "{}", " ", False, None]}, [("Theme", "NONE")]),
        ({"Theme": True, "Time": {"text": "today"}}, [("Theme", None), *TODAY]),
        ([{"Theme": "Ada"}, {"role": "Time", "words": "today"}], ADA + TODAY),
    ],
)
def test_roles_in_json(answer, expected):
    assert roles(json.dumps(answer)) == expected


TABLE = "| Role | Text | Why |\n|:--|--|--|\n"


@pytest.mark.parametrize(
    ("reply", "expected"),
    [
        (f"<Theme>Bo</Theme> {A}", ADA),
        ("<all><Who>Ada</Who></all>\n- Theme: Bo", BO),
        (f"{TABLE}| Theme | Bo |\n| Who | Ada |", [*BO, ("Who", "Ada")]),
        (f'{TABLE}| **Theme** | "Ada" | she left |', ADA),
        (f"Theme: Bo\n{TABLE}| Theme | Ada |", "unclear"),
        (f'{TABLE}| "Theme" | a \\| b |', [("Theme", "a | b")]),
        (f"{TABLE}| Theme | Bo |\n\n{TABLE}| Theme | Ada |", ADA),
        (f"{TABLE}| Theme | Bo |\n{TABLE}| Theme | Ada |", ADA),
        (f"{TABLE}| Theme | Bo |\n\n| A | B |\n|-|-|\n| Theme | Ada |", ADA),
        (f"{TABLE}| Theme | Bo |\n|--|--|\n| Theme | Ada |\n| - | - |", BO + ADA),
        ("| Theme | Ada |", ADA),
        ("<fe:Theme>Ada</fe:Theme> <2nd>Bo</2nd>", [("Theme", "Ada"), ("2nd", "Bo")]),
        *((f"- Theme: {quoted}", ADA) for quoted in ["„Ada“", "»Ada«", "‚Ada‘", "”Ada”", "‹Ada›", "『Ada』"]),
        ('- "Theme": Bo\n- Time: today', BO + TODAY),
        ("- Theme: `` Ada '' (she left)\n- Time: ``today``", ADA + TODAY),
        ("- Theme: `Cy`", [("Theme", "Cy")]),
        ("- Cook: Ann\n- Food: eggs", [("Cook", "Ann"), ("Food", "eggs")]),
        ("Core:\n- Theme: Ada\nOther:\n- When: today", [*ADA, ("When", "today")]),
        ("- Subject: Ada\n- Adverb: today\nSo:\n- Theme: Ada", ADA),
        (f"Input: {TEXT}\nMarked word: left\nTheme: Ada", ADA),
        ("- Role: Theme\n- Role: Time", "no_answer"),
        ("Source: **left** ' Oslo '", "unclear"),
        ("Theme, `Ada`, Target, `Bo`", "unclear"),
        ("[Time today [ sic ]]\n[Theme Ada]", "unclear"),
        ("Theme: Ada\nItem: Bo", [*ADA, ("Item", "Bo")]),
        ("- Theme: __Ada__\n  - Role: Core\n- Time（core）：today\n- Source: {}", ADA + TODAY),
        ("<Theme> Ada\nTime: today", ADA + TODAY),
        ("[Theme: Ada] left [Time: today]", ADA + TODAY),
        ('the Text is "it"', [("Text", "it")]),
        ("| Source | Value |\n|-|-|\n| Theme | Ada |", "unclear"),
        ("Theme: Ada\n\nNon-core:\nSource: a port", [*ADA, ("Source", "a port")]),
        ("Theme: Ada\n\nQuestion: Who came?\nTheme: Cy", ADA),
        ("Sentence: Cy came.\nTheme: Cy\n\nTheme: Ada", ADA),
        ("Theme: Bo\nSource: today\nFinal answer:\nTheme: Ada\nTime: today", "unclear"),
        ('Theme: Ada\nThe time is given by "today".', "unclear"),
        (f"{A}\nIf you like, you could add:\n{T}", "unclear"),
        ("Sure: here you go\n\n- Theme: Ada", ADA),
        *((f"{bullet}Theme: Ada", ADA) for bullet in ["A. ", "(a) ", "(1) ", "1.", "**1. ", "- [x] "]),
        *((f"Theme: {both}", ADA + BO) for both in ['["Ada", "Bo"]', '"Ada" and "Bo"', "\n- Ada\n- Bo"]),
        ("Theme:\n- Ada\n- Cy", [*ADA, ("Theme", "Cy")]),
        ('Theme: {"span": "Ada"}', "unclear"),
        ("<Theme> Ada\n<Time> today", ADA + TODAY),
        ("\\boxed{\\text{Theme: Ada; Time: today}}", ADA + TODAY),
        ("Note: sure\n**theme:** Ada", [("theme", "Ada")]),
        ('{\n"Theme": "Ada",\n"Ti', "cut_off"),
        ('- Theme: "Ada" is "who left"\n- __Time__: “today”', ADA + TODAY),
        ("- Source: ' Oslo ' today", [("Source", "' Oslo ' today")]),
        ("- Theme: 'Ada's' (sic)", [("Theme", "Ada's")]),
        ("- Theme: Ada\n\n- Theme: Bo", ADA + BO),
        ("- Theme: Bo\n- Time: today\nNo.\n- Theme: Ada", TODAY + ADA),
        ("- Theme: Bo\n- Time: today\nNo.\n- Theme: Ada\n- Time: N/A", ADA),
        ("- Theme: Ada\nWhy:\n- Theme: who moves\nAnd:\n- Time: when", ADA),
        ("- Theme: who moves\nSo:\n- Theme: Ada", ADA),
    ],
)
def test_roles_in_tags_and_lines(reply, expected):
    assert roles(reply) == expected


CALLED = "`` Go , '' said Tom J . of the economy - and we - in May to 1,000 on Dec. 1"


@pytest.mark.parametrize(
    ("reply", "expected"),
    [
        ("""- Message: "`` Go , '' said" - his words""", [("Message", "`` Go , '' said")]),
        ("- Message: `` Go , '' (his words)", [("Message", "`` Go , ''")]),
        ("Speaker=Tom J ., Time=in May", [("Speaker", "Tom J ."), ("Time", "in May")]),
        ("role=Speaker, text=Tom J .", [("Speaker", "Tom J .")]),
        ('{"roles": ["Economy"], "spans": ["economy"]}', [("Economy", "economy")]),
        ('{"types": ["economy"], "spans": ["economy"]}', [("economy", "economy")]),
        ("The Time is Dec. 1 here.", None),
        ("- [sentence] => said", [("sentence", "said")]),
        ("J . of the economy - Speaker", [("Speaker", "J . of the economy")]),
        ("- Message: `` Go , '' - his words", [("Message", "`` Go , ''")]),
        ("- Economy ~ [economy]", [("Economy", "economy")]),
        ("r: economy\nw: economy", None),
        ("Speaker => 1,000 - the people", None),
        ('{"Time": "in May", "Topic": ["economy"]}', None),
        ("| Tom | in May |\n|--|--|\n| Speaker | Time |", None),
        ("| Economy | economy |\n| Who | Tom |", [("Economy", "economy"), ("Who", "Tom")]),
        ("Message:\n  Go\nMessage:\n  we", [("Message", "Go"), ("Message", "we")]),
        ("- Role: Speaker: Tom\n- Role: Time: never", [("Speaker", "Tom"), ("Time", "never")]),
        ("- role: Speaker\n  text: Tom\n- role: Time\n  text: never", [("Speaker", "Tom"), ("Time", "never")]),
        ("[Message the economy - and we]\n[Message Go]", [("Message", "the economy - and we"), ("Message", "Go")]),
        ('Speaker:\n  "Tom" - he talks', [("Speaker", "Tom")]),
        ("Tom - the talker: Speaker", None),
        ('"May" is the Time period.', None),
        ("Economy is economy - the noun", None),
    ],
)
def test_texts_and_names_that_look_like_markup_or_like_each_other(reply, expected):
    names = Names(["Speaker", "Message", "Economy", "Role", "Time", "Time_period", "Sentence"])
    frames = replies.read(Reply(reply), Question("roles", CALLED, FRAMES, lambda _: names, "said", frame="F")).frames
    assert (frames and frames[0].roles) == expected


@pytest.mark.parametrize("answer", [{}, {"Theme": ["Ada", "Bo"]}, {"roles": [{"role": "Role", "text": "Giving"}]}])
def test_the_shape_that_was_asked_for_is_read_as_within_prose(answer):
    assert read(json.dumps(answer))[:3] == read(f"So:\n{json.dumps(answer)}")[:3]


def test_names_with_vowel_signs():
    question = Question("roles", "राम ने दी", Names(["देना"]), lambda _: Names(["दाता"]), frame="देना")
    for reply in "<दाता>राम</दाता>", "- दाता: राम":
        assert replies.read(Reply(reply), question).frames == [Frame("देना", [], [("दाता", "राम")])]
    for reply in "**देना**", "Answer: देना।", "Answer: देना, so":
        assert replies.read(Reply(reply), replace(question, ask="frames")).frames == [Frame("देना", [], [])]


def test_none_is_a_text_if_a_sentence_without_spaces_has_it():
    question = Question("roles", "他给了None一本书", FRAMES, lambda _: ROLES, frame="Giving")
    assert replies.read(Reply('{"Theme": "None"}'), question).frames[0].roles == [("Theme", "None")]


LEFT = '{"Name": "Departing", "target": "left", "elements": {"Theme": "Ada"}}'
FRIED = '{"frames": [{"frame": "Apply_heat", "target": "fried", "roles": {"Cook": "Ada"}}]}'


@pytest.mark.parametrize(
    ("reply", "count"),
    [(LEFT, 1), (f"[{LEFT}]", 1), (f'{{"frames": [{LEFT}]}}\n{FRIED}', 1), (f"{LEFT},\n{LEFT}", 2), ("So [].", 0)],
)
def test_all_frames(reply, count):
    assert read(reply, "all").frames == [Frame("Departing", ["left"], ADA)] * count


def test_frames_that_prose_parts_are_not_taken_for_drafts():
    other = '{"frame": "Giving", "target": "Giving", "roles": {"Theme": "none of it"}}'
    assert read(f"{other}\nThe other verb gives this:\n{LEFT}", "all").how == "unclear"


def test_a_frame_without_a_usable_target_is_kept():
    reply = '[{"frame": "Motion"}, {"frame": "Giving", "target": {"start": 0}}]'
    assert read(reply, "all").frames == [Frame("Motion", [], []), Frame("Giving", [], [])]


@pytest.mark.parametrize(
    "piece",
    ["{", "[]", "[a{}]", "<think>", "<|", "<a>", '"', "```", "|-|\n", "correct frame ", "answer is ", "not the ", " "],
)
def test_long_junk_holds_no_answer(piece):
    """In quadratic time, this would not end."""
    reply = "?" + piece * (100_000 // len(piece)) + "?"
    assert read(reply, "frames").frames is None
    assert roles(reply) in ([], *REASONS)


PIECES = [
    *"{}[](),:'\"\\\n\r -*.<>1\0\ud800",
    *"``` <think> </think> <Theme> </Theme> None null true Giving Ada Answer: not Theme: | |-| “ _ analysisA".split(),
    *'"frame": "frames": "roles": "target": "name": "span":'.split(),
    "frame is ",
]
KEYS = st.sampled_from(["frame", "frames", "name", "role", "roles", "answer", "target", "Theme", "text", "Ada", ""])
VALUES = st.recursive(
    st.none() | st.booleans() | st.floats() | st.text(max_size=3) | KEYS,
    lambda inner: st.lists(inner, max_size=3) | st.dictionaries(KEYS, inner, max_size=3),
    max_leaves=10,
)


@settings(max_examples=300)
@given(st.lists(st.sampled_from(PIECES), max_size=30).map("".join) | VALUES.map(json.dumps), st.booleans())
def test_any_reply_is_read_or_unreadable(reply, is_cut_off):
    for ask in "frames", "roles", "all":
        frames, how, *_ = read(reply, ask, is_cut_off)
        assert how in (REASONS if frames is None else FORMS)
        assert all(each.name and all(name and piece != "" for name, piece in each.roles) for each in frames or ())


@given(VALUES.map(json.dumps))
def test_the_shortcut_for_bare_json_changes_nothing(reply):
    for ask in "roles", "all":
        assert read(reply, ask)[:3] == read(f"So\n{reply}", ask)[:3]


@pytest.mark.parametrize("around", ["{}", "```json\n{}\n```"])
@pytest.mark.parametrize("word", ["role", "Theme", "part"])
def test_a_role_called_role_whose_text_is_a_name_too(around, word):
    for ask, answer in [
        ("roles", {"Role": word}),
        ("all", {"frames": [{"frame": "Departing", "target": "left", "roles": {"Role": word}}]}),
        ("all", {"frames": [{"target": "left", "frame": "Departing", "roles": [{"role": "Role", "text": word}]}]}),
    ]:
        question = Question(ask, f"Ada left the {word}", FRAMES, lambda _: ROLES, "left", frame="Departing")
        (found,) = replies.read(Reply(around.format(json.dumps(answer)), False), question).frames
        assert (found.name, found.roles) == ("Departing", [("Role", word)])


def test_time_is_linear_in_the_depth_of_lists_of_objects():
    assert roles('[{"a": ' * 14 + A + "}]" * 14) == ADA


def test_an_end_token_and_a_long_text_after_it_leave_a_frame_stated():
    assert frame("`Departing`<|im_end|>" + " and so on" * 50) == "Departing"


@pytest.mark.parametrize(
    "reply",
    [
        "Frame: Departing\nFits: No",
        'When it describes a trip, "left" evokes Departing.',
        '"left" evokes Departing. That sense is irrelevant here.',
    ],
)
def test_a_frame_that_is_only_considered_is_not_chosen(reply):
    assert frame(reply) == "unclear"


@pytest.mark.parametrize(
    ("reply", "expected"),
    [
        ('Theme: Bo\n\nCorrection: "Ada" is meant.', "unclear"),
        ("Theme: Ada\nTime: today\nTheme: Ada\nTime: to", "unclear"),
        ("Theme: Ada\nSource: CNI\nTime: (implicit, not stated)", ADA),
        ("Theme (Ada), Time (today)", ADA + TODAY),
    ],
)
def test_corrections_loops_and_null_instantiations(reply, expected):
    assert roles(reply) == expected


def test_an_abbreviation_at_the_end_and_an_escaped_dollar():
    question = Question("roles", "Bo paid $3 at 6 a.m.", FRAMES, lambda _: ROLES, "paid", frame="Giving")
    (read_frame,) = replies.read(Reply("Theme: \\$3\nTime: at 6 a.m."), question).frames
    assert read_frame.roles == [("Theme", "$3"), ("Time", "at 6 a.m.")]


@pytest.mark.parametrize(("sentence", "text"), [("Bo paid 3.5.", "3.5."), ("Bo paid 3.5 , Cy said", "3.5,")])
def test_a_mark_after_a_decimal_number_is_no_part_of_it(sentence, text):
    question = Question("roles", sentence, FRAMES, lambda _: ROLES, "paid", frame="Giving")
    assert replies.read(Reply(f"Theme: {text}"), question).how == "unclear"


def test_frames_as_keys():
    reply = '{"Departing": {"target": "left", "roles": {"Theme": "Ada"}}}'
    assert read(reply, "all").frames == [Frame("Departing", ["left"], ADA)]
