import json
import re
import shutil

import pytest

import framecmp
from framecmp.scoring.presets import PRESETS
from tests import writers
from tests.helpers import LEXICON, ROOT, SAMPLES, frame, jsonl, record, run, triple, warned

FRAMES = {
    "Giving": ("Donor Theme", "give.v"),
    "Statement": ("Speaker Message", "Give.v say.v speak.v"),
    "Commitment": ("Speaker", ""),
    "Motion": ("Theme Path", "go.v run.v"),
}


def unit(lu, *args, **roles):
    return {**frame(*args, **roles), "lu": lu}


HE, SECOND_HE = [0, 2], [8, 10]
GOLD = [
    record(
        "Ann gave the old map up today",
        unit("GIVE.v", "Giving", [[4, 8], [21, 23]], Donor="Ann", Theme=[[9, 12], [13, 20]], Time="today"),
    ),
    record(
        "he said he went on",
        unit("say.v", "Statement", "said", Speaker=HE, Message="he went on"),
        unit("go.v", "Motion", "went on"),
    ),
    record(
        "Bo gave word and ran",
        unit("give.v", "Giving", [3, 7], Donor="Bo"),
        unit("give.v", "Statement", [3, 7], Speaker="Bo"),
        unit("run.v", "Motion", "ran", Theme="Bo"),
    ),
    record("Nice day"),
    record("Cy ran far and fast home", unit("run.v", "Motion", "ran", Path=[[7, 10], [20, 24]])),
    record("Di spoke", unit("speak.v", "Statement", "spoke", Speaker="Di")),
]
SYSTEM = [
    record(
        "Ann gave the old map up today",
        frame("Giving", [[4, 8], [21, 23]], Donor="Ann", Theme="the old map", Mood="today"),
    ),
    record(
        "he said he went on",
        frame("Statement", "said", Speaker=SECOND_HE, Message="he went on"),
        frame("Motion", "went on", Theme=SECOND_HE),
    ),
    record("Bo gave word and ran", frame("Statement", "gave", Speaker="Bo"), frame("Motion", "word", Theme="Bo")),
    record("Nice day", frame("Giving", "day", Donor="Nice"), frame("Motion", "day", Donor="Nice")),
    record("Cy ran far and fast home", frame("Motion", "ran", Path="home")),
    record("Di spoke", frame("Commitment", "spoke", Speaker="Di")),
]

