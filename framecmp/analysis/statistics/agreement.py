"""How far annotators agree. None of them is the gold."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any, NamedTuple

from framecmp.analysis.statistics.coefficients import cohens_kappa
from framecmp.counts import Counts, ratio
from framecmp.notebook import html_table

Confusions = list[tuple[str, str, int]]


class Overlap(NamedTuple):
    """How many items both annotators marked (`matched`), how many each did (`a` and `b`), and the `f1` of that."""

    matched: int
    a: int
    b: int
    f1: float

    @classmethod
    def of(cls, counts: Counts, swapped: bool) -> Overlap:
        a, b = (counts.system, counts.gold) if swapped else (counts.gold, counts.system)
        return cls(round(counts.matched), round(a), round(b), counts.f1)


class _FramesTuple(NamedTuple):
    same: int
    agreement: float
    kappa: float


class SameFrames(_FramesTuple):
    """The agreement in frames, on the targets that both annotators marked.

    Attributes:
        same: The number of those targets that have the same frame.
        agreement: Their share.
        kappa: Cohen's kappa.
        alpha: Krippendorff's nominal alpha. It is no part of the tuple, which unpacks into the three above.
    """

    alpha: float

    @classmethod
    def of(cls, pairs: Counter[tuple[str, str]], alpha: float) -> SameFrames:
        same = sum(count for (one, other), count in pairs.items() if one == other)
        frames = cls(same, ratio(same, pairs.total()), cohens_kappa(pairs))
        frames.alpha = alpha
        return frames


class GroupFrames(NamedTuple):
    """Krippendorff's nominal `alpha` of the frames, on the targets that at least two annotators marked."""

    alpha: float


def confusions(pairs: Counter[tuple[str, str]]) -> Confusions:
    """Return the pairs of different names, commonest first. It does not matter who chose which."""
    counts = Counter((min(pair), max(pair)) for pair in pairs.elements() if pair[0] != pair[1])
    return [(*pair, count) for pair, count in sorted(counts.items(), key=lambda row: (-row[1], row[0]))]


@dataclass(frozen=True)
class Agreement:
    """How far two annotators agree. A notebook shows it as a table.

    Attributes:
        signature: Every setting that can change the numbers.
        scored: The number of sentences that were compared.
        skipped: The number of sentences that were left out.
        targets: The targets that both marked, whatever the frame: `matched`, `a`, `b` and `f1`.
        frames: On those targets: `same`, `agreement`, `kappa` and `alpha`. None if a file has only targets.
        roles: The FEs of the targets that have the same frame, like `targets`. None if a file has only targets.
        confusions: With `by`, the frames or FEs that were confused, as (name, name, count). Otherwise None.
        warnings: Reasons why the numbers may not mean what they seem to.
        files: The paths of the two annotators' files. Records in memory are called "annotator 1" and so on.
        by_fe: With `by="fe"`, the figures of `roles` for each FE, most disagreements first. Otherwise None.
    """

    signature: str
    scored: int
    skipped: int
    targets: Overlap
    frames: SameFrames | None
    roles: Overlap | None
    confusions: Confusions | None
    warnings: list[str]
    files: tuple[str, str]
    by_fe: dict[str, Overlap] | None

    def to_dict(self) -> dict[str, Any]:
        """Return what `framecmp agree --json` prints."""
        by_fe = {name: overlap._asdict() for name, overlap in (self.by_fe or {}).items()}
        return {
            "signature": self.signature,
            "files": list(self.files),
            "sentences": {"scored": self.scored, "skipped": self.skipped},
            "targets": self.targets._asdict(),
            "frames": self.frames and {**self.frames._asdict(), "alpha": self.frames.alpha},
            "roles": self.roles and self.roles._asdict(),
            **({} if self.by_fe is None else {"by_fe": by_fe}),
            **_described_confusions(self),
            "warnings": self.warnings,
        }

    def _repr_html_(self) -> str:
        return _html(self)


@dataclass(frozen=True)
class GroupAgreement:
    """How far three or more annotators agree. A notebook shows it as a table.

    Attributes:
        signature: Every setting that can change the numbers.
        files: The paths of the annotators' files. Records in memory are called "annotator 1" and so on.
        pairs: The `Agreement` of each two, in the order of the arguments: 1 and 2, 1 and 3, 2 and 3.
        frames: Its `alpha` is Krippendorff's alpha over all annotators. None if a file has only targets.
        confusions: With `by`, the confusions of all pairs together. Otherwise None.
        warnings: Reasons why the numbers may not mean what they seem to, those of the pairs too.
    """

    signature: str
    files: tuple[str, ...]
    pairs: list[Agreement]
    frames: GroupFrames | None
    confusions: Confusions | None
    warnings: list[str]

    def to_dict(self) -> dict[str, Any]:
        """Return what `framecmp agree --json` prints."""
        return {
            "signature": self.signature,
            "files": list(self.files),
            "frames": self.frames and self.frames._asdict(),
            "pairs": [pair.to_dict() for pair in self.pairs],
            **_described_confusions(self),
            "warnings": self.warnings,
        }

    def _repr_html_(self) -> str:
        return _html(self)


def pairs_of(found: Agreement | GroupAgreement) -> list[Agreement]:
    return found.pairs if isinstance(found, GroupAgreement) else [found]


def is_by_fe(found: Agreement | GroupAgreement) -> bool:
    return pairs_of(found)[0].by_fe is not None


def _described_confusions(found: Agreement | GroupAgreement) -> dict[str, Any]:
    if found.confusions is None:
        return {}
    key = "roles" if is_by_fe(found) else "frames"
    return {"confusions": [{key: names, "count": count} for *names, count in found.confusions]}


def pair_figures(pair: Agreement) -> list[float | None]:
    """Return the F1 of the targets, the agreement and kappa of the frames, and the F1 of the roles."""
    if pair.frames and pair.roles:
        return [pair.targets.f1, pair.frames.agreement, pair.frames.kappa, pair.roles.f1]
    return [pair.targets.f1, None, None, None]


def table_rows(found: Agreement | GroupAgreement) -> list[list[str]]:
    """Return the header, and then a row for each pair of annotators."""
    rows = [["Pair", "Sentences", "Targets F1", "Same frame", "Kappa", "Roles F1"]]
    for pair in pairs_of(found):
        figures = ("" if figure is None else f"{figure:.4f}" for figure in pair_figures(pair))
        rows.append([" / ".join(pair.files), str(pair.scored), *figures])
    return rows


def alpha_lines(found: Agreement | GroupAgreement) -> Iterator[str]:
    if found.frames:
        yield f"Krippendorff's alpha of the frames, for {len(found.files)} annotators: {found.frames.alpha:.4f}"


def _html(found: Agreement | GroupAgreement) -> str:
    header, *rows = table_rows(found)
    warnings = (f"warning: {warning}" for warning in found.warnings)
    return html_table(header, rows, [*alpha_lines(found), found.signature, *warnings])
