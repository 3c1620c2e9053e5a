"""What intervals, significance tests and agreement are computed on: sentences, lined up across runs.

A sentence is the pairs that share a `Pair.number`.
"""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from typing import NamedTuple, TypeAlias

from framecmp.assignment import by_key
from framecmp.counts import Counts
from framecmp.pairing.texts import comparable
from framecmp.scoring.matching import ScoredSentence
from framecmp.scoring.run import Run, counts_of

Interval: TypeAlias = tuple[float, float]


class SentenceScore(NamedTuple):
    """What one run scored on one sentence. It has several pairs if the sentence's rows were paired one by one."""

    pairs: Sequence[ScoredSentence] = ()
    counts: Counts = Counts()

    @classmethod
    def of(cls, pairs: Sequence[ScoredSentence]) -> SentenceScore:
        return cls(pairs, counts_of([match for each in pairs for match in each.matches]))

    @classmethod
    def joined(cls, scores: Iterable[SentenceScore]) -> SentenceScore:
        return cls.of([each for score in scores for each in score.pairs])

    @property
    def positions(self) -> list[int]:
        """The positions of the gold's records. There are none if the gold lacks the sentence."""
        pairs = (each.pair for each in self.pairs)
        return [at for pair in pairs if pair.position is not None for at in (pair.position, *pair.later_rows)]


Unit: TypeAlias = Sequence[SentenceScore]  # One sentence, with a score for each run.


def sentence_scores(run: Run) -> list[SentenceScore]:
    return list(map(SentenceScore.of, by_key((each.pair.number, each) for each in run.scored).values()))


def lined_up(runs: Sequence[Sequence[SentenceScore]]) -> dict[int, Unit]:
    """Return the gold's sentences in order, by the position of their first record.

    Each run has numbers of its own, so runs are joined by the gold's records. Records that any run has as one
    sentence are one for all: a run that pairs by ID may join rows that another keeps apart.
    """
    records_with: dict[int, set[int]] = {}
    for positions in (score.positions for run in runs for score in run):
        joined: set[int] = set()
        for position in positions:
            if position not in joined:
                joined |= records_with.get(position, {position})
        records_with.update(dict.fromkeys(joined, joined))
    sentences: dict[int, list[SentenceScore]] = {}
    for number, run in enumerate(runs):
        for score in run:
            if positions := score.positions:
                unit = sentences.setdefault(min(records_with[positions[0]]), [SentenceScore()] * len(runs))
                unit[number] = SentenceScore.joined([unit[number], score]) if unit[number].pairs else score
    return dict(sorted(sentences.items()))


def shared_sentences(runs: Sequence[Run], emptied: set[int]) -> tuple[dict[int, Unit], list[Unit], list[Unit]]:
    """Line up the runs. A run need not have the gold's records in `emptied`, whose frames are left out for all.

    Return the gold's sentences that all runs scored, by position; those that some skipped, in whole or in part;
    and those that the gold lacks, which are known by their text.
    """
    scores = [sentence_scores(run) for run in runs]
    in_gold = lined_up(scores)
    uneven = [at for at, unit in in_gold.items() if len({frozenset(each.positions) - emptied for each in unit}) > 1]
    left_out = [in_gold.pop(position) for position in uneven]
    not_in_gold: dict[tuple[str, int], list[SentenceScore]] = {}
    for number, run in enumerate(scores):
        copies: Counter[str] = Counter()
        for score in (score for score in run if not score.positions):
            copies[text := comparable(score.pairs[0].surface.text)] += 1
            not_in_gold.setdefault((text, copies[text]), [SentenceScore()] * len(runs))[number] = score
    return in_gold, left_out, list(not_in_gold.values())


def units(sentences: Iterable[Unit]) -> list[Unit]:
    """Return the sentences to resample, in an order that does not depend on that of a system's file.

    The copies of one text may have paired in any order, so they are sorted by their counts. If pairing shared out
    their rows, they are not independent, and become one unit. Sentences that the gold lacks go last.
    """
    texts: list[str] = []
    copies: defaultdict[str, list[Unit]] = defaultdict(list)
    not_in_gold = []
    for sentence in sentences:
        if of_gold := [each for score in sentence for each in score.pairs if each.pair.position is not None]:
            texts.append("".join(of_gold[0].surface.text.split()))
            copies[texts[-1]].append(sentence)
        elif any(score.counts != Counts() for score in sentence):
            not_in_gold.append(sentence)
    for found in copies.values():
        if len(found) > 1:
            if any(each.pair.mixes_copies for copy in found for score in copy for each in score.pairs):
                found[:] = [list(map(SentenceScore.joined, zip(*found, strict=True)))]
            found.sort(key=_by_counts, reverse=True)
    return [*(copies[text].pop() for text in texts if copies[text]), *sorted(not_in_gold, key=_by_counts)]


def _by_counts(unit: Unit) -> list[float]:
    return [round(count, 9) for _, run in reversed(unit) for count in (run.system, run.gold, run.matched)]
