"""The frame formats, and the way from a file to its sentences."""

from __future__ import annotations

from collections.abc import Iterator

from framecmp import limits
from framecmp.files.source import Source
from framecmp.formats import frame_elements, fulltext, jsonl, lome, semafor_json, semantic, sesame
from framecmp.formats.format import NO_SENTENCE, Format, Glimpse, ReadOptions
from framecmp.formats.readability import Readability
from framecmp.graph.sentence import AnySentence
from framecmp.model import SpanSentence

FORMATS = (
    semantic.FORMAT,
    *fulltext.LAYOUTS,
    frame_elements.FORMAT,
    *sesame.LAYOUTS,
    jsonl.FORMAT,
    semafor_json.FORMAT,
    lome.FORMAT,
)
NAMES = tuple(dict.fromkeys(format.name for format in FORMATS))


def recognise(source: Source, name: str | None = None) -> Format:
    """A given name leaves only the choice between that format's layouts."""
    candidates = [format for format in FORMATS if name in (None, format.name)]
    if len(candidates) == 1:
        return candidates[0]
    glimpse = Glimpse(source)
    found = next((format for format in candidates if format.recognises(glimpse)), candidates[0] if name else None)
    if found is None:
        raise source.error(1, f"unknown format; framecmp reads {', '.join(NAMES)} (see --format)")
    return found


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
    if empty and not source.faults:
        raise source.error(1, NO_SENTENCE)


def check_spans(sentence: SpanSentence, source: Source) -> None:
    labels = len(sentence.entities)
    for annotation in sentence.annotations:
        labels += len(annotation.target) + len(annotation.labels)
        if not annotation.target:
            source.count(annotation.line, "annotations without a target, which are no frames")
    source.check_size(sentence.line, len(sentence.text), limits.SENTENCE_CHARACTERS, "characters")
    source.check_size(sentence.line, labels, limits.SENTENCE_LABELS, "labels")
