"""Replies from their file to the report: the checks of a file, and what is shown."""

import json
import random

import pytest

import framecmp
from tests.helpers import LEXICON, jsonl, run, triple, warned
from tests.questions.replies import wrapping
from tests.questions.test_answers import GAVE, GOLD, LEFT, counts, replies

ROWS = [
    {"id": "a", "text": "Ada gave maps", "frame": "Giving", "target": "gave", "elements": {"Donor": "Ada"}},
    {"id": "b", "text": "Bo left", "frame": "Departing", "target": "left", "elements": {"Theme": "Bo"}},
    {"id": "c", "text": "Cy left", "frame": "Departing", "target": "left", "elements": {"Theme": "Cy"}},
]
CORRECTED = '{"Theme": "paid"}\nWait, it is the one who leaves.\n{"Theme": "she"}'


def scored(gold, system, **options):
    return framecmp.score(gold, system, framenet=LEXICON, **options)


@pytest.mark.parametrize("ask", ["frames", "roles", "all"])
@pytest.mark.parametrize("schema", [False, True])
def test_a_right_answer_scores_1_however_it_is_wrapped(ask, schema):
    rng, gold = random.Random(0), [GAVE, LEFT, *ROWS]
    asked = framecmp.questions(gold, ask, framenet=LEXICON, with_answers=True, schema=schema)
    for service in [None] * 12 + ["openai", "anthropic", "gemini"]:
        answers = [
            wrapping.wrapped_batch_line(rng, ask, each["answer"], each["id"], service)
            if service
            else {"id": each["id"], "response": wrapping.wrapped_response(rng, ask, each["answer"])}
            for each in asked
        ]
        assert scored(gold, answers).total.f1 == 1, answers


UNCLEAR = "The one who leaves, she, must be the Theme."


@pytest.mark.parametrize(("unclear", "count", "stops"), [(5, 99, True), (5, 100, False), (4, 5, False)])
def test_many_unclear_replies_stop_the_run(unclear, count, stops):
    gold = [{**LEFT, "id": str(number)} for number in range(count)]
    answers = [{"id": each["id"], "response": UNCLEAR if at < unclear else CORRECTED} for at, each in enumerate(gold)]
    if stops:
        with pytest.raises(framecmp.InputError, match=r"--schema.*--allow-unclear.*(line.*must be the Theme.*){3}$"):
            scored(gold, answers, ask="roles")
    result = scored(gold, answers, ask="roles", allow_unclear=stops)
    assert triple(result) == (count - unclear, count, count - unclear)
    assert result.to_dict()["answers"]["unreadable_because"]["unclear"] == unclear


def test_the_report_says_why_a_reply_is_unclear(write):
    answers = write(replies({"a": "{}", "b": "{Theme: she}"}))
    report = " ".join(run("score", write(GOLD), answers, "--ask", "roles", "--framenet", LEXICON, "-v").stdout.split())
    assert '(unclear: Theme stands beside "she", but was not read)' in report
    assert 'Unreadable, unclear: 1 (first: Theme stands beside "she"' in report


@pytest.mark.parametrize("ask", ["frames", "roles", "all"])
@pytest.mark.parametrize("options", [{}, {"schema": True}, {"shots": 2, "train": [GAVE, LEFT]}])
def test_a_prompt_that_comes_back_with_the_reply_earns_nothing(ask, options):
    asked = framecmp.questions(ROWS, ask, framenet=LEXICON, with_answers=True, **options)
    echoes = [{"id": each["id"], "response": [{"generated_text": each["prompt"]}]} for each in asked]
    echoes[0]["response"][0]["generated_text"] += "\n" + asked[0]["answer"]
    result = scored(ROWS, echoes)
    assert (result.total.matched, result.to_dict()["answers"]["unreadable_because"]["empty"]) == (1 + (ask == "all"), 2)


def test_the_report_counts_forms_and_reasons(write):
    cut_off = {"choices": [{"message": {"content": "Theme: C"}, "finish_reason": "length"}]}
    texts = [CORRECTED, "<Theme>she</Theme>", "- Theme: she", cut_off, "", "Hard to say."]
    gold = jsonl(*({**LEFT, "id": str(number)} for number in range(len(texts))))
    call = "score", write(gold), write(replies(dict(enumerate(texts)))), "--ask", "roles", "--framenet", LEXICON
    assert json.loads(run(*call, "--json").stdout)["answers"] == {
        "asked": 6,
        "read": 3,
        "unreadable": 3,
        "missing": 0,
        "several": 1,
        "read_as": {"json": 1, "tags": 1, "lines": 1, "prose": 0},
        "unreadable_because": {"cut_off": 1, "empty": 1, "no_answer": 1, "unclear": 0},
    }
    assert "Unreadable, cut off: 1; allow the model more tokens" in run(*call).stdout.splitlines()


