"""Roles outside JSON. Tags, lines, tables and marked phrases are turned into the values that JSON would give."""

from __future__ import annotations

import html
import re
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import lru_cache
from typing import Any

from framecmp.model import Range
from framecmp.questions.replies.markup import (
    BULLET,
    FORMATTING_TAGS,
    MARKUP,
    QUOTATION,
    REMARK,
    Found,
    Object,
    Question,
    Unclear,
    blanked,
    key_words,
    name_at,
)

# The words of keys, labels and columns that give an answer its structure. Many are also roles of some frame.
NAME_WORDS = frozenset("role name label type fe element argument arg tag slot key category".split())
TEXT_WORDS = frozenset("text span value words word phrase content filler quote string tokens mention filled by".split())
REMARK_WORDS = frozenset(
    "explanation reason reasoning rationale why note notes comment description definition meaning justification "
    "confidence score probability start end begin offset offsets index id no core coreness thought thoughts thinking "
    "analysis summary status".split()
)
WRAPPER_WORDS = frozenset(
    "roles elements fes arguments args answer result results output response data annotation annotations labels spans "
    "core non noncore peripheral extra thematic frame semantic final json parameters properties items item content "
    "message prediction table o the other in from sentence".split()
)
_OWN_WORDS = NAME_WORDS | TEXT_WORDS | REMARK_WORDS | WRAPPER_WORDS
_ABOUT_QUESTION = re.compile(
    r"(?:(?:the|marked|evoked|evoking|framenet|semantic|original|input) )*(?:frame(?: name| id| evoked)?|target|tgt|t"
    r"|lu|lexical unit|sentence|trigger|predicate|verb|lemma|(?:marked|evoking) word)(?: word| text| verb| span)?"
)

_TAG = re.compile(r"<(/?)([^\s<>/=]+)((?:\s[^<>]{0,300}?)?)(/?)>")
_ATTRIBUTE = re.compile(r"""(?<![\w:-])([\w:-]+)\s*=\s*(?:"([^"]*)"|'([^']*)'|([^\s"']+))""")
_DEEPEST_TAG = 20
_LINE_BREAK = re.compile(r"<br ?/?>|</(?:li|p|div|h[1-6])>")
_SEPARATOR = re.compile(r"[-=]{1,2}>|<-{1,2}|:=|::|==|[:：=→⇒←⟶➔➜—]|(?<=\s)(?:--?|–|~)(?=\s)")
_BETWEEN_PAIRS = re.compile(
    r"((?:[,;|.]\s|(?!(?<=\d),\d)[,;，；、]|\s(?:\||/|and)\s|\s(?=\**[A-Z]\w*\**[:=]))\s*(?:and\s)?)"
)
_COLUMNS = [re.compile(each) for each in (r"(?<!\\)[|│]", r"\t", r"(?<!\\)&(?=.{0,300}\\\\)", r"(?<=\S) {2,}(?=\S)")]
_COMMA = re.compile("[,;]")
_NEXT_LINE = re.compile(r"\s+(?:[-*•] )?(.+)")
_RULE = re.compile(r"[\s|:+=─-╿-]*|\s*\\(?:hline|\w+rule)\s*")
_NAME = r"[*_`]{0,3}(?P<name>[^\W\d_][\w\\-]{0,40})[*`]{0,3}"
_MARKED = rf"(?P<text>{QUOTATION.pattern}|\*\*[^*\n]+\*\*|(?<!`)`[^`\n]+`|\[[^\[\]\n]+\])"
_PLAIN = r"(?P<text>(?:(?! is the | are the )[^,;:\"“”\n]){1,200}?)"
_PHRASES = [
    re.compile(pattern)
    for pattern in (
        rf"(?P<text>\[[^\[\]\n]+\])(?:_?[{{(<\[]|[_/:]|<sub>)?{_NAME}",  # [Ada]Donor
        rf"[\[(]['\"]?{_NAME}['\"]?(?: ?[:,|=] ?| )(?P<text>[^\[\]()=\n]+)[\])]",  # [Donor Ada]
        rf"\[{_NAME}\](?P<text>[^\[\]\n]+)\[/\w+\]",  # [Donor]Ada[/Donor]
        rf"[\[({{](?P<text>[^\[\](){{}}\n]{{1,200}}?)(?: ?[:,|/] ?| )['\"]?{_NAME}['\"]?[\])}}]",  # (Ada, Donor)
        rf"{_MARKED} ?[(\[]{_NAME}[)\]]",  # "Ada" (Donor)
        rf"(?<!\w){_NAME}(?: role| element)? (?:is|are|was|would be)(?: filled by| expressed by)? "
        rf"(?:{_MARKED}|{_PLAIN.replace('<text>', '<plain>')}"
        r"(?<!\.\w)(?<! )(?=[,;]? and (?:the )?\S+ (?:is|are) |[,;] the |\.?$|\. ))",
        rf"{_MARKED} (?:is|are|as|fills|(?:acts|serves) as) (?:the )?(?:role (?:of )?)?{_NAME}",
        rf"(?:^|(?<=[,;.] ))(?:and )?{_PLAIN} (?:is|are|fills) the {_NAME}(?: role)?(?=[,;.]|$)",
    )
]
_DOUBT = re.compile(r"\b(?:not|no|never|if|whether|might|may|could|perhaps|maybe|or|thought)\b|n['’]t\b|\?", re.I)


