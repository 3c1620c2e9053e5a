"""Take the model's reply out of what its client returned.

Each envelope is known by its keys and their shape, because an answer may have a role called Message or Content.
A key that is null counts as missing: clients dump their responses with such keys and without.
"""

from __future__ import annotations

import json
import re
from collections.abc import Mapping
from contextlib import suppress
from typing import Any, NamedTuple

from framecmp.files import python_text
from framecmp.formats.values import is_absent


class Reply(NamedTuple):
    """What the model wrote."""

    text: str
    is_cut_off: bool = False  # Its service says that it ran out of tokens.
    has_more_choices: bool = False  # The service gave several replies, and this is the first.
    prompt: str = ""  # If the record has it.


_TEXT_BLOCKS = ("text", "output_text")
_CALL_BLOCKS = ("tool_use", "tool_call", "function_call", "custom_tool_call")
_WITHOUT_REPLY = ("failed", "cancelled", "in_progress", "queued")
_STOP_KEYS = ("finish_reason", "finishReason", "stop_reason", "stopReason", "done_reason", "status")
_CUT_OFF = (
    "length max_tokens model_context_window_exceeded continuation incomplete budget_exceeded requires_continuation"
)
_OF_GEMINI = ("usageMetadata", "usage_metadata", "promptFeedback", "prompt_feedback")
_OF_AN_ANSWER = ("frame", "frames", "elements", "roles")
# Every envelope has one of these. Looking for them is quicker than parsing each reply twice.
_SIGN = re.compile(
    r"""["'](?:status|status_code|choices|output|assistant|type|object|stop_reason|candidates|steps|done"""
    rf"""|generated_text|error|{"|".join(_OF_GEMINI)})["']"""
)
_ERROR_TEXT = re.compile(
    r"""\s*(?:[\w.]+(?:: |\(["']))?(?:Error code: \d{3}\b|[45]\d\d [A-Z_]+\. \{|An error occurred \(\w+\) when)"""
    r"|[^\n]{0,300}\(status code: [45]\d\d\)\Z"
    r"|\s*(?i:<!doctype html|<html).{0,2000}?<(?:title|h1)>[^<]{0,100}\b(?:[45]\d\d|Error)\b",
    re.DOTALL,
)


def unwrap(response: object) -> Reply | None:
    """Return the reply in a record's `response`, or None if the request failed. This never raises.

    `response` is the model's text, an envelope as an object or as JSON, or the answer as JSON that was already parsed.
    A null is an empty reply, since that is what a client gives as the text of a refusal.
    """
    is_text = isinstance(response, str)
    if isinstance(response, str) and _ERROR_TEXT.match(response):
        return None
    if isinstance(response, str) and re.match(r'"[^"]*\\["n]', response) and isinstance(in_cell(response), str):
        response = in_cell(response)  # It was encoded as JSON twice.
    value: Any = in_cell(response) if isinstance(response, str) and _SIGN.search(response) else response
    status, body = str(_at(value, "status_code")).removesuffix(".0"), in_cell(_at(value, "body"))
    if re.fullmatch(r"\d{3}", status) and status != "200":
        return None
    if _reply_in(body) or (status == "200" and "body" in value):  # An HTTP response, as in a batch.
        return unwrap(body)
    if _at(value, "object") == "error" or (_is_response(value) and value.get("status") in _WITHOUT_REPLY):
        return None
    found = _reply_in(value)
    error = _at(value, "error") or (len(_list(value)) == 1 and _at(value, 0, "error"))  # Gemini may put it in a list.
    is_error = error and (isinstance(error, Mapping) or not (is_text or is_absent(error)))
    if is_error and not (found.text if found else any(_at(value, key) for key in _OF_AN_ANSWER)):
        return None
    return found or Reply(_as_text(response))


def has_error(record: Mapping[str, Any]) -> bool:
    error = in_cell(record.get("error"))
    return bool(error) and not is_absent(error)


