"""A converter's output as a test hands it over: a path, text, bytes, an XML tree or records."""

from __future__ import annotations

import io
import json
import os
import re
from collections.abc import Callable, Iterable, Mapping
from pathlib import Path
from typing import Any, TypeAlias, cast
from xml.etree import ElementTree

from lxml import etree

from framecmp.api.diffing import diff
from framecmp.api.reading import read
from framecmp.corpus.corpus import Data
from framecmp.corpus.objects import hold
from framecmp.errors import FileAccessError, InputError
from framecmp.files.memory import DEEPEST
from framecmp.files.source import StrPath
from framecmp.formats.writers import write_jsonl
from framecmp.formats.xml import semantic
from framecmp.layout import printable
from framecmp.notices import Notices, shell_command
from framecmp.options import flag_of
from framecmp.report.diff import brief_lines

Output: TypeAlias = "Data | bytes | etree._Element | etree._ElementTree | ElementTree.Element | ElementTree.ElementTree"

_CONTENT = re.compile(r"\A[\s\ufeff]*[<{[]|\n")  # No path looks like this.
_DECLARED_ENCODING = re.compile(r"""\A([\s\ufeff]*<\?xml[^>]*?encoding\s*=\s*["'])[^"']*""")
_SUFFIXES = {b"<": ".xml", b"{": ".jsonl", b"[": ".json", b"\x1f": ".gz"}  # By the first character.


def as_path(output: Output, name: str, folder: Callable[[], Path], options: Mapping[str, Any]) -> StrPath:
    """Return a path as it is. Write anything else to a file in `folder`, so that messages can name its lines."""
    content = _content(output, name, options)
    if content is None:
        return cast("StrPath", output)
    first = content[:1000].lstrip(b" \t\r\n\0\xef\xbb\xbf\xfe\xff")[:1]
    try:
        path = folder() / (name + _SUFFIXES.get(first, ".txt"))
        path.write_bytes(content)
    except OSError as error:
        raise FileAccessError(f"no room for a temporary file ({error.strerror}); set TMPDIR") from None
    return path


def _content(output: Any, name: str, options: Mapping[str, Any]) -> bytes | None:
    if isinstance(output, os.PathLike):
        return None
    if isinstance(output, bytes | bytearray):
        return bytes(output)
    if isinstance(output, str):
        if os.path.exists(output) or (output and not _CONTENT.search(output)):
            return None
        return _DECLARED_ENCODING.sub(r"\1UTF-8", output).encode(errors="surrogatepass")
    if isinstance(output, etree._Element | etree._ElementTree):
        return etree.tostring(output, encoding="UTF-8", pretty_print=True, with_tail=False)
    if isinstance(output, ElementTree.Element | ElementTree.ElementTree):
        root = output if isinstance(output, ElementTree.Element) else output.getroot()
        return ElementTree.tostring(cast("ElementTree.Element", root), encoding="unicode").encode()
    return _written(output, name, options).encode(errors="backslashreplace")


def _written(records: object, name: str, options: Mapping[str, Any]) -> str:
    """Write records as JSON Lines, with their own keys. Sentences from `read` go to a format that can hold them."""
    held = hold(records, f"<{name}>")
    if not held.has_sentences:
        try:
            return _json_lines(held)
        except (TypeError, ValueError):
            # Refuse such a value where it counts, as a span, say. Written as text, it would pass for a quote.
            try:
                diff(held, held, **options)
            except InputError as error:
                raise InputError(f"<{name}>", error.line, error.problem) from None
            return _json_lines(map(_spelt_out, held))
    sentences: list[Any] = list(read(held))
    stream = io.StringIO()
    if sentences[0].traits.graphs:
        semantic.write(sentences, stream)
    else:
        write_jsonl(sentences, stream, Notices())
    return stream.getvalue()


def _json_lines(records: Iterable[Any]) -> str:
    return "".join(json.dumps(record, ensure_ascii=False) + "\n" for record in records)


def _spelt_out(value: Any, depth: int = 0) -> Any:
    """Turn what JSON cannot hold into text: a timestamp, a path, a set, bytes, or a value that holds itself."""
    if isinstance(value, dict) and depth < DEEPEST:
        return {str(key): _spelt_out(inner, depth + 1) for key, inner in value.items()}
    if isinstance(value, list) and depth < DEEPEST:
        return [_spelt_out(inner, depth + 1) for inner in value]
    return value if isinstance(value, str | int | float | None) else str(value)


def brief_diff(expected: StrPath, actual: StrPath, options: Mapping[str, Any]) -> str:
    """Return a short report of what changed, or an empty string if the two mean the same."""
    found = diff(expected, actual, **options)
    if not found:
        return ""
    flags = [word for name, value in options.items() if value for word in (flag_of(name), *_arguments(value))]
    command = shell_command("framecmp", "diff", os.fspath(expected), os.fspath(actual), *flags)
    return "\n".join(map(printable, brief_lines(found._changes, command)))


def _arguments(value: object) -> list[str]:
    if isinstance(value, Mapping):
        return [",".join(f"{key}={own}" for key, own in value.items())]
    return [] if value is True else [str(value)]
