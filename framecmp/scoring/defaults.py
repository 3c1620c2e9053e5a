"""What the `spec` rules decide from the files, so that a perfect parser scores 1 with no flag."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import replace
from functools import partial
from typing import NamedTuple, TypeVar, cast

from framecmp.corpus.corpus import Corpus
from framecmp.graph.sentence import AnySentence
from framecmp.items import reducer
from framecmp.items.item import ENTITY, FE, FRAME, Item
from framecmp.items.spans import characters
from framecmp.lexicon import Lexicon
from framecmp.lexicon.names import Names
from framecmp.model import UNFINISHED, Annotation, SpanSentence
from framecmp.notices import Notices
from framecmp.pairing.choice import Sides
from framecmp.pairing.pair import Pair
from framecmp.scoring.settings import Settings

S = TypeVar("S", bound=Settings)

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


class Spelling:
    """Reads `giving` or `Body parts` as the name that the gold has, or else the lexicon."""

    def __init__(self, golds: Iterable[AnySentence], lexicon: Lexicon | None) -> None:
        self._roles: dict[str, set[str]] = {}
        self._entities: set[str] = set()
        for gold in golds:
            if isinstance(gold, SpanSentence):
                for each in gold.annotations:
                    self._roles.setdefault(each.frame, set()).update([role for role, _ in each.labels])
                self._entities.update([name for name, _ in gold.entities])
            else:
                self._note(_items(gold))
        self._lexicon = lexicon
        self._names: dict[tuple[str, str], list[Names]] = {}

    def _note(self, items: Iterable[Item]) -> None:
        for item in items:
            if item.kind in (FRAME, FE):
                self._roles.setdefault(item.frame, set()).add(item.name)
            elif item.kind == ENTITY:
                self._entities.add(item.frame)

    def _names_in(self, kind: str, frame: str) -> list[Names]:
        """Return the gold's names and the lexicon's, for frames, for entities, or for the FEs of a frame."""
        known = self._lexicon.frames if self._lexicon else {}
        names: dict[str, list[Iterable[str]]] = {
            FRAME: [self._roles, known],
            FE: [self._roles.get(frame, ()), known.get(frame, ())],
            ENTITY: [self._entities],
        }
        return list(map(Names, names[kind]))

    def _meant(self, written: str, kind: str, frame: str = "") -> str:
        if (kind, frame) not in self._names:
            self._names[kind, frame] = self._names_in(kind, frame)
        return next(filter(None, (names.meant_by(written) for names in self._names[kind, frame])), written)

    def respelt(self, sentence: AnySentence, notices: Notices) -> AnySentence:
        """Return a system's sentence of a span format with its names as they were meant."""
        if not isinstance(sentence, SpanSentence):
            return sentence
        if sentence.read_on_text:
            return replace(sentence, read_on_text=partial(self._read_on_text, sentence.read_on_text))
        if self._is_as_in_gold(sentence):
            return sentence

        def meant(written: str, kind: str, frame: str = "") -> str:
            name = self._meant(written, kind, frame)
            if name != written:
                notices.count(_RESPELT, sentence.place)
            return name

        def respelt(each: Annotation) -> Annotation:
            frame = meant(each.frame, FRAME)
            labels = [(meant(role, FE, frame), piece) for role, piece in each.labels]
            quoted = each.quoted and each.quoted._replace(
                labels=[(self._meant(role, FE, frame), piece) for role, piece in each.quoted.labels]
            )
            return replace(each, frame=frame, labels=labels, quoted=quoted)

        entities = [(meant(name, ENTITY), span) for name, span in sentence.entities]
        return replace(sentence, annotations=list(map(respelt, sentence.annotations)), entities=entities)

    def _read_on_text(self, read: Callable[[str, Notices], SpanSentence], text: str, notices: Notices) -> SpanSentence:
        sentence = read(text, notices)
        respelt = cast("SpanSentence", self.respelt(replace(sentence, read_on_text=None), notices))
        return replace(respelt, read_on_text=sentence.read_on_text)

    def _is_as_in_gold(self, sentence: SpanSentence) -> bool:
        """Nearly every sentence is, so this saves most of the work."""
        for each in sentence.annotations:
            roles = self._roles.get(each.frame)
            if roles is None or not roles.issuperset([role for role, _ in each.labels]):
                return False
        return self._entities.issuperset([name for name, _ in sentence.entities])
