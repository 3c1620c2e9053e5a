import random
from itertools import permutations, product

import pytest

import framecmp
from tests.helpers import SAMPLES, frame, giving, jsonl, record, run, semantic, sentence_xml, theme, warned

DONOR, THEME = '<E FE="Donor" Ref="w1"/>', '<E FE="Theme" Ref="w7"/>'
WRONG, OTHER_WRONG = '<E FE="Time" Ref="w3"/>', '<E FE="Time" Ref="w5"/>'


@pytest.fixture
def judge(write):
    """The counts that are not 0."""

    def verdict(old, new, gold, **options):
        found = framecmp.diff(write(old), write(new), gold=write(gold), **options)
        return {name: count for name, count in found.to_dict()["verdict"].items() if count}

    return verdict


def corpus(*sentences):
    return f"<c>{''.join(sentence_xml(nodes, text) for text, nodes in sentences)}</c>"


@pytest.mark.parametrize(
    ("old", "new", "expected"),
    [
        (DONOR, DONOR, {}),
        (DONOR, "", {"worse": 1, "lost": 1}),
        (DONOR, THEME, {"worse": 1, "gained": 1, "lost": 1}),
        (DONOR + WRONG, "", {"worse": 1, "lost": 1}),
        ("", WRONG, {"worse": 1}),
        ("", DONOR + THEME + WRONG, {"worse": 1, "gained": 2}),
        ("", DONOR, {"better": 1, "gained": 1}),
        (WRONG, "", {"better": 1}),
        (WRONG, DONOR + OTHER_WRONG, {"better": 1, "gained": 1}),
        (WRONG, OTHER_WRONG, {"neutral": 1}),
    ],
)
def test_the_rule(judge, write, old, new, expected):
    old, new, gold = (semantic(giving(edges)) for edges in (old, new, DONOR + THEME))
    assert judge(old, new, gold) == expected
    assert run("diff", write(old), write(new), "--gold", write(gold)).exit_code == ("worse" in expected)


def test_worse_sentences_come_first_and_items_are_marked():
    converter = SAMPLES / "converter"
    found = framecmp.diff(converter / "before.xml", converter / "after.xml", gold=SAMPLES / "gold.xml")
    worse, better = found.to_dict()["changes"]
    assert (worse["verdict"], worse["old"]["id"], better["verdict"], better["old"]["id"]) == (
        "worse",
        "3",
        "better",
        "1",
    )
    assert [item["in_gold"] for item in worse["items"]] == [{"old": True, "new": False}]
    assert 'Time "at dawn" -> "dawn" [lost]' in str(found)
    assert (found.verdict.gained, found.verdict.lost) == (3, 1)


@pytest.mark.parametrize("seed", range(6))
def test_order_changes_no_verdict(judge, seed):
    texts = ["Crews left", "Ships left", "Gulls left"]
    versions = ["", DONOR, DONOR], [DONOR, "", DONOR], [DONOR] * 3
    shuffle = random.Random(seed).sample
    files = [corpus(*shuffle(list(zip(texts, map(giving, edges), strict=True)), 3)) for edges in versions]
    assert judge(*files) == {"better": 1, "worse": 1, "gained": 1, "lost": 1}


def test_each_copy_of_a_text_has_its_own_gold(judge):
    gold, old, new = semantic(theme("w7"), theme("w5")), semantic(giving(), giving()), semantic(*[theme("w7")] * 2)
    assert judge(old, new, gold) == {"better": 1, "worse": 1, "gained": 1}


def test_sentences_that_go_and_come_are_judged(judge):
    crews, ships = ("Crews left", giving(DONOR)), ("Ships left", giving())
    assert judge(corpus(crews), corpus(ships), corpus(crews, ships)) == {
        "worse": 1,
        "better": 1,
        "gained": 1,
        "lost": 2,
    }


