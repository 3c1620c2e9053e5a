"""The confidence interval of one system's F1."""

from __future__ import annotations

import zlib
from array import array
from dataclasses import dataclass
from typing import Any

from framecmp.analysis.errors.details import counts_of
from framecmp.errors import UsageError
from framecmp.pairing.sentence_groups import SentenceGroups
from framecmp.scoring.matching import ScoredSentence
from framecmp.scoring.view import View

SAMPLES = 10_000
ONLY_IN_SYSTEM = -1
_MOST_SAMPLES = 10_000_000


@dataclass(frozen=True)
class Sampling:
    samples: int = SAMPLES
    seed: int = 0

    def __post_init__(self) -> None:
        if not 1 <= self.samples <= _MOST_SAMPLES or self.seed < 0:
            raise UsageError(f"--samples goes from 1 to {_MOST_SAMPLES:,}, and --seed from 0 up")

    def signature_parts(self) -> dict[str, str]:
        return {"samples": str(self.samples), "seed": str(self.seed)}


def text_checksum(scored: ScoredSentence) -> int:
    """Return a number that the gold's copies of one text share, or ONLY_IN_SYSTEM."""
    if scored.pair.position is None:
        return ONLY_IN_SYSTEM
    return zlib.crc32("".join(scored.surface.text.split()).encode("utf-8", "replace"))


class Interval(View):
    """Keeps each pair's counts. The pairs of one sentence are resampled together."""

    supports_batches = True
    merge_key: Sampling

    def __init__(self, sampling: Sampling) -> None:
        self.merge_key = sampling
        self._counts = array("d")
        self._texts = array("q")
        self._mixed_texts: set[int] = set()

    def observe(self, scored: ScoredSentence) -> None:
        counts = counts_of(scored.matches)
        self._counts.extend((counts.matched, counts.gold, counts.system))
        self._texts.append(text_checksum(scored))
        if scored.pair.mixes_copies:
            self._mixed_texts.add(self._texts[-1])

    def merge(self, other: Interval) -> None:
        self._counts.extend(other._counts)
        self._texts.extend(other._texts)
        self._mixed_texts |= other._mixed_texts

    def bounds(self, sentences: SentenceGroups) -> tuple[float, float]:
        # Imported late: numpy is slow to load.
        from framecmp.analysis.statistics.resampling import f1_interval, sum_rows, units

        numbers = sentences.numbers()
        texts = array("q")  # Of each sentence's first pair.
        for number, text in zip(numbers, self._texts, strict=True):
            if number == len(texts):
                texts.append(text)
        counts = units(sum_rows(self._counts, numbers), texts, self._mixed_texts)
        return f1_interval(counts, self.merge_key.samples, self.merge_key.seed)

    def describe(self, into: dict[str, Any], sentences: SentenceGroups) -> None:
        into["total"]["f1_interval"] = list(self.bounds(sentences))
