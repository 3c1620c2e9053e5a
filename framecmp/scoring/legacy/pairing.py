"""Pairing by position, as the Perl scorer does."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from typing import NamedTuple

from framecmp.corpus.corpus import Corpus
from framecmp.errors import MismatchError
from framecmp.graph.sentence import AnySentence
from framecmp.notices import Notices
from framecmp.pairing.gold_part import GoldPart
from framecmp.pairing.mismatches import DIFFERENT, NOT_IN_SYSTEM
from framecmp.pairing.pair import Pair, Skipped

_ON_DIFFERENT_WORDS = (
    "\nAs in the Perl scorer, any difference counts, even -LRB- for a bracket. The default rules score such sentences"
)


def skip(sentence: AnySentence, reason: str, notices: Notices) -> str:
    advice = _ON_DIFFERENT_WORDS if reason == DIFFERENT else ""
    notices.count(f"sentences that the legacy rules skip ({reason}){advice}", sentence.place)
    return reason


class AsPerl(NamedTuple):
    """Pairs the nth sentence with the nth, and skips a pair whose words differ."""

    wording: Callable[[AnySentence], object]  # Gives the text or the word list, which must be equal on both sides.
    may_skip_most: bool
    notices: Notices
    gold_part: GoldPart

    def pairs(self, gold: Corpus, system: Corpus) -> Iterable[Pair | Skipped]:
        return self.gold_part.cut(self._pairs(gold, system))

    def _pairs(self, gold: Corpus, system: Corpus) -> Iterator[Pair | Skipped]:
        systems = iter(system)
        annotated = skipped = 0
        first = None
        for position, own in enumerate(gold):
            other = next(systems, None)
            if not self.gold_part.has_text(own.text):
                continue
            (pair,) = (
                self.pair_sentences(position, own, other)
                if other
                else [Skipped(skip(own, NOT_IN_SYSTEM, self.notices))]
            )
            if own.has_frames:
                annotated += 1
                if isinstance(pair, Skipped):
                    skipped, first = skipped + 1, first or own
            yield pair
        for other in systems:
            self.notices.count("system sentences past the gold's end, which the legacy rules ignore", other.place)
        if first and 2 * skipped > annotated:
            problem = (
                f"the legacy rules pair by position, and so skip {skipped} of the gold's {annotated} annotated "
                "sentences as different or missing"
            )
            if not self.may_skip_most:
                advice = "Give both the same sentences in the same order (--split, for a release), use --rules spec"
                raise MismatchError(first.file, first.line, f"{problem}. {advice}, or pass --on-mismatch skip")
            self.notices.add(problem)

    def pair_sentences(self, position: int, gold: AnySentence, system: AnySentence) -> list[Pair | Skipped]:
        same = self.wording(gold) == self.wording(system)
        return [Pair(position, gold, system) if same else Skipped(skip(system, DIFFERENT, self.notices))]
