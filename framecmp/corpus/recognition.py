"""Recognise a file's format. If framecmp does not read it, say which it is, or which of ours is nearest."""

from __future__ import annotations

import re
from collections.abc import Sequence
from itertools import islice

from framecmp.errors import UsageError
from framecmp.files.memory import is_by_column
from framecmp.files.records import USE_RECORDS, values_in_text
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
_START_OF_JSON = re.compile(r'```json.*|[\[{]|\[\s*\{|(\[\s*)?\{\s*"[^\t]*[}\],]')
_LINES_OF_PROSE = 20


def recognise(source: Source, name: str | None, options: ReadOptions) -> Format:
    """Return the file's format. If the user named one, only choose among its layouts."""
    if source.storage in (PARQUET, MEMORY):  # Their rows are records already, so the readers of JSON take them.
        if name not in (None, "table", *FORMATS["json"]):
            raise UsageError(f"{source.name} holds records, which cannot be read as {name}; leave the format out")
        name = "jsonl" if name == "table" else name
    format = _recognise(source, name, options)
    return format._replace(name="table") if source.storage == PARQUET and format.name == "jsonl" else format


def _recognise(source: Source, name: str | None, options: ReadOptions) -> Format:
    if name in (None, "jsonl", "table") and source.storage == TEXT and FilePreview(source).syntax == "columns":
        _refuse_unsupported_text(source)
    if fields := options.fields:
        name = name or _RENAMABLE.get(FilePreview(source).syntax)
        if name not in _RENAMABLE.values():
            raise UsageError(
                f"{fields.flag} renames the keys of jsonl or table, but {source.name} is {name or 'XML'}; drop it"
            )
    named = list(layouts(name)) if name else []
    if len(named) == 1:
        return named[0]
    preview = FilePreview(source, options)
    for format in named or layouts(*FORMATS[preview.syntax]):
        if format.recognises(preview):
            return format
    may_be_from_pandas = name in (None, "jsonl") and _may_be_in_another_orient(preview)
    if named and not may_be_from_pandas:
        return next(format for format in named if not format.read_answers)
    problem = _unknown_format(preview)
    raise source.error(1, f"{problem}; {USE_RECORDS}" if may_be_from_pandas else problem)


def _may_be_in_another_orient(preview: FilePreview) -> bool:
    """Check for what `to_json` writes with orient="values", or with orient="index" if the rows have names."""
    if preview.syntax != "json" or preview.source.storage != TEXT:
        return False
    if any(preview.fields[key] in preview.record for key in KEYS):
        return False
    return not preview.record or is_by_column(next(values_in_text(preview.source))[1])


def _unknown_format(preview: FilePreview) -> str:
    """Say what the file holds, and which format of its syntax is nearest."""
    fields = preview.fields
    candidates = [format for format in layouts(*FORMATS[preview.syntax]) if not format.read_answers]
    renaming = f"; if only the names differ from jsonl's, give yours with {fields.flag}, as in text=KEY,frame=KEY"
    if fields["response"] in (preview.record or preview.header.names):
        renaming = f"; if these are a model's replies, name the key of their IDs with {fields.flag} id=KEY"
    if preview.syntax == "xml":
        if preview.tags[0] in _FORMAT_OF_XML_ROOT:
            return _not_read(_FORMAT_OF_XML_ROOT[preview.tags[0]])
        if len(preview.tags) == 1:
            return NO_SENTENCE
        found = f"XML with the root <{preview.tags[0]}> and no sentence in a <sentence> or in TIGER's <s>"
        if preview.tags[0] in ("frame", "frames", "frameRelations", "fr-relations"):
            return f"unknown format: {found}. It is part of a lexicon, whose folder goes after --framenet"
        return f"unknown format: {found}. {_nearest_by_marks(preview.tags, candidates)}"
    if preview.syntax == "json":
        if not preview.record:
            return "unknown format: these are not records with keys; give one JSON object or dict for each sentence"
        found = f"JSON with the keys {listed(preview.record)}"
        return f"unknown format: {found}. {_nearest_by_marks(list(preview.record), candidates)}{renaming}"
    width, names = len(preview.columns), preview.header.names
    if len(names) > 1 and not (width > 1 and preview.columns[0].isdigit()):
        tables = [format for format in candidates if format.marks]
        return f"unknown format: a table with the columns {listed(names)}. {_nearest_by_marks(names, tables)}{renaming}"
    nearest = min((format for format in candidates if format.width), key=lambda format: abs(format.width - width))
    return (
        f"unknown format: text with {plural(width, 'tab-separated column')}. "
        f"The nearest format is {nearest.name}, which has {nearest.width} or more"
    )


def _nearest_by_marks(names: Sequence[str], formats: Sequence[Format]) -> str:
    """Name the format that has most of these keys, columns or elements. The first one wins a tie."""
    nearest = max(formats, key=lambda format: len(set(format.marks).intersection(names)))
    return f"The nearest format is {nearest.name}, which has {listed(nearest.marks)}"


def _not_read(name: str) -> str:
    return f"this is {name}, which framecmp does not read; write its frames as jsonl, with one sentence a line"


def _refuse_unsupported_text(source: Source) -> None:
    """Raise an error if a file that starts as neither XML nor JSON is one of these. It could pass for a table."""
    lines = list(islice(source.lines(), _LINES_OF_PROSE + 1))
    first_line, first = lines[0]
    for name, pattern in _FIRST_LINES.items():
        if pattern.match(first[:1000]):
            raise source.error(first_line, _not_read(name))
    quote_marks = first.count('"')
    for line, text in lines[1:]:
        # After an odd number of quote marks, the line may be inside a cell of a table.
        if not quote_marks % 2 and _START_OF_JSON.fullmatch(text.strip()):
            problem = (
                f"{quote(first.strip())} is not JSON, but JSON starts at line {line}; remove the text above that line"
            )
            raise source.error(first_line, problem)
        quote_marks += text.count('"')
