"""What the readers of frames and of roles share: the question, decoration, JSON, and the choice among answers."""

from __future__ import annotations

import json
import re
from collections.abc import Callable, Collection, Iterable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property, lru_cache
from itertools import accumulate
from typing import Any, NamedTuple, TypeVar

from framecmp.files import python_text
from framecmp.lexicon import Names
from framecmp.model import Range
from framecmp.pairing.texts import comparable

_T = TypeVar("_T")

# \w lacks accents, and the vowel signs of Hebrew, Arabic and the scripts from Devanagari to Lao.
LETTER = r"[\w\u0300-\u036f\u0591-\u05bd\u064b-\u065f\u0900-\u0963\u0970-\u0eff]"
WORD = re.compile(rf"[\u0e00-\u0eff\u3040-\u9fff]|(?:(?![\u3040-\u9fff]){LETTER})+")  # Some scripts have no spaces.
FENCE = re.compile("```+")
FORMATTING_TAGS = "b|i|u|em|strong|code|mark|span|p|div|pre|li|ul|ol|br|h[1-6]|thead|tbody"
MARKUP = re.compile(
    r"\*+|(?<!`)(?!(?<=[^\w`*])`` |(?<=\w-)`)`+"  # Not the Treebank's quote mark, nor the letter in al-`Ala.
    rf"|\\(?=[_&%#*])|\\(?:boxed|text\w{{0,3}}|math\w{{0,3}}|emph)\b|</?(?:{FORMATTING_TAGS})/?>"
)
BULLET = re.compile(
    r"\s*(?:(?:[-*+•–—>#]+|\\item|\(?(?:\d{1,2}|[A-Za-z]|[ivx]+)[.)]|\[[\dx ]\])\s+|[^\w\s!-~“‘«„‚「『]+)*"
)
REMARK = re.compile(r"[(\[（][^()\[\]（）]*[)\]）]")
QUOTATION = re.compile(
    r"""``[^`'\n]+''|"[^"\n]+"|[“”][^“”\n]+”|„[^„“”\n]+[“”]|[«»][^«»\n]+[«»]|‹[^‹›\n]+›|「[^「」\n]+」|『[^『』\n]+』"""
    r"""|(?<!\w)['‘‚](?:[^'‘’\n]|(?<=\w)['’](?=\w)|(?<= )'(?=\w{1,2} ))+['’‘](?!\w)"""
)
# Words by which a reply sets something apart from its answer.
SET_APART = re.compile(
    r"(?<![a-z])(?:alternat|reject|incorrect|wrong|exclud|discard|rule[ds][ _]out|candidate|option|considered|draft"
    r"|example|runner|previous|initial|distractor|eliminat|possible|another|could also)",
    re.IGNORECASE,
)

_NAME = re.compile(rf"{LETTER}{{1,80}}(?:[ -]{LETTER}{{1,80}}){{0,7}}")
_STRING = r""" "(?:[^"\\\n]|\\.)*" | '(?:[^'\\\n]|\\.)*' """
# The brace of a command such as \boxed{…} is decoration.
_OPENING = re.compile(r"\\[A-Za-z]+\{(?!\s*[\"'][^\"'\n]*[\"']\s*:)|(?P<bracket>[{\[])")
_OPENS_JSON = re.compile(r"""(?P<bracket>\{\s*["'}]|\[\s*[{\]])""")
# A quote mark starts a string only where a key or a value can start, so the apostrophe in {don't} starts none.
_STRUCTURE = re.compile(rf"([{{\[,:(]) (?:\s*(?:{_STRING}))? | ([}}\]])", re.VERBOSE)
_TRAILING_COMMA = re.compile(r'("(?:[^"\\]|\\.)*"?)|,(?=\s*[}\]])')
_WORD_OR_LINE_END = re.compile(r"</\w+>|(\w)|\n|\Z")


class Unclear(Exception):
    """The reply seems to hold an answer, but it is not certain which. The argument says why."""


