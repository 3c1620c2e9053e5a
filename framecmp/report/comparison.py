"""The result of `compare`, with its text and its tables."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from statistics import fmean, stdev
from typing import Any, NamedTuple

from framecmp.analysis.errors.breakdown import GROUPINGS, Breakdown
from framecmp.analysis.statistics import Interval
from framecmp.analysis.statistics.estimates import TIE, Estimate, GroupScores
from framecmp.counts import Counts, ratio_cell
from framecmp.layout import WIDTH, Styled, columns, elided, html_table, printable, table
from framecmp.notices import scored_and_skipped
from framecmp.pairing.outcome import STATUSES
from framecmp.report.tables import Table, scaled

_WIDEST_HEADING = 20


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
    interval: Interval
    gap: Estimate | None
    p_value: float | None
    p_holm: float | None
    gained: list[SentenceChange]
    lost: list[SentenceChange]
    answers: dict[str, Any] | None
    _groups: list[GroupScores] = field(repr=False)

    @property
    def total(self) -> Counts:
        """The sum of the runs' counts."""
        return sum(self.runs, Counts())

    @property
    def f1_mean(self) -> float:
        """The mean F1 of the runs."""
        return fmean(run.f1 for run in self.runs)

    @property
    def f1_sd(self) -> float | None:
        """The sample standard deviation of the runs' F1, or None if there is one run."""
        return stdev(run.f1 for run in self.runs) if len(self.runs) > 1 else None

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
            **{f"by_{each.counts.key}": each.to_dict() for each in self._groups},
            **({"macro_f1": {each.counts.key: each.macro_f1 for each in self._groups}} if self._groups else {}),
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
        return "\n".join(map(printable, text_lines(self)))

    def __repr__(self) -> str:
        label, systems = "p_holm" if _is_corrected(self) else "p", []
        for system in self.systems:
            p = _p_cell(system)
            test = f" {label}{p if p.startswith('<') else '=' + p}" if p else ""
            systems.append(f"{system.name} f1={_f1_cell(system)}{test}")
        return f"<Comparison: {', '.join(systems)}>"

    def _repr_html_(self) -> str:
        groups = [html_table(each.rows[0], each.rows[1:], each.notes) for each in _group_tables(self)]
        header, *rows = _system_rows(self)
        warnings = (f"warning: {warning}" for warning in self.warnings)
        return "".join([*groups, html_table(header, rows, [*_notes(self), *_footer(self), *warnings])])


def _has_several_runs(comparison: Comparison) -> bool:
    return any(len(system.runs) > 1 for system in comparison.systems)


def _is_corrected(comparison: Comparison) -> bool:
    return len(comparison.systems) > 2


def _precision_and_recall(system: ComparedSystem) -> tuple[float, float]:
    return fmean(run.precision for run in system.runs), fmean(run.recall for run in system.runs)


def _f1_cell(system: ComparedSystem, percent: bool = False) -> str:
    return " ± ".join(ratio_cell(each, percent) for each in (system.f1_mean, system.f1_sd) if each is not None)


def _p_cell(system: ComparedSystem) -> str:
    p = system.p_holm
    return "" if p is None else "<0.0001" if p < 0.0001 else f"{p:.4f}"


def _signed(gap: float, percent: bool) -> str:
    return ("-" if gap < -TIE else "+") + ratio_cell(abs(gap), percent)


def _gap_figures(gap: Estimate | None) -> list[float | None]:
    return [gap.f1, *gap.interval] if gap else [None] * 3


def _system_rows(comparison: Comparison) -> list[list[str]]:
    """Return the header, and then a row for each system. The last three columns are about its gap."""
    percent, p = comparison._percent, "p (Holm)" if _is_corrected(comparison) else "p"
    rows = [["System", "Runs", "Precision", "Recall", "F1", "95% interval", "Gap", "95% interval of gap", p]]
    for system in comparison.systems:
        ratios = [*(ratio_cell(ratio, percent) for ratio in _precision_and_recall(system)), _f1_cell(system, percent)]
        interval = "-".join(ratio_cell(end, percent) for end in system.interval)
        gap, *ends = ("" if each is None else _signed(each, percent) for each in _gap_figures(system.gap))
        gap_cells = gap, gap and " to ".join(ends), _p_cell(system)
        rows.append([printable(system.name), str(len(system.runs)), *ratios, interval, *gap_cells])
    return rows if _has_several_runs(comparison) else [[name, *figures] for name, _, *figures in rows]


def _notes(comparison: Comparison) -> Iterator[str]:
    if not _has_several_runs(comparison):
        yield "p: two-sided paired randomisation test against the first system"
    else:
        yield "Scores are means over runs, and F1 has its sample standard deviation"
        if len(comparison.systems) > 1:
            yield "p: two-sided Welch test against the first system, over runs and sentences"
    if _is_corrected(comparison):
        yield f"Each p is shown after Holm's correction for {len(comparison.systems) - 1} tests"


