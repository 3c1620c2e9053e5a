"""`diff --gold` on two files of a language model's answers."""

import json

import pytest

import framecmp
from tests.helpers import LEXICON, frame, jsonl, record, run, warned

GOLD = jsonl(
    record("Crews left today", frame("Departing", "left", Theme="Crews"), id="a"),
    record("Ada gave maps", frame("Giving", "gave", Donor="Ada", Theme="maps"), id="b"),
    record("Nothing here", id="c"),
)


@pytest.fixture
def replies(write, tmp_path):
    """Writes one reply for each question, in order. None leaves a question out."""

    def write_replies(ask, *responses):
        run("questions", write(GOLD), tmp_path / "questions.jsonl", "--ask", ask)
        ids = [json.loads(line)["id"] for line in (tmp_path / "questions.jsonl").read_text().splitlines()]
        return write(jsonl(*({"id": i, "response": r} for i, r in zip(ids, responses, strict=True) if r is not None)))

    return write_replies


def verdict(found):
    return {name: count for name, count in found.verdict.to_dict().items() if count}


def test_roles(replies, write):
    old = replies("roles", '{"Theme": "today"}', '{"Donor": "Ada", "Theme": "maps"}')
    new = replies("roles", "- theme: Crews", "I cannot say.")
    found = framecmp.diff(old, new, gold=write(GOLD))
    assert verdict(found) == {"better": 1, "worse": 1, "gained": 1, "lost": 2}
    assert 'Departing "left": Theme "today" -> "Crews" [gained]' in str(found)
    assert found.to_dict()["sentences"] == {"compared": 2, "changed": 2}
    assert warned(found, "unreadable")


def test_frames_are_read_with_the_lexicon(replies, write):
    old, new = replies("frames", "Departing", "Giving"), replies("frames", "It is Departing, I think", "Commitment")
    assert verdict(framecmp.diff(old, new, gold=write(GOLD), framenet=LEXICON)) == {"worse": 1, "lost": 1}


def test_a_question_without_an_answer(replies, write):
    files = replies("frames", "Departing", "Giving"), replies("frames", "Departing", None)
    with pytest.raises(framecmp.MismatchError, match="no answer"):
        framecmp.diff(*files, gold=write(GOLD))
    assert verdict(framecmp.diff(*files, gold=write(GOLD), on_mismatch="zero")) == {"worse": 1, "lost": 1}
    assert not framecmp.diff(*files, gold=write(GOLD), on_mismatch="skip")


def test_the_golds_own_ids_need_ask(write):
    old, new = (
        write(jsonl({"id": "a", "response": a}, {"id": "b", "response": "Giving"})) for a in ("Giving", "Departing")
    )
    assert "--ask" in run("diff", old, new, "--gold", write(GOLD)).stderr
    assert verdict(framecmp.diff(old, new, gold=write(GOLD), ask="frames")) == {"better": 1, "gained": 1}


def test_unusable_calls(replies, write):
    gold, frames, roles = write(GOLD), replies("frames", "Departing", "Giving"), replies("roles", "{}", "{}")
    for args, words in [
        ((frames, frames), "add --gold"),
        ((gold, frames), "add --gold"),
        ((frames, roles, "--gold", gold), "same questions"),
        ((gold, roles, "--gold", gold), "two of a kind"),
    ]:
        result = run("diff", *args)
        assert (result.exit_code, words in result.stderr) == (2, True)
