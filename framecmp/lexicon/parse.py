"""Read a lexicon from FrameNet's XML, in either layout."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING

from framecmp.errors import LexiconError
from framecmp.files.source import Source
from framecmp.files.xml_stream import Element, elements, line_of
from framecmp.lexicon.lexicon import Coreness, Lexicon, TransparentNouns

if TYPE_CHECKING:
    from framecmp.lexicon.relations import Link

_NOT_LINKS = frozenset(["See_also", "CoreSet", "Excludes", "Requires"])


def parse_lexicon(name: str, frame_files: Sequence[Source], relation_file: Source | None) -> Lexicon:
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
            own_units = list(frame.iter("{*}lexUnit", "{*}lexunit"))
            for unit in own_units:
                units.setdefault(unit.get("name", "").strip().lower(), set()).add(frame_name)
            if lemmas := _transparent_nouns(own_units):
                transparent[frame_name] = lemmas
    if not any(frames.values()):
        raise LexiconError(f"{name}: no frame with FEs is defined here; name a FrameNet release")
    links = _links(relation_file) if relation_file else None
    return Lexicon.of(name, frames, transparent, links, {unit: sorted(own) for unit, own in units.items() if unit})


def _required(element: Element, attribute: str, source: Source) -> str:
    value = element.get(attribute)
    if not value:
        raise source.error(line_of(element), f"the attribute {attribute} is missing; is this FrameNet's file?")
    return value


def _transparent_nouns(units: list[Element]) -> list[str]:
    return sorted(
        unit.get("name", "").rpartition(".")[0].partition("_(")[0].lower()
        for unit in units
        if any(kind.get("name") == "Transparent Noun" for kind in unit.iter("{*}semType"))
    )


def _links(source: Source) -> list[Link]:
    links: list[Link] = []
    found = False
    for kind in elements(source, "frameRelationType", "frame-relation-type"):
        found = True
        if kind.get("name") in _NOT_LINKS:
            continue
        for relation in kind.iter("{*}frameRelation", "{*}frame-relation"):
            bound = sorted(
                (_required(pair, "superFEName", source), _required(pair, "subFEName", source))
                for pair in relation.iter("{*}FERelation", "{*}fe-relation")
            )
            parent, child = (_required(relation, end, source) for end in ("superFrameName", "subFrameName"))
            links.append((parent, child, bound))
    if not found and next(elements(source, "frameRelations", "fr-relations", "frame-relations"), None) is None:
        raise source.error(1, "this file holds no frame relations; name FrameNet's frRelation.xml")
    return links
