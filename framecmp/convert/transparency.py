"""Transparent nouns, as "number" in "a number of books", whose content is in one of their FEs."""

from __future__ import annotations

from framecmp.convert.fillers import Fillers
from framecmp.lexicon.lexicon import Lexicon
from framecmp.model import Annotation, bit_positions

_PLURALS = (("ies", "y"), ("ves", "f"), ("feet", "foot"), ("es", ""), ("s", ""), ("", ""))


def content_of(annotation: Annotation, fillers: Fillers, lexicon: Lexicon | None) -> int:
    """Return the words of the FE that gives a transparent noun's content, or 0 if this is no such noun."""
    lemmas = lexicon.transparent_nouns.get(annotation.frame) if lexicon else None
    if not lexicon or not lemmas:
        return 0
    target = fillers.cover(annotation.target)

    def form(position: int) -> str:
        return fillers.text[slice(*fillers.words[position])].lower()

    positions = bit_positions(target)
    written = " ".join(map(form, positions))
    # The noun is recognised by its form, because most parsers do not name the lexical unit.
    if not any(written.endswith(end) and written.removesuffix(end) + to in lemmas for end, to in _PLURALS):
        return 0
    for name, span in annotation.fillers():
        words = fillers.cover(span)
        if not words or words & target:
            continue
        first = bit_positions(words)[0]
        is_core = lexicon.frames[annotation.frame].get(name)
        after_of = positions[-1] + 1 < len(fillers.words) and form(positions[-1] + 1) == "of"
        if (after_of and first - positions[-1] in (1, 2)) or (is_core and first == positions[-1] + 1):
            return words
    return 0
