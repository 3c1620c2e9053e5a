"""Cut two XML corpora into batches that have the same number of sentences on each side."""

from __future__ import annotations

import os
from collections.abc import Iterator
from dataclasses import replace
from itertools import zip_longest
from typing import NamedTuple

from framecmp.corpus.corpus import Corpus
from framecmp.files.source import Source
from framecmp.files.xml_parts import FILE_START, CannotBatch, Cut, Part, cuts
from framecmp.formats.format import Format, ReadOptions
from framecmp.formats.registry import layouts
from framecmp.notices import Notices

BATCH_BYTES = 300_000  # The size of a batch's gold.
WORTH_CUTTING_BYTES = 1_000_000
_MOST_GROWTH = 4  # A batch may grow by this factor to keep neighbouring sentences with the same text together.


class Side(NamedTuple):
    """Where the gold's or the system's sentences of one batch are. A worker gets this, and reads them itself."""

    parts: list[tuple[str, Part]]  # With the names of their files.
    format: tuple[str, int]  # The format's name, and the number of its layout.
    options: ReadOptions

    def corpus(self, notices: Notices) -> Corpus:
        return _BatchCorpus(self, notices)


class Batch(NamedTuple):
    position: int  # Of its first sentence.
    size: int
    share_done: float  # The share of the gold that is done once this batch is.
    gold: Side
    system: Side


class _BatchCorpus(Corpus):
    def __init__(self, side: Side, notices: Notices) -> None:
        super().__init__(side.parts[0][1].path, notices, options=side.options)
        self.format = list(layouts(side.format[0]))[side.format[1]]
        self.sources = [Source(part.path, notices) for _, part in side.parts]
        for source, (name, part) in zip(self.sources, side.parts, strict=True):
            source.held = part.read()
            source.name, source.base_name = f"{name}\0{part.start.lines_before}", os.path.basename(name)

    def format_of(self, source: Source) -> Format:
        return self.format


def in_file(name: str, line: int) -> tuple[str, int]:
    """Turn a place in a part into the place in its file.

    A part counts its lines from 1. Its name is the file's name, a NUL, and the number of lines before it.
    """
    file, _, before = name.partition("\0")
    return file, line + int(before or 0)


def place_in_file(place: str) -> str:
    name, _, line = place.rpartition(":")
    return "{}:{}".format(*in_file(name, int(line))) if "\0" in name else place


def batches(gold: Corpus, system: Corpus) -> Iterator[Batch]:
    # Only semantic and full-text XML are cut, and only if they pair in the order of the file.
    if not all(corpus.traits.read_by_perl and not corpus.traits.paired_by for corpus in (gold, system)):
        raise CannotBatch
    if sum(os.path.getsize(_path(source)) for source in (*gold.sources, *system.sources)) < WORTH_CUTTING_BYTES:
        raise CannotBatch
    if any(corpus.format_of(source) != corpus.format for corpus in (gold, system) for source in corpus.sources[1:]):
        raise CannotBatch
    return _batches(gold, system)


def _batches(gold: Corpus, system: Corpus) -> Iterator[Batch]:
    starts = (0, FILE_START), (0, FILE_START)
    first = size = done = position = 0
    last = FILE_START
    total = sum(os.path.getsize(_path(source)) for source in gold.sources)
    for position, (own, other) in enumerate(zip_longest(_places(gold), _places(system))):
        if own is None or other is None:
            raise CannotBatch
        previous, last = last, own[1]
        size += max(last.offset - previous.offset, 1)
        if position and size >= BATCH_BYTES and (size >= _MOST_GROWTH * BATCH_BYTES or not last.repeats(previous)):
            done += size
            yield Batch(
                first, position - first, done / total, _side(gold, starts[0], own), _side(system, starts[1], other)
            )
            starts, first, size = (own, other), position, 0
    yield Batch(first, position + 1 - first, 1.0, _side(gold, starts[0], None), _side(system, starts[1], None))


_Place = tuple[int, Cut]  # The number of a file in its corpus, and a cut in that file.


def _path(source: Source) -> str:
    if source.plain_path is None:
        raise CannotBatch
    return source.plain_path


def _places(corpus: Corpus) -> Iterator[_Place]:
    return ((number, cut) for number, source in enumerate(corpus.sources) for cut in cuts(_path(source)))


def _side(corpus: Corpus, start: _Place, end: _Place | None) -> Side:
    sources = corpus.sources
    last, last_cut = end or (len(sources), FILE_START)
    parts = [
        (
            sources[number].name,
            Part(
                _path(sources[number]),
                start[1] if number == start[0] else FILE_START,
                last_cut if number == last else None,
            ),
        )
        for number in range(start[0], last + bool(last_cut.offset))
    ]
    name = corpus.format.name
    return Side(parts, (name, list(layouts(name)).index(corpus.format)), replace(corpus.options, texts=None))
