"""Write jsonl: one sentence a line, each with an ID."""

from __future__ import annotations

import json
from collections.abc import Iterable
from typing import IO, Any

from framecmp.model import Annotation, Piece, Span, SpanSentence
from framecmp.notices import Notices


def write(sentences: Iterable[SpanSentence], stream: IO[str], notices: Notices) -> None:
    """Write each sentence under its own ID, or under its number, from 1, if it has none."""
    owners: dict[str, int] = {}  # For each ID, a hash of its sentence.
    for number, sentence in enumerate(sentences, 1):
        name = sentence.id or str(number)
        owner = hash((sentence.document, sentence.text))
        # Some files number each document from 1 again. Records with one ID would be read as one sentence.
        while owners.setdefault(name, owner) != owner:
            name = f"{name}-{number}"
        if sentence.id and name != sentence.id:
            notices.count("sentences that were given a new ID, because another sentence has theirs", sentence.place)
        frames = [_frame(annotation) for annotation in sentence.annotations if annotation.target]
        record: dict[str, Any] = {"id": name, "document": sentence.document, "text": sentence.text, "frames": frames}
        if sentence.entities:
            record["entities"] = [{"name": name, "span": _written(span)} for name, span in sentence.entities]
        stream.write(json.dumps(record, ensure_ascii=False) + "\n")


def _frame(annotation: Annotation) -> dict[str, Any]:
    has_target = not annotation.quoted or annotation.quoted.target
    return {
        "name": annotation.frame,
        **({"lu": annotation.lu} if annotation.lu else {}),
        **({"target": _written(annotation.target)} if has_target else {}),
        "elements": [{"name": name, "span": _written(span)} for name, span in annotation.fillers()],
    }


def _written(span: Span) -> Span | Piece:
    return span[0] if len(span) == 1 else span
