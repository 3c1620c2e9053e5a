"""Notes on the usual ways to get a number that means something else than one thinks."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator

from framecmp.items.item import ENTITY, FE, FRAME, Item
from framecmp.items.surface import TextSurface, end_of
from framecmp.lexicon.lexicon import Coreness
from framecmp.notices import plural
from framecmp.pairing.pair import Pair
from framecmp.scoring.matching import ScoredSentence
from framecmp.scoring.plan import Plan
from framecmp.scoring.result import Result, View
from framecmp.scoring.weights import CORE_FE, NONCORE_FE
from framecmp.scripts import splits_word

_MANY_UNKNOWN = 0.05
_MOSTLY = 10


def _is_known(item: Item, coreness: Coreness) -> bool:
    return item.frame in coreness and (not item.name or item.name in coreness[item.frame])


def _is_unannotated_and_absent(pair: Pair) -> bool:
    return pair.system is None and not pair.sentence.has_frames


class Warnings(View):
    supports_batches = True

    def __init__(self, plan: Plan, names_flags: bool = True) -> None:
        self._coreness = plan.weights.coreness
        self._unknown_weight = plan.weights.unknown
        self._takes_flags = names_flags and not plan.signed["preset"]
        self._may_be_given = self._takes_flags and not plan.of_graphs  # Semantic XML usually comes from two converters.
        self._seen: Counter[str] = Counter()
        # For gold and system: each frame and FE, and whether the lexicon has them.
        self._names: tuple[dict[tuple[str, str], bool], ...] = ({}, {})

    def __getstate__(self) -> dict[str, object]:
        """A copy is for adding up, and need not carry the lexicon."""
        return {**vars(self), "_coreness": None}

    def observe(self, scored: ScoredSentence) -> None:
        """In one pass, since every run pays for it."""
        seen, coreness, (gold_names, system_names) = self._seen, self._coreness, self._names
        text = scored.surface.text if isinstance(scored.surface, TextSurface) else ""
        frames = []
        gold_roles = system_roles = 0
        for _, gold, system, _, gold_weight, _, _ in scored.matches:
            kind, frame, _, name, filler, never_matches, _ = gold or system  # type: ignore[misc]
            if kind == FE:
                gold_roles += gold is not None
                system_roles += system is not None
                # A role that matches is taken to end well.
                if text and not (gold and system) and splits_word(text, end_of(filler)):
                    seen["gold roles inside words" if gold else "system roles inside words"] += 1
            elif kind == FRAME:
                frames.append((gold, system))
            else:
                if kind == ENTITY:
                    seen["gold entities"] += bool(gold_weight)
                    seen["system entities"] += bool(system)
                    seen["entities of absent sentences"] += bool(gold_weight) and _is_unannotated_and_absent(
                        scored.pair
                    )
                continue
            if coreness is not None and not never_matches:
                if gold and (frame, name) not in gold_names:
                    gold_names[frame, name] = _is_known(gold, coreness)
                if system and (system.frame, system.name) not in system_names and system.kind != ENTITY:
                    system_names[system.frame, system.name] = _is_known(system, coreness)
        seen["gold roles"] += gold_roles
        seen["system roles"] += system_roles
        if frames and scored.pair.gold and scored.pair.system:
            self._observe_frames(frames)

    def _observe_frames(self, frames: list[tuple[Item | None, Item | None]]) -> None:
        golds, systems = zip(*frames, strict=True)
        if not any(golds):
            self._seen["frames on unannotated"] += 1
            return
        self._seen["same frames" if golds == systems else "other frames"] += 1
        if targets := {item.target for item in systems if item}:
            shared = not targets.isdisjoint([item.target for item in golds if item])
            self._seen["shared targets" if shared else "no shared target"] += 1

    def _frames_seem_given(self) -> bool:
        return self._may_be_given and bool(self._seen["same frames"]) and not self._seen["other frames"]

    def merge(self, other: Warnings) -> None:
        self._seen.update(other._seen)
        for names, more in zip(self._names, other._names, strict=True):
            names.update(more)

    def notes(self, result: Result) -> Iterator[str]:
        seen = self._seen
        if seen["gold entities"] and not seen["system entities"] and self._takes_flags:
            yield "the gold has named entities and the system has none; --no-entities leaves them out"
        elif seen["entities of absent sentences"] and self._takes_flags:
            yield (
                f"entities missed in gold sentences that have no frame and that the system lacks: "
                f"{seen['entities of absent sentences']}; --skip-unannotated leaves such sentences out"
            )
        if (
            seen["gold roles"]
            and not seen["system roles"]
            and any(result.by_kind[kind].gold for kind in (CORE_FE, NONCORE_FE))
        ):
            yield "the gold has roles and the system has none; check with -v that they were read, or count frames alone"
        if seen["frames on unannotated"] and self._takes_flags:
            yield (
                f"the system has frames on {plural(seen['frames on unannotated'], 'sentence')} where the gold "
                "has none; --skip-unannotated leaves such sentences out"
            )
        elif self._frames_seem_given() and result.by_kind[FRAME].gold and result.total.f1 < 1:
            yield (
                "every target and frame equals the gold's, so they were probably given; "
                "--only arguments is then the fair number"
            )
        if seen["no shared target"] > _MOSTLY * seen["shared targets"]:
            yield (
                "hardly any target of the system is one of the gold's; check with -v that its offsets count "
                "as its format says, in characters or tokens, with the end included or not"
            )
        for side in ("gold", "system"):
            if 2 * seen[f"{side} roles inside words"] > seen[f"{side} roles"]:
                yield (
                    f"most roles of the {side} end inside a word; check that its offsets count as its format says, "
                    "with the end included or not"
                )
        yield from self.unknown_names()

    def unknown_names(self) -> Iterator[str]:
        gold, system = self._names
        unknown = sorted({name for side in self._names for name, known in side.items() if not known})
        if not unknown:
            return
        frames = sum(not name for _, name in unknown)
        counted = [plural(n, f"{kind} name") for n, kind in ((frames, "frame"), (len(unknown) - frames, "FE")) if n]
        examples = ", ".join(".".join(filter(None, name)) for name in unknown[:3])
        in_gold = sum(name in gold for name in unknown)
        if in_gold and in_gold >= _MANY_UNKNOWN * len(gold):
            advice = "The gold has many, so --framenet probably names another release"
        elif len(unknown) >= _MANY_UNKNOWN * len(system):
            advice = "The system has many; was it trained on the release that --framenet names?"
        else:
            advice = "Check --framenet" if in_gold else "Only the system has them"
        yield (
            f"not in the lexicon: {' and '.join(counted)} ({examples}{', ...' if len(unknown) > 3 else ''}); "
            f"such FEs weigh {self._unknown_weight:g}. {advice}"
        )
