"""The text reports of a diff."""

from __future__ import annotations

from collections.abc import Iterator
from functools import partial
from itertools import islice
from typing import NamedTuple

from framecmp.analysis.errors.item_text import Spell, fitted, in_full, named
from framecmp.assignment import places
from framecmp.changes import records
from framecmp.changes.differences import words_text
from framecmp.changes.records import Changes, Group, ItemChange, Part, Reason, SentenceChange, Verdict, by_cause, verb
from framecmp.layout import WIDTH, Styled, columns, elided, wrapped
from framecmp.model import ENTITY, FE, FRAME, SUPPORT, TARGET
from framecmp.notices import plural
from framecmp.report.sentences import heading

_VERB_COLOURS = {"removed": "red", "added": "green", "changed": "yellow"}
_VERDICT_COLOURS = {records.WORSE: "red", records.BETTER: "green", records.NEUTRAL: "yellow"}
_NOUNS = {
    FRAME: ("frame", "frames"),
    FE: ("FE", "FEs"),
    SUPPORT: ("support", "supports"),
    ENTITY: ("named entity", "named entities"),
}
# What follows the count of a cause. The others say only that items were added, removed or renamed.
_HEADLINES = {
    records.SENTENCE: "{changes}, since a sentence was {how}",
    records.WORDS: "{changes}, since words were {how}",
    TARGET: "{items} {have} a {how} target",
    FRAME: "{items} changed, since a frame was {how}",
    records.DENOTED: "denoted {items} {were} {how}",
    records.TRANSPARENT: "{items} {have} other head words, since a frame is {how} transparent",
    records.HEAD: "{items} {have} {how}{since}",
    records.MARK: "{sentences} {have} the same items, but other marks",
    records.PHRASE: "{sentences} {have} the same items, but other phrases",
}
# What is said of a change that neither gains nor loses a gold item, by whether its old and its new item are wrong.
_MARKS = {
    (False, True): "wrong",
    (True, True): "still-wrong",
    (True, False): "was-wrong",
    (False, False): "still-right",
}
_WORD_COLUMNS = 120
_LONG_REPORT = 20  # A report of more changes than this ends with their causes.
_BRIEF_FILES = 5
# A failed test lists its changes up to these numbers, and gives only examples of more.
_BRIEF_SENTENCES, _BRIEF_ITEMS = 3, 8
_FEWEST_NAMES = 3
_INDENT = " " * 4


def diff_lines(
    changes: Changes, verdict: Verdict | None, lost_only: bool, summary: bool, all_groups: bool
) -> Iterator[str]:
    """Yield the report: every changed sentence, or with `summary` or `all_groups` the causes with examples."""
    shown, groups = _shown(changes, lost_only)
    if summary or all_groups:
        yield from _summary_lines(groups, shown, verdict, all_groups)
        yield from [""] if groups else []
    else:
        for change in shown:
            yield from _sentence_lines(change)
            yield ""
        if sum(group.count for group in groups) > _LONG_REPORT:
            yield Styled("By cause (--summary adds examples)", "bold")
            yield from (line for group in groups for line in _cause_lines(group, verdict))
            yield ""
    yield from _file_lines(changes)
    yield count_line(changes)
    if verdict:
        yield Styled(verdict_line(verdict), "red" if verdict.worse else "green")


def brief_lines(changes: Changes, how_to_see_all: str) -> Iterator[str]:
    """For a failed test: the counts and the causes, in about one screen."""
    yield count_line(changes)
    yield from islice(_file_lines(changes), _BRIEF_FILES)
    shown, groups = _shown(changes, lost_only=False)
    if len(shown) > _BRIEF_SENTENCES or len([entry for change in shown for entry in entries(change)]) > _BRIEF_ITEMS:
        yield from _summary_lines(groups, shown, None, all_groups=False)
    else:
        yield from (line for group in groups for line in _cause_lines(group, None))
        yield from (line for change in shown for line in ("", *_sentence_lines(change)))
    yield ""
    yield f"To see every change: {how_to_see_all}"


def _shown(changes: Changes, lost_only: bool) -> tuple[list[SentenceChange], list[Group]]:
    if not lost_only:
        return changes.sentences, by_cause(changes.parts)
    losses = ((change, [item for item in change.items if item.old_mark == records.RIGHT]) for change in changes)
    shown = [change._replace(words=[], items=items) for change, items in losses if items]
    return shown, by_cause(part for part in changes.parts if part.lost)


def _summary_lines(
    groups: list[Group], changes: list[SentenceChange], verdict: Verdict | None, all_groups: bool
) -> Iterator[str]:
    examples: dict[Reason, SentenceChange] = {}  # The first sentence with each reason, without its other changes.
    for change in changes:
        if change.own_reason:
            examples.setdefault(change.own_reason, change._replace(items=[]))
        for item in change.items:
            examples.setdefault(item.part.reason, change._replace(items=[item]))
    for group in groups:
        if all_groups:
            yield from _headline_lines(group, verdict)
            with_reason = places(part.reason for part in group.parts)
            for reason, count in group.reasons():
                gold = _gold_counts(Group([group.parts[at] for at in with_reason[reason]]))
                yield from wrapped(f"{reason_name(reason, True)} ({count}){gold}".lstrip(), _INDENT, _INDENT + "  ")
                yield from _example_lines(examples[reason], _INDENT * 2)
        else:
            yield from _cause_lines(group, verdict)
            yield from _example_lines(examples[group.reasons()[0][0]], _INDENT)


