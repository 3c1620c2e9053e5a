"""One record of a file of answers. It is no sentence until it has met its question."""

from __future__ import annotations

from collections.abc import Iterator
from functools import partial
from typing import NamedTuple

from framecmp.corpus.corpus import Corpus
from framecmp.files.json_stream import Malformed, is_absent
from framecmp.files.source import Source
from framecmp.formats.fields import Fields
from framecmp.formats.format import NO_SENTENCE
from framecmp.formats.json.answers import BATCH_ID, PIECE, asked_by, batch_key, names_predictions
from framecmp.formats.json.sentences import Record, id_text, sentence_from
from framecmp.model import Range
from framecmp.questions.replies.envelopes import has_error, unwrap, unwrap_batch
from framecmp.questions.replies.reading import Reply


class Answer(NamedTuple):
    """It has a reply, a parsed record or a piece. One that has none of them stands for a request that failed."""

    file: str
    line: int
    id: str
    reply: Reply | None = None
    parsed: Record | None = None  # The record, under the file's own keys.
    piece: tuple[str | None, Range] | None = None  # A tuple of the shared task: its role, if it has one, and its span.
    frame: str = ""  # What the record has under "frame", whatever else it holds.
    has_more_choices: bool = False

    @property
    def place(self) -> str:
        return f"{self.file}:{self.line}"

    @property
    def failed(self) -> bool:
        return self.reply is None and self.parsed is None and self.piece is None


def answers_in(corpus: Corpus, ask: str | None = None) -> Iterator[Answer]:
    """Yield the answers of each file in turn. A file that has none is an error."""
    build = partial(_answer_from, corpus.options.fields, ask)
    for number, source in enumerate(corpus.sources):
        read = (corpus.format_of(source) if number else corpus.format).read_answers
        if read is None:
            raise source.error(1, f"{corpus.name} mixes answers with sentences; keep them apart")
        found = (sentence_from(record, source, line, build) for line, record in read(source, corpus.options))
        if (first := next(found, None)) is None:
            raise source.error(1, NO_SENTENCE)
        yield first
        yield from found


def _answer_from(fields: Fields, ask: str | None, record: Record, source: Source, line: int) -> Answer:
    of_batch, asked = batch_key(record, fields), asked_by(id_text(record.get(fields["id"])))
    key = fields["id"] if asked else of_batch or fields.get("id", BATCH_ID if BATCH_ID in record else "id")
    if is_absent(record.get(key)):
        raise Malformed(fields.lacking("id", record) if key not in record else f'"{key}" is empty; give the ID')
    frame, response = record.get(fields["frame"]), fields["response"]
    answer = Answer(source.name, line, id_text(record[key]), frame=frame.strip() if isinstance(frame, str) else "")
    if of_batch and (response in record or "result" in record or record.get("error")):
        reply, has_more = unwrap_batch({**record, "response": record[response]} if response in record else record)
    elif response in record and not names_predictions(fields, asked or ask):
        reply, has_more = unwrap(record[response])
        if reply and not reply.text and has_error(record):
            return answer  # The request failed. In a table, such a row still has a cell for the reply.
    elif key == BATCH_ID and "body" in record:
        raise Malformed("this is a request, with no reply; give the batch's output file instead")
    else:
        return answer._replace(piece=record[PIECE]) if PIECE in record else answer._replace(parsed=record)
    return answer._replace(reply=reply, has_more_choices=has_more)
