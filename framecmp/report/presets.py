"""The result of `metrics`: one system under every published convention, with its text and its table."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from framecmp.assignment import by_key
from framecmp.counts import count_cells
from framecmp.layout import Styled, Table, html_table, printable, scaled, table, wrapped
from framecmp.notices import scored_and_skipped
from framecmp.report.result import Result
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
        return "\n".join(map(printable, self._lines()))

    def __repr__(self) -> str:
        return f"<Metrics: {', '.join(f'{name} f1={result.total.f1:.4f}' for name, _, result in self._rows)}>"

    def _repr_html_(self) -> str:
        (found,) = self._tables()
        return html_table(found.rows, [*found.notes, found.signature], self.warnings)

    def to_dict(self) -> dict[str, Any]:
        """Return what `framecmp metrics --json` prints."""

        def row(result: Result) -> dict[str, Any]:
            sentences = {"scored": result.scored, "skipped": result.skipped}
            return {**result.total.to_dict(), "signature": result.signature, "sentences": sentences}

        return {
            "default": self.default and row(self.default),
            "metrics": {
                name: {**row(result), "given": PRESETS[name].given, "borne_out": name not in self.not_borne_out}
                for name, result in self.items()
            },
            "unavailable": dict(self.unavailable),
            "warnings": list(self.warnings),
            **({"answers": self._rows[0][2]._run.answers.to_dict()} if self.given else {}),
        }

    @property
    def _rows(self) -> list[tuple[str, str, Result]]:
        """The name, what is given, and the result of each row. The rows that are set apart come last."""
        default = [("default", self.given or NOTHING, self.default)] if self.default else []
        names = sorted(self, key=self.not_borne_out.__contains__)
        return default + [(name, PRESETS[name].given, self[name]) for name in names]

    def _reasons(self) -> list[str]:
        names_of = by_key(
            (why.replace(f"--preset {name} ", "this preset "), name) for name, why in self.unavailable.items()
        )
        return [f"Not computed: {', '.join(names)}: {reason}" for reason, names in names_of.items()]

    def _why_apart(self) -> str:
        assumed = {PRESETS[name].given for name in self.not_borne_out}
        if self.given:
            cause = f"the questions gave the model {self.given}"
        elif NOTHING in assumed:
            cause = "the system has exactly the gold's targets" + (", but other frames" if FRAMES in assumed else "")
        else:
            cause = "the system's targets or frames are not the gold's"
        return f"{cause}, so these do not compare with published numbers"

    def _lines(self) -> Iterator[str]:
        lines = list(table(_HEADER, [[name, given, *_cells(result)] for name, given, result in self._rows]))
        kept, first = len(lines) - len(self.not_borne_out), self._rows[0][2]
        yield from lines[:kept]
        if self.not_borne_out:
            yield from ("", *wrapped(f"{self._why_apart().capitalize()}:"))
            yield from (Styled(line, "dim") for line in lines[kept:])
        for reason in self._reasons():
            yield from ("", *wrapped(reason, "", "  "))
        yield from ("", *first._run.answers.lines(), scored_and_skipped(first.scored, first.skipped), first.signature)

    def _tables(self) -> list[Table]:
        data: list[Sequence[object]] = [_CSV_HEADER]
        rows = [[_HEADER[0], "Source", *_HEADER[1:]]]
        for name, given, result in self._rows:
            total, holds = result.total, name not in self.not_borne_out
            ratios = scaled((total.precision, total.recall, total.f1), result._shown.percent)
            data.append([name, given, holds, result.scored, *ratios, result.signature])
            source = PRESETS[name].source if name in PRESETS else "framecmp"
            rows.append([name, source, given if holds else f"{given} (not met)", *_cells(result)])
        notes = [f"Not met: {self._why_apart()}."] if self.not_borne_out else []
        return [Table(rows, notes + self._reasons(), self._rows[0][2].signature, data, names=3)]


def _cells(result: Result) -> list[str]:
    return [str(result.scored), *count_cells(result.total, result._shown.percent)[3:]]


def definition_lines() -> Iterator[str]:
    width = max(map(len, PRESETS))
    for given in dict.fromkeys(preset.given for preset in PRESETS.values()):
        lines = (f"  {name:{width}}  {row.source}: {row.counts}" for name, row in PRESETS.items() if row.given == given)
        yield from (Styled(f"Given {given}", "bold"), *lines, "")
    yield "Use one with `framecmp score --preset NAME`, or all with `framecmp metrics GOLD SYSTEM`."
