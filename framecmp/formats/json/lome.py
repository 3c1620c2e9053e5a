"""LOME's JSON: a tree of labelled token spans, as its training input or as its predictor's output."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

from framecmp.files.records import values
from framecmp.files.source import Source
from framecmp.formats.format import FilePreview, Format
from framecmp.formats.json import sentences, tokens_in
from framecmp.formats.values import Record, name_in, objects_in, two_numbers
from framecmp.model import Annotation, Piece, SpanSentence

_ROOT = "@@VIRTUAL_ROOT@@"


def _is_root(value: Any) -> bool:
    return isinstance(value, dict) and value.get("label") == _ROOT


def _predicted_tree_key(record: Record) -> str | None:
    return next((key for key in ("span", "prediction") if _is_root(record.get(key))), None)


def _is_sentence(value: Any) -> bool:
    return isinstance(value, dict) and bool(_predicted_tree_key(value) or {"tokens", "annotations"} <= value.keys())


def _recognises(preview: FilePreview) -> bool:
    record = preview.record
    if preview.syntax == "json" and not record:
        first = next(values(preview.source))[1]
        return isinstance(first, list) and bool(first) and _is_root(first[0])
    return _is_root(record) or _is_sentence(record)


def _records(source: Source) -> Iterator[tuple[int, Any]]:
    """Yield each sentence's JSON value. The predictor's list [tree, tokens, meta] is turned into an object."""
    found = values(source)
    meta_may_follow = False
    for line, value in found:
        if _is_root(value):
            # `values` takes apart a list at the top of the file, so its three parts come one by one.
            yield line, {"span": value, "sentence": next(found, (line, None))[1]}
        elif isinstance(value, list) and value and _is_root(value[0]):
            yield line, dict(zip(("span", "sentence"), value, strict=False))
        elif not meta_may_follow or _is_sentence(value):
            yield line, value
        meta_may_follow = _is_root(value)


def _build(record: Record, source: Source, line: int) -> SpanSentence:
    predicted = _predicted_tree_key(record)
    tokens = tokens_in(record, "sentence" if predicted else "tokens", source, line)

    def piece_of(node: Record) -> Piece:
        first, last = two_numbers(node.get("span"), '"span"')
        # The predictor can take the model's end-of-sentence mark into a span.
        if predicted and first <= last == len(tokens.forms):
            if first == last:
                source.count(line, "spans that hold only the position after the last token, and so are wrong")
                return "(end of sentence)"
            source.count(line, "spans that end one past the last token, and were cut there")
            last -= 1
        return tokens.piece(first, last)

    sentence = tokens.sentence()
    key = predicted or "annotations"
    for top in [record[key]] if isinstance(record.get(key), dict) else objects_in(record, key):
        for frame in objects_in(top, "children", required=False) if _is_root(top) else [top]:
            roles = objects_in(frame, "children", required=False)
            if any(role.get("children") for role in roles):
                source.count(line, "frames with spans nested below their FEs, which are left out")
            labels = [(name_in(role, "label"), piece_of(role)) for role in roles]
            sentence.annotations.append(Annotation(name_in(frame, "label"), [piece_of(frame)], labels, line))
    return sentence


_MARKS = ("tokens", "annotations")
FORMAT = Format("lome", _recognises, lambda source, _: sentences(_records(source), source, _build), marks=_MARKS)
