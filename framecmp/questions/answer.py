"""One record of a file of answers. It is no sentence until it has met its question."""

from __future__ import annotations

import json
from collections.abc import Iterator, Mapping
from functools import partial
from typing import Any, NamedTuple

from framecmp.corpus.corpus import Corpus
from framecmp.files.json_stream import Malformed, is_absent
from framecmp.files.source import Source
from framecmp.formats.fields import Fields
from framecmp.formats.format import NO_SENTENCE
from framecmp.formats.json.answers import BATCH_ID, PIECE, names_predictions
from framecmp.formats.json.sentences import Record, id_text, sentence_from
from framecmp.model import Range


class Answer(NamedTuple):
    """It has one of the last three fields. One that has none stands for a request that failed."""

    file: str
    line: int
    id: str
    reply: str | None = None
    parsed: Record | None = None  # The record, under the file's own keys.
    piece: tuple[str | None, Range] | None = None  # A tuple of the shared task: its role, if it has one, and its span.

    @property
    def place(self) -> str:
        return f"{self.file}:{self.line}"

    @property
    def failed(self) -> bool:
        return self.reply is None and self.parsed is None and self.piece is None


def answers_in(corpus: Corpus) -> Iterator[Answer]:
    build = partial(_answer_from, corpus.options.fields)
    for number, source in enumerate(corpus.sources):
        read = (corpus.format_of(source) if number else corpus.format).read_answers
        if read is None:
            raise source.error(1, f"{corpus.name} mixes answers with sentences; keep them apart")
        found = (sentence_from(record, source, line, build) for line, record in read(source, corpus.options))
        if (first := next(found, None)) is None:
            raise source.error(1, NO_SENTENCE)
        yield first
        yield from found


def _answer_from(fields: Fields, record: Record, source: Source, line: int) -> Answer:
    is_batch = BATCH_ID in record and fields.get("id", BATCH_ID) == BATCH_ID
    key = BATCH_ID if is_batch else fields["id"]
    if is_absent(record.get(key)):
        raise Malformed(fields.lacking("id", record) if key not in record else f'"{key}" is empty; give the ID')
    answer = Answer(source.name, line, id_text(record[key]))
    if is_batch and _failed(record):
        return answer
    if is_batch and "result" in record:
        return answer._replace(reply=_texts(_at(record, "result", "message", "content")))
    if fields["response"] in record and (is_batch or not names_predictions(fields)):
        return answer._replace(reply=_reply(record[fields["response"]]))
    if is_batch and "body" in record:
        raise Malformed("this is a request, with no reply; give the batch's output file instead")
    if fields.get("response"):
        raise Malformed(fields.lacking("response", record))
    return answer._replace(piece=record[PIECE]) if PIECE in record else answer._replace(parsed=record)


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