# Matched, gold and system, each a sum over the sentences that count.
EXPECTED = {
    "sesame-targets": (2 + 3 + 1 + 1 + 1, 2 + 3 + 2 + 1 + 1, 2 + 3 + 2 + 1 + 1),
    "lin-targets": (1 + 2 + 1 + 1 + 1, 1 + 2 + 2 + 1 + 1, 1 + 2 + 2 + 1 + 1),
    "lome-targets": (1 + 2 + 1 + 0 + 1 + 1, 1 + 2 + 3 + 0 + 1 + 1, 1 + 2 + 2 + 2 + 1 + 1),
    "lin-frames": (1 + 2 + 0 + 1 + 0, 7, 7),
    "lome-frames": (1 + 2 + 1 + 0 + 1 + 0, 8, 9),
    "frame-id": (1 + 2 + 1 + 1 + 0, 8, 8),
    "frame-id-ambiguous": (1 + 1, 1 + 2, 1 + 2),
    "fst-frames": (2 + 2 + 1 + 1 + 0, 9, 9),
    "lin-roles": (1 + 1 + 0 + 1 + 0, 4 + 2 + 2 + 2 + 1, 3 + 3 + 2 + 1 + 1),
    "lome-roles": (1 + 1 + 2 + 0 + 1 + 0, 4 + 2 + 3 + 0 + 2 + 1, 3 + 3 + 2 + 2 + 1 + 1),
    "lome-all": (5 + 4, 8 + 12, 9 + 12),
    "cfn-roles": (1 + 1 + 1 + 0 + 1 + 1, 4 + 2 + 3 + 0 + 2 + 1, 3 + 3 + 2 + 1 + 1 + 1),
    "cfn-spans": (17 + 8 + 2 + 0 + 4 + 2, 17 + 10 + 4 + 0 + 7 + 2, 17 + 10 + 4 + 4 + 4 + 2),
    "sesame-args": (1 + 1 + 1 + 0 + 0, 2.5 + 2 + 3 + 1 + 1, 2.5 + 3 + 2 + 1 + 1),
    "span-args": (1 + 1 + 1 + 1 + 0, 3.5 + 2 + 3 + 2 + 1, 2.5 + 3 + 2 + 1 + 1),
    "scaffold-args": (2 + 1 + 1 + 1 + 0, 2.5 + 2 + 3 + 2 + 1, 2.5 + 2 + 2 + 1 + 1),
    "llm-args": (1 + 2 + 1 + 1 + 0, 3 + 2 + 3 + 1 + 1, 3 + 3 + 2 + 1 + 1),
    "fst-args": (2 * 1 + 2 + 1 + 1 + 0, 2 * 3.5 + 2 + 3 + 2 + 1, 2 * 3 + 3 + 2 + 1 + 1),
    "semafor-args": (1 + 1 + 1 + 1 + 0, 2.5 + 2 + 3 + 2 + 1, 2.5 + 3 + 2 + 1 + 1),
    "semafor": (4 + 5, 10.5 + 7, 9.5 + 7),
    "semeval07": (10.6, 17.5, 16.5),  # The last frame and its role earn 0.8 each.
}


@pytest.fixture
def lexicon(write):
    def described(name, core, units):
        elements = [f'<fe name="{role}" coreType="Core"/>' for role in core.split()]
        elements += ['<fe name="Time" coreType="Peripheral"/>', *(f'<lexUnit name="{lu}"/>' for lu in units.split())]
        return f'<frame name="{name}">{"".join(elements)}</frame>'

    frames = "".join(described(name, *rest) for name, rest in FRAMES.items())
    folder = write(f"<frames>{frames}</frames>", "lexicon/frames.xml").parent
    shutil.copy(LEXICON / "frRelation.xml", folder)
    return folder


@pytest.fixture
def pair(write):
    return write(jsonl(*GOLD)), write(jsonl(*SYSTEM))


def test_every_two_presets_differ_on_the_pair():
    assert EXPECTED.keys() == PRESETS.keys()
    assert len(set(EXPECTED.values())) == len(EXPECTED)


@pytest.mark.parametrize("preset", EXPECTED)
def test_score_and_scorer(pair, lexicon, preset):
    result = framecmp.score(*pair, framenet=lexicon, preset=preset)
    scorer = framecmp.Scorer(framenet=lexicon, preset=preset)
    for gold, system in zip(GOLD, SYSTEM, strict=True):
        scorer.update(gold, system)
    assert triple(result) == triple(scorer.result()) == EXPECTED[preset]
    assert (f"|preset:{preset}|" in result.signature) == (not preset.startswith("sem"))


@pytest.mark.parametrize("preset", EXPECTED)
def test_every_view_adds_up_to_the_total(pair, lexicon, preset, tmp_path):
    call = "score", *pair, "--framenet", lexicon, "--preset", preset, "-v", "--by", "frame", "--analyze", "--ci"
    assert run(*call, "--samples", 50, "--html", tmp_path / "page.html").exit_code == 0
    found = json.loads(run(*call, "--samples", 50, "--json").stdout)
    matched, gold, system = EXPECTED[preset]
    assert sum(each["total"]["system"] for each in found["details"]) == system
    assert sum(each["gold"] for each in found["by_frame"].values()) == gold
    assert sum(each["system_lost"] for each in found["causes"].values()) == pytest.approx(system - matched)
    assert sum(each["gold_lost"] for each in found["causes"].values()) == pytest.approx(gold - matched)


