"""Restore the values that Arrow and `datasets` store in another form: JSON as text, and class labels as numbers.

A column's type says where these stand, at any depth. No library is imported.
"""

from __future__ import annotations

import json
from collections.abc import Callable
from functools import partial
from typing import Any, TypeAlias

# What to do to a value: nothing, a function, a decoder for each key of an object, or one for each half of a map's pair.
# The decoder of a list is that of its entries.
Decoder: TypeAlias = "Callable[[Any], Any] | dict[str, Decoder] | tuple[Decoder, Decoder] | None"

_JSON = "arrow.json"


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
    if _JSON not in str(kind):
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


def feature_decoder(feature: Any) -> Decoder:
    """Take the features of a Dataset, as `to_dict` gives them."""
    if isinstance(feature, list) and feature:  # Before version 4, `datasets` wrote a list so.
        return feature_decoder(feature[0])
    if not isinstance(feature, dict):
        return None
    if not isinstance(kind := feature.get("_type"), str):
        return _by_key({name: feature_decoder(inner) for name, inner in feature.items()})
    if kind == "ClassLabel" and isinstance(names := feature.get("names"), list):
        return partial(_name, names)
    if kind == "Json" and feature.get("decode") is False:
        return _parsed
    return feature_decoder(feature.get("feature"))


def label_decoder(schema: Any) -> Decoder:
    """Take an Arrow schema. If `datasets` made it, its metadata has the names of the class labels."""
    try:
        features = json.loads(schema.metadata[b"huggingface"], object_hook=_without_json_types)["info"]["features"]
        return feature_decoder(features)
    except (AttributeError, TypeError, KeyError, ValueError):
        return None


def _without_json_types(feature: dict[str, Any]) -> dict[str, Any] | None:
    """The schema itself shows these, and a value must be parsed only once."""
    return None if feature.get("_type") == "Json" else feature


def _by_key(decoders: dict[str, Decoder]) -> Decoder:
    return {key: decoder for key, decoder in decoders.items() if decoder} or None


def _name(names: list[str], value: Any) -> Any:
    """A number without a name, such as -1, is kept. It is an error if a reader needs it."""
    return names[value] if type(value) is int and 0 <= value < len(names) else value


def _parsed(value: Any) -> Any:
    """pandas has a value of its own for null."""
    return json.loads(value) if isinstance(value, str) else value
