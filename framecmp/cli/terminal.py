"""Everything that the commands print goes through here."""

from __future__ import annotations

import json
import os
import sys
import threading
import time
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager
from typing import IO, Any

import click

from framecmp.layout import Styled, printable

_QUIET_SECONDS = 1.0
_LONG_JSON = 1_000_000


def show(lines: Iterable[str], stream: IO[str] | None = None) -> None:
    stream = stream or sys.stdout
    has_colour = stream.isatty() and not os.environ.get("NO_COLOR") and os.environ.get("TERM") != "dumb"
    stream.writelines(f"{line}\n" for line in map(_coloured if has_colour else printable, lines))
    stream.flush()


def _coloured(line: str) -> str:
    if not isinstance(line, Styled):
        return printable(line)
    look: dict[str, Any] = {line.style: True} if line.style in ("bold", "dim") else {"fg": line.style}
    return click.style(printable(line), **look)


def write(text: str) -> None:
    """Print text whose control characters are already escaped."""
    print(text, end="", flush=True)


def show_json(described: Mapping[str, Any]) -> None:
    """Print JSON. A long one is for programs, and gets no indentation, which would take several times as long."""
    text = json.dumps(described)
    write((json.dumps(described, indent=2) if len(text) < _LONG_JSON else text) + "\n")


def show_result(result: Any, lines: Iterable[str], as_json: bool) -> None:
    """Print the result's JSON, or else the lines, and then its warnings."""
    if as_json:
        show_json(result.to_dict())
    else:
        show(lines)
    warn(result.warnings)
    # The command ends now. A cycle keeps Python from freeing the sentences one by one, which takes a tenth of a run.
    cycle: list[object] = [result]
    cycle.append(cycle)


def show_report(result: Any, table: str | None, as_json: bool) -> None:
    """Do the same for a result that has its own `_lines`, and `_tables` for --table."""
    if table:
        from framecmp.report.tables import table_lines
    show_result(result, table_lines(result._tables(), table) if table else result._lines(), as_json)


def warn(warnings: Iterable[str]) -> None:
    show((Styled(f"warning: {warning}", "yellow") for warning in warnings), sys.stderr)


def complain(problem: str) -> None:
    show([Styled(problem, "red")], sys.stderr)


@contextmanager
def progress(label: str) -> Iterator[None]:
    """On a terminal, show that work goes on, once it has taken a second."""
    done = threading.Event()

    def tick() -> None:
        started, line = time.monotonic(), ""
        while sys.stderr.isatty() and not done.wait(_QUIET_SECONDS):
            line = f"{label}... {time.monotonic() - started:.0f} s"
            os.write(sys.stderr.fileno(), f"\r{line}".encode())
        if line:
            os.write(sys.stderr.fileno(), f"\r{' ' * len(line)}\r".encode())

    clock = threading.Thread(target=tick, daemon=True)
    clock.start()
    try:
        yield
    finally:
        done.set()
        clock.join()
