"""What changed between two versions of one sentence, and why: its words, its items, or only its structure."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Collection, Iterator, Mapping
from difflib import SequenceMatcher
from functools import lru_cache
from operator import attrgetter
from typing import cast

from framecmp.analysis.errors import find_counterparts
from framecmp.assignment import by_key, holders
from framecmp.changes import records
from framecmp.changes.records import Change, Meaning, Reason, SentenceChange, meaning, verb, verdict_of, words_text
from framecmp.changes.structure import structure_changes
from framecmp.graph.heads import HeadWords
from framecmp.graph.phrases import ENTITY_PREFIX
from framecmp.graph.sentence import AnySentence, SemanticSentence
from framecmp.items.reduced import Surface
from framecmp.model import FE, FRAME, SUPPORT, TARGET, Extent, Item, SpanSentence, bit_positions, bit_range
from framecmp.notices import Notices
from framecmp.pairing.by_position import comparable_word
from framecmp.pairing.texts import TOKEN, comparable

_Frame = tuple[str, Extent]  # Name and target.
_Marks = Mapping[Item, str | None]
_items_of_frame = attrgetter("frame", "target", "labels")


def are_alike(old: AnySentence | None, new: AnySentence | None, with_structure: bool) -> bool:
    """A quick test that most unchanged sentences pass."""
    if old is new or old is None or new is None:
        return old is new
    if isinstance(old, SemanticSentence) and with_structure:
        return old.is_written_like(cast("SemanticSentence", new))
    return _content(old) == _content(new)


def _content(sentence: AnySentence) -> tuple[object, ...]:
    if isinstance(sentence, SemanticSentence):
        return sentence.packed_words, sentence.scored_items(Notices()).keys()
    return sentence.text, sentence.entities, list(map(_items_of_frame, sentence.annotations))


class Difference:
    """The words, items and phrases in which two versions of a sentence differ. It is false if there are none."""

    def __init__(self, old: AnySentence | None, new: AnySentence | None, with_structure: bool) -> None:
        self.old, self.new = meaning(old, Notices()), meaning(new, Notices())
        self.words: list[tuple[str, str]] = []
        # The new items. Each key is that item with the old sentence's word positions.
        self.shifted = {item: item for item in self.new.items}
        self._reason = None if old and new else Reason(records.SENTENCE, verb(old, new), "")
        if old and new and _wording(old) == _wording(new):
            self.new = self.new._replace(surface=self.old.surface)  # It keeps what a report has looked up.
        elif self.old.sentence and self.new.sentence:
            self.words, shift = _word_changes(self.old.sentence, self.new.sentence)
        if self.words:
            self._reason = Reason(records.WORDS, verb(*self.words[0]), words_text(*self.words[0]))
            self.shifted = {
                item._replace(target=shift(item.target), filler=shift(item.filler)): item for item in self.shifted
            }
        # Each value is what the gold says of the item. It is None until `mark` is called.
        self.removed: dict[Item, str | None] = {item: None for item in self.old.items if item not in self.shifted}
        self.added: dict[Item, str | None] = {item: None for item in self.shifted if item not in self.old.items}
        self._is_marked = False
        self._structure: list[records.PhraseChange] = []
        if with_structure and not self:
            self._reason, self._structure = structure_changes(self.old, self.new)

    def __bool__(self) -> bool:
        return bool(self._reason or self.removed or self.added)

    def mark(self, old: Mapping[Item, str], new: Mapping[Item, str]) -> None:
        """Note what the gold says of each version's items. One that stayed turns if the gold's rows were regrouped."""
        turned = [item for item in old if item in new and old[item] != new[item]]
        self.removed = {item: old.get(item) for item in [*self.removed, *turned]}
        self.added = {item: new.get(item) for item in [*self.added, *turned]}
        self._is_marked = True

    def described(self, position: int | None) -> SentenceChange | None:
        if not self:
            return None
        items = list(map(self._as_written, _Causes(self.old, self.new, self.removed, self.added).changes(self._reason)))
        verdict = verdict_of(self.removed.values(), self.added.values()) if self._is_marked else None
        change = SentenceChange(position, self.old, self.new, self.words, items, self._structure, self._reason, verdict)
        items[:] = change.in_reading_order(items)
        return change

    def _as_written(self, change: Change) -> Change:
        if not (self.words and change.new):
            return change
        return change._replace(new=self.shifted[change.new], moved_fes=list(map(self._as_written, change.moved_fes)))


def same_words(one: AnySentence, other: AnySentence) -> bool:
    """Tell whether a position means the same word in two paired sentences, so that their items can be compared."""
    if _wording(one) == _wording(other) or isinstance(one, SpanSentence) or isinstance(other, SpanSentence):
        return _wording(one) == _wording(other)
    return [comparable(word[1], True) for word in one.words] == [comparable(word[1], True) for word in other.words]


def _wording(sentence: AnySentence) -> str:
    return sentence.packed_words if isinstance(sentence, SemanticSentence) else sentence.text


def _tokens(sentence: AnySentence) -> list[tuple[str, range]]:
    """Return each word with its positions: its index in semantic XML, or its characters in a span format."""
    if isinstance(sentence, SemanticSentence):
        return [(word[1], range(at, at + 1)) for at, word in enumerate(sentence.words)]
    return [(token[0], range(*token.span())) for token in TOKEN.finditer(sentence.text)]


def _word_changes(old: AnySentence, new: AnySentence) -> tuple[list[tuple[str, str]], Callable[[Extent], Extent]]:
    """Return the changed words, and a function that maps positions in the new sentence to those in the old one."""
    old_tokens, new_tokens = _tokens(old), _tokens(new)
    old_forms, new_forms = [form for form, _ in old_tokens], [form for form, _ in new_tokens]
    changes = []
    moved: dict[int, int] = {}
    for _, a, b, c, d in SequenceMatcher(None, old_forms, new_forms).get_opcodes():
        if old_forms[a:b] != new_forms[c:d]:
            changes.append((" ".join(old_forms[a:b]), " ".join(new_forms[c:d])))
        for (_, before), (_, after) in zip(old_tokens[a:b], new_tokens[c:d], strict=True) if b - a == d - c else ():
            whole = bit_range(before.start, before.stop)
            moved.update((bit, 1 << before[n] if len(before) == len(after) else whole) for n, bit in enumerate(after))
    if not changes and isinstance(old, SemanticSentence) and isinstance(new, SemanticSentence):
        changes = [
            (f"{before[1]} at {before[2]}-{before[3]}", f"{after[1]} at {after[2]}-{after[3]}")
            for before, after in zip(old.words, new.words, strict=True)
            if comparable_word(before)[1:] != comparable_word(after)[1:]
        ]
    # Words that only the new sentence has get positions past the end of the old one.
    old_end, stays = old_tokens[-1][1].stop if old_tokens else 0, same_words(old, new)

    def move(extent: Extent) -> Extent:
        if stays or not isinstance(extent, int):
            return extent
        return sum({moved.get(bit) or 1 << (old_end + bit) for bit in bit_positions(extent)})

    return changes, move


class _Causes:
    """Pairs the removed items of a sentence with the added ones, and finds the cause of each pair."""

    def __init__(self, old: Meaning, new: Meaning, removed: _Marks, added: _Marks) -> None:
        self._old, self._new, self._removed, self._added = old, new, removed, added
        self._old_target = _old_targets(removed, added, old.surface)
        self._moved_words = 0
        for (_, now), was in self._old_target.items():
            self._moved_words |= cast("int", was) ^ cast("int", now)
        olds, news = list(removed), list(added)
        unmoved = list(map(self._unmoved, news)) if self._old_target else news
        self._pairs: list[tuple[Item | None, Item | None]] = []
        self._moved_fes: dict[Item | None, list[tuple[Item, Item]]] = {}  # By old frame. Nothing else changed in them.
        for one, other in find_counterparts(olds, unmoved):
            before, after = None if one is None else olds[one], None if other is None else news[other]
            if before and other is not None and before.kind == FE and before == unmoved[other] != after:
                self._moved_fes.setdefault(Item(FRAME, before.frame, before.target), []).append((before, news[other]))
            else:
                self._pairs.append((before, after))
        # The frames of each side that were added, removed or renamed.
        self._frames = {
            (side, item.frame, item.target): _by_name(FRAME, *pair)
            for pair in self._pairs
            for side, item in enumerate(pair)
            if item and item.kind == FRAME and not _has_moved(*pair)
        }

    def changes(self, of_all: Reason | None) -> list[Change]:
        """Return a change for each pair, with the reason `of_all` or else with the first that fits."""
        return [self._change(*pair, of_all or self._reason(*pair)) for pair in self._pairs]

    def _change(self, old: Item | None, new: Item | None, reason: Reason) -> Change:
        fes = [self._change(*pair, reason) for pair in self._moved_fes.get(old, ())]
        marks = old and self._removed[old], new and self._added[new]
        follows = reason.cause == records.HEAD and self._follows_target(cast("Item", old), cast("Item", new))
        return Change(reason, old, new, *marks, _has_moved(old, new), fes, follows)

    def _follows_target(self, old: Item, new: Item) -> bool:
        """Whether two sets of head words differ only in words that the moved targets gained or lost."""
        if not (self._old.surface.has_heads and isinstance(old.filler, int) and isinstance(new.filler, int)):
            return False
        return not (old.filler ^ new.filler) & ~self._moved_words

    def _unmoved(self, item: Item) -> Item:
        """Put a new frame or FE on its frame's old target. An FE that is filled by the target follows it."""
        if item.kind not in (FRAME, FE) or (target := self._old_target.get((item.frame, item.target))) is None:
            return item
        unmoved, followed = item._replace(target=target), item._replace(target=target, filler=target)
        follows = item.filler == item.target and (followed in self._removed or _is_denoted(item, self._new))
        return followed if follows and unmoved not in self._removed else unmoved

    def _reason(self, old: Item | None, new: Item | None) -> Reason:
        surface, kind = self._old.surface, cast("Item", old or new).kind
        for side, item in enumerate((old, new) if kind in (FRAME, FE) else ()):
            if item and (reason := self._frames.get((side, item.frame, item.target))):
                return reason
        if old and new and kind == FRAME:
            was, shared, now = (surface.overlap(a.target, b.target) for a, b in ((old, old), (old, new), (new, new)))
            return Reason(TARGET, "shorter" if shared == now else "longer" if shared == was else "shifted", old.frame)
        if (old and _is_denoted(old, self._old)) or (new and _is_denoted(new, self._new)):
            return _by_name(records.DENOTED, old, new)
        if old and new and old.filler != new.filler and old.name == new.name:
            how = "other head words" if surface.has_heads else "another span"
            return self._transparency(old, new) or Reason(records.HEAD, how, old.name or "Support")
        return _by_name(records.ROLE if kind == FE else kind, old, new)

    def _transparency(self, old: Item, new: Item) -> Reason | None:
        """Look for a frame on both paths that is transparent on one side only, and leads to other words for it."""
        if not ((before := self._old.graph) and (after := self._new.graph)):
            return None
        others = by_key((self._identity(1, *frame), node) for frame, node in _frames_on_path(new, self._new))
        for frame, node in _frames_on_path(old, self._old):
            for other in others.get(self._identity(0, *frame), ()):
                was, now = before.phrases[node], after.phrases[other]
                if was.transparent != now.transparent and before.of([node]) != after.of([other]):
                    return Reason(records.TRANSPARENT, "now" if now.transparent else "no longer", was.frame)
        return None

    def _identity(self, side: int, name: str, target: Extent) -> _Frame:
        """Return what a frame has in both versions: its old target, and its name unless that may have changed."""
        if (side, name, target) in self._frames or name.startswith(ENTITY_PREFIX):
            return "", target
        return name, self._old_target.get((name, target), target) if side else target


