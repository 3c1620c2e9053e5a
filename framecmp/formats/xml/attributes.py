"""Reading the attributes of XML elements."""

from __future__ import annotations

from framecmp.files.source import Source
from framecmp.files.xml_stream import Element, line_of, local_name


def required(element: Element, attribute: str, source: Source) -> str:
    """Return the attribute's value, or raise an error if it is absent or empty."""
    value = element.get(attribute, "").strip()
    if not value:
        raise source.error(line_of(element), f"this <{local_name(element)}> has no {attribute}; add it")
    return value
