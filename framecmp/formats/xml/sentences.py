"""What the XML formats share: finding their sentences, and reading an attribute that must be there."""

from __future__ import annotations

from collections.abc import Iterator

from framecmp.files.source import Source
from framecmp.files.xml_stream import Element, elements, line_of, local_name


def sentence_elements(source: Source) -> Iterator[tuple[Element, str]]:
    """Yield each <sentence> with the name of its document, which is FILE, or FILE#NAME inside a <document>."""
    parent, name = None, source.base_name
    for sentence in elements(source, "sentence"):
        if sentence.getparent() is not parent:
            parent = sentence.getparent()
            labels = (each.get("name") or each.get("ID") for each in sentence.iterancestors("{*}document"))
            name = "#".join(filter(None, [source.base_name, next(labels, None)]))
        yield sentence, name


def required(element: Element, attribute: str, source: Source) -> str:
    """Return the attribute's value, or raise an error if it is absent or empty."""
    value = element.get(attribute, "").strip()
    if not value:
        raise source.error(line_of(element), f"this <{local_name(element)}> has no {attribute}; add it")
    return value
