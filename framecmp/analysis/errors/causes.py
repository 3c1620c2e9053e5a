"""The causes of lost points over a corpus, and the commonest confusions."""

from __future__ import annotations

from collections import Counter
from dataclasses import asdict, dataclass
from typing import Any, NamedTuple

from framecmp.analysis.errors.details import sentence_label
from framecmp.analysis.errors.losses import CAUSES, Loss, losses
from framecmp.lexicon.lexicon import Lexicon
from framecmp.pairing.sentence_groups import SentenceGroups
from framecmp.scoring.matching import ScoredSentence
from framecmp.scoring.view import View


@dataclass
class Lost:
    count: int = 0
    gold_lost: float = 0.0
    system_lost: float = 0.0

    def add(self, count: int, gold_lost: float, system_lost: float) -> None:
        self.count += count
        self.gold_lost += gold_lost
        self.system_lost += system_lost


class Example(NamedTuple):
    position: int | None
    words: str
    text: str

    @property
    def sentence(self) -> str:
        return sentence_label(self.position)

    def to_dict(self) -> dict[str, str]:
        return {"sentence": self.sentence, "words": self.words, "text": self.text}


class Causes(View):
    """Adds up the lost points by cause, for `--analyze`."""

    merge_key = "analyze"
    supports_batches = sums_points = True

    def __init__(self, lexicon: Lexicon | None) -> None:
        self.lexicon = lexicon if lexicon and lexicon.has_relations else None
        self.lost = {cause: Lost() for cause in CAUSES}
        self._confusions: Counter[tuple[str, str, str]] = Counter()  # Level, gold name, system name.
        self._examples: dict[tuple[str, str, str], Example] = {}

    def __getstate__(self) -> dict[str, object]:
        """Leave out the lexicon. A copy is only merged and reported, and needs none for that."""
        return {**vars(self), "lexicon": None}

    def observe(self, scored: ScoredSentence) -> list[Loss]:
        found = losses(scored, self.lexicon.relations if self.lexicon else None)
        for loss in found:
            self.lost[loss.cause].add(1, loss.gold_lost, loss.system_lost)
            gold, system = loss.matches[0].gold, loss.matches[-1].system
            if gold and system and loss.cause.startswith("wrong_frame"):
                key, extent = ("frames", gold.frame, system.frame), gold.target
            elif gold and system and loss.cause == "fe_wrong_role":
                key, extent = (
                    ("roles", f"{gold.frame}.{gold.name}", f"{system.frame}.{system.name}"),
                    gold.filler,
                )
            else:
                continue
            self._confusions[key] += 1
            if key not in self._examples:
                self._examples[key] = Example(scored.pair.position, scored.surface.words(extent), scored.surface.text)
        return found

    def merge(self, other: Causes) -> None:
        for cause, lost in other.lost.items():
            self.lost[cause].add(lost.count, lost.gold_lost, lost.system_lost)
        self._confusions.update(other._confusions)
        self._examples = {**other._examples, **self._examples}

    def renumber(self, before: int) -> None:
        for key, example in self._examples.items():
            if example.position is not None:
                self._examples[key] = example._replace(position=example.position + before)

    def largest_first(self) -> list[tuple[str, Lost]]:
        occurring = [(cause, lost) for cause, lost in self.lost.items() if lost.count]
        return sorted(occurring, key=lambda row: -(row[1].gold_lost + row[1].system_lost))

    def confusions(self, level: str) -> list[tuple[str, str, int, Example]]:
        ranked = sorted((-count, key) for key, count in self._confusions.items() if key[0] == level)
        return [(key[1], key[2], -count, self._examples[key]) for count, key in ranked]

    def describe(self, into: dict[str, Any], sentences: SentenceGroups) -> None:
        into["causes"] = {cause: asdict(lost) for cause, lost in self.lost.items()}
        into["confusions"] = {
            level: [
                {"gold": gold, "system": system, "count": count, "example": example.to_dict()}
                for gold, system, count, example in self.confusions(level)
            ]
            for level in ("frames", "roles")
        }