def _has_moved(before: Item | None, after: Item | None) -> bool:
    return bool(before and after and before.target != after.target)


def _old_targets(removed: Collection[Item], added: Collection[Item], surface: Surface) -> dict[_Frame, Extent]:
    """Pair frames that have one name and overlapping targets, the largest overlap first. The keys are the new ones."""
    olds = [each for each in removed if each.kind == FRAME and each not in added]
    news = [each for each in added if each.kind == FRAME and each not in removed]
    if {each.frame for each in olds}.isdisjoint(each.frame for each in news):
        return {}
    covering = holders(map(_covered, news))
    overlaps = Counter((a, b) for a, old in enumerate(olds) for at in _covered(old) for b in covering.get(at, ()))
    # Ties go by place, so that the order of the nodes makes no difference.
    ranked = [
        (-n, surface.order(olds[a].target), surface.order(news[b].target), a, b) for (a, b), n in overlaps.items()
    ]
    found, taken = {}, set()
    for *_, a, b in sorted(ranked):
        if a not in taken and (key := (news[b].frame, news[b].target)) not in found:
            found[key] = olds[a].target
            taken.add(a)
    return found


def _covered(frame: Item) -> list[tuple[str, int]]:
    return [(frame.frame, at) for at in bit_positions(frame.target)] if isinstance(frame.target, int) else []


