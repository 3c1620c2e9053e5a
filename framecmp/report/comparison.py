"""The result of `compare`, with its text and its tables."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from statistics import fmean
from typing import Any, NamedTuple

from framecmp.analysis.errors.breakdown import Breakdown
from framecmp.analysis.statistics import Interval
from framecmp.analysis.statistics.estimates import TIE, Estimate
from framecmp.counts import Counts, ratio_cell
from framecmp.layout import WIDTH, Styled, Table, columns, elided, html_table, printable, scaled, table
from framecmp.notices import scored_and_skipped
from framecmp.pairing.outcome import STATUSES

_WIDEST_HEADING = 20
_GAP_COLUMNS = ("gap", "gap_low", "gap_high")


class SentenceChange(NamedTuple):
    """A sentence on which a system differs from the first.

    Attributes:
        number: The number of the gold's record, from 1.
        points: How many fewer points the system loses here than the first does, as a mean over their runs.
        text: The sentence, cut short if it is long.
    """

    number: int
    points: float
    text: str


@dataclass(frozen=True)
class ComparedSystem:
    """One system of a `Comparison`. What `by` adds is in its `to_dict()`.

    Attributes:
        name: The name that it was given, or else its path.
        runs: The `Counts` of each run.
        total: Their sum.
        f1_mean: The mean F1 of the runs.
        f1_sd: The sample standard deviation of the runs' F1, or None if there is one run.
        interval: The lower and upper end of the 95% interval of `f1_mean`.
        gap: Its F1 minus the first system's, as `f1`, `interval` and `p_value`. None for the first system.
        p_value: The two-sided p of that gap. None for the first system.
        p_holm: That p after Holm's correction for testing several systems. With only two, it equals `p_value`.
        gained: The five sentences on which it gains most over the first system.
        lost: The five on which it loses most.
        answers: For a language model, what `score` gives under `answers`, summed over the runs. Otherwise None.
    """

    name: str
    runs: list[Counts]
    total: Counts
    f1_mean: float
    f1_sd: float | None
    interval: Interval
    gap: Estimate | None
    p_value: float | None
    p_holm: float | None
    gained: list[SentenceChange]
    lost: list[SentenceChange]
    answers: dict[str, Any] | None
    _groups: dict[str, Any] = field(default_factory=dict, repr=False)  # What `by` adds to the JSON.

    def to_dict(self) -> dict[str, Any]:
        """Return the system's entry in what `framecmp compare --json` prints."""
        return {
            "name": self.name,
            "total": {**self.total.to_dict(), "f1_interval": list(self.interval)},
            "runs": [run.to_dict() for run in self.runs],
            "f1_mean": self.f1_mean,
            "f1_sd": self.f1_sd,
            "gap": self.gap and self.gap.to_dict(),
            "p_value": self.p_value,
            "p_holm": self.p_holm,
            "gained": [change._asdict() for change in self.gained],
            "lost": [change._asdict() for change in self.lost],
            **({"answers": self.answers} if self.answers else {}),
            **self._groups,
        }


