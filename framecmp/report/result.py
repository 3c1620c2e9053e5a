"""The result of `score`, with its text and its tables. What a flag adds is imported only for that flag."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from functools import cached_property
from typing import TYPE_CHECKING, Any

from framecmp.analysis.reporting import Frequencies, Reporting
from framecmp.analysis.warnings import checked
from framecmp.counts import COUNT_HEADER, Counts, count_cells, ratio, ratio_cell
from framecmp.errors import UsageError
from framecmp.layout import Styled, Table, elided, html_table, printable, scaled, table, wrapped
from framecmp.notices import scored_and_skipped
from framecmp.scoring.run import Run

if TYPE_CHECKING:
    from framecmp.analysis.errors.breakdown import Breakdown

_KIND_NAMES = {
    "target": "Targets",
    "frame": "Frames",
    "core_fe": "Core FEs",
    "noncore_fe": "Non-core FEs",
    "support": "Supports",
    "entity": "Named entities",
}
_CONFUSIONS_LISTED = 10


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
        self._run, self._shown, self._training = run, Reporting.taken_from(shown), training
        self.signature = run.signature(**shown.sampling if shown.ci else {})
        self.total, self.by_kind = run.total, run.by_kind
        self.scored, self.skipped = run.sentence_count, len(run.skipped)

    @cached_property
    def warnings(self) -> list[str]:
        """Facts about the input that the numbers do not show."""
        found = checked(self._run)
        if self._shown.shows_sentences:
            from framecmp.analysis.errors.details import selection_warnings

            found += selection_warnings(self._run, self._shown)
        return found + [warning for groups in self._breakdowns for warning in groups.warnings()]

    def _checked(self) -> Result:
        """Raise `InputError` if the score would be wrong. The same search finds the warnings."""
        _ = self.warnings
        return self

    def __add__(self, other: Result) -> Result:
        if not isinstance(other, Result):
            return NotImplemented
        if not (self.scored + self.skipped and other.scored + other.skipped):
            return self if self.scored + self.skipped else other
        run = self._run + other._run
        if (vars(self._shown), self._training) != (vars(other._shown), other._training):
            raise UsageError(
                "results add up only if both were made with the same by, train, analyze, ci, verbose, worst and frame"
            )
        return Result(run, self._shown, self._training)

    def __radd__(self, other: int) -> Result:
        """Lets `sum` start from 0."""
        return self if other == 0 else NotImplemented

    def __str__(self) -> str:
        return "\n".join(map(printable, self._lines()))

    def __repr__(self) -> str:
        total = self.total
        return f"<Result precision={total.precision:.4f} recall={total.recall:.4f} f1={total.f1:.4f} {self.signature}>"

    def _repr_html_(self) -> str:
        rows = [["", *COUNT_HEADER], *count_rows(self._totals, self._shown.percent)]
        return html_table(rows, [*self._footer, self.signature], self.warnings)

    def item_rows(self) -> list[dict[str, Any]]:
        """Return a dict for each item, with the columns of `--items`, as `pandas.DataFrame` takes them.

        A missed and an extra item that are one mistake share a row. The rows' points add up to `total`.

        Raises:
            UsageError: The result was made without `verbose=True`.
        """
        from framecmp.analysis.errors.details import item_rows

        if not self._shown.shows_sentences:
            raise UsageError("this result has not kept its items; score with verbose=True")
        return list(item_rows(self._run))

    def to_dict(self) -> dict[str, Any]:
        """Return what `framecmp score --json` prints."""
        run, shown = self._run, self._shown
        described: dict[str, Any] = {
            "signature": self.signature,
            "sentences": {"scored": self.scored, "skipped": self.skipped},
            "skip_reasons": dict(run.skip_reasons),
            "total": self.total.to_dict() | ({"f1_interval": list(self._interval)} if self._interval else {}),
            "by_kind": {kind: counts.to_dict() for kind, counts in self.by_kind.items()},
            "warnings": list(self.warnings),
            **({"answers": run.answers.to_dict()} if run.answers else {}),
        }
        if shown.shows_sentences:
            from framecmp.analysis.errors.details import selected, sentence_details

            described["details"] = [sentence_details(each, run, shown.errors_only) for each in selected(run, shown)]
        for groups in self._breakdowns:
            described[f"by_{groups.key}"] = groups.to_dict()
            described.setdefault("macro_f1", {})[groups.key] = groups.macro_f1
        return described | self._analysis if shown.analyze else described

    @cached_property
    def _breakdowns(self) -> list[Breakdown]:
        if not self._shown.groupings:
            return []
        from framecmp.analysis.errors.breakdown import Breakdown, groups_of

        return [
            Breakdown(by, (each for scored in self._run.scored for each in groups_of(scored, by, self._training)))
            for by in self._shown.groupings
        ]

    @cached_property
    def _analysis(self) -> dict[str, Any]:
        from framecmp.analysis.errors.causes import analysis_of

        return analysis_of(self._run)

    @cached_property
    def _interval(self) -> tuple[float, float] | None:
        if not self._shown.ci:
            return None
        from framecmp.analysis.statistics.estimates import Estimator

        return Estimator.of_run(self._run, self._shown).of_total(range(1)).interval

    def _interval_lines(self, percent: bool) -> list[str]:
        ends = [ratio_cell(end, percent) for end in self._interval or ()]
        return [f"95% interval of F1: {' to '.join(ends)}"] if ends else []

    @property
    def _totals(self) -> dict[str, Counts]:
        names = _KIND_NAMES if self._run.weights.coreness is not None else {**_KIND_NAMES, "core_fe": "FEs"}
        kinds = {names[kind]: counts for kind, counts in self.by_kind.items() if counts.gold or counts.system}
        return {**kinds, "Total": self.total}

    @property
    def _footer(self) -> list[str]:
        reasons = ", ".join(f"{reason}: {count}" for reason, count in self._run.skip_reasons.items())
        count = scored_and_skipped(self.scored, self.skipped)
        return [*self._run.answers.lines(), f"{count} ({reasons})" if reasons else count]

    def _lines(self) -> Iterator[str]:
        shown, percent = self._shown, self._shown.percent
        if shown.shows_sentences:
            from framecmp.report.sentences import sentence_lines

            yield from sentence_lines(self._run, shown)
        for groups in self._breakdowns:
            header = (groups.grouping.title, "Lost", "Gold", "System", "Prec.", "Recall", "F1")
            yield from (*table(header, groups.cells(percent) + _macro_row(groups, percent)), "")
        if shown.analyze:
            yield from (*_cause_lines(self._analysis, self._run), "")
        yield from (*table(("", *COUNT_HEADER), count_rows(self._totals, percent), bold_last=True), "")
        for line in (*self._interval_lines(percent), *self._footer):
            yield from wrapped(line, "", "  ")
        yield self.signature

    def _tables(self) -> Iterator[Table]:
        """Yield a table for each --by, or else that of the totals."""
        percent = self._shown.percent
        notes = [f"F1 of all items: {ratio_cell(self.total.f1, percent)}"] if self._breakdowns else []
        notes = [f"{note}." for note in notes + self._interval_lines(percent)]
        wanted: list[Breakdown | None] = [*self._breakdowns] or [None]
        for groups in wanted:
            by, title, found = (
                (groups.by, groups.grouping.title, groups.rows) if groups else ("kind", "Items", self._totals)
            )
            data: list[Sequence[object]] = [["by", "group", *Counts().to_dict(), "macro_f1", "signature"]]
            macro_f1 = groups.macro_f1 if groups else None
            for name, each in found.items():
                ratios = scaled((each.precision, each.recall, each.f1, macro_f1), percent)
                data.append([by, name, each.matched, each.gold, each.system, *ratios, self.signature])
            rows = [[title, *COUNT_HEADER], *count_rows(found, percent), *_macro_row(groups, percent)]
            yield Table(rows, notes, self.signature, data)


def count_rows(named: Mapping[str, Counts], percent: bool = False) -> list[list[str]]:
    return [[name, *count_cells(counts, percent)] for name, counts in named.items()]


def _macro_row(groups: Breakdown | None, percent: bool) -> list[list[str]]:
    if not (groups and groups.shows_macro_f1):
        return []
    return [["Macro F1", *[""] * (len(COUNT_HEADER) - 1), ratio_cell(groups.macro_f1 or 0, percent)]]


def _cause_lines(analysis: dict[str, Any], run: Run) -> Iterator[str]:
    from framecmp.analysis.errors.causes import largest_causes

    causes = largest_causes(analysis, run)
    whole = sum(gold + system for _, _, gold, system in causes)
    rows = [
        [name, str(count), f"{gold:.1f}", f"{system:.1f}", f"{ratio(gold + system, whole):.1%}"]
        for name, count, gold, system in causes
    ]
    yield from table(("Cause", "Count", "Gold lost", "System lost", "Share"), rows) if whole else ["No point was lost."]
    for level, confusions in analysis["confusions"].items():
        if confusions:
            yield from ("", Styled(f"Commonest {level.removesuffix('s')} confusions (gold -> system)", "bold"))
        for each in confusions[:_CONFUSIONS_LISTED]:
            system, example = each["system"].partition(".")[2] if level == "roles" else each["system"], each["example"]
            yield from wrapped(f"{each['gold']} -> {system}", f"{each['count']:5}  ", " " * 9)
            yield from wrapped(f'{example["sentence"]}: "{elided(example["words"], 48)}"', " " * 9)
