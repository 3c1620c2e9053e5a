"""Read roles that are not in JSON. Tags, tables and lines are turned into objects and lists, which `roles` pairs."""

from __future__ import annotations

import re
from collections.abc import Iterator
from html import unescape
from itertools import groupby
from typing import Any, NamedTuple

from framecmp.lexicon import folded
from framecmp.model import Range
from framecmp.pairing.outcome import LINES, TAGS, Frame, Pieces
from framecmp.questions.replies import markup
from framecmp.questions.replies.markup import ACCENTS, DEEPEST, Found, Object, Question, name_of
from framecmp.questions.replies.roles import UNDECIDED, is_text, pieces_of, use_of

_STYLE = re.compile(
    r"</?(?:b|i|u|p|em|strong|code|br|ul|ol|li|answer|final) ?/?>|(?m:^ *```\w*(?=\s|$))"
    r"|\$?\\(?:boxed|text\w*){|(?<!{)}+\$?"
)
_TAG = re.compile(r"<(/?)([^\s<>/]{1,60})(\s[^<>]*?)?(/?)>")
_BULLET = r"[-*+>#•·\u2500-\u27bf\U0001f300-\U0001faff]{1,6} |-(?=[A-Z][a-z])|\[x\] "
_NUMBER = r"\*{0,2}\(?(?:\d{1,3}[.)](?!\d)|[A-Za-z][.)] )"
_LINE = re.compile(rf"((?:\s|{_BULLET}|{_NUMBER})*)(.*)")
_WORD = rf"[\w{ACCENTS}\\-]{{1,50}}"
_MARKS = r"""[][*_`"“”'<>]{0,3}"""
_NAME = rf"(?P<name>{_MARKS}(?!-){_WORD}(?: (?!-){_WORD}){{0,3}}?{_MARKS}(?: ?[(（\[][^][()]{{0,200}}[)）\]]\**)?)"
_SEPARATOR = r"(?P<separator> ?(?:[=-]{1,2}>|[:：=→⇒–—~]) ?| - |\t|  )"
_QUOTED = r"""\*{0,2}(?P<text>"[^"\n]+"|“[^“”\n]+”)\**"""
_IS_THE = r"(?:is|are|fills|plays|serves as) the (?:role (?:of )?)?"
# The ways in which a line gives roles. A reply keeps to one.
_LABELLED = re.compile(rf"^{_NAME}(?:{_SEPARATOR}|(?<=>) )(?P<text>.*)")
_LAYOUTS = [
    re.compile(rf"^(?P<text>.+?){_SEPARATOR}{_NAME}$"),
    re.compile(rf"^(?![Tt]he ){_NAME}(?:, ?| is |(?<=[\]>]) ?)(?P<text>.+)"),
    re.compile(rf"^(?P<text>.+?)(?:, | is (?:the )?| \(){_NAME}\)?$"),
    re.compile(rf"\[(?P<text>[^][]+)\]_?(?P<name>{_WORD})"),
    re.compile(rf"\[(?P<name>{_WORD}):? (?P<text>[^][]+)\]"),
    re.compile(rf"(?:^|(?<=\), ))(?P<name>{_WORD}) \((?P<text>[^()]+)\)(?=,|\.?$)"),
]
_PROSE = [
    re.compile(rf"\b(?!the )(?P<name>{_WORD})\**(?: role)?(?: (?:is|are) (?:filled by )?| would be |=|\(){_QUOTED}"),
    re.compile(rf"{_QUOTED} (?:{_IS_THE}|\()\**(?P<name>{_WORD})(?![ \w](?!and |role))"),
]
_NEXT_ROLE = re.compile(rf"(?:[,;]| \|) (?:and )?(?={_NAME}(?P<separator> ?(?:[:：=→]|->)))")
_CORENESS = re.compile(r"(?:Non-)?[Cc]ore|Peripheral|Extra-[Tt]hematic")
_MORE_ROLES = re.compile(r"(?i)\W*(?:non.?core|peripheral|extra.thematic)\b")  # A heading within a list.
_NOTHING = re.compile(
    r"(?i)[-–—(]*(?:(?:none|n/a|[cdi]ni|absent|implicit|implied|unknown|unspecified"
    r"|not (?:\w+ly )?(?:\w+ed|present|given|applicable))\b.*)?"
)

Lists = Iterator[tuple[Any, Range]]  # Each as an object or as rows, with its place in the reply.


class Line(NamedTuple):
    bullet: str  # With its indent, and without its number.
    text: str
    span: Range
    follows_gap: bool


