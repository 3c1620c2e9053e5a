"""Records in memory: a list, a generator, a DataFrame or a Dataset, as the values that a JSON file would give.

pandas, polars, datasets and numpy are never imported. Their objects are known by their methods.
"""

from __future__ import annotations

import dataclasses
import json
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from functools import partial
from typing import Any

from framecmp.errors import UsageError
from framecmp.files.source import MEMORY, Source
from framecmp.notices import Notices

_DEEPEST = 10  # No format nests deeper. What lies below is left as it is, so a value that holds itself does no harm.
_SCALARS = frozenset([str, int, bool, type(None)])
_MISSING_IN_PANDAS = ("NAType", "NaTType")
_POLARS_BATCH_ROWS = 1000
_DATASET_BATCH_ROWS = 10  # More rows alive at once would set off the garbage collector, which costs more than it saves.


@dataclasses.dataclass(frozen=True)
class Held:
    """A caller's records in JSON's types, or their sentences. Unlike a generator, it can be read many times."""

    count: int
    read: Callable[[], Iterator[Any]]
    has_sentences: bool = False

    def __iter__(self) -> Iterator[Any]:
        return self.read()


class MemorySource(Source):
    """Records that stand in for a file. In messages, a record's number, counted from 1, stands for the line."""

    storage = MEMORY

    def __init__(self, name: str, records: Held, notices: Notices) -> None:
        super().__init__(name, notices)
        self.records = records

    def numbered(self) -> Iterator[tuple[int, Any]]:
        count = self.records.count
        for number, record in enumerate(self.records, 1):
            self.share_read = number / count
            yield number, record

    @property
    def plain_path(self) -> None:
        return None


def rows_of(data: Any, name: str) -> Iterable[Any]:
    """Return the rows of a table as dicts, or the entries of any other collection. `name` is for errors.

    A table whose columns have types comes back as `Held`. It needs no `as_json`, and is read in batches, not copied.
    """
    if isinstance(data, Mapping):
        return _rows_of_mapping(data, name)
    if has_method(data, "collect_schema") and not has_method(data, "iter_rows"):  # A polars LazyFrame.
        data = data.collect()
    if has_method(data, "iter_rows"):  # polars
        return _rows_of_polars(data)
    if has_method(data, "itertuples"):
        return _rows_of_pandas(data, name)
    if has_method(data, "with_format") and has_method(data, "iter"):
        return _rows_of_dataset(data)
    if has_method(data, "to_pylist"):  # pyarrow
        return list(data.to_pylist())
    if isinstance(data, bytes) or has_method(data, "read") or not isinstance(data, Iterable):
        raise UsageError(
            f"{name} is of the type {type(data).__name__}; give a path, a list of records, a DataFrame or a Dataset"
        )
    return data


def _zipped(names: Sequence[Any], rows: Iterable[Iterable[Any]]) -> Iterator[dict[Any, Any]]:
    return (dict(zip(names, row, strict=True)) for row in rows)


def _rows_of_mapping(data: Mapping[Any, Any], name: str) -> Iterable[Any]:
    """Read a dict of columns, as `dataset[:10]` and `DataFrame.to_dict()` give it."""
    if any(has_method(value, "with_format") for value in data.values()):
        raise UsageError(f"{name} holds the splits {', '.join(map(str, data))}; give one of them")
    columns = as_json(data)
    if is_by_column(columns):
        return records_from_columns(columns)
    if all(isinstance(column, list) for column in columns.values()) and len({*map(len, columns.values())}) == 1:
        return _zipped(list(columns), zip(*columns.values(), strict=True))
    raise UsageError(f"{name} is a dict, but not of columns of one length; give a list with a dict for each record")


def is_by_column(value: Any) -> bool:
    """Check for {column: {row: cell}}. Its transpose, which has row numbers outside, is orient="index"."""
    if not _is_grid(value):
        return False
    return not all(str(key).isdecimal() for key in value)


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


def _rows_of_pandas(table: Any, name: str) -> Iterator[dict[Any, Any]]:
    """An index that has a name, as after `set_index("id")`, is a column too."""
    names = list(table.columns)
    if repeated := next((column for column in names if names.count(column) > 1), None):
        raise UsageError(f"{name} has two columns named {repeated!r}; keep one")
    columns = {column: values.tolist() for column, values in table.items()}
    for level, column in enumerate(table.index.names):
        if column is not None and column not in columns:
            columns[column] = table.index.get_level_values(level).tolist()
    return _zipped(list(columns), zip(*columns.values(), strict=True))


def _rows_of_polars(table: Any) -> Iterable[dict[str, Any]]:
    """Go by way of JSON, which is twice as fast for nested columns, unless a column cannot be written so."""
    if any(kind in str(table.dtypes) for kind in ("Object", "Binary", "Extension")):
        return _zipped(table.columns, table.iter_rows())

    def rows() -> Iterator[dict[str, Any]]:
        for part in table.iter_slices(_POLARS_BATCH_ROWS):
            yield from map(json.loads, part.write_ndjson().split("\n")[:-1])

    return Held(len(table), rows)


def _rows_of_dataset(dataset: Any) -> Iterable[dict[str, Any]]:
    """A ClassLabel's numbers become its names."""
    features = {name: getattr(each, "feature", each) for name, each in (dataset.features or {}).items()}
    labels = {name: dict(enumerate(each.names)) for name, each in features.items() if has_method(each, "int2str")}

    def rows(table: Any) -> Iterator[dict[str, Any]]:
        for batch in table.iter(_DATASET_BATCH_ROWS):
            columns = [_named(column, labels[name]) if name in labels else column for name, column in batch.items()]
            yield from _zipped(list(batch), zip(*columns, strict=True))

    # The code behind an IterableDataset or a transform must run only once, and may give values of any type.
    if not has_method(dataset, "__len__"):
        return rows(dataset.with_format(None))
    if dataset.format["type"] == "custom":
        return rows(dataset)
    return Held(len(dataset), partial(rows, dataset.with_format(None) if dataset.format["type"] else dataset))


def _named(value: Any, labels: dict[int, str]) -> Any:
    return [_named(inner, labels) for inner in value] if isinstance(value, list) else labels.get(value, value)


def has_method(value: object, name: str) -> bool:
    """Ask the class, because NLTK's dicts raise KeyError for an attribute that they lack."""
    return hasattr(type(value), name)


def is_json(container: dict[Any, Any] | list[Any], depth: int = 0) -> bool:
    """Check whether `as_json` would change nothing. This is faster than its copy."""
    for value in container.values() if type(container) is dict else container:
        kind = type(value)
        if kind in _SCALARS:
            continue
        if not ((kind is list or kind is dict) and depth < _DEEPEST and is_json(value, depth + 1)):
            return False
    return True


def as_json(value: Any, depth: int = 0) -> Any:
    """Return a copy in JSON's types. Arrays and tuples become lists, and NaN becomes None.

    A value of an unknown type is kept. It is an error only if a reader needs it.
    """
    kind = type(value)
    if kind in _SCALARS or depth > _DEEPEST:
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