def test_a_changed_sentence_that_the_gold_lacks(judge, write):
    gold = corpus(("Crews left", giving()))
    old, new = (corpus(("Crews left", giving()), ("Ships left", giving(edges))) for edges in ("", DONOR))
    assert judge(old, old, gold) == {}
    with pytest.raises(framecmp.MismatchError, match=r":3: .*Ships left.*--on-mismatch"):
        judge(old, new, gold)
    assert judge(old, new, gold, on_mismatch="skip") == {"unjudged": 1}
    assert judge(old, new, gold, on_mismatch="zero") == {"worse": 1}
    assert warned(framecmp.diff(write(old), write(new), gold=write(gold), on_mismatch="zero"), "against nothing: 1")


@pytest.mark.parametrize("text", ["Cre ws left", "Ships left"])
def test_other_words_are_never_judged_by_their_position(judge, text):
    good, garbled = corpus(("Crews left", giving())), corpus((text, giving()))
    with pytest.raises(framecmp.MismatchError):
        judge(good, garbled, good)
    assert judge(good, garbled, good, on_mismatch="skip") == {"worse": 1, "lost": 1, "unjudged": 1}
    assert judge(garbled, good, good, on_mismatch="skip") == {"better": 1, "gained": 1, "unjudged": 1}


def test_a_fault_of_the_gold_stops_the_run_although_its_sentence_did_not_change(judge):
    with pytest.raises(framecmp.InputError, match="absent"):
        judge(semantic(giving()), semantic(giving()), semantic(theme("absent")))


def test_the_gold_is_carried_onto_another_tokenisation(judge):
    def version(text, **elements):
        return jsonl(record(text, frame("Departing", "left", **elements)))

    old, new = version("-LRB- All -RRB- crews left"), version("( All ) crews left", Theme="crews")
    assert judge(old, new, version("(All) crews left", Theme="crews")) == {"better": 1, "gained": 1}


def test_warnings_are_counted_once(write):
    old = write(jsonl(record("Crews left", frame("Departing", "left", Theme="absent"))))
    new = write(jsonl(record("Crews left", frame("Departing", "left"))))
    assert framecmp.diff(old, new, gold=new).warnings == framecmp.diff(old, new).warnings != []


def test_folders_and_a_gold_that_is_cut_otherwise(write, tmp_path):
    crews, ships = ("Crews left", giving()), ("Ships left", giving(DONOR))
    for name, sentence in {"old/a": crews, "new/a": crews, "old/in/b": ships}.items():
        write(corpus(sentence), name)
    found = framecmp.diff(tmp_path / "old", tmp_path / "new", gold=write(corpus(ships, crews)))
    assert (found.verdict.worse, found.verdict.lost, found.to_dict()["files"]["removed"]) == (1, 2, ["in/b"])


def test_unusable_calls():
    with pytest.raises(framecmp.UsageError, match="convert"):
        framecmp.diff(SAMPLES / "spans/gold.xml", SAMPLES / "spans/system.jsonl", gold=SAMPLES / "gold.xml")
    with pytest.raises(framecmp.UsageError, match="--gold"):
        framecmp.diff(SAMPLES / "gold.xml", SAMPLES / "system.xml", on_mismatch="skip")


LEFT, CREWS = frame("Departing", "left", Theme="Crews"), frame("Team", "Crews")
TODAY, ODD = frame("Calendric_unit", "today"), frame("Age", "today")


@pytest.mark.parametrize("layouts", list(product(["sentences", "rows", "shuffled rows"], repeat=3)))
def test_layout_changes_no_count_of_items(judge, layouts):
    def laid_out(layout, seed, *sentences):
        records = [record(f"Crews left today {n}", *frames) for n, frames in enumerate(sentences)]
        if "rows" in layout:
            records = [record(each["text"], row) for each in records for row in each["frames"]]
        if "shuffled" in layout:
            random.Random(seed).shuffle(records)
        return jsonl(*records)

    old = laid_out(layouts[0], 1, [LEFT, ODD], [LEFT, CREWS], [CREWS])
    new = laid_out(layouts[1], 2, [LEFT, CREWS, TODAY], [CREWS], [CREWS])
    gold = laid_out(layouts[2], 3, *[[LEFT, CREWS, TODAY]] * 3)
    assert judge(old, new, gold) == {"better": 1, "worse": 1, "gained": 2, "lost": 2}


