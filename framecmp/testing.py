"""For the tests of a converter or a parser: compare its output with an expected one, or store it as a snapshot."""

from __future__ import annotations

import io
import json
import os
import re
import shutil
import tempfile
from collections.abc import Mapping
from contextlib import suppress
from pathlib import Path
from typing import Any, TypeAlias, cast
from xml.etree import ElementTree

from lxml import etree

from framecmp.api.diffing import diff
from framecmp.api.inputs import Inputs
from framecmp.api.reading import read
from framecmp.corpus import folders
from framecmp.corpus.corpus import Data
from framecmp.corpus.objects import hold
from framecmp.errors import FileAccessError, InputError, UsageError
from framecmp.files.dataframes import DEEPEST
from framecmp.files.source import StrPath
from framecmp.formats.writers import write_jsonl
from framecmp.formats.xml import semantic
from framecmp.layout import printable
from framecmp.notices import Notices, shell_command
from framecmp.options import documents_keywords, flag_of
from framecmp.report.diff import brief_lines

__all__ = ["assert_same"]

Output: TypeAlias = "Data | bytes | etree._Element | etree._ElementTree | ElementTree.Element | ElementTree.ElementTree"

_CONTENT = re.compile(r"\A[\s\ufeff]*[<{[]|\n")  # No path looks like this.
_DECLARED_ENCODING = re.compile(r"""\A([\s\ufeff]*<\?xml[^>]*?encoding\s*=\s*["'])[^"']*""")
_SUFFIXES = {b"<": ".xml", b"{": ".jsonl", b"[": ".json", b"\x1f": ".gz"}  # By the first character.


@documents_keywords(Inputs)
def assert_same(expected: Output, actual: Output, *, structure: bool = False, **options: Any) -> None:
    """Fail unless two versions of a corpus mean the same. Node IDs, order and layout make no difference.

    >>> framecmp.testing.assert_same("samples/gold.xml", "samples/system-flat.xml")

    Args:
        expected: The path of a file or a folder, or the content: text, bytes, an XML tree, or records.
        actual: What your program wrote, likewise.
        structure: In semantic XML, also fail for other marks and phrases that change no item.

    Raises:
        AssertionError: They differ. The message has the causes, with examples, and a command that shows every
            change. Content from memory is left in a temporary file for that command.
        FramecmpError: One of them cannot be read.
    """
    __tracebackhide__ = True
    old, new = as_path(expected, "expected", options), as_path(actual, "actual", options)
    if report := brief_diff(old, new, {**options, "structure": structure}):
        raise AssertionError(f"{new} differs from {old}\n\n{report}")
    for path, output in (old, expected), (new, actual):
        if path is not output:
            os.remove(path)


def as_path(output: Output, name: str, options: Mapping[str, Any], folder: Path | None = None) -> StrPath:
    """Return a path as it is. Write anything else to a temporary file, so that messages can name its lines."""
    is_path = isinstance(output, str) and (os.path.exists(output) or (output and not _CONTENT.search(output)))
    if is_path or isinstance(output, os.PathLike):
        return cast("StrPath", output)
    content = _content(output, name, options)
    suffix = _SUFFIXES.get(content[:1000].lstrip(b" \t\r\n\0\xef\xbb\xbf\xfe\xff")[:1], ".txt")
    try:
        with tempfile.NamedTemporaryFile(
            prefix="framecmp-", suffix=f"-{name}{suffix}", dir=folder, delete=False
        ) as file:
            file.write(content)
    except OSError as error:
        raise FileAccessError(f"no room for a temporary file ({error.strerror}); set TMPDIR") from None
    return file.name


def _content(output: Any, name: str, options: Mapping[str, Any]) -> bytes:
    if isinstance(output, bytes | bytearray):
        return bytes(output)
    if isinstance(output, str):
        return _DECLARED_ENCODING.sub(r"\1UTF-8", output).encode(errors="surrogatepass")
    if isinstance(output, etree._Element | etree._ElementTree):
        return etree.tostring(output, encoding="UTF-8", pretty_print=True, with_tail=False)
    if isinstance(output, ElementTree.ElementTree):
        output = output.getroot()
    if isinstance(output, ElementTree.Element):
        return ElementTree.tostring(output, encoding="unicode").encode()
    return _written(output, name, options).encode(errors="backslashreplace")


