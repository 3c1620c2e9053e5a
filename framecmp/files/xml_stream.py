"""Read XML one element at a time, with right line numbers, and load nothing from outside the file."""

from __future__ import annotations

import gc
import re
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from itertools import count, islice
from typing import Any, TypeAlias

from lxml import etree

from framecmp import limits
from framecmp.errors import InputError
from framecmp.files.source import Source, stated_encoding

Element: TypeAlias = "etree._Element"

# libxml2 stores an element's line in 16 bits. Past that, it can only give the line of the text next to the element.
# So from there on, white space is put between tags that touch. It is of a kind that `text_of` can take out again.
LAST_EXACT_LINE = 65_534
_SPACER = "\t\t\t \t\t \t  "

_FED_AT_ONCE = 1 << 14  # Small enough for the tree to stay in the processor's cache.
_DECLARATION = re.compile(r"\A\s*<\?xml\s[^>]*\?>")
_NOT_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")
_PARSERS_PER_COLLECTION = 100
_parsers_done = count(1)
_OPTIONS: dict[str, Any] = {
    "encoding": "utf-8",
    "resolve_entities": "internal",
    "attribute_defaults": True,  # Those of the file's own DOCTYPE, as XML requires.
    "no_network": True,
    "remove_comments": True,
    "remove_pis": True,
    "collect_ids": False,
}


class _NothingOutside(etree.Resolver):
    """Answers every request for an outside file with nothing. lxml asks for a DTD, to find its attribute defaults."""

    def resolve(self, url: str | None, public_id: str | None, context: Any, /) -> Any:
        return self.resolve_string(" ", context)


def elements(source: Source, *names: str, text: str | None = None) -> Iterator[Element]:
    """Yield each element with one of these names, in any namespace. It may be cleared once the next is asked for.

    `text` is parsed in place of the source's own content. No space is put between its tags.
    """
    return _in_any_encoding(source, text, lambda data: _parse(_pieces(data, text is None), source, names))


def gathered(source: Source, name: str, target: Callable[[bytes], Any]) -> Iterator[Any]:
    """Parse without a tree, which is quicker. `target` is given the file's bytes, and returns a target for lxml.

    That adds an object with a `line` to its list `found` when an element of this name ends. Yield those objects.
    """
    return _in_any_encoding(source, None, lambda data: _parse(_pieces(data, False), source, [name], target(data)))


def _in_any_encoding(source: Source, text: str | None, parse: Callable[[bytes], Iterator[Any]]) -> Iterator[Any]:
    done, data = 0, source.data
    # lxml would not count lines that end in CR alone, and would believe a declaration that is out of date.
    if text is None and (b"\r" not in data or data.count(b"\r") == data.count(b"\r\n")) and not stated_encoding(data):
        with suppress(InputError):
            for found in parse(data):
                done += 1
                yield found
            return
    # An error may only mean that the bytes are not UTF-8, so the decoded text has the last word.
    text = _DECLARATION.sub(lambda found: "\n" * found[0].count("\n"), source.text if text is None else text)
    yield from islice(parse(text.encode("utf-8", "replace")), done, None)


def _parse(
    pieces: Iterator[tuple[int, bytes]], source: Source, names: Sequence[str], target: Any = None
) -> Iterator[Any]:
    options: Any = {"events": (), "target": target} if target else {"tag": [f"{{*}}{name}" for name in names]}
    parser = etree.XMLPullParser(**options, **_OPTIONS)
    parser.resolvers.add(_NothingOutside())
    unfinished, line = 0, 1  # The bytes since an element last ended, and that element's line.
    try:
        for size, piece in pieces:
            unfinished += size
            if unfinished > limits.RECORD_CHARACTERS:
                raise source.too_long(line, f"the XML from here to the end of the next <{names[0]}>")
            error, has_stopped = _feed(parser, piece, source)
            found: Any = target.found if target else [element for _, element in parser.read_events()]
            # If the parser went on after an error, or closed a file that was cut off, an element may only look whole.
            yield from found if has_stopped or not error else ()
            if error:
                raise error
            if found:
                last = found.pop()
                found.clear()
                unfinished, line = 0, last.line if target else line_of(last)
                if not target:
                    _free_up_to(last)
    finally:
        with suppress(etree.XMLSyntaxError):
            parser.close()
        # A parser and its tree refer to each other, and the garbage collector is off while files are loaded.
        if not next(_parsers_done) % _PARSERS_PER_COLLECTION:
            gc.collect(0)


def _pieces(data: bytes, may_add_space: bool) -> Iterator[tuple[int, bytes]]:
    """Yield pieces that end in "<", so that no text is cut, and then an empty one. Each has its size in the file."""
    start, line = 0, 1
    while start < len(data):
        end = data.find(b"<", start + _FED_AT_ONCE) + 1 or len(data)
        piece = data[start:end]
        if may_add_space and line <= LAST_EXACT_LINE:
            line += piece.count(b"\n")
        yield end - start, piece if line <= LAST_EXACT_LINE else piece.replace(b"><", f">{_SPACER}<".encode())
        start = end
    yield 0, b""


def _feed(parser: etree.XMLPullParser, piece: bytes, source: Source) -> tuple[InputError | None, bool]:
    """Parse a piece, or end the file if it is empty. Return the first error, and whether the parser stopped at it."""
    problem, line, has_stopped = None, 0, True
    try:
        if piece:
            parser.feed(piece)
        else:
            parser.close()
    except etree.XMLSyntaxError as error:
        problem, line = re.sub(r",? line \d+, column \d+$", "", error.msg), error.lineno or 1
    for entry in parser.feed_error_log:
        if entry.level >= etree.ErrorLevels.ERROR or entry.type_name == "WAR_UNDECLARED_ENTITY":
            problem, line, has_stopped = entry.message, entry.line, entry.level == etree.ErrorLevels.FATAL
            break
    if problem is None:
        return None, False
    # At its limits libxml2 suggests C options, which users cannot set.
    problem = re.sub(r",? (use|try|see) (XML_PARSE_|xmlCtxt).*", "", problem)
    advice = "outside entities and DTDs are never loaded" if "not defined" in problem else "mend the XML here"
    if not piece:
        advice, has_stopped = "the file ends too early; was it cut off?", False
    return source.error(max(line, 1), f"ill-formed XML: {' '.join(problem.split())}; {advice}"), has_stopped


def _free_up_to(element: Element) -> None:
    element.clear(keep_tail=True)
    while (parent := element.getparent()) is not None:
        del parent[: parent.index(element)]
        element = parent


def line_of(element: Element) -> int:
    line = element.sourceline or 1
    if line <= LAST_EXACT_LINE:
        return line
    # This is the line on which the following text ends. Count back to where it starts.
    text = element.text or (None if len(element) else element.tail)
    return line - text.count("\n") if text else line


def text_of(element: Element) -> str:
    """Return all the text inside an element, as the file has it."""
    return ("".join(element.itertext()) if len(element) else element.text or "").replace(_SPACER, "")


def local_name(element: Element) -> str:
    return str(element.tag).rpartition("}")[2]


def xml_safe(text: str) -> str:
    """Replace what XML cannot hold, keeping every offset."""
    return _NOT_XML.sub(lambda found: " " if found[0].isspace() else "\ufffd", text)
