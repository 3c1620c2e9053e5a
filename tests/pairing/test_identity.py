"""Properties of corpora with repeated texts and repeated words."""

import random

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import framecmp
from tests.helpers import frame, jsonl, record, triple, warned

TEXTS = ["aa bb aa bb", "cc cc cc dd"]
WORDS = [[start, start + 2] for start in range(0, 12, 3)]

roles = st.dictionaries(st.sampled_from("XY"), st.sampled_from(WORDS))
annotations = st.dictionaries(st.integers(0, 3), st.tuples(st.sampled_from("AB"), roles)).map(
    lambda on: [frame(name, WORDS[target], **fillers) for target, (name, fillers) in sorted(on.items())]
)
# Each sentence has its text, the gold's frames and the system's.
corpora = st.lists(st.tuples(st.sampled_from(TEXTS), annotations, annotations), min_size=1, max_size=6)
layouts = st.tuples(st.booleans(), st.integers(0, 99))


def records(sentences, side, as_rows=False, seed=None):
    found = [
        record(sentence[0], *some, id=number)
        for number, sentence in enumerate(sentences)
        for some in ([[each] for each in sentence[side]] if as_rows and sentence[side] else [sentence[side]])
    ]
    if seed is not None:
        random.Random(seed).shuffle(found)
    return found


def quoted(found):
    return [
        {**each, "frames": [{**one, "target": each["text"][slice(*one["target"])]} for one in each["frames"]]}
        for each in found
    ]


def items(frames):
    return {
        (each["name"], each["target"][0], *role)
        for each in frames
        for role in [(), *((element["name"], element["span"][0]) for element in each["elements"])]
    }


def expected(sentences):
    sides = [(items(gold), items(system)) for _, gold, system in sentences]
    return tuple(map(sum, zip(*((len(own & other), len(own), len(other)) for own, other in sides), strict=True)))


@settings(max_examples=150)
@given(corpora, layouts, layouts, st.booleans())
def test_by_id_every_order_and_layout_gives_one_score(score, sentences, one, other, with_text):
    system = records(sentences, 2, *other)
    if not with_text:
        rows = [{"id": each["id"], "frame": one["name"], **one} for each in system for one in each["frames"]]
        system = rows + [{"id": each["id"], "frame": None, "target": None} for each in system if not each["frames"]]
    result = score(jsonl(*records(sentences, 1, *one)), jsonl(*system), uniform=True, pair_by="id")
    assert triple(result) == expected(sentences)


@settings(max_examples=150)
@given(corpora, st.booleans(), st.booleans(), st.sampled_from([None, "id"]))
def test_the_gold_scores_1_with_offsets_and_with_quoted_text(score, sentences, gold_rows, system_rows, pair_by):
    gold, system = records(sentences, 1, gold_rows), records(sentences, 1, system_rows)
    size = expected(sentences)[1]
    for own, other in ((gold, system), (gold, quoted(system))):
        assert triple(score(jsonl(*own), jsonl(*other), uniform=True, pair_by=pair_by)) == (size, size, size)
    matched, in_gold, in_system = triple(score(*[jsonl(*quoted(gold))] * 2, uniform=True, pair_by=pair_by))
    assert matched == in_gold == in_system


@settings(max_examples=150)
@given(corpora, st.booleans(), st.randoms(use_true_random=False))
def test_score_and_scorer_agree(score, sentences, as_rows, chance):
    if as_rows:
        gold = [{**each, "id": n} for n, each in enumerate(records(sentences, 1, True, chance.random()))]
        system = [{**each, "frames": [{**f, "name": chance.choice("AB")} for f in each["frames"]]} for each in gold]
    else:
        gold, system = records(sentences, 1), records(sentences, 2)
    scorer = framecmp.Scorer(uniform=True)
    for own, other in zip(gold, quoted(system), strict=True):
        scorer.update(own, other)
    whole = score(jsonl(*gold), jsonl(*quoted(system)), uniform=True, pair_by="id")
    assert (triple(scorer.result()), scorer.result().scored) == (triple(whole), whole.scored)


