import csv
import itertools
import json
import pickle
import random

import pytest

import framecmp
from tests.helpers import SAMPLES, frame, jsonl, record, run, warned

TEXT = "a b c d e f"
ONE = record(
    TEXT,
    frame("X", "a", R="e", S="f"),
    frame("X", "b"),
    frame("Y", "c", R="e"),
    frame("Y", [6, 7], R="e"),
    frame("X", [6, 7], R="f"),
    frame("Y", "e"),
)
OTHER = record(TEXT, frame("X", "a", R="e"), frame("X", "b", R="a"), frame("Y", "c", R="f"), frame("X", "d", R="f"))


@pytest.mark.parametrize("way", [1, -1])
def test_targets_frames_and_roles(write, way):
    found = framecmp.agree(*[write(jsonl(ONE)), write(jsonl(OTHER))][::way], by="frame")
    assert found.targets == (4, *(5, 4)[::way], 8 / 9)
    # On "d", the X that both chose counts. So each has three X and one Y, and they never differ.
    assert found.frames == (4, 1, 1, 1)
    assert found.roles == (2, 4, 4, 1 / 2)
    assert found.to_dict()["confusions"] == []


def test_kappa_and_alpha():
    found = framecmp.agree(annotator("XXYY"), annotator("XXYX"), by="frame")
    # By chance: 2/4 * 3/4 for X, and 2/4 * 1/4 for Y. Of 5 X and 3 Y, 30 ordered pairs differ, and 2 on one target.
    assert found.frames == (3, 3 / 4, (3 / 4 - 1 / 2) / (1 - 1 / 2), pytest.approx(1 - 7 * 2 / 30))
    assert found.to_dict()["confusions"] == [{"frames": ["X", "Y"], "count": 1}]


def on_one_target(*annotators):
    """Each annotator is a letter for each frame that it put on "a". All put Z on "b"."""
    return [[record(TEXT, *(frame(name, "a") for name in names), frame("Z", "b"))] for names in annotators]


@pytest.mark.parametrize(("a", "b", "confused"), [("XY", "YW", []), ("XY", "XY", []), ("YX", "WV", [("V", "X", 1)])])
def test_the_order_of_frames_on_a_target_changes_nothing(a, b, confused):
    for one, other in itertools.product(itertools.permutations(a), itertools.permutations(b)):
        found = framecmp.agree(*on_one_target(one, other), by="frame")
        assert (found.frames.same, found.confusions) == (2 - len(confused), confused)


def test_among_three_the_frame_that_most_chose_counts():
    for annotators in itertools.permutations(["XY", "YX", "Y"]):
        assert framecmp.agree(*on_one_target(*annotators)).frames.alpha == 1
    for annotators in itertools.permutations(["XY", "YW", "V"]):
        assert framecmp.agree(*on_one_target(*annotators)).frames.alpha == pytest.approx(
            alpha_by_definition(["YZ", "YZ", "VZ"])
        )


def test_one_frame_throughout_has_no_kappa(write):
    path = write(jsonl(record(TEXT, frame("X", "a"))))
    assert framecmp.agree(path, path).frames == (1, 1, None, None)
    assert run("agree", path, path).stdout.count("n/a") == 3
    row = next(csv.DictReader(run("agree", path, path, "--table", "csv").stdout.splitlines()))
    assert [row[key] for key in ("frames_agreement", "frames_kappa", "roles_f1")] == ["1.0", "", ""]


def test_no_target_in_common(write):
    found = framecmp.agree(*(write(jsonl(record(TEXT, frame("X", target)))) for target in "ab"))
    assert found.frames == (0, None, None, None)
    assert (found.targets.f1, found.roles.f1) == (0, None)
    assert "no target in common" in found.warnings[0]


def test_a_graph_against_spans_in_either_order(tmp_path):
    spans, graphs = SAMPLES / "spans/system.jsonl", tmp_path / "gold.xml"
    run("convert", SAMPLES / "spans/gold.xml", graphs, "--to", "semantic")
    one, other = framecmp.agree(spans, graphs), framecmp.agree(graphs, spans)
    assert one.frames == other.frames == framecmp.agree(spans, SAMPLES / "spans/gold.xml").frames
    assert one.roles == other.roles._replace(a=other.roles.b, b=other.roles.a)


def test_swapping_changes_nothing_for_rows_on_one_target(write):
    a, b = (write(jsonl(*(record(TEXT, frame(*each)) for each in side))) for side in (["Xa", "Yb"], ["Ya", "Xa"]))
    one, other = framecmp.agree(a, b), framecmp.agree(b, a)
    assert (one.frames, one.targets) == (other.frames, other.targets._replace(a=other.targets.b, b=other.targets.a))


def annotator(names):
    """One sentence for each two letters, which are the frames of its two words. A dash is no frame."""
    return [
        record(f"a b {at}", *(frame(name, word) for name, word in zip(two, "ab", strict=True) if name != "-"), id=at)
        for at, two in enumerate(zip(names[::2], names[1::2], strict=True))
    ]