def test_a_reply_is_shown_with_its_lines_beside_its_reading(write):
    call = (
        "score",
        write(jsonl(LEFT)),
        write(replies({"b": CORRECTED + "\x1b\x07"})),
        "--ask",
        "roles",
        "--uniform",
        "-v",
    )
    lines = run(*call).stdout.splitlines()
    start = lines.index('  Reply about "left" as Departing (read as JSON, one of several answers):')
    assert lines[start + 1 : start + 3] == ['    | {"Theme": "paid"}', "    | Wait, it is the one who leaves."]
    assert ("\x1b" in lines[start + 3], lines[start + 4].startswith("    read: Theme")) == (False, True)
    (shown,) = json.loads(run(*call, "--json").stdout)["details"][0]["replies"]
    assert (shown["reply"], shown["given_frame"], shown["read_as"]) == (CORRECTED + "\x1b\x07", "Departing", "json")
    assert [shown["reply"][start:end] for start, end in shown["answer_at"]] == ['{"Theme": "she"}']


def test_if_no_reply_can_be_read_the_error_gives_the_commonest_reason():
    answers = [{"id": name, "response": text} for name, text in zip("abc", ["", "<think>Hm", '{"The'], strict=True)]
    with pytest.raises(framecmp.InputError, match=r"commonest reason is: cut off.*more tokens"):
        scored(ROWS, answers, ask="roles")


@pytest.mark.parametrize("failed", [0, 1, 2])
@pytest.mark.parametrize("more", [{}, {"response": {"error": {"message": "overloaded"}}}])
def test_a_copied_row_whose_request_failed_earns_nothing(failed, more):
    answers = [{**row, "response": json.dumps(row["elements"])} for row in ROWS]
    answers[failed] = {**ROWS[failed], **more}
    with pytest.raises(framecmp.MismatchError, match="Its request failed"):
        scored(ROWS, answers, ask="roles")
    result = scored(ROWS, answers, ask="roles", on_mismatch="zero")
    assert (triple(result), counts(result)) == ((2, 3, 2), (3, 2, 0, 1))


def test_a_record_without_the_renamed_reply_has_failed():
    answers = [{"id": "a", "output": '{"Donor": "Ada"}'}, *ROWS[1:]]
    assert triple(scored(ROWS, answers, ask="roles", system_fields="response=output", on_mismatch="zero")) == (1, 3, 1)


@pytest.mark.parametrize("ask", ["frames", "roles"])
@pytest.mark.parametrize("reply", ["No idea.", {"choices": [{"message": {"content": "No idea."}}]}])
def test_the_gold_beside_a_reply_under_another_key_stops_the_run(ask, reply):
    copied = [{**row, "output": reply} for row in ROWS]
    copied[1]["output"] = None
    with pytest.raises(framecmp.InputError, match="--system-fields response=output"):
        scored(ROWS, copied, ask=ask)
    assert scored(ROWS, copied, ask=ask, system_fields="response=").total.f1 == 1
    assert scored(ROWS, ROWS, ask=ask).total.f1 == 1


def test_parsed_answers_that_differ_from_the_gold_may_keep_their_reply():
    parsed = [{**row, "output": "Some text."} for row in ROWS]
    parsed[0]["elements"] = {}
    assert triple(scored(ROWS, parsed, ask="roles")) == (2, 3, 2)


@pytest.mark.parametrize(
    ("count", "reply", "stops"),
    [(10, {"generation": "{}"}, True), (9, {"generation": "{}"}, False), (10, {"roles": []}, False)],
)
def test_an_unknown_envelope_stops_the_run(count, reply, stops):
    gold = [{**LEFT, "id": str(number)} for number in range(count)]
    answers = [{"id": each["id"], "response": reply} for each in gold]
    if stops:
        with pytest.raises(framecmp.InputError, match='the keys "generation"'):
            scored(gold, answers, ask="roles")
    else:
        answers[3]["response"] = {"theme": "she"}
        assert scored(gold, answers, ask="roles", allow_unclear=True).total.matched == 1


def test_a_key_that_is_a_role_by_chance_does_not_hide_an_unknown_envelope():
    gold = [{**ROWS[1], "id": str(number), "elements": {"Theme": "Bo", "Status": "left"}} for number in range(10)]
    answers = [{"id": each["id"], "response": {"status": "ok", "generation": "Bo"}} for each in gold]
    with pytest.raises(framecmp.InputError, match='the keys "status", "generation"'):
        framecmp.score(gold, answers, ask="roles", uniform=True)


@pytest.mark.parametrize("answer", [{"response": '{"Donor": "Ada"}'}, {"elements": {"Donor": "Ada"}}])
def test_roles_beside_another_frame_stop_the_run(answer):
    with pytest.raises(framecmp.InputError, match="--frames-from"):
        scored(ROWS[:1], [{"id": "a", "frame": "Departing", **answer}], ask="roles")
    assert scored(ROWS[:1], [{"id": "a", "frame": "giving", **answer}], ask="roles").total.f1 == 1


