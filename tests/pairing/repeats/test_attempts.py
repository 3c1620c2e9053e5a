"""Two attempts at a sentence are never merged, and the better one is never picked."""

import pytest

import framecmp
from tests import writers
from tests.helpers import frame, jsonl, record, triple, warned

TEXT = "Ada gave Bo a map and Cy gave up"
ADA, GAVE, MAP, GAVE_UP = [0, 3], [4, 8], [12, 17], [25, 29]
GOLD = [record(TEXT, frame("Giving", GAVE, Donor=ADA, Theme=MAP), frame("Artifact", MAP), id="1")]
BOTH_WAYS = pytest.mark.parametrize("pair_by", [None, "id"])


def row(name, target, **roles):
    return {"id": "1", "text": TEXT, "frame": name, "target": target, "elements": roles}


def scored(gold, system, **options):
    return framecmp.score(gold, system, uniform=True, **options)


@BOTH_WAYS
@pytest.mark.parametrize("target", [MAP, "a map"])
def test_a_row_that_comes_again_stops_the_run_with_both_lines(pair_by, target):
    system = [row("Artifact", target), row("Giving", GAVE), row("Artifact", target, Use=ADA)]
    with pytest.raises(framecmp.MismatchError, match=r":3: the system has more copies of a row .* and at \S+:1\."):
        scored(GOLD, system, pair_by=pair_by)


@BOTH_WAYS
def test_the_first_row_counts_and_not_the_best(pair_by):
    system = [row("Giving", GAVE, Donor=ADA), row("Giving", GAVE, Donor=ADA, Theme=MAP)]
    skipped = scored(GOLD, system, pair_by=pair_by, on_mismatch="skip")
    assert (triple(skipped), skipped.scored, skipped.skipped) == ((2, 4, 2), 1, 1)
    assert triple(scored(GOLD, system, pair_by=pair_by, on_mismatch="zero")) == (2, 4, 5)


def test_two_whole_records_under_one_id_are_two_attempts():
    wrong = record(TEXT, frame("X", ADA), frame("Y", GAVE_UP), id="1")
    with pytest.raises(framecmp.MismatchError, match=r":2: the system has more copies of \"Ada.* and at \S+:1\."):
        scored(GOLD, [wrong, *GOLD], pair_by="id")
    assert triple(scored(GOLD, [wrong, *GOLD], pair_by="id", on_mismatch="skip")) == (0, 4, 2)


def test_records_without_text_or_target():
    gold = [row("Giving", GAVE, Donor=ADA, Theme=MAP)]
    system = [{"id": "1", "frame": "Giving", "target": None, "elements": roles} for roles in ({"Donor": "Ada"}, {})]
    with pytest.raises(framecmp.MismatchError, match=":2: the system has more copies"):
        scored(gold, system)


def test_each_copy_of_the_gold_has_room_for_the_row():
    rows = [row("Artifact", MAP)] * 2
    assert triple(scored(GOLD * 2, rows)) == (2, 8, 2)
    with pytest.raises(framecmp.MismatchError, match=":3: "):
        scored(GOLD * 2, [*rows, rows[0]])


@BOTH_WAYS
@pytest.mark.parametrize(("second", "answer", "matched"), [("A", "A", 1), ("A", "C", 0), ("B", "A", 1)])
def test_a_system_may_repeat_a_target_that_the_gold_repeats(pair_by, second, answer, matched):
    gold = [record(TEXT, frame("A", MAP), frame(second, MAP), id="1")]
    result = scored(gold, [row(answer, MAP)] * 2, pair_by=pair_by)
    assert (result.total.matched, result.skipped, warned(result, "several runs")) == (matched, 0, False)


