"""The project's own format: one sentence a line, with spans as offsets or as quoted text."""

from __future__ import annotations

import json
import re
from bisect import bisect_left
from collections.abc import Iterable
from functools import cached_property
from typing import IO, Any

from framecmp import limits
from framecmp.files.json_stream import Malformed, expect, field, name_in, objects_in
from framecmp.files.source import Source
from framecmp.formats.format import Format, Glimpse
from framecmp.formats.fulltext import ENTITY_OVERRUN
from framecmp.formats.json_sentences import sentences
from framecmp.model import Annotation, Piece, Range, Span, SpanSentence
from framecmp.notices import Notices, quote, shorten

# Letters and digits, but not those of scripts that set no space between words: Thai to Khmer, and East Asian.
_SPACED_SCRIPT = re.compile(r"[^\W_\u0e00-\u109f\u1780-\u17ff\u2e80-\ud7ff\uf900-\U0003ffff]+")
_ENTITY_SPAN = 'an entity\'s "span"'


def _recognises(glimpse: Glimpse) -> bool:
    record = glimpse.record
    frames = record.get("frames")
    named_as_semafor_does = isinstance(frames, list) and any(
        isinstance(frame, dict) and isinstance(frame.get("target"), dict) for frame in frames
    )
    return "text" in record and not named_as_semafor_does and "annotations" not in record


def build(record: dict[str, Any], source: Source, line: int) -> SpanSentence:
    text = field(record, "text", str)
    source.check_size(line, len(text), limits.SENTENCE_CHARACTERS, "characters")
    sentence = SpanSentence(file=source.name, line=line, document=source.base_name, text=text)
    spans = _Spans(text, source, line)
    frames = objects_in(record, "frames")
    # Offsets claim their occurrence first, so that a quoted target cannot take it from them.
    for frame in frames:
        spans.claim(name_in(frame), frame.get("target"))
    for frame in frames:
        name = name_in(frame)
        target = spans.target(name, frame.get("target"), '"target"')
        if "elements" not in frame and any(isinstance(v, list | dict) for k, v in frame.items() if k != "target"):
            source.count(line, 'frames without "elements" that have another list, which is ignored')
        labels = [
            (name_in(element), piece)
            for element in objects_in(frame, "elements", required=False)
            for piece in spans.filler(element.get("span"), target)
        ]
        unit = frame.get("lu")
        sentence.annotations.append(
            Annotation(name, target, labels, line, lu=unit.strip() if isinstance(unit, str) else "")
        )
    for entity in objects_in(record, "entities", required=False):
        name = name_in(entity)
        sentence.entities.append((name, spans.target(f"NE:{name}", entity.get("span"), _ENTITY_SPAN)))
    return sentence


