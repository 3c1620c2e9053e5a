"""Recognise a file's format. If framecmp does not read it, say which it is, or which of ours is nearest."""

from __future__ import annotations

import re
from collections.abc import Mapping, Sized
from itertools import islice
from typing import Any

from framecmp.errors import UsageError
from framecmp.files.dataframes import is_by_column
from framecmp.files.records import USE_RECORDS
from framecmp.files.source import MEMORY, PARQUET, TEXT, Source
from framecmp.formats import FORMATS, layouts
from framecmp.formats.format import KEYS, NO_SENTENCE, FilePreview, Format, ReadOptions, listed
from framecmp.notices import plural, quote

_RENAMABLE = {"json": "jsonl", "columns": "table"}
_FORMAT_OF_XML_ROOT = {"NAF": "NAF", "KAF": "KAF", "FoLiA": "FoLiA", "XMI": "UIMA XMI"}
_FIRST_LINES = {
    "WebAnno TSV": re.compile(r"\s*#(FORMAT=WebAnno| (webanno\.custom|de\.tudarmstadt)\.)"),
    # Without its heading: document, part, word number, word, tag, and a piece of the parse tree.
    "CoNLL-2012": re.compile(r"#begin document|\S+/\S+\s+\d+\s+\d+\s+\S+\s+\S+\s+\(\S*\*\S*\s"),
    "brat standoff": re.compile(r"T\d+\t\S+ \d+ \d+(;\d+ \d+)*\t"),
}
_NOT_READ = "this is {}, which framecmp does not read; write its frames as jsonl, with one sentence a line"
_START_OF_JSON = re.compile(r'```json.*|[\[{]|\[\s*\{|(\[\s*)?\{\s*"[^\t]*[}\],]')
_LINES_OF_PROSE = 20


def recognise(source: Source, name: str | None, options: ReadOptions) -> Format:
    """Return the file's format. If the user named one, only choose among its layouts."""
    if source.storage == MEMORY and source.table.has_sentences:
        from framecmp.corpus.objects import format_of_sentences

        return format_of_sentences(source, name, options.fields)
    preview, fields = FilePreview(source, options), options.fields
    if source.storage in (PARQUET, MEMORY):  # Their rows are records already, so the readers of JSON take them.
        if name not in (None, "table", *FORMATS["json"]):
            raise UsageError(f"{source.name} holds records, which cannot be read as {name}; leave the format out")
        name = "jsonl" if name == "table" else name
    if name in (None, "jsonl", "table") and source.storage == TEXT and preview.syntax == "columns":
        _refuse_unsupported_text(source)
    if fields and (name := name or _RENAMABLE.get(preview.syntax, "XML")) not in _RENAMABLE.values():
        raise UsageError(f"{fields.flag} renames the keys of jsonl or table, but {source.name} is {name}; drop it")
    format = _layout(preview, name)
    return format._replace(name="table") if source.storage == PARQUET and format.name == "jsonl" else format


def _layout(preview: FilePreview, name: str | None) -> Format:
    named = list(layouts(name)) if name else []
    for format in named or layouts(*FORMATS[preview.syntax]):
        if len(named) == 1 or format.recognises(preview):
            return format
    # The reader of a named format can say best what is wrong, unless the records have none of its keys.
    if not named or (preview.syntax == "json" and not any(preview.fields[key] in preview.record for key in KEYS)):
        raise preview.source.error(1, _unknown_format(preview))
    return next(format for format in named if not format.read_answers)


def _unknown_format(preview: FilePreview) -> str:
    """Say what the file holds, and which format of its syntax is nearest."""
    formats, width = list(layouts(*FORMATS[preview.syntax])), len(preview.columns)
    names = preview.tags if preview.syntax == "xml" else list(preview.record or preview.header.names)
    example = "id=KEY" if preview.fields["response"] in names else "text=KEY,frame=KEY"
    advice = f"; if only the names differ from jsonl's, give yours with {preview.fields.flag}, as in {example}"
    if preview.syntax == "xml":
        if (known := _FORMAT_OF_XML_ROOT.get(names[0])) or len(names) == 1:
            return _NOT_READ.format(known) if known else NO_SENTENCE
        found, advice = f"XML with the root <{names[0]}> and no sentence", "; a lexicon goes after --framenet"
    elif preview.syntax == "json":
        found = f"JSON with the keys {listed(names)}" if names else "these are not records with keys"
        advice += f"; {USE_RECORDS}" if preview.source.storage == TEXT else ""
    elif len(names) > 1 and not (width > 1 and preview.columns[0].isdigit()):
        found = f"a table with the columns {listed(names)}"
    else:
        nearest = min((each for each in formats if each.width), key=lambda each: abs(each.width - width))
        found = f"text with {plural(width, 'tab-separated column')}"
        return f"unknown format: {found}. The nearest format is {nearest.name}, which has {nearest.width} or more"
    nearest = max((each for each in formats if each.marks), key=lambda each: len({*each.marks} & {*names}))
    return f"unknown format: {found}. The nearest format is {nearest.name}, which has {listed(nearest.marks)}{advice}"


def _refuse_unsupported_text(source: Source) -> None:
    """Raise an error if a file that starts as neither XML nor JSON is one of these. It could pass for a table."""
    (first_line, first), *lines = islice(source.lines(), _LINES_OF_PROSE + 1)
    for name, pattern in _FIRST_LINES.items():
        if pattern.match(first[:1000]):
            raise source.error(first_line, _NOT_READ.format(name))
    quote_marks = first.count('"')
    for line, text in lines:
        # After an odd number of quote marks, the line may be inside a cell of a table.
        if not quote_marks % 2 and _START_OF_JSON.fullmatch(text.strip()):
            problem = f"{quote(first.strip())} is not JSON, but JSON starts at line {line}"
            raise source.error(first_line, f"{problem}; remove the text above that line")
        quote_marks += text.count('"')


def is_dict_of_columns(data: Mapping[Any, Any]) -> bool:
    """Tell a whole table from one record, which has a text or another single value."""
    if not data or not all(isinstance(value, Sized) and not isinstance(value, str) for value in data.values()):
        return False
    if any(isinstance(value, Mapping) for value in data.values()):
        return is_by_column(data)
    # A parser's record may hold nothing but lists: its tokens, and its frames.
    has_tokens = any(isinstance(entry, str) for key in ("tokens", "words") for entry in islice(data.get(key, ()), 1))
    return not has_tokens or data.keys().isdisjoint(["frames", "annotations"])
