"""The `frames_snapshot` fixture. pytest loads this on every run, so the work is imported on first use."""

from __future__ import annotations

import itertools
from collections.abc import Callable
from typing import TYPE_CHECKING, Any

import pytest

if TYPE_CHECKING:
    from framecmp.api.outputs import Output

_WRITTEN = "framecmp_snapshot_written"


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
    from framecmp.api import outputs, snapshots

    calls = itertools.count(1)
    test, earlier_names = _names(request)

    def check(path: Output, **options: Any) -> None:
        __tracebackhide__ = True
        call = next(calls)
        actual = outputs.as_path(path, "output", lambda: tmp_path_factory.mktemp("framecmp"), options)
        suffix = snapshots.suffix_of(actual)
        stored = snapshot = snapshots.snapshot_path(request.path, test, call, suffix)
        if not snapshot.exists():
            stored = snapshots.earlier_path(request.path, earlier_names, call, suffix) or snapshot
        if request.config.getoption("framecmp_update"):
            if snapshots.update(stored, snapshot, actual, options):
                # A test's report carries its properties to the main process, also from a worker of pytest-xdist.
                request.node.user_properties.append((_WRITTEN, str(snapshot)))
        elif problem := snapshots.problem(stored, actual, options):
            raise AssertionError(f"{problem}\nTo accept the output: pytest --framecmp-update")

    return check


def _names(request: pytest.FixtureRequest) -> tuple[str, list[str]]:
    """Return a name for the test that is the same however pytest is run, and the names that 0.2.0 may have used."""
    from framecmp.api.snapshots import escaped, with_whole_parameters

    node = request.node
    classes = [each.name for each in node.listchain() if isinstance(each, pytest.Class)]
    given = "::".join([*classes, node.name])
    function, bracket, ids = given.partition("[")
    if request.config.getini("disable_test_id_escaping_and_forfeit_all_rights_to_community_support"):
        ids = escaped(ids)
    test = with_whole_parameters(function + bracket + ids, node.callspec.params if hasattr(node, "callspec") else {})
    # With --dist loadgroup, pytest-xdist adds the test's groups to its ID.
    marks = node.iter_markers("xdist_group")
    groups = "_".join(
        sorted({str(mark.args[0] if mark.args else mark.kwargs.get("name", "default")) for mark in marks})
    )
    earlier = [node.nodeid.partition("::")[2] or node.name, given, test]
    return test, earlier + [f"{name}@{groups}" for name in (given, test) if groups]


def pytest_terminal_summary(terminalreporter: Any, config: pytest.Config) -> None:
    if not config.getoption("framecmp_update"):
        return
    reports = itertools.chain.from_iterable(terminalreporter.stats.values())
    properties = (each for report in reports for each in getattr(report, "user_properties", ()))
    written = sorted({path for name, path in properties if name == _WRITTEN})
    terminalreporter.section(f"framecmp: {len(written)} snapshot{'' if len(written) == 1 else 's'} written")
    for path in written:
        terminalreporter.line(path)
