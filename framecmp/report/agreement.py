"""The result of `agree`, with its text and its table."""

from __future__ import annotations

import os
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import combinations, groupby
from typing import Any, NamedTuple, cast

from framecmp.analysis.statistics import Interval
from framecmp.layout import Styled, Table, elided, fraction, html_table, printable, table, wrapped
from framecmp.notices import plural

_ROWS_LISTED = 20
_WIDEST_FILLER = 40
_OF_A_PAIR = {
    "targets.f1": "Targets F1",
    "frames.agreement": "Same frame",
    "frames.kappa": "Kappa",
    "roles.f1": "Roles F1",
}
ALPHA = "frames.alpha"


class Overlap(NamedTuple):
    """How many items both annotators marked (`matched`), how many each did (`a` and `b`), and the `f1` of that."""

    matched: int
    a: int
    b: int
    f1: float | None


class SameFrames(NamedTuple):
    """How many shared targets have the `same` frame, their share (`agreement`), Cohen's `kappa`, and `alpha`."""

    same: int
    agreement: float | None
    kappa: float | None
    alpha: float | None


class GroupFrames(NamedTuple):
    """Krippendorff's nominal `alpha` of the frames, on the targets that at least two annotators marked."""

    alpha: float | None


class Difference(NamedTuple):
    """One thing on which the annotators `a` and `b` differ, as a row of `--items`. What one lacks is None.

    Its `kind` is "target" if only one marked the target, "frame" if they chose different frames, and else "role".
    `a_place` and `b_place` are the sentence's file and line.
    """

    a: str
    b: str
    a_place: str | None
    b_place: str | None
    id: str
    text: str
    kind: str
    target: str
    a_frame: str | None
    b_frame: str | None
    a_role: str | None
    b_role: str | None
    a_filler: str | None
    b_filler: str | None


@dataclass(frozen=True, kw_only=True)
class _AnyAgreement:
    signature: str
    files: tuple[str, ...]
    confusions: list[tuple[str, str, int]] | None
    by_fe: dict[str, Overlap] | None
    intervals: Mapping[str, Interval | None]
    warnings: list[str]

    def __str__(self) -> str:
        return "\n".join(map(printable, self._lines()))

    def _repr_html_(self) -> str:
        (found,) = self._tables()
        return html_table(found.rows, [*found.notes, found.signature], self.warnings)

    def _described(self, **parts: Any) -> dict[str, Any]:
        for name, interval in self.intervals.items():
            part, _, figure = name.partition(".")
            parts[part][f"{figure}_interval"] = interval and list(interval)
        if self.confusions is not None:
            key = "frames" if self.by_fe is None else "roles"
            parts["confusions"] = [{key: names, "count": count} for *names, count in self.confusions]
        return {"signature": self.signature, "files": list(self.files), **parts, "warnings": self.warnings}

    @property
    def _pairs(self) -> list[Agreement]:
        return getattr(self, "pairs", [cast("Agreement", self)])

    def _figure(self, name: str) -> float | None:
        part, _, figure = name.partition(".")
        return getattr(getattr(self, part), figure, None)

    def _cell(self, name: str) -> str:
        """Return a ratio, with its interval if it has one."""
        return _ratio(self._figure(name)) + (f" ({_ends(ends)})" if (ends := self.intervals.get(name)) else "")

    def _alpha_lines(self) -> list[str]:
        line = f"Krippendorff's alpha of the frames, for {len(self.files)} annotators: {self._cell(ALPHA)}"
        return [line] if self._pairs[0].frames else []

    def _lines(self) -> Iterator[str]:
        pairs, by_fe = self._pairs, self.by_fe or {}
        for pair in pairs:
            yield from _difference_lines(pair.differences or [], self.files)
        if rows := [[fe, str(n), str(a + b - 2 * n), _ratio(f1)] for fe, (n, a, b, f1) in by_fe.items() if f1 != 1]:
            yield from (*table(("FEs with the most disagreements", "Both", "Only one", "F1"), rows[:_ROWS_LISTED]), "")
        if self.confusions is not None:
            title, noun = ("Frames", "frame") if self.by_fe is None else ("FEs", "FE")
            rows = [[f"{one} / {other}", str(count)] for one, other, count in self.confusions[:_ROWS_LISTED]]
            yield from table((f"{title} most often confused", "Count"), rows) if rows else [f"No {noun} was confused."]
            yield ""
        yield from _group_lines(self) if len(pairs) > 1 else _pair_lines(pairs[0])
        yield self.signature

    def _tables(self) -> list[Table]:
        """Return a table with a row for each pair of annotators."""
        ends = ("", "_low", "_high") if self._pairs[0].intervals else ("",)

        def figures(of: _AnyAgreement, name: str) -> list[float | None]:
            return [of._figure(name), *(of.intervals.get(name) or (None, None))][: len(ends)]

        columns = [name.replace(".", "_") + end for name in (*_OF_A_PAIR, "alpha_of_all") for end in ends]
        data: list[Sequence[object]] = [["pair", "sentences", *columns, "signature"]]
        rows = [["Pair", "Sentences", *_OF_A_PAIR.values()]]
        for pair in self._pairs:
            name, own = " / ".join(pair.files), (each for figure in _OF_A_PAIR for each in figures(pair, figure))
            data.append([name, pair.scored, *own, *figures(self, ALPHA), pair.signature])
            rows.append([name, str(pair.scored), *map(pair._cell, _OF_A_PAIR)])
        notes = ["In brackets: the 95% interval."] if len(ends) > 1 else []
        return [Table(rows, self._alpha_lines() + notes, self.signature, data)]


