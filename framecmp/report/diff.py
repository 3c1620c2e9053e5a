"""The text reports of a diff."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from functools import partial
from itertools import islice, takewhile
from typing import NamedTuple

from framecmp.changes.records import (
    BETTER,
    NEUTRAL,
    SENTENCE,
    WORDS,
    WORSE,
    Changes,
    ItemChange,
    SentenceChange,
    Verdict,
    verb,
)
from framecmp.changes.summary import Group, examples, summary
from framecmp.items.item import ENTITY, FE, FRAME, SUPPORT
from framecmp.notices import plural, quote
from framecmp.report.items import fitted, in_full, named
from framecmp.report.layout import WIDTH, Styled, elided, wrapped
from framecmp.report.sentences import heading

_COLOURS = {"removed": "red", "added": "green", "changed": "yellow", WORSE: "red", BETTER: "green", NEUTRAL: "yellow"}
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
_SUMMARY_GROUPS = 20
_BRIEF_SENTENCES = 3
_BRIEF_ITEMS = 5  # For each sentence.
_NEW_NAMES = 3


def diff_lines(changes: Changes, verdict: Verdict | None, lost_only: bool) -> Iterator[str]:
    for change in _shown(changes, lost_only):
        yield from _sentence_lines(change)
        yield ""
    groups = summary(changes, lost_only)
    if sum(group.count for group in groups) > _LONG_REPORT:
        yield Styled(f"Commonest changes ({plural(len(groups), 'group')} in all; see --summary)", "bold")
        for group in groups[:_TOP_GROUPS]:
            yield from _group_lines(group, verdict)
        yield ""
    yield from _closing_lines(changes, verdict)


def summary_lines(changes: Changes, verdict: Verdict | None, lost_only: bool, all_groups: bool) -> Iterator[str]:
    groups = summary(changes, lost_only)
    shown = groups if all_groups else groups[:_SUMMARY_GROUPS]
    example_of = examples(_shown(changes, lost_only), shown)
    for group in shown:
        yield from _group_lines(group, verdict)
        example = example_of[group.key]
        text = next((entry.text for entry in entries(example)), f'"{elided(example.latest.text, WIDTH - 30)}"')
        yield from wrapped(f"{sentence_name(example)}: {text}", " " * 9, " " * 11)
    if rest := groups[len(shown) :]:
        yield f"{_more_groups(rest)}; --all-groups shows them"
    if groups:
        yield ""
    yield from _closing_lines(changes, verdict)


def brief_lines(changes: Changes, how_to_see_all: str) -> Iterator[str]:
    """For a failed test: the counts, the commonest changes and the first sentences, in about one screen."""
    yield count_line(changes)
    files = list(_file_lines(changes))
    yield from files[:_TOP_GROUPS]
    groups = summary(changes)
    for group in groups[:_TOP_GROUPS]:
        yield from _group_lines(group, None)
    if rest := groups[_TOP_GROUPS:]:
        yield _more_groups(rest)
    for change in islice(changes, _BRIEF_SENTENCES):
        words = change.words[:_BRIEF_ITEMS]
        items = change.items[: _BRIEF_ITEMS - len(words)]
        yield ""
        yield from _sentence_lines(change._replace(words=words, items=items))
        if left_out := len(change.words) + len(change.items) - len(words) - len(items):
            yield f"  and {plural(left_out, 'more change')}"
    yield ""
    yield f"To see every change: {how_to_see_all}"


def _shown(changes: Changes, lost_only: bool) -> Iterator[SentenceChange]:
    if not lost_only:
        return iter(changes)
    worse = takewhile(lambda change: change.verdict == WORSE, changes)
    return (change for change in map(SentenceChange.only_lost, worse) if change.items)


def _more_groups(groups: Sequence[Group]) -> str:
    return f"and {plural(len(groups), 'more group')} with {plural(sum(group.count for group in groups), 'change')}"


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
    return "Sentence" if change.position is None else f"Sentence {change.position + 1}"


def sentence_title(change: SentenceChange) -> str:
    return sentence_name(change) + ("" if change.verb == "changed" else f" {change.verb}")


class Entry(NamedTuple):
    """One line of a changed sentence."""

    verb: str
    text: str
    mark: str  # With a gold, such as `lost`.
    effect: str  # With a gold: worse, better or neutral.


def entries(change: SentenceChange) -> Iterator[Entry]:
    """Yield the changed words, then the changed items."""
    for old, new in change.words:
        yield Entry(verb(old, new), "words " + " -> ".join(quote(words) for words in (old, new) if words), "", NEUTRAL)
    for item in change.items:
        mark = _MARKS.get((item.old_is_right, item.new_is_right), "")
        yield Entry(item.verb, _item_text(item, *change.texts), mark, item.effect)


def _file_lines(changes: Changes) -> Iterator[str]:
    yield from (Styled(f"removed file {name}", "red") for name in changes.only_old)
    yield from (Styled(f"added   file {name}", "green") for name in changes.only_new)


def _closing_lines(changes: Changes, verdict: Verdict | None) -> Iterator[str]:
    yield from _file_lines(changes)
    yield count_line(changes)
    if verdict:
        yield Styled(verdict_line(verdict), "red" if verdict.worse else "green")


def _group_lines(group: Group, verdict: Verdict | None) -> Iterator[str]:
    gold = ", ".join(f"{count} {word}" for count, word in ((group.gained, "gained"), (group.lost, "lost")) if count)
    text = group_name(group) + (f" [{gold}]" if gold else "")
    for line in wrapped(text, f"{group.count:5}  {group.key.change:7} ", " " * 17):
        yield Styled(line, _COLOURS[group.effect if verdict else group.key.change])


def _sentence_lines(change: SentenceChange) -> Iterator[str]:
    where = change.latest
    title = sentence_title(change) + (f": {change.verdict}" if change.verdict else "")
    yield heading(title, f"{where.file}:{where.line}", where.id)
    yield from wrapped((change.old or where).text, "  ")
    for action, text, mark, effect in entries(change):
        for line in wrapped(f"{text} [{mark}]" if mark else text, f"  {action:7} ", " " * 12):
            yield Styled(line, _COLOURS[effect if change.verdict else action])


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
