"""The options that say how to count."""

from __future__ import annotations

from typing import Any, TypeVar

from framecmp.errors import UsageError, refuse_if
from framecmp.lexicon import Lexicon
from framecmp.lexicon.find import no_lexicon
from framecmp.model import ENTITY, FE, FRAME, SUPPORT, TARGET
from framecmp.options import COMMON, ON_MISMATCH, RULES, Options, flag_of, option
from framecmp.scoring.presets import PRESETS, Preset

S = TypeVar("S", bound="Settings")

_KINDS_OF_ONLY = {"targets": [TARGET], "frames": [FRAME], "arguments": [FE, SUPPORT]}
_FIXED_BY_PRESETS = {"rules": "spec", "match": "spans", "partial": False, "only": None, "entities": False}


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
        None, "Count targets alone, frames alone, or FEs and supports alone.", (*_KINDS_OF_ONLY,), signature_key="only"
    )
    entities: bool = option(False, "Count named entities, even if one side has none.")
    no_entities: bool = option(False, "Leave named entities out.")
    keep_unannotated: bool = option(False, "Score the sentences and roles that FrameNet did not annotate.")
    skip_unannotated: bool = option(
        False, "Leave out all sentences whose gold has no frame.", signature_key="unannotated:skip"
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
    match: str | None = option(
        None, "Compare span files by span or by head words. Default: as the formats allow.", ("spans", "heads")
    )

    def check(self) -> None:
        super().check()
        refuse_if((self.entities and self.no_entities, "--entities contradicts leaving entities out; drop one"))

    @property
    def follows_defaults(self) -> bool:
        """A preset and the legacy rules count as their authors did, whatever the files hold."""
        return self.preset is None and self.rules != "legacy"

    @property
    def counted(self) -> frozenset[str]:
        """The kinds of item that count."""
        if preset := self.span_preset:
            return frozenset(preset.kinds)
        kinds = frozenset(_KINDS_OF_ONLY[self.only] if self.only else [FRAME, FE, SUPPORT])
        has_entities = not self.only or (self.only, self.rules) == ("arguments", "legacy")
        return kinds | {ENTITY} if has_entities and not self.no_entities else kinds

    @property
    def counts_roles(self) -> bool:
        return FE in self.counted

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

    def check_lexicon(self, lexicon: Lexicon | None) -> None:
        """Raise `LexiconError` if the score needs more than this lexicon has."""
        if lexicon is None and self.needs_lexicon:
            if self.weighs_by_coreness and not self.partial:
                raise no_lexicon(". Or weigh all FEs alike with --uniform")
            raise no_lexicon(". These options need one even with --uniform")
        if lexicon and self.partial:
            lexicon.require_relations()

    def with_preset_options(self: S) -> S:
        """Return the settings with the preset's options filled in. Other flags may add to those, but not contradict."""
        changes: dict[str, Any] = {"on_mismatch": None} if self.on_mismatch == "stop" else {}
        if self.preset:
            preset = PRESETS[self.preset]
            unannotated = "skip_unannotated" if preset.all_sentences else "keep_unannotated"
            for name, value in (preset.options or {**_FIXED_BY_PRESETS, unannotated: False}).items():
                if (given := getattr(self, name)) and given != value:
                    flag = flag_of(name) + ("" if given is True else f" {given}")
                    raise UsageError(f"{flag} contradicts --preset {self.preset} ({preset.counts}); drop one")
            changes |= preset.options or {"skip_unannotated": not preset.all_sentences}
        return self.replace(**changes)
