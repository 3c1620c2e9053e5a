"""Rules 2 and 3: find the JSON in a reply, and choose among several answers."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import Any, NamedTuple, TypeVar

from framecmp.questions.replies.brackets import FENCE, Object, TooDeep, json_in, only_json, outermost

_T = TypeVar("_T")

_WORD_OR_LINE_END = re.compile(r"(\w)|\n|\Z")
_LINE_END = re.compile(r"[^\S\n]*(?:\n|\Z)")
_OF_OBJECTS = re.compile(r"\{|\[\s*[{\]]")
_BETWEEN_ITEMS = re.compile(r"[\s,]*")


class Found(NamedTuple):
    """A piece of JSON, and where it stands in the reply."""

    value: list[Any]  # An `Object`, or a list of them.
    start: int
    end: int
    is_introduced: bool = True  # It starts its line or follows a colon.
    ends_line: bool = True  # No word follows it on its line.
    has_own_line: bool = True

    @property
    def stands_out(self) -> bool:
        return self.is_introduced and self.ends_line

    @property
    def counts(self) -> bool:
        """Within a line, {} or [] is more likely a check box or the value of one role than the answer."""
        return bool(self.value) or self.has_own_line


def find_json(text: str) -> tuple[list[Found], bool]:
    """Return the outermost JSON of each part between code fences, and whether the reply ends inside a bracket."""
    if "```" not in text and (value := only_json(text)) is not None:
        return [Found(value, 0, len(text))], False
    found: list[Found] = []
    start = 0
    for fence in FENCE.finditer(text):
        _add_json(found, text[start : fence.start()], start)
        start = fence.end()
    return found, _add_json(found, text[start:], start)


def _add_json(found: list[Found], part: str, offset: int) -> bool:
    """Add the JSON of one part, and return whether the part ends inside a bracket."""
    done = 0
    after = None
    for start, end, depth in _candidates(part):
        if end is None:
            return True
        try:
            value = json_in(part[start:end], depth)
        except TooDeep:
            value = None
        if value is None:
            continue
        _, line_break, before = part[done:start].rpartition("\n")
        starts_line = bool(line_break or not done) and not before.strip()
        is_introduced = starts_line or before.rstrip(" \t*`").endswith(":")  # Also as in **Answer:** `{…}`.
        if after is None or after.start() < end:  # To search anew after each {} would take quadratic time.
            after = _WORD_OR_LINE_END.search(part, end)
        ends_line = not (after and after[1])
        has_own_line = starts_line and bool(_LINE_END.match(part, end))
        found.append(Found(value, offset + start, offset + end, is_introduced, ends_line, has_own_line))
        done = end
    return False


def _candidates(part: str) -> Iterator[tuple[int, int | None, int]]:
    """As `outermost`, but square brackets that are no list of objects hide nothing, as in [Answer: {…}]."""
    for start, end, depth in outermost(part):
        if end is None or _OF_OBJECTS.match(part, start):
            yield start, end, depth
        elif part.find("{", start, end) >= 0:
            inside = outermost(part[start:end], _OF_OBJECTS)
            yield from ((start + first, start + last, levels) for first, last, levels in inside if last)


def with_lists_joined(text: str, found: list[Found], item: Callable[[Object], Object | None]) -> list[Found]:
    """Make one list of objects that each give one item, and have only white space or commas between them.

    `item` returns an object as an entry of such a list, or None if it does not give just one item.
    """
    joined: list[Found] = []
    follows_item = False
    for each in found:
        entry = item(each.value) if isinstance(each.value, Object) else None
        if entry is None:
            joined.append(each)
        elif follows_item and _BETWEEN_ITEMS.fullmatch(text, joined[-1].end, each.start):
            joined[-1].value.append(entry)
            joined[-1] = joined[-1]._replace(end=each.end, ends_line=each.ends_line)
        else:
            joined.append(each._replace(value=[entry]))
        follows_item = entry is not None
    return joined


def best(answers: Sequence[tuple[_T, bool]], fits: Callable[[_T], bool]) -> list[_T]:
    """Return the answers that the first two steps of rule 3 leave. Each comes with whether its place is preferred."""
    kept = [each for each in answers if fits(each[0])] or [each for each in answers if not each[0]] or answers
    return [answer for answer, is_preferred in kept if is_preferred] or [answer for answer, _ in kept]


def most_occur(texts: Iterable[str | None], sentence: str) -> bool:
    """Whether there are texts, and at least half of them occur in the sentence, white space aside."""
    whole = "".join(sentence.split())
    occur = ["".join(text.split()) in whole for text in texts if text]
    return 0 < len(occur) <= 2 * sum(occur)