def _written(records: object, name: str, options: Mapping[str, Any]) -> str:
    """Write records as JSON Lines, with their own keys. Sentences from `read` go to a format that can hold them."""
    held = hold(records, f"<{name}>")
    if held.has_sentences:
        sentences: list[Any] = list(read(held))
        stream = io.StringIO()
        if sentences[0].traits.graphs:
            semantic.write(sentences, stream)
        else:
            write_jsonl(sentences, stream, Notices())
        return stream.getvalue()
    with suppress(TypeError, ValueError):
        return "".join(json.dumps(record, ensure_ascii=False) + "\n" for record in held)
    try:
        diff(held, held, **options)  # A value that JSON lacks is refused where it counts, as in a span.
    except InputError as error:
        raise InputError(f"<{name}>", error.line, error.problem) from None
    return "".join(json.dumps(_spelt_out(record), ensure_ascii=False) + "\n" for record in held)


def _spelt_out(value: Any, depth: int = 0) -> Any:
    """Turn what JSON cannot hold into text: a timestamp, a path, a set, bytes, or a value that holds itself."""
    if isinstance(value, dict) and depth < DEEPEST:
        return {str(key): _spelt_out(inner, depth + 1) for key, inner in value.items()}
    if isinstance(value, list) and depth < DEEPEST:
        return [_spelt_out(inner, depth + 1) for inner in value]
    return value if isinstance(value, str | int | float | None) else str(value)


def brief_diff(expected: StrPath, actual: StrPath, options: Mapping[str, Any]) -> str:
    """Return a short report of what changed, or an empty string if the two mean the same."""
    if not (found := diff(expected, actual, **options)):
        return ""
    flags = [word for name, value in options.items() if value for word in (flag_of(name), *_arguments(value))]
    command = shell_command("framecmp", "diff", os.fspath(expected), os.fspath(actual), *flags)
    return "\n".join(map(printable, brief_lines(found._changes, command)))


def _arguments(value: object) -> list[str]:
    if isinstance(value, Mapping):
        return [",".join(f"{key}={own}" for key, own in value.items())]
    return [] if value is True else [str(value)]


def update_snapshot(stored: Path, snapshot: Path, actual: StrPath, options: Mapping[str, Any]) -> bool:
    """Write `snapshot` unless `stored` means the same as `actual`. Return whether it was written.

    `stored` is the snapshot itself, or its file under an earlier name, which is then removed.
    """
    # A snapshot that is damaged, or of another kind, is replaced. Faults of the new file are raised below.
    with suppress(InputError, UsageError):
        if stored.exists() and not diff(stored, actual, **options):
            return False
    diff(actual, actual, **options)
    try:
        _replace(snapshot.resolve(), Path(actual).resolve())
        if stored != snapshot and stored.is_file():
            stored.unlink()
    except OSError as error:
        raise FileAccessError(f"{snapshot}: cannot be written: {error.strerror or error}") from None
    return True


def _replace(snapshot: Path, actual: Path) -> None:
    """Copy first. A folder cannot be replaced in one step, so it is moved aside, and put back if the swap fails."""
    if snapshot.is_relative_to(actual) or actual.is_relative_to(snapshot):
        raise UsageError(f"{actual} and its snapshot {snapshot} lie inside each other; write the output to tmp_path")
    snapshot.parent.mkdir(parents=True, exist_ok=True)
    with tempfile.TemporaryDirectory(prefix=".framecmp-", dir=snapshot.parent) as folder:
        new, old = Path(folder, "new"), Path(folder, "old")
        files = folders.all_files(folders.as_folder(actual) or actual) if actual.is_dir() else {"": actual}
        for name, file in files.items():
            (new / name).parent.mkdir(parents=True, exist_ok=True)
            shutil.copyfile(str(file), new / name)
        try:
            if snapshot.exists() and (snapshot.is_dir() or new.is_dir()):
                snapshot.rename(old)
            new.replace(snapshot)
        finally:
            if old.exists() and not snapshot.exists():
                old.rename(snapshot)
