"""The legacy rules: how the Perl scorer of SemEval-2007 pairs sentences and matches their items."""

from __future__ import annotations

from functools import partial
from operator import attrgetter

from framecmp.errors import UsageError
from framecmp.items import plain_items
from framecmp.items.reduced import Reduce
from framecmp.lexicon import Lexicon
from framecmp.model import ENTITY, FE, FRAME, SUPPORT
from framecmp.pairing import Pairing, Sides, choose_pairing
from framecmp.pairing.by_position import AsPerl, skip
from framecmp.pairing.mismatches import Mismatches
from framecmp.pairing.pair import Pair
from framecmp.scoring.legacy.items import reduce_graphs, reduce_spans
from framecmp.scoring.matching import Match, Route
from framecmp.scoring.partial import PartialCredit
from framecmp.scoring.settings import Settings
from framecmp.scoring.steps import COUNTED_BY_ONLY, Steps

_READ_BY_PERL = {"semantic", "fulltext"}


def legacy_steps(settings: Settings, sides: Sides, lexicon: Lexicon | None, mismatches: Mismatches) -> Steps:
    notices = mismatches.notices

    def reason_to_skip(pair: Pair, matches: list[Match]) -> str | None:
        has_gold = any(match.gold_weight for match in matches)
        return None if has_gold else skip(pair.sentence, "gold has nothing to score", notices)

    counted = set(COUNTED_BY_ONLY.get(settings.only or "", {FRAME, FE, SUPPORT}))
    if not settings.no_entities and settings.only != "frames":
        counted.add(ENTITY)
    related = [PartialCredit(lexicon, lambda _, system: system)] if lexicon and settings.partial else []
    reduce: Reduce = partial(reduce_graphs, notices=notices) if sides.gold.graphs else reduce_spans
    if _READ_BY_PERL.issuperset(sides.formats) and not sides.by_id:
        if settings.on_mismatch == "zero":
            raise UsageError("the legacy rules skip XML sentences that differ; --on-mismatch zero needs --rules spec")
        pairing: Pairing = AsPerl(
            attrgetter("words" if sides.gold.graphs else "text"), bool(settings.on_mismatch), notices, mismatches.part
        )
    else:
        pairing = choose_pairing(sides, mismatches, plain_items)
    return Steps(pairing, reduce, counted, [*related, _weapons], reason_to_skip)


def _weapons(matches: list[Match]) -> list[Match]:
    """A gold Weapon frame earns the weight of a system's WEA entity, where the system has no frame."""
    entities = {m.system.target: m for m in matches if m.system and m.kind == ENTITY and m.system.frame == "WEA"}
    if not entities:
        return matches
    framed = {match.system.target for match in matches if match.system and match.kind == FRAME}
    kept = dict.fromkeys(matches)
    for match in matches:
        frame = match.item
        if match.kind != FRAME or frame.frame != "Weapon" or frame.target in framed:
            continue
        entity = entities.get(frame.target)
        if entity is None or not entity.system_weight:
            continue
        # If the entity also matched a gold entity, it earns credit twice but counts once in the system's total.
        uncounted = 0.0 if entity.gold else entity.system_weight
        if uncounted:
            del kept[entity]
        del kept[match]
        route = Route(("Weapon", "NE:WEA"), entity.system_weight)
        kept[Match(FRAME, frame, entity.system, entity.system_weight, match.gold_weight, uncounted, route)] = None
    return list(kept)
