"""The choices by which papers turn span annotation into items."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Callable, Hashable, Iterable, Sequence
from functools import reduce
from operator import or_
from typing import NamedTuple

from framecmp.assignment import by_key
from framecmp.items.reduced import Reduced, Surface
from framecmp.items.spans import characters
from framecmp.model import (
    ANY_ROLE,
    FE,
    FRAME,
    NO_FRAME,
    Annotation,
    Extent,
    Item,
    Items,
    bit_positions,
    bit_range,
    new_item,
)
from framecmp.pairing.pair import Pair, annotations_of
from framecmp.pairing.texts import TOKEN


class MeasuredFrame(NamedTuple):
    """One frame on one target."""

    frame: str
    target: Extent
    pieces: list[tuple[str, Extent]]  # Each piece of each role, with the role's name.
    written: Annotation


class MeasuredPair(NamedTuple):
    """The targets and role pieces of a pair as sets of characters. All presets share them."""

    pair: Pair
    surface: Surface
    gold: list[MeasuredFrame]
    system: list[MeasuredFrame]


def measured(pair: Pair) -> MeasuredPair:
    """Turn a pair's spans into sets of characters."""
    measure = characters(pair.sentence.text)
    gold, system = (
        [
            MeasuredFrame(each.frame, measure(each.target), [(role, measure([p])) for role, p in each.labels], each)
            for each in annotations_of(side)
            if each.target
        ]
        for side in pair.spans
    )
    return MeasuredPair(pair, Surface(pair.sentence.text), gold, system)


Frames = list[MeasuredFrame]
Pieces = list[tuple[str, Extent]]
Adjust = Callable[[Frames, Frames], tuple[Frames, Frames]]  # Takes and returns the gold's and the system's frames.

# What is counted for each frame: the frame itself, its target, or the words of its target.


def frames(framed: Frames, _: Surface) -> Frames:
    return framed


def targets(framed: Frames, _: Surface) -> Frames:
    return [MeasuredFrame(NO_FRAME, each.target, [], each.written) for each in framed]


def target_words(framed: Frames, surface: Surface) -> Frames:
    covered = _union(each.target for each in framed)
    tokens = (bit_range(*token.span()) for token in TOKEN.finditer(surface.text if covered else ""))
    words = [each.target for each in framed if isinstance(each.target, str)] + [
        word for word in tokens if word & covered
    ]
    return [MeasuredFrame(NO_FRAME, word, [], framed[0].written) for word in dict.fromkeys(words)]


def _union(extents: Iterable[Extent]) -> int:
    return reduce(or_, (extent for extent in extents if isinstance(extent, int)), 0)


# How the pieces of a frame's roles become items.


def no_roles(pieces: Pieces, _: Surface) -> Pieces:
    return []


def each_piece(pieces: Pieces, _: Surface) -> Pieces:
    return pieces


def last_piece(pieces: Pieces, _: Surface) -> Pieces:
    return list(dict(pieces).items())


def touching_joined(pieces: Pieces, surface: Surface) -> Pieces:
    if len(dict(pieces)) == len(pieces):
        return pieces
    joined: Pieces = []
    for role, extents in by_key(pieces).items():
        stretches: list[int] = []
        masks = (extent for extent in extents if isinstance(extent, int) and extent)
        for mask in sorted(masks, key=surface.ranges):
            # Pieces that overlap do not touch.
            if stretches and not stretches[-1] & mask and len(surface.ranges(stretches[-1] | mask)) == 1:
                stretches[-1] |= mask
            else:
                stretches.append(mask)
        joined += [(role, mask) for mask in stretches]
        joined += [(role, extent) for extent in extents if not isinstance(extent, int)]
    return joined


def set_of_pieces(pieces: Pieces, surface: Surface) -> Pieces:
    if len(dict(pieces)) == len(pieces):
        return pieces

    def as_set(extents: set[Extent]) -> Extent:
        if len(extents) == 1:
            return extents.pop()
        if any(isinstance(extent, str) for extent in extents):
            return " + ".join(sorted(each if isinstance(each, str) else surface.words(each) for each in extents))
        return tuple(sorted(stretch for extent in extents for stretch in surface.ranges(extent)))

    return [(role, as_set(set(extents))) for role, extents in by_key(pieces).items()]


def each_character(pieces: Pieces, _: Surface) -> Pieces:
    """Quoted text that is not in the sentence counts as that many wrong characters."""
    covered = bit_positions(_union(extent for _, extent in pieces))
    wrong = [character for _, extent in pieces if isinstance(extent, str) for character in "".join(extent.split())]
    return [*((ANY_ROLE, 1 << position) for position in covered), *((ANY_ROLE, character) for character in wrong)]


# Looser matching: two roles match if one of these functions gives them the same key.


def same_text(item: Item, surface: Surface) -> Hashable:
    filler = item.filler
    text = filler if isinstance(filler, str) else "".join(surface.text[a:b] for a, b in surface.ranges(filler))
    return item.frame, item.target, item.name, "".join(text.split())


