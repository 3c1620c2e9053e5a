"""A corpus: the sentences of a file, a folder, a release, or records in memory."""

from __future__ import annotations

import copy
import os
import zipfile
from collections.abc import Iterable, Iterator, Mapping, Sequence, Sized
from functools import cached_property
from itertools import groupby
from operator import attrgetter
from typing import Any, NamedTuple, TypeGuard

from framecmp.corpus import folders
from framecmp.corpus.recognition import is_dict_of_columns, recognise
from framecmp.errors import FileAccessError
from framecmp.files.source import MEMORY, Source, StrPath
from framecmp.formats.format import NO_SENTENCE, Format, ReadOptions, check_spans
from framecmp.graph.sentence import AnySentence
from framecmp.model import BY_ID, SpanSentence, Traits
from framecmp.notices import Notices

# A path, or what it would hold: a list or generator of records or sentences, a DataFrame, or a Dataset.
Data = StrPath | Iterable[Any]

# A run is planned from the first file's format, so all files must agree on these traits.
_UNMIXABLE = {
    "targets_only": "files that have targets and no frames",
    "heads_only": "files that give roles by their head words",
    "target_starts": "files that give only where a target starts",
}
_NO_TARGET = "has no target; mark its words (in XML, with a label in a layer named Target)"
_FILES_NAMED = 10


class LoadedFile(NamedTuple):
    """What reading one file gives. It is plain data, so a worker process can return it."""

    sentences: list[AnySentence]
    without_text: bool  # These two are its format's.
    may_be_empty: bool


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
        self.named_format = format
        self._sentences: list[AnySentence] = []
        self.is_loaded = False
        folder = None
        if isinstance(data, zipfile.Path):
            whole = Source(data, notices)
        elif is_path(data):
            whole = Source(folders.resolved(data), notices)
            folder = folders.as_folder(whole.path)
        else:
            from framecmp.corpus.objects import hold

            whole = Source(name, notices)
            whole.storage, whole.table = MEMORY, hold(data, name)
        self.name = whole.name
        self.has_lexicon = folder is not None and folders.has_lexicon(folder)
        if folder is None:
            self.sources = [whole]
            return
        files = folders.all_files(folder)
        chosen = list(files)
        if split and folders.has_splits(folder, files):
            self.is_split = True
            chosen, self.absent_documents = folders.pick(files, split, self.name, notices)
        if not chosen:
            raise FileAccessError(f"{self.name}: the folder holds no file to read; check the path")
        self.sources = [Source(files[path], notices, subfolders=path.split("/")[:-1]) for path in chosen]

    def with_sentences(self, sentences: list[AnySentence]) -> Corpus:
        """Return a corpus of the same files that holds these sentences instead."""
        other = copy.copy(self)
        other._sentences, other.is_loaded = sentences, True
        return other

    def format_of(self, source: Source) -> Format:
        return recognise(source, self.named_format, self.options)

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

    @property
    def sentences(self) -> list[AnySentence]:
        """They are read on first use, unless `load` has read them."""
        if not self.is_loaded:
            _ = self.format  # Now, while its file is in memory anyway.
            self.fill(load_file(source, self.named_format, self.options) for source in self.sources)
        return self._sentences

    def __iter__(self) -> Iterator[AnySentence]:
        return iter(self.sentences)

    def fill(self, files: Iterable[LoadedFile]) -> None:
        """Take the sentences of each of the `sources`, and check that they can be scored together."""
        loaded = list(zip(self.sources, files, strict=True))
        for source, file in loaded:
            self._check_not_mixed(file, source)
            source.release()
        check_readable([(source, file.sentences, file.may_be_empty) for source, file in loaded], not self.may_be_empty)
        sentences = [sentence for _, file in loaded for sentence in file.sentences]
        if not sentences and not self.may_be_empty:
            raise self.sources[0].error(1, NO_SENTENCE)
        self._sentences, self.is_loaded = sentences, True

    def _check_not_mixed(self, file: LoadedFile, source: Source) -> None:
        for traits, sentences in groupby(file.sentences, attrgetter("traits")):
            if traits.graphs != self.traits.graphs:
                raise source.error(1, f"{self.name} mixes semantic XML with span formats; keep them apart")
            clashes = [
                files for name, files in _UNMIXABLE.items() if getattr(traits, name) != getattr(self.traits, name)
            ]
            if file.without_text != self.format.without_text:
                clashes.append("files whose records have no text")
            if clashes and (first := next((each for each in sentences if each.has_frames), None)):
                raise source.error(first.line, f"{self.name} mixes {clashes[0]} with others; keep them apart")

    @property
    def notices(self) -> Notices:
        return self.sources[0].notices

    def redirect_notices(self) -> Notices:
        """Send later warnings to a new collection, and return it."""
        notices = Notices()
        for source in self.sources:
            source.notices = notices
        return notices


