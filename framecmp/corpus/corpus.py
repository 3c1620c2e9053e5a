"""A corpus: the sentences of a file, a folder, a release, or records in memory."""

from __future__ import annotations

import copy
import os
import zipfile
from collections.abc import Iterable, Iterator, Mapping, Sized
from functools import cached_property
from typing import TYPE_CHECKING, Any

from framecmp.corpus import folders, nltk_data, splits
from framecmp.corpus.readability import Readability
from framecmp.corpus.recognition import read_file, recognise
from framecmp.errors import FileAccessError
from framecmp.files.memory import MemorySource, is_dict_of_columns
from framecmp.files.source import Source, StrPath, is_path
from framecmp.formats.format import NO_SENTENCE, Format, ReadOptions
from framecmp.graph.sentence import AnySentence
from framecmp.model import BY_ID, Traits
from framecmp.notices import Notices, plural

if TYPE_CHECKING:
    from framecmp.files.spool import Spool

# A path, or what it would hold: a list or generator of records or sentences, a DataFrame, or a Dataset.
Data = StrPath | Iterable[Any]

# A run is planned from the first file's format, so all files must agree on these traits.
_UNMIXABLE = {
    "targets_only": "files that have targets and no frames",
    "heads_only": "files that give roles by their head words",
    "target_starts": "files that give only where a target starts",
}


def _clash(one: Traits, other: Traits) -> str | None:
    return next((files for trait, files in _UNMIXABLE.items() if getattr(one, trait) != getattr(other, trait)), None)


class Corpus:
    def __init__(
        self,
        data: Data | zipfile.Path,
        notices: Notices,
        format: str | None = None,
        split: str | None = None,
        options: ReadOptions | None = None,
        name: str = "<records>",
    ) -> None:
        """`name` stands for records in memory in messages. A path stands for itself."""
        self.options = options or ReadOptions()
        self.pair_by = ""  # BY_ID or SIDE_BY_SIDE, if the options say so. See `paired_by`.
        self.has_gold_roles = False  # It is the gold's own file, and its roles come from the gold's column.
        self.is_split = False
        self.absent_documents: list[str] = []  # The split's documents that the release lacks.
        self.may_be_empty = False  # Set by a caller that reads a folder one file at a time.
        self._format = format
        self._cached: Spool[AnySentence] | None = None
        self.share_read = 0.0
        self.sentences_read = 0
        self.path: StrPath | zipfile.Path
        folder = None
        if isinstance(data, zipfile.Path):
            self.path, whole = data, Source(data, notices)
        elif is_path(data):
            self.path = nltk_data.resolved(data)
            whole = Source(self.path, notices)
            folder = folders.as_folder(self.path)
        else:
            # Imported late: the commands need none of the formats that it loads.
            from framecmp.corpus.objects import hold

            self.path, whole = name, MemorySource(name, hold(data, name), notices)
        self.name = whole.name
        self.has_lexicon = folder is not None and folders.has_lexicon(folder)
        if folder is None:
            self.sources = [whole]
            return
        files = folders.documents(folder, notices)
        chosen = list(files.values())
        if split and (folders.fulltext_folder(folder) or splits.has_standard_documents(files)):
            self.is_split = True
            self.absent_documents = splits.absent_from(files, split)
            chosen = splits.pick(files, split, self.name, notices)
        if not chosen and self.is_split:
            raise FileAccessError(
                f"{self.name}: the folder holds no document of the {split} split; "
                f"check the path, or drop --split to read its {plural(len(files), 'document')}"
            )
        if not chosen:
            raise FileAccessError(f"{self.name}: the folder holds no file to read; check the path")
        self.sources = [Source(file, notices) for file in chosen]
        subfolders = {str(file): name.split("/")[:-1] for name, file in files.items()}
        for source in self.sources:
            source.subfolders = subfolders[source.path]

    def only(self, source: Source) -> Corpus:
        """Return the corpus of just one of its files."""
        one = copy.copy(self)
        one.sources = [source]
        vars(one).pop("format", None)
        return one

    def format_of(self, source: Source) -> Format:
        if isinstance(source, MemorySource):
            from framecmp.corpus.objects import format_of_sentences

            if format := format_of_sentences(source, self._format, self.options.fields):
                return format
        return recognise(source, self._format, self.options)

    @cached_property
    def format(self) -> Format:
        """The format of the first file."""
        return self.format_of(self.sources[0])

    @property
    def traits(self) -> Traits:
        return self.format.traits

    @property
    def paired_by(self) -> str:
        """BY_ID or SIDE_BY_SIDE. Otherwise the formats decide how it is paired."""
        return self.pair_by or (BY_ID if self.format.without_text else "")

    @property
    def holds_answers(self) -> bool:
        return self.format.read_answers is not None

    def __iter__(self) -> Iterator[AnySentence]:
        return self._read() if self._cached is None else self._from_cache(self._cached)

    def cache(self, instead: Iterable[AnySentence] | None = None) -> None:
        """Keep all sentences, or those given `instead`, so that later passes need not parse the files."""
        # Imported late, to save start-up time.
        from framecmp.files.spool import Spool

        self._cached = Spool(self if instead is None else instead)

    def _from_cache(self, sentences: Spool[AnySentence]) -> Iterator[AnySentence]:
        for number, sentence in enumerate(sentences, 1):
            self.share_read = number / len(sentences)
            yield sentence

    def _read(self) -> Iterator[AnySentence]:
        self.sentences_read = 0
        readability = Readability()
        for number, source in enumerate(self.sources):
            format = self.format_of(source) if number else self.format
            traits = clash = None
            for sentence in read_file(source, format, self.options, readability):
                if sentence.traits is not traits:
                    traits, clash = sentence.traits, _clash(sentence.traits, self.traits)
                    if format.without_text != self.format.without_text:
                        clash = clash or "files whose records have no text"
                    if traits.graphs != self.traits.graphs:
                        raise source.error(1, f"{self.name} mixes semantic XML with span formats; keep them apart")
                if clash and sentence.has_frames:
                    raise source.error(sentence.line, f"{self.name} mixes {clash} with others; keep them apart")
                self.sentences_read += 1
                self.share_read = (number + source.share_read) / len(self.sources)
                yield sentence
        readability.check(is_whole=not self.may_be_empty)
        if not self.sentences_read and not self.may_be_empty:
            raise self.sources[0].error(1, NO_SENTENCE)

    def redirect_notices(self) -> Notices:
        """Send later warnings to a new collection, and return it."""
        notices = Notices()
        for source in self.sources:
            source.notices = notices
        return notices


def is_output(given: object) -> bool:
    """Whether this is a path or a collection of records, as opposed to one record."""
    return (
        is_dict_of_columns(given) if isinstance(given, Mapping) else isinstance(given, os.PathLike | Iterable | Sized)
    )
