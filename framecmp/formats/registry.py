"""The frame formats, and the way from a file to its sentences."""

from __future__ import annotations

from collections.abc import Iterator
from importlib import import_module

from framecmp import limits
from framecmp.errors import UsageError
from framecmp.files.source import Source
from framecmp.formats.fields import Fields
from framecmp.formats.format import NO_SENTENCE, Format, Glimpse, ReadOptions
from framecmp.formats.readability import Readability
from framecmp.formats.unknown import unknown_format
from framecmp.graph.sentence import AnySentence
from framecmp.model import SpanSentence

# Each name is that of a module here, which is imported only if a file gets that far down the list for its syntax.
FORMATS = {
    "xml": ("semantic", "fulltext", "lexunit", "tiger"),
    "columns": ("frame-elements", "sesame", "conll2009", "bio", "table"),
    "json": ("jsonl", "semafor-json", "lome", "framenet-parser", "frame-semantic-transformer", "brasil"),
}
NAMES = tuple(name for names in FORMATS.values() for name in names)
_RENAMABLE = {"json": "jsonl", "columns": "table"}


def layouts(*names: str) -> Iterator[Format]:
    for name in names:
        module = import_module(f"framecmp.formats.{name.replace('-', '_')}")
        yield from getattr(module, "LAYOUTS", None) or [module.FORMAT]


def recognise(source: Source, name: str | None, fields: Fields) -> Format:
    """A given name leaves only the choice between that format's layouts."""
    if fields:
        name = name or _RENAMABLE.get(Glimpse(source).syntax)
        if name not in _RENAMABLE.values():
            raise UsageError(
                f"{fields.flag} renames the keys of jsonl or table, but {source.name} is {name or 'XML'}; drop it"
            )
    named = list(layouts(name)) if name else []
    if len(named) == 1:
        return named[0]
    glimpse = Glimpse(source)
    for format in named or layouts(*FORMATS[glimpse.syntax]):
        if format.recognises(glimpse):
            return format
    if named:
        return named[0]
    raise source.error(1, unknown_format(glimpse, list(layouts(*FORMATS[glimpse.syntax])), fields))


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