def is_path(data: object) -> TypeGuard[StrPath]:
    """Tell a path from records in memory."""
    return isinstance(data, str | os.PathLike)


def name_of(data: object, otherwise: str) -> str:
    """Return what reports call an input: its path, or `otherwise` for records in memory."""
    return os.fspath(data) if is_path(data) else otherwise


def is_output(given: object) -> bool:
    """Whether this is a path or a collection of records, as opposed to one record."""
    return (
        is_dict_of_columns(given) if isinstance(given, Mapping) else isinstance(given, os.PathLike | Iterable | Sized)
    )


def load_file(source: Source, named_format: str | None, options: ReadOptions) -> LoadedFile:
    format = recognise(source, named_format, options)
    sentences = list(read_file(source, format, options))
    source.release()
    return LoadedFile(sentences, format.without_text, format.may_be_empty)


def read_file(source: Source, format: Format, options: ReadOptions) -> Iterator[AnySentence]:
    """Yield a file's sentences. Once all files are read, call `check_readable`."""
    empty = True
    for sentence in format.read(source, options):
        empty = False
        if not format.yields_sentence_objects:
            sentence.format, sentence.traits = format.name, format.traits
            if isinstance(sentence, SpanSentence):
                check_spans(sentence, source)
        yield sentence
    if empty and not source.faults and not format.may_be_empty:
        raise source.error(1, NO_SENTENCE)


def check_readable(files: Iterable[tuple[Source, Sequence[AnySentence], bool]], is_whole: bool = True) -> None:
    """Refuse a file that has frame annotation of which none can be read. It would otherwise score 0 without a reason.

    Each file comes with its sentences, and its format's `may_be_empty`. A file of such a format gets only a warning, if
    another file has frames, or if these files are only some of a folder and `is_whole` is false.
    """
    has_frames = not is_whole
    unreadable = []
    for source, sentences, may_be_empty in files:
        if any(sentence.has_frames for sentence in sentences):
            has_frames = True
        # If `validate` has listed a fault already, that fault is the cause, and a second one would only confuse.
        elif not source.faults and (found := next(filter(None, map(_unread, sentences)), None)):
            unreadable.append((source, *found, may_be_empty))
    for source, line, why, may_be_empty in unreadable:
        if not (may_be_empty and has_frames):
            source.fault(line, f"none of the frame annotation can be read: {why}")
            return
    for first, _, why, _ in unreadable[:1]:
        names = [f"{source.name}:{line}" for source, line, _, _ in unreadable[:_FILES_NAMED]]
        more = f" and {len(unreadable) - len(names)} more" if len(unreadable) > len(names) else ""
        first.notices.add(f"none of the frame annotation can be read in {', '.join(names)}{more}: {why}")


def _unread(sentence: AnySentence) -> tuple[int, str] | None:
    """For a sentence without frames, return the line of any annotation that could not be read, and the reason."""
    if sentence.unread:
        return sentence.line, sentence.unread
    if isinstance(sentence, SpanSentence):
        return next(((each.line, f"the frame {each.frame} {_NO_TARGET}") for each in sentence.annotations), None)
    for attributes, line, edges in sentence.nodes:
        names = {name.lower() for name in attributes}
        has_elements = any(name.lower() == "fe" for edge, _ in edges for name in edge)
        if names.isdisjoint(["frame", "supp"]) and ("target" in names or has_elements):
            return line, "this P has a Target or FEs, but no Frame; name its frame in that attribute"
    return None
