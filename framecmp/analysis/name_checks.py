"""Warnings about frame and FE names that the lexicon lacks, or that the system spells in its own way."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from functools import lru_cache

from framecmp.model import NO_FRAME
from framecmp.notices import plural, shorten
from framecmp.scoring.run import Run

Name = tuple[str, str]  # A frame and one of its FEs, or a frame and "".

_MANY = 0.05
_EXAMPLES = 3


class NameChecks:
    """The caller adds the names of each side to `gold` and `system`."""

    def __init__(self, plan: Run) -> None:
        self.gold: set[Name] = set()
        self.system: set[Name] = set()
        self._coreness = plan.lexicon.frames if plan.lexicon else None
        self._unknown_weight = plan.weights.of_unknown
        self._is_answers = bool(plan.asked)
        self._is_preset = bool(plan.settings.span_preset)
        self._weighs_by_lexicon = plan.weights.coreness is not None
        self._looked_up: set[Name] = set()  # What `_in_lexicon` gave before the lexicon was dropped.

    def __getstate__(self) -> dict[str, object]:
        """Pickle only those names of the lexicon that have been used so far."""
        return {**vars(self), "_coreness": None, "_looked_up": self._in_lexicon()}

    def merge(self, other: NameChecks) -> None:
        self.gold |= other.gold
        self.system |= other.system
        if self._coreness is None:
            self._looked_up |= other._in_lexicon()

    def _in_lexicon(self) -> set[Name]:
        """Return those names of the lexicon that either side uses, in whatever spelling."""
        coreness, found = self._coreness or {}, set(self._looked_up)
        frames: dict[str, str] = {}
        for frame, role in (self.gold | self.system) - found if coreness else ():
            if frame not in coreness:
                frames = frames or {_folded(each): each for each in coreness}
                frame = frames.get(_folded(frame), frame)
            if frame in coreness and (not role or role in coreness[frame]):
                found.add((frame, role))
            else:
                found.update((frame, each) for each in coreness.get(frame, ()) if _folded(each) == _folded(role))
        return found

    def misspelt(self) -> Iterator[str]:
        known = self.gold | self._in_lexicon()
        strange = self.system - known
        spelling = {(_folded(frame), _folded(role)): (frame, role) for frame, role in sorted(known)}
        standard = {name: spelling.get((_folded(name[0]), _folded(name[1]))) for name in strange}
        # An FE that differs only because its frame does is no second mistake.
        respelt = sorted(
            (own, other) for own, other in standard.items() if other and (own[1] != other[1] or not own[1])
        )
        if respelt:
            examples = _examples(f"{_written(own)} for {_written(other)}" for own, other in respelt)
            yield (
                f"the system spells {plural(len(respelt), 'name')} differently from the gold or the lexicon "
                f"({examples}). Each counts as wrong; correct the letter case and the underscores"
            )
        for level, of_roles in (("frame", False), ("FE", True)) if self._is_preset else ():
            names = sorted(name for name in self.system if bool(name[1]) == of_roles and name[0] != NO_FRAME)
            if sum(name not in strange or bool(standard[name]) for name in names) < _MANY * len(names):
                yield (
                    f"hardly any {level} name of the system is one that the gold or the lexicon has "
                    f"({_examples(map(_written, names))}); check that the right key or column is read"
                )
                return

    def unknown(self) -> Iterator[str]:
        # The unknown names in a model's answers have a warning of their own.
        unknown = sorted((self.gold if self._is_answers else self.gold | self.system) - self._in_lexicon())
        if not unknown or not self._weighs_by_lexicon:
            return
        frames = sum(not role for _, role in unknown)
        counted = [plural(n, f"{kind} name") for n, kind in ((frames, "frame"), (len(unknown) - frames, "FE")) if n]
        in_gold = len(self.gold.intersection(unknown))
        if in_gold and in_gold >= _MANY * len(self.gold):
            advice = "The gold has many, so --framenet probably names another release"
        elif len(unknown) >= _MANY * len(self.system):
            advice = "The system has many; was it trained on the release that --framenet names?"
        else:
            advice = "Check --framenet" if in_gold else "Only the system has them"
        yield (
            f"not in the lexicon: {' and '.join(counted)} ({_examples(map(_written, unknown))}); "
            f"such FEs weigh {self._unknown_weight:g}. {advice}"
        )


@lru_cache(10_000)  # Each batch folds the lexicon's frame names again.
def _folded(name: str) -> str:
    return name.lower().replace(" ", "_").replace("-", "_")


def _written(name: Name) -> str:
    return shorten(".".join(filter(None, name)))


def _examples(texts: Iterable[str]) -> str:
    listed = list(texts)
    return ", ".join(listed[:_EXAMPLES]) + (", ..." if len(listed) > _EXAMPLES else "")
