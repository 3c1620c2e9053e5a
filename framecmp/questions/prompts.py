"""Prompts, from the default templates or the user's own, and the layouts in which chat services take them."""

from __future__ import annotations

import json
import re
import traceback
from collections.abc import Iterable, Iterator, Mapping
from functools import lru_cache
from pathlib import Path
from typing import Any

import jinja2
from jinja2 import meta
from jinja2.sandbox import ImmutableSandboxedEnvironment

from framecmp.errors import UsageError
from framecmp.files.source import Source, StrPath
from framecmp.formats.json.answers import QUESTION_ID
from framecmp.model import ASK_ALL, ASK_FRAMES, ASK_ROLES
from framecmp.notices import Notices, quote
from framecmp.questions.builder import JsonObject
from framecmp.questions.gold import Question

_OF_ALL = ("id", "text", "schema", "examples")
_OF_TARGET = (*_OF_ALL, "marked_text", "target", "target_text", "lu")
_VARIABLES = {
    ASK_FRAMES: (*_OF_TARGET, "candidates"),
    ASK_ROLES: (*_OF_TARGET, "frame", "definition", "roles"),
    ASK_ALL: _OF_ALL,
}
# What a template sees in place of a key that a question lacks.
_EMPTY = {"lu": "", "candidates": [], "definition": "", "roles": [], "schema": {}, "examples": []}
_SENTENCE_END = re.compile(r"""(?<!\b[A-Za-z]\.[A-Za-z])(?<!\s\d)[.?!]["')]*(?= ["'(]?[A-Z])""")  # Not "e.g." or "1."
_ABBREVIATIONS = (" cf.", " Cf.", " Dr.", " etc.", " Mr.", " Mrs.", " Ms.", " St.", " vs.")
# OpenAI's limits for one batch file.
_MOST_REQUESTS = 50_000
_MOST_BYTES = 200_000_000


@lru_cache(maxsize=10_000)
def whole_sentences(text: str, length: int) -> str:
    """Return as many whole sentences from the start of the text as fit in `length` characters, and at least one."""
    heads = (text[: found.end()] for found in _SENTENCE_END.finditer(text))
    cuts = [head for head in heads if not head.endswith(_ABBREVIATIONS) and head.count("(") <= head.count(")")]
    first, *longer = [*cuts, text]
    return max([first, *(each for each in longer if len(each) <= length)], key=len)


class Template:
    """A Jinja2 template in the sandbox. It never sees the question's answer."""

    def __init__(self, ask: str, path: StrPath | None, notices: Notices) -> None:
        self._source = Source(Path(__file__).parent / "templates" / f"{ask}.txt" if path is None else path, notices)
        self._variables = _VARIABLES[ask]
        environment = ImmutableSandboxedEnvironment(undefined=jinja2.StrictUndefined, trim_blocks=True)
        environment.globals.pop("lipsum")  # It is random, and questions should be the same every time.
        environment.filters["whole_sentences"] = whole_sentences
        text = self._source.text
        try:
            tree = environment.parse(text)
            self.uses = meta.find_undeclared_variables(tree)
            self._template = environment.from_string(tree)
        except jinja2.TemplateSyntaxError as error:
            raise self._source.error(error.lineno, f"the template is ill-formed: {error.message}") from None
        except (RecursionError, SyntaxError):
            raise self._source.error(1, "the template is nested too deeply; simplify it") from None
        names = list(tree.find_all(jinja2.nodes.Name))
        # Jinja2 also calls a variable undeclared if the template sets it inside an `if`.
        unknown = self.uses - {*self._variables} - {name.name for name in names if name.ctx == "store"}
        for name in names:
            if name.name in unknown:
                problem = f"the variable {quote(name.name)} is unknown; --ask {ask} has {', '.join(self._variables)}"
                raise self._source.error(name.lineno, problem)
        if not text.strip():
            raise self._source.error(1, "the template is empty; check that it is the right file")

    def render(self, record: JsonObject, question: Question, examples: list[Question]) -> str:
        """`record` is the question as it is written out, with those examples."""
        known = self._seen(record, question)
        known["examples"] = list(map(self._seen, known["examples"], examples))
        try:
            return self._template.render({name: known[name] for name in self._variables})
        except Exception as error:  # An expression in a template can raise anything.
            lines = [each.lineno for each in traceback.extract_tb(error.__traceback__) if each.filename == "<template>"]
            problem = f"the template fails on the question {question.id}: {error}"
            raise self._source.error((lines and lines[-1]) or 1, problem) from None

    def _seen(self, record: JsonObject, question: Question) -> JsonObject:
        return _EMPTY | record | ({"marked_text": _marked_text(question)} if "target" in record else {})


def _marked_text(question: Question) -> str:
    """Return the text with each piece of the target between double asterisks."""
    text, parts, done = question.sentence.text, [], 0
    for start, end in sorted(piece for piece in question.given.target if not isinstance(piece, str)):
        if start >= done:
            parts += [text[done:start], "**", text[start:end], "**"]
            done = end
    return "".join(parts) + text[done:]


def as_line(record: JsonObject) -> str:
    return json.dumps(record, ensure_ascii=False) + "\n"


def holds_only_questions(content: bytes, with_answers: bool) -> bool:
    """Whether a file is one that `questions` wrote, with no reply added.

    An `answer` or an assistant's message is taken for the gold's only if the run writes those itself.
    """

    def is_question(record: JsonObject) -> bool:
        if "custom_id" in record:
            return record.keys() == {"custom_id", "method", "url", "body"}
        added = {*record} - {*_VARIABLES[ASK_FRAMES], *_VARIABLES[ASK_ROLES], "prompt", "messages"}
        replies = len(record.get("messages", [None])) - 1 + len(added)
        is_filled_in = record["id"].startswith(ASK_FRAMES) and "frame" in record
        is_ours = QUESTION_ID.fullmatch(record["id"]) and ("prompt" in record or "messages" in record)
        return bool(is_ours) and not is_filled_in and added <= {"answer"} and replies <= with_answers

    try:
        return all(is_question(json.loads(line)) for line in content.splitlines() if line.strip())
    except (ValueError, TypeError, LookupError, AttributeError, RecursionError):
        return False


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
