"""How far annotators agree. Each figure is a ratio of sums over sentences, so the bootstrap uses the same formulas."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Sequence
from fractions import Fraction
from itertools import chain
from operator import attrgetter
from typing import Any, NamedTuple, TypeAlias

from framecmp.analysis.errors import find_counterparts
from framecmp.analysis.reporting import Reporting
from framecmp.analysis.statistics import Interval, lined_up, sentence_scores, units
from framecmp.model import FE, FRAME, Extent, Item
from framecmp.pairing.texts import comparable
from framecmp.scoring.matching import ScoredSentence
from framecmp.scoring.run import Run

_SAMPLES_AT_ONCE = 200  # The formulas loop over the frames, which would take long with small batches.

# Sums are keyed by what is counted, and by a side or a frame. In the bootstrap, a value has a number for each sample.
Sums: TypeAlias = defaultdict[tuple[str, str], Any]


class Target(NamedTuple):
    """What two annotators have on one target. Each field holds the first annotator's, and then the second's."""

    words: Extent
    frames: Sequence[frozenset[str]]
    chosen: Sequence[str | None]  # The frame that counts.
    roles: Sequence[list[Item]]  # Empty unless they chose the same frame.

    def unmatched_roles(self) -> list[list[Item]]:
        shared = {*self.roles[0]} & {*self.roles[1]}
        return [[each for each in own if each not in shared] for own in self.roles]

    def differing_roles(self) -> list[tuple[Item | None, Item | None]]:
        """Return the FEs that only one annotator has. Two with the same filler, or else the same name, go together."""
        a, b = self.unmatched_roles()
        pairs = find_counterparts(a, b, (attrgetter("filler"), attrgetter("name"))) if a or b else []
        return [(None if one is None else a[one], None if other is None else b[other]) for one, other in pairs]


def chosen_frames(annotators: Sequence[frozenset[str]]) -> list[str | None]:
    """Return each annotator's frame on a target: of several, the one that most chose, or else the first by name."""
    return [
        min(own, key=lambda frame: (-sum(frame in other for other in annotators), frame), default=None)
        for own in annotators
    ]


def targets_of(scored: ScoredSentence, swapped: bool = False) -> Iterator[Target]:
    """The first annotator is the run's gold, or with `swapped` its system."""
    by_target: dict[Extent, tuple[list[Item], list[Item]]] = defaultdict(lambda: ([], []))
    for side, items in enumerate((scored.gold_items, scored.system_items)[:: -1 if swapped else 1]):
        for item in (item for item in items if item.kind in (FRAME, FE)):
            by_target[item.target][side].append(item)
    for words, sides in by_target.items():
        frames = [frozenset(item.frame for item in own if item.kind == FRAME) for own in sides]
        chosen = chosen_frames(frames)
        roles = [[item for item in own if item.kind == FE and [item.frame] * 2 == chosen] for own in sides]
        yield Target(words, frames, chosen, roles)


def sums_of(targets: Iterable[Target]) -> Sums:
    sums: Sums = defaultdict(int)
    for _, _, (a, b), (roles_a, roles_b) in targets:
        sums["targets", "a"] += a is not None
        sums["targets", "b"] += b is not None
        if a is not None and b is not None:
            sums["targets", "matched"] += 1
            sums["frames", "same"] += a == b
            sums["frame of a", a] += 1
            sums["frame of b", b] += 1
            _add_to_alpha(sums, [a, b])
            sums["roles", "a"] += len(roles_a)
            sums["roles", "b"] += len(roles_b)
            sums["roles", "matched"] += len({*roles_a} & {*roles_b})
    return sums


def _add_to_alpha(sums: Sums, frames: Sequence[str | None], sign: int = 1) -> None:
    """Add the frames on one target. If only one annotator marked it, that is nothing."""
    if len(frames) > 1:
        for frame in frames:
            sums["frame of any", frame or ""] += sign
        if unequal := sum(one != other for one in frames for other in frames):
            sums["frames", "unequal"] += Fraction(sign * unequal, len(frames) - 1)


