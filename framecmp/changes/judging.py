"""Judge the changes in the sentences of one text by the gold, be it of their own kind or a gold of spans."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Hashable, Iterable, Iterator
from dataclasses import dataclass, fields, replace
from itertools import chain, zip_longest
from typing import NamedTuple, cast

from framecmp.changes.differences import Difference, are_alike, same_words
from framecmp.changes.records import NEUTRAL, RIGHT, STILL_RIGHT, UNJUDGED, WRONG, Meaning, SentenceChange, meaning
from framecmp.graph.sentence import AnySentence
from framecmp.items.reduced import Surface, pairs_within
from framecmp.items.spans import characters
from framecmp.items.within import as_spans
from framecmp.model import FE, SUPPORT, Extent, Item, Span, SpanSentence
from framecmp.notices import Notices
from framecmp.pairing.pair import Pair
from framecmp.pairing.texts import aligned_to, comparable

Compared = tuple[Pair, SentenceChange | None]  # Records that were compared, and their change if they have one.
_Changed = tuple[Item, dict[Item, str | None]]  # An item, with the `removed` or `added` that holds it.
_Roles = dict[Item, dict[Item, Extent]]  # By item without its filler: each item, and the characters that it covers.

_GUESSED = (
    "repeated texts that changed, and whose records were paired with the gold's so that most items agree\n"
    "To be sure, keep the sentences in the gold's order. Or, if span formats have the gold's IDs, pass --pair-by id"
)
_NOTHING = Pair(None, None, None)


class Judge(NamedTuple):
    on_mismatch: str | None
    notices: Notices
    with_structure: bool
    by_spans: bool  # The versions are graphs, and the gold has spans.

    def changes(self, olds: list[Pair], news: list[Pair], by_agreement: bool = False) -> list[Compared]:
        """Take each version's pairs with the gold for one text or ID, and compare the sentences that share a gold.

        `by_agreement` says that nothing but their items told which copy of the text the records belong to.
        """
        lined_up = [(old, new) for old, new in _lined_up(olds, news) if old.system or new.system]
        is_in_both = all(any(pair.system for pair in pairs) for pairs in (olds, news))
        differences = [self._difference(old, new, is_in_both) for old, new in lined_up]
        if by_agreement:
            _drop_moves(filter(None, differences))
        if any(differences) and (guess := next((pair.sentence for pair in (*olds, *news) if pair.guess), None)):
            self.notices.count(_GUESSED, guess.place)
        return [self._compared(*pairs, each) for pairs, each in zip(lined_up, differences, strict=True)]

    def change(self, old: Pair, new: Pair) -> Compared:
        """Compare the two versions of one gold sentence."""
        return self._compared(old, new, self._difference(old, new, False))

    def _difference(self, old: Pair, new: Pair, is_in_both: bool) -> Difference | None:
        before, after = old.system and as_read(old.system), new.system and as_read(new.system)
        has_one_gold = (old.position, old.later_rows) == (new.position, new.later_rows)
        if has_one_gold and are_alike(before, after, self.with_structure):
            return None
        is_judged = is_in_gold(old) or is_in_gold(new)
        # If both versions have the text, a copy that one of them lacks counts as one without items.
        if is_in_both and is_judged:
            before, after = before or without_items(after), after or without_items(before)
        difference = Difference(before, after, self.with_structure)
        if is_judged or self.on_mismatch == "zero":
            first = meaning(old.gold, Notices())
            second = first if new.gold is old.gold else meaning(new.gold, Notices())
            marks = _marks_by_spans if self.by_spans else _marks
            difference.mark(marks(difference, first, 0), marks(difference, second, 1))
        return difference

    def _compared(self, old: Pair, new: Pair, difference: Difference | None) -> Compared:
        pair, is_judged = old if old.gold or old.system else new, is_in_gold(old) or is_in_gold(new)
        change = difference.described(new.position if old.position is None else old.position) if difference else None
        if change and not change.verdict:
            change = change._replace(verdict=UNJUDGED if change.items else NEUTRAL)
        elif change and not is_judged:
            self.notices.count(
                "changed sentences that are not in the gold, judged against nothing", pair.sentence.place
            )
        return pair if is_judged else Pair(0, pair.sentence, None), change  # Its rows are numbered as a gold's are.


@dataclass(kw_only=True, eq=False)
class GraphAsSpans(SpanSentence):
    """Stands for a graph while it is paired with a gold of spans."""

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


def without_items(sentence: AnySentence | None) -> AnySentence | None:
    if isinstance(sentence, SpanSentence):
        return replace(sentence, annotations=[], entities=[])
    return sentence and replace(sentence, nodes=[])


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
    gold, system = (side and aligned_to(onto, side) for side in (pair.gold, pair.system))
    own = system if pair.system else gold
    return pair._replace(gold=gold, system=system) if own and same_words(onto, own) else None


def _drop_moves(copies: Iterable[Difference]) -> None:
    """Forget each item that one copy lost and another gained, unless the moves change how many items are right.

    Copies that are paired by agreement can often be paired in several ways that are equally good. The old and the new
    version may have been paired in different ones, which is no change.
    """
    lost, won = (defaultdict[tuple[Hashable, bool], list[_Changed]](list) for _ in range(2))
    for copy in copies:
        for found, marks, version in ((lost, copy.removed, copy.old), (won, copy.added, copy.new)):
            for item, mark in marks.items():
                found[_in_any_spacing(item, version.surface), mark == RIGHT].append((item, marks))

    def moves(was_right: bool, is_right: bool) -> Iterator[_Changed]:
        for (item, right), removals in lost.items():
            while right == was_right and removals and won[item, is_right]:
                yield from (removals.pop(0), won[item, is_right].pop(0))

    plain = [*moves(True, True), *moves(False, False)]
    to_wrong, to_right = [*moves(True, False)], [*moves(False, True)]
    for item, marks in chain(plain, to_wrong, to_right) if len(to_wrong) == len(to_right) else plain:
        del marks[item]


def _in_any_spacing(item: Item, surface: Surface) -> Hashable:
    """Copies may differ in white space, so count positions without it."""

    def place(extent: Extent) -> Hashable:
        edges = (edge for part in surface.ranges(extent) for edge in part)
        return tuple(len(comparable(surface.text[:edge])) for edge in edges) or extent

    return item.kind, item.frame, place(item.target), item.name, place(item.filler)


def _marks(difference: Difference, gold: Meaning, side: int) -> dict[Item, str]:
    """Judge the items of the old version (side 0) or the new one."""
    return {item: RIGHT if item in gold.items else WRONG for item in (difference.old.items, difference.shifted)[side]}


def _marks_by_spans(difference: Difference, gold: Meaning, side: int) -> dict[Item, str]:
    """Do the same for graphs, but for their supports, by `score`'s rule for a gold of spans."""
    text, new = gold.sentence, difference.new
    versions = (
        _roles(difference.old, {}, text),
        _roles(new, {own: old for old, own in difference.shifted.items()}, text),
    )
    golds, marks = _roles(gold, {}, text), {}
    for role, own in versions[side].items():
        spans, other = list(golds.get(role, {}).values()), versions[1 - side].get(role, {})
        right: list[Extent] = []
        with_other = list(other.values())
        # The items that stayed come first, so that a changed one is right only if it adds a match.
        for item in sorted(own, key=lambda item: item not in other):
            if not _adds_match(spans, right, own[item]):
                marks[item] = WRONG
            else:
                marks[item] = RIGHT if item in other or _adds_match(spans, with_other, own[item]) else STILL_RIGHT
    return marks


