"""What the `spec` rules decide from the files, so that a perfect parser scores 1 with no flag."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from functools import cache, partial
from typing import Any, NamedTuple, TypeVar, cast

from framecmp.corpus.corpus import Corpus
from framecmp.graph.sentence import AnySentence
from framecmp.items import reducer
from framecmp.items.spans import characters
from framecmp.lexicon import Lexicon, Names
from framecmp.model import ENTITY, FE, FRAME, UNFINISHED, Annotation, Item, SpanSentence
from framecmp.notices import Notices
from framecmp.pairing import Sides
from framecmp.pairing.pair import Pair
from framecmp.scoring.settings import Settings

S = TypeVar("S", bound=Settings)

_Name = tuple[str, str, str]  # A kind of item, the frame if that is FE, and the name.

SPANS, HEADS, WITHIN = "spans", "heads", "within"
_UNMARKED = "frames that FrameNet left unfinished, in which the system's roles do not count"
_RESPELT = "names of the system that were read as the gold's or the lexicon's, despite letter case, spaces or hyphens"


def matching(settings: Settings, sides: Sides) -> str:
    """Return how fillers are compared: as SPANS, by their HEADS, or by head words that lie WITHIN the gold's spans."""
    if sides.gold.graphs or sides.system.graphs:
        return HEADS if sides.gold.graphs else WITHIN
    if settings.match or not (
        settings.follows_defaults and settings.counts_roles and sides.gold.heads_only != sides.system.heads_only
    ):
        return settings.match or SPANS
    return HEADS if sides.gold.heads_only else WITHIN


class Contents(NamedTuple):
    """What the two sides hold, as far as a default depends on it."""

    gold_entities: bool = False
    system_entities: bool = False
    unannotated: bool = False  # The gold has a sentence, or the roles of a frame, that nobody annotated.

    @classmethod
    def of(cls, golds: Sequence[AnySentence], systems: Sequence[AnySentence]) -> Contents:
        unannotated = any(is_unannotated(each) or any(_unmarked(each)) for each in golds)
        return cls(_have_entities(golds), _have_entities(systems), unannotated)

    def __or__(self, other: Contents) -> Contents:
        return Contents(*map(any, zip(self, other, strict=True)))

    def signature_parts(self) -> dict[str, str | bool | None]:
        return {
            "entities": self.gold_entities and self.system_entities,
            "unannotated": "skip" if self.unannotated else None,
        }


def left_to_contents(settings: Settings, sides: Sides) -> frozenset[str]:
    """Return the parts of the signature that no option and no format settles."""
    is_open = {
        "entities": not (settings.entities or settings.no_entities or settings.only or sides.system.graphs),
        "unannotated": not (settings.keep_unannotated or settings.skip_unannotated or sides.gold.graphs),
    }
    return frozenset(name for name in is_open if is_open[name] and settings.follows_defaults)


def with_entities_alike(settings: S, gold: Corpus, systems: Iterable[Corpus]) -> S:
    """Return the settings under which entities count only if they would for every one of these systems."""
    for system in systems:
        is_open = not system.holds_answers and "entities" in left_to_contents(settings, Sides.of(gold, system))
        if is_open and not (_have_entities(system.sentences) and _have_entities(gold.sentences)):
            return replace(settings, no_entities=True)
    return settings


def _items(sentence: AnySentence) -> Iterable[Item]:
    return reducer(sentence.traits, Notices())(Pair(0, sentence, None)).gold


def _have_entities(sentences: Iterable[AnySentence]) -> bool:
    return any(
        each.entities if isinstance(each, SpanSentence) else any(item.kind == ENTITY for item in _items(each))
        for each in sentences
    )


def is_unannotated(gold: AnySentence) -> bool:
    return not (gold.is_annotated or gold.has_frames)


def _unmarked(gold: AnySentence) -> Iterator[Annotation]:
    """Yield the frames whose roles nobody marked."""
    for each in gold.annotations if isinstance(gold, SpanSentence) else ():
        if each.status == UNFINISHED and each.target and not each.labels:
            yield each


