"""Give each record of two corpora a key, such that records of the same sentence have equal keys."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Hashable, Iterable

from framecmp.assignment import Parts, best_pairs, places
from framecmp.files.spool import Spool
from framecmp.graph.sentence import AnySentence
from framecmp.notices import Notices
from framecmp.pairing.repeats.features import ItemsOf
from framecmp.pairing.repeats.rows import as_sentences, split_into_rows
from framecmp.pairing.texts.alignment import has_unknown_words, text_digest
from framecmp.pairing.texts.same_sentence import aligned_to
from framecmp.pairing.texts.unknown_words import TextIndex

_PARTNER_POINTS = 8  # Enough to outweigh the few items on which a sentence may agree by chance.


class Side:
    """One corpus with a key for each record. The records wait in a temporary file."""

    def __init__(self, sentences: Iterable[AnySentence]) -> None:
        self.records: Spool[AnySentence] = Spool()
        self.keys: list[Hashable] = []
        self.loose_keys: list[Hashable] = []
        self.numbers: dict[int, str] = {}  # open-sesame's sentence numbers, by position.
        self.with_unknown_words: list[int] = []
        self.guessed_keys: set[Hashable] = set()  # Those that a text with UNK was given by its annotation.
        self.could_be_rows = True
        for at, sentence in enumerate(sentences):
            self.records.append(sentence)
            text = sentence.text
            self.could_be_rows = self.could_be_rows and sentence.frame_count <= 1
            self.keys.append(text_digest(text))
            self.loose_keys.append(text_digest(text, loosely=True))
            if sentence.traits.lossy_forms:
                self.numbers[at] = sentence.id
                self.with_unknown_words += [at] if has_unknown_words(text) else []


def unify_keys(gold: Side, system: Side, items_of: ItemsOf, ignore_case_and_quotes: bool) -> None:
    """Change the keys of records that are the same sentence although their texts are not equal.

    That covers open-sesame's sentence numbers and UNK. If asked, it also covers letter case and quote marks.
    """
    _loosen(gold, system, set(gold.keys) ^ set(system.keys) if ignore_case_and_quotes else set())
    by_number = _pairs_by_number(gold, system, ignore_case_and_quotes)
    for own, other in by_number.items():
        gold.keys[own] = system.keys[other] = own
    full, lossy = sorted((gold, system), key=lambda side: len(side.with_unknown_words))
    _fill_in_unknown_words(full, lossy, items_of)


def _loosen(gold: Side, system: Side, lone: set[Hashable]) -> None:
    """A text without a partner goes with all that differ from it only in letter case and quote marks."""
    loosened = {
        loose
        for side in (gold, system)
        for at, (key, loose) in enumerate(zip(side.keys, side.loose_keys, strict=True))
        if key in lone or at in side.numbers
    }
    for side in (gold, system):
        side.keys = [
            (loose,) if loose in loosened else key for key, loose in zip(side.keys, side.loose_keys, strict=True)
        ]


def _pairs_by_number(gold: Side, system: Side, ignore_case_and_quotes: bool) -> dict[int, int]:
    """Map gold positions to system positions by sentence number. Return nothing if the files number differently."""
    own, other = _by_unique_number(gold), _by_unique_number(system)
    fitting, loosely = {}, {}
    for number in own.keys() & other.keys():
        records = gold.records[own[number]], system.records[other[number]]
        if aligned_to(*records, None):
            fitting[own[number]] = other[number]
        elif ignore_case_and_quotes and aligned_to(*records, Notices()):
            loosely[own[number]] = other[number]
    if not fitting | loosely or _is_elsewhere(gold, fitting, system) or _is_elsewhere(system, fitting.values(), gold):
        return {}
    return fitting | loosely


def _is_elsewhere(side: Side, fitting: Iterable[int], other: Side) -> bool:
    """Whether an annotated sentence that was not paired by its number stands elsewhere in the other file."""
    rest = map(side.records.__getitem__, set(side.numbers).difference(fitting))
    texts = {record.text for record in rest if record.has_frames}
    return bool(texts) and any(map(TextIndex(record.text for record in other.records).matching, texts))


def _by_unique_number(side: Side) -> dict[str, int]:
    counts = Counter(side.numbers.values())
    return {number: at for at, number in side.numbers.items() if counts[number] == 1}


def _fill_in_unknown_words(full: Side, lossy: Side, items_of: ItemsOf) -> None:
    """Give a text with UNK the key of the text that it matches. If it matches several, the annotation decides."""
    # A record whose key is a number has been paired by its sentence number already.
    waiting = [at for at in lossy.with_unknown_words if not isinstance(lossy.keys[at], int)]
    if not waiting:
        return
    key_of = {full.records[at].text: key for at, key in enumerate(full.keys) if not isinstance(key, int)}
    index = TextIndex(key_of)
    choices: dict[int, list[Hashable]] = {}
    for pattern, numbers in places(lossy.records[at].text for at in waiting).items():
        keys = list(dict.fromkeys(key_of[text] for text in index.matching(pattern)))
        for at in map(waiting.__getitem__, numbers):
            if len(keys) == 1:
                lossy.keys[at] = keys[0]
            elif keys:
                choices[at] = keys
    if choices:
        _choose(full, lossy, choices, items_of)


def _choose(full: Side, lossy: Side, choices: dict[int, list[Hashable]], items_of: ItemsOf) -> None:
    """`choices` has the possible keys of each ambiguous record. Pick them so that most items agree."""
    contested = {key for keys in choices.values() for key in keys}
    candidates = [
        (key, sentence)
        for key, positions in places(full.keys).items()
        if key in contested
        for _, sentence in as_sentences([full.records[at] for at in positions])
    ]
    texts = dict(reversed(candidates))
    choices = {at: choices.get(at, [key]) for at, key in enumerate(lossy.keys) if at in choices or key in contested}

    def agreeing(record: AnySentence, keys: list[Hashable]) -> Parts:
        on_each = ((key, aligned_to(texts[key], record, None) or record) for key in keys if record.has_frames)
        return frozenset(
            (key, item) for key, on in on_each for some in items_of(texts[key], on).values() for item in some
        )

    def agreeing_or_present(record: AnySentence, keys: list[Hashable]) -> Parts:
        """Add points for finding any partner. A record with frames gets more, since alone it is a mismatch."""
        return agreeing(record, keys) | {
            (key, n) for key in keys for n in range(_PARTNER_POINTS if record.has_frames else 1)
        }

    def assign(
        parts: Callable[[AnySentence, list[Hashable]], Parts], waiting: list[int], offers: list[tuple[int, AnySentence]]
    ) -> dict[int, int]:
        own = [[parts(lossy.records[at], choices[at])] for at in waiting]
        other = [[parts(record, [candidates[candidate][0]])] for candidate, record in offers]
        return {waiting[a]: offers[b][0] for a, b in best_pairs(own, other).items()}

    # Several rows may belong to one sentence, so they first look for their own frame.
    frames = [
        (candidate, row) for candidate, (_, sentence) in enumerate(candidates) for row in split_into_rows(sentence)
    ]
    chosen = assign(agreeing, list(choices), frames) if lossy.could_be_rows else {}
    taken = set(chosen.values())
    free = [(candidate, sentence) for candidate, (_, sentence) in enumerate(candidates) if candidate not in taken]
    chosen |= assign(agreeing_or_present, [at for at in choices if at not in chosen], free)
    framed = {key for key, sentence in candidates if sentence.has_frames}
    for at, keys in choices.items():
        lossy.keys[at] = candidates[chosen[at]][0] if at in chosen else max(keys, key=framed.__contains__)
        if len(keys) > 1:
            lossy.guessed_keys.add(lossy.keys[at])