def _roles(version: Meaning, known_as: dict[Item, Item], gold: AnySentence | None) -> _Roles:
    """Put the items on the gold's text. They are carried over as entities, so that they move as they did in pairing."""
    items = [item for item in version.items if item.kind != SUPPORT]
    extents = list({extent for item in items for extent in (item.target, item.filler)})
    placed = dict(zip(extents, extents, strict=True))
    if items and isinstance(gold, SpanSentence) and gold is not version.sentence:
        spans: list[tuple[str, Span]] = [("", [*version.surface.ranges(extent)]) for extent in extents]
        own = replace(gold, text=version.surface.text, annotations=[], entities=spans, format="")
        carried, measure = cast("SpanSentence", aligned_to(gold, own) or own), characters(gold.text)
        placed = {extent: measure(span) for extent, (_, span) in zip(extents, carried.entities, strict=True)}
    roles: _Roles = defaultdict(dict)
    for item in items:
        role = Item(item.kind, item.frame, placed[item.target], item.name)
        roles[role][known_as.get(item, item)] = placed[item.filler] if item.kind == FE else 1
    return roles


def _adds_match(spans: list[Extent], taken: list[Extent], heads: Extent) -> bool:
    """If these head words let one more of the spans be matched than those `taken`, take them too."""
    if adds := len(pairs_within(spans, [*taken, heads])) > len(pairs_within(spans, taken)):
        taken.append(heads)
    return adds
