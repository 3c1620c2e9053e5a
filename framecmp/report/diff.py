"""The text report of a diff."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from framecmp.changes.differences import Change, Placed, SentenceChange
from framecmp.items.item import FE, FRAME, Item
from framecmp.notices import plural, quote
from framecmp.report.layout import Styled, wrapped
from framecmp.report.sentences import heading, item_name, item_words

_COLOURS = {"removed": "red", "added": "green", "changed": "yellow"}
_WORD_COLUMNS = 120


def diff_lines(
    changes: Sequence[SentenceChange], compared: int, only_old: Sequence[str], only_new: Sequence[str]
) -> Iterator[str]:
    for change in changes:
        yield from _sentence_lines(change)
        yield ""
    yield from (Styled(f"removed file {name}", "red") for name in only_old)
    yield from (Styled(f"added   file {name}", "green") for name in only_new)
    files = len(only_old) + len(only_new)
    yield f"{len(changes)} of {plural(compared, 'sentence')} changed" + (
        f"; {plural(files, 'file')} on one side only" if files else ""
    )


def _sentence_lines(change: SentenceChange) -> Iterator[str]:
    sentence = change.old or change.new
    assert sentence is not None
    label = "Sentence" if change.position is None else f"Sentence {change.position + 1}"
    yield heading(label if change.verb == "changed" else f"{label} {change.verb}", change.new or sentence)
    yield from wrapped(sentence.text, "  ")
    for old, new in change.words:
        if old and new:
            yield from _entry("changed", f"words {quote(old)} -> {quote(new)}")
        else:
            yield from _entry("removed" if old else "added", f"words {quote(old or new)}")
    for item in change.items:
        yield from _item_lines(item)


def _item_lines(change: Change) -> Iterator[str]:
    old, new = change
    if not (old and new):
        return _entry("removed" if old else "added", _in_full(change.either))
    same_frame = old.item.kind == FE and old.item.frame == new.item.frame
    if same_frame and old.item.name == new.item.name:
        return _entry("changed", f"{_in_full(old)} -> {_quoted(new)}")
    return _entry("changed", f"{_in_full(old)} -> {_named(new) if same_frame else _in_full(new)}")


def _quoted(placed: Placed) -> str:
    return f'"{item_words(*placed, _WORD_COLUMNS)}"'


def _named(placed: Placed) -> str:
    return f"{item_name(placed.item)} {_quoted(placed)}"


def _in_full(placed: Placed) -> str:
    item = placed.item
    if item.kind != FE:
        return _named(placed)
    return f"{_named(Placed(Item(FRAME, item.frame, item.target), placed.surface))}: {_named(placed)}"


def _entry(verb: str, text: str) -> Iterator[str]:
    return (Styled(line, _COLOURS[verb]) for line in wrapped(text, f"  {verb:7} ", " " * 12))
