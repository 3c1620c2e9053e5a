"""The options that say how to count."""

from __future__ import annotations

from dataclasses import dataclass, replace
from typing import Any, TypeVar

from framecmp.errors import UsageError
from framecmp.options import RULES, Options, option

PRESETS: dict[str, dict[str, Any]] = {
    "semeval07": {"rules": "legacy", "partial": True},
    "semafor": {"rules": "legacy", "no_entities": True},
    "semafor-args": {"rules": "legacy", "no_entities": True, "only": "arguments"},
}

S = TypeVar("S", bound="Settings")


@dataclass(frozen=True, kw_only=True)
class Settings(Options):
    uniform: bool = option(False, "Weigh every FE 1. Needs no lexicon.", signed="weights:uniform")
    rules: str | None = option(None, "The published rules (default), or the Perl scorer's.", RULES, signed="rules")
    partial: bool = option(False, "Give partial credit for related frames and FEs.", signed="partial:yes")
    only: str | None = option(
        None, "Count frames alone, or FEs and supports alone.", ("frames", "arguments"), signed="only"
    )
    no_entities: bool = option(False, "Leave named entities out.")
    skip_unannotated: bool = option(False, "Leave out sentences whose gold has no frame.", signed="unannotated:skip")
    on_mismatch: str | None = option(
        None, "For a sentence without a partner. Default: stop.", ("stop", "zero", "skip"), signed="mismatch"
    )
    preset: str | None = option(None, "The settings of a published convention.", tuple(PRESETS))
    match: str | None = option(None, "Compare span files by span (default) or by head words.", ("spans", "heads"))

    def settled(self: S) -> S:
        """With the preset's own options filled in. Others may add to those, but not contradict them."""
        changes: dict[str, Any] = {"on_mismatch": None} if self.on_mismatch == "stop" else {}
        for name, value in PRESETS.get(self.preset or "", {}).items():
            if (given := getattr(self, name)) and given != value and not isinstance(value, bool):
                raise UsageError(f"--preset {self.preset} means --{name} {value}; drop it or --{name} {given}")
            changes[name] = value
        return replace(self, **changes)
