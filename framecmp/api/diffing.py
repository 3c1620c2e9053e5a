"""Compare two versions of a corpus."""

from __future__ import annotations

import os
from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import partial
from itertools import chain
from typing import Any

from framecmp.api.answering import Answering
from framecmp.api.inputs import Inputs
from framecmp.changes import compare_answers, compare_versions, compare_with_gold
from framecmp.changes.judging import Judge
from framecmp.changes.records import Changes, Verdict
from framecmp.corpus import folders
from framecmp.corpus.corpus import Corpus, Data, is_path, name_of
from framecmp.corpus.loading import load, without_collections
from framecmp.errors import UsageError
from framecmp.files.output import written_whole
from framecmp.files.source import EXCEL, TEXT, Location, Source, StrPath
from framecmp.layout import printable
from framecmp.lexicon.find import find_lexicon
from framecmp.notices import Notices, shell_command
from framecmp.options import documents_keywords, flag_of, input_option, option
from framecmp.report.diff import count_line, diff_lines

_Files = dict[str, Data | Location]  # By their names in a folder. One that is given by itself has no name.
_Corpora = dict[str, Corpus]


class DiffJob(Answering):
    summary: bool = option(False, "Group the changes by their cause, with the commonest names and an example.")
    all_groups: bool = option(False, "Like --summary, but show every name, each with an example.")
    structure: bool = option(False, "In semantic XML, also report other marks and phrases that change no item.")
    gold: Data | None = input_option(
        "Judge each change by this gold. The command then exits 1 only if a sentence got worse.", "GOLD"
    )
    lost_only: bool = option(False, "With --gold, show only the gold items that OLD has and NEW has lost.")
    on_mismatch: str | None = option(
        None,
        "Go on if the gold lacks a sentence that changed, or a question has no answer. "
        "zero: count what is missing as empty. skip: do not judge it.",
        ("zero", "skip"),
    )
    framenet: StrPath | None = input_option(
        "The FrameNet release by which the names in a model's answers are read, as in score.",
        "PATH",
        section=Answering.section,
    )
    html: StrPath | None = option(None, "Also write the changes to a page for the browser.", metavar="FILE")
    force: bool = option(False, "Let --html replace a file that is not a page of framecmp.")

    def for_all_sides(self) -> DiffJob:
        """Let `format` apply to every file unless `system_format` is given, and likewise `fields`."""
        unset = (name for name in Inputs.declared if name.startswith("system_") and not getattr(self, name))
        return self.replace(**{name: getattr(self, name.removeprefix("system_")) for name in unset})


