"""SEMAFOR's .frame.elements format: one row for each frame. The sentences are in a separate file."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from itertools import chain, takewhile
from typing import NamedTuple

from framecmp import limits
from framecmp.errors import UsageError
from framecmp.files.source import Source
from framecmp.files.tables import split_tabs
from framecmp.formats.columns.sesame import without_bytes_marks
from framecmp.formats.format import FilePreview, Format, ReadOptions, check_labels
from framecmp.formats.tokens import Tokens
from framecmp.model import UNKNOWN_WORD, Annotation, Piece, SpanSentence
from framecmp.notices import quote

_NUMBER = re.compile(r"[-+]?(\d+([.,]\d*)?|\.\d+)(e[-+]?\d+)?|[-+]?inf(inity)?|nan", re.IGNORECASE)
_TARGET = re.compile(r"\d+(_\d+)*")
_TOKEN = re.compile(r"[^ \t]+")  # Tokenisers put a no-break space inside fractions and phone numbers.
_BRACKET = re.compile("(?i)-[lr][rsc]b-")
# A file may be cut off if no row is about its last 50 sentences, or about its last tenth if that is 5 or more.
_LONG_END, _SHORT_END = 50, 5


class _Row(NamedTuple):
    line: int
    rank: int
    frame: str
    unit: str
    target: tuple[int, ...]
    target_words: list[str]
    sentence: int
    roles: list[tuple[str, int, int]]


def _counted_tokens(text: str) -> list[str]:
    """Read a line of SEMAFOR's all.lemma.tags: a count, that many tokens, and their tags. Any other line gives []."""
    count, *fields = (field.strip() for field in split_tabs(text))
    size = int(count) if re.fullmatch("[0-9]{1,6}", count) else 0
    return fields[:size] if size <= len(fields) else []


def _leading_fields(fields: list[str]) -> int:
    """Count the fields before the role count. They are the rank and the score, and either may be absent."""
    return max(len(list(takewhile(_NUMBER.fullmatch, map(str.strip, fields[:3])))) - 1, 0)


def _recognises(preview: FilePreview) -> bool:
    rest = preview.columns[_leading_fields(preview.columns) :]
    return len(rest) >= 4 and rest[0].isdigit() and bool(_TARGET.fullmatch(rest[3])) and "." in rest[2][:-1]


def _read(source: Source, options: ReadOptions) -> Iterator[SpanSentence]:
    if (texts := options.texts) is None:
        advice = "name the tokenised sentences with --sentences FILE"
        raise UsageError(f"{source.name}:1: a frame-elements file holds no text; {advice}")
    by_sentence: dict[int, list[_Row]] = {}
    for line, text in source.lines():
        with source.record():
            row = _row([field.strip() for field in split_tabs(text)], source, line)
            by_sentence.setdefault(row.sentence, []).append(row)
    total = since_last_row = 0
    for number, (line, forms) in enumerate(_numbered_sentences(texts, list(chain(*by_sentence.values())))):
        if (rows := _of_lowest_rank(by_sentence.pop(number, []), source)) or forms:
            total, since_last_row = total + 1, 0 if rows else since_last_row + 1
            tokens = Tokens(forms, source, rows[0].line if rows else line)
            sentence = tokens.sentence(id=str(number))
            sentence.file = source.name if rows else texts.name
            for row in rows:
                with source.record():
                    if problem := _misfit(row, tokens, f"{texts.name}:{line}"):
                        if not options.may_misfit:
                            raise source.error(row.line, problem)
                        sentence.misfit = sentence.misfit or (row.line, problem)
                    sentence.annotations.append(_matching_nothing(row) if problem else _annotation(row, tokens))
            yield sentence
    if by_sentence:
        problem = f"sentence {min(by_sentence)}, counted from 0, is past the end of {texts.name}; check --sentences"
        source.fault(by_sentence[min(by_sentence)][0].line, problem)
    elif since_last_row >= min(_LONG_END, max(total / 10, _SHORT_END)):
        problem = f"{source.name} has no row for the last {since_last_row} of the {total} sentences in {texts.name}"
        source.notices.add(f"{problem}, so they count as having no frame; is the file cut off?")


def _numbered_sentences(texts: Source, rows: list[_Row]) -> list[tuple[int, list[str]]]:
    """Return the line and the tokens of each sentence that takes a number.

    Blank lines take one, as in SEMAFOR, unless more targets fit their sentences when blank lines are passed over.
    """
    split = _counted_tokens if all(_counted_tokens(text) for _, text in texts.lines()) else _TOKEN.findall
    lines = [(line, split(text) if text.strip() else []) for line, text in texts.lines(keep_blank=True)]
    for line, forms in lines:
        texts.check_size(line, len(" ".join(forms)), limits.SENTENCE_CHARACTERS, "characters")
    filled = [each for each in lines if each[1]]

    def fitting(sentences: list[tuple[int, list[str]]]) -> int:
        return sum(row.sentence < len(sentences) and _fits(row, sentences[row.sentence][1]) for row in rows)

    return lines if lines[: len(filled)] == filled else max(lines, filled, key=fitting)