def alpha_by_definition(annotators):
    units = [[name for name in unit if name != "-"] for unit in zip(*annotators, strict=True)]
    units = [unit for unit in units if len(unit) > 1]
    names = [name for unit in units for name in unit]
    observed = sum((a != b) / (len(unit) - 1) for unit in units for a, b in itertools.permutations(unit, 2))
    expected = sum(a != b for a, b in itertools.permutations(names, 2)) / (len(names) - 1)
    return 1 - observed / expected


@pytest.mark.parametrize("seed", range(8))
def test_alpha_in_any_layout_and_order(write, seed):
    rng = random.Random(seed)
    annotators = ["".join(rng.choices("XXYZ--", k=16)) for _ in range(2 + seed % 3)]

    def file(names):
        records = annotator(names)
        if rng.random() < 0.6:
            records = [{**each, "frames": [one]} for each in records for one in each["frames"]]
            rng.shuffle(records)
        return write(jsonl(*records))

    files = list(map(file, annotators))
    for way, pair_by, on_mismatch in ((1, None, "zero"), (-1, None, "skip"), (1, "id", "skip")):
        found = framecmp.agree(*files[::way], pair_by=pair_by, on_mismatch=on_mismatch)
        assert found.frames.alpha == pytest.approx(alpha_by_definition(annotators))


def test_pairs_follow_the_arguments(write):
    files = [write(jsonl(*annotator(names))) for names in ("XXYY", "XYY-", "ZXYY")]
    found = json.loads(run("agree", *files, "--by", "frame", "--json").stdout)
    assert found["pairs"] == [framecmp.agree(*two, by="frame").to_dict() for two in itertools.combinations(files, 2)]
    assert [pair["frames"]["agreement"] for pair in found["pairs"]] == [2 / 3, 3 / 4, 1 / 3]
    assert found["confusions"] == [{"frames": ["X", "Y"], "count": 2}, {"frames": ["X", "Z"], "count": 2}]
    assert found["warnings"] == []
    rows = list(csv.DictReader(run("agree", *files, "--table", "csv").stdout.splitlines()))
    assert [float(row["frames_agreement"]) for row in rows] == [2 / 3, 3 / 4, 1 / 3]
    assert float(rows[0]["alpha_of_all"]) == found["frames"]["alpha"]


@pytest.mark.parametrize("number", [2, 3])
def test_agreements_pickle_and_show_in_a_notebook(write, number):
    found = framecmp.agree(*[write(jsonl(ONE), "a&b.jsonl")] * number)
    assert pickle.loads(pickle.dumps(found)).to_dict() == found.to_dict()
    assert found._repr_html_().count("a&amp;b.jsonl</td><td>1</td><td>1.0000</td>") == number * (number - 1) / 2


def test_by_fe(write):
    a = write(jsonl(record(TEXT, frame("X", "a", R="b", S="c"), frame("Y", "d", R="e"))))
    b = write(jsonl(record(TEXT, frame("X", "a", R="b", T="c"), frame("Z", "d", S="e"))))
    found = framecmp.agree(a, b, by="fe")
    assert list(found.by_fe.items()) == [("X.S", (0, 1, 0, 0)), ("X.T", (0, 0, 1, 0)), ("X.R", (1, 1, 1, 1))]
    assert found.to_dict()["confusions"] == [{"roles": ["X.S", "X.T"], "count": 1}]


def test_heads_forgive_a_boundary(write):
    a, b = (write(jsonl(record("The crew left", frame("X", "left", R=span)))) for span in ("The crew", "crew"))
    assert (framecmp.agree(a, b).roles.f1, framecmp.agree(a, b, match="heads").roles.f1) == (0, 1)


def test_one_graph_makes_all_pairs_match_heads(tmp_path):
    spans = SAMPLES / "spans/gold.xml", SAMPLES / "spans/system.jsonl"
    run("convert", spans[0], tmp_path / "gold.xml", "--to", "semantic")
    found = framecmp.agree(*spans, tmp_path / "gold.xml")
    assert all("match:heads" in pair.signature for pair in found.pairs)
    assert found.frames.alpha == framecmp.agree(*spans, spans[0]).frames.alpha


def test_one_annotator_may_leave_out_text_and_target(write):
    whole = write(jsonl(*annotator("X--Y")))
    short = write(jsonl({"id": 1, "frame": "Y", "target": "b"}, {"id": 0, "frame": "Z"}))
    assert framecmp.agree(whole, short).frames.agreement == framecmp.agree(short, whole).frames.agreement == 0.5
    with pytest.raises(framecmp.UsageError, match="without a text or a target"):
        framecmp.agree(whole, short, short)
    with pytest.raises(framecmp.UsageError, match="holds answers"):
        framecmp.agree(whole, write(jsonl({"id": 1, "response": "Y"})))


def test_two_annotators_side_by_side(write):
    table = write("text,target,one,two\na b,a,X,X\na b,b,X,Y\n", "both.csv")
    fields = {"fields": "frame=one", "system_fields": "frame=two"}
    assert framecmp.agree(table, table, **fields).frames.agreement == 0.5
    with pytest.raises(framecmp.UsageError, match="side by side"):
        framecmp.agree(table, table, table, **fields)


