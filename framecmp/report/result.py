"""The result that callers get."""

from __future__ import annotations

from functools import cached_property
from typing import Any

from framecmp.analysis.errors.breakdown import Frequencies
from framecmp.analysis.errors.details import item_rows, sentence_details
from framecmp.analysis.reporting import Reporting
from framecmp.analysis.warnings import checked
from framecmp.counts import COUNT_HEADER
from framecmp.errors import UsageError
from framecmp.layout import html_table, printable
from framecmp.report.summary import Report, score_lines, sentence_count, total_rows
from framecmp.scoring.run import Run


class Result:
    """The scores of a run, as `score` and `Scorer.result` return them.

    `print(result)` gives the report of `framecmp score`.
    Results add up: `a + b` is the result for the sentences of both. That raises `UsageError` if their settings differ.

    Attributes:
        total: The `Counts` of all items, with `precision`, `recall` and `f1`.
        by_kind: The `Counts` of each kind of item: frame, core_fe, noncore_fe, support and entity.
            If targets are counted, there is also target.
        scored: The number of sentences that were scored.
        skipped: The number of sentences that were left out.
        signature: Every setting that can change the number. Quote it beside the score.
        warnings: Facts about the input that the numbers do not show.
    """

    def __init__(self, run: Run, shown: Reporting, training: Frequencies | None = None) -> None:
        self._run = run
        self._report = Report(run, Reporting.taken_from(shown), training)
        self._percent = shown.percent
        self.signature = self._report.signature
        self.by_kind = run.by_kind
        self.total = run.total
        self.scored = run.sentence_count
        self.skipped = len(run.skipped)

    @cached_property
    def warnings(self) -> list[str]:
        """Facts about the input that the numbers do not show."""
        report = self._report
        of_groups = (warning for groups in report.breakdowns for warning in groups.warnings())
        return [*checked(self._run), *report.shown.warnings(self._run), *of_groups]

    def _checked(self) -> Result:
        """Raise `InputError` if the score would be wrong. The same search finds the warnings."""
        _ = self.warnings
        return self

    def __add__(self, other: Result) -> Result:
        if not isinstance(other, Result):
            return NotImplemented
        if not self.scored + self.skipped:
            return other
        if not other.scored + other.skipped:
            return self
        run = self._run + other._run
        if (self._report.shown, self._report.training) != (other._report.shown, other._report.training):
            raise UsageError(
                "results add up only if both were made with the same by, train, analyze, ci, verbose, worst and frame"
            )
        return Result(run, self._report.shown, self._report.training)

    def __radd__(self, other: int) -> Result:
        """Lets `sum` start from 0."""
        return self if other == 0 else NotImplemented

    def __str__(self) -> str:
        return "\n".join(map(printable, score_lines(self._report)))

    def __repr__(self) -> str:
        total = self.total
        return f"<Result precision={total.precision:.4f} recall={total.recall:.4f} f1={total.f1:.4f} {self.signature}>"

    def _repr_html_(self) -> str:
        """Show as a table in a notebook."""
        lines = [*self._run.answers.lines(), sentence_count(self._run), self.signature]
        notes = [*lines, *(f"warning: {each}" for each in self.warnings)]
        return html_table(["", *COUNT_HEADER], total_rows(self._run, self._percent), notes)

    def item_rows(self) -> list[dict[str, Any]]:
        """Return a dict for each item, with the columns of `--items`, as `pandas.DataFrame` takes them.

        A missed and an extra item that are one mistake share a row. The rows' points add up to `total`.

        Raises:
            UsageError: The result was made without `verbose=True`.
        """
        if not self._report.shown.shows_sentences:
            raise UsageError("this result has not kept its items; score with verbose=True")
        return list(item_rows(self._run))

    def to_dict(self) -> dict[str, Any]:
        """Return what `framecmp score --json` prints."""
        run, report, shown = self._run, self._report, self._report.shown
        described: dict[str, Any] = {
            "signature": self.signature,
            "sentences": {"scored": self.scored, "skipped": self.skipped},
            "skip_reasons": dict(run.skip_reasons),
            "total": self.total.to_dict(),
            "by_kind": {kind: counts.to_dict() for kind, counts in self.by_kind.items()},
            "warnings": list(self.warnings),
        }
        if run.answers:
            described["answers"] = run.answers.to_dict()
        if shown.shows_sentences:
            described["details"] = [sentence_details(each, run, shown.errors_only) for each in shown.selected(run)]
        for groups in report.breakdowns:
            described[f"by_{groups.key}"] = groups.to_dict()
            described.setdefault("macro_f1", {})[groups.key] = groups.macro_f1
        if shown.analyze:
            described |= report.causes.to_dict()
        if report.interval:
            described["total"]["f1_interval"] = list(report.interval)
        return described
