"""However a right answer is wrapped, it is read as that answer."""

import random

import pytest

from framecmp.formats.format import Fields
from framecmp.formats.json.answers import batch_key
from framecmp.lexicon import Names
from framecmp.pairing.outcome import Frame
from framecmp.questions.replies import read
from framecmp.questions.replies.envelopes import unwrap, unwrap_batch
from framecmp.questions.replies.markup import Question
from tests.questions.replies.wrapping import wrapped_batch_line, wrapped_response

TEXT = 'Ada gave Bo \'s " map " [ sic ] away'
ROLES = {"Donor": "Ada", "Theme": ["Bo 's", '" map " [ sic ]']}
PIECES = [("Donor", "Ada"), ("Theme", "Bo 's"), ("Theme", '" map " [ sic ]')]


@pytest.mark.parametrize(
    ("ask", "answer", "frames"),
    [
        ("frames", {"frame": "Giving"}, [Frame("Giving", [], [])]),
        ("roles", ROLES, [Frame("Giving", [], PIECES)]),
        ("roles", {"Donor": "Ada"}, [Frame("Giving", [], PIECES[:1])]),
        ("roles", {"roles": [{"name": "Donor", "text": "Ada"}]}, [Frame("Giving", [], PIECES[:1])]),
        ("roles", {}, [Frame("Giving", [], [])]),
        (
            "all",
            {"frames": [{"frame": "Giving", "target": "gave", "roles": ROLES}]},
            [Frame("Giving", ["gave"], PIECES)],
        ),
        ("all", {"frames": []}, []),
    ],
)
def test_a_wrapped_answer_is_read_rightly(ask, answer, frames):
    question = Question(ask, TEXT, Names(["Giving"]), lambda _: Names(ROLES), "gave", "give.v", ["Giving"], "Giving")
    rng = random.Random(0)
    for _ in range(150):
        response = wrapped_response(rng, ask, answer)
        assert read(unwrap(response), question).frames == frames, response
    for service in ["openai", "anthropic", "gemini"] * 10:
        line = wrapped_batch_line(rng, ask, answer, "q", service)
        assert (line[batch_key(line, Fields())], read(unwrap_batch(line), question).frames) == (
            "q",
            frames,
        ), line