def unwrap_batch(record: Mapping[str, Any]) -> Reply | None:
    """Return the reply in a line of a batch's results: OpenAI's, vLLM's, Anthropic's, Gemini's or Vertex's."""
    result, response, status = (in_cell(record.get(key)) for key in ("result", "response", "status"))
    failed_at_vertex = not is_absent(status) and (is_absent(response) or response == {})
    if has_error(record) or failed_at_vertex or _at(result, "type") not in (None, "succeeded"):
        return None
    if isinstance(result, Mapping):
        return _reply(result.get("message"), result.get("message"))
    return unwrap(record["response"]) if "response" in record else None


def _reply_in(value: Any) -> Reply | None:
    """Return the reply if the value is an envelope. Each case is one client's."""
    match {key: each for key, each in value.items() if each is not None} if isinstance(value, Mapping) else value:
        case {"choices": [choice, *_] as choices} if _is_choice(choice):  # OpenAI's chat and completions.
            return _reply(choice.get("message") or {"content": choice.get("text")}, choice, choices)
        case {"choices": []} if len(value) == 1 or {"object", "model", "usage", "error"} & {*value}:
            return Reply("")
        case {} if _is_response(value):  # OpenAI's Responses, and Gemini's Interactions.
            return _reply({"content": _said(_list(value.get("steps") or value.get("output")))}, value)
        case {} if _is_message(value):  # OpenAI's, Anthropic's or LangChain's.
            return _reply(value, value.get("response_metadata") or value)
        case {"type": "constructor", "kwargs": inner} | {"type": "ai", "data": inner} if _is_message(inner):
            return _reply_in(inner)  # As LangChain saves it.
        case _ if _are_blocks(value):
            return _reply({"content": _list(value) or [value]})
        case {} if _is_gemini(value):
            first = _at(value, "candidates", 0)
            parts = [part for part in _list(_at(first, "content", "parts")) if not _at(part, "thought")]
            return _reply({"content": parts}, first, value.get("candidates"))
        case {"message": message} if _is_message(message):  # One of OpenAI's choices.
            return _reply(message, value)
        case {"message": {}, "done": bool()} | {"response": str(), "done": bool()}:  # Ollama.
            return _reply(value.get("message") or {"content": value.get("response")}, value)
        case {"output": {"message": {"content": list()} as message}}:  # Bedrock's Converse.
            return _reply(message, value)
        case [{"generated_text": made}, *_] | {"generated_text": made} if isinstance(made, str) or _at(made, -1):
            return _reply(_at(made, -1) or {"content": made}, None, value)  # A pipeline of transformers.
    return None


def _is_choice(value: Any) -> bool:
    is_text = isinstance(_at(value, "text"), str) and not {"name", "role", "frame"} & {*value}
    return is_text or isinstance(_at(value, "message"), Mapping) or isinstance(_at(value, "finish_reason"), str)


def _is_response(value: Any) -> bool:
    items, status = _at(value, "steps") or _at(value, "output"), _at(value, "status")
    kinds = [_at(each, "type") for each in _list(items)]
    if _at(value, "object") in ("response", "interaction") or (status in _WITHOUT_REPLY and "id" in value):
        return True
    return isinstance(items, list) and (
        any(kind in ("message", "reasoning", "model_output", *_CALL_BLOCKS) for kind in kinds)
        or any(_text(_list(_at(each, "content"))) for each in items)
        or (status in ("completed", "incomplete", *_WITHOUT_REPLY) and all(kinds))
    )


def _said(items: list[Any]) -> list[Any]:
    """Return the texts and calls among a response's items. An interaction may list the earlier turns too."""
    items = items[max((at for at, each in enumerate(items) if _at(each, "type") == "user_input"), default=-1) + 1 :]
    said = [each for each in items if _at(each, "type") in (None, "message", "model_output")]
    texts = [_text(_at(each, "content")) for each in said if _at(each, "phase") != "commentary"]
    return texts + [each for each in items if _at(each, "type") in _CALL_BLOCKS]