def test_a_row_that_is_written_once_more_is_a_wrong_item(judge):
    row = record("Crews left", CREWS)
    assert judge(jsonl(row), jsonl(row, row), jsonl(row)) == {"worse": 1}
    assert judge(jsonl(row, row), jsonl(row), jsonl(row)) == {"better": 1}
    assert judge(jsonl(row), jsonl(row, row), jsonl(row, row)) == {"better": 1, "gained": 1}


@pytest.mark.parametrize("order", [order for order in permutations(range(3)) if order[1] != 1])
def test_reaching_the_gold_is_better_and_leaving_it_worse_where_the_gold_has_another_order(judge, order):
    right = [("Crews left", giving(DONOR)), ("Ships left", ""), ("Crews left", giving('<E FE="Theme" Ref="w1"/>'))]
    bare = corpus(("Crews left", giving()), ("Ships left", ""), ("Crews left", giving()))
    gold = corpus(*(right[at] for at in order))
    assert judge(bare, corpus(*right), gold) == {"better": 2, "gained": 2}
    assert judge(corpus(*right), bare, gold) == {"worse": 2, "lost": 2}


def test_rows_in_one_order_keep_the_gold_of_their_own_copy(judge):
    def version(first, last):
        between = [record("Crews left today", each) for each in (LEFT, CREWS)]
        return jsonl(record("today", first), *between, record("today", last))

    gold = version(frame("Size", "today"), ODD)
    assert judge(version(TODAY, ODD), version(ODD, TODAY), version(TODAY, ODD)) == {}
    assert judge(version(ODD, ODD), version(ODD, TODAY), gold) == {"worse": 1, "lost": 1}


def test_a_target_of_which_only_the_start_is_given_is_judged_as_score_does(judge):
    def result(*frames):
        return jsonl({"sentence": "Crews set off.", "trigger_locations": [6], "frames": list(frames)})

    departing = {"name": "Departing", "trigger_location": 6, "frame_elements": []}
    gold = jsonl(record("`` Crews set off .", frame("Departing", "set off")))
    assert judge(result({**departing, "name": "Placing"}), result(departing), gold) == {"better": 1, "gained": 1}


def test_spare_lines_of_the_sentences_file_are_not_compared(write):
    old, new = (write(f"0\t1.0\t1\t{name}\tleave.v\t1\tleft\t0\n") for name in ("Quitting", "Departing"))
    gold = write(jsonl(record("Crews left", frame("Departing", "left"))))
    found = framecmp.diff(old, new, gold=gold, sentences=write("Crews left\nShips left\nGulls left\n"))
    assert found.to_dict()["sentences"] == {"compared": 1, "changed": 1}


def test_the_warning_on_a_guess_has_advice_that_suits_the_format(write):
    def spans(*frames):
        return [record("Crews left today", LEFT, each) for each in frames]

    last = record("The end")
    old, new = (write(jsonl(last, *spans(CREWS, each))) for each in (ODD, TODAY))
    assert warned(framecmp.diff(old, new, gold=write(jsonl(*spans(CREWS, TODAY), last))), "pass --pair-by id")

    def graphs(*edges):
        return [("Crews left", giving(each)) for each in edges]

    last, other = ("The end", ""), '<E FE="Theme" Ref="w1"/>'
    old, new = (write(corpus(last, *graphs(DONOR, each))) for each in ("", other))
    assert warned(framecmp.diff(old, new, gold=write(corpus(*graphs(DONOR, other), last))), "the gold's order")
