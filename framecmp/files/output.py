"""Write output files whole or not at all, and never over an input or over somebody's work."""

from __future__ import annotations

import io
import os
import stat
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from pathlib import Path
from typing import IO, Any

from framecmp import limits
from framecmp.errors import FileAccessError, UsageError

_MOST_LINKS = 40
_AS_TEXT: dict[str, Any] = {"encoding": "utf-8", "errors": "backslashreplace", "newline": "\n"}

# Each file that is being written over: its name, its identity, and the folders that hold it.
_outputs: ContextVar[tuple[tuple[str, object, list[Path]], ...]] = ContextVar("outputs", default=())


@contextmanager
def written_whole(
    path: str | os.PathLike[str],
    *inputs: object,
    force: bool = False,
    is_replaceable: Callable[[bytes], bool] | None = None,
) -> Iterator[IO[str]]:
    """Write to a temporary file that takes the place of `path` once all went well. `-` is standard output.

    Do the run's reading inside this block: an input that is `path`, by whatever name, is then refused.
    `inputs` are checked at once, since the run may never open some files or folders that the user named.

    Without `force`, a file is replaced only if it is empty, if its content stays the same, or if `is_replaceable`
    takes its content for an earlier output of this kind that holds nobody's work.
    """
    name, others = os.fspath(path), _outputs.get()
    try:
        opened = sys.stdout if name == "-" else _descriptor_named(name)
        mode = state.st_mode if (state := _state(name if opened is None else opened)) else 0
        is_file = name != "-" and opened is None and not name.endswith(os.sep) and (not mode or stat.S_ISREG(mode))
        if stat.S_ISREG(mode) or stat.S_ISFIFO(mode):  # A terminal or a socket may well be both read and written.
            places = [Path(name).resolve(), Path(name).parent.resolve() / "file"] if is_file else []
            folders = [folder for place in places for folder in place.parents]
            _outputs.set((*others, (name, identity_of(name if opened is None else opened), folders)))
        for other in inputs:
            if isinstance(other, str | os.PathLike) and other:
                check_input(other)
        yield from _rename_at_end(name, force, is_replaceable) if is_file else _copy_at_end(name, opened)
    except BrokenPipeError:
        raise
    except OSError as error:
        raise FileAccessError(f"{name}: cannot be written: {error.strerror or error}") from None
    finally:
        _outputs.set(others)


def _rename_at_end(name: str, force: bool, is_replaceable: Callable[[bytes], bool] | None) -> Iterator[IO[str]]:
    target = Path(os.path.realpath(name))
    temporary = target.with_name(f".framecmp-{os.urandom(6).hex()}.tmp")

    def check(may_go: Callable[[bytes], bool]) -> None:
        size = target.stat().st_size if target.exists() and not force else 0
        if size and (size > limits.INPUT_BYTES or not may_go(target.read_bytes())):
            raise UsageError(f"{name}: this file exists, and would be overwritten; name another, or pass --force")

    if is_replaceable:
        check(is_replaceable)  # This saves the user the wait. Only at the end is it known whether the content is new.
    try:
        with open(temporary, "x", **_AS_TEXT) as stream:
            yield stream
        check(is_replaceable or (lambda content: content == temporary.read_bytes()))
        if target.exists():
            temporary.chmod(stat.S_IMODE(target.stat().st_mode))
        os.replace(temporary, target)
    finally:
        temporary.unlink(missing_ok=True)


def _copy_at_end(name: str, opened: Any) -> Iterator[IO[str]]:
    """Hold the text, then copy it out. Standard output, pipes and devices cannot be replaced."""
    if name == "-" and opened is None:
        raise OSError("standard output is closed")
    held = io.BytesIO()
    with io.TextIOWrapper(held, **_AS_TEXT) as stream:
        yield stream
        stream.flush()
        if name == "-":
            sys.stdout.flush()
            rest = memoryview(held.getvalue())
            while rest:  # Under `python -u`, one call may write only a part.
                rest = rest[sys.stdout.buffer.write(rest) :]
            sys.stdout.flush()
        else:
            with open(name if opened is None else os.dup(opened), "wb") as device:
                device.write(held.getvalue())


def check_input(path: str | os.PathLike[str]) -> None:
    """Refuse an input that is being written, or a folder that holds such a file. Every `Source` calls this."""
    name = os.fspath(path)
    for output, written, folders in _outputs.get():
        identity = identity_of(sys.stdin if name == "-" else name)
        if identity and (identity == written or Path(os.path.realpath(name)) in folders):
            what, read_as = "standard output" if output == "-" else output, "standard input" if name == "-" else name
            raise UsageError(f"{what}: this is an input ({read_as}), and would be overwritten; name another file")


def identity_of(file: Any) -> object:
    """Return a value that is equal for all names of one file, or None if it is absent or cannot be known."""
    state = _state(file)
    if state and not state.st_ino:  # On Windows, that is so for every pipe, and every file on some network drives.
        return os.path.normcase(os.path.realpath(file)) if isinstance(file, str | os.PathLike) else None
    return state and (state.st_dev, state.st_ino)


def _state(file: Any) -> os.stat_result | None:
    """Take a path, a descriptor or a stream. A stream may have no file, as when a test captures the output."""
    try:
        return os.stat(file if isinstance(file, str | os.PathLike | int) else file.fileno())
    except (AttributeError, OSError, ValueError, OverflowError):
        return None


def _descriptor_named(name: str) -> int | None:
    """Return the descriptor that a path such as /dev/stdout or /dev/fd/3 names.

    Opening such a path again would empty the file that the shell redirected it to.
    """
    for _ in range(_MOST_LINKS):
        folder, last = os.path.split(name)
        if last.isdecimal() and os.path.realpath(folder) == os.path.realpath("/dev/fd") and os.path.exists(name):
            return int(last)
        if not os.path.islink(name):
            return None
        name = os.path.join(folder, os.readlink(name))
    raise OSError("its links form a loop")
