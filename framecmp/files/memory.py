"""Records in memory: a list, a generator, a DataFrame or a Dataset, as the values that a JSON file would give.

pandas, polars, datasets and numpy are never imported.
"""

from __future__ import annotations

import dataclasses
import json
import re
from collections.abc import Callable, Iterable, Iterator, Mapping, Sized
from contextlib import suppress
from functools import partial
from itertools import islice
from typing import Any, TypeAlias

from framecmp.errors import UsageError
from framecmp.files.source import MEMORY, Source
from framecmp.notices import Notices

DEEPEST = 10  # No format nests deeper. What lies below is left as it is, so a value that holds itself does no harm.
_SCALARS = frozenset([str, int, bool, type(None)])
_MISSING_IN_PANDAS = ("NAType", "NaTType")
_DATASET_BATCH_ROWS = 10  # More rows alive at once would set off the garbage collector, which costs more than it saves.

# Arrow and `datasets` store JSON as text, and class labels as numbers. A decoder restores them. It is nothing, a
# function, a decoder for each key of an object, or one for each half of a map's pair. A list has that of its entries.
Decoder: TypeAlias = "Callable[[Any], Any] | dict[str, Decoder] | tuple[Decoder, Decoder] | None"


@dataclasses.dataclass(frozen=True)
class Held:
    """A caller's records in JSON's types, or their sentences. Unlike a generator, it can be read many times."""

    read: Callable[[], Iterable[Any]]
    has_sentences: bool = False

    def __iter__(self) -> Iterator[Any]:
        return iter(self.read())


class MemorySource(Source):
    """Records that stand in for a file. In messages, a record's number, counted from 1, stands for the line."""

    storage = MEMORY

    def __init__(self, name: str, records: Held, notices: Notices) -> None:
        super().__init__(name, notices)
        self.records = records


def is_dict_of_columns(data: Mapping[Any, Any]) -> bool:
    """Tell a whole table from one record, which has a text or another single value."""
    if not data or not all(isinstance(value, Sized) and not isinstance(value, str) for value in data.values()):
        return False
    if any(isinstance(value, Mapping) for value in data.values()):
        return is_by_column(data)
    # A parser's record may hold nothing but lists: its tokens, and its frames.
    has_tokens = any(isinstance(entry, str) for key in ("tokens", "words") for entry in islice(data.get(key, ()), 1))
    return not has_tokens or data.keys().isdisjoint(["frames", "annotations"])


def rows_of(data: Any, name: str) -> Iterable[Any]:
    """Return the rows of a table as dicts, or the entries of any other collection. `name` is for errors.

    A table whose columns have types comes back as `Held`. Making its rows only when they are read halves the time.
    """
    if isinstance(data, list | tuple | Iterator) and not has_method(data, "read"):
        return data
    if isinstance(data, Mapping):
        return _rows_of_mapping(data, name)
    if has_method(data, "with_format") and has_method(data, "iter"):
        return _rows_of_dataset(data, name)
    if has_method(data, "to_pylist"):  # pyarrow, whose schema may name class labels. narwhals would lose those.
        return decoded(_values(data, name), label_decoder(getattr(data, "schema", None)))  # type: ignore[no-any-return]
    if (rows := _rows_of_dataframe(data, name)) is not None:
        return rows
    if isinstance(data, bytes) or has_method(data, "read") or not isinstance(data, Iterable):
        raise UsageError(
            f"{name} is of the type {type(data).__name__}; give a path, a list of records, a DataFrame or a Dataset"
        )
    return data


def _values(column: Any, name: str) -> Any:
    """Return a column, or a table of pyarrow, as a list in which Arrow's JSON type is parsed. Keep anything else."""
    for method in ("to_pylist", "to_list"):
        if has_method(column, method):
            kind = next((getattr(column, key) for key in ("schema", "type", "dtype") if has_method(column, key)), None)
            return _decoded(getattr(column, method)(), json_decoder(getattr(kind, "pyarrow_dtype", kind)), name)
    return column


def _decoded(value: Any, decoder: Decoder, name: str) -> Any:
    try:
        return decoded(value, decoder)
    except (ValueError, RecursionError) as error:
        raise UsageError(f"{name} has a column of the JSON type that holds no JSON ({error}); correct it") from None


def _rows(columns: Mapping[Any, Iterable[Any]]) -> Iterator[dict[Any, Any]]:
    return (dict(zip(columns, row, strict=True)) for row in zip(*columns.values(), strict=True))


