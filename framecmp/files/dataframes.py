"""DataFrames, Datasets, Parquet and records in memory, as the values that a JSON file would give."""

from __future__ import annotations

import dataclasses
import io
import json
import re
from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import suppress
from itertools import takewhile
from typing import Any, TypeAlias
from urllib.parse import unquote

from framecmp import limits
from framecmp.errors import UsageError
from framecmp.files.source import Source

DEEPEST = 10  # No format nests deeper. What lies below is left as it is, so a value that holds itself does no harm.
_SCALARS, _CONTAINERS = frozenset([str, int, bool, type(None)]), frozenset([list, dict])
_BATCH_ROWS = 500
_NUMBER = re.compile("0|-?[1-9][0-9]{0,17}")

# Arrow and `datasets` store JSON as text, and class labels as numbers. A decoder restores them. It is nothing, a
# function, or a decoder for each key of an object. A list or a map has that of its values.
Decoder: TypeAlias = "Callable[[Any], Any] | dict[str, Decoder] | None"


class Held(list[Any]):
    """A caller's records in JSON's types, or their sentences. Unlike a generator, it can be read many times."""

    has_sentences = False


def has_method(value: object, name: str) -> bool:
    """Ask the class, because NLTK's dicts raise KeyError for an attribute that they lack."""
    return hasattr(type(value), name)


def rows_of(data: Any) -> Iterable[Any]:
    """Return the rows of a table as dicts, or the entries of any other collection. The caller names it in errors."""
    if isinstance(data, bytes) or has_method(data, "read"):
        raise UsageError("is a file's content; give its path, or a list of records")
    if isinstance(data, list | tuple | Iterator):
        return data
    if isinstance(data, Mapping):
        return _rows_of_columns({name: _cells(column) for name, column in data.items()})
    if has_method(data, "with_format") and has_method(data, "iter"):
        return _rows_of_dataset(data)
    if has_method(data, "to_pylist"):  # pyarrow, whose schema may name class labels. narwhals would lose those.
        return list(_decoded(_cells(data), _label_decoder(getattr(data, "schema", None))))
    import narwhals

    try:
        table = narwhals.from_native(data, pass_through=True)
    except narwhals.exceptions.DuplicateError:
        raise UsageError("has two columns of one name; keep one") from None
    if isinstance(table, narwhals.LazyFrame | narwhals.DataFrame):
        return _rows_of_dataframe(table.collect() if isinstance(table, narwhals.LazyFrame) else table)
    if not isinstance(data, Iterable):
        raise UsageError(f"is of the type {type(data).__name__}; give a path, a list of records, or a table")
    return data


def is_by_column(value: Any) -> bool:
    """Check for {column: {row: cell}}, which pandas gives by default."""
    columns = list(value.values()) if isinstance(value, dict) else []
    return bool(columns) and all(isinstance(each, dict) and each.keys() == columns[0].keys() for each in columns)


def rows_by_column(columns: Mapping[Any, Any]) -> Iterable[dict[Any, Any]]:
    return ({name: cells[row] for name, cells in columns.items()} for row in next(iter(columns.values())))


def _rows_of_columns(columns: Mapping[Any, Any]) -> Iterable[dict[Any, Any]]:
    """Take a list for each column, as `dataset[:10]` gives, or a dict for each, as `DataFrame.to_dict()` does."""
    if is_by_column(columns):
        return rows_by_column(columns)
    if not all(isinstance(each, list) for each in columns.values()) or len({*map(len, columns.values())}) > 1:
        raise UsageError("is a dict, but not of columns of one length; give one table, or a list of records")
    return (dict(zip(columns, row, strict=True)) for row in zip(*columns.values(), strict=True))


def _rows_of_dataframe(table: Any) -> Iterable[dict[Any, Any]]:
    """An index that has a name, as after `set_index("id")`, is a column too."""
    native = table.to_native()
    if table.implementation.is_polars() and not re.search("Object|Binary|Extension", str(native.dtypes)):
        return Held(json.loads(native.write_json()))  # This is twice as fast for nested columns.
    levels = enumerate(native.index.names) if table.implementation.is_pandas_like() else ()
    index = {name: native.index.get_level_values(level) for level, name in levels if name is not None}
    return rows_of(index | {column.name: column.to_native() for column in table.iter_columns()})


def _rows_of_dataset(dataset: Any) -> Iterable[dict[str, Any]]:
    """The code behind an IterableDataset or a transform may give values of any type."""
    decoder = _feature_decoder(dataset.features.to_dict(), with_json=True) if dataset.features else None
    kind = dataset.format["type"] if has_method(dataset, "format") else "iterable"
    batches = (dataset if kind in (None, "custom") else dataset.with_format(None)).iter(_BATCH_ROWS)
    rows = (row for batch in batches for row in rows_of(_decoded(batch, decoder)))
    return rows if kind in ("iterable", "custom") else Held(rows)


