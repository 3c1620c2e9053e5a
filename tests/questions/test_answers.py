"""Scoring answers, in each layout."""

import csv
import io
import json

import pytest

import framecmp
from tests.helpers import LEXICON, frame, jsonl, record, run, triple, warned

GAVE = record("Ada gave Bo maps today", frame("Giving", "gave", Donor="Ada", Theme="maps", Time="today"), id="a")
LEFT = record("she paid and she left", frame("Departing", "left", Theme=[0, 3]), id="b")
GOLD = jsonl(GAVE, LEFT, record("Title", id="c", entities=[{"name": "person", "span": "Title"}]))
ROLES = {"a": '{"Donor": "Ada", "Theme": "Bo", "Time": "today"}', "b": '{"Theme": "she"}'}
OF_ROLES = (1 + 0.5 + 1, 3.5, 3.5)  # Bo is wrong. "she" is the gold's piece, although the other is nearer.
TWO = record("Ada gave maps and left", frame("Giving", "gave", Donor="Ada"), frame("Departing", "left", Theme="Ada"))


def replies(by_id):
    return jsonl(*({"id": name, "response": reply} for name, reply in by_id.items()))


def counts(result):
    return tuple(result.to_dict()["answers"][name] for name in ("asked", "read", "unreadable", "missing"))


def chat(name, reply):
    return {"id": "r", "custom_id": name, "response": {"status_code": 200, "body": vllm(name, reply)["response"]}}


def vllm(name, reply):
    return {"custom_id": name, "response": {"choices": [{"message": {"content": reply}}]}, "error": None}


def responses(name, reply):
    thoughts = {"type": "reasoning", "content": [{"type": "reasoning_text", "text": "{}"}]}
    return {"custom_id": name, "response": {"body": {"output": [thoughts, {"content": [{"text": reply}]}]}}}


def anthropic(name, reply):
    content = [{"type": "thinking", "thinking": "{}"}, {"text": reply[:3]}, {"text": reply[3:]}]
    return {"custom_id": name, "result": {"type": "succeeded", "message": {"content": content}}}


FAILED = [
    {"custom_id": "a", "response": None, "error": {"code": "expired"}},
    {"custom_id": "a", "response": {"status_code": 429, "body": {}}, "error": None},
    {"custom_id": "a", "result": {"type": "errored"}},
]


@pytest.mark.parametrize("layout", [chat, vllm, responses, anthropic])
def test_batch_results_with_retries(score, layout):
    result = score(GOLD, jsonl(*FAILED, *(layout(*each) for each in ROLES.items()), *FAILED), ask="roles")
    assert (triple(result), counts(result)) == (OF_ROLES, (2, 2, 0, 0))
    assert "|asked:roles|" in result.signature


def test_replies_as_a_table_with_other_names(score):
    table = io.StringIO()
    csv.writer(table).writerows([("key", "output"), *ROLES.items()])
    assert triple(score(GOLD, table.getvalue(), ask="roles", system_fields="id=key,response=output")) == OF_ROLES


def test_a_folder_of_answers(write):
    files = [write(jsonl(chat(*each)), f"run/{each[0]}.jsonl") for each in ROLES.items()]
    assert triple(framecmp.score(write(GOLD), files[0].parent, ask="roles", framenet=LEXICON)) == OF_ROLES