def test_a_warning_names_its_pair(write):
    a, b = write(jsonl(*annotator("XXYY"))), write(jsonl(*annotator("XX")))
    assert warned(framecmp.agree(a, a, b, on_mismatch="skip"), f"{a} / {b}: sentences that are not in")


def test_annotators_in_memory():
    annotators = ["XXYY", "XYY-", "ZXYY"]
    found = framecmp.agree(*(iter(annotator(names)) for names in annotators))
    assert found.frames.alpha == pytest.approx(alpha_by_definition(annotators))
    assert found.pairs[1].files == ("annotator 1", "annotator 3")


@pytest.mark.parametrize("name", ["X", "Y", "Z"])
def test_a_sentence_without_frames_counts_whichever_annotator_has_it(name):
    one, other = [record(TEXT, frame("X", "a"))], [record(TEXT, frame(name, "a"))]
    assert framecmp.agree([*one, record("Title")], other).scored == 2
    assert framecmp.agree(one, [*other, record("Title")]).scored == 2


def test_head_words_against_spans_are_matched_by_heads():
    found = framecmp.agree(SAMPLES / "spans/system.conll2009", SAMPLES / "spans/system.jsonl")
    assert "match:heads" in found.signature
    assert found.roles.matched


@pytest.fixture
def differing(write):
    same = record("Both agree", frame("X", "agree", R="Both"))
    a = record(TEXT, frame("X", "a", R="b", S="c", T="f"), frame("Y", "d", R="e"), frame("Y", "f"), id="s1")
    b = record(TEXT, frame("X", "a", R="b c", U="c"), frame("Z", "d", S="e"), id="s1")
    return write(jsonl(same, a), "ann.jsonl"), write(jsonl(b, same), "bo.jsonl")


def test_verbose_shows_only_the_sentences_that_differ(differing):
    assert run("agree", *differing, "-v").stdout.split("\n\n")[0].splitlines() == [
        "ann.jsonl:2, bo.jsonl:1",
        TEXT,
        '  X "a": S "c" (ann.jsonl) or U "c" (bo.jsonl)',
        '  X "a": R "b" (ann.jsonl) or R "b c" (bo.jsonl)',
        '  X "a": only T "f" (ann.jsonl)',
        '  "d": Y (ann.jsonl) or Z (bo.jsonl)',
        '  "f": only Y (ann.jsonl)',
    ]
    assert "Both agree" not in str(framecmp.agree(*differing, verbose=True))
    assert '  "d": Z (bo.jsonl) or Y (ann.jsonl)' in str(framecmp.agree(*differing[::-1], verbose=True))


@pytest.mark.parametrize("ending", ["csv", "tsv", "jsonl"])
def test_items_has_a_row_for_each_difference(differing, tmp_path, ending):
    path = tmp_path / f"out.{ending}"
    framecmp.agree(*differing, items=path)
    found = framecmp.agree(*differing, differing[0], items=path, verbose=True)
    lines = path.read_text().splitlines()
    rows = list(
        map(json.loads, lines) if ending == "jsonl" else csv.DictReader(lines, delimiter=",\t"[ending == "tsv"])
    )
    assert [len(pair.differences) for pair in found.pairs] == [5, 0, 5]
    assert [row["kind"] for row in rows] == ["role", "role", "role", "frame", "target"] * 2
    assert [rows[8][key] for key in ("a", "id", "target", "a_frame")] == [str(differing[1]), "s1", "d", "Z"]


def test_items_keeps_a_table_that_somebody_added_to(differing, tmp_path):
    path = tmp_path / "out.csv"
    framecmp.agree(*differing, items=path)
    path.write_text(judged := path.read_text().replace("\n", ",verdict\n"))
    assert "--force" in run("agree", *differing, "--items", path).stderr
    assert path.read_text() == judged
    assert run("agree", *differing, "--items", path, "--force").exit_code == 0
    assert "this is an input" in run("agree", *differing, "--items", differing[0], "--force").stderr


def test_intervals():
    def one_target_each(names):
        return annotator("".join(name + "-" for name in names))

    a, b = one_target_each("XXYY" * 100), one_target_each("XYXY" * 100)
    found = framecmp.agree(a, b, ci=True, samples=4000)
    # They agree as a fair coin would, within 0.5 ± 1.96 * 0.025. Chance is about 0.5, so kappa is twice the rest.
    assert found.intervals["frames.agreement"] == pytest.approx((0.451, 0.549), abs=0.006)
    for name in "frames.kappa", "frames.alpha":
        assert found.intervals[name] == pytest.approx((-0.098, 0.098), abs=0.012)
    assert (found.to_dict()["targets"]["f1_interval"], found.to_dict()["roles"]["f1_interval"]) == ([1, 1], None)
    assert "samples:4000" in found.signature
    assert framecmp.agree(b, a, ci=True, samples=4000).intervals == found.intervals
    group = framecmp.agree(a, b, a, ci=True, samples=500)
    low, high = group.to_dict()["frames"]["alpha_interval"]
    assert low < group.frames.alpha < high < low + 0.2
    assert f"({low:.4f} to {high:.4f})" in str(group)
