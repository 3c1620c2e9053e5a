"""Score sentence by sentence, as in a training loop."""

from __future__ import annotations

import copy
from typing import TYPE_CHECKING, Any

from framecmp.api.keywords import ScorerOptions, documents_keywords, job_of
from framecmp.errors import UsageError
from framecmp.lexicon.find import no_lexicon
from framecmp.model import Traits
from framecmp.notices import Notices
from framecmp.scoring.plan import Plan, Resources, plan
from framecmp.scoring.result import Result, Tally

if TYPE_CHECKING:
    from typing_extensions import Unpack


@documents_keywords(ScorerOptions)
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

    def __init__(self, **options: Unpack[ScorerOptions]) -> None:
        self._job = job_of("Scorer", options, ScorerOptions).with_preset_options()
        self._setup_notices = Notices()
        self._resources = self._job.resources(self._setup_notices, self._job.match == "heads" or "framenet" in options)
        if self._job.needs_lexicon and self._resources.lexicon is None:
            raise no_lexicon()
        self.reset()

    def reset(self) -> None:
        """Forget all sentences, as between two epochs."""
        self._notices = copy.deepcopy(self._setup_notices)
        self._begun: tuple[Plan, Tally] | None = None
        self._first_traits: tuple[Traits, Traits] | None = None
        self._updates = self._paired = 0

    def update(self, gold: object, system: object) -> None:
        """Add one gold sentence and the system's version of it.

        Args:
            gold: A dict with the keys of jsonl, or a sentence from `framecmp.read` or from NLTK.
            system: Any of those, or a result of frame-semantic-transformer.

        Raises:
            InputError: A record is ill-formed. It is a `MismatchError` if the two texts differ.
            UsageError: An argument is no sentence, or is of another kind than the earlier ones.
        """
        # Imported late: the commands need none of the formats that it loads.
        from framecmp.corpus.objects import sentence_of

        self._updates += 1
        own = sentence_of(gold, "<gold>", self._updates, self._notices)
        other = sentence_of(system, "<system>", self._updates, self._notices)
        traits = own.traits, other.traits
        if self._begun is None or self._first_traits is None:
            self._begun, self._first_traits = self._begin(*traits, self._resources), traits
        elif _kinds(traits) != _kinds(self._first_traits):
            raise UsageError("semantic XML, spans and bare targets give different scores; use one Scorer for each")
        planned, tally = self._begun
        for pair in planned.steps.pairing.pair_sentences(self._paired, own, other):
            tally.add(planned.score(pair))
        self._paired += 1

    def result(self) -> Result:
        """Return the score of all pairs so far. Later updates do not change the returned `Result`.

        Raises:
            InputError: The quoted targets look like lemmas, or frames have only lexical units and the gold names none.
                Or named entities count, and the gold repeats them in each row of a sentence.
        """
        unknown = Traits(graphs=self._job.match == "heads")
        planned, tally = self._begun or self._begin(unknown, unknown, self._resources._replace(parses=None))
        return self._job.result(planned, copy.deepcopy(tally))

    def __getstate__(self) -> dict[str, Any]:
        """A plan holds functions, which cannot be pickled. It is made again from the options."""
        return {**vars(self), "_begun": self._begun and self._begun[1]}

    def __setstate__(self, state: dict[str, Any]) -> None:
        vars(self).update(state, _notices=Notices(), _begun=None)
        if self._first_traits:
            self._begun = self._begin(*self._first_traits, self._resources)
            self._begun[1].merge(state["_begun"])
        self._notices.restore(state["_notices"])

    def _begin(self, gold: Traits, system: Traits, resources: Resources) -> tuple[Plan, Tally]:
        planned = plan(self._job, gold, system, resources, self._notices)
        return planned, Tally(self._notices, self._job.views(planned, resources.lexicon))


def _kinds(traits: tuple[Traits, Traits]) -> list[tuple[bool, bool]]:
    return [(side.graphs, side.targets_only) for side in traits]