@pytest.mark.parametrize(
    ("answers", "asked", "expected"),
    [
        ([{"id": "a", "frame": "giving"}, {"id": "b", "frame": None}], "frames", (1, 2, 2)),
        ([{"id": name, "elements": json.loads(reply)} for name, reply in ROLES.items()], "roles", OF_ROLES),
        # Offsets are never moved to the gold's piece.
        ([{"id": "a", "elements": {}}, {"id": "b", "elements": {"Theme": [13, 16]}}], "roles", (0, 3.5, 1)),
        (
            [{"id": "a", "frame": "Giving"}, {"id": "b", "frame": "departing", "elements": {"THEME": "she"}}],
            "frames+roles",
            (3, 5.5, 3),
        ),
        (
            [
                {"id": "a", "frames": []},
                {"id": "b", "frames": [frame("departing", [17, 21], theme="she"), frame("Giving", "paid")]},
                {"id": "c", "frames": [frame("Giving", "Title")]},
            ],
            "all",
            (2, 5.5, 3),
        ),
    ],
)
def test_parsed_answers(score, answers, asked, expected):
    result = score(GOLD, jsonl(*answers))
    assert (triple(result), counts(result)) == (expected, (2, 2, 0, 0))
    assert f"|asked:{asked}|lexicon:" in result.signature


@pytest.mark.parametrize("more", [{"response": '{"Donor": "Ada"}'}, {"elements": {"Donor": "Ada"}}])
def test_a_question_with_an_answer_added(write, score, more):
    gave, left = framecmp.questions(write(jsonl(TWO)), "roles", framenet=LEXICON, with_answers=True)
    result = score(jsonl(TWO), jsonl(left, gave | more), on_mismatch="zero")
    assert (triple(result), counts(result)) == ((1, 2, 1), (2, 1, 0, 1))
    with pytest.raises(framecmp.InputError, match="Are these the questions"):
        score(jsonl(TWO), jsonl(gave, left))


def test_the_gold_with_replies_added_is_not_scored_as_a_perfect_system(score):
    rows = jsonl(*(each | {"response": ROLES[each["id"]]} for each in (GAVE, LEFT)))
    with pytest.raises(framecmp.InputError, match=r"--ask roles.*--system-fields response="):
        score(rows, rows)
    assert triple(score(rows, rows, ask="roles")) == OF_ROLES
    assert triple(score(rows, rows, system_fields="response=")) == (5.5, 5.5, 5.5)


def test_a_parsers_output_may_keep_its_replies(score):
    gold = {"id": 1, "text": "Ada gave", "frame": "Giving", "target": "gave", "elements": {"Donor": "Ada"}}
    parsed = gold | {"elements": {"Theme": "Ada"}, "response": "The Theme is Ada."}
    assert triple(score(jsonl(gold), jsonl(parsed))) == (1, 2, 2)
    with pytest.raises(framecmp.InputError, match="--ask roles"):
        score(jsonl(gold), jsonl(parsed | {"elements": {}}))


def test_names_are_respelled_by_the_lexicon_or_else_the_gold(write):
    gold, answers = write(GOLD), write(replies({"a": '{"DONOR": "Ada", "recipient": "Bo", "Giver": "Ada"}', "b": "{}"}))
    result = framecmp.score(gold, answers, ask="roles", framenet=LEXICON)
    assert triple(result) == (1, 3.5, 1 + 1 + 0.5)
    assert warned(result, "respelled as in the lexicon: 2")
    assert warned(result, "stand for none in the lexicon: 1")
    result = framecmp.score(gold, answers, ask="roles", uniform=True)
    assert (triple(result), result.signature.endswith("lexicon:none")) == ((1, 4, 3), True)
    assert warned(result, "stand for none in the gold: 2")


def test_a_lexicon_that_helps_to_read_replies_is_in_the_signature(write):
    gold, answers = write(GOLD), write(replies({"a": "giving", "b": "It evokes Commitment."}))
    with_lexicon, without = (framecmp.score(gold, answers, ask="frames", framenet=each) for each in (LEXICON, None))
    assert (counts(with_lexicon), counts(without)) == ((2, 2, 0, 0), (2, 1, 1, 0))
    assert with_lexicon.signature != without.signature
    assert warned(without, "--framenet")