def test_compare(pair, lexicon):
    found = json.loads(run("compare", *pair, pair[0], "--framenet", lexicon, "--preset", "frame-id", "--json").stdout)
    assert [system["total"]["f1"] for system in found["systems"]] == [5 / 8, 1]


def test_metrics_has_every_preset(pair, lexicon):
    found = framecmp.metrics(*pair, framenet=lexicon)
    assert {name: triple(result) for name, result in found.items()} == {
        name: counts for name, counts in EXPECTED.items() if not name.startswith("cfn")
    }
    assert found.default.total == framecmp.score(*pair, framenet=lexicon).total
    for name, row in found.to_dict()["metrics"].items():
        assert row["signature"] == framecmp.score(*pair, framenet=lexicon, preset=name).signature
        assert row["borne_out"] == (row["given"] == "nothing")


def test_uniform_is_advised_only_where_it_would_help(pair):
    assert "--uniform" in framecmp.metrics(*pair).unavailable["span-args"]
    reasons = framecmp.metrics(*pair, uniform=True).unavailable
    assert set(reasons) == {"semeval07", "frame-id-ambiguous"}
    assert all("--framenet" in reason and "even with --uniform" in reason for reason in reasons.values())


def test_rows_of_metrics_add_up(pair, lexicon):
    for row in framecmp.metrics(*pair, framenet=lexicon).values():
        assert ((row + row).total, (row + row).scored) == (row.total + row.total, 2 * row.scored)


def test_metrics_says_why_a_row_is_missing(pair, lexicon):
    assert "no lexical unit" in framecmp.metrics(*pair[::-1], framenet=lexicon).unavailable["frame-id-ambiguous"]
    found = framecmp.metrics(*pair[::-1])
    assert "no FrameNet lexicon" in found.unavailable["default"]
    assert triple(found["lome-all"]) == (9, 21, 20)
    semantic = framecmp.metrics(SAMPLES / "gold.xml", SAMPLES / "system.xml", framenet=LEXICON)
    assert list(semantic) == ["semeval07", "semafor", "semafor-args"]
    assert semantic.not_borne_out == ["semafor-args"]
    assert "semantic XML" in semantic.unavailable["frame-id"]


def test_metrics_sets_apart_what_perl_would_not_pair(write):
    sentences = [(text.split(), [("Giving", [0], [])]) for text in ("a b", "c d")]
    found = framecmp.metrics(*(write(writers.release_xml(sentences[::way])) for way in (1, -1)), framenet=LEXICON)
    assert found["frame-id"].total.f1 == 1
    assert "by position" in found.unavailable["semafor"]


@pytest.mark.parametrize(
    ("style", "row"),
    [
        ("markdown", "| frame-id | Hartmann et al. 2017 | targets (not met) | 5 | 0.6250 | 0.6250 | 0.6250 |"),
        ("latex", r"lin-frames & Lin et al. 2021 & nothing & 5 & 0.5714 & 0.5714 & 0.5714 \\"),
        ("csv", "llm-args,frames,False,5,0.5,0.5,0.5,framecmp:"),
    ],
)
def test_tables(pair, lexicon, style, row):
    assert row in run("metrics", *pair, "--framenet", lexicon, "--table", style).stdout


def test_an_assumption_that_fails_is_warned_of(score):
    gold, other_frame = (jsonl(record("a b", frame(name, "a", X="b"))) for name in "AB")
    assert not warned(score(gold, other_frame, preset="frame-id"), "given")
    for preset in ("llm-args", "semafor-args"):
        assert warned(score(gold, other_frame, preset=preset), "frames were given")
    assert warned(score(gold, jsonl(record("a b", frame("A", "b"))), preset="frame-id"), "targets were given")


