"""The way from a filler to its head words, told step by step."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import Any, NamedTuple

from framecmp.graph.build import HEAD, SEMHEAD
from framecmp.graph.heads import HeadWords

Origin = tuple[str, Sequence[str]]  # An item's node, and the Refs that its filler starts from.


class Step(NamedTuple):
    node: str
    frame: str
    rule: str
    to: tuple[str, ...]  # The IDs of words and phrases.

    def to_dict(self) -> dict[str, Any]:
        return {"node": self.node, "frame": self.frame or None, "rule": self.rule, "to": list(self.to)}


def mark_names(marks: int) -> list[str]:
    return [name for mark, name in ((HEAD, "Head"), (SEMHEAD, "SemHead")) if marks & mark]


def way(heads: HeadWords, origin: Origin, name: str) -> list[Step]:
    """From the FE of this name down. A shared node is told once."""
    return [_first_step(heads, origin, name), *(_step(heads, node) for node in _followed(heads, origin))]


def parting(graphs: Sequence[HeadWords], origins: Sequence[Origin], names: Sequence[str]) -> tuple[Step, Step]:
    """The last node that two ways share before they reach different words, as each goes on from it.

    IDs mean nothing across files, so two phrases are the same if they stand over the same words.
    """
    one, other = graphs
    own, others = (_by_words(heads, origin) for heads, origin in zip(graphs, origins, strict=True))
    for key, node in reversed(own.items()):
        if key in others and one.of([node]) != other.of([others[key]]):
            return _step(one, node), _step(other, others[key])
    return _first_step(one, origins[0], names[0]), _first_step(other, origins[1], names[1])


def _first_step(heads: HeadWords, origin: Origin, name: str) -> Step:
    node, refs = origin
    phrase = heads.phrases[node]
    is_written = any(each == name for each, _ in phrase.elements)
    is_denoted = name in phrase.denoted and (tuple(refs) == phrase.target or not is_written)
    return Step(node, phrase.frame, "Denoted, target" if is_denoted else f"FE {name}", tuple(refs))


def _step(heads: HeadWords, node: str) -> Step:
    """Names what the head-word rule did, without knowing why it did so."""
    phrase = heads.phrases[node]
    words, daughters = heads.rule(node)
    marks = 0
    for daughter in daughters:
        marks |= heads.daughters[node][daughter]["marks"]
    rules = ["target"] if words else ["Transparent"] if phrase.frame else []
    if daughters or not words:
        rules += mark_names(marks) or ["all daughters"]
    return Step(node, phrase.frame, ", ".join(rules), (*words, *daughters))


def _followed(heads: HeadWords, origin: Origin) -> list[str]:
    """The phrases on the way, each before those that it leads to."""

    def onward(node: str) -> list[str]:
        return [each for each in reversed(heads.rule(node)[1]) if each in heads.phrases]

    return list(_bottom_up((ref for ref in reversed(origin[1]) if ref in heads.phrases), onward))[::-1]


def _by_words(heads: HeadWords, origin: Origin) -> dict[tuple[bool, int], str]:
    """The phrases on the way: a frame by its target, any other by all that it holds. The lowest of equals stands."""

    def held(node: str) -> Iterable[str]:
        phrase = heads.phrases.get(node)
        return (
            [each for each in phrase.marks if each in heads.phrases or each in heads.positions]
            if phrase and not phrase.frame
            else ()
        )

    followed = _followed(heads, origin)
    covered: dict[str, int] = {}
    for node in _bottom_up(followed, held):
        phrase = heads.phrases.get(node)
        covered[node] = heads.words([node] if phrase is None else phrase.target if phrase.frame else ())
        for daughter in held(node):
            covered[node] |= covered.get(daughter, 0)
    return {(bool(heads.phrases[node].frame), covered[node]): node for node in followed}


def _bottom_up(starts: Iterable[str], onward: Callable[[str], Iterable[str]]) -> Iterator[str]:
    """Each node once, after those that it leads to. Without recursion, since a chain may be thousands deep."""
    seen = set()
    stack = [("", iter(starts))]
    while stack:
        node = next((each for each in stack[-1][1] if each not in seen), None)
        if node is not None:
            seen.add(node)
            stack.append((node, iter(onward(node))))
        elif finished := stack.pop()[0]:
            yield finished