def _rows_of_mapping(data: Mapping[Any, Any], name: str) -> Iterable[Any]:
    """Read a dict of columns, as `dataset[:10]` and `DataFrame.to_dict()` give it."""
    if any(has_method(value, "with_format") for value in data.values()):
        raise UsageError(f"{name} holds the splits {', '.join(map(str, data))}; give one of them")
    columns = as_json({key: _values(column, name) for key, column in data.items()})
    if is_by_column(columns):
        return records_from_columns(columns)
    if all(isinstance(column, list) for column in columns.values()) and len({*map(len, columns.values())}) == 1:
        return _rows(columns)
    raise UsageError(f"{name} is a dict, but not of columns of one length; give a list with a dict for each record")


def is_by_column(value: Any) -> bool:
    """Check for {column: {row: cell}}. Its transpose, which has row numbers outside, is orient="index"."""
    return _is_grid(value) and not all(str(key).isdecimal() for key in value)


def records_from_columns(columns: dict[Any, dict[Any, Any]]) -> Iterator[dict[Any, Any]]:
    for row in next(iter(columns.values())):
        yield {name: cells[row] for name, cells in columns.items()}


def other_orient(value: Any) -> str | None:
    """Return the name of the layout if this is a whole table in one that is not read."""
    if not isinstance(value, dict):
        return None
    if isinstance(value.get("data"), list) and value.keys() <= {"columns", "index", "data", "schema"}:
        return "table" if "schema" in value else "split" if "columns" in value else None
    return "index" if _is_grid(value) and not is_by_column(value) else None


def _is_grid(value: Any) -> bool:
    """Check for an object of objects that all have the same keys."""
    first = next(iter(value.values()), None) if isinstance(value, dict) else None
    return isinstance(first, dict) and all(
        isinstance(inner, dict) and inner.keys() == first.keys() for inner in value.values()
    )


def _rows_of_dataframe(data: Any, name: str) -> Iterable[Any] | None:
    """Return None if this is no DataFrame. An index that has a name, as after `set_index("id")`, is a column too."""
    import narwhals

    try:
        table = narwhals.from_native(data, pass_through=True)
    except narwhals.exceptions.DuplicateError as error:
        raise UsageError(f"{name} has two columns of one name ({' '.join(str(error).split())}); keep one") from None
    table = table.collect() if isinstance(table, narwhals.LazyFrame) else table
    if not isinstance(table, narwhals.DataFrame):
        return None
    if table.implementation.is_polars() and not re.search("Object|Binary|Extension", str(table.to_native().dtypes)):
        lines = table.to_native().write_ndjson().split("\n")[:-1]  # This is twice as fast for nested columns.
        return Held(lambda: map(json.loads, lines))
    columns = {column.name: _values(column.to_native(), name) for column in table.iter_columns()}
    if (index := narwhals.maybe_get_index(table)) is not None:
        for level, column in enumerate(index.names):
            if column is not None and column not in columns:
                columns[column] = _values(index.get_level_values(level), name)
    return _rows(columns)


def _rows_of_dataset(dataset: Any, name: str) -> Iterable[dict[str, Any]]:
    decoder = feature_decoder(dataset.features.to_dict()) if dataset.features else None

    def rows(table: Any) -> Iterator[dict[str, Any]]:
        for batch in table.iter(_DATASET_BATCH_ROWS):
            yield from _rows(_decoded(batch, decoder, name))

    # The code behind an IterableDataset or a transform must run only once, and may give values of any type.
    if not has_method(dataset, "__len__"):
        return rows(dataset.with_format(None))
    if dataset.format["type"] == "custom":
        return rows(dataset)
    return Held(partial(rows, dataset.with_format(None) if dataset.format["type"] else dataset))


def has_method(value: object, name: str) -> bool:
    """Ask the class, because NLTK's dicts raise KeyError for an attribute that they lack."""
    return hasattr(type(value), name)


def is_json(container: dict[Any, Any] | list[Any], depth: int = 0) -> bool:
    """Check whether `as_json` would change nothing. This is faster than its copy."""
    for value in container.values() if type(container) is dict else container:
        kind = type(value)
        if kind in _SCALARS:
            continue
        if not ((kind is list or kind is dict) and depth < DEEPEST and is_json(value, depth + 1)):
            return False
    return True


