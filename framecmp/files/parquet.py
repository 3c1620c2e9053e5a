"""Read the rows of a Parquet file as records."""

from __future__ import annotations

import io
import re
from collections.abc import Iterator
from contextlib import suppress
from itertools import takewhile
from typing import Any
from urllib.parse import unquote

from framecmp import limits
from framecmp.files.memory import as_json, decoded, is_json, json_decoder, label_decoder
from framecmp.files.source import Source, library

_BATCH_ROWS = 500
_NULL_PARTITION = "__HIVE_DEFAULT_PARTITION__"
_NUMBER = re.compile("0|-?[1-9][0-9]{0,17}")


def records(source: Source) -> Iterator[tuple[int, Any]]:
    """Yield each row with its number, counted from 1. The whole file's size is checked before the first row."""
    arrow = library("pyarrow", source, "Parquet")
    try:
        file = _open(source, page_checksum_verification=True)
        schema = file.schema_arrow
        # No format has dates, and pyarrow would import pandas to convert some of them.
        columns = [field.name for field in schema if not arrow.types.is_temporal(field.type)]
        if len(set(columns)) < len(columns):
            raise source.error(1, "two columns have the same name; keep one")
        if source.table is None:
            _check_sizes(source, file.metadata, columns)
            source.table = file
        json_parts, labels, partition = json_decoder(schema), label_decoder(schema), _partition(source.subfolders)
        ranges = _index_ranges(schema, file.metadata.num_rows)
        batches = file.iter_batches(_BATCH_ROWS, columns=columns, use_threads=False)
        for at, stored in enumerate(row for batch in batches for row in batch.to_pylist()):
            record = decoded(decoded(partition | stored if partition else stored, json_parts), labels)
            for name, numbers in ranges:
                record.setdefault(name, numbers[at])
            yield at + 1, record if is_json(record) else as_json(record)
    except (arrow.ArrowException, OSError, ValueError, LookupError, OverflowError, RecursionError) as error:
        reason = str(error).strip().partition("\n")[0].rstrip(".")
        raise source.error(1, f"this Parquet file is damaged or cut short ({reason}); save it again") from None


def _open(source: Source, **options: Any) -> Any:
    return library("pyarrow.parquet", source, "Parquet").ParquetFile(io.BytesIO(source.data), **options)


def _check_sizes(source: Source, metadata: Any, columns: list[str]) -> None:
    """Check the sizes that the file states, and then the size of its texts, which it does not state.

    Parquet stores a repeated text once. The check reads it so, and adds up its length for each use.
    """
    groups = map(metadata.row_group, range(metadata.num_row_groups))
    chunks = [group.column(number) for group in groups for number in range(group.num_columns)]
    cells = sum(chunk.num_values for chunk in chunks) * limits.TABLE_BYTES_PER_CELL
    source.check_table_size(cells + sum(chunk.total_uncompressed_size for chunk in chunks))
    texts = [chunk for chunk in chunks if chunk.physical_type == "BYTE_ARRAY"]
    # These encodings cannot be read as a dictionary. Any of their texts may be as long as its whole chunk.
    deltas = [chunk for chunk in texts if any(name.startswith("DELTA") for name in chunk.encodings)]
    longest = max((chunk.total_uncompressed_size for chunk in deltas), default=1)
    batch_rows = max(1, min(_BATCH_ROWS, limits.TABLE_GRACE_BYTES // max(longest, 1)))
    paths = {chunk.path_in_schema for chunk in texts} - {chunk.path_in_schema for chunk in deltas}
    file, size = _open(source, read_dictionary=list(paths)), 0
    for group in range(metadata.num_row_groups):
        for batch in file.iter_batches(batch_rows, [group], columns, use_threads=False):
            size += sum(_text_bytes(column, source) for column in batch.columns)
            source.check_table_size(size)


def _text_bytes(array: Any, source: Source) -> int:
    arrow, compute = (library(module, source, "Parquet") for module in ("pyarrow", "pyarrow.compute"))
    if isinstance(array, arrow.ExtensionArray):
        return _text_bytes(array.storage, source)
    if isinstance(array, arrow.StructArray):
        return sum(_text_bytes(field, source) for field in array.flatten())
    if arrow.types.is_nested(array.type):
        return _text_bytes(array.values, source)
    if isinstance(array, arrow.DictionaryArray) and re.fullmatch(
        "(large_)?(string|binary)", str(array.type.value_type)
    ):
        return int(compute.sum(compute.binary_length(array.dictionary).take(array.indices)).as_py() or 0)
    return int(array.nbytes)


def _index_ranges(schema: Any, count: int) -> list[tuple[str, range]]:
    """pandas stores an index of evenly spaced numbers, such as IDs, only as its name, start, stop and step.

    A file that holds a part of the table keeps the range of the whole, which says nothing about its own rows.
    """
    try:
        indexes = [index for index in schema.pandas_metadata["index_columns"] if isinstance(index, dict)]
        ranges = [(index["name"], range(index["start"], index["stop"], index["step"])) for index in indexes]
        return [(str(name), numbers) for name, numbers in ranges if name and len(numbers) == count]
    except (TypeError, KeyError, ValueError):
        return []


def _partition(subfolders: list[str]) -> dict[str, Any]:
    """Return the columns that Spark and pyarrow move from a file into its folders' names, as in frame=Giving."""
    columns: dict[str, Any] = {}
    for folder in takewhile(lambda name: "=" in name, reversed(subfolders)):
        name, _, value = map(unquote, folder.partition("="))
        columns[name] = None if value == _NULL_PARTITION else int(value) if _NUMBER.fullmatch(value) else value
    return columns


def is_empty(source: Source) -> bool:
    """Check for a Parquet file without rows. A damaged file is not empty, so that reading it gives the error."""
    with suppress(Exception):
        return bool(_open(source).metadata.num_rows == 0)
    return False
