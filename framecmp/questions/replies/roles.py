"""Pair the names of roles with their texts, in JSON or in what `lists` has made of another form."""

from __future__ import annotations

import re
from collections import Counter
from dataclasses import replace
from functools import lru_cache
from typing import Any

from framecmp.lexicon import folded
from framecmp.model import ASK_ALL
from framecmp.pairing.outcome import JSON, Frame, Pieces
from framecmp.questions.replies import markup
from framecmp.questions.replies.markup import NOT_THE_ANSWER, Found, Json, Object, Question, name_of, spaced

ABSENT = ""  # The text of a role that the reply says is not there.
UNDECIDED = "\0"  # The text of a role that could have several.

# The words that give a reply its structure, by what they label. In some frames, some of them are roles too.
_OWN_WORDS = {
    "name": "role name label type fe element",
    "text": "text span value word filler phrase content",
    "wrapper": "answer result output response annotation data argument arg slot item final json",
    "remark": "frame target sentence lu lexical trigger verb predicate marked evoking lemma "
    "explanation reason reasoning rationale why note "
    "thought thinking comment justification definition confidence score core start end id index step total",
}
_USES = {word: use for use, words in _OWN_WORDS.items() for word in words.split()}


@lru_cache(4096)
def use_of(key: str) -> str | None:
    """Return what a key such as `frame_elements`, "Role 2" or "Words in the sentence" labels, if it is no name."""
    head = re.split(r"(?<=[lL]exical).[uU]nit| (?:in|from|that) ", re.sub("(?<=[a-z])(?=[A-Z])", " ", key))[0]
    uses = [_USES.get(word.removesuffix("s")) for word in markup.words_of(head) if not word.isdigit()]
    return uses[-1] if uses and all(uses) else None


def pieces_of(value: Any, question: Question) -> Pieces:
    """Return the roles in an object or a list, at any depth."""
    if isinstance(value, Object):
        return _of_wrapper(value, question) or _of_fields(value, question)
    if not isinstance(value, list) or not value:
        return []
    value = [(markup.parsed(each) or each) if isinstance(each, str) and each[:1] == "{" else each for each in value]
    if all(isinstance(each, str) and ": " in each for each in value):
        return _of_fields(Object(each.split(": ", 1) for each in value), question)
    if not all(isinstance(each, Object) for each in value):
        pieces = _of_table(value, question) if all(map(_is_row, value)) else []
        return pieces or [piece for each in value for piece in pieces_of(each, question)]
    wrapped = [_of_wrapper(each, question) for each in value]
    pieces = [] if any(wrapped) else _of_records(value, question)
    return pieces or [piece for at, each in enumerate(value) for piece in wrapped[at] or _of_fields(each, question)]


def _is_row(value: Any) -> bool:
    return type(value) is list and not any(isinstance(cell, list) for cell in value)


def _of_wrapper(fields: Object, question: Question) -> Pieces:
    """Return the roles that the object wraps, if any, and those beside them whose text is in the sentence."""
    wrapped: Pieces = []
    beside: Pieces = []
    for key, value in fields:
        role, is_own = question.role(key), use_of(key) and key != question.role(key)
        if is_own and isinstance(value, str):  # It may hold the answer as text.
            value = markup.parsed(value) or (value.splitlines() if use_of(key) == "wrapper" and not role else value)
        inner = [] if (_is_row(value) if role else NOT_THE_ANSWER.search(key)) else pieces_of(value, question)
        names = [name for name, text in inner if question.role(name) and (is_own or not role or question.has(text))]
        if role and all(use_of(name) and name != question.role(name) for name in names):
            wrapped += [(key, UNDECIDED)] if names and is_own else []  # As in {"result": {"text": "a talk"}}.
            beside += [(key, text) for text in _texts(value, question) if _is_filler(key, text, question)]
        elif names or use_of(key) == "wrapper" or re.search(r"(?i)role|element|(?<!s)core", key):
            wrapped += inner
    return wrapped and wrapped + beside


def _of_fields(fields: Object, question: Question) -> Pieces:
    """Read an object whose values are the names, or which holds records, or whose keys are the names."""
    if not any(question.role(key) for key, _ in fields):
        if _is_empty(fields):
            return []
        if 2 * sum(bool(question.role(value)) and question.quotes(key) for key, value in fields) > len(fields):
            return _of_keys(Object((str(value), key) for key, value in fields), question)
    records = [Object()]
    for key, value in fields:  # A key that comes again starts a record.
        records += [Object()] if key in dict(records[-1][-20:]) else []
        records[-1].append((key, value))
    columns = [[(key, cell) for cell in value] for key, value in fields if _is_row(value) and value]
    if len(columns) > 1 and len(set(map(len, columns))) == 1:
        records = [Object(row) for row in zip(*columns, strict=True)]
    return _of_records(records, question) or _of_keys(fields, question)


