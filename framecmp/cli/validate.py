"""framecmp validate"""

from __future__ import annotations

import sys
from collections import Counter
from collections.abc import Iterator
from typing import Any

import click

from framecmp.api.validating import Findings, ValidateJob, Validator
from framecmp.cli import options, terminal
from framecmp.cli.flags import json_flag
from framecmp.errors import FileAccessError, UsageError
from framecmp.files.source import check_one_stdin
from framecmp.notices import Notices, plural
from framecmp.report.layout import Styled

_SHOWN_OF_A_KIND = 10  # A converter may write an attribute of its own on every word.


@options.command("validate", ValidateJob)
@click.argument("files", nargs=-1, required=True, metavar="FILE...")
@json_flag
def command(files: tuple[str, ...], as_json: bool, **flags: Any) -> None:
    """Check files or folders, and list every fault with its line.

    What can be scored but may be a mistake is listed as a warning. So are the frame and FE names that the FrameNet
    lexicon lacks, if one is found. Those names are never faults.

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
            (corpus,) = job.corpora(file, [], notices)
            for source in corpus.sources:
                with terminal.progress("Validating"):
                    findings = validator.validate(source, corpus)
                report(findings)
                status = max(status, int(bool(findings.faults)))
        except (FileAccessError, UsageError) as error:
            terminal.complain(str(error))
            status = 2
    if as_json:
        terminal.show_json(
            {"valid": not status, "files": [each.to_dict() for each in kept], "warnings": notices.lines()}
        )
    terminal.warn(notices.lines())
    sys.exit(status)


def _show(findings: Findings) -> None:
    terminal.show(Styled(f"{findings.file}:{fault.line}: {fault.problem}", "red") for fault in findings.faults)
    terminal.warn(_warnings(findings))
    valid = f"valid {findings.format}, {plural(findings.sentences, 'sentence')}"
    terminal.show([f"{findings.file}: {plural(len(findings.faults), 'fault') if findings.faults else valid}"])


def _warnings(findings: Findings) -> Iterator[str]:
    """Yield the first few of each kind. Unknown names have no kind, and are all listed."""
    totals = Counter(warning.subject for warning in findings.warnings)
    seen: Counter[str] = Counter()
    for line, problem, kind in findings.warnings:
        seen[kind] += 1
        if kind and seen[kind] > _SHOWN_OF_A_KIND:
            continue
        if kind and seen[kind] == _SHOWN_OF_A_KIND and totals[kind] > _SHOWN_OF_A_KIND:
            problem += f" (and {totals[kind] - _SHOWN_OF_A_KIND} more like it; see --json)"
        yield f"{findings.file}:{line}: {problem}"
