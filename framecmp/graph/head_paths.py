"""What lies between a filler and its head words: the path, step by step, and the words that each phrase covers."""

from __future__ import annotations

from collections.abc import Collection, Iterable, Mapping, Sequence
from typing import Any, NamedTuple

from framecmp.graph.heads import HeadWords
from framecmp.graph.phrases import ENTITY_PREFIX, mark_names
from framecmp.model import FE, Item, Items, Origin


class Step(NamedTuple):
    """One node on the path, the rule that applied to it, and where that led."""

    node: str
    frame: str
    rule: str
    to: tuple[str, ...]  # The IDs of words and phrases.

    def text(self, forms: Mapping[str, str]) -> str:
        """Describe the step, as in `p5: Head > "maps"`. `forms` maps word IDs to words."""
        onward = ", ".join(f'"{forms[node]}"' if node in forms else node for node in self.to)
        return f"{self.node} {self.frame}".rstrip() + f": {self.rule} > {onward or '(no word)'}"

    def to_dict(self) -> dict[str, Any]:
        return {"node": self.node, "frame": self.frame or None, "rule": self.rule, "to": list(self.to)}


def path_to_heads(heads: HeadWords, origin: Origin, name: str) -> list[Step]:
    """Return the steps from the FE of this name down to its head words. A shared node is listed once."""
    return [_first_step(heads, origin, name), *(_step(heads, node) for node in _followed(heads, origin[1]))]


def parting_steps(
    items: Sequence[Item | None], origins: Sequence[Items], graphs: Iterable[HeadWords | None]
) -> tuple[Step, Step] | None:
    """If an FE has other head words in two graphs, return each path's step at the last phrase that both share.

    IDs cannot be compared across files, so two phrases count as the same if they cover the same words.
    `graphs` is read only for such an FE, since it takes time to unpack them.
    """
    one, other = items
    if not (one and other) or one.kind != FE or one.filler == other.filler:
        return None
    (heads, other_heads), start, other_start = graphs, origins[0].get(one), origins[1].get(other)
    if not (heads and other_heads and start and other_start):
        return None
    others = _by_words(other_heads, other_start)
    for key, node in reversed(_by_words(heads, start).items()) if others else ():
        if key in others and heads.of([node]) != other_heads.of([others[key]]):
            return _step(heads, node), _step(other_heads, others[key])
    return _first_step(heads, start, one.name), _first_step(other_heads, other_start, other.name)


def filler_heads(heads: HeadWords) -> dict[tuple[int, bool], int]:
    """Return each FE's head words, by the words that it covers and by whether those are its frame's target.

    A system's span over the same words gets these heads.
    """
    covered = _CoveredWords(heads)
    found: dict[tuple[int, bool], int] = {}
    for phrase in heads.phrases.values():
        if phrase.frame and not phrase.frame.startswith(ENTITY_PREFIX):
            for _, refs in phrase.elements:
                words, own = covered.of(refs), heads.of(refs)
                if not own & ~words:
                    found.setdefault((words, words == heads.words(phrase.target)), own)
    return found


class _CoveredWords(HeadWords):
    """The same walk with another rule: a frame covers its target, and any other phrase covers all its daughters."""

    def __init__(self, heads: HeadWords) -> None:
        # This walk also follows edges that the head rules do not. A cycle among those is legal, so faults are ignored.
        super().__init__(heads.phrases, heads.positions, lambda _: None, heads.graph)

    def rule(self, node: str) -> tuple[Sequence[str], Collection[str]]:
        phrase = self.phrases.get(node)
        if phrase is None:
            return [node], []
        return (phrase.target, []) if phrase.frame else ([], phrase.marks)


def _first_step(heads: HeadWords, origin: Origin, name: str) -> Step:
    node, refs = origin
    phrase = heads.phrases[node]
    is_written = any(each == name for each, _ in phrase.elements)
    is_denoted = name in phrase.denoted and (tuple(refs) == tuple(phrase.target) or not is_written)
    return Step(node, phrase.frame, "Denoted, target" if is_denoted else f"FE {name}", tuple(refs))


def _step(heads: HeadWords, node: str) -> Step:
    """Describe what the head rule returned for this node. This works for the legacy rules too."""
    phrase = heads.phrases[node]
    words, daughters = heads.rule(node)
    marks = 0
    for daughter in daughters:
        marks |= phrase.marks[daughter]
    rules = ["target"] if words else ["Transparent"] if phrase.frame else []
    if daughters or not words:
        rules += mark_names(marks) or ["all daughters"]
    return Step(node, phrase.frame, ", ".join(rules), (*words, *daughters))


def _followed(heads: HeadWords, refs: Sequence[str]) -> list[str]:
    """Return the phrases on the path from these nodes, each before those that it leads to."""
    bottom_up, seen = [], set()
    stack = [(node, False) for node in refs]  # A chain can be too deep for recursion.
    while stack:
        node, is_finished = stack.pop()
        if is_finished:
            bottom_up.append(node)
        elif node in heads.phrases and node not in seen:
            seen.add(node)
            stack += (node, True), *((daughter, False) for daughter in heads.rule(node)[1])
    return bottom_up[::-1]


def _by_words(heads: HeadWords, origin: Origin) -> dict[tuple[bool, int], str]:
    """Index the phrases on a path by whether they are frames, and by the words that they cover. The lowest stays."""
    covered = _CoveredWords(heads)
    return {(bool(heads.phrases[node].frame), covered.of([node])): node for node in _followed(heads, origin[1])}