def test_each_frame_without_a_target_is_wrong(score):
    lemma = {"frame": "Giving", "target": "gav"}  # In a parser's file, so many half words would stop the run.
    answers = {"a": json.dumps([{"frame": "Giving"}, {"frame": "Giving", "target": None}, lemma])}
    answers["b"] = json.dumps({"frame": "Giving", "target": "(no target)"})
    assert triple(score(GOLD, replies(answers), ask="all")) == (0, 5.5, 4)


def test_a_gold_with_lexical_units_in_place_of_targets(score):
    gold = jsonl({"id": "a", "text": "Ada gave", "lu": "give.v", "frame": "Giving"})
    assert triple(score(gold, replies({"a": "Giving"}), ask="frames")) == (1, 1, 1)


def test_unreadable_replies(score):
    result = score(GOLD, replies({"a": None, "b": ROLES["b"]}), ask="roles")
    assert (triple(result), counts(result)) == ((1, 3.5, 1), (2, 1, 1, 0))
    with pytest.raises(framecmp.InputError, match=r':1: no reply can be read.*"Sorry"'):
        score(GOLD, replies({"a": "Sorry", "b": ""}), ask="roles")


def test_an_unreadable_reply_is_shown_as_text(write, tmp_path):
    answers = write(replies({"a": "No \x1b[31m</script><img src=x> \ud800", "b": "{}"}))
    page = tmp_path / "page.html"
    shown = run("score", write(GOLD), answers, "--ask", "roles", "--uniform", "-v", "--html", page).stdout
    assert "<img src=x>" in shown
    assert "\x1b" not in shown
    assert "Questions: 2 asked, 1 read, 1 unreadable, 0 missing" in shown
    assert "img src=x" in page.read_text("utf-8")
    assert "<img src=x>" not in page.read_text("utf-8")


@pytest.mark.parametrize("layout", [chat, lambda name, reply: {"id": name, "response": reply}])
def test_answers_in_memory(layout):
    answers = (layout(*each) for each in ROLES.items())
    assert triple(framecmp.score([GAVE, LEFT], answers, ask="roles", framenet=LEXICON)) == OF_ROLES


def test_a_missing_answer_leaves_out_its_question_and_not_its_sentence(write, score):
    gave, left = (each["id"] for each in framecmp.questions(write(jsonl(TWO)), "frames"))
    answers = replies({gave: "Giving"})
    with pytest.raises(framecmp.MismatchError, match=f"1 of the 2 questions has no answer.*{left}.*--on-mismatch zero"):
        score(jsonl(TWO), answers)
    zero, skip = (score(jsonl(TWO), answers, on_mismatch=each) for each in ("zero", "skip"))
    assert (triple(zero), triple(skip), counts(zero), counts(skip)) == ((1, 2, 2), (1, 1, 1), *[(2, 1, 0, 1)] * 2)


def test_compare_leaves_a_skipped_question_out_for_all_systems(write):
    gold = write(jsonl(TWO))
    gave, left = (each["id"] for each in framecmp.questions(gold, "frames"))
    systems = write(replies({gave: "Giving"})), write(replies({gave: "Giving", left: "Giving"}))
    found = json.loads(run("compare", gold, *systems, "--on-mismatch", "skip", "--samples", 20, "--json").stdout)
    assert [(each["total"]["matched"], each["total"]["gold"]) for each in found["systems"]] == [(1, 1), (1, 1)]


SOME_ID = "0" * 16 + "-" + "0" * 8 + "-1"


