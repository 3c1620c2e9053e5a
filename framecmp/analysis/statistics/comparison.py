"""Several systems on the same sentences, each with one run or more."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from statistics import fmean, stdev
from typing import Any, NamedTuple

import numpy as np

from framecmp.analysis.errors.breakdown import loss
from framecmp.analysis.statistics import resampling
from framecmp.analysis.statistics.interval import Sampling
from framecmp.analysis.statistics.shared_sentences import SharedSentences
from framecmp.counts import Counts, ratio_cell
from framecmp.notebook import html_table
from framecmp.notices import scored_and_skipped
from framecmp.pairing.outcome import STATUSES

_SENTENCES_LISTED = 5


class SentenceChange(NamedTuple):
    """A sentence on which a system differs from the first.

    Attributes:
        number: The number of the gold's record, from 1.
        points: How many fewer points the system loses here than the first does, as a mean over their runs.
        text: The sentence, cut short if it is long.
    """

    number: int
    points: float
    text: str


@dataclass(frozen=True)
class ComparedSystem:
    """One system of a `Comparison`.

    Attributes:
        name: The name that it was given, or else its path.
        runs: The `Counts` of each run.
        interval: The lower and upper end of the 95% interval of `f1_mean`.
        p_value: The two-sided p of its gap to the first system. None for the first system.
        p_holm: That p after Holm's correction for testing several systems. With only two, it equals `p_value`.
        gained: The five sentences on which it gains most over the first system.
        lost: The five on which it loses most.
        answers: For a language model's answers, what `score` gives under `answers`,
            summed over the runs. Otherwise None.
    """

    name: str
    runs: list[Counts]
    interval: tuple[float, float]
    p_value: float | None
    gained: list[SentenceChange]
    lost: list[SentenceChange]
    answers: dict[str, Any] | None = None
    p_holm: float | None = None

    @property
    def total(self) -> Counts:
        """The sum of the runs' counts."""
        return sum(self.runs, Counts())

    @property
    def f1_mean(self) -> float:
        """The mean F1 of the runs."""
        return fmean(run.f1 for run in self.runs)

    @property
    def f1_sd(self) -> float | None:
        """The sample standard deviation of the runs' F1, or None if there is one run."""
        return stdev(run.f1 for run in self.runs) if len(self.runs) > 1 else None

    def to_dict(self) -> dict[str, Any]:
        """Return the system's entry in what `framecmp compare --json` prints."""
        return {
            "name": self.name,
            "total": {**self.total.to_dict(), "f1_interval": list(self.interval)},
            "runs": [run.to_dict() for run in self.runs],
            "f1_mean": self.f1_mean,
            "f1_sd": self.f1_sd,
            "p_value": self.p_value,
            "p_holm": self.p_holm,
            "gained": [change._asdict() for change in self.gained],
            "lost": [change._asdict() for change in self.lost],
            **({"answers": self.answers} if self.answers else {}),
        }


@dataclass(frozen=True, repr=False)
class Comparison:
    """What `compare` found. A notebook shows it as a table.

    Attributes:
        signature: Every setting that can change the numbers. Quote it beside them.
        scored: The number of the gold's sentences that were scored for all systems.
        skipped: The number of the gold's sentences that were left out.
        systems: Each system in the order given, with its `name`, `runs`, `total`, `f1_mean`, `f1_sd`, `interval`,
            `p_value` and `p_holm`.
        warnings: Reasons why the numbers may not mean what they seem to.
    """

    signature: str
    scored: int
    skipped: int
    systems: list[ComparedSystem]
    warnings: list[str]
    _percent: bool = False  # Only for tables.

    def to_dict(self) -> dict[str, Any]:
        """Return what `framecmp compare --json` prints."""
        return {
            "signature": self.signature,
            "sentences": {"scored": self.scored, "skipped": self.skipped},
            "systems": [system.to_dict() for system in self.systems],
            "warnings": self.warnings,
        }

    def __repr__(self) -> str:
        label = " p_holm=" if is_corrected(self) else " p="
        systems = (
            f"{system.name} f1={_f1_cell(system)}" + (_p_cell(system) and (label + _p_cell(system)).replace("=<", "<"))
            for system in self.systems
        )
        return f"<Comparison: {', '.join(systems)}>"

    def _repr_html_(self) -> str:
        header, *rows = table_rows(self)
        warnings = (f"warning: {warning}" for warning in self.warnings)
        return html_table(header, rows, [*table_notes(self), *count_lines(self), self.signature, *warnings])


def has_several_runs(comparison: Comparison) -> bool:
    return any(len(system.runs) > 1 for system in comparison.systems)


def is_corrected(comparison: Comparison) -> bool:
    return len(comparison.systems) > 2


def mean_precision_and_recall(system: ComparedSystem) -> tuple[float, float]:
    return fmean(run.precision for run in system.runs), fmean(run.recall for run in system.runs)


def _f1_cell(system: ComparedSystem, percent: bool = False) -> str:
    return " ± ".join(ratio_cell(each, percent) for each in (system.f1_mean, system.f1_sd) if each is not None)


def _p_cell(system: ComparedSystem) -> str:
    p = system.p_value if system.p_holm is None else system.p_holm
    if p is None:
        return ""
    return "<0.0001" if p < 0.0001 else f"{p:.4f}"


