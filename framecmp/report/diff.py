"""The text reports of a diff."""

from __future__ import annotations

from collections.abc import Iterator
from functools import partial
from itertools import chain, islice, takewhile
from typing import NamedTuple

from framecmp.changes.records import (
    BETTER,
    DENOTED,
    HEAD,
    NEUTRAL,
    SENTENCE,
    TRANSPARENT,
    WORDS,
    WORSE,
    Changes,
    ItemChange,
    Reason,
    SentenceChange,
    Verdict,
    verb,
    words_text,
)
from framecmp.changes.summary import Group, by_cause, examples
from framecmp.items.item import ENTITY, FE, FRAME, SUPPORT, TARGET
from framecmp.notices import plural
from framecmp.report.items import fitted, in_full, named
from framecmp.report.layout import WIDTH, Styled, columns, elided, wrapped
from framecmp.report.sentences import heading

_COLOURS = {"removed": "red", "added": "green", "changed": "yellow", WORSE: "red", BETTER: "green", NEUTRAL: "yellow"}
_NOUNS = {
    FRAME: ("frame", "frames"),
    FE: ("FE", "FEs"),
    SUPPORT: ("support", "supports"),
    ENTITY: ("named entity", "named entities"),
}
# What follows the count of a cause. The others say only that items were added, removed or renamed.
_HEADLINES = {
    SENTENCE: "{changes}, since a sentence was {how}",
    WORDS: "{changes}, since words were {how}",
    TARGET: "{items} {have} a {how} target",
    FRAME: "{items} changed, since a frame was {how}",
    DENOTED: "denoted {items} {were} {how}",
    TRANSPARENT: "{items} {have} other head words, since a frame is {how} transparent",
    HEAD: "{items} {have} {how}{since}",
}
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
_LONG_REPORT = 20  # A report of more changes than this ends with their causes.
_BRIEF_FILES = 5
# A failed test lists its changes up to these numbers, and gives only examples of more.
_BRIEF_SENTENCES, _BRIEF_ITEMS = 3, 8
_FEWEST_NAMES = 3
_INDENT = " " * 4


def diff_lines(changes: Changes, verdict: Verdict | None, lost_only: bool) -> Iterator[str]:
    for change in _shown(changes, lost_only):
        yield from _sentence_lines(change)
        yield ""
    groups = by_cause(changes, lost_only)
    if sum(group.count for group in groups) > _LONG_REPORT:
        yield Styled("By cause (--summary adds examples)", "bold")
        for group in groups:
            yield from _cause_lines(group, verdict)
        yield ""
    yield from _closing_lines(changes, verdict)


def summary_lines(changes: Changes, verdict: Verdict | None, lost_only: bool, all_groups: bool) -> Iterator[str]:
    groups = by_cause(changes, lost_only)
    yield from (_every_name if all_groups else _with_examples)(groups, _shown(changes, lost_only), verdict)
    if groups:
        yield ""
    yield from _closing_lines(changes, verdict)


def brief_lines(changes: Changes, how_to_see_all: str) -> Iterator[str]:
    """For a failed test: the counts and the causes, in about one screen."""
    yield count_line(changes)
    yield from islice(_file_lines(changes), _BRIEF_FILES)
    groups = by_cause(changes)
    first = list(islice(changes, _BRIEF_SENTENCES + 1))
    if len(first) > _BRIEF_SENTENCES or sum(len(each.words) + len(each.items) for each in first) > _BRIEF_ITEMS:
        yield from _with_examples(groups, iter(changes), None)
    else:
        yield from (line for group in groups for line in _cause_lines(group, None))
        yield from (line for change in first for line in ("", *_sentence_lines(change)))
    yield ""
    yield f"To see every change: {how_to_see_all}"


def _with_examples(groups: list[Group], changes: Iterator[SentenceChange], verdict: Verdict | None) -> Iterator[str]:
    example_of = examples(changes, groups)
    for group in groups:
        yield from _cause_lines(group, verdict)
        yield from _example_lines(example_of[group.reason], _INDENT)


def _every_name(groups: list[Group], changes: Iterator[SentenceChange], verdict: Verdict | None) -> Iterator[str]:
    by_name = [group.by_name() for group in groups]
    example_of = examples(changes, chain.from_iterable(by_name))
    for group, names in zip(groups, by_name, strict=True):
        yield from _headline_lines(group, verdict)
        for each in names:
            yield from wrapped(_name(each.reason, each.count, True) + _gold_counts(each), _INDENT, _INDENT + "  ")
            yield from _example_lines(example_of[each.reason], _INDENT * 2)


