"""One run: pair two corpora, score each pair, and add up."""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import cast

from framecmp.corpus.corpus import Corpus
from framecmp.counts import Counts
from framecmp.errors import UsageError
from framecmp.lexicon import Lexicon, Relations
from framecmp.model import ENTITY, TARGET
from framecmp.notices import Notices
from framecmp.pairing import Sides
from framecmp.pairing.outcome import AnswerCounts
from framecmp.pairing.pair import Pair, Skipped
from framecmp.pairing.repeats import numbered
from framecmp.scoring.defaults import Contents
from framecmp.scoring.matching import KINDS, WEIGHTS, Match, ScoredSentence, Weights
from framecmp.scoring.plan import Plan
from framecmp.scoring.settings import Settings
from framecmp.signature import SignatureParts, signature


@dataclass(frozen=True, eq=False, repr=False)
class Run:
    """One system's scored sentences, and how they were counted. Every report is a function of this."""

    scored: list[ScoredSentence]  # In the gold's order.
    skipped: list[Skipped]
    spare: list[ScoredSentence]  # Neither scored nor skipped; see `ScoredSentence.is_spare`.
    # The rest is as in the run's `Plan`.
    notices: Notices
    settings: Settings
    sides: Sides
    weights: Weights
    signature_parts: SignatureParts
    lexicon: Lexicon | None
    lexicon_used: str | None
    asked: str
    contents: Contents
    left_to_contents: frozenset[str]

    def signature(self, **more: str) -> str:
        return signature({**self.signature_parts, **more, "lexicon": self.lexicon_used or "none"})

    @property
    def relations(self) -> Relations | None:
        return self.lexicon.relations if self.lexicon and self.lexicon.has_relations else None

    @cached_property
    def by_kind(self) -> dict[str, Counts]:
        matches: dict[str, list[Match]] = {kind: [] for kind in (*KINDS, TARGET)}
        for sentence in self.scored:
            for match in sentence.matches:
                matches[match.kind].append(match)
        return {kind: counts_of(found) for kind, found in matches.items() if kind in KINDS or found}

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
        with_outcomes: list[Pair | Skipped] = (
            [*(each.pair for each in self.scored), *self.skipped] if self.asked else []
        )
        return AnswerCounts(outcome for each in with_outcomes for outcome in each.outcomes)

    def __add__(self, other: Run) -> Run:
        """Return the run in which the other's sentences follow this one's. Raise `UsageError` if settings differ."""
        first, second = (each._decided_by(self.contents | other.contents) for each in (self, other))
        if first.signature() != second.signature():
            raise UsageError(f"results of different settings do not add up: {first.signature()}, {second.signature()}")
        before = first.gold_records
        pairs = numbered([*(each.pair for each in first.scored), *(each.pair.moved(before) for each in second.scored)])
        sentences = zip(first.scored + second.scored, cast("list[Pair]", pairs), strict=True)
        notices = Notices()
        notices.merge(first.notices)
        notices.merge(second.notices)
        return replace(
            first,
            scored=[each if each.pair == pair else each._replace(pair=pair) for each, pair in sentences],
            skipped=first.skipped + second.skipped,
            spare=first.spare + second.spare,
            notices=notices,
            left_to_contents=first.left_to_contents & second.left_to_contents,
        )

    def _decided_by(self, contents: Contents) -> Run:
        """Return the run as a part of a larger one. Entities may count there, although they did not here."""
        decided = {name: value for name, value in contents.signature_parts().items() if name in self.left_to_contents}
        run = replace(self, contents=contents, signature_parts={**self.signature_parts, **decided})
        if run.signature_parts["entities"] == self.signature_parts["entities"]:
            return run
        found = [each._replace(matches=list(map(_entity_counted, each.matches))) for each in self.scored + self.spare]
        scored, spare = ([each for each in found if each.is_spare == is_spare] for is_spare in (False, True))
        return replace(run, scored=scored, spare=spare)


def _entity_counted(match: Match) -> Match:
    if match.kind != ENTITY:
        return match
    gold, system = (WEIGHTS[ENTITY] if side else 0.0 for side in (match.gold, match.system))
    return match._replace(credit=min(gold, system), gold_weight=gold, system_weight=system)


def score_corpora(plan: Plan, gold: Corpus, system: Corpus) -> Run:
    """Pair the sentences of two corpora, and score them."""
    return run_of(plan, map(plan.score, plan.pairs(gold, system)))


def run_of(plan: Plan, outcomes: Iterable[ScoredSentence | Skipped]) -> Run:
    """Gather what `plan.score` returned for each pair."""
    scored: list[ScoredSentence] = []
    spare: list[ScoredSentence] = []
    skipped = []
    for each in outcomes:
        if isinstance(each, Skipped):
            skipped.append(each)
        else:
            (spare if plan.has_gold and each.is_spare else scored).append(each)
    return Run(
        scored,
        skipped,
        spare,
        plan.notices,
        Settings.taken_from(plan.settings),
        plan.sides,
        plan.weights,
        plan.signature_parts,
        plan.lexicon,
        plan.lexicon_used,
        plan.asked,
        plan.contents,
        plan.left_to_contents,
    )


def counts_of(matches: Sequence[Match]) -> Counts:
    """Add up the points. The sum does not depend on the order, even with partial credit."""
    _, _, _, credits, gold, system, _ = zip(*matches, strict=True) if matches else [()] * len(Match._fields)
    return Counts(math.fsum(credits), math.fsum(gold), math.fsum(system))