def table_rows(comparison: Comparison) -> list[list[str]]:
    """Return the header, and then a row for each system."""
    percent = comparison._percent
    rows = [
        ["System", "Runs", "Precision", "Recall", "F1", "95% interval", "p (Holm)" if is_corrected(comparison) else "p"]
    ]
    for system in comparison.systems:
        ratios = (ratio_cell(ratio, percent) for ratio in mean_precision_and_recall(system))
        interval = "-".join(ratio_cell(end, percent) for end in system.interval)
        rows.append([system.name, str(len(system.runs)), *ratios, _f1_cell(system, percent), interval, _p_cell(system)])
    return rows if has_several_runs(comparison) else [[name, *figures] for name, _, *figures in rows]


def table_notes(comparison: Comparison) -> Iterator[str]:
    if not has_several_runs(comparison):
        yield "p: two-sided paired randomisation test against the first system"
    else:
        yield "Scores are means over runs, and F1 has its sample standard deviation"
        if len(comparison.systems) > 1:
            yield "p: two-sided Welch test against the first system, over runs and sentences"
    if is_corrected(comparison):
        yield f"Each p is shown after Holm's correction for {len(comparison.systems) - 1} tests"


def count_lines(comparison: Comparison) -> Iterator[str]:
    for system in comparison.systems:
        if system.answers:
            yield f"Questions of {system.name}: " + ", ".join(
                f"{system.answers[name]} {name}" for name in ("asked", *STATUSES)
            )
    yield scored_and_skipped(comparison.scored, comparison.skipped)


class _Statistics:
    """The figures of systems, each of which is given as the indexes of its runs."""

    def __init__(self, shared: SharedSentences, sampling: Sampling) -> None:
        self._sentences = sentences = shared.sentences
        self._mixed_texts = shared.mixed_texts
        self._sampling = sampling.samples, sampling.seed
        self._counts = np.array([[(run.matched, run.gold, run.system) for run in each.counts] for each in sentences])

    def totals(self, runs: range) -> list[Counts]:
        return [Counts(*(math.fsum(column) for column in self._counts[:, run].T)) for run in runs]

    def changes(self, first: range, runs: range) -> list[SentenceChange]:
        found = []
        for position, text, _, counts in self._sentences:
            before, after = (fmean(loss(counts[run]) for run in system) for system in (first, runs))
            if position is not None and (points := round(before - after, 9)):
                found.append(SentenceChange(position + 1, points, text))
        return found

    def percentile_interval(self, runs: range) -> tuple[float, float]:
        return resampling.f1_interval(self._table(runs), *self._sampling)

    def randomisation_p(self, first: range, runs: range) -> float:
        table = self._table([*first, *runs])
        return resampling.p_value(table[:, 0], table[:, 1], *self._sampling)

    def welch_interval(self, runs: range) -> tuple[float, float]:
        # Imported late: scipy is slow to load.
        from framecmp.analysis.statistics import welch

        return welch.interval(self._scores(runs), self._sentence_variance(range(0), runs))

    def welch_p(self, first: range, runs: range) -> float:
        from framecmp.analysis.statistics import welch

        return welch.p_value(self._scores(first), self._scores(runs), self._sentence_variance(first, runs))

    def _scores(self, runs: range) -> list[float]:
        return [total.f1 for total in self.totals(runs)]

    def _sentence_variance(self, first: range, runs: range) -> float:
        """Return the bootstrap variance of the mean F1 of `runs`, less that of `first` if it has any runs."""
        factors = [*(-1 / len(first) for _ in first), *(1 / len(runs) for _ in runs)]
        return resampling.bootstrap_variance(self._table([*first, *runs]), factors, *self._sampling)

    def _table(self, runs: Sequence[int]) -> resampling.Floats:
        mixed_texts = {text for run in runs for text in self._mixed_texts[run]}
        return resampling.units(self._counts[:, runs], [each.checksum for each in self._sentences], mixed_texts)


def compare_counts(
    systems: Sequence[tuple[str, int]], shared: SharedSentences, sampling: Sampling
) -> list[ComparedSystem]:
    """Test each system against the first. `systems` has each one's name and number of runs, in the runs' order."""
    figures = _Statistics(shared, sampling)
    if all(size == 1 for _, size in systems):
        interval, test = figures.percentile_interval, figures.randomisation_p
    else:
        interval, test = figures.welch_interval, figures.welch_p
    first, runs = range(systems[0][1]), range(0)
    compared = []
    for name, size in systems:
        runs = range(runs.stop, runs.stop + size)
        changes = sorted(figures.changes(first, runs), key=lambda change: -abs(change.points))
        gained = [change for change in changes if change.points > 0][:_SENTENCES_LISTED]
        lost = [change for change in changes if change.points < 0][:_SENTENCES_LISTED]
        p = None if runs == first else test(first, runs)
        compared.append(ComparedSystem(name, figures.totals(runs), interval(runs), p, gained, lost))
    corrected = holm([system.p_value for system in compared if system.p_value is not None])
    return [replace(system, p_holm=p) for system, p in zip(compared, [None, *corrected], strict=True)]


def holm(p_values: Sequence[float]) -> list[float]:
    """Multiply the smallest p by the number of tests, the next by one less, and so on, keeping their order."""
    corrected, highest = list(p_values), 0.0
    for rank, (p, at) in enumerate(sorted((p, at) for at, p in enumerate(p_values))):
        corrected[at] = highest = max(highest, min(1.0, p * (len(p_values) - rank)))
    return corrected