def count_line(changes: Changes) -> str:
    files = len(changes.only_old) + len(changes.only_new)
    return f"{changes.changed} of {plural(changes.compared, 'sentence')} changed" + (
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
    followers = sum(part.follows_target for part in group.parts)
    share = "" if followers == group.count else f" {followers} of them"
    is_plain = group.cause == FRAME and kinds == {FRAME}
    return _HEADLINES.get("" if is_plain else group.cause, "{items} {were} {how}").format(
        items=" and ".join(nouns[many] for kind, nouns in _NOUNS.items() if kind in kinds),
        changes="changes" if many else "change",
        sentences="sentences" if many else "sentence",
        have="have" if many else "has",
        were="were" if many else "was",
        since=f",{share} since a target moved" if followers else "",
        how=f"{', '.join(others)} or {last}" if others else last,
    )


def _commonest_names(group: Group, width: int) -> str:
    """Return a cause's commonest names, and more if they fit, such as `Time (34), Place (2) and 5 more`."""
    reasons = group.reasons()
    is_mixed = len({reason.how for reason, _ in reasons}) > 1
    text = ""
    for shown, (reason, count) in enumerate(reasons if is_mixed or reasons[0][0].name else ()):
        longer = ", ".join(filter(None, [text, f"{reason_name(reason, is_mixed)} ({count})".lstrip()]))
        left = len(reasons) - shown
        if shown >= _FEWEST_NAMES and columns(longer + (f" and {left - 1} more" if left > 1 else "")) > width:
            return f"{text} and {left} more"
        text = longer
    return text


def reason_name(reason: Reason, with_how: bool) -> str:
    how = f"{reason.how} transparent" if reason.cause == records.TRANSPARENT else reason.how
    says_more = with_how and reason.cause != records.HEAD and " -> " not in reason.name
    return " ".join(filter(None, [reason.name, how if says_more else ""]))


def sentence_title(change: SentenceChange) -> str:
    name = "Sentence" if change.position is None else f"Sentence {change.position + 1}"
    return name + ("" if change.old and change.new else f" {verb(change.old, change.new)}")


class Entry(NamedTuple):
    """One line of a changed sentence."""

    verb: str
    text: str
    mark: str  # With a gold, such as `lost`.
    part: Part  # The change that it belongs to.
    items: records.ItemPair = (None, None)
    phrases: tuple[str | None, str | None] = (None, None)  # The IDs of a phrase whose structure changed.


def entries(change: SentenceChange) -> Iterator[Entry]:
    """Yield the changed words, then the changed items or phrases."""
    old_words, new_words = (partial(fitted, surface=side.surface, width=_WORD_COLUMNS) for side in change.meanings)
    if reason := change.own_reason:
        part = Part(reason, records.SENTENCE)
        yield from (Entry(verb(*words), f"words {words_text(*words)}", "", part) for words in change.words)
        for each in change.structure:
            yield Entry(each.verb, _phrase_text(each, old_words), "", part, phrases=each.ids)
        if reason.cause in (records.MARK, records.PHRASE) and not change.structure:
            yield Entry(reason.how, reason.name, "", part)
    for item in change.items:
        text = _item_text(item, old_words, new_words)
        yield Entry(verb(item.old, item.new), text, _mark(item), item.part, (item.old, item.new))


def _mark(change: ItemChange) -> str:
    old, new = change.old_mark, change.new_mark
    gold = ["lost"] * (old == records.RIGHT) + ["gained"] * (new == records.RIGHT)
    return ",".join(gold) or (_MARKS[old == records.WRONG, new == records.WRONG] if old or new else "")


def _file_lines(changes: Changes) -> Iterator[str]:
    yield from (Styled(f"removed file {name}", "red") for name in changes.only_old)
    yield from (Styled(f"added   file {name}", "green") for name in changes.only_new)


def _gold_counts(group: Group) -> str:
    gold = ", ".join(f"{count} {word}" for count, word in ((group.gained, "gained"), (group.lost, "lost")) if count)
    return f" [{gold}]" if gold else ""


def _headline_lines(group: Group, verdict: Verdict | None) -> Iterator[str]:
    text, gold = f"{group.count} {headline(group)}", _gold_counts(group)
    lines = [text + gold] if len(text + gold) <= WIDTH else [*wrapped(text, "", _INDENT), *wrapped(gold, _INDENT)]
    balance = sum((part.effect == records.BETTER) - (part.effect == records.WORSE) for part in group.parts)
    colour = "green" if balance > 0 else "red" if balance < 0 else "yellow"
    return (Styled(line, colour if verdict else "bold") for line in lines)


def _cause_lines(group: Group, verdict: Verdict | None) -> Iterator[str]:
    yield from _headline_lines(group, verdict)
    yield from wrapped(_commonest_names(group, WIDTH - len(_INDENT)), _INDENT)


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
    yield from wrapped(change.texts[not change.old], "  ")
    for action, text, mark, part, *_ in entries(change):
        colour = _VERDICT_COLOURS[part.effect] if change.verdict else _VERB_COLOURS[action]
        for line in wrapped(f"{text} [{mark}]" if mark else text, f"  {action:7} ", " " * 12):
            yield Styled(line, colour)


def _phrase_text(change: records.PhraseChange, words: Spell) -> str:
    def called(node: records.NodeName) -> str:
        return f'{node.kind} "{words(node.words)}"'.lstrip()

    sides = [side for side in (change.old, change.new) if side is not None]
    if change.daughter:
        sides = [f"{side or 'daughter'} {called(change.daughter)}" for side in sides]
    return ": ".join(filter(None, [called(change.phrase), " -> ".join(sides)]))


def _item_text(change: ItemChange, old_words: Spell, new_words: Spell) -> str:
    old, new = change.old, change.new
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
