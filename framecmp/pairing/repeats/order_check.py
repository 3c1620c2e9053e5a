"""Detect records of one text that have swapped places, although both corpora list the texts in the same order."""

from __future__ import annotations

from collections.abc import Sequence
from hashlib import blake2b


class OutOfOrder(Exception):
    """The corpora are not in the same order, so the pairs made so far must be discarded."""


class OrderCheck:
    """Detects records that differ from their partners only because records of one text have swapped places.

    For each topic, such as the targets of one text, it adds up the hashes of the gold's differing values and subtracts
    the system's. A sum of 0 means that both sides have the same values in another order.
    """

    def __init__(self) -> None:
        self._balances: dict[int, int] = {}
        # The first and the last text, and whether their records could be rows.
        self._edges: list[tuple[str, bool]] = []

    def compare(self, topic: object, gold: Sequence[object], system: Sequence[object]) -> None:
        if gold != system and (balance := sum(map(_digest, gold)) - sum(map(_digest, system))):
            key = _digest(topic)
            self._balances[key] = self._balances.get(key, 0) + balance

    def note_text(self, text: str, could_be_rows: bool) -> None:
        self._edges[1:] = [(text, could_be_rows)]

    def merge(self, other: OrderCheck) -> None:
        """Add the check of the next batch. Raise `OutOfOrder` if the cut between them splits the rows of a sentence."""
        if self._edges and other._edges:
            (last, last_rows), (first, first_rows) = self._edges[-1], other._edges[0]
            if last == first and (last_rows or first_rows):
                raise OutOfOrder
        self._edges = other._edges
        for key, balance in other._balances.items():
            self._balances[key] = self._balances.get(key, 0) + balance

    def check(self) -> None:
        if 0 in self._balances.values():
            raise OutOfOrder


def _digest(value: object) -> int:
    """Unlike `hash`, the same in every process."""
    return int.from_bytes(blake2b(ascii(value).encode(), digest_size=7).digest(), "big")
