"""What each format's module declares, what its recogniser and its reader are given, and what a reader returns."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import dataclass, field
from functools import cached_property
from itertools import islice
from typing import Any, NamedTuple

from framecmp import limits
from framecmp.errors import UsageError
from framecmp.files.records import values
from framecmp.files.source import EXCEL, TEXT, Source
from framecmp.files.tables import Header, header_of, split_tabs
from framecmp.files.xml_stream import elements, local_name
from framecmp.graph.sentence import AnySentence
from framecmp.model import Annotation, SpanSentence, Traits
from framecmp.notices import quote, quote_all

NO_SENTENCE = "the file holds no sentence; check that it is the right file, and complete"
# No error, because FrameNet 1.7 itself has such labels.
ENTITY_OVERRUN = "named entities that run past the end of their sentence, and were cut there"
LEXUNIT_ROOTS = ("lexUnit", "lexunit-annotation")
GOLD, SYSTEM, ALONE = "gold", "system", "alone"  # The side that a file is read for. `convert` reads one alone.
_JSON_FENCE = re.compile(r"\s*```(?![ct]sv)")
TAGGER_KEYS = ("tokens", "target_tokens", "tags")
FLAG_KEYS = ("annotated", "finished")  # They hold true or false.
KEYS = (
    *("text", "frames", "frame", "target", "elements", "name", "span", "lu", "entities", "id", "document", "response"),
    *TAGGER_KEYS,
    "pos",
    *FLAG_KEYS,
)
_EXAMPLE = "text=sent,frame=predicted_frame"


class Fields(dict[str, str]):
    """Maps each of framecmp's keys to the file's. A key that was not renamed maps to itself."""

    def __init__(self, given: str | Mapping[str, str] | None = None, flag: str = "--fields") -> None:
        self.flag = flag
        if isinstance(given, Mapping):
            pairs = [f"{key}={own}" for key, own in given.items()]
        else:
            pairs = given.split(",") if given else []
        for pair in pairs:
            key, equals, own = (part.strip() for part in pair.partition("="))
            if not equals or key not in KEYS or key in self:
                raise UsageError(
                    f"{flag} has {quote(pair)}; write KEY=YOURS, as in {_EXAMPLE}, once for any of {', '.join(KEYS)}"
                )
            self[key] = own

    def __missing__(self, key: str) -> str:
        return key

    def differ_from(self, other: Fields, keys: Iterable[str] = KEYS) -> bool:
        return any(self[key] != other[key] for key in keys)

    def lacking(self, key: str, found: Iterable[object]) -> str:
        """Return the message for a record without this key."""
        return f'there is no "{self[key]}" among {listed(found)}; {self.advice(key)}'

    def advice(self, key: str) -> str:
        if not self.flag:  # `Scorer` has no option to rename keys.
            return "give it under that key"
        return f"check {self.flag}" if key in self else f"name yours with {self.flag} {key}=KEY"


def listed(keys: Iterable[object]) -> str:
    return quote_all(map(str, keys), 400) or "no keys"


class FilePreview:
    """The start of a file, read once for all recognisers. Properties for another syntax are empty."""

    def __init__(self, source: Source, options: ReadOptions | None = None) -> None:
        self.options = options or ReadOptions()
        self.fields = self.options.fields
        self.source = source
        if source.storage != TEXT:
            self.syntax = "columns" if source.storage == EXCEL else "json"
            return
        first = source.first_character()
        if not first:
            raise source.error(1, "the file is empty, so there is no sentence; check that it is the right file")
        fenced = first == "`" and _JSON_FENCE.match(next(source.lines())[1])
        self.syntax = "xml" if first == "<" else "json" if first in "{[" or fenced else "columns"

    @cached_property
    def xml(self) -> tuple[str, str, frozenset[str]]:
        """The names of the root, of the first <sentence> or TIGER <graph> if there is one, and of its children."""
        if self.syntax != "xml":
            return "", "", frozenset()
        for element in elements(self.source, "sentence", "graph", *LEXUNIT_ROOTS):
            root, name = local_name(element.getroottree().getroot()), local_name(element)
            if name == "sentence" or root in LEXUNIT_ROOTS or next(element.iterancestors("{*}s"), None) is not None:
                return root, name, frozenset(map(local_name, element))
        return self.tags[0], "", frozenset()

    @cached_property
    def tags(self) -> list[str]:
        """The root's name, then those of the first elements."""
        names: dict[str, None] = {}
        for element in islice(elements(self.source, "*"), 500):
            names.update(dict.fromkeys(map(local_name, [*reversed(list(element.iterancestors())), element])))
        return list(names)

    @cached_property
    def record(self) -> dict[str, Any]:
        """The first JSON record that shows the format. One without frames may fit several, and is passed over."""
        if self.syntax != "json":
            return {}
        found = None
        for _, value in values(self.source):
            found = value if isinstance(value, dict) else {}
            if found.get("frames") != [] or found.keys().isdisjoint(["tokens", "words", "sentence"]):
                break
        if found is None:
            raise self.source.error(1, NO_SENTENCE)
        return found

    @cached_property
    def header(self) -> Header:
        return header_of(self.source) if self.syntax == "columns" else Header(0, [])

    @cached_property
    def columns(self) -> list[str]:
        """The tab-separated columns of the first line that is not a comment."""
        return next(self.rows(), [])

    def rows(self) -> Iterator[list[str]]:
        """Yield the columns of each line that is not a comment, for recognisers that need more than the first."""
        if self.syntax == "columns" and self.source.storage == TEXT:
            yield from (split_tabs(text.strip()) for _, text in self.source.lines() if not text.startswith("#"))


