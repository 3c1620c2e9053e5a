"""open-sesame's CoNLL: one block of token lines for each frame, or in its target files for each target."""

from __future__ import annotations

import codecs
import re
from collections.abc import Iterator
from itertools import groupby

from framecmp import limits
from framecmp.files.source import Source
from framecmp.files.tabs import split_tabs
from framecmp.formats.format import Format, Glimpse
from framecmp.formats.tokens import Tokens
from framecmp.model import NO_FRAME, UNKNOWN_WORD, Annotation, Piece, SpanSentence, Traits
from framecmp.notices import quote

_ID, _FORM, _TAG, _PREDICTED_TAG, _SENTENCE, _UNIT, _FRAME, _ROLE = 0, 1, 4, 5, 6, 12, 13, 14
_BYTES = re.compile(r"""b(['"])(.*)\1""")
_ESCAPE = re.compile(r"\\(x[0-9a-f]{2}|['\\])")
_KEEP_APART = "give every target a frame, or none"

Block = list[tuple[int, list[str]]]  # Each token's line number and columns.


def _recognises(glimpse: Glimpse) -> bool:
    columns = glimpse.columns
    return len(columns) >= 9 and columns[0].strip().isdigit()


def _has_targets_only(glimpse: Glimpse) -> bool:
    """The first block with a target decides. The reader holds the rest of the file to that."""
    has_unit = False
    for columns in glimpse.rows():
        if len(columns) <= _ROLE or (has_unit and columns[_ID].strip() in ("0", "1")):
            break
        unit, frame = (_without_bytes_marks(columns[at].strip()) for at in (_UNIT, _FRAME))
        if frame != "_":
            return False
        has_unit = has_unit or unit not in ("_", "")
    return has_unit


def read(source: Source, targets_only: bool) -> Iterator[SpanSentence]:
    if _blocks_are_scattered(source):
        groups: dict[tuple[str, ...], list[Block]] = {}
        for block in _blocks(source):
            groups.setdefault(_identity(block), []).append(block)
        grouped: Iterator[list[Block]] = iter(groups.values())
    else:
        grouped = (list(blocks) for _, blocks in groupby(_blocks(source), _identity))
    held: list[Block] = []
    for blocks in grouped:
        if held and not _same_but_for_unknown_words(_identity(held[0]), _identity(blocks[0])):
            yield _sentence(held, source, targets_only)
            held = []
        held += blocks
    if held:
        yield _sentence(held, source, targets_only)


def _same_but_for_unknown_words(one: tuple[str, ...], other: tuple[str, ...]) -> bool:
    return len(one) == len(other) and all(a == b or UNKNOWN_WORD in (a, b) for a, b in zip(one, other, strict=True))


def _identity(block: Block) -> tuple[str, ...]:
    return block[0][1][_SENTENCE], *(columns[_FORM] for _, columns in block)


def _blocks_are_scattered(source: Source) -> bool:
    """Only then must the whole file be held."""
    with source.rehearsal():
        runs = [hash(identity) for identity, _ in groupby(_blocks(source), _identity)]
    return len(set(runs)) < len(runs)


def _blocks(source: Source) -> Iterator[Block]:
    """Without those that have a fault, which would only lead to more."""
    for block in _numbered_runs(source):
        with source.record():
            for expected, (line, columns) in enumerate(block, min(int(block[0][1][_ID]), 1)):
                if len(columns) not in (15, 16):
                    problem = f"expected open-sesame's 15 or 16 tab-separated columns, found {len(columns)}"
                    raise source.error(line, problem)
                if int(columns[_ID]) != expected:
                    raise source.error(line, f"expected token {expected}, found {columns[_ID]}; is a line missing?")
            yield block


def _numbered_runs(source: Source) -> Iterator[Block]:
    """Token numbers tell where a block starts, so missing and surplus blank lines do no harm."""
    block: Block = []
    previous = 0
    for line, text in source.lines():
        if text.startswith("#"):
            continue
        columns = [_without_bytes_marks(column.strip()) for column in split_tabs(text)]
        number = source.integer(columns[_ID], line, "the first of open-sesame's 15 tab-separated columns")
        if block and number <= previous:
            yield block
            block = []
        block.append((line, columns))
        source.check_size(line, len(block), limits.SENTENCE_WORDS, "words")
        previous = number
    if block:
        yield block