@dataclass(frozen=True, kw_only=True)
class Agreement(_AnyAgreement):
    """How far two annotators agree. A ratio that is 0 / 0 is None. `print` gives the command's report.

    Attributes:
        signature: Every setting that can change the numbers.
        files: The paths of the two annotators' files. Records in memory are called "annotator 1" and so on.
        scored: The number of sentences that were compared.
        skipped: The number of sentences that were left out.
        targets: The targets that both marked, whatever the frame: `matched`, `a`, `b` and `f1`.
        frames: On those targets: `same`, `agreement`, `kappa` and `alpha`. None if a file has only targets.
        roles: The FEs of the targets that have the same frame, like `targets`. None if a file has only targets.
        intervals: With `ci`, the 95% interval of each ratio, by names such as "frames.kappa". Otherwise empty.
        confusions: With `by`, the frames or FEs that were confused, as (name, name, count). Otherwise None.
        by_fe: With `by="fe"`, the figures of `roles` for each FE, most disagreements first. Otherwise None.
        differences: With `verbose`, the rows of `--items`, as named tuples. Otherwise None.
        warnings: Facts about the input that the numbers do not show.
    """

    scored: int
    skipped: int
    targets: Overlap
    frames: SameFrames | None
    roles: Overlap | None
    differences: list[Difference] | None

    def to_dict(self) -> dict[str, Any]:
        """Return what `framecmp agree --json` prints."""
        more: dict[str, Any] = {}
        if self.by_fe is not None:
            more["by_fe"] = {name: overlap._asdict() for name, overlap in self.by_fe.items()}
        if self.differences is not None:
            more["differences"] = [each._asdict() for each in self.differences]
        return self._described(
            sentences={"scored": self.scored, "skipped": self.skipped},
            targets=self.targets._asdict(),
            frames=self.frames and self.frames._asdict(),
            roles=self.roles and self.roles._asdict(),
            **more,
        )