@lru_cache(10_000)
def is_own_word(key: str) -> bool:
    """Whether a key or a label could be that of a wrapper, a field or a column."""
    return _OWN_WORDS.issuperset(key_words(key))


@lru_cache(10_000)
def is_about_question(key: str) -> bool:
    """Whether a key introduces the frame, the target or the sentence."""
    return bool(_ABOUT_QUESTION.fullmatch(" ".join(key_words(key))))


@lru_cache(10_000)
def is_name_key(key: str) -> bool:
    words = set(key_words(key))
    return bool(words & NAME_WORDS) and words <= NAME_WORDS | {"frame", "semantic"} and not is_about_question(key)


@lru_cache(10_000)
def is_text_key(key: str) -> bool:
    words = set(key_words(key))
    return bool(words & TEXT_WORDS) and not words & REMARK_WORDS and is_own_word(key)


@lru_cache(10_000)
def bare_name(written: str) -> str:
    """Return a name without its decoration."""
    name = MARKUP.sub("", written[:200])
    name = BULLET.sub("", name, count=1)
    name = REMARK.sub("", name) if re.search(r"\w", REMARK.sub("", name)) else name
    return re.sub(r"^[\W_]+", "", name).rstrip(" \t_:：.,;=-\"'“”‘’«»<>[]{}()$")


@lru_cache(10_000)
def _names_within(written: str) -> tuple[str, ...]:
    """Return what may be the name in a label such as `**Donor**`, `Giving.Donor` or `the Donor role`."""
    name = bare_name(written)
    core = re.sub(r"(?i)^(?:(?:the|core|role|fe|frame element)[ _])+|[ _]?(?:role|fe|text|span)$", "", name)
    return tuple(dict.fromkeys([name, re.split(r"(?<=\w)[.:(](?=\w)", name)[-1], core]))


class Roles:
    """The roles of one frame, as a reply may write them."""

    def __init__(self, question: Question, frame: str) -> None:
        self.question = question
        self.frame = frame
        self.names = question.role_names(frame)

    def named(self, written: object) -> str:
        """Return a role's name without decoration and words such as "the … role", or "" if it is no role."""
        if not isinstance(written, str) or len(written) > 200:
            return ""
        if self.names.meant_by(written):
            return written
        name = next((each for each in _names_within(written) if self.names.meant_by(each)), "")
        return "" if name not in ("", bare_name(written)) and self.question.has(bare_name(written)) else name

    def is_plain(self, written: str) -> bool:
        """Whether this is a role, and can't be a word that gives an answer its structure."""
        return bool(self.named(written)) and not is_own_word(written) and not is_about_question(written)

    def quotes(self, text: str) -> bool:
        """Whether this is words of the sentence, decoration aside."""
        return any(map(self.question.has_words, pieces_in(text, self.question)))

    def weight(self, written: object) -> int:
        """How surely this is meant as a name. A text may happen to be one, as in "Theme: time"."""
        name = self.named(written)
        return 0 if not name else 1 + (name in self.names) + (name not in self.question.sentence)


