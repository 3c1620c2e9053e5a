"""The format of Korean FrameNet: a block for each frame, with number, word, lexical unit, frame and BIO tag."""

from __future__ import annotations

from collections.abc import Iterator

from framecmp.files.source import Source
from framecmp.formats.columns import BIO_TAG, frame_of, token_blocks, token_lines
from framecmp.formats.format import FilePreview, Format, ReadOptions
from framecmp.formats.tokens import Tokens
from framecmp.model import NO_FRAME, SpanSentence

_FORM, _UNIT, _ROLE = 1, 2, 4


def _recognises(preview: FilePreview) -> bool:
    columns = [column.strip() for column in preview.columns]
    return len(columns) == 5 and columns[0].isdigit() and bool(BIO_TAG.fullmatch(columns[_ROLE]))


def _read(source: Source, _: ReadOptions) -> Iterator[SpanSentence]:
    for block in token_blocks(source, "bio's 5", [5], token_lines(source)):
        tokens = Tokens([columns[_FORM] for _, columns in block], source, block[0][0])
        sentence = tokens.sentence()
        with source.record():
            if annotation := frame_of(block, _UNIT, tokens, sentence):
                if annotation.frame == NO_FRAME:
                    raise source.error(tokens.line, "this block has a lexical unit and no frame; name it in column 4")
                sentence.annotations.append(annotation)
        yield sentence


FORMAT = Format("bio", _recognises, _read, width=5)
