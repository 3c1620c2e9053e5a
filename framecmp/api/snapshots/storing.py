"""Snapshots: copies of a program's output, kept beside its tests and compared by meaning."""

from __future__ import annotations

import io
import os
import shutil
import tempfile
from collections.abc import Mapping
from pathlib import Path
from typing import Any, cast

from framecmp.api.diffing import diff
from framecmp.api.snapshots.outputs import brief_diff
from framecmp.corpus import folders
from framecmp.errors import FileAccessError, InputError, UsageError
from framecmp.files.output import written_whole
from framecmp.files.source import StrPath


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
            with written_whole(snapshot, actual) as stream, open(actual, "rb") as source:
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