@dataclass(frozen=True)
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

    def has(self, text: str | None) -> bool:
        """Whether the text is in the sentence, white space aside. Whole words may differ in letter case."""
        key = comparable(text or "")
        return bool(key) and (key in self._squeezed or self.has_words(text))

    def has_words(self, text: str | None) -> bool:
        """Whether the text is in the sentence as whole words."""
        if not text or squeezed(text) not in self._squeezed.casefold():
            return False
        (letters, edges), key = self._letters, "".join(words_of(text))
        return bool(key) and any(letters.startswith(key, start) and start + len(key) in edges for start in edges)

    def has_most(self, texts: Iterable[str | None]) -> bool:
        """Whether there are texts, and at least half of them are in the sentence. An answer then fits the question."""
        found = [self.has(text) for text in texts if text]
        return 0 < len(found) <= 2 * sum(found)

    def is_sentence(self, text: str) -> bool:
        return "".join(words_of(text)) == self._letters[0]

    @cached_property
    def _squeezed(self) -> str:
        return comparable(self.sentence)

    @cached_property
    def _letters(self) -> tuple[str, set[int]]:
        """The sentence's words run together, and the offsets at which they meet."""
        words = words_of(self.sentence)
        return "".join(words), {0, *accumulate(map(len, words))}


def squeezed(text: str) -> str:
    return comparable(text).casefold()


def words_of(text: str) -> list[str]:
    return WORD.findall(text.casefold())


def name_at(text: str, start: int, names: Names) -> str:
    """Return the longest name that starts here, as it is written, or ""."""
    found = _NAME.match(text, start)
    written = found[0] if found else ""
    while written and not names.meant_by(written):
        written = written[: max(written.rfind(" "), written.rfind("-"), 0)]
    return written


def names_in(text: str, names: Names) -> Iterator[tuple[str, int]]:
    """Yield each name in the text, in any spelling, with its offset."""
    done = 0
    for word in re.finditer(f"{LETTER}+", text):
        if word.start() >= done and (name := name_at(text, word.start(), names)):
            yield name, word.start()
            done = word.start() + len(name)


def blanked(text: str, ranges: Iterable[Range]) -> str:
    """Return the text with line breaks in place of these ranges, so that all offsets stay."""
    parts, done = [], 0
    for start, end in sorted(ranges):
        if end > done:
            parts += [text[done:start], "\n" * (end - max(start, done))]
            done = end
    return "".join(parts) + text[done:]


class Object(list[tuple[str, Any]]):
    """A JSON object as a list of keys and values, because a reply may repeat a key."""


class Number(str):
    """A number in JSON, as it was written."""


class Found(NamedTuple):
    """A piece of JSON, or a list in another form, and where it stands in the reply."""

    value: Any
    start: int
    end: int
    stands_out: bool = True  # It starts its line or follows a colon, and no word follows it on its line.
    counts: bool = True  # Within a line, {} or [] is more likely a check box or the value of one role.

    @property
    def span(self) -> Range:
        return self.start, self.end


class Scanned(NamedTuple):
    """A reply, with its JSON."""

    text: str
    found: list[Found]
    broken: list[Range]  # Objects that don't parse.
    unclosed: list[Range]  # From each bracket that never closes to the next code fence.


_DECODER = json.JSONDecoder(
    object_pairs_hook=Object, parse_int=Number, parse_float=Number, parse_constant=lambda _: None
)


def scan(text: str) -> Scanned:
    """Find the outermost JSON of each part between code fences."""
    scanned = Scanned(text, [], [], [])
    if text.startswith(("{", "[")):  # Its strings may have code fences.
        with suppress(ValueError):
            return scanned._replace(found=[Found(_DECODER.decode(text), 0, len(text))])
    edges = [0, *(at for fence in FENCE.finditer(text) for at in fence.span()), len(text)]
    for start, end in zip(edges[::2], edges[1::2], strict=True):
        _scan_part(scanned, start, end)
    return scanned


