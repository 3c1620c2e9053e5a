"""Write output files whole or not at all, and never over an input."""

from __future__ import annotations

import io
import os
import shutil
import sys
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import IO

from framecmp.errors import FileAccessError
from framecmp.files.overwrite_guard import check_input, descriptor_of, guarding
from framecmp.files.source import StrPath, is_path

_MOST_LINKS = 40


@contextmanager
def written_whole(path: StrPath, *inputs: object) -> Iterator[IO[str]]:
    """Write to a temporary file that takes the place of `path` once all went well. `-` is standard output.

    Do the run's reading inside this block: an input that is `path`, by whatever name, is then refused.
    `inputs` are checked at once, since the run may never open some files or folders that the user named.
    """
    name = os.fspath(path)
    try:
        descriptor = descriptor_of(sys.stdout) if name == "-" else _descriptor_named(name)
        is_stream = descriptor is not None or (os.path.exists(name) and not os.path.isfile(name))
        with guarding(name, descriptor):
            for other in filter(is_path, inputs):
                if other:
                    check_input(other)
            with (
                _copy_at_end(name, descriptor) if is_stream else _rename_at_end(Path(os.path.realpath(name))) as stream
            ):
                yield stream
    except BrokenPipeError:
        raise
    except OSError as error:
        raise FileAccessError(f"{name}: cannot be written: {error.strerror or error}") from None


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


@contextmanager
def _rename_at_end(target: Path) -> Iterator[IO[str]]:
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
def _copy_at_end(name: str, descriptor: int | None) -> Iterator[IO[str]]:
    """Write to a temporary file, then copy it out. Standard output, pipes and devices cannot be replaced."""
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
            with open(name if descriptor is None else os.dup(descriptor), "wb") as device:
                shutil.copyfileobj(held, device)
