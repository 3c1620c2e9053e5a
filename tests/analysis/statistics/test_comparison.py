import csv
import json
import math
import pickle
import random
import runpy

import pytest

import framecmp
from framecmp.analysis.statistics.estimates import welch
from framecmp.api.comparing import CompareJob
from framecmp.cli.compare import command
from tests.helpers import ROOT, frame, jsonl, record, run, warned

TEXT = "a b c d e"


def sentences(*answers):
    """Each argument is one sentence, with a letter for the frame on each of its words. A dash is no frame."""
    return [
        record(f"{TEXT} {at}", *(frame(name, [2 * n, 2 * n + 1]) for n, name in enumerate(names) if name != "-"), id=at)
        for at, names in enumerate(answers)
    ]


def shuffled_rows(records, seed):
    rows = [{**each, "frames": [one]} for each in records for one in each["frames"]]
    return random.Random(seed).sample(rows, len(rows))


@pytest.fixture
def file(write):
    return lambda records: write(jsonl(*records))


@pytest.fixture
def seeds(file):
    """All sentences are alike, so only the runs vary: F1 is 0.2 and 0.4 for one system, 0.6 and 0.8 for the other."""
    return [file(sentences(*[("X" * right).ljust(5, "Y")] * 3)) for right in (5, 1, 2, 3, 4)]


def test_welch_where_only_the_runs_vary(seeds):
    gold, *runs = seeds
    found = json.loads(run("compare", gold, *runs, "--names", "a,a,b,b", "--uniform", "--json").stdout)
    first, second = found["systems"]
    assert (first["name"], first["p_value"], [each["matched"] for each in first["runs"]]) == ("a", None, [3, 6])
    assert (first["total"]["matched"], first["total"]["gold"]) == (9, 30)
    assert (second["f1_mean"], second["f1_sd"]) == pytest.approx((0.7, math.sqrt(0.02)))
    # V = 0.01 + 0.01, so t² = 0.16 / 0.02. With 2 degrees of freedom, p = 1 - t / sqrt(2 + t²).
    assert second["p_value"] == pytest.approx(1 - math.sqrt(8 / 10))
    assert second["gained"][0]["points"] == 4
    assert not found["warnings"]


def test_the_sentences_add_to_the_variance_and_the_degrees():
    # The runs give 0.01 with 1 degree. With v = 0.01 (√2 - 1), V is 0.01 √2 and there are 2 degrees.
    variance, v = 0.01 * math.sqrt(2), 0.01 * (math.sqrt(2) - 1)
    t = 0.3 / math.sqrt(variance)
    assert welch([0.2, 0.4], [0.6], v).p_value == pytest.approx(1 - t / math.sqrt(2 + t**2))
    margin = 4.30265 * math.sqrt(variance) / 10
    assert welch([0.49, 0.51], [0.4], v / 100).interval == pytest.approx((-0.1 - margin, -0.1 + margin), abs=1e-6)
    assert welch([], [0.49, 0.51], v / 100).interval == pytest.approx((0.5 - margin, 0.5 + margin), abs=1e-6)
    assert welch([], [0.2, 0.8], 0).interval == (0, 1)
    assert [welch([0.5, 0.5], [other], 0).p_value for other in (0.5, 0.6)] == [1, 0]


def test_welch_where_only_the_sentences_vary(file):
    gold, a, b = (file(sentences(*"X" * right, *"Y" * (100 - right))) for right in (100, 50, 54))
    found = framecmp.compare(gold, {"a": [a, a], "b": b}, uniform=True)
    # The gap is 1 on 4 of 100 sentences, so v = 0.04 * 0.96 / 100, and t is normal.
    assert found.systems[1].p_value == pytest.approx(math.erfc(0.04 / math.sqrt(2 * 0.000384)), abs=0.004)
    assert found.systems[0].interval == pytest.approx((0.5 - 1.96 * 0.05, 0.5 + 1.96 * 0.05), abs=0.003)
    assert found.systems[1].f1_sd is None
    assert warned(found, "b has only one run")
    assert warned(found, "two runs of a score the same")


def test_names_alone_keep_the_randomisation_test(seeds):
    named, plain = (
        json.loads(run("compare", *seeds[:3], *names, "--uniform", "--json").stdout) for names in (["--names=a, b"], [])
    )
    assert [system["name"] for system in named["systems"]] == ["a", "b"]
    assert named["systems"][1]["p_value"] == plain["systems"][1]["p_value"] == pytest.approx(2 / 8, abs=0.02)
    assert not named["warnings"]


