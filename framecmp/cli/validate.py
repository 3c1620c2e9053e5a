"""framecmp validate"""

from __future__ import annotations

import sys

import click

from framecmp.api.inputs import Inputs
from framecmp.api.validating import Findings, Validator
from framecmp.cli import options, terminal
from framecmp.errors import FileAccessError, UsageError
from framecmp.files.source import check_one_stdin
from framecmp.lexicon.find import find_lexicon
from framecmp.notices import Notices, plural
from framecmp.report.layout import Styled


@click.command("validate")
@click.argument("files", nargs=-1, required=True, metavar="FILE...")
@options.declared("framenet", "format", "fields", "sentences")
def command(
    files: tuple[str, ...], framenet: str | None, format: str | None, fields: str | None, sentences: str | None
) -> None:
    """Check files or folders, and list every fault with its line.

    If a FrameNet lexicon is found, frame and FE names that it lacks are listed as warnings.

    The exit code is 0 if all files are valid, 1 if there are faults, and 2 if a file cannot be read.
    """
    check_one_stdin(*files, sentences)
    notices = Notices()
    validator = Validator(find_lexicon(framenet, notices))
    inputs = Inputs(format=format, fields=fields, sentences=sentences)
    status = 0
    for file in files:
        try:
            (corpus,) = inputs.corpora(file, [], notices)
            for source in corpus.sources:
                with terminal.progress("Validating") as on_progress:
                    findings = validator.validate(source, corpus, on_progress)
                _show(findings)
                status = max(status, int(bool(findings.faults)))
        except (FileAccessError, UsageError) as error:
            terminal.complain(str(error))
            status = 2
    terminal.warn(notices.lines())
    sys.exit(status)


def _show(findings: Findings) -> None:
    terminal.show(Styled(f"{findings.file}:{fault.line}: {fault.problem}", "red") for fault in findings.faults)
    terminal.warn(f"{findings.file}:{name.line}: {name.problem}" for name in findings.unknown_names)
    valid = f"valid {findings.format}, {plural(findings.sentences, 'sentence')}"
    terminal.show([f"{findings.file}: {plural(len(findings.faults), 'fault') if findings.faults else valid}"])
