"""With no flag, the number is the right one, or the run stops."""

import shutil

import pytest
from hypothesis import given, settings

import framecmp
from tests import writers
from tests.helpers import LEXICON, SAMPLES, frame, jsonl, record, run, semantic, theme, triple, warned
from tests.strategies import span_corpora

TEXT = "The crew gave Oslo maps"
GAVE = frame("Giving", "gave", Donor="The crew")
OSLO = [{"name": "location", "span": "Oslo"}]


def scored(gold, system, **options):
    return framecmp.score(gold, system, **{"uniform": True, **options})


@pytest.mark.parametrize(
    ("in_gold", "in_system", "by_default", "with_flag"),
    [(OSLO, [], (2, 2, 2), (2, 2.5, 2)), ([], OSLO, (2, 2, 2), (2, 2, 2.5)), (OSLO, OSLO, (2.5,) * 3, (2.5,) * 3)],
)
def test_entities_count_if_both_sides_have_one(in_gold, in_system, by_default, with_flag):
    sides = [record(TEXT, GAVE, entities=in_gold)], [record(TEXT, GAVE, entities=in_system)]
    assert triple(result := scored(*sides)) == by_default
    assert ("entities:yes" in result.signature) == (by_default == with_flag)
    assert triple(scored(*sides, entities=True)) == with_flag


def test_only_a_sentence_that_nobody_annotated_is_left_out():
    system = [record(TEXT, GAVE), record("Go", frame("Departing", "Go"))]
    unannotated = [record(TEXT, GAVE), record("Go", annotated=False)]
    result = scored(unannotated, system)
    assert (triple(result), result.skipped, "unannotated:skip" in result.signature) == ((2, 2, 2), 1, True)
    for result in (
        scored(unannotated, system, keep_unannotated=True),
        scored([record(TEXT, GAVE), record("Go")], system),
    ):
        assert (triple(result), "unannotated" in result.signature) == ((2, 2, 3), False)


@pytest.mark.parametrize(
    ("gold", "options", "expected"),
    [
        ([frame("Giving", "gave")], {}, (1, 1, 1)),
        ([frame("Giving", "gave")], {"match": "heads"}, (1, 1, 1)),
        ([frame("Giving", "gave")], {"keep_unannotated": True}, (1, 1, 2)),
        ([frame("Giving", "gave")], {"keep_unannotated": True, "skip_unannotated": True}, (1, 1, 2)),
        ([frame("Giving", "gave")], {"preset": "lome-all"}, (1, 1, 2)),
        ([frame("Giving", "gave", Theme="maps")], {}, (1, 2, 2)),  # Somebody began to mark its roles.
        ([frame("Statement", "gave")], {}, (0, 1, 2)),  # The roles of a wrong frame are wrong in any case.
        ([frame("Giving", "maps")], {}, (0, 1, 2)),
    ],
)
def test_roles_that_nobody_marked(gold, options, expected):
    unfinished = [record(TEXT, *({**each, "finished": False} for each in gold))]
    assert triple(scored(unfinished, [record(TEXT, GAVE)], **options)) == expected


def test_head_words_against_spans(write):
    tokens = TEXT.split()
    spans = write(writers.jsonl([(tokens, [("Giving", [2], [("Donor", 0, 1), ("Theme", 4, 4)])])]))
    heads = write(writers.conll2009([(tokens, [("Giving", [2], [("Donor", 1, 1), ("Theme", 3, 3)])])]))
    for sides, match in ((spans, heads), "within"), ((heads, spans), "heads"):
        result = scored(*sides)
        assert (triple(result), f"match:{match}" in result.signature) == ((2, 3, 3), True)
        assert triple(scored(*sides, match="spans")) == (1, 3, 3)
    for options in {"preset": "span-args"}, {"rules": "legacy"}:
        with pytest.raises(framecmp.UsageError, match="--match spans"):
            scored(spans, heads, **options)


@pytest.mark.parametrize("options", [{}, {"preset": "lome-all"}, {"pair_by": "id"}])
def test_names_in_another_spelling(options):
    gold = [record(TEXT, frame("Giving_up", "gave", Co_donor="The crew"), id=1)]
    system = record(TEXT, frame("giving up", "gave", **{"CO-DONOR": "The crew"}), id=1)
    result = scored(gold, [system], **options)
    assert (triple(result), warned(result, "letter case, spaces or hyphens: 2")) == ((2, 2, 2), True)
    assert triple(scored(gold, [system], rules="legacy")) == (0, 2, 2)


def test_a_name_is_the_lexicons_if_the_gold_lacks_it():
    gold, system = [record(TEXT, frame("Giving", "gave"))], [record(TEXT, frame("Giving", "gave", theme="maps"))]
    assert triple(framecmp.score(gold, system, framenet=LEXICON)) == (1, 1, 2)  # Theme is core.


