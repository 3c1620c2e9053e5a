"""The report of a score, as text and as tables for a paper."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property

from framecmp.analysis.errors.breakdown import GROUPINGS, Breakdown, Frequencies, breakdown, loss
from framecmp.analysis.errors.causes import Causes, cause_names, causes_of
from framecmp.analysis.reporting import Reporting
from framecmp.counts import COUNT_HEADER, Counts, count_cells, ratio_cell
from framecmp.layout import Styled, elided, printable, table, wrapped
from framecmp.notices import scored_and_skipped
from framecmp.report.sentences import sentence_lines
from framecmp.report.tables import Table, scaled
from framecmp.scoring.run import Run

_KIND_NAMES = {
    "target": "Targets",
    "frame": "Frames",
    "core_fe": "Core FEs",
    "noncore_fe": "Non-core FEs",
    "support": "Supports",
    "entity": "Named entities",
}
_CONFUSIONS_LISTED = 10


@dataclass(frozen=True, eq=False, repr=False)
class Report:
    """A run with what the options ask to see of it. Each part is worked out when it is first needed."""

    run: Run
    shown: Reporting
    training: Frequencies | None = None

    @property
    def signature(self) -> str:
        return self.run.signature(**self.shown.sampling().signature_parts() if self.shown.ci else {})

    @cached_property
    def breakdowns(self) -> list[Breakdown]:
        return [breakdown(self.run.scored, name, self.training) for name in self.shown.groupings]

    @cached_property
    def causes(self) -> Causes:
        return causes_of(self.run)

    @cached_property
    def interval(self) -> tuple[float, float] | None:
        if not self.shown.ci:
            return None
        from framecmp.analysis.statistics.estimates import f1_interval

        return f1_interval(self.run, self.shown.sampling())


def _totals(run: Run) -> list[tuple[str, Counts]]:
    names = _KIND_NAMES if run.weights.coreness is not None else {**_KIND_NAMES, "core_fe": "FEs"}
    kinds = [(names[kind], counts) for kind, counts in run.by_kind.items() if counts.gold or counts.system]
    return [*kinds, ("Total", run.total)]


def total_rows(run: Run, percent: bool = False) -> list[list[str]]:
    return [[name, *count_cells(counts, percent)] for name, counts in _totals(run)]


def sentence_count(run: Run) -> str:
    reasons = ", ".join(f"{reason}: {count}" for reason, count in run.skip_reasons.items())
    return scored_and_skipped(run.sentence_count, len(run.skipped)) + (f" ({reasons})" if reasons else "")


def interval_line(interval: tuple[float, float], percent: bool = False) -> str:
    return f"95% interval of F1: {ratio_cell(interval[0], percent)} to {ratio_cell(interval[1], percent)}"


def score_lines(report: Report) -> Iterator[str]:
    run, shown = report.run, report.shown
    if shown.shows_sentences:
        yield from sentence_lines(shown.selected(run), run, shown.errors_only)
    for each in report.breakdowns:
        rows = [[name, f"{loss(counts):.1f}", *count_cells(counts, shown.percent)[1:]] for name, counts in each.rows]
        header = (each.title, "Lost", "Gold", "System", "Prec.", "Recall", "F1")
        yield from table(header, rows + _macro_row(each, shown.percent))
        yield ""
    if shown.analyze:
        yield from _cause_lines(report.causes, cause_names(run))
        yield ""
    yield from table(("", *COUNT_HEADER), total_rows(run, shown.percent), bold_last=True)
    yield ""
    if report.interval:
        yield interval_line(report.interval, shown.percent)
    for line in (*run.answers.lines(), sentence_count(run)):
        yield from wrapped(line, "", "  ")
    yield report.signature


def _macro_row(groups: Breakdown | None, percent: bool) -> list[list[str]]:
    """A mean over bins would depend on where their bounds were put, so tables leave it out."""
    if groups is None or groups.macro_f1 is None or GROUPINGS[groups.by].order:
        return []
    return [["Macro F1", *[""] * (len(COUNT_HEADER) - 1), ratio_cell(groups.macro_f1, percent)]]


def paper_tables(report: Report) -> list[Table]:
    """Return a table for each --by, or else that of the totals."""
    percent, signature = report.shown.percent, report.signature
    notes = [f"F1 of all items: {ratio_cell(report.run.total.f1, percent)}."] if report.breakdowns else []
    notes += [f"{interval_line(report.interval, percent)}."] if report.interval else []

    def paper_table(groups: Breakdown | None) -> Table:
        by, title, found = (groups.by, groups.title, groups.rows) if groups else ("kind", "Items", _totals(report.run))
        rows = [[title, *COUNT_HEADER], *([printable(name), *count_cells(each, percent)] for name, each in found)]
        data: list[Sequence[object]] = [["by", "group", *Counts().to_dict(), "macro_f1", "signature"]]
        for name, each in found:
            ratios = scaled((each.precision, each.recall, each.f1, groups.macro_f1 if groups else None), percent)
            data.append([by, name, each.matched, each.gold, each.system, *ratios, signature])
        return Table(rows + _macro_row(groups, percent), 1, notes, signature, data)

    return list(map(paper_table, report.breakdowns)) or [paper_table(None)]


def _cause_lines(causes: Causes, names: dict[str, str]) -> Iterator[str]:
    found = causes.largest_first()
    whole = sum(lost.gold_lost + lost.system_lost for _, lost in found)
    if not whole:
        yield "No point was lost."
        return
    rows = [
        [names[cause], str(count), f"{gold:.1f}", f"{system:.1f}", f"{(gold + system) / whole:.1%}"]
        for cause, (count, gold, system) in found
    ]
    yield from table(("Cause", "Count", "Gold lost", "System lost", "Share"), rows)
    for level, title in (("frames", "frame"), ("roles", "role")):
        if confusions := causes.confusions[level][:_CONFUSIONS_LISTED]:
            yield ""
            yield Styled(f"Commonest {title} confusions (gold -> system)", "bold")
        for each in confusions:
            system, example = each["system"].partition(".")[2] if level == "roles" else each["system"], each["example"]
            yield from wrapped(f"{each['gold']} -> {system}", f"{each['count']:5}  ", " " * 9)
            yield from wrapped(f'{example["sentence"]}: "{elided(example["words"], 48)}"', " " * 9)
