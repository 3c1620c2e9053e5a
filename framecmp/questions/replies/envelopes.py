"""Take the model's reply out of what its client returned. This holds under every set of rules.

Each envelope is known by its keys and their shape, because an answer may have a role called Message or Content.
A key that is null counts as missing: clients dump their responses with such keys and without.
"""

from __future__ import annotations

import json
import re
from collections.abc import Callable, Mapping
from contextlib import suppress
from typing import Any, NamedTuple

from framecmp.files import python_text
from framecmp.files.json_stream import is_absent
from framecmp.questions.replies.reading import Reply


class Unwrapped(NamedTuple):
    reply: Reply | None  # None if the request failed.
    has_more_choices: bool = False  # The service gave several replies, and this is the first.


_FAILED = Unwrapped(None)
_EMPTY = Unwrapped(Reply(""))
_TEXT_BLOCKS = ("text", "output_text")
_BLOCKS = (*_TEXT_BLOCKS, "thinking", "redacted_thinking", "tool_use")
_WITHOUT_REPLY = ("failed", "cancelled", "in_progress", "queued")
_STATUSES = ("completed", "incomplete", *_WITHOUT_REPLY)
_OUT_OF_TOKENS = ("max_tokens", "model_context_window_exceeded")
_OF_A_MESSAGE = ("content", "tool_calls", "function_call", "refusal")
_OF_GEMINI = ("usageMetadata", "usage_metadata", "promptFeedback", "prompt_feedback")
_OF_AN_ANSWER = ("frame", "frames", "elements", "roles")
# Every envelope has one of these. Looking for them is quicker than parsing each reply twice.
_SIGNS = "status_code choices output assistant type stop_reason candidates done generated_text error".split()
_SIGN = re.compile(f"""["'](?:{"|".join([*_SIGNS, *_OF_GEMINI])})["']""")


def unwrap(response: object) -> Unwrapped:
    """Return the reply in a record's `response`. This never raises.

    `response` is the model's text, an envelope as an object or as JSON, or the answer as JSON that was already parsed.
    A null is an empty reply, since that is what a client gives as the text of a refusal.
    """
    is_text = isinstance(response, str)
    value = in_cell(response) if isinstance(response, str) and _SIGN.search(response) else response
    found = _opened(value)
    if isinstance(value, list) and len(value) == 1 and isinstance(_at(value, 0, "error"), Mapping):
        value = value[0]  # Gemini may put an error body in a list.
    error = _at(value, "error")
    if error and (isinstance(error, Mapping) or not (is_text or is_absent(error))):
        has_reply = (found.reply and found.reply.text) if found else any(_at(value, key) for key in _OF_AN_ANSWER)
        if not has_reply:
            return _FAILED
    return found or Unwrapped(Reply(_as_text(response)))


def has_error(record: Mapping[str, Any]) -> bool:
    error = in_cell(record.get("error"))
    return bool(error) and not is_absent(error)


def unwrap_batch(record: Mapping[str, Any]) -> Unwrapped:
    """Return the reply in a line of a batch's results: OpenAI's, vLLM's, Anthropic's or Gemini's."""
    result = in_cell(record.get("result"))
    if has_error(record) or _at(result, "type") not in (None, "succeeded"):
        return _FAILED
    if isinstance(result, Mapping):
        return _of_message(result.get("message"))
    return unwrap(record["response"]) if "response" in record else _FAILED


def _is_http(value: Any) -> bool:
    status = _at(value, "status_code")
    has_status = isinstance(status, int | float) and (status != 200 or "body" in value)
    return has_status or _row_of(_at(value, "body")) is not None


def _of_http(value: Any) -> Unwrapped:
    body = in_cell(value.get("body"))
    if value.get("status_code") not in (None, 200):
        return _FAILED
    row = _row_of(body)
    return row(body) if row else _FAILED if _at(body, "error") else _EMPTY


def _is_completion(value: Any) -> bool:
    if _at(value, "choices") == []:
        return len(value) == 1 or any(key in value for key in ("object", "model", "usage", "error"))
    choice = _at(value, "choices", 0)
    return (
        isinstance(_at(choice, "message"), Mapping)
        or isinstance(_at(choice, "finish_reason"), str)
        or (isinstance(_at(choice, "text"), str) and not any(key in choice for key in ("name", "role", "frame")))
    )


def _of_completion(value: Any) -> Unwrapped:
    choice = _at(value, "choices", 0)
    text = _message_text(_at(choice, "message")) or _text(_at(choice, "text"))
    return Unwrapped(Reply(text, _at(choice, "finish_reason") == "length"), len(value["choices"]) > 1)


def _is_response(value: Any) -> bool:
    output = _at(value, "output")
    if _at(value, "object") == "response":
        return True
    return isinstance(output, list) and (
        any(_at(each, "type") in ("message", "reasoning") or _text(_list(_at(each, "content"))) for each in output)
        or (value.get("status") in _STATUSES and all(_at(each, "type") for each in output))
    )


def _of_response(value: Any) -> Unwrapped:
    if value.get("status") in _WITHOUT_REPLY:
        return _FAILED
    messages = [each for each in _list(value.get("output")) if _at(each, "type") in (None, "message")]
    text = "".join(_text(_at(each, "content")) for each in messages if _at(each, "phase") != "commentary")
    return Unwrapped(Reply(text, value.get("status") == "incomplete"))


