"""The causes of lost points over a corpus, and the commonest confusions, for `--analyze`."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any, NamedTuple

from framecmp.analysis.errors.details import sentence_label
from framecmp.analysis.errors.losses import CAUSES, Loss
from framecmp.scoring.matching import ScoredSentence


class Lost(NamedTuple):
    mistakes: int
    gold_lost: float
    system_lost: float


class Confusion(NamedTuple):
    """Two names that were mixed up, with the first place where they were."""

    gold: str
    system: str
    times: int
    sentence: str
    words: str
    text: str

    def to_dict(self) -> dict[str, Any]:
        example = {"sentence": self.sentence, "words": self.words, "text": self.text}
        return {"gold": self.gold, "system": self.system, "count": self.times, "example": example}


class Causes(NamedTuple):
    lost: dict[str, Lost]  # For each of CAUSES.
    confusions: dict[str, list[Confusion]]  # Of "frames" and of "roles", the commonest first.

    def largest_first(self) -> list[tuple[str, Lost]]:
        occurring = [(cause, lost) for cause, lost in self.lost.items() if lost.mistakes]
        return sorted(occurring, key=lambda row: -(row[1].gold_lost + row[1].system_lost))

    def to_dict(self) -> dict[str, Any]:
        return {
            "causes": {
                cause: {"count": count, "gold_lost": gold_lost, "system_lost": system_lost}
                for cause, (count, gold_lost, system_lost) in self.lost.items()
            },
            "confusions": {level: [each.to_dict() for each in found] for level, found in self.confusions.items()},
        }


def causes_of(sentences: Iterable[tuple[ScoredSentence, list[Loss]]]) -> Causes:
    """Add up the `losses` of each sentence."""
    by_cause: dict[str, list[Loss]] = {cause: [] for cause in CAUSES}
    confused: dict[str, dict[tuple[str, str], Confusion]] = {"frames": {}, "roles": {}}
    for scored, found in sentences:
        for loss in found:
            by_cause[loss.cause].append(loss)
            gold, system = loss.matches[0].gold, loss.matches[-1].system
            if gold and system and loss.cause.startswith("wrong_frame"):
                seen, names, extent = confused["frames"], (gold.frame, system.frame), gold.target
            elif gold and system and loss.cause == "fe_wrong_role":
                names = f"{gold.frame}.{gold.name}", f"{system.frame}.{system.name}"
                seen, extent = confused["roles"], gold.filler
            else:
                continue
            surface, label = scored.surface, sentence_label(scored.pair.position)
            so_far = seen.get(names) or Confusion(*names, 0, label, surface.words(extent), surface.text)
            seen[names] = so_far._replace(times=so_far.times + 1)
    return Causes(
        {
            cause: Lost(
                len(own), sum((each.gold_lost for each in own), 0.0), sum((each.system_lost for each in own), 0.0)
            )
            for cause, own in by_cause.items()
        },
        {level: sorted(seen.values(), key=lambda each: (-each.times, each)) for level, seen in confused.items()},
    )
