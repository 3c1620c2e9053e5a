"""Set 1 of the rules for reading a reply: those of release 0.3.0. What they read must never change.

Each `read_` function returns None for a reply that is unreadable, and never raises.
"""

from __future__ import annotations

import re
from collections.abc import Iterator
from functools import partial
from typing import Any

from framecmp.model import ASK_FRAMES, ASK_ROLES
from framecmp.questions.replies.reading import JSON, NO_ANSWER, NO_NAME, Frame, Question, Reading, Reply, Roles
from framecmp.questions.replies.set1_json import Object, TooDeep, first_json
from framecmp.questions.vocabulary import Names

_FENCE = re.compile("```+")
_QUOTES = "\"'`“”‘’"
_TAGGED = re.compile(r"<([^\W\d][\w -]*)>([^<]*(?:<(?![/\w])[^<]*)*)</\1>")
_LIST_LINE = re.compile(rf"\s*(?:[-*+•]|\d+[.)])\s+[{_QUOTES}]?([^\W\d][\w -]*)[{_QUOTES}]?:(.*)")
_NOTHING = ("none", "null", "n/a")


def read(reply: Reply, question: Question) -> Reading:
    if question.ask == ASK_FRAMES:
        name = read_frame(reply.text, question.sentence, question.frame_names, question.has_lexicon)
        frames = None if name is None else [Frame(name, [], [])]
    elif question.ask == ASK_ROLES:
        roles = read_roles(reply.text, question.sentence)
        frames = None if roles is None else [Frame(question.frame, [], roles)]
    else:
        frames = read_all(reply.text, question.sentence)
    return Reading(frames, NO_ANSWER if frames is None else JSON)


def _text_and_json(reply: str) -> tuple[str, list[Any] | None]:
    """Return the part of the reply that counts, and the JSON in it. Nothing counts of a reply that is unreadable."""
    # 1. Drop the model's thoughts.
    text = reply.rpartition("</think>")[2]
    if "<think>" in text:
        return "", None
    # 2. Look for JSON in the last code fence, and then in the whole reply.
    try:
        for part in [*_FENCE.split(text)[1::2][-1:], text]:
            if (found := first_json(part)) is not None:
                return text, found
    except TooDeep:
        return "", None
    return text, None


def read_frame(reply: str, sentence: str, frames: Names, has_lexicon: bool) -> str | None:
    """3. A frame is the JSON's `frame`, else the whole reply, else the one frame that the reply names."""
    text, found = _text_and_json(reply)
    if found is not None and not isinstance(found, Object) and len(found) == 1:
        found = found[0]
    if isinstance(found, Object) and (name := _first_text(_under_frame(found))):
        return name
    bare = _undecorated(_undecorated(text).removesuffix("."))
    if frames.meant_by(bare):
        return bare
    if not has_lexicon:
        return None
    named = frames.named_in(text)
    named = named - frames.named_in(sentence) or named
    return named.pop() if len(named) == 1 else None


def read_roles(reply: str, sentence: str) -> Roles | None:
    """4. Roles are in the JSON, else in tags, else in the lines of a list."""
    text, found = _text_and_json(reply)
    if found is None:
        found = Object(_TAGGED.findall(text) or _list_lines(text))
        return _roles(found, sentence) if found else None
    if not isinstance(found, Object):
        return _roles(found, sentence)
    if inner := found.under("elements", "roles"):
        return _roles(inner[0], sentence)
    # Only the lower-case key is dropped, because some frames have a role named Target.
    return _roles(Object((key, value) for key, value in found if key.lower() != "frame" and key != "target"), sentence)


def read_all(reply: str, sentence: str) -> list[Frame] | None:
    """5. All frames are the JSON's `frames`, else the JSON itself, as one frame or a list of them."""
    _, found = _text_and_json(reply)
    if found is None:
        return None
    frames = (found.under("frames") or [found])[0] if isinstance(found, Object) else found
    return [_frame(each, sentence) for each in _values(frames, sentence)]


def _frame(value: Any, sentence: str) -> Frame:
    if not isinstance(value, Object):
        return Frame(_first_text([value]) or NO_NAME, [], [])
    target = [each for given in value.under("target")[:1] for each in _pieces(given, sentence)]
    return Frame(
        _first_text([*_under_frame(value), *value.under("name")]) or NO_NAME,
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
    name, spans = _first_text(entry.under("name", "role")), entry.under("span", "text")
    if not name and not spans:
        return NO_NAME, entry
    return name, _first_text(spans) or (spans[0] if spans else None)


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


def _first_text(values: list[Any]) -> str:
    return next((value.strip() for value in values if isinstance(value, str) and value.strip()), "")