def test_runs_need_not_stand_together(seeds):
    found = json.loads(run("compare", *seeds, "--names", "b,a", "--names", "b,a", "--uniform", "--json").stdout)
    assert [(each["name"], round(each["f1_mean"], 9)) for each in found["systems"]] == [("b", 0.4), ("a", 0.6)]


@pytest.mark.parametrize(("names", "words"), [("a,b", "2 names for 4 files"), ("a,,b,b", "empty name")])
def test_names_that_do_not_fit(seeds, names, words):
    result = run("compare", *seeds, "--names", names, "--uniform")
    assert result.exit_code == 2
    assert words in result.stderr


def test_every_table_has_the_deviation(seeds):
    def shown(*flags):
        return run("compare", *seeds, "--names", "a,a,b,b", "--uniform", *flags).stdout

    assert "0.7000 ± 0.1414" in shown()
    assert "| 0.7000 ± 0.1414 |" in shown("--table", "markdown")
    assert r"& 0.7000 $\pm$ 0.1414 &" in shown("--table", "latex")
    _, row = csv.DictReader(shown("--table", "csv").splitlines())
    assert [float(row[key]) for key in ("f1_mean", "f1_sd", "runs")] == pytest.approx([0.7, math.sqrt(0.02), 2])


def test_a_comparison_pickles_and_shows_in_a_notebook(seeds):
    gold, *runs = seeds
    found = framecmp.compare(gold, {"<a>": runs[:2], "b": iter(runs[2:])}, uniform=True)
    assert pickle.loads(pickle.dumps(found)).to_dict() == found.to_dict()
    assert "<td>&lt;a&gt;</td><td>2</td>" in found._repr_html_()
    assert "<td>0.7000 ± 0.1414</td>" in found._repr_html_()


def test_records_in_memory_are_one_run_and_lists_of_them_are_several(file):
    gold, a, b = sentences("XX", "X"), sentences("XY", "X"), sentences("YY", "X")
    expected = framecmp.compare(file(gold), {"one": file(a), "two": [file(a), file(b)]}, uniform=True).systems
    for one, two in ((a, [a, b]), (iter(a), (iter(a), file(b))), (list(framecmp.read(file(a))), {1: a, 2: b}.values())):
        assert framecmp.compare(gold, {"one": one, "two": two}, uniform=True).systems == expected
    with pytest.raises(framecmp.InputError, match="<two, run 2>:3"):
        framecmp.compare(gold, {"one": a, "two": [a, [*b, {"frames": 7}]]}, uniform=True)


def test_runs_from_a_dataframe():
    pandas = pytest.importorskip("pandas")
    runs = enumerate([sentences("XY", "X"), sentences("YY", "X")])
    table = pandas.DataFrame([{**each, "seed": seed} for seed, records in runs for each in records])
    systems = {"one": table[table.seed == 0], "both": [rows for _, rows in table.groupby("seed")]}
    found = framecmp.compare(sentences("XX", "X"), systems, uniform=True)
    assert [[each.matched for each in system.runs] for system in found.systems] == [[2], [2, 1]]


def test_a_list_of_systems_and_one_system_alone(seeds):
    gold, *runs = seeds
    assert [each.name for each in framecmp.compare(gold, runs, uniform=True).systems] == list(map(str, runs))
    assert framecmp.compare(gold, {"a": runs}, uniform=True).systems[0].f1_mean == pytest.approx(0.5)


@pytest.mark.parametrize("systems", ["a.jsonl", {}, {"a": "a.jsonl"}, {"a": ["a.jsonl", {"text": "a"}]}, [{}, {}]])
def test_systems_that_cannot_be_compared(seeds, systems):
    with pytest.raises(framecmp.UsageError):
        framecmp.compare(seeds[0], systems, uniform=True)


@pytest.mark.parametrize("pair_by", [None, "id"])
@pytest.mark.parametrize("gold_as_rows", [False, True])
def test_the_layout_of_a_system_changes_nothing(file, pair_by, gold_as_rows):
    rng = random.Random(1)
    gold = sentences(*["XXX-"] * 12)
    gold = shuffled_rows(gold, 0) if gold_as_rows else gold
    # Each system also has sentences that the gold lacks, and frames on a word where the gold has none.
    outputs = [sentences(*("X" + "".join(rng.choices("XY-", k=3)) for _ in range(15))) for _ in range(3)]
    options = {"uniform": True, "samples": 300, "pair_by": pair_by, "on_mismatch": "zero"}

    def figures(layout):
        path, (a, b, c) = file(gold), (file(layout(each)) for each in outputs)
        found = [framecmp.compare(path, systems, **options) for systems in ([a, b], {"a": [a, c], "b": b})]
        alone = framecmp.score(path, a, ci=True, **options).to_dict()["total"]
        assert alone == found[0].to_dict()["systems"][0]["total"]
        return [(each.scored, system.interval, system.p_value) for each in found for system in each.systems]

    whole = figures(list)
    assert whole[0][0] == 12
    assert whole == figures(lambda records: records[::-1]) == figures(lambda records: shuffled_rows(records, 0))


