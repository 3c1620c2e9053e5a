"""Check a sentence of semantic XML against the DTD and the XSD."""

from __future__ import annotations

import re
from collections.abc import Iterator
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING, Any, cast

from lxml import etree

from framecmp.errors import Fault
from framecmp.files.xml_stream import Element, line_of, local_name
from framecmp.graph.written import FLAGS, standard_names
from framecmp.notices import quote

if TYPE_CHECKING:
    import xmlschema

_ATTRIBUTE_IN_DTD_MESSAGE = re.compile(r"attribute ([\w:.-]+)")
_ATTRIBUTE_IN_XSD_MESSAGE = re.compile(r"attribute (\w+)=")
_CHILDREN = {
    "sentence": ("words", "non-terminals"),
    "words": ("W",),
    "non-terminals": ("P", "s"),
    "P": ("E",),
    "s": ("E",),
}
_ADVICE = {
    "start": "a number from 0 up",
    "end": "a number from 0 up",
    "ID": "a name without commas or spaces",
}


def schema_folder() -> Path:
    """Find dtd/. It is inside the package in a wheel, and beside the package in a checkout."""
    package = Path(__file__).resolve().parent.parent
    return package / "dtd" if (package / "dtd").is_dir() else package.parent / "dtd"


class Schemas:
    def __init__(self) -> None:
        self._dtd = etree.DTD(str(schema_folder() / "semantic.dtd"))
        self._fast_xsd = etree.XMLSchema(file=str(schema_folder() / "semantic.xsd"))

    @cached_property
    def _xsd(self) -> xmlschema.XMLSchema:
        import xmlschema

        return xmlschema.XMLSchema(str(schema_folder() / "semantic.xsd"))

    def pass_as_written(self, sentence: Element) -> bool:
        """If this is true, `faults` would find none, because the XSD checks everything that the DTD does."""
        return self._fast_xsd.validate(sentence)

    def faults(self, original: Element) -> list[Fault]:
        lines: dict[Element, int] = {}
        faults: list[Fault] = []
        sentence = _standard_copy(original, lines, faults)
        # libxml2 passes a valid sentence some fifty times faster than xmlschema, which then explains the rest.
        if not self._dtd.validate(sentence):
            faults += self._dtd_faults(sentence, lines)
        if not self._fast_xsd.validate(sentence):
            faults += self._xsd_faults(sentence, lines)
        return faults

    def _dtd_faults(self, sentence: Element, lines: dict[Element, int]) -> Iterator[Fault]:
        tree = sentence.getroottree()
        for entry in self._dtd.error_log:
            found = tree.xpath(entry.path) if entry.path else None
            element = found[0] if isinstance(found, list) and found else sentence
            attribute = _ATTRIBUTE_IN_DTD_MESSAGE.search(entry.message)
            problem = f"DTD: {' '.join(entry.message.split())[:200]}"
            yield Fault(lines.get(element, lines[sentence]), problem, attribute[1] if attribute else "content")

    def _xsd_faults(self, sentence: Element, lines: dict[Element, int]) -> Iterator[Fault]:
        """Yield only the bad attribute values. The DTD reports bad structure, and the graph checks report bad IDs."""
        for error in self._xsd.iter_errors(cast("Any", sentence)):
            attribute = _ATTRIBUTE_IN_XSD_MESSAGE.match(error.reason or "")
            if attribute and isinstance(error.elem, etree._Element):
                name, value = attribute[1], quote(error.elem.get(attribute[1], ""))
                problem = f"XSD: {name} is {value}; expected {_ADVICE.get(name, 'a value')}"
                yield Fault(lines[error.elem], problem, name)


def _standard_copy(original: Element, lines: dict[Element, int], faults: list[Fault]) -> Element:
    """Copy an element without namespaces, and with standard letter case and white space, as the schemas expect it.

    `lines` gets the line of each copied element. An element that is out of place is left out, and added to `faults`.
    """
    name, line = local_name(original), line_of(original)
    attributes = standard_names({k: v for k, v in original.items() if not k.startswith("{")}, line, lambda _: None)
    for flag in FLAGS:
        if flag in attributes:
            attributes[flag] = attributes[flag].strip().capitalize()
    copy = etree.Element(name, {key: value for key, value in attributes.items() if ":" not in key})
    lines[copy] = line
    copy.text = "".join([original.text or "", *(child.tail or "" for child in original)]).strip() or None
    for child in original:
        if local_name(child) in _CHILDREN.get(name, ()):
            copy.append(_standard_copy(child, lines, faults))
        else:
            faults.append(Fault(line_of(child), f"DTD: <{local_name(child)}> is not allowed in <{name}>", "content"))
    return copy
