"""The frame formats, and the way from a file to its sentences."""

from __future__ import annotations

from collections.abc import Iterator

from framecmp import limits
from framecmp.errors import UsageError
from framecmp.files.source import Source
from framecmp.formats import (
    bio,
    brasil,
    conll2009,
    frame_elements,
    frame_semantic_transformer,
    framenet_parser,
    fulltext,
    jsonl,
    lexunit,
    lome,
    semafor_json,
    semantic,
    sesame,
    table,
    tiger,
)
from framecmp.formats.fields import Fields
from framecmp.formats.format import NO_SENTENCE, Format, Glimpse, ReadOptions
from framecmp.formats.readability import Readability
from framecmp.formats.unknown import unknown_format
from framecmp.graph.sentence import AnySentence
from framecmp.model import SpanSentence

FORMATS = (
    semantic.FORMAT,
    *fulltext.LAYOUTS,
    *lexunit.LAYOUTS,
    tiger.FORMAT,
    frame_elements.FORMAT,
    *sesame.LAYOUTS,
    *conll2009.LAYOUTS,
    bio.FORMAT,
    jsonl.FORMAT,
    table.FORMAT,
    semafor_json.FORMAT,
    lome.FORMAT,
    framenet_parser.FORMAT,
    frame_semantic_transformer.FORMAT,
    brasil.FORMAT,
)
NAMES = tuple(dict.fromkeys(format.name for format in FORMATS))
_RENAMABLE = (jsonl.FORMAT, table.FORMAT)


def recognise(source: Source, name: str | None, fields: Fields) -> Format:
    """A given name leaves only the choice between that format's layouts."""
    if fields:
        return _renamed(source, name, fields)
    candidates = [format for format in FORMATS if name in (None, format.name)]
    if len(candidates) == 1:
        return candidates[0]
    glimpse = Glimpse(source)
    found = next((format for format in candidates if format.recognises(glimpse)), candidates[0] if name else None)
    if found is None:
        raise source.error(1, unknown_format(glimpse, FORMATS, fields))
    return found


def _renamed(source: Source, name: str | None, fields: Fields) -> Format:
    syntax = Glimpse(source).syntax
    for format in _RENAMABLE:
        if format.name == name if name else format.syntax == syntax:
            return format
    raise UsageError(f"{fields.flag} renames the keys of jsonl or table, but {source.name} is {name or 'XML'}; drop it")


def read_file(
    source: Source, format: Format, options: ReadOptions, of_folder: Readability | None = None
) -> Iterator[AnySentence]:
    """A file is judged readable by itself, unless the caller does that for a whole folder."""
    readability = of_folder or Readability()
    empty = True
    for sentence in format.read(source, options):
        empty = False
        sentence.traits = format.traits
        if isinstance(sentence, SpanSentence):
            check_spans(sentence, source)
        readability.see(sentence, source)
        yield sentence
    if not of_folder:
        readability.check()
    if empty and not source.faults and not format.may_be_empty:
        raise source.error(1, NO_SENTENCE)


def check_spans(sentence: SpanSentence, source: Source) -> None:
    labels = len(sentence.entities)
    for annotation in sentence.annotations:
        labels += len(annotation.target) + len(annotation.labels)
        if not annotation.target:
            source.count(annotation.line, "annotations without a target, which are no frames")
    source.check_size(sentence.line, len(sentence.text), limits.SENTENCE_CHARACTERS, "characters")
    source.check_size(sentence.line, labels, limits.SENTENCE_LABELS, "labels")
