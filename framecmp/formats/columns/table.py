"""The records of jsonl as a table with a header: CSV, TSV or a sheet of Excel."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator
from contextlib import suppress
from functools import partial
from itertools import islice

from framecmp.files import tables
from framecmp.files.records import NAN_SPELLINGS, Malformed, T, embedded
from framecmp.files.source import Source
from framecmp.formats.format import FLAG_KEYS, KEYS, SYSTEM, Fields, FilePreview, Format, ReadOptions
from framecmp.formats.json import answers
from framecmp.formats.json.jsonl import SentenceBuilder, lacks_text
from framecmp.formats.json.sentences import Record, sentence_from
from framecmp.model import Range, SpanSentence
from framecmp.notices import quote

_CLASS_NUMBER = re.compile(r"\s*-?[0-9]{1,9}(?:\.0)?\s*")


def _recognises(preview: FilePreview) -> bool:
    names = {name.lower() for name in preview.header.names}
    has_text = "text" in names or ("tokens" in names and not names.isdisjoint(["target_tokens", "tags"]))
    return has_text and not names.isdisjoint(["frame", "frames"])


def _lacks_text(preview: FilePreview) -> bool:
    names = preview.header.names
    return lacks_text({*names, *(name.lower() for name in names)}, preview.fields)


def _holds_answers(preview: FilePreview) -> bool:
    header = preview.header
    keys = [name if name in preview.fields.values() else name.lower() for name in header.names]
    key = answers.batch_key(keys, preview.fields) or preview.fields["id"]
    if key not in keys:
        return False
    ids = [cells[keys.index(key)] for _, cells in islice(tables.rows(preview.source, header, checks=False), 1)]
    return answers.holds_answers(keys, ids[0] if ids else "", preview.options)


def _read_answers(source: Source, options: ReadOptions) -> answers.Records:
    fields = options.fields

    def build(cells: Record, source: Source, line: int) -> tuple[int, Record]:
        has_reply = fields["response"] in cells or answers.batch_key(cells, fields)
        return line, cells if has_reply else _record(cells, fields)

    return _built(source, fields, build, needs_text=False)


def read(source: Source, options: ReadOptions, without_text: bool = False) -> Iterator[SpanSentence]:
    records = SentenceBuilder(options, without_text)
    is_tsv = tables.header_of(source).delimiter == "\t"
    lines = source.lines()

    def build(cells: Record, source: Source, line: int) -> SpanSentence:
        records.json_text.see_offsets(cells.get(options.fields["target"], ""))
        sentence = records.build(_record(cells, options.fields), source, line)
        _check_not_padded(sentence)
        # Git or an editor may have converted every line end of the file, after the offsets were counted.
        if "\r\n" in sentence.text and _fits_only(sentence, as_counted := sentence.text.replace("\r\n", "\n")):
            sentence.text = as_counted
        if is_tsv:
            _check_counts_no_quote_mark(sentence, lines)
        return sentence

    yield from _built(source, options.fields, build, needs_text=not (without_text and options.side == SYSTEM))
    records.json_text.finish(source, is_table=True)


def _built(source: Source, fields: Fields, build: Callable[[Record, Source, int], T], needs_text: bool) -> Iterator[T]:
    header = tables.header_of(source)
    keys = _keys(header, fields, source, needs_text)
    used = {fields[key] for key in KEYS if key not in ("pos", *FLAG_KEYS)} - {""}
    for line, cells in tables.rows(source, header):
        with source.record():
            row = dict(zip(keys, cells, strict=True))
            for key in used.intersection(row) if header.sheet else ():
                if isinstance(cell := row[key], tables.LostCell):
                    raise source.error(line, f"the cell under {quote(key)} holds {cell.why}")
            yield sentence_from(row, source, line, build)


def _keys(header: tables.Header, fields: Fields, source: Source, needs_text: bool) -> list[str]:
    """Headings may come in any letter case, unless that makes two the same."""
    wanted = {fields[key].lower(): fields[key] for key in KEYS if fields[key] not in header.names}
    keys = [wanted.get(name.lower(), name) for name in header.names]
    for key in KEYS:
        if fields[key] and keys.count(fields[key]) > 1:
            raise source.error(header.line, f"two columns are named {quote(fields[key])}; keep one")
        if fields[key] not in keys and (
            (key == "text" and needs_text and fields["tokens"] not in keys)
            or (key == "elements" and fields.get(key) and fields["frames"] not in keys)
        ):
            raise source.error(header.line, fields.lacking(key, header.names))
    return keys


def _record(cells: dict[str, str], fields: Fields) -> Record:
    """A cell that starts with a bracket holds JSON, unless it quotes the sentence."""
    text, frame = cells.get(fields["text"], ""), fields["frame"]
    lists, names = (fields["frames"], fields["elements"], fields["entities"]), (fields["id"], fields["document"])
    record: Record = {}
    for key, cell in cells.items():
        bare = cell.strip()
        record[key] = cell if bare else None
        if key and key in lists:
            record[key] = embedded(cell, f'"{key}"') if bare and cell not in NAN_SPELLINGS else []
        elif key in names:
            record[key] = None if cell in NAN_SPELLINGS else record[key]
        elif key == frame and _CLASS_NUMBER.fullmatch(cell):
            record[key] = int(float(cell))  # It is refused, like a number in JSON.
        elif bare.startswith(("[", "(", "{")) and bare not in text:
            with suppress(Malformed):
                record[key] = embedded(cell, key)
    return record


def _check_not_padded(sentence: SpanSentence) -> None:
    """Spaces that a program or a typist put before a cell would shift every offset."""
    text, bare = sentence.text, sentence.text.lstrip()
    if text == bare:
        return
    if any(not _is_whole(text, piece) and _is_whole(bare, piece) for piece in _ranges(sentence)):
        raise Malformed("the text starts with white space that its offsets seem not to count; remove it")


def _check_counts_no_quote_mark(sentence: SpanSentence, lines: Iterator[tuple[int, str]]) -> None:
    """Quote marks around a text in a TSV are read as quoting. Refuse the row if its offsets show otherwise.

    `lines` yields the file's lines, and is only read as far as needed.
    """
    text, ranges = sentence.text, _ranges(sentence)
    if not ranges or not all(not _is_whole(text, piece) and _is_whole(f'"{text}"', piece) for piece in ranges):
        return
    written = next((content for line, content in lines if line >= sentence.line), "")
    if f'"{text}"' in written.split("\t"):
        raise Malformed(
            "the offsets seem to count the quote marks around the text, which were read as the table's own; "
            'if they belong to the sentence, write it as """Text"""'
        )


def _fits_only(sentence: SpanSentence, text: str) -> bool:
    """Whether all spans are whole words in this text, but not in the sentence's own."""
    ranges = _ranges(sentence)
    return all(_is_whole(text, each) for each in ranges) and not all(_is_whole(sentence.text, each) for each in ranges)


def _ranges(sentence: SpanSentence) -> list[Range]:
    pieces = [piece for each in sentence.annotations for piece in (*each.target, *(span for _, span in each.labels))]
    return [piece for piece in pieces if not isinstance(piece, str)]


def _is_whole(text: str, piece: Range) -> bool:
    """Check whether the range starts and ends at the edge of a word."""
    words = text[slice(*piece)]
    splits_word = any(0 < at < len(text) and text[at - 1 : at + 1].isalnum() for at in piece)
    return piece[1] <= len(text) and words == words.strip() and not splits_word


LAYOUTS = (
    answers.answers_format("table", _holds_answers, _read_answers),
    Format("table", _recognises, read, marks=("text", "frame", "target", "elements")),
    Format("table", _lacks_text, partial(read, without_text=True), without_text=True),
)