@pytest.mark.parametrize(
    ("answers", "problem"),
    [
        (replies(ROLES) + replies({"a": "{}"}), r':3: the ID "a" has an answer already, at .*:1'),
        (replies(ROLES | {"z": "{}"}), r':3: the ID "z" is no question.*another split'),
        (replies({f"roles-{SOME_ID}": "{}"}), r":1: the ID .* is no question.*another split"),
        (replies({f"roles-{SOME_ID}": "{}", f"frames-{SOME_ID}": "A"}), r":2: this answers a question for frames"),
        (replies({f"frames-{SOME_ID}": "A"}), "drop --ask roles"),
        (replies({"": "{}"}), r':1: "id" is empty'),
        (jsonl({"custom_id": "a", "body": {}}), ":1: this is a request"),
        (jsonl({"id": "a", "output": "{}"}), ":1: .*--system-fields response=KEY"),
        (jsonl({"id": "a", "elements": {"Theme": [3, 99]}}), ":1: the offsets"),
    ],
)
def test_errors_that_no_flag_lifts(score, answers, problem):
    with pytest.raises(framecmp.FramecmpError, match=problem):
        score(GOLD, answers, ask="roles", on_mismatch="skip")


def test_the_likely_cause_is_named(write, score):
    _, left = (each["id"] for each in framecmp.questions(write(jsonl(TWO)), "roles"))
    with pytest.raises(framecmp.MismatchError, match=r"is no question.*another release"):
        score(jsonl({**TWO, "frames": TWO["frames"][:1]}), replies({left: "{}"}))
    with pytest.raises(framecmp.MismatchError, match="The gold has no IDs"):
        score(jsonl(TWO), replies(ROLES), ask="roles")
    with pytest.raises(framecmp.MismatchError, match="Its request failed"):
        score(GOLD, jsonl(*FAILED, chat("b", "{}")), ask="roles")
    with pytest.raises(framecmp.InputError, match='the gold has 2 frames with the ID "a"'):
        score(jsonl({**TWO, "id": "a"}), replies({"a": "{}"}), ask="roles")
    with pytest.raises(framecmp.InputError, match="framecmp score GOLD ANSWERS"):
        score(replies(ROLES), GOLD)


@pytest.mark.parametrize(
    ("ask", "options", "problem"),
    [
        ("roles", {"only": "frames"}, "--only frames counts frames, but those were given"),
        ("roles", {"only": "targets"}, "counts targets"),
        ("roles", {"preset": "semafor"}, "counts frames"),
        ("roles", {"preset": "lome-all"}, "counts frames"),
        ("frames", {"preset": "lin-targets"}, "counts targets"),
        ("frames", {"preset": "llm-args"}, "hold only frames"),
        ("frames", {"partial": True}, "add --only frames"),
    ],
)
def test_what_was_given_earns_no_point(score, ask, options, problem):
    with pytest.raises(framecmp.UsageError, match=problem):
        score(GOLD, replies(ROLES), ask=ask, **options)


@pytest.mark.parametrize("options", [{"rules": "legacy"}, {"partial": True}, {"match": "heads"}, {"analyze": True}])
def test_other_settings_still_count_only_roles(score, options):
    assert triple(score(GOLD, replies(ROLES), ask="roles", **options)) == OF_ROLES


def test_metrics_sets_apart_what_does_not_suit_the_question(write):
    files = write(GOLD), write(replies(ROLES))
    found = framecmp.metrics(*files, ask="roles", framenet=LEXICON)
    assert (triple(found.default), triple(found["llm-args"])) == (OF_ROLES, (3, 4, 4))
    assert found.not_borne_out == ["lin-roles", "lome-roles"]
    assert "were given" in found.unavailable["frame-id"]
    assert found.to_dict()["answers"]["read"] == 2
    assert warned(framecmp.score(*files, ask="roles", preset="lin-roles"), "the questions gave frames")


def cfn(number, text, name, target, *spans):
    spans = [{"start": start, "end": end, "fe_name": role} for start, end, role in spans]
    return {
        "sentence_id": number,
        "text": text,
        "frame": name,
        "target": {"start": target, "end": target},
        "cfn_spans": spans,
    }


CFN = json.dumps(
    [cfn(1, "他卖旧书了", "出售", 1, (0, 0, "卖方"), (2, 3, "商品")), cfn(2, "她走了", "出发", 1, (0, 0, "主体"))]
)


