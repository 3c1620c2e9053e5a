"""A sentence of semantic XML as the file has it, and the ways in which its attributes may be spelt."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, TypeAlias

from framecmp.errors import Fault, InputError, OnFault
from framecmp.model import Sentence
from framecmp.notices import quote

if TYPE_CHECKING:
    import networkx as nx

Graph: TypeAlias = "nx.DiGraph[str]"

# Plain tuples, because a corpus has millions of them.
Word = tuple[str, str, str, str]  # ID, form, start, end
Edge = tuple[dict[str, str], int]  # An E: its attributes and its line.
Node = tuple[dict[str, str], int, list[Edge]]  # A P: its attributes, its line and its Es.

ENTITY_PREFIX = "NE:"
ROOT_ID = "00"
FLAGS = ("Head", "SemHead", "Transparent")
NAMES = frozenset({"ID", "Frame", "Target", "Denoted", "Supp", "label", "Ref", "FE", "form", "start", "end", *FLAGS})
_BY_LOWER_CASE = {name.lower(): name for name in NAMES}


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


def standard_names(attributes: dict[str, str], line: int, on_fault: OnFault) -> dict[str, str]:
    """Return the attributes with each known name in its usual letter case, so that `denoted` becomes `Denoted`."""
    if NAMES.issuperset(attributes):
        return attributes
    renamed: dict[str, str] = {}
    for name, value in attributes.items():
        name = _BY_LOWER_CASE.get(name.lower(), name)
        if renamed.setdefault(name, value) != value:
            on_fault(Fault(line, f"{name} is given twice, with different values; keep one", name))
    return renamed


def is_set(attributes: dict[str, str], flag: str, line: int, on_fault: OnFault) -> bool:
    value = attributes.get(flag, "False")
    if value == "True":
        return True
    folded = value.strip().lower()
    if folded not in ("true", "false"):
        on_fault(Fault(line, f"{flag} is {quote(value)}; write True or False", flag))
    return folded == "true"


def split_list(value: str) -> list[str]:
    return value.replace(",", " ").split()


def support_value(value: str) -> list[str]:
    """Read a Supp attribute. It is usually a list of word IDs, but some files write True or False."""
    folded = value.strip().lower()
    if folded in ("true", "false"):
        return ["True"] if folded == "true" else []
    return split_list(value)