def _without_bytes_marks(column: str) -> str:
    """Under Python 3, open-sesame writes b'word'."""
    literal = _BYTES.fullmatch(column) if column.startswith("b") else None
    if not literal or not column.isascii():
        return column
    raw = _ESCAPE.sub(lambda found: chr(int(found[1][1:], 16)) if found[1][0] == "x" else found[1], literal[2])
    return codecs.decode(raw.encode("latin-1"), "utf-8", "replace")


def _sentence(blocks: list[Block], source: Source, targets_only: bool) -> SpanSentence:
    first = blocks[0]
    tokens = Tokens([columns[_FORM] for _, columns in first], source)
    sentence = SpanSentence(
        file=source.name,
        line=first[0][0],
        id=first[0][1][_SENTENCE],
        document=source.base_name,
        text=tokens.text,
    )
    for position, (line, columns) in enumerate(first):
        tag = columns[_TAG] if columns[_TAG] not in ("_", "UNK") else columns[_PREDICTED_TAG]
        if tag not in ("_", "UNK"):
            sentence.tags.append((*tokens.piece(position, position, line), tag))
    for block in blocks:
        _add_block(block, sentence, tokens, source, targets_only)
    return sentence


def _add_block(block: Block, sentence: SpanSentence, tokens: Tokens, source: Source, targets_only: bool) -> None:
    line = block[0][0]
    framed = {at: columns[_FRAME] for at, (_, columns) in enumerate(block) if columns[_FRAME] != "_"}
    units = {at: columns[_UNIT] for at, (_, columns) in enumerate(block) if columns[_UNIT] not in ("_", "")}
    frames = sorted(set(framed.values()))
    labels = _roles(block, tokens, source)
    if len(frames) > 1 or frames == [""]:
        source.fault(line, f"expected one frame in this block, found {quote(', '.join(frames))}")
    elif frames and targets_only:
        source.fault(line, f"this block has a frame, but the file's first target has none; {_KEEP_APART}")
    elif frames:
        unit = next((units[at] for at in framed if at in units), "")
        sentence.annotations.append(Annotation(frames[0], tokens.span(framed, line), labels, line, lu=unit))
    elif units and not targets_only:
        source.fault(line, f"this block has a lexical unit and no frame, but others have frames; {_KEEP_APART}")
    elif len(set(units.values())) > 1:
        source.fault(line, f"expected one lexical unit in this block, found {quote(', '.join(units.values()))}")
    else:
        if units:
            sentence.annotations.append(Annotation(NO_FRAME, tokens.span(units, line), [], line, lu=units[min(units)]))
        if labels:
            source.flaw(line, "this block has roles but no frame", "blocks whose roles have no frame, left out")
            sentence.unread = "a block has roles but no frame; name the frame on its target, in column 14 of 15"


def _roles(block: Block, tokens: Tokens, source: Source) -> list[tuple[str, Piece]]:
    runs: list[tuple[str, int, int]] = []
    open_role = ""
    for position, (line, columns) in enumerate(block):
        tag = columns[_ROLE]
        prefix, role = tag[:2], tag[2:]
        if tag in ("O", "_"):
            open_role = ""
        elif prefix not in ("B-", "I-", "S-") or not role:
            source.fault(line, f"expected O, or a role after B-, I- or S-, found {quote(tag)}")
        elif prefix == "I-" and role == open_role:
            runs[-1] = role, runs[-1][1], position
        else:
            if prefix == "I-":
                problem = f"broken BIO sequence: {tag} does not follow B-{role} or I-{role}"
                source.flaw(line, problem, "I- tags without a B- tag, each read as the start of a span")
            runs.append((role, position, position))
            open_role = "" if prefix == "S-" else role
    return [(role, tokens.piece(first, last, block[first][0])) for role, first, last in runs]


LAYOUTS = (
    Format(
        "sesame",
        lambda glimpse: _recognises(glimpse) and not _has_targets_only(glimpse),
        lambda source, _: read(source, targets_only=False),
        Traits(lossy_forms=True),
    ),
    Format(
        "sesame",
        lambda glimpse: _recognises(glimpse) and _has_targets_only(glimpse),
        lambda source, _: read(source, targets_only=True),
        Traits(lossy_forms=True, targets_only=True),
    ),
)