@pytest.mark.parametrize(
    ("tuples", "preset", "expected"),
    [
        ([[1, "出售"], ["2", "位移"]], "frame-id", (1, 2, 2)),
        ([[1, 3, 4], [1, 0, 0], [1, 3, 3]], "cfn-spans", (2, 4, 3)),
        ([[1, 2, 3, "商品"], [1, 0, 0, "商品"], [1, 2, 3, "商品"]], "cfn-roles", (1, 3, 2)),
    ],
)
def test_the_chinese_shared_task(write, tuples, preset, expected):
    files = write(CFN), write(json.dumps(tuples))
    result = framecmp.score(*files)
    assert (triple(result), counts(result)) == (expected, (2, 2, 0, 0))
    assert f"|preset:{preset}|" in result.signature
    assert triple(framecmp.metrics(*files)[preset]) == expected


@pytest.mark.parametrize(
    ("tuples", "options", "problem"),
    [
        ("[[1, 0, 0],\n[1, 0]]", {}, r":2: expected \[id, start, end\]"),
        ("[[1, 2, 5]]", {}, ":1: the offsets 2 and 5 .* end included"),
        ("[[3, 0, 0]]", {}, 'the ID "3" is no question'),
        ('[[1, "出售"]]', {}, "1 of the 2 questions has no answer"),
        ("[[1, 0, 0]]", {"preset": "cfn-roles"}, "only --preset cfn-spans"),
        ('[[1, 0, 0, "卖方"]]', {"preset": "frame-id"}, "hold only roles"),
    ],
)
def test_faults_of_tuples(write, tuples, options, problem):
    with pytest.raises(framecmp.FramecmpError, match=problem):
        framecmp.score(write(CFN), write(tuples), **options)


@pytest.mark.parametrize(
    ("answer", "fields", "problem"),
    [
        ({"guess": "Giving", "elements": {}}, "frame=typo", 'no "typo"'),
        ({"frame": "Giving", "found": {}}, "elements=typo", 'no "typo"'),
        ({"frame": "Giving", "roles": {"Donor": "Bo"}}, None, '"roles" seems to hold roles'),
        ({"frame": "Giving", "elements.Donor": "Bo"}, None, "seems to hold roles"),
        ({"pred_frame": "Other", "elements": {"Donor": "Ada"}}, None, '"pred_frame" seems to hold the frame'),
    ],
)
def test_a_misnamed_key_does_not_change_the_task(score, answer, fields, problem):
    with pytest.raises(framecmp.InputError, match=f":1: .*{problem}"):
        score(jsonl(GAVE), jsonl({"id": GAVE["id"], **answer}), system_fields=fields)


@pytest.mark.parametrize(("name", "start"), [("Departing", 0), ("Giving", 13)])
def test_only_a_role_of_the_golds_frame_takes_the_golds_piece(name, start):
    """As in a parser's file, a role of another frame takes the occurrence that is nearest its target."""
    reply = {"frame": name, "target": "left", "roles": {"Theme": "she"}}
    result = framecmp.score([LEFT], [{"id": "b", "response": reply}], ask="all", framenet=LEXICON, verbose=True)
    fillers = [each["system"] and each["system"]["filler"] for each in result.to_dict()["details"][0]["items"]]
    assert [each["ranges"] for each in fillers if each] == [[[start, start + 3]]]


def test_a_reply_about_a_sentence_without_frames_is_not_counted_as_unreadable(score):
    result = score(GOLD, replies({"a": '{"frames": []}', "b": '{"frames": []}', "c": "Sorry"}), ask="all")
    assert (counts(result), warned(result, "unreadable")) == ((2, 2, 0, 0), False)


def test_a_key_with_the_name_of_a_shared_task_is_ignored_like_any_other():
    answers = [{"id": "b", "elements": {"Theme": "she"}, "cfn-roles": 1}]
    assert triple(framecmp.score([LEFT], answers, framenet=LEXICON)) == (1, 1, 1)