def _fits(row: _Row, forms: Sequence[str]) -> bool:
    """Check that the target's letters and digits are at its tokens. open-sesame's unk stands for any word."""
    if row.target[0] < 0 or row.target[-1] >= len(forms):
        return False
    words = [None if word.upper() == UNKNOWN_WORD else _letters(word) for word in row.target_words]
    listed = [_letters(forms[position]) for position in row.target]
    if None not in words and "".join(filter(None, words)) == "".join(listed):
        return True
    if len(words) > len(listed):
        words, listed = [words[0], words[-1]], [listed[0], listed[-1]]
    return len(words) == len(listed) and all(word in (None, form) for word, form in zip(words, listed, strict=True))


def _letters(word: str) -> str:
    return "".join(filter(str.isalnum, _BRACKET.sub("", word))).casefold()


def _row(fields: list[str], source: Source, line: int) -> _Row:
    leading = _leading_fields(fields)
    has_rank = leading == 2 or (leading == 1 and fields[0].isdigit())
    rank = source.integer(fields[0], line, "the rank") if has_rank else 0
    count = source.integer(fields[leading], line, "the role count")
    check_labels(source, line, count)
    expected = leading + 4 + 2 * max(count, 1)
    if len(fields) != expected:
        problem = f"expected {expected} tab-separated columns for a role count of {count}, found {len(fields)}"
        raise source.error(line, problem)
    _, frame, unit, target, target_text, sentence, *pairs = fields[leading:]
    source.check_size(line, target.count("_"), limits.SENTENCE_WORDS, "words")
    positions = [source.integer(position, line, "a target token") for position in target.split("_")]
    number = source.integer(sentence, line, "the sentence's line")
    if number < 0 or not frame or not all(pairs):
        raise source.error(line, "expected a frame, role names, and a sentence line from 0 up")
    roles = []
    for role, tokens in zip(pairs[::2], pairs[1::2], strict=True):
        first, colon, last = tokens.partition(":")
        ends = [source.integer(end, line, f"the tokens of {role}") for end in (first, last if colon else first)]
        roles.append((role, ends[0], ends[1]))
    words = [without_bytes_marks(word) for word in _TOKEN.findall(target_text)]
    return _Row(line, rank, frame, unit, tuple(sorted(set(positions))), words, number, roles)


def _of_lowest_rank(rows: list[_Row], source: Source) -> list[_Row]:
    """Return those rows of one sentence that have the lowest rank for their target."""
    lowest = {row.target: row.rank for row in sorted(rows, key=lambda row: -row.rank)}
    for row in rows:
        if row.rank > lowest[row.target]:
            source.leave_out(row.line, "analyses ranked below a target's best")
    return [row for row in rows if row.rank == lowest[row.target]]


def _annotation(row: _Row, tokens: Tokens) -> Annotation:
    lists_ends = len(row.target_words) > len(row.target)  # Only its first and last token are listed.
    target = tokens.span(range(row.target[0], row.target[-1] + 1) if lists_ends else row.target, row.line)
    labels: list[tuple[str, Piece]] = [(role, tokens.piece(first, last, row.line)) for role, first, last in row.roles]
    return Annotation(row.frame, target, labels, row.line, lu=row.unit)


def _matching_nothing(row: _Row) -> Annotation:
    """With pieces of text instead of offsets, --on-mismatch zero counts the row as wrong."""
    target = f"{' '.join(row.target_words)} (token {row.target[0]})"
    labels: list[tuple[str, Piece]] = [(role, f"(tokens {first} to {last})") for role, first, last in row.roles]
    return Annotation(row.frame, [target], labels, row.line, lu=row.unit)


def _misfit(row: _Row, tokens: Tokens, text_place: str) -> str | None:
    """Say how the row fails to fit its sentence, if it does."""
    advice = "check that --sentences has the tokens that the parser saw"
    if not _fits(row, tokens.forms):
        words = quote(" ".join(row.target_words))
        return f"the target {words} is not at token {row.target[0]} of {text_place}; {advice}"
    last = max((last for _, _, last in row.roles), default=0)
    return f"{tokens.outside(last)} ({text_place}); {advice}" if last >= len(tokens.forms) else None


FORMAT = Format("frame-elements", _recognises, _read, width=6)
