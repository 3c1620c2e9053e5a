"""Find a system's later attempts at a sentence, as in a file that holds two runs or a resumed one."""

from __future__ import annotations

from collections import Counter
from collections.abc import Hashable, Iterable, Sequence
from functools import cache
from typing import NamedTuple, cast

from framecmp.assignment import places
from framecmp.formats.quoted_text import lemma_of
from framecmp.graph.sentence import AnySentence
from framecmp.model import NO_FRAME, Quote, SpanSentence
from framecmp.pairing.pair import Pair
from framecmp.pairing.repeats import as_sentences, could_be_rows, sentences_of
from framecmp.pairing.texts import comparable, covered, has_unknown_words, join_records, loosely_comparable
from framecmp.pairing.texts.targets import quoted_words, words_of

_Records = Sequence[AnySentence]
_FORMATS_OF_ROWS = ("jsonl", "table")  # The parsers that write other formats may give a frame twice in one run.
_FEW_TEXTS = 10


class _Surplus(NamedTuple):
    """The system's records of one text or ID for which the gold has no room."""

    golds: _Records
    first_of: dict[int, int]  # Their positions, each with that of the record that it repeats.
    is_sure: bool  # One run could not have written them.


def first_attempts_by_text(gold: _Records, system: _Records) -> tuple[_Records, list[Pair]]:
    """Return the records of the system's first attempt, and a pair without a gold for each later one."""
    if not system or system[0].traits.graphs:
        return system, []
    texts = places(record.text if record.has_frames else "" for record in system)
    as_written = places(record.text for record in gold)
    loosely = cache(lambda: places(loosely_comparable(record.text) for record in gold))
    gold_is_rows, system_is_rows = could_be_rows(gold), could_be_rows(system)

    def surplus(golds: _Records, positions: list[int]) -> _Surplus | None:
        # A gold of rows may have more copies than it shows. It has no trace of a copy without frames, and two copies
        # with different targets look like one. So a system that has a record for each sentence may be right.
        if not could_be_rows(system[at] for at in positions):
            copies = len(sentences_of(golds)) if gold_is_rows else len(golds)
            return _surplus_copies(golds, positions, copies, not gold_is_rows)
        found = _surplus_rows(golds, system, positions, None if gold_is_rows else len(golds))
        first = cast("SpanSentence", system[positions[0]])
        may_be_copies = gold_is_rows and not (system_is_rows and (first.is_row or len(positions) > len(golds)))
        return (
            found._replace(is_sure=False)
            if found and (may_be_copies or first.format not in _FORMATS_OF_ROWS)
            else found
        )

    found = []
    for text, positions in texts.items():
        if len(positions) < 2 or not text or (system[0].traits.lossy_forms and has_unknown_words(text)):
            continue
        # Other spellings of the text take longer to find, and matter only if this one has too little room.
        if text not in as_written or surplus([gold[at] for at in as_written[text]], positions):
            golds = [gold[at] for at in loosely().get(loosely_comparable(text), ())]
            found.append(surplus(golds, positions) if golds else None)
    return _split(system, found, len(texts))


def first_attempts_by_id(system: _Records, groups: Sequence[tuple[_Records, list[int]]]) -> tuple[_Records, list[Pair]]:
    """Do the same, given for each ID the gold's records and the positions of the system's, which have their text."""
    found = []
    for golds, positions in groups:
        framed = [at for at in positions if system[at].has_frames]
        copies = 1 if could_be_rows(golds) else len(golds)
        if could_be_rows(system[at] for at in framed):
            found.append(_surplus_rows(golds, system, framed, copies))
        else:
            found.append(_surplus_copies(golds, framed, copies, True))
    return _split(system, found, len(groups))


def _split(system: _Records, found: Iterable[_Surplus | None], texts: int) -> tuple[_Records, list[Pair]]:
    """Repeats that one run could have written count as attempts only beside a sure one, or if most texts have them."""
    repeats = [each for each in found if each]
    if not any(each.is_sure for each in repeats) and len(repeats) <= max(texts / 2, _FEW_TEXTS):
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


def _surplus_copies(golds: _Records, positions: list[int], copies: int, is_sure: bool) -> _Surplus | None:
    return _Surplus(golds, dict.fromkeys(positions[copies:], positions[0]), is_sure) if positions[copies:] else None


def _surplus_rows(golds: _Records, system: _Records, positions: list[int], copies: int | None) -> _Surplus | None:
    """Rows with one frame and one target have room in each copy of the gold, or in each such frame that it has."""
    rows = [row for at in positions if isinstance(row := system[at], SpanSentence)]
    if len({row.annotations[0].frame for row in rows}) == len(rows):
        return None
    written = places((row.annotations[0].frame, _written_target(row)) for row in rows)
    if len(written) == len(rows):
        return None
    copies, frames_on = copies or len(sentences_of(golds)), _frames_by_target(golds)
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
    pieces = frames[0].quoted.target if frames[0].quoted else []
    occurrences = max((len(piece.occurrences) for piece in pieces if isinstance(piece, Quote)), default=0)
    # A system that is asked once for each of the gold's frames on a target gives the same answer each time.
    is_one_answer = all(each.labels == frames[0].labels for each in frames)
    asked = (
        there.total() if is_one_answer or (frames[0].quoted and occurrences != 1) else max(there.values(), default=0)
    )
    return max(asked, copies * occurrences)


def _written_target(row: SpanSentence) -> Hashable:
    frame = row.annotations[0]
    return quoted_words(frame) or ("lu", lemma_of(frame.lu)) if frame.quoted else covered(row.text, frame.target)


def _frames_by_target(golds: _Records) -> dict[Hashable, Counter[str]]:
    """Count the gold's frames under each way in which a row can give their target."""
    found: dict[Hashable, Counter[str]] = {}
    for gold in cast("Sequence[SpanSentence]", () if golds[0].traits.graphs else golds):
        for each in gold.annotations:
            words = comparable(words_of(gold.text, each.target))
            for target in (covered(gold.text, each.target), words, ("lu", lemma_of(each.lu))):
                found.setdefault(target, Counter())[each.frame] += 1
    return found
