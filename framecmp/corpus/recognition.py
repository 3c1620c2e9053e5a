"""Recognise a file's format, and read its sentences with the checks that every format gets."""

from __future__ import annotations

from collections.abc import Iterator

from framecmp import limits
from framecmp.corpus.json_text import without_json_text
from framecmp.corpus.readability import Readability
from framecmp.corpus.unknown_format import refuse_unsupported_text, unknown_format
from framecmp.errors import UsageError
from framecmp.files.memory import is_by_column
from framecmp.files.records import USE_RECORDS, values_in_text
from framecmp.files.source import MEMORY, PARQUET, TEXT, Source
from framecmp.formats.fields import KEYS
from framecmp.formats.format import NO_SENTENCE, FilePreview, Format, ReadOptions
from framecmp.formats.registry import FORMATS, layouts
from framecmp.graph.sentence import AnySentence
from framecmp.model import SpanSentence

_RENAMABLE = {"json": "jsonl", "columns": "table"}


def recognise(source: Source, name: str | None, options: ReadOptions) -> Format:
    """Return the file's format. If the user named one, only choose among its layouts."""
    if source.storage not in (PARQUET, MEMORY):
        return _recognise(source, name, options)
    # Their rows are records already, so the readers of JSON take them.
    if name not in (None, "table", *FORMATS["json"]):
        raise UsageError(f"{source.name} holds records, which cannot be read as {name}; leave the format out")
    format = _recognise(source, "jsonl" if name == "table" else name, options)
    return format._replace(name="table") if source.storage == PARQUET and format.name == "jsonl" else format


def _recognise(source: Source, name: str | None, options: ReadOptions) -> Format:
    if name in (None, "jsonl", "table") and source.storage == TEXT and FilePreview(source).syntax == "columns":
        refuse_unsupported_text(source)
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
    candidates = [format for format in layouts(*FORMATS[preview.syntax]) if not format.read_answers]
    problem = unknown_format(preview, candidates, fields)
    raise source.error(1, f"{problem}; {USE_RECORDS}" if may_be_from_pandas else problem)


def _may_be_in_another_orient(preview: FilePreview) -> bool:
    """Check for what `to_json` writes with orient="values", or with orient="index" if the rows have names."""
    if preview.syntax != "json" or preview.source.storage != TEXT:
        return False
    if any(preview.fields[key] in preview.record for key in KEYS):
        return False
    return not preview.record or is_by_column(next(values_in_text(preview.source))[1])


def read_file(
    source: Source, format: Format, options: ReadOptions, of_folder: Readability | None = None
) -> Iterator[AnySentence]:
    """Yield a file's sentences. A caller that passes `of_folder` must call its `check` after the last file."""
    readability = of_folder or Readability()
    empty = True
    sentences = format.read(source, options)
    if format.name == "table" or (source.storage == MEMORY and not format.yields_sentence_objects):
        sentences = without_json_text(sentences, source)
    for sentence in sentences:
        empty = False
        if not format.yields_sentence_objects:
            sentence.format, sentence.traits = format.name, format.traits
            if isinstance(sentence, SpanSentence):
                check_spans(sentence, source)
        readability.see(sentence, source)
        yield sentence
    readability.end_file(tolerate=of_folder is not None and format.may_be_empty)
    if empty and not source.faults and not format.may_be_empty:
        raise source.error(1, NO_SENTENCE)


def check_spans(sentence: SpanSentence, source: Source) -> None:
    labels = len(sentence.entities)
    for annotation in sentence.annotations:
        labels += len(annotation.target) + len(annotation.labels)
        if not annotation.target:
            source.count(annotation.line, "annotations without a target, which are no frames")
    source.check_size(sentence.line, len(sentence.text), limits.SENTENCE_CHARACTERS, "characters")
    if len(sentence.text) > limits.SENTENCE_WORDS:
        source.check_size(sentence.line, len(sentence.text.split()), limits.SENTENCE_WORDS, "words")
    source.check_size(sentence.line, labels, limits.SENTENCE_LABELS, "labels")
