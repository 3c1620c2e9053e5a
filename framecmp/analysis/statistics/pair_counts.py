"""Count what two annotators marked alike."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from itertools import product

from framecmp.analysis.statistics.coefficients import KrippendorffsAlpha
from framecmp.analysis.statistics.shared_sentences import first_positions
from framecmp.counts import Counts
from framecmp.items.item import FE, FRAME, Items
from framecmp.items.surface import Extent
from framecmp.scoring.matching import Match, ScoredSentence
from framecmp.scoring.view import View


def _first_frames(items: Items) -> dict[Extent, str]:
    return {item.target: item.frame for item in reversed(items) if item.kind == FRAME}


class PairCounts(View):
    """What two annotators marked. In its `Counts`, the first is `gold` and the second is `system`."""

    def __init__(self) -> None:
        self.targets = Counts()
        self.roles: defaultdict[str, Counts] = defaultdict(Counts)  # By names such as Giving.Donor.
        self.frames: Counter[tuple[str, str]] = Counter()  # The two frames on each shared target.
        self.confused_roles: Counter[tuple[str, str]] = Counter()  # The two names of one filler, where they differ.
        # For each sentence: the positions of the first annotator's records, and both frames of each of its targets.
        self.sentences: list[tuple[Sequence[int], dict[Extent, tuple[str, str | None]]]] = []

    def observe(self, scored: ScoredSentence) -> None:
        one, other = _first_frames(scored.gold_items), _first_frames(scored.system_items)
        both = one.keys() & other.keys()
        self.targets += Counts(len(both), len(one), len(other))
        self.frames.update((one[target], other[target]) for target in both)
        if (position := scored.pair.position) is not None:
            frames = {target: (frame, other.get(target)) for target, frame in one.items()}
            self.sentences.append(((position, *scored.pair.later_rows), frames))
        self._add_roles(
            match
            for match in scored.matches
            if (item := match.item).kind == FE and one.get(item.target) == other.get(item.target) == item.frame
        )

    def _add_roles(self, matches: Iterable[Match]) -> None:
        unmatched: dict[tuple[Extent, Extent], tuple[list[str], list[str]]] = {}
        for match in matches:
            item = match.item
            name = f"{item.frame}.{item.name}"
            self.roles[name] += Counts(match.credit, match.gold_weight, match.system_weight)
            if not match.credit:
                unmatched.setdefault((item.target, item.filler), ([], []))[match.gold is None].append(name)
        self.confused_roles.update(pair for names in unmatched.values() for pair in product(*names))


def alpha_of(annotators: Iterable[Sequence[PairCounts]]) -> float:
    """Return Krippendorff's alpha of the frames. Each annotator is given as its pairs with all annotators after it."""
    alpha = KrippendorffsAlpha()
    for pairs in annotators:
        # The annotator's rows may have been joined into sentences in one pair, and not in another.
        first_of = first_positions(positions for pair in pairs for positions, _ in pair.sentences)
        others: defaultdict[tuple[int, Extent, str, int], list[str]] = defaultdict(list)
        for pair in pairs:
            copies: Counter[tuple[int, Extent, str]] = Counter()
            for positions, frames in pair.sentences:
                for target, (own, other) in frames.items():
                    copies[key := (first_of[positions[0]], target, own)] += 1
                    if other is not None:
                        others[(*key, copies[key])].append(other)
        for (_, _, own, _), names in others.items():
            alpha.add_annotator(own, names)
    return alpha.value()
