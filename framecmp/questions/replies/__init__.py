"""Read a model's reply: take away what is no part of it, find the answer by its names, and check the reading.

When in doubt, a reply is unclear. One that was not read is counted and shown, but one that was misread is a wrong
number that nobody sees. Time is linear in the reply's length, and no JSON is repaired.
"""

from __future__ import annotations

import re
from typing import Any

from framecmp.model import ASK_ALL, ASK_FRAMES, ASK_ROLES, Range
from framecmp.pairing.outcome import CUT_OFF, EMPTY, JSON, NO_ANSWER, UNCLEAR, Frame, Reading
from framecmp.questions.replies import check
from framecmp.questions.replies.envelopes import Reply
from framecmp.questions.replies.frames import frame_of_line, plain, read_frame
from framecmp.questions.replies.markup import FENCE, Object, Question, Scanned, Unclear, blanked, parsed, scan, words_of
from framecmp.questions.replies.roles import ABSENT, read_all, read_roles

_CLOSERS = {
    **{f"<{tag}>": f"</{tag}>" for tag in ("think", "thinking", "thought", "reasoning", "seed:think")},
    "[THINK]": "[/THINK]",
    "◁think▷": "◁/think▷",
    "<|begin_of_thought|>": "<|end_of_thought|>",
    "<|START_THINKING|>": "<|END_THINKING|>",
    "<|channel>": "<channel|>",
    "<|channel|>analysis": "<|channel|>final<|message|>",
    "analysis": "assistantfinal",  # The pair above, decoded without special tokens.
}
_THOUGHT_MARK = re.compile(
    "|".join(
        [r"\Aanalysis(?=[A-Z])", *(re.escape(mark) for pair in _CLOSERS.items() for mark in pair if mark != "analysis")]
    )
)
_SPECIAL_TOKEN = re.compile(
    r"<[|｜][^\s<>]{1,40}>|<[^\s<>]{1,40}[|｜]>|\[\|\w+\|\]|\[(?:/?INST|EOS|PAD|SEP|TOOL_CALLS|end of text)\]"
    r"|</?s>|(?i:<(?:\w+:)?(?:[be]o[st]|eod|pad|(?:end|start)_?of_?\w+|extra_id_\d+)(?:_token)?>)"
)
_OPENS_ANSWER = re.compile(r"(?i)(?:begin|start)\w*(?:box|solution|response|answer)|tool|python_tag")
_SPEAKER = re.compile(r"\s*(?:(?:assistant|model)\b:?\s*)?", re.IGNORECASE)
# How the default prompts end. That for a whole sentence goes on with the sentence.
_END_OF_PROMPT = re.compile(
    r'Answer with a JSON object (?:whose only key is "frame"\.|in curly braces, whose keys are roles and whose values '
    r'are the words\.|whose only key is "roles": a list of objects, each with a "role" and its words as "text"\.)'
    r"|(?P<all>Copy each target and each role's words from it exactly\.\s+Sentence: )"
)
_SENTENCE_LINE = re.compile(r"^[ *#]*Sentence\**:(.*)", re.MULTILINE)


def read(reply: Reply, question: Question) -> Reading:
    """Return what a reply says, or why that can't be told. This never raises."""
    try:
        if reading := _as_asked(reply.text, question):
            return reading
        text = _without_thoughts(blanked(reply.text, [(0, _end_of_prompt(reply, question))]))
        if text is None:
            return Reading(None, CUT_OFF)
        check.check_opened(text, question)
        text = blanked(text, _special_tokens(text, question))
        if others := _other_sentences(text, question):
            reading = _read(blanked(text, others), reply.is_cut_off, question)
            if reading.frames is not None and _fits(reading, question):
                return reading
        return _read(text, reply.is_cut_off, question)
    except Unclear as why:
        return Reading(None, UNCLEAR, why=str(why))
    except RecursionError:
        return Reading(None, NO_ANSWER)


def _as_asked(text: str, question: Question) -> Reading | None:
    """Read a reply that is just what the prompt asks for, with every name and text spelled rightly.

    Most replies are. They leave nothing to choose or to check, and the rules would take as long as all else in a run.
    """
    value = parsed(text) if question.ask != ASK_FRAMES else None
    frames: list[Frame | None] = [None]
    match value:
        case [("frames", listed)] if question.ask == ASK_ALL and type(listed) is list:
            frames = [_frame_as_asked(each, question) for each in listed]
        case [("roles", rows)] if question.ask == ASK_ROLES and type(rows) is list:
            frames = [_with_roles_as_asked(question.frame, [], rows, question)]
        case Object() if question.ask == ASK_ROLES:
            frames = [_with_roles_as_asked(question.frame, [], value, question)]
    span = len(text) - len(text.lstrip()), len(text.rstrip())
    return Reading(list(filter(None, frames)), JSON, spans=(span,)) if all(frames) else None


def _frame_as_asked(value: object, question: Question) -> Frame | None:
    match sorted(value, key=lambda entry: str(entry[0])) if isinstance(value, Object) else None:
        case [("frame", str(name)), ("roles", roles), ("target", target)] if name in question.frame_names:
            pieces: list[Any] = target if type(target) is list else [target]
            if pieces and all(_is_quoted(piece, question) for piece in pieces):
                return _with_roles_as_asked(name, pieces, roles, question)
    return None


