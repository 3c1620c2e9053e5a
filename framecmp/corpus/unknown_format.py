"""The error message for a file in no known format: what the file holds, and which format is nearest."""

from __future__ import annotations

from collections.abc import Sequence

from framecmp.corpus.unsupported import FORMAT_OF_XML_ROOT, not_read
from framecmp.formats.fields import Fields, listed
from framecmp.formats.format import NO_SENTENCE, FilePreview, Format
from framecmp.notices import plural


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
