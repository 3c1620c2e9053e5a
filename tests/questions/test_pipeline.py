"""Frames first, and then the roles of the frames that the model chose."""

import json
import re
from hashlib import sha256

import pytest

import framecmp
from tests.helpers import LEXICON, frame, jsonl, record, run, triple
from tests.questions.test_answers import counts

GOLD = [
    {"id": name, "text": f"{who} left", "frame": "Departing", "target": "left", "elements": {"Theme": who}}
    for name, who in zip("abcd", ["Ada", "Bo", "Cy", "Di"], strict=True)
]
# Right, wrong, no frame of the lexicon, and unreadable.
FRAME_REPLIES = ['{"frame": "departing"}', '{"frame": "Giving"}', '{"frame": "Leaving"}', "Who knows?"]
# The gold has 4 frames and 4 roles. The system has 3 frames and 2 roles, of which the first frame and its role match.
EXPECTED = 2, 8, 5


def frame_answers(own_ids=False, texts=FRAME_REPLIES):
    asked = GOLD if own_ids else framecmp.questions(GOLD, "frames", framenet=LEXICON)
    return [{"id": each["id"], "response": text} for each, text in zip(asked, texts, strict=True)]


def role_answers(frames, own_ids=False):
    asked = framecmp.questions(GOLD, "roles", framenet=LEXICON, frames_from=frames)
    own_id = {each["text"]: each["id"] for each in GOLD}
    return [
        {"id": own_id[each["text"]] if own_ids else each["id"], "response": {"Theme": each["text"].split()[0]}}
        for each in asked
    ]


def score(roles, frames, **options):
    return framecmp.score(GOLD, roles, framenet=LEXICON, frames_from=frames, **options)


def test_each_question_is_about_the_frame_that_was_chosen():
    asked = framecmp.questions(GOLD, "roles", framenet=LEXICON, frames_from=frame_answers(), with_answers=True)
    assert [(each["frame"], each["answer"]) for each in asked] == [("Departing", '{"Theme": "Ada"}'), ("Giving", "{}")]
    assert "Donor" in [role["name"] for role in asked[1]["roles"]]


def test_ids_never_change():
    """An ID is that of the question for frames, with the start of the SHA-256 of the chosen frame before its copy."""
    _, sentence, target, copy = frame_answers()[1]["id"].split("-")
    name = role_answers(frame_answers())[1]["id"]
    assert name == f"pipeline-{sentence}-{target}-{sha256(b'Giving').hexdigest()[:8]}-{copy}"
    assert re.fullmatch(r"[A-Za-z0-9_-]{1,64}", name)


@pytest.mark.parametrize("own_frames", [False, True])
@pytest.mark.parametrize("own_roles", [False, True])
class TestEitherKindOfId:
    def test_a_wrong_frame_loses_its_roles(self, own_frames, own_roles):
        frames = frame_answers(own_frames)
        result = score(role_answers(frames, own_roles), frames, ask="roles" if own_roles else None)
        assert (triple(result), counts(result)) == (EXPECTED, (6, 5, 1, 0))
        assert "|asked:pipeline|" in result.signature

    @pytest.mark.parametrize(("lacking", "zero"), [("frames", (0, 8, 3)), ("roles", (1, 8, 4))])
    def test_a_missing_answer_follows_on_mismatch(self, own_frames, own_roles, lacking, zero):
        files = {"frames": frame_answers(own_frames)}
        files["roles"] = role_answers(files["frames"], own_roles)
        del files[lacking][0]
        with pytest.raises(framecmp.MismatchError, match="no answer"):
            score(**files, ask="roles")
        assert triple(score(**files, ask="roles", on_mismatch="zero")) == zero
        assert triple(score(**files, ask="roles", on_mismatch="skip")) == (0, 6, 3)


def test_the_answers_are_scored_only_with_the_frames_that_they_were_built_on():
    roles = role_answers(frame_answers())
    with pytest.raises(framecmp.UsageError, match="Pass --frames-from FILE"):
        score(roles, None)
    with pytest.raises(framecmp.MismatchError, match="did not choose"):
        score(roles, frame_answers(texts=["Giving"] * 4), on_mismatch="zero")
    with pytest.raises(framecmp.UsageError, match="takes answers for frames"):
        score(roles, roles)
    for system in GOLD, [{"id": each["id"], "response": "{}"} for each in framecmp.questions(GOLD, "roles")]:
        with pytest.raises(framecmp.UsageError, match="no system is such a file"):
            score(system, frame_answers())


def test_questions_stop_if_an_answer_for_frames_is_missing():
    with pytest.raises(framecmp.MismatchError, match="no answer"):
        framecmp.questions(GOLD, "roles", framenet=LEXICON, frames_from=frame_answers()[1:])
    asked = framecmp.questions(GOLD, "roles", framenet=LEXICON, frames_from=frame_answers()[1:], on_mismatch="skip")
    assert [each["frame"] for each in asked] == ["Giving"]


def test_metrics_compare_and_diff_take_it(write):
    frames = [frame_answers(), frame_answers(texts=["Departing"] * 4)]
    gold, *paths = (write(jsonl(*each)) for each in [GOLD, *frames, *map(role_answers, frames)])
    flags = "--framenet", LEXICON, "--json", "--frames-from", paths[0]
    assert json.loads(run("metrics", gold, paths[2], *flags).stdout)["metrics"]["frame-id"]["f1"] == 0.25
    both = *flags, "--frames-from", paths[1]
    compared = json.loads(
        run("compare", gold, paths[2], gold, paths[3], *both, "--no-entities", "--skip-unannotated").stdout
    )
    assert [each["total"]["matched"] for each in compared["systems"]] == [2, 8, 8]
    assert "once for each file" in run("compare", gold, *paths[2:], *flags).stderr
    assert json.loads(run("diff", *paths[2:], "--gold", gold, *both).stdout)["verdict"]["gained"] == 6


def test_the_answers_for_frames_may_be_a_dataframe():
    frames = pytest.importorskip("pandas").DataFrame(frame_answers())
    roles = role_answers(frames)
    assert triple(score(roles, frames)) == EXPECTED
    assert not framecmp.diff(roles, roles, gold=GOLD, framenet=LEXICON, frames_from=frames)
    with pytest.raises(framecmp.UsageError, match="--frames-from needs a gold"):
        framecmp.diff(roles, roles, frames_from=frames)


def test_two_frames_on_one_target_may_be_chosen_in_either_order():
    # "Ada" occurs twice, and the far one is the Theme.
    gold = [
        record("Ada left with Ada", frame("Giving", "left", Donor=[0, 3]), frame("Departing", "left", Theme=[14, 17]))
    ]
    asked = framecmp.questions(gold, "frames", framenet=LEXICON)
    frames = [{"id": each["id"], "response": name} for each, name in zip(asked, ["Departing", "Giving"], strict=True)]
    asked = framecmp.questions(gold, "roles", framenet=LEXICON, frames_from=frames, with_answers=True)
    roles = [{"id": each["id"], "response": each["answer"]} for each in asked]
    assert triple(framecmp.score(gold, roles, framenet=LEXICON, frames_from=frames)) == (4, 4, 4)
