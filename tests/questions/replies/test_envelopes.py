"""The reply is taken out of what each client returns, and an answer is never taken for an envelope."""

import json

import pytest
from hypothesis import given
from hypothesis import strategies as st

from framecmp.formats.format import Fields
from framecmp.formats.json.answers import batch_key
from framecmp.questions.replies.envelopes import Reply, unwrap, unwrap_batch
from tests.questions.replies.wrapping import ENVELOPES

HI = {"role": "assistant", "content": "hi"}
CHAT = {"choices": [{"message": HI}]}
BLOCK = {"type": "text", "text": "hi"}
CALL, SECOND = {"Donor": "Ada"}, {"Theme": "maps"}
AI = {"type": "ai", "content": "hi", "tool_calls": [], "usage_metadata": {"total_tokens": 2}}


def unwrapped(envelope):
    """An envelope is the same as an object, as JSON in a cell, and as pandas saves it in one."""
    assert unwrap(envelope) == unwrap(json.dumps(envelope)) == unwrap(repr(envelope))
    return unwrap(envelope)


@pytest.mark.parametrize(
    "envelope",
    [
        *(wrap("hi", "draft") for wrap in ENVELOPES.values()),
        BLOCK,
        {"content": "hi", "stop_reason": "end_turn"},
        {"body": CHAT},
        {"status_code": 200, "body": json.dumps(CHAT)},
        CHAT | {"error": None},
        CHAT | {"error": {"message": "late"}},
        {"output": [{"type": "reasoning", "content": [{"text": "draft"}]}, {"content": [{"text": "hi"}]}]},
        {"status_code": "200", "body": CHAT},
        {"status": "completed", "steps": [{"type": "thought"}, {"type": "model_output", "content": [BLOCK]}]},
        AI,
        {"type": "ai", "data": AI},
        {"lc": 1, "type": "constructor", "kwargs": AI},
    ],
)
def test_the_reply_of_an_envelope(envelope):
    assert unwrapped(envelope) == Reply("hi")


@pytest.mark.parametrize(
    "envelope",
    [
        {"choices": [{"message": HI, "finish_reason": "length"}]},
        {"choices": [{"text": "hi", "finish_reason": "length"}]},
        {"output": [{"type": "message", "content": [BLOCK]}], "status": "incomplete"},
        {"role": "assistant", "content": [BLOCK], "stop_reason": "max_tokens"},
        {"candidates": [{"content": {"parts": [{"text": "hi"}]}, "finishReason": "MAX_TOKENS"}]},
        {"candidates": [{"content": {"parts": [{"text": "hi", "thought": None}]}, "finish_reason": "MAX_TOKENS"}]},
        {"message": HI, "done": True, "done_reason": "length"},
        {"response": "hi", "done": True, "done_reason": "length"},
        {"status": "incomplete", "steps": [{"type": "model_output", "content": [BLOCK]}]},
        AI | {"response_metadata": {"stop_reason": "max_tokens"}},
        {"role": "assistant", "content": [BLOCK], "stop_reason": "model_context_window_exceeded"},
        {"output": {"message": {"content": [{"text": "hi"}]}}, "stopReason": "model_context_window_exceeded"},
        {"output": {"message": {"content": [{"text": "hi"}]}}, "stopReason": "max_tokens"},
    ],
)
def test_a_reply_that_was_cut_off(envelope):
    assert unwrapped(envelope) == Reply("hi", True)


CALLS = {
    "chat": (lambda each: {"function": {"arguments": json.dumps(each)}}, lambda calls: HI | {"tool_calls": calls}),
    "custom": (lambda each: {"custom": {"input": json.dumps(each)}}, lambda calls: HI | {"tool_calls": calls}),
    "ollama": (lambda each: {"function": {"arguments": each}}, lambda calls: {"message": HI | {"tool_calls": calls}}),
    "langchain": (lambda each: {"type": "tool_call", "args": each}, lambda calls: AI | {"tool_calls": calls}),
    "anthropic": (lambda each: {"type": "tool_use", "input": each}, lambda calls: HI | {"content": [BLOCK, *calls]}),
    "responses": (
        lambda each: {"type": "function_call", "arguments": json.dumps(each)},
        lambda calls: {"output": [{"type": "message", "content": [BLOCK]}, *calls]},
    ),
    "interactions": (lambda each: {"type": "function_call", "arguments": each}, lambda calls: {"steps": calls}),
    "gemini": (
        lambda each: {"functionCall": {"args": each}},
        lambda calls: {"candidates": [{"content": {"parts": [{"text": "hi"}, *calls]}}]},
    ),
    "converse": (
        lambda each: {"toolUse": {"input": each}},
        lambda calls: {"output": {"message": {"content": [{"text": "hi"}, *calls]}}},
    ),
}


@pytest.mark.parametrize("client", CALLS)
def test_all_tool_calls_are_the_reply_and_not_the_text_beside_them(client):
    call, envelope = CALLS[client]
    assert list(map(json.loads, unwrapped(envelope([call(CALL), call(SECOND)])).text.splitlines())) == [CALL, SECOND]


@pytest.mark.parametrize(
    "text",
    [
        "Error code: 429 - {'error': {'message': 'Slow down.'}}",
        "429 RESOURCE_EXHAUSTED. {'error': {'code': 429}}",
        "<!DOCTYPE html>\n<html><head><title>502 Bad Gateway</title></head></html>",
    ],
)
def test_an_error_that_was_saved_as_text(text):
    assert unwrap(text) is None


