"""A comparison of systems, as text and as a table for a paper."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from framecmp.analysis.statistics.comparison import (
    Comparison,
    count_lines,
    has_several_runs,
    is_corrected,
    mean_precision_and_recall,
    table_notes,
    table_rows,
)
from framecmp.report.layout import WIDTH, Styled, elided, printable, table
from framecmp.report.tables import Table, scaled


def text_lines(comparison: Comparison) -> Iterator[str]:
    for system in comparison.systems[1:]:
        for verb, changes in (("gains", system.gained), ("loses", system.lost)):
            if changes:
                yield Styled(f"Where {system.name} {verb} most, in points", "bold")
                for change in changes:
                    start = f"{change.points:+7.1f}  Sentence {change.number}: "
                    yield start + elided(printable(change.text), WIDTH - len(start))
                yield ""
    header, *rows = table_rows(comparison)
    yield from table(header, rows)
    yield from ("", *table_notes(comparison), *count_lines(comparison), comparison.signature)


def paper_table(comparison: Comparison) -> Table:
    with_runs, corrected, percent = has_several_runs(comparison), is_corrected(comparison), comparison._percent
    f1_columns = ["f1_mean", "f1_sd", "runs"] if with_runs else ["f1"]
    p_columns = ["p_value", "p_holm"] if corrected else ["p_value"]
    data: list[Sequence[object]] = [
        ["system", "precision", "recall", *f1_columns, "f1_low", "f1_high", *p_columns, "signature"]
    ]
    for system in comparison.systems:
        ratios = scaled((*mean_precision_and_recall(system), system.f1_mean), percent)
        runs = [*scaled([system.f1_sd], percent), len(system.runs)] if with_runs else []
        p_values = [getattr(system, column) for column in p_columns]
        data.append([system.name, *ratios, *runs, *scaled(system.interval, percent), *p_values, comparison.signature])
    rows = [list(map(printable, row)) for row in table_rows(comparison)]
    notes = [f"{note}." for note in table_notes(comparison)] if with_runs or corrected else []
    return Table(rows, 1, notes, comparison.signature, data)