def _with_roles_as_asked(frame: str, target: list[str], roles: object, question: Question) -> Frame | None:
    """`roles` is an object, or under a schema a list of objects with a "role" and a "text"."""
    if type(roles) is list and all(isinstance(row, Object) and [*dict(row)] == ["role", "text"] for row in roles):
        roles = Object((row[0][1], row[-1][1]) for row in roles)
    if not isinstance(roles, Object):
        return None
    names = question.role_names(frame)
    pieces = [(name, each) for name, given in roles for each in (given if type(given) is list else [given])]
    is_right = all(type(name) is str and name in names and _is_quoted(piece, question) for name, piece in pieces)
    return Frame(frame, target, pieces) if is_right else None


def _is_quoted(piece: object, question: Question) -> bool:
    return type(piece) is str and piece in question.sentence and piece == piece.strip() != ""


def _read(padded: str, is_cut_off: bool, question: Question) -> Reading:
    text = padded.strip()
    scanned = scan(text)
    if is_cut_off and not _answered_in_time(scanned, question):
        return Reading(None, CUT_OFF)
    reader = read_frame if question.ask == ASK_FRAMES else read_all if question.ask == ASK_ALL else read_roles
    reading, drafts = reader(scanned, question) or (None, [])
    if reading is None and (is_cut_off or any(end == len(text) for _, end in scanned.unclosed)):
        return Reading(None, CUT_OFF)
    # A bracket that starts no JSON may be the sentence's own, and the answer may go on after it.
    unfinished = [
        (start, end) for start, end in scanned.unclosed if re.match(r"[{\[\s]+[\"']", text[start : start + 50])
    ]
    checked = check.check_frame if question.ask == ASK_FRAMES else check.check_roles
    checked(blanked(text, [*drafts, *unfinished]), reading, question)
    if reading is None:
        return Reading(None, NO_ANSWER if text else EMPTY)
    shift = len(padded) - len(padded.lstrip())
    return reading._replace(
        frames=[
            each._replace(roles=[role for role in each.roles if role[1] != ABSENT]) for each in reading.frames or ()
        ],
        spans=tuple((start + shift, end + shift) for start, end in reading.spans),
    )


def _end_of_prompt(reply: Reply, question: Question) -> int:
    """Return where the reply proper starts. A pipeline of transformers returns the prompt with it."""
    text, prompt = reply.text, reply.prompt.strip()
    start = text.find(prompt) if prompt else -1
    if start >= 0 and (not text[:start].strip() or _SPECIAL_TOKEN.match(text.lstrip())):
        return start + len(prompt)
    found = _END_OF_PROMPT.search(text)
    if found and found["all"]:
        return found.end() + len(question.sentence) if text.startswith(question.sentence, found.end()) else 0
    before = "".join(words_of(text[: found.end()])) if found else ""
    return found.end() if found and "".join(words_of(question.sentence)) in before else 0


def _without_thoughts(text: str) -> str | None:
    """Return the text with its thoughts blanked, or None if it ends inside one."""
    thoughts: list[Range] = []
    opener = None
    marks = list(_THOUGHT_MARK.finditer(text))
    last = {mark[0]: mark.start() for mark in marks}
    for mark in marks:
        if mark[0] in _CLOSERS:
            opener = opener or mark
        elif opener and mark[0] == _CLOSERS[opener[0]]:
            thoughts.append((opener.start(), mark.end()))
            opener = None
        elif not opener or last.get(_CLOSERS[opener[0]], -1) < mark.start():
            thoughts, opener = [(0, mark.end())], None  # A chat template may have put the opener in the prompt.
    return None if opener else blanked(text, thoughts)


def _special_tokens(text: str, question: Question) -> list[Range]:
    """Return the tokens before the answer, and all from the first token that ends it."""
    ranges: list[Range] = []
    done, has_begun = 0, False
    for token in _SPECIAL_TOKEN.finditer(text):
        if question.has(token[0]):
            continue
        has_begun = has_begun or not _SPEAKER.fullmatch(text, done, token.start())
        if has_begun and not _OPENS_ANSWER.search(token[0]):
            return [*ranges, (token.start(), len(text))]
        speaker = None if has_begun else _SPEAKER.match(text, token.end())
        ranges.append((token.start() if has_begun else done, done := (speaker or token).end()))
    return ranges


def _other_sentences(text: str, question: Question) -> list[Range]:
    """Return the stretches that a line "Sentence:" shows to be about another sentence."""
    lines = list(_SENTENCE_LINE.finditer(text))
    own = set(words_of(question.sentence)) if lines else set()
    ends = [*(line.start() for line in lines[1:]), len(text)]
    quoted = ((line.start(), end, set(words_of(line[1]))) for line, end in zip(lines, ends, strict=False))
    return [(start, end) for start, end, words in quoted if len(words & own) < 0.8 * len(words)]


def _fits(reading: Reading, question: Question) -> bool:
    frames = reading.frames or []
    if question.ask == ASK_FRAMES:
        return not question.candidates or question.frame_names.meant_by(frames[0].name) in question.candidates
    texts = [text for each in frames for text in each.target or (text for _, text in each.roles)]
    return not texts or question.has_most(texts)


def _answered_in_time(scanned: Scanned, question: Question) -> bool:
    """Whether a reply that was cut off shows that it got as far as its answer. If not, it may hold only drafts."""
    first, line_break, _ = scanned.text.partition("\n")
    return bool(
        (scanned.found and scanned.found[0].start == 0)
        or (frame_of_line(plain(first), question.frame_names) and (line_break or first in question.candidates))
        or len(FENCE.findall(scanned.text)) > 1
    )
