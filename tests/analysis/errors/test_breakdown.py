import csv
import json
import pickle

import pytest
from hypothesis import given
from hypothesis import strategies as st

import framecmp
from framecmp.scoring.presets import PRESETS
from tests.helpers import LEXICON, SAMPLES, frame, giving, jsonl, record, run, semantic, triple, warned
from tests.strategies import span_frames

TEXT = "The old crew gave it away and left Oslo"
GAVE, LEFT = [[13, 17], [21, 25]], [30, 34]
GOLD = [
    record(
        TEXT,
        {**frame("Giving", GAVE, Donor=[0, 12], Theme=[18, 20]), "lu": "Give away.V"},
        {**frame("Departing", LEFT, Source=[35, 39]), "lu": "St. leave.n"},
        entities=[{"name": "location", "span": LEFT}],
    )
]
SYSTEM = [
    record(TEXT, frame("Giving", GAVE, Donor=[4, 12], Theme=[18, 20]), frame("Statement", LEFT), frame("Age", [4, 7]))
]
FIVE = ["lu", "pos", "lu-frequency", "frame-frequency", "length"]


def training(times, lu="give away.v"):
    return [record(f"gave {n}", {**frame("Giving", [0, 4]), "lu": lu}) for n in range(times)]


def described(by, gold=GOLD, system=SYSTEM, **options):
    return framecmp.score(
        gold, system, by=by, **{"uniform": True, "entities": "preset" not in options, **options}
    ).to_dict()


def points(groups):
    return [(name, each["matched"], each["gold"], each["system"]) for name, each in groups.items()]


def test_an_item_takes_the_unit_of_the_gold_frame_on_its_target():
    found = described(["lu", "pos"])
    # Age is on no gold target, and the entity is no frame, although it is on one.
    assert points(found["by_lu"]) == [("st. leave.n", 0, 2, 1), ("give away.v", 2, 3, 3), ("(none)", 0, 0.5, 1)]
    assert list(found["by_pos"]) == ["n", "v", "(none)"]
    assert found["macro_f1"] == pytest.approx({"lu": (0 + 2 / 3) / 2, "pos": (0 + 2 / 3) / 2})


@pytest.mark.parametrize("options", [{"rules": "legacy"}, {"match": "heads"}, {"only": "targets"}])
def test_every_way_of_counting_finds_the_units(options):
    assert {name: each["system"] > 0 for name, each in described("lu", **options)["by_lu"].items()} == dict.fromkeys(
        ["give away.v", "st. leave.n", "(none)"], True
    )


def test_each_word_of_a_target_has_its_unit():
    assert described("lu", preset="sesame-targets")["by_lu"]["give away.v"]["matched"] == 2


def test_the_first_of_two_frames_on_a_target_gives_the_group():
    gold = [record(TEXT, {**frame("Departing", LEFT), "lu": "leave.v"}, {**frame("Giving", LEFT), "lu": "left.a"})]
    found = described(["lu", "frame-frequency"], gold, gold, train=training(1))
    assert points(found["by_lu"]) == [("leave.v", 2, 2, 2)]
    assert points(found["by_frame_frequency"]) == [("0", 2, 2, 2)]


@pytest.mark.parametrize(("times", "band"), [(1, "1-9"), (9, "1-9"), (10, "10-99"), (99, "10-99"), (100, "100+")])
def test_frequencies(times, band):
    found = described("lu-frequency,frame-frequency", train=iter(training(times, "GIVE AWAY.v")))
    for key in ("by_lu_frequency", "by_frame_frequency"):
        assert points(found[key]) == [("0", 0, 2, 1), (band, 2, 3, 3), ("(none)", 0, 0.5, 1)]


def test_lengths_are_in_their_order():
    lengths = [11, 10, 6, 5, 3, 2, 1]
    gold = [record("a " * 12, frame("Giving", [22, 23], **{f"R{n}": [0, 2 * n] for n in lengths}))]
    groups = described("length", gold, gold)["by_length"]
    assert [row[:2] for row in points(groups)] == [
        ("1", 1),
        ("2", 1),
        ("3-5", 2),
        ("6-10", 2),
        ("11+", 1),
        ("(none)", 1),
    ]


@pytest.mark.parametrize(
    ("options", "expected"),
    [
        ({}, [("1", 1, 2, 1), ("2", 0, 0, 1), ("3-5", 0, 1, 0)]),
        ({"match": "heads"}, [("1", 1, 2, 1), ("3-5", 1, 1, 1)]),  # Both Donors have the head "crew".
        ({"preset": "cfn-spans"}, [("1", 2, 6, 2), ("3-5", 7, 10, 7)]),  # It counts characters.
    ],
)
def test_the_length_is_that_of_the_whole_role(options, expected):
    assert [row for row in points(described("length", **options)["by_length"]) if row[0] != "(none)"] == expected


def test_semantic_xml_has_frames_but_no_units_or_lengths(score):
    both = semantic(giving('<E FE="Theme" Ref="w7"/>'))
    result = score(both, both, by=FIVE, train=training(10))
    found = result.to_dict()
    assert list(found["by_frame_frequency"]) == ["10-99"]
    assert found["macro_f1"] == {"lu": None, "pos": None, "lu_frequency": None, "frame_frequency": 1, "length": None}
    assert warned(result, "--by lu puts everything in (none)")
    assert warned(result, "only head words")


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ({"by": "lu-frequency"}, "add --train"),
        ({"by": ["lu", "lemma"]}, "'lemma'; choose from"),
        ({"by": "lu-frequency", "train": training(2, "")}, "names none"),
        ({"by": "frame-frequency", "train": [record("Nothing")]}, "has none"),
    ],
)
def test_refusals(options, words):
    with pytest.raises(framecmp.UsageError, match=words):
        described(**options)


