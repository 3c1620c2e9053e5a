"""Read a file's sentences, with the checks that every format gets."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence

from framecmp import limits
from framecmp.files.source import Source
from framecmp.formats.format import NO_SENTENCE, Format, ReadOptions
from framecmp.graph.sentence import AnySentence
from framecmp.model import SpanSentence

_NO_TARGET = "has no target; mark its words (in XML, with a label in a layer named Target)"
_FILES_NAMED = 10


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


def check_spans(sentence: SpanSentence, source: Source) -> None:
    labels = len(sentence.entities)
    for annotation in sentence.annotations:
        labels += len(annotation.target) + len(annotation.labels)
        if not annotation.target:
            source.count(annotation.line, "annotations without a target, which are no frames")
    source.check_size(sentence.line, len(sentence.text), limits.SENTENCE_CHARACTERS, "characters")
    if len(sentence.text) > limits.SENTENCE_WORDS:
        source.check_size(sentence.line, len(sentence.text.split()), limits.SENTENCE_WORDS, "words")
    source.check_size(sentence.line, labels, limits.SENTENCE_LABELS, "labels")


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