def tags(text: str, roles: Roles) -> list[Found]:
    """Return each run of XML elements as an object. A run ends at a line that is not of the sentence."""
    stack: list[tuple[re.Match[str], list[tuple[str, Any, int, int]]]] = []
    top: list[tuple[str, Any, int, int]] = []
    for tag in _TAG.finditer(text):
        is_closing, name, attributes, is_empty = tag.groups()
        if re.fullmatch(FORMATTING_TAGS, name) and not attributes and not (stack and name == "span"):
            continue
        if not is_closing and len(stack) < _DEEPEST_TAG:
            stack.append((tag, []))
        while (is_closing or is_empty) and any(opening[2] == name for opening, _ in stack):
            opening, children = stack.pop()
            siblings = stack[-1][1] if stack else top
            if opening[2] == name:
                content = html.unescape(_TAG.sub("", text[opening.end() : tag.start()]))
                siblings += [
                    (*each, opening.start(), tag.end()) for each in _element(opening, content, children, roles)
                ]
                break
            siblings += children
    runs: list[Found] = []
    for name, value, start, end in top + [child for _, children in stack for child in children]:
        between = text[runs[-1].end : start] if runs else ""
        if not runs or ("\n" in between and re.search(r"[^\W\d]", between) and not roles.question.has(between)):
            runs.append(Found(Object(), start, end))
        runs[-1].value.append((name, value))
        runs[-1] = runs[-1]._replace(end=end)
    return runs


def _element(tag: re.Match[str], content: str, children: list[Any], roles: Roles) -> list[tuple[str, Any]]:
    name, inner = tag[2], Object(child[:2] for child in children)
    fields = Object((key, html.unescape("".join(values))) for key, *values in _ATTRIBUTE.findall(tag[3]))
    if inner and all(key in ("tr", "td", "th", "dt", "dd") for key, _ in inner):
        return [(name, [value for _, value in inner])]
    if roles.named(name) and not is_own_word(name) and roles.question.has(content):
        return [(name, content), *inner]  # One role may lie within another.
    if name in ("td", "th") or not (fields or inner):
        return [(name, content)]
    return [(name, Object([*fields, *(inner or [("text", content)] * bool(content.strip()))]))]


@dataclass
class _Entry:
    """A label and its text, with the lines that belong to it."""

    label: str
    text: str
    indent: int = 0
    is_listed: bool = False  # It has a bullet or a number.
    below: Object = field(default_factory=Object)


