"""Named entities belong to the sentence, whichever of its rows hold them."""

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import framecmp
from tests.helpers import frame, record, triple

TEXT = "aa bb cc"
A, B = frame("A", [0, 2]), frame("B", [3, 5])
PLACE, DATE = {"name": "place", "span": [6, 8]}, {"name": "date", "span": [0, 2]}
OTHER = record("dd", frame("A", [0, 2]))

WHOLE = [record(TEXT, A, B, entities=[PLACE], id=1), {**OTHER, "id": 2}]
ROWS = [record(TEXT, A, entities=[PLACE], id=1), record(TEXT, B, entities=[PLACE], id=1), {**OTHER, "id": 2}]
APART = [ROWS[0], ROWS[2], ROWS[1]]
OWN_IDS = [{**row, "id": number} for number, row in enumerate(ROWS)]

some_frames = st.lists(st.sampled_from([A, B, frame("A", [6, 8])]), min_size=2, unique_by=str)
copies = st.lists(st.tuples(some_frames, st.sampled_from([[], [PLACE], [DATE]])), min_size=2, max_size=3)


@pytest.mark.parametrize("pair_by", [None, "id"])
@pytest.mark.parametrize(
    ("gold", "system"), [(ROWS, ROWS), (ROWS, WHOLE), (WHOLE, ROWS), (ROWS, ROWS[::-1]), (APART, WHOLE), (APART, ROWS)]
)
def test_an_entity_that_every_row_repeats_counts_once(gold, system, pair_by):
    result = framecmp.score(gold, system, uniform=True, pair_by=pair_by)
    assert (triple(result), result.scored) == ((3.5, 3.5, 3.5), 2)  # Three frames, and half a point for the entity.


@pytest.mark.parametrize(("rows", "pair_by", "number"), [(APART, None, 3), (OWN_IDS, "id", 2)])
def test_rows_that_pair_one_by_one_must_not_repeat_an_entity(rows, pair_by, number):
    with pytest.raises(framecmp.InputError, match=f":{number}: this row repeats a named entity.*--no-entities"):
        framecmp.score(rows, rows, uniform=True, pair_by=pair_by)
    result = framecmp.score(rows, rows, uniform=True, pair_by=pair_by, no_entities=True)
    assert (triple(result), result.scored) == ((3, 3, 3), 2)


def test_copies_keep_their_own_entities():
    result = framecmp.score(ROWS[:2] * 2, ROWS[:2] * 2, uniform=True)
    assert (triple(result), result.scored) == ((5, 5, 5), 2)


def test_a_row_with_entities_goes_to_the_copy_that_has_them():
    whole = [record(TEXT, A, B, entities=[PLACE]), record(TEXT, B, A, entities=[DATE])]
    rows = [record(TEXT, A), record(TEXT, B, entities=[DATE]), record(TEXT, A, entities=[PLACE]), record(TEXT, B)]
    for gold, system in ((whole, rows), (rows, whole), (whole, rows[::-1]), (rows[::-1], whole)):
        assert triple(framecmp.score(gold, system, uniform=True)) == (5, 5, 5)


@settings(max_examples=200)
@given(copies, st.booleans(), st.randoms(use_true_random=False))
def test_rows_in_any_order_equal_the_copies_that_they_were_cut_from(copies, every_row_has_entities, chance):
    whole = [record(TEXT, *frames, entities=entities) for frames, entities in copies]
    rows = [
        record(TEXT, one, entities=entities if every_row_has_entities or not number else [])
        for frames, entities in copies
        for number, one in enumerate(frames)
    ]
    chance.shuffle(rows)
    size = sum(len(frames) + len(entities) / 2 for frames, entities in copies)
    assert triple(framecmp.score(whole, rows, uniform=True)) == (size, size, size)
    assert triple(framecmp.score(rows, whole, uniform=True)) == (size, size, size)
