"""The formats of columns, one module each. Those that have a line for each token share the code here."""

from __future__ import annotations

import re
from collections.abc import Callable, Container, Iterable, Iterator

from framecmp import limits
from framecmp.files.source import Source
from framecmp.files.tables import Row, split_tabs
from framecmp.formats.format import FilePreview
from framecmp.formats.tokens import Tokens, role_runs
from framecmp.model import NO_FRAME, Annotation, Piece, SpanSentence
from framecmp.notices import quote

Block = list[Row]  # Each token's line number and columns.

BIO_TAG = re.compile(r"O|[BIESLU]-.+")
_TOKEN_NUMBER = re.compile(r"[0-9]+([-.][0-9]+)?")
_WIDTH_WITHOUT_FRAMES = {11: "conll-u", 12: "conll-u", 14: "conll2009", 15: "sesame", 16: "sesame"}


def conll_dialect(preview: FilePreview) -> str | None:
    """Return "sesame", "conll2009", "conll-u" or None. All may have 15 columns, so the first annotation decides."""
    if len(preview.columns) < 9 or not _TOKEN_NUMBER.fullmatch(preview.columns[0].strip()):
        return None
    has_frames = has_roles = False
    for columns in preview.rows():
        cells = [cell.strip().removeprefix("b'").removesuffix("'") for cell in columns[:15]]
        cells += ["_"] * (15 - len(cells))
        if cells[9] == "Y":
            return "conll-u"
        if BIO_TAG.fullmatch(cells[14]) or ("." in cells[12] and len(columns) <= 16):
            return "sesame"
        if cells[12] == "Y":
            return "conll2009"
        has_frames = has_frames or (cells[12] == "_" and cells[13] != "_")
        has_roles = has_roles or cells[14] != "_"
    first = [cell.strip() for cell in preview.columns]
    # Only open-sesame has a number here (the sentence's) followed by an empty column.
    if first[6].isdigit() and first[7] == "_":
        return "sesame"
    if has_frames:
        return "sesame" if len(first) in (15, 16) and not has_roles else "conll2009"
    return _WIDTH_WITHOUT_FRAMES.get(len(first)) if first[-1] == "_" else None


def token_lines(source: Source, clean: Callable[[str], str] = str.strip) -> Iterator[Row]:
    return ((line, list(map(clean, split_tabs(text)))) for line, text in source.lines() if not text.startswith("#"))


def token_blocks(source: Source, expected: str, widths: Container[int], lines: Iterable[Row]) -> Iterator[Block]:
    """Start a block wherever the token numbers start again, so that missing or extra blank lines do no harm.

    `widths` holds the allowed numbers of columns, and `expected` describes them. A faulty block is reported once.
    """
    block: Block = []
    previous, size, is_sound = -1, 0, True
    for line, columns in lines:
        number = source.integer(columns[0], line, f"the first of {expected} tab-separated columns")
        if not block or number <= previous:
            yield from [block] if block and is_sound else ()
            block, previous, size, is_sound = [], min(number, 1) - 1, 0, True
        if is_sound and len(columns) not in widths:
            source.fault(line, f"expected {expected} tab-separated columns, found {len(columns)}")
        elif is_sound and number != previous + 1:
            source.fault(line, f"expected token {previous + 1}, found {number}; is a line missing?")
        block.append((line, columns))
        is_sound = is_sound and len(columns) in widths and number == previous + 1
        previous, size = number, size + len("\t".join(columns))
        if size > limits.RECORD_CHARACTERS:
            raise source.too_long(block[0][0], "this block of lines")
        source.check_size(line, len(block), limits.SENTENCE_WORDS, "words")
    yield from [block] if block and is_sound else ()


def frame_of(block: Block, first: int, tokens: Tokens, sentence: SpanSentence) -> Annotation | None:
    """Read a block's frame from three columns, starting at `first`: lexical unit, frame and BIO tag.

    A lexical unit without a frame gives a target whose frame is NO_FRAME.
    """
    source, line = tokens.source, block[0][0]
    units = {at: columns[first] for at, (_, columns) in enumerate(block) if columns[first] not in ("_", "")}
    frames = {at: columns[first + 1] for at, (_, columns) in enumerate(block) if columns[first + 1] != "_"}
    runs = role_runs([(at, columns[first + 2]) for at, columns in block], source)
    labels: list[tuple[str, Piece]] = [(role, tokens.piece(start, end, block[start][0])) for role, start, end in runs]
    names = sorted(set((frames or units).values()))
    if len(names) > 1 or names == [""]:
        what = "frame" if frames else "lexical unit"
        raise source.error(line, f"expected one {what} in this block, found {quote(', '.join(names))}")
    if frames:
        unit = next((units[at] for at in frames if at in units), "")
        return Annotation(names[0], tokens.span(frames, line), labels, line, lu=unit)
    if labels:
        source.flaw(line, "this block has roles but no frame", "blocks whose roles have no frame, left out")
        sentence.unread = "a block has roles but no frame; name the frame on its target, in the column before them"
    return Annotation(NO_FRAME, tokens.span(units, line), [], line, lu=names[0]) if units else None
