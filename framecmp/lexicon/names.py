"""The spellings of a frame's or a role's name."""

from __future__ import annotations

from collections.abc import Iterable


def folded(name: str) -> str:
    """Return what all spellings of a name share. They differ in letter case, and in spaces or hyphens for `_`."""
    return name.casefold().replace(" ", "_").replace("-", "_")


class Names:
    """A set of names, such as the lexicon's frames or the roles of one frame."""

    def __init__(self, names: Iterable[str]) -> None:
        self._names = set(names)
        self._spellings: dict[str, list[str]] = {}
        for name in self._names:
            self._spellings.setdefault(folded(name), []).append(name)

    def __contains__(self, name: object) -> bool:
        return name in self._names

    def meant_by(self, written: str) -> str | None:
        """Return the name of which this is a spelling, or None if there is none or there are several."""
        if written in self._names:
            return written
        names = self._spellings.get(folded(written), [])
        return names[0] if len(names) == 1 else None