def test_rows_apart_are_one_sentence(file):
    # Only one sentence differs, so every swap gives the same gap. As five units, its rows would give p = 1/16.
    gold, a, b = (file(shuffled_rows(sentences(first, "XXXXX"), 3)) for first in ("XXXXX", "XXXXX", "YYYYY"))
    found = framecmp.compare(gold, [a, b], uniform=True)
    assert (found.scored, found.systems[1].p_value, found.systems[1].interval) == (2, 1, (0, 1))
    assert framecmp.score(gold, b, uniform=True, ci=True).to_dict()["total"]["f1_interval"] == [0, 1]


def test_the_order_of_copies_changes_no_interval(file):
    gold, system = sentences("XX", "XXX", "X", "XX"), sentences("XY", "XYY", "X", "XX")
    gold[3]["text"] = system[3]["text"] = gold[0]["text"]
    one, other = (
        framecmp.score(file(gold), file(each), uniform=True, ci=True, samples=9).to_dict()["total"]
        for each in (system, system[::-1])
    )
    assert one == other


def test_copies_whose_rows_were_shared_out_are_one_unit(file):
    def copies(*answers):
        return [{**each, "text": TEXT} for each in sentences(*answers)]

    def p(layout, **options):
        a, b = (file(layout(copies(*each))) for each in (["XX"] * 6, ["XY", "YX"] * 3))
        return framecmp.compare(file(copies(*["XX"] * 6)), [a, b], uniform=True, **options).systems[1].p_value

    assert p(lambda records: shuffled_rows(records, 0)) == 1
    # Where the files tell the copies apart, six sentences differ, all in one direction.
    assert p(list) == p(lambda records: shuffled_rows(records, 0), pair_by="id") == pytest.approx(2 / 64, abs=0.01)


def test_equal_copies_with_one_frame_keep_their_answers(file):
    gold, a, b = (file(record("a", frame(name, "a")) for name in names) for names in ("XXX", "XYY", "YYX"))
    second = framecmp.compare(gold, [a, b], uniform=True).systems[1]
    assert [change.number for change in (*second.lost, *second.gained)] == [1, 3]


def test_skipped_rows_count_as_one_sentence(file):
    gold, short = file(shuffled_rows(sentences("XX", "XXX"), 0)), file(sentences("XX"))
    for systems in ([gold, short], [short, gold], [short, short]):
        found = framecmp.compare(gold, systems, uniform=True, on_mismatch="skip")
        assert (found.scored, found.skipped) == (1, 1)


def test_one_system_by_id_and_one_by_text(file):
    gold = file(sentences("X", "X"))
    by_id = file({"id": at, "frame": name, "target": "a"} for at, name in enumerate("XY"))
    found = framecmp.compare(gold, [gold, by_id], uniform=True)
    assert [system.f1_mean for system in found.systems] == [1, 0.5]
    assert "pairing:mixed" in found.signature


def test_replies_against_parsed_answers_and_a_parser(file):
    gold = file([record(f"a b {at}", frame("X", "a", R="b")) for at in range(2)])
    ids = [question["id"] for question in framecmp.questions(gold, ask="roles")]
    replies = file({"id": each, "response": reply} for each, reply in zip(ids, ['{"R": "b"}', "No."], strict=True))
    parsed = file({"id": each, "elements": {"R": "b"}} for each in ids)
    found = framecmp.compare(gold, [parsed, replies], uniform=True, ask="roles")
    assert [system.f1_mean for system in found.systems] == [1, 2 / 3]
    assert found.to_dict()["systems"][1]["answers"] == {
        "asked": 2,
        "read": 1,
        "unreadable": 1,
        "missing": 0,
        "several": 0,
        "read_as": {"json": 1, "tags": 0, "lines": 0, "prose": 0},
        "unreadable_because": {"cut_off": 0, "empty": 0, "no_answer": 1, "unclear": 0},
    }
    with pytest.raises(framecmp.UsageError, match="only:arguments"):
        framecmp.compare(gold, [gold, replies], uniform=True)
    found = framecmp.compare(gold, [gold, replies], uniform=True, only="arguments", skip_unannotated=True)
    assert [system.f1_mean for system in found.systems] == [1, 2 / 3]