def any_target(item: Item, _: Surface) -> Hashable:
    return item.frame, item.name, item.filler


# Adjustments, which leave frames out or repeat them before anything is counted.


def first_on_each_target(gold: Frames, system: Frames) -> tuple[Frames, Frames]:
    def firsts(side: Frames) -> Frames:
        first = {each.target: each for each in reversed(side)}
        return side if len(first) == len(side) else [each for each in side if first[each.target] is each]

    return firsts(gold), firsts(system)


def as_many_as_the_gold(gold: Frames, system: Frames) -> tuple[Frames, Frames]:
    room = Counter(each.target for each in gold)
    kept = []
    for each in system:
        if room[each.target]:
            room[each.target] -= 1
            kept.append(each)
    return gold, kept


def without_roleless(gold: Frames, system: Frames) -> tuple[Frames, Frames]:
    kept = [each for each in gold if each.pieces]
    gone = {each[:2] for each in gold} - {each[:2] for each in kept}
    return kept, [each for each in system if each[:2] not in gone]


def once_for_each_target_piece(gold: Frames, system: Frames) -> tuple[Frames, Frames]:
    if all(len(each.written.target) == 1 for each in gold):
        return gold, system
    of_frame = {each[:2]: len(each.written.target) for each in reversed(gold)}
    given, missed = {each[:2] for each in system}, defaultdict[Extent, list[int]](list)
    for each in (each for each in gold if each[:2] not in given):
        missed[each.target].append(len(each.written.target))
    on_target = {each.target: len(each.written.target) for each in reversed(gold)}

    def times(frame: MeasuredFrame) -> int:
        """A wrong frame counts as often as the gold's frame that it stands for."""
        left = missed[frame.target]
        return of_frame.get(frame[:2]) or (left.pop() if left else on_target.get(frame.target, 1))

    return [each for each in gold for _ in each.written.target], [each for each in system for _ in range(times(each))]


def roles_of_targets(gold: Frames, system: Frames) -> tuple[Frames, Frames]:
    """Merge the frames on each target, and drop repeated pieces. Both sides take the name of the gold's frame."""
    names = {each.target: each.frame for each in reversed([*gold, *system])}

    def merged(side: Frames) -> Frames:
        on_target: dict[Extent, MeasuredFrame] = {}
        for each in side:
            first = on_target.setdefault(each.target, each._replace(frame=names[each.target], pieces=[]))
            first.pieces.extend(each.pieces)
        return [each._replace(pieces=list(dict.fromkeys(each.pieces))) for each in on_target.values()]

    return merged(gold), merged(system)


class Counting(NamedTuple):
    """One way to count, made of a choice from each of the groups above."""

    frames: Callable[[Frames, Surface], Frames] = frames
    roles: Callable[[Pieces, Surface], Pieces] = no_roles
    system_roles: Callable[[Pieces, Surface], Pieces] | None = None  # By default, the same as `roles`.
    role_key: Callable[[Item, Surface], Hashable] | None = None
    adjustments: Sequence[Adjust] = ()

    def reduce(self, measured: MeasuredPair, with_frames: bool) -> Reduced:
        """Return the items of both sides. Reports need `with_frames` even if frames weigh 0, to group the roles."""
        _, surface, gold, system = measured
        for adjust in self.adjustments:
            gold, system = adjust(gold, system)
        gold_items = _items(self.frames(gold, surface), self.roles, surface, with_frames)
        system_items = _items(self.frames(system, surface), self.system_roles or self.roles, surface, with_frames)
        if self.role_key:
            system_items = _matched_by_key(gold_items, system_items, self.role_key, surface)
        return Reduced(surface, gold_items, system_items)


def _items(framed: Frames, roles: Callable[[Pieces, Surface], Pieces], surface: Surface, with_frames: bool) -> Items:
    listed = []
    for frame, target, pieces, _ in framed:
        if with_frames:
            listed.append(new_item((FRAME, frame, target, "", 0, 0, 0)))
        for role, filler in roles(pieces, surface) if pieces else ():
            listed.append(new_item((FE, frame, target, role, filler, 0, 0)))
    items: Items = dict.fromkeys(listed)
    if len(items) < len(listed):
        items = dict.fromkeys(item._replace(copy=n) for item, count in Counter(listed).items() for n in range(count))
    return items


def _matched_by_key(gold: Items, system: Items, key: Callable[[Item, Surface], Hashable], surface: Surface) -> Items:
    """Replace each system role by a gold role with the same key, so that the matcher only has to test equality."""
    extra = [item for item in system if item not in gold and item.kind == FE]
    missed = (item for item in reversed(gold) if item not in system and item.kind == FE) if extra else ()
    waiting = by_key((key(item, surface), item) for item in missed)
    moved = {item: equals.pop() for item in extra if waiting and (equals := waiting.get(key(item, surface)))}
    return dict.fromkeys(moved.get(item, item) for item in system) if moved else system
