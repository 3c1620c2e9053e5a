"""A comparison of systems, as text and as a table for a paper."""

from __future__ import annotations

import csv
import io
import re
from collections.abc import Iterator

from framecmp.analysis.comparison import Compared, Comparison
from framecmp.notices import plural
from framecmp.report.layout import WIDTH, Styled, elided, fraction, printable, table

_HEADER = ("System", "Precision", "Recall", "F1", "95% interval", "p")
_LATEX = {
    **{character: "\\" + character for character in "&%$#_{}"},
    "\\": r"\textbackslash{}",
    "~": r"\textasciitilde{}",
    "^": r"\textasciicircum{}",
    "<": r"\textless{}",
    ">": r"\textgreater{}",
    "|": r"\textbar{}",
    "[": "{[}",
    "]": "{]}",
    "*": "{*}",
}


def _cells(system: Compared) -> list[str]:
    total = system.total
    low, high = map(fraction, system.interval)
    chance = "" if system.p_value is None else fraction(max(system.p_value, 0.0001))
    return [
        printable(system.name),
        *map(fraction, (total.precision, total.recall, total.f1)),
        f"{low}-{high}",
        chance,
    ]


def text_lines(comparison: Comparison) -> Iterator[str]:
    for system in comparison.systems[1:]:
        for verb, shifts in (("gains", system.gained), ("loses", system.lost)):
            if shifts:
                yield Styled(f"Where {system.name} {verb} most, in points", "bold")
                for shift in shifts:
                    start = f"{shift.points:+7.1f}  Sentence {shift.number}: "
                    yield start + elided(printable(shift.text), WIDTH - len(start))
                yield ""
    yield from table(_HEADER, [_cells(system) for system in comparison.systems])
    yield ""
    yield "p: two-sided paired randomisation test against the first system"
    yield f"{plural(comparison.scored, 'sentence')} scored, {comparison.skipped} skipped"
    yield comparison.signature


def markdown_lines(comparison: Comparison) -> Iterator[str]:
    yield f"| {' | '.join(_HEADER)} |"
    yield "|---" + "|--:" * (len(_HEADER) - 1) + "|"
    for name, *figures in map(_cells, comparison.systems):
        escaped = re.sub(r"[\\`*_{}\[\]<>|~&$!#]", r"\\\g<0>", name)
        yield f"| {' | '.join([escaped, *figures])} |"
    yield ""
    yield f"`{comparison.signature}`"


def latex_lines(comparison: Comparison) -> Iterator[str]:
    def row(cells: list[str] | tuple[str, ...]) -> str:
        return " & ".join(cell.translate(str.maketrans(_LATEX)) for cell in cells) + r" \\"

    yield r"\begin{tabular}{l" + "r" * (len(_HEADER) - 1) + "}"
    yield from (r"\hline", row(_HEADER), r"\hline")
    for name, *figures in map(_cells, comparison.systems):
        yield row([name, *(figure.replace("-", "--") for figure in figures)])
    yield from (r"\hline", r"\end{tabular}", f"% {comparison.signature}")


def csv_lines(comparison: Comparison) -> Iterator[str]:
    stream = io.StringIO()
    writer = csv.writer(stream, lineterminator="\n")
    writer.writerow(["system", "precision", "recall", "f1", "f1_low", "f1_high", "p_value", "signature"])
    for system in comparison.systems:
        # A spreadsheet would take these for the start of a formula, also after a semicolon that it splits at.
        name = re.sub(r"(^|;)(?=\s*[-+=@])", r"\1'", printable(system.name))
        total = system.total
        writer.writerow(
            [
                name,
                total.precision,
                total.recall,
                total.f1,
                *system.interval,
                system.p_value,
                comparison.signature,
            ]
        )
    yield from stream.getvalue().rstrip("\n").split("\n")


TABLES = {"markdown": markdown_lines, "latex": latex_lines, "csv": csv_lines}