def _by_name(cause: str, before: Item | None, after: Item | None) -> Reason:
    names = dict.fromkeys(item.name or item.frame for item in (before, after) if item)
    how = "renamed" if len(names) > 1 else verb(before, after)
    return Reason(cause, how, "" if cause == SUPPORT else " -> ".join(names))


def _is_denoted(item: Item, version: Meaning) -> bool:
    return item.filler == item.target and item in _denoted_fes(version.graph)


@lru_cache(2)
def _denoted_fes(heads: HeadWords | None) -> set[Item]:
    frames = ((each, heads.words(each.target)) for each in heads.phrases.values() if each.denoted) if heads else ()
    return {Item(FE, each.frame, target, name, target) for each, target in frames for name in each.denoted}


def _frames_on_path(item: Item, version: Meaning) -> Iterator[tuple[_Frame, str]]:
    """Yield each frame between an item and its head words, with its node. IDs differ between files."""
    heads, origin = version.graph, version.items[item]
    assert heads is not None and origin is not None
    # The Refs of a support on an edge name the supporting words. What they support is the frame itself.
    is_on_edge = item.kind == SUPPORT and any(
        tuple(refs) == tuple(origin[1]) for _, refs in heads.phrases[origin[0]].edge_supports
    )
    waiting, seen = [origin[0]] if is_on_edge else list(origin[1]), set()
    while waiting:
        node = waiting.pop()
        if node not in seen and (phrase := heads.phrases.get(node)):
            seen.add(node)
            waiting += heads.rule(node)[1]
            if phrase.frame:
                yield (phrase.frame, heads.words(phrase.target)), node
