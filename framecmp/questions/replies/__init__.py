"""Read a model's reply: take away what is no part of it, find the answer by its names, and check the reading.

When in doubt, a reply is unclear. One that was not read is counted and shown, but one that was misread is a wrong
number that nobody sees. Time is linear in the reply's length, and no JSON is repaired.
"""

from __future__ import annotations

import re
from typing import Any

from framecmp.model import ASK_FRAMES, ASK_ROLES, Range
from framecmp.pairing.outcome import CUT_OFF, EMPTY, JSON, NO_ANSWER, UNCLEAR, Frame, Reading
from framecmp.questions.replies import check, frames, markup, roles
from framecmp.questions.replies.envelopes import Reply
from framecmp.questions.replies.markup import Object, Question, blanked, spaced, words_of

_THOUGHT_TAGS = "think", "thinking", "thought", "reasoning", "seed:think", "scratchpad"
_CLOSERS = {f"<{tag}>": f"</{tag}>" for tag in _THOUGHT_TAGS} | {
    "[THINK]": "[/THINK]",
    "◁think▷": "◁/think▷",
    "<|begin_of_thought|>": "<|end_of_thought|>",
    "<|START_THINKING|>": "<|END_THINKING|>",
    "<|channel>": "<channel|>",
    "<|channel|>analysis": "<|channel|>final<|message|>",
}
_THOUGHT_MARK = re.compile("|".join(map(re.escape, [*_CLOSERS, *_CLOSERS.values()])))
_THOUGHT_WITHOUT_TOKENS = re.compile(r"(?s)\A\s*analysis[A-Z].*?(?:assistantfinal|(?P<open>\Z))|\A.*assistantfinal")
_SPECIAL_TOKEN = re.compile(
    r"(?:<[|｜][^\s<>]{1,40}>|<[^\s<>]{1,40}[|｜]>|\[\|\w+\|\]|\[(?:/?INST|EOS|PAD|SEP|TOOL_CALLS|end of text)\]|</?s>"
    r"|(?i:<(?:\w+:)?(?:[be]o[st]|eod|pad|(?:end|start)_?of_?\w+|extra_id_\d+)(?:_token)?>))(?:assistant\b|model\b)?"
)
_OPENS_ANSWER = re.compile(r"(?i)(?:begin|start)\w*(?:box|solution|response|answer)|tool|python_tag")
# How the default prompts end. That for a whole sentence goes on with the sentence.
_END_OF_PROMPT = re.compile(
    r'Answer with a JSON object (?:whose only key is "frame"\.|in curly braces, whose keys are roles and whose values '
    r'are the words\.|whose only key is "roles": a list of objects, each with a "role" and its words as "text"\.)'
    r"|Copy each target and each role's words from it exactly\.\s+Sentence: (?P<sentence>)"
)


def read(reply: Reply, question: Question) -> Reading:
    """Return what a reply says, or why that can't be told. This never raises."""
    try:
        if as_asked := _as_asked(reply.text, question):
            return Reading(list(filter(None, as_asked)), JSON, spans=((0, len(reply.text)),))
        text = _without_thoughts(_without_prompt(reply, question))
        if text is None:
            return Reading(None, CUT_OFF)
        check.check_opened(text, question)
        text = blanked(text, _special_tokens(text, question))
        if others := _other_sentences(text, question):
            reading = _read(blanked(text, others), reply.is_cut_off, question)
            if reading.frames is not None and question.is_fitted_by(reading.frames) is not False:
                return reading
        return _read(text, reply.is_cut_off, question)
    except markup.Unclear as why:
        return Reading(None, UNCLEAR, why=str(why))
    except RecursionError:
        return Reading(None, NO_ANSWER)


def _as_asked(text: str, question: Question) -> list[Frame | None]:
    """Read a reply that is just what the prompt asks for, as most are. It leaves nothing to choose or to check."""
    found = []
    match question.ask, markup.parsed(text):
        case "frames", [("frame", str(name))] if name in question.frame_names:
            return [Frame(name, [], [])]
        case ("roles", [("roles", list() as given)]) | ("roles", Object() as given):
            found = [_frame_as_asked(question, question.frame, [], given)]
        case "all", [("frames", list(listed))] if all(isinstance(each, Object) and len(each) == 3 for each in listed):
            found = [_frame_as_asked(question, *map(dict(each).get, ("frame", "target", "roles"))) for each in listed]
    return found if all(found) else []


