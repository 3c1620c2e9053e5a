"""Read the sentences of any frame format."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any, NamedTuple, NoReturn, cast

from framecmp import model
from framecmp.api.inputs import OF_A_SECOND_INPUT, Inputs
from framecmp.changes.words import in_word_order
from framecmp.corpus.corpus import Corpus, Data
from framecmp.errors import UsageError
from framecmp.files.source import StrPath
from framecmp.graph import sentence as graphs
from framecmp.notices import Notices
from framecmp.options import documents_keywords

if TYPE_CHECKING:
    from framecmp.analysis.errors.item_text import Excerpt


class Words(NamedTuple):
    """The target or the filler of an item."""

    words: str
    ranges: tuple[model.Range, ...]  # Of the sentence's `text`.
    ids: tuple[str, ...]  # Empty in a span format.


@dataclass(frozen=True)
class ListedItem:
    """One thing that earns points. `str` gives its line in `framecmp show`.

    Attributes:
        kind: "frame", "fe", "support" or "entity".
        frame: The frame of a frame or an FE, or else None.
        name: The name of the frame or FE, or the type of the entity.
        target: The words that evoke the frame, make up the entity, or give the support.
        filler: The head words or the span of an FE, or the supported words. None for the other kinds.
    """

    kind: str
    frame: str | None
    name: str
    target: Words
    filler: Words | None
    _line: str = field(repr=False, compare=False)

    def __str__(self) -> str:
        return self._line


class _WithItems:
    """Items are made in a later stage than sentences, so `read` adds this method to the readers' classes."""

    __slots__ = ()

    def items(self) -> list[ListedItem]:
        """Return the frames, FEs, supports and named entities that `score` compares, as `framecmp show` lists them.

        Raises:
            InputError: The graph has a fault that would stop `score`.
        """
        # Imported late, since reading alone needs neither.
        from framecmp.changes.listing import listing
        from framecmp.report.listing import listing_lines

        def words(excerpt: Excerpt) -> Words:
            ids = excerpt.place.split(", ") if listed.forms and excerpt.place else ()
            return Words(excerpt.words, tuple(excerpt.ranges), tuple(ids))

        listed = listing(cast("graphs.AnySentence", self), 1, False, Notices())
        _, *lines = listing_lines([listed], False)
        found = []
        for (item, _), line in zip(listed.items, lines, strict=True):
            keys: dict[str, Any] = item.to_dict()
            filler = words(item.filler) if keys["filler"] else None
            found.append(ListedItem(item.kind, keys["frame"], keys["name"], words(item.target), filler, line.strip()))
        return found


class _NoGraphError(UsageError, AttributeError):
    """It is an AttributeError too, so that `hasattr(sentence, "graph")` tells the two kinds of sentence apart."""


class SemanticSentence(graphs.SemanticSentence, _WithItems):
    __doc__ = graphs.SemanticSentence.__doc__
    __slots__ = ()


class SpanSentence(model.SpanSentence, _WithItems):
    __doc__ = model.SpanSentence.__doc__
    __slots__ = ()

    @property
    def graph(self) -> NoReturn:
        """Only a sentence of semantic XML has this."""
        raise _NoGraphError(
            f"{self.place}: this sentence has spans, and only semantic XML has a graph and head words; "
            "run `framecmp convert --to semantic` first"
        )

    head_graph = head_words = graph


class Sentences(Iterator[SemanticSentence | SpanSentence]):
    """What `read` returns: an iterator of sentences that also has `warnings`."""

    def __init__(self, corpus: Corpus, notices: Notices) -> None:
        self._sentences = iter(corpus)
        self._notices = notices

    def __next__(self) -> SemanticSentence | SpanSentence:
        sentence = in_word_order(next(self._sentences))
        # The subclasses add methods and no data, so the sentence need not be copied.
        sentence.__class__ = SpanSentence if isinstance(sentence, model.SpanSentence) else SemanticSentence
        return cast("SemanticSentence | SpanSentence", sentence)

    @property
    def warnings(self) -> list[str]:
        """The warnings about the sentences read so far."""
        return self._notices.lines()


class _ReadJob(Inputs):
    without = (*OF_A_SECOND_INPUT, "jobs")


@documents_keywords(_ReadJob)
def read(
    path: Data,
    *,
    format: str | None = None,
    split: str | None = None,
    sentences: StrPath | None = None,
    fields: str | Mapping[str, str] | None = None,
) -> Sentences:
    """Stream the sentences of a corpus in any frame format.

    >>> [sentence.graph.number_of_nodes() > 0 for sentence in framecmp.read("samples/gold.xml")]
    [True, True, True]

    Args:
        path: A file, a folder of files, or a FrameNet release. Or records: a list, a DataFrame or a Dataset.

    Returns:
        An iterator of sentences, whose `warnings` grow as it is read. Each sentence has `id`, `text`, `file`,
        `line` and `items()`. One of semantic XML has `head_words(id)`, and the networkx graphs `graph` and
        `head_graph`. Any other has `annotations` and `entities`.

    Raises:
        InputError: A file is ill-formed. This is raised when the iterator reaches the fault.
        FileAccessError: A file cannot be read.
        UsageError: The options do not suit the files.
    """
    notices = Notices()
    (corpus,) = Inputs(format=format, split=split, sentences=sentences, fields=fields).corpora(path, [], notices)
    return Sentences(corpus, notices)
