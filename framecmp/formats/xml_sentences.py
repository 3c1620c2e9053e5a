"""What the formats share that hold <sentence> elements."""

from __future__ import annotations

import re
from collections.abc import Iterator

from framecmp.files.source import Source
from framecmp.files.xml_stream import LAST_EXACT_LINE, Element, elements

_TOUCHING_TAGS = re.compile(r">(?=</?(?:sentence|words|non-terminals|[WPE]|annotationSets?|layers?|labels?)[\s/>])")


def _spaced_when_far(source: Source) -> Iterator[str]:
    """Put a space between structural tags that touch, so that `line_of` has a text to go by."""
    for chunk in source.chunks():
        yield (_TOUCHING_TAGS.sub("> ", chunk) if source.lines_read > LAST_EXACT_LINE and "><" in chunk else chunk)


def sentence_elements(source: Source) -> Iterator[tuple[Element, str]]:
    """Each <sentence> with the name of its document: the file, and the enclosing <document> if there is one."""
    parent, name = None, source.base_name
    for sentence in elements(source, "sentence", chunks=_spaced_when_far(source)):
        if sentence.getparent() is not parent:
            parent = sentence.getparent()
            labels = (each.get("name") or each.get("ID") for each in sentence.iterancestors("{*}document"))
            name = "#".join(filter(None, [source.base_name, next(labels, None)]))
        yield sentence, name
