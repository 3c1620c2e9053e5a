"""Compare two versions, and hold each change against the gold."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from functools import partial

from framecmp.changes.answers import Answers
from framecmp.changes.differences import Draw, change_of, meaning
from framecmp.changes.records import NEUTRAL, UNJUDGED, Changes, SentenceChange
from framecmp.changes.versions import Version
from framecmp.changes.words import same_words
from framecmp.errors import MismatchError
from framecmp.files.spool import Spool
from framecmp.graph.sentence import AnySentence
from framecmp.items import plain_items
from framecmp.items.item import Item
from framecmp.notices import Notices, plural, quote
from framecmp.pairing.by_text import with_pairs
from framecmp.pairing.fitting import with_whole_targets
from framecmp.pairing.pair import Pair
from framecmp.pairing.rows import against_no_frames

_WAYS_ON = "To go on, pass --on-mismatch skip (they are listed, but not judged) or zero (their gold counts as empty)"
_AGAINST_NOTHING = "changed sentences that are not in the gold, judged against nothing"


@dataclass
class Judge:
    gold: Version
    on_mismatch: str | None
    notices: Notices
    draw: Draw | None

    def compare(self, old: Version, new: Version, on_pair: Callable[[], None]) -> Changes:
        """The old version finds each sentence's gold, and the new one only for those that it adds."""
        with old.rehearsal():
            answers = with_pairs(old, self.gold, self.notices, Answers, plain_items, strictly=True)

        def known(pairs: Iterable[Pair]) -> tuple[Changes, Spool[AnySentence], Spool[AnySentence]]:
            changes = Changes()
            sentences: Spool[AnySentence] = Spool()
            rows: Spool[AnySentence] = Spool()
            for pair in _apart_if_words_differ(pairs):
                if pair.gold is None:
                    (rows if pair.harmless else sentences).append(pair.sentence)
                else:
                    changes.add(self._judged(against_no_frames(pair), answers.to(pair)))
                on_pair()
            return changes, sentences, rows

        def added(pairs: Iterable[Pair], harmless: bool) -> Changes:
            """Each pair is what the new version adds, and its gold."""
            changes = Changes()
            for pair in (pair for pair in pairs if pair.gold):
                is_surplus = pair.harmless or (harmless and answers.has_text(pair.sentence))
                gold = against_no_frames(pair._replace(harmless=is_surplus)).system
                change = against_no_frames(Pair(None, None, pair.gold, harmless))
                changes.add(self._judged(change, [gold] if gold else []))
            return changes

        changes, *additions = with_pairs(old, new, self.notices, known, plain_items, strictly=True)
        for lone, harmless in zip(additions, (False, True), strict=True):
            if lone:
                consume = partial(added, harmless=harmless)
                changes.merge(with_pairs(lone, answers.spare, self.notices, consume, plain_items, strictly=True))
        self._check_all_judged(changes)
        return changes

    def _judged(self, pair: Pair, records: list[AnySentence]) -> SentenceChange | None:
        records = [record for record in records if same_words(pair.sentence, record)]
        for record in records:
            old, new = (side and with_whole_targets(side, record) for side in (pair.gold, pair.system))
            pair = pair._replace(gold=old, system=new)

        def gold_items() -> set[Item] | None:
            if not records and self.on_mismatch == "zero":
                self.notices.count(_AGAINST_NOTHING, pair.sentence.place)
            elif not records:
                return None
            return {item for record in records for item in meaning(record, self.notices).items}

        change = change_of(pair, self.notices, self.draw, gold_items)
        return change and change._replace(verdict=change.verdict or (UNJUDGED if change.items else NEUTRAL))

    def _check_all_judged(self, changes: Changes) -> None:
        unjudged = changes.verdict().unjudged
        if unjudged and not self.on_mismatch:
            first = next(change for change in changes if change.verdict == UNJUDGED).latest
            problem = (
                f"the gold lacks {plural(unjudged, 'changed sentence')}, or has other words there; "
                f"the first is {quote(first.text)}. {_WAYS_ON}"
            )
            raise MismatchError(first.file, first.line, problem)


def _apart_if_words_differ(pairs: Iterable[Pair]) -> Iterator[Pair]:
    """One gold cannot fit both, so each version is judged alone."""
    for pair in pairs:
        if pair.gold and pair.system and not same_words(pair.gold, pair.system):
            yield from (pair._replace(system=None), Pair(None, None, pair.system))
        else:
            yield pair