def _cells(column: Any) -> Any:
    """Return a column, or a table of pyarrow, as a list in which Arrow's JSON type is parsed."""
    if has_method(column, "with_format"):
        raise UsageError("holds several splits; give one of them")
    kind = next((getattr(column, key) for key in ("schema", "type", "dtype") if has_method(column, key)), None)
    cells = column.to_pylist() if has_method(column, "to_pylist") else _unwrapped(column, is_column=True)
    return _decoded(cells, _json_decoder(getattr(kind, "pyarrow_dtype", kind)))


def is_json(container: dict[Any, Any] | list[Any], depth: int = 0) -> bool:
    """Check whether `as_json` would change nothing. This is faster than its copy."""
    for value in container.values() if type(container) is dict else container:
        kind = type(value)
        if kind not in _SCALARS and not (kind in _CONTAINERS and depth < DEEPEST and is_json(value, depth + 1)):
            return False
    return True


def as_json(value: Any, depth: int = 0) -> Any:
    """Return a copy in JSON's types, with None for NaN. A value of an unknown type is an error only if it is read."""
    kind = type(value)
    if kind in _SCALARS or depth > DEEPEST:
        return value
    if kind is dict:
        return {key: inner if type(inner) in _SCALARS else as_json(inner, depth + 1) for key, inner in value.items()}
    if kind is list or kind is tuple:
        return [inner if type(inner) in _SCALARS else as_json(inner, depth + 1) for inner in value]
    if kind is float:
        return value if value == value else None
    inner = _unwrapped(value)
    return value if type(inner) is kind else as_json(inner, depth)


def _unwrapped(value: Any, is_column: bool = False) -> Any:
    """Return what a library's object holds, or the object itself if it is of no known kind."""
    if has_method(value, "tolist"):  # An array, a tensor or a numpy scalar. A row of pandas has keys besides.
        is_row = not is_column and has_method(value, "keys") and any(isinstance(key, str) for key in value.index)
        return dict(value.items()) if is_row else value.tolist()
    if isinstance(value, str):
        return str.__str__(value)  # For an Enum, str() would give the member's name.
    if isinstance(value, Mapping | list | tuple):
        return dict(value) if isinstance(value, Mapping) else list(value)
    if has_method(value, "__dataclass_fields__"):
        return {field.name: getattr(value, field.name) for field in dataclasses.fields(value)}
    for method in "model_dump", "to_list":  # Those of pydantic and polars.
        if has_method(value, method):
            return getattr(value, method)()
    return None if type(value).__name__ in ("NAType", "NaTType") else value


def _decoded(value: Any, decoder: Decoder) -> Any:
    if not decoder or value is None:
        return value
    if isinstance(value, list):
        return [_decoded(entry, decoder) for entry in value]
    if isinstance(value, tuple):  # A map's key and value.
        return value[0], _decoded(value[1], decoder)
    if isinstance(value, dict) and isinstance(decoder, dict):
        return value | {key: _decoded(value[key], inner) for key, inner in decoder.items() if key in value}
    return decoder(value) if callable(decoder) else value


def _json_decoder(kind: Any) -> Decoder:
    """Take a type or a schema of pyarrow or polars. `datasets` stores as JSON whatever has no single type."""
    if "arrow.json" not in str(kind):
        return None
    for name in "item_type", "value_type", "inner":
        if hasattr(kind, name):
            return _json_decoder(getattr(kind, name))
    if hasattr(kind, "to_schema"):
        return {name: _json_decoder(inner) for name, inner in kind.to_schema().items()}
    return {field.name: _json_decoder(field.type) for field in kind} if hasattr(kind, "__iter__") else _parsed


def _label_decoder(schema: Any) -> Decoder:
    """Take an Arrow schema. If `datasets` made it, its metadata has the names of the class labels."""
    with suppress(AttributeError, TypeError, KeyError, ValueError):
        return _feature_decoder(json.loads(schema.metadata[b"huggingface"])["info"]["features"], with_json=False)
    return None


def _feature_decoder(feature: Any, with_json: bool) -> Decoder:
    """Take a Dataset's features, as `to_dict` gives them. A label without a name, such as -1, stays a number."""
    match feature:
        case {"_type": "ClassLabel", "names": [*names]}:
            return lambda value: names[value] if type(value) is int and 0 <= value < len(names) else value
        case {"_type": "Json", "decode": False} if with_json:
            return _parsed
        case [inner] | {"_type": str(), "feature": inner}:
            return _feature_decoder(inner, with_json)
        case dict():
            return {key: found for key, inner in feature.items() if (found := _feature_decoder(inner, with_json))}
    return None


