import pytest

import framecmp
from tests.helpers import frame, jsonl, record, run, warned

TEXT = "Crews left today"
LEFT, CREWS, ODD = frame("Departing", "left"), frame("Team", "Crews"), frame("Age", "today")


def version(**frames_by_id):
    return jsonl(*(record(TEXT, *frames, id=name) for name, frames in frames_by_id.items()))


def verdict(found):
    return {name: count for name, count in found.verdict.to_dict().items() if count}


def test_ids_tell_the_copies_of_a_text_apart(write):
    old = write(version(a=[LEFT], b=[CREWS]))
    swapped, reordered = write(version(b=[LEFT], a=[CREWS])), write(version(b=[CREWS], a=[LEFT]))
    assert [run("diff", old, new, "--pair-by", "id").exit_code for new in (swapped, reordered)] == [1, 0]
    # With one frame each, on different targets, the two records count as rows of one sentence.
    assert verdict(framecmp.diff(old, swapped, gold=old, pair_by="id")) == {"worse": 1, "lost": 2}
    assert not framecmp.diff(old, reordered, gold=old, pair_by="id")


def test_an_id_on_one_side_and_changed_words_are_changes(write):
    new = jsonl(record("Ships left today", LEFT, id="a"), record(TEXT, LEFT, id="c"))
    changes = framecmp.diff(write(version(a=[LEFT], b=[LEFT])), write(new), pair_by="id").to_dict()["changes"]
    assert [(each["change"], each["words"], len(each["items"])) for each in changes] == [
        ("changed", [{"old": "Crews", "new": "Ships"}], 0),
        ("removed", [], 1),
        ("added", [], 1),
    ]


def test_records_without_text_take_the_golds(write):
    gold = write(version(a=[LEFT], b=[CREWS]))
    left, crews = {"id": "a", "frame": "Departing", "target": "left"}, {"id": "b", "frame": "Team", "target": "Crews"}
    old, new = write(jsonl(left, {**crews, "frame": "Age"})), write(jsonl(crews, left))
    assert verdict(framecmp.diff(old, new, gold=gold)) == {"better": 1, "gained": 1}
    assert not framecmp.diff(gold, new)
    with pytest.raises(framecmp.UsageError, match="add --gold"):
        framecmp.diff(old, new)


def test_an_id_that_the_gold_lacks_matters_only_if_it_changed(write):
    gold, old = write(version(a=[LEFT])), write(version(a=[], b=[CREWS], c=[ODD]))
    new = write(version(c=[ODD], b=[CREWS], a=[LEFT]))
    assert verdict(framecmp.diff(old, new, gold=gold, pair_by="id")) == {"better": 1, "gained": 1}
    swapped = write(version(a=[], b=[ODD], c=[CREWS]))
    with pytest.raises(framecmp.MismatchError, match="lacks 1 changed sentence,"):  # b and c are its rows.
        framecmp.diff(old, swapped, gold=gold, pair_by="id")


def test_a_guess_among_copies_names_the_flag(write):
    other = jsonl(record("Ships left"))
    gold = new = version(a=[LEFT, ODD], b=[CREWS, ODD])
    old = version(a=[LEFT, ODD], b=[CREWS])
    assert warned(framecmp.diff(write(other + old), write(other + new), gold=write(gold + other)), "--pair-by id")
    assert not framecmp.diff(write(old), write(new), gold=write(gold)).warnings


def test_a_target_without_a_frame_is_no_item(write):
    answered = write(jsonl(record(TEXT, LEFT)))
    unanswered = write(jsonl(record(TEXT, LEFT), {"text": TEXT, "target": "Crews", "frame": None}))
    assert not framecmp.diff(answered, unanswered)
    assert run("show", unanswered).stdout == run("show", answered).stdout


def test_two_columns_of_one_table(write):
    table = write(f"text,target,before,after\n{TEXT},left,Departing,Departing\n{TEXT},Crews,Team,Age\n")
    found = framecmp.diff(table, table, fields="frame=before", system_fields="frame=after")
    assert found.to_dict()["summary"] == [{"change": "changed", "kind": "frame", "name": "Team", "count": 1}]


def test_a_record_without_text_whose_id_the_gold_lacks(write):
    gold = write(version(a=[LEFT]))
    old, new = (write(jsonl({"id": "b", "frame": name, "target": [0, 5]})) for name in "AB")
    assert not framecmp.diff(old, old, gold=gold)
    with pytest.raises(framecmp.MismatchError, match='the first has the ID "b"'):
        framecmp.diff(old, new, gold=gold)
    assert verdict(framecmp.diff(old, new, gold=gold, on_mismatch="skip")) == {"unjudged": 1}


@pytest.mark.parametrize("pair_by", [None, "id"])
def test_rows_that_stand_apart_count_as_one_sentence(pair_by):
    def rows(first, last):
        return [record(TEXT, first, id=1), record("Ships left", LEFT, id=2), record(TEXT, last, id=3)]

    gold, old, new = rows(LEFT, CREWS), rows(LEFT, frame("Age", "Crews")), rows(frame("Age", "left"), CREWS)
    plain, judged = (framecmp.diff(old, new, pair_by=pair_by, **more) for more in ({}, {"gold": gold}))
    assert plain.to_dict()["sentences"] == judged.to_dict()["sentences"] == {"compared": 2, "changed": 1}
    assert verdict(judged) == {"worse": 1, "gained": 1, "lost": 1}


def test_a_row_that_the_gold_lacks_is_not_hidden_by_the_other_rows_of_its_sentence(write):
    gold, old, new = (write(version(a=[LEFT], **more)) for more in ({}, {"b": [CREWS]}, {"b": [ODD]}))
    with pytest.raises(framecmp.MismatchError, match="lacks 1 changed sentence,"):
        framecmp.diff(old, write(version(a=[ODD], b=[ODD])), gold=gold, pair_by="id")
    assert verdict(framecmp.diff(old, new, gold=gold, pair_by="id", on_mismatch="skip")) == {"unjudged": 1}
