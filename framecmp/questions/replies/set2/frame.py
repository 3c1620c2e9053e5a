"""Rule 4: read the name of one frame."""

from __future__ import annotations

import re
from collections.abc import Iterator
from typing import Any

from framecmp.pairing.outcome import JSON, PROSE, Frame, Reading
from framecmp.questions.replies.brackets import Object
from framecmp.questions.replies.reading import Question
from framecmp.questions.replies.set1 import first_text
from framecmp.questions.replies.set2.answers import Found, best
from framecmp.questions.replies.set2.marks import COMBINING, QUOTES
from framecmp.questions.vocabulary import Names, loose

_NAME_START = re.compile(r"[^\W_]")
_UP_TO_LAST_LETTER = re.compile(rf".*[^\W_][{COMBINING}]*", re.DOTALL)
_WORD_END = re.compile(rf"[^\w{COMBINING}-]")
_MARKS = rf"[*_{QUOTES})\]>]*"  # Those that may close a label.
_GAP = rf"""{_MARKS} \s [\s*_{QUOTES}]*"""
_STATEMENT = re.compile(
    rf"""(?<![^\W_]) (?:
            (?P<label> (?:answer|frame) {_MARKS} \s* : | answer {_GAP} is (?![^\W_]) )
            | (?P<correct> correct {_GAP} (?= frame (?![^\W_]) ) )
            | (?P<bare> frame {_GAP} is (?![^\W_]) )
            | (?P<is> is (?![^\W_]) )
        ) | (?P<stop> [.!?] {_MARKS} \s )""",
    re.VERBOSE | re.IGNORECASE,
)
_DENIAL = re.compile(
    r"(?: \b(?:can)?not | n['’]t | \brather \s+ than ) \b (?: [^\w.,;!?] | (?:evoke|the|a|frame)\b )*",
    re.VERBOSE | re.IGNORECASE,
)


def read_frame(text: str, found: list[Found], question: Question) -> Reading | None:
    """The frame is in the JSON, or else stated, or else a line, or else the one that the reply names."""
    names = question.frame_names
    if in_json := [(name, each.stands_out) for each in found if (name := _in_json(each.value, names))]:
        return _chosen(in_json, JSON, question)
    lines = [line for line in text.splitlines() if line.strip()]
    if stated := [each for line in lines for each in _stated(line, names)]:
        return _chosen(stated, PROSE, question)
    only = _on_a_line(lines, question) or _named(text, question)
    return Reading([Frame(only, [], [])], PROSE) if only else None


def frame_of_line(line: str, names: Names) -> str | None:
    """Return the line without the marks around it, if it stands for a frame."""
    name = _unmarked(line, names)
    return name if names.meant_by(name) else None


def _unmarked(text: str, names: Names) -> str:
    """Drop the quote marks, backticks, asterisks and punctuation around a name, unless they are part of it."""
    if names.meant_by(text := text.strip()):
        return text
    first, up_to_last = _NAME_START.search(text), _UP_TO_LAST_LETTER.match(text)
    return up_to_last[0][first.start() :] if first and up_to_last else ""


def _chosen(answers: list[tuple[str, bool]], how: str, question: Question) -> Reading:
    if len(answers) == 1:
        return Reading([Frame(answers[0][0], [], [])], how)
    name = best(answers, lambda name: _fits(name, question))[-1]
    differing = {question.frame_names.meant_by(each) or loose(each) for each, _ in answers}
    return Reading([Frame(name, [], [])], how, len(differing) > 1)


def _fits(name: str, question: Question) -> bool:
    return question.frame_names.meant_by(name) in question.candidates


def _in_json(value: list[Any], names: Names) -> str:
    if not isinstance(value, Object):
        return _in_json(value[0], names) if len(value) == 1 else ""
    keys = {key for key, _ in value if "frame" in key.lower()}
    if len(keys) > 1:
        keys = {key for key in keys if key.lower() == "frame"}
    return _unmarked(first_text([given for key, given in value if key in keys]), names)


def _stated(line: str, names: Names) -> Iterator[tuple[str, bool]]:
    """Yield each frame that the line states, and whether that is by more than a bare "frame is"."""
    up_to_last = _UP_TO_LAST_LETTER.match(line)
    end = up_to_last.end() if up_to_last else 0
    awaits_is = False  # This sentence has said "correct frame", and not yet which.
    for found in _STATEMENT.finditer(line, 0, end):
        kind = found.lastgroup
        if kind in ("correct", "stop"):
            awaits_is = kind == "correct"
        elif (kind != "is" or awaits_is) and (name := _name_at(line, found.end(), end, names)):
            yield name, kind != "bare" or awaits_is
            awaits_is = False


def _name_at(line: str, position: int, end: int, names: Names) -> str | None:
    """Return the rest of the line, or else its first word, if that stands for a frame."""
    if not (first := _NAME_START.search(line, position)):
        return None
    # More than the longest name is never looked at, so that a long line of statements takes linear time.
    rest = line[first.start() : min(end, first.start() + names.longest + 1)]
    word = _WORD_END.split(rest, maxsplit=1)[0].rstrip("-_")
    return next(filter(names.meant_by, (rest, word)), None)


def _on_a_line(lines: list[str], question: Question) -> str | None:
    names = question.frame_names
    written = {names.meant_by(name): name for line in lines if (name := frame_of_line(line, names))}
    if len(written) != 1:
        return None
    (name,) = written.values()
    return name if len(lines) == 1 or _fits(name, question) else None


def _named(text: str, question: Question) -> str | None:
    if not question.has_lexicon:
        return None
    names = question.frame_names
    named = names.named_in(text, but_at={denial.end() for denial in _DENIAL.finditer(text)})
    named = named - names.named_in(question.sentence) or named
    return named.pop() if len(named) == 1 else None
