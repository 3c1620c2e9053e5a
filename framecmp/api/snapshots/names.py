"""Where a test's snapshot is stored."""

from __future__ import annotations

import hashlib
import os
import re
from collections.abc import Iterable, Mapping
from pathlib import Path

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
