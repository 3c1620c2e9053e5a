"""Open the corpus that --train names."""

from __future__ import annotations

import json
import os
from collections import Counter
from collections.abc import Iterator, Mapping
from typing import Any, cast

from framecmp.analysis.errors.breakdown import Frequencies
from framecmp.corpus.corpus import Corpus, Data
from framecmp.errors import UsageError
from framecmp.files.source import name_of
from framecmp.formats.format import ALONE, Fields, ReadOptions
from framecmp.formats.xml import fulltext
from framecmp.lexicon.find import cached
from framecmp.model import Annotation, SpanSentence
from framecmp.notices import Notices, plural


def training_sentences(
    train: Data, notices: Notices, fields: str | Mapping[str, str] | None = None
) -> Iterator[SpanSentence]:
    """Yield the sentences of a corpus in any span format. Of a release, yield those of its training documents.

    Only their texts, IDs and frames are meant to be used. `fields` are the gold's, since all parts of a data set
    have the same columns.
    """
    options = ReadOptions(with_tags=False, fields=Fields(fields), with_entities=False, side=ALONE)
    corpus = Corpus(train, notices, split="train", options=options, name="<train>")
    if corpus.traits.graphs or corpus.traits.targets_only:
        lack = "spans" if corpus.traits.graphs else "frames"
        raise UsageError(f"--train needs frames in a span format, but {corpus.name} has no {lack}; name another corpus")
    sentences = cast("Iterator[SpanSentence]", corpus)
    if corpus.is_split and all(corpus.format_of(source) is fulltext.RELEASE for source in corpus.sources):
        sentences = _of_release(corpus, notices)
    for sentence in sentences:
        yield sentence.without_frameless_targets()


def training_frequencies(
    train: Data, notices: Notices, fields: str | Mapping[str, str] | None, needs_units: bool
) -> Frequencies:
    """Count the corpus's frames and lexical units, for --by."""
    sentences, name = training_sentences(train, notices, fields), name_of(train, "it")
    frames = [each for sentence in sentences for each in sentence.annotations if each.target or each.quoted]
    if not frames:
        raise UsageError(f"--train needs a corpus with frames, but {name} has none")
    units = Counter(each.lu.lower() for each in frames)
    if needs_units and "" in units:
        if len(units) == 1:
            raise UsageError(f'--by lu-frequency needs lexical units in --train, but {name} names none (key "lu")')
        notices.add(f"--by lu-frequency leaves out {plural(units[''], 'frame')} of --train with no lexical unit")
    return Frequencies(units, Counter(each.frame for each in frames))


def _of_release(corpus: Corpus, notices: Notices) -> Iterator[SpanSentence]:
    """Read a release through the cache. Parsing its 40 MB of XML takes longer than writing a test set's questions."""
    names = [source.name for source in corpus.sources]

    def parse() -> str:
        found = corpus.redirect_notices()
        rows = []
        for sentence in cast("Iterator[SpanSentence]", corpus):
            frames = [[each.frame, each.target, each.labels, each.line, each.lu] for each in sentence.annotations]
            rows.append([names.index(sentence.file), sentence.line, sentence.id, sentence.text, frames])
        return json.dumps([rows, found.lines()])

    def annotation(frame: str, target: Any, labels: Any, line: int, lu: str) -> Annotation:
        return Annotation(frame, [(a, b) for a, b in target], [(role, (a, b)) for role, (a, b) in labels], line, lu=lu)

    files = names if os.path.isdir(corpus.name) else [corpus.name]
    rows, warnings = json.loads(cached("train", corpus.name, files, parse))
    for warning in warnings:
        notices.add(warning)
    for file, line, name, text, frames in rows:
        annotations = [annotation(*each) for each in frames]
        yield SpanSentence(file=names[file], line=line, id=name, text=text, annotations=annotations)
