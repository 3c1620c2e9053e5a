"""The lexicon, for a program that needs FrameNet's frames, roles and lexical units."""

from __future__ import annotations

from framecmp.errors import UsageError
from framecmp.files.source import StrPath
from framecmp.lexicon import Names
from framecmp.lexicon.find import core_types, find_lexicon, no_lexicon, of_each_frame
from framecmp.notices import Notices, quote


class Lexicon:
    """The frames, roles and lexical units of a FrameNet release.

    >>> lexicon = framecmp.Lexicon("samples/lexicon")
    >>> lexicon.frames_of("pile.n"), lexicon.roles("Giving")["Donor"]
    (['Amount'], 'Core')

    Args:
        path: A release's folder or zip. By default it is $FRAMECMP_FRAMENET, or else NLTK's copy.

    Attributes:
        frames: The names of all frames, sorted.

    Raises:
        LexiconError: There is no lexicon at `path`, or none was found.
        InputError: One of its files is ill-formed.
    """

    def __init__(self, path: StrPath | None = None) -> None:
        lexicon = find_lexicon(path, Notices())
        if lexicon is None:
            raise no_lexicon()
        self._lexicon = lexicon
        self._core_types = of_each_frame(core_types, lexicon, Notices())
        self._names = Names(lexicon.frames)
        self.frames = sorted(lexicon.frames)

    def __repr__(self) -> str:
        return f"<Lexicon {self._lexicon.name}: {len(self.frames)} frames>"

    def frames_of(self, unit: str) -> list[str]:
        """Return the sorted frames of a lexical unit such as "give.v", in any letter case. An unknown one has none."""
        return list(self._lexicon.frames_of_unit.get(unit.strip().lower(), []))

    def roles(self, frame: str) -> dict[str, str]:
        """Return the type of each of a frame's FEs: "Core", "Core-Unexpressed", "Peripheral" or "Extra-Thematic".

        Raises:
            UsageError: The lexicon has no such frame.
        """
        name = self._names.meant_by(frame)
        if name is None:
            raise UsageError(f"{self._lexicon.name} has no frame {quote(frame)}; choose from the lexicon's `frames`")
        return dict(self._core_types[name])
