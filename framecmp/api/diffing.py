"""Compare two versions of a corpus."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from typing import Any

from framecmp.api.reading import Inputs
from framecmp.changes.differences import SentenceChange, compare_sentences
from framecmp.errors import UsageError
from framecmp.files.source import Location, StrPath, check_one_stdin
from framecmp.formats import folders
from framecmp.formats.corpus import Corpus
from framecmp.notices import Notices, OnProgress
from framecmp.report.diff import diff_lines
from framecmp.report.layout import printable


@dataclass(repr=False)
class Diff:
    """True if anything changed. `str` gives the report."""

    warnings: list[str] = field(default_factory=list)
    _changes: list[SentenceChange] = field(default_factory=list)
    _compared: int = 0
    _only_old: list[str] = field(default_factory=list)
    _only_new: list[str] = field(default_factory=list)

    def __bool__(self) -> bool:
        return bool(self._changes or self._only_old or self._only_new)

    def _lines(self) -> Iterator[str]:
        return diff_lines(self._changes, self._compared, self._only_old, self._only_new)

    def __str__(self) -> str:
        return "\n".join(map(printable, self._lines()))

    def __repr__(self) -> str:
        return f"<Diff: {list(self._lines())[-1]}>"

    def to_dict(self) -> dict[str, Any]:
        """What `framecmp diff --json` prints."""
        return {
            "same": not self,
            "sentences": {"compared": self._compared, "changed": len(self._changes)},
            "files": {"removed": self._only_old, "added": self._only_new},
            "changes": [change.to_dict() for change in self._changes],
            "warnings": self.warnings,
        }


def diff(old: StrPath, new: StrPath, *, format: str | None = None, sentences: StrPath | None = None) -> Diff:
    """What changed in meaning. Two folders are compared file by file."""
    return diff_job(old, new, format, sentences, lambda _: None)


def diff_job(
    old: StrPath, new: StrPath, format: str | None, sentences: StrPath | None, on_progress: OnProgress
) -> Diff:
    check_one_stdin(old, new, sentences)
    notices, found = Notices(), Diff()
    inputs = Inputs(format=format, system_format=format, sentences=sentences)
    pairs = _file_pairs(old, new, found)
    for done, (old_path, new_path) in enumerate(pairs):
        before, after = inputs.corpora(old_path, [new_path], notices, with_tags=False)
        before.may_be_empty = after.may_be_empty = old_path is not old
        if before.traits.graphs != after.traits.graphs:
            raise UsageError(
                f"of {before.name} and {after.name}, one is semantic XML and one has spans; "
                "run `framecmp convert --to semantic` on that one first"
            )

        def on_pair(done: int = done, before: Corpus = before) -> None:
            on_progress((done + before.share_read) / len(pairs))

        compared, changes = compare_sentences(before, after, notices, on_pair)
        found._compared += compared
        found._changes += changes
    found.warnings = notices.lines()
    return found


def _file_pairs(old: StrPath, new: StrPath, found: Diff) -> Sequence[tuple[StrPath | Location, StrPath | Location]]:
    """Files that only one of two folders has go into `found`."""
    old_folder, new_folder = folders.as_folder(old), folders.as_folder(new)
    if old_folder is None or new_folder is None:
        return [(old, new)]
    old_files, new_files = folders.all_files(old_folder), folders.all_files(new_folder)
    if not old_files and not new_files:
        raise UsageError(f"neither {old} nor {new} holds a file; check the paths")
    found._only_old = [name for name in old_files if name not in new_files]
    found._only_new = [name for name in new_files if name not in old_files]
    return [(file, new_files[name]) for name, file in old_files.items() if name in new_files]