def test_a_name_of_the_gold_is_taken_as_written():
    gold = [record(TEXT, frame("Giving", "gave"), frame("giving", "maps"))]
    assert triple(scored(gold, [record(TEXT, frame("giving", "gave"))])) == (0, 2, 1)


@pytest.mark.parametrize("short", [frame("Giving", [9, 12], Donor=[0, 8]), frame("Giving", [9, 13], Donor=[0, 7])])
def test_ends_that_are_off_by_one_stop_the_run(short):
    right, wrong = [record(TEXT, frame("Giving", [9, 13], Donor=[0, 8]))], [record(TEXT, short)]
    for gold, system, side in (right, wrong, "system"), (wrong, right, "gold"):
        with pytest.raises(framecmp.InputError, match=f"<{side}>:1: most .* of the {side} end inside a word"):
            scored(gold, system)
    assert scored(wrong, wrong).total.f1 == 1


@pytest.mark.parametrize(("unknown", "stops"), [(3, False), (4, True)])
def test_a_lexicon_that_was_found_must_know_the_gold(monkeypatch, unknown, stops):
    roles = ["Giver"] * unknown + ["Donor"] * (100 - unknown)
    gold = [record(f"{TEXT} {n}", frame("Giving", "gave", **{role: "crew"})) for n, role in enumerate(roles)]
    monkeypatch.setenv("FRAMECMP_FRAMENET", str(LEXICON))
    assert framecmp.score(gold, gold, framenet=LEXICON).total.f1 == 1
    if stops:
        with pytest.raises(framecmp.LexiconError, match=r"Giving\.Giver.*--framenet"):
            framecmp.score(gold, gold)
    else:
        assert framecmp.score(gold, gold).total.f1 == 1


def test_a_file_that_nothing_reads_stops_the_run():
    files = SAMPLES / "spans/gold.xml", SAMPLES / "spans/system.jsonl"
    for flag in "--sentences", "--train", "--parses":
        result = run("score", *files, "--uniform", flag, SAMPLES / "spans/parses.conllu")
        assert (result.exit_code, result.stderr.startswith(flag)) == (2, True)


def test_a_sum_decides_for_all_its_sentences():
    golds = [record(TEXT, GAVE, entities=OSLO), record("Oslo"), record("Go", annotated=False)]
    systems = [record(TEXT, GAVE), record("Oslo", entities=OSLO), record("Go", frame("Departing", "Go"))]
    total = sum(scored([gold], [system]) for gold, system in zip(golds, systems, strict=True))
    assert triple(total) == (2, 2.5, 2.5)
    assert total.signature == scored(golds, systems).signature


@settings(max_examples=10)
@given(span_corpora())
def test_a_perfect_system_scores_one_with_no_flag(write, tmp_path, sentences):
    """The release has an entity, a sentence without frames and an unfinished frame. The parser labels them all."""
    release = tmp_path / "release"
    shutil.copytree(LEXICON, release, dirs_exist_ok=True)
    unfinished, unannotated = ["Crews", "sent", "it"], ["Go", "home"]
    xml = writers.release_xml([*sentences, (unfinished, [("Unfinished", [1], [])]), (unannotated, [])])
    entity = '<annotationSet><layer name="NER"><label name="person" start="0" end="4"/></layer></annotationSet>'
    xml = xml.replace('"Unfinished"', '"Giving" status="UNANN"').replace("it</text>", f"it</text>{entity}")
    write(xml, "release/fulltext/KBEval__atm.xml")
    converted = write(run("convert", release, "-", "--to", "jsonl").stdout)
    parsed = [
        *sentences,
        (unfinished, [("Giving", [1], [("Donor", 0, 0)])]),
        (unannotated, [("Departing", [0], [("Goal", 1, 1)])]),
    ]
    for writer in (*writers.WRITERS, *writers.ROW_WRITERS):
        needs = {"sentences": write(writers.token_lines(parsed))} if writer is writers.frame_elements else {}
        system = write(writer(parsed))
        assert framecmp.score(release, system, **needs).total.f1 == 1
        assert framecmp.score(converted, system, framenet=release, **needs).total.f1 == 1


def test_names_in_another_spelling_in_a_record_without_text():
    gold = [record(TEXT, GAVE, id=1)]
    system = [{"id": 1, "frames": [frame("giving", [9, 13], donor="The crew")]}]
    assert scored(gold, system).total.f1 == 1
    scorer = framecmp.Scorer(uniform=True)
    scorer.update(gold[0], {"id": 1, "frame": "giving", "target": "gave", "elements": {"donor": "The crew"}})
    assert scorer.result().total.f1 == 1


def test_a_head_word_far_into_a_long_text(score):
    text = f"Crews sent {'x' * 15_000} maps"
    gold = jsonl(record(text, frame("Giving", "sent", Theme=[11, len(text)])))
    assert triple(score(gold, semantic(theme("w4"), text=text), uniform=True)) == (2, 2, 2)
