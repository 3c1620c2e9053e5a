"""What scoring needs to know of FrameNet."""

from __future__ import annotations

import hashlib
import json
from functools import cached_property
from typing import TYPE_CHECKING

from framecmp.errors import LexiconError

if TYPE_CHECKING:
    from framecmp.lexicon.relations import Link, Relations

Coreness = dict[str, dict[str, bool]]  # For each frame and FE, whether the FE is Core.
TransparentNouns = dict[str, list[str]]  # The lemmas of each frame.
Units = dict[str, list[str]]  # The frames of each lexical unit, which is in lower case.


def _canonical(part: object) -> str:
    return json.dumps(part, sort_keys=True, separators=(",", ":"))


class Lexicon:
    """A lexicon, held as the JSON text that is also cached. Each part is parsed when it is first needed.

    `content` has three lines: coreness, transparent nouns and relations. The fingerprint is made from it.
    The lexical units are kept apart, in `units`, because few scores depend on them.
    """

    def __init__(self, name: str, content: str, units: str) -> None:
        self.name = name
        self.content = content
        self.units = units
        self.digest = hashlib.sha256(content.encode()).hexdigest()

    def __reduce__(self) -> tuple[type[Lexicon], tuple[str, str, str]]:
        # Only the text is pickled. The parsed parts and the cached searches are made again when needed.
        return Lexicon, (self.name, self.content, self.units)

    def __deepcopy__(self, _: object) -> Lexicon:
        return self

    @classmethod
    def of(
        cls, name: str, frames: Coreness, transparent: TransparentNouns, links: list[Link] | None, units: Units
    ) -> Lexicon:
        parts = frames, transparent, None if links is None else sorted(links)
        return cls(name, "\n".join(map(_canonical, parts)), _canonical(units))

    @property
    def fingerprint(self) -> str:
        return self.digest[:8]

    @cached_property
    def frames(self) -> Coreness:
        frames: Coreness = json.loads(self.content.split("\n")[0])
        return frames

    @cached_property
    def transparent_nouns(self) -> TransparentNouns:
        nouns: TransparentNouns = json.loads(self.content.split("\n")[1])
        return nouns

    @cached_property
    def frames_of_unit(self) -> Units:
        units: Units = json.loads(self.units)
        return units

    @cached_property
    def units_fingerprint(self) -> str:
        return hashlib.sha256(self.units.encode()).hexdigest()[:8]

    @property
    def has_relations(self) -> bool:
        return not self.content.endswith("null")

    def require_relations(self) -> None:
        if not self.has_relations:
            raise LexiconError(f"{self.name}: there is no frRelation.xml, which --partial needs; add it")

    @cached_property
    def relations(self) -> Relations:
        self.require_relations()
        # Imported late: exact scoring of spans never needs networkx.
        from framecmp.lexicon.relations import Relations

        return Relations(json.loads(self.content.split("\n")[2]))
