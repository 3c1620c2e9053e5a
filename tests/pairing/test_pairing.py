import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import framecmp
from framecmp.notices import Notices
from framecmp.pairing.by_text import pair_by_text
from tests import writers
from tests.helpers import frame, jsonl, record, triple


def corpus(spec):
    """`a1 b` is the text "a" with the frame F1, then "b" without a frame."""
    return jsonl(*(record(each[0], *([frame(f"F{each[1:]}", [0, 1])] if each[1:] else [])) for each in spec.split()))


@pytest.mark.parametrize(
    ("gold", "system"),
    [
        ("a1 b2 c3", "c3 a1 b2"),
        ("a1 b2 a3", "b2 a1 a3"),
        ("a b1 a2 c3", "b1 a2 c3"),
        ("a a1", "a1"),
        ("a b a1 c2", "a1 c2"),
        ("a b1 a2", "b1 a a2"),
        ("a b1 a2 c3", "c3 a2 b1"),
        ("a a1 a2", "a1 a2"),
        ("a b a1 b2 a3 b4", "a1 b2 a3 b4"),
    ],
)
def test_order_repeats_and_gaps(score, gold, system):
    result = score(corpus(gold), corpus(system))
    assert result.total.f1 == 1
    assert (result.scored, result.skipped) == (len(gold.split()), 0)


def test_file_order_tells_which_copy_is_missing(score):
    assert triple(score(corpus("a1 b2 a3 c4"), corpus("b2 a3 c4"), on_mismatch="zero")) == (3, 4, 3)
    assert triple(score(corpus("b2 a3 c4"), corpus("a1 b2 a3 c4"), on_mismatch="zero")) == (3, 3, 4)


@settings(max_examples=300)
@given(st.lists(st.tuples(st.sampled_from("abc"), st.booleans()), max_size=12))
def test_a_parser_may_leave_out_all_unannotated_sentences(score, sentences):
    gold = [
        f"{text}{number if annotated else ''}" for number, (text, annotated) in enumerate([*sentences, ("a", True)])
    ]
    assert score(corpus(" ".join(gold)), corpus(" ".join(each for each in gold if each[1:]))).total.f1 == 1


@settings(max_examples=500)
@given(st.lists(st.tuples(st.sampled_from("abc"), st.sampled_from(["annotated", "kept", "left out"])), max_size=12))
def test_a_parser_may_leave_out_some_unannotated_sentences(write, sentences):
    sentences = [("z", "annotated"), *sentences]
    gold, system = (
        framecmp.read(
            write(corpus(" ".join(text + "1" * (kind == "annotated") for text, kind in sentences if kind != gone)))
        )
        for gone in (None, "left out")
    )
    pairs = list(pair_by_text(gold, system, Notices()))
    assert all(pair.gold and (pair.system or not pair.gold.has_frames) for pair in pairs)
    lines = [pair.system.line for pair in pairs if pair.system]
    assert lines == sorted(lines)


def test_sentences_without_a_partner(score):
    gold, system = corpus("a1 b2 c3"), corpus("c3 d4")
    with pytest.raises(framecmp.MismatchError, match=r'2 sentences are not in the system; the first is "a".*"d"'):
        score(gold, system)
    assert triple(score(gold, system, on_mismatch="zero")) == (1, 3, 2)
    skipped = score(gold, system, on_mismatch="skip")
    assert (triple(skipped), skipped.scored, skipped.skipped) == ((1, 1, 1), 1, 3)


@pytest.mark.parametrize(
    ("gold", "system"),
    [
        ("It (really) left [x] {y} now", "It -LRB- really -RRB- left -LSB- x -RSB- -LCB- y -RCB- now"),
        ('"It can\'t," “so” left now', "`` It ca n't , '' `` so '' left now"),
        ("A 1/2 * left now", r"A 1\/2 \* left now"),
        ("Caf\u00e9\u00a0left  now", "Cafe\u0301 left now"),
    ],
)
def test_offsets_are_carried_across_tokenisations(score, gold, system):
    sides = [
        jsonl(record(text, frame("Departing", "left", Time="now", Theme=[0, text.index("left")])))
        for text in (gold, system)
    ]
    assert triple(score(*sides)) == (2.5, 2.5, 2.5)


def test_a_late_difference_is_shown(score):
    gold, system = (jsonl(record("word " * 30 + last, frame("A", [0, 4]))) for last in ("here", "there"))
    with pytest.raises(framecmp.MismatchError, match=r'part at "\w+dhere" and "\w+dthere"'):
        score(gold, system)


def test_letter_case_matters_outside_sesame(score):
    with pytest.raises(framecmp.MismatchError):
        score(corpus("a1"), corpus("A1"))


def tokenised(text, name):
    return text.split(), [(name, [0], [("Theme", len(text.split()) - 1, len(text.split()) - 1)])]


def test_sesame_predictions_pair_despite_case_and_unk(score):
    gold = [
        tokenised("Ships left Oslo", "A"),
        tokenised("Yes sir", "B"),
        tokenised("No sir", "C"),
        tokenised("Zebras don't fly", "D"),
    ]
    system = [
        tokenised("UNK do n't UNK", "D"),
        tokenised("UNK sir", "B"),
        tokenised("UNK sir", "C"),
        tokenised("ships UNK oslo", "A"),
    ]
    assert triple(score(writers.jsonl(gold), writers.sesame(system), uniform=True)) == (8, 8, 8)
    assert triple(score(writers.sesame(system), writers.jsonl(gold), uniform=True)) == (8, 8, 8)


def test_two_sesame_files_pair_by_number(score):
    gold = writers.sesame([tokenised("No sir", "A"), tokenised("No sir", "B")])
    system = writers.sesame([tokenised("UNK sir", "A"), tokenised("UNK sir", "B")]).split("\n\n")[1]
    assert triple(score(gold, system, uniform=True, on_mismatch="zero")) == (2, 4, 2)
    with pytest.raises(framecmp.MismatchError):
        score(gold, writers.sesame([tokenised("Other words", "A"), tokenised("No sir", "B")]))


def test_files_in_the_same_order_are_streamed(write):
    path = write(corpus("a1 b " + "c2 " * 500))
    gold = framecmp.read(path)
    pairs = pair_by_text(gold, framecmp.read(path), Notices())
    assert [next(pairs).gold.text for _ in range(3)] == ["a", "b", "c"]
    assert len(list(gold)) > 350
