"""What can show, once all is read, that two corpora were not in the same order after all."""

from __future__ import annotations

from collections.abc import Sequence
from hashlib import blake2b


class OutOfOrder(Exception):
    """The pairs so far do not stand."""


class OrderCheck:
    """Tells whether records that differ from their partners have only changed places with others of their text."""

    def __init__(self) -> None:
        # For each topic, the sum of the gold's digests less the system's. It is 0 if they have.
        self._balances: dict[int, int] = {}
        # The first and the last text, and whether their records could be rows.
        self._edges: list[tuple[str, bool]] = []

    def weigh(self, topic: object, gold: Sequence[object], system: Sequence[object]) -> None:
        if gold != system and (balance := sum(map(_digest, gold)) - sum(map(_digest, system))):
            key = _digest(topic)
            self._balances[key] = self._balances.get(key, 0) + balance

    def pass_text(self, text: str, could_be_rows: bool) -> None:
        self._edges[1:] = [(text, could_be_rows)]

    def merge(self, other: OrderCheck) -> None:
        """Take in those of the sentences that follow. Rows of one text must not have been parted."""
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
