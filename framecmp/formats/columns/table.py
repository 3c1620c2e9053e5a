"""The records of jsonl as CSV or TSV, with a header."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import suppress
from functools import partial
from itertools import islice
from typing import Any

from framecmp.files import tables
from framecmp.files.json_stream import Malformed, embedded
from framecmp.files.source import Source
from framecmp.formats.fields import KEYS, Fields
from framecmp.formats.format import FilePreview, Format, ReadOptions
from framecmp.formats.json import answers
from framecmp.formats.json.jsonl import Records, lacks_text
from framecmp.formats.json.sentences import sentence_from
from framecmp.model import Range, SpanSentence, Traits
from framecmp.notices import quote


def _recognises(preview: FilePreview) -> bool:
    names = {name.lower() for name in preview.header.names}
    return "text" in names and not names.isdisjoint(["frame", "frames"])


def _lacks_text(preview: FilePreview) -> bool:
    names = preview.header.names
    return lacks_text({*names, *(name.lower() for name in names)}, preview.fields)


def _holds_answers(preview: FilePreview) -> bool:
    header, key = preview.header, preview.fields["id"]
    keys = [name if name in preview.fields.values() else name.lower() for name in header.names]
    if key not in keys:
        return False
    with preview.source.without_warnings():
        ids = [cells[keys.index(key)] for _, cells in islice(tables.rows(preview.source, header), 1)]
    return answers.holds_answers(keys, ids[0] if ids else "", preview.options)


def _read_answers(source: Source, options: ReadOptions) -> Iterator[SpanSentence]:
    header, fields = tables.header_of(source), options.fields
    keys = _keys(header, fields, source, needs_text=False)

    def build(cells: dict[str, Any], source: Source, line: int) -> SpanSentence:
        record = cells if fields["response"] in cells else _record(cells, fields)
        return answers.answer_from(record, source, line, options)

    for line, cells in tables.rows(source, header):
        with source.record():
            yield sentence_from(dict(zip(keys, cells, strict=True)), source, line, build)


def read(source: Source, options: ReadOptions, without_text: bool = False) -> Iterator[SpanSentence]:
    header, records = tables.header_of(source), Records(options.fields, options, without_text)
    keys = _keys(header, options.fields, source, needs_text=not (without_text and options.may_lack_text))

    def build(cells: dict[str, Any], source: Source, line: int) -> SpanSentence:
        sentence = records.build(_record(cells, options.fields), source, line)
        _check_not_padded(sentence)
        return sentence

    for line, cells in tables.rows(source, header):
        with source.record():
            yield sentence_from(dict(zip(keys, cells, strict=True)), source, line, build)


def _keys(header: tables.Header, fields: Fields, source: Source, needs_text: bool) -> list[str]:
    """Headings may come in any letter case, unless that makes two the same."""
    wanted = {fields[key].lower(): fields[key] for key in KEYS if fields[key] not in header.names}
    keys = [wanted.get(name.lower(), name) for name in header.names]
    for key in KEYS:
        if fields[key] and keys.count(fields[key]) > 1:
            raise source.error(header.line, f"two columns are named {quote(fields[key])}; keep one")
        if fields[key] not in keys and (
            (key == "text" and needs_text) or (key == "elements" and fields.get(key) and fields["frames"] not in keys)
        ):
            raise source.error(header.line, fields.lacking(key, header.names))
    return keys


def _record(cells: dict[str, str], fields: Fields) -> dict[str, Any]:
    """A cell that starts with a bracket holds JSON, unless it quotes the sentence."""
    text = cells.get(fields["text"], "")
    record: dict[str, Any] = {key: cell if cell.strip() else None for key, cell in cells.items()}
    for key, cell in cells.items():
        if key in (fields["frames"], fields["elements"], fields["entities"]):
            record[key] = embedded(cell, f'"{key}"') if cell.strip() else []
        elif cell.lstrip().startswith(("[", "(", "{")) and cell.strip() not in text:
            with suppress(Malformed):
                record[key] = embedded(cell, key)
    return record


def _check_not_padded(sentence: SpanSentence) -> None:
    """Spaces that a program or a typist put before a cell would shift every offset."""
    text, bare = sentence.text, sentence.text.lstrip()
    if text == bare:
        return
    pieces = [piece for each in sentence.annotations for piece in (*each.target, *(span for _, span in each.labels))]
    ranges = [piece for piece in pieces if not isinstance(piece, str)]
    if any(not _is_whole(text, piece) and _is_whole(bare, piece) for piece in ranges):
        raise Malformed("the text starts with white space that its offsets seem not to count; remove it")


def _is_whole(text: str, piece: Range) -> bool:
    """Whether it starts and ends with a word."""
    words = text[slice(*piece)]
    splits_word = any(0 < at < len(text) and text[at - 1 : at + 1].isalnum() for at in piece)
    return piece[1] <= len(text) and words == words.strip() and not splits_word


LAYOUTS = (
    Format("table", _holds_answers, _read_answers, answers.TRAITS),
    Format("table", _recognises, read, marks=("text", "frame", "target", "elements")),
    Format("table", _lacks_text, partial(read, without_text=True), Traits(without_text=True)),
)