def _scan_part(scanned: Scanned, first: int, last: int) -> None:
    text, done, after = scanned.text, first, None
    for start, end, value in _values(scanned, first, last, _OPENING):
        _, line_break, before = text[done:start].rpartition("\n")
        starts_line = bool(line_break or done == first) and not before.strip()
        if after is None or after.start() < end:  # To search anew after each {} would take quadratic time.
            after = _WORD_OR_LINE_END.search(text, end, last)
        ends_line = not (after and after[1])
        is_introduced = starts_line or before.rstrip(" \t*`").endswith((":", "：", ">")) or BULLET.fullmatch(before)
        counts = bool(value) or (starts_line and ends_line)
        scanned.found.append(Found(value, start, end, bool(is_introduced) and ends_line, counts))
        done = end


def _values(scanned: Scanned, start: int, last: int, opening: re.Pattern[str]) -> Iterator[tuple[int, int, Any]]:
    """Yield each outermost pair of brackets that parses, with its value. Note those that don't in `scanned`."""
    text = scanned.text
    while found := opening.search(text, start, last):
        if not found["bracket"]:
            start = found.end()
            continue
        first, end = found.start(), _closed_at(text, found.start(), last)
        if end is None:
            scanned.unclosed.append((first, last))
            return
        if (value := parsed(text[first:end])) is not None:
            yield first, end, value
        elif _OPENS_JSON.match(text, first) or (text[first] == "{" and ":" in text[first:end]):
            scanned.broken.append((first, end))
        else:  # Other brackets hide nothing, as in [Answer: {…}].
            yield from _values(scanned, first + 1, end - 1, _OPENS_JSON)
        start = end


def _closed_at(text: str, start: int, last: int) -> int | None:
    expected = []
    for found in _STRUCTURE.finditer(text, start, last):
        if found[1] in ("{", "["):
            expected.append("}" if found[1] == "{" else "]")
        elif found[2] == expected[-1]:
            expected.pop()
            if not expected:
                return found.end()
    return None


def parsed(text: str) -> Any:
    """Return the object or list that the text spells, in JSON or as Python prints it, or else None."""
    if text.lstrip().startswith(("{", "[")):
        with suppress(ValueError):
            return _DECODER.decode(_TRAILING_COMMA.sub(lambda found: found[1] or "", text))
        with suppress(ValueError):
            return _as_json(python_text.parse(text))
    return None


def _as_json(value: Any) -> Any:
    if isinstance(value, dict):
        return Object((str(key), _as_json(each)) for key, each in value.items())
    if isinstance(value, list):
        return list(map(_as_json, value))
    return Number(value) if type(value) in (int, float) else value


@lru_cache(10_000)
def key_words(key: str) -> list[str]:
    """Return the words of a key or a label, such as `frameName` or `**Role 1**`."""
    spaced = re.sub(r"(?<=[a-z])(?=[A-Z])", " ", key.replace("FrameNet", "framenet")).lower()
    return re.findall(r"[^\W\d_]+", REMARK.sub(" ", spaced)) or re.findall(r"[^\W\d_]+", spaced)


def preferred(answers: Sequence[tuple[_T, Found]], fits: Callable[[_T], bool]) -> list[tuple[_T, Found]]:
    """Return the answers that fit, or else the empty ones, or else all. Of those, prefer the ones that stand out."""
    kept = [each for each in answers if fits(each[0])] or [each for each in answers if not each[0]] or list(answers)
    return [each for each in kept if each[1].stands_out] or kept


def check_not_set_apart(text: str, start: int) -> None:
    """The last of several answers is taken as a correction. That is unsafe after a heading such as "Alternative:"."""
    heading = re.sub(r"```\w*", "", text[max(start - 200, 0) : start]).rstrip().rpartition("\n")[2]
    if not heading.rstrip("* ").endswith((".", "!", "?")) and SET_APART.search(heading.rpartition(". ")[2]):
        raise Unclear("it has several answers, and the last may be no correction")
