"""The result that callers get."""

from __future__ import annotations

from functools import cached_property
from typing import Any, TypeVar

from framecmp.analysis.errors.breakdown import Breakdown
from framecmp.analysis.errors.causes import Causes
from framecmp.analysis.errors.details import Details, Selection
from framecmp.analysis.errors.groupings import Frequencies
from framecmp.analysis.errors.item_rows import ItemRows
from framecmp.analysis.reporting import Reporting
from framecmp.analysis.statistics.interval import Interval
from framecmp.analysis.warnings import checked
from framecmp.counts import COUNT_HEADER, count_cells
from framecmp.errors import UsageError
from framecmp.notebook import html_table
from framecmp.notices import scored_and_skipped
from framecmp.scoring.run import Run
from framecmp.scoring.view import View, observed

V = TypeVar("V")


class Result:
    """The scores of a run, as `score` and `Scorer.result` return them.

    Results add up: `a + b` is the result for the sentences of both. That raises `UsageError` if their settings differ.

    Attributes:
        total: The `Counts` of all items, with `precision`, `recall` and `f1`.
        by_kind: The `Counts` of each kind of item: frame, core_fe, noncore_fe, support and entity.
            If targets are counted, there is also target.
        scored: The number of sentences that were scored.
        skipped: The number of sentences that were left out.
        signature: Every setting that can change the number. Quote it beside the score.
        warnings: Reasons why the number may not mean what it seems to.
    """

    def __init__(self, run: Run, shown: Reporting, training: Frequencies | None = None) -> None:
        self._run = run
        self._shown = Reporting.taken_from(shown)
        self._training = training
        self._percent = shown.percent
        self.signature = run.signature(**shown.sampling().signature_parts() if shown.ci else {})
        self.by_kind = run.by_kind
        self.total = run.total
        self.scored = run.sentence_count
        self.skipped = len(run.skipped)

    @cached_property
    def warnings(self) -> list[str]:
        views = [*self._views, *([self._details()] if self._shown.frame is not None else [])]
        return [*checked(self._run), *(note for view in views for note in view.warnings(self.by_kind))]

    @cached_property
    def _views(self) -> list[View]:
        shown = self._shown
        views: list[View] = [Breakdown(name, self._training) for name in shown.groupings]
        views += [Causes(self._run.lexicon)] if shown.analyze else []
        views += [Interval(shown.sampling())] if shown.ci else []
        return [observed(view, self._run.scored) for view in views]

    def _view(self, kind: type[V]) -> V | None:
        return next((view for view in self._views if isinstance(view, kind)), None)

    @property
    def _selection(self) -> Selection:
        return Selection(self._shown.errors_only, self._shown.worst, self._shown.frame)

    def _details(self) -> Details:
        return observed(Details(self._selection, self._run.lexicon), self._run.scored)

    def __add__(self, other: Result) -> Result:
        if not isinstance(other, Result):
            return NotImplemented
        if not self.scored + self.skipped:
            return other
        if not other.scored + other.skipped:
            return self
        if self.signature != other.signature:
            raise UsageError(f"results of different settings do not add up: {self.signature}, {other.signature}")
        if (self._shown, self._training) != (other._shown, other._training):
            raise UsageError(
                "results add up only if both were made with the same by, train, analyze, ci, verbose, worst and frame"
            )
        return Result(self._run + other._run, self._shown, self._training)

    def __radd__(self, other: int) -> Result:
        """Lets `sum` start from 0."""
        return self if other == 0 else NotImplemented

    def __repr__(self) -> str:
        total = self.total
        return f"<Result precision={total.precision:.4f} recall={total.recall:.4f} f1={total.f1:.4f} {self.signature}>"

    def _repr_html_(self) -> str:
        """Show as a table in a notebook."""
        kinds = [(kind, counts) for kind, counts in self.by_kind.items() if counts.gold or counts.system]
        rows = [[name, *count_cells(counts, self._percent)] for name, counts in [*kinds, ("total", self.total)]]
        lines = [
            *self._run.answers.lines(),
            scored_and_skipped(self.scored, self.skipped),
            self.signature,
        ]
        return html_table(["", *COUNT_HEADER], rows, [*lines, *(f"warning: {each}" for each in self.warnings)])

    def item_rows(self) -> list[dict[str, Any]]:
        """Return a dict for each item, with the columns of `--items`, as `pandas.DataFrame` takes them.

        A missed and an extra item that are one mistake share a row. The rows' points add up to `total`.

        Raises:
            UsageError: The result was made without `verbose=True`.
        """
        if not self._shown.shows_sentences:
            raise UsageError("this result has not kept its items; score with verbose=True")
        return list(observed(ItemRows(self._run.lexicon), self._run.scored).item_rows())

    def to_dict(self) -> dict[str, Any]:
        """Return what `framecmp score --json` prints."""
        sentences: dict[str, Any] = {"scored": self.scored, "skipped": self.skipped}
        described: dict[str, Any] = {
            "signature": self.signature,
            "sentences": sentences,
            "skip_reasons": dict(self._run.skip_reasons),
            "total": self.total.to_dict(),
            "by_kind": {kind: counts.to_dict() for kind, counts in self.by_kind.items()},
            "warnings": list(self.warnings),
        }
        if self._run.answers:
            described["answers"] = self._run.answers.to_dict()
        for view in [*([self._details()] if self._shown.shows_sentences else []), *self._views]:
            view.describe(described, self._run.groups)
        return described
