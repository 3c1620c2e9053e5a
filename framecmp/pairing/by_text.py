"""Pair the sentences of two corpora by their text."""

from __future__ import annotations

import pickle
import tempfile
from collections import deque
from collections.abc import Callable, Hashable, Iterable, Iterator
from itertools import chain, zip_longest
from typing import IO, NamedTuple

from framecmp.errors import FileAccessError, MismatchError
from framecmp.formats.corpus import Corpus
from framecmp.graph.sentence import AnySentence
from framecmp.model import SpanSentence
from framecmp.notices import Notices, quote
from framecmp.pairing.alignment import align, align_tokens, carried, comparable
from framecmp.pairing.mismatches import WAYS_ON, Mismatches
from framecmp.pairing.order import partners
from framecmp.pairing.pair import Consume, Pair, Skipped, T
from framecmp.pairing.wildcards import keys_with_wildcards

_HELD_BACK = 100
_SPOOL_IN_MEMORY_BYTES = 16_000_000


def on_gold_text(gold: AnySentence, system: AnySentence, notices: Notices | None) -> AnySentence | None:
    """The system's sentence with its offsets carried onto the gold's text, or None if it is another sentence.

    A sentence number outweighs a few differing words only if there are `notices` to say so in.
    """
    text = gold.text
    numbered = gold.traits.lossy_forms and system.traits.lossy_forms
    if numbered and gold.id != system.id:
        return None
    if system.text == text:
        return system
    if not isinstance(system, SpanSentence):
        return system if comparable(system.text) == comparable(text) else None
    if numbered and (found := align_tokens(system.text, text)):
        by_token, differing = found
        if not differing:
            return carried(system, by_token, text)
        if notices and 2 * differing < len(text.split()):
            notices.count("sentences paired by number although some words differ", system.place)
            return carried(system, by_token, text)
    alignment = align(system.text, text, system.traits.lossy_forms, gold.traits.lossy_forms)
    return carried(system, alignment, text) if alignment else None


class ByText(NamedTuple):
    mismatches: Mismatches

    def corpora(self, gold: Corpus, system: Corpus, consume: Consume[T]) -> T:
        def settled(pairs: Iterator[Pair]) -> T:
            return consume(self.mismatches.settle(pairs, lambda pair: not pair.gold or pair.gold.has_frames))

        return with_pairs(gold, system, self.mismatches.notices, settled)

    def two(self, position: int, gold: AnySentence, system: AnySentence) -> list[Pair | Skipped]:
        if joined := on_gold_text(gold, system, self.mismatches.notices):
            return [Pair(position, gold, joined)]
        problem = f"the text {quote(system.text)} is not that of the gold sentence, {quote(gold.text)}. {WAYS_ON}"
        error = MismatchError(system.file, system.line, problem)
        return self.mismatches.differing(Pair(position, gold, system), error)


def with_pairs(
    gold: Iterable[AnySentence],
    system: Iterable[AnySentence],
    notices: Notices,
    consume: Callable[[Iterator[Pair]], T],
    strictly: bool = False,
) -> T:
    """Both sides must bear a second reading, and `consume` a fresh call. Strictly, no word may differ."""
    return consume(pair_by_text(gold, system, None if strictly else notices))


def pair_by_text(gold: Iterable[AnySentence], system: Iterable[AnySentence], notices: Notices | None) -> Iterator[Pair]:
    """Every sentence once, in the gold's order. Streams for as long as both sides agree."""
    golds, systems = iter(gold), iter(system)
    # An unannotated sentence may be one that the parser left out, and its seeming partner that of a
    # later copy. So it waits, with the pairs after it, until many more have confirmed the order.
    held: deque[tuple[AnySentence, AnySentence, AnySentence]] = deque()
    position = 0
    for own, other in zip_longest(golds, systems):
        joined = on_gold_text(own, other, notices) if own and other else None
        if joined is None:
            gold_rest = chain((entry[0] for entry in held), filter(None, [own]), golds)
            system_rest = chain((entry[1] for entry in held), filter(None, [other]), systems)
            yield from _pair_in_any_order(gold_rest, system_rest, position, notices)
            return
        held.append((own, other, joined))
        while held and (len(held) > _HELD_BACK or held[0][0].has_frames):
            first = held.popleft()
            yield Pair(position, first[0], first[2])
            position += 1
    for offset, (own, _, joined) in enumerate(held):
        yield Pair(position + offset, own, joined)


class _Spool:
    """Sentences parked in an anonymous file of our own, so that only their keys take memory."""

    def __init__(self, sentences: Iterable[AnySentence], file: IO[bytes]) -> None:
        self._file = file
        self._offsets: list[int] = []
        self.annotated: list[bool] = []
        self.lossy = False
        for sentence in sentences:
            self._offsets.append(file.tell())
            self.annotated.append(sentence.has_frames)
            self.lossy |= sentence.traits.lossy_forms
            pickle.dump((sentence.id, sentence.text), file)
            pickle.dump(sentence, file)

    def __len__(self) -> int:
        return len(self._offsets)

    def __getitem__(self, position: int) -> AnySentence:
        self._label(position)
        sentence: AnySentence = pickle.load(self._file)
        return sentence

    def labels(self) -> Iterator[tuple[str, str]]:
        """Each sentence's ID and text."""
        return map(self._label, range(len(self)))

    def _label(self, position: int) -> tuple[str, str]:
        self._file.seek(self._offsets[position])
        label: tuple[str, str] = pickle.load(self._file)
        return label


def _keys(gold: _Spool, system: _Spool) -> tuple[list[Hashable], list[Hashable]]:
    if gold.lossy and system.lossy:
        return [number for number, _ in gold.labels()], [number for number, _ in system.labels()]
    if gold.lossy or system.lossy:
        golds, systems = ([text for _, text in side.labels()] for side in (gold, system))
        return keys_with_wildcards(golds, systems) if gold.lossy else keys_with_wildcards(systems, golds)[::-1]
    return [comparable(text) for _, text in gold.labels()], [comparable(text) for _, text in system.labels()]


def _pair_in_any_order(
    gold: Iterable[AnySentence], system: Iterable[AnySentence], first_position: int, notices: Notices | None
) -> Iterator[Pair]:
    try:
        with (
            tempfile.SpooledTemporaryFile(_SPOOL_IN_MEMORY_BYTES) as gold_file,
            tempfile.SpooledTemporaryFile(_SPOOL_IN_MEMORY_BYTES) as system_file,
        ):
            yield from _pair_spooled(_Spool(gold, gold_file), _Spool(system, system_file), first_position, notices)
    except OSError as error:
        raise FileAccessError(f"no room for a temporary file ({error.strerror}); set TMPDIR") from None


def _pair_spooled(gold: _Spool, system: _Spool, first_position: int, notices: Notices | None) -> Iterator[Pair]:
    partner_of = partners(*_keys(gold, system), gold.annotated)
    taken = set(partner_of.values())

    def lone_systems_after(position: int) -> Iterator[Pair]:
        while (position := position + 1) < len(system) and position not in taken:
            yield Pair(None, None, system[position])

    previous = -1
    for position in range(len(gold)):
        own = gold[position]
        if position not in partner_of:
            yield Pair(first_position + position, own, None)
            continue
        yield from lone_systems_after(previous)
        previous = partner_of[position]
        other = system[previous]
        joined = on_gold_text(own, other, notices)
        yield Pair(first_position + position, own, joined)
        if joined is None:
            yield Pair(None, None, other)
    yield from lone_systems_after(previous)
