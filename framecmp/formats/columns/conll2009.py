"""CoNLL-2009: a column of roles for each predicate, marked on head words. The first columns may be CoNLL-U's."""

from __future__ import annotations

import re
from collections.abc import Iterator
from itertools import accumulate, pairwise

from framecmp import limits
from framecmp.files.source import Source
from framecmp.files.tables import Row
from framecmp.formats.columns import Block, conll_dialect, token_blocks, token_lines
from framecmp.formats.format import Format, check_labels, new_sentence
from framecmp.model import Annotation, Range, SpanSentence, Traits
from framecmp.notices import plural, quote

_FORM = 1
_NO_WORD = re.compile(r"[0-9]+[-.][0-9]+")  # CoNLL-U's lines for contractions (1-2) and elided words (8.1).


def _read(source: Source, fillpred: int) -> Iterator[SpanSentence]:
    """`fillpred` is the column that marks predicates with Y. The frame column follows it, and then the role columns."""
    ranges: dict[int, Row] = {}  # Each range line, such as `2-3 al`, under the line of the word that follows it.

    def word_lines() -> Iterator[Row]:
        waiting = None
        for line, columns in token_lines(source):
            if not _NO_WORD.fullmatch(columns[0]):
                if waiting:
                    ranges[line], waiting = waiting, None
                yield line, columns
            elif set(columns[fillpred : None if "-" in columns[0] else fillpred + 2]) - {"_"}:
                source.fault(line, f"{columns[0]} is no word of the text; move its annotation to one")
            elif set(columns[fillpred:]) - {"_"}:
                source.count(line, "elided words with roles, left out as null instantiations are")
            elif "-" in columns[0] and len(columns) > _FORM and columns[_FORM] not in ("_", ""):
                waiting = line, columns
        if waiting:
            source.fault(waiting[0], "no word follows this range line; is the file cut off?")

    widths = range(fillpred + 2, limits.SENTENCE_WORDS)
    for block in token_blocks(source, f"conll2009's {widths.start} or more", widths, word_lines()):
        with source.record():
            text, words = _text_and_words(block, ranges, source)
            yield new_sentence(source, block[0][0], text, _annotations(block, words, fillpred, source))


def _text_and_words(block: Block, ranges: dict[int, Row], source: Source) -> tuple[str, list[Range]]:
    """Where a contraction's words spell it (do + n't), each has its own characters. Otherwise each covers it all."""
    text = ""
    words: list[Range] = []
    while (at := len(words)) < len(block):
        line, (numbers, form, *_) = ranges.get(block[at][0], block[at])
        parts = [form]
        if line != block[at][0]:
            first, last = (source.integer(end, line, "a range of words") for end in numbers.split("-"))
            if first != int(block[at][1][0]) or not 0 <= last - first < len(block) - at:
                raise source.error(line, "this range does not name the words below it; correct it")
            parts = [columns[_FORM] for _, columns in block[at : at + last - first + 1]]
        if sum(map(len, parts)) == len(form) and "".join(parts).lower() == form.lower():
            words += pairwise(accumulate(map(len, parts), initial=len(text)))
        else:
            words += [(len(text), len(text) + len(form))] * len(parts)
        text += f"{form} "
    return text[:-1], words


def _annotations(block: Block, words: list[Range], fillpred: int, source: Source) -> list[Annotation]:
    annotations = []
    for word, (line, columns) in zip(words, block, strict=True):
        mark, frame = columns[fillpred : fillpred + 2]
        if mark not in ("Y", "_"):
            raise source.error(line, f"expected Y or _ in column {fillpred + 1}, FILLPRED, found {quote(mark)}")
        if frame not in ("_", ""):
            annotations.append(Annotation(frame, [word], [], line))
        elif mark == "Y":
            raise source.error(line, f"this predicate has no frame; name it in column {fillpred + 2}")
    labels = predicates = len(annotations)
    for word, (line, columns) in zip(words, block, strict=True):
        cells = columns[fillpred + 2 :]
        if len(cells) != predicates and (predicates or set(cells) != {"_"}):
            raise source.error(
                line, f"expected {plural(predicates, 'role column')}, one a predicate, found {len(cells)}"
            )
        for annotation, cell in zip(annotations, cells, strict=False):
            if roles := cell != "_" and [role for role in cell.split("|") if role not in ("_", "")]:
                check_labels(source, block[0][0], labels := labels + len(roles))
                annotation.labels += [(role, word) for role in roles]
    return annotations


def _layout(dialect: str, fillpred: int) -> Format:
    return Format(
        "conll2009",
        lambda preview: conll_dialect(preview) == dialect,
        lambda source, _: _read(source, fillpred),
        Traits(heads_only=True),
        width=fillpred + 2,
    )


LAYOUTS = (_layout("conll2009", 12), _layout("conll-u", 9))
