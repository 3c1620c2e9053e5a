"""Output files: whole or not at all, and never over an input."""

from __future__ import annotations

import io
import os
import shutil
import sys
import tempfile
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import IO

from framecmp.errors import FileAccessError, UsageError
from framecmp.files.source import StrPath


def check_not_an_input(path: StrPath, inputs: Iterable[StrPath | None]) -> None:
    """An input may be a folder, whose files are then all inputs."""
    target = Path(path)
    if os.fspath(path) == "-" or not target.exists():
        return
    for other in inputs:
        if other is None or not os.path.exists(other):
            continue
        if target.samefile(other) or Path(other).resolve() in target.resolve().parents:
            raise UsageError(f"{path}: this is an input, and would be overwritten; name another file")


@contextmanager
def written_whole(path: StrPath) -> Iterator[IO[str]]:
    """Write to a temporary file that takes the place of `path` once all went well. `-` is standard output."""
    name = os.fspath(path)
    try:
        if name == "-" or (os.path.exists(name) and not os.path.isfile(name)):
            with _then_copied(name) as stream:
                yield stream
        else:
            with _then_renamed(Path(name).resolve()) as stream:
                yield stream
    except BrokenPipeError:
        raise
    except OSError as error:
        raise FileAccessError(f"{name}: cannot be written: {error.strerror or error}") from None


@contextmanager
def _then_renamed(target: Path) -> Iterator[IO[str]]:
    temporary = target.with_name(f".framecmp-{os.urandom(6).hex()}.tmp")
    try:
        with open(temporary, "x", encoding="utf-8", errors="backslashreplace", newline="\n") as stream:
            yield stream
        if target.exists():
            shutil.copymode(target, temporary)
        os.replace(temporary, target)
    finally:
        temporary.unlink(missing_ok=True)


@contextmanager
def _then_copied(name: str) -> Iterator[IO[str]]:
    """For standard output, pipes and devices, which cannot be replaced."""
    with tempfile.TemporaryFile() as held:
        stream = io.TextIOWrapper(held, encoding="utf-8", errors="backslashreplace", newline="\n")
        yield stream
        stream.flush()
        held.seek(0)
        if name == "-":
            sys.stdout.flush()
            shutil.copyfileobj(held, sys.stdout.buffer)
            sys.stdout.flush()
        else:
            with open(name, "wb") as device:
                shutil.copyfileobj(held, device)