def _of_keys(fields: Object, question: Question) -> Pieces:
    """Any key is a role or a wrong role, but for the reply's own words and what only has a number."""
    is_spelled = any(key == question.role(key) for key, _ in fields)
    has_names = any(question.role(key) or not use_of(key) for key, _ in fields)
    pieces = []
    for key, value in fields:
        name, role = name_of(key), question.role(key)
        is_plain = not isinstance(value, Object) and not re.fullmatch(r"[\d.]{1,3}|0\.\d+", str(value))
        for text in _texts(value, question):
            is_filler = _is_filler(name, text, question)
            if role:  # Among names in the lexicon's spelling, "explanation" is the reply's own word.
                counts = name == role or not use_of(name) or not (is_spelled or question.has(text))
                counts = is_filler or (counts and not (use_of(name) == "name" and question.role(text)))
            elif use_of(name):  # Such as Item or Reason, which other frames have.
                could_be_role = use_of(name) != "remark" or name.lower() in ("reason", "explanation")
                counts = could_be_role and has_names and is_plain and is_filler and text != question.target
            else:
                counts = spaced(text or "") not in ("  ", spaced(question.sentence)) and (is_plain or is_filler)
            pieces += [(name, text)] if counts else []
    return pieces


def _is_filler(key: str, text: str | None, question: Question) -> bool:
    """Whether the text is in the sentence, and not just what the question gave, as in {"target": "gave"}."""
    given = question.target if key == "target" else question.sentence
    return question.quotes(text) and not (use_of(key) and spaced(text or "") == spaced(given))


def _of_table(rows: list[list[Any]], question: Question) -> Pieces:
    """Read rows of cells. The first may be a header, or have the names."""
    first = [str(cell) for cell in rows[0]]
    is_header = len(rows) > 1 and not any(len(cell) > 1 and is_text(cell, question) for cell in first)
    names = [cell for cell in first if question.role(cell)]
    if is_header and len(names) > 1 and not all(map(use_of, names)):
        return _of_keys(Object(each for row in rows[1:] for each in zip(first, row, strict=False)), question)
    is_header = is_header and (all(map(use_of, names)) or "text" in map(use_of, {*first} - {*names}))
    keys = [f"{cell if is_header and use_of(cell) else 'column'} {at}" for at, cell in enumerate(first)]
    rows = rows[1:] if is_header else rows
    is_numbered = len(first) > 2 and all(row[:1] == [str(number)] for number, row in enumerate(rows, 1))
    pieces = _of_records([Object(zip(keys[is_numbered:], row[is_numbered:], strict=False)) for row in rows], question)
    return pieces or _of_keys(Object((str(row[0]), row[1]) for row in rows if len(row) == 2), question)


def is_text(value: Any, question: Question) -> bool:
    """Whether the value is words of the sentence, whatever its decoration."""
    return isinstance(value, str) and question.quotes(markup.text_of(value, question))


def _of_records(records: list[Object], question: Question) -> Pieces:
    """Read records of which one field has the name. That is the field that most looks so, over the whole list."""
    votes: Counter[str] = Counter()
    for key, value in (field for record in records for field in record):
        key_role, role = question.role(key), question.role(value)
        if key_role and not use_of(key):
            return []
        is_quoted = is_text(value, question)
        # A key such as "role" may itself be the role, as in {"Role": "a cook"}.
        is_filled = key_role and (key == key_role if is_quoted == bool(role) else is_quoted)
        if isinstance(value, str) and not is_filled:
            votes[key] += (use_of(key) == "name") + (2 - is_quoted if role else 0)
    (key, most), (rival, next_most), *_ = [*votes.most_common(2), ("", 0), ("", 0)]
    if not most or not all(isinstance(dict(record).get(key), str) for record in records):
        return []
    pieces: Pieces = []
    for record in records:
        name, rest = name_of(dict(record)[key]), Object(field for field in record if field[0] != key)
        is_tie = next_most == most and not (name == dict(record).get(rival) and is_text(name, question))
        if rest and (question.role(name) or name.lower() not in ("frame", "target", "role")):
            pieces += [(name, text) for text in ([UNDECIDED] if is_tie else _texts(rest, question))]
    return pieces


def _texts(value: Any, question: Question) -> list[str | None]:
    """Return the pieces of one role. Of several fields, that is the one which is in the sentence."""
    if isinstance(value, Object) and value:
        fields = [(use_of(key), tuple(_texts(each, question))) for key, each in value if use_of(key) != "remark"]
        options = {texts for _, texts in fields if any(map(question.quotes, texts))}
        options = options or {texts for use, texts in fields if use == "text"} or {texts for _, texts in fields}
        return list(*options) if len(options) == 1 else [UNDECIDED]
    if isinstance(value, list):
        is_offsets = len(value) == 2 and all(str(each).isdigit() and not question.quotes(each) for each in value)
        return [UNDECIDED] if is_offsets else [text for each in value for text in _texts(each, question)] or [ABSENT]
    if not isinstance(value, str):
        return [None if value else ABSENT]
    text = markup.text_of(value, question)
    is_absent = text.lower() in ("none", "null", "n/a", "{}") and not question.has_words(text)
    return [ABSENT if is_absent else text]


