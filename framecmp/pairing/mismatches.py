"""What becomes of sentences without a partner."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from itertools import zip_longest
from typing import NamedTuple

from framecmp.errors import MismatchError
from framecmp.graph.sentence import AnySentence
from framecmp.notices import Notices, plural, quote
from framecmp.pairing.alignment import comparable
from framecmp.pairing.pair import Pair, Skipped

WAYS_ON = "To go on, pass --on-mismatch zero (the other side counts as empty) or --on-mismatch skip"
NOT_IN_SYSTEM, NOT_IN_GOLD, DIFFERENT = "not in the system", "not in the gold", "words differ"
_SHARED_START = 10


class Mismatches(NamedTuple):
    way_on: str | None  # Zero or skip. None stops the run.
    notices: Notices

    def differing(self, pair: Pair, error: MismatchError) -> list[Pair | Skipped]:
        if not self.way_on:
            raise error
        if self.way_on == "skip":
            return [Skipped(DIFFERENT)]
        place = (pair.system or pair.sentence).place
        self.notices.count("pairs whose words differ, each side scored against nothing", place)
        return [Pair(pair.position, pair.gold, None), Pair(None, None, pair.system)]

    def settle(self, pairs: Iterable[Pair | Skipped], is_mismatch: Callable[[Pair], bool]) -> Iterator[Pair | Skipped]:
        """`is_mismatch` is asked of each sentence that is alone."""
        lone: dict[str, tuple[AnySentence, int]] = {}
        for pair in pairs:
            if isinstance(pair, Pair) and not (pair.gold and pair.system) and is_mismatch(pair):
                reason = NOT_IN_SYSTEM if pair.gold else NOT_IN_GOLD
                if not self.way_on:
                    first, count = lone.get(reason, (pair.sentence, 0))
                    lone[reason] = first, count + 1
                elif self.way_on == "skip":
                    self.notices.count(f"sentences skipped because they are {reason}", pair.sentence.place)
                    pair = Skipped(reason)
                else:
                    self.notices.count(f"sentences that are {reason}, scored against nothing", pair.sentence.place)
            if not lone:
                yield pair
        if lone:
            raise _without_partners(lone)


def _without_partners(lone: dict[str, tuple[AnySentence, int]]) -> MismatchError:
    parts = [
        f"{plural(count, 'sentence')} {'is' if count == 1 else 'are'} {reason}; the first is "
        f"{quote(first.text)} at {first.place}."
        for reason, (first, count) in lone.items()
    ]
    first = next(iter(lone.values()))[0]
    if len(lone) == 2:
        parts += _parting(lone[NOT_IN_SYSTEM][0].text, lone[NOT_IN_GOLD][0].text)
    return MismatchError(first.file, first.line, f"{' '.join(parts)} {WAYS_ON}")


def _parting(gold: str, system: str) -> list[str]:
    """Where two texts that start alike go apart, which the shortened texts may not show."""
    gold, system = comparable(gold), comparable(system)
    shared = next((at for at, (a, b) in enumerate(zip_longest(gold, system)) if a != b), 0)
    if shared < _SHARED_START:
        return []
    own, other = (quote(text[shared - _SHARED_START :][:30]) for text in (gold, system))
    return [f"White space aside, they part at {own} and {other}."]
