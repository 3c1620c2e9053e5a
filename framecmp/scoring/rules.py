"""The spec rules, as the steps that a rule set gives the scorer."""

from __future__ import annotations

from collections.abc import Iterable
from typing import TYPE_CHECKING, Protocol

from framecmp.formats.corpus import Corpus
from framecmp.formats.registry import AnySentence
from framecmp.graph.sentence import SemanticSentence
from framecmp.lexicon.lexicon import Lexicon
from framecmp.model import SpanSentence
from framecmp.notices import Notices
from framecmp.scoring import pairing
from framecmp.scoring.items import ENTITY, FE, FRAME, SUPPORT, Items, Pair, Reduce, Reduced, Skipped
from framecmp.scoring.matching import Match, SecondChance
from framecmp.scoring.settings import Settings
from framecmp.scoring.span_items import characters, span_items
from framecmp.scoring.surface import TextSurface, WordSurface

if TYPE_CHECKING:
    from framecmp.graph.heads import HeadWords


class RuleSet(Protocol):
    def counted_kinds(self) -> set[str]: ...

    def pair_corpora(self, gold: Corpus, system: Corpus) -> Iterable[Pair | Skipped]: ...

    def pair_two(self, position: int, gold: AnySentence, system: AnySentence) -> Iterable[Pair | Skipped]: ...

    def reducer(self, semantic: bool) -> Reduce: ...

    def second_chances(self, lexicon: Lexicon | None) -> list[SecondChance]: ...

    def reason_to_skip(self, pair: Pair, matches: list[Match]) -> str | None: ...


class SpecRules:
    def __init__(self, settings: Settings, notices: Notices) -> None:
        self._settings = settings
        self._notices = notices

    def counted_kinds(self) -> set[str]:
        if self._settings.only:
            return {FRAME} if self._settings.only == "frames" else {FE, SUPPORT}
        return {FRAME, FE, SUPPORT} if self._settings.no_entities else {FRAME, FE, SUPPORT, ENTITY}

    def pair_corpora(self, gold: Corpus, system: Corpus) -> Iterable[Pair | Skipped]:
        return pairing.pair_corpora(gold, system, self._settings.on_mismatch, self._notices)

    def pair_two(self, position: int, gold: AnySentence, system: AnySentence) -> Iterable[Pair | Skipped]:
        return pairing.pair_two(position, gold, system, self._settings.on_mismatch, self._notices)

    def reducer(self, semantic: bool) -> Reduce:
        return graph_reducer(self._notices) if semantic else reduce_spans

    def second_chances(self, lexicon: Lexicon | None) -> list[SecondChance]:
        if lexicon is None or not self._settings.partial:
            return []
        from framecmp.scoring.partial import PartialCredit

        return [PartialCredit(lexicon.relations)]

    def reason_to_skip(self, pair: Pair, matches: list[Match]) -> str | None:
        """Nothing is dropped unless asked."""
        return None


def reduce_spans(pair: Pair) -> Reduced:
    text = pair.sentence.text
    measure = characters(text)

    def items(sentence: AnySentence | None) -> Items:
        return span_items(sentence, measure, measure) if isinstance(sentence, SpanSentence) else {}

    return Reduced(TextSurface(text), items(pair.gold), items(pair.system))


def graph_reducer(notices: Notices) -> Reduce:
    # Imported late: span formats never need networkx.
    from framecmp.scoring.graph_items import graph_items, head_words

    def reduce(pair: Pair) -> Reduced:
        first = pair.sentence
        assert isinstance(first, SemanticSentence)
        positions = first.word_positions()

        def side(sentence: AnySentence | None) -> tuple[Items, HeadWords | None]:
            if not isinstance(sentence, SemanticSentence):
                return {}, None
            heads = head_words(sentence, positions)
            return graph_items(sentence, heads, notices), heads

        (gold, gold_graph), (system, system_graph) = side(pair.gold), side(pair.system)
        return Reduced(WordSurface(first.words), gold, system, (gold_graph, system_graph))

    return reduce
