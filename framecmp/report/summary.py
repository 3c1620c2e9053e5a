"""The text report of a score."""

from __future__ import annotations

from collections.abc import Iterator

from framecmp.analysis.errors.breakdown import Breakdown, loss
from framecmp.analysis.errors.causes import Causes
from framecmp.analysis.errors.losses import CAUSES
from framecmp.analysis.statistics.interval import Interval
from framecmp.counts import COUNT_HEADER, count_cells
from framecmp.notices import plural
from framecmp.report.layout import Styled, elided, fraction, table, wrapped
from framecmp.scoring.result import Result

_KIND_NAMES = {
    "target": "Targets",
    "frame": "Frames",
    "core_fe": "Core FEs",
    "noncore_fe": "Non-core FEs",
    "support": "Supports",
    "entity": "Named entities",
}
GROUP_NAMES = {"frame": "Frame", "fe": "FE", "document": "Document"}


def total_rows(result: Result) -> list[list[str]]:
    names = _KIND_NAMES if result._tally.tells_core_fes else {**_KIND_NAMES, "core_fe": "FEs"}
    kinds = [(names[kind], counts) for kind, counts in result.by_kind.items() if counts.gold or counts.system]
    return [[name, *count_cells(counts)] for name, counts in [*kinds, ("Total", result.total)]]


def sentence_count(result: Result) -> str:
    reasons = ", ".join(f"{reason}: {count}" for reason, count in result._tally.skipped.items())
    return f"{plural(result.scored, 'sentence')} scored, {result.skipped} skipped" + (
        f" ({reasons})" if reasons else ""
    )


def interval_line(interval: Interval, result: Result) -> str:
    low, high = interval.bounds(result._tally.sentences)
    return f"95% interval of F1: {fraction(low)} to {fraction(high)}"


def score_lines(result: Result) -> Iterator[str]:
    """Yield the report from after its sentences, which `SentenceTexts` draws during the run."""
    tally = result._tally
    if breakdown := tally.view(Breakdown):
        yield from _breakdown_lines(breakdown)
        yield ""
    if causes := tally.view(Causes):
        yield from _cause_lines(causes)
        yield ""
    yield from table(("", *COUNT_HEADER), total_rows(result), bold_last=True)
    yield ""
    if interval := tally.view(Interval):
        yield interval_line(interval, result)
    for line in tally.answers.lines():
        yield from wrapped(line, "", "  ")
    yield from wrapped(sentence_count(result), "", "  ")
    yield result.signature


def _breakdown_lines(breakdown: Breakdown) -> Iterator[str]:
    rows = [[name, f"{loss(counts):.1f}", *count_cells(counts)[1:]] for name, counts in breakdown.rows()]
    return table((GROUP_NAMES[breakdown.by], "Lost", "Gold", "System", "Prec.", "Recall", "F1"), rows)


def _cause_lines(causes: Causes) -> Iterator[str]:
    found = causes.largest_first()
    whole = sum(lost.gold_lost + lost.system_lost for _, lost in found)
    if not found or not whole:
        yield "No point was lost."
        return
    rows = [
        [
            CAUSES[cause],
            str(lost.count),
            f"{lost.gold_lost:.1f}",
            f"{lost.system_lost:.1f}",
            f"{(lost.gold_lost + lost.system_lost) / whole:.1%}",
        ]
        for cause, lost in found
    ]
    yield from table(("Cause", "Count", "Gold lost", "System lost", "Share"), rows)
    for level, title in (("frames", "frame"), ("roles", "role")):
        if confusions := causes.confusions(level):
            yield ""
            yield Styled(f"Commonest {title} confusions (gold -> system)", "bold")
        for gold, system, count, example in confusions:
            system_name = system.partition(".")[2] if level == "roles" else system
            yield from wrapped(f"{gold} -> {system_name}", f"{count:5}  ", " " * 9)
            yield from wrapped(f'{example.sentence}: "{elided(example.words, 48)}"', " " * 9)
