"""Judge the changes in the sentences of one text by the gold, be it of their own kind or a gold of spans."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Collection, Hashable, Iterable, Iterator
from dataclasses import dataclass, fields, replace
from itertools import chain, zip_longest
from typing import cast

from framecmp.assignment import Parts, best_pairs
from framecmp.changes.differences import Difference, are_alike, meaning, same_words
from framecmp.changes.records import NEUTRAL, RIGHT, STILL_RIGHT, UNJUDGED, WRONG, Meaning, SentenceChange
from framecmp.graph.sentence import AnySentence
from framecmp.items.reduced import Surface, lies_within
from framecmp.items.spans import characters
from framecmp.items.within import as_spans, role_of
from framecmp.model import FE, SUPPORT, Extent, Item, Span, SpanSentence
from framecmp.notices import Notices
from framecmp.pairing.pair import Pair
from framecmp.pairing.texts import aligned_to, comparable

Compared = tuple[Pair, SentenceChange | None]  # Records that were compared, and their change if they have one.
_Changed = tuple[Item, dict[Item, str | None]]  # An item, with the `removed` or `added` that holds it.
_Placed = dict[Item, Item]  # Each item of a graph, with its words turned into characters of the gold's text.

_ADVICE = "To be sure, pass --pair-by id, which needs the gold's IDs in both versions"
_ADVICE_FOR_GRAPHS = "To be sure, keep the sentences in the gold's order"
_AGAINST_NOTHING = "changed sentences that are not in the gold, judged against nothing"
_GUESSED = "repeated texts that changed, and whose records were paired with the gold's so that most items agree"
_NOTHING = Pair(None, None, None)


@dataclass
class Judge:
    on_mismatch: str | None
    notices: Notices
    with_structure: bool
    by_spans: bool = False  # The versions are graphs, and the gold has spans.

    def changes(self, olds: list[Pair], news: list[Pair], by_agreement: bool) -> list[Compared]:
        """Take each version's pairs with the gold for one text or ID, and compare the sentences that share a gold.

        `by_agreement` says that nothing but their items told which copy of the text the records belong to.
        """
        lined_up = [(old, new) for old, new in _lined_up(olds, news) if old.system or new.system]
        has_text = [any(pair.system for pair in pairs) for pairs in (olds, news)]
        differences = [self._difference(old, new, has_text) for old, new in lined_up]
        if by_agreement:
            _drop_moves(filter(None, differences))
        if any(differences) and (guess := next((pair.sentence for pair in (*olds, *news) if pair.guess), None)):
            self.notices.count(f"{_GUESSED}\n{_ADVICE_FOR_GRAPHS if guess.traits.graphs else _ADVICE}", guess.place)
        return [
            (new if old is _NOTHING else old, _described(each, new.position if old.position is None else old.position))
            for (old, new), each in zip(lined_up, differences, strict=True)
        ]

    def change(self, old: Pair, new: Pair) -> Compared:
        """Compare the two versions of one gold sentence."""
        return old, _described(self._difference(old, new, [True, True]), old.position)

    def not_in_gold(self, pair: Pair) -> Compared:
        """The pair holds the old and the new version of a sentence that the gold lacks."""
        return pair, _described(self._without_gold(pair.gold, pair.system), None)

    def _difference(self, old: Pair, new: Pair, has_text: list[bool]) -> Difference | None:
        before, after = old.system and as_read(old.system), new.system and as_read(new.system)
        if not (is_in_gold(old) or is_in_gold(new)):
            return self._without_gold(before, after)
        has_one_gold = (old.position, old.later_rows) == (new.position, new.later_rows)
        if has_one_gold and are_alike(before, after, self.with_structure):
            return None
        # If a version has the text at all, a copy that it lacks counts as one without items.
        if after and not before and has_text[0]:
            before = _without_items(after)
        if before and not after and has_text[1]:
            after = _without_items(before)
        return self._marked(Difference(before, after, self.with_structure), old.gold, new.gold)

    def _without_gold(self, old: AnySentence | None, new: AnySentence | None) -> Difference:
        difference = Difference(old, new, self.with_structure)
        if not difference or self.on_mismatch != "zero":
            return difference
        self.notices.count(_AGAINST_NOTHING, cast("AnySentence", old or new).place)
        return self._marked(difference, None, None)

    def _marked(self, difference: Difference, old_gold: AnySentence | None, new_gold: AnySentence | None) -> Difference:
        first = meaning(old_gold, Notices())
        second = first if new_gold is old_gold else meaning(new_gold, Notices())
        if self.by_spans:
            difference.mark(_marks_by_spans(difference, first, 0), _marks_by_spans(difference, second, 1))
        else:
            sides = (difference.old.items, first.items), (difference.shifted, second.items)
            difference.mark(*({item: RIGHT if item in gold else WRONG for item in items} for items, gold in sides))
        return difference


@dataclass(kw_only=True, eq=False)
class GraphAsSpans(SpanSentence):
    """Stands for a graph while it is paired with the gold."""

    graph: AnySentence

    @classmethod
    def of(cls, graph: AnySentence) -> GraphAsSpans:
        spans = as_spans(graph, Notices())
        return cls(**{each.name: getattr(spans, each.name) for each in fields(spans)}, graph=graph)

    @property
    def frame_count(self) -> int:
        """A graph is a whole sentence, so it must never be taken for a row and joined with another."""
        return max(2, super().frame_count)


def as_read(sentence: AnySentence) -> AnySentence:
    return sentence.graph if isinstance(sentence, GraphAsSpans) else sentence


def is_in_gold(pair: Pair) -> bool:
    """An extra row of a text that the gold has is not a mismatch. Its items are wrong."""
    return bool(pair.gold) or pair.text_is_shared


def _described(difference: Difference | None, position: int | None) -> SentenceChange | None:
    change = difference.described(position) if difference else None
    return change if not change or change.verdict else change._replace(verdict=UNJUDGED if change.items else NEUTRAL)


def _lined_up(olds: list[Pair], news: list[Pair]) -> Iterator[tuple[Pair, Pair]]:
    """Yield the old and the new pair of each gold sentence. The other pairs follow, two by two."""
    partners = {pair.position: pair for pair in news if pair.gold}
    shared = {pair.position: pair for pair in olds if pair.gold and pair.position in partners}
    yield from ((pair, partners[position]) for position, pair in shared.items())
    for in_gold in (True, False) if len(shared) < max(len(olds), len(news)) else ():
        rest = (
            [pair for pair in pairs if pair.position not in shared and is_in_gold(pair) == in_gold]
            for pairs in (olds, news)
        )
        for old, new in zip_longest(*rest, fillvalue=_NOTHING):
            carried = old is not _NOTHING and new is not _NOTHING and _carried(new, old.sentence)
            yield from [(old, carried)] if carried else [(old, _NOTHING), (_NOTHING, new)]


def _carried(pair: Pair, onto: AnySentence) -> Pair | None:
    """Return the pair with its offsets carried onto this sentence's text, unless their words differ."""
    gold, system = (side and aligned_to(onto, side, None) for side in (pair.gold, pair.system))
    own = system if pair.system else gold
    return pair._replace(gold=gold, system=system) if own and same_words(onto, own) else None


