"""Each line of `-v` as a row of a table, for `--items` and `Result.item_rows`."""

from __future__ import annotations

import json
from collections.abc import Iterator
from functools import cache
from itertools import chain
from typing import Any

from framecmp.analysis.errors.annotation_lookup import AnnotationLookup
from framecmp.analysis.errors.details import Selection, SentenceView, grouped
from framecmp.items.item import FE, FRAME, SUPPORT, Item
from framecmp.lexicon.lexicon import Lexicon
from framecmp.scoring.matching import ScoredSentence

COLUMNS = (
    *("sentence", "id", "document", "text", "lu", "kind", "status", "cause"),
    *(f"{side}_{part}" for part in ("frame", "name", "target", "filler") for side in ("gold", "system")),
    *("matched", "gold", "system"),
)


class ItemRows(SentenceView):
    """Has every item that counts, whichever sentences `-v` shows, so that the rows add up to the total."""

    def __init__(self, lexicon: Lexicon | None) -> None:
        super().__init__(Selection(), lexicon)
        self.merge_key = "items"

    def draw(self, scored: ScoredSentence) -> str:
        sentence, lookup, words = scored.pair.sentence, AnnotationLookup(scored), cache(scored.surface.words)

        def cells(item: Item | None) -> tuple[str | None, ...]:
            if item is None:
                return None, None, None, None
            return (
                item.frame if item.kind in (FRAME, FE) else None,
                item.name if item.kind == FE else item.frame,
                words(item.target),
                words(item.filler) if item.kind in (FE, SUPPORT) else None,
            )

        rows = []
        for group in grouped(self.report_entries(scored), scored.surface):
            for entry in group:
                matched = gold = system = 0.0
                for match in entry.matches:
                    matched += match.credit
                    gold += match.gold_weight
                    system += match.system_weight
                if matched or gold or system:
                    lu = lookup.gold_frame(entry.item).lu or None
                    cause = entry.causes[0] and "; ".join(dict.fromkeys(map(str, entry.causes)))
                    sides = chain.from_iterable(zip(cells(entry.gold), cells(entry.system), strict=True))
                    rows.append((lu, entry.matches[0].kind, entry.status, cause, *sides, matched, gold, system))
        return json.dumps([sentence.id, sentence.document, scored.surface.text, rows])

    def item_rows(self) -> Iterator[dict[str, Any]]:
        for number, text in self.numbered():
            *sentence, rows = json.loads(text)
            for row in rows:
                yield dict(zip(COLUMNS, (number or None, *sentence, *row), strict=True))
