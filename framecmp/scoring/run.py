"""One scoring run: from pairs of sentences to a result."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from typing import TYPE_CHECKING

from framecmp.errors import UsageError
from framecmp.formats.corpus import Corpus
from framecmp.formats.registry import AnySentence
from framecmp.graph.sentence import SemanticSentence
from framecmp.lexicon.lexicon import Lexicon
from framecmp.notices import Notices
from framecmp.scoring.items import ENTITY, Pair, Reduce, Skipped
from framecmp.scoring.legacy.rules import LegacyRules
from framecmp.scoring.matching import ScoredSentence, match_items
from framecmp.scoring.result import Tally, View
from framecmp.scoring.rules import RuleSet, SpecRules
from framecmp.scoring.settings import Settings
from framecmp.scoring.weights import Weights
from framecmp.signature import signature

if TYPE_CHECKING:
    from framecmp.convert.parses import Parses

_RULE_SETS: dict[str, Callable[[Settings, Notices], RuleSet]] = {"spec": SpecRules, "legacy": LegacyRules}


class Run:
    def __init__(
        self,
        settings: Settings,
        lexicon: Lexicon | None,
        notices: Notices,
        views: Sequence[View] = (),
        parses: Parses | None = None,
    ) -> None:
        self.tally = Tally(notices, views)
        self._settings = settings
        self._lexicon = lexicon
        self._parses = parses
        self._rules = _RULE_SETS[settings.rules](settings, notices)
        self._coreness = None if settings.uniform or lexicon is None else lexicon.frames
        self._weights = Weights(self._coreness, self._rules.counted_kinds())
        self._second_chances = self._rules.second_chances(lexicon)
        self._given = 0
        self.on_scored: Callable[[ScoredSentence], None] | None = None
        # These follow from the first pair of sentences.
        self._formats: tuple[bool, bool] | None = None
        self._reduce: Reduce | None = None
        self._converts = False
        self._with_supports = True

    def score_corpora(self, gold: Corpus, system: Corpus, on_progress: Callable[[float], None] | None = None) -> None:
        self._meet(gold.is_semantic, system.is_semantic)
        if self._converts:
            self._with_supports = all(side.first_sentence().holds_supports for side in (gold, system))
        for number, pair in enumerate(self._rules.pair_corpora(gold, system)):
            self._score([pair])
            if on_progress and number % 200 == 0:
                on_progress(gold.share_read)

    def score_two(self, gold: AnySentence, system: AnySentence) -> None:
        self._meet(isinstance(gold, SemanticSentence), isinstance(system, SemanticSentence))
        if self._converts and not self._given:
            self._with_supports = gold.holds_supports and system.holds_supports
        self._score(self._rules.pair_two(self._given, gold, system))
        self._given += 1

    def _score(self, pairs: Iterable[Pair | Skipped]) -> None:
        assert self._reduce is not None
        for pair in pairs:
            if isinstance(pair, Skipped):
                self.tally.skipped[pair.reason] += 1
                continue
            surface, gold, system, graphs = self._reduce(pair)
            if self._settings.skip_unannotated and pair.gold and not pair.gold.has_frames:
                self.tally.skipped["gold has no frame"] += 1
                continue
            matches = match_items(gold, system, self._weights, self._second_chances)
            if reason := self._rules.reason_to_skip(pair, matches):
                self.tally.skipped[reason] += 1
                continue
            scored = ScoredSentence(pair, surface, gold, system, graphs, matches)
            self.tally.add(scored)
            self.tally.traps.observe(scored, self._coreness)
            if self.on_scored:
                self.on_scored(scored)

    def _meet(self, semantic_gold: bool, semantic_system: bool) -> None:
        """Settle how sentences of these two kinds become items."""
        if self._formats == (semantic_gold, semantic_system):
            return
        if self._formats is not None:
            raise UsageError("semantic XML and span formats give different scores; use one Scorer for each")
        settings = self._settings
        if semantic_system and not semantic_gold:
            raise UsageError(
                "the system is semantic XML and the gold has spans; use a semantic gold, or the system's spans "
                "with --match heads"
            )
        if semantic_gold and settings.match == "spans":
            raise UsageError("semantic XML has no spans, only head words; drop --match spans")
        converts = settings.converts(semantic_gold, semantic_system)
        if self._parses and not converts:
            raise UsageError("--parses finds the heads of spans, so it needs a span format and --match heads")
        if converts and settings.rules != "spec":
            raise UsageError("the legacy rules cannot match spans by head words; use --rules spec")
        self._formats, self._converts = (semantic_gold, semantic_system), converts
        self._reduce = self._head_reducer() if converts else self._rules.reducer(semantic_gold)

    def _head_reducer(self) -> Reduce:
        from framecmp.convert.graphs import Converter
        from framecmp.scoring.head_items import reduce_by_heads

        converter = Converter(self._lexicon, self._parses, self.tally.notices)
        return lambda pair: reduce_by_heads(pair, converter, self._with_supports, self.tally.notices)

    def signature(self, **more: str | None) -> str:
        settings = self._settings
        by_heads = self._converts or settings.match == "heads" or self._formats == (True, True)
        lexicon_matters = not settings.uniform or settings.partial or self._converts
        return signature(
            {
                "rules": settings.rules,
                "match": "heads" if by_heads else "spans",
                "partial": settings.partial,
                "entities": ENTITY in self._rules.counted_kinds(),
                "only": settings.only,
                "weights": "uniform" if settings.uniform else None,
                "heads": (self._parses.fingerprint if self._parses else "rules") if self._converts else None,
                "supports": None if self._with_supports else False,
                "unannotated": "skip" if settings.skip_unannotated else None,
                "mismatch": None if settings.on_mismatch == "stop" else settings.on_mismatch,
                **more,
                "lexicon": self._lexicon.fingerprint if self._lexicon and lexicon_matters else "none",
            }
        )
