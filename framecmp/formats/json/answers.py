"""Answers to questions: a model's replies, batch results, parsed records, and the Chinese shared task's tuples.

They are only taken from their files here. What they mean depends on the gold, and is worked out in questions/.
"""

from __future__ import annotations

import json
import re
from collections.abc import Container, Iterator, Mapping
from dataclasses import dataclass, field
from functools import partial
from itertools import islice
from typing import Any

from framecmp.files.json_stream import Malformed, expect, is_absent, values
from framecmp.files.source import Source
from framecmp.formats.fields import Fields
from framecmp.formats.format import FilePreview, Format, ReadOptions
from framecmp.formats.json.sentences import Record, id_text, sentence_from, sentences
from framecmp.model import ASKS, Range, SpanSentence, Traits

QUESTION_ID = re.compile(rf"({'|'.join(ASKS)})-[0-9a-f]{{16}}(?:-[0-9a-f]{{8}})?-[0-9]+")
TRAITS = Traits(without_text=True, answers=True)
_BATCH_ID = "custom_id"
_OF_A_SENTENCE = ("text", "tokens", "words", "sentence", "target", "lu", "entities")


@dataclass(slots=True, kw_only=True, eq=False)
class Answer(SpanSentence):
    """One record of answers. It has an ID, no text, and one of the following."""

    text: str = ""
    failed: bool = False  # The request failed, so this is no answer.
    reply: str | None = None
    parsed: Record = field(default_factory=dict)  # The record, under the file's own keys.
    piece: tuple[str | None, Range] | None = None  # A tuple of the shared task: its role, if it has one, and its span.


def holds_answers(keys: Container[str], first_id: object, options: ReadOptions) -> bool:
    """Whether records with these keys, the first of which has this ID, are answers."""
    fields = options.fields
    has_frames = fields["frame"] in keys or fields["frames"] in keys
    if has_frames and fields["text"] in keys and not options.may_lack_text:
        return False  # It is a gold, whatever else its records hold.
    if _says_so(keys, first_id, options):
        return True
    return (
        fields["id"] in keys
        and (has_frames or fields["elements"] in keys)
        and not (fields["frame"] in keys and fields["frames"] in keys)
        and not any(fields.get(key) or fields[key] in keys for key in _OF_A_SENTENCE)
    )


def _says_so(keys: Container[str], first_id: object, options: ReadOptions) -> bool:
    """Whether a flag, the ID or a reply shows that they are answers, so that all other keys can be ignored."""
    fields = options.fields
    # A parser's output may keep the reply that it was parsed from. `RepliesBesideGold` checks that it is one.
    is_whole_sentence = fields["text"] in keys and (fields["frame"] in keys or fields["frames"] in keys)
    return bool(
        options.asked
        or fields.get("response")
        or QUESTION_ID.fullmatch(id_text(first_id))
        or (_BATCH_ID in keys and any(key in keys for key in ("response", "result", "body")))
        or (has_reply(keys, fields) and not is_whole_sentence)
    )


def has_reply(keys: Container[str], fields: Fields) -> bool:
    """Whether a record with these keys could be scored by its reply."""
    return fields["id"] in keys and fields["response"] in keys and not _names_predictions(fields)


def _names_predictions(fields: Fields) -> bool:
    """Whether the user named a key of parsed answers, which then count instead of a reply beside them."""
    return not fields.get("response") and any(key in fields for key in ("frame", "frames", "elements"))


def answer_from(record: Record, source: Source, line: int, options: ReadOptions) -> Answer:
    _check_is_system(source, options)
    fields = options.fields
    is_batch = _BATCH_ID in record and fields.get("id", _BATCH_ID) == _BATCH_ID
    key = _BATCH_ID if is_batch else fields["id"]
    if is_absent(record.get(key)):
        raise Malformed(fields.lacking("id", record) if key not in record else f'"{key}" is empty; give the ID')
    answer = Answer(file=source.name, line=line, id=id_text(record[key]), document=source.base_name)
    if is_batch and _failed(record):
        answer.failed = True
    elif is_batch and "result" in record:
        answer.reply = _texts(_at(record, "result", "message", "content"))
    elif fields["response"] in record and (is_batch or not _names_predictions(fields)):
        answer.reply = _reply(record[fields["response"]])
    elif is_batch and "body" in record:
        raise Malformed("this is a request, with no reply; give the batch's output file instead")
    elif fields.get("response"):
        raise Malformed(fields.lacking("response", record))
    else:
        answer.parsed = record
    return answer