def read_json(in_json: list[Json], text: str, question: Question) -> Found | None:
    """Choose an answer for roles or for all: one that fits, or else an empty one, and best one that stands apart."""
    answers = []
    for found in _with_neighbours_joined(in_json, text, question):
        if (frames := _frames_in(found.value, question)) or _is_empty(found.value):
            fit = question.is_fitted_by(frames)
            is_empty = fit is None and bool(found.value or not (found.before + found.after).strip(" \r`"))
            answers.append(((bool(fit), is_empty, fit is not None, found.stands_apart()), frames, found.span))
    if not answers:
        return None
    best = max(rank for rank, _, _ in answers)
    chosen = {span: frames for rank, frames, span in answers if rank == best}
    names = [{folded(name) for each in frames for name, text in each.roles if text} for frames in chosen.values()]
    if question.ask == ASK_ALL or sum(map(len, names)) > len(set().union(*names)):
        chosen = dict([chosen.popitem()])
    said = [frame for frames in chosen.values() for frame in frames]
    if question.ask != ASK_ALL:
        said = [Frame(question.frame, [], [piece for each in said for piece in each.roles])]
    drafts = {span: frames for _, frames, span in answers if span not in chosen}
    targets = [each.target for each in said]
    for rank, frames, span in answers:  # For all, one as good about other targets may be more of the answer.
        if rank == best and frames and not any(each.target in targets for each in frames):
            del drafts[span]
    return Found(said, JSON, list(chosen), list(drafts), any(frames != said for frames in drafts.values()))


def _is_empty(value: Any) -> bool:
    """Whether it is `{}` or `[]`, perhaps in a wrapper."""
    if isinstance(value, Object) and value:
        return any(use_of(key) in ("name", "wrapper") or key == "frames" for key, each in value if _is_empty(each))
    return isinstance(value, list) and all(map(_is_empty, value))


def _with_neighbours_joined(in_json: list[Json], text: str, question: Question) -> list[Json]:
    """Return the JSON, with neighbours that each give one role, or for all one frame, as one list."""
    runs: list[list[Json]] = []
    end = None  # Of the JSON before, if that gave one.
    for found in in_json:
        frames = _frames_in(found.value, question) if len(in_json) > 1 and isinstance(found.value, Object) else []
        is_one = len(frames) == 1 and "frames" not in dict(found.value)
        is_one = is_one and (question.ask == ASK_ALL or len(dict(frames[0].roles)) == 1)
        if not (is_one and end and re.fullmatch(r"(?:[\W\d]|json|tool_call|Frame)*", text[end : found.span[0]])):
            runs.append([])
        runs[-1].append(found)
        end = found.span[1] if is_one else None
    return [
        Json([each.value for each in run], (run[0].span[0], run[-1].span[1]), run[0].before, run[-1].after)
        if run[1:]
        else run[0]
        for run in runs
    ]


def _under_key(key: str, value: Any, question: Question) -> Any:
    """Read {"Giving": {"target": ...}} as if the frame's name stood beside its target."""
    is_frame = key in question.frame_names and isinstance(value, Object) and "target" in dict(value)
    return Object([*value, ("frame", key)]) if is_frame else value


def _frames_in(value: Any, question: Question) -> list[Frame]:
    """Return the given frame with its roles, or for all each object that has a `frame` or a `name`."""
    if question.ask != ASK_ALL:
        return [Frame(question.frame, [], pieces)] if (pieces := pieces_of(value, question)) else []
    if not isinstance(value, Object):
        return [frame for each in value for frame in _frames_in(each, question)] if isinstance(value, list) else []
    fields = {folded(field[0]): field for field in reversed(value)}
    named = fields.get("frame") or fields.get("frame_name") or fields.get("name") or ("", None)
    target = fields.get("target") or fields.get("trigger") or ("", None)
    name = name_of(named[1]) if isinstance(named[1], str) else ""
    meant = question.frame_names.meant_by(name)
    if not name or not (meant or target[0] or "frame" in fields):
        inner = ((key, each) for key, each in value if not NOT_THE_ANSWER.search(key))
        return _frames_in([_under_key(key, each, question) for key, each in inner], question)
    rest = Object(field for field in value if field not in (named, target) and field[0] != "role")
    pieces = pieces_of(rest, replace(question, frame=meant or name))
    return [Frame(name, [text for text in _texts(target[1], question) if text and text != UNDECIDED], pieces)]
