"""Read the rows of a Parquet file as records."""

from __future__ import annotations

import re
from collections.abc import Iterator
from contextlib import suppress
from itertools import takewhile
from typing import IO, Any
from urllib.parse import unquote

from framecmp import limits
from framecmp.files.column_types import decoded, json_decoder, label_decoder
from framecmp.files.memory import as_json, is_json
from framecmp.files.source import SizeLimit, Source, library

_BATCH_ROWS = 500
_NULL_PARTITION = "__HIVE_DEFAULT_PARTITION__"
_NUMBER = re.compile("0|-?[1-9][0-9]{0,17}")


def records(source: Source) -> Iterator[tuple[int, Any]]:
    """Yield each row with its number, counted from 1. The whole file's size is checked before the first row."""
    arrow = library("pyarrow", source, "Parquet")
    with source.binary() as (stream, size):
        try:
            file = _ParquetFile(source, stream, size)
            if not source.checked:
                file.check_sizes()
                source.checked = True
            yield from file.records()
        except (arrow.ArrowException, OSError, ValueError, LookupError, OverflowError, RecursionError) as error:
            reason = str(error).strip().partition("\n")[0].rstrip(".")
            raise source.error(1, f"this Parquet file is damaged or cut short ({reason}); save it again") from None


class _ParquetFile:
    def __init__(self, source: Source, stream: IO[bytes], size: int) -> None:
        self._source, self._stream, self._size = source, stream, size
        self._arrow = library("pyarrow", source, "Parquet")
        self._compute = library("pyarrow.compute", source, "Parquet")
        self._open = library("pyarrow.parquet", source, "Parquet").ParquetFile
        self._file = self._open(stream, page_checksum_verification=True)
        # No format has dates, and pyarrow would import pandas to convert some of them.
        schema = self._file.schema_arrow
        self._columns = [field.name for field in schema if not self._arrow.types.is_temporal(field.type)]
        if len(set(self._columns)) < len(self._columns):
            raise source.error(1, "two columns have the same name; keep one")

    def records(self) -> Iterator[tuple[int, Any]]:
        schema, count = self._file.schema_arrow, self._file.metadata.num_rows
        json_parts, labels = json_decoder(schema), label_decoder(schema)
        ranges, partition = _index_ranges(schema, count), _partition(self._source.subfolders)
        number = 0
        for batch in self._file.iter_batches(_BATCH_ROWS, columns=self._columns, use_threads=False):
            for stored in batch.to_pylist():
                record = decoded(decoded(partition | stored if partition else stored, json_parts), labels)
                for name, numbers in ranges:
                    record.setdefault(name, numbers[number])
                number += 1
                self._source.share_read = number / max(count, number)
                yield number, record if is_json(record) else as_json(record)

    def check_sizes(self) -> None:
        """Check the sizes that the file states, and then the size of its texts, which it does not state.

        Parquet stores a repeated text once. The check reads it so, and adds up its length for each use.
        """
        metadata = self._file.metadata
        groups = map(metadata.row_group, range(metadata.num_row_groups))
        chunks = [group.column(number) for group in groups for number in range(group.num_columns)]
        limit = SizeLimit(self._source, self._size)
        limit.add(sum(chunk.total_uncompressed_size for chunk in chunks), sum(chunk.num_values for chunk in chunks))
        texts = [chunk for chunk in chunks if chunk.physical_type == "BYTE_ARRAY"]
        # These encodings cannot be read as a dictionary. Any of their texts may be as long as its whole chunk.
        deltas = [chunk for chunk in texts if any(name.startswith("DELTA") for name in chunk.encodings)]
        longest = max((chunk.total_uncompressed_size for chunk in deltas), default=1)
        batch_rows = max(1, min(_BATCH_ROWS, limits.TABLE_GRACE_BYTES // max(longest, 1)))
        paths = {chunk.path_in_schema for chunk in texts} - {chunk.path_in_schema for chunk in deltas}
        file = self._open(self._stream, metadata=metadata, read_dictionary=list(paths))
        limit, done = SizeLimit(self._source, self._size), 0
        for group in range(metadata.num_row_groups):
            for batch in file.iter_batches(batch_rows, [group], self._columns, use_threads=False):
                limit.add(self._checked_size(batch, done))
                done += len(batch)

    def _checked_size(self, batch: Any, rows_before: int) -> int:
        """Return the size of these rows. A large batch is halved until it is clear whether one row is too long."""
        size = sum(map(self._size_of, batch.columns))
        if size > limits.RECORD_CHARACTERS:
            if len(batch) == 1:
                raise self._source.too_long(rows_before + 1, "this row")
            half = len(batch) // 2
            self._checked_size(batch.slice(0, half), rows_before)
            self._checked_size(batch.slice(half), rows_before + half)
        return size

    def _size_of(self, array: Any) -> int:
        """Count the bytes of all texts, and one for each value."""
        arrow, compute = self._arrow, self._compute
        if isinstance(array, arrow.ExtensionArray):
            return self._size_of(array.storage)
        if isinstance(array, arrow.StructArray):
            return sum(map(self._size_of, array.flatten()))
        if isinstance(array, arrow.MapArray):
            array = array.cast(arrow.list_(array.type.field(0)))
        if arrow.types.is_nested(array.type):
            return len(array) + self._size_of(array.flatten())
        is_dictionary = isinstance(array, arrow.DictionaryArray)
        values = array.dictionary if is_dictionary else array
        if not any(word in str(values.type) for word in ("string", "binary")):
            return len(array)
        lengths = compute.binary_length(values.cast(arrow.large_binary()) if "view" in str(values.type) else values)
        return len(array) + int(compute.sum(lengths.take(array.indices) if is_dictionary else lengths).as_py() or 0)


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
    parquet = library("pyarrow.parquet", source, "Parquet")
    with source.binary() as (stream, _), suppress(Exception):
        return bool(parquet.read_metadata(stream).num_rows == 0)
    return False