@dataclass(frozen=True, kw_only=True)
class GroupAgreement(_AnyAgreement):
    """How far three or more annotators agree. `print` gives the command's report.

    Attributes:
        signature: Every setting that can change the numbers.
        files: The paths of the annotators' files. Records in memory are called "annotator 1" and so on.
        pairs: The `Agreement` of each two, in the order of the arguments: 1 and 2, 1 and 3, 2 and 3.
        frames: Its `alpha` is Krippendorff's alpha over all annotators. None if a file has only targets.
        intervals: With `ci`, the 95% interval of that, under "frames.alpha". Otherwise empty.
        confusions: With `by`, the confusions of all pairs together. Otherwise None.
        by_fe: With `by="fe"`, the figures for each FE, summed over the pairs. Otherwise None.
        warnings: Facts about the input that the numbers do not show, those of the pairs too.
    """

    pairs: list[Agreement]
    frames: GroupFrames | None

    def to_dict(self) -> dict[str, Any]:
        """Return what `framecmp agree --json` prints."""
        return self._described(frames=self.frames and self.frames._asdict(), pairs=[p.to_dict() for p in self.pairs])


def _ratio(value: float | None) -> str:
    return "n/a" if value is None else fraction(value)


def _ends(interval: Interval | None) -> str:
    return " to ".join(map(fraction, interval)) if interval else "n/a"


def _pair_lines(found: Agreement) -> Iterator[str]:
    shared, a, b, f1 = found.targets
    rows = [["Targets (F1)", *map(str, (a, b, shared)), _ratio(f1), ""]]
    if found.frames and found.roles:
        (same, agreement, kappa, _), (both, a, b, f1) = found.frames, found.roles
        rows.append(["Frames on shared targets", *map(str, (shared, shared, same)), _ratio(agreement), _ratio(kappa)])
        rows.append(["Roles of shared frames (F1)", *map(str, (a, b, both)), _ratio(f1), ""])
    yield from (*table(("", "A", "B", "Both", "Agreement", "Kappa"), rows), "", *_interval_lines({"": found}))
    yield from (*found._alpha_lines(), f"{plural(found.scored, 'sentence')} compared, {found.skipped} skipped")


def _group_lines(found: _AnyAgreement) -> Iterator[str]:
    """Number the files, because two paths are too wide for a row."""
    yield from (f"{number}: {file}" for number, file in enumerate(found.files, 1))
    names = (f"{one} / {other}" for one, other in combinations(range(1, len(found.files) + 1), 2))
    pairs = dict(zip(names, found._pairs, strict=True))
    rows = [
        [name, str(pair.scored), str(pair.skipped), *(_ratio(pair._figure(each)) for each in _OF_A_PAIR)]
        for name, pair in pairs.items()
    ]
    yield from ("", *table(["Pair", "Sentences", "Skipped", *_OF_A_PAIR.values()], rows), "")
    yield from (*_interval_lines(pairs), *found._alpha_lines())


def _interval_lines(pairs: Mapping[str, Agreement]) -> list[str]:
    rows = [
        [f"{name}  {title}".strip(), _ends(pair.intervals[figure])]
        for name, pair in pairs.items()
        for figure, title in _OF_A_PAIR.items()
        if figure in pair.intervals
    ]
    return [*table(["", "95% interval"], rows), ""] if rows else []


def _difference_lines(differences: Sequence[Difference], files: Sequence[str]) -> Iterator[str]:
    """Yield each sentence, and below it what each annotator has. Their names go without the folder that all share."""
    folder, *others = {os.path.dirname(file) for file in files}
    shared = "" if others or not folder else folder + os.sep

    def says(name: str, label: str | None, filler: str | None) -> str:
        words = f' "{elided(filler, _WIDEST_FILLER)}"' if filler else ""
        return f"{label}{words} ({name.removeprefix(shared)})"

    for (*places, text), found in groupby(differences, lambda each: (each.a_place, each.b_place, each.text)):
        yield Styled(", ".join(place.removeprefix(shared) for place in places if place), "bold")
        yield from wrapped(text)
        for each in found:
            is_role = each.kind == "role"
            a, b = (each.a_role, each.b_role) if is_role else (each.a_frame, each.b_frame)
            sides = [says(*side) for side in ((each.a, a, each.a_filler), (each.b, b, each.b_filler)) if side[1]]
            about = f'{each.a_frame} "{each.target}"' if is_role else f'"{each.target}"'
            yield f"  {about}: {'only ' * (len(sides) == 1)}{' or '.join(sides)}"
        yield ""
