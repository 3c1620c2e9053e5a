"""Read the sentences of any frame format."""

from __future__ import annotations

from collections.abc import Iterator, Mapping

from framecmp.api.inputs import Inputs
from framecmp.corpus.corpus import Corpus, Data
from framecmp.files.source import StrPath
from framecmp.graph.sentence import AnySentence
from framecmp.notices import Notices
from framecmp.options import lists_options


class Sentences(Iterator[AnySentence]):
    """What `read` returns: an iterator of sentences that also has `warnings`."""

    def __init__(self, corpus: Corpus, notices: Notices) -> None:
        self._sentences = iter(corpus)
        self._notices = notices

    def __next__(self) -> AnySentence:
        return next(self._sentences)

    @property
    def warnings(self) -> list[str]:
        """The warnings about the sentences read so far."""
        return self._notices.lines()


@lists_options(("format", "split", "sentences", "fields"), Inputs)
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
        An iterator of sentences, whose `warnings` grow as it is read. Each sentence has `id`, `text`, `file` and
        `line`. One of semantic XML has a networkx `graph`; any other has `annotations` and `entities`.

    Raises:
        InputError: A file is ill-formed. This is raised when the iterator reaches the fault.
        FileAccessError: A file cannot be read.
        UsageError: The options do not suit the files.
    """
    notices = Notices()
    (corpus,) = Inputs(format=format, split=split, sentences=sentences, fields=fields).corpora(path, [], notices)
    return Sentences(corpus, notices)
