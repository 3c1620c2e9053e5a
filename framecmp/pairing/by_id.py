"""Pair records by their IDs. Nothing is guessed: order and layout don't matter, and agreement decides nothing."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from dataclasses import replace
from typing import NamedTuple

from framecmp.corpus.corpus import Corpus
from framecmp.errors import InputError, MismatchError
from framecmp.files.spool import Spool
from framecmp.formats.quoted_text import NO_TARGET
from framecmp.graph.sentence import AnySentence
from framecmp.model import SpanSentence
from framecmp.notices import Notices, plural, quote
from framecmp.pairing.mismatches import Mismatches, resolve_misfits
from framecmp.pairing.pair import Pair, Skipped
from framecmp.pairing.texts.alignment import comparable
from framecmp.pairing.texts.full_targets import make_pair
from framecmp.pairing.texts.quoted_targets import place_targets_together, with_targets_placed
from framecmp.pairing.texts.same_sentence import aligned_to, join_records

_REPEATED = (
    "IDs whose records repeat a frame on one target, and were merged\n"
    "Does the file hold several runs, or a run that was resumed? If so, keep one attempt for each sentence"
)


class ById(NamedTuple):
    mismatches: Mismatches

    def pairs(self, gold: Corpus, system: Corpus) -> Iterator[Pair | Skipped]:
        pairs = pair_by_id(gold, system, self.mismatches.notices)
        mismatches = self.mismatches._replace(by_id=True)
        return resolve_misfits(
            mismatches.resolve(pairs, lambda lone: lone.sentence.has_frames, gold, system), mismatches
        )

    def pair_sentences(self, position: int, gold: AnySentence, system: AnySentence) -> list[Pair | Skipped]:
        if gold.id and system.id and gold.id != system.id:
            problem = f"the ID {quote(system.id)} is not that of the gold sentence, {quote(gold.id)}"
            raise MismatchError(system.file, system.line, problem)
        return [pair_of_one_id(position, gold, [system], self.mismatches.notices)]


def pair_by_id(
    gold: Iterable[AnySentence], system: Iterable[AnySentence], notices: Notices, keep_changed_text: bool = False
) -> Iterator[Pair]:
    """Yield a pair for each ID, in the gold's order. The IDs that only the system has come last.

    A system text that is not the gold's is an error. `diff` passes `keep_changed_text`, and then a system sentence
    whose words differ in any way keeps its own text.
    """
    golds, systems = _Records(gold), _Records(system)
    for name, (position, *later_rows) in golds.positions.items():
        rows = golds.of(name)
        own = _one_sentence(rows)
        if len(rows) > 1:
            (own,) = place_targets_together([own], [])
        others = systems.of(name)
        if not others:
            pair = Pair(position, own, None)
        elif keep_changed_text and any(
            other.text and comparable(other.text) != comparable(own.text) for other in others
        ):
            pair = Pair(position, own, _one_sentence(others))
        else:
            pair = pair_of_one_id(position, own, others, notices)
        yield pair._replace(later_rows=tuple(later_rows)).with_rows_marked()
    for name in systems.positions:
        if name not in golds.positions:
            yield Pair(None, None, _one_sentence(systems.of(name)))


def pair_of_one_id(position: int, gold: AnySentence, records: list[AnySentence], notices: Notices) -> Pair:
    """Join the system's records for one gold sentence. A text or target that they leave out is the gold's."""
    aligned = []
    for record in records:
        if isinstance(record, SpanSentence) and record.read_on_text:
            record = replace(record.read_on_text(gold.text, notices), traits=record.traits, document=record.document)
        if not (on_gold_text := aligned_to(gold, record, None)):
            problem = (
                f"the ID {quote(record.id)} has the text {quote(record.text)} here, but {quote(gold.text)} "
                f"in the gold, at {gold.place}. Check that both files number their sentences in the same way"
            )
            raise MismatchError(record.file, record.line, problem)
        aligned.append(on_gold_text)
    system = with_targets_placed(join_records(aligned, gold), gold, target_was_given=True)
    _check_targets(gold, system)
    if len(records) > 1 and _count_repeats(system) > _count_repeats(gold):
        notices.count(_REPEATED, records[-1].place)
    return make_pair(position, gold, system).with_rows_marked()


def _count_repeats(sentence: AnySentence) -> int:
    annotations = sentence.annotations if isinstance(sentence, SpanSentence) else []
    return len(annotations) - len({(each.frame, *each.target) for each in annotations})


def _check_targets(gold: AnySentence, system: AnySentence) -> None:
    if not (isinstance(system, SpanSentence) and isinstance(gold, SpanSentence)):
        return
    for annotation in system.annotations:
        if annotation.target == [NO_TARGET] and not any(each.target == [NO_TARGET] for each in gold.annotations):
            problem = (
                f"this frame has no target, and the gold has {plural(gold.frame_count, 'frame')} at {gold.place}. "
                'Give its "target" or its "lu", or give each gold frame an ID of its own'
            )
            raise InputError(system.file, annotation.line, problem)


class _Records:
    """One side's records by their IDs. They wait in a temporary file."""

    def __init__(self, records: Iterable[AnySentence]) -> None:
        self._records: Spool[AnySentence] = Spool()
        self.positions: dict[str, list[int]] = {}
        for record in records:
            if not record.id:
                problem = (
                    'this record has no ID, and the files are paired by ID. Give each record an "id", '
                    "or name your own key with --fields id=KEY or --system-fields id=KEY"
                )
                raise InputError(record.file, record.line, problem)
            self.positions.setdefault(record.id, []).append(self._records.append(record))

    def of(self, name: str) -> list[AnySentence]:
        return [self._records[position] for position in self.positions.get(name, ())]


def _one_sentence(records: list[AnySentence]) -> AnySentence:
    first = records[0]
    for record in records[1:]:
        if record.traits.graphs or not aligned_to(first, record, None):
            problem = (
                f"the ID {quote(record.id)} is also that of another sentence, at {first.place}. "
                "Give each sentence an ID of its own"
            )
            raise InputError(record.file, record.line, problem)
    return join_records(records, first)
