"""framecmp legacy"""

from __future__ import annotations

import click

from framecmp.analysis.warnings import unknown_names
from framecmp.api.job import Job
from framecmp.cli import options, terminal
from framecmp.errors import UsageError
from framecmp.lexicon.find import load_parts
from framecmp.notices import Notices
from framecmp.report.legacy import legacy_lines
from framecmp.scoring.guesses import guess_warnings
from framecmp.scoring.plan import plan_for
from framecmp.scoring.run import score_corpora


class _LegacyJob(Job):
    without = Job.declared.keys() - {"jobs"}


@options.command("legacy", _LegacyJob)
@click.option("-a", is_flag=True, help="Score the arguments, and not the frames.")
@click.option("-e", is_flag=True, help="Require an exact match: give no partial credit.")
@click.option("-l", is_flag=True, help="The files are full-text XML. This is also recognised without the flag.")
@click.option("-n", is_flag=True, help="Leave out named entities.")
@click.option("-s", is_flag=True, help="Print the score of each sentence.")
@click.option("-t", is_flag=True, help="Score only the frames.")
@click.option("-v", is_flag=True, help="Print each sentence with its items.")
@click.option("-c", "cache", metavar="DIR", help="The Perl scorer's cache folder. It is accepted, but not used.")
@click.option("-d", metavar="N", expose_value=False, help="Accepted as by the Perl scorer, but not used.")
@click.argument("frames")
@click.argument("relations")
@click.argument("gold")
@click.argument("system")
def command(frames: str, relations: str, gold: str, system: str, cache: str | None, jobs: int, **on: bool) -> None:
    """Score like fnSemScore.pl, the Perl scorer of SemEval-2007.

    This command has that scorer's flags, rules and output, so it can replace it in a script.

    FRAMES is FrameNet's frames.xml or a release's frame/ folder. RELATIONS is frRelation.xml.
    """
    if on["a"] and on["t"]:
        raise UsageError("-a scores only arguments and -t only frames; keep one")
    only = "frames" if on["t"] else "arguments" if on["a"] else None
    job = Job(rules="legacy", partial=not on["e"], no_entities=on["n"], only=only, on_mismatch="skip", jobs=jobs)
    notices = Notices()
    with terminal.progress("Scoring"):
        (golds, systems), resources = job.open(gold, [system], notices, lexicon=load_parts(frames, relations, notices))
        run = score_corpora(plan_for(job, golds, systems, resources, notices), golds, systems)
    if on["l"] and golds.traits.graphs:
        notices.add("-l is for full-text XML, but the files are semantic XML and were scored as such")
    # Warnings come first, because scripts may join both streams and read the last line.
    # Those that advise a flag of `score` are left out, since this command does not have it.
    terminal.warn([*notices.lines(), *guess_warnings(run.scored, run.total), *unknown_names(run)])
    terminal.show(legacy_lines(run, gold, system, "".join(name for name, given in on.items() if given), cache))
