"""Find JSON in a model's reply, in time that is linear in the reply's length.

Sets 1 and 2 both rest on this, so what it finds must never change.
"""

from __future__ import annotations

import ast
import json
import re
import warnings
from collections.abc import Iterator
from contextlib import suppress
from typing import Any, NoReturn

DEEPEST = 100  # Levels of brackets.
FENCE = re.compile("```+")

_STRING = r""" "(?:[^"\\\n]|\\.)*" | '(?:[^'\\\n]|\\.)*' """
_OPENING = re.compile(r"[{\[]")
# A quote mark starts a string only where a key or a value can start, so the apostrophe in {don't} starts none.
_STRUCTURE = re.compile(rf"([{{\[,:(]) (?:\s*(?:{_STRING}))? | ([}}\]])", re.VERBOSE)
_CLOSING = {"{": "}", "[": "]"}
# How an object, or a list of objects, starts. Testing for it is much quicker than failing to parse.
_START = re.compile(rf"\{{ \s* (?: \}} | (?:{_STRING}) \s* : ) | \[ \s* [{{\]]", re.VERBOSE)
_TOKEN = re.compile(rf"{_STRING} | [\w.+-]+ | \S", re.VERBOSE)
_IN_JSON = {"None": "null", "True": "true", "False": "false", "(": "[", ")": "]"}


class TooDeep(Exception):
    """The brackets are nested past the limit."""


class Object(list[tuple[str, Any]]):
    """A JSON object as a list of keys and values, because a reply may repeat a key."""

    def under(self, *keys: str) -> list[Any]:
        """Return the values under these keys: those of the first key, then those of the second."""
        return [value for key in keys for name, value in self if name == key]


def _refuse(constant: str) -> NoReturn:
    raise ValueError(constant)


# Numbers stay as they were written.
_DECODER = json.JSONDecoder(object_pairs_hook=Object, parse_int=str, parse_float=str, parse_constant=_refuse)


def outermost(text: str, starts: re.Pattern[str] = _OPENING) -> Iterator[tuple[int, int | None, int]]:
    """Yield the start, end and depth of each outermost pair of brackets that opens where `starts` matches.

    A bracket that is never closed has no end, and is the last.
    """
    end = 0
    while opening := starts.search(text, end):
        expected: list[str] = []
        depth = 0
        for found in _STRUCTURE.finditer(text, opening.start()):
            if found[1] in _CLOSING:
                expected.append(_CLOSING[found[1]])
                depth = max(depth, len(expected))
            elif found[2] == expected[-1]:
                expected.pop()
                if not expected:
                    end = found.end()
                    break
        else:
            yield opening.start(), None, depth
            return
        yield opening.start(), end, depth


def json_in(brackets: str, depth: int) -> list[Any] | None:
    """Return the `Object`, or list of them, that a pair of brackets spells, or else None.

    Raises:
        TooDeep: Brackets are nested past the limit.
    """
    if depth > DEEPEST:
        raise TooDeep
    try:
        value: list[Any] | None = _parsed(brackets) if _START.match(brackets) else None
    except (ValueError, SyntaxError):
        return None
    return value if holds_objects(value) else None


def only_json(text: str) -> list[Any] | None:
    """A shortcut for a text that is strict JSON and nothing else: return what `json_in` would, or else None.

    In strict JSON every string stands where `outermost` looks for one, so that would find the whole text.
    """
    if not text.startswith(("{", "[")) or text.count("{") + text.count("[") > DEEPEST:
        return None
    try:
        value, end = _DECODER.raw_decode(text)
    except ValueError:
        return None
    return value if end == len(text) and holds_objects(value) else None


def holds_objects(value: Any) -> bool:
    """Whether this is an object or a list of objects."""
    return isinstance(value, Object) or (isinstance(value, list) and all(isinstance(each, Object) for each in value))


def _parsed(candidate: str) -> Any:
    try:
        return _DECODER.decode(candidate)
    except ValueError:
        return _DECODER.decode(" ".join(_as_json(candidate)))


def _as_json(candidate: str) -> list[str]:
    """Return the tokens in JSON's spelling instead of Python's, without trailing commas."""
    tokens: list[str] = []
    depth = 0
    for found in _TOKEN.finditer(candidate):
        token = _IN_JSON.get(found[0], found[0])
        if token in ("{", "["):
            depth += 1
            if depth > DEEPEST:
                raise TooDeep
        elif token in ("}", "]"):
            depth -= 1
            if tokens[-1] == "," and tokens[-2] not in ("{", "["):
                tokens.pop()
        elif token in ("'", '"'):
            raise ValueError("a string is never closed")
        elif token[0] in "'\"":
            token = json.dumps(_string(token))
        tokens.append(token)
    return tokens


def _string(literal: str) -> Any:
    if "\\" not in literal:
        return literal[1:-1]
    with suppress(ValueError):
        return json.loads(literal)
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")  # Python warns of an unknown escape, and keeps its backslash.
        return ast.literal_eval(literal)  # This is one string literal, so there is no code in it.
