"""FrameNet full-text XML, in the layout of the releases and in that of 2007.

A sentence has a text, and annotation sets of layers of labels.
"""

from __future__ import annotations

from collections.abc import Iterator
from sys import intern

from framecmp import limits
from framecmp.files.source import Source
from framecmp.files.xml_stream import Element, line_of, local_name, text_of
from framecmp.formats.format import ENTITY_OVERRUN, LEXUNIT_ROOTS, FilePreview, Format, ReadOptions
from framecmp.formats.xml.sentences import sentence_elements
from framecmp.model import Annotation, Range, Span, SpanSentence, Traits

_PART_OF_SPEECH_LAYERS = frozenset(["Noun", "Verb", "Adj", "Adv", "Prep", "Art", "Scon", "Num", "Pron", "Intj"])
_TAG_LAYERS = ("PENN", "BNC")
_OTHER_LAYERS = "labels of other layers, such as GF and PT, or of a rank above 1"
_GLOBAL_LAYERS = {"target": "Target", "fe": "FE", "ner": "NER"}  # As Global FrameNet spells them.

_Layer = tuple[Element, list[Element]]  # With its labels.


class SentenceReader:
    def __init__(self, source: Source, options: ReadOptions, frame: str = "", unit: str = "") -> None:
        """`frame` and `unit` apply to annotation sets that do not name their own, as in a lexical unit's file."""
        self._frame = frame
        self._unit = unit
        self._source = source
        self._with_tags = options.with_tags
        self._unread_layers = () if options.with_entities else ("NER", "ner")
        # Of the sentence that is being read: its line, its number of characters, and how many labels it has so far.
        self._line = self._length = self._label_count = 0
        self._file_has_frames = False

    def read(self, element: Element, document: str, holder: Element | None = None) -> SpanSentence | None:
        """Read a <sentence>. If its annotation stands outside it, `holder` is the element with both."""
        source, line = self._source, line_of(element)
        texts = [part for part in element[:] if part.tag == "text" or local_name(part) == "text"]
        if not texts:
            source.fault(line, "this sentence has no <text>; add it")
            return None
        sentence = SpanSentence(
            file=source.name,
            line=line,
            id=element.get(b"ID", ""),
            document=document,
            text=text_of(texts[-1]),
        )
        self._line, self._length, self._label_count = line, len(sentence.text), 0
        source.check_size(line, self._length, limits.SENTENCE_CHARACTERS, "characters")
        sets = self._annotation_sets(element if holder is None else holder)
        for annotation_set, layers in sets:
            self._read_set(annotation_set, layers, sentence)
        sentence.is_annotated = sentence.has_frames
        self._file_has_frames |= sentence.is_annotated
        # The reason only matters for a file without any frame.
        if not (sets or self._file_has_frames) and _has_other_annotation(element):
            sentence.unread = (
                "this sentence holds no <annotationSet>, but is annotated in another way; check the format"
            )
        return sentence

    @staticmethod
    def _annotation_sets(sentence: Element) -> list[tuple[Element, list[_Layer]]]:
        """Collect the sets, their layers and their labels. The 2007 layout's wrappers make no difference."""
        sets: list[tuple[Element, list[_Layer]]] = []
        layers: list[_Layer] = []
        labels: list[Element] = []
        for element in sentence.iter("{*}annotationSet", "{*}layer", "{*}label"):
            last_letter = element.tag[-1]  # type: ignore[index]
            if last_letter == "l":
                labels.append(element)
            elif last_letter == "r":
                labels = []
                layers.append((element, labels))
            else:
                layers, labels = [], []
                sets.append((element, layers))
        return sets

    def _read_set(self, element: Element, layers: list[_Layer], sentence: SpanSentence) -> None:
        line, counts_losses = line_of(element), self._source.counts_losses
        annotation = Annotation(intern(element.get(b"frameName", "").strip()), [], [], line, [])
        for layer, labels in layers:
            if not labels:
                continue
            name = layer.get(b"name")
            if name in self._unread_layers:
                continue
            if counts_losses:
                self._count_losses(layer, name, labels)
            if name == "Target":
                pieces: Span = [piece for _, piece in self._labels(layer, labels)]
                if pieces and annotation.target and annotation.first_target_layer is None:
                    annotation.first_target_layer = list(annotation.target)
                annotation.target += pieces
            elif name == "FE":
                annotation.labels += self._labels(layer, labels)
            elif name == "NER":
                sentence.entities += [(kind, [piece]) for kind, piece in self._labels(layer, labels)]
            elif self._with_tags and name in _TAG_LAYERS:
                sentence.tags += self._optional_labels(labels)
            elif self._with_tags and name in _PART_OF_SPEECH_LAYERS:
                annotation.supports += [(a, b) for a, b, kind in self._optional_labels(labels) if kind == "Supp"]
            elif name in _GLOBAL_LAYERS:
                self._read_global_layer(layer, labels, annotation, sentence)
        if self._frame and not annotation.frame and (annotation.target or annotation.labels):
            annotation.frame = self._frame
        if annotation.frame:
            annotation.lu = intern(element.get(b"luName", "").strip()) or self._unit
            annotation.status = intern(element.get(b"status", ""))
            sentence.annotations.append(annotation)
        elif annotation.target:
            self._source.fault(annotation.line, "this annotationSet has a target but no frameName; add it")
        elif annotation.labels:
            sentence.unread = "an annotationSet has FEs, but no frameName and no target; add them"

    def _count_losses(self, layer: Element, name: str | None, labels: list[Element]) -> None:
        is_scored = name in _GLOBAL_LAYERS or name in _GLOBAL_LAYERS.values()
        for label in labels:
            if label.get("itype") or (name == "fe" and label.get("start") == "-1"):
                self._source.leave_out(line_of(label), "null instantiations")
            elif is_scored:
                if self._source.integer(layer.get("rank", "1"), line_of(layer), "the layer's rank") > 1:
                    self._source.leave_out(line_of(label), _OTHER_LAYERS)
            elif name not in _TAG_LAYERS and not (name in _PART_OF_SPEECH_LAYERS and label.get("name") == "Supp"):
                self._source.leave_out(line_of(label), _OTHER_LAYERS)

    def _read_global_layer(
        self, layer: Element, labels: list[Element], annotation: Annotation, sentence: SpanSentence
    ) -> None:
        """Global FrameNet repeats layers and labels, and gives -1 for the offsets of what has no words."""
        placed = [label for label in labels if (label.get("start"), label.get("end")) != ("-1", "-1")]
        if not (found := self._labels(layer, placed)):
            return
        name = _GLOBAL_LAYERS[layer.get("name", "")]
        if name == "Target":
            annotation.target = list(dict.fromkeys([*annotation.target, *(piece for _, piece in found)]))
        elif name == "FE":
            annotation.labels = list(dict.fromkeys([*annotation.labels, *found]))
        else:
            sentence.entities += [(kind, [piece]) for kind, piece in dict.fromkeys(found)]

    def _labels(self, layer: Element, labels: list[Element]) -> list[tuple[str, Range]]:
        rank = layer.get(b"rank", "1")
        if rank != "1" and self._source.integer(rank, line_of(layer), "the layer's rank") > 1:
            return []
        self._label_count += len(labels)
        if self._label_count > limits.SENTENCE_LABELS:
            self._source.check_size(self._line, self._label_count, limits.SENTENCE_LABELS, "labels")
        found = []
        for label in labels:
            if label.get(b"itype"):
                continue
            name = intern(label.get(b"name", "").strip())
            try:
                start, end = int(label.get(b"start", "")), int(label.get(b"end", "")) + 1
            except ValueError:
                start = end = -1
            if name and 0 <= start < end <= self._length:
                found.append((name, (start, end)))
            else:
                with self._source.record():
                    found.append(self._irregular_label(label, layer))
        return found

    def _irregular_label(self, label: Element, layer: Element) -> tuple[str, Range]:
        """Raise an error that says what is wrong with this label, or return it if the flaw is tolerated."""
        source, line = self._source, line_of(label)
        name = label.get("name", "").strip()
        kind = layer.get("name", "").lower()
        if not name and kind != "target":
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
            if kind != "ner" or start < 0:
                raise source.error(line, problem)
            source.flaw(line, problem, ENTITY_OVERRUN)
        return name, (start, end + 1)

    def _optional_labels(self, labels: list[Element]) -> Iterator[tuple[int, int, str]]:
        """Read tags or supports. No score by spans depends on them, so a bad label is skipped with a warning."""
        for label in labels:
            try:
                start, end = int(label.get(b"start", "")), int(label.get(b"end", "")) + 1
            except ValueError:
                start = end = -1
            if 0 <= start < end <= self._length:
                yield start, end, intern(label.get(b"name", ""))
            elif not label.get("itype"):
                self._source.count(line_of(label), "tags and supports ignored for their bad offsets")


