"""Cut XML corpora into batches that have the same number of sentences on each side."""

from __future__ import annotations

import os
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import accumulate, zip_longest
from typing import NamedTuple

from framecmp.corpus.corpus import Corpus
from framecmp.files.source import Source
from framecmp.files.xml_parts import FILE_START, CannotCut, Cut, Part, cuts
from framecmp.formats.format import Format, ReadOptions
from framecmp.formats.registry import layouts
from framecmp.notices import Notices

BATCH_BYTES = 300_000  # The size of a batch's first side.
WORTH_CUTTING_BYTES = 1_000_000
_MOST_GROWTH = 4  # A batch may grow by this factor to keep neighbouring sentences with the same text together.

_Place = tuple[int, Cut]  # The number of a file on its side, and a cut in that file.


class Side(NamedTuple):
    """Where the sentences of one side of a batch are. A worker gets this, and reads them itself."""

    parts: list[tuple[str, Part]]  # With the names of their files.
    format: tuple[str, int]  # The format's name, and the number of its layout.
    options: ReadOptions


class Batch(NamedTuple):
    position: int  # Of its first sentence.
    size: int
    share_done: float  # The share of the work that is done once this batch is.
    sides: list[Side]


class BatchCorpus(Corpus):
    def __init__(self, side: Side, notices: Notices) -> None:
        super().__init__(side.parts[0][1].path, notices, options=side.options)
        self.format = list(layouts(side.format[0]))[side.format[1]]
        self.sources = [Source(part.path, notices) for _, part in side.parts]
        for source, (name, part) in zip(self.sources, side.parts, strict=True):
            source.held, source.lines_before = part.read(), part.start.lines_before
            source.name, source.base_name = name, os.path.basename(name)

    def format_of(self, source: Source) -> Format:
        return self.format


class _Files:
    """The files of one side."""

    def __init__(self, corpora: Sequence[Corpus]) -> None:
        self._corpora = corpora
        self._names = [source.name for corpus in corpora for source in corpus.sources]
        self._paths = [path for corpus in corpora for source in corpus.sources if (path := source.plain_path)]
        # Batches pair in the order of the files.
        if len(self._paths) < len(self._names) or not corpora or any(corpus.paired_by for corpus in corpora):
            raise CannotCut
        self.starts = list(accumulate(map(os.path.getsize, self._paths), initial=0))  # The last is the total.

    def has_one_format(self) -> bool:
        formats = (
            corpus.format_of(source) if number else corpus.format
            for corpus in self._corpora
            for number, source in enumerate(corpus.sources)
        )
        return all(format == self._corpora[0].format for format in formats)

    def places(self) -> Iterator[_Place]:
        return ((number, cut) for number, path in enumerate(self._paths) for cut in cuts(path))

    def between(self, start: _Place, end: _Place | None) -> Side:
        (first, first_cut), (last, last_cut) = start, end or (len(self._paths), FILE_START)
        parts = [
            (
                self._names[at],
                Part(self._paths[at], first_cut if at == first else FILE_START, last_cut if at == last else None),
            )
            for at in range(first, last + bool(last_cut.offset))
        ]
        format, options = self._corpora[0].format, self._corpora[0].options
        return Side(parts, (format.name, list(layouts(format.name)).index(format)), replace(options, texts=None))


def batches(sides: Sequence[Sequence[Corpus]], however_small: bool = False) -> Iterator[Batch]:
    """Return the batches. Raise `CannotCut`, now or while they are taken, if the corpora do not lend themselves."""
    if not all(corpus.format.can_be_cut for side in sides for corpus in side):
        raise CannotCut
    files = list(map(_Files, sides))
    is_large = sum(side.starts[-1] for side in files) >= WORTH_CUTTING_BYTES
    if not (is_large or however_small) or not all(map(_Files.has_one_format, files)):
        raise CannotCut
    return _batches(files)


def _batches(files: list[_Files]) -> Iterator[Batch]:
    starts: Sequence[_Place] = [(0, FILE_START)] * len(files)
    first = done = position = 0
    cut = FILE_START
    for position, places in enumerate(zip_longest(*(side.places() for side in files))):
        if None in places:
            raise CannotCut
        previous, (number, cut) = cut, places[0]
        size = files[0].starts[number] + cut.offset - done
        if size >= BATCH_BYTES and (size >= _MOST_GROWTH * BATCH_BYTES or not cut.repeats(previous)):
            done += size
            sides = list(map(_Files.between, files, starts, places))
            yield Batch(first, position - first, done / files[0].starts[-1], sides)
            starts, first = places, position
    yield Batch(
        first, position + 1 - first, 1.0, [side.between(at, None) for side, at in zip(files, starts, strict=True)]
    )
