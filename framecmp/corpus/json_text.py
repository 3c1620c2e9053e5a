"""Refuse a table in which a column of Arrow's JSON type has lost that type.

`pandas.read_parquet`, `to_pylist` and `to_csv` leave each value as JSON text, so `Ada` arrives as `"Ada"`. Nothing
tells that from a model that put quote marks around every answer, and the two would score differently.
"""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable, Iterator

from framecmp.files.source import Source
from framecmp.graph.sentence import AnySentence
from framecmp.model import Annotation, Quote, SpanSentence

_FEWEST_VALUES = 2  # One value in quote marks is an ordinary wrong answer.
_BARE = re.compile(r"null|-?[0-9.]+")
_COLUMNS: dict[str, Callable[[Annotation], Iterable[object]]] = {
    "frame name": lambda frame: [frame.frame],
    "target": lambda frame: _cells(("", piece) for piece in (frame.quoted or frame).target),
    "role name": lambda frame: [name for name, _ in (frame.quoted or frame).labels],
    "role's span": lambda frame: _cells((frame.quoted or frame).labels),
}


def without_json_text(sentences: Iterable[AnySentence], source: Source) -> Iterator[AnySentence]:
    """Yield the sentences. After the last, report a column that has quote marks around every value."""
    # For each column that has had no plain value so far, the lines of its values. Few outlast the first row.
    suspects: dict[str, list[int]] = {column: [] for column in _COLUMNS}
    for sentence in sentences:
        if suspects and isinstance(sentence, SpanSentence):
            for column in list(suspects):
                values = [value for frame in sentence.annotations for value in _COLUMNS[column](frame)]
                if all(map(_is_json_text, values)):
                    suspects[column] += [sentence.line] * len(values)
                else:
                    del suspects[column]
        yield sentence
    for column, lines in suspects.items():
        if len(lines) >= _FEWEST_VALUES:
            source.fault(
                lines[0],
                f"every {column} is in quote marks, like JSON text; if pandas read the table from Parquet, "
                'pass dtype_backend="pyarrow" or give the file itself, and otherwise remove the marks',
            )


def _cells(pieces: Iterable[tuple[str, object]]) -> list[object]:
    """Return the pieces that would have quote marks in JSON text. A list, a number or null has none."""
    by_name: dict[str, list[object]] = {}
    for name, piece in pieces:
        by_name.setdefault(name, []).append(piece)
    return [piece for piece, *more in by_name.values() if not more and not _is_bare(piece)]


def _is_bare(piece: object) -> bool:
    text = piece.text if isinstance(piece, Quote) else piece
    return isinstance(text, str) and _BARE.fullmatch(text) is not None


def _is_json_text(value: object) -> bool:
    """Quote marks that the sentence has too are part of the span."""
    text = value.text if isinstance(value, Quote) and not value.occurrences else value
    return isinstance(text, str) and len(text) > 2 and text[0] == text[-1] == '"'
