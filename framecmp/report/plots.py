"""Figures for one column of a paper, as `--plot` draws them. They can be read in grey."""

from __future__ import annotations

import os
import re
import warnings
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from importlib.util import find_spec
from io import BytesIO
from typing import Any, NamedTuple, cast

from framecmp.analysis.errors.breakdown import NO_GROUP
from framecmp.analysis.errors.causes import largest_causes
from framecmp.analysis.statistics.estimates import Estimate, Estimator, Groups
from framecmp.errors import UsageError
from framecmp.files.output import written_whole
from framecmp.files.source import StrPath
from framecmp.layout import elided, printable
from framecmp.report.result import Result

_INCHES_WIDE, _INCHES_PER_LINE = 3.3, 0.117
_MOST_GROUPS, _MOST_MARKS = 15, 80
_LABEL_WIDTH, _LEGEND_WIDTH, _MARK_WIDTH = 90, 190, 30  # In points.
_LONGEST_NAME = 100
_MARKERS = "os^Dv<>p"
_GREYS = ("black", "white", "0.6")
_LETTERS_MISSING = "the figure's font lacks letters of some names; write .svg, or set font.family in your matplotlibrc"
_STYLE: dict[Any, Any] = {
    "font.size": 7,
    "axes.spines.top": False,
    "axes.spines.right": False,
    # A name stays text, whatever $ or _ it holds.
    "text.parse_math": False,
    "text.usetex": False,
    "svg.fonttype": "none",
    "pdf.fonttype": 42,  # Many publishers refuse Type 3 fonts.
    "svg.hashsalt": "framecmp",  # With this and without a date, the same numbers give the same file.
    "savefig.bbox": "standard",
}
# By a file's ending: its metadata, the key there for the signature, and the bytes by which it then shows as ours.
_FILE_TYPES: dict[str, tuple[dict[str, str | None], str, bytes]] = {
    "pdf": ({"Creator": "framecmp", "CreationDate": None}, "Subject", b"/Creator (framecmp)"),
    "svg": ({"Creator": "framecmp", "Date": None}, "Description", b"<dc:title>framecmp</dc:title>"),
    "png": ({"Software": "framecmp"}, "Description", b"tEXtSoftware\0framecmp"),
}


class Panel(NamedTuple):
    title: str
    rows: Sequence[str]
    legend: Sequence[str]
    row_height: float  # In lines of text.
    draw: Callable[[Any], Any]  # Takes matplotlib's axes, and returns what the legend shows.


Draw = Callable[[Sequence[Panel], str], list[str]]  # Takes the panels and the signature, and returns its warnings.
Series = tuple[str, Sequence[Estimate | None]]  # A system's name, and its figure in each row.


def scores_panel(title: str, rows: Sequence[str], series: Sequence[Series], percent: bool) -> Panel:
    """Return a panel with a mark for each F1, and a line for its interval."""
    scale, count = 100 if percent else 1, len(series)

    def draw(axes: Any) -> Any:
        for number, (_, estimates) in enumerate(series):
            places = [row + (number - (count - 1) / 2) * 0.8 / count for row, each in enumerate(estimates) if each]
            scores, lows, highs = ([scale * (e.f1, *e.interval)[at] for e in estimates if e] for at in range(3))
            axes.hlines(places, lows, highs, color="0.3", linewidth=0.7)
            look = {"marker": _MARKERS[number % len(_MARKERS)], "markerfacecolor": _GREYS[number % len(_GREYS)]}
            axes.plot(scores, places, linestyle="", color="black", ms=3.5, mew=0.6, **look)
        for row in range(0, len(rows), 2) if count > 1 else ():
            axes.axhspan(row - 0.5, row + 0.5, color="0.94", linewidth=0, zorder=0)
        axes.set_xlabel("F1, with 95% interval")
        return axes.lines

    return Panel(title, rows, [name for name, _ in series] if count > 1 else [], count * 0.55 + 0.7, draw)


