"""framecmp legacy"""

from __future__ import annotations

from functools import partial

import click

from framecmp.analysis.warnings import Warnings
from framecmp.api.job import Job
from framecmp.cli import options, terminal
from framecmp.cli.flags import flag
from framecmp.errors import UsageError
from framecmp.lexicon.find import load_parts
from framecmp.notices import Notices
from framecmp.report.legacy import SentenceLines, closing_lines, opening_lines
from framecmp.scoring.plan import Plan, Resources
from framecmp.scoring.result import View
from framecmp.scoring.run import Run


@click.command("legacy")
@flag("-a", help="Arguments only.")
@flag("-e", help="Exact match, without partial credit.")
@flag("-l", help="The files are full-text XML.")
@flag("-n", help="No named entities.")
@flag("-s", help="A line for each sentence.")
@flag("-t", help="Frames only.")
@flag("-v", help="Each sentence with its items.")
@click.option("-c", "cache", metavar="DIR", help="Only echoed: there is no table to cache.")
@click.option("-d", metavar="N", expose_value=False, help="Accepted, and ignored.")
@options.declared("jobs")
@click.argument("frames")
@click.argument("relations")
@click.argument("gold")
@click.argument("system")
def command(frames: str, relations: str, gold: str, system: str, cache: str | None, jobs: int, **on: bool) -> None:
    """Score with the command line, the rules and the output of the Perl scorer of SemEval-2007.

    FRAMES is frames.xml or a release's frame/ folder. RELATIONS is frRelation.xml.
    """
    if on["a"] and on["t"]:
        raise UsageError("-a leaves out frames and -t all else; keep one")
    only = "frames" if on["t"] else "arguments" if on["a"] else None
    job = Job(rules="legacy", partial=not on["e"], no_entities=on["n"], only=only, on_mismatch="skip", jobs=jobs)
    notices = Notices()
    gold_corpus, system_corpus = job.corpora(gold, [system], notices, with_tags=False)
    if on["l"] and gold_corpus.traits.graphs:
        notices.add("-l is for full-text XML, but the files are semantic XML and were scored as such")
    run = Run(job, Resources(load_parts(frames, relations, notices)), partial(_views, on["s"], on["v"]))
    with terminal.progress("Scoring") as on_progress:
        planned, tally = run.score(gold_corpus, system_corpus, notices, on_progress, jobs)
    result, warnings, shown = job.result(planned, tally), tally.view(Warnings), tally.view(SentenceLines)
    # Warnings come first, because scripts may join both streams and read the last line.
    # Those that advise a flag of `score` are left out, since this command does not have it.
    terminal.warn([*notices.lines(), *(warnings.unknown_names() if warnings else ())])
    lines = (opening_lines(gold, system) if on["v"] else []) + (shown.lines if shown else [])
    flags = "".join(name for name, given in on.items() if given)
    terminal.show(lines + closing_lines(flags, cache, system, result.scored, result.total))


def _views(by_sentence: bool, verbose: bool, planned: Plan) -> list[View]:
    return [Warnings(planned), *([SentenceLines(verbose)] if by_sentence or verbose else [])]