def _parsed(value: Any) -> Any:
    try:
        return json.loads(value) if isinstance(value, str) else value  # pandas has a value of its own for null.
    except (ValueError, RecursionError) as error:
        raise UsageError(f"has a column of the JSON type that holds no JSON ({error}); correct it") from None


def parquet_records(source: Source) -> Iterator[Any]:
    """Yield each row as a dict. The whole file's size is checked before the first."""
    arrow = source.library("pyarrow")
    try:
        file = source.library("pyarrow.parquet").ParquetFile(io.BytesIO(source.data), page_checksum_verification=True)
        # No format has dates, and pyarrow would import pandas to convert some of them.
        columns = [field.name for field in file.schema_arrow if not arrow.types.is_temporal(field.type)]
        if len(set(columns)) < len(columns):
            raise source.error(1, "two columns have the same name; keep one")
        if source.table is None:  # Each recogniser starts to read the file, but it is measured only once.
            _check_size(source, file.metadata, columns)
            source.table = file
        partition, ranges = _partition(source.subfolders), _index_ranges(file)
        batches = file.iter_batches(_BATCH_ROWS, columns=columns, use_threads=False)
        for at, row in enumerate(row for batch in batches for row in rows_of(batch)):
            record = partition | {name: numbers[at] for name, numbers in ranges.items()} | row
            yield record if is_json(record) else as_json(record)
    except (arrow.ArrowException, UsageError, OSError, ValueError, LookupError, OverflowError) as error:
        reason = str(error).strip().partition("\n")[0].rstrip(".")
        raise source.error(1, f"this Parquet file is damaged or cut short ({reason}); save it again") from None


def _check_size(source: Source, metadata: Any, columns: list[str]) -> None:
    """A repeated text is stored once, and can unpack far past the stated size. So texts are measured while packed."""
    groups = map(metadata.row_group, range(metadata.num_row_groups))
    chunks = [group.column(number) for group in groups for number in range(group.num_columns)]
    stated = sum(chunk.total_uncompressed_size + chunk.num_values * limits.TABLE_BYTES_PER_CELL for chunk in chunks)
    source.check_table_size(stated)
    texts = [chunk for chunk in chunks if chunk.physical_type == "BYTE_ARRAY"]
    # These encodings cannot be read as a dictionary. Any of their texts may be as long as its whole chunk.
    deltas = [chunk for chunk in texts if any(name.startswith("DELTA") for name in chunk.encodings)]
    longest = max([1, *(chunk.total_uncompressed_size for chunk in deltas)])
    batch_rows, size = max(1, min(_BATCH_ROWS, limits.TABLE_GRACE_BYTES // longest)), 0
    packed = list({chunk.path_in_schema for chunk in texts} - {chunk.path_in_schema for chunk in deltas})
    file = source.library("pyarrow.parquet").ParquetFile(io.BytesIO(source.data), read_dictionary=packed)
    for group in range(metadata.num_row_groups):
        for batch in file.iter_batches(batch_rows, [group], columns, use_threads=False):
            source.check_table_size(size := size + sum(_text_bytes(column, source) for column in batch.columns))


def _text_bytes(array: Any, source: Source) -> int:
    arrow, compute = source.library("pyarrow"), source.library("pyarrow.compute")
    if isinstance(array, arrow.StructArray):
        return sum(_text_bytes(field, source) for field in array.flatten())
    if isinstance(array, arrow.ExtensionArray) or arrow.types.is_nested(array.type):
        return _text_bytes(array.storage if isinstance(array, arrow.ExtensionArray) else array.values, source)
    if re.match("dictionary<values=(large_)?(string|binary),", str(array.type)):
        return int(compute.sum(compute.binary_length(array.dictionary).take(array.indices)).as_py() or 0)
    return int(array.nbytes)


def _index_ranges(file: Any) -> dict[str, range]:
    """pandas stores an index of evenly spaced IDs as a range. A part of a table keeps the range of the whole."""
    with suppress(TypeError, KeyError, ValueError):
        indexes = [each for each in file.schema_arrow.pandas_metadata["index_columns"] if isinstance(each, dict)]
        ranges = {each["name"]: range(each["start"], each["stop"], each["step"]) for each in indexes}
        return {name: numbers for name, numbers in ranges.items() if name and len(numbers) == file.metadata.num_rows}
    return {}


def _partition(subfolders: list[str]) -> dict[str, Any]:
    """Return the columns that Spark and pyarrow move from a file into its folders' names, as in frame=Giving."""
    columns: dict[str, Any] = {}
    for folder in takewhile(lambda name: "=" in name, reversed(subfolders)):
        name, _, text = map(unquote, folder.partition("="))
        columns[name] = None if text == "__HIVE_DEFAULT_PARTITION__" else int(text) if _NUMBER.fullmatch(text) else text
    return columns
