"""Read lists and dicts as Python and numpy print them, which is how pandas saves them in a cell. Nothing is run."""

from __future__ import annotations

import ast
import re
import warnings
from collections import deque
from typing import Any

_TOKEN = re.compile(
    r"""\s*(?:
        (?P<text>[uUrR]?(?:'(?:[^'\\]|\\.)*'|"(?:[^"\\]|\\.)*"))
      | (?P<number>[-+]?\d+(?P<fraction>(?:\.\d*)?(?:[eE][-+]?\d+)?))(?![\w.+-])
      | (?P<call>(?:(?:np|numpy)\.)?(?:array|tensor|list|str_|u?int\d+|float\d+)\()
      | (?P<keyword>,\s*(?:dtype|device)=(?:'[^']*'|[\w.]+))
      | (?P<word>[A-Za-z][\w.]*|<NA>)
      | (?P<mark>[][(){}:,])
      | \S.*  # Nothing after this is looked at.
    )""",
    re.VERBOSE | re.DOTALL,
)
_CLOSING = {"[": "]", "(": ")", "{": "}"}
_WORDS = {
    **dict.fromkeys(["None", "null", "nan", "NaN", "np.nan", "NaT", "<NA>"]),
    **dict.fromkeys(["True", "true", "np.True_"], True),
    **dict.fromkeys(["False", "false", "np.False_"], False),
}


def parse(text: str) -> Any:
    """Return the value, with lists for tuples and arrays, and None for NaN. Raise ValueError if it is not one value.

    >>> parse("{'Theme': array([0, 5]), 'Source': [11 15], 'Time': nan}")
    {'Theme': [0, 5], 'Source': [11, 15], 'Time': None}
    """
    tokens = deque(token for token in _TOKEN.finditer(text.strip()) if not token["keyword"])
    value = _value(tokens)
    if tokens:
        raise ValueError("text follows the value")
    return value


def _value(tokens: deque[re.Match[str]]) -> Any:
    if not tokens:
        raise ValueError("the text ends too early")
    token = tokens.popleft()
    if token["text"]:
        return _string(token["text"])
    if token["number"]:
        return float(token["number"]) if token["fraction"] else int(token["number"])
    if token["word"] in _WORDS:
        return _WORDS[token["word"]]
    if token["call"]:
        (argument,) = _entries(tokens, ")")
        return argument
    if token["mark"] not in _CLOSING:
        raise ValueError("expected a value")
    entries = _entries(tokens, _CLOSING[token["mark"]])
    if token["mark"] != "{":
        return entries
    if any(isinstance(key, list | dict) for key, _ in entries) or len(dict(entries)) < len(entries):
        raise ValueError("a key is repeated, or is no name")
    return dict(entries)


def _entries(tokens: deque[re.Match[str]], end: str) -> list[Any]:
    """Read up to the closing bracket. numpy prints an array without commas, but none may lack only some."""
    entries, commas = [], 0
    while not _skip(tokens, end):
        entry = _value(tokens)
        if end == "}" and not _skip(tokens, ":"):
            raise ValueError("a colon is missing")
        entries.append((entry, _value(tokens)) if end == "}" else entry)
        commas += _skip(tokens, ",")
    if commas < len(entries) - 1 and (commas or end != "]"):
        raise ValueError("a comma is missing")
    return entries


def _skip(tokens: deque[re.Match[str]], mark: str) -> bool:
    return bool(tokens and tokens[0]["mark"] == mark and tokens.popleft())


def _string(literal: str) -> str:
    if "\\" not in literal:
        return literal.lstrip("uUrR")[1:-1]
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")  # Python warns of an unknown escape, and keeps it as it is.
        try:
            return str(ast.literal_eval(literal))
        except SyntaxError as error:
            raise ValueError(error.msg) from None