def test_of_more_choices_the_first_is_the_reply():
    assert unwrapped({"choices": [{"message": HI}, {"message": {"content": "ho"}}]}) == Reply(
        "hi", has_more_choices=True
    )


@pytest.mark.parametrize(
    "envelope",
    [
        {"error": {"message": "Slow down."}},
        {"type": "error", "error": {"type": "overloaded_error"}},
        {"choices": [], "error": {"code": 502}},
        *({"output": [], "status": status} for status in ("failed", "cancelled", "queued", "in_progress")),
        [{"error": {"code": 429}}],
        {"status_code": 429, "body": CHAT},
        {"status_code": "429", "body": CHAT},
        {"object": "error", "message": "Too long."},
        {"id": "i", "status": "failed"},
        {"status_code": 200, "body": {"error": {"message": "Slow down."}}},
    ],
)
def test_a_request_that_failed(envelope):
    assert unwrapped(envelope) is None


def test_an_error_in_words_is_a_failure_only_as_an_object():
    assert unwrap({"error": "timeout"}) is None
    assert unwrap('{"error": "a typo"}') == Reply('{"error": "a typo"}')


@pytest.mark.parametrize(
    "response",
    [
        None,
        float("nan"),
        "",
        {"choices": []},
        {"status_code": 200, "body": None},
        {"role": "assistant", "content": None, "refusal": "No."},
        {"promptFeedback": {"blockReason": "SAFETY"}},
        {"candidates": [{"finishReason": "SAFETY"}]},
    ],
)
def test_an_empty_reply(response):
    assert unwrap(response) == Reply("")


@pytest.mark.parametrize(
    "answer",
    [
        {},
        [],
        {"message": "hello"},
        {"content": "it", "text": "a letter", "body": "his arm", "response": "no", "output": "ore", "type": "kind"},
        {"role": "assistant", "agent": "Bo"},
        {"choices": ["tea", "milk"], "candidates": ["Bo"]},
        {"choices": [], "cognizer": "Bo"},
        {"candidates": [{"frame": "Giving"}]},
        {"output": [{"role": "Donor", "text": "Ada"}]},
        {"output": {"message": "hello"}},
        [{"type": "Donor", "text": "Ada"}],
        [{"type": "text", "role": "Donor", "text": "Ada"}],
        {"frame": "Giving", "error": "none"},
        {"Donor": "Ada", "error": None},
        {"Donor": "Ada", "error": {}},
        {"frame": "Giving", "status_code": 200},
        {"role": "assistant"},
    ],
)
def test_an_answer_is_no_envelope(answer):
    assert json.loads(unwrap(answer).text) == answer
    for text in json.dumps(answer), repr(answer):
        assert unwrap(text) == Reply(text)


@pytest.mark.parametrize(
    ("line", "reply"),
    [
        ({"custom_id": "q", "response": {"status_code": 200, "body": CHAT}, "error": None}, Reply("hi")),
        ({"custom_id": "q", "response": json.dumps(CHAT), "error": ""}, Reply("hi")),
        ({"custom_id": "q", "response": CHAT, "error": float("nan")}, Reply("hi")),
        ({"custom_id": "q", "response": CHAT, "error": "Expired."}, None),
        ({"custom_id": "q", "response": {"status_code": 500}}, None),
        ({"custom_id": "q", "result": {"type": "succeeded", "message": HI}}, Reply("hi")),
        ({"custom_id": "q", "result": json.dumps({"type": "succeeded", "message": HI})}, Reply("hi")),
        ({"custom_id": "q", "result": repr({"type": "succeeded", "message": HI})}, Reply("hi")),
        ({"custom_id": "q", "result": {"type": "expired"}}, None),
        ({"key": "q", "response": ENVELOPES["gemini"]("hi", "draft")}, Reply("hi")),
        ({"key": "q", "error": {"code": 3}}, None),
        ({"key": "q", "status": "Bad Request", "response": {}}, None),
        ({"key": "q", "status": "", "response": CHAT}, Reply("hi")),
    ],
)
def test_a_line_of_a_batch(line, reply):
    assert (line[batch_key(line, Fields())], unwrap_batch(line)) == ("q", reply)


@pytest.mark.parametrize(
    "record", [{"custom_id": "q", "body": {}}, {"key": "q", "request": {}}, {"id": "q", "key": "k", "response": "hi"}]
)
def test_a_record_that_is_no_result_of_a_batch(record):
    assert batch_key(record, Fields()) is None


WORDS = st.sampled_from(
    "choices message content text type role assistant output status candidates parts done response body status_code "
    "generated_text error result tool_calls function arguments tool_use input object usageMetadata".split()
)
VALUES = st.recursive(
    st.none() | st.booleans() | st.just(200) | WORDS,
    lambda inner: st.lists(inner, max_size=2) | st.dictionaries(WORDS, inner, max_size=4),
    max_leaves=8,
)


@given(st.dictionaries(WORDS, VALUES, max_size=4))
def test_any_shape_gives_text_or_a_failure(value):
    for reply in unwrap(value), unwrap([value]), unwrap(json.dumps(value)), unwrap_batch(value):
        assert reply is None or isinstance(reply.text, str)


def test_text_that_is_nested_too_deep_stays_text():
    text = '{"output": ' * 100_000
    assert unwrap(text) == Reply(text)
