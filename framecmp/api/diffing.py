"""Compare two versions of a corpus."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Any

from framecmp.api.reading import check_one_stdin, read_options
from framecmp.errors import UsageError
from framecmp.formats import folders
from framecmp.formats.corpus import Corpus
from framecmp.formats.source import StrPath
from framecmp.notices import Notices
from framecmp.report.diff import diff_lines
from framecmp.report.layout import printable
from framecmp.scoring.differences import SentenceChange, compare_sentences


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
    check_one_stdin(old, new, sentences)
    notices = Notices()
    options = read_options(sentences, notices, with_tags=False)
    found = Diff()
    old_folder, new_folder = folders.as_folder(old), folders.as_folder(new)
    pairs = (
        [(Corpus(old, notices, format, None, options), Corpus(new, notices, format, None, options))]
        if not (old_folder and new_folder)
        else []
    )
    if old_folder and new_folder:
        old_files, new_files = folders.all_files(old_folder), folders.all_files(new_folder)
        if not old_files and not new_files:
            raise UsageError(f"neither {old} nor {new} holds a file; check the paths")
        found._only_old = [name for name in old_files if name not in new_files]
        found._only_new = [name for name in new_files if name not in old_files]
        pairs = [
            (
                Corpus(file, notices, format, None, options),
                Corpus(new_files[name], notices, format, None, options),
            )
            for name, file in old_files.items()
            if name in new_files
        ]
    for before, after in pairs:
        if before.is_semantic != after.is_semantic:
            raise UsageError(
                f"of {before.name} and {after.name}, one is semantic XML and one has spans; "
                "run `framecmp convert --to semantic` on that one first"
            )
        for change in compare_sentences(before, after, notices):
            found._compared += 1
            if change:
                found._changes.append(change)
    found.warnings = notices.lines()
    return found