def with_empty_partner(pair: Pair) -> Pair:
    """If a sentence is alone although both sides hold its text, pair it with that text without annotation."""
    if not pair.text_is_shared or pair.sentence.traits.graphs:
        return pair
    bare = _without_items(pair.sentence)
    return pair._replace(gold=pair.gold or bare, system=pair.system or bare)


def _without_items(sentence: AnySentence) -> AnySentence:
    if isinstance(sentence, SpanSentence):
        return replace(sentence, annotations=[], entities=[])
    return replace(sentence, nodes=[])


def _drop_moves(copies: Iterable[Difference]) -> None:
    """Forget each item that one copy lost and another gained, unless the moves change how many items are right.

    Copies that are paired by agreement can often be paired in several ways that are equally good. The old and the new
    version may have been paired in different ones, which is no change.
    """
    found: dict[tuple[Hashable, bool], tuple[list[_Changed], list[_Changed]]] = defaultdict(lambda: ([], []))
    for copy in copies:
        for side, (marks, version) in enumerate(((copy.removed, copy.old), (copy.added, copy.new))):
            for item, mark in marks.items():
                found[_in_any_spacing(item, version.surface), mark == RIGHT][side].append((item, marks))
    moves = [(lost.pop(0), won.pop(0)) for lost, won in found.values() for _ in range(min(len(lost), len(won)))]
    # What is left may be right in one copy and wrong in another.
    to_wrong, to_right = (
        [
            move
            for key in {key for key, _ in found}
            for move in zip(found[key, was][0], found[key, not was][1], strict=False)
        ]
        for was in (True, False)
    )
    for item, marks in chain(*moves, *(to_wrong + to_right if len(to_wrong) == len(to_right) else ())):
        del marks[item]


