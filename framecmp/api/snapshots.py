"""Snapshots: copies of a program's output, kept beside its tests and compared by meaning."""

from __future__ import annotations

import hashlib
import io
import os
import re
import shutil
from pathlib import Path
from typing import cast

from framecmp.api.diffing import diff
from framecmp.api.keywords import InputOptions
from framecmp.errors import FileAccessError, InputError, UsageError
from framecmp.files.output import written_whole
from framecmp.files.source import StrPath

_LONGEST_NAME = 80


def place(module: Path, test: str, call: int, actual: StrPath) -> Path:
    """Return the path of a snapshot. `test` is pytest's name for the test, with its class and parameters."""
    whole = test.replace("::", ".")
    name = re.sub(r"[^\w.]+", "-", whole, flags=re.ASCII)[:_LONGEST_NAME].strip("-.")
    if name != whole or not name.rpartition(".")[2].islower():
        # The hash tells apart names that differ only in the characters dropped above, or only in letter case.
        name += "-" + hashlib.sha256(test.encode(errors="backslashreplace")).hexdigest()[:8]
    number = f"+{call}" if call > 1 else ""
    return module.parent / "__snapshots__" / module.stem / f"{name}{number}{Path(actual).suffix}"


def problem(snapshot: Path, actual: StrPath, options: InputOptions) -> str | None:
    _check_is_file(actual)
    if not snapshot.exists():
        return f"there is no snapshot {snapshot}"
    found = diff(snapshot, actual, **options)
    return f"{actual} differs from the snapshot {snapshot}\n\n{found}" if found else None


def update(snapshot: Path, actual: StrPath, options: InputOptions) -> bool:
    """Write the snapshot if it is missing or differs in meaning. Return whether it was written."""
    try:
        if not problem(snapshot, actual, options):
            return False
    except (InputError, UsageError):
        # A snapshot that is damaged, or of another kind, is replaced. Faults of the new file are raised below.
        _check_is_file(actual)
    diff(actual, actual, **options)
    try:
        snapshot.parent.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise FileAccessError(f"{snapshot.parent}: cannot be made: {error.strerror}") from None
    with written_whole(snapshot, actual) as stream, open(actual, "rb") as source:
        shutil.copyfileobj(source, cast("io.TextIOWrapper", stream).buffer)
    return True


def _check_is_file(actual: StrPath) -> None:
    if not os.path.isfile(actual):
        raise FileAccessError(f"{actual}: no such file; a snapshot is of one file, not of a folder or a pipe")
