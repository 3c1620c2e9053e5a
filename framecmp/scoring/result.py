"""Totals, and the result that callers get."""

from __future__ import annotations

import copy
import math
from collections import Counter
from collections.abc import Sequence
from typing import Any, TypeVar

from framecmp.counts import COUNT_HEADER, Counts, count_cells
from framecmp.errors import UsageError
from framecmp.items.item import ENTITY, TARGET
from framecmp.notebook import html_table
from framecmp.notices import Notices, scored_and_skipped
from framecmp.pairing.pair import Skipped
from framecmp.pairing.sentence_groups import SentenceGroups
from framecmp.scoring.answer_counts import AnswerCounts
from framecmp.scoring.guesses import Guesses
from framecmp.scoring.matching import ScoredSentence
from framecmp.scoring.view import View
from framecmp.scoring.weights import KINDS, Weights

V = TypeVar("V")


class Tally:
    """Everything that a run adds up."""

    def __init__(self, weights: Weights, notices: Notices, views: Sequence[View] = ()) -> None:
        self.tells_core_fes = weights.coreness is not None
        self.answers = AnswerCounts()
        self.guesses = Guesses()
        self.notices = notices
        self.views = list(views)
        self.sums = {kind: [0.0, 0.0, 0.0] for kind in (*KINDS, TARGET)}
        # Whole and half points add up exactly in any order. Partial credits do not, so they are summed at the end.
        self.partial_credits: Counter[tuple[str, float]] = Counter()
        self.sentences = SentenceGroups()  # Those that were scored.
        self.in_gold = 0  # The number of gold records so far, scored or skipped. Reports number sentences by it.
        self.skipped: Counter[str] = Counter()

    def add(self, scored: ScoredSentence | Skipped | None) -> None:
        if scored is None:
            return
        if isinstance(scored, Skipped):
            self.skipped[scored.reason] += 1
            self.in_gold += scored.gold_records
            self.answers.add(scored.outcomes)
            return
        if scored.pair.outcomes:
            self.answers.add(scored.pair.outcomes)
        self.in_gold += scored.pair.gold_records
        self.sentences.add(scored.pair)
        if scored.pair.guess:
            self.guesses.add(scored, scored.pair.guess)
        for kind, _, _, credit, gold_weight, system_weight, route in scored.matches:
            sums = self.sums[kind]
            if route:
                self.partial_credits[kind, credit] += 1
            else:
                sums[0] += credit
            sums[1] += gold_weight
            sums[2] += system_weight
        for view in self.views:
            view.observe(scored)

    def merge(self, other: Tally) -> None:
        self.notices.merge(other.notices)
        self.partial_credits.update(other.partial_credits)
        self.sentences.merge(other.sentences)
        self.in_gold += other.in_gold
        self.answers.merge(other.answers)
        self.guesses.merge(other.guesses)
        self.skipped.update(other.skipped)
        for kind, sums in other.sums.items():
            self.sums[kind] = [own + more for own, more in zip(self.sums[kind], sums, strict=True)]
        for view, other_view in zip(self.views, other.views, strict=True):
            view.merge(other_view)

    @property
    def scored(self) -> int:
        return len(self.sentences)

    def counts(self, kind: str) -> Counts:
        matched, gold, system = self.sums[kind]
        credits = (credit * count for (of, credit), count in self.partial_credits.items() if of == kind)
        return Counts(math.fsum([matched, *credits]), gold, system)

    def view(self, kind: type[V]) -> V | None:
        return next((view for view in self.views if isinstance(view, kind)), None)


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

    def __init__(self, signature: str, tally: Tally, percent: bool = False) -> None:
        if tally.counts(ENTITY).gold:
            tally.sentences.check_entities_count_once()
        self._tally = tally
        self._percent = percent  # Only for tables.
        self.signature = signature
        self.by_kind = {kind: tally.counts(kind) for kind, sums in tally.sums.items() if kind in KINDS or any(sums)}
        self.total = sum(self.by_kind.values(), Counts())
        self.scored = tally.scored
        self.skipped = sum(tally.skipped.values())
        notes = [note for view in tally.views for note in view.warnings(self.by_kind)]
        self.warnings = [*tally.notices.lines(), *tally.guesses.warnings(self.total), *notes]
        if not self.scored:
            self.warnings.append("no sentence was scored, so the zeros mean nothing")

    def __add__(self, other: Result) -> Result:
        if not isinstance(other, Result):
            return NotImplemented
        if not self.scored + self.skipped:
            return other
        if not other.scored + other.skipped:
            return self
        if self.signature != other.signature:
            raise UsageError(f"results of different settings do not add up: {self.signature}, {other.signature}")
        if [view.merge_key for view in self._tally.views] != [view.merge_key for view in other._tally.views]:
            raise UsageError(
                "results add up only if both were made with the same by, train, analyze, ci, verbose, worst and frame"
            )
        tally, following = copy.deepcopy(self._tally), copy.deepcopy(other._tally)
        for view in following.views:
            view.renumber(tally.in_gold)
        tally.merge(following)
        return Result(self.signature, tally, self._percent)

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
            *self._tally.answers.lines(),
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
        for view in self._tally.views:
            if (rows := view.item_rows()) is not None:
                return list(rows)
        raise UsageError("this result has not kept its items; score with verbose=True")

    def to_dict(self) -> dict[str, Any]:
        """Return what `framecmp score --json` prints."""
        sentences: dict[str, Any] = {"scored": self.scored, "skipped": self.skipped}
        described: dict[str, Any] = {
            "signature": self.signature,
            "sentences": sentences,
            "skip_reasons": dict(self._tally.skipped),
            "total": self.total.to_dict(),
            "by_kind": {kind: counts.to_dict() for kind, counts in self.by_kind.items()},
            "warnings": list(self.warnings),
        }
        if self._tally.answers:
            described["answers"] = self._tally.answers.to_dict()
        for view in self._tally.views:
            view.describe(described, self._tally.sentences)
        return described
