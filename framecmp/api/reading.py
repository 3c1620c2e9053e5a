"""Read the sentences of any frame format."""

from __future__ import annotations

from collections.abc import Iterator

from framecmp.formats.corpus import Corpus, check_split_applies
from framecmp.formats.registry import AnySentence, ReadOptions
from framecmp.formats.source import Source, StrPath
from framecmp.notices import Notices


def read_options(sentences: StrPath | None, notices: Notices, with_tags: bool = True) -> ReadOptions:
    return ReadOptions(None if sentences is None else Source(sentences, notices), with_tags)


class Sentences(Iterator[AnySentence]):
    def __init__(self, corpus: Corpus, notices: Notices) -> None:
        self._sentences = iter(corpus)
        self._notices = notices

    def __next__(self) -> AnySentence:
        return next(self._sentences)

    @property
    def warnings(self) -> list[str]:
        """Those of the sentences read so far."""
        return self._notices.lines()


def read(
    path: StrPath, *, format: str | None = None, split: str | None = None, sentences: StrPath | None = None
) -> Sentences:
    """Stream the sentences of a file, a folder or a FrameNet release."""
    notices = Notices()
    corpus = Corpus(path, notices, format, split, read_options(sentences, notices))
    check_split_applies(split, corpus)
    return Sentences(corpus, notices)
