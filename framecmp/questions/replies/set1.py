"""Set 1 of the rules for reading a reply: those of release 0.3.0. What they read must never change.

That release knew nothing of a service's mark for a reply that was cut off, so such a reply is read like any other.
"""

from __future__ import annotations

import re
from collections.abc import Iterator
from functools import partial
from typing import Any

from framecmp.model import ASK_FRAMES, ASK_ROLES
from framecmp.pairing.outcome import CUT_OFF, EMPTY, JSON, LINES, NO_ANSWER, PROSE, TAGS, Frame, Reading, Roles
from framecmp.questions.replies.brackets import FENCE, Object, TooDeep, json_in, only_json, outermost
from framecmp.questions.replies.reading import NO_NAME, Question, Reply

_QUOTES = "\"'`“”‘’"
_TAGGED = re.compile(r"<([^\W\d][\w -]*)>([^<]*(?:<(?![/\w])[^<]*)*)</\1>")
_LIST_LINE = re.compile(rf"\s*(?:[-*+•]|\d+[.)])\s+[{_QUOTES}]?([^\W\d][\w -]*)[{_QUOTES}]?:(.*)")
_NOTHING = ("none", "null", "n/a")


def read(reply: Reply, question: Question) -> Reading:
    """Read a reply by set 1. This never raises."""
    # 1. Drop the model's thoughts.
    text = reply.text.rpartition("</think>")[2]
    if "<think>" in text:
        return Reading(None, CUT_OFF)
    try:
        found, ends_in_bracket = _first_json(text)
    except TooDeep:
        return Reading(None, CUT_OFF if reply.is_cut_off else NO_ANSWER)
    reader = {ASK_FRAMES: _read_frame, ASK_ROLES: _read_roles}.get(question.ask, _read_all)
    if reading := reader(text, found, question):
        return reading
    return Reading(None, CUT_OFF if reply.is_cut_off or ends_in_bracket else NO_ANSWER if text.strip() else EMPTY)


def _first_json(text: str) -> tuple[list[Any] | None, bool]:
    """2. Look for JSON in the last code fence, and then in the whole reply. Also say if a bracket is left open."""
    if "```" not in text and (found := only_json(text)) is not None:
        return found, False
    is_open = False
    for part in [*FENCE.split(text)[1::2][-1:], text]:
        is_open = False
        for start, end, depth in outermost(part):
            is_open = end is None
            if (found := json_in("" if is_open else part[start:end], depth)) is not None:
                return found, False
    return None, is_open


def _read_frame(text: str, found: list[Any] | None, question: Question) -> Reading | None:
    """3. A frame is the JSON's `frame`, else the whole reply, else the one frame that the reply names."""
    if found is not None and not isinstance(found, Object) and len(found) == 1:
        found = found[0]
    if isinstance(found, Object) and (name := first_text(_under_frame(found))):
        return Reading([Frame(name, [], [])], JSON)
    frames = question.frame_names
    bare = _undecorated(_undecorated(text).removesuffix("."))
    if frames.meant_by(bare):
        return Reading([Frame(bare, [], [])], PROSE)
    if not question.has_lexicon:
        return None
    named = frames.named_in(text)
    named = named - frames.named_in(question.sentence) or named
    return Reading([Frame(named.pop(), [], [])], PROSE) if len(named) == 1 else None


def _read_roles(text: str, found: list[Any] | None, question: Question) -> Reading | None:
    """4. Roles are in the JSON, else in tags, else in the lines of a list."""
    how = JSON
    if found is None:
        tagged = _TAGGED.findall(text)
        found, how = Object(tagged or _list_lines(text)), TAGS if tagged else LINES
        if not found:
            return None
    elif isinstance(found, Object) and (inner := found.under("elements", "roles")):
        found = inner[0]
    elif isinstance(found, Object):
        # Only the lower-case key is dropped, because some frames have a role named Target.
        found = Object((key, value) for key, value in found if key.lower() != "frame" and key != "target")
    return Reading([Frame(question.frame, [], _roles(found, question.sentence))], how)


def _read_all(text: str, found: list[Any] | None, question: Question) -> Reading | None:
    """5. All frames are the JSON's `frames`, else the JSON itself, as one frame or a list of them."""
    if found is None:
        return None
    frames = (found.under("frames") or [found])[0] if isinstance(found, Object) else found
    return Reading([_frame(each, question.sentence) for each in _values(frames, question.sentence)], JSON)


def _frame(value: Any, sentence: str) -> Frame:
    if not isinstance(value, Object):
        return Frame(first_text([value]) or NO_NAME, [], [])
    target = [each for given in value.under("target")[:1] for each in _pieces(given, sentence)]
    return Frame(
        first_text([*_under_frame(value), *value.under("name")]) or NO_NAME,
        [] if None in target else [each for each in target if each],
        [role for given in value.under("elements", "roles")[:1] for role in _roles(given, sentence)],
    )


def _roles(value: Any, sentence: str) -> Roles:
    """Read an object from role to text, or a list of objects that each hold one role."""
    named = value if isinstance(value, Object) else map(_listed_role, _values(value, sentence))
    return [(name.strip() or NO_NAME, piece) for name, given in named for piece in _pieces(given, sentence)]


def _listed_role(entry: Any) -> tuple[str, Any]:
    if not isinstance(entry, Object):
        return NO_NAME, entry
    name, spans = first_text(entry.under("name", "role")), entry.under("span", "text")
    if not name and not spans:
        return NO_NAME, entry
    return name, first_text(spans) or (spans[0] if spans else None)


def _pieces(value: Any, sentence: str) -> Iterator[str | None]:
    return (each.strip() if isinstance(each, str) else None for each in _values(value, sentence))


def _values(value: Any, sentence: str) -> list[Any]:
    """Return the entries of a list, or else the one value, leaving out what is absent."""
    return list(filter(partial(_is_present, sentence), value if type(value) is list else [value]))


def _is_present(sentence: str, value: Any) -> bool:
    if not isinstance(value, str):
        return bool(value)
    word = value.strip().lower()
    return bool(re.search(rf"\b{word}\b", sentence, re.IGNORECASE) if word in _NOTHING else word)


def _list_lines(text: str) -> list[tuple[str, str]]:
    lines = (_LIST_LINE.match(line.replace("**", "")) for line in text.splitlines())
    return [(line[1], _unquoted(line[2].strip())) for line in lines if line]


def _unquoted(text: str) -> str:
    return text[1:-1] if len(text) > 1 and text[0] in _QUOTES and text[-1] in _QUOTES else text


def _undecorated(text: str) -> str:
    return text.strip().strip(f"{_QUOTES}* \t\r\n")


def _under_frame(found: Object) -> list[Any]:
    return [value for key, value in found if key.lower() == "frame"]


def first_text(values: list[Any]) -> str:
    return next((value.strip() for value in values if isinstance(value, str) and value.strip()), "")
