"""For the tests of a converter or a parser: compare its output with an expected one, or store it as a snapshot."""

from __future__ import annotations

import io
import json
import os
import re
import shutil
import tempfile
from collections.abc import Callable, Iterable, Mapping
from functools import cache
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
from framecmp.files.memory import DEEPEST
from framecmp.files.output import written_whole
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
    options["structure"] = structure
    folder = cache(lambda: Path(tempfile.mkdtemp(prefix="framecmp-")))
    has_failed = False
    try:
        paths = as_path(expected, "expected", folder, options), as_path(actual, "actual", folder, options)
        if report := brief_diff(*paths, options):
            raise AssertionError(f"{paths[1]} differs from {paths[0]}\n\n{report}")
    except (AssertionError, InputError):
        has_failed = True  # The message names the files, so they stay.
        raise
    finally:
        if folder.cache_info().currsize and not has_failed:
            shutil.rmtree(folder(), ignore_errors=True)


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
    try:
        if stored.exists() and not diff(stored, actual, **options):
            return False
    except (InputError, UsageError):
        pass  # A snapshot that is damaged, or of another kind, is replaced. Faults of the new file are raised below.
    diff(actual, actual, **options)
    try:
        snapshot.parent.mkdir(parents=True, exist_ok=True)
        if os.path.isdir(actual) or snapshot.is_dir():
            _swap_in(Path(actual), snapshot)
        else:
            with written_whole(snapshot, actual, force=True) as stream, open(actual, "rb") as source:
                shutil.copyfileobj(source, cast("io.TextIOWrapper", stream).buffer)
        if stored != snapshot and stored.is_file():
            stored.unlink()
    except OSError as error:
        raise FileAccessError(f"{snapshot}: cannot be written: {error.strerror or error}") from None
    return True


def _swap_in(actual: Path, snapshot: Path) -> None:
    """A folder cannot be replaced in one step. So copy first, and put the old snapshot back if the swap fails."""
    if snapshot.resolve().is_relative_to(actual.resolve()) or actual.resolve().is_relative_to(snapshot.resolve()):
        raise UsageError(f"{actual} and its snapshot {snapshot} lie inside each other; write the output to tmp_path")
    with tempfile.TemporaryDirectory(prefix=".framecmp-", dir=snapshot.parent) as folder:
        new, old = Path(folder, "new"), Path(folder, "old")
        files = folders.all_files(folders.as_folder(actual) or actual) if actual.is_dir() else {"": actual}
        for name, file in files.items():
            (new / name).parent.mkdir(parents=True, exist_ok=True)
            shutil.copyfile(str(file), new / name)
        try:
            if snapshot.exists():
                snapshot.rename(old)
            new.rename(snapshot)
        finally:
            if old.exists() and not snapshot.exists():
                old.rename(snapshot)