@BOTH_WAYS
def test_a_quoted_word_has_room_in_each_occurrence_until_another_row_is_surely_repeated(pair_by):
    one_run = [row("Giving", "gave"), row("Artifact", MAP)]
    assert triple(scored(GOLD, [*one_run, one_run[0]], pair_by=pair_by)) == (2, 4, 3)
    assert triple(scored(GOLD, one_run * 2, pair_by=pair_by, on_mismatch="skip")) == (2, 4, 2)


def test_a_second_run_stops_against_a_gold_of_rows_too():
    texts = [f"Ships left port {number:02}" for number in range(11)]
    frames = frame("Departing", [6, 10]), frame("Locale", [11, 15])
    gold, one_run = [record(text, each) for text in texts for each in frames], [record(t, *frames) for t in texts]
    with pytest.raises(framecmp.MismatchError, match=r":12: .*11 sentences too many"):
        scored(gold, one_run * 2)
    assert triple(scored(gold, one_run * 2, on_mismatch="skip")) == (22, 22, 22)


def test_other_formats_may_repeat_a_frame_here_and_there(score):
    left = ["Ships", "left"], [("Departing", [1], [])]
    gold = jsonl(record("Ships left", frame("Departing", "left")))
    result = score(gold, writers.sesame([left, left]), uniform=True)
    assert (triple(result), warned(result, "extra frames: 1")) == ((1, 1, 2), True)


def test_rows_that_answer_two_records_of_the_gold_are_one_run():
    gold = [row("Giving", GAVE), {**row("Artifact", MAP), "id": "2"}]
    assert triple(scored(gold, [row("Giving", GAVE), {**row("Giving", GAVE), "id": "2"}])) == (1, 2, 2)


@BOTH_WAYS
@pytest.mark.parametrize("on_mismatch", ["skip", "zero"])
@pytest.mark.parametrize("names", ["", "G", "GA", "GAG"])
def test_scorer_gives_what_score_gives(pair_by, on_mismatch, names):
    rows = [row("Giving", GAVE, Donor=ADA) if name == "G" else row("Artifact", MAP) for name in names]
    other = record("So", frame("F", "So"), id="0")
    scorer = framecmp.Scorer(uniform=True, on_mismatch=on_mismatch)
    scorer.update(other, other)
    scorer.update(GOLD[0], rows)
    whole = scored([other, *GOLD], [other, *rows], pair_by=pair_by, on_mismatch=on_mismatch)
    assert (triple(scorer.result()), scorer.result().scored) == (triple(whole), whole.scored)


def test_a_gold_of_rows_may_lack_a_copy_that_a_system_of_whole_sentences_has():
    yes = record("Yes", frame("Assent", "Yes"))
    gold = [row("Giving", GAVE), row("Artifact", MAP), {"text": "Yes", "frame": "Assent", "target": "Yes"}]
    assert triple(scored(gold, [record(TEXT, frame("Giving", GAVE), frame("Artifact", MAP)), yes, yes])) == (3, 3, 4)
    with pytest.raises(framecmp.MismatchError, match=":3: "):
        scored([*GOLD, yes], [*GOLD, yes, yes])


def test_of_two_runs_an_empty_first_answer_counts_too():
    other = record("So it went", frame("F", "So"), frame("G", "went"))
    system = [record(TEXT), other, *GOLD, other]
    assert triple(scored([*GOLD, other], system, on_mismatch="skip")) == (2, 6, 2)


def test_a_copy_with_unknown_words_in_the_gold_has_room_too(score):
    frames = [("A", [0], []), ("B", [1], [])]
    gold = writers.sesame([(["go", "on"], frames), (["go", "UNK"], frames)])
    assert triple(score(gold, writers.jsonl([(["Go", "on"], frames)] * 2), uniform=True)) == (4, 4, 4)


def test_rows_on_one_target_are_not_merged_because_one_has_an_unknown_word(score):
    system = writers.sesame([([first, "left"], [("A", [1], [])]) for first in ("ships", "UNK")])
    assert triple(score(jsonl(record("Ships left", frame("A", "left"))), system, uniform=True)) == (1, 1, 2)
