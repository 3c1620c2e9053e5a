"""The text reports of a diff."""

from __future__ import annotations

from collections.abc import Iterator
from functools import partial
from itertools import islice
from typing import NamedTuple

from framecmp.analysis.errors import Spell, fitted, in_full, named
from framecmp.changes import records
from framecmp.changes.records import Change, Changes, Group, Reason, SentenceChange, Verdict, verb, words_text
from framecmp.layout import WIDTH, Styled, columns, elided, heading, wrapped
from framecmp.model import ENTITY, FE, FRAME, SUPPORT, TARGET
from framecmp.notices import plural

_COLOURS = {"removed": "red", "added": "green", "changed": "yellow"}
_COLOURS |= {records.WORSE: "red", records.BETTER: "green", records.NEUTRAL: "yellow"}
_NOUNS = {
    FRAME: ("frame", "frames"),
    FE: ("FE", "FEs"),
    SUPPORT: ("support", "supports"),
    ENTITY: ("named entity", "named entities"),
}
# What follows the count of a cause. The others say only that items were added, removed or renamed.
_HEADLINES = {
    records.SENTENCE: "change{s}, since a sentence was {how}",
    records.WORDS: "change{s}, since words were {how}",
    TARGET: "{items} {have} a {how} target",
    FRAME: "{items} changed, since a frame was {how}",
    records.DENOTED: "denoted {items} {were} {how}",
    records.TRANSPARENT: "{items} {have} other head words, since a frame is {how} transparent",
    records.HEAD: "{items} {have} {how}{since}",
    records.MARK: "sentence{s} {have} the same items, but other marks",
    records.PHRASE: "sentence{s} {have} the same items, but other phrases",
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
_NUMBERS_OF_NAMES = range(3, 15)  # A cause shows the most of these that fit in a line.
_INDENT = " " * 4


def diff_lines(changes: Changes, lost_only: bool, summary: bool, all_groups: bool) -> Iterator[str]:
    """Yield the report: every changed sentence, or with `summary` or `all_groups` the causes with examples."""
    shown = changes
    if lost_only:
        losses = (
            each._replace(words=[], items=[item for item in each.items if item.lost]) for each in changes.sentences
        )
        shown = changes._replace(sentences=[each for each in losses if each.items])
    if summary or all_groups:
        yield from _summary_lines(shown, all_groups)
        yield from [""] if shown.sentences else []
    else:
        yield from (line for each in shown.sentences for line in (*_sentence_lines(each), ""))
        if sum(len(each.counted) for each in shown.sentences) > _LONG_REPORT:
            yield Styled("By cause (--summary adds examples)", "bold")
            yield from (line for group in shown.by_cause() for line in _cause_lines(group))
            yield ""
    yield from _file_lines(changes)
    yield count_line(changes)
    if changes.verdict:
        yield Styled(verdict_line(changes.verdict), "red" if changes.verdict.worse else "green")


def brief_lines(changes: Changes, how_to_see_all: str) -> Iterator[str]:
    """For a failed test: the counts and the causes, in about one screen."""
    yield count_line(changes)
    yield from islice(_file_lines(changes), _BRIEF_FILES)
    shown = changes.sentences
    if len(shown) > _BRIEF_SENTENCES or len([entry for each in shown for entry in entries(each)]) > _BRIEF_ITEMS:
        yield from _summary_lines(changes, all_groups=False)
    else:
        yield from (line for group in changes.by_cause() for line in _cause_lines(group))
        yield from (line for each in shown for line in ("", *_sentence_lines(each)))
    yield from ("", f"To see every change: {how_to_see_all}")


def _summary_lines(changes: Changes, all_groups: bool) -> Iterator[str]:
    examples: dict[Reason, SentenceChange] = {}  # The first sentence with each reason, without its other changes.
    for sentence in changes.sentences:
        for each in sentence.counted:
            if each.reason not in examples:
                examples[each.reason] = sentence._replace(items=[] if sentence.own_reason else [each])
    for group in changes.by_cause():
        if all_groups:
            yield from _headline_lines(group)
            for reason, own in group.by_reason():
                name = f"{reason_name(reason, True)} ({len(own)}){_gold_counts(own)}"
                yield from wrapped(name, _INDENT, _INDENT + "  ")
                yield from _example_lines(examples[reason], _INDENT * 2)
        else:
            yield from _cause_lines(group)
            yield from _example_lines(examples[group.by_reason()[0][0]], _INDENT)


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
    """Return a cause with its count, such as `3 FEs were removed`."""
    many = len(group.changes) != 1
    kinds = {each.item.kind for each in group.changes if each.old or each.new}
    *others, last = sorted({each.reason.how for each in group.changes})
    followers = sum(each.follows_target for each in group.changes)
    share = "" if followers == len(group.changes) else f" {followers} of them"
    is_plain = group.cause == FRAME and kinds == {FRAME}
    return f"{len(group.changes)} " + _HEADLINES.get("" if is_plain else group.cause, "{items} {were} {how}").format(
        items=" and ".join(nouns[many] for kind, nouns in _NOUNS.items() if kind in kinds),
        s="s" if many else "",
        have="have" if many else "has",
        were="were" if many else "was",
        since=f",{share} since a target moved" if followers else "",
        how=f"{', '.join(others)} or {last}" if others else last,
    )


def names_in(group: Group) -> list[tuple[Reason, str, int]]:
    """Return each reason that has a name, with that and its count. What happened to each is said if that differs."""
    is_mixed = len({each.reason.how for each in group.changes}) > 1
    return [(reason, name, len(own)) for reason, own in group.by_reason() if (name := reason_name(reason, is_mixed))]


def reason_name(reason: Reason, with_how: bool) -> str:
    how = f"{reason.how} transparent" if reason.cause == records.TRANSPARENT else reason.how
    says_more = with_how and reason.cause != records.HEAD and " -> " not in reason.name
    return " ".join(filter(None, [reason.name, how if says_more else ""]))


def sentence_title(change: SentenceChange) -> str:
    name = "Sentence" if change.position is None else f"Sentence {change.position + 1}"
    return name if change.verb == "changed" else f"{name} {change.verb}"


class Entry(NamedTuple):
    """One line of a changed sentence."""

    verb: str
    text: str
    change: Change
    phrases: tuple[str | None, str | None] = (None, None)  # The IDs of a phrase whose structure changed.

    @property
    def mark(self) -> str:
        """What the gold says, such as `lost`."""
        old, new = self.change.old_mark, self.change.new_mark
        gold = ["lost"] * (old == records.RIGHT) + ["gained"] * (new == records.RIGHT)
        return ",".join(gold) or (_MARKS[old == records.WRONG, new == records.WRONG] if old or new else "")


def entries(sentence: SentenceChange) -> Iterator[Entry]:
    """Yield the changed words, then the changed items or phrases."""
    old, new = (partial(fitted, surface=side.surface, width=_WORD_COLUMNS) for side in (sentence.old, sentence.new))
    if reason := sentence.own_reason:
        whole = Change(reason)
        yield from (Entry(verb(*words), f"words {words_text(*words)}", whole) for words in sentence.words)
        yield from (Entry(each.verb, _phrase_text(each, old), whole, each.ids) for each in sentence.structure)
        if reason.cause in (records.MARK, records.PHRASE) and not sentence.structure:
            yield Entry(reason.how, reason.name, whole)
    yield from (Entry(verb(each.old, each.new), _item_text(each, old, new), each) for each in sentence.items)


def _file_lines(changes: Changes) -> Iterator[str]:
    yield from (Styled(f"removed file {name}", "red") for name in changes.only_old)
    yield from (Styled(f"added   file {name}", "green") for name in changes.only_new)


def _gold_counts(changes: list[Change]) -> str:
    counts = {"gained": sum(each.gained for each in changes), "lost": sum(each.lost for each in changes)}
    gold = ", ".join(f"{count} {word}" for word, count in counts.items() if count)
    return f" [{gold}]" if gold else ""


def _headline_lines(group: Group) -> Iterator[str]:
    text, gold = headline(group), _gold_counts(group.changes)
    lines = [text + gold] if len(text + gold) <= WIDTH else [*wrapped(text, "", _INDENT), *wrapped(gold, _INDENT)]
    return (Styled(line, "bold") for line in lines)


def _cause_lines(group: Group) -> Iterator[str]:
    """Yield the headline, and the commonest names, such as `Time (34), Place (2) and 5 more`."""
    names = [f"{name} ({count})" for _, name, count in names_in(group)]
    lists = [", ".join(names[:n]) + (f" and {len(names) - n} more" if names[n:] else "") for n in _NUMBERS_OF_NAMES]
    yield from _headline_lines(group)
    yield from wrapped(next((each for each in lists[::-1] if columns(_INDENT + each) <= WIDTH), lists[0]), _INDENT)


def _example_lines(example: SentenceChange, indent: str) -> Iterator[str]:
    where = example.latest
    yield heading(indent + sentence_title(example), where.place, where.id)[:]  # Not in bold.
    entry = next(entries(example), None)
    text = entry.text if entry else f'"{elided(where.text, WIDTH - 12)}"'
    action = f"{entry.verb} " if entry and entry.verb != "changed" else ""
    yield from wrapped(action + text, indent + "  ", indent + "    ")


def _sentence_lines(sentence: SentenceChange) -> Iterator[str]:
    title = sentence_title(sentence) + (f": {sentence.verdict}" if sentence.verdict else "")
    yield heading(title, sentence.latest.place, sentence.latest.id)
    yield from wrapped((sentence.old if sentence.old.sentence else sentence.new).surface.text, "  ")
    for entry in entries(sentence):
        colour = _COLOURS[entry.change.effect if sentence.verdict else entry.verb]
        text = f"{entry.text} [{mark}]" if sentence.verdict and (mark := entry.mark) else entry.text
        yield from (Styled(line, colour) for line in wrapped(text, f"  {entry.verb:7} ", " " * 12))


def _phrase_text(change: records.PhraseChange, words: Spell) -> str:
    def called(node: records.NodeName) -> str:
        return f'{node.kind} "{words(node.words)}"'.lstrip()

    sides = [side for side in (change.old, change.new) if side is not None]
    if change.daughter:
        sides = [f"{side or 'daughter'} {called(change.daughter)}" for side in sides]
    return ": ".join(filter(None, [called(change.phrase), " -> ".join(sides)]))


def _item_text(change: Change, old_words: Spell, new_words: Spell) -> str:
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