def read_lists(text: str, question: Question) -> Found | None:
    """Read the reply in the form that gives the most roles with words of the sentence."""
    text = text.replace("</li>", "\0\0\0\0\n")  # Markup gives way to as many \0, so that offsets still hold.
    text = _STYLE.sub(lambda mark: mark[0] if question.has(mark[0]) else "\0" * len(mark[0]), text)
    lines = _lines(text, question)
    readings = []
    forms: dict[object, Lists] = {TAGS: _tags(text), "table": _tables(lines, question)}
    forms |= {layout: _lists(lines, layout, question) for layout in (_LABELLED, *_LAYOUTS, *_PROSE)}
    for form, lists in forms.items():
        found = _merged(lists, TAGS if form == TAGS else LINES, question)
        roles = [(question.role(name), text) for name, text in found.frames[0].roles]
        # Most layouts occur by chance too, as in 'the subject is "Ada"'.
        is_chance = form in _LAYOUTS + _PROSE and not question.is_fitted_by(found.frames)
        if roles and not is_chance and not (form in _PROSE and None in dict(roles)):
            readings.append(
                ([(role, text) for role, text in roles if role and question.quotes(text)], any(dict(roles)), found)
            )
    quoted, _, best = max(readings, key=lambda each: (len(each[0]), each[1]), default=([], False, None))
    if any(len(other) == len(quoted) and other != quoted for other, _, _ in readings):
        raise markup.Unclear("its names and texts can be paired in two ways")
    return best


def _merged(lists: Lists, how: str, question: Question) -> Found:
    """A later list replaces the roles that it names again, but one that doesn't fit is ignored if another does."""
    every: dict[Range, Pieces] = {span: pieces_of(value, question) for value, span in lists}
    named = {span: pieces for span, pieces in every.items() if any(question.role(name) for name, _ in pieces)}
    # A list of only other names has wrong roles, unless it is about the same words, such as their syntax.
    words = {text for pieces in named.values() for _, text in pieces}
    others = {span for span, pieces in every.items() if pieces and words.isdisjoint(text for _, text in pieces)}
    every = {span: pieces for span, pieces in every.items() if span in named or span in others}
    fitting = {span: each for span, each in every.items() if question.is_fitted_by([Frame("", [], each)])}
    kept = fitting or named or {span: pieces for span, pieces in every.items() if len(pieces) > 1}
    last = {folded(name): span for span, pieces in kept.items() for name, _ in pieces}
    pieces = [piece for span, each in kept.items() for piece in each if last[folded(piece[0])] == span]
    if len(pieces) < sum(map(len, kept.values())):  # A correction may have moved words to another role.
        final = kept[max(kept)]
        texts = {text for _, text in final if text}
        pieces += [(name, UNDECIDED) for name, text in sorted({*pieces} - {*final}, key=str) if text in texts]
    spans = sorted(set(last.values()))
    drafts = [span for span in named.keys() - spans if span in fitting or span > spans[-1]]
    return Found([Frame(question.frame, [], pieces)], how, spans, drafts)


def _tags(text: str) -> Lists:
    """Make each element a key, with its attributes and its content as the value."""
    opened: list[tuple[str, Object, int]] = [("", Object(), 0)]
    tags, rows = list(_TAG.finditer(text)), list[list[Any]]()
    for tag in tags:
        is_end, name, attributes, is_empty = tag.groups("")
        if not is_end and len(opened) < DEEPEST:
            found = re.findall(r"""\s(\w+)=("[^"]*"|'[^']*')""", attributes)
            opened.append((name, Object((key, unescape(value[1:-1])) for key, value in found), tag.end()))
        if (is_end or is_empty) and name == opened[-1][0]:
            _, fields, start = opened.pop()
            content = "" if _TAG.search(text, start, tag.start()) else unescape(text[start : tag.start()])
            content = content.replace("\0", "").strip()
            value = Object([*fields, ("span", content)]) if fields and content else fields or content
            rows += [[each for _, each in fields]] if name == "tr" else []
            opened[-1][1].append((name.split(":")[-1], value))
    if tags:
        yield rows or Object(each for _, fields, _ in opened for each in fields), (tags[0].start(), tags[-1].end())


def _lines(text: str, question: Question) -> list[Line]:
    """Return a line for each role, without its bullet. A text that stands under its name is put beside it."""
    lines: list[Line] = []
    heading: Line | None = None
    for found in re.finditer(r"(?m)^.*[^\s\0]", text):
        bullet, body = _LINE.findall(found[0].replace("\0", ""))[0]
        if letter := re.search(r"\w+[.)] ?$", bullet):  # It may be the sentence's own, as in "J. Doe".
            body = letter[0] + body if letter[0] + body[:2] in question.sentence else body
        follows_gap = bool(lines) and text.count("\n", lines[-1].span[1], found.start()) > 1
        is_name = re.fullmatch(rf"{_NAME}:?\**", body) and question.role(body)
        is_first = heading is not None and heading is lines[-1]
        under = re.sub(r"(?i)^(?:text|span|words): ", "", body) if is_first else body
        is_wrong_text = (is_first or bullet.strip() == "-") and not (
            follows_gap or is_name or re.search(r"[:|]|^\W*$", under)
        )
        if heading and (is_wrong_text or (is_text(under, question) and not re.search(r"\S:$", under))):
            joined = heading._replace(text=f"{name_of(heading.text)}: {under}", span=(heading.span[0], found.end()))
            lines[len(lines) - is_first :] = [joined]
        else:
            bullet, start = re.sub(r"[\w\u2500-\U0001faff]+", "1", bullet), found.end() - len(found[0].lstrip())
            lines += [Line(bullet, each, (start, found.end()), follows_gap) for each in _parts(body, question)]
            heading = lines[-1] if is_name and (bullet != "- " or body != name_of(body)) else None
    return lines


