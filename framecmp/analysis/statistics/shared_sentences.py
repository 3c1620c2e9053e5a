"""Line up several runs sentence by sentence, although each may have paired with the gold's rows in its own way."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from framecmp.analysis.errors.details import counts_of
from framecmp.analysis.statistics.interval import ONLY_IN_SYSTEM, text_checksum
from framecmp.counts import Counts
from framecmp.notices import shorten
from framecmp.pairing.sentence_groups import SentenceGroups
from framecmp.pairing.texts.alignment import text_digest
from framecmp.scoring.matching import ScoredSentence
from framecmp.scoring.run import Run
from framecmp.scoring.view import View, observed


@dataclass(slots=True)
class _Sentence:
    text: str
    checksum: int
    counts: Counts = field(default_factory=Counts)
    positions: list[int] = field(default_factory=list)  # Of the gold's records. Empty if the gold lacks the sentence.


class SentenceCounts(View):
    """One run's counts for each pair."""

    def __init__(self) -> None:
        self._pairs: list[_Sentence] = []
        self.mixed_texts: set[int] = set()  # The checksums of the texts whose rows were shared out among copies.

    def observe(self, scored: ScoredSentence) -> None:
        pair = scored.pair
        positions = [] if pair.position is None else [pair.position, *pair.later_rows]
        text = shorten(scored.surface.text, 200)
        self._pairs.append(_Sentence(text, text_checksum(scored), counts_of(scored.matches), positions))
        if pair.mixes_copies:
            self.mixed_texts.add(self._pairs[-1].checksum)

    def sentences(self, groups: SentenceGroups) -> list[_Sentence]:
        """Return the counts with the pairs of one sentence added up."""
        found: dict[int, _Sentence] = {}
        for number, pair in zip(groups.numbers(), self._pairs, strict=True):
            sentence = found.setdefault(number, _Sentence(pair.text, pair.checksum))
            sentence.counts += pair.counts
            sentence.positions += pair.positions
        return list(found.values())


class SharedSentence(NamedTuple):
    position: int | None  # Of the gold's first record. None if the gold lacks the sentence.
    text: str
    checksum: int
    counts: list[Counts]  # One for each run.


class SharedSentences(NamedTuple):
    sentences: list[SharedSentence]  # Those of the gold come first, in its order.
    left_out: int  # The gold's sentences that some runs scored and others skipped.
    left_out_of_first: int  # Those of them that the first run scored.
    mixed_texts: list[set[int]]  # Of each run.


def first_positions(groups: Iterable[Sequence[int]]) -> dict[int, int]:
    """Merge the groups of positions that overlap. Return for each position the lowest of its merged group."""
    group_of: dict[int, list[int]] = {}
    for group in groups:
        for position in group:
            own = group_of.setdefault(position, [position])
            smaller, larger = sorted((own, group_of[group[0]]), key=len)
            if smaller is not larger:
                larger += smaller
                group_of.update(dict.fromkeys(smaller, larger))
    lowest: dict[int, int] = {}
    return {position: lowest.setdefault(id(group_of[position]), position) for position in sorted(group_of)}


def shared_sentences(all_runs: Sequence[Run], emptied: set[int]) -> SharedSentences:
    """Return the gold's sentences that all runs scored, and those that only runs have.

    Rows of the gold that were one sentence for any run are one sentence for all. A sentence that the gold lacks is
    known by its text, and is empty for a run that lacks it too. A run need not have the records in `emptied`,
    whose frames are left out for all.
    """
    views = [observed(SentenceCounts(), run.scored) for run in all_runs]
    runs = [view.sentences(run.groups) for view, run in zip(views, all_runs, strict=True)]
    first_of = first_positions(sentence.positions for run in runs for sentence in run)
    in_gold: dict[int, SharedSentence] = {}
    not_in_gold: dict[tuple[bytes, int], SharedSentence] = {}
    for number, run in enumerate(runs):
        copies: Counter[bytes] = Counter()
        for sentence in run:
            empty = [Counts()] * len(runs)
            if sentence.positions:
                first = first_of[sentence.positions[0]]
                shared = in_gold.setdefault(first, SharedSentence(first, sentence.text, sentence.checksum, empty))
            else:
                copies[text := text_digest(sentence.text)] += 1
                shared = not_in_gold.setdefault((text, copies[text]), SharedSentence(None, "", ONLY_IN_SYSTEM, empty))
            shared.counts[number] += sentence.counts
    scored = [{position for sentence in run for position in sentence.positions} for run in runs]
    left_out = {first_of[position] for positions in scored for position in first_of.keys() - positions - emptied}
    kept = [in_gold[first] for first in sorted(in_gold.keys() - left_out)]
    scored_by_first = {first_of[position] for position in scored[0]}
    mixed_texts = [view.mixed_texts for view in views]
    return SharedSentences([*kept, *not_in_gold.values()], len(left_out), len(left_out & scored_by_first), mixed_texts)
