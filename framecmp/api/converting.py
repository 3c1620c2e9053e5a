"""Write a corpus in another format."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from typing import IO

from framecmp.api.job import OnProgress, load_parses
from framecmp.api.reading import read_options
from framecmp.convert.alignment import align, comparable
from framecmp.errors import UsageError
from framecmp.formats import exports, fulltext_writer, jsonl, semantic
from framecmp.formats.corpus import Corpus, check_split_applies
from framecmp.formats.output import check_not_an_input, written_whole
from framecmp.formats.registry import AnySentence
from framecmp.formats.source import StrPath, check_one_stdin
from framecmp.graph.sentence import SemanticSentence
from framecmp.lexicon.find import find_lexicon
from framecmp.model import SpanSentence, bit_range, bit_runs
from framecmp.notices import Notices
from framecmp.scoring.items import ENTITY, FE, FRAME, Pair
from framecmp.scoring.rules import graph_reducer, reduce_spans

_SPAN_WRITERS = {"fulltext": fulltext_writer.write, "jsonl": jsonl.write}
_EXPORT_WRITERS = {"senseval": exports.write_senseval, "neleval": exports.write_neleval}
TARGETS = ("semantic", *_SPAN_WRITERS, *_EXPORT_WRITERS)


def convert(
    source: StrPath,
    out: StrPath,
    to: str,
    on_progress: OnProgress,
    *,
    framenet: StrPath | None,
    parses: StrPath | None,
    format: str | None,
    split: str | None,
    sentences: StrPath | None,
) -> list[str]:
    """Returns the warnings."""
    check_one_stdin(source, sentences, parses)
    check_not_an_input(out, [source, sentences, parses, framenet])
    if parses is not None and to != "semantic":
        raise UsageError("--parses finds heads, which only --to semantic writes; drop it")
    notices = Notices()
    corpus = Corpus(source, notices, format, split, read_options(sentences, notices))
    check_split_applies(split, corpus)
    if corpus.is_semantic and to not in _EXPORT_WRITERS:
        raise UsageError(
            f"{corpus.name} is semantic XML, which has no spans to convert; it goes --to senseval or neleval"
        )

    def watched() -> Iterator[AnySentence]:
        for sentence in corpus:
            on_progress(corpus.share_read)
            yield sentence

    with written_whole(out) as stream:
        spans = (sentence for sentence in watched() if isinstance(sentence, SpanSentence))
        if to in _EXPORT_WRITERS:
            _EXPORT_WRITERS[to]((_exported(sentence, notices) for sentence in watched()), stream, notices)
        elif to in _SPAN_WRITERS:
            _SPAN_WRITERS[to](spans, stream, notices)
        else:
            own_release = source if framenet is None and corpus.has_lexicon else framenet
            _write_graphs(spans, stream, own_release, parses, notices)
    return notices.lines()


def _write_graphs(
    sentences: Iterable[SpanSentence],
    stream: IO[str],
    framenet: StrPath | None,
    parses: StrPath | None,
    notices: Notices,
) -> None:
    from framecmp.convert.graphs import Converter

    converter = Converter(find_lexicon(framenet, notices), load_parses(parses, notices), notices)
    semantic.write((converter.convert(sentence, number) for number, sentence in enumerate(sentences, 1)), stream)


def _exported(sentence: AnySentence, notices: Notices) -> exports.Exported:
    reduce = graph_reducer(notices) if isinstance(sentence, SemanticSentence) else reduce_spans
    surface, items, _, _ = reduce(Pair(0, sentence, None))
    key = comparable(surface.text)
    alignment = align(surface.text, key) if items else None
    exported = exports.Exported(key.casefold(), sentence.place, [], [], any(item.kind == FE for item in items))
    for item in items:
        if item.kind in (FRAME, ENTITY):
            carried = [alignment.carry(*part) for part in surface.ranges(item.target)] if alignment else []
            mask = 0
            for start, end in carried:
                mask |= bit_range(start, end)
            if mask:
                (exported.frames if item.kind == FRAME else exported.entities).append(
                    (item.frame, list(bit_runs(mask)))
                )
            else:
                notices.count("frames and entities left out because they are not in their sentence", sentence.place)
    return exported
