"""Answers to questions: a model's replies, batch results, parsed records, and the Chinese shared task's tuples.

They are only taken from their files here. What they mean depends on the gold, and is worked out in questions/.
"""

from __future__ import annotations

import re
from collections.abc import Callable, Container, Iterator
from itertools import islice
from typing import NoReturn

from framecmp.files.records import values
from framecmp.files.source import Source
from framecmp.formats.format import SYSTEM, Fields, FilePreview, Format, ReadOptions
from framecmp.formats.values import Record, id_text
from framecmp.model import ANY_ROLE, ASK_ALL, ASK_CFN_ROLES, ASK_CFN_SPANS, ASK_FRAMES, ASK_PIPELINE, ASK_ROLES, ASKS

QUESTION_ID = re.compile(rf"({'|'.join([*ASKS, ASK_PIPELINE])})-[0-9a-f]{{16}}(?:-[0-9a-f]{{8}}){{0,2}}-[0-9]+")
ANSWER_KEYS = {ASK_FRAMES: "frame", ASK_ROLES: "elements", ASK_PIPELINE: "elements", ASK_ALL: "frames"}  # If parsed.
BATCH_ID, GEMINI_ID = "custom_id", "key"

_OF_A_SENTENCE = ("text", "tokens", "words", "sentence", "target", "lu", "entities")
_TUPLES = {2: "[id, frame]", 3: "[id, start, end]", 4: "[id, start, end, role]"}

Records = Iterator[tuple[int, Record]]  # Each with its line.


class CfnSpans(list[tuple[int, int, int, str]]):
    """The shared task's tuples for one ID: each with its line, its first and last character, and its role."""


def holds_answers(keys: Container[str], first_id: object, options: ReadOptions) -> bool:
    """Whether records with these keys, the first of which has this ID, are answers."""
    fields = options.fields
    has_frames = fields["frame"] in keys or fields["frames"] in keys
    if has_frames and fields["text"] in keys and options.side != SYSTEM:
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
    # A parser's output may keep the reply that it was parsed from. A later step checks that it is one.
    is_whole_sentence = fields["text"] in keys and (fields["frame"] in keys or fields["frames"] in keys)
    return bool(
        options.asked
        or fields.get("response")
        or QUESTION_ID.fullmatch(id_text(first_id))
        or batch_key(keys, fields)
        or (BATCH_ID in keys and "body" in keys)
        or (has_reply(keys, fields) and not is_whole_sentence)
    )


def batch_key(keys: Container[str], fields: Fields) -> str | None:
    """Return the key of the ID, if a record with these keys is a line of a batch's results."""
    has_outcome = fields["response"] in keys or "error" in keys
    if BATCH_ID in keys and fields.get("id", BATCH_ID) == BATCH_ID and (has_outcome or "result" in keys):
        return BATCH_ID
    is_gemini = GEMINI_ID in keys and has_outcome and not any(fields[key] in keys for key in ("id", "text"))
    return GEMINI_ID if is_gemini and "id" not in fields else None


def has_reply(keys: Container[str], fields: Fields) -> bool:
    """Whether a record with these keys could be scored by its reply."""
    return fields["id"] in keys and fields["response"] in keys and not names_predictions(fields)


def names_predictions(fields: Fields, asked: str | None = None) -> bool:
    """Whether the user named the key of parsed answers, which then count instead of a reply beside them.

    If it is known what was asked, no other key will do, since the records may hold a copy of the gold.
    """
    keys = [ANSWER_KEYS[asked]] if asked else ANSWER_KEYS.values()
    return not fields.get("response") and any(map(fields.get, keys))


def asked_by(name: str) -> str:
    """Return what a question's ID says was asked, or "" for any other ID."""
    found = QUESTION_ID.fullmatch(name)
    return found[1] if found else ""


def answers_format(
    name: str, recognises: Callable[[FilePreview], bool], read: Callable[[Source, ReadOptions], Records]
) -> Format:
    return Format(name, recognises, _refuse_as_sentences, without_text=True, read_answers=read)


def _refuse_as_sentences(source: Source, options: ReadOptions) -> NoReturn:
    raise source.error(
        1,
        "this file holds questions or answers, and no annotated sentences. "
        "Answers are read only as the system, beside the gold that was asked about: framecmp score GOLD ANSWERS",
    )


def _is_tuple(value: object) -> bool:
    types = list(map(type, value)) if isinstance(value, list) else []
    return types[1:] in ([str], [int, int], [int, int, str]) and types[0] in (int, str)


def _read_tuples(source: Source, options: ReadOptions) -> Records:
    """Make a record of each [id, frame]. The other tuples of one ID make one, which has them under the task's name."""
    fields, size = options.fields, 0
    by_id: dict[str, CfnSpans] = {}
    for line, value in values(source):
        size = size or len(value)
        if not _is_tuple(value) or len(value) != size:
            raise source.error(line, f"expected {_TUPLES[size]} here, like the first tuple of the file")
        if size == 2:
            yield line, {fields["id"]: value[0], fields["frame"]: value[1]}
        else:
            role = value[3].strip() if size == 4 else ""
            by_id.setdefault(id_text(value[0]), CfnSpans()).append((line, value[1], value[2], role or ANY_ROLE))
    for name, spans in by_id.items():
        yield spans[0][0], {fields["id"]: name, ASK_CFN_ROLES if size == 4 else ASK_CFN_SPANS: spans}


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


LAYOUTS = (
    answers_format("jsonl", _holds_records, lambda source, _: values(source)),
    answers_format("jsonl", _holds_tuples, _read_tuples),
)
