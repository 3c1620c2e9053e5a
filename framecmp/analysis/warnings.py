"""Warnings about the usual ways to get a number that does not mean what it seems to."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator, Mapping

from framecmp.analysis.given import Given, RepliesBesideGold
from framecmp.analysis.name_checks import NameChecks
from framecmp.analysis.other_flags import BOTH, NO_ENTITIES, ONLY_ARGUMENTS, ONLY_FRAMES, SKIP_UNANNOTATED, OtherFlags
from framecmp.analysis.target_checks import QuotedTargetChecks
from framecmp.counts import Counts
from framecmp.items.item import ENTITY, FE, FRAME, Item
from framecmp.items.pieces import Measurer
from framecmp.items.surface import TextSurface, end_of
from framecmp.notices import plural
from framecmp.pairing.sentence_groups import check_entities_count_once
from framecmp.scoring.guesses import Guesses
from framecmp.scoring.matching import ScoredSentence
from framecmp.scoring.presets import NOTHING, PRESETS
from framecmp.scoring.run import Run
from framecmp.scoring.view import View, observed
from framecmp.scoring.weights import CORE_FE, NONCORE_FE
from framecmp.scripts import splits_word

_MOSTLY = 10  # One count must be this many times the other.


class Warnings(View):
    supports_batches = True

    def __init__(self, plan: Run) -> None:
        self._may_suggest_flags = not plan.settings.span_preset
        # Two files of semantic XML usually come from two converters, which were both given the frames.
        self._may_be_given = self._may_suggest_flags and not plan.sides.system.graphs and not plan.settings.only
        self._can_give_frames_f1 = self._may_suggest_flags
        self._seen: Counter[str] = Counter()
        self._names = NameChecks(plan)
        self._other_flags = OtherFlags(plan)

    def observe(self, scored: ScoredSentence) -> None:
        """Look at each match only once, since every run pays for this."""
        seen, gold_names, system_names = self._seen, self._names.gold, self._names.system
        text = scored.surface.text if isinstance(scored.surface, TextSurface) else ""
        frames = []
        gold_roles = system_roles = gold_entities = 0
        for _, gold, system, _, gold_weight, _, _ in scored.matches:
            kind, frame, _, name, filler, never_matches, _ = gold or system  # type: ignore[misc]
            if kind == FE:
                gold_roles += gold is not None
                system_roles += system is not None
                # A role that matches is taken to end in the right place.
                if text and not (gold and system) and splits_word(text, end_of(filler)):
                    seen["gold roles inside words" if gold else "system roles inside words"] += 1
            elif kind == FRAME:
                frames.append((gold, system))
            else:
                if kind == ENTITY:
                    gold_entities += bool(gold_weight)
                    seen["system entities"] += bool(system)
                continue
            if gold and not never_matches:
                gold_names.add((frame, name))
            if system and not never_matches and system.kind != ENTITY:
                system_names.add((system.frame, system.name))
        seen["gold roles"] += gold_roles
        seen["system roles"] += system_roles
        seen["gold entities"] += gold_entities
        gold_has_frames = any(gold for gold, _ in frames)
        if not (gold_has_frames and gold_roles):
            self._other_flags.observe(scored, gold_has_frames)
        if scored.pair.system is None and not gold_has_frames:
            seen["entities of absent sentences"] += gold_entities
        elif frames and scored.pair.gold and scored.pair.system:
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

    def merge(self, other: Warnings) -> None:
        self._seen.update(other._seen)
        self._names.merge(other._names)
        self._other_flags.merge(other._other_flags)

    def warnings(self, by_kind: Mapping[str, Counts]) -> Iterator[str]:
        if self._may_suggest_flags:
            yield from self._flag_notes(by_kind)
        seen = self._seen
        if not seen["system roles"] and any(by_kind[kind].gold for kind in (CORE_FE, NONCORE_FE)):
            # A system's entity can earn a frame's point under the legacy rules, so the F1 would not be exact then.
            is_known = self._can_give_frames_f1 and by_kind[FRAME].gold and not seen["system entities"]
            yield "the gold has roles and the system has none; check with -v that they were read" + (
                f". With {ONLY_FRAMES}, F1 is {self._other_flags.f1(ONLY_FRAMES, by_kind)}" if is_known else ""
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
        yield from self._names.misspelt()
        yield from self.unknown_names()

    def _flag_notes(self, by_kind: Mapping[str, Counts]) -> Iterator[str]:
        def with_flag(flag: str) -> str:
            return f"With {flag}, F1 is {self._other_flags.f1(flag, by_kind)}"

        seen = self._seen
        lacks_entities = seen["gold entities"] and not seen["system entities"]
        if lacks_entities:
            yield f"the gold has named entities and the system has none. {with_flag(NO_ENTITIES)}"
        elif missed := seen["entities of absent sentences"]:
            yield (
                f"entities missed in gold sentences that have no frame and that the system lacks: {missed}. "
                f"{with_flag(SKIP_UNANNOTATED)}"
            )
        if sentences := seen["frames on unannotated"]:
            yield (
                f"the system has frames on {plural(sentences, 'sentence')} where the gold has none. "
                f"{with_flag(SKIP_UNANNOTATED)}" + (f". {with_flag(BOTH)}" if lacks_entities else "")
            )
        elif self._frames_seem_given() and by_kind[FRAME].gold and sum(by_kind.values(), Counts()).f1 < 1:
            yield (
                "every target and frame equals the gold's, so they were probably given and should earn no points. "
                f"{with_flag(ONLY_ARGUMENTS)}"
            )

    def _frames_seem_given(self) -> bool:
        return self._may_be_given and bool(self._seen["same frames"]) and not self._seen["other frames"]

    def unknown_names(self) -> Iterator[str]:
        return self._names.unknown()


def guess_warnings(run: Run) -> list[str]:
    guesses = Guesses()
    for scored in run.scored:
        if scored.pair.guess:
            guesses.add(scored, scored.pair.guess)
    return list(guesses.warnings(run.total))


def checked(run: Run) -> list[str]:
    """Return all warnings of a run. Raise `InputError` if its score would be wrong."""
    if run.by_kind[ENTITY].gold:
        check_entities_count_once(each.pair for each in run.scored)
    given = PRESETS[run.settings.preset].given if run.settings.preset else NOTHING
    views: list[View] = [QuotedTargetChecks(run), RepliesBesideGold(), Warnings(run)]
    if given != NOTHING and not run.asked:
        views.append(Given(given, Measurer() if run.settings.span_preset else None))
    notes = [note for view in views for note in observed(view, run.scored).warnings(run.by_kind)]
    notes += [] if run.scored else ["no sentence was scored, so the zeros mean nothing"]
    return [*run.notices.lines(), *guess_warnings(run), *notes]
