"""Find a system's later attempts at a sentence, as in a file that holds two runs or a resumed one."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Hashable, Iterable, Iterator, Sequence
from functools import cache
from typing import NamedTuple, cast

from framecmp.assignment import places
from framecmp.errors import InputError
from framecmp.formats.quoted_text import lemma_of
from framecmp.graph.sentence import AnySentence
from framecmp.model import NO_FRAME, Annotation, Quote, SpanSentence
from framecmp.pairing.pair import Pair, Records, annotations_of
from framecmp.pairing.repeats import as_sentences, could_be_rows, sentences_of
from framecmp.pairing.texts import comparable, covered, has_unknown_words, join_records, loosely_comparable
from framecmp.pairing.texts.targets import quoted_words, words_of

_FORMATS_OF_ROWS = ("jsonl", "table")  # The parsers that write other formats may give a frame twice in one run.
_FEW_TEXTS = 10


class _Surplus(NamedTuple):
    """The system's records of one text or ID for which the gold has no room."""

    golds: Records
    first_of: dict[int, int]  # Their positions, each with that of the record that it repeats.
    is_sure: bool  # One run could not have written them.


def first_attempts_by_text(gold: Records, system: Records) -> tuple[Records, list[Pair]]:
    """Return the records of the system's first attempt, and a pair without a gold for each later one."""
    if not system or system[0].traits.graphs:
        return system, []
    gold_is_rows, system_is_rows = could_be_rows(gold), could_be_rows(system)

    def repeats(key: Callable[[str], str]) -> Iterator[tuple[Records, list[int]]]:
        in_gold = places(key(record.text) for record in gold)
        for text, positions in places(key(record.text) for record in system).items():
            first = system[positions[0]]
            if len(positions) > 1 and not (first.traits.lossy_forms and has_unknown_words(first.text)):
                yield [gold[at] for at in in_gold.get(text, ())], positions

    def surplus(golds: Records, positions: list[int]) -> _Surplus | None:
        found = _surplus_of_text(golds, system, positions, gold_is_rows, system_is_rows)
        # The gold may have another copy, with UNK for some of its words.
        return found._replace(is_sure=False) if found and golds[0].traits.lossy_forms else found

    # Comparing all spellings takes longer, and is needed only if some text has too little room as it is written.
    if all(golds and not surplus(golds, positions) for golds, positions in repeats(str)):
        return system, []
    found = [surplus(golds, positions) for golds, positions in repeats(cache(loosely_comparable)) if golds]
    return _split(system, found, len({record.text for record in system if record.has_frames}))


def _surplus_of_text(
    golds: Records, system: Records, positions: list[int], gold_is_rows: bool, system_is_rows: bool
) -> _Surplus | None:
    """A gold of rows may hide copies: it has no row for one without frames, and two on other targets look like one."""
    records = [cast("SpanSentence", system[at]) for at in positions]
    copies = len(sentences_of(golds)) if gold_is_rows else len(golds)
    if not could_be_rows(records):
        is_sure = not gold_is_rows and sum(record.has_frames for record in records) > copies
        return _surplus_copies(golds, positions, copies, is_sure)
    rows = _surplus_rows(golds, system, positions, copies)
    may_be_whole = not system_is_rows or (not records[0].is_row and len(records) <= len(golds))
    is_sure = bool(rows and rows.is_sure) and records[0].format in _FORMATS_OF_ROWS
    is_sure &= not (gold_is_rows and may_be_whole)
    if not system_is_rows and len(sentences_of(records)) == len(records):
        return _surplus_copies(golds, positions, copies, is_sure)
    return rows and rows._replace(is_sure=is_sure)


def first_attempts_by_id(system: Records, groups: Sequence[tuple[Records, list[int]]]) -> tuple[Records, list[Pair]]:
    """As `first_attempts_by_text`. `groups` has, for each ID, the gold's records and the system's positions."""
    found = []
    for golds, positions in groups:
        framed = [at for at in positions if system[at].has_frames]
        copies = 1 if could_be_rows(golds) else len(golds)
        if could_be_rows(system[at] for at in framed):
            found.append(_surplus_rows(golds, system, framed, copies))
        else:
            found.append(_surplus_copies(golds, framed, copies, True))
    return _split(system, found, len(groups))


def _split(system: Records, found: Iterable[_Surplus | None], texts: int) -> tuple[Records, list[Pair]]:
    """Repeats that one run could have written count as attempts only beside a sure one, or if most texts have them."""
    repeats = sorted(filter(None, found), key=lambda each: min(each.first_of))
    with_frames = sum(any(system[at].has_frames for at in each.first_of) for each in repeats)
    if not any(each.is_sure for each in repeats) and with_frames <= max(texts / 2, _FEW_TEXTS):
        return system, []
    attempts = []
    for golds, first_of, _ in repeats:
        later = sorted(first_of)
        gold = golds[0] if golds[0].traits.graphs else join_records(golds, golds[0])
        for members, sentence in as_sentences([system[at] for at in later]):
            first = system[first_of[later[members[0]]]]
            attempts.append(Pair(None, None, sentence, first_copy=first.place, surplus_to=gold))
    dropped = {at for each in repeats for at in each.first_of}
    return [record for at, record in enumerate(system) if at not in dropped], attempts