def groups_panel(groups: Groups, systems: Sequence[tuple[str, range]], percent: bool) -> Panel:
    """Draw the groups with most gold points that fit, in the table's order. A system is its name and its runs."""
    first = groups.summed(systems[0][1])
    with_gold = {name: counts.gold for name, counts in first.rows.items() if counts.gold and name != NO_GROUP}
    room = min(_MOST_GROUPS, max(_MOST_MARKS // len(systems), 6))
    largest = sorted(with_gold, key=lambda name: (-with_gold[name], name))[:room]
    rows = [name for name in with_gold if name in largest] or [NO_GROUP]
    title = first.grouping.title + (f" ({room} largest of {len(with_gold)})" if len(with_gold) > room else "")
    found = ((name, groups.estimates(groups.summed(runs).rows.keys() & rows, runs)) for name, runs in systems)
    return scores_panel(title, rows, [(name, list(map(estimates.get, rows))) for name, estimates in found], percent)


def score_panels(result: Result) -> list[Panel]:
    """Return a panel for each --by of a score, and for --analyze one with a bar for each cause."""
    run, shown = result._run, result._shown
    groupings = (Groups(Estimator.of_run(run, shown), by, result._training) for by in shown.groupings)
    panels = [groups_panel(groups, [("", range(1))], shown.percent) for groups in groupings]
    if not shown.analyze:
        return panels
    causes = largest_causes(result._analysis, run)

    def draw(axes: Any) -> Any:
        gold, look = [cause[2] for cause in causes], {"height": 0.6, "edgecolor": "black", "linewidth": 0.5}
        axes.barh(range(len(causes)), gold, color="0.3", **look)
        axes.barh(range(len(causes)), [cause[3] for cause in causes], left=gold, color="0.85", **look)
        axes.set_xlabel("Points lost" if causes else "No point was lost")
        return axes.containers

    legend = ["Gold lost", "System lost"] if causes else []
    return [*panels, Panel("Cause", [cause[0] for cause in causes], legend, 2.3, draw)]


@contextmanager
def figure_file(path: StrPath, *inputs: object, force: bool) -> Iterator[Draw]:
    """Open the file of --plot, as `written_whole` does. Yield a function that draws into it."""
    ending = os.path.splitext(path)[1].lower().removeprefix(".")
    if ending not in _FILE_TYPES:
        raise UsageError(f"--plot is {os.fspath(path)!r}; name a file that ends in .pdf, .svg or .png")
    if not find_spec("matplotlib"):
        raise UsageError("--plot needs matplotlib, which is in framecmp's extra `plots`: pip install matplotlib")
    metadata, signature_key, mark = _FILE_TYPES[ending]

    def is_ours(content: bytes) -> bool:
        # Inkscape keeps the metadata of a figure that somebody has worked on.
        return mark in content and b"xmlns:inkscape" not in content

    def draw(panels: Sequence[Panel], signature: str) -> list[str]:
        import matplotlib

        content = BytesIO()
        with matplotlib.rc_context(_STYLE), warnings.catch_warnings(record=True) as caught:
            warnings.simplefilter("always")
            figure(panels).savefig(content, format=ending, dpi=300, metadata={**metadata, signature_key: signature})
        cast("Any", stream).buffer.write(content.getvalue())
        return [_LETTERS_MISSING] if ending != "svg" and any("missing from" in str(w.message) for w in caught) else []

    with written_whole(path, *inputs, force=force, is_replaceable=is_ours) as stream:
        yield draw


def figure(panels: Sequence[Panel]) -> Any:
    """Return a matplotlib figure with the panels one below the other, each with its own legend."""
    from matplotlib.figure import Figure

    layouts, heights = [], []
    for panel in panels:
        labels, legend = list(map(_label, panel.rows)), [_label(name, _LEGEND_WIDTH) for name in panel.legend]
        widest = max(map(_width, "\n".join(legend).split("\n")))
        count = max(1, int((_LEGEND_WIDTH + _MARK_WIDTH) / (widest + _MARK_WIDTH)))  # The legend's columns.
        row_height = max([panel.row_height, *(label.count("\n") + 1.4 for label in labels)])
        layouts.append((labels, legend, count))
        # In lines of text. The title and the axis take six.
        heights.append(6 + len(labels) * row_height + sum(1.5 + label.count("\n") for label in legend[::count]))
    whole = Figure((_INCHES_WIDE, _INCHES_PER_LINE * sum(heights)), layout="constrained")
    parts = whole.subfigures(len(panels), squeeze=False, height_ratios=heights)[:, 0]
    for part, panel, (labels, legend, count) in zip(parts, panels, layouts, strict=True):
        axes = part.subplots()
        handles = panel.draw(axes)
        axes.set_yticks(range(len(labels)), labels)
        axes.set_ylim(max(len(panel.rows), 1) - 0.5, -0.5)
        axes.grid(axis="x", color="0.85", linewidth=0.5)
        axes.set_axisbelow(True)
        part.suptitle(panel.title, x=0.02, ha="left", size="medium", weight="bold")
        if legend:
            part.legend(handles, legend, loc="outside lower center", ncols=count, frameon=False, columnspacing=1)
    return whole


def _width(text: str) -> float:
    from matplotlib.font_manager import FontProperties
    from matplotlib.textpath import text_to_path

    return text_to_path.get_text_width_height_descent(text, FontProperties(), ismath=False)[0]


def _label(name: str, width: float = _LABEL_WIDTH) -> str:
    """Break a name into lines, if possible after a space or a mark. Cut out the middle of a huge one."""
    lines = [""]
    for word in re.findall(r"[^ ._/-]*.", elided(printable(name), _LONGEST_NAME)):
        for part in [word] if _width(word) <= width else word:
            if _width(lines[-1] + part) > width:
                lines.append("")
            lines[-1] += part
    return "\n".join(line.rstrip() for line in lines)