def _is_message(value: Any) -> bool:
    if _at(value, "role") == "assistant":
        return any(key in value for key in _OF_A_MESSAGE)
    is_anthropics = _at(value, "type") == "message" or isinstance(_at(value, "stop_reason"), str)
    return _are_blocks(_at(value, "content")) or (is_anthropics and "content" in value)


def _of_message(value: Any) -> Unwrapped:
    return Unwrapped(Reply(_message_text(value), _at(value, "stop_reason") in _OUT_OF_TOKENS))


def _are_blocks(value: Any) -> bool:
    if isinstance(value, Mapping):
        return _kind(value) in _TEXT_BLOCKS and isinstance(value.get("text"), str)
    kinds = list(map(_kind, _list(value)))
    return all(kinds) and any(kind in _BLOCKS for kind in kinds)


def _kind(block: Any) -> Any:
    """A text that comes with a `role` or a `name` is one role of an answer, and no block."""
    kind = _at(block, "type")
    return None if kind in _TEXT_BLOCKS and (block.get("role") or block.get("name")) else kind


def _of_blocks(value: Any) -> Unwrapped:
    return _of_message({"content": _list(value) or [value]})


def _is_gemini(value: Any) -> bool:
    first = _at(value, "candidates", 0)
    # A prompt that was blocked has no candidates.
    return bool(
        isinstance(_at(first, "content"), Mapping)
        or _finish_reason(first)
        or any(isinstance(_at(value, key), Mapping) for key in _OF_GEMINI)
    )


def _of_gemini(value: Any) -> Unwrapped:
    first = _at(value, "candidates", 0)
    text = _text([part for part in _list(_at(first, "content", "parts")) if not _at(part, "thought")])
    return Unwrapped(Reply(text, _finish_reason(first) == "MAX_TOKENS"), len(_list(value.get("candidates"))) > 1)


def _finish_reason(candidate: Any) -> Any:
    """Gemini's service writes camel case, and its Python client snake case."""
    return _at(candidate, "finishReason") or _at(candidate, "finish_reason")


def _is_ollama(value: Any) -> bool:
    message = _at(value, "message")
    has_reply = isinstance(message, Mapping) or isinstance(_at(value, "response"), str)
    return (has_reply and isinstance(value.get("done"), bool)) or _is_message(message)


def _of_ollama(value: Any) -> Unwrapped:
    text = _message_text(value.get("message")) or _text(value.get("response"))
    # One of OpenAI's choices, saved by itself, has this shape too.
    return Unwrapped(Reply(text, "length" in (value.get("done_reason"), value.get("finish_reason"))))


def _is_converse(value: Any) -> bool:
    return isinstance(_at(value, "output", "message", "content"), list)


def _of_converse(value: Any) -> Unwrapped:
    return Unwrapped(Reply(_message_text(value["output"]["message"]), value.get("stopReason") in _OUT_OF_TOKENS))


def _generated(value: Any) -> Any:
    return _at(value, 0, "generated_text") if isinstance(value, list) else _at(value, "generated_text")


def _is_pipeline(value: Any) -> bool:
    return isinstance(_generated(value), str | list)


def _of_pipeline(value: Any) -> Unwrapped:
    made = _generated(value)
    return Unwrapped(Reply(made if isinstance(made, str) else _message_text(_at(made, -1))), len(_list(value)) > 1)


# Whose envelope it is, how to know it, and how to take the reply out of it.
_ENVELOPES: dict[str, tuple[Callable[[Any], bool], Callable[[Any], Unwrapped]]] = {
    "OpenAI's chat and completions": (_is_completion, _of_completion),
    "OpenAI's Responses": (_is_response, _of_response),
    "a message of OpenAI's or Anthropic's": (_is_message, _of_message),
    "a message's blocks": (_are_blocks, _of_blocks),
    "Gemini": (_is_gemini, _of_gemini),
    "Ollama": (_is_ollama, _of_ollama),
    "Bedrock's Converse": (_is_converse, _of_converse),
    "a pipeline of transformers": (_is_pipeline, _of_pipeline),
}


def _row_of(value: Any) -> Callable[[Any], Unwrapped] | None:
    if not isinstance(value, Mapping | list):
        return None
    return next((take_reply for is_one, take_reply in _ENVELOPES.values() if is_one(value)), None)


def _opened(value: Any) -> Unwrapped | None:
    """Return the reply if this is an envelope. In a batch, that may be the body of an HTTP response."""
    if row := _row_of(value):
        return row(value)
    return _of_http(value) if _is_http(value) else None


def _message_text(message: Any) -> str:
    """Return a message's text, or with no text the arguments of its first tool call."""
    text = _text(_at(message, "content"))
    if text.strip():
        return text
    call, blocks = _at(message, "tool_calls", 0), _list(_at(message, "content"))
    arguments = [
        _at(call, "function", "arguments"),
        _at(call, "custom", "input"),
        _at(message, "function_call", "arguments"),
        *(block.get("input") for block in blocks if _at(block, "type") == "tool_use"),
        *(_at(block, "toolUse", "input") for block in blocks),
    ]
    return next((_as_text(each) for each in arguments if each is not None), text)


def _text(content: Any) -> str:
    """Return content that is text, or else its text blocks joined."""
    if isinstance(content, str):
        return content
    texts = (_at(block, "text") for block in _list(content) if _at(block, "type") in (None, *_TEXT_BLOCKS))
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
