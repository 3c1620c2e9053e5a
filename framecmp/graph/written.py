"""A sentence of semantic XML as the file has it, before its attributes are interpreted."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, TypeAlias

from framecmp.errors import Fault, InputError
from framecmp.graph.attributes import NAMES
from framecmp.model import Sentence

if TYPE_CHECKING:
    import networkx as nx

Graph: TypeAlias = "nx.DiGraph[str]"

# Plain tuples, because a corpus has millions of them.
Word = tuple[str, str, str, str]  # ID, form, start, end
Edge = tuple[dict[str, str], int]  # An E: its attributes and its line.
Node = tuple[dict[str, str], int, list[Edge]]  # A P: its attributes, its line and its Es.

ENTITY_PREFIX = "NE:"
ROOT_ID = "00"


@dataclass(slots=True, kw_only=True, eq=False)
class WrittenSentence(Sentence):
    """Attributes are kept as they were written, because the spec and legacy rules read them differently."""

    words: list[Word]
    nodes: list[Node]
    word_lines: list[int] = field(default_factory=list)

    @property
    def text(self) -> str:
        return " ".join([word[1] for word in self.words])

    @property
    def has_frames(self) -> bool:
        return any(self._frames())

    @property
    def frame_count(self) -> int:
        return sum(self._frames())

    def _frames(self) -> Iterator[bool]:
        for attributes, _, _ in self.nodes:
            name = attributes.get("Frame")
            if name is None and not NAMES.issuperset(attributes):
                name = next((value for key, value in attributes.items() if key.lower() == "frame"), None)
            if name is not None and not name.strip().startswith(ENTITY_PREFIX):
                yield True

    def word_line(self, position: int) -> int:
        return self.word_lines[position] if position < len(self.word_lines) else self.line

    def word_positions(self) -> dict[str, int]:
        return {word[0]: position for position, word in enumerate(self.words)}

    def locate(self, problem: str) -> str:
        return f"sentence {self.id}: {problem}" if self.id else problem

    def refuse(self, fault: Fault) -> None:
        raise InputError(self.file, fault.line, self.locate(fault.problem))
