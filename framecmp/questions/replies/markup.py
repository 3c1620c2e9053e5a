"""What every step of reading needs: the question, names and texts without their decoration, and a reply's JSON."""

from __future__ import annotations

import json
import re
from collections.abc import Callable, Collection, Iterable, Iterator
from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property, lru_cache
from itertools import islice
from typing import Any, NamedTuple

from framecmp.files import python_text
from framecmp.lexicon import Names
from framecmp.model import ASK_FRAMES, Range
from framecmp.pairing.outcome import Frame
from framecmp.pairing.texts import comparable

ACCENTS = "\u0300-\u036f\u0900-\u0963\u0966-\u0dff\u0e31-\u0e4e"  # And vowel signs. `\w` lacks both.
LETTER = rf"(?:[^\W_]|[{ACCENTS}])"
# Words that mark what they label as something other than the answer.
NOT_THE_ANSWER = re.compile(
    r"(?i)(?<![a-z])(?:alternat|candidate|reject|ruled|exclu|draft|example|wrong|incorrect|consider|previous|initial"
    r"|distractor|related|runner|options|unfilled|missing|not(?![a-z]))"
)
_WORD = re.compile(rf"(?:[^\W_\u3040-\u9fff]|[{ACCENTS}])+|[^\W_]")
_QUOTES = [*zip("\"'`“„„”‘‚«»‹「『", "\"'`”“””’‘»«›」』", strict=True), ("``", "''"), ("``", "``")]
_AROUND = [
    *_QUOTES,
    *zip("*_$[<(", "*_$]>)", strict=True),
    ("**", "**"),
    ("__", "__"),
    ("\\text{", "}"),
    ("\\boxed{", "}"),
]
_REMARK = re.compile(r"(?<=\S)\s?(?:[(（][^()（]*[)）]|\[[^][]*\])$")
_AROUND_NAME = re.compile(rf"\\[a-z]+{{|[\\*`\"“”«»]|\A[\W_]+|(?<={LETTER})(?:(?!{LETTER}).)+\Z")
_STRING = r""""(?:[^"\\\n]|\\.)*"|'(?:[^'\\\n]|\\.)*'"""
_PYTHON = re.compile(rf"{_STRING}|,(?=\s*[]}})])|[()]|None|True|False")
_AS_JSON = {",": "", "(": "[", ")": "]", "None": "null", "True": "true", "False": "false"}
_BRACKET = re.compile(r"[][{}]|```")
_BRACKET_OR_STRING = re.compile(rf"(?<=[\[{{(,:])\s*(?:{_STRING})(?=\s*(?:[]}}),:]|\Z))|{_BRACKET.pattern}")
_STARTS_AS_JSON = re.compile(r"""\{\s*(?:["'“]|\w+:)|\[\s*(?:[{]|\[\s*["'{]|"[^"\n]*",)""")
_TAG = re.compile(r"</?\w+>|```\w*")
DEEPEST = 30  # Brackets in brackets, or tags in tags. What is deeper is no answer.


class Unclear(Exception):
    """The reply may hold an answer, but it can't be read with certainty. The message says why."""


@dataclass
class Question:
    """All that the rules may know besides the reply. The gold's answer is no part of it."""

    ask: str  # frames, roles or all
    sentence: str
    frame_names: Names  # The lexicon's, or without one the gold's.
    role_names: Callable[[str], Names]  # Likewise, for a frame.
    target: str = ""
    unit: str = ""  # The target's lexical unit, if the gold has it.
    candidates: Collection[str] = ()  # For frames: the lexicon's frames that have the target's lexical unit.
    frame: str = ""  # For roles: the frame that was given.

    def role(self, written: object) -> str | None:
        """Return the role of the frame that a name stands for, whatever its decoration."""
        return self.role_names(self.frame).meant_by(name_of(written)) if isinstance(written, str) else None

    def has(self, text: str | None) -> bool:
        """Whether the text is in the sentence, white space aside."""
        return bool(text and text.strip() and (text in self.sentence or comparable(text) in self._comparable))

    def has_words(self, text: str) -> bool:
        """Whether the text's words are words of the sentence, whatever their case and the marks between them."""
        return spaced(text) in self._spaced

    def quotes(self, text: str | None) -> bool:
        """Whether the text is in the sentence, and is not just a part of a word."""
        return text is not None and self.has(text) and (self.has_words(text) or len(words_of(text)) != 1)

    def fits(self, frame: str) -> bool:
        """Whether the frame has the target's lexical unit. If that is unknown, any frame fits."""
        meant = self.frame_names.meant_by(frame)
        return meant in self.candidates if self.candidates else meant is not None

    def is_fitted_by(self, frames: list[Frame]) -> bool | None:
        """Whether an answer's frame fits, or half of its texts or targets are in the sentence. None if it has none."""
        if self.ask == ASK_FRAMES:
            return self.fits(frames[0].name)
        texts = [text for each in frames for text in each.target or (text for _, text in each.roles if text != "")]
        return 2 * sum(map(self.has, texts)) >= len(texts) if texts else None

    @cached_property
    def _comparable(self) -> str:
        return comparable(self.sentence)

    @cached_property
    def _spaced(self) -> str:
        return spaced(self.sentence)


class Found(NamedTuple):
    """An answer that is still to be checked. It lists the roles that it says are absent, too."""

    frames: list[Frame]
    how: str
    spans: list[Range]
    drafts: list[Range]  # Where the answers stand that were set aside.
    had_several: bool = False