class _Lines:
    """Groups the lines of a reply into lists of labels and into tables."""

    def __init__(self, roles: Roles) -> None:
        self.found: list[Found] = []
        self._roles = roles
        self._question = roles.question
        self._entries: list[_Entry] = []
        self._rows: list[list[str]] = []
        self._labels: set[str] = set()
        self._start = self._end = self._run = 0  # `_run` counts the entries or rows since the last blank one.

    def add(self, line: re.Match[str]) -> None:
        if not line[0].strip():
            return
        if self._rows and _RULE.fullmatch(line[0]):
            self._end = line.end()
            return
        bullet = next(BULLET.finditer(line[0]))[0]
        body, indent = line[0].removeprefix(bullet).strip(), len(line[0]) - len(line[0].lstrip())
        follows_blank = line.string.count("\n", self._end, line.start()) > 1
        is_listed = bool(bullet.strip(" #"))
        cells = re.split(r"\t| \| ", body)
        is_row = len(cells) > 1 and any(map(self._roles.named, cells))
        is_row = is_row or line[0].lstrip().startswith(("|", "│"))
        if self._rows and not is_row and (cells := self._cells(body)):
            is_row = len(cells) == len(self._rows[0]) and not _SEPARATOR.search(cells[0])
        pairs = [] if is_row else self._pairs(body)
        if is_below := self._belongs_to_last(body, pairs, indent, is_listed, follows_blank):
            is_field = pairs and pairs[0][1] and not self._roles.quotes(body)
            self._entries[-1].below.extend(pairs if is_field else [("", body)])
        elif pairs:
            is_again = follows_blank and self._run > 1 and self._roles.named(pairs[0][0]) in self._labels
            # Explanation is a role of many frames, so only the next line shows whether it is a heading.
            following = _NEXT_LINE.match(line.string, line.end())
            is_heading = not pairs[0][1] and is_own_word(pairs[0][0])
            if self._rows or is_again or (is_heading and not (following and self._roles.quotes(following[1]))):
                self.close()
            self._entries += [_Entry(*pair, indent, is_listed) for pair in pairs]
            self._labels.update(self._roles.named(label) for label, _ in pairs if self._roles.is_plain(label))
        elif cells := self._cells(line[0].strip() if line[0].lstrip().startswith("│") else body):
            if self._entries or (follows_blank and self._run > 1) or (self._rows and cells == self._rows[0]):
                self.close()
            self._rows.append(cells)
        else:
            self.close()
            return
        self._start = self._start if self._start < self._end else line.start()
        self._end, self._run = line.end(), 1 if follows_blank else self._run + (not is_below)

    def close(self) -> None:
        entries = [each for each in self._entries if self._counts(each)]
        pairs = Object((each.label, self._value(each)) for each in entries)
        value: Any = self._rows or pairs
        before_names = Counter(label.strip() for label, text in pairs if self._roles.named(text))
        has_fields = any(is_name_key(label) or count > 1 for label, count in before_names.items())
        if has_fields and all(is_own_word(label) or not self._roles.named(label) for label, _ in pairs):
            value = _records(pairs)
        # A line of prose may have a comma or a colon too.
        is_prose = not any(each.is_listed or self._roles.named(each.label) for each in entries)
        is_prose = is_prose and not (self._rows[1:] and all(map(is_own_word, self._rows[0])))
        texts = [text for row in self._rows or pairs for text in row if isinstance(text, str)]
        if value and (not is_prose or any(self._question.has_words(bare_name(text)) for text in texts)):
            self.found.append(Found(value, self._start, self._end))
        self._entries, self._rows, self._labels, self._start, self._run = [], [], set(), self._end, 0

    def _belongs_to_last(
        self, body: str, pairs: list[tuple[str, str]], indent: int, is_listed: bool, follows_blank: bool
    ) -> bool:
        last = self._entries[-1] if self._entries else None
        if last is None or not self._roles.named(last.label) or not re.search(r"\w", body):
            return False
        if body.rstrip("*").endswith(":") and (self._roles.named(body) or not is_text_key(body)):
            return False
        if is_own_word(last.label) and self._roles.named(last.text):
            return False  # As in "role: Donor", where the frame has a role called Role.
        if pairs and self._roles.weight(body) < 3 and self._roles.quotes(body) and not last.text:
            return True  # The text has a dash, or is also a role's name.
        if pairs and (self._roles.named(pairs[0][1]) or self._roles.named(pairs[0][0])):
            return is_own_word(pairs[0][0]) and indent > last.indent and not is_own_word(last.label)
        if indent > last.indent or last.text:
            return indent > last.indent
        if pairs and not self._question.has(body):
            return is_own_word(pairs[0][0]) and bool(pairs[0][1])
        return not follows_blank or not last.below or (is_listed and self._question.has(body))

    def _value(self, entry: _Entry) -> Any:
        if not entry.below:
            return entry.text
        if entry.text or any(label for label, _ in entry.below):
            return Object([("", entry.text), *entry.below] if entry.text else entry.below)
        texts = [text for _, text in entry.below]
        quoted = [text for text in texts if any(map(self._question.has, pieces_in(text, self._question)))]
        if quoted or is_own_word(entry.label):
            return quoted
        if texts[1:] or texts[0].endswith((".", "!", ":")):
            raise Unclear(f"what follows {bare_name(entry.label)} may be its text or a remark")
        return texts

    def _counts(self, entry: _Entry) -> bool:
        """A label that is no role is a wrong role, unless it only starts a line of prose."""
        if entry.is_listed or is_text_key(entry.label) or any(map(self._roles.named, (entry.label, entry.text))):
            return True
        is_in_place = not self._entries[0].is_listed and not entry.text.endswith((".", "!", "?", ":"))
        return is_in_place or self._question.has(entry.text)

    def _pairs(self, line: str) -> list[tuple[str, str]]:
        """Return the labels of a line, each with its text."""
        whole = self._pair(line)
        if whole and self._question.has(whole[1]) and not self._roles.named(whole[1]):
            return [whole]
        if whole and self._question.has(whole[0]) and self._roles.weight(whole[1]) > 1:
            return [whole]
        first, *rest = _BETWEEN_PAIRS.split(line)
        parts, starts_with_pair = [[first]], all(self._pair(first) or [""])
        for between, part in zip(rest[::2], rest[1::2], strict=True):
            pair = None if self._question.has(part) else self._pair(part)
            is_label = pair and pair[1] and (" " not in pair[0].strip() or any(map(self._roles.named, pair)))
            is_labelled = pair and self._roles.named(pair[0]) and part.startswith(pair[0])
            # What comes before the first pair is a lead-in, or else the start of that pair's text.
            if is_label and (parts[1:] or starts_with_pair or (between.strip() and is_labelled)):
                parts.append([part])
            else:
                parts[-1] += [between, part]
        if not parts[1:]:
            return [whole] if whole else []
        pairs = map(self._pair, (re.sub(r"(?<!\.\w)(?<! )\.$", "", "".join(part)) for part in parts))
        return [pair for pair in pairs if pair]

    def _pair(self, part: str, may_nest: bool = True) -> tuple[str, str] | None:
        named, has_words = self._roles.named, self._question.has_words
        marks = list(_SEPARATOR.finditer(part))
        left, right = (part[: marks[0].start()], part[marks[0].end() :].strip()) if marks else (part, "")
        right = re.sub(r"^\*+ ", "", right)  # As in **Donor:** Ada.
        if marks[1:] and may_nest and (not named(left) or is_own_word(left)) and not self._question.has(right):
            inner = self._pair(right, may_nest=False)  # As in "Answer: Donor: Ada".
            if inner and (named(inner[0]) or is_name_key(left)):
                return (inner[0], left) if has_words(bare_name(left)) and not is_own_word(left) else inner
        remark = None if right else REMARK.search(left, 2)
        if named(left):
            return left, remark[0] if remark and has_words(bare_name(remark[0])) else right
        if marks and named(part[marks[-1].end() :]):
            return part[: marks[-1].start()].strip(), part[marks[-1].end() :]
        remark = re.fullmatch(r"([^()\[\]]*[^()\[\],;|\s])\s*[(\[]([^()\[\]]+)[)\]][*.]*", left.strip())
        if remark and named(remark[2]) and (right or has_words(bare_name(remark[1]))):
            return remark[2], remark[1] if has_words(bare_name(remark[1])) else right
        name, _, rest = part.partition(" ")
        is_apart = (
            not name.endswith(",") and not rest.startswith("is ") and (not marks or marks[0].start() > len(name) + 1)
        )
        if is_apart and named(name) in self._roles.names and has_words(bare_name(rest)):
            return name, rest
        is_label = marks and right and 0 < len(bare_name(left).split()) <= 3 and "," not in left
        return (left, right) if is_label else None

    def _cells(self, line: str) -> list[str]:
        between = next((each for each in _COLUMNS if each.search(line)), _COLUMNS[0])
        cells = [cell.strip().replace("\\|", "|") for cell in between.split(line.strip("|│"))]
        if line.startswith("|") or (cells[1:] and not line.rstrip("*").endswith(":")):
            return [cell.removesuffix("\\hline").strip().removesuffix("\\\\").strip() for cell in cells]
        # Prose has commas too. They part a header, a row as wide as the first, or a name and its text.
        named, width = self._roles.named, len(self._rows[0]) if self._rows else 0
        for most in () if line.endswith((":", "!", ".")) else (0, 1):
            cells = [cell.strip() for cell in _COMMA.split(line, maxsplit=most)]
            is_header = not width and all(named(cell) or is_own_word(cell) for cell in cells)
            if cells[1:] and (is_header or len(cells) == width or (len(cells) == 2 and any(map(named, cells)))):
                return cells
        return []