def _frame_as_asked(question: Question, name: Any, target: Any, given: Any) -> Frame | None:
    """The roles are an object, or under a schema a list of objects with a "role" and a "text"."""
    if type(given) is list and all(isinstance(row, Object) and [*dict(row)] == ["role", "text"] for row in given):
        given = Object((row[0][1], row[-1][1]) for row in given)
    if not (isinstance(given, Object) and (name == question.frame or str(name) in question.frame_names)):
        return None
    target, names = target if type(target) is list else [target], question.role_names(name)
    pieces = [(role, each) for role, texts in given for each in (texts if type(texts) is list else [texts])]
    texts = [*target, *(text for _, text in pieces)]
    are_quoted = all(type(text) is str and text in question.sentence and text == text.strip() != "" for text in texts)
    return Frame(name, target, pieces) if are_quoted and all(str(role) in names for role, _ in pieces) else None


def _read(text: str, is_cut_off: bool, question: Question) -> Reading:
    in_json, prose, unclosed = markup.scan(text, question)
    # A reply that was cut off may hold only drafts, unless it shows that it got as far as its answer.
    first, line_break, _ = text.lstrip().partition("\n")
    opens_with_frame = question.frame_names.meant_by(markup.name_of(first)) and (line_break or question.fits(first))
    opens_with_json = in_json and not text[: in_json[0].span[0]].strip()
    if is_cut_off and not (opens_with_frame or opens_with_json or text.count("```") > 1):
        return Reading(None, CUT_OFF)
    if question.ask == ASK_FRAMES:
        found = frames.read_frame(in_json, prose, question)
    else:
        found = roles.read_json(in_json, text, question)
    if question.ask == ASK_ROLES and not (found and question.is_fitted_by(found.frames)):
        from framecmp.questions.replies.lists import read_lists

        listed = read_lists(prose, question)
        found = listed if listed and (not found or question.is_fitted_by(listed.frames)) else found
    if not found and (is_cut_off or any(end == len(text) for _, end in unclosed)):
        return Reading(None, CUT_OFF)
    (check.check_frame if question.ask == ASK_FRAMES else check.check_roles)(blanked(text, unclosed), found, question)
    if not found:
        return Reading(None, NO_ANSWER if text.strip() else EMPTY)
    said = [each._replace(roles=[role for role in each.roles if role[1] != roles.ABSENT]) for each in found.frames]
    return Reading(said, found.how, found.had_several, tuple(found.spans))


def _without_prompt(reply: Reply, question: Question) -> str:
    """A pipeline of transformers returns the prompt with the reply."""
    text, prompt, end = reply.text, reply.prompt.strip(), 0
    if prompt and prompt in text and (text.lstrip().startswith(prompt) or _SPECIAL_TOKEN.match(text.lstrip())):
        end = text.index(prompt) + len(prompt)
    elif found := _END_OF_PROMPT.search(text):
        end = found.end() + (0 if found["sentence"] is None else len(question.sentence))
        end = end if spaced(question.sentence).replace(" ", "") in spaced(text[:end]).replace(" ", "") else 0
    return blanked(text, [(0, end)])


def _without_thoughts(text: str) -> str | None:
    """Return the text with its thoughts blanked, or None if it ends inside one."""
    first = _THOUGHT_WITHOUT_TOKENS.match(text)
    thoughts, opener = [first.span()] if first else [], None
    marks = list(_THOUGHT_MARK.finditer(text, first.end() if first else 0))
    last = {mark[0]: mark.start() for mark in marks}
    for mark in marks:
        if mark[0] in _CLOSERS:
            opener = opener or mark
        elif not opener or last.get(_CLOSERS[opener[0]], -1) < mark.start():
            thoughts, opener = [(0, mark.end())], None  # A chat template may have put the opener in the prompt.
        elif mark[0] == _CLOSERS[opener[0]]:
            thoughts.append((opener.start(), mark.end()))
            opener = None
    return None if opener or (first and first["open"] is not None) else blanked(text, thoughts)


def _special_tokens(text: str, question: Question) -> list[Range]:
    """Return the tokens before the answer, and all from the first token that ends it."""
    ranges, has_begun = [(0, 0)], False
    for token in (each for each in _SPECIAL_TOKEN.finditer(text) if not question.has(each[0])):
        has_begun = has_begun or bool(text[ranges[-1][1] : token.start()].strip())
        if has_begun and not _OPENS_ANSWER.search(token[0]):
            return [*ranges, (token.start(), len(text))]
        ranges.append(token.span())
    return ranges


def _other_sentences(text: str, question: Question) -> list[Range]:
    """Return the stretches that a line "Sentence:" shows to be about another sentence."""
    lines = list(re.finditer(r"(?m)^[ *#]*Sentence\**:(.*)", text))
    ends = [*(line.start() for line in lines[1:]), len(text)]
    quoted = ((line.start(), end, set(words_of(line[1]))) for line, end in zip(lines, ends, strict=False))
    return [(start, end) for start, end, words in quoted if sum(map(question.has_words, words)) < 0.8 * len(words)]
