"""The `frames_snapshot` fixture. pytest loads this on every run, so the work is imported on first use."""

from __future__ import annotations

import itertools
from collections.abc import Callable
from typing import TYPE_CHECKING, Any

import pytest

if TYPE_CHECKING:
    from typing_extensions import Unpack

    from framecmp.api.keywords import InputOptions
    from framecmp.files.source import StrPath

_WRITTEN = "framecmp_snapshot_written"


def pytest_addoption(parser: pytest.Parser) -> None:
    parser.getgroup("framecmp").addoption(
        "--framecmp-update",
        action="store_true",
        help="Write the snapshots of frames_snapshot that are missing or changed in meaning.",
    )


@pytest.fixture
def frames_snapshot(request: pytest.FixtureRequest) -> Callable[..., None]:
    """frames_snapshot(path) fails with the diff unless the file means the same as this test's snapshot."""
    from framecmp.api import snapshots

    calls = itertools.count(1)
    test = request.node.nodeid.partition("::")[2] or request.node.name

    def check(path: StrPath, **options: Unpack[InputOptions]) -> None:
        __tracebackhide__ = True
        snapshot = snapshots.place(request.path, test, next(calls), path)
        if request.config.getoption("framecmp_update"):
            if snapshots.update(snapshot, path, options):
                # A test's report carries its properties to the main process, also from a worker of pytest-xdist.
                request.node.user_properties.append((_WRITTEN, str(snapshot)))
        elif problem := snapshots.problem(snapshot, path, options):
            raise AssertionError(f"{problem}\n\nTo accept {path}, run pytest --framecmp-update")

    return check


def pytest_terminal_summary(terminalreporter: Any, config: pytest.Config) -> None:
    if not config.getoption("framecmp_update"):
        return
    reports = itertools.chain.from_iterable(terminalreporter.stats.values())
    properties = (each for report in reports for each in getattr(report, "user_properties", ()))
    written = sorted({path for name, path in properties if name == _WRITTEN})
    terminalreporter.section(f"framecmp: {len(written)} snapshot{'' if len(written) == 1 else 's'} written")
    for path in written:
        terminalreporter.line(path)
