"""LOME's JSON: a tree of labelled token spans."""

from __future__ import annotations

from typing import Any

from framecmp.files.json_stream import name_in, objects_in, strings_in
from framecmp.files.source import Source
from framecmp.formats.json.sentences import Record, json_format
from framecmp.formats.tokens import Tokens
from framecmp.model import Annotation, Piece, SpanSentence

_ROOT = "@@VIRTUAL_ROOT@@"


def _recognises(record: Record) -> bool:
    return "tokens" in record and "annotations" in record


def build(record: dict[str, Any], source: Source, line: int) -> SpanSentence:
    tokens = Tokens(strings_in(record, "tokens"), source)

    def piece_of(node: dict[str, Any]) -> Piece:
        return tokens.between(node.get("span"), '"span"', line)

    sentence = SpanSentence(file=source.name, line=line, document=source.base_name, text=tokens.text)
    tops = record.get("annotations")
    for top in [tops] if isinstance(tops, dict) else objects_in(record, "annotations"):
        for frame in objects_in(top, "children") if top.get("label") == _ROOT else [top]:
            roles = objects_in(frame, "children", required=False)
            if any(role.get("children") for role in roles):
                source.count(line, "frames with spans nested below their FEs, which are left out")
            labels = [(name_in(role, "label"), piece_of(role)) for role in roles]
            sentence.annotations.append(Annotation(name_in(frame, "label"), [piece_of(frame)], labels, line))
    return sentence


FORMAT = json_format("lome", _recognises, build, ("tokens", "annotations"))
