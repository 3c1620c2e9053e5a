"""Rows are records that repeat a sentence's text and hold at most one frame each. Here they are joined and split."""

from __future__ import annotations

from collections.abc import Hashable, Iterable, Iterator, Sequence
from dataclasses import replace
from itertools import groupby
from typing import NamedTuple, cast

from framecmp.graph.sentence import AnySentence
from framecmp.model import Range, Span, SpanSentence, bit_range
from framecmp.pairing.pair import Pair
from framecmp.pairing.texts.alignment import comparable
from framecmp.pairing.texts.same_sentence import aligned_to, join_records


def could_be_rows(records: Iterable[AnySentence]) -> bool:
    return all(record.frame_count <= 1 for record in records)


def are_rows(records: Sequence[AnySentence]) -> bool:
    return could_be_rows(records) and sum(record.frame_count for record in records) > 1


def split_into_rows(sentence: AnySentence) -> list[AnySentence]:
    """A row for each frame of a span format. The first keeps the entities."""
    if not isinstance(sentence, SpanSentence) or sentence.frame_count <= 1:
        return [sentence]
    return [
        replace(sentence, annotations=[annotation], entities=[] if number else sentence.entities)
        for number, annotation in enumerate(each for each in sentence.annotations if each.target)
    ]


class RowKeys(NamedTuple):
    """What tells the rows of one copy of a text from those of another."""

    targets: tuple[Hashable, ...]
    entities: tuple[Hashable, ...]


def row_keys(row: AnySentence) -> RowKeys:
    """Offsets are counted without white space and escapes, so that every spelling of the text has the same keys."""
    spans = cast("SpanSentence", row)

    def extent(span: Span) -> Hashable:
        if any(isinstance(piece, str) for piece in span):
            return row.file, row.line, *span  # Its place is unknown, so it is no sign of a second copy.
        mask = 0
        for piece in cast("list[Range]", span):
            mask |= bit_range(*(len(comparable(spans.text[:offset])) for offset in piece))
        return mask

    return RowKeys(
        tuple(extent(each.target) for each in spans.annotations),
        tuple((name, extent(span)) for name, span in spans.entities),
    )


def copies_among(rows: Sequence[RowKeys]) -> list[list[int]]:
    """Group the indexes of one text's rows into copies of the sentence. Only a repeated target starts a new copy.

    Rows with the same entity go to different copies if there are enough. Otherwise the rows just repeat their
    sentence's entities.
    """
    by_target = group_without_repeats({*row.targets} for row in rows)
    by_both = group_without_repeats({*row.targets, *row.entities} for row in rows)
    return by_both if len(by_both) == len(by_target) else by_target


def group_without_repeats(keyed: Iterable[set[Hashable]]) -> list[list[int]]:
    """Group the indexes of rows so that no group has a key twice."""
    found: list[list[int]] = []
    used: dict[Hashable, int] = {}
    for number, keys in enumerate(keyed):
        group = max((used.get(key, 0) for key in keys), default=0)
        used.update(dict.fromkeys(keys, group + 1))
        found += [[]] if group == len(found) else []
        found[group].append(number)
    return found


def sentences_among(rows: Sequence[RowKeys]) -> list[list[int]]:
    """Group the indexes of one text's rows into sentences. A record without a frame is a sentence of its own."""
    framed = [at for at, row in enumerate(rows) if row.targets]
    packed = [[framed[number] for number in copy] for copy in copies_among([rows[at] for at in framed])]
    return sorted(packed + [[at] for at, row in enumerate(rows) if not row.targets])


def sentences_of(rows: Sequence[AnySentence]) -> list[list[int]]:
    return sentences_among([row_keys(row) if row.has_frames else RowKeys((), ()) for row in rows])


def as_sentences(records: Sequence[AnySentence]) -> Iterator[tuple[list[int], AnySentence]]:
    """Yield the sentences in the records of one text, each with the indexes of the records that it was joined from."""
    first = records[0]
    if first.traits.graphs or not are_rows(records) or not all(aligned_to(first, row, None) for row in records):
        return (([at], record) for at, record in enumerate(records))
    return ((members, join_records([records[at] for at in members], first)) for members in sentences_of(records))


def joined_rows(records: Iterable[AnySentence]) -> Iterator[tuple[list[int], AnySentence]]:
    """Yield a corpus's sentences with neighbouring rows joined, each with the positions of its records."""
    start = 0
    for _, neighbours in groupby(records, lambda record: record.text):
        run = list(neighbours)
        yield from (([start + at for at in members], sentence) for members, sentence in as_sentences(run))
        start += len(run)


def with_empty_partner(pair: Pair) -> Pair:
    """If a sentence is alone although both sides hold its text, pair it with that text without annotation."""
    if not pair.text_is_shared or not isinstance(pair.sentence, SpanSentence):
        return pair
    bare = replace(pair.sentence, annotations=[], entities=[])
    return pair._replace(gold=pair.gold or bare, system=pair.system or bare)
