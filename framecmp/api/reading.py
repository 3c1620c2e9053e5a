"""The sentences of any frame format with their items: for `read` in Python, and for `show`."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import chain
from typing import Any, NamedTuple, NoReturn, cast

from framecmp import model
from framecmp.analysis.errors import parts_of
from framecmp.api.inputs import OF_A_SECOND_INPUT, Inputs
from framecmp.changes.records import in_word_order
from framecmp.corpus.corpus import Corpus, Data
from framecmp.errors import UsageError
from framecmp.files.source import StrPath
from framecmp.graph import sentence as graphs
from framecmp.notices import Notices, plural
from framecmp.options import documents_keywords, option
from framecmp.pairing.repeats import joined_rows
from framecmp.report.listing import Listing, listing, listing_lines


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
        listed = listing(cast("graphs.AnySentence", self), 1, False, Notices())

        def words(extent: model.Extent) -> Words:
            ids = listed.surface.place(extent).split(", ") if listed.sentence.traits.graphs and extent else ()
            return Words(listed.surface.words(extent), tuple(listed.surface.ranges(extent)), tuple(ids))

        _, *lines = listing_lines([listed], False)
        both = zip(listed.items, lines, strict=True)
        return [ListedItem(item.kind, *parts_of(item, words), line.strip()) for item, line in both]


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

    def __init__(self, corpus: Corpus) -> None:
        self._sentences = chain.from_iterable([corpus])  # The files are read at the first `next`, and not here.
        self._notices = corpus.notices

    def __next__(self) -> SemanticSentence | SpanSentence:
        sentence = in_word_order(next(self._sentences))
        # The subclasses add methods and no data, so the sentence need not be copied.
        sentence.__class__ = SpanSentence if isinstance(sentence, model.SpanSentence) else SemanticSentence
        return cast("SemanticSentence | SpanSentence", sentence)

    @property
    def warnings(self) -> list[str]:
        """The warnings about the corpus. They are complete once the first sentence has been taken."""
        return self._notices.lines()


class _ReadJob(Inputs):
    without = (*OF_A_SECOND_INPUT, "jobs")


@documents_keywords(_ReadJob)
def read(path: Data, **options: Any) -> Sentences:
    """Read the sentences of a corpus in any frame format. It is loaded whole when iteration starts.

    >>> [sentence.graph.number_of_nodes() > 0 for sentence in framecmp.read("samples/gold.xml")]
    [True, True, True]

    Args:
        path: A file, a folder of files, or a FrameNet release. Or records: a list, a DataFrame or a Dataset.

    Returns:
        An iterator of sentences, which also has `warnings`. Each sentence has `id`, `text`, `file`,
        `line` and `items()`. One of semantic XML has `head_words(id)`, and the networkx graphs `graph` and
        `head_graph`. Any other has `annotations` and `entities`.

    Raises:
        InputError: A file is ill-formed. This is raised when iteration starts.
        FileAccessError: A file cannot be read.
        UsageError: The options do not suit the files.
    """
    (corpus,) = _ReadJob(**options).corpora(path, [], Notices())
    return Sentences(corpus)


class ShowJob(_ReadJob):
    why: bool = option(
        False, "For semantic XML, show the path from each FE to its head words, with the rule at each node."
    )
    sentence: int | None = option(None, "Show only this sentence. The first is 1.", metavar="N")


def show_job(path: StrPath, job: ShowJob) -> tuple[list[Listing], list[str]]:
    """Return the sentences and the warnings."""
    notices = Notices()
    (corpus,) = job.corpora(path, [], notices, with_tags=False)
    if job.why and not corpus.traits.graphs:
        raise UsageError(
            f"--why follows the graphs of semantic XML, and {corpus.name} has spans; "
            "run `framecmp convert --to semantic` first"
        )
    kept = []
    for positions, sentence in joined_rows(map(in_word_order, corpus)):
        if job.sentence is None or job.sentence - 1 in positions:
            kept.append(listing(sentence, positions[0] + 1, job.why, notices))
    if job.sentence is not None and not kept:
        size = plural(len(corpus.sentences), "sentence")
        raise UsageError(f"--sentence is {job.sentence}, but {corpus.name} has {size}, from 1")
    return kept, notices.lines()