def _records(pairs: Object) -> list[Object]:
    """Split lines such as "Role: Donor" and "Text: Ada" into objects. A label that comes again starts the next."""
    records = [Object()]
    seen: set[tuple[str, ...]] = set()
    for label, text in pairs:
        if (words := tuple(key_words(label))) in seen:
            records.append(Object())
            seen.clear()
        seen.add(words)
        records[-1].append((label, text))
    return records


def lines(text: str, roles: Roles) -> list[Found]:
    """Return each list of labelled lines as an object, and each table as a list of rows."""
    text = re.sub(r"</?(?:b|i|u|em|strong|code)>", lambda tag: "*" * len(tag[0]), text)
    text = _LINE_BREAK.sub(lambda tag: "\n".rjust(len(tag[0])), text)
    text = re.sub(r"\\(?:boxed|text)\{(?=[^{}\n]*:)|(?<=[^\W\d])\}+\$*$", lambda mark: " " * len(mark[0]), text)
    text = re.sub(r"</?(?:answer|li|ul|ol|p|div|roles|output|result)>", lambda tag: " " * len(tag[0]), text)
    grouped = _Lines(roles)
    for line in re.finditer(r"[^\n]+", text):
        grouped.add(line)
    grouped.close()
    return grouped.found


def phrases(text: str, roles: Roles) -> list[Found]:
    """Return the roles that running text marks, as in `[Ada]Donor` or `the Donor is "Ada"`, as one object.

    It stands out only if the text names no other role, since prose has too many ways to give one.
    """
    found: dict[int, tuple[str, str]] = {}
    ranges: list[Range] = []
    for line in re.finditer(r"[^\n]+", text):
        if all(map(roles.question.has_words, _DOUBT.findall(line[0]))):
            matches = (each for pattern in _PHRASES for each in pattern.finditer(line[0]))
            for each, words in ((each, each["text"] or each["plain"]) for each in matches):
                is_name = name_at(line[0], each.start("name"), roles.names) in ("", each["name"])  # Not "Time period".
                is_cut = line[0].startswith(". ", each.end()) and f"{words}. " in roles.question.sentence  # "Dec. 1"
                if (
                    is_name
                    and not is_cut
                    and roles.weight(each["name"]) > 1
                    and (roles.quotes(words) or QUOTATION.fullmatch(words))
                ):
                    found.setdefault(line.start() + each.start("name"), (each["name"], words))
                    ranges.append((line.start() + each.start(), line.start() + each.end()))
    if not found:
        return []
    words = re.findall(r"[\w\\]+", blanked(text, ranges))
    is_whole = not any(roles.named(" ".join(words[at : at + size])) for at in range(len(words)) for size in (1, 2, 3))
    pairs = Object(dict.fromkeys(found[at] for at in sorted(found)))
    start, end = min(ranges)[0], max(end for _, end in ranges)
    if text[start].isalpha():  # The first name may have more words than were matched.
        start = text.rfind("\n", 0, start) + 1
    return [Found(pairs, start, end, is_whole)]