def _shown(changes: Changes, lost_only: bool) -> Iterator[SentenceChange]:
    if not lost_only:
        return iter(changes)
    worse = takewhile(lambda change: change.verdict == WORSE, changes)
    return (change for change in map(SentenceChange.only_lost, worse) if change.items)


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


def headline(group: Group) -> str:
    """Return what follows a cause's count, such as `FEs were removed`."""
    many = group.count != 1
    kinds = {part.kind for part in group.parts}
    *others, last = sorted({part.reason.how for part in group.parts})
    followers = sum(count for part, count in group.parts.items() if part.follows_target)
    share = "" if followers == group.count else f" {followers} of them"
    is_plain = group.cause == FRAME and kinds == {FRAME}
    return _HEADLINES.get("" if is_plain else group.cause, "{items} {were} {how}").format(
        items=" and ".join(nouns[many] for kind, nouns in _NOUNS.items() if kind in kinds),
        changes="changes" if many else "change",
        have="have" if many else "has",
        were="were" if many else "was",
        since=f",{share} since a target moved" if followers else "",
        how=f"{', '.join(others)} or {last}" if others else last,
    )


def commonest_names(group: Group, width: int) -> str:
    """Return a cause's commonest names, and more if they fit, such as `Time (34), Place (2) and 5 more`."""
    reasons = group.reasons()
    is_mixed = len({reason.how for reason, _ in reasons}) > 1
    text = ""
    for shown, (reason, count) in enumerate(reasons if is_mixed or reasons[0][0].name else ()):
        longer = ", ".join(filter(None, [text, _name(reason, count, is_mixed)]))
        left = len(reasons) - shown
        if shown >= _FEWEST_NAMES and columns(longer + (f" and {left - 1} more" if left > 1 else "")) > width:
            return f"{text} and {left} more"
        text = longer
    return text


def _name(reason: Reason, count: int, with_how: bool) -> str:
    how = f"{reason.how} transparent" if reason.cause == TRANSPARENT else reason.how
    says_more = with_how and reason.cause != HEAD and " -> " not in reason.name
    return " ".join(filter(None, [reason.name, how if says_more else "", f"({count})"]))


def sentence_title(change: SentenceChange) -> str:
    name = "Sentence" if change.position is None else f"Sentence {change.position + 1}"
    return name + ("" if change.verb == "changed" else f" {change.verb}")


class Entry(NamedTuple):
    """One line of a changed sentence."""

    verb: str
    text: str
    mark: str  # With a gold, such as `lost`.
    effect: str  # With a gold: worse, better or neutral.


def entries(change: SentenceChange) -> Iterator[Entry]:
    """Yield the changed words, then the changed items."""
    for old, new in change.words:
        yield Entry(verb(old, new), f"words {words_text(old, new)}", "", NEUTRAL)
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


def _gold_counts(group: Group) -> str:
    gold = ", ".join(f"{count} {word}" for count, word in ((group.gained, "gained"), (group.lost, "lost")) if count)
    return f" [{gold}]" if gold else ""


def _headline_lines(group: Group, verdict: Verdict | None) -> Iterator[str]:
    text, gold = f"{group.count} {headline(group)}", _gold_counts(group)
    lines = [text + gold] if len(text + gold) <= WIDTH else [*wrapped(text, "", _INDENT), *wrapped(gold, _INDENT)]
    return (Styled(line, _COLOURS[group.effect] if verdict else "bold") for line in lines)


def _cause_lines(group: Group, verdict: Verdict | None) -> Iterator[str]:
    yield from _headline_lines(group, verdict)
    yield from wrapped(commonest_names(group, WIDTH - len(_INDENT)), _INDENT)


def _example_lines(example: SentenceChange, indent: str) -> Iterator[str]:
    where = example.latest
    yield heading(indent + sentence_title(example), f"{where.file}:{where.line}", where.id)[:]  # Not in bold.
    entry = next(entries(example), None)
    text = entry.text if entry else f'"{elided(where.text, WIDTH - 12)}"'
    action = f"{entry.verb} " if entry and entry.verb != "changed" else ""
    yield from wrapped(action + text, indent + "  ", indent + "    ")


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
    if change.has_moved and old.kind == FRAME:
        fes = f", with {plural(len(change.moved_fes), 'FE')}" if change.moved_fes else ""
        after = f'"{new_words(new.target)}"{fes}'
    elif old.kind != FE or old.frame != new.frame:
        after = in_full(new, new_words)
    else:
        after = f'"{new_words(new.filler)}"' if old.name == new.name else named(new, new_words)
    return f"{in_full(old, old_words)} -> {after}"
