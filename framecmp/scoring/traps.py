"""Notes on the usual ways to get a number that means something else than one thinks."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator

from framecmp.lexicon.lexicon import Coreness
from framecmp.notices import plural
from framecmp.scoring.items import ENTITY, FE, FRAME
from framecmp.scoring.matching import Match, ScoredSentence

_MANY_UNKNOWN = 0.05


class Traps:
    def __init__(self) -> None:
        self._seen: Counter[str] = Counter()
        self._names: dict[tuple[str, str], bool] = {}  # Frame and FE, and whether the lexicon has them.

    def observe(self, scored: ScoredSentence, coreness: Coreness | None) -> None:
        frames = [match for match in scored.matches if match.kind == FRAME]
        if frames:
            self._observe_frames(frames, scored)
        if not self._seen["system entities"]:
            for match in scored.matches:
                if match.gold and match.gold.kind == ENTITY and match.gold_weight:
                    self._seen["gold entities"] += 1
                if match.system and match.system.kind == ENTITY:
                    self._seen["system entities"] += 1
        if coreness is not None:
            names = self._names
            for items in (scored.gold_items, scored.system_items):
                for kind, frame, _, name, _, barred in items:
                    if (frame, name) not in names and kind in (FRAME, FE) and not barred:
                        names[frame, name] = frame in coreness and (not name or name in coreness[frame])

    def _observe_frames(self, frames: list[Match], scored: ScoredSentence) -> None:
        if scored.pair.gold is None or scored.pair.system is None:
            return
        if not any(match.gold for match in frames):
            self._seen["frames on unannotated"] += 1
        elif all(match.gold == match.system for match in frames):
            self._seen["same frames"] += 1
        else:
            self._seen["other frames"] += 1

    def merge(self, other: Traps) -> None:
        self._seen.update(other._seen)
        self._names.update(other._names)

    def notes(self, frames_count: bool, perfect: bool) -> Iterator[str]:
        seen = self._seen
        if seen["gold entities"] and not seen["system entities"]:
            yield "the gold has named entities and the system has none; --no-entities leaves them out"
        if seen["frames on unannotated"]:
            yield (
                f"the system has frames on {plural(seen['frames on unannotated'], 'sentence')} where the gold "
                "has none; --skip-unannotated leaves such sentences out"
            )
        elif seen["same frames"] and not seen["other frames"] and frames_count and not perfect:
            yield (
                "every target and frame equals the gold's, so they were probably given; "
                "--only arguments is then the fair number"
            )
        yield from self._unknown_names()

    def _unknown_names(self) -> Iterator[str]:
        unknown = sorted(name for name, known in self._names.items() if not known)
        if not unknown:
            return
        frames = sum(not name for _, name in unknown)
        examples = ", ".join(".".join(filter(None, name)) for name in unknown[:3])
        many = len(unknown) >= _MANY_UNKNOWN * len(self._names)
        yield (
            f"not in the lexicon: {plural(frames, 'frame name')} and {plural(len(unknown) - frames, 'FE name')} "
            f"({examples}{', ...' if len(unknown) > 3 else ''}); such FEs weigh 0.5. "
            + ("That is many: --framenet probably names another release" if many else "Check --framenet")
        )