def words_of(text: str) -> list[str]:
    """Return the words in lower case. In Chinese and Japanese, each character is one."""
    return _WORD.findall(text.casefold())


def spaced(text: str) -> str:
    """Return the words with spaces around them, so that `in` compares whole words."""
    return f" {' '.join(words_of(text))} "


def blanked(text: str, ranges: Iterable[Range]) -> str:
    """Return the text with spaces in these ranges, so that offsets into it still hold."""
    parts, done = [], 0
    for start, end in sorted(ranges):
        parts += [text[done:start], " " * (end - max(start, done))]
        done = max(done, end)
    return "".join(parts) + text[done:]


@lru_cache(4096)
def name_of(written: str) -> str:
    """Return a name without the marks around it and the remark after it."""
    return _AROUND_NAME.sub("", _REMARK.sub("", written[:200].strip(" *_`:")))


def text_of(written: str, question: Question) -> str:
    """Return a text without its decoration. Marks that the sentence has in that place are no decoration."""
    forms = [written.strip()]
    for form in islice(forms, 20):  # The list grows by a layer of decoration at a time.
        if form and form in question.sentence:
            return form
        forms += [inner.strip() for inner in _without_a_layer(form, question)]
    return next(filter(question.has, reversed(forms)), forms[-1])


def _without_a_layer(text: str, question: Question) -> list[str]:
    """Return what is left without the marks around a text, the remark after it, or what follows its quotation."""
    inner = [text[len(a) : -len(b)] for a, b in _AROUND if text.startswith(a) and text[len(a) :].endswith(b)]
    if question.has(text) or any(map(question.has, inner)):
        return inner
    inner = [each for each in inner if text[-1] not in each.rstrip("*")]
    if "\\$" in text:  # Markdown would take it for the start of a formula.
        return [*inner, text.replace("\\$", "$")]
    if remark := _REMARK.search(text):
        return [*inner, text[: remark.start()]]
    for opener, closer in (pair for pair in _QUOTES if text.startswith(pair[0])):
        # A comma and another quotation may be more of the answer.
        ends = re.compile(rf"(?={re.escape(closer)}(?!\w|[,;] .{{0,80}}{re.escape(opener)}))").finditer(
            text, len(opener) + 1
        )
        for end in (each.start() for each in reversed(list(islice(ends, 4)))):
            inner += [text[: end + len(closer)], text[len(opener) : end]]
    return inner


class Object(list[tuple[str, Any]]):
    """A JSON object, in which a key may be repeated."""


class Json(NamedTuple):
    value: Any
    span: Range
    before: str  # What else is on its first line, without tags.
    after: str  # Likewise on its last.

    def stands_apart(self) -> bool:
        """Whether it starts its line or follows a colon, and has no word after it."""
        return not words_of(self.before.rpartition(":")[2] + self.after)


_DECODER = json.JSONDecoder(object_pairs_hook=Object, parse_int=str, parse_float=str, strict=False)


def parsed(text: str) -> Any:
    """Return the value of JSON, which may have trailing commas or Python's spelling. Return None if it is none."""
    with suppress(ValueError, RecursionError):
        return _DECODER.decode(text)
    with suppress(ValueError, RecursionError):
        return _DECODER.decode(_PYTHON.sub(_as_json, text)) if text.startswith(("{", "[")) else None
    return None


def _as_json(token: re.Match[str]) -> str:
    return _AS_JSON[token[0]] if token[0] in _AS_JSON else json.dumps(python_text.parse(token[0]))


def scan(text: str, question: Question) -> tuple[list[Json], str, list[Range]]:
    """Return the outermost JSON, the text without JSON whether it parses or not, and where brackets never close."""
    found, hidden, unclosed, done = [], [], [], 0
    for start, end, is_closed in sorted(_brackets(text)):
        if start < done:
            continue
        starts_as_json = _STARTS_AS_JSON.match(text, start) and not text[start - 1 : start].isalpha()
        if is_closed and (value := parsed(text[start:end])) is not None:
            before, after = text[max(start - 200, 0) : start].split("\n")[-1], text[end : end + 200].split("\n")[0]
            found.append(Json(value, (start, done := end), _TAG.sub("", before), _TAG.sub("", after)))
        elif not is_closed and (starts_as_json or text[start] not in question.sentence):  # Else it may be quoted.
            unclosed.append((start, done := end))
        if starts_as_json and not re.fullmatch(r"\[[^][{]*\]", text[start:end]):  # That may be a role's pieces.
            hidden.append((start + 1, done := end))
    return found, blanked(text, hidden + unclosed), unclosed


def _brackets(text: str) -> Iterator[tuple[int, int, bool]]:
    """Yield where each bracket opens and ends, and whether it was closed. One that is not ends at a code fence."""
    opened: list[int] = []
    done = 0
    while mark := (_BRACKET_OR_STRING if opened else _BRACKET).search(text, done):
        done = mark.end()
        if mark[0] in ("{", "["):
            opened.append(mark.start())
        elif mark[0] == "```":
            yield from ((start, mark.start(), False) for start in opened)
            opened = []
        elif mark[0] in ("}", "]") and opened:
            start = opened.pop()
            if len(opened) < DEEPEST:
                yield start, done, True
    yield from ((start, len(text), False) for start in opened)
