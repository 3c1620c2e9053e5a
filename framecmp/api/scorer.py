"""Score sentence by sentence, as in a training loop."""

from __future__ import annotations

import copy
from dataclasses import dataclass, replace
from typing import Any

from framecmp.api.answering import Answering
from framecmp.api.job import Job
from framecmp.errors import UsageError
from framecmp.lexicon.find import no_lexicon
from framecmp.model import Traits
from framecmp.notices import Notices
from framecmp.options import documents_keywords
from framecmp.pairing.choice import Sides
from framecmp.pairing.pair import Pair, Skipped
from framecmp.pairing.sentence_groups import numbered
from framecmp.report.result import Result
from framecmp.scoring.plan import Plan, plan
from framecmp.scoring.run import run_of


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class ScorerJob(Job):
    without = (*(name for name, _, _ in Answering.declared()), "subset", "skip_unfinished")


@documents_keywords(ScorerJob)
class Scorer:
    """Score one pair of sentences at a time, as in a training loop. The lexicon is loaded once.

    >>> scorer = framecmp.Scorer(uniform=True)
    >>> gold = {"text": "Ada left", "frame": "Departing", "target": "left", "elements": {"Theme": "Ada"}}
    >>> scorer.update(gold, {**gold, "elements": {}})
    >>> scorer.result().total.recall
    0.5

    Raises:
        LexiconError: The options need a FrameNet lexicon, and none was found.
        UsageError: The options contradict each other.
    """

    def __init__(self, **options: Any) -> None:
        self._job = ScorerJob.from_keywords("Scorer", options).with_preset_options()
        self._setup_notices = Notices()
        self._resources = self._job.resources(self._setup_notices, self._job.match == "heads" or "framenet" in options)
        if self._job.needs_lexicon and self._resources.lexicon is None:
            raise no_lexicon()
        self._training = self._job.frequencies(self._setup_notices)
        self._job = replace(self._job, train=None)  # A generator could not be pickled.
        self.reset()

    def reset(self) -> None:
        """Forget all sentences, as between two epochs."""
        self._notices = copy.deepcopy(self._setup_notices)
        self._plans: dict[Sides, Plan] = {}  # The sentences may come from files of different formats.
        self._pairs: list[tuple[Sides, Pair | Skipped]] = []
        self._updates = self._paired = 0

    def update(self, gold: object, system: object) -> None:
        """Add one gold sentence and the system's version of it.

        Args:
            gold: A dict with the keys of jsonl, or a sentence from `framecmp.read` or from NLTK.
            system: Any of those, or a result of frame-semantic-transformer.

        Raises:
            InputError: A record is ill-formed. It is a `MismatchError` if the two texts differ.
            UsageError: An argument is no sentence, or would be counted in another way than the earlier ones.
        """
        # Imported late: the commands need none of the formats that it loads.
        from framecmp.corpus.objects import sentence_of

        self._updates += 1
        own = sentence_of(gold, "<gold>", self._updates, self._notices)
        other = sentence_of(system, "<system>", self._updates, self._notices)
        sides = Sides(own.traits, other.traits, (own.format, other.format))
        planned = self._plans.get(sides) or self._plan(sides)
        self._pairs += [(sides, pair) for pair in planned.steps.pairing.pair_sentences(self._paired, own, other)]
        self._paired += 1

    def result(self) -> Result:
        """Return the score of all pairs so far. Later updates do not change the returned `Result`.

        Raises:
            InputError: The quoted targets look like lemmas, or frames have only lexical units and the gold names none.
                Or named entities count, and the gold repeats them in each row of a sentence.
        """
        notices = copy.deepcopy(self._notices)
        plans = {sides: plan(self._job, sides, self._resources, notices) for sides, _ in dict(self._pairs).items()}
        unknown = Traits(graphs=self._job.match == "heads")
        first = next(iter(plans.values()), None) or plan(
            self._job, Sides(unknown, unknown, ("", "")), self._resources._replace(parses=None), Notices()
        )
        pairs = zip(self._pairs, numbered(pair for _, pair in self._pairs), strict=True)
        run = run_of(first, (plans[sides].score(pair) for (sides, _), pair in pairs), notices)
        return Result(run, self._job, self._training)._checked()

    def __getstate__(self) -> dict[str, Any]:
        return {**vars(self), "_plans": {}}

    def _plan(self, sides: Sides) -> Plan:
        """Plan for sentences of these formats. Refuse them unless one signature is true of all sentences."""
        if any(_kinds(earlier) != _kinds(sides) for earlier in self._plans):
            raise UsageError("semantic XML, spans and bare targets give different scores; use one Scorer for each")
        planned = plan(self._job, sides, self._resources, self._notices)
        for earlier in self._plans.values():
            if (earlier.signature(), earlier.mixes_heads_and_spans) != (
                planned.signature(),
                planned.mixes_heads_and_spans,
            ):
                formats = (" against ".join(each.formats) for each in (earlier.sides, sides))
                raise UsageError(f"{' and '.join(formats)} are counted in different ways; use one Scorer for each")
        return self._plans.setdefault(sides, planned)


def _kinds(sides: Sides) -> list[tuple[bool, bool]]:
    return [(side.graphs, side.targets_only) for side in (sides.gold, sides.system)]
