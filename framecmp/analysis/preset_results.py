"""One system's results under every published convention."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from typing import Any

from framecmp.counts import COUNT_HEADER, count_cells
from framecmp.notebook import html_table
from framecmp.report.result import Result
from framecmp.scoring.presets import NOTHING, PRESETS


class Metrics(Mapping[str, Result]):
    """A mapping from the name of each preset to its `Result`, as `metrics` returns it.

    Attributes:
        default: The result without a preset, or None if that cannot be computed.
        not_borne_out: The presets whose assumption about given targets or frames does not hold for this system.
        unavailable: For each preset that cannot be computed, and for "default", the reason.
        warnings: Reasons why the numbers may not mean what they seem to.
        given: For a model's answers, what the questions gave it: nothing, targets or frames. Otherwise None.
    """

    def __init__(
        self,
        default: Result | None,
        results: dict[str, Result],
        not_borne_out: list[str],
        unavailable: dict[str, str],
        warnings: list[str],
        given: str | None = None,
    ) -> None:
        self.default = default
        self._results = results
        self.not_borne_out = not_borne_out
        self.unavailable = unavailable
        self.warnings = warnings
        self.given = given

    def __getitem__(self, name: str) -> Result:
        return self._results[name]

    def __iter__(self) -> Iterator[str]:
        return iter(self._results)

    def __len__(self) -> int:
        return len(self._results)

    def _repr_html_(self) -> str:
        """Show as a table in a notebook."""
        default = self.default
        rows = [["default", self.given or NOTHING, *count_cells(default.total, default._percent)]] if default else []
        for name, result in self.items():
            given = PRESETS[name].given + (" (not met)" if name in self.not_borne_out else "")
            rows.append([name, given, *count_cells(result.total, result._percent)])
        notes = [f"Not computed: {name}: {reason}" for name, reason in self.unavailable.items()]
        return html_table(["Preset", "Given", *COUNT_HEADER], rows, notes + [f"warning: {w}" for w in self.warnings])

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
