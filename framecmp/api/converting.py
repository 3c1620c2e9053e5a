"""Write a corpus in another format."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from typing import IO, cast

from framecmp.api.job import Job, load_parses
from framecmp.convert import exports
from framecmp.errors import UsageError
from framecmp.files.output import written_whole
from framecmp.files.source import StrPath, check_one_stdin
from framecmp.formats.json import jsonl_writer
from framecmp.formats.xml import fulltext_writer, semantic
from framecmp.graph.sentence import AnySentence
from framecmp.items import reducer
from framecmp.items.item import ENTITY, FE, FRAME, SUPPORT
from framecmp.lexicon.find import find_lexicon
from framecmp.model import SpanSentence, bit_range, bit_runs
from framecmp.notices import Notices
from framecmp.pairing.pair import Pair
from framecmp.pairing.texts.alignment import align, comparable

_SPAN_WRITERS = {"fulltext": fulltext_writer.write, "jsonl": jsonl_writer.write}
_EXPORT_WRITERS = {"senseval": exports.write_senseval, "neleval": exports.write_neleval}
_EXPORTED_KINDS = {"senseval": FRAME, "neleval": ENTITY}
_KIND_NAMES = {FRAME: "frames", FE: "FEs", SUPPORT: "supports", ENTITY: "named entities"}
TARGETS = ("semantic", *_SPAN_WRITERS, *_EXPORT_WRITERS)

# What a sentence may have beside its items, and which of it each format holds.
_IDS, _TAGS = "sentences whose IDs", "sentences whose part-of-speech tags"
_SUPPORTS, _UNITS = "frames whose supports", "frames whose lexical units"
_ALSO_HOLDS = {"semantic": (_SUPPORTS,), "fulltext": (_UNITS,), "jsonl": (_IDS, _UNITS)}


def convert(source: StrPath, out: StrPath, to: str, job: Job) -> list[str]:
    """Write the sentences of `source` to `out` in the format `to`, and return the warnings."""
    check_one_stdin(source, job.sentences, job.parses)
    if job.parses is not None and to != "semantic":
        raise UsageError("--parses finds heads, which only --to semantic writes; drop it")
    notices = Notices()
    with written_whole(out, job.framenet) as stream:
        (corpus,) = job.corpora(source, [], notices)
        for each in corpus.sources:
            each.counts_losses = True
        if corpus.traits.graphs and to not in _EXPORT_WRITERS:
            raise UsageError(
                f"{corpus.name} is semantic XML, which has no spans to convert; it goes --to senseval or neleval"
            )
        if corpus.traits.targets_only:
            raise UsageError(
                f"{corpus.name} has targets and no frames, which no other format can hold; "
                "score it as it is, with --only targets"
            )
        if corpus.traits.target_starts:
            notices.add(
                f"{corpus.name} gives only the start of each trigger, so each becomes a target of one word; "
                'score the file as it is, or targets such as "set off" will count as wrong'
            )
        sentences = (_answered(sentence, notices) for sentence in corpus)
        sentences = (_with_losses_counted(sentence, to, notices) for sentence in sentences)
        spans = (_with_entities_cut(sentence, notices) for sentence in cast("Iterator[SpanSentence]", sentences))
        if to in _EXPORT_WRITERS:
            _EXPORT_WRITERS[to]((_exported(sentence, to, notices) for sentence in sentences), stream, notices)
        elif to in _SPAN_WRITERS:
            _SPAN_WRITERS[to](spans, stream, notices)
        else:
            own_release = str(corpus.path) if job.framenet is None and corpus.has_lexicon else job.framenet
            _write_graphs(spans, stream, own_release, job.parses, notices)
    return notices.lines()


def _answered(sentence: AnySentence, notices: Notices) -> AnySentence:
    if isinstance(sentence, SpanSentence) and (answered := sentence.without_frameless_targets()) is not sentence:
        notices.count("sentences with targets that were left out because they have no frame", sentence.place)
        return answered
    return sentence


def _with_losses_counted(sentence: AnySentence, to: str, notices: Notices) -> AnySentence:
    """Count what the sentence has beside its items, if the format `to` has no place for it."""
    if isinstance(sentence, SpanSentence):
        frames = [annotation for annotation in sentence.annotations if annotation.target]
        given = [what for what, value in ((_IDS, sentence.id), (_TAGS, sentence.tags)) if value]
        given += [_SUPPORTS for each in frames if each.supports] + [_UNITS for each in frames if each.lu]
        for what in given:
            if what not in _ALSO_HOLDS.get(to, ()):
                notices.count(f"{what} --to {to} leaves out", sentence.place)
    return sentence


def _with_entities_cut(sentence: SpanSentence, notices: Notices) -> SpanSentence:
    """Cut off named entities at the end of the sentence.

    The readers only warn about an entity that runs past the end, because the legacy rules compare its offsets.
    """
    length, entities = len(sentence.text), []
    for name, span in sentence.entities:
        cut = [piece if isinstance(piece, str) else (piece[0], min(piece[1], length)) for piece in span]
        if left := [piece for piece in cut if isinstance(piece, str) or piece[0] < length]:
            entities.append((name, left))
        else:
            notices.count("named entities left out because they cover no word of their sentence", sentence.place)
    sentence.entities = entities
    return sentence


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


def _exported(sentence: AnySentence, to: str, notices: Notices) -> exports.Exported:
    """Reduce a sentence to its frames and entities, with offsets into its text without white space."""
    surface, items, _, _ = reducer(sentence.traits, notices)(Pair(0, sentence, None))
    key = comparable(surface.text)
    alignment = align(surface.text, key) if items else None
    exported = exports.Exported(key.casefold(), sentence.place, [], [])
    for item in items:
        if item.kind != _EXPORTED_KINDS[to]:
            notices.count(f"{_KIND_NAMES[item.kind]} that --to {to} leaves out", sentence.place)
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
