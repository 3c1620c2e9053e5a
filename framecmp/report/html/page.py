"""The report of a score, for the browser."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from framecmp.analysis.errors.breakdown import Breakdown
from framecmp.analysis.errors.breakdown import loss as points_lost
from framecmp.analysis.errors.causes import Causes
from framecmp.analysis.errors.losses import CAUSES
from framecmp.analysis.statistics.interval import Interval
from framecmp.report.html.page_data import sentence_data
from framecmp.report.html.templates import filled, in_script
from framecmp.report.summary import (
    COUNT_HEADER,
    GROUP_NAMES,
    count_cells,
    interval_line,
    sentence_count,
    total_rows,
)
from framecmp.scoring.matching import ScoredSentence
from framecmp.scoring.result import Result


def page(result: Result, sentences: Sequence[ScoredSentence], causes: Causes, gold: str, system: str) -> Iterator[str]:
    breakdowns = [Breakdown("frame"), Breakdown("fe")]
    data: list[str] = []
    for scored in sentences:
        for breakdown in breakdowns:
            breakdown.observe(scored)
        data += in_script([sentence_data(scored, causes.observe(scored))])
    interval = result._tally.view(Interval)
    found = causes.largest_first()
    return filled(
        "page.html",
        result=result,
        warnings=result.warnings,
        gold=gold,
        system=system,
        count_header=COUNT_HEADER,
        totals=total_rows(result),
        sentence_count=sentence_count(result),
        interval=interval and interval_line(interval),
        cause_names=CAUSES,
        causes=found,
        largest_loss=max((lost.gold_lost + lost.system_lost for _, lost in found), default=0) or 1,
        tables=[
            (
                each.by,
                GROUP_NAMES[each.by],
                [(name, f"{points_lost(c):.1f}", *count_cells(c)[1:]) for name, c in each.rows()],
            )
            for each in breakdowns
        ],
        data=data,
    )