def without_unmarked_roles(notices: Notices, pair: Pair) -> Pair:
    """Drop the system's roles in the frames whose roles nobody marked in the gold."""
    gold, system = pair.spans
    if gold is None or system is None or not any(_unmarked(gold)):
        return pair
    measure, unmarked = characters(gold.text), list(_unmarked(gold))
    finished = {(each.frame, measure(each.target)) for each in gold.annotations if each not in unmarked}
    ignored = {(each.frame, measure(each.target)) for each in unmarked} - finished

    def counted(each: Annotation) -> Annotation:
        if not each.labels or (each.frame, measure(each.target)) not in ignored:
            return each
        notices.count(_UNMARKED, f"{system.file}:{each.line}")
        return Annotation(each.frame, each.target, [], each.line, lu=each.lu, quoted=each.quoted)

    return pair._replace(system=replace(system, annotations=list(map(counted, system.annotations))))


def respelt(
    golds: Sequence[AnySentence], systems: Sequence[AnySentence], lexicon: Lexicon | None, notices: Notices
) -> list[AnySentence]:
    """Read a span system's `giving` or `Body parts` as the name that the gold has, or else the lexicon."""
    in_gold: dict[tuple[str, str], list[str]] = {}
    for kind, frame, name in _names_in(golds):
        in_gold.setdefault((kind, frame), []).append(name)
    known = lexicon.frames if lexicon else {}

    @cache
    def candidates(kind: str, frame: str) -> list[Names]:
        in_lexicon = known if kind == FRAME else known.get(frame, ())
        return [Names(in_gold.get((kind, frame), ())), Names(in_lexicon)]

    def meant(kind: str, frame: str, name: str) -> str:
        frame = frame and meant(FRAME, "", frame)
        return next(filter(None, (names.meant_by(name) for names in candidates(kind, frame))), name)

    changes = {name: right for name in _names_in(systems) if (right := meant(*name)) != name[-1]}
    return [_renamed(changes, cast("SpanSentence", each), notices) for each in systems] if changes else list(systems)


def _names_in(sentences: Sequence[AnySentence]) -> set[_Name]:
    spans = [each for each in sentences if isinstance(each, SpanSentence)]
    frames = [frame for each in spans for frame in each.annotations]
    items = (item for each in sentences if not isinstance(each, SpanSentence) for item in _items(each))
    return {
        *((FRAME, "", name) for name in {each.frame for each in frames}),
        *{(FE, each.frame, role) for each in frames for role, _ in each.labels},
        *{(ENTITY, "", name) for each in spans for name, _ in each.entities},
        *((FE, item.frame, item.name) if item.kind == FE else (item.kind, "", item.frame) for item in items),
    }


def _renamed(changes: Mapping[_Name, str], sentence: SpanSentence, notices: Notices) -> SpanSentence:
    for _ in range(len(changes.keys() & _names_in([sentence]))):
        notices.count(_RESPELT, sentence.place)

    def renamed(each: Annotation) -> Annotation:
        def roles(labels: list[tuple[str, Any]]) -> list[tuple[str, Any]]:
            return [(changes.get((FE, each.frame, role), role), piece) for role, piece in labels]

        quoted = each.quoted and each.quoted._replace(labels=roles(each.quoted.labels))
        return replace(
            each, frame=changes.get((FRAME, "", each.frame), each.frame), labels=roles(each.labels), quoted=quoted
        )

    return replace(
        sentence,
        annotations=list(map(renamed, sentence.annotations)),
        entities=[(changes.get((ENTITY, "", name), name), span) for name, span in sentence.entities],
        read_on_text=sentence.read_on_text and partial(_renamed_on_text, changes, sentence.read_on_text),
    )


def _renamed_on_text(
    changes: Mapping[_Name, str], read: Callable[[str, Notices], SpanSentence], text: str, notices: Notices
) -> SpanSentence:
    return _renamed(changes, read(text, notices), Notices())
