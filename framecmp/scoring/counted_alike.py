"""Runs may be compared only if they are counted alike, and so have one signature."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import replace

from framecmp.errors import UsageError
from framecmp.options import flag_of
from framecmp.scoring.plan import Plan
from framecmp.scoring.run import Run
from framecmp.scoring.settings import Settings

PlansFor = Callable[[Settings], list[Plan]]  # Plans each of the runs under these settings.


def signatures(plans: Sequence[Plan | Run], **more: str) -> list[str]:
    """Return each run's signature. Runs may differ in how they are read and paired, so those parts are made equal."""
    read_as: dict[str, str] = {}
    if asked := {each.asked for each in plans} - {""}:
        read_as["asked"] = "mixed" if len(asked) > 1 else asked.pop()
    if len({each.sides.by_id for each in plans}) > 1:
        read_as["pairing"] = "mixed"
    # There is one lexicon, but only some runs may have needed it.
    lexicon = next((each.lexicon_used for each in plans if each.lexicon_used), None)
    return [replace(each, lexicon_used=lexicon).signature(**read_as, **more) for each in plans]


def check_counted_alike(names: Sequence[str], plans: Sequence[Plan], given: Settings, plans_for: PlansFor) -> None:
    """Refuse runs that would be counted differently, and name the flags that make them alike."""
    first, *others = (set(each.split("|")) for each in signatures(plans))
    for name, other in zip(names[1:], others, strict=True):
        if other != first:
            differing, advice = ", ".join(sorted(first ^ other)), _advice(plans, given, plans_for)
            raise UsageError(f"{names[0]} and {name} would be scored in different ways ({differing}). {advice}")


def _advice(plans: Sequence[Plan], given: Settings, plans_for: PlansFor) -> str:
    """Answers bring settings of their own. Try those of each run on all of them."""
    for planned in plans:
        own = {key: getattr(planned.settings, key) for key, _, _ in Settings.declared()}
        changes = {key: value for key, value in own.items() if value != getattr(given, key)}
        if "preset" in changes:
            changes = {"preset": changes["preset"]}  # It implies the others.
        with suppress(UsageError):
            if len(set(signatures(plans_for(replace(given, **changes).with_preset_options())))) == 1:
                flags = (flag_of(key) + ("" if value is True else f" {value}") for key, value in changes.items())
                return f"To count all alike, add {' '.join(flags)}"
    return "No flags make them alike; compare answers to one kind of question, or convert the files to one format"
