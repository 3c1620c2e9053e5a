"""Read a lexicon from FrameNet's XML, in either layout."""

from __future__ import annotations

import json
import re
from bisect import insort
from collections.abc import Collection, Iterable

from lxml import etree

from framecmp.errors import LexiconError
from framecmp.files.source import Source
from framecmp.files.xml_stream import Element, elements, line_of, text_of
from framecmp.lexicon import Coreness, Link, TransparentNouns

Definitions = dict[str, dict[str, str]]  # For each frame, those of its FEs. The frame's own is under "".

_NOT_LINKS = frozenset(["See_also", "CoreSet", "Excludes", "Requires"])
_EXAMPLE_OR_COMMENT = re.compile(r"<ex>.*?(?:</ex>|\Z)|<!--.*?(?:-->|\Z)", re.DOTALL)
_SENTENCE_END = re.compile(r"(?<=[.:?!])\s+|\n")
_ANNOTATED = re.compile(r"<(?:t|target|fex)\b[^<>]*>([^<]*)")
_TAG = re.compile(r"</?[a-z][^<>]*>")


def parse_lexicon(name: str, frame_files: Iterable[Source], relation_file: Source | None) -> str:
    """Return the text of a `Lexicon`. It is the same for equal content in any layout."""
    frames: Coreness = {}
    transparent: TransparentNouns = {}
    units: dict[str, set[str]] = {}
    for source in frame_files:
        for frame in elements(source, "frame"):
            frame_name = _required(frame, "name", source)
            frames.setdefault(frame_name, {}).update(
                (_required(element, "name", source), _required(element, "coreType", source) == "Core")
                for element in frame.iter("{*}FE", "{*}fe")
            )
            for unit in frame.iter("{*}lexUnit", "{*}lexunit"):
                written = unit.get("name", "").strip().lower()
                units.setdefault(written, set()).add(frame_name)
                if any(kind.get("name") == "Transparent Noun" for kind in unit.iter("{*}semType")):
                    insort(transparent.setdefault(frame_name, []), written.rpartition(".")[0].partition("_(")[0])
    if not any(frames.values()):
        raise LexiconError(f"{name}: no frame with FEs is defined here; name a FrameNet release")
    links = sorted(_links(relation_file)) if relation_file else None
    parts = {unit: sorted(own) for unit, own in units.items() if unit}, frames, transparent, links
    return "\n".join(json.dumps(part, sort_keys=True, separators=(",", ":")) for part in parts)


def _required(element: Element, attribute: str, source: Source) -> str:
    value = element.get(attribute)
    if not value:
        raise source.error(line_of(element), f"the attribute {attribute} is missing; is this FrameNet's file?")
    return value


def _links(source: Source) -> list[Link]:
    links: list[Link] = []
    for kind in elements(source, "frameRelationType", "frame-relation-type"):
        for relation in () if kind.get("name") in _NOT_LINKS else kind.iter("{*}frameRelation", "{*}frame-relation"):
            bound = sorted(
                (_required(pair, "superFEName", source), _required(pair, "subFEName", source))
                for pair in relation.iter("{*}FERelation", "{*}fe-relation")
            )
            parent, child = (_required(relation, end, source) for end in ("superFrameName", "subFrameName"))
            links.append((parent, child, bound))
    roots = "frameRelations", "fr-relations", "frame-relations"
    if not links and next(elements(source, *roots, "frameRelationType"), None) is None:
        raise source.error(1, "this file holds no frame relations; name FrameNet's frRelation.xml")
    return links


def core_types(frame: Element) -> dict[str, str]:
    return {role.get("name", ""): role.get("coreType", "") for role in frame.iter("{*}FE", "{*}fe")}


def definitions(frame: Element) -> dict[str, str]:
    """Return the definitions of a frame's FEs as plain text, and its own under the empty name."""
    roles = {role.get("name", ""): role for role in frame.iter("{*}FE", "{*}fe")}
    names = {_letters(name) for name in roles}
    return {name: _plain(element.find("{*}definition"), names) for name, element in {**roles, "": frame}.items()}


def _plain(definition: Element | None, roles: Collection[str]) -> str:
    """Drop the markup, which FrameNet escapes, and the example sentences, which may be test sentences."""
    if definition is None:
        return ""
    etree.strip_elements(definition, "{*}ex", with_tail=False)  # For a file that does not escape its markup.
    first, *others = _SENTENCE_END.split(_EXAMPLE_OR_COMMENT.sub("\n", text_of(definition)))
    kept = [first, *(each for each in others if not _is_example(each, roles))]
    return " ".join(_TAG.sub("", " ".join(kept)).split())


def _is_example(sentence: str, roles: Collection[str]) -> bool:
    """Some examples lack their <ex> tags. They mark a target or a filler, where a definition marks only role names."""
    return any(_letters(words) not in roles for words in _ANNOTATED.findall(sentence))


def _letters(name: str) -> str:
    return "".join(filter(str.isalpha, name.lower())).removesuffix("s")