def _parts(line: str, question: Question) -> list[str]:
    """Cut a line before each further role, and drop a label before the first, as in "Answer: Donor: Ada"."""
    line = re.sub(r"\A([^:]{1,80}):(\*\*|__)(?= |$)", r"\1\2:", line)
    label, _, rest = line.partition(": ")
    inner = _LABELLED.match(rest)
    is_role = inner and (
        question.role(inner["name"]) or (use_of(label) == "name" and ":" in (inner["separator"] or ""))
    )
    line = rest if is_role and (use_of(label) or label.count(" ") > 1) and not is_text(rest, question) else line

    def line_break(cut: re.Match[str]) -> str:
        is_name = question.role(cut["name"]) or use_of(cut["name"]) or (question.role(label) and cut["name"].istitle())
        return "\n" if is_name and not question.has(cut[0] + cut["name"] + cut["separator"]) else cut[0]

    return _NEXT_ROLE.sub(line_break, line).split("\n")


def _tables(lines: list[Line], question: Question) -> Lists:
    """A table ends at a line without cells, or where its header comes again."""
    for has_cells, run in groupby(lines, lambda line: bool(re.search("[|│\t]|─{3}", line.text))):
        rows = [line for line in run if has_cells and re.search(r"[^-:| ─-╋]", line.text)]
        starts = [
            at for at, row in enumerate(rows) if row.text == rows[0].text or (row.follows_gap and row.text[0] == "|")
        ]
        for start, end in zip(starts, [*starts[1:], len(rows)], strict=False):
            table = [re.split(r"(?<!\\)[|│\t]", row.text.strip("|│")) for row in rows[start:end]]
            cells = [[_value(cell.replace("\\|", "|").strip(), question) for cell in row] for row in table]
            yield cells, (rows[start].span[0], rows[end - 1].span[1])


def _lists(lines: list[Line], layout: re.Pattern[str], question: Question) -> Lists:
    """Yield each run of lines that have this layout. A heading ends it, but no remark under one of its lines."""
    runs: list[list[tuple[Line, str, str]]] = [[]]
    for line in lines:
        rows, found = runs[-1], [(line, name_of(each["name"]), each["text"]) for each in layout.finditer(line.text)]
        found = [(line, name, text) for _, name, text in found if text or (question.role(name) and not use_of(name))]
        if found and line.follows_gap and layout is _LABELLED:
            _, name, text = found[0]
            starts_anew = any(each[1] == name and not is_text(each[2], question) for each in rows[-9:])
            runs += [[]] if starts_anew and question.role(name) and not use_of(name) else []
            found = [] if _is_remark(name, text, question) else found  # It then serves as a heading.
        is_under = rows and line.bullet.startswith(" ") and len(line.bullet) > len(rows[0][0].bullet)
        if found and not any(map(question.role, layout.sub(" ", line.text).split())):  # Else it mixes layouts.
            runs[-1] += found
        elif not (is_under or _MORE_ROLES.match(line.text)):
            runs.append([])
    for rows in filter(None, runs):
        if layout is _LABELLED or any(question.role(name) for _, name, _ in rows):
            yield _fields(rows, question), (rows[0][0].span[0], rows[-1][0].span[1])


def _fields(rows: list[tuple[Line, str, str]], question: Question) -> Object:
    """Return a list's names and texts, without remarks: lines that stand apart, and have no role or quotation."""
    bullets = {line.bullet for line, name, _ in rows if question.role(name) and not use_of(name)}
    fields = Object()
    for at, (line, name, text) in enumerate(rows):
        has_gap = len(rows) > 1 and rows[at or 1][0].follows_gap
        is_apart = has_gap or line.bullet not in (bullets or {line.bullet})
        if not (is_apart and _is_remark(name, text, question)) and not _CORENESS.fullmatch(text):
            fields.append((name, _value(text, question)))
    return fields


def _is_remark(name: str, text: str, question: Question) -> bool:
    is_name = use_of(name) in ("name", "text") or (question.role(name) and use_of(name) != "remark")
    is_sentence = markup.spaced(text) == markup.spaced(question.sentence)
    return not (is_name or question.role(text) or (is_text(text, question) and not is_sentence))


def _value(text: str, question: Question) -> Any:
    """Return a list of texts if it is one, and None for words such as "not mentioned"."""
    if not question.has(text) and re.match(r"""\[?["'].*["'](?:,| and) ["']""", text[:1000]):
        pieces = markup.parsed(f"[{text}]".replace('" and "', '", "'))
        return pieces if pieces and not any(map(question.role, pieces)) else UNDECIDED
    if question.has(plain := markup.text_of(text, question)) and text not in "-–—":
        return text
    return None if _NOTHING.fullmatch(plain) else text