def _in_any_spacing(item: Item, surface: Surface) -> Hashable:
    """Copies may differ in white space, so count positions without it."""

    def place(extent: Extent) -> Hashable:
        edges = (edge for part in surface.ranges(extent) for edge in part)
        return tuple(len(comparable(surface.text[:edge])) for edge in edges) or extent

    return item.kind, item.frame, place(item.target), item.name, place(item.filler)


def _marks_by_spans(difference: Difference, gold: Meaning, side: int) -> dict[Item, str]:
    """Judge the items of the old graph (side 0) or the new one, but for supports, by `score`'s rule for spans."""
    if not isinstance(gold.sentence, SpanSentence):
        return {item: WRONG for item in (difference.old.items, difference.shifted)[side] if item.kind != SUPPORT}
    olds, news = (_on_text(version, gold.sentence) for version in (difference.old, difference.new))
    versions = olds, {item: news[own] for item, own in difference.shifted.items() if own in news}
    # For each frame, entity or role: the gold's items, this version's, and the other version's.
    roles: dict[Hashable, tuple[_Placed, _Placed, _Placed]] = {}
    for at, items in enumerate(({item: item for item in gold.items}, versions[side], versions[1 - side])):
        for item, placed in items.items():
            roles.setdefault((placed.kind, role_of(placed)), ({}, {}, {}))[at][item] = placed
    marks: dict[Item, str] = {}
    for golds, own, other in roles.values():
        # The items that stayed come first, so that a changed one is right only if it adds a match.
        right = _matching(golds, {item: own[item] for item in sorted(own, key=lambda item: item not in other)}, ())
        changed = {item: own[item] for item in right if item not in other}
        unreplaced = _matching(golds, changed, other.values())
        marks |= dict.fromkeys(own, WRONG) | dict.fromkeys(right, RIGHT)
        marks |= {item: STILL_RIGHT for item in changed if item not in unreplaced}
    return marks


def _on_text(version: Meaning, gold: SpanSentence) -> _Placed:
    """The words are carried over as the entities of a sentence, so that they move just as they did in pairing."""
    items = [item for item in version.items if item.kind != SUPPORT]
    extents = list({extent for item in items for extent in (item.target, item.filler)})
    spans: list[tuple[str, Span]] = [("", [*version.surface.ranges(extent)]) for extent in extents]
    own = replace(gold, text=version.surface.text, annotations=[], entities=spans, format="")
    carried, measure = cast("SpanSentence", (items and aligned_to(gold, own, None)) or own), characters(gold.text)
    placed: dict[Extent, Extent] = {
        one: measure(span) for one, (_, span) in zip(extents, carried.entities, strict=True)
    }
    return {item: item._replace(target=placed[item.target], filler=placed[item.filler]) for item in items}


def _matching(golds: Collection[Item], items: _Placed, given: Iterable[Item]) -> Collection[Item]:
    """Return those of `items` that each add a match, if the `given` ones and those before them are matched first."""

    def holders(item: Item) -> list[Parts]:
        return [frozenset(gold for gold in golds if item.kind != FE or lies_within(gold.filler, item.filler))]

    def matches(some: list[list[Parts]]) -> int:
        if len(golds) < 2:
            return any(each[0] for each in some)
        return len(best_pairs([[frozenset([gold])] for gold in golds], some))

    taken, found = list(map(holders, given)), set()
    count = matches(taken)
    for item, placed in items.items():
        if count < len(golds) and matches([*taken, holders(placed)]) > count:
            taken.append(holders(placed))
            found.add(item)
            count += 1
    return found
