"""Choose the solved examples of a few-shot prompt from a training corpus."""

from __future__ import annotations

from bisect import bisect_left
from collections.abc import Iterable, Iterator
from hashlib import blake2b
from itertools import chain, islice

from framecmp.errors import UsageError
from framecmp.model import ASK_FRAMES, ASK_ROLES, SpanSentence
from framecmp.notices import Notices, plural
from framecmp.pairing.texts.alignment import text_digest
from framecmp.questions.builder import Topic, topics

_Hashed = tuple[bytes, Topic]


class Examples:
    """The training corpus as questions, without those about a sentence of the gold.

    A question takes them in the order of (hash of the example's ID - hash of its own ID) modulo 2**128. That is one
    sorted list, entered at a different place by each question, so a choice costs a binary search.
    """

    def __init__(
        self, training: Iterable[SpanSentence], gold: Iterable[SpanSentence], ask: str, shots: int, notices: Notices
    ) -> None:
        """`gold` is the whole gold, even if only some of it is asked about, so that --subset changes no prompt."""
        self._ask = ask
        self._shots = shots
        # Loosely, because some formats lose letter case or quote marks.
        of_gold = {text_digest(each.text, loosely=True) for each in gold}
        unseen = (each for each in training if each.annotations and text_digest(each.text, loosely=True) not in of_gold)
        solved = topics(unseen, ask, in_memory=True)
        self._all = sorted(((_hash(each.id), each) for each in solved), key=lambda each: each[0])
        self._by_key: dict[str, list[_Hashed]] = {}
        for hashed in self._all:
            if key := self._key(hashed[1]):
                self._by_key.setdefault(key, []).append(hashed)
        if not self._all:
            raise UsageError("--train has no frame outside the gold's sentences, so no example; name another corpus")
        if len(self._all) < shots:
            found = plural(len(self._all), "example")
            notices.add(f"each prompt has {found} and not {shots}: --train has no more outside the gold's sentences")

    def chosen_for(self, topic: Topic) -> list[Topic]:
        """Return examples with the question's lexical unit or frame, and then others if those are too few."""
        start, key = _hash(topic.id), self._key(topic)
        others = (each for each in _starting_at(self._all, start) if not key or self._key(each) != key)
        return list(
            islice(chain(_starting_at(self._by_key.get(key, []), start), others), min(self._shots, len(self._all)))
        )

    def _key(self, topic: Topic) -> str:
        """Return what examples should share with the question. The question shows it, so it gives nothing away."""
        if self._ask == ASK_FRAMES:
            return topic.annotation.lu.lower()
        return topic.frame if self._ask == ASK_ROLES else ""


def _starting_at(ordered: list[_Hashed], start: bytes) -> Iterator[Topic]:
    """Yield all of the list, from this hash on and then from its beginning."""
    first = bisect_left(ordered, (start,))
    return (ordered[at][1] for at in range(first - len(ordered), first))


def _hash(question: str) -> bytes:
    return blake2b(question.encode(), digest_size=16).digest()
