"""FrameNet's lu/*.xml: the sentences of one lexical unit, whose frame stands on the root."""

from __future__ import annotations

import re
from collections.abc import Iterator

from framecmp.files.source import Source
from framecmp.files.xml_stream import Element, elements, line_of, local_name
from framecmp.formats.format import Format, ReadOptions
from framecmp.formats.xml.fulltext import SentenceReader
from framecmp.model import SpanSentence, Traits

_UNIT = re.compile(r".+\.\w+")  # ASFALDA has a title in its place.


def read(source: Source, options: ReadOptions, holder: str) -> Iterator[SpanSentence]:
    """`holder` is the element with one sentence and its annotation."""
    reader = None
    for element in elements(source, holder):
        reader = reader or _reader(element.getroottree().getroot(), source, options)
        held = next(element.iter("{*}sentence"), None)
        if held is None:
            source.fault(line_of(element), f"this {holder} has no <sentence>; add it")
        elif sentence := reader.read(held, source.base_name, element):
            yield sentence


def _reader(root: Element, source: Source, options: ReadOptions) -> SentenceReader:
    frame, unit = root.get("frame", "").strip(), root.get("name", "").strip()
    if not frame:
        raise source.error(line_of(root), f"the root <{local_name(root)}> has no frame; name it in that attribute")
    return SentenceReader(source, options, frame, unit if _UNIT.fullmatch(unit) else "")


def _layout(root: str, holder: str) -> Format:
    return Format(
        "lexunit",
        lambda preview: preview.xml[0] == root,
        lambda source, options: read(source, options, holder),
        Traits(supports=True),
        marks=(root, "sentence", "annotationSet"),
        may_be_empty=True,
    )


LAYOUTS = (_layout("lexUnit", "sentence"), _layout("lexunit-annotation", "annotationSet"))