def test_a_target_takes_only_the_first_frames(score):
    gold, system = (jsonl(record("a", *(frame(name, [0, 1]) for name in names))) for names in ("A", "BA"))
    assert triple(score(gold, system, preset="frame-id")) == (0, 1, 1)


def test_repeats_count(score):
    gold, system = (jsonl(record("a b", *[frame("A", [0, 1], X="b")] * times)) for times in (2, 3))
    assert triple(score(gold, system, preset="lome-all")) == (4, 4, 6)


@pytest.mark.parametrize(
    "flags",
    ["--partial", "--only frames", "--rules legacy", "--match heads", "--skip-unannotated"],
)
def test_a_flag_that_contradicts_the_preset(pair, flags):
    result = run("score", *pair, "--preset", "lome-all", *flags.split())
    assert (result.exit_code, f"{flags} contradicts" in result.stderr) == (2, True)


def test_presets_refuse_what_they_cannot_count(pair, lexicon):
    with pytest.raises(framecmp.InputError, match=r":1: .*no lexical unit"):
        framecmp.score(*pair[::-1], framenet=lexicon, preset="frame-id-ambiguous")
    with pytest.raises(framecmp.UsageError, match="semantic XML"):
        framecmp.score(SAMPLES / "gold.xml", SAMPLES / "gold.xml", preset="lin-frames")
    bare = lexicon / "frames.xml"
    bare.write_text(re.sub("<lexUnit.*?>", "", bare.read_text()))
    with pytest.raises(framecmp.LexiconError, match="no lexical units"):
        framecmp.score(*pair, framenet=lexicon, preset="frame-id-ambiguous")


def test_only_targets(pair):
    result = framecmp.score(*pair, only="targets")
    assert triple(result) == triple(result.by_kind["target"]) == (6, 7, 8)
    gold = SAMPLES / "gold.xml"
    assert (
        framecmp.score(gold, gold, only="targets").total
        == framecmp.score(gold, gold, only="frames", uniform=True).total
    )


def test_target_files_score_only_as_targets(write):
    gold = writers.sesame([(["Ann", "gave"], [("Giving", [1], [])])])
    columns = [line.split("\t") for line in gold.splitlines() if line]
    columns[1][12:14] = "give.v", "_"
    files = write(gold), write("".join("\t".join(line) + "\n" for line in columns))
    assert triple(framecmp.score(*files, only="targets")) == (1, 1, 1)
    assert list(framecmp.metrics(*files)) == ["sesame-targets", "lin-targets", "lome-targets"]
    with pytest.raises(framecmp.UsageError, match="--only targets"):
        framecmp.score(*files, uniform=True)
    assert framecmp.agree(*files).frames is None


def test_the_manual_has_the_table_of_the_code():
    page = (ROOT / "docs/papers.md").read_text("utf-8")
    rows = re.findall(r"^\| `([\w-]+)` \| (.*) \| (.*) \| (.*) \|$", page, re.MULTILINE)
    assert rows == [(name, preset.source, preset.given, preset.counts) for name, preset in PRESETS.items()]


def test_pieces_that_overlap_are_not_joined(score):
    gold = jsonl(record("Ann gave old maps", frame("Giving", "gave", Theme="old maps")))
    overlapping, touching = (
        jsonl(record("Ann gave old maps", frame("Giving", "gave", Theme=[first, "maps"])))
        for first in ("old maps", "old")
    )
    assert triple(score(gold, overlapping, preset="lin-roles")) == (1, 1, 2)
    assert triple(score(gold, touching, preset="lin-roles")) == (1, 1, 1)


def test_a_wrong_frame_counts_as_often_as_the_one_that_it_stands_for():
    gold = record("Bo set off", frame("A", [[3, 6], [7, 10]]), frame("B", [3, 10]))
    system = record("Bo set off", frame("A", [3, 10]), frame("C", [3, 10]))
    assert triple(framecmp.score([gold], [system], preset="fst-frames")) == (2, 3, 3)
