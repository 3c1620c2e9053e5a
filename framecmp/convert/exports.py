"""Frames as Senseval answers, and named entities as neleval mentions."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from hashlib import sha256
from typing import IO, NamedTuple
from urllib.parse import quote

from framecmp.notices import Notices


class Exported(NamedTuple):
    """One sentence to export. Its offsets skip white space, and count an escape such as -LRB- as one character."""

    key: str
    place: str
    frames: list[tuple[str, list[tuple[int, int]]]]
    entities: list[tuple[str, list[tuple[int, int]]]]


def _named(sentences: Iterable[Exported], notices: Notices) -> Iterator[tuple[str, Exported]]:
    """Name each sentence by a hash of its text, so that gold and system agree whatever their order and tokens."""
    copies: dict[str, int] = {}
    for sentence in sentences:
        name = "s" + sha256(sentence.key.encode("utf-8", "replace")).hexdigest()[:12]
        copies[name] = copies.get(name, 0) + 1
        if copies[name] > 1 and (sentence.frames or sentence.entities):
            notices.count(
                "repeats of a text, numbered in order, so the other file needs every copy too", sentence.place
            )
        yield f"{name}.{copies[name]}", sentence


def write_senseval(sentences: Iterable[Exported], stream: IO[str], notices: Notices) -> None:
    for name, sentence in _named(sentences, notices):
        on_target: dict[tuple[tuple[int, int], ...], set[str]] = {}
        for frame, ranges in sentence.frames:
            on_target.setdefault(tuple(ranges), set()).add(quote(frame.encode("utf-8", "replace"), safe=""))
        for target, frames in sorted(on_target.items()):
            instance = "+".join(f"{start}-{end - 1}" for start, end in target)
            stream.write(f"{name} {name}.{instance} {' '.join(sorted(frames))}\n")
            if len(frames) > 1:
                notices.count("targets with several frames, each written as one answer", sentence.place)


def write_neleval(sentences: Iterable[Exported], stream: IO[str], notices: Notices) -> None:
    """Frame annotation has no knowledge base IDs, so each mention is written as a NIL cluster of its own."""
    clusters: dict[tuple[str, int, int], int] = {}
    for name, sentence in _named(sentences, notices):
        for start, end, kind in sorted({(ranges[0][0], ranges[-1][1] - 1, kind) for kind, ranges in sentence.entities}):
            cluster = clusters.setdefault((name, start, end), len(clusters) + 1)
            stream.write(f"{name}\t{start}\t{end}\tNIL{cluster}\t1.0\t{' '.join(kind.split())}\n")
        if any(len(ranges) > 1 for _, ranges in sentence.entities):
            notices.count("sentences with an entity in pieces, written from its first to its last", sentence.place)
