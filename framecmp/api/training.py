"""Open the corpus that --train names."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from typing import cast

from framecmp.corpus.corpus import Corpus, Data
from framecmp.errors import UsageError
from framecmp.formats.fields import Fields
from framecmp.formats.format import ReadOptions
from framecmp.model import SpanSentence
from framecmp.notices import Notices


def training_sentences(
    train: Data, notices: Notices, fields: str | Mapping[str, str] | None = None
) -> Iterator[SpanSentence]:
    """Yield the sentences of a corpus in any span format. Of a release, yield those of its training documents.

    `fields` are the gold's, since a data set has the same columns in all its parts.
    """
    options = ReadOptions(with_tags=False, fields=Fields(fields), reads_entities=False, warns_of_targets=True)
    corpus = Corpus(train, notices, split="train", options=options, name="<train>")
    if corpus.traits.graphs or corpus.traits.targets_only:
        lack = "spans" if corpus.traits.graphs else "frames"
        raise UsageError(f"--train needs frames in a span format, but {corpus.name} has no {lack}; name another corpus")
    for sentence in corpus:
        yield cast("SpanSentence", sentence).without_frameless_targets()
