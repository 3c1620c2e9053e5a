"""Give each record of two corpora a key, such that the records of one text have equal keys however they spell it.

Most of this is for open-sesame, which numbers its sentences and may write UNK for any word.
"""

from __future__ import annotations

from collections.abc import Hashable, Iterable
from functools import cache
from itertools import chain

from framecmp.assignment import Parts, best_pairs, holders, places
from framecmp.graph.sentence import AnySentence
from framecmp.model import UNKNOWN_WORD
from framecmp.notices import Notices
from framecmp.pairing.pair import ItemsOf, Records
from framecmp.pairing.repeats import as_sentences, could_be_rows, split_into_rows
from framecmp.pairing.texts import (
    align_tokens,
    aligned_by_number,
    aligned_to,
    comparable,
    has_unknown_words,
    loosely_comparable,
)

_Readings = dict[Hashable, AnySentence]  # A system record on each gold text that it may be, by that text's key.
_PARTNER_POINTS = 8  # Enough to outweigh the few items on which a sentence may agree by chance.
_RAREST_TRIED = 3
_RETOKENISED_TRIED = 200


def spelling_keys(gold: Records, system: Records, may_loosen: bool = True) -> tuple[list[Hashable], list[Hashable]]:
    """Return the keys of both sides as far as their spelling tells.

    A text without a partner goes with all that differ from it only in letter case and quote marks.
    """
    sides = [[each.text for each in side] for side in (gold, system)]
    keys: dict[str, Hashable] = {text: comparable(text) for text in set(chain(*sides))}
    lone = set(map(keys.get, sides[0])) ^ set(map(keys.get, sides[1])) if may_loosen else ()
    if loose := {loosely_comparable(text) for text, key in keys.items() if key in lone}:
        keys |= {text: (key,) for text in keys if (key := loosely_comparable(text)) in loose}
    return [keys[text] for text in sides[0]], [keys[text] for text in sides[1]]


