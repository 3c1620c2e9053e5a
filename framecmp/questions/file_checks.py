"""Two kinds of file that look like answers, and would get a score that is not the model's."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Iterator

from framecmp.errors import InputError
from framecmp.formats.fields import KEYS, listed
from framecmp.model import ASK_FRAMES, Annotation, piece_text
from framecmp.pairing.texts.alignment import comparable
from framecmp.questions.answer import Answer
from framecmp.questions.answer_file import AnswerFile
from framecmp.questions.replies.envelopes import in_cell
from framecmp.questions.vocabulary import STRUCTURE_KEYS, Names

_FEWEST_REPLIES = 10
# Clients use these keys, and a few frames have roles of the same names.
_KEYS_OF_CLIENTS = frozenset(["content", "message", "name", "output", "response", "result", "role", "text", "type"])
_NUMBER = re.compile(r"[-+]?[\d.]+(?:e[-+]?\d+)?", re.IGNORECASE)


class GoldCopyCheck:
    """Stops if parsed answers only repeat the gold, and the model's reply seems to stand under another key."""

    def __init__(self, answers: AnswerFile) -> None:
        self._answers = answers
        self._is_suspect = answers.may_be_the_gold and not answers.has_replies
        self._known = {answers.fields[key] for key in KEYS}
        self._first: Answer | None = None
        self._records = self._records_with_text = 0
        self._with_text: Counter[str] = Counter()  # For each unknown key, the records that have text under it.

    def observe(self, answer: Answer, frames: list[Annotation], golds: list[Annotation], text: str) -> None:
        if not self._is_suspect:
            return
        self._is_suspect = self._content(frames, text) == self._content(golds, text)
        self._first = self._first or answer
        self._records += 1
        unknown = ((key, value) for key, value in (answer.parsed or {}).items() if key not in self._known)
        keys = [str(key) for key, value in unknown if self._could_be_reply(value)]
        self._with_text.update(keys)
        self._records_with_text += bool(keys)

    def finish(self) -> None:
        # A few of the requests may have failed, and left no text.
        if self._is_suspect and self._first and 2 * self._records_with_text > self._records:
            keys = [key for key, _ in self._with_text.most_common(5)]
            flag = self._answers.fields.flag
            problem = (
                "every record only repeats the gold, so the model's reply seems to be under another key. Pass "
                f"{' or '.join(f'{flag} response={key}' for key in keys)}. "
                f"If the records are your predictions, pass {flag} response="
            )
            raise InputError(self._first.file, self._first.line, problem)

    def _content(self, frames: list[Annotation], text: str) -> list[tuple[str, list[tuple[str, str]]]]:
        def roles(frame: Annotation) -> list[tuple[str, str]]:
            labels = [] if self._answers.asked == ASK_FRAMES else frame.labels
            return sorted((role, comparable(piece_text(text, piece))) for role, piece in labels)

        return sorted((each.frame, roles(each)) for each in frames)

    def _could_be_reply(self, value: object) -> bool:
        # In a CSV file even the number of a row is text.
        return any(text and not (self._answers.is_table and _NUMBER.fullmatch(text)) for text in _texts_in(value))


class EnvelopeCheck:
    """Stops if all replies to roles are JSON with a key in common, and none names a role, other than by accident."""

    def __init__(self, answers: AnswerFile) -> None:
        self._is_suspect = answers.has_replies
        self._first: tuple[Answer, list[str]] | None = None  # With its keys.
        self._common: set[str] = set()
        self._replies = 0
        self._by_accident = 0  # Replies whose only role is a client's key that all replies have.

    def observe(self, answer: Answer, frames: list[Annotation], roles: Names) -> None:
        if not self._is_suspect or not answer.reply:
            return
        value = in_cell(answer.reply.text)
        keys = _keys_of(value)
        if self._first:
            self._common &= set(keys)
        else:
            self._first = answer, keys
            self._common = {key for key in keys if key.lower() not in STRUCTURE_KEYS}
        self._replies += 1
        read = (role for frame in frames for role, _ in frame.labels)
        named = {name.lower() for name in (*read, *_names_in(value)) if roles.meant_by(name)}
        self._by_accident += bool(named)
        self._is_suspect = bool(self._common) and named <= self._common & _KEYS_OF_CLIENTS

    def finish(self) -> None:
        if self._is_suspect and self._first and self._replies >= max(_FEWEST_REPLIES, 2 * self._by_accident):
            answer, keys = self._first
            problem = (
                f"{'few' if self._by_accident else 'none'} of the {self._replies} replies name a role of their frame, "
                f"and this one has the keys {listed(keys)}. "
                "That looks like the whole response of a client that framecmp does not know; save only the model's text"
            )
            raise InputError(answer.file, answer.line, problem)


def _texts_in(value: object) -> Iterator[str]:
    """Yield the texts at any depth, as in a client's response, a list of samples or the error of a request."""
    stack = [value]
    while stack:
        value = stack.pop()
        if isinstance(value, str):
            yield value.strip()
        elif isinstance(value, dict | list):
            stack += value.values() if isinstance(value, dict) else value


def _keys_of(value: object) -> list[str]:
    while isinstance(value, list) and value:
        value = value[0]
    return list(map(str, value)) if isinstance(value, dict) else []


def _names_in(value: object) -> Iterator[str]:
    """Yield the names that JSON gives as roles. A reply names a role even by saying that it is absent."""
    inner = [value[key] for key in ("elements", "roles") if key in value] if isinstance(value, dict) else []
    for roles in value, *inner:
        if isinstance(roles, dict):
            yield from map(str, roles)
        elif isinstance(roles, list):
            yield from (str(each.get("name") or each.get("role")) for each in roles if isinstance(each, dict))
