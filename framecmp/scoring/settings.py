"""The options that say how to count."""

from __future__ import annotations

from dataclasses import dataclass, replace
from typing import Any, TypeVar

from framecmp.errors import UsageError
from framecmp.options import COMMON, ON_MISMATCH, RULES, Options, flag_of, option
from framecmp.scoring.presets import PRESETS, Preset

S = TypeVar("S", bound="Settings")


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class Settings(Options):
    section = "What counts"

    uniform: bool = option(
        False, "Weigh every FE 1. Needs no lexicon.", signature_key="weights:uniform", section=COMMON
    )
    rules: str | None = option(
        None, "The published rules (default), or the Perl scorer's.", RULES, signature_key="rules"
    )
    partial: bool = option(False, "Give partial credit for related frames and FEs.", signature_key="partial:yes")
    only: str | None = option(
        None,
        "Count targets alone, frames alone, or FEs and supports alone.",
        ("targets", "frames", "arguments"),
        signature_key="only",
    )
    no_entities: bool = option(False, "Leave named entities out.")
    skip_unannotated: bool = option(
        False, "Leave out sentences whose gold has no frame.", signature_key="unannotated:skip"
    )
    on_mismatch: str | None = option(
        None,
        "If a sentence is on one side only: stop (the default), score it against nothing (zero), or skip it.",
        ON_MISMATCH,
        signature_key="mismatch",
    )
    preset: str | None = option(
        None, "A published convention; `framecmp metrics` lists them.", tuple(PRESETS), metavar="NAME", section=COMMON
    )
    match: str | None = option(None, "Compare span files by span (default) or by head words.", ("spans", "heads"))

    @property
    def span_preset(self) -> Preset | None:
        """The preset, unless it is one of those that only set other options."""
        preset = PRESETS.get(self.preset or "")
        return preset if preset and preset.counting else None

    @property
    def weighs_by_coreness(self) -> bool:
        preset = self.span_preset
        return not self.uniform and self.only != "targets" and (preset is None or preset.unknown_role is not None)

    @property
    def needs_lexicon(self) -> bool:
        return self.weighs_by_coreness or self.partial or bool(self.span_preset and self.span_preset.ambiguous_only)

    def with_preset_options(self: S) -> S:
        """Return the settings with the preset's options filled in. Other flags may add to those, but not contradict."""
        changes: dict[str, Any] = {"on_mismatch": None} if self.on_mismatch == "stop" else {}
        for name, value in PRESETS[self.preset].options.items() if self.preset else ():
            if (given := getattr(self, name)) and given != value and not isinstance(value, bool):
                raise UsageError(f"--preset {self.preset} means --{name} {value}; drop it or --{name} {given}")
            changes[name] = value
        if preset := self.span_preset:
            fixed = {"rules": "spec", "match": "spans", "partial": False, "only": None}
            for name, value in (fixed | ({"skip_unannotated": False} if preset.all_sentences else {})).items():
                if (given := getattr(self, name)) and given != value:
                    flag = flag_of(name) + ("" if given is True else f" {given}")
                    raise UsageError(f"{flag} contradicts --preset {self.preset} ({preset.counts}); drop one")
            changes["skip_unannotated"] = not preset.all_sentences
        return replace(self, **changes)