class TextKeys:
    """The keys of both sides, once sentence numbers and UNK are allowed for.

    Attributes:
        gold, system: The key of each record.
        records: The system's records. Those that were matched by number or despite UNK are on the gold's text.
        guessed: The keys that a record got only because of its annotation.
    """

    def __init__(self, gold: Records, system: Records, items_of: ItemsOf, notices: Notices, exact_text: bool) -> None:
        self._golds, self.records = gold, list(system)
        self.guessed: set[Hashable] = set()
        is_lossy = any(each.traits.lossy_forms for each in (*gold, *system))
        is_exact = (exact_text and not is_lossy) or (system and system[0].traits.graphs)  # A graph cannot be respelt.
        self.gold, self.system = spelling_keys(gold, system, not is_exact)
        if is_lossy:
            self._match_numbers(notices, exact_text)
            self._match_unknown_words(items_of)

    def _match_numbers(self, notices: Notices, exact_text: bool) -> None:
        """Give the sentences with one number a key of their own, unless the files number differently."""
        gold, system = self._golds, self.records
        own, other = (places(each.traits.lossy_forms and each.id for each in side) for side in (gold, system))
        pairs = [(*own[name], *other[name]) for name in own if name and len(own[name]) == len(other.get(name, ())) == 1]
        fitting = {(a, b): on_text for a, b in pairs if (on_text := aligned_to(gold[a], system[b]))}
        for side, (records, others) in enumerate([(gold, system), (system, gold)] if pairs else ()):
            paired = {pair[side] for pair in fitting}
            rest = [each for at, each in enumerate(records) if at not in paired and each.has_frames]
            if rest and any(map(_TextIndex(others).matching, rest)):
                return
        for a, b in pairs:
            if on_text := fitting.get((a, b)) or (None if exact_text else aligned_by_number(gold[a], system[b])):
                self.gold[a] = self.system[b] = a
                system[b] = on_text
                if (a, b) not in fitting:
                    notices.count("sentences paired by number although some words differ", on_text.place)

    def _match_unknown_words(self, items_of: ItemsOf) -> None:
        """Give each system record the key of the gold text that it matches. If several do, the annotation decides."""
        key_of = {each: key for each, key in zip(self._golds, self.gold, strict=True) if not isinstance(key, int)}
        index, in_gold = _TextIndex(key_of), set(self.gold)
        readings: dict[int, _Readings] = {}
        for at, (key, record) in enumerate(zip(self.system, self.records, strict=True)):
            if not isinstance(key, int):
                found = index.matching(record) if index.with_unknown_words or has_unknown_words(record.text) else {}
                readings[at] = {key_of[gold]: on_text for gold, on_text in found.items()}
                readings[at] |= {key: record} if key in in_gold else {}
        contested = {key for each in readings.values() if len(each) > 1 for key in each}
        rivals = {at: each for at, each in readings.items() if contested & each.keys()}
        chosen = self._by_agreement(rivals, contested, items_of)
        self.guessed = {key for at, key in chosen.items() if len(readings[at]) > 1}
        for at, each in readings.items():
            if each:
                self.system[at] = key = chosen.get(at, next(iter(each)))
                self.records[at] = each[key]

    def _by_agreement(
        self, readings: dict[int, _Readings], keys: set[Hashable], items_of: ItemsOf
    ) -> dict[int, Hashable]:
        """Pick a key for each of these records, so that most items agree."""
        golds = {key: [self._golds[at] for at in own] for key, own in places(self.gold).items() if key in keys}
        if could_be_rows(self._golds):
            golds = {key: [sentence for _, sentence in as_sentences(rows)] for key, rows in golds.items()}
        sentences = [(key, sentence) for key, own in golds.items() for sentence in own]
        first = dict(reversed(sentences))

        def parts(on_texts: _Readings, partner_points: int) -> list[Parts]:
            """A record with frames gets points for finding any partner, since alone it is a mismatch."""
            found: set[Hashable] = set()
            for key, record in on_texts.items():
                items = items_of(first[key], aligned_to(first[key], record) or record) if record.has_frames else {}
                points = range(partner_points if record.has_frames else min(partner_points, 1))
                found.update((key, each) for each in chain(*items.values(), points))
            return [frozenset(found)]

        def assign(waiting: list[int], offers: list[tuple[int, AnySentence]], points: int) -> dict[int, int]:
            own = [parts(readings[at], points) for at in waiting]
            other = [parts({sentences[number][0]: record}, points) for number, record in offers]
            return {waiting[a]: offers[b][0] for a, b in best_pairs(own, other).items()}

        # Several rows may belong to one sentence, so they first look for their own frame.
        frames = [(number, row) for number, (_, each) in enumerate(sentences) for row in split_into_rows(each)]
        chosen = assign(list(readings), frames, 0) if could_be_rows(self.records) else {}
        taken = set(chosen.values())
        free = [(number, each) for number, (_, each) in enumerate(sentences) if number not in taken]
        chosen |= assign([at for at in readings if at not in chosen], free, _PARTNER_POINTS)
        framed = {key for key, sentence in sentences if sentence.has_frames}
        return {
            at: sentences[chosen[at]][0] if at in chosen else max(own, key=framed.__contains__)
            for at, own in readings.items()
        }


class _TextIndex:
    """Finds the texts that match a record, with UNK on either side. It tries those that have its rarest words."""

    def __init__(self, records: Iterable[AnySentence]) -> None:
        self._records = list({each.text: each for each in records}.values())
        self.with_unknown_words = {at for at, each in enumerate(self._records) if has_unknown_words(each.text)}
        self._fold = cache(lambda word: word if word == UNKNOWN_WORD else comparable(word, True))
        texts = [["", *map(self._fold, each.text.split())] for each in self._records]
        self._by_word = holders(map(set, texts))
        self._by_slot = holders([(len(words), *slot) for slot in enumerate(words)] for words in texts)

    def matching(self, record: AnySentence) -> dict[AnySentence, AnySentence]:
        """Map one record of each matching text to `record` on that text. The same tokenisation is tried first."""
        words = ["", *map(self._fold, record.text.split())]
        known = [(at, word) for at, word in enumerate(words) if word != UNKNOWN_WORD]
        slots = ([self._by_slot.get((len(words), at, each), []) for each in (word, UNKNOWN_WORD)] for at, word in known)
        same_length = sorted(chain(*min(slots, key=lambda lists: sum(map(len, lists)))))
        tried = [at for at in same_length if align_tokens(record.text, self._records[at].text)]
        if not tried:
            rarest = sorted((self._by_word[word] for _, word in known if word in self._by_word), key=len)
            found = dict.fromkeys(at for each in rarest[:_RAREST_TRIED] for at in each[:_RETOKENISED_TRIED])
            tried = [at for at in found if UNKNOWN_WORD in words or at in self.with_unknown_words]
        others = map(self._records.__getitem__, tried)
        return {other: on_text for other in others if (on_text := aligned_to(other, record))}
