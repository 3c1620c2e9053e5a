"""What the formats share that hold a sentence in each JSON value."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from typing import Any

from framecmp.files.json_stream import Malformed, expect, values
from framecmp.files.source import Source
from framecmp.model import SpanSentence

Build = Callable[[dict[str, Any], Source, int], SpanSentence]


def sentence_from(value: Any, source: Source, line: int, build: Build) -> SpanSentence:
    try:
        return build(expect(value, dict, "a sentence"), source, line)
    except Malformed as error:
        raise source.error(line, str(error)) from None


def sentences(source: Source, build: Build) -> Iterator[SpanSentence]:
    for line, value in values(source):
        with source.record():
            yield sentence_from(value, source, line, build)