def test_further_choices_get_a_warning(score):
    choices = {"choices": [{"message": {"content": text}} for text in ('{"Theme": "she"}', "{}")]}
    result = score(GOLD, replies({"a": "{}", "b": choices}), ask="roles")
    assert (result.total.matched, warned(result, "several choices")) == (1, True)


def test_the_results_of_a_batch_may_be_a_table(score):
    body = json.dumps({"status_code": 200, "body": {"choices": [{"message": {"content": '{"Theme": "she"}'}}]}})
    table = 'custom_id,response,error\na,,"{""code"": 1}"\nb,"' + body.replace('"', '""') + '",\n'
    assert counts(score(GOLD, table, ask="roles", on_mismatch="zero")) == (2, 1, 0, 1)


@pytest.mark.parametrize("nothing", [None, "", float("nan")])
def test_no_reply_beside_an_error_is_a_request_that_failed(nothing):
    failed, retry = {"id": "b", "response": nothing, "error": "Timeout"}, {"id": "b", "response": "Theme: Bo"}
    assert triple(scored(ROWS[1:2], [failed, retry], ask="roles")) == (1, 1, 1)
    with pytest.raises(framecmp.MismatchError, match="Its request failed"):
        scored(ROWS[1:2], [failed], ask="roles")


@pytest.mark.parametrize(
    "beside", [[{"output": "{}"}] * 3, [{"output": "2"}] * 3, [{"output": "Hm."}, {"note": "Hm."}, {"why": "Hm."}]]
)
def test_any_text_beside_a_copy_of_the_gold_may_be_the_reply(beside):
    with pytest.raises(framecmp.InputError, match="response=output"):
        scored(ROWS, [row | more for row, more in zip(ROWS, beside, strict=True)], ask="roles")


def test_a_number_in_a_table_is_no_reply(write):
    table = write("id,frame,row,score\na,Giving,0,1e-05\nb,Departing,1,0.5\nc,Departing,2,-1\n", "answers.csv")
    assert triple(scored(ROWS, table, ask="frames")) == (3, 3, 3)


@pytest.mark.parametrize(
    "reply", [{"Theme": None}, [{"role": "Theme", "text": ""}], {"why": "Nobody left.", "roles": {"Theme": []}}]
)
def test_replies_that_name_only_absent_roles_are_no_envelope(reply):
    gold = [ROWS[1] | {"id": str(number)} for number in range(10)]
    result = scored(gold, [{"id": each["id"], "response": reply} for each in gold], ask="roles")
    assert (result.total.gold, result.total.system) == (10, 0)


@pytest.mark.parametrize("reply", ["{'generation': 'Bo'}", [[{"generation": "Bo"}]]])
def test_an_unknown_envelope_stops_in_pythons_spelling_or_in_lists(reply):
    gold = [ROWS[1] | {"id": str(number)} for number in range(10)]
    with pytest.raises(framecmp.InputError, match='the keys "generation"'):
        scored(gold, [{"id": each["id"], "response": reply} for each in gold], ask="roles")


@pytest.mark.parametrize("fields", ["frame=", "frame=chosen"])
def test_naming_another_key_does_not_score_the_copied_gold(fields):
    answers = [row | {"frame": "Other", "chosen": row["frame"], "response": '{"Time": "never"}'} for row in ROWS]
    assert triple(scored(ROWS, answers, ask="roles", system_fields=fields)) == (0, 3, 1.5)


@pytest.mark.parametrize("beside", [{"output": {"Donor": "Bo"}}, {"output": ["Hm."]}, {"error": {"message": "Late"}}])
def test_text_inside_an_object_or_list_beside_the_gold_stops_the_run(beside):
    with pytest.raises(framecmp.InputError, match="only repeats the gold"):
        scored(ROWS, [row | beside for row in ROWS], ask="roles")
    assert scored(ROWS, [row | {"scores": {"best": [0.5]}} for row in ROWS], ask="roles").total.f1 == 1


@pytest.mark.parametrize(("with_content", "stops"), [(1, True), (9, False)])
def test_an_unknown_envelope_stops_although_a_few_frames_have_its_key_as_a_role(with_content, stops):
    knew = {"text": "Bo knew it", "frame": "Awareness", "target": "knew", "elements": {"Content": "it"}}
    gold = [(knew if number < with_content else ROWS[1]) | {"id": str(number)} for number in range(10)]
    answers = [{"id": each["id"], "response": {"content": "it"}} for each in gold]
    if stops:
        with pytest.raises(framecmp.InputError, match='the keys "content"'):
            framecmp.score(gold, answers, ask="roles", uniform=True)
    else:
        assert triple(framecmp.score(gold, answers, ask="roles", uniform=True)) == (9, 10, 9)


def test_a_questions_id_counts_before_a_custom_id():
    asked = framecmp.questions(ROWS, "roles", framenet=LEXICON, with_answers=True)
    answers = [{"id": each["id"], "custom_id": "row", "response": each["answer"]} for each in asked]
    assert triple(scored(ROWS, answers)) == (3, 3, 3)
