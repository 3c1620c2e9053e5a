"""The definitions of frames and FEs, as plain text. Only questions need them, so they are read and cached apart."""

from __future__ import annotations

import re
from collections.abc import Collection, Iterable

from lxml import etree

from framecmp.files.source import Source
from framecmp.files.xml_stream import Element, elements

Definitions = dict[str, dict[str, str]]  # For each frame, those of its FEs. The frame's own is under "".

_EXAMPLE_OR_COMMENT = re.compile(r"<ex>.*?(?:</ex>|\Z)|<!--.*?(?:-->|\Z)", re.DOTALL)
_SENTENCE_END = re.compile(r"(?<=[.:?!])\s+|\n")
_ANNOTATED = re.compile(r"<(?:t|target|fex)\b[^<>]*>([^<]*)")
_TAG = re.compile(r"</?[a-z][^<>]*>")


def parse_definitions(frame_files: Iterable[Source]) -> Definitions:
    definitions: Definitions = {}
    for source in frame_files:
        for frame in elements(source, "frame"):
            roles = {role.get("name", ""): role for role in frame.iter("{*}FE", "{*}fe")}
            names = {_letters(name) for name in roles}
            definitions[frame.get("name", "")] = {
                name: _plain(_written(element), names) for name, element in {**roles, "": frame}.items()
            }
    return definitions


def _written(element: Element) -> str:
    """Return the definition with its markup. FrameNet escapes that, so it is text and not XML."""
    definition = element.find("{*}definition")
    if definition is None:
        return ""
    etree.strip_elements(definition, "{*}ex", with_tail=False)  # For a file that does not escape it.
    return "".join(map(str, definition.itertext()))


def _plain(definition: str, roles: Collection[str]) -> str:
    """Drop the markup, and the example sentences, which may be test sentences."""
    first, *others = _SENTENCE_END.split(_EXAMPLE_OR_COMMENT.sub("\n", definition))
    kept = [first, *(each for each in others if not _is_example(each, roles))]
    return " ".join(_TAG.sub("", " ".join(kept)).split())


def _is_example(sentence: str, roles: Collection[str]) -> bool:
    """Some examples lack their <ex> tags. They mark a target or a filler, where a definition marks only role names."""
    return any(_letters(words) not in roles for words in _ANNOTATED.findall(sentence))


def _letters(name: str) -> str:
    return "".join(filter(str.isalpha, name.lower())).removesuffix("s")
