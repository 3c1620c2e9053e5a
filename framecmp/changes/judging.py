"""Compare two versions, and hold each change against the gold."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from functools import partial

from framecmp.changes.answers import Answers, Shelf
from framecmp.changes.differences import Draw, change_of, meaning
from framecmp.changes.records import UNJUDGED, Changes, SentenceChange
from framecmp.changes.versions import Version
from framecmp.changes.words import same_words
from framecmp.errors import MismatchError
from framecmp.graph.sentence import AnySentence
from framecmp.items.item import Item
from framecmp.notices import Notices, plural, quote
from framecmp.pairing.by_text import with_pairs
from framecmp.pairing.pair import Pair

_WAYS_ON = "To go on, pass --on-mismatch skip (they are listed, but not judged) or zero (their gold counts as empty)"


@dataclass
class Judge:
    gold: Version
    on_mismatch: str | None
    notices: Notices
    draw: Draw | None

    def compare(self, old: Version, new: Version, on_pair: Callable[[], None]) -> Changes:
        """The old version finds each sentence's gold, and the new one only for those that it adds."""
        with old.rehearsal():
            answers = with_pairs(old, self.gold, self.notices, Answers, strictly=True)

        def consume(pairs: Iterable[Pair]) -> tuple[Changes, Shelf]:
            changes, added = Changes(), Shelf()
            for pair in _apart_if_words_differ(pairs):
                if pair.gold is None:
                    added.put(pair.sentence)
                else:
                    changes.add(self._judged(pair, answers.to))
                on_pair()
            return changes, added

        changes, added = with_pairs(old, new, self.notices, consume, strictly=True)
        if added:
            changes.merge(with_pairs(added, answers.spare(), Notices(), self._additions, strictly=True))
        self._check_all_judged(changes)
        return changes

    def _additions(self, pairs: Iterable[Pair]) -> Changes:
        """Each pair is an added sentence and its gold."""
        changes = Changes()
        for pair in pairs:
            if pair.gold:
                gold = [pair.system] if pair.system else []
                changes.add(self._judged(Pair(None, None, pair.gold), partial(_always, gold)))
        return changes

    def _judged(self, pair: Pair, answer: Callable[[Pair], list[AnySentence]]) -> SentenceChange | None:
        def gold_items(pair: Pair) -> set[Item] | None:
            records = [record for record in answer(pair) if same_words(pair.sentence, record)]
            if not records and self.on_mismatch == "zero":
                self.notices.count("changed sentences that are not in the gold, judged against nothing", place)
            elif not records:
                return None
            return {item for record in records for item in meaning(record, self.notices).items}

        place = pair.sentence.place
        change = change_of(pair, self.notices, self.draw, gold_items)
        return change and change._replace(verdict=change.verdict or UNJUDGED)

    def _check_all_judged(self, changes: Changes) -> None:
        unjudged = changes.verdict().unjudged
        if unjudged and not self.on_mismatch:
            first = next(change for change in changes if change.verdict == UNJUDGED).latest
            problem = (
                f"the gold lacks {plural(unjudged, 'changed sentence')}, or has other words there; "
                f"the first is {quote(first.text)}. {_WAYS_ON}"
            )
            raise MismatchError(first.file, first.line, problem)


def _always(gold: list[AnySentence], _: Pair) -> list[AnySentence]:
    return gold


def _apart_if_words_differ(pairs: Iterable[Pair]) -> Iterator[Pair]:
    """One gold cannot fit both, so each version is judged alone."""
    for pair in pairs:
        if pair.gold and pair.system and not same_words(pair.gold, pair.system):
            yield from (Pair(pair.position, pair.gold, None), Pair(None, None, pair.system))
        else:
            yield pair
