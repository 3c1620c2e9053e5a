import pickle

import pytest

import framecmp
from tests.helpers import LEXICON, frame, jsonl, record, run, warned


def corpus(size, *first):
    """Sentences with X on "a". The first ones have these frames instead."""
    return [record(f"a b {n}", *(first[n] if n < len(first) else [frame("X", "a")])) for n in range(size)]


def set_apart(gold, system):
    """Return those of three presets that `metrics` sets apart. `score` must warn of just the same."""
    presets = ["lin-frames", "frame-id", "llm-args"]
    apart = [name for name in presets if name in framecmp.metrics(gold, system, uniform=True).not_borne_out]
    assert [name for name in presets if warned(framecmp.score(gold, system, preset=name), "assumes")] == apart
    return apart


@pytest.mark.parametrize(("size", "apart"), [(100, []), (99, ["frame-id", "llm-args"])])
def test_one_sentence_in_a_hundred_may_have_another_target(size, apart):
    assert set_apart(corpus(size), corpus(size, [frame("X", "b")])) == apart


@pytest.mark.parametrize(("size", "apart"), [(100, ["lin-frames"]), (99, [])])
def test_a_hundred_targets_that_are_exactly_the_golds_were_given(size, apart):
    assert set_apart(corpus(size), corpus(size)) == apart


def test_an_unanswered_target_is_no_sign_of_anything():
    assert set_apart(corpus(150), corpus(150, [], [], [])) == []


def test_given_targets_with_other_frames():
    gold, system = corpus(100), corpus(100, [frame("Y", "a")], [frame("Y", "a")])
    assert set_apart(gold, system) == ["lin-frames", "llm-args"]
    assert "exactly the gold's targets, but other frames" in str(framecmp.metrics(gold, system, uniform=True))


def test_the_rows_of_a_sentence_count_once():
    rows = [record(f"a b c {n}", frame("X", word), id=f"{n}{word}") for n in range(60) for word in "ab"]
    system = [{**rows[0], "frames": [frame("X", "c")]}, *rows[1:]]
    assert warned(framecmp.score(rows, system, preset="frame-id", pair_by="id"), "in 1 sentence")


@pytest.mark.parametrize("uniform", [True, False])
def test_a_row_of_metrics_is_a_whole_result(uniform):
    gold, system = corpus(3, [frame("X", "a", R="b")]), corpus(3, [frame("X", "a", R="b")], [frame("Y", "a")])
    for name, row in pickle.loads(pickle.dumps(framecmp.metrics(gold, system, uniform=uniform))).items():
        alone = framecmp.score(gold, system, uniform=uniform, preset=name)
        assert (row.to_dict(), str(row)) == (alone.to_dict(), str(alone))
        assert (row + row).total == alone.total + alone.total


@pytest.mark.parametrize("uniform", [True, False])
def test_a_row_of_metrics_has_the_warnings_that_need_frames(uniform):
    gold, system = ([record(f"a b c {n}", frame("X", word, R="c")) for n in range(3)] for word in "ab")
    found = framecmp.metrics(gold, system, uniform=uniform)
    for name in "lin-roles", "llm-args":
        assert warned(found[name], "hardly any target")
    assert "lin-roles f1=0.0000" in repr(found)


def test_a_name_in_a_note_stays_text_in_markdown(write):
    path = write(jsonl(record("a", frame("<b>", "a"))))
    assert r"this \<b\> has no" in run("metrics", path, path, "--framenet", LEXICON, "--table", "markdown").stdout