def _surplus_copies(golds: Records, positions: list[int], copies: int, is_sure: bool) -> _Surplus | None:
    return _Surplus(golds, dict.fromkeys(positions[copies:], positions[0]), is_sure) if positions[copies:] else None


def _surplus_rows(golds: Records, system: Records, positions: list[int], copies: int) -> _Surplus | None:
    """Rows with one frame and one target have room in each copy of the gold, or in each such frame that it has."""
    positions = [at for at in positions if system[at].has_frames]
    rows = [cast("SpanSentence", system[at]) for at in positions]
    if len(rows) - len({row.annotations[0].frame for row in rows}) < copies:  # Too few frames come again.
        return None
    written = places((row.annotations[0].frame, _written_target(row)) for row in rows)
    if max(map(len, written.values())) <= copies:
        return None
    frames_on = _frames_by_target(golds)
    gold_ids = {gold.id for gold in golds}  # Rows with two of these answer two records.
    first_of: dict[int, int] = {}
    is_sure = False
    for (frame, target), members in written.items():
        there = frames_on.get(target, Counter())
        room = max(copies, there.total() if frame == NO_FRAME else there[frame] + there[NO_FRAME])
        if len(members) > room:
            first_of.update((positions[at], positions[members[0]]) for at in members[room:])
            repeated = [rows[at] for at in members]
            answered = len(gold_ids.intersection(row.id for row in repeated))
            is_sure |= len(members) > max(answered, _room_in_one_run(repeated, copies, there))
    return _Surplus(golds, first_of, is_sure) if first_of else None


def _room_in_one_run(rows: list[SpanSentence], copies: int, there: Counter[str]) -> int:
    """Return how often one run could give such a row. `there` counts the gold's frames on its target."""
    frames = [row.annotations[0] for row in rows]
    occurrences = _occurrences(frames[0])
    # A system that is asked once for each of the gold's frames on a target gives the same answer each time.
    is_one_answer = all(each.labels == frames[0].labels for each in frames)
    may_be_elsewhere = bool(frames[0].quoted) and occurrences != 1
    asked = there.total() if is_one_answer or may_be_elsewhere else max(there.values(), default=0)
    return max(asked, copies * occurrences)


def _occurrences(frame: Annotation) -> int:
    """Return how often the sentence holds the frame's quoted target, or 0 if that is not quoted."""
    pieces = frame.quoted.target if frame.quoted else []
    return max((len(piece.occurrences) for piece in pieces if isinstance(piece, Quote)), default=0)


def _written_target(row: SpanSentence) -> Hashable:
    frame = row.annotations[0]
    return quoted_words(frame) or ("lu", lemma_of(frame.lu)) if frame.quoted else covered(row.text, frame.target)


def _frames_by_target(golds: Records) -> dict[Hashable, Counter[str]]:
    """Count the gold's frames under each way in which a row can give their target."""
    found: dict[Hashable, Counter[str]] = {}
    for gold in golds:
        for each in annotations_of(gold):
            words = comparable(words_of(gold.text, each.target))
            for target in (covered(gold.text, each.target), words, ("lu", lemma_of(each.lu))):
                found.setdefault(target, Counter())[each.frame] += 1
    return found


def refuse_several_runs(gold: Records, sentence_of: Callable[[AnySentence], Hashable]) -> None:
    """Raise `InputError` if every gold frame comes again, and a word that occurs twice does not explain that."""
    if 1 in Counter(sentence_of(record) for record in gold if record.has_frames).values():  # The usual case.
        return

    def as_written(record: AnySentence, frame: Annotation) -> Hashable:
        pieces = frame.quoted.target if frame.quoted else frame.target
        target = tuple(piece.text if isinstance(piece, Quote) else piece for piece in pieces)
        return sentence_of(record), frame.frame, target or frame.lu

    frames = [(record, frame) for record in gold for frame in annotations_of(record)]
    repeats = places(as_written(*each) for each in frames).values()
    for members in repeats if all(len(members) > 1 for members in repeats) else ():
        record, frame = frames[members[0]]
        if surplus := members[max(1, _occurrences(frame)) :]:
            again, _ = frames[surplus[0]]
            problem = (
                f"every target stands in this file more than once, as this one does at {record.place}. So it holds "
                "several runs or models, and one score would mix them. Give each its own file"
            )
            raise InputError(again.file, again.line, problem)
