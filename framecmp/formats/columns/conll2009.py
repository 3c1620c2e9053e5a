"""CoNLL-2009: a column of roles for each predicate, marked on head words. The first columns may be CoNLL-U's."""

from __future__ import annotations

import re
from collections.abc import Iterator
from itertools import accumulate, pairwise
from typing import NamedTuple

from framecmp import limits
from framecmp.files.source import Source
from framecmp.formats.columns.token_lines import Block, conll_dialect, token_blocks, token_lines
from framecmp.formats.format import Format, check_labels, new_sentence
from framecmp.model import Annotation, Range, SpanSentence, Traits
from framecmp.notices import plural, quote

_FORM = 1
_NO_WORD = re.compile(r"[0-9]+[-.][0-9]+")  # CoNLL-U's lines for contractions (1-2) and elided words (8.1).


class _Contraction(NamedTuple):
    """One of CoNLL-U's range lines, such as `2-3 al` above the words `a` and `el`."""

    line: int
    first: int
    last: int
    form: str


def read(source: Source, fillpred: int) -> Iterator[SpanSentence]:
    """`fillpred` is the column that marks predicates with Y. The frame column follows it, and then the role columns."""
    widths = range(fillpred + 2, limits.SENTENCE_WORDS)
    contractions: dict[int, _Contraction] = {}
    lines = _word_lines(source, fillpred, contractions)
    for block in token_blocks(source, f"conll2009's {widths.start} or more", widths, lines):
        with source.record():
            yield _sentence(block, fillpred, contractions, source)


def _word_lines(
    source: Source, fillpred: int, contractions: dict[int, _Contraction]
) -> Iterator[tuple[int, list[str]]]:
    """Yield the lines of words. Each contraction goes into `contractions`, under the line of the word that follows."""
    waiting = None
    for line, columns in token_lines(source):
        if not _NO_WORD.fullmatch(columns[0]):
            if waiting:
                contractions[line], waiting = waiting, None
            yield line, columns
        elif set(columns[fillpred : fillpred + 2]) - {"_"} or ("-" in columns[0] and set(columns[fillpred:]) - {"_"}):
            source.fault(line, f"{columns[0]} is no word of the text; move its annotation to one")
        elif set(columns[fillpred:]) - {"_"}:
            source.count(line, "elided words with roles, left out as null instantiations are")
        elif "-" in columns[0] and len(columns) > _FORM and columns[_FORM] not in ("_", ""):
            first, last = (source.integer(end, line, "a range of words") for end in columns[0].split("-"))
            waiting = _Contraction(line, first, last, columns[_FORM])
    if waiting:
        source.fault(waiting.line, "no word follows this range line; is the file cut off?")


def _text_and_words(block: Block, contractions: dict[int, _Contraction], source: Source) -> tuple[str, list[Range]]:
    """Return the text as it was written, and the characters of each word in it.

    Where the words of a contraction spell it (do + n't), each has its own characters. Otherwise (a + el for al), each
    covers all of it.
    """
    written: list[str] = []
    words: list[Range] = []
    start = 0
    while len(words) < len(block):
        line, columns = block[len(words)]
        form, parts = columns[_FORM], [columns[_FORM]]
        if contraction := contractions.pop(line, None):
            count = contraction.last - contraction.first + 1
            if contraction.first != int(columns[0]) or not 0 < count <= len(block) - len(words):
                raise source.error(contraction.line, "this range does not name the words below it; correct it")
            form, parts = contraction.form, [cells[_FORM] for _, cells in block[len(words) : len(words) + count]]
        if sum(map(len, parts)) == len(form) and "".join(parts).lower() == form.lower():
            words += pairwise(accumulate(map(len, parts), initial=start))
        else:
            words += [(start, start + len(form))] * len(parts)
        written.append(form)
        start += len(form) + 1
    return " ".join(written), words


def _sentence(block: Block, fillpred: int, contractions: dict[int, _Contraction], source: Source) -> SpanSentence:
    text, words = _text_and_words(block, contractions, source)
    sentence = new_sentence(source, block[0][0], text)
    for word, (line, columns) in zip(words, block, strict=True):
        mark, frame = columns[fillpred : fillpred + 2]
        if mark not in ("Y", "_"):
            raise source.error(line, f"expected Y or _ in column {fillpred + 1}, FILLPRED, found {quote(mark)}")
        if frame not in ("_", ""):
            sentence.annotations.append(Annotation(frame, [word], [], line))
        elif mark == "Y":
            raise source.error(line, f"this predicate has no frame; name it in column {fillpred + 2}")
    labels = predicates = len(sentence.annotations)
    for word, (line, columns) in zip(words, block, strict=True):
        cells = columns[fillpred + 2 :]
        if len(cells) != predicates and (predicates or set(cells) != {"_"}):
            expected = plural(predicates, "role column")
            raise source.error(line, f"expected {expected}, one a predicate, found {len(cells)}")
        for annotation, cell in zip(sentence.annotations, cells, strict=False):
            if roles := cell != "_" and [role for role in cell.split("|") if role not in ("_", "")]:
                labels += len(roles)
                check_labels(source, sentence.line, labels)
                annotation.labels += [(role, word) for role in roles]
    return sentence


def _layout(dialect: str, fillpred: int) -> Format:
    return Format(
        "conll2009",
        lambda preview: conll_dialect(preview) == dialect,
        lambda source, _: read(source, fillpred),
        Traits(heads_only=True),
        width=fillpred + 2,
    )


LAYOUTS = (_layout("conll2009", 12), _layout("conll-u", 9))
