"""Questions in the layouts that chat services and trainers take."""

from __future__ import annotations

import json
from collections.abc import Iterable, Iterator, Mapping
from typing import Any

from framecmp.errors import UsageError
from framecmp.notices import Notices, quote
from framecmp.questions.builder import JsonObject

# OpenAI's limits for one batch file.
_MOST_REQUESTS = 50_000
_MOST_BYTES = 200_000_000


def as_line(record: JsonObject) -> str:
    return json.dumps(record, ensure_ascii=False) + "\n"


def as_messages(question: JsonObject) -> JsonObject:
    messages = [{"role": "user", "content": question["prompt"]}]
    if "answer" in question:
        messages.append({"role": "assistant", "content": question["answer"]})
    record = {"id": question["id"], "messages": messages}
    if "schema" in question:
        record["schema"] = question["schema"]
    return record


def request_settings(request: str | Mapping[str, Any] | None, with_schema: bool) -> JsonObject:
    """Return what --request adds to the body of each request."""
    if request is None:
        return {}
    try:
        settings = json.loads(request) if isinstance(request, str) else dict(request)
        json.dumps(settings, allow_nan=False)
    except (ValueError, TypeError, RecursionError):
        settings = None
    if not isinstance(settings, dict):
        example = """'{"temperature": 0}'"""
        raise UsageError(f"--request takes a JSON object, as in {example}, but got {quote(str(request))}")
    set_by = {"model": "--batch", "messages": "the prompt"} | ({"response_format": "--schema"} if with_schema else {})
    for key, setter in set_by.items():
        if key in settings:
            raise UsageError(f'--request has "{key}", which {setter} sets already; take it out')
    return settings


def as_batch(
    questions: Iterable[JsonObject], model: str, settings: JsonObject, notices: Notices
) -> Iterator[JsonObject]:
    """Yield each question as a line of OpenAI's batch format, and warn if they are too many for one file."""
    count = size = 0
    for question in questions:
        body = {"model": model, "messages": as_messages(question)["messages"]}
        if "schema" in question:
            schema = {"name": "answer", "strict": True, "schema": question["schema"]}
            body["response_format"] = {"type": "json_schema", "json_schema": schema}
        request = {
            "custom_id": question["id"],
            "method": "POST",
            "url": "/v1/chat/completions",
            "body": body | settings,
        }
        count += 1
        size += len(as_line(request).encode("utf-8", "backslashreplace"))
        yield request
    if count > _MOST_REQUESTS or size > _MOST_BYTES:
        notices.add(
            f"the batch has {count:,} requests in {size / 1e6:.1f} MB, but OpenAI takes at most {_MOST_REQUESTS:,} "
            f"requests and {_MOST_BYTES / 1e6:.0f} MB in one file; split it by lines, and join the results"
        )
