"""Hashes of a text and of a target. White space and Treebank escapes are ignored, so the format makes no difference.

They are part of the IDs of questions, and they pick the texts of --subset. So they may never change.
"""

from __future__ import annotations

from hashlib import sha256

from framecmp.model import Span, bit_range, bit_runs
from framecmp.pairing.texts.alignment import comparable


def sentence_hash(text: str) -> str:
    return short_hash(comparable(text))[:16]


def target_hash(text: str, target: Span) -> str:
    """Hash the characters that the target covers, however they are cut into pieces."""
    covered = 0
    not_in_text = []
    for piece in target:
        if isinstance(piece, str):
            not_in_text.append(comparable(piece))
        else:
            covered |= bit_range(len(comparable(text[: piece[0]])), len(comparable(text[: piece[1]])))
    return short_hash(" ".join([*(f"{start}:{end}" for start, end in bit_runs(covered)), *not_in_text]))[:8]


def short_hash(text: str) -> str:
    return sha256(text.encode("utf-8", "surrogatepass")).hexdigest()
