"""Compare two versions of a corpus."""

from __future__ import annotations

import os
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

from framecmp.api.answering import Answering
from framecmp.api.inputs import Inputs
from framecmp.changes.differences import Draw
from framecmp.changes.judging import Judge
from framecmp.changes.records import Changes, Verdict
from framecmp.changes.summary import by_cause
from framecmp.changes.versions import Version, compare_versions
from framecmp.changes.with_gold import compare_with_gold
from framecmp.corpus import folders
from framecmp.corpus.corpus import Corpus, Data
from framecmp.corpus.loading import load
from framecmp.errors import UsageError
from framecmp.files.output import written_whole
from framecmp.files.source import EXCEL, Location, Source, StrPath, check_one_stdin, is_path
from framecmp.lexicon.find import find_lexicon
from framecmp.notices import Notices, shell_command
from framecmp.options import documents_keywords, flag_of, option
from framecmp.report.diff import count_line, diff_lines, summary_lines
from framecmp.report.layout import printable

_Files = dict[str, Data | Location]


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class DiffJob(Answering):
    summary: bool = option(False, "Group the changes by their cause, with the commonest names and an example.")
    all_groups: bool = option(False, "Like --summary, but show every name, each with an example.")
    gold: Data | None = option(
        None, "Judge each change by this gold. The command then exits 1 only if a sentence got worse.", metavar="GOLD"
    )
    lost_only: bool = option(False, "With --gold, show only the gold items that OLD has and NEW has lost.")
    on_mismatch: str | None = option(
        None,
        "Go on if the gold lacks a sentence that changed, or a question has no answer. "
        "zero: count what is missing as empty. skip: do not judge it.",
        ("zero", "skip"),
    )
    framenet: StrPath | None = option(
        None, "The FrameNet release by which the names in a model's answers are read, as in score.", metavar="PATH"
    )
    html: StrPath | None = option(None, "Also write the changes to a page for the browser.", metavar="FILE")

    def for_all_sides(self) -> DiffJob:
        """Let `format` apply to every file unless `system_format` is given, and likewise `fields`."""
        unset = (name for name, _, _ in Inputs.declared() if name.startswith("system_") and not getattr(self, name))
        return replace(self, **{name: getattr(self, name.removeprefix("system_")) for name in unset})


@dataclass(repr=False)
class Diff:
    """What `diff` found. It is true if anything changed, and `str()` gives the text report.

    Attributes:
        warnings: What was odd about the input, one line for each kind.
        verdict: With a gold, the numbers of `worse`, `better`, `neutral` and `unjudged` sentences, and of gold items
            `gained` and `lost`. Otherwise None.
    """

    warnings: list[str] = field(default_factory=list)
    verdict: Verdict | None = None
    _changes: Changes = field(default_factory=Changes)
    _as_summary: bool = False
    _all_groups: bool = False
    _lost_only: bool = False

    def __bool__(self) -> bool:
        return bool(self._changes or self._changes.only_old or self._changes.only_new)

    def _lines(self) -> Iterator[str]:
        if self._as_summary or self._all_groups:
            return summary_lines(self._changes, self.verdict, self._lost_only, self._all_groups)
        return diff_lines(self._changes, self.verdict, self._lost_only)

    def __str__(self) -> str:
        return "\n".join(map(printable, self._lines()))

    def __repr__(self) -> str:
        return f"<Diff: {count_line(self._changes)}>"

    def to_dict(self) -> dict[str, Any]:
        """Return what `framecmp diff --json` prints, with every change."""
        described = self._described()
        return {**described, "changes": list(described["changes"])}

    def _described(self) -> dict[str, Any]:
        changes = self._changes
        return {
            "same": not self,
            "sentences": {"compared": changes.compared, "changed": len(changes)},
            "files": {"removed": changes.only_old, "added": changes.only_new},
            **({"verdict": self.verdict.to_dict()} if self.verdict else {}),
            "causes": [{"cause": group.cause, "count": group.count} for group in by_cause(changes)],
            "summary": [
                {"change": change, "kind": kind, "name": name, "count": count}
                for (change, kind, name), count in sorted(changes.names.items(), key=lambda each: (-each[1], each[0]))
            ],
            "changes": (change.to_dict() for change in changes),
            "warnings": self.warnings,
        }


@documents_keywords(DiffJob)
def diff(old: Data, new: Data, **options: Any) -> Diff:
    """Find what changed in meaning between two versions of a corpus, and with `gold` whether it got worse.

    >>> found = framecmp.diff("samples/converter/before.xml", "samples/converter/after.xml", gold="samples/gold.xml")
    >>> found
    <Diff: 2 of 3 sentences changed>
    >>> found.verdict.worse, found.verdict.better
    (1, 1)

    Args:
        old: A file in any frame format, a folder, or records in memory: a list, a DataFrame or a Dataset.
            Two folders are compared file by file.
        new: The new version, likewise.

    Returns:
        A `Diff`, which is true if anything changed. Print it to see the changes.

    Raises:
        InputError: A file is ill-formed. It is a `MismatchError` if the gold lacks a sentence that changed.
        FileAccessError: A file cannot be read, or the HTML page cannot be written.
        UsageError: The options contradict each other, or one input is semantic XML and another has spans.
    """
    return diff_job(old, new, DiffJob.from_keywords("diff", options))


