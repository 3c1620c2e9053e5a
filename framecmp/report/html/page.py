"""The report of a score, for the browser."""

from __future__ import annotations

from collections.abc import Iterator

from markupsafe import Markup

from framecmp.analysis.errors.breakdown import Breakdown
from framecmp.analysis.errors.breakdown import loss as points_lost
from framecmp.analysis.errors.causes import Causes
from framecmp.analysis.errors.losses import CAUSES
from framecmp.analysis.errors.spooled_texts import SpooledTexts
from framecmp.analysis.statistics.interval import Interval
from framecmp.counts import COUNT_HEADER, count_cells
from framecmp.lexicon.lexicon import Lexicon
from framecmp.report.html.page_data import reply_choices, sentence_data
from framecmp.report.html.templates import filled, script_json
from framecmp.report.result import Result
from framecmp.report.summary import interval_line, sentence_count, total_rows
from framecmp.scoring.matching import ScoredSentence
from framecmp.scoring.view import View


class Page(View):
    """Gathers the page's tables and sentences during the run."""

    supports_batches = sums_points = True

    def __init__(self, lexicon: Lexicon | None, heads_within_spans: bool) -> None:
        self._heads_within_spans = heads_within_spans
        self._causes = Causes(lexicon)
        self._breakdowns = [Breakdown("frame"), Breakdown("fe")]
        # The browser parses the whole index at once, but a sentence's card only when it is shown.
        self._index, self._cards = SpooledTexts(), SpooledTexts()

    def observe(self, scored: ScoredSentence) -> None:
        for breakdown in self._breakdowns:
            breakdown.observe(scored)
        index_entry, card = sentence_data(scored, self._causes.observe(scored))
        self._index.append(script_json(index_entry))
        self._cards.append(script_json(card))

    def merge(self, other: Page) -> None:
        self._causes.merge(other._causes)
        for breakdown, more in zip(self._breakdowns, other._breakdowns, strict=True):
            breakdown.merge(more)
        self._index.extend(other._index)
        self._cards.extend(other._cards)

    def pieces(self, result: Result, gold: str, system: str) -> Iterator[str]:
        interval = result._view(Interval)
        found = self._causes.largest_first()
        return filled(
            "page.html",
            result=result,
            warnings=result.warnings,
            gold=gold,
            system=system,
            count_header=COUNT_HEADER,
            totals=total_rows(result),
            summary_lines=list(result._run.answers.lines()),
            reply_choices=reply_choices(result._run.answers.to_dict()),
            heads_within_spans=self._heads_within_spans,
            sentence_count=sentence_count(result),
            interval=interval and interval_line(interval, result),
            cause_names=CAUSES,
            causes=found,
            largest_loss=max((lost.gold_lost + lost.system_lost for _, lost in found), default=0) or 1,
            tables=[
                (
                    each.by,
                    each.title,
                    [(name, f"{points_lost(c):.1f}", *count_cells(c)[1:]) for name, c in each.rows()],
                )
                for each in self._breakdowns
            ],
            data=map(Markup, self._index),
            cards=map(Markup, self._cards),
        )
