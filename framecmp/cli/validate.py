"""framecmp validate"""

from __future__ import annotations

import sys
from collections import Counter
from collections.abc import Iterator
from typing import Any

import click

from framecmp.api.validating import UNKNOWN_NAME, Findings, ValidateJob, Validation, Validator
from framecmp.cli import options, terminal
from framecmp.errors import Fault, FileAccessError, UsageError
from framecmp.files.source import check_one_stdin
from framecmp.layout import Styled
from framecmp.notices import Notices, plural

_SHOWN_OF_A_KIND = 10  # A converter may write an attribute of its own on every word.


@options.command("validate", ValidateJob)
@click.argument("files", nargs=-1, required=True, metavar="FILE...")
@options.json_flag
def command(files: tuple[str, ...], as_json: bool, **flags: Any) -> None:
    """Check files or folders, and list every fault with its line.

    What can be scored but may be a mistake is listed as a warning. So are the frames, FEs and lexical units
    that the FrameNet lexicon lacks, if one is found. --strict makes these warnings faults.

    The exit code is 0 if all files are valid, 1 if there are faults, and 2 if a file cannot be read.
    """
    job, notices = ValidateJob(**flags), Notices()
    check_one_stdin(*files, job.sentences)
    validator = Validator(job, notices)
    kept: list[Findings] = []
    report = kept.append if as_json else _show
    status = 0
    for file in files:
        try:
            for findings in _with_progress(validator.findings(file)):
                report(findings)
                status = max(status, int(bool(findings.faults)))
        except (FileAccessError, UsageError) as error:
            terminal.complain(str(error))
            status = 2
    validator.finish()
    if as_json:
        terminal.show_json({**Validation(kept, notices.lines()).to_dict(), "valid": not status})
    terminal.warn(notices.lines())
    sys.exit(status)


def _with_progress(files: Iterator[Findings]) -> Iterator[Findings]:
    """Show progress only while a file is checked, so that it never runs into the report."""
    while True:
        with terminal.progress("Validating"):
            findings = next(files, None)
        if findings is None:
            return
        yield findings


def _show(findings: Findings) -> None:
    file = findings.file
    terminal.show(Styled(f"{file}:{line}: {problem}", "red") for line, problem, _ in _names_once(findings.faults))
    terminal.warn(f"{file}:{line}: {problem}" for line, problem, _ in _first_few(_names_once(findings.warnings)))
    valid = f"valid {findings.format}, {plural(findings.sentences, 'sentence')}"
    terminal.show([f"{file}: {plural(len(findings.faults), 'fault') if findings.faults else valid}"])


def _names_once(found: list[Fault]) -> list[Fault]:
    """List a name that the lexicon lacks only at its first line, with its count."""
    counts = Counter(each.problem for each in found if each.subject == UNKNOWN_NAME)
    listed = []
    for each in found:
        count = counts.pop(each.problem, 0) if each.subject == UNKNOWN_NAME else 1
        if count:
            listed.append(each._replace(problem=f"{each.problem} ({count} times)") if count > 1 else each)
    return listed


def _first_few(warnings: list[Fault]) -> Iterator[Fault]:
    """Yield the first few likely mistakes of each kind, and all unknown names."""
    totals = Counter(warning.subject for warning in warnings)
    seen: Counter[str] = Counter()
    for warning in warnings:
        kind = warning.subject
        seen[kind] += 1
        if kind == UNKNOWN_NAME or seen[kind] < _SHOWN_OF_A_KIND or totals[kind] == _SHOWN_OF_A_KIND:
            yield warning
        elif seen[kind] == _SHOWN_OF_A_KIND:
            more = totals[kind] - _SHOWN_OF_A_KIND
            yield warning._replace(problem=f"{warning.problem} (and {more} more like it; see --json)")
