"""The `frames_snapshot` fixture. pytest loads this on every run, so the work is imported on first use."""

from __future__ import annotations

import hashlib
import itertools
import os
import re
from collections.abc import Callable, Iterable, Mapping
from pathlib import Path
from typing import TYPE_CHECKING, Any

import pytest

from framecmp.errors import FileAccessError

if TYPE_CHECKING:
    from framecmp.testing import Output

_WRITTEN = "framecmp_snapshot_written"
_ADVICE = "To accept the output: pytest --framecmp-update"
_LONGEST_NAME = 80
_LONGEST_ID = 100  # Of a longer parameter, pytest's ID depends on its version and its settings.
_ESCAPES = {code: f"\\x{code:02x}" for code in (*range(32), 127)} | {9: "\\t", 10: "\\n", 13: "\\r"}


def pytest_addoption(parser: pytest.Parser) -> None:
    parser.getgroup("framecmp").addoption(
        "--framecmp-update",
        action="store_true",
        help="Write the snapshots of frames_snapshot that are missing or changed in meaning.",
    )


@pytest.fixture
def frames_snapshot(request: pytest.FixtureRequest, tmp_path_factory: pytest.TempPathFactory) -> Callable[..., None]:
    """frames_snapshot(output) fails unless the output means the same as this test's snapshot.

    The output is the path of a file or a folder, or the content: text, bytes, an XML tree, or records.
    With structure=True, the marks and phrases of semantic XML must be the same too.
    To write the snapshot, run pytest --framecmp-update.
    """
    from framecmp import testing

    calls = itertools.count(1)
    test, earlier_names = _names(request)
    folder = request.path.parent / "__snapshots__" / request.path.stem

    def check(path: Output, **options: Any) -> None:
        __tracebackhide__ = True
        actual = testing.as_path(path, "output", options, tmp_path_factory.getbasetemp())
        if not (os.path.isfile(actual) or os.path.isdir(actual)):
            raise FileAccessError(f"{actual}: no such file or folder; pass a path, or the output itself")
        call = next(calls)
        ending = (f"+{call}" if call > 1 else "") + ("" if os.path.isdir(actual) else Path(actual).suffix)
        snapshot = folder / (_file_name(test, has_capitals=not test.islower()) + ending)
        stored = snapshot if snapshot.exists() else _earlier_snapshot(folder, earlier_names, ending) or snapshot
        if request.config.getoption("framecmp_update"):
            if testing.update_snapshot(stored, snapshot, actual, options):
                # A test's report carries its properties to the main process, also from a worker of pytest-xdist.
                request.node.user_properties.append((_WRITTEN, str(snapshot)))
        elif not stored.exists():
            raise AssertionError(f"there is no snapshot {stored}\n{_ADVICE}")
        elif report := testing.brief_diff(stored, actual, options):
            raise AssertionError(f"the output differs from its snapshot\n\n{report}\n{_ADVICE}")

    return check


def _names(request: pytest.FixtureRequest) -> tuple[str, list[str]]:
    """Return a name for the test that is the same however pytest is run, and the names that 0.2.0 may have used."""
    node = request.node
    classes = [each.name for each in node.listchain() if isinstance(each, pytest.Class)]
    given = "::".join([*classes, node.name])
    function, bracket, ids = given.partition("[")
    if request.config.getini("disable_test_id_escaping_and_forfeit_all_rights_to_community_support"):
        ids = _escaped(ids)
    test = function + bracket + _with_whole_parameters(ids, node.callspec.params if hasattr(node, "callspec") else {})
    # With --dist loadgroup, pytest-xdist adds the test's groups to its ID.
    marks = node.iter_markers("xdist_group")
    groups = sorted({str(mark.args[0] if mark.args else mark.kwargs.get("name", "default")) for mark in marks})
    earlier = [node.nodeid.partition("::")[2] or node.name, given, test]
    return test, earlier + [f"{name}@{'_'.join(groups)}" for name in (given, test) if groups]


def _with_whole_parameters(ids: str, parameters: Mapping[str, object]) -> str:
    """Write each long parameter into the end of a test's name, where pytest has put a number or a hash for it."""
    for argument, value in parameters.items():
        if isinstance(value, str | bytes) and len(value) > _LONGEST_ID:
            raw = value if isinstance(value, bytes) else value.encode(errors="surrogatepass")
            stand_in = rf"(?<![^-])(?:{re.escape(argument)}\d+|{hashlib.sha256(raw).hexdigest()})(?=-|\]$)"
            ids = _escaped(value).join(re.split(stand_in, ids, maxsplit=1))
    return ids


def _escaped(value: str | bytes) -> str:
    """Spell a parameter in ASCII, as pytest does by default."""
    if isinstance(value, bytes):
        return value.decode("ascii", "backslashreplace").translate(_ESCAPES)
    return value.encode("unicode_escape").decode()


def _file_name(test: str, has_capitals: bool) -> str:
    whole = test.replace("::", ".")
    name = re.sub(r"[^\w.]+", "-", whole, flags=re.ASCII)[:_LONGEST_NAME].strip("-.")
    if name != whole or has_capitals:
        # The hash tells apart names that differ only in the characters dropped above, or only in letter case.
        name += "-" + hashlib.sha256(test.encode(errors="backslashreplace")).hexdigest()[:8]
    return name


def _earlier_snapshot(folder: Path, tests: Iterable[str], ending: str) -> Path | None:
    """Return the snapshot that version 0.2.0 wrote under one of these names of a test, if there is one."""
    for test in tests:
        function = test.replace("::", ".").rpartition(".")[2]
        path = folder / (_file_name(test, has_capitals=not function.islower()) + ending)
        # Some disks would also find the file of a class whose name differs in letter case.
        if path.exists() and path.name in os.listdir(folder):
            return path
    return None


def pytest_terminal_summary(terminalreporter: Any, config: pytest.Config) -> None:
    if not config.getoption("framecmp_update"):
        return
    reports = itertools.chain.from_iterable(terminalreporter.stats.values())
    properties = (each for report in reports for each in getattr(report, "user_properties", ()))
    written = sorted({path for name, path in properties if name == _WRITTEN})
    terminalreporter.section(f"framecmp: {len(written)} snapshot{'' if len(written) == 1 else 's'} written")
    for path in written:
        terminalreporter.line(path)