def _has_other_annotation(sentence: Element) -> bool:
    names = (name.lower() for element in sentence.iterdescendants() for name in (local_name(element), *element.attrib))
    return any("frame" in name for name in names) or next(sentence.iterancestors("{*}annotationSet"), None) is not None


def read(source: Source, options: ReadOptions) -> Iterator[SpanSentence]:
    reader = SentenceReader(source, options)
    for element, document in sentence_elements(source):
        if sentence := reader.read(element, document):
            yield sentence


def _layout(preview: FilePreview) -> str | None:
    root, sentence, parts = preview.xml
    if not sentence and root == "fullTextAnnotation":
        return "release"
    if sentence != "sentence" or root in LEXUNIT_ROOTS:
        return None
    if parts & {"words", "non-terminals"} or not parts & {"text", "annotationSet", "annotationSets"}:
        return None
    in_release = "annotationSet" in parts or ("annotationSets" not in parts and root == "fullTextAnnotation")
    return "release" if in_release else "2007"


RELEASE = Format(
    "fulltext",
    lambda preview: _layout(preview) == "release",
    read,
    Traits(supports=True),
    marks=("sentence", "text", "annotationSet", "layer", "label"),
)
LAYOUTS = (Format("fulltext", lambda preview: _layout(preview) == "2007", read), RELEASE)
