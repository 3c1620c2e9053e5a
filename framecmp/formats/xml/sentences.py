"""What the XML formats share: finding their sentences and lines, reading an attribute, and writing an element."""

from __future__ import annotations

import re
from collections.abc import Iterator
from itertools import accumulate, chain, islice, repeat
from sys import intern

from lxml import etree

from framecmp.files.source import Source
from framecmp.files.xml_stream import Element, elements, line_of, local_name

_BLOCK = 1 << 16
# A comment, CDATA, a processing instruction or a declaration. What looks like a tag in there is none.
_NO_TAG = re.compile(
    rb"""<(?:!--.*?(?:-->|\Z)|!\[CDATA\[.*?(?:]]>|\Z)|\?.*?(?:\?>|\Z)|!(?:[^<>"']+|"[^"]*"|'[^']*')*)""", re.DOTALL
)
_TAG_OVER_LINES = re.compile(rb"<(\n+)")
_ALL_BUT_LAYOUT = bytes(set(range(256)) - set(b"<>\n"))


def sentence_elements(source: Source) -> Iterator[tuple[Element, str]]:
    """Yield each <sentence> with the name of its document."""
    parent, name = None, source.base_name
    for sentence in elements(source, "sentence"):
        if sentence.getparent() is not parent:
            parent = sentence.getparent()
            labels = (each.get("name") or each.get("ID") for each in sentence.iterancestors("{*}document"))
            name = document_name(source, next(labels, None))
        yield sentence, name


def document_name(source: Source, label: str | None) -> str:
    """A document is named FILE, or FILE#NAME inside a <document>."""
    return intern(f"{source.base_name}#{label}") if label else source.base_name


def start_tag_lines(data: bytes) -> Iterator[int]:
    """Return the line on which each start tag ends, as in a tree. lxml tells a parser's target no line."""

    def blocks() -> Iterator[Iterator[int]]:
        start, line = 0, 1
        while start < len(data):
            other = _NO_TAG.search(data, start)
            stop = other.start() if other else len(data)
            while start < stop:
                end = data.find(b"<", start + _BLOCK, stop)
                end = stop if end < 0 else end
                # Keep only a "<" for each start tag, and the line feeds between those.
                layout = b"".join(data[start:end].split(b"</")).translate(None, _ALL_BUT_LAYOUT)
                layout = _TAG_OVER_LINES.sub(rb"\1<", layout).translate(None, b">")
                yield islice(accumulate(map(len, layout.split(b"<")[:-1]), initial=line), 1, None)
                start, line = end, line + layout.count(b"\n")
            if other:
                start, line = other.end(), line + other[0].count(b"\n")
        yield repeat(line)  # An entity may add tags.

    return chain.from_iterable(blocks())


def required(element: Element, attribute: str, source: Source) -> str:
    """Return the attribute's value, or raise an error if it is absent or empty."""
    value = element.get(attribute, "").strip()
    if not value:
        raise source.error(line_of(element), f"this <{local_name(element)}> has no {attribute}; add it")
    return value


def serialised(element: Element, depth: int) -> str:
    etree.indent(element, level=depth)
    return "  " * depth + etree.tostring(element, encoding="unicode") + "\n"