@dataclass(repr=False, eq=False)
class Diff:
    """What `diff` found. It is true if anything changed, and `str()` gives the text report.

    Attributes:
        warnings: What was odd about the input, one line for each kind.
        verdict: With a gold, the numbers of `worse`, `better`, `neutral` and `unjudged` sentences, and of gold items
            `gained` and `lost`. Otherwise None.
    """

    warnings: list[str]
    verdict: Verdict | None
    _changes: Changes
    _lines: Callable[[], Iterator[str]]  # Of the text report.

    def __bool__(self) -> bool:
        return bool(self._changes.sentences or self._changes.only_old or self._changes.only_new)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Diff) and self.to_dict() == other.to_dict()

    def __str__(self) -> str:
        return "\n".join(map(printable, self._lines()))

    def __repr__(self) -> str:
        return f"<Diff: {count_line(self._changes)}>"

    def to_dict(self) -> dict[str, Any]:
        """Return what `framecmp diff --json` prints, with every change."""
        changes = self._changes
        names = Counter(name for change in changes.sentences for name in change.names())
        return {
            "same": not self,
            "sentences": {"compared": changes.compared, "changed": changes.changed},
            "files": {"removed": [*changes.only_old], "added": [*changes.only_new]},
            **({"verdict": self.verdict.to_dict()} if self.verdict else {}),
            "causes": [{"cause": group.cause, "count": len(group.changes)} for group in changes.by_cause()],
            "summary": [
                {"change": change, "kind": kind, "name": name, "count": count}
                for (change, kind, name), count in sorted(names.items(), key=lambda each: (-each[1], each[0]))
            ],
            "changes": [change.to_dict() for change in changes.sentences],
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
        UsageError: The options contradict each other, or the formats cannot be compared.
    """
    job = DiffJob(**options)
    job.check_one_stdin(old, new)
    for name in ("on_mismatch", "lost_only", "ask", "frames_from"):
        if job.gold is None and (job.files_of_frames if name == "frames_from" else getattr(job, name)):
            raise UsageError(f"{flag_of(name)} needs a gold to judge the changes by; add --gold, or drop it")
    if job.html is None:
        return _found(old, new, job.for_all_sides())
    from framecmp.report.html import is_page
    from framecmp.report.html.diff_page import diff_page

    with written_whole(job.html, *job.inputs(old, new), force=job.force, is_replaceable=is_page) as stream:
        found = _found(old, new, job.for_all_sides())
        names = name_of(old, "<old>"), name_of(new, "<new>")
        stream.writelines(diff_page(found._changes, found.warnings, *names))
    return found


@without_collections()
def _found(old: Data, new: Data, job: DiffJob) -> Diff:
    notices = Notices()
    olds, news = _files([old, new], job)
    changes = _compared(olds, news, job, notices) if job.gold is None else _judged(job.gold, olds, news, job, notices)
    changes = changes._replace(
        only_old=[name for name in olds if name not in news], only_new=[name for name in news if name not in olds]
    )
    lines = partial(diff_lines, changes, job.lost_only, job.summary, job.all_groups)
    return Diff(notices.lines(), changes.verdict, changes, lines)


def _compared(olds: _Files, news: _Files, job: DiffJob, notices: Notices) -> Changes:
    """Compare the files that both sides have, each with its namesake."""
    before, after = {}, {}
    for name in filter(news.__contains__, olds):
        old, new = job.corpora(olds[name], [news[name]], notices, False, names=["old", "new"], check_unread=False)
        if textless := old if old.format.without_text else new if new.holds_answers else None:
            raise UsageError(f"the records of {textless.name} have no text; add --gold, which has their sentences")
        _check_kinds([old, new], job.structure)
        before[name], after[name] = old, new
    later, earlier = _loaded(after, [before], job, notices)
    return compare_versions(earlier, later, notices, job.structure)


def _judged(gold: Data, olds: _Files, news: _Files, job: DiffJob, notices: Notices) -> Changes:
    """The gold need not be cut into the same files, so each version is read as a whole."""
    job = job.replace(gold=None)  # From here on it is an argument, and must not count as a second input.
    opened = partial(job.corpora, notices=notices, with_tags=False, check_unread=False)
    (files,) = _files([gold], job)
    first, *others = files.values()
    names = ["gold", *["old"] * len(olds), *["new"] * len(news)]
    first_gold, *versions = opened(first, [*olds.values(), *news.values()], asked=bool(job.ask), names=names)
    golds = [first_gold, *(opened(file, [])[0] for file in others)]
    by_spans = any(each.traits.graphs for each in versions) and not first_gold.traits.graphs
    judge = Judge(job.on_mismatch, notices, job.structure, by_spans)
    if answers := job.answer_files(versions, notices, may_share=True):
        _check_kinds(versions if job.structure else [], job.structure)
        if (len(olds), len(news), len(answers)) != (1, 1, 2):
            raise UsageError("diff needs two of a kind: sentences on both sides, or one file of answers on each")
        job.check_sentences_read(golds)
        whole = first_gold if "" in files else opened(gold, [])[0]
        return compare_answers(whole, list(answers.values()), find_lexicon(job.framenet, notices, whole), judge)
    _check_kinds(versions if by_spans else [*versions, *golds], job.structure)
    _check_kinds(golds, False)
    sides = zip((files, olds, news), (golds, versions[: len(olds)], versions[len(olds) :]), strict=True)
    by_name, *others_by_name = (dict(zip(*side, strict=True)) for side in sides)
    return compare_with_gold(_loaded(by_name, others_by_name, job, notices), judge)


def _loaded(side: _Corpora, others: list[_Corpora], job: DiffJob, notices: Notices) -> list[list[Corpus]]:
    """Load all sides. If a file of the first is semantic XML with the bytes of a namesake, that one stands in for it.

    No report names such a file: it is the gold, or has no change. Other formats read each side in its own way.
    """
    sides = [side, *others]
    job.check_sentences_read(corpus for each in sides for corpus in each.values())
    twins = {side[name]: own for each in others for name, own in each.items() if _is_twin(own, side.get(name))}
    for name, corpus in chain(*map(dict.items, sides)):
        corpus.may_be_empty = bool(name)
    load([corpus for each in (*others, side) for corpus in each.values() if corpus not in twins], job.jobs)
    twins = {} if notices.lines() else twins  # Then each is read after all, for its own warnings.
    return [[twins.get(corpus, corpus) for corpus in each.values()] for each in sides]


def _is_twin(one: Corpus, other: Corpus | None) -> bool:
    sources = [*one.sources, *other.sources] if other and one.traits.graphs else []
    return len(sources) == 2 and all(each.storage == TEXT for each in sources) and sources[0].data == sources[1].data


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


def _check_kinds(corpora: Sequence[Corpus], with_structure: bool) -> None:
    """Refuse spans beside semantic XML, or with --structure."""
    graphs, spans = ([each.name for each in corpora if each.traits.graphs == kind] for kind in (True, False))
    if spans and (graphs or with_structure):
        command = shell_command("framecmp", "convert", spans[0], "converted.xml", "--to", "semantic")
        cause = f"{graphs[0]} is semantic XML" if graphs else "--structure compares the graphs of semantic XML"
        raise UsageError(f"{cause}, and {spans[0]} has spans; convert it first: {command}")
