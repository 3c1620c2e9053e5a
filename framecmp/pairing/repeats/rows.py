"""Rows: records of one text with at most one frame each."""

from __future__ import annotations

from collections.abc import Hashable, Iterable, Iterator, Sequence
from dataclasses import replace
from itertools import groupby
from typing import cast

from framecmp.graph.sentence import AnySentence
from framecmp.model import SpanSentence
from framecmp.pairing.pair import Pair
from framecmp.pairing.texts.same_sentence import aligned_to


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


def joined(rows: Sequence[AnySentence], onto: AnySentence) -> AnySentence:
    """Rows of spans as one sentence, on the text of `onto`."""
    fitted = cast("list[SpanSentence]", [aligned_to(onto, row, None) for row in rows])
    if len(fitted) == 1:
        return fitted[0]
    annotations = [annotation for row in fitted for annotation in row.annotations]
    return replace(fitted[0], annotations=annotations, entities=[each for row in fitted for each in row.entities])


def marks(row: AnySentence) -> set[Hashable]:
    """What two rows of one sentence would hardly both have: a target, or an entity."""
    spans = cast("SpanSentence", row)
    return {*(tuple(each.target) for each in spans.annotations), *((name, *span) for name, span in spans.entities)}


def layers(marked: Iterable[set[Hashable]]) -> list[list[int]]:
    """Rows packed into sentences, in none of which a mark is repeated."""
    found: list[list[int]] = []
    used: dict[Hashable, int] = {}
    for number, row_marks in enumerate(marked):
        layer = max((used.get(mark, 0) for mark in row_marks), default=0)
        used.update(dict.fromkeys(row_marks, layer + 1))
        found += [[]] if layer == len(found) else []
        found[layer].append(number)
    return found


def sentences_of(rows: Sequence[AnySentence]) -> list[list[int]]:
    """Which rows make a sentence, if no other file says. A record without a frame is a sentence of its own."""
    framed = [at for at, row in enumerate(rows) if row.has_frames]
    packed = [[framed[number] for number in layer] for layer in layers(marks(rows[at]) for at in framed)]
    return sorted(packed + [[at] for at, row in enumerate(rows) if not row.has_frames])


def as_sentences(records: Sequence[AnySentence]) -> Iterator[tuple[list[int], AnySentence]]:
    """The records of one text, joined if they are rows, each after the numbers of its own."""
    first = records[0]
    if first.traits.graphs or not are_rows(records) or not all(aligned_to(first, row, None) for row in records):
        return (([at], record) for at, record in enumerate(records))
    return ((members, joined([records[at] for at in members], first)) for members in sentences_of(records))


def joined_rows(records: Iterable[AnySentence]) -> Iterator[tuple[list[int], AnySentence]]:
    """With neighbouring rows as one sentence, each after the positions of its records."""
    start = 0
    for _, neighbours in groupby(records, lambda record: record.text):
        run = list(neighbours)
        yield from (([start + at for at in members], sentence) for members, sentence in as_sentences(run))
        start += len(run)


def with_empty_partner(pair: Pair) -> Pair:
    """If it is alone and harmless, give it the bare text for a partner."""
    if not pair.text_is_shared or not isinstance(pair.sentence, SpanSentence):
        return pair
    bare = replace(pair.sentence, annotations=[], entities=[])
    return pair._replace(gold=pair.gold or bare, system=pair.system or bare)
