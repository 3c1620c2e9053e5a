"""The `framecmp` command."""

from __future__ import annotations

import gc
import io
import os
import signal
import sys
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from importlib import import_module
from typing import Any

import click

from framecmp.errors import FramecmpError
from framecmp.signature import VERSION

# Listed here so that `--help` imports no command.
_SECTIONS = {
    "Score a parser": {
        "score": "Score a parser's output against the gold.",
        "compare": "Compare systems, with intervals and significance.",
    },
    "Evaluate a language model": {
        "questions": "Write the test items as prompts, whose replies score reads.",
    },
    "Compare with papers": {
        "metrics": "Score under every published convention, or list them.",
        "legacy": "Stand in for the Perl scorer of SemEval-2007.",
    },
    "Test a converter": {
        "diff": "Show what changed in meaning between two files or folders.",
        "show": "Print what a file means, and why each head word was chosen.",
        "validate": "List every fault of a file, with its line.",
    },
    "Build a corpus": {
        "agree": "Measure how far annotators agree.",
        "convert": "Write annotation in another format.",
    },
    "Neighbouring tasks": {
        "wsd": "Score word senses (Senseval).",
        "lexsub": "Score lexical substitution.",
        "link": "Score entity linking (neleval, TAC KBP).",
    },
}
_INTERRUPTED, _PIPE_CLOSED = 130, 141


class _Commands(click.Group):
    def list_commands(self, ctx: click.Context) -> list[str]:
        return [name for section in _SECTIONS.values() for name in section]

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        if cmd_name not in self.list_commands(ctx):
            return None
        command: click.Command = import_module(f"framecmp.cli.{cmd_name}").command
        return command

    def format_commands(self, ctx: click.Context, formatter: click.HelpFormatter) -> None:
        for title, commands in _SECTIONS.items():
            with formatter.section(title):
                formatter.write_dl([(f"{name:9}", text) for name, text in commands.items()])

    def make_context(self, *args: Any, **more: Any) -> click.Context:
        with _exit_codes():
            return super().make_context(*args, **more)

    def invoke(self, ctx: click.Context) -> Any:
        with _exit_codes():
            return super().invoke(ctx)


@contextmanager
def _exit_codes() -> Iterator[None]:
    """Give each failure its exit code. click would use 1, which framecmp keeps for "the answer is no"."""
    try:
        yield
    except KeyboardInterrupt:
        sys.exit(_INTERRUPTED)
    except BrokenPipeError:
        _drop_output()
        sys.exit(_PIPE_CLOSED)
    except (FramecmpError, OSError, MemoryError) as error:
        from framecmp.cli.terminal import complain

        complain(str(error) or "out of memory")
        if isinstance(error, OSError):
            _drop_output()
        sys.exit(2)


def _drop_output() -> None:
    """Point the standard streams at the null device, so that Python's flush at exit cannot fail too."""
    for stream in sys.stdout, sys.stderr:
        os.dup2(os.open(os.devnull, os.O_WRONLY), stream.fileno())


@click.group(cls=_Commands, context_settings={"help_option_names": ["-h", "--help"]})
@click.version_option(VERSION, prog_name="framecmp", message="%(prog)s %(version)s")
def commands() -> None:
    """Score FrameNet-style semantic parses against a gold standard.

    Exit 0: done. 1: the answer is no. 2: unusable input or call.
    """


def main() -> None:
    gc.disable()  # A run keeps nearly all that it makes, so a search for garbage would only take time.
    # Exit through an exception on SIGTERM, so that temporary files are removed.
    signal.signal(signal.SIGTERM, lambda number, _: sys.exit(128 + number))
    # Using a closed input or output is an ordinary error. Closing standard error only silences it.
    for name, mode, access in ("stdin", "r", os.O_WRONLY), ("stdout", "w", os.O_RDONLY), ("stderr", "w", os.O_WRONLY):
        if getattr(sys, name) is None:
            setattr(sys, name, os.fdopen(os.open(os.devnull, access), mode))
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            # Under PYTHONUNBUFFERED, each line of a long report would be a system call.
            stream.reconfigure(errors="backslashreplace", write_through=stream is sys.stderr)
    try:
        commands(prog_name="framecmp")
    except Exception as error:
        # Before 3.12, Python wraps Ctrl-C or SIGTERM in a RuntimeError if it comes while an import makes a class.
        if isinstance(error.__cause__, KeyboardInterrupt | SystemExit):
            sys.exit(getattr(error.__cause__, "code", _INTERRUPTED))
        # Standard error is full, or this is a bug. Python would exit with 1.
        with suppress(OSError):
            sys.excepthook(*sys.exc_info())
        _drop_output()
        sys.exit(2)
    finally:
        gc.freeze()  # Spares Python a last search for cycles, which takes a tenth of a short run.