def test_warnings_about_the_training_corpus():
    with pytest.raises(framecmp.UsageError, match="--train is read only for"):
        described("lu", train=training(1))
    assert "leaves out 2 frames" in str(described("lu-frequency", train=training(1) + training(2, ""))["warnings"])


def test_a_scorer_pickles_and_results_add_up():
    scorer = framecmp.Scorer(uniform=True, by=FIVE, train=(each for each in training(10)))
    scorer.update(*GOLD, *SYSTEM)
    once, scorer = scorer.result(), pickle.loads(pickle.dumps(scorer))
    scorer.update(*GOLD, *SYSTEM)
    for twice in (once + once, scorer.result()):
        assert points(twice.to_dict()["by_lu_frequency"])[:2] == [("0", 0, 4, 2), ("10-99", 4, 6, 6)]
    other = framecmp.Scorer(uniform=True, by=FIVE, train=training(9))
    other.update(*GOLD, *SYSTEM)
    with pytest.raises(framecmp.UsageError, match="train"):
        once + other.result()


def test_answers_to_questions():
    asked = framecmp.questions(GOLD, ask="frames", framenet=LEXICON)
    answers = [{"id": each["id"], "response": '{"frame": "Giving"}'} for each in asked]
    assert points(described("pos", GOLD, answers)["by_pos"]) == [("n", 0, 1, 1), ("v", 1, 1, 1)]


def test_tables(write):
    call = "score", write(jsonl(*GOLD)), write(jsonl(*SYSTEM)), "--uniform", "--percent", "--entities"
    by = "--by", "pos", "--by", "length"
    markdown = run(*call, *by, "--table", "markdown").stdout
    assert "| v | 2.0 | 3.0 | 3.0 | 66.7 | 66.7 | 66.7 |\n" in markdown
    assert "| Macro F1 |  |  |  |  |  | 33.3 |\n" in markdown
    assert markdown.count("Macro F1") == 1  # None for the bins of length.
    assert run(*call, *by, "--table", "latex").stdout.count(r"\begin{tabular}") == 2
    rows = list(csv.DictReader(run(*call, *by, "--table", "csv").stdout.splitlines()))
    assert [row["by"] for row in rows] == ["pos"] * 3 + ["length"] * 4
    assert (float(rows[1]["f1"]), float(rows[1]["macro_f1"])) == pytest.approx((200 / 3, 100 / 3))
    assert "| Total | 2.0 | 5.5 | 5.0 | 40.0 | 36.4 | 38.1 |" in run(*call, "--table", "markdown").stdout
    assert ["Macro", "F1", "33.3"] in map(str.split, run(*call, *by).stdout.splitlines())
    assert json.loads(run(*call, "--json").stdout)["total"]["precision"] == 0.4
    for more in ("--json", "-v", "--analyze", "--ci"):
        assert run(*call, "--table", "csv", more).exit_code == 2


def test_the_json_has_all_confusions_and_the_text_ten(write):
    gold, system = (write(jsonl(*(record(f"a {n}", frame(f"{side}{n}", [0, 1])) for n in range(12)))) for side in "GS")
    call = "score", gold, system, "--uniform", "--analyze"
    assert len(json.loads(run(*call, "--json").stdout)["confusions"]["frames"]) == 12
    assert run(*call).stdout.count(" -> S") == 10


def as_record(frames):
    def framed(name, target, roles):
        elements = [{"name": role, "span": [2 * first, 2 * last + 1]} for role, first, last in roles]
        return {**frame(name, [2 * target[0], 2 * target[-1] + 1]), "elements": elements, "lu": f"a.{len(target)}"}

    return [record("a b c d e f g", frame("Giving", [12, 13]), *(framed(*each) for each in frames))]


def check_sums(result):
    found = result.to_dict()
    for rows in [result.item_rows(), *(found[f"by_{name.replace('-', '_')}"].values() for name in FIVE)]:
        assert [sum(row[key] for row in rows) for key in ("matched", "gold", "system")] == pytest.approx(triple(result))


WAYS = [{}, {"match": "heads"}, {"partial": True}, {"only": "targets"}, {"only": "arguments"}]
WAYS += [{"preset": name} for name, preset in PRESETS.items() if not preset.ambiguous_only]


@given(span_frames(6), span_frames(6), st.lists(st.sampled_from(WAYS), min_size=3, max_size=3))
def test_groups_and_rows_add_up_to_the_total(gold, system, ways):
    gold, system = as_record(gold), as_record(system)
    for way in ways:
        check_sums(framecmp.score(gold, system, framenet=LEXICON, by=FIVE, train=training(1), verbose=True, **way))


@pytest.mark.parametrize("way", [{}, {"preset": "semeval07"}, {"only": "targets"}])
def test_they_add_up_for_semantic_xml(way):
    files = SAMPLES / "gold.xml", SAMPLES / "system.xml"
    check_sums(framecmp.score(*files, framenet=LEXICON, by=FIVE, train=training(1), verbose=True, **way))
