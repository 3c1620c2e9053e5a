"""Pair records by their IDs, or each with itself. Nothing is guessed: order, layout and agreement don't matter."""

from __future__ import annotations

from dataclasses import replace
from operator import attrgetter

from framecmp.assignment import places
from framecmp.errors import InputError, MismatchError
from framecmp.formats.quoted_text import NO_TARGET
from framecmp.graph.sentence import AnySentence
from framecmp.model import SpanSentence
from framecmp.notices import Notices, plural, quote
from framecmp.pairing.pair import Pair, Records, annotations_of
from framecmp.pairing.repeats import could_be_rows
from framecmp.pairing.repeats.attempts import first_attempts_by_id, refuse_several_runs
from framecmp.pairing.texts import aligned_to, comparable, join_records
from framecmp.pairing.texts.targets import has_quotes, make_pair, on_target_of_row, place_targets_together

_MERGED = "IDs whose records repeat a frame on one target, and are compared as one sentence"


def first_attempts(gold: Records, system: list[AnySentence], notices: Notices) -> tuple[Records, list[Pair]]:
    """Return the records of the system's first attempt, and a pair without a gold for each later one."""
    if len({record.id for record in system}) == len(system):
        return system, []
    golds, systems = _positions_by_id(gold), _positions_by_id(system)
    if golds == systems:  # They may be one table.
        refuse_several_runs(gold, attrgetter("id", "text"))
    groups = [([gold[at] for at in golds[name]], own) for name, own in systems.items() if name in golds]
    for rows, positions in groups:
        for at in positions:
            system[at] = _on_gold_text(rows[0], system[at], notices)
    return first_attempts_by_id(system, groups)


def pair_given_records(gold: AnySentence, system: Records, notices: Notices) -> list[Pair]:
    """Pair a gold sentence with the records that a caller has for it. Either side may lack its ID."""
    if other := next((record for record in system if gold.id and record.id not in ("", gold.id)), None):
        problem = f"the ID {quote(other.id)} is not that of the gold sentence, {quote(gold.id)}"
        raise MismatchError(other.file, other.line, problem)
    system = [_on_gold_text(gold, record, notices) for record in system]
    system, attempts = first_attempts_by_id(system, [([gold], list(range(len(system))))])
    return [pair_of_one_id(0, gold, system, notices).with_rows_marked(), *attempts]


def pair_side_by_side(gold: Records, system: Records, notices: Notices) -> list[Pair]:
    """Pair each record with itself: one file holds the gold and the prediction, and was read twice."""
    both = enumerate(zip(gold, system, strict=True))
    return [pair_of_one_id(position, own, [other], notices).with_rows_marked() for position, (own, other) in both]


def pair_by_id(gold: Records, system: Records, notices: Notices, keep_changed_text: bool = False) -> list[Pair]:
    """Return a pair for each ID, in the gold's order. The IDs that only the system has come last.

    A system text that is not the gold's is an error. `diff` passes `keep_changed_text`, and then a system sentence
    whose words differ in any way keeps its own text.
    """
    golds, systems = _positions_by_id(gold), _positions_by_id(system)
    pairs = []
    for name, (position, *later_rows) in golds.items():
        own, others = gold[position], [system[at] for at in systems.pop(name, ())]
        if later_rows:
            (own,) = place_targets_together([one_sentence([gold[at] for at in golds[name]])], [])
        if not others:
            pair = Pair(position, own, None)
        elif keep_changed_text and any(each.text and comparable(each.text) != comparable(own.text) for each in others):
            pair = Pair(position, own, one_sentence(others))
        else:
            pair = pair_of_one_id(position, own, others, notices)
        pairs.append(pair._replace(later_rows=tuple(later_rows)) if later_rows else pair)
    pairs = [pair.with_rows_marked() for pair in pairs] if could_be_rows(gold) else pairs
    return pairs + [Pair(None, None, one_sentence([system[at] for at in lone])) for lone in systems.values()]


def pair_of_one_id(position: int, gold: AnySentence, records: Records, notices: Notices) -> Pair:
    """Join the system's records for one gold sentence. A text or target that they leave out is the gold's."""
    system = records[0]
    if len(records) == 1 and system.text == gold.text and system.traits == gold.traits and not has_quotes(system):
        return Pair(position, gold, system)
    system = join_records([_on_gold_text(gold, record, notices) for record in records], gold)
    pair = make_pair(position, gold, on_target_of_row(system, gold, target_was_given=True))
    lacking = [each for each in annotations_of(pair.system) if each.target == [NO_TARGET]]
    if lacking and not gold.traits.graphs and all(each.target != [NO_TARGET] for each in annotations_of(gold)):
        problem = (
            f"this frame has no target, and the gold has {plural(gold.frame_count, 'frame')} at {gold.place}. "
            'Give its "target" or its "lu", or give each gold frame an ID of its own'
        )
        raise InputError(system.file, lacking[0].line, problem)
    if len(records) > 1 and (repeats := _count_repeats(pair.system)) and repeats > _count_repeats(gold):
        notices.count(_MERGED, records[-1].place)
    return pair


def _on_gold_text(gold: AnySentence, record: AnySentence, notices: Notices) -> AnySentence:
    if isinstance(record, SpanSentence) and record.read_on_text:
        read = record.read_on_text(gold.text, notices)
        record = replace(read, traits=record.traits, document=record.document, format=record.format)
    if on_gold_text := aligned_to(gold, record):
        return on_gold_text
    problem = (
        f"the ID {quote(record.id)} has the text {quote(record.text)} here, but {quote(gold.text)} "
        f"in the gold, at {gold.place}. Check that both files number their sentences in the same way"
    )
    raise MismatchError(record.file, record.line, problem)


def _count_repeats(sentence: AnySentence | None) -> int:
    frames = [(each.frame, *each.target) for each in annotations_of(sentence)]
    return len(frames) - len(set(frames))


def _positions_by_id(records: Records) -> dict[str, list[int]]:
    found = places([record.id for record in records])
    if "" in found:
        problem = (
            'this record has no ID, and the files are paired by ID. Give each record an "id", '
            "or name your own key with --fields id=KEY or --system-fields id=KEY"
        )
        raise InputError(records[found[""][0]].file, records[found[""][0]].line, problem)
    return found


def one_sentence(records: Records) -> AnySentence:
    """Join the records of one ID. Raise `InputError` if they are not of one sentence."""
    first = records[0]
    for record in records[1:]:
        if record.traits.graphs or not aligned_to(first, record):
            problem = (
                f"the ID {quote(record.id)} is also that of another sentence, at {first.place}. "
                "Give each sentence an ID of its own"
            )
            raise InputError(record.file, record.line, problem)
    return join_records(records, first)
