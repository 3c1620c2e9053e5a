"""Give each record of two corpora a key, such that the records of one text have equal keys however they spell it."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Hashable, Iterable
from functools import cache
from itertools import chain

from framecmp.assignment import Parts, best_pairs, places
from framecmp.graph.sentence import AnySentence
from framecmp.model import UNKNOWN_WORD
from framecmp.notices import Notices
from framecmp.pairing.pair import ItemsOf, Records
from framecmp.pairing.repeats import as_sentences, could_be_rows, split_into_rows
from framecmp.pairing.texts import align, align_tokens, aligned_to, comparable, has_unknown_words, loosely_comparable

_PARTNER_POINTS = 8  # Enough to outweigh the few items on which a sentence may agree by chance.
_RAREST_TRIED = 3
_RETOKENISED_TRIED = 200
_FOLDED_UNKNOWN = UNKNOWN_WORD.lower()


class _Side:
    def __init__(self, records: Records, key: Callable[[str], Hashable]) -> None:
        self.records = records
        self.keys = [key(record.text) for record in records]  # Of records paired by number, it is an int.
        # open-sesame's sentence numbers, by position.
        self.numbers = {at: record.id for at, record in enumerate(records) if record.traits.lossy_forms}
        self.with_unknown_words = [at for at in self.numbers if has_unknown_words(records[at].text)]
        self.guessed: set[Hashable] = set()


def text_keys(
    gold: Records, system: Records, items_of: ItemsOf, exact_text: bool
) -> tuple[list[Hashable], list[Hashable], set[Hashable]]:
    """Return the gold's keys, the system's, and those that a text with UNK was given because of its annotation."""
    key = cache(comparable)
    own, other = _Side(gold, key), _Side(system, key)
    if gold and system:
        _loosen(own, other, set() if exact_text else set(own.keys) ^ set(other.keys))
        for a, b in _pairs_by_number(own, other, exact_text).items():
            own.keys[a] = other.keys[b] = a
        full, lossy = sorted((own, other), key=lambda side: len(side.with_unknown_words))
        _fill_in_unknown_words(full, lossy, items_of)
    return own.keys, other.keys, own.guessed | other.guessed


def _loosen(gold: _Side, system: _Side, lone: set[Hashable]) -> None:
    """A text without a partner goes with all that differ from it only in letter case and quote marks."""
    loose = cache(loosely_comparable)
    loosened = {
        loose(side.records[at].text)
        for side in (gold, system)
        for at, key in enumerate(side.keys)
        if key in lone or at in side.numbers
    }
    for side in (gold, system) if loosened else ():
        for at, record in enumerate(side.records):
            if loose(record.text) in loosened:
                side.keys[at] = (loose(record.text),)


def _pairs_by_number(gold: _Side, system: _Side, exact_text: bool) -> dict[int, int]:
    """Map gold positions to system positions by sentence number. Return nothing if the files number differently."""
    own, other = _by_unique_number(gold), _by_unique_number(system)
    fitting, loosely = {}, {}
    for number in own.keys() & other.keys():
        records = gold.records[own[number]], system.records[other[number]]
        if aligned_to(*records, None):
            fitting[own[number]] = other[number]
        elif not exact_text and aligned_to(*records, Notices()):
            loosely[own[number]] = other[number]
    if not fitting | loosely or _is_elsewhere(gold, fitting, system) or _is_elsewhere(system, fitting.values(), gold):
        return {}
    return fitting | loosely


def _is_elsewhere(side: _Side, fitting: Iterable[int], other: _Side) -> bool:
    """Whether an annotated sentence that was not paired by its number stands elsewhere in the other file."""
    rest = map(side.records.__getitem__, set(side.numbers).difference(fitting))
    texts = {record.text for record in rest if record.has_frames}
    return bool(texts) and any(map(_TextIndex(record.text for record in other.records).matching, texts))


def _by_unique_number(side: _Side) -> dict[str, int]:
    counts = Counter(side.numbers.values())
    return {number: at for at, number in side.numbers.items() if counts[number] == 1}


def _fill_in_unknown_words(full: _Side, lossy: _Side, items_of: ItemsOf) -> None:
    """Give a text with UNK the key of the text that it matches. If it matches several, the annotation decides."""
    waiting = [at for at in lossy.with_unknown_words if not isinstance(lossy.keys[at], int)]
    if not waiting:
        return
    key_of = {full.records[at].text: key for at, key in enumerate(full.keys) if not isinstance(key, int)}
    matching = cache(_TextIndex(key_of).matching)
    choices: dict[int, list[Hashable]] = {}
    for at in waiting:
        keys = list(dict.fromkeys(key_of[text] for text in matching(lossy.records[at].text)))
        if len(keys) == 1:
            lossy.keys[at] = keys[0]
        elif keys:
            choices[at] = keys
    if choices:
        _choose(full, lossy, choices, items_of)


def _choose(full: _Side, lossy: _Side, choices: dict[int, list[Hashable]], items_of: ItemsOf) -> None:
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
    chosen = assign(agreeing, list(choices), frames) if could_be_rows(lossy.records) else {}
    taken = set(chosen.values())
    free = [(candidate, sentence) for candidate, (_, sentence) in enumerate(candidates) if candidate not in taken]
    chosen |= assign(agreeing_or_present, [at for at in choices if at not in chosen], free)
    framed = {key for key, sentence in candidates if sentence.has_frames}
    for at, keys in choices.items():
        lossy.keys[at] = candidates[chosen[at]][0] if at in chosen else max(keys, key=framed.__contains__)
        if len(keys) > 1:
            lossy.guessed.add(lossy.keys[at])


class _TextIndex:
    """Finds the texts that match a pattern: a sentence in which open-sesame wrote UNK for some words.

    It tries only the texts that have the pattern's rarest words.
    """

    def __init__(self, texts: Iterable[str]) -> None:
        self._by_word: dict[str, list[str]] = {}
        self._by_slot: dict[tuple[int, int, str], list[str]] = {}  # Length, position, word.
        self._texts = list(dict.fromkeys(texts))
        for text in self._texts:
            words = [comparable(word, True) for word in text.split()]
            for slot in enumerate(["", *words], -1):
                self._by_slot.setdefault((len(words), *slot), []).append(text)
            for word in set(words):
                self._by_word.setdefault(word, []).append(text)

    def matching(self, pattern: str) -> list[str]:
        """Prefer texts with the pattern's tokenisation. Only if there is none, try other tokenisations."""
        words = pattern.split()
        known = [(at, comparable(word, True)) for at, word in enumerate(words) if word != UNKNOWN_WORD]
        # The other text may have UNK too.
        choices = (
            [self._by_slot.get((len(words), at, each), []) for each in (word, _FOLDED_UNKNOWN)]
            for at, word in [(-1, ""), *known]
        )
        same_length = dict.fromkeys(chain(*min(choices, key=lambda lists: sum(map(len, lists)))))
        matches = [text for text in same_length if (found := align_tokens(pattern, text)) and not found[1]]
        if matches:
            return matches
        rarest = sorted((self._by_word[word] for _, word in known if word in self._by_word), key=len)
        rarest.append(self._texts)
        tried = dict.fromkeys(text for texts in rarest[:_RAREST_TRIED] for text in texts[:_RETOKENISED_TRIED])
        return [text for text in tried if align(pattern, text, lossy=True)]
