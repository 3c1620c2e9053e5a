"""The IDs of questions, such as roles-3fa29c1d07b4e865-9c1d07b4-1.

The parts are what is asked, a hash of the sentence, a hash of the target, and the number of the copy. A question about
a whole sentence has no target. White space and Treebank escapes are ignored, so the gold's format makes no difference.

People keep answers for years. Nothing here may change, and a test pins the results.
"""

from __future__ import annotations

from hashlib import sha256

from framecmp.model import Span, bit_range, bit_runs
from framecmp.pairing.texts.alignment import comparable


def sentence_hash(text: str) -> str:
    return _hash(comparable(text))[:16]


def target_hash(text: str, target: Span) -> str:
    """Hash the characters that the target covers, however they are cut into pieces."""
    covered = 0
    not_in_text = []
    for piece in target:
        if isinstance(piece, str):
            not_in_text.append(comparable(piece))
        else:
            covered |= bit_range(len(comparable(text[: piece[0]])), len(comparable(text[: piece[1]])))
    return _hash(" ".join([*(f"{start}:{end}" for start, end in bit_runs(covered)), *not_in_text]))[:8]


def question_id(ask: str, *hashes: str, copy: int) -> str:
    return "-".join([ask, *hashes, str(copy)])


def sentence_hash_in(question: str) -> str:
    return question.split("-")[1]


def _hash(text: str) -> str:
    return sha256(text.encode("utf-8", "surrogatepass")).hexdigest()
