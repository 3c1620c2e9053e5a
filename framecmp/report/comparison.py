"""A comparison of systems, as text and as a table for a paper."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from framecmp.analysis.statistics.comparison import ComparedSystem, Comparison
from framecmp.notices import plural
from framecmp.report.layout import WIDTH, Styled, elided, fraction, printable, table
from framecmp.report.tables import Table

_HEADER = ("System", "Precision", "Recall", "F1", "95% interval", "p")


def _cells(system: ComparedSystem) -> list[str]:
    total = system.total
    low, high = map(fraction, system.interval)
    p = "" if system.p_value is None else fraction(max(system.p_value, 0.0001))
    return [
        printable(system.name),
        *map(fraction, (total.precision, total.recall, total.f1)),
        f"{low}-{high}",
        p,
    ]


def text_lines(comparison: Comparison) -> Iterator[str]:
    for system in comparison.systems[1:]:
        for verb, changes in (("gains", system.gained), ("loses", system.lost)):
            if changes:
                yield Styled(f"Where {system.name} {verb} most, in points", "bold")
                for change in changes:
                    start = f"{change.points:+7.1f}  Sentence {change.number}: "
                    yield start + elided(printable(change.text), WIDTH - len(start))
                yield ""
    yield from table(_HEADER, [_cells(system) for system in comparison.systems])
    yield ""
    yield "p: two-sided paired randomisation test against the first system"
    yield f"{plural(comparison.scored, 'sentence')} scored, {comparison.skipped} skipped"
    yield comparison.signature


def paper_table(comparison: Comparison) -> Table:
    data: list[Sequence[object]] = [
        ["system", "precision", "recall", "f1", "f1_low", "f1_high", "p_value", "signature"]
    ]
    for system in comparison.systems:
        total = system.total
        ratios = total.precision, total.recall, total.f1
        data.append([system.name, *ratios, *system.interval, system.p_value, comparison.signature])
    return Table([_HEADER, *map(_cells, comparison.systems)], 1, [], comparison.signature, data)
