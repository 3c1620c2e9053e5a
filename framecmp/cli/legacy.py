"""framecmp legacy"""

from __future__ import annotations

import click

from framecmp.api.job import Job
from framecmp.cli import terminal
from framecmp.cli.options import flag
from framecmp.errors import UsageError
from framecmp.formats.read_ahead import reading_ahead
from framecmp.lexicon.find import load_parts
from framecmp.notices import Notices
from framecmp.report.legacy import closing_lines, opening_lines, sentence_line, verbose_lines
from framecmp.scoring.matching import ScoredSentence
from framecmp.scoring.result import Result
from framecmp.scoring.run import Run


@click.command("legacy")
@flag("-a", help="Arguments only.")
@flag("-e", help="Exact match, without partial credit.")
@flag("-l", help="The files are full-text XML.")
@flag("-n", help="No named entities.")
@flag("-s", help="A line for each sentence.")
@flag("-t", help="Frames only.")
@flag("-v", help="Each sentence with its items.")
@click.option("-c", metavar="DIR", expose_value=False, help="Accepted, and ignored.")
@click.option("-d", metavar="N", expose_value=False, help="Accepted, and ignored.")
@click.argument("frames")
@click.argument("relations")
@click.argument("gold")
@click.argument("system")
def command(frames: str, relations: str, gold: str, system: str, **on: bool) -> None:
    """Score with the command line, the rules and the output of the Perl scorer of SemEval-2007.

    FRAMES is frames.xml or a release's frame/ folder. RELATIONS is frRelation.xml.
    """
    if on["a"] and on["t"]:
        raise UsageError("-a leaves out frames and -t all else; keep one")
    only = "frames" if on["t"] else "arguments" if on["a"] else None
    job = Job(rules="legacy", partial=not on["e"], no_entities=on["n"], only=only)
    notices = Notices()
    gold_corpus, system_corpus = job.corpora(gold, [system], notices)
    if on["l"] and gold_corpus.is_semantic:
        notices.add("-l is for full-text XML, but the files are semantic XML and were scored as such")
    run = Run(job.settings(), load_parts(frames, relations, notices), notices)
    lines = opening_lines(gold, system) if on["v"] else []

    def keep(scored: ScoredSentence) -> None:
        lines.extend(verbose_lines(scored) if on["v"] else [])
        lines.append(sentence_line(scored))

    run.on_scored = keep if on["s"] or on["v"] else None
    with reading_ahead(gold_corpus, system_corpus), terminal.progress("Scoring") as on_progress:
        run.score_corpora(gold_corpus, system_corpus, on_progress)
    result = Result(run.signature(), run.tally)
    # Warnings first, and none that names a flag of `score`: scripts read the last line of both streams.
    terminal.warn(notices.lines() + [note for note in result.warnings if note.startswith("not in the lexicon")])
    flags = "".join(sorted(name for name, given in on.items() if given))
    terminal.show(lines + closing_lines(flags, system, result.scored, result.total))