class _Spans:
    def __init__(self, text: str, source: Source, line: int) -> None:
        self._text = text
        self._source = source
        self._line = line
        self._used: set[tuple[str, Range]] = set()
        self._found: dict[str, list[Range]] = {}

    def claim(self, frame: str, value: Any) -> None:
        pieces = self._pieces(value, '"target"')
        self._used.update((frame, piece) for piece in pieces if not isinstance(piece, str))

    def target(self, frame: str, value: Any, what: str) -> Span:
        span: Span = []
        for piece in self._pieces(value, what):
            if isinstance(piece, str) and (places := self._occurrences(piece)):
                piece = next((place for place in places if (frame, place) not in self._used), places[0])
                self._used.add((frame, piece))
            span.append(piece)
        return span

    def filler(self, value: Any, target: Span) -> Span:
        anchors = [piece for piece in target if not isinstance(piece, str)] or [(0, 0)]
        span: Span = []
        for piece in self._pieces(value, '"span"'):
            if isinstance(piece, str) and (places := self._occurrences(piece)):
                piece = _nearest(places, anchors)
            span.append(piece)
        return span

    def _pieces(self, value: Any, what: str) -> list[Piece]:
        if isinstance(value, str) or (isinstance(value, list) and value and isinstance(value[0], int | float)):
            value = [value]
        if not isinstance(value, list) or not value:
            raise Malformed(f"expected [start, end], a list of those, or text for {what}")
        return [piece.strip() if isinstance(piece, str) else self._offsets(piece, what) for piece in value]

    def _offsets(self, value: Any, what: str) -> Range:
        ends = [expect(end, int, f"an offset of {what}") for end in expect(value, list, what)]
        if len(ends) != 2:
            raise Malformed(f"expected [start, end] for {what}")
        start, end = ends
        if not 0 <= start < end <= len(self._text):
            problem = (
                f"the offsets {shorten(str(ends))} are empty or outside the sentence's {len(self._text)} "
                "characters; count characters from 0, with the end excluded"
            )
            if what != _ENTITY_SPAN or not 0 <= start < end:
                raise Malformed(problem)
            self._source.flaw(self._line, problem, ENTITY_OVERRUN)
        return start, end

    def _occurrences(self, quoted: str) -> list[Range]:
        if quoted not in self._found:
            self._found[quoted] = self._search(quoted)
        places = self._found[quoted]
        if not places:
            problem = f"{quote(quoted)} does not occur in the sentence"
            self._source.flaw(self._line, problem, "quoted spans that are not in their sentence, and so wrong")
        elif len(places) > 1:
            self._source.count(self._line, "quoted spans that occur more than once, where one was picked")
        return places

    @cached_property
    def _visible(self) -> tuple[str, list[int]]:
        """The text without white space, and the offset of each character that is left."""
        offsets = [offset for offset, character in enumerate(self._text) if not character.isspace()]
        return "".join(self._text.split()), offsets

    def _search(self, quoted: str) -> list[Range]:
        """White space aside, and whole words if there are any: "he" should not be found in "the"."""
        text, places = self._text, []
        letters, offsets = self._visible
        wanted = "".join(quoted.split())
        start = letters.find(wanted) if wanted else -1
        while start >= 0:
            places.append((offsets[start], offsets[start + len(wanted) - 1] + 1))
            start = letters.find(wanted, start + 1)

        def splits_word(at: int) -> bool:
            return 0 < at < len(text) and bool(_SPACED_SCRIPT.fullmatch(text, at - 1, at + 1))

        whole = [place for place in places if not any(map(splits_word, place))]
        return [place for place in whole if text[slice(*place)].split() == quoted.split()] or whole or places


def _nearest(places: list[Range], anchors: list[Range]) -> Range:
    """By the gap between them, which is negative where they overlap. The earlier wins a tie."""
    candidates = []
    for start, end in anchors:
        after = bisect_left(places, (start, 0))
        for place in places[max(after - 1, 0) : after + 1]:
            candidates.append((max(place[0] - end, start - place[1]), place))
    return min(candidates)[1]


def write(sentences: Iterable[SpanSentence], stream: IO[str], notices: Notices) -> None:
    for sentence in sentences:
        frames = []
        for annotation in sentence.annotations:
            if annotation.supports:
                notices.count("frames whose supports jsonl cannot hold", sentence.place)
            if annotation.target:
                elements = [{"name": name, "span": _written(span)} for name, span in annotation.fillers()]
                unit = {"lu": annotation.lu} if annotation.lu else {}
                frames.append(
                    {"name": annotation.frame, **unit, "target": _written(annotation.target), "elements": elements}
                )
        if sentence.tags:
            notices.count("sentences whose part-of-speech tags jsonl cannot hold", sentence.place)
        record: dict[str, Any] = {"text": sentence.text, "frames": frames}
        if sentence.entities:
            record["entities"] = [{"name": name, "span": _written(span)} for name, span in sentence.entities]
        stream.write(json.dumps(record, ensure_ascii=False) + "\n")


def _written(span: Span) -> Span | Piece:
    return span[0] if len(span) == 1 else span


FORMAT = Format("jsonl", _recognises, lambda source, _: sentences(source, build))
