"""SEMAFOR's .frame.elements format: one row for each frame. The sentences are in a separate file."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator
from itertools import groupby, pairwise
from operator import attrgetter
from typing import NamedTuple

from framecmp.errors import InputError, UsageError
from framecmp.files.source import Source
from framecmp.files.tabs import split_tabs
from framecmp.formats.format import FilePreview, Format
from framecmp.formats.tokens import Tokens
from framecmp.model import UNKNOWN_WORD, Annotation, Piece, SpanSentence
from framecmp.notices import quote

_NUMBER = re.compile(r"[-+]?(\d+([.,]\d*)?|\.\d+)(e[-+]?\d+)?|[-+]?inf(inity)?|nan", re.IGNORECASE)
_TARGET = re.compile(r"\d+(_\d+)*")


class _Row(NamedTuple):
    line: int
    rank: int
    frame: str
    unit: str
    target: tuple[int, ...]
    target_words: list[str]
    sentence: int
    roles: list[tuple[str, int, int]]


def _tokens(text: str) -> list[str]:
    """Split at spaces and tabs. A no-break space stays, since tokenisers put it inside fractions and phone numbers."""
    return re.findall(r"[^ \t]+", text)


def _counted_tokens(text: str) -> list[str]:
    """Return the tokens of a line of SEMAFOR's all.lemma.tags, or [] for any other line.

    Such a line has the number of tokens, then the tokens, then their tags.
    """
    count, *fields = (field.strip() for field in split_tabs(text))
    size = int(count) if re.fullmatch("[0-9]{1,6}", count) else 0
    return fields[:size] if size <= len(fields) else []


def _leading_fields(fields: list[str]) -> int:
    """Count the fields before the role count. They are the rank and the score, and either may be absent."""
    numbers = 0
    while numbers < min(3, len(fields)) and _NUMBER.fullmatch(fields[numbers].strip()):
        numbers += 1
    return max(numbers - 1, 0)


def _recognises(preview: FilePreview) -> bool:
    rest = preview.columns[_leading_fields(preview.columns) :]
    return len(rest) >= 4 and rest[0].isdigit() and bool(_TARGET.fullmatch(rest[3])) and "." in rest[2][:-1]


def read(source: Source, texts: Source | None) -> Iterator[SpanSentence]:
    if texts is None:
        raise UsageError(
            f"{source.name}:1: a frame-elements file holds no text; name the tokenised sentences with --sentences FILE"
        )
    with source.without_warnings():
        in_order = all(a.sentence <= b.sentence for a, b in pairwise(_rows(source)))
        split = _counted_tokens if all(_counted_tokens(text) for _, text in texts.lines()) else _tokens
        count_blanks = _blank_lines_count(source, texts, split)
    rows = _rows(source) if in_order else iter(sorted(_rows(source), key=attrgetter("sentence")))
    groups = groupby(rows, attrgetter("sentence"))
    wanted, group = next(groups, (-1, iter(())))
    for number, (line, text) in enumerate(texts.lines(keep_blank=count_blanks)):
        own = []
        if number == wanted:
            own = list(group)
            wanted, group = next(groups, (-1, iter(())))
        if own or text.strip():
            tokens = Tokens(split(text), source)
            yield SpanSentence(
                file=source.name if own else texts.name,
                line=own[0].line if own else line,
                id=str(number),
                document=source.base_name,
                text=tokens.text,
                annotations=_annotations(own, tokens, source, f"{texts.name}:{line}"),
            )
    if wanted >= 0:
        problem = f"sentence {wanted}, counted from 0, is past the end of {texts.name}; check --sentences"
        source.fault(next(group).line, problem)


def _blank_lines_count(source: Source, texts: Source, split: Callable[[str], list[str]]) -> bool:
    """Decide whether blank lines in the file of sentences take a sentence number.

    They do, as in SEMAFOR, unless more targets fit their sentences when blank lines are passed over.
    """
    if all(number == line for number, (line, _) in enumerate(texts.lines(), 1)):
        return True
    lines = {line - 1: text for line, text in texts.lines()}
    counted = [_fits(row, split(lines.get(row.sentence, ""))) for row in _rows(source)]
    lines = dict(enumerate(lines.values()))
    uncounted = [_fits(row, split(lines.get(row.sentence, ""))) for row in _rows(source)]
    return all(counted) or sum(counted) >= sum(uncounted)


def _fits(row: _Row, forms: list[str]) -> bool:
    """Check that the sentence has the row's target text at the row's token numbers."""

    def letters(text: str) -> str:
        return "".join(filter(str.isalnum, re.sub("(?i)-[lr][rsc]b-", "", text))).casefold()

    if row.target[0] < 0 or row.target[-1] >= len(forms):
        return False
    if UNKNOWN_WORD in row.target_words:
        covered = letters("".join(forms[row.target[0] : row.target[-1] + 1]))
        return all(letters(word) in covered for word in row.target_words if word != UNKNOWN_WORD)
    written = letters("".join(row.target_words))
    return all(letters(forms[position]) in written for position in row.target)


def _rows(source: Source) -> Iterator[_Row]:
    for line, text in source.lines():
        with source.record():
            yield _row([field.strip() for field in split_tabs(text)], source, line)


def _row(fields: list[str], source: Source, line: int) -> _Row:
    leading = _leading_fields(fields)
    has_rank = leading == 2 or (leading == 1 and fields[0].isdigit())
    rank = source.integer(fields[0], line, "the rank") if has_rank else 0
    count = source.integer(fields[leading], line, "the role count")
    expected = leading + 4 + 2 * max(count, 1)
    if len(fields) != expected:
        raise source.error(
            line,
            f"expected {expected} tab-separated columns for a role count of {count}, found {len(fields)}",
        )
    _, frame, unit, target, target_text, sentence, *pairs = fields[leading:]
    positions = [source.integer(position, line, "a target token") for position in target.split("_")]
    number = source.integer(sentence, line, "the sentence's line")
    if number < 0 or not frame or not all(pairs):
        raise source.error(line, "expected a frame, role names, and a sentence line from 0 up")
    roles = []
    for role, tokens in zip(pairs[::2], pairs[1::2], strict=True):
        first, colon, last = tokens.partition(":")
        ends = [source.integer(end, line, f"the tokens of {role}") for end in (first, last if colon else first)]
        roles.append((role, ends[0], ends[1]))
    return _Row(line, rank, frame, unit, tuple(sorted(positions)), _tokens(target_text), number, roles)


def _annotations(rows: list[_Row], tokens: Tokens, source: Source, text_place: str) -> list[Annotation]:
    lowest: dict[tuple[int, ...], int] = {}
    for row in rows:
        lowest[row.target] = min(row.rank, lowest.get(row.target, row.rank))
    annotations = []
    for row in rows:
        if row.rank != lowest[row.target]:
            continue
        with source.record():
            target = tokens.span(row.target, row.line)
            if len(row.target_words) > len(row.target):
                target = [tokens.piece(row.target[0], row.target[-1], row.line)]
            if not _fits(row, list(tokens.forms)):
                raise _wrong_text(row, source, text_place)
            labels: list[tuple[str, Piece]] = [
                (role, tokens.piece(first, last, row.line)) for role, first, last in row.roles
            ]
            annotations.append(Annotation(row.frame, target, labels, row.line, lu=row.unit))
    return annotations


def _wrong_text(row: _Row, source: Source, text_place: str) -> InputError:
    target = quote(" ".join(row.target_words))
    return source.error(
        row.line, f"the target {target} is not at token {row.target[0]} of {text_place}; check --sentences"
    )


FORMAT = Format("frame-elements", _recognises, lambda source, options: read(source, options.texts), width=6)