def _is_message(value: Any) -> bool:
    if _at(value, "role") == "assistant" or _at(value, "type") in ("ai", "AIMessageChunk"):
        return any(key in value for key in ("content", "tool_calls", "function_call", "refusal"))
    is_anthropics = _at(value, "type") == "message" or isinstance(_at(value, "stop_reason"), str)
    return _are_blocks(_at(value, "content")) or (is_anthropics and "content" in value)


def _are_blocks(value: Any) -> bool:
    """A text that comes with a `role` or a `name` is one role of an answer, and no block."""
    blocks = [value] if _at(value, "type") in _TEXT_BLOCKS and isinstance(value.get("text"), str) else _list(value)
    kinds = [_at(each, "type") for each in blocks]
    is_role = any(_at(each, "type") in _TEXT_BLOCKS and (each.get("role") or each.get("name")) for each in blocks)
    known = (*_TEXT_BLOCKS, *_CALL_BLOCKS, "thinking", "redacted_thinking")
    return all(kinds) and not is_role and any(kind in known for kind in kinds)


def _is_gemini(value: Any) -> bool:
    """Its service writes camel case, and its Python client snake case. A prompt that was blocked has no candidates."""
    first = _at(value, "candidates", 0)
    if isinstance(_at(first, "content"), Mapping) or _at(first, "finishReason") or _at(first, "finish_reason"):
        return True
    return any(isinstance(value.get(key), Mapping) for key in _OF_GEMINI) and not {"content", "text"} & {*value}


def _reply(message: Any, ending: Any = None, choices: Any = None) -> Reply:
    """Return a message's tool calls, one to a line, or else its text. `ending` has the key that says why it stopped."""
    content = _at(message, "content")
    calls = _list(_at(message, "tool_calls")) or [_at(message, "function_call")] * bool(_at(message, "function_call"))
    for block in _list(content) if not calls else ():
        inner = (_at(block, key) for key in ("toolUse", "functionCall", "function_call"))
        calls += [block] if _at(block, "type") in _CALL_BLOCKS else filter(None, inner)
    calls = [_at(call, "function") or _at(call, "custom") or call for call in calls]
    given = [_at(call, key) for call in calls for key in ("arguments", "args", "input")]
    text = "\n".join(_as_text(each) for each in given if each is not None) or _text(content)
    reasons = (str(_at(ending, key)).lower().rpartition(".")[2] for key in _STOP_KEYS)  # It may be an enum.
    return Reply(text, not set(reasons).isdisjoint(_CUT_OFF.split()), len(_list(choices)) > 1)


def _text(content: Any) -> str:
    """Return content that is text, or else its text blocks joined."""
    if isinstance(content, str):
        return content
    blocks = (block for block in _list(content) if _at(block, "type") in (None, *_TEXT_BLOCKS))
    texts = (block if isinstance(block, str) else _at(block, "text") for block in blocks)
    return "".join(text for text in texts if isinstance(text, str))


def _as_text(value: Any) -> str:
    """Return text as it is, and JSON that was already parsed as JSON again."""
    if isinstance(value, str):
        return value
    if is_absent(value) and not isinstance(value, list | dict):
        return ""
    try:
        return json.dumps(value, ensure_ascii=False, default=str)
    except (ValueError, TypeError, RecursionError):
        return ""


def in_cell(value: Any) -> Any:
    """Return the JSON that a cell holds, or else the cell. pandas saves an object in Python's spelling."""
    if isinstance(value, str):
        for parse in json.loads, python_text.parse:
            with suppress(ValueError, RecursionError):
                return parse(value)
    return value


def _list(value: Any) -> list[Any]:
    return value if isinstance(value, list) else []


def _at(value: Any, *path: str | int) -> Any:
    """Follow keys, and 0 or -1 for the first or last of a list. Return None if one of them is missing."""
    for step in path:
        if isinstance(step, int):
            value = value[step] if isinstance(value, list) and value else None
        else:
            value = value.get(step) if isinstance(value, Mapping) else None
    return value
