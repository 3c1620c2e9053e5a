"""FrameNet full-text XML, in the layout of the releases and in that of 2007."""

from __future__ import annotations

from collections.abc import Iterator

from framecmp.formats.source import Source
from framecmp.formats.xml_stream import Element, line_of, local_name, sentence_elements
from framecmp.model import Annotation, Span, SpanSentence

# No error, because FrameNet 1.7 itself has such labels.
ENTITY_OVERRUN = "named entities that run past the end of their sentence, and were cut there"

_PART_OF_SPEECH_LAYERS = frozenset(["Noun", "Verb", "Adj", "Adv", "Prep", "Art", "Scon", "Num", "Pron", "Intj"])


def read(source: Source, with_tags: bool = True) -> Iterator[SpanSentence]:
    for element, document in sentence_elements(source):
        with source.record():
            yield _SentenceReader(element, document, source, with_tags).sentence


def _in_release(sentence: Element) -> bool:
    return local_name(sentence.getroottree().getroot()) == "fullTextAnnotation"


class _SentenceReader:
    def __init__(self, element: Element, document: str, source: Source, with_tags: bool) -> None:
        self._source = source
        self._with_tags = with_tags
        line = line_of(element)
        parts = {local_name(part): part for part in element}
        text = parts.get("text")
        if text is None:
            raise source.error(line, "this sentence has no <text>; add it")
        self.sentence = SpanSentence(
            file=source.name,
            line=line,
            id=element.get("ID", ""),
            document=document,
            text="".join(text.itertext()) if len(text) else text.text or "",
            holds_supports="annotationSet" in parts or ("annotationSets" not in parts and _in_release(element)),
        )
        self._length = len(self.sentence.text)
        for annotation_set in element.iter("{*}annotationSet"):
            self._read_set(annotation_set)

    def _read_set(self, element: Element) -> None:
        annotation = Annotation(element.get("frameName", "").strip(), [], [], line_of(element))
        for layer in element.iter("{*}layer"):
            name = layer.get(b"name")
            if name == "Target":
                self._add_target(annotation, [piece for _, piece in self._labels(layer)])
            elif name == "FE":
                annotation.labels += self._labels(layer)
            elif name == "NER":
                self.sentence.entities += [(kind, [piece]) for kind, piece in self._labels(layer, True)]
            elif self._with_tags and name == "PENN":
                self.sentence.tags += self._optional_labels(layer)
            elif self._with_tags and name in _PART_OF_SPEECH_LAYERS:
                annotation.supports += [(a, b) for a, b, kind in self._optional_labels(layer) if kind == "Supp"]
        if annotation.frame:
            self.sentence.annotations.append(annotation)
        elif annotation.target:
            self._source.fault(annotation.line, "this annotationSet has a target but no frameName; add it")

    @staticmethod
    def _add_target(annotation: Annotation, pieces: Span) -> None:
        if pieces and annotation.target and annotation.first_target_layer is None:
            annotation.first_target_layer = list(annotation.target)
        annotation.target += pieces

    def _labels(self, layer: Element, may_overrun: bool = False) -> list[tuple[str, tuple[int, int]]]:
        rank = layer.get(b"rank", "1")
        if rank != "1" and self._source.integer(rank, line_of(layer), "the layer's rank") > 1:
            return []
        labels = []
        for label in layer.iter("{*}label"):
            get = label.get
            if get(b"itype"):
                continue
            name = get(b"name", "").strip()
            try:
                start, end = int(get(b"start", "")), int(get(b"end", "")) + 1
            except ValueError:
                start = end = -1
            if name and 0 <= start < end <= self._length:
                labels.append((name, (start, end)))
            else:
                with self._source.record():
                    labels.append(self._odd_label(label, layer, may_overrun))
        return labels

    def _odd_label(self, label: Element, layer: Element, may_overrun: bool) -> tuple[str, tuple[int, int]]:
        source, line = self._source, line_of(label)
        name = label.get("name", "").strip()
        if not name and layer.get("name") != "Target":
            raise source.error(line, "this label has no name; add it")
        start = source.integer(label.get("start"), line, f"the start of {name}")
        end = source.integer(label.get("end"), line, f"the end of {name}")
        if start > end:
            raise source.error(line, f"{name} ends at {end}, before its start at {start}; correct the offsets")
        if start < 0 or end >= self._length:
            problem = (
                f"the offsets of {name}, {start} to {end}, are outside the sentence's {self._length} "
                "characters; count characters from 0, with the end included"
            )
            if not may_overrun or start < 0:
                raise source.error(line, problem)
            source.flaw(line, problem, ENTITY_OVERRUN)
        return name, (start, end + 1)

    def _optional_labels(self, layer: Element) -> Iterator[tuple[int, int, str]]:
        """Labels that no span score depends on, so a bad one is passed over."""
        for label in layer.iter("{*}label"):
            try:
                start, end = int(label.get("start", "")), int(label.get("end", "")) + 1
            except ValueError:
                start = end = -1
            if 0 <= start < end <= self._length:
                yield start, end, label.get("name", "")
            elif not label.get("itype"):
                self._source.count(line_of(label), "tags and supports ignored for their bad offsets")
