"""The report of a score, as text and as tables for a paper."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from framecmp.analysis.errors.breakdown import Breakdown, loss
from framecmp.analysis.errors.causes import Causes
from framecmp.analysis.errors.losses import CAUSES
from framecmp.analysis.statistics.interval import Interval
from framecmp.counts import COUNT_HEADER, Counts, count_cells, ratio_cell
from framecmp.notices import scored_and_skipped
from framecmp.report.layout import Styled, elided, printable, table, wrapped
from framecmp.report.result import Result
from framecmp.report.tables import Table, scaled

_KIND_NAMES = {
    "target": "Targets",
    "frame": "Frames",
    "core_fe": "Core FEs",
    "noncore_fe": "Non-core FEs",
    "support": "Supports",
    "entity": "Named entities",
}
_CONFUSIONS_LISTED = 10


def _totals(result: Result) -> list[tuple[str, Counts]]:
    names = _KIND_NAMES if result._run.weights.coreness is not None else {**_KIND_NAMES, "core_fe": "FEs"}
    kinds = [(names[kind], counts) for kind, counts in result.by_kind.items() if counts.gold or counts.system]
    return [*kinds, ("Total", result.total)]


def total_rows(result: Result, percent: bool = False) -> list[list[str]]:
    return [[name, *count_cells(counts, percent)] for name, counts in _totals(result)]


def _breakdowns(result: Result) -> list[Breakdown]:
    return [view for view in result._views if isinstance(view, Breakdown)]


def sentence_count(result: Result) -> str:
    reasons = ", ".join(f"{reason}: {count}" for reason, count in result._run.skip_reasons.items())
    return scored_and_skipped(result.scored, result.skipped) + (f" ({reasons})" if reasons else "")


def interval_line(interval: Interval, result: Result, percent: bool = False) -> str:
    low, high = interval.bounds(result._run.groups)
    return f"95% interval of F1: {ratio_cell(low, percent)} to {ratio_cell(high, percent)}"


def score_lines(result: Result) -> Iterator[str]:
    """Yield the report from after its sentences, which `SentenceTexts` draws during the run."""
    percent = result._percent
    for breakdown in _breakdowns(result):
        yield from _breakdown_lines(breakdown, percent)
        yield ""
    if causes := result._view(Causes):
        yield from _cause_lines(causes)
        yield ""
    yield from table(("", *COUNT_HEADER), total_rows(result, percent), bold_last=True)
    yield ""
    if interval := result._view(Interval):
        yield interval_line(interval, result, percent)
    for line in result._run.answers.lines():
        yield from wrapped(line, "", "  ")
    yield from wrapped(sentence_count(result), "", "  ")
    yield result.signature


def _breakdown_lines(breakdown: Breakdown, percent: bool) -> Iterator[str]:
    rows = [[name, f"{loss(counts):.1f}", *count_cells(counts, percent)[1:]] for name, counts in breakdown.rows()]
    header = (breakdown.title, "Lost", "Gold", "System", "Prec.", "Recall", "F1")
    return table(header, rows + _macro_row(breakdown.macro_f1(), percent))


def _macro_row(macro_f1: float | None, percent: bool) -> list[list[str]]:
    return [] if macro_f1 is None else [["Macro F1", *[""] * (len(COUNT_HEADER) - 1), ratio_cell(macro_f1, percent)]]


def paper_tables(result: Result) -> list[Table]:
    """Return a table for each --by, or else that of the totals."""
    percent, signature, interval = result._percent, result.signature, result._view(Interval)
    notes = [f"F1 of all items: {ratio_cell(result.total.f1, percent)}."] if _breakdowns(result) else []
    notes += [f"{interval_line(interval, result, percent)}."] if interval else []

    def paper_table(by: str, title: str, groups: list[tuple[str, Counts]], macro_f1: float | None) -> Table:
        rows = [[title, *COUNT_HEADER], *([printable(name), *count_cells(each, percent)] for name, each in groups)]
        data: list[Sequence[object]] = [["by", "group", *Counts().to_dict(), "macro_f1", "signature"]]
        for name, each in groups:
            ratios = scaled((each.precision, each.recall, each.f1, macro_f1), percent)
            data.append([by, name, each.matched, each.gold, each.system, *ratios, signature])
        return Table(rows + _macro_row(macro_f1, percent), 1, notes, signature, data)

    tables = [paper_table(each.by, each.title, each.rows(), each.macro_f1()) for each in _breakdowns(result)]
    return tables or [paper_table("kind", "Items", _totals(result), None)]


def _cause_lines(causes: Causes) -> Iterator[str]:
    found = causes.largest_first()
    whole = sum(lost.gold_lost + lost.system_lost for _, lost in found)
    if not found or not whole:
        yield "No point was lost."
        return
    rows = [
        [
            CAUSES[cause],
            str(lost.count),
            f"{lost.gold_lost:.1f}",
            f"{lost.system_lost:.1f}",
            f"{(lost.gold_lost + lost.system_lost) / whole:.1%}",
        ]
        for cause, lost in found
    ]
    yield from table(("Cause", "Count", "Gold lost", "System lost", "Share"), rows)
    for level, title in (("frames", "frame"), ("roles", "role")):
        if confusions := causes.confusions(level)[:_CONFUSIONS_LISTED]:
            yield ""
            yield Styled(f"Commonest {title} confusions (gold -> system)", "bold")
        for gold, system, count, example in confusions:
            system_name = system.partition(".")[2] if level == "roles" else system
            yield from wrapped(f"{gold} -> {system_name}", f"{count:5}  ", " " * 9)
            yield from wrapped(f'{example.sentence}: "{elided(example.words, 48)}"', " " * 9)