def diff_job(old: Data, new: Data, job: DiffJob) -> Diff:
    check_one_stdin(old, new, job.gold, job.sentences, *job.files_of_frames)
    for name in ("on_mismatch", "lost_only", "ask", "frames_from"):
        if job.gold is None and (job.files_of_frames if name == "frames_from" else getattr(job, name)):
            raise UsageError(f"{flag_of(name)} needs a gold to judge the changes by; add --gold, or drop it")
    if job.html is None:
        return _found(old, new, job.for_all_sides(), None)
    # Imported late: Jinja2 is slow to load.
    from framecmp.report.html.diff_page import diff_page, drawing

    with written_whole(job.html, *filter(is_path, (old, new, job.gold, job.sentences, job.framenet))) as stream:
        found = _found(old, new, job.for_all_sides(), drawing)
        names = (os.fspath(data) if is_path(data) else f"<{name}>" for data, name in ((old, "old"), (new, "new")))
        stream.writelines(diff_page(found._changes, found.verdict, found.warnings, *names))
    return found


def _found(old: Data, new: Data, job: DiffJob, draw: Draw | None) -> Diff:
    notices = Notices()
    olds, news = _files([old, new], job)
    changes = Changes([name for name in olds if name not in news], [name for name in news if name not in olds])
    if job.gold is None:
        changes.merge(_compared(olds, news, job, notices, draw))
    else:
        changes.merge(_judged(job.gold, olds, news, job, Judge(job.on_mismatch, notices, draw)))
    verdict = None if job.gold is None else changes.verdict()
    return Diff(notices.lines(), verdict, changes, job.summary, job.all_groups, job.lost_only)


def _compared(olds: _Files, news: _Files, job: DiffJob, notices: Notices, draw: Draw | None) -> Changes:
    """Compare the files that both sides have, each with its namesake."""
    pairs = [_opened(job, name, olds[name], news[name], notices) for name in olds if name in news]
    load([corpus for pair in pairs for corpus in pair], job.jobs)
    changes = Changes()
    for old, new in pairs:
        changes.merge(compare_versions(Version([old]), Version([new]), draw, notices))
    return changes


def _opened(job: DiffJob, name: str, one: Data | Location, other: Data | Location, notices: Notices) -> list[Corpus]:
    old, new = job.corpora(one, [other], notices, with_tags=False, names=["old", "new"])
    if old.format.without_text or new.holds_answers:
        without_text = old if old.format.without_text else new
        raise UsageError(f"the records of {without_text.name} have no text; add --gold, which has their sentences")
    _prepare([old, new], [name, name])
    return [old, new]


def _judged(gold: Data, olds: _Files, news: _Files, job: DiffJob, judge: Judge) -> Changes:
    """The gold need not be cut into the same files, so each version is read as a whole."""
    notices = judge.notices
    (golds,) = _files([gold], job)
    first, *others = golds.values()
    versions = [*olds.values(), *news.values()]
    names = ["gold", *["old"] * len(olds), *["new"] * len(news)]
    first_gold, *corpora = job.corpora(first, versions, notices, with_tags=False, asked=bool(job.ask), names=names)
    if files := job.answer_files(corpora, notices, may_share=True):
        # Imported late, to save start-up time.
        from framecmp.changes.two_runs import compare_answers

        if len(olds) != 1 or len(news) != 1:
            raise UsageError("diff takes each run's answers from one file, not from a folder; join the files")
        whole = first_gold if "" in golds else job.corpora(gold, [], notices, with_tags=False)[0]
        lexicon = find_lexicon(job.framenet, notices, whole)
        return compare_answers(whole, (corpora[0], corpora[1]), files, lexicon, judge)
    gold_files = [first_gold, *(job.corpora(file, [], notices, with_tags=False)[0] for file in others)]
    _prepare([*corpora, *gold_files], [*olds, *news, *golds])
    sides = [gold_files, corpora[: len(olds)], corpora[len(olds) :]]
    load([*gold_files, *corpora], job.jobs)
    return compare_with_gold(Version(sides[0]), Version(sides[1]), Version(sides[2]), judge)


def _files(paths: Sequence[Data], job: DiffJob) -> list[_Files]:
    """If all paths are folders, return the files of each by name. Otherwise each is one input with no name."""
    found = [folder for path in paths if (folder := _as_folder(path)) is not None]
    if job.split or len(found) < len(paths) or any(map(folders.is_one_table, found)):
        return [{"": path} for path in paths]
    files: list[_Files] = [dict(folders.all_files(folder)) for folder in found]
    if not any(files):
        raise UsageError(f"there is no file in {' or '.join(map(str, paths))}; check the path")
    return files


def _as_folder(data: Data) -> Location | None:
    """A zip archive counts as a folder, unless it is an Excel workbook."""
    if not is_path(data) or (os.path.isfile(data) and Source(data, Notices()).storage == EXCEL):
        return None
    return folders.as_folder(data)


def _prepare(corpora: Sequence[Corpus], names_in_folder: Sequence[str]) -> None:
    for corpus, name in zip(corpora, names_in_folder, strict=True):
        corpus.may_be_empty = bool(name)
    for other in corpora[1:]:
        if other.traits.graphs != corpora[0].traits.graphs:
            spans, graphs = sorted((corpora[0], other), key=lambda corpus: corpus.traits.graphs)
            command = shell_command("framecmp", "convert", spans.name, "converted.xml", "--to", "semantic")
            raise UsageError(f"{graphs.name} is semantic XML, and {spans.name} has spans; convert it first: {command}")
