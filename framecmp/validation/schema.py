"""Check semantic XML against the DTD and the XSD."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator
from functools import cached_property, lru_cache
from pathlib import Path
from typing import TYPE_CHECKING, Any, cast

from lxml import etree

from framecmp.errors import Fault
from framecmp.files.source import Source
from framecmp.files.xml_stream import Element, elements, line_of, local_name
from framecmp.graph.phrases import FLAGS, standard_names
from framecmp.notices import quote, shorten

if TYPE_CHECKING:
    import xmlschema

_FED_AT_ONCE = 1 << 20
_CHILDREN = {"sentence": "words non-terminals", "words": "W", "non-terminals": "P s", "P": "E", "s": "E"}
_EXPECTED = {"start": "a number from 0 up", "end": "a number from 0 up", "ID": "a name without commas or spaces"}


def schema_folder() -> Path:
    """Find dtd/. It is inside the package in a wheel, and beside the package in a checkout."""
    package = Path(__file__).resolve().parent.parent
    return package / "dtd" if (package / "dtd").is_dir() else package.parent / "dtd"


class _NoTree:
    def close(self) -> None:
        pass


class Schemas:
    def __init__(self) -> None:
        self._dtd = etree.DTD(str(schema_folder() / "semantic.dtd"))
        # The key on IDs is left out. It is slow, and the graph checks report a repeated ID.
        xsd = etree.parse(str(schema_folder() / "semantic.xsd"))
        etree.strip_elements(xsd, "{*}key")
        self._fast_xsd = etree.XMLSchema(xsd)
        self._attributes = {
            str(element.name): [str(attribute.name) for attribute in element.iterattributes()]
            for element in self._dtd.iterelements()
        }

    @cached_property
    def _xsd(self) -> xmlschema.XMLSchema:
        import xmlschema

        return xmlschema.XMLSchema(str(schema_folder() / "semantic.xsd"))

    def sentences(self, source: Source, faults: list[Fault], warnings: list[Fault], at_once: bool) -> Iterator[Element]:
        """Yield the sentences that need `check`: all or none. Add what is wrong around them to the two lists.

        If `at_once`, a thread finds out which, while the caller reads the file.
        """
        from concurrent.futures import ThreadPoolExecutor

        pool = ThreadPoolExecutor(1)
        is_accepted = pool.submit(self._accepts, source.data).result
        pool.shutdown(wait=not at_once)
        return self._unless(is_accepted, source, faults, warnings)

    def _unless(
        self, is_accepted: Callable[[], bool], source: Source, faults: list[Fault], warnings: list[Fault]
    ) -> Iterator[Element]:
        root = None
        for sentence in () if is_accepted() else elements(source, "sentence"):
            if next(sentence.iterancestors("{*}sentence"), None) is not None:
                continue
            root = sentence.getroottree().getroot()
            for holder in (sentence, *sentence.iterancestors()):
                while (earlier := holder.getprevious()) is not None and (parent := holder.getparent()) is not None:
                    warnings += _strays(earlier)
                    earlier.clear()
                    parent.remove(earlier)  # So that it is reported only once.
            yield sentence
        if root is not None and local_name(root) != "sentence":
            self._known_attributes(root, "corpus", faults, warnings)
            warnings += _strays(root)

    def _accepts(self, data: bytes) -> bool:
        """Whether the XSD accepts a whole file as it is. That takes no tree, and so is quicker."""
        if b"<!DOCTYPE" in data:  # Without one, there is no entity, and nothing outside the file to load.
            return False
        parser = etree.XMLParser(schema=self._fast_xsd, target=cast("Any", _NoTree()), encoding="utf-8")
        try:
            for at in range(0, len(data), _FED_AT_ONCE):
                parser.feed(data[at : at + _FED_AT_ONCE])
                if parser.feed_error_log:
                    return False
            parser.close()
        except etree.XMLSyntaxError:
            return False
        return not parser.feed_error_log

    def check(self, original: Element) -> tuple[list[Fault], list[Fault]]:
        """Return a sentence's faults, and warnings of the attributes and elements that the schemas do not know."""
        # libxml2 passes a valid sentence some fifty times faster than xmlschema, which then explains the rest.
        # The XSD checks everything that the DTD does.
        if self._fast_xsd.validate(original):
            return [], []
        faults: list[Fault] = []
        warnings: list[Fault] = []
        lines: dict[Element, int] = {}

        def standard_copy(element: Element) -> Element:
            """Copy what is known and in its place, without namespaces, and with standard letter case and spacing."""
            name = local_name(element)
            copy = etree.Element(name, self._known_attributes(element, name, faults, warnings))
            copy.text = "".join([element.text or "", *(child.tail or "" for child in element)]).strip() or None
            lines[copy] = line_of(element)
            for child in element:
                inner = local_name(child)
                if inner in _CHILDREN.get(name, "").split():
                    copy.append(standard_copy(child))
                elif inner in self._attributes:
                    faults.append(Fault(line_of(child), f"DTD: <{inner}> is not allowed in <{name}>", "content"))
                else:
                    warnings.append(_unknown_element(child, name))
            return copy

        sentence = standard_copy(original)
        return [*faults, *self._dtd_faults(sentence, lines), *self._xsd_faults(sentence, lines)], warnings

    def _known_attributes(
        self, element: Element, kind: str, faults: list[Fault], warnings: list[Fault]
    ) -> dict[str, str]:
        """Return the known attributes in their standard form, and add each other one to `faults` or `warnings`."""
        name, known, kept = local_name(element), self._attributes[kind], {}
        given = {key: value for key, value in element.items() if ":" not in key and not key.startswith("{")}
        for key, value in standard_names(given).items():
            if key in known:
                if value or key not in ("start", "end"):  # An empty offset is read as none.
                    kept[key] = value.strip().capitalize() if key in FLAGS else value
            elif key.lower() not in known:
                line, unknown = line_of(element), f"the attribute {shorten(key)} of <{shorten(name)}> is unknown"
                if meant := next((each for each in known if _one_letter_apart(key, each)), None):
                    faults.append(Fault(line, f"{unknown}, and looks like {meant}; correct or rename it", key))
                else:
                    warnings.append(Fault(line, f"{unknown}, and is ignored", f"{name}/@{key}"))
        return kept

    def _dtd_faults(self, sentence: Element, lines: dict[Element, int]) -> Iterator[Fault]:
        for entry in () if self._dtd.validate(sentence) else self._dtd.error_log:
            found = sentence.getroottree().xpath(entry.path) if entry.path else None
            element = found[0] if isinstance(found, list) and found else sentence
            attribute = re.search(r"attribute ([\w:.-]+)", entry.message)
            problem = f"DTD: {' '.join(entry.message.split())[:200]}"
            yield Fault(lines.get(element, lines[sentence]), problem, attribute[1] if attribute else "content")

    def _xsd_faults(self, sentence: Element, lines: dict[Element, int]) -> Iterator[Fault]:
        """Yield only the bad attribute values. The DTD reports bad structure, and the graph checks report bad IDs."""
        for error in () if self._fast_xsd.validate(sentence) else self._xsd.iter_errors(cast("Any", sentence)):
            attribute = re.match(r"attribute (\w+)=", error.reason or "")
            if attribute and isinstance(error.elem, etree._Element):
                name, value = attribute[1], quote(error.elem.get(attribute[1], ""))
                problem = f"XSD: {name} is {value}; expected {_EXPECTED.get(name, 'a value')}"
                yield Fault(lines[error.elem], problem, name)


def _unknown_element(element: Element, parent: str) -> Fault:
    name = local_name(element)
    problem = f"the element <{shorten(name)}> in <{shorten(parent)}> is unknown, and is ignored"
    return Fault(line_of(element), problem, f"<{name}>")


def _strays(element: Element) -> Iterator[Fault]:
    """Warn of the outermost elements that hold no sentence. A <document> or the like may group sentences."""
    parent = element.getparent()
    if parent is not None and next(element.iter("{*}sentence"), None) is None:
        yield _unknown_element(element, local_name(parent))
    elif local_name(element) != "sentence":
        for child in element:
            yield from _strays(child)


@lru_cache(1000)
def _one_letter_apart(one: str, other: str) -> bool:
    """Whether adding, dropping or changing one letter turns one name into the other, in any letter case."""
    one, other = one.lower(), other.lower()
    at = next((at for at, letter in enumerate(one) if letter != other[at : at + 1]), len(one))
    return one[at + 1 :] in (other[at:], other[at + 1 :]) or one[at:] == other[at + 1 :]
