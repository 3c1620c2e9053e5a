"""Read lists and dicts as Python and numpy print them, which is how pandas saves them in a cell. Nothing is run."""

from __future__ import annotations

import ast
import re
import warnings
from typing import Any

_TOKEN = re.compile(
    r"""\s*(?:
        (?P<text>[uUrR]?(?:'(?:[^'\\]|\\.)*'|"(?:[^"\\]|\\.)*"))
      | (?P<number>[-+]?\d+(?P<fraction>(?:\.\d*)?(?:[eE][-+]?\d+)?))(?![\w.+-])
      | (?P<call>(?:(?:np|numpy)\.)?(?:array|tensor|list|str_|u?int\d+|float\d+)\()
      | (?P<keyword>(?:dtype|device)=(?:'[^']*'|[\w.]+))
      | (?P<word>[A-Za-z][\w.]*|<NA>)
      | (?P<mark>\S)
    )""",
    re.VERBOSE | re.DOTALL,
)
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
    parser = _Parser(text.strip())
    value = parser.value()
    if parser.token is not None:
        raise ValueError("text follows the value")
    return value


class _Parser:
    def __init__(self, text: str) -> None:
        self._tokens = _TOKEN.finditer(text)
        self.token = next(self._tokens, None)

    def value(self) -> Any:
        token = self._take()
        if token["text"]:
            return _string(token["text"])
        if token["number"]:
            return float(token["number"]) if token["fraction"] else int(token["number"])
        if token["word"] in _WORDS:
            return _WORDS[token["word"]]
        if token["call"]:
            return self._argument()
        if token["mark"] == "{":
            return self._dict()
        if token["mark"] in ("[", "("):
            return self._list("]" if token["mark"] == "[" else ")")
        raise ValueError(f"unexpected {token[0]}")

    def _argument(self) -> Any:
        """Read the rest of `array([0, 5], dtype=object)` or `np.int64(0)`."""
        value = self.value()
        while self._skip(","):
            if not self._take()["keyword"]:
                raise ValueError("a second argument")
        self._expect(")")
        return value

    def _list(self, end: str) -> list[Any]:
        """numpy prints an array without commas. A list that lacks only some of its commas is an error."""
        entries = []
        commas = 0
        while not self._skip(end):
            entries.append(self.value())
            commas += self._skip(",")
        if commas < len(entries) - 1 and (commas or end != "]"):
            raise ValueError("a comma is missing")
        return entries

    def _dict(self) -> dict[Any, Any]:
        entries: dict[Any, Any] = {}
        while not self._skip("}"):
            key = self.value()
            if isinstance(key, list | dict) or key in entries:
                raise ValueError("a key is repeated, or is no name")
            self._expect(":")
            entries[key] = self.value()
            if not self._skip(","):
                self._expect("}")
                break
        return entries

    def _take(self) -> re.Match[str]:
        token, self.token = self.token, next(self._tokens, None)
        if token is None:
            raise ValueError("the text ends too early")
        return token

    def _skip(self, mark: str) -> bool:
        return self.token is not None and self.token["mark"] == mark and bool(self._take())

    def _expect(self, mark: str) -> None:
        if not self._skip(mark):
            raise ValueError(f"expected {mark}")


def _string(literal: str) -> str:
    if "\\" not in literal:
        return literal.lstrip("uUrR")[1:-1]
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")  # Python warns of an unknown escape, and keeps it as it is.
        try:
            return str(ast.literal_eval(literal))
        except SyntaxError as error:
            raise ValueError(error.msg) from None