def respaced(each):
    """The same record with two spaces between words."""

    def moved(span):
        return [span[0] // 3 * 4, span[0] // 3 * 4 + 2]

    frames = [
        frame(one["name"], moved(one["target"]), **{role["name"]: moved(role["span"]) for role in one["elements"]})
        for one in each["frames"]
    ]
    return record(each["text"].replace(" ", "  "), *frames)


@pytest.mark.slow
@settings(max_examples=300)
@given(corpora, layouts, layouts, st.randoms(use_true_random=False))
def test_the_golds_total_is_the_same_in_every_layout(score, sentences, one, other, chance):
    gold = [respaced(each) if chance.random() < 0.5 else each for each in records(sentences, 1, *one)]
    system = [each for each in records(sentences, 2, *other) if chance.random() < 0.9]
    result = score(jsonl(*gold), jsonl(*system, record("end")), uniform=True, on_mismatch="zero")
    assert result.total.gold == expected(sentences)[1]


RIGHT, WRONG = (record(TEXTS[0], frame(name, WORDS[0]), frame(name, WORDS[1])) for name in "AZ")


def test_of_a_resumed_run_the_first_copies_count(score):
    with pytest.raises(framecmp.MismatchError, match=r":2: the system has more copies .* and at \S+:1\."):
        score(jsonl(RIGHT), jsonl(WRONG, RIGHT), uniform=True)
    assert triple(score(jsonl(RIGHT), jsonl(WRONG, RIGHT), uniform=True, on_mismatch="skip")) == (0, 2, 2)
    assert triple(score(jsonl(RIGHT), jsonl(WRONG, RIGHT), uniform=True, on_mismatch="zero")) == (0, 2, 4)


def test_a_choice_that_moves_the_score_names_the_cure(score):
    rows = [record(TEXTS[0], each) for each in RIGHT["frames"]]
    assert warned(score(jsonl(RIGHT, record(TEXTS[0])), jsonl(*rows[::-1], rows[0]), uniform=True), "--pair-by id")
    assert not warned(score(jsonl(RIGHT, RIGHT), jsonl(*rows, *rows), uniform=True), "--pair-by id")


@pytest.mark.parametrize(("between", "sentences"), [(WRONG | {"text": TEXTS[1]}, 3), (record(TEXTS[1]), 2)])
def test_rows_that_stand_apart_are_one_sentence_in_a_file_of_rows(score, between, sentences):
    one, other = (record(TEXTS[0], each) for each in RIGHT["frames"])
    assert score(*[jsonl(one, between, other)] * 2, uniform=True).scored == sentences


def test_a_copy_too_many_for_a_gold_of_rows_is_no_sentence(score):
    result = score(jsonl(*(record(TEXTS[0], each) for each in RIGHT["frames"])), jsonl(RIGHT, RIGHT), uniform=True)
    assert (triple(result), result.scored) == ((2, 2, 4), 1)
    assert (warned(result, "extra frames: 2"), warned(result, "several runs")) == (True, False)


def test_skip_leaves_out_the_entities_of_absent_sentences(score):
    gold = jsonl(RIGHT, record("Oslo", entities=[{"name": "place", "span": "Oslo"}]))
    assert triple(score(gold, jsonl(RIGHT), uniform=True, entities=True, on_mismatch="skip")) == (2, 2, 2)
    assert triple(score(gold, jsonl(RIGHT), uniform=True, entities=True, on_mismatch="zero")) == (2, 2.5, 2)


def test_passing_over_an_empty_first_copy_is_warned_of(score):
    empty = record(TEXTS[0])
    assert warned(score(jsonl(RIGHT), jsonl(empty, RIGHT), uniform=True), "--pair-by id")
    assert not score(jsonl(RIGHT), jsonl(RIGHT, empty), uniform=True).warnings
