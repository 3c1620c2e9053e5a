"""Write full-text XML in the layout of 2007."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from itertools import count, groupby
from typing import IO
from xml.sax.saxutils import quoteattr

from lxml import etree

from framecmp.files.xml_stream import Element, serialised, xml_safe
from framecmp.model import Piece, SpanSentence
from framecmp.notices import Notices

# The Perl scorer finds these wrappers by position, so each is written even when it is empty.
_OPEN_DOCUMENT = """\
    <document ID="{number}" name={name}>
      <paragraphs>
        <paragraph ID="{number}" documentOrder="1">
          <sentences>
"""
_CLOSE_DOCUMENT = """\
          </sentences>
        </paragraph>
      </paragraphs>
    </document>
"""

Labels = Sequence[tuple[str, Piece]]


def write(sentences: Iterable[SpanSentence], stream: IO[str], notices: Notices) -> None:
    stream.write('<?xml version="1.0" encoding="UTF-8"?>\n<corpus ID="1" name="framecmp">\n  <documents>\n')
    sentence_ids, ids = count(), count(1)
    for number, (name, own) in enumerate(groupby(sentences, lambda sentence: sentence.document), 1):
        stream.write(_OPEN_DOCUMENT.format(number=number, name=quoteattr(xml_safe(name))))
        for sentence in own:
            stream.write(serialised(_sentence(sentence, next(sentence_ids), ids, notices), 6))
        stream.write(_CLOSE_DOCUMENT)
    stream.write("  </documents>\n</corpus>\n")


def _sentence(sentence: SpanSentence, number: int, ids: Iterator[int], notices: Notices) -> Element:
    element = etree.Element("sentence", ID=str(number))
    etree.SubElement(element, "text").text = xml_safe(sentence.text)
    sets = etree.SubElement(element, "annotationSets")

    def add_set(attributes: dict[str, str], layers: dict[str, Labels]) -> None:
        wrapper = etree.SubElement(
            etree.SubElement(sets, "annotationSet", ID=str(next(ids)), attrib=attributes), "layers"
        )
        for layer_name, labels in layers.items():
            layer = etree.SubElement(wrapper, "layer", ID=str(next(ids)), name=layer_name, rank="1")
            holder = etree.SubElement(layer, "labels")
            for name, piece in labels:
                if isinstance(piece, str):
                    notices.count("quoted spans left out because they are not in their sentence", sentence.place)
                else:
                    start, end = str(piece[0]), str(piece[1] - 1)
                    etree.SubElement(holder, "label", ID=str(next(ids)), name=xml_safe(name), start=start, end=end)

    if any(len(span) > 1 for _, span in sentence.entities):
        notices.count("sentences with an entity in pieces, each piece written as an entity", sentence.place)
    if sentence.entities:
        add_set({}, {"NER": [(name, piece) for name, span in sentence.entities for piece in span]})
    for annotation in sentence.annotations:
        if any(isinstance(piece, str) for piece in annotation.target):
            notices.count("frames left out because their target is not in their sentence", sentence.place)
        elif annotation.target:
            target = [("Target", piece) for piece in annotation.target]
            unit = {"luName": xml_safe(annotation.lu)} if annotation.lu else {}
            add_set({"frameName": xml_safe(annotation.frame), **unit}, {"Target": target, "FE": annotation.labels})
    return element