def pieces_in(text: str, question: Question) -> list[str]:
    """Return a text without its decoration. A list of quotations is several pieces."""
    for step in _undecorated(text.strip(), question):
        if question.has(step):
            break
    quotations = list(QUOTATION.finditer(step))
    if question.has(step) or not quotations or quotations[0].start():
        return [step]
    rest = re.sub(r"\band\b|[\s,;&+.…]", "", REMARK.sub("", QUOTATION.sub("", step)))
    inner = [_unquoted(each[0], question) for each in quotations]
    if rest and inner[1:] and re.match(r"\s*(?:,|/|or\b|and\b)", step[quotations[0].end() :]):
        raise Unclear("a role has several quotations, with words between them")
    return [piece for each in (inner[:1] if rest else inner) for piece in pieces_in(each, question)]


def _unquoted(quotation: str, question: Question) -> str:
    if quotation in question.sentence:
        return quotation  # The marks are the sentence's own.
    return quotation[2:-2] if quotation.startswith("``") else quotation[1:-1]


def _undecorated(text: str, question: Question) -> Iterator[str]:
    """Yield the text with ever less decoration. The sentence may have asterisks or brackets of its own."""
    yield from (text, text.strip("*"), re.sub("^`|`$", "", text), text.removeprefix("[").removesuffix("]"))
    if not text.startswith("``") or "''" not in text:
        is_latex = "\\" in text and "{" in text
        yield (text := MARKUP.sub("", text).strip())
        yield (text := re.sub(r"[{}$]", "", text) if is_latex else text)
    if wrapped := re.fullmatch(r"_+([^_].*?)_{1,2}|\[([^\[\]]*)\]|\(([^()]*)\)|<([^<>]*)>|\{([^{}]*)\}", text):
        inner = wrapped[wrapped.lastindex or 0].strip()
        yield (text := inner if question.has(inner) or not text.startswith("(") else "")
    if not QUOTATION.match(text):
        yield (text := REMARK.sub(lambda each: each[0] if question.has(each[0]) else "", text).strip())
        yield text[:-1] if text.endswith(")") and "(" not in text else text