@dataclass(frozen=True)
class ReadOptions:
    """What a reader must know besides its file."""

    texts: Source | None = None  # The sentences of a frame-elements file.
    fields: Fields = field(default_factory=Fields)
    side: str = GOLD
    asked: bool = False  # The user passed --ask, so records are answers whatever other keys they have.
    with_tags: bool = True  # Tags and supports, which scoring by span can do without.
    with_entities: bool = True
    with_items: bool = True  # Work out a graph's items while it is read. The legacy rules have their own.
    # What a record may get from its partner, and what the caller will deal with.
    may_lack_text: bool = False
    may_lack_target: bool = False
    may_misfit: bool = False  # Set `Sentence.misfit` instead of raising an error.


class Format(NamedTuple):
    name: str
    recognises: Callable[[FilePreview], bool]
    read: Callable[[Source, ReadOptions], Iterator[AnySentence]]
    traits: Traits = Traits()
    # The error for an unknown format uses these two to name the nearest one.
    marks: tuple[str, ...] = ()  # Its elements, keys or headings.
    width: int = 0  # Its least number of columns.
    without_text: bool = False  # Its records have an ID in place of the text.
    may_be_empty: bool = False  # A file of a folder may have no sentence.
    yields_sentence_objects: bool = False  # The input is sentences that were checked before. They keep their traits.
    # Set for a file of answers, which has no sentences. It yields each record with its line.
    read_answers: Callable[[Source, ReadOptions], Iterator[tuple[int, dict[str, Any]]]] | None = None


def new_sentence(
    source: Source, line: int, text: str, annotations: Iterable[Annotation] = (), id: str = ""
) -> SpanSentence:
    return SpanSentence(
        file=source.name, line=line, id=id, document=source.base_name, text=text, annotations=list(annotations)
    )


def check_labels(source: Source, line: int, count: int) -> None:
    """Refuse a sentence that has, or is about to get, too many labels."""
    source.check_size(line, count, limits.SENTENCE_LABELS, "labels")


def check_spans(sentence: SpanSentence, source: Source) -> None:
    """Make the checks that a sentence of any span format gets."""
    labels = len(sentence.entities)
    for annotation in sentence.annotations:
        labels += len(annotation.target) + len(annotation.labels)
        if not annotation.target:
            source.count(annotation.line, "annotations without a target, which are no frames")
    if len(sentence.text) > limits.SENTENCE_WORDS:  # A shorter text is within both limits.
        source.check_size(sentence.line, len(sentence.text), limits.SENTENCE_CHARACTERS, "characters")
        source.check_size(sentence.line, len(sentence.text.split()), limits.SENTENCE_WORDS, "words")
    source.check_size(sentence.line, labels, limits.SENTENCE_LABELS, "labels")
