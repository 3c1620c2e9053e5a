"""The steps in which rule sets differ, and those steps under the `spec` rules."""

from __future__ import annotations

from collections.abc import Callable, Collection, Sequence
from typing import NamedTuple

from framecmp.items import plain_items, reducer
from framecmp.items.item import ENTITY, FE, FRAME, SUPPORT, Reduce
from framecmp.lexicon.lexicon import Lexicon
from framecmp.model import Traits
from framecmp.notices import Notices
from framecmp.pairing.choice import choose_pairing
from framecmp.pairing.method import Pairing
from framecmp.pairing.mismatches import Mismatches
from framecmp.pairing.pair import Pair
from framecmp.scoring.matching import FallbackMatcher, Match
from framecmp.scoring.partial import PartialCredit
from framecmp.scoring.settings import Settings


class Steps(NamedTuple):
    pairing: Pairing
    reduce: Reduce
    counted: Collection[str]  # The kinds of item that count.
    fallback_matchers: Sequence[FallbackMatcher] = ()
    reason_to_skip: Callable[[Pair, list[Match]], str | None] = lambda pair, matches: None


def spec_steps(settings: Settings, gold: Traits, system: Traits, lexicon: Lexicon | None, notices: Notices) -> Steps:
    mismatches = Mismatches(settings.on_mismatch, notices)
    everything = {FRAME, FE, SUPPORT} if settings.no_entities else {FRAME, FE, SUPPORT, ENTITY}
    return Steps(
        choose_pairing(gold, system, mismatches, plain_items),
        reducer(gold, notices),
        {"frames": {FRAME}, "arguments": {FE, SUPPORT}}.get(settings.only or "", everything),
        [PartialCredit(lexicon)] if lexicon and settings.partial else [],
    )
