"""Word boundaries in writing systems with and without spaces."""

from __future__ import annotations

import re

# Thai, Lao, Tibetan, Myanmar, Khmer, kana and Han.
_UNSPACED = "[\u0e00-\u109f\u1780-\u17ff\u3040-\u30ff\u3400-\u9fff\uf900-\ufaff\uff66-\uff9f\U00020000-\U0003ffff]"
_LONGER_THAN_A_WORD = 20
# Letters and digits, but not those of scripts that set no space between words: Thai to Khmer, and East Asian.
_SPACED_SCRIPT = re.compile(r"[^\W_\u0e00-\u109f\u1780-\u17ff\u2e80-\ud7ff\uf900-\U0003ffff]+")


def splits_word(text: str, offset: int) -> bool:
    """Whether the offset lies between two letters or digits of a script that uses spaces."""
    around = text[offset - 1 : offset + 1] if 0 < offset < len(text) else ""
    return around.isalnum() and (around.isascii() or bool(_SPACED_SCRIPT.fullmatch(around)))


def is_unspaced(text: str, boundaries: list[int]) -> bool:
    """Whether the text is written without spaces between words. `boundaries` are offsets known to lie between words."""
    if text.isascii():
        return False
    return bool(re.search(f"{_UNSPACED}{{{_LONGER_THAN_A_WORD}}}", text)) or any(
        re.fullmatch(f"{_UNSPACED}{{2}}", text[at - 1 : at + 1]) for at in boundaries
    )
