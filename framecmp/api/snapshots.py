"""Snapshots: copies of a program's output, kept beside its tests and compared by meaning."""

from __future__ import annotations

import hashlib
import io
import os
import re
import shutil
import tempfile
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import Any, cast

from framecmp.api.diffing import diff
from framecmp.api.outputs import brief_diff
from framecmp.corpus import folders
from framecmp.errors import FileAccessError, InputError, UsageError
from framecmp.files.output import written_whole
from framecmp.files.source import StrPath

_LONGEST_NAME = 80
_LONGEST_ID = 100  # Of a longer parameter, pytest's ID depends on its version and its settings.
_ESCAPES = {code: f"\\x{code:02x}" for code in (*range(32), 127)} | {9: "\\t", 10: "\\n", 13: "\\r"}


def with_whole_parameters(test: str, parameters: Mapping[str, object]) -> str:
    """Write each long parameter into the test's name, where pytest has put a number or a hash for it."""
    function, bracket, ids = test.partition("[")
    for argument, value in parameters.items():
        if isinstance(value, str | bytes) and len(value) > _LONGEST_ID:
            raw = value if isinstance(value, bytes) else value.encode(errors="surrogatepass")
            stand_in = rf"(?<![^-])(?:{re.escape(argument)}\d+|{hashlib.sha256(raw).hexdigest()})(?=-|\]$)"
            ids = escaped(value).join(re.split(stand_in, ids, maxsplit=1))
    return function + bracket + ids


def escaped(value: str | bytes) -> str:
    """Spell a parameter in ASCII, as pytest does by default."""
    if isinstance(value, bytes):
        return value.decode("ascii", "backslashreplace").translate(_ESCAPES)
    return value.encode("unicode_escape").decode()


def snapshot_path(module: Path, test: str, call: int, suffix: str) -> Path:
    """`test` is the name of the test within its module, with its classes and parameters."""
    return _path(module, test, call, suffix, has_capitals=not test.islower())


def earlier_path(module: Path, tests: Iterable[str], call: int, suffix: str) -> Path | None:
    """Return the snapshot that version 0.2.0 wrote under one of these names of a test, if there is one."""
    for test in tests:
        function = test.replace("::", ".").rpartition(".")[2]
        path = _path(module, test, call, suffix, has_capitals=not function.islower())
        # Some disks would also find the file of a class whose name differs in letter case.
        if path.exists() and path.name in os.listdir(path.parent):
            return path
    return None


def _path(module: Path, test: str, call: int, suffix: str, has_capitals: bool) -> Path:
    whole = test.replace("::", ".")
    name = re.sub(r"[^\w.]+", "-", whole, flags=re.ASCII)[:_LONGEST_NAME].strip("-.")
    if name != whole or has_capitals:
        # The hash tells apart names that differ only in the characters dropped above, or only in letter case.
        name += "-" + hashlib.sha256(test.encode(errors="backslashreplace")).hexdigest()[:8]
    number = f"+{call}" if call > 1 else ""
    return module.parent / "__snapshots__" / module.stem / f"{name}{number}{suffix}"


def suffix_of(actual: StrPath) -> str:
    """Return the suffix that the snapshot of this file or folder gets."""
    if not (os.path.isfile(actual) or os.path.isdir(actual)):
        raise FileAccessError(f"{actual}: no such file or folder; pass a path, or the output itself")
    return "" if os.path.isdir(actual) else Path(actual).suffix


def problem(snapshot: Path, actual: StrPath, options: Mapping[str, Any]) -> str | None:
    if not snapshot.exists():
        return f"there is no snapshot {snapshot}"
    report = brief_diff(snapshot, actual, options)
    return f"the output differs from its snapshot\n\n{report}" if report else None


def update(stored: Path, snapshot: Path, actual: StrPath, options: Mapping[str, Any]) -> bool:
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
