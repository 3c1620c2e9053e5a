"""framecmp validate"""

from __future__ import annotations

import sys
from collections import Counter
from collections.abc import Iterator
from typing import Any

import click

from framecmp.api.validating import UNKNOWN_NAME, Findings, ValidateJob, validate_job
from framecmp.cli import options, terminal
from framecmp.errors import Fault
from framecmp.layout import Styled
from framecmp.notices import plural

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
    with terminal.progress("Validating"):
        found, errors = validate_job(files, ValidateJob(**flags))
    if as_json:
        terminal.show_json({**found.to_dict(), "valid": found.valid and not errors})
    for findings in () if as_json else found.files:
        _show(findings)
    for error in errors:
        terminal.complain(str(error))
    terminal.warn(found.warnings)
    sys.exit(2 if errors else 0 if found.valid else 1)


def _show(findings: Findings) -> None:
    file, faults = findings.file, findings.faults
    terminal.show(Styled(f"{file}:{line}", "red") for line in _listed(faults, len(faults)))
    terminal.warn(f"{file}:{line}" for line in _listed(findings.warnings, _SHOWN_OF_A_KIND))
    valid = f"valid {findings.format}, {plural(findings.sentences, 'sentence')}"
    terminal.show([f"{file}: {plural(len(faults), 'fault') if faults else valid}"])


def _listed(found: list[Fault], most: int) -> Iterator[str]:
    """List a name that the lexicon lacks once, with its count, and at `most` so many findings of each other kind."""
    kinds = [each.problem if each.subject == UNKNOWN_NAME else each.subject for each in found]
    totals, seen = Counter(kinds), Counter[str]()
    for (line, problem, subject), kind in zip(found, kinds, strict=True):
        seen[kind] += 1
        limit, total = 1 if subject == UNKNOWN_NAME else most, totals[kind]
        if seen[kind] == limit < total:
            more = f"{total} times" if subject == UNKNOWN_NAME else f"and {total - limit} more like it; see --json"
            yield f"{line}: {problem} ({more})"
        elif seen[kind] <= limit:
            yield f"{line}: {problem}"
