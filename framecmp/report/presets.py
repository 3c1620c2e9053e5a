"""The result of `metrics`: one system under every published convention, with its text and its table."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from framecmp.counts import count_cells
from framecmp.layout import Styled, padded, printable, table, wrapped
from framecmp.notices import scored_and_skipped
from framecmp.report.result import Result
from framecmp.report.tables import Table, scaled
from framecmp.scoring.presets import FRAMES, NOTHING, PRESETS

_HEADER = ("Preset", "Given", "Sentences", "Precision", "Recall", "F1")
_CSV_HEADER = ("preset", "given", "borne_out", "sentences", "precision", "recall", "f1", "signature")


@dataclass(frozen=True, eq=False, repr=False)
class Metrics(Mapping[str, Result]):
    """A mapping from the name of each preset to its `Result`, as `metrics` returns it.

    `print` gives the command's report, and a notebook shows it as a table.

    Attributes:
        default: The result without a preset, or None if that cannot be computed.
        not_borne_out: The presets whose assumption about given targets or frames does not hold for this system.
        unavailable: For each preset that cannot be computed, and for "default", the reason.
        warnings: Facts about the input that the numbers do not show.
        given: For a model's answers, what the questions gave it: nothing, targets or frames. Otherwise None.
    """

    default: Result | None
    _results: dict[str, Result]
    not_borne_out: list[str]
    unavailable: dict[str, str]
    warnings: list[str]
    given: str | None

    def __getitem__(self, name: str) -> Result:
        return self._results[name]

    def __iter__(self) -> Iterator[str]:
        return iter(self._results)

    def __len__(self) -> int:
        return len(self._results)

    def __str__(self) -> str:
        return "\n".join(map(printable, text_lines(self)))

    def __repr__(self) -> str:
        return f"<Metrics: {', '.join(f'{name} f1={result.total.f1:.4f}' for name, _, result in _rows(self))}>"

    def _repr_html_(self) -> str:
        return paper_table(self).html(self.warnings)

    def to_dict(self) -> dict[str, Any]:
        """Return what `framecmp metrics --json` prints."""

        def row(result: Result) -> dict[str, Any]:
            sentences = {"scored": result.scored, "skipped": result.skipped}
            return {**result.total.to_dict(), "signature": result.signature, "sentences": sentences}

        described = {
            "default": self.default and row(self.default),
            "metrics": {
                name: {**row(result), "given": PRESETS[name].given, "borne_out": name not in self.not_borne_out}
                for name, result in self.items()
            },
            "unavailable": dict(self.unavailable),
            "warnings": list(self.warnings),
        }
        if self.given:
            described["answers"] = (self.default or next(iter(self.values()))).to_dict()["answers"]
        return described


def definition_lines() -> Iterator[str]:
    width = max(map(len, PRESETS))
    for given in dict.fromkeys(preset.given for preset in PRESETS.values()):
        yield Styled(f"Given {given}", "bold")
        for name, preset in PRESETS.items():
            if preset.given == given:
                yield f"  {padded(name, width)}  {preset.source}: {preset.counts}"
        yield ""
    yield "Use one with `framecmp score --preset NAME`, or all with `framecmp metrics GOLD SYSTEM`."


def _rows(metrics: Metrics) -> list[tuple[str, str, Result]]:
    """Return the name, what is given, and the result of each row. The rows that are set apart come last."""
    names = sorted(metrics, key=metrics.not_borne_out.__contains__)
    default = [("default", metrics.given or NOTHING, metrics.default)] if metrics.default else []
    return default + [(name, PRESETS[name].given, metrics[name]) for name in names]


def _cells(name: str, given: str, result: Result) -> list[str]:
    return [name, given, str(result.scored), *count_cells(result.total, result._percent)[3:]]


def _reasons(metrics: Metrics) -> Iterator[str]:
    names_of: dict[str, list[str]] = {}
    for name, reason in metrics.unavailable.items():
        names_of.setdefault(reason.replace(f"--preset {name} ", "this preset "), []).append(name)
    yield from (f"Not computed: {', '.join(names)}: {reason}" for reason, names in names_of.items())


def _why_apart(metrics: Metrics) -> str:
    assumed = {PRESETS[name].given for name in metrics.not_borne_out}
    if metrics.given:
        cause = f"the questions gave the model {metrics.given}"
    elif NOTHING in assumed:
        cause = "the system has exactly the gold's targets" + (", but other frames" if FRAMES in assumed else "")
    else:
        cause = "the system's targets or frames are not the gold's"
    return f"{cause}, so these do not compare with published numbers"


def text_lines(metrics: Metrics) -> Iterator[str]:
    rows = _rows(metrics)
    lines = list(table(_HEADER, [_cells(*row) for row in rows]))
    kept = len(lines) - len(metrics.not_borne_out)
    yield from lines[:kept]
    if metrics.not_borne_out:
        yield from ("", *wrapped(f"{_why_apart(metrics).capitalize()}:"))
        yield from (Styled(line, "dim") for line in lines[kept:])
    for reason in _reasons(metrics):
        yield from ("", *wrapped(reason, "", "  "))
    first = rows[0][2]
    yield ""
    yield from first._run.answers.lines()
    yield from (scored_and_skipped(first.scored, first.skipped), first.signature)


def paper_table(metrics: Metrics) -> Table:
    rows = _rows(metrics)
    data: list[Sequence[object]] = [_CSV_HEADER]
    cells: list[Sequence[str]] = [(_HEADER[0], "Source", *_HEADER[1:])]
    for name, given, result in rows:
        total, holds = result.total, name not in metrics.not_borne_out
        ratios = scaled((total.precision, total.recall, total.f1), result._percent)
        data.append([name, given, holds, result.scored, *ratios, result.signature])
        source = PRESETS[name].source if name in PRESETS else "framecmp"
        cells.append([name, source, *_cells(name, given if holds else f"{given} (not met)", result)[1:]])
    notes = [f"Not met: {_why_apart(metrics)}."] if metrics.not_borne_out else []
    return Table(cells, 3, [*notes, *_reasons(metrics)], rows[0][2].signature, data)
