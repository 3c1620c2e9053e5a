"""The errors for a file that framecmp does not read: which well-known format it is, or which of ours is nearest."""

from __future__ import annotations

import re
from collections.abc import Sequence
from itertools import islice

from framecmp.files.source import Source
from framecmp.formats.fields import Fields, listed
from framecmp.formats.format import NO_SENTENCE, FilePreview, Format
from framecmp.notices import plural, quote


def unknown_format(preview: FilePreview, candidates: Sequence[Format], fields: Fields) -> str:
    """Return the message. The `candidates` are the formats that share the file's syntax: XML, JSON or columns."""
    renaming = f"; if only the names differ from jsonl's, give yours with {fields.flag}, as in text=KEY,frame=KEY"
    if fields["response"] in (preview.record or preview.header.names):
        renaming = f"; if these are a model's replies, name the key of their IDs with {fields.flag} id=KEY"
    if preview.syntax == "xml":
        if preview.tags[0] in FORMAT_OF_XML_ROOT:
            return not_read(FORMAT_OF_XML_ROOT[preview.tags[0]])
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


FORMAT_OF_XML_ROOT = {"NAF": "NAF", "KAF": "KAF", "FoLiA": "FoLiA", "XMI": "UIMA XMI"}
_FIRST_LINES = {
    "WebAnno TSV": re.compile(r"\s*#(FORMAT=WebAnno| (webanno\.custom|de\.tudarmstadt)\.)"),
    # Without its heading: document, part, word number, word, tag, and a piece of the parse tree.
    "CoNLL-2012": re.compile(r"#begin document|\S+/\S+\s+\d+\s+\d+\s+\S+\s+\S+\s+\(\S*\*\S*\s"),
    "brat standoff": re.compile(r"T\d+\t\S+ \d+ \d+(;\d+ \d+)*\t"),
}
_START_OF_JSON = re.compile(r'```json.*|[\[{]|\[\s*\{|(\[\s*)?\{\s*"[^\t]*[}\],]')
_LINES_OF_PROSE = 20


def not_read(name: str) -> str:
    return f"this is {name}, which framecmp does not read; write its frames as jsonl, with one sentence a line"


def refuse_unsupported_text(source: Source) -> None:
    """Raise an error if a file that starts as neither XML nor JSON is one of these. It could pass for a table."""
    lines = list(islice(source.lines(), _LINES_OF_PROSE + 1))
    first_line, first = lines[0]
    for name, pattern in _FIRST_LINES.items():
        if pattern.match(first[:1000]):
            raise source.error(first_line, not_read(name))
    quote_marks = first.count('"')
    for line, text in lines[1:]:
        # After an odd number of quote marks, the line may be inside a cell of a table.
        if not quote_marks % 2 and _START_OF_JSON.fullmatch(text.strip()):
            problem = (
                f"{quote(first.strip())} is not JSON, but JSON starts at line {line}; remove the text above that line"
            )
            raise source.error(first_line, problem)
        quote_marks += text.count('"')
