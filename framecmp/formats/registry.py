"""The frame formats by name, and how each is recognised."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from dataclasses import dataclass

from framecmp import limits
from framecmp.formats import (
    frame_elements,
    fulltext,
    json_stream,
    jsonl,
    lome,
    semafor_json,
    semantic,
    sesame,
)
from framecmp.formats.source import Source
from framecmp.formats.tabs import split_tabs
from framecmp.formats.xml_stream import elements, local_name
from framecmp.graph.sentence import SemanticSentence
from framecmp.model import SpanSentence

AnySentence = SemanticSentence | SpanSentence


@dataclass(frozen=True)
class ReadOptions:
    texts: Source | None = None  # The sentences of a frame-elements file.
    with_tags: bool = True  # Tags and supports, which scoring by span can do without.


READERS: dict[str, Callable[[Source, ReadOptions], Iterator[AnySentence]]] = {
    "semantic": lambda source, _: semantic.read(source),
    "fulltext": lambda source, options: fulltext.read(source, options.with_tags),
    "sesame": lambda source, _: sesame.read(source),
    "semafor-json": lambda source, _: json_stream.sentences(source, semafor_json.build),
    "frame-elements": lambda source, options: frame_elements.read(source, options.texts),
    "lome": lambda source, _: json_stream.sentences(source, lome.build),
    "jsonl": lambda source, _: json_stream.sentences(source, jsonl.build),
}
_BY_JSON_KEYS = {"jsonl": jsonl.recognises, "semafor-json": semafor_json.recognises, "lome": lome.recognises}
_BY_COLUMNS = {"frame-elements": frame_elements.recognises, "sesame": sesame.recognises}

NO_SENTENCE = "the file holds no sentence; check that it is the right file, and complete"


def recognise(source: Source) -> str:
    first = source.first_character()
    name: str | None
    if first == "<":
        name = _xml_format(source)
    elif first in ("{", "[") or (first == "`" and next(source.lines())[1].lstrip().startswith("```")):
        name = _json_format(source)
    elif first:
        name = _column_format(source)
    else:
        raise source.error(1, "the file is empty, so there is no sentence; check that it is the right file")
    if name is None:
        raise source.error(1, f"unknown format; framecmp reads {', '.join(READERS)} (see --format)")
    return name


def _xml_format(source: Source) -> str:
    for sentence in elements(source, "sentence"):
        parts = {local_name(part) for part in sentence}
        is_fulltext = parts & {"text", "annotationSet", "annotationSets"}
        return "fulltext" if is_fulltext and not parts & {"words", "non-terminals"} else "semantic"
    raise source.error(1, NO_SENTENCE)


def _json_format(source: Source) -> str | None:
    names = None
    for _, record in json_stream.values(source):
        if not isinstance(record, dict):
            return None
        names = [name for name, recognises in _BY_JSON_KEYS.items() if recognises(record)]
        # With "text", "tokens" and no frame, a record could be either.
        if len(names) < 2 or record.get("frames"):
            return names[0] if names else None
    if names:
        return names[0]
    raise source.error(1, NO_SENTENCE)


def _column_format(source: Source) -> str | None:
    columns = split_tabs(next((text for _, text in source.lines() if not text.startswith("#")), "").strip())
    return next((name for name, recognises in _BY_COLUMNS.items() if recognises(columns)), None)


def read_file(source: Source, name: str, options: ReadOptions) -> Iterator[AnySentence]:
    empty = True
    for sentence in READERS[name](source, options):
        empty = False
        if isinstance(sentence, SpanSentence):
            check_spans(sentence, source)
        yield sentence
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
