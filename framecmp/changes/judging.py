"""Compare two versions, and judge each change by the gold."""

from __future__ import annotations

from dataclasses import dataclass

from framecmp.changes.differences import Draw, change_of
from framecmp.changes.gold_sentences import items_of, pairs_with_gold
from framecmp.changes.records import NEUTRAL, UNJUDGED, Changes, SentenceChange
from framecmp.changes.versions import Version
from framecmp.errors import MismatchError
from framecmp.graph.sentence import AnySentence
from framecmp.items.item import Item
from framecmp.notices import Notices, OnProgress, plural, quote
from framecmp.pairing.pair import Pair
from framecmp.pairing.repeats.rows import with_empty_partner
from framecmp.pairing.texts.full_targets import with_full_targets

_MISMATCH_ADVICE = (
    "To go on, pass --on-mismatch skip (they are listed, but not judged) or zero (their gold counts as empty)"
)
_AGAINST_NOTHING = "changed sentences that are not in the gold, judged against nothing"


@dataclass
class Judge:
    gold: Version
    on_mismatch: str | None
    notices: Notices
    draw: Draw | None

    def compare(self, old: Version, new: Version, on_progress: OnProgress) -> Changes:
        changes = Changes()
        size, with_gold = pairs_with_gold(old, new, self.gold, self.notices)
        for pair, records in with_gold:
            changes.add(self._judged(with_empty_partner(pair), records))
            on_progress(changes.compared / size)
        self._check_all_judged(changes)
        return changes

    def _judged(self, pair: Pair, records: list[AnySentence]) -> SentenceChange | None:
        for record in records:
            old, new = (side and with_full_targets(side, record) for side in (pair.gold, pair.system))
            pair = pair._replace(gold=old, system=new)

        def gold_items() -> set[Item] | None:
            if not records and self.on_mismatch == "zero":
                self.notices.count(_AGAINST_NOTHING, pair.sentence.place)
            elif not records:
                return None
            return items_of(records, self.notices)

        change = change_of(pair, self.notices, self.draw, gold_items)
        return change and change._replace(verdict=change.verdict or (UNJUDGED if change.items else NEUTRAL))

    def _check_all_judged(self, changes: Changes) -> None:
        unjudged = changes.verdict().unjudged
        if unjudged and not self.on_mismatch:
            first = next(change for change in changes if change.verdict == UNJUDGED).latest
            problem = (
                f"the gold lacks {plural(unjudged, 'changed sentence')}, or has other words there; "
                f"the first is {quote(first.text)}. {_MISMATCH_ADVICE}"
            )
            raise MismatchError(first.file, first.line, problem)
