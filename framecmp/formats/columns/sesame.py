"""open-sesame's CoNLL: one block of token lines for each frame. Its target predictions have targets and no frames."""

from __future__ import annotations

import codecs
import re
from collections.abc import Iterator
from itertools import chain

from framecmp.files.source import Source
from framecmp.formats.columns.token_lines import Block, conll_dialect, frame_of, token_blocks, token_lines
from framecmp.formats.format import FilePreview, Format
from framecmp.formats.tokens import Tokens
from framecmp.model import NO_FRAME, UNKNOWN_WORD, SpanSentence, Traits

_ID, _FORM, _TAG, _PREDICTED_TAG, _SENTENCE, _UNIT, _FRAME, _ROLE = 0, 1, 4, 5, 6, 12, 13, 14
_BYTES = re.compile(r"""b(['"])(.*)\1""")
_ESCAPE = re.compile(r"\\(x[0-9a-f]{2}|['\\])")
_ALL_OR_NONE = "give every target a frame, or none"


def _recognises(preview: FilePreview) -> bool:
    return conll_dialect(preview) == "sesame"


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


def read(source: Source, targets_only: bool) -> Iterator[SpanSentence]:
    sentence, tokens = None, Tokens([], source)
    key: tuple[str, ...] = ()
    for block in _gathered(source):
        if sentence is None or not _same_but_for_unknown_words(key, _sentence_key(block)):
            yield from [sentence] if sentence else []
            key = _sentence_key(block)
            tokens = Tokens(key[1:], source)
            sentence = _bare_sentence(block, tokens, source)
        _add_block(block, sentence, tokens, source, targets_only)
    yield from [sentence] if sentence else []


def _gathered(source: Source) -> Iterator[Block]:
    """Return the blocks, with those of each sentence brought together."""
    groups: dict[tuple[str, ...], list[Block]] = {}
    for block in token_blocks(source, "open-sesame's 15 or 16", (15, 16), token_lines(source, without_bytes_marks)):
        groups.setdefault(_sentence_key(block), []).append(block)
    return chain.from_iterable(groups.values())


def _same_but_for_unknown_words(one: tuple[str, ...], other: tuple[str, ...]) -> bool:
    if one == other:
        return True
    return len(one) == len(other) and all(a == b or UNKNOWN_WORD in (a, b) for a, b in zip(one, other, strict=True))


def _sentence_key(block: Block) -> tuple[str, ...]:
    return block[0][1][_SENTENCE], *(columns[_FORM] for _, columns in block)


def without_bytes_marks(column: str) -> str:
    """Turn b'word', which open-sesame writes under Python 3, into the word."""
    column = column.strip()
    literal = _BYTES.fullmatch(column) if column.startswith("b") else None
    if not literal or not column.isascii():
        return column
    raw = _ESCAPE.sub(lambda found: chr(int(found[1][1:], 16)) if found[1][0] == "x" else found[1], literal[2])
    return codecs.decode(raw.encode("latin-1"), "utf-8", "replace")


def _bare_sentence(first: Block, tokens: Tokens, source: Source) -> SpanSentence:
    """Make a sentence without frames from its first block."""
    sentence = SpanSentence(
        file=source.name,
        line=first[0][0],
        id=first[0][1][_SENTENCE],
        document=source.base_name,
        text=tokens.text,
    )
    for position, (_, columns) in enumerate(first):
        tag = columns[_TAG] if columns[_TAG] not in ("_", "UNK") else columns[_PREDICTED_TAG]
        if tag not in ("_", "UNK"):
            sentence.tags.append((*tokens.word(position), tag))
    return sentence


def _add_block(block: Block, sentence: SpanSentence, tokens: Tokens, source: Source, targets_only: bool) -> None:
    line = block[0][0]
    with source.record():
        annotation = frame_of(block, _UNIT, tokens, source, sentence)
        if annotation and targets_only and annotation.frame != NO_FRAME:
            raise source.error(line, f"this block has a frame, but the file's first target has none; {_ALL_OR_NONE}")
        if annotation and not targets_only and annotation.frame == NO_FRAME:
            raise source.error(
                line, f"this block has a lexical unit and no frame, but others have frames; {_ALL_OR_NONE}"
            )
        if annotation:
            sentence.annotations.append(annotation)


LAYOUTS = (
    Format(
        "sesame",
        lambda preview: _recognises(preview) and not _has_targets_only(preview),
        lambda source, _: read(source, targets_only=False),
        Traits(lossy_forms=True),
        width=15,
    ),
    Format(
        "sesame",
        lambda preview: _recognises(preview) and _has_targets_only(preview),
        lambda source, _: read(source, targets_only=True),
        Traits(lossy_forms=True, targets_only=True),
    ),
)
