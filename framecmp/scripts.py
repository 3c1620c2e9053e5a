"""Scripts that put spaces between words, and those that do not."""

from __future__ import annotations

import re

# Thai, Lao, Tibetan, Myanmar, Khmer, kana and Han.
_UNSPACED = "[\u0e00-\u109f\u1780-\u17ff\u3040-\u30ff\u3400-\u9fff\uf900-\ufaff\uff66-\uff9f\U00020000-\U0003ffff]"
_LONGER_THAN_A_WORD = 20


def splits_word(text: str, offset: int) -> bool:
    """Korean particles are part of the written word and seldom of a role, so Hangul is passed over too."""
    around = text[offset - 1 : offset + 1] if offset else ""
    if len(around) < 2 or not around.isalnum():
        return False
    return around.isascii() or not re.search(f"{_UNSPACED}|[\uac00-\ud7af]", around)


def is_unspaced(text: str, boundaries: list[int]) -> bool:
    """Whether white space cannot be what parts its words. `boundaries` are known to lie between words."""
    if text.isascii():
        return False
    return bool(re.search(f"{_UNSPACED}{{{_LONGER_THAN_A_WORD}}}", text)) or any(
        re.fullmatch(f"{_UNSPACED}{{2}}", text[at - 1 : at + 1]) for at in boundaries
    )
