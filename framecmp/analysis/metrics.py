"""One system's results under every published convention."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from typing import Any

from framecmp.notebook import COUNT_HEADER, count_cells, html_table
from framecmp.scoring.presets import NOTHING, PRESETS
from framecmp.scoring.result import Result


class Metrics(Mapping[str, Result]):
    """By the name of the preset. `default` is the score without one, if that can be computed."""

    def __init__(
        self,
        default: Result | None,
        results: dict[str, Result],
        not_borne_out: list[str],
        unavailable: dict[str, str],
        warnings: list[str],
    ) -> None:
        self.default = default
        self._results = results
        self.not_borne_out = not_borne_out  # Presets that assume given targets or frames, which the system's are not.
        self.unavailable = unavailable  # Why the others, and "default", cannot be computed.
        self.warnings = warnings

    def __getitem__(self, name: str) -> Result:
        return self._results[name]

    def __iter__(self) -> Iterator[str]:
        return iter(self._results)

    def __len__(self) -> int:
        return len(self._results)

    def _repr_html_(self) -> str:
        """Show as a table in a notebook."""
        rows = [["default", NOTHING, *count_cells(self.default.total)]] if self.default else []
        for name, result in self.items():
            given = PRESETS[name].given + (" (not met)" if name in self.not_borne_out else "")
            rows.append([name, given, *count_cells(result.total)])
        notes = [f"Not computed: {name}: {reason}" for name, reason in self.unavailable.items()]
        return html_table(["Preset", "Given", *COUNT_HEADER], rows, notes + [f"warning: {w}" for w in self.warnings])

    def to_dict(self) -> dict[str, Any]:
        """What `framecmp metrics --json` prints."""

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
        }
