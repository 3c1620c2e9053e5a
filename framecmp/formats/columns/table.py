"""The records of jsonl as a table with a header: CSV, TSV or a sheet of Excel."""

from __future__ import annotations

import re
from collections.abc import Iterator
from contextlib import suppress
from functools import partial
from itertools import islice

from framecmp.errors import Malformed
from framecmp.files import tables
from framecmp.files.source import Source
from framecmp.formats.format import FLAG_KEYS, KEYS, SYSTEM, Fields, FilePreview, Format, ReadOptions
from framecmp.formats.json import answers, sentence_from, sentences
from framecmp.formats.json.jsonl import SentenceBuilder, lacks_text
from framecmp.formats.values import NAN_SPELLINGS, Record, embedded
from framecmp.model import SpanSentence
from framecmp.notices import quote

_CLASS_NUMBER = re.compile(r"-?[0-9]{1,9}(?:\.0)?")
_OFFSETS = re.compile(r"[\[(]'?(\d{1,6})(?:\.0)?'?[, ]+'?(\d{1,6})(?:\.0)?'?[\])]")
_RETYPE = "calculate and save the workbook in Excel, or format the column as text and retype the cell"


def _keys(preview: FilePreview) -> list[str]:
    return [name if name in preview.fields.values() else name.lower() for name in preview.header.names]


def _recognises(preview: FilePreview) -> bool:
    keys = {name.lower() for name in preview.header.names}
    has_text = "text" in keys or ("tokens" in keys and not keys.isdisjoint(["target_tokens", "tags"]))
    return has_text and not keys.isdisjoint(["frame", "frames"])


def _holds_answers(preview: FilePreview) -> bool:
    keys = _keys(preview)
    if (key := answers.batch_key(keys, preview.fields) or preview.fields["id"]) not in keys:
        return False
    first = [cell for _, cells in islice(tables.rows(preview.source, preview.header), 1) for cell in cells]
    return answers.holds_answers(keys, dict(zip(keys, first, strict=False)).get(key), preview.options)


def _read_answers(source: Source, options: ReadOptions) -> Iterator[tuple[int, Record]]:
    fields = options.fields
    for line, row in _rows(source, fields, needs_text=False):
        has_reply = fields["response"] in row or answers.batch_key(row, fields)
        yield line, row if has_reply else sentence_from(row, source, line, lambda row, *_: _record(row, fields))


def _read(source: Source, options: ReadOptions, without_text: bool = False) -> Iterator[SpanSentence]:
    builder, fields = SentenceBuilder(options, without_text), options.fields
    tsv_lines = source.text.split("\n") if tables.header_of(source).delimiter == "\t" else None

    def build(row: Record, source: Source, line: int) -> SpanSentence:
        record, text = _record(row, fields), row.get(fields["text"], "")
        if tsv_lines and f'"{text}"' in tsv_lines[line - 1].split("\t") and _fits_better(f'"{text}"', record, fields):
            problem = "the offsets seem to count the quote marks around the text, which were read as the table's own"
            raise Malformed(f'{problem}; if they belong to the sentence, write it as """Text"""')
        # After the offsets were counted, a typist may have padded the cell, or Git have converted its line ends.
        for as_counted in text.lstrip(), text.replace("\r\n", "\n"):
            if as_counted != text and _fits_better(as_counted, record, fields):
                record[fields["text"]] = as_counted
        builder.see_offsets(row.get(fields["target"]))
        return builder.build(record, source, line)

    yield from sentences(_rows(source, fields, not (without_text and options.side == SYSTEM)), source, build)
    builder.finish(source, is_table=True)


def _rows(source: Source, fields: Fields, needs_text: bool) -> Iterator[tuple[int, Record]]:
    """Yield each row's cells by their keys. Headings may come in any letter case, unless that makes two the same."""
    header = tables.header_of(source)
    wanted = {fields[key].lower(): fields[key] for key in KEYS if fields[key] not in header.names}
    keys = [wanted.get(name.lower(), name) for name in header.names]
    used = [own for key in KEYS if (own := fields[key]) and own in keys and key not in ("pos", *FLAG_KEYS)]
    if twice := [fields[key] for key in KEYS if fields[key] and keys.count(fields[key]) > 1]:
        raise source.error(header.line, f"two columns are named {quote(twice[0])}; keep one")
    for key, is_needed, instead in ("text", needs_text, "tokens"), ("elements", fields.get("elements"), "frames"):
        if is_needed and fields[key] not in keys and fields[instead] not in keys:
            raise source.error(header.line, fields.lacking(key, header.names))
    for line, cells in tables.rows(source, header):
        row = dict(zip(keys, cells, strict=False))
        if len(cells) != len(keys):
            problem = f"expected {len(keys)} cells, as in the header, found {len(cells)}"
            source.fault(line, f"{problem}; put quotes around a cell that holds the delimiter")
        elif header.sheet and (lost := [key for key in used if isinstance(row[key], tables.LostCell)]):
            source.fault(line, f"the cell under {quote(lost[0])} holds {row[lost[0]]} in place of text; {_RETYPE}")
        else:
            yield line, row


def _record(row: dict[str, str], fields: Fields) -> Record:
    """A cell that starts with a bracket holds JSON, unless it quotes the sentence."""
    text, frame = row.get(fields["text"], ""), fields["frame"]
    lists, names = (fields["frames"], fields["elements"], fields["entities"]), (fields["id"], fields["document"])
    record: Record = {}
    for key, cell in row.items():
        bare = cell.strip()
        record[key] = cell if bare else None
        if key and key in lists:
            record[key] = embedded(cell, f'"{key}"') if bare and cell not in NAN_SPELLINGS else []
        elif key in names:
            record[key] = None if cell in NAN_SPELLINGS else record[key]
        elif key == frame and _CLASS_NUMBER.fullmatch(bare):
            record[key] = int(float(bare))  # It is refused, like a number in JSON.
        elif bare.startswith(("[", "(", "{")) and bare not in text:
            with suppress(Malformed):
                record[key] = embedded(cell, key)
    return record


def _fits_better(other: str, record: Record, fields: Fields) -> bool:
    """Whether more of the record's offsets give whole words in this other text than in its own."""
    spans = str([record.get(fields[key]) for key in ("target", "elements", "frames")])  # Some may still be text.
    found = [(int(start), int(end)) for start, end in _OFFSETS.findall(spans)]
    own = record.get(fields["text"]) or ""
    return sum(_is_whole(other, *each) for each in found) > sum(_is_whole(own, *each) for each in found)


def _is_whole(text: str, start: int, end: int) -> bool:
    splits_word = any(0 < at < len(text) and text[at - 1 : at + 1].isalnum() for at in (start, end))
    words = text[start:end] if start else text[:end].lstrip()  # A span from 0 may hold the text's own padding.
    return end <= len(text) and words == words.strip() and not splits_word


_read_by_id = partial(_read, without_text=True)
LAYOUTS = (
    answers.answers_format("table", _holds_answers, _read_answers),
    Format("table", _recognises, _read, marks=("text", "frame", "target", "elements")),
    Format("table", lambda preview: lacks_text(_keys(preview), preview.fields), _read_by_id, without_text=True),
)
