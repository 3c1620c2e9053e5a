"""Streaming XML that loads nothing from outside the file."""

from __future__ import annotations

import gc
import re
from collections import deque
from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from itertools import count
from typing import Any, TypeAlias

from lxml import etree

from framecmp import limits
from framecmp.files.line_numbers import LAST_EXACT_LINE
from framecmp.files.source import Source

Element: TypeAlias = "etree._Element"

_DECLARATION = re.compile(r"<\?xml\s[^>]*\?>")
_NOT_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")
_PARSERS_PER_COLLECTION = 100
_parsers_done = count(1)


_SAFE: dict[str, Any] = {
    "encoding": "utf-8",
    "resolve_entities": "internal",
    "load_dtd": False,
    "no_network": True,
    "remove_comments": True,
    "remove_pis": True,
    "collect_ids": False,
}


class _NothingOutside(etree.Resolver):
    """Answers every request for an outside file with nothing. Some releases of lxml ask despite the options above."""

    def resolve(self, url: str | None, public_id: str | None, context: Any, /) -> Any:
        return self.resolve_string(" ", context)


def elements(source: Source, *names: str, chunks: Iterable[str] | None = None) -> Iterator[Element]:
    """Yield each element with one of these names, in any namespace. It may be cleared once the next is asked for."""
    parser = etree.XMLPullParser(events=("end",), tag=[f"{{*}}{name}" for name in names], **_SAFE)
    parser.resolvers.add(_NothingOutside())
    end_tags = re.compile(
        rf"(?:{'|'.join(map(re.escape, names))})\s*>"
    )  # It may match other text too, which is harmless.
    unfinished = 0  # The characters read since an element last ended.
    line = 1
    last = None
    try:
        for chunk in _then_end(_without_declaration(source.chunks() if chunks is None else chunks)):
            unfinished += len(chunk or "")
            # At an error the parser may close the open elements, so that a broken one looks whole. Feeding it
            # one element at a time raises the error before such an element is yielded.
            for piece in [None] if chunk is None else _cut_after(end_tags, chunk):
                _feed(parser, piece, source)
                for _, last in parser.read_events():
                    unfinished = 0
                    yield last
            if last is not None and not unfinished:
                line = line_of(last)
                _free_up_to(last)
            elif unfinished > limits.RECORD_CHARACTERS:
                raise source.too_long(line, f"the XML from here to the end of the next <{names[0]}>")
    finally:
        # The parser and its tree refer to each other. Free them now, or the trees of many files would pile up.
        with suppress(etree.XMLSyntaxError):
            parser.close()
        deque(parser.read_events(), maxlen=0)
        if last is not None:
            last.getroottree().getroot().clear()
        # The commands run the garbage collector rarely, and it cannot see the memory that libxml2 holds for a parser.
        if not next(_parsers_done) % _PARSERS_PER_COLLECTION:
            gc.collect(0)


def elements_at_once(source: Source, content: bytes, name: str, with_text: bool) -> Iterator[Element]:
    """Like `elements`, but faster, for a batch. It explains no fault, since the whole file is then read again."""
    parser = etree.XMLParser(**_SAFE, remove_blank_text=not with_text)
    parser.resolvers.add(_NothingOutside())
    with suppress(etree.XMLSyntaxError):
        found: Iterator[Element] = etree.fromstring(content, parser).iter(f"{{*}}{name}")
        if not parser.error_log.filter_from_errors():
            return found
    raise source.error(1, "ill-formed XML")


def _cut_after(pattern: re.Pattern[str], text: str) -> Iterator[str]:
    start = 0
    for found in pattern.finditer(text):
        yield text[start : found.end()]
        start = found.end()
    yield text[start:]


def _feed(parser: etree.XMLPullParser, chunk: str | None, source: Source) -> None:
    problem, line = None, 0
    try:
        if chunk is None:
            parser.close()
        else:
            parser.feed(chunk.encode("utf-8", "replace"))
    except etree.XMLSyntaxError as error:
        problem, line = re.sub(r",? line \d+, column \d+$", "", error.msg), error.lineno or 1
    # The parser reads past some errors, such as an unknown entity, and drops the text.
    for entry in parser.feed_error_log.filter_from_level(etree.ErrorLevels.WARNING):
        if entry.level >= etree.ErrorLevels.ERROR or entry.type_name == "WAR_UNDECLARED_ENTITY":
            problem, line = entry.message, entry.line
            break
    if problem is None:
        return
    # At its limits libxml2 suggests C options, which users cannot set.
    problem = re.sub(r",? (use|try|see) (XML_PARSE_|xmlCtxt).*", "", problem)
    advice = "outside entities and DTDs are never loaded" if "not defined" in problem else "mend the XML here"
    if chunk is None:
        advice = "the file ends too early; was it cut off?"
    raise source.error(max(line, 1), f"ill-formed XML: {' '.join(problem.split())}; {advice}")


def _then_end(chunks: Iterable[str]) -> Iterator[str | None]:
    yield from chunks
    yield None


def _without_declaration(chunks: Iterable[str]) -> Iterator[str]:
    """Drop the XML declaration. The text is decoded already, and the parser would refuse one after a blank line."""
    rest = iter(chunks)
    for chunk in rest:
        declaration = _DECLARATION.match(chunk, len(chunk) - len(chunk.lstrip()))
        if declaration:
            chunk = "\n" * chunk.count("\n", 0, declaration.end()) + chunk[declaration.end() :]
            yield chunk
            break
        yield chunk
        if chunk.strip():
            break
    yield from rest


def _free_up_to(element: Element) -> None:
    element.clear(keep_tail=True)
    while (parent := element.getparent()) is not None:
        del parent[: parent.index(element)]
        element = parent


def line_of(element: Element) -> int:
    line = element.sourceline or 1
    if line <= LAST_EXACT_LINE:
        return line
    # Past that line, libxml2 gives the line on which the following text ends. Count back to where it starts.
    text = element.text or (None if len(element) else element.tail)
    return line - text.count("\n") if text else line


def line_in(source: Source, element: Element) -> int:
    """Return the element's line in its file, also if the source is a batch from the middle of that."""
    return source.lines_before + line_of(element)


def lines_in(source: Source, siblings: Sequence[Element]) -> Iterable[int]:
    """Return each element's line. If n siblings span n lines, as is usual, assume that each has one."""
    if len(siblings) > 2:
        lines = range(line_in(source, siblings[0]), line_in(source, siblings[-1]) + 1)
        if len(lines) == len(siblings):
            return lines
    return (line_in(source, each) for each in siblings)


def local_name(element: Element) -> str:
    return str(element.tag).rpartition("}")[2]


def xml_safe(text: str) -> str:
    """Replace what XML cannot hold, keeping every offset."""
    return _NOT_XML.sub(lambda found: " " if found[0].isspace() else "\ufffd", text)


def serialised(element: Element, depth: int) -> str:
    etree.indent(element, level=depth)
    return "  " * depth + etree.tostring(element, encoding="unicode") + "\n"
