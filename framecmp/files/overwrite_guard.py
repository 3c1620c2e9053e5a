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
    state: os.stat_result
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
    output = _Output(name, state, frozenset(folder for place in places for folder in place.parents))
    before = _outputs.set((*_outputs.get(), output))
    try:
        yield
    finally:
        _outputs.reset(before)


def check_input(path: str | os.PathLike[str]) -> None:
    """Refuse an input that is being written, or a folder that holds such a file. Every `Source` calls this."""
    for output in _outputs.get():
        name = os.fspath(path)
        state = _state(descriptor_of(sys.stdin) if name == "-" else name)
        if state and (os.path.samestat(state, output.state) or Path(os.path.realpath(name)) in output.folders):
            what = "standard output" if output.name == "-" else output.name
            read_as = "standard input" if name == "-" else name
            raise UsageError(f"{what}: this is an input ({read_as}), and would be overwritten; name another file")


def descriptor_of(stream: object) -> int:
    """Return the stream's file descriptor, or -1 if it has none, as when a test captures the output."""
    try:
        return int(stream.fileno())  # type: ignore[attr-defined]
    except (AttributeError, OSError, ValueError):
        return -1


def _state(file: str | int) -> os.stat_result | None:
    try:
        return os.stat(file)
    except (OSError, ValueError, OverflowError):
        return None
