"""What the `spec` rules decide from the files, so that a perfect parser scores 1 with no flag."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import replace
from functools import cache, partial
from typing import Any, TypeVar, cast

from framecmp.corpus.corpus import Corpus
from framecmp.graph.sentence import AnySentence
from framecmp.items.spans import characters
from framecmp.lexicon import Lexicon, Names
from framecmp.model import ENTITY, FE, FRAME, SUPPORT, UNFINISHED, Annotation, SpanSentence
from framecmp.notices import Notices
from framecmp.pairing import Sides
from framecmp.pairing.pair import Pair, annotations_of
from framecmp.scoring.settings import Settings

S = TypeVar("S", bound=Settings)

_Name = tuple[str, str, str]  # A kind of item, the frame if that is FE, and the name.

SPANS, HEADS, WITHIN = "spans", "heads", "within"
GOLD_ENTITIES, SYSTEM_ENTITIES = ENTITIES = ("gold entities", "system entities")
UNANNOTATED = "unannotated"  # The gold has a sentence, or the roles of a frame, that nobody annotated.
_UNMARKED = "frames that FrameNet left unfinished, in which the system's roles do not count"
_RESPELT = "names of the system that were read as the gold's or the lexicon's, despite letter case, spaces or hyphens"


def matching(settings: Settings, sides: Sides) -> str:
    """Return how fillers are compared: as SPANS, by their HEADS, or by head words that lie WITHIN the gold's spans."""
    if sides.gold.graphs or sides.system.graphs:
        return HEADS if sides.gold.graphs else WITHIN
    if settings.follows_defaults and settings.counts_roles and sides.gold.heads_only != sides.system.heads_only:
        return settings.match or (HEADS if sides.gold.heads_only else WITHIN)
    return settings.match or SPANS


def left_to_contents(settings: Settings, sides: Sides) -> frozenset[str]:
    """Return the parts of the signature that no option and no format settles."""
    is_settled = {
        "entities": settings.entities or settings.no_entities or settings.only or sides.system.graphs,
        UNANNOTATED: settings.keep_unannotated or settings.skip_unannotated or sides.gold.graphs,
    }
    return frozenset(name for name in is_settled if settings.follows_defaults and not is_settled[name])


def contents_of(golds: Sequence[AnySentence], systems: Sequence[AnySentence]) -> frozenset[str]:
    """Return what the two sides hold, as far as a default depends on it."""
    holds = {
        GOLD_ENTITIES: any(map(_has_entities, golds)),
        SYSTEM_ENTITIES: any(map(_has_entities, systems)),
        UNANNOTATED: any(not (each.is_annotated or each.has_frames) or _unmarked(each) for each in golds),
    }
    return frozenset(name for name in holds if holds[name])


def with_entities_alike(settings: S, gold: Corpus, systems: Iterable[Corpus]) -> S:
    """Return the settings under which entities count only if they would for every one of these systems."""
    for system in systems:
        is_open = not system.holds_answers and "entities" in left_to_contents(settings, Sides.of(gold, system))
        if is_open and not all(any(map(_has_entities, side)) for side in (gold, system)):
            return settings.replace(no_entities=True)
    return settings


def _has_entities(sentence: AnySentence) -> bool:
    if isinstance(sentence, SpanSentence):
        return bool(sentence.entities)
    return any(item.kind == ENTITY for item in sentence.scored_items(Notices()))


def _unmarked(gold: AnySentence) -> list[Annotation]:
    """Return the frames whose roles nobody marked."""
    return [each for each in annotations_of(gold) if each.status == UNFINISHED and each.target and not each.labels]


def without_unmarked_roles(notices: Notices, pair: Pair) -> Pair:
    """Drop the system's roles in the frames whose roles nobody marked in the gold."""
    gold, system = pair.spans
    if gold is None or system is None or not (unmarked := _unmarked(gold)):
        return pair
    measure = characters(gold.text)
    finished = {(each.frame, measure(each.target)) for each in gold.annotations if each not in unmarked}
    ignored = {(each.frame, measure(each.target)) for each in unmarked} - finished

    def counted(each: Annotation) -> Annotation:
        if not each.labels or (each.frame, measure(each.target)) not in ignored:
            return each
        notices.count(_UNMARKED, f"{system.file}:{each.line}")
        return Annotation(each.frame, each.target, [], each.line, lu=each.lu, quoted=each.quoted)

    return pair._replace(system=replace(system, annotations=list(map(counted, system.annotations))))


def respelt(
    golds: Sequence[AnySentence], systems: list[AnySentence], lexicon: Lexicon | None, notices: Notices
) -> list[AnySentence]:
    """Read a span system's `giving` or `Body parts` as the name that the gold has, or else the lexicon."""
    in_gold, known = _names_in(golds), lexicon.frames if lexicon else {}

    @cache
    def candidates(kind: str, frame: str) -> list[Names]:
        return [Names(in_gold.get((kind, frame), ())), Names(known if kind == FRAME else known.get(frame, ()))]

    def meant(kind: str, frame: str, name: str) -> str:
        frame = frame and meant(FRAME, "", frame)
        return next(filter(None, (names.meant_by(name) for names in candidates(kind, frame))), name)

    doubtful = ((*at, name) for at, own in _names_in(systems).items() for name in own.difference(in_gold.get(at, ())))
    changes = {name: right for name in doubtful if (right := meant(*name)) != name[-1]}
    return [_renamed(changes, cast("SpanSentence", each), notices) for each in systems] if changes else systems


def _names_in(sentences: Sequence[AnySentence]) -> dict[tuple[str, str], set[str]]:
    """Return the names of each kind of item. Those of FEs are listed by frame."""
    roles: dict[str, set[str]] = defaultdict(set)
    entities = set()
    for sentence in sentences:
        if isinstance(sentence, SpanSentence):
            for frame in sentence.annotations:
                own = roles[frame.frame]
                for role, _ in frame.labels:
                    own.add(role)
            for name, _ in sentence.entities:
                entities.add(name)
        else:
            for item in sentence.scored_items(Notices()):
                if item.kind == ENTITY:
                    entities.add(item.frame)
                elif item.kind != SUPPORT:
                    roles[item.frame].add(item.name)
    return {(FRAME, ""): set(roles), (ENTITY, ""): entities, **{(FE, frame): own for frame, own in roles.items()}}


def _renamed(changes: Mapping[_Name, str], sentence: SpanSentence, notices: Notices) -> SpanSentence:
    for _ in changes.keys() & {(*at, name) for at, own in _names_in([sentence]).items() for name in own}:
        notices.count(_RESPELT, sentence.place)

    def renamed(kind: str, frame: str, labels: list[tuple[str, Any]]) -> list[tuple[str, Any]]:
        return [(changes.get((kind, frame, name), name), where) for name, where in labels]

    annotations = [
        replace(
            each,
            frame=changes.get((FRAME, "", each.frame), each.frame),
            labels=renamed(FE, each.frame, each.labels),
            quoted=each.quoted and each.quoted._replace(labels=renamed(FE, each.frame, each.quoted.labels)),
        )
        for each in sentence.annotations
    ]
    on_text = sentence.read_on_text and partial(_renamed_on_text, changes, sentence.read_on_text)
    entities = renamed(ENTITY, "", sentence.entities)
    return replace(sentence, annotations=annotations, entities=entities, read_on_text=on_text)


def _renamed_on_text(
    changes: Mapping[_Name, str], read: Callable[[str, Notices], SpanSentence], text: str, notices: Notices
) -> SpanSentence:
    return _renamed(changes, read(text, notices), Notices())
