"""The names of frames or of roles, and which of them a name in an answer stands for."""

from __future__ import annotations

import re
from collections.abc import Collection, Container, Iterable, Mapping
from functools import cached_property

from framecmp.lexicon.lexicon import Lexicon
from framecmp.notices import Notices

# The keys that give a reply in JSON its structure. They are not taken for the names of roles.
STRUCTURE_KEYS = frozenset(["elements", "roles", "frame", "target"])
_WORD = re.compile(r"\w+")


def loose(name: str) -> str:
    """Return what is the same in all the spellings of a name."""
    return name.casefold().replace(" ", "_").replace("-", "_")


class Names:
    def __init__(self, names: Iterable[str]) -> None:
        self._names = set(names)
        self._spellings: dict[str, list[str]] = {}
        for name in self._names:
            self._spellings.setdefault(loose(name), []).append(name)

    def meant_by(self, written: str) -> str | None:
        """Return the one name that equals this, but for letter case and for spaces or hyphens in place of `_`."""
        if written in self._names:
            return written
        names = self._spellings.get(loose(written), [])
        return names[0] if len(names) == 1 else None

    @cached_property
    def longest(self) -> int:
        """No text of more characters than this stands for a name."""
        return max(map(len, self._spellings), default=0)

    def named_in(self, text: str, but_at: Container[int] = ()) -> set[str]:
        """Return the names that the text holds as whole words, in their exact spelling, except at these offsets."""
        found = set()
        done = 0
        for word in _WORD.finditer(text):
            for name in self._by_first_word.get(word[0], ()) if word.start() >= done else ():
                end = word.start() + len(name)
                if text.startswith(name, word.start()) and not _WORD.match(text, end, end + 1):
                    if word.start() not in but_at:
                        found.add(name)
                    done = end
                    break
        return found

    @cached_property
    def _by_first_word(self) -> dict[str, list[str]]:
        """A name may hold a hyphen, and so be several words. The longest names come first."""
        index: dict[str, list[str]] = {}
        for name in sorted(self._names, key=len, reverse=True):
            if word := _WORD.match(name):
                index.setdefault(word[0], []).append(name)
        return index


class Vocabulary:
    """The names that answers may stand for: the lexicon's, or without one the gold's."""

    def __init__(self, lexicon: Lexicon | None, of_gold: Mapping[str, Collection[str]], notices: Notices) -> None:
        """`of_gold` has each frame of the whole gold, with the roles that it has anywhere."""
        self.has_lexicon = lexicon is not None
        self.notices = notices
        self._lexicon = lexicon
        self._of_gold = of_gold
        self._known: Mapping[str, Collection[str]] = lexicon.frames if lexicon else of_gold
        self._whose = "the lexicon" if lexicon else "the gold"
        self.frames = Names(self._known)
        self._roles: dict[str, Names] = {}

    def frame(self, written: str, place: str) -> str:
        return self._respelled(written, self.frames, self._of_gold, "frame", place)

    def is_frame(self, name: str) -> bool:
        return name in self._known

    def frames_of_unit(self, unit: str) -> Collection[str]:
        return self._lexicon.frames_of_unit.get(unit.lower(), ()) if self._lexicon else ()

    def role(self, frame: str, written: str, place: str) -> str:
        return self._respelled(written, self.roles(frame), self._of_gold.get(frame, ()), "role", place)

    def roles(self, frame: str) -> Names:
        if frame not in self._roles:
            self._roles[frame] = Names(self._known.get(frame, ()))
        return self._roles[frame]

    def _respelled(self, written: str, names: Names, of_gold: Collection[str], kind: str, place: str) -> str:
        # The gold may be of another release than the lexicon. Its own spelling must never be made wrong.
        meant = written if written in of_gold else names.meant_by(written)
        if meant is None:
            self.notices.count(f"{kind} names in answers that stand for none in {self._whose}", place)
        elif meant != written:
            self.notices.count(f"{kind} names in answers that were respelled as in {self._whose}", place)
        return meant or written