def _check_is_system(source: Source, options: ReadOptions) -> None:
    if not options.may_lack_text:
        raise source.error(
            1,
            "this file holds questions or answers, and no annotated sentences. "
            "Answers are read only as the system, beside the gold that was asked about: framecmp score GOLD ANSWERS",
        )


def _failed(record: Record) -> bool:
    return (
        bool(record.get("error"))
        or _at(record, "response", "status_code") not in (None, 200)
        or _at(record, "result", "type") not in (None, "succeeded")
    )


def _reply(response: Any) -> str:
    """Return the model's text. `response` is that text, an API's response, or JSON that was already parsed."""
    if isinstance(response, str):
        return response
    body = _at(response, "body") or response
    if isinstance(choices := _at(body, "choices"), list):
        return _texts(_at(choices[0], "message", "content")) if choices else ""
    if isinstance(output := _at(body, "output"), list):
        return "".join(_texts(_at(part, "content")) for part in output if _at(part, "type") != "reasoning")
    if _at(response, "status_code") or (is_absent(response) and not isinstance(response, list | dict)):
        return ""
    try:
        return json.dumps(response, ensure_ascii=False, default=str)
    except (ValueError, TypeError, RecursionError):
        return ""


def _texts(content: Any) -> str:
    """Join the text blocks of a message. Those with the model's thoughts have no "text"."""
    blocks = [_at(block, "text") for block in content] if isinstance(content, list) else [content]
    return "".join(block for block in blocks if isinstance(block, str))


def _at(value: Any, *keys: str) -> Any:
    for key in keys:
        value = value.get(key) if isinstance(value, Mapping) else None
    return value


def _read(source: Source, options: ReadOptions) -> Iterator[SpanSentence]:
    return sentences(source, partial(answer_from, options=options))


def _is_tuple(value: Any) -> bool:
    if not isinstance(value, list) or not 2 <= len(value) <= 4 or not isinstance(value[0], int | str):
        return False
    return isinstance(value[1], str) if len(value) == 2 else isinstance(value[1], int)


def _read_tuples(source: Source, options: ReadOptions) -> Iterator[SpanSentence]:
    _check_is_system(source, options)
    size = 0

    def build(record: Record, source: Source, line: int) -> Answer:
        given = record[""]
        if not _is_tuple(given) or len(given) != size:
            shape = ["[id, frame]", "[id, start, end]", "[id, start, end, role]"][size - 2]
            raise Malformed(f"expected {shape} here, like the first tuple of the file")
        answer = Answer(file=source.name, line=line, id=id_text(given[0]), document=source.base_name)
        if size == 2:
            answer.parsed = {options.fields["frame"]: given[1]}
        else:
            role = expect(given[3], str, "the role").strip() if size == 4 else None
            answer.piece = role, (expect(given[1], int, "the start"), expect(given[2], int, "the end") + 1)
        return answer

    for line, value in values(source):
        size = size or len(value)
        with source.record():
            yield sentence_from({"": value}, source, line, build)


def _holds_tuples(preview: FilePreview) -> bool:
    is_array = preview.syntax == "json" and not preview.record
    return is_array and any(_is_tuple(value) for _, value in islice(values(preview.source), 1))


def _holds_records(preview: FilePreview) -> bool:
    first, options = preview.record, preview.options
    first_id = first.get(options.fields["id"])
    if not first or not holds_answers(first, first_id, options):
        return False
    if _says_so(first, first_id, options):
        return True
    # If any record has a target or a text, they are rows of sentences, which pair by ID.
    keys = {key for _, record in values(preview.source) if isinstance(record, dict) for key in record}
    return holds_answers(keys, first_id, options)


LAYOUTS = (Format("jsonl", _holds_records, _read, TRAITS), Format("jsonl", _holds_tuples, _read_tuples, TRAITS))