@dataclass(frozen=True, repr=False)
class Comparison:
    """What `compare` found. `print` gives the command's report, and a notebook shows it as a table.

    Attributes:
        signature: Every setting that can change the numbers. Quote it beside them.
        scored: The number of the gold's sentences that were scored for all systems.
        skipped: The number of the gold's sentences that were left out.
        systems: Each system in the order given, with its `name`, `runs`, `total`, `f1_mean`, `f1_sd`, `interval`,
            `gap`, `p_value` and `p_holm`.
        warnings: Facts about the input that the numbers do not show.
    """

    signature: str
    scored: int
    skipped: int
    systems: list[ComparedSystem]
    warnings: list[str]
    _groups: list[Breakdown]  # For each `by`, the groups of all systems, with the first system's counts.
    _percent: bool

    def to_dict(self) -> dict[str, Any]:
        """Return what `framecmp compare --json` prints."""
        return {
            "signature": self.signature,
            "sentences": {"scored": self.scored, "skipped": self.skipped},
            "systems": [system.to_dict() for system in self.systems],
            "warnings": self.warnings,
        }

    def __str__(self) -> str:
        return "\n".join(map(printable, self._lines()))

    def __repr__(self) -> str:
        label, systems = "p_holm" if len(self.systems) > 2 else "p", []
        for system in self.systems:
            p = _p_cell(system.p_holm)
            systems.append(f"{system.name} f1={_f1_cell(system)}" + (p and f" {label}={p}".replace("=<", "<")))
        return f"<Comparison: {', '.join(systems)}>"

    def _repr_html_(self) -> str:
        groups = "".join(html_table(each.rows, each.notes) for each in map(self._group_table, self._groups))
        return groups + html_table(self._system_table().rows, [*self._notes(), *self._footer()], self.warnings)

    def _tables(self) -> list[Table]:
        return list(map(self._group_table, self._groups)) or [self._system_table()]

    def _lines(self) -> Iterator[str]:
        for system in self.systems:
            yield from _change_lines(f"Where {system.name} gains most, in points", system.gained)
            yield from _change_lines(f"Where {system.name} loses most, in points", system.lost)
        for groups in map(self._group_table, self._groups):
            (title, gold, *names), *rows = groups.rows
            if max(map(columns, names)) > _WIDEST_HEADING:
                yield from (f"{number}: {name}" for number, name in enumerate(names, 1))
                names = [str(number) for number in range(1, len(names) + 1)]
            yield from (*table([title, gold, *names], rows, bold_last=True), *groups.notes, "")
        # The last three columns are about the gap. They get a table of their own, since one would be too wide.
        header, *systems = self._system_table().rows
        yield from table(header[:-3], [row[:-3] for row in systems])
        if len(systems) > 1:
            yield from ("", *table(["Against the first", *header[-3:]], [[row[0], *row[-3:]] for row in systems[1:]]))
        yield from ("", *self._notes(), *self._footer())

    @property
    def _has_several_runs(self) -> bool:
        return any(len(system.runs) > 1 for system in self.systems)

    def _notes(self) -> Iterator[str]:
        if not self._has_several_runs:
            yield "p: two-sided paired randomisation test against the first system"
        else:
            yield "Scores are means over runs, and F1 has its sample standard deviation"
            if len(self.systems) > 1:
                yield "p: two-sided Welch test against the first system, over runs and sentences"
        if len(self.systems) > 2:
            yield f"Each p is shown after Holm's correction for {len(self.systems) - 1} tests"

    def _footer(self) -> Iterator[str]:
        for system in self.systems:
            if system.answers:
                counts = ", ".join(f"{system.answers[name]} {name}" for name in ("asked", *STATUSES))
                yield f"Questions of {system.name}: {counts}"
        yield from (scored_and_skipped(self.scored, self.skipped), self.signature)

    def _system_table(self) -> Table:
        percent, with_runs, is_corrected = self._percent, self._has_several_runs, len(self.systems) > 2
        p_title, p_columns = ("p (Holm)", ["p_value", "p_holm"]) if is_corrected else ("p", ["p_value"])
        rows = [["System", "Runs", "Precision", "Recall", "F1", "95% interval", "Gap", "95% interval of gap", p_title]]
        header = ["system", "precision", "recall", *(["f1_mean", "f1_sd", "runs"] if with_runs else ["f1"])]
        data: list[Sequence[object]] = [[*header, "f1_low", "f1_high", *p_columns, *_GAP_COLUMNS, "signature"]]
        for system in self.systems:
            means = fmean(run.precision for run in system.runs), fmean(run.recall for run in system.runs)
            gap = _gap_figures(system.gap and system.gap.to_dict())
            precision, recall, low, high = (ratio_cell(each, percent) for each in (*means, *system.interval))
            size, *ends = [_signed(each, percent) for each in gap if each is not None] or [""]
            cells = _f1_cell(system, percent), f"{low}-{high}", size, " to ".join(ends), _p_cell(system.p_holm)
            rows.append([system.name, str(len(system.runs)), precision, recall, *cells])
            row: list[object] = [system.name, *scaled((*means, system.f1_mean), percent)]
            row += [*scaled([system.f1_sd], percent), len(system.runs)] if with_runs else []
            row += [*scaled(system.interval, percent), *(getattr(system, column) for column in p_columns)]
            data.append([*row, *scaled(gap, percent), self.signature])
        notes = [f"{note}." for note in self._notes()] if with_runs or is_corrected else []
        return Table(rows if with_runs else [[name, *rest] for name, _, *rest in rows], notes, self.signature, data)

    def _group_table(self, groups: Breakdown) -> Table:
        """Return a table with a row for each group, and a column for each system."""
        percent, (first, *others) = self._percent, self.systems

        def cell(f1: float | None, gap: Mapping[str, Any] | None = None) -> str:
            text = "" if f1 is None else ratio_cell(f1, percent)
            star = "*" if gap and (gap["interval"][0] > TIE or gap["interval"][1] < -TIE) else " "
            return f"{text} ({_signed(gap['f1'], percent)}){star}" if gap else text

        headings = [f"{system.name} {column}".rstrip() for system in others for column in ("", *_GAP_COLUMNS)]
        rows = [[groups.grouping.title, "Gold", *(system.name for system in self.systems)]]
        data: list[Sequence[object]] = [["by", "group", "gold", first.name, *headings, "signature"]]
        for name, counts in groups.rows.items():
            gold, found = counts.gold / len(first.runs), (s._groups[f"by_{groups.key}"].get(name) for s in self.systems)
            scores = [(each["f1_mean"], each["gap"]) if each else (None, None) for each in found]
            rows.append([name, f"{gold:.1f}", *(cell(*each) for each in scores)])
            figures = [scores[0][0], *(figure for f1, gap in scores[1:] for figure in (f1, *_gap_figures(gap)))]
            data.append([groups.by, name, gold, *scaled(figures, percent), self.signature])
        if groups.shows_macro_f1:
            rows.append(["Macro F1", "", *(cell(system._groups["macro_f1"][groups.key]) for system in self.systems)])
        totals = (cell(system.f1_mean, system.gap and system.gap.to_dict()) for system in self.systems)
        rows.append(["Total", f"{first.runs[0].gold:.1f}", *totals])
        notes = ["F1 of each system, and its gap to the first. *: the gap's 95% interval excludes 0."] if others else []
        return Table(rows, notes, self.signature, data)


def _change_lines(title: str, changes: Sequence[SentenceChange]) -> list[str]:
    starts = ((f"{change.points:+7.1f}  Sentence {change.number}: ", printable(change.text)) for change in changes)
    lines = [start + elided(text, WIDTH - len(start)) for start, text in starts]
    return lines and [Styled(title, "bold"), *lines, ""]


def _f1_cell(system: ComparedSystem, percent: bool = False) -> str:
    return " ± ".join(ratio_cell(each, percent) for each in (system.f1_mean, system.f1_sd) if each is not None)


def _p_cell(p: float | None) -> str:
    return "" if p is None else "<0.0001" if p < 0.0001 else f"{p:.4f}"


def _signed(gap: float, percent: bool) -> str:
    return ("-" if gap < -TIE else "+") + ratio_cell(abs(gap), percent)


def _gap_figures(gap: Mapping[str, Any] | None) -> list[float | None]:
    return [gap["f1"], *gap["interval"]] if gap else [None] * 3
