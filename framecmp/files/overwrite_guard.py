"""Keeps a run from reading a file that it is about to replace."""

from __future__ import annotations

import os
import stat
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from pathlib import Path
from typing import NamedTuple

from framecmp.errors import UsageError


class _Output(NamedTuple):
    name: str
    identity: object
    folders: frozenset[Path]


_outputs: ContextVar[tuple[_Output, ...]] = ContextVar("outputs", default=())


@contextmanager
def guarding(name: str, descriptor: int | None) -> Iterator[None]:
    """While this block runs, `check_input` refuses any input that is this output."""
    state = _state(name if descriptor is None else descriptor)
    # A terminal or a socket may well be both read and written.
    if state is None or not (stat.S_ISREG(state.st_mode) or stat.S_ISFIFO(state.st_mode)):
        yield
        return
    path = Path(name)
    places = (path.resolve(), path.parent.resolve() / path.name) if descriptor is None else ()
    output = _Output(
        name,
        identity_of(name if descriptor is None else descriptor),
        frozenset(folder for place in places for folder in place.parents),
    )
    before = _outputs.set((*_outputs.get(), output))
    try:
        yield
    finally:
        _outputs.reset(before)


def check_input(path: str | os.PathLike[str]) -> None:
    """Refuse an input that is being written, or a folder that holds such a file. Every `Source` calls this."""
    for output in _outputs.get():
        name = os.fspath(path)
        identity = identity_of(descriptor_of(sys.stdin) if name == "-" else name)
        if identity and (identity == output.identity or Path(os.path.realpath(name)) in output.folders):
            what = "standard output" if output.name == "-" else output.name
            read_as = "standard input" if name == "-" else name
            raise UsageError(f"{what}: this is an input ({read_as}), and would be overwritten; name another file")


def identity_of(file: str | os.PathLike[str] | int) -> object:
    """Return a value that is equal for all names of one file, or None if it is absent or cannot be known.

    On Windows, every pipe has the inode 0, and so has every file on some network drives.
    """
    state = _state(file)
    if state and state.st_ino:
        return state.st_dev, state.st_ino
    return None if state is None or isinstance(file, int) else os.path.normcase(os.path.realpath(file))


def descriptor_of(stream: object) -> int:
    """Return the stream's file descriptor, or -1 if it has none, as when a test captures the output."""
    try:
        return int(stream.fileno())  # type: ignore[attr-defined]
    except (AttributeError, OSError, ValueError):
        return -1


def _state(file: str | os.PathLike[str] | int) -> os.stat_result | None:
    try:
        return os.stat(file)
    except (OSError, ValueError, OverflowError):
        return None
