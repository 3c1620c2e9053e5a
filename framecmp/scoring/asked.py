"""What counts when the system is a file of answers. What was given with the questions never earns a point."""

from __future__ import annotations

from collections.abc import Collection, Mapping
from typing import Any, NamedTuple

from framecmp.errors import UsageError
from framecmp.model import (
    ASK_ALL,
    ASK_BOTH,
    ASK_CFN_ROLES,
    ASK_CFN_SPANS,
    ASK_FRAMES,
    ASK_PIPELINE,
    ASK_ROLES,
    FE,
    FRAME,
    TARGET,
)
from framecmp.notices import Notices
from framecmp.scoring.presets import FRAMES, NOTHING, PRESETS, TARGETS
from framecmp.scoring.settings import Settings


class Asked(NamedTuple):
    given: str
    kinds: tuple[str, ...]  # The kinds of item that the answers hold, and that may count.
    default: Mapping[str, Any]  # The settings, unless there is a preset or --only.


# The keys are the values of `AnswerFile.asked`.
ASKED = {
    ASK_FRAMES: Asked(TARGETS, (FRAME,), {"preset": "frame-id"}),
    ASK_ROLES: Asked(FRAMES, (FE,), {"only": "arguments"}),
    ASK_BOTH: Asked(TARGETS, (FRAME, FE), {}),
    ASK_PIPELINE: Asked(TARGETS, (FRAME, FE), {}),
    ASK_ALL: Asked(NOTHING, (TARGET, FRAME, FE), {}),
    ASK_CFN_ROLES: Asked(TARGETS, (FE,), {"preset": "cfn-roles"}),
    ASK_CFN_SPANS: Asked(TARGETS, (FE,), {"preset": "cfn-spans"}),
}


def settings_for(asked: str, settings: Settings) -> Settings:
    """Return the settings with the defaults for these answers filled in."""
    _, kinds, default = ASKED[asked]
    if not settings.preset and not settings.only:
        if "preset" in default and (settings.partial or settings.rules == "legacy" or settings.match == "heads"):
            raise UsageError(
                f"these answers count as --preset {default['preset']}, which allows no --partial, --rules legacy or "
                f"--match heads; add --only {'frames' if FRAME in kinds else 'arguments'} to count in the usual way"
            )
        idle: dict[str, Any] = {"entities": False, "keep_unannotated": False} if "preset" in default else {}
        settings = settings.replace(**default, **idle).with_preset_options()
    if asked == ASK_CFN_SPANS and settings.preset != default["preset"]:
        raise UsageError("these answers have spans but no names of roles, so only --preset cfn-spans can count them")
    # No question asks for entities, or about a sentence without frames.
    return (
        settings if settings.span_preset else settings.replace(entities=False, no_entities=True, skip_unannotated=True)
    )


def suits(preset: str, asked: str) -> bool:
    """Whether the questions gave the model just what the preset assumes."""
    return PRESETS[preset].given == ASKED[asked].given


def check_counted(asked: str, counted: Collection[str], settings: Settings, notices: Notices) -> None:
    """Refuse to count what was given or was never asked for, and warn of a preset that assumes another question."""
    flag = f"--preset {settings.preset}" if settings.preset else f"--only {settings.only}"
    given, kinds, _ = ASKED[asked]
    if (TARGET in counted and given != NOTHING) or (FRAME in counted and given == FRAMES):
        counts = TARGETS if TARGET in counted else FRAMES
        raise UsageError(f"{flag} counts {counts}, but those were given with the questions and earn no point")
    # Answers that hold only roles are read onto the gold's frames, so those must not count either.
    if FRAME in counted and FRAME not in kinds:
        raise UsageError(f"{flag} counts frames, but these answers hold only roles")
    if not any(kind in counted for kind in kinds):
        raise UsageError(f"{flag} counts roles, but these answers hold only frames")
    if settings.preset and not suits(settings.preset, asked):
        notices.add(
            f"this preset assumes that the system was given {PRESETS[settings.preset].given}, but the questions gave "
            f"{given}; `framecmp metrics` shows which presets suit these answers"
        )