def as_json(value: Any, depth: int = 0) -> Any:
    """Return a copy in JSON's types. Arrays and tuples become lists, and NaN becomes None.

    A value of an unknown type is kept. It is an error only if a reader needs it.
    """
    kind = type(value)
    if kind in _SCALARS or depth > DEEPEST:
        return value
    depth += 1
    if kind is dict:
        return {key: inner if type(inner) in _SCALARS else as_json(inner, depth) for key, inner in value.items()}
    if kind is list or kind is tuple:
        return [inner if type(inner) in _SCALARS else as_json(inner, depth) for inner in value]
    if kind is float:
        return value if value == value else None
    inner = _unwrapped(value)
    return value if type(inner) is kind else as_json(inner, depth - 1)


def _unwrapped(value: Any) -> Any:
    """Return what a library's object holds, or the object itself if it is of no known kind."""
    if has_method(value, "tolist"):  # An array, a tensor or a numpy scalar. A row of pandas has keys besides.
        is_row = has_method(value, "keys") and any(isinstance(key, str) for key in value.index)
        return dict(value.items()) if is_row else value.tolist()
    if isinstance(value, str):
        return str.__str__(value)  # For an Enum, str() would give the member's name.
    if isinstance(value, Mapping):
        return dict(value)
    if isinstance(value, list | tuple):
        return list(value)
    if has_method(value, "__dataclass_fields__"):
        return {field.name: getattr(value, field.name) for field in dataclasses.fields(value)}
    if has_method(value, "model_dump"):  # pydantic
        return value.model_dump()
    if has_method(value, "to_list"):  # A Series of polars.
        return value.to_list()
    return None if type(value).__name__ in _MISSING_IN_PANDAS else value


def decoded(value: Any, decoder: Decoder) -> Any:
    """Raises ValueError if a value of the JSON type is no JSON."""
    if not decoder or value is None:
        return value
    if isinstance(value, list):
        return [decoded(entry, decoder) for entry in value]
    if callable(decoder):
        return decoder(value)
    if isinstance(decoder, tuple):
        return list(map(decoded, value, decoder))
    if isinstance(value, dict):
        return value | {key: decoded(value[key], inner) for key, inner in decoder.items() if key in value}
    return value


def json_decoder(kind: Any) -> Decoder:
    """Take a type or a schema of pyarrow or polars. `datasets` stores as JSON whatever has no single type."""
    if "arrow.json" not in str(kind):
        return None
    if hasattr(kind, "item_type"):
        return json_decoder(kind.key_type), json_decoder(kind.item_type)
    if inner := getattr(kind, "value_type", None) or getattr(kind, "inner", None):
        return json_decoder(inner)
    if hasattr(kind, "to_schema"):
        kind = kind.to_schema()
    if isinstance(kind, dict):
        return _by_key({name: json_decoder(inner) for name, inner in kind.items()})
    if hasattr(kind, "__iter__"):
        return _by_key({field.name: json_decoder(field.type) for field in kind})
    return _parsed


def feature_decoder(feature: Any, with_json: bool = True) -> Decoder:
    """Take the features of a Dataset, as `to_dict` gives them. JSON that a schema also shows must be parsed once."""
    if isinstance(feature, list) and feature:  # Before version 4, `datasets` wrote a list so.
        return feature_decoder(feature[0], with_json)
    if not isinstance(feature, dict):
        return None
    if not isinstance(kind := feature.get("_type"), str):
        return _by_key({name: feature_decoder(inner, with_json) for name, inner in feature.items()})
    if kind == "ClassLabel" and isinstance(names := feature.get("names"), list):
        return partial(_name, names)
    if kind == "Json" and with_json and feature.get("decode") is False:
        return _parsed
    return feature_decoder(feature.get("feature"), with_json)


def label_decoder(schema: Any) -> Decoder:
    """Take an Arrow schema. If `datasets` made it, its metadata has the names of the class labels."""
    with suppress(AttributeError, TypeError, KeyError, ValueError):
        return feature_decoder(json.loads(schema.metadata[b"huggingface"])["info"]["features"], with_json=False)
    return None


def _by_key(decoders: dict[str, Decoder]) -> Decoder:
    return {key: decoder for key, decoder in decoders.items() if decoder} or None


def _name(names: list[str], value: Any) -> Any:
    """A number without a name, such as -1, is kept. It is an error if a reader needs it."""
    return names[value] if type(value) is int and 0 <= value < len(names) else value


def _parsed(value: Any) -> Any:
    """pandas has a value of its own for null."""
    return json.loads(value) if isinstance(value, str) else value