def sums_of_all(annotators: Iterable[Sequence[Run]]) -> list[Sums]:
    """Return the sums for alpha over all annotators, for each text.

    Files are paired only two at a time, so each annotator is given as its runs against the annotators after it.
    For each of its targets, add the sums of this annotator and the later ones, and subtract those of the later ones
    alone. Over all annotators these terms cancel, and leave the sums of all who marked the target.
    """
    by_text: defaultdict[str, Sums] = defaultdict(lambda: defaultdict(int))
    for runs in annotators:
        for sentence in lined_up([sentence_scores(run) for run in runs]).values():
            others = defaultdict(list)
            for score in sentence:
                copies: Counter[object] = Counter()
                for scored in score.pairs:
                    text = comparable(scored.surface.text)
                    for words, (own, other), _, _ in targets_of(scored):
                        copies[words, own] += 1
                        if own and other:
                            others[text, own, words, copies[words, own]].append(other)
            for (text, own, _, _), frames in others.items():
                _add_to_alpha(by_text[text], chosen_frames([own, *frames]))
                _add_to_alpha(by_text[text], chosen_frames(frames), -1)
    return [by_text[text] for text in sorted(by_text)]


def _fractions(sums: Sums) -> dict[str, tuple[Any, Any]]:
    """Return each figure as a numerator and a denominator, under its place in the JSON."""

    def f1(kind: str) -> tuple[Any, Any]:
        return 2 * sums[kind, "matched"], sums[kind, "a"] + sums[kind, "b"]

    frames = [frame for kind, frame in sums if kind == "frame of any"]
    shared, same = sums["targets", "matched"], sums["frames", "same"]
    same_by_chance = sum(sums["frame of a", frame] * sums["frame of b", frame] for frame in frames)
    size = sum(sums["frame of any", frame] for frame in frames)
    unequal_by_chance = size**2 - sum(sums["frame of any", frame] ** 2 for frame in frames)
    return {
        "targets.f1": f1("targets"),
        "frames.agreement": (same, shared),
        "frames.kappa": (same * shared - same_by_chance, shared**2 - same_by_chance),
        "frames.alpha": (unequal_by_chance - (size - 1) * sums["frames", "unequal"], unequal_by_chance),
        "roles.f1": f1("roles"),
    }


def figures(parts: Iterable[Sums]) -> dict[str, float | None]:
    """Add up the sums, and return F1, Cohen's kappa, Krippendorff's nominal alpha and so on. 0 / 0 is None."""
    sums: Sums = defaultdict(int)
    for key, value in chain.from_iterable(each.items() for each in parts):
        sums[key] += value
    return {name: float(part / whole) if whole else None for name, (part, whole) in _fractions(sums).items()}


def sentence_sums(run: Run) -> list[Sums]:
    sentences = units([score] for score in sentence_scores(run))
    return [sums_of(target for scored in score.pairs for target in targets_of(scored)) for (score,) in sentences]


def intervals(sentences: Sequence[Sums], sampling: Reporting) -> dict[str, Interval | None]:
    """Return the 95% interval of each of the `figures`. The samples in which a figure is 0 / 0 are left out."""
    import numpy as np

    from framecmp.analysis.statistics.estimates import percentile_intervals, resampled_sums, sparse_table

    row_of = {key: row for row, key in enumerate(sorted({("targets", "a")}.union(*sentences)))}
    cells = [(float(value), row_of[key], at) for at, sums in enumerate(sentences) for key, value in sums.items()]
    samples: defaultdict[str, list[Any]] = defaultdict(list)
    for batch in resampled_sums(sparse_table(cells, (len(row_of), len(sentences))), sampling, _SAMPLES_AT_ONCE):
        for name, fraction in _fractions(defaultdict(int, zip(row_of, batch, strict=True))).items():
            part, whole = np.broadcast_arrays(*fraction)
            samples[name].append(part[whole != 0] / whole[whole != 0])
    rows = {name: np.hstack(parts)[np.newaxis] for name, parts in samples.items()}
    return {name: percentile_intervals(row)[0] if row.size else None for name, row in rows.items()}
