"""What the formats share that hold <sentence> elements."""

from __future__ import annotations

from collections.abc import Iterator

from framecmp.files.line_numbers import keeping_line_numbers
from framecmp.files.source import Source
from framecmp.files.xml_stream import Element, elements, elements_at_once


def sentence_elements(source: Source, with_text: bool = True) -> Iterator[tuple[Element, str]]:
    """Each <sentence> with the name of its document: the file, and the enclosing <document> if there is one."""
    parent, name = None, source.base_name
    if source.held is not None:
        found = elements_at_once(source.held, "sentence", with_text)
    else:
        found = elements(source, "sentence", chunks=keeping_line_numbers(source.chunks()))
    for sentence in found:
        if sentence.getparent() is not parent:
            parent = sentence.getparent()
            labels = (each.get("name") or each.get("ID") for each in sentence.iterancestors("{*}document"))
            name = "#".join(filter(None, [source.base_name, next(labels, None)]))
        yield sentence, name
