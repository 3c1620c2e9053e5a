"""One run: score each pair, and add up."""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, fields, replace
from functools import cached_property
from itertools import chain
from operator import itemgetter
from typing import Any, NamedTuple, cast

from framecmp.corpus.corpus import Corpus
from framecmp.counts import Counts
from framecmp.errors import UsageError
from framecmp.lexicon import Relations
from framecmp.model import TARGET
from framecmp.notices import Notices
from framecmp.pairing.outcome import AnswerCounts
from framecmp.pairing.pair import Pair, Skipped
from framecmp.pairing.repeats import numbered
from framecmp.scoring.matching import KINDS, Match, ScoredSentence
from framecmp.scoring.plan import Plan, Setup

Name = tuple[str, str, str, int]  # An item's `kind`, `frame`, `name` and `never_matches`.


class NameCounts(NamedTuple):
    """How many items have each name: in the gold, in the system, and equal in both."""

    gold: Counter[Name]
    system: Counter[Name]
    both: Counter[Name]


@dataclass(frozen=True, eq=False, repr=False)
class Run(Setup):
    """One system's scored sentences, and how they were counted. Every report is a function of this."""

    scored: list[ScoredSentence]  # In the gold's order.
    skipped: list[Skipped]
    spare: list[ScoredSentence]  # Neither scored nor skipped; see `ScoredSentence.is_spare`.
    by_kind: dict[str, Counts]

    @cached_property
    def names(self) -> NameCounts:
        golds, systems = [each.gold_items for each in self.scored], [each.system_items for each in self.scored]
        gold = Counter(map(itemgetter(0, 1, 3, 5), chain.from_iterable(golds)))  # The fields of a `Name`.
        found = Counter(
            (item.kind, item.frame, item.name, item.never_matches, item in gold_items)
            for gold_items, system_items in zip(golds, systems, strict=True)
            for item in system_items
        )
        system, both = (Counter({key[:4]: n for key, n in found.items() if key[4] == equal}) for equal in (False, True))
        system.update(both)
        return NameCounts(gold, system, both)

    @property
    def relations(self) -> Relations | None:
        return self.lexicon.relations if self.lexicon and self.lexicon.has_relations else None

    @property
    def total(self) -> Counts:
        return sum(self.by_kind.values(), Counts())

    @property
    def sentence_count(self) -> int:
        """The rows of one sentence count once."""
        return len({sentence.pair.number for sentence in self.scored})

    @property
    def gold_records(self) -> int:
        return sum(each.pair.gold_records for each in self.scored) + sum(each.gold_records for each in self.skipped)

    @property
    def skip_reasons(self) -> Counter[str]:
        return Counter(each.reason for each in self.skipped)

    @cached_property
    def answers(self) -> AnswerCounts:
        asked: Iterable[Pair | Skipped] = chain((each.pair for each in self.scored), self.skipped) if self.asked else ()
        return AnswerCounts(outcome for each in asked for outcome in each.outcomes)

    def __add__(self, other: Run) -> Run:
        """Return the run in which the other's sentences follow this one's. Raise `UsageError` if settings differ."""
        first, second = self._beside(other), other._beside(self)
        if first.signature() != second.signature():
            raise UsageError(f"results of different settings do not add up: {first.signature()}, {second.signature()}")
        before = first.gold_records
        pairs = numbered([*(each.pair for each in first.scored), *(each.pair.moved(before) for each in second.scored)])
        sentences = zip(first.scored + second.scored, cast("list[Pair]", pairs), strict=True)
        notices = Notices()
        notices.merge(first.notices)
        notices.merge(second.notices)
        kinds = first.by_kind | second.by_kind
        return replace(
            first,
            scored=[each if each.pair == pair else replace(each, pair=pair) for each, pair in sentences],
            skipped=first.skipped + second.skipped,
            spare=first.spare + second.spare,
            by_kind={kind: first.by_kind.get(kind, Counts()) + second.by_kind.get(kind, Counts()) for kind in kinds},
            notices=notices,
            left_to_contents=first.left_to_contents & second.left_to_contents,
        )

    def _beside(self, other: Run) -> Run:
        """Return the run as a part of the sum of both. Entities may count there, although they did not here."""
        run = self.decided_by(self.contents | other.contents)
        if run.weights.counted == self.weights.counted:
            return run
        return run_of(run, [*(replace(each, weights=run.weights) for each in run.scored + run.spare), *run.skipped])


def score_corpora(plan: Plan, gold: Corpus, system: Corpus) -> Run:
    """Pair the sentences of two corpora, and score them."""
    return run_of(plan, map(plan.score, plan.pairs(gold, system)))


def run_of(setup: Setup, outcomes: Iterable[ScoredSentence | Skipped]) -> Run:
    """Gather what `Plan.score` returned for each pair, and add it up."""
    scored, skipped, spare = [], [], []
    for each in outcomes:
        if isinstance(each, Skipped):
            skipped.append(each)
        elif each.is_spare and setup.has_gold:
            spare.append(each)
        else:
            scored.append(each)
    inherited = {each.name: getattr(setup, each.name) for each in fields(Setup)}
    run = Run(**inherited, scored=scored, skipped=skipped, spare=spare, by_kind=dict.fromkeys(KINDS, Counts()))
    run.by_kind.update(_by_kind(run))
    return run


def _by_kind(run: Run) -> dict[str, Counts]:
    """If only equal items earn credit, it is enough to count the items of each name, and no `Match` need be made."""
    if run.scored and run.scored[0].fallback_matchers:
        matches: dict[str, list[Match]] = {kind: [] for kind in (*KINDS, TARGET)}
        for match in chain.from_iterable(each.matches for each in run.scored):
            matches[match.kind].append(match)
        return {kind: counts_of(found) for kind, found in matches.items() if found}
    counted: Iterable[Counter[Any]]
    if run.weights.coreness is None:  # Only an item's kind matters, which is quicker to count.
        golds, systems = [each.gold_items for each in run.scored], [each.system_items for each in run.scored]
        equal = (filter(gold.__contains__, system) for gold, system in zip(golds, systems, strict=True))
        counted = (Counter(zip(map(itemgetter(0), chain.from_iterable(side)))) for side in (golds, systems, equal))
    else:
        counted = run.names
    points: dict[str, list[float]] = {}
    for column, counts in enumerate(counted):
        for name, count in counts.items():
            kind, weight = run.weights.of(*name[:3])
            points.setdefault(kind, [0.0, 0.0, 0.0])[column] += weight * count
    return {kind: Counts(matched, gold, system) for kind, (gold, system, matched) in points.items()}


def counts_of(matches: Sequence[Match]) -> Counts:
    """Add up the points. The sum does not depend on the order, even with partial credit."""
    _, _, _, credits, gold, system, _ = zip(*matches, strict=True) if matches else [()] * len(Match._fields)
    return Counts(math.fsum(credits), math.fsum(gold), math.fsum(system))
