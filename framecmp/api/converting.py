"""Write a corpus in another format."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, replace
from hashlib import sha256
from itertools import count
from typing import Any

from framecmp.api.inputs import OF_A_SECOND_INPUT, Inputs, PartOfGold
from framecmp.convert.words import with_tokens
from framecmp.corpus.corpus import Corpus, Data
from framecmp.errors import UsageError, check_choice
from framecmp.files.output import written_whole
from framecmp.files.source import Source, StrPath
from framecmp.files.xml_stream import xml_safe
from framecmp.formats import writers
from framecmp.formats.xml import semantic
from framecmp.graph.sentence import AnySentence
from framecmp.items import reducer
from framecmp.lexicon.find import find_lexicon
from framecmp.model import ENTITY, FE, FRAME, SUPPORT, UNFINISHED, Span, SpanSentence, bit_range, bit_runs
from framecmp.notices import Notices
from framecmp.options import documents_keywords, input_option, option
from framecmp.pairing.gold_part import GoldPart
from framecmp.pairing.pair import Pair
from framecmp.pairing.texts import align, comparable

_EXPORTS = {"senseval": (FRAME, writers.write_senseval), "neleval": (ENTITY, writers.write_neleval)}
_KIND_NAMES = {FRAME: "frames", FE: "FEs", SUPPORT: "supports", ENTITY: "named entities"}
TARGETS = ("semantic", "fulltext", "jsonl", "tags", *_EXPORTS)


class ConvertJob(Inputs, PartOfGold):
    without = (*OF_A_SECOND_INPUT, "subset", "jobs")

    framenet: StrPath | None = input_option(
        "The lexicon, for --to semantic. Default: the release being read, $FRAMECMP_FRAMENET, or NLTK's.", "PATH"
    )
    parses: StrPath | None = input_option("For --to semantic, take heads from these CoNLL-U trees.")
    force: bool = option(False, "Replace the output file if it exists.")


@dataclass(frozen=True)
class Conversion:
    """The result of `convert`.

    Attributes:
        warnings: What was odd about the input, and a count of each kind of annotation that was left out.
    """

    warnings: list[str]


@documents_keywords(ConvertJob)
def convert(source: Data, out: StrPath, to: str, **options: Any) -> Conversion:
    """Write annotation in another format.

    >>> import tempfile
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     _ = framecmp.convert("samples/spans/gold.xml", f"{folder}/train.jsonl", to="tags")
    ...     framecmp.score("samples/spans/gold.xml", f"{folder}/train.jsonl", uniform=True).total.f1
    1.0

    Args:
        source: A file in any frame format, a folder of such files, a FrameNet release, or records in memory.
        out: The file to write. It is written whole or not at all.
        to: "jsonl", "fulltext" or "semantic". Or "tags", for JSON lines with a tagger's row for each frame.
            Or "senseval" and "neleval", for the files of `tasks.wsd` and `tasks.link`.

    Returns:
        A `Conversion`. Its `warnings` count what the format could not hold.

    Raises:
        InputError: The input is ill-formed.
        FileAccessError: A file cannot be read, or `out` cannot be written.
        LexiconError: `framenet` names no usable lexicon.
        UsageError: The options do not suit the input, or `out` holds something else and `force` is not set.
    """
    job, notices = ConvertJob(**options), Notices()
    check_choice("--to", str(to), TARGETS)
    if job.parses is not None and to != "semantic":
        raise UsageError("--parses finds heads, which only --to semantic writes; drop it")
    with written_whole(out, *job.inputs(source), force=job.force) as stream:
        (corpus,) = job.corpora(source, [], notices)
        for each in corpus.sources:
            each.counts_losses = True
        _check_convertible(corpus, to, notices)
        part = job.part_of(corpus, notices)
        sentences = [_prepared(sentence, part, to, notices) for sentence in corpus]
        if to in _EXPORTS:
            kind, write = _EXPORTS[to]
            write(_exported(sentences, kind, to, notices), stream, notices)
        elif to == "tags":
            if not (annotated := [with_tokens(each) for each in sentences if each.has_frames]):
                raise UsageError(f"{corpus.name} has no frame, so --to tags would write no row")
            writers.write_tags(annotated, stream, notices)
        elif to == "semantic":
            from framecmp.convert.graphs import Converter
            from framecmp.convert.parses import Parses

            lexicon = find_lexicon(job.framenet, notices, corpus)
            parses = None if job.parses is None else Parses(Source(job.parses, notices))
            semantic.write(map(Converter(lexicon, parses, notices).convert, sentences, count(1)), stream)
        else:
            (writers.write_jsonl if to == "jsonl" else writers.write_fulltext)(sentences, stream, notices)
    # FrameNet's syntactic layers are always left out, so that line must not bury the others.
    return Conversion(sorted(notices.lines(), key=lambda line: "GF and PT" in line))


def _check_convertible(corpus: Corpus, to: str, notices: Notices) -> None:
    name, traits = corpus.name, corpus.traits
    if traits.graphs and to not in _EXPORTS:
        raise UsageError(f"{name} is semantic XML, which has no spans to convert; it goes --to senseval or neleval")
    if traits.targets_only:
        problem = f"{name} has targets and no frames, which no other format can hold"
        raise UsageError(f"{problem}; score it as it is, with --only targets")
    if traits.target_starts:
        notices.add(
            f"{name} gives only the start of each trigger, so each becomes a target of one word; "
            'score the file as it is, or targets such as "set off" will count as wrong'
        )
    if traits.heads_only and to not in ("semantic", *_EXPORTS):
        notices.add(f"{name} gives only head words, so each role becomes a span of one word; score the file as it is")


def _prepared(sentence: AnySentence, part: GoldPart, to: str, notices: Notices) -> Any:
    """Return the sentence without what is not to be written, and count what the format `to` loses."""
    if not isinstance(sentence, SpanSentence):
        return sentence
    answered = sentence.without_frameless_targets()
    entities = [(name, cut) for name, span in sentence.entities if (cut := _within(span, len(sentence.text)))]
    kept = replace(sentence, annotations=part.frames_of(answered), entities=entities)
    if answered.has_frames and not kept.has_frames:
        kept.is_annotated = False  # It would be wrong to say that it has no frame.
    losses = {
        "sentences with targets that were left out because they have no frame": answered is not sentence,
        "named entities left out because they cover no word of their sentence": len(sentence.entities) - len(entities),
    }
    for warning, number in (losses | _losses(kept, to)).items():
        for _ in range(number):
            notices.count(warning.format(to=f"--to {to}"), sentence.place)
    return kept


def _losses(sentence: SpanSentence, to: str) -> dict[str, int]:
    """Count each kind of annotation that the format `to` cannot hold. `{to}` in a warning stands for the flag."""
    frames = [annotation for annotation in sentence.annotations if annotation.target]
    losses: dict[str, int] = {}
    if to not in ("jsonl", "tags"):
        losses["sentences whose IDs {to} leaves out"] = bool(sentence.id)
    if to not in ("jsonl", "tags", "fulltext"):
        losses["frames whose lexical units {to} leaves out"] = sum(bool(frame.lu) for frame in frames)
    if to in ("semantic", "fulltext"):
        names = [name for frame in frames for name in (frame.frame, frame.lu, *(name for name, _ in frame.labels))]
        written = "".join([sentence.text, sentence.document, *names, *(name for name, _ in sentence.entities)])
        losses["sentences with characters that XML cannot hold, which {to} replaces"] = xml_safe(written) != written
    if to == "fulltext" and sentence.is_annotated:
        losses["sentences that have no frame, which {to} cannot tell from unannotated ones"] = not frames
    if to == "tags":
        losses["named entities that {to} leaves out"] = len(sentence.entities)
        losses["sentences without frames, which {to} leaves out"] = not frames
    else:
        losses["sentences whose part-of-speech tags {to} leaves out"] = bool(sentence.tags)
    if to == "semantic":
        unfinished = sum(frame.status == UNFINISHED for frame in frames)
        losses["unfinished frames, which {to} writes as finished (see --skip-unfinished)"] = unfinished
        losses["unannotated sentences, which {to} writes as having no frame"] = not sentence.is_annotated
    else:
        losses["frames whose supports {to} leaves out"] = sum(bool(frame.supports) for frame in frames)
    return losses


def _within(span: Span, length: int) -> Span:
    """Cut off an entity at the end of its sentence. The readers only warn, because the legacy rules compare offsets."""
    kept = [piece for piece in span if isinstance(piece, str) or piece[0] < length]
    return [piece if isinstance(piece, str) else (piece[0], min(piece[1], length)) for piece in kept]


def _exported(sentences: list[AnySentence], kind: str, to: str, notices: Notices) -> Iterator[writers.Exported]:
    """Yield each sentence's items of one kind, in a form that gold and system share whatever their order and tokens.

    A sentence is named by a hash of its text. Offsets skip white space, and count an escape such as -LRB- as one.
    """
    copies: Counter[str] = Counter()
    for sentence in sentences:
        surface, items, _, _ = reducer(sentence.traits, notices)(Pair(0, sentence, None))
        key, place, spans = comparable(surface.text), sentence.place, []
        alignment = align(surface.text, key) if items else None
        for item in items:
            if item.kind != kind:
                notices.count(f"{_KIND_NAMES[item.kind]} that --to {to} leaves out", place)
                continue
            characters = 0
            for part in surface.ranges(item.target):
                characters |= bit_range(*alignment.carry(*part)) if alignment else 0
            if characters:
                spans.append((item.frame, tuple(bit_runs(characters))))
            else:
                notices.count(f"{_KIND_NAMES[kind]} left out because they are not in their sentence", place)
        name = "s" + sha256(key.casefold().encode("utf-8", "replace")).hexdigest()[:12]
        copies[name] += 1
        if copies[name] > 1 and spans:
            notices.count("repeats of a text, numbered in order, so the other file needs every copy too", place)
        yield f"{name}.{copies[name]}", place, spans
