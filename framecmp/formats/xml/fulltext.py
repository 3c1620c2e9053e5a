"""FrameNet full-text XML, in the layout of the releases and in that of 2007."""

from __future__ import annotations

from collections.abc import Iterator

from framecmp.files.source import Source
from framecmp.formats.format import LEXUNIT_ROOTS, FilePreview, Format, ReadOptions
from framecmp.formats.xml.annotation_sets import SentenceReader
from framecmp.formats.xml.sentences import sentence_elements
from framecmp.model import SpanSentence, Traits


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
