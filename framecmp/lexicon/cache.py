"""A disposable copy of a parsed lexicon, which saves reading 1,200 files on every run."""

from __future__ import annotations

import hashlib
import os
import time
import zlib
from collections.abc import Callable, Sequence
from contextlib import suppress
from pathlib import Path

from framecmp.errors import FileAccessError
from framecmp.files.output import written_whole
from framecmp.files.overwrite_guard import check_input
from framecmp.signature import VERSION

_WORTH_CACHING_BYTES = 200_000
_CLOCK_STEP_SECONDS = 2  # A file changed this recently could change again under the same time stamp.


def cached(kind: str, name: str, files: Sequence[str], parse: Callable[[], str]) -> str:
    """Return the cached text if `files` are unchanged. Otherwise call `parse`, which gives ASCII, and store that."""
    for file in files:
        check_input(file)  # Output must not overwrite these files, even if the cache saves opening them.
    try:
        states = [os.stat(file) for file in files]
        folder = Path(os.environ.get("XDG_CACHE_HOME") or Path.home() / ".cache") / "framecmp"
    except (OSError, RuntimeError):
        return parse()
    just_changed = any(abs(time.time() - state.st_ctime) < _CLOCK_STEP_SECONDS for state in states)
    if just_changed or sum(state.st_size for state in states) < _WORTH_CACHING_BYTES:
        return parse()
    stamp = _digest(VERSION, [(s.st_ino, s.st_size, s.st_mtime_ns, s.st_ctime_ns) for s in states])
    path = folder / f"{kind}-{_digest(os.path.realpath(name), os.path.realpath(files[-1]))[:16]}.txt"
    with suppress(OSError, ValueError), path.open("rb") as stored:
        header, content = stored.readline(), stored.read()
        if header.decode("ascii") == _header(stamp, content):
            return content.decode("ascii")
    text = parse()
    with suppress(OSError, FileAccessError):
        folder.mkdir(parents=True, exist_ok=True)
        with written_whole(path) as stream:
            stream.write(_header(stamp, text.encode()) + text)
    return text


def _header(stamp: str, content: bytes) -> str:
    """Return the cache file's first line. It differs if the file is stale, damaged or from another release."""
    return f"{stamp} {zlib.crc32(content)}\n"


def _digest(*parts: object) -> str:
    return hashlib.sha256(ascii(parts).encode()).hexdigest()