def test_a_skipped_question_keeps_its_sentence_beside_a_parser(file):
    gold = file(sentences("XY", "X"))
    answers = [{"id": question["id"], "frame": "X"} for question in framecmp.questions(gold, ask="frames")]
    found = framecmp.compare(gold, [gold, file(answers[::2])], preset="frame-id", on_mismatch="skip")
    assert (found.scored, found.skipped, [system.f1_mean for system in found.systems]) == (2, 0, [1, 1])


def test_the_keywords_are_the_flags():
    flags = {flag.name for flag in command.params} - {"gold", "paths", "names", "table", "as_json"}
    assert set(CompareJob.offered()) == flags


def test_the_simulation_finds_a_real_gap(tmp_path):
    script = runpy.run_path(str(ROOT / "benchmarks/significance.py"))
    assert script["trial"](script["Setup"]("", gap=6), tmp_path, random.Random(0)) < 0.05


def test_the_gap_is_paired(file):
    gold, a, b = (file(sentences(*"X" * right, *"Y" * (400 - right))) for right in (400, 100, 300))
    first, second, same = framecmp.compare(gold, [b, a, b], uniform=True).systems
    # The gap is -1 on half of the sentences, so 95% lies within -0.5 ± 1.96 * 0.025. Unpaired, it would be ± 0.06.
    assert (first.gap, second.gap.f1, same.gap) == (None, -0.5, (0, (0, 0), 1))
    assert second.gap.interval == pytest.approx((-0.549, -0.451), abs=0.004)


def with_units(*answers):
    """Like `sentences`. The first word is a verb, and the others are nouns."""
    return [
        {**each, "frames": [{**one, "lu": "b.n" if one["target"][0] else "a.v"} for one in each["frames"]]}
        for each in sentences(*answers)
    ]


def test_groups_are_those_of_score_with_a_gap(file):
    gold, a, b = (file(with_units(*answers * 200)) for answers in (["XX", "XX"], ["YX", "XX"], ["XX", "XX-Z"]))
    first, second = framecmp.compare(gold, [a, b], uniform=True, by=["pos", "frame"]).to_dict()["systems"]
    for system, path in (first, a), (second, b):
        alone = framecmp.score(gold, path, uniform=True, by=["pos", "frame"]).to_dict()
        assert system["macro_f1"] == alone["macro_f1"]
        for key in "by_pos", "by_frame":
            assert list(system[key]) == list(alone[key])
            assert all(counts.items() <= system[key][name].items() for name, counts in alone[key].items())
    assert first["by_pos"]["v"]["gap"] is None
    assert second["by_pos"]["n"]["gap"] == second["by_frame"]["Z"]["gap"] == {"f1": 0, "interval": [0, 0]}
    assert second["by_pos"]["v"]["gap"] == {"f1": 0.5, "interval": pytest.approx([0.451, 0.549], abs=0.004)}


def test_one_group_has_the_gap_of_the_total(seeds):
    gold, *runs = seeds
    for systems in runs[:2], {"a": runs[:2], "b": runs[2:]}:
        found = framecmp.compare(gold, systems, uniform=True, by="document")
        (group,) = found.to_dict()["systems"][1]["by_document"].values()
        gap = found.systems[1].gap
        assert [group["gap"]["f1"], *group["gap"]["interval"]] == pytest.approx([gap.f1, *gap.interval])
    assert (group["f1_mean"], group["gold"], gap.f1) == pytest.approx((0.7, 30, 0.4))


def test_groups_may_be_resampled_a_few_at_a_time(file, monkeypatch):
    gold, a, b = (file(sentences(*answers)) for answers in (["XYZ", "ZX"], ["XYX", "ZY"], ["XZZ", "YX"]))
    whole = framecmp.compare(gold, [a, b], uniform=True, by="frame", samples=50).to_dict()
    monkeypatch.setattr("framecmp.analysis.statistics.estimates._SCORES_AT_ONCE", 100)
    assert framecmp.compare(gold, [a, b], uniform=True, by="frame", samples=50).to_dict() == whole


def test_groups_by_frequency_need_the_training_data(file):
    gold, train = file(sentences("XY")), file(sentences("XX"))
    found = framecmp.compare(gold, [gold, gold], uniform=True, by="frame-frequency", train=train)
    assert list(found.to_dict()["systems"][1]["by_frame_frequency"]) == ["0", "1-9"]
    assert warned(framecmp.compare(gold, [gold, gold], uniform=True, by="lu"), "puts everything in (none)")
    assert framecmp.compare(gold, [gold, gold], uniform=True, by="fe").to_dict()["systems"][1]["by_fe"] == {}
