"""What is a sentence, if a text stands in several records.

Records with at most one frame each are rows of one sentence, until a target comes again. Any other repeat is a copy:
a sentence of its own.
"""

from __future__ import annotations

from collections.abc import Hashable, Iterable, Iterator, Sequence
from dataclasses import replace
from functools import cache
from itertools import groupby
from typing import cast

from framecmp.assignment import places
from framecmp.errors import InputError
from framecmp.graph.sentence import AnySentence
from framecmp.model import Span, SpanSentence
from framecmp.pairing.pair import Pair, Records, Skipped
from framecmp.pairing.texts import aligned_to, comparable, covered, join_records

_REPEATED_ENTITY = (
    "this row repeats a named entity from an earlier row of its sentence, so the entity would count twice. "
    "Give the rows of a sentence one ID and pass --pair-by id, keep the entities on one row, "
    "or score with --no-entities"
)


def could_be_rows(records: Iterable[AnySentence]) -> bool:
    return all(record.frame_count <= 1 for record in records)


def are_rows(records: Records) -> bool:
    counts = [record.frame_count for record in records]
    return sum(counts) > 1 and max(counts) == 1


def split_into_rows(sentence: AnySentence) -> list[AnySentence]:
    """A row for each frame of a span format. The first keeps the entities."""
    if not isinstance(sentence, SpanSentence) or sentence.frame_count <= 1:
        return [sentence]
    return [
        replace(sentence, annotations=[annotation], entities=[] if number else sentence.entities)
        for number, annotation in enumerate(each for each in sentence.annotations if each.target)
    ]


def sentences_of(records: Records) -> list[list[int]]:
    """Group the indexes of one text's records into sentences. A record without a frame is a sentence of its own."""
    if len(records) < 2 or records[0].traits.graphs or not are_rows(records):
        return [[at] for at in range(len(records))]
    framed = [at for at, record in enumerate(records) if record.has_frames]
    copies = _copies_among([cast("SpanSentence", records[at]) for at in framed])
    alone = [[at] for at, record in enumerate(records) if not record.has_frames]
    return sorted([[framed[number] for number in copy] for copy in copies] + alone)


def _copies_among(rows: Sequence[SpanSentence]) -> list[list[int]]:
    """Group the indexes of rows so that only a repeated target starts a new copy.

    Rows with the same entity go to different copies if there are enough. Otherwise the rows just repeat their
    sentence's entities.
    """
    targets = [{_extent(row, each.target) for each in row.annotations} for row in rows]
    if len(set().union(*targets)) == sum(map(len, targets)):
        return [list(range(len(rows)))]
    by_target = group_without_repeats(targets)
    if not any(row.entities for row in rows):
        return by_target
    by_both = group_without_repeats(own | _entities(row) for own, row in zip(targets, rows, strict=True))
    return by_both if len(by_both) == len(by_target) else by_target


def _extent(row: SpanSentence, span: Span) -> Hashable:
    if str in map(type, span):
        return row.file, row.line, *span  # Its place is unknown, so it is no sign of a second copy.
    return covered(row.text, span)


def _entities(row: SpanSentence) -> set[Hashable]:
    return {(name, _extent(row, span)) for name, span in row.entities}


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


def as_sentences(records: Records) -> Iterator[tuple[list[int], AnySentence]]:
    """Yield the sentences in the records of one text, each with the indexes of the records that it was joined from."""
    are_spans = not any(record.traits.graphs for record in records)
    if are_spans and are_rows(records) and all(aligned_to(records[0], row) for row in records):
        return ((rows, join_records([records[at] for at in rows], records[0])) for rows in sentences_of(records))
    return (([at], record) for at, record in enumerate(records))


def joined_rows(records: Iterable[AnySentence]) -> Iterator[tuple[list[int], AnySentence]]:
    """Yield a corpus's sentences with neighbouring rows joined, each with the positions of its records."""
    start = 0
    for _, neighbours in groupby(records, lambda record: record.text):
        run = list(neighbours)
        yield from (([start + at for at in members], sentence) for members, sentence in as_sentences(run))
        start += len(run)


def numbered(pairs: Iterable[Pair | Skipped]) -> list[Pair | Skipped]:
    """Give each pair the number of its sentence."""
    pairs = list(pairs)
    numbers = iter(sentence_numbers([pair for pair in pairs if isinstance(pair, Pair)]))
    return [tuple.__new__(Pair, (*pair[:-1], next(numbers))) if isinstance(pair, Pair) else pair for pair in pairs]


def sentence_numbers(pairs: Sequence[Pair]) -> list[int]:
    """Return the number of each pair's sentence, from 0. Rows that were paired one by one share a number."""
    firsts = list(range(len(pairs)))
    for rows in _pairs_of_one_sentence(pairs):
        for row in rows:
            firsts[row] = rows[0]
    for at in [at for at, pair in enumerate(pairs) if pair.text_is_shared and not pair.gold and at]:
        if comparable(pairs[at].sentence.text) == comparable(pairs[at - 1].sentence.text):
            firsts[at] = firsts[at - 1]
    numbers: dict[int, int] = {}
    return [numbers.setdefault(first, len(numbers)) for first in firsts]


def check_entities_count_once(pairs: Iterable[Pair]) -> None:
    """Raise `InputError` if the rows of a sentence were paired one by one, and each has the same named entity."""
    pairs = list(pairs)
    for members in _pairs_of_one_sentence(pairs):
        rows = [cast("SpanSentence", pairs[at].gold) for at in members]
        if len(rows) > 1 and not pairs[members[1]].mixes_copies and set.intersection(*map(_entities, rows)):
            raise InputError(rows[1].file, rows[1].line, _REPEATED_ENTITY)


def _pairs_of_one_sentence(pairs: Sequence[Pair]) -> Iterator[list[int]]:
    """If the gold is a file of rows, yield the indexes of the pairs that make up each sentence of a repeated text."""
    if not all(pair.gold_may_be_rows for pair in pairs if pair.gold):
        return
    key, golds = cache(comparable), [pair.uncut_gold or pair.gold for pair in pairs]
    texts = (key(gold.text) if gold and gold.has_frames else None for gold in golds)
    for text, members in places(texts).items():
        if text is not None and len(members) > 1:
            for copy in _copies_among([cast("SpanSentence", golds[at]) for at in members]):
                yield [members[number] for number in copy]
