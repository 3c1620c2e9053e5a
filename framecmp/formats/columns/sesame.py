"""open-sesame's CoNLL: one block of token lines for each frame. Its target predictions have targets and no frames."""

from __future__ import annotations

import re
from collections.abc import Iterator

from framecmp.assignment import by_key
from framecmp.files.source import Source
from framecmp.formats.columns import Block, conll_dialect, frame_of, token_blocks, token_lines
from framecmp.formats.format import FilePreview, Format
from framecmp.formats.tokens import Tokens
from framecmp.model import NO_FRAME, UNKNOWN_WORD, SpanSentence, Traits

_ID, _FORM, _TAG, _PREDICTED_TAG, _SENTENCE, _UNIT, _FRAME, _ROLE = 0, 1, 4, 5, 6, 12, 13, 14
_BYTES = re.compile(r"""b(['"])(.*)\1""")
_ESCAPE = re.compile(r"\\(x[0-9a-f]{2}|['\\])")
_MIXED = "only some of the file's targets have a frame; give every target a frame, or none"


def _has_targets_only(preview: FilePreview) -> bool:
    """Check whether the first target lacks a frame. The reader then requires the same of all other targets."""
    has_unit = False
    for columns in preview.rows():
        if len(columns) <= _ROLE or (has_unit and columns[_ID].strip() in ("0", "1")):
            break
        unit, frame = (without_bytes_marks(columns[at]) for at in (_UNIT, _FRAME))
        if frame != "_":
            return False
        has_unit = has_unit or unit not in ("_", "")
    return has_unit


def _read(source: Source, targets_only: bool) -> Iterator[SpanSentence]:
    for blocks in _blocks_by_sentence(source):
        first = [columns for _, columns in blocks[0]]
        tokens = Tokens([columns[_FORM] for columns in first], source, blocks[0][0][0])
        sentence = tokens.sentence(id=first[0][_SENTENCE])
        for position, columns in enumerate(first):
            known = [tag for tag in (columns[_TAG], columns[_PREDICTED_TAG]) if tag not in ("_", UNKNOWN_WORD)]
            sentence.tags += [(*tokens.word(position), tag) for tag in known[:1]]
        for block in blocks:
            with source.record():
                if annotation := frame_of(block, _UNIT, tokens, sentence):
                    if targets_only != (annotation.frame == NO_FRAME):
                        raise source.error(annotation.line, _MIXED)
                    sentence.annotations.append(annotation)
        yield sentence


def _blocks_by_sentence(source: Source) -> list[list[Block]]:
    """Blocks with one number and the same words are one sentence. So are neighbours that differ only in UNK."""
    found = token_blocks(source, "open-sesame's 15 or 16", (15, 16), token_lines(source, without_bytes_marks))
    by_words = by_key(((block[0][1][_SENTENCE], *(columns[_FORM] for _, columns in block)), block) for block in found)
    sentences: list[list[Block]] = []
    first: tuple[str, ...] = ()
    for key, blocks in by_words.items():
        if len(key) == len(first) and all(a == b or UNKNOWN_WORD in (a, b) for a, b in zip(first, key, strict=True)):
            sentences[-1] += blocks
        else:
            first = key
            sentences.append(blocks)
    return sentences


def without_bytes_marks(column: str) -> str:
    """Turn b'word', which open-sesame writes under Python 3, into the word."""
    column = column.strip()
    literal = _BYTES.fullmatch(column) if column.startswith("b") else None
    if not literal or not column.isascii():
        return column
    raw = _ESCAPE.sub(lambda found: chr(int(found[1][1:], 16)) if found[1][0] == "x" else found[1], literal[2])
    return raw.encode("latin-1").decode("utf-8", "replace")


def _layout(targets_only: bool) -> Format:
    return Format(
        "sesame",
        lambda preview: conll_dialect(preview) == "sesame" and _has_targets_only(preview) == targets_only,
        lambda source, _: _read(source, targets_only),
        Traits(lossy_forms=True, targets_only=targets_only),
        width=15,
    )


LAYOUTS = (_layout(targets_only=False), _layout(targets_only=True))
