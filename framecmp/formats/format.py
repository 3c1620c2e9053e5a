"""What each format's module declares."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import Any, NamedTuple

from framecmp.files import json_stream
from framecmp.files.source import Source
from framecmp.files.tabs import split_tabs
from framecmp.files.xml_stream import elements, local_name
from framecmp.graph.sentence import AnySentence
from framecmp.model import Traits

NO_SENTENCE = "the file holds no sentence; check that it is the right file, and complete"


@dataclass(frozen=True)
class ReadOptions:
    texts: Source | None = None  # The sentences of a frame-elements file.
    with_tags: bool = True  # Tags and supports, which scoring by span can do without.


class Glimpse:
    """The start of a file, read once for all recognisers. What belongs to another syntax is empty."""

    def __init__(self, source: Source) -> None:
        self._source = source
        first = source.first_character()
        if not first:
            raise source.error(1, "the file is empty, so there is no sentence; check that it is the right file")
        fenced = first == "`" and next(source.lines())[1].lstrip().startswith("```")
        self.syntax = "xml" if first == "<" else "json" if first in "{[" or fenced else "columns"

    @cached_property
    def sentence_tags(self) -> tuple[str, frozenset[str]]:
        """The names of the root element, and of the first <sentence>'s children."""
        if self.syntax != "xml":
            return "", frozenset()
        for sentence in elements(self._source, "sentence"):
            return local_name(sentence.getroottree().getroot()), frozenset(map(local_name, sentence))
        raise self._source.error(1, NO_SENTENCE)

    @cached_property
    def record(self) -> dict[str, Any]:
        """The first JSON value that tells the formats apart, which "text" and "tokens" with no frame do not."""
        if self.syntax != "json":
            return {}
        found = None
        for _, value in json_stream.values(self._source):
            found = value if isinstance(value, dict) else {}
            if found.get("frames") or not {"text", "tokens", "frames"} <= found.keys():
                break
        if found is None:
            raise self._source.error(1, NO_SENTENCE)
        return found

    @cached_property
    def columns(self) -> list[str]:
        """Those of the first line that is no comment."""
        return next(self.rows(), [])

    def rows(self) -> Iterator[list[str]]:
        """The columns of each line that is no comment, for the few recognisers that must read on."""
        if self.syntax == "columns":
            yield from (split_tabs(text.strip()) for _, text in self._source.lines() if not text.startswith("#"))


class Format(NamedTuple):
    name: str
    recognises: Callable[[Glimpse], bool]
    read: Callable[[Source, ReadOptions], Iterator[AnySentence]]
    traits: Traits = Traits()
