"""CoNLL-2009: a column of roles for each predicate, marked on head words. The first columns may be CoNLL-U's."""

from __future__ import annotations

import re
from collections.abc import Iterator

from framecmp import limits
from framecmp.files.source import Source
from framecmp.formats.columns.token_lines import Block, conll_dialect, token_blocks, token_lines
from framecmp.formats.format import Format
from framecmp.formats.tokens import Tokens
from framecmp.model import Annotation, Piece, SpanSentence, Traits
from framecmp.notices import plural, quote

_FORM = 1
_NO_WORD = re.compile(r"[0-9]+[-.][0-9]+")  # CoNLL-U's lines for contractions (1-2) and elided words (8.1).


def read(source: Source, fillpred: int) -> Iterator[SpanSentence]:
    """`fillpred` is the column that marks predicates with Y. The frame column follows it, and then the role columns."""
    widths = range(fillpred + 2, limits.SENTENCE_WORDS)
    for block in token_blocks(source, f"conll2009's {widths.start} or more", widths, _word_lines(source, fillpred)):
        with source.record():
            yield _sentence(block, fillpred, source)


def _word_lines(source: Source, fillpred: int) -> Iterator[tuple[int, list[str]]]:
    for line, columns in token_lines(source):
        if not _NO_WORD.fullmatch(columns[0]):
            yield line, columns
        elif set(columns[fillpred : fillpred + 2]) - {"_"} or ("-" in columns[0] and set(columns[fillpred:]) - {"_"}):
            source.fault(line, f"{columns[0]} is no word of the text; move its annotation to one")
        elif set(columns[fillpred:]) - {"_"}:
            source.count(line, "elided words with roles, left out as null instantiations are")


def _sentence(block: Block, fillpred: int, source: Source) -> SpanSentence:
    tokens = Tokens([columns[_FORM] for _, columns in block], source)
    sentence = SpanSentence(file=source.name, line=block[0][0], document=source.base_name, text=tokens.text)
    for position, (line, columns) in enumerate(block):
        mark, frame = columns[fillpred : fillpred + 2]
        if mark not in ("Y", "_"):
            raise source.error(line, f"expected Y or _ in column {fillpred + 1}, FILLPRED, found {quote(mark)}")
        if frame not in ("_", ""):
            sentence.annotations.append(Annotation(frame, [tokens.piece(position, position, line)], [], line))
        elif mark == "Y":
            raise source.error(line, f"this predicate has no frame; name it in column {fillpred + 2}")
    for position, (line, columns) in enumerate(block):
        cells, predicates = columns[fillpred + 2 :], len(sentence.annotations)
        if len(cells) != predicates and (predicates or set(cells) != {"_"}):
            raise source.error(
                line, f"expected {plural(predicates, 'role column')}, one a predicate, found {len(cells)}"
            )
        word: Piece = tokens.piece(position, position, line)
        for annotation, cell in zip(sentence.annotations, cells, strict=False):
            annotation.labels += [(role, word) for role in cell.split("|") if role not in ("_", "")]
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
