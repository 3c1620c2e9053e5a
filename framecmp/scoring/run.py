"""One run: pair two corpora, score each pair, and add up."""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

from framecmp.corpus.corpus import Corpus
from framecmp.counts import Counts
from framecmp.items.item import TARGET
from framecmp.lexicon import Lexicon, Relations
from framecmp.notices import Notices
from framecmp.pairing.choice import Sides
from framecmp.pairing.pair import Pair, Skipped
from framecmp.pairing.sentence_groups import SentenceGroups, groups_of, numbered
from framecmp.scoring.answer_counts import AnswerCounts
from framecmp.scoring.matching import Match, ScoredSentence
from framecmp.scoring.plan import Plan
from framecmp.scoring.settings import Settings
from framecmp.scoring.weights import KINDS, Weights
from framecmp.signature import SignatureParts, signature


@dataclass(frozen=True, eq=False, repr=False)
class Run:
    """One system's scored sentences, and how they were counted. Every report is a function of this."""

    scored: list[ScoredSentence]  # In the gold's order.
    skipped: list[Skipped]
    notices: Notices  # The warnings of loading and pairing.
    # The rest is as in the run's `Plan`.
    settings: Settings
    sides: Sides
    weights: Weights
    signature_parts: SignatureParts
    lexicon: Lexicon | None
    lexicon_used: str | None
    asked: str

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
        counts = AnswerCounts()
        counts.add(outcome for sentence in self.scored for outcome in sentence.pair.outcomes)
        counts.add(outcome for each in self.skipped for outcome in each.outcomes)
        return counts

    @cached_property
    def groups(self) -> SentenceGroups:
        return groups_of(sentence.pair for sentence in self.scored)

    def __add__(self, other: Run) -> Run:
        """Return the run in which the other's sentences follow this one's."""
        before = self.gold_records
        pairs = [*(each.pair for each in self.scored), *(_moved(each.pair, before) for each in other.scored)]
        scored = [
            sentence._replace(pair=pair)
            for sentence, pair in zip(self.scored + other.scored, numbered(pairs), strict=True)
            if isinstance(pair, Pair)
        ]
        notices = Notices()
        notices.merge(self.notices)
        notices.merge(other.notices)
        return replace(self, scored=scored, skipped=self.skipped + other.skipped, notices=notices)


def score_corpora(plan: Plan, gold: Corpus, system: Corpus, notices: Notices) -> Run:
    """Pair the sentences of two corpora, and score them. `notices` are those that the plan was made with."""
    return run_of(plan, map(plan.score, numbered(plan.steps.pairing.pairs(gold, system))), notices)


def run_of(plan: Plan, outcomes: Iterable[ScoredSentence | Skipped | None], notices: Notices) -> Run:
    """Gather what `plan.score` returned for each pair."""
    found = list(outcomes)
    return Run(
        [each for each in found if isinstance(each, ScoredSentence)],
        [each for each in found if isinstance(each, Skipped)],
        notices,
        Settings.taken_from(plan.settings),
        plan.sides,
        plan.weights,
        plan.signature_parts,
        plan.lexicon,
        plan.lexicon_used,
        plan.asked,
    )


def counts_of(matches: Sequence[Match]) -> Counts:
    """Add up the points. The sum does not depend on the order, even with partial credit."""
    _, _, _, credits, gold, system, _ = zip(*matches, strict=True) if matches else [()] * len(Match._fields)
    return Counts(math.fsum(credits), math.fsum(gold), math.fsum(system))


def _moved(pair: Pair, before: int) -> Pair:
    """Return the pair as it would be if this many more records stood before it in the gold."""
    guess = pair.guess and pair.guess._replace(text=pair.guess.text + before)
    position = None if pair.position is None else pair.position + before
    return pair._replace(position=position, later_rows=tuple(at + before for at in pair.later_rows), guess=guess)
