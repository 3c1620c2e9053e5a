"""The text reports of a diff."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from functools import partial

from framecmp.changes.records import Changes, ItemChange, SentenceChange, Verdict, verb
from framecmp.changes.summary import SENTENCE, WORDS, Group
from framecmp.items.item import ENTITY, FE, FRAME, SUPPORT
from framecmp.notices import plural, quote
from framecmp.report.items import fitted, in_full, named
from framecmp.report.layout import WIDTH, Styled, elided, wrapped
from framecmp.report.sentences import heading

_COLOURS = {"removed": "red", "added": "green", "changed": "yellow"}
_KINDS = {FRAME: "frame", FE: "FE", SUPPORT: "support", ENTITY: "entity", WORDS: "words", SENTENCE: "sentence"}
# The key says whether the gold has the old item and the new one. None means that there is no such item.
_MARKS: dict[tuple[bool | None, bool | None], str] = {
    (True, None): "lost",
    (True, False): "lost",
    (True, True): "lost,gained",
    (None, True): "gained",
    (False, True): "gained",
    (None, False): "wrong",
    (False, False): "still-wrong",
    (False, None): "was-wrong",
}
_WORD_COLUMNS = 120
_LONG_REPORT = 20  # A report of more changes than this ends with the top groups.
_TOP_GROUPS = 5
_NEW_NAMES = 3


def diff_lines(changes: Changes, groups: Sequence[Group], verdict: Verdict | None) -> Iterator[str]:
    for change in changes:
        yield from _sentence_lines(change)
        yield ""
    if sum(group.count for group in groups) > _LONG_REPORT:
        yield Styled(f"Commonest changes ({plural(len(groups), 'group')} in all; see --summary)", "bold")
        for group in groups[:_TOP_GROUPS]:
            yield from _group_lines(group)
        yield ""
    yield from _closing_lines(changes, verdict)


def summary_lines(changes: Changes, groups: Sequence[Group], verdict: Verdict | None) -> Iterator[str]:
    for group in groups:
        yield from _group_lines(group)
        example = group.example
        shown = next((entry for _, entry, _ in entries(example)), f'"{elided(example.latest.text, WIDTH - 30)}"')
        yield from wrapped(f"{sentence_name(example)}: {shown}", " " * 9, " " * 11)
    if groups:
        yield ""
    yield from _closing_lines(changes, verdict)


def count_line(changes: Changes) -> str:
    files = len(changes.only_old) + len(changes.only_new)
    return f"{len(changes)} of {plural(changes.compared, 'sentence')} changed" + (
        f"; {plural(files, 'file')} on one side only" if files else ""
    )


def verdict_line(verdict: Verdict) -> str:
    unjudged = f", {verdict.unjudged} not in the gold" if verdict.unjudged else ""
    return (
        f"{verdict.worse} worse, {verdict.better} better, {verdict.neutral} neutral{unjudged}; "
        f"{plural(verdict.gained, 'gold item')} gained, {verdict.lost} lost"
    )


def group_name(group: Group) -> str:
    """Return a name such as `frame Age -> Familiarity`."""
    _, kind, name = group.key
    spelt = quote if kind == WORDS else str
    text = f"{_KINDS[kind]} {spelt(name)}".rstrip()
    if group.new_names.keys() == {name}:
        return text
    ranked = sorted(group.new_names.items(), key=lambda each: (-each[1], each[0]))
    names = [f"{spelt(new)} ({count})" if len(ranked) > 1 else spelt(new) for new, count in ranked[:_NEW_NAMES]]
    more = f" and {len(ranked) - _NEW_NAMES} more" if len(ranked) > _NEW_NAMES else ""
    return f"{text} -> {', '.join(names)}{more}"


def sentence_name(change: SentenceChange) -> str:
    return "New sentence" if change.position is None else f"Sentence {change.position + 1}"


def sentence_title(change: SentenceChange) -> str:
    label = "Sentence" if change.position is None else sentence_name(change)
    return label if change.verb == "changed" else f"{label} {change.verb}"


def entries(change: SentenceChange) -> Iterator[tuple[str, str, str]]:
    """Yield the changed words, then the changed items, each as a verb, a description and a mark such as `lost`."""
    for old, new in change.words:
        yield verb(old, new), "words " + " -> ".join(quote(words) for words in (old, new) if words), ""
    for item in change.items:
        yield item.verb, _item_text(item, *change.texts), _MARKS.get((item.old_is_right, item.new_is_right), "")


def _closing_lines(changes: Changes, verdict: Verdict | None) -> Iterator[str]:
    yield from (Styled(f"removed file {name}", "red") for name in changes.only_old)
    yield from (Styled(f"added   file {name}", "green") for name in changes.only_new)
    yield count_line(changes)
    if verdict:
        yield Styled(verdict_line(verdict), "red" if verdict.worse else "green")


def _group_lines(group: Group) -> Iterator[str]:
    gold = ", ".join(f"{count} {word}" for count, word in ((group.gained, "gained"), (group.lost, "lost")) if count)
    text = group_name(group) + (f" [{gold}]" if gold else "")
    for line in wrapped(text, f"{group.count:5}  {group.key.change:7} ", " " * 17):
        yield Styled(line, _COLOURS[group.key.change])


def _sentence_lines(change: SentenceChange) -> Iterator[str]:
    where = change.latest
    title = sentence_title(change) + (f": {change.verdict}" if change.verdict else "")
    yield heading(title, f"{where.file}:{where.line}", where.id)
    yield from wrapped((change.old or where).text, "  ")
    for action, text, mark in entries(change):
        for line in wrapped(f"{text} [{mark}]" if mark else text, f"  {action:7} ", " " * 12):
            yield Styled(line, _COLOURS[action])


def _item_text(change: ItemChange, old_text: str, new_text: str) -> str:
    old, new = change.old, change.new
    old_words, new_words = (partial(fitted, text=text, width=_WORD_COLUMNS) for text in (old_text, new_text))
    if not (old and new):
        return in_full(change.item, old_words if old else new_words)
    if old.kind != FE or old.frame != new.frame:
        after = in_full(new, new_words)
    else:
        after = f'"{new_words(new.filler)}"' if old.name == new.name else named(new, new_words)
    return f"{in_full(old, old_words)} -> {after}"
