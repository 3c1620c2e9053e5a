"""Find a system's later attempts at a sentence, as in a file that holds two runs or a resumed one."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Hashable, Iterable, Sequence
from typing import NamedTuple, cast

from framecmp.assignment import places
from framecmp.errors import InputError
from framecmp.formats.quoted_text import lemma_of, written_target
from framecmp.graph.sentence import AnySentence
from framecmp.model import NO_FRAME, Annotation, SpanSentence
from framecmp.pairing.pair import Pair, Records, annotations_of
from framecmp.pairing.repeats import as_sentences, could_be_rows, sentences_of
from framecmp.pairing.repeats.text_keys import spelling_keys
from framecmp.pairing.texts import comparable, covered, has_unknown_words, join_records
from framecmp.pairing.texts.targets import occurrences, quoted_words, words_of

_FORMATS_OF_ROWS = ("jsonl", "table")  # The parsers that write other formats may give a frame twice in one run.
_FEW_TEXTS = 10


class _Surplus(NamedTuple):
    """The system's records of one text or ID for which the gold has no room."""

    golds: Records
    first_of: dict[int, int]  # Their positions, each with that of the record that it repeats.
    is_sure: bool  # One run could not have written them.


def first_attempts_by_text(gold: Records, system: Records) -> tuple[Records, list[Pair]]:
    """Return the records of the system's first attempt, and a pair without a gold for each later one."""
    gold_is_rows, system_is_rows = could_be_rows(gold), could_be_rows(system)
    texts = [[record.text for record in side] for side in (gold, system)]
    has_room = not gold_is_rows and (texts[0] == texts[1] or Counter(texts[1]) <= Counter(texts[0]))
    if len(system) < 2 or system[0].traits.graphs or has_room:
        return system, []
    in_gold, in_system = map(places, spelling_keys(gold, system))
    found = []
    for text, positions in in_system.items():
        first = system[positions[0]]
        own = [gold[at] for at in in_gold.get(text, ())]
        is_unknown = first.traits.lossy_forms and has_unknown_words(first.text)
        if own and len(positions) > (1 if gold_is_rows else len(own)) and not is_unknown:
            found.append(_surplus_of_text(own, system, positions, gold_is_rows, system_is_rows))
    return _split(system, found, len({record.text for record in system if record.has_frames}) if found else 0)


def _surplus_of_text(
    golds: Records, system: Records, positions: list[int], gold_is_rows: bool, system_is_rows: bool
) -> _Surplus:
    """A gold of rows may hide copies: it has no row for one without frames, and two on other targets look like one."""
    records = [cast("SpanSentence", system[at]) for at in positions]
    if system_is_rows and len({frame.frame for record in records for frame in record.annotations}) == len(records):
        return _Surplus(golds, {}, False)
    copies = len(sentences_of(golds)) if gold_is_rows else len(golds)
    if could_be_rows(records):
        _, first_of, is_sure = _surplus_rows(golds, system, positions, copies)
        may_be_whole = not system_is_rows or (not records[0].is_row and len(records) <= len(golds))
        is_sure &= records[0].format in _FORMATS_OF_ROWS and not (gold_is_rows and may_be_whole)
    else:
        is_sure = not gold_is_rows and sum(record.has_frames for record in records) > copies
    if not system_is_rows and len(sentences_of(records)) == len(records):
        first_of = dict.fromkeys(positions[copies:], positions[0])
    # A gold with UNK may have another copy, whose words look different.
    return _Surplus(golds, first_of, is_sure and not golds[0].traits.lossy_forms)


def first_attempts_by_id(system: Records, groups: Sequence[tuple[Records, list[int]]]) -> tuple[Records, list[Pair]]:
    """As `first_attempts_by_text`. `groups` has, for each ID, the gold's records and the system's positions."""
    found = []
    for golds, positions in groups:
        framed = [at for at in positions if system[at].has_frames]
        copies = 1 if could_be_rows(golds) else len(golds)
        if could_be_rows(system[at] for at in framed):
            found.append(_surplus_rows(golds, system, framed, copies))
        else:
            found.append(_Surplus(golds, dict.fromkeys(framed[copies:], framed[0]), True))
    return _split(system, found, len(groups))


def _split(system: Records, found: Iterable[_Surplus], texts: int) -> tuple[Records, list[Pair]]:
    """Repeats that one run could have written count as attempts only beside a sure one, or if most texts have them."""
    repeats = sorted((each for each in found if each.first_of), key=lambda each: min(each.first_of))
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


def _surplus_rows(golds: Records, system: Records, positions: list[int], copies: int) -> _Surplus:
    """Rows with one frame and one target have room in each copy of the gold, or in each such frame that it has."""
    frames = {at: annotations_of(system[at])[0] for at in positions if system[at].has_frames}
    if len(frames) - len({each.frame for each in frames.values()}) < copies:  # Too few frames come again.
        return _Surplus(golds, {}, False)
    target: Hashable
    written: dict[tuple[str, Hashable], list[int]] = {}
    for at, each in frames.items():
        target = (
            quoted_words(each) or ("lu", lemma_of(each.lu)) if each.quoted else covered(system[at].text, each.target)
        )
        written.setdefault((each.frame, target), []).append(at)
    repeated = {key: members for key, members in written.items() if len(members) > copies}
    frames_on = _frames_by_target(golds if repeated else ())
    first_of, is_sure, gold_ids = dict[int, int](), False, {gold.id for gold in golds}
    for (name, target), members in repeated.items():
        there = frames_on.get(target, Counter())
        room = max(copies, there.total() if name == NO_FRAME else there[name] + there[NO_FRAME])
        first_of |= dict.fromkeys(members[room:], members[0])
        answered = len(gold_ids.intersection(system[at].id for at in members))  # Each answers a record of its own.
        is_sure |= len(members) > max(room, answered, _room_in_one_run([frames[at] for at in members], copies, there))
    return _Surplus(golds, first_of, is_sure)


def _room_in_one_run(frames: list[Annotation], copies: int, there: Counter[str]) -> int:
    """Return how often one run could give such a row. `there` counts the gold's frames on its target."""
    # A system that is asked once for each of the gold's frames on a target gives the same answer each time.
    is_one_answer = all(each.labels == frames[0].labels for each in frames)
    may_be_elsewhere = frames[0].quoted and occurrences(frames[0]) != 1
    asked = there.total() if is_one_answer or may_be_elsewhere else max(there.values(), default=0)
    return max(asked, copies * occurrences(frames[0]))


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
    frames = [(record, frame) for record in gold for frame in annotations_of(record)]
    repeats = places((sentence_of(record), frame.frame, written_target(frame)) for record, frame in frames).values()
    for members in repeats if all(len(members) > 1 for members in repeats) else ():
        record, frame = frames[members[0]]
        if surplus := members[max(1, occurrences(frame)) :]:
            again, _ = frames[surplus[0]]
            problem = (
                f"every target stands in this file more than once, as this one does at {record.place}. So it holds "
                "several runs or models, and one score would mix them. Give each its own file"
            )
            raise InputError(again.file, again.line, problem)
