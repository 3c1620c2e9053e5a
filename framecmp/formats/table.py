"""The records of jsonl as CSV or TSV, with a header."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import suppress
from typing import Any

from framecmp.files import tables
from framecmp.files.json_stream import Malformed, embedded
from framecmp.files.source import Source
from framecmp.formats.fields import KEYS, Fields
from framecmp.formats.format import Format, Glimpse, ReadOptions
from framecmp.formats.json_sentences import sentence_from
from framecmp.formats.jsonl import Records
from framecmp.model import SpanSentence
from framecmp.notices import quote


def _recognises(glimpse: Glimpse) -> bool:
    names = {name.lower() for name in glimpse.header.names}
    return "text" in names and not names.isdisjoint(["frame", "frames"])


def read(source: Source, options: ReadOptions) -> Iterator[SpanSentence]:
    header, records = tables.header_of(source), Records(options.fields)
    keys = _keys(header, options.fields, source)

    def build(cells: dict[str, Any], source: Source, line: int) -> SpanSentence:
        return records.build(_record(cells, options.fields), source, line)

    for line, cells in tables.rows(source, header):
        with source.record():
            yield sentence_from(dict(zip(keys, cells, strict=True)), source, line, build)


def _keys(header: tables.Header, fields: Fields, source: Source) -> list[str]:
    """Headings may come in any letter case, unless that makes two the same."""
    wanted = {fields[key].lower(): fields[key] for key in KEYS if fields[key] not in header.names}
    keys = [wanted.get(name.lower(), name) for name in header.names]
    for key in KEYS:
        if fields[key] and keys.count(fields[key]) > 1:
            raise source.error(header.line, f"two columns are named {quote(fields[key])}; keep one")
        if fields[key] not in keys and (
            key == "text" or (key == "elements" and fields.get(key) and fields["frames"] not in keys)
        ):
            raise source.error(header.line, fields.lacking(key, header.names))
    return keys


def _record(cells: dict[str, str], fields: Fields) -> dict[str, Any]:
    """A cell that starts with a bracket holds JSON, unless it quotes the sentence."""
    text = cells[fields["text"]]
    record: dict[str, Any] = {key: cell if cell.strip() else None for key, cell in cells.items()}
    for key, cell in cells.items():
        if key in (fields["frames"], fields["elements"], fields["entities"]):
            record[key] = embedded(cell, f'"{key}"') if cell.strip() else []
        elif cell.lstrip().startswith(("[", "(", "{")) and cell.strip() not in text:
            with suppress(Malformed):
                record[key] = embedded(cell, key)
    return record


FORMAT = Format("table", _recognises, read, syntax="columns", marks=("text", "frame", "target", "elements"))
