"""The settings of a run, checked once."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

from framecmp.errors import UsageError, check_choice

RULES = ("spec", "legacy")
ONLY = ("frames", "arguments")
ON_MISMATCH = ("stop", "zero", "skip")
MATCH = ("spans", "heads")

PRESETS: dict[str, dict[str, Any]] = {
    "semeval07": {"rules": "legacy", "partial": True},
    "semafor": {"rules": "legacy", "no_entities": True},
    "semafor-args": {"rules": "legacy", "no_entities": True, "only": "arguments"},
}


@dataclass(frozen=True)
class Settings:
    rules: str = "spec"
    uniform: bool = False
    partial: bool = False
    only: str | None = None
    no_entities: bool = False
    skip_unannotated: bool = False
    on_mismatch: str = "stop"
    match: str | None = None  # None leaves it to the format.

    def __post_init__(self) -> None:
        check_choice("--rules", self.rules, RULES)
        check_choice("--only", self.only, ONLY)
        check_choice("--on-mismatch", self.on_mismatch, ON_MISMATCH)
        check_choice("--match", self.match, MATCH)
        if self.rules == "legacy" and self.on_mismatch == "zero":
            raise UsageError("the legacy rules skip sentences that differ; --on-mismatch zero needs --rules spec")

    def converts(self, semantic_gold: bool, semantic_system: bool) -> bool:
        """Whether the system's spans have to become head words."""
        return not semantic_system and (semantic_gold or self.match == "heads")

    @classmethod
    def of(cls, preset: str | None = None, **given: Any) -> Settings:
        """Options may add to a preset, but not contradict it."""
        check_choice("--preset", preset, tuple(PRESETS))
        given = {name: value for name, value in given.items() if value is not None and value is not False}
        for name, value in PRESETS.get(preset or "", {}).items():
            if given.setdefault(name, value) != value and not isinstance(value, bool):
                raise UsageError(f"--preset {preset} means --{name} {value}; drop it or --{name} {given[name]}")
        return cls(**given)
