"""A model's replies beside what was read from them, as plain data for every report."""

from __future__ import annotations

from typing import Any

from framecmp.model import ASK_ALL, ASK_ROLES, Span, piece_text
from framecmp.pairing.outcome import READ, UNREADABLE, Frame
from framecmp.scoring.matching import ScoredSentence


def unreadable_replies(scored: ScoredSentence) -> list[str]:
    return [each.reply for each in scored.pair.outcomes if each.status == UNREADABLE and not each.is_left_out]


def described_replies(scored: ScoredSentence) -> list[dict[str, Any]]:
    """Return the replies about a sentence, as `-v --json` has them."""
    return [
        {
            "id": outcome.id,
            "asked": outcome.ask,
            "target": outcome.given and _words(outcome.given.target, scored.pair.sentence.text),
            "given_frame": outcome.given.frame if outcome.given and outcome.ask == ASK_ROLES else None,
            "reply": outcome.reply,
            "read_as": reading.how if outcome.status == READ else None,
            "unreadable_because": None if outcome.status == READ else reading.how,
            "several": reading.had_several,
            "read": [_described(frame, outcome.ask) for frame in reading.frames or ()],
        }
        for outcome in scored.pair.outcomes
        if (reading := outcome.reading) and not outcome.is_left_out
    ]


def _described(frame: Frame, ask: str) -> dict[str, Any]:
    """Only what was asked for was read."""
    return {
        "frame": None if ask == ASK_ROLES else frame.name,
        "target": " ".join(frame.target) if ask == ASK_ALL else None,
        "roles": [{"name": name, "text": text} for name, text in frame.roles],
    }


def _words(span: Span, text: str) -> str:
    return " ".join(piece_text(text, piece) for piece in span)