def _footer(comparison: Comparison) -> Iterator[str]:
    for system in comparison.systems:
        if system.answers:
            counts = ", ".join(f"{system.answers[name]} {name}" for name in ("asked", *STATUSES))
            yield f"Questions of {system.name}: {counts}"
    yield from (scored_and_skipped(comparison.scored, comparison.skipped), comparison.signature)


def _group_tables(comparison: Comparison) -> Iterator[Table]:
    """Yield a table for each --by, with a row for each group and a column for each system."""
    percent, systems, signature = comparison._percent, comparison.systems, comparison.signature

    def cell(f1: float | None, gap: Estimate | None = None) -> str:
        text = "" if f1 is None else ratio_cell(f1, percent)
        if gap:
            text += f" ({_signed(gap.f1, percent)})" + ("*" if gap.interval[0] > TIE or gap.interval[1] < -TIE else " ")
        return text

    headings = [system.name + end for system in systems[1:] for end in ("", " gap", " gap_low", " gap_high")]
    notes = ["F1 of each system, and its gap to the first. *: the gap's 95% interval excludes 0."]
    for at, groups in enumerate(comparison._groups):
        scores = [system._groups[at] for system in systems]
        rows = [[groups.title, "Gold", *(printable(system.name) for system in systems)]]
        data: list[Sequence[object]] = [["by", "group", "gold", systems[0].name, *headings, "signature"]]
        for name, counts in groups.rows:
            gold = counts.gold / len(systems[0].runs)
            found = [(each.f1.get(name), each.gaps.get(name)) for each in scores]
            rows.append([printable(name), f"{gold:.1f}", *(cell(*each) for each in found)])
            figures = [found[0][0], *(figure for f1, gap in found[1:] for figure in (f1, *_gap_figures(gap)))]
            data.append([groups.by, name, gold, *scaled(figures, percent), signature])
        if groups.macro_f1 is not None and not GROUPINGS[groups.by].order:
            rows.append(["Macro F1", "", *(cell(each.macro_f1) for each in scores)])
        rows.append(["Total", f"{systems[0].runs[0].gold:.1f}", *(cell(each.f1_mean, each.gap) for each in systems)])
        yield Table(rows, 1, notes if len(systems) > 1 else [], signature, data)


def text_lines(comparison: Comparison) -> Iterator[str]:
    for system in comparison.systems[1:]:
        for verb, changes in (("gains", system.gained), ("loses", system.lost)):
            if changes:
                yield Styled(f"Where {system.name} {verb} most, in points", "bold")
                for change in changes:
                    start = f"{change.points:+7.1f}  Sentence {change.number}: "
                    yield start + elided(printable(change.text), WIDTH - len(start))
                yield ""
    for groups in _group_tables(comparison):
        (title, gold, *names), *rows = groups.rows
        if max(map(columns, names)) > _WIDEST_HEADING:
            yield from (f"{number}: {name}" for number, name in enumerate(names, 1))
            names = [str(number) for number in range(1, len(names) + 1)]
        yield from (*table([title, gold, *names], rows, bold_last=True), *groups.notes, "")
    # The gaps get a table of their own, since one would be too wide.
    header, *systems = _system_rows(comparison)
    yield from table(header[:-3], [row[:-3] for row in systems])
    if len(systems) > 1:
        yield from ("", *table(["Against the first", *header[-3:]], [[row[0], *row[-3:]] for row in systems[1:]]))
    yield from ("", *_notes(comparison), *_footer(comparison))


def paper_tables(comparison: Comparison) -> list[Table]:
    """Return a table for each --by, or else that of the systems."""
    with_runs, corrected, percent = _has_several_runs(comparison), _is_corrected(comparison), comparison._percent
    f1_columns = ["f1_mean", "f1_sd", "runs"] if with_runs else ["f1"]
    p_columns = ["p_value", "p_holm"] if corrected else ["p_value"]
    header = ["system", "precision", "recall", *f1_columns, "f1_low", "f1_high", *p_columns]
    data: list[Sequence[object]] = [[*header, "gap", "gap_low", "gap_high", "signature"]]
    for system in comparison.systems:
        row: list[object] = [system.name, *scaled((*_precision_and_recall(system), system.f1_mean), percent)]
        row += [*scaled([system.f1_sd], percent), len(system.runs)] if with_runs else []
        row += [*scaled(system.interval, percent), *(getattr(system, column) for column in p_columns)]
        data.append([*row, *scaled(_gap_figures(system.gap), percent), comparison.signature])
    notes = [f"{note}." for note in _notes(comparison)] if with_runs or corrected else []
    return list(_group_tables(comparison)) or [Table(_system_rows(comparison), 1, notes, comparison.signature, data)]
