import json
import re

import pytest
from hypothesis import assume, given, settings

import framecmp
from tests import writers
from tests.helpers import (
    LEXICON,
    SAMPLES,
    TEXT,
    annotation,
    frame,
    fulltext,
    jsonl,
    layer,
    record,
    run,
    semantic,
    theme,
    triple,
    warned,
)
from tests.strategies import span_corpora

GIVING = frame("Giving", "sent", Theme="a pile of old maps", Recipient="to Oslo and Bergen")
AMOUNT = frame("Amount", "pile", Quantity="pile", Things="of old maps")
SUPPORTED = fulltext(annotation("Commitment", layer("Target", ("Target", 13, 16)), layer("Noun", ("Supp", 6, 9))))


@pytest.fixture
def convert(tmp_path):
    def converted(path, to="semantic", *flags):
        out = tmp_path / f"{path.name}.{to}"
        result = run("convert", path, out, "--to", to, "--framenet", LEXICON, "--force", *flags)
        assert result.exit_code == 0, result.stderr
        return out

    return converted


def items(path, **options):
    described = framecmp.score(path, path, framenet=LEXICON, verbose=True, **options).to_dict()
    golds = [item["gold"] for sentence in described["details"] for item in sentence["items"]]
    return [(gold["name"], (gold["filler"] or gold["target"])["words"]) for gold in golds]


def test_the_graph_of_a_sentence(write, convert):
    out = convert(write(jsonl(record(TEXT, GIVING, AMOUNT, entities=[{"name": "location", "span": "Oslo"}]))))
    assert items(out) == [
        ("Giving", "sent"),
        ("Recipient", "Oslo + Bergen"),
        ("Theme", "maps"),
        ("Amount", "pile"),
        ("Quantity", "pile"),
        ("Things", "maps"),
        ("location", "Oslo"),
    ]
    graph = next(framecmp.read(out)).graph
    assert (graph.nodes["p02"]["transparent"], graph.nodes["p02"]["denoted"]) == (True, ("Quantity",))
    assert (graph.nodes["w07"]["start"], graph.nodes["w07"]["end"]) == (25, 28)
    assert {"p01", "p02"} <= set(graph["00"])
    (theme,) = [ref for ref, edge in graph["p01"].items() if edge["fes"] == ("Theme",)]
    assert graph[theme]["p02"]["head"]


def test_a_noun_is_transparent_only_with_its_content(write, convert):
    assert ("Theme", "pile") in items(convert(write(jsonl(record(TEXT, GIVING, frame("Amount", "pile"))))))


def test_supports_and_broken_fes(write, convert):
    assert items(convert(write(SUPPORTED))) == [("Commitment", "pile"), ("", "pile")]
    assert convert(SAMPLES / "spans/gold.xml").read_text().count('FE="Message"') == 1


def test_two_targets_in_one_word_stay_two(write, convert):
    content = jsonl(record("twenty-five ships", frame("Amount", [0, 6]), frame("Amount", [7, 11])))
    assert items(convert(write(content))) == [("Amount", "twenty"), ("Amount", "five")]


@settings(max_examples=40)
@given(span_corpora())
def test_graphs_are_valid_and_hold_the_items_of_match_heads(write, convert, sentences):
    source = write(writers.jsonl(sentences))
    out = convert(source)
    assert run("validate", out, "--strict").exit_code == 0
    assert items(out) == items(source, match="heads")
    assert framecmp.score(out, source, framenet=LEXICON).total.f1 == 1


@pytest.mark.parametrize("name", ["Quantity", "How much"])
def test_a_denoted_fe_of_several_words_scores_1_against_its_conversion(write, convert, name):
    lexicon = write(
        LEXICON.joinpath("frames.xml").read_text().replace('"pile.n"', '"a pile.n"'), "own/frames.xml"
    ).parent
    source = write(jsonl(record(TEXT, frame("Amount", "a pile", Things="of old maps", **{name: "a pile"}))))
    out = convert(source, "semantic", "--framenet", lexicon)
    assert 'Transparent="True"' in out.read_text()
    assert triple(framecmp.score(out, source, framenet=lexicon, uniform=True)) == (3, 3, 3)


def test_a_conversion_by_tags_scores_1_though_it_keeps_no_tags(write, convert):
    tags = annotation("", layer("PENN", ("NNS", 0, 4), ("VVD", 6, 11), ("NNS", 13, 16)))
    event = annotation("Statement", layer("Target", ("Target", 18, 21)), layer("FE", ("Message", 0, 16)))
    source = write(fulltext(tags, event, text="Crews bought maps said Ada"))
    out = convert(source)
    assert ("Message", "bought") in items(out)
    assert framecmp.score(out, source, framenet=LEXICON).total.f1 == 1


def test_a_span_takes_no_head_from_outside_itself(score):
    pile = '<P ID="a" Frame="Amount" Target="w4" Transparent="True"><E Ref="w7" SemHead="True"/></P>'
    system = jsonl(record(TEXT, frame("Giving", "sent", Theme="pile")))
    assert triple(score(semantic(theme("a", pile)), system)) == (1, 3, 2)


@pytest.mark.parametrize("to", ["semantic", "fulltext", "jsonl"])
def test_entities_are_written_cut(write, convert, to):
    source = write(fulltext(annotation("", layer("NER", ("date", 49, 70), ("person", 60, 70)))))
    out = convert(source, to)
    assert run("validate", out).exit_code == 0
    assert items(out, keep_unannotated=True) == [("date", "today")]
    assert triple(framecmp.score(out, source, framenet=LEXICON, match="heads", keep_unannotated=True)) == (0.5,) * 3


@settings(max_examples=25)
@given(span_corpora())
def test_span_formats_go_there_and_back(write, convert, sentences):
    source = write(writers.sesame(sentences))
    for to in ("fulltext", "jsonl"):
        assert framecmp.score(source, convert(source, to), uniform=True).total.f1 == 1


def test_entities_go_there_and_back_even_past_the_end(write, convert):
    source = write(fulltext(annotation("", layer("NER", ("location", 33, 36), ("date", 49, 70)))))
    back = convert(convert(source, "jsonl"), "fulltext")
    assert triple(framecmp.score(source, back, uniform=True, keep_unannotated=True)) == (1, 1, 1)


def losses(path, to, *flags):
    result = run("convert", path, "-", "--to", to, "--framenet", LEXICON, *flags)
    assert result.exit_code == 0, result.stderr
    return {what: int(count) for what, count in re.findall(r"warning: (.*): (\d+) \(first", result.stderr)}


IDS, TAGS = "sentences whose IDs", "sentences whose part-of-speech tags"
SUPPORTS, UNITS = "frames whose supports", "frames whose lexical units"


@pytest.mark.parametrize(
    ("to", "not_held"),
    [
        ("semantic", [IDS, TAGS, UNITS]),
        ("fulltext", [IDS, TAGS, SUPPORTS]),
        ("jsonl", [TAGS, SUPPORTS]),
        ("tags", [SUPPORTS, "named entities that"]),
        ("senseval", [IDS, TAGS, SUPPORTS, UNITS, "FEs that", "named entities that"]),
        ("neleval", [IDS, TAGS, SUPPORTS, UNITS, "FEs that", "frames that"]),
    ],
)
def test_each_kind_of_loss_is_counted(write, to, not_held):
    null = '<layer name="FE"><label name="Addressee" itype="INI"/><label name="Message" itype="DNI"/></layer>'
    layers = layer("Target", ("Target", 13, 16)), layer("FE", ("Speaker", 0, 4)), layer("FE", ("Time", 0, 4), rank=2)
    others = layer("GF", ("Ext", 0, 4)), layer("PT", ("NP", 0, 4)), layer("Noun", ("Supp", 6, 9), ("Gov", 6, 9))
    content = fulltext(
        annotation("", layer("PENN", ("NNS", 0, 4)), layer("NER", ("location", 33, 36))),
        annotation("Commitment", null, *layers, *others).replace("frameName", 'luName="pile.n" frameName'),
        annotation("Giving"),
    )
    path = write(content.replace("<sentence>", '<sentence ID="7">'))
    assert losses(path, to) == {
        "annotations without a target, which are no frames": 1,
        "labels of other layers, such as GF and PT, or of a rank above 1, which were left out": 4,
        "null instantiations, which were left out": 2,
        **{f"{what} --to {to} leaves out": 1 for what in not_held},
    }
    assert "GF and PT" in list(losses(path, to))[-1]
    assert not warned(framecmp.score(path, path, uniform=True), "left out")


def test_other_readers_count_their_losses(write):
    tiger = """<corpus><s id="1"><graph><terminals><t id="a" word="Go"/></terminals></graph><sem><frames>
    <frame name="Departing"><target><fenode idref="a"/></target><fe name="Theme"/></frame>
    </frames></sem></s></corpus>"""
    frames = [{"id": "Departing", "span": [0, 0], "frameElements": [{"id": "Theme", "span": None}]}]
    for content in tiger, jsonl({"sentence": "Go", "tokens": ["Go"], "frames": frames}):
        assert losses(write(content), "jsonl") == {"null instantiations, which were left out": 1}
    sets = [{"rank": rank, "frameElements": []} for rank in (1, 0, 2)]
    frames = [{"target": {"name": "Departing", "start": 0, "end": 1}, "annotationSets": sets}]
    worse = {"analyses ranked below a target's best, which were left out": 2}
    assert losses(write(jsonl({"tokens": ["Go"], "frames": frames})), "jsonl") == worse
    rows = "".join(f"{rank}\t0.5\t1\tDeparting\tgo.v\t0\tGo\t0\n" for rank in (1, 0, 2))
    assert losses(write(rows), "jsonl", "--sentences", write("Go\n")) == worse


def test_a_span_inside_a_word_is_counted_and_leaves_the_words_alone(write, convert):
    source = write(jsonl(record("FYI-I left", frame("Departing", "left", Theme=[4, 5]))))
    assert losses(source, "semantic")["FEs that start or end inside a word, and were given the whole word"] == 1
    bare = write(jsonl(record("FYI-I left", frame("Departing", "left"))))
    assert triple(framecmp.score(convert(source), convert(bare), uniform=True)) == (1, 2, 1)


@pytest.mark.parametrize("twin", [{}, {"Things": "of old maps"}, {"Things": "of old"}, {"Time": "today"}], ids=str)
@pytest.mark.parametrize("order", [1, -1])
def test_a_frame_that_stands_twice_on_a_target_is_written_once(write, convert, twin, order):
    outer = frame("Statement", "today", Message="a pile", Topic="a pile of old", Speaker="pile of old maps")
    twins = [AMOUNT, frame("Amount", "pile", **twin)][::order]
    source = write(jsonl(record(TEXT, outer, *twins, entities=[{"name": "location", "span": "Oslo"}] * 2)))
    out = convert(source)
    assert run("validate", out, "--strict").exit_code == 0
    assert items(out) == items(source, match="heads")


def test_the_2007_wrappers_stand_in_order(convert):
    tags = [
        line.split()[0].strip("<>") for line in convert(SAMPLES / "spans/gold.xml", "fulltext").read_text().splitlines()
    ]
    assert tags[1:8] == [
        "corpus",
        "documents",
        "document",
        "paragraphs",
        "paragraph",
        "sentences",
        "sentence",
    ]
    assert tags[9:15] == ["annotationSets", "annotationSet", "layers", "layer", "labels", "label"]


def test_heads_forgive_a_determiner_by_rules_and_by_trees():
    args = SAMPLES / "spans/gold.xml", SAMPLES / "spans/system.conll"
    by_rules = framecmp.score(*args, framenet=LEXICON, match="heads")
    by_trees = framecmp.score(*args, framenet=LEXICON, match="heads", parses=SAMPLES / "spans/parses.conllu")
    assert triple(by_rules) == triple(by_trees) == (5.5 + 1, 10.5, 10)
    assert warned(by_rules, "function words")
    assert not warned(by_trees, "function words")
    assert by_rules.signature != by_trees.signature


def test_equal_spans_match_whatever_other_frames_the_system_has(score):
    assert triple(score(jsonl(record(TEXT, GIVING, AMOUNT)), jsonl(record(TEXT, GIVING)), match="heads")) == (
        3,
        6,
        3,
    )


def test_supports_count_only_if_both_formats_hold_them(score):
    assert triple(score(SUPPORTED, SUPPORTED, match="heads")) == (1.5, 1.5, 1.5)
    one_sided = score(SUPPORTED, jsonl(record(TEXT, frame("Commitment", "pile"))), match="heads")
    assert triple(one_sided) == (1, 1, 1)
    assert warned(one_sided, "supports are left out")


def test_a_semantic_gold_against_spans(write, convert):
    source = write(jsonl(record(TEXT, GIVING, AMOUNT)))
    assert triple(framecmp.score(convert(source), source, framenet=LEXICON)) == (6, 6, 6)


def conllu(*rows):
    return "".join(f"{number}\t{form}\t_\t_\t_\t_\t{head}\t{relation}\t_\t_\n" for number, form, head, relation in rows)


def test_trees_of_another_language(write, convert):
    trees = conllu(
        (1, "Salpa", 0, "root"), ("2-3", "dal", "_", "_"), (2, "da", 4, "case"), (3, "il", 4, "det"),
        (4, "porto", 1, "obl"), (5, "vecchio", 4, "amod"), (6, "o", 7, "cc"), (7, "molo", 4, "conj"),
    )  # fmt: skip
    source = write(jsonl(record("Salpa dal porto vecchio o molo", frame("Departing", "Salpa", Source=[6, 30]))))
    assert ("Source", "porto + molo") in items(convert(source, "semantic", "--parses", write(trees)))
    with pytest.raises(framecmp.InputError, match="has no tree"):
        items(source, match="heads", parses=write(conllu((1, "Altro", 0, "root"))))
    with pytest.raises(framecmp.InputError, match="does not lead to the root"):
        items(source, match="heads", parses=write(conllu((1, "a", 2, "dep"), (2, "b", 1, "dep"))))


def test_the_bridges_agree_with_the_frame_scorer(convert):
    gold, system = SAMPLES / "gold.xml", SAMPLES / "system.xml"
    senses = framecmp.tasks.wsd(convert(gold, "senseval"), convert(system, "senseval"))
    assert (senses.correct, senses.total, senses.attempted) == (4, 6, 5)
    swapped = framecmp.tasks.wsd(convert(system, "senseval"), convert(gold, "senseval"))
    assert (swapped.attempted, warned(swapped, "the gold lacks")) == (5, True)
    measures = framecmp.tasks.link(convert(gold, "neleval"), convert(system, "neleval")).measures
    assert (measures["strong_mention_match"].f1, measures["strong_typed_mention_match"].f1) == (1, 0.5)
    senses = framecmp.tasks.wsd(
        *(convert(SAMPLES / "spans" / name, "senseval") for name in ("gold.xml", "system.conll"))
    )
    assert (senses.correct, senses.total, senses.attempted) == (2, 3, 3)


def test_a_semantic_gold_meets_the_supports_of_a_release(write, convert):
    source = write(SUPPORTED)
    assert triple(framecmp.score(convert(source), source, framenet=LEXICON)) == (1.5, 1.5, 1.5)


def test_a_bare_first_sentence_does_not_pass_for_the_release_layout(score):
    gold = SUPPORTED.replace("<doc>", "<doc><sentence><text>Hi</text><annotationSet/></sentence>")
    system = writers.xml_2007([(["Hi"], []), (TEXT.split(), [("Commitment", [3], [])])])
    assert triple(score(gold, system.replace("<annotationSets></annotationSets>", ""), match="heads")) == (1, 1, 1)


def records(path):
    return [json.loads(line) for line in path.read_text().splitlines()]


def test_a_taggers_row(write, convert):
    theme = [[6, 14], [30, 34]]
    leaving = {**frame("Departing", [[16, 19], [20, 23]], Theme=theme, Source="Oslo"), "lu": "set off.v"}
    source = write(
        jsonl(record("Then, the crew (set off) Oslo, too.", leaving), record("Hi"), record("Go", frame("Motion", "Go")))
    )
    first, second = records(convert(source, "tags"))
    assert first == {
        "tokens": ["Then", ",", "the", "crew", "(", "set", "off", ")", "Oslo", ",", "too", "."],
        "lu": "set off.v",
        "frame": "Departing",
        "target_tokens": [5, 6],
        "tags": ["O", "O", "B-Theme", "I-Theme", "O", "O", "O", "O", "B-Source", "O", "B-Theme", "O"],
    }
    assert second == {"tokens": ["Go"], "lu": "", "frame": "Motion", "target_tokens": [0], "tags": ["O"]}
    assert losses(source, "tags") == {"sentences without frames, which --to tags leaves out": 1}


def test_rows_keep_the_inputs_tokens_tags_and_ids(write, convert):
    tags = annotation("", layer("PENN", ("NP", 0, 3), ("VVD", 5, 8)))
    content = fulltext(tags, annotation("Departing", layer("Target", ("Target", 5, 8))), text="U.S. left don't")
    (row,) = records(convert(write(content.replace("<sentence>", '<sentence ID="7">')), "tags"))
    assert (row["id"], row["tokens"], row["pos"]) == ("7", ["U.S.", "left", "don't"], ["NP", "VVD", "_"])


@pytest.mark.parametrize(
    ("text", "target", "role", "tokens"),
    [
        ("FYI-I left", "left", [4, 5], ["FYI-", "I", "left"]),
        ("船员在2020年离开", "离开", "船员", [*"船员在", "2020", *"年离开"]),
    ],
)
def test_no_span_ends_inside_a_token(write, convert, text, target, role, tokens):
    source = write(jsonl(record(text, frame("Departing", target, Theme=role))))
    out = convert(source, "tags")
    assert records(out)[0]["tokens"] == tokens
    assert triple(framecmp.score(source, out, uniform=True)) == (2, 2, 2)


def test_of_roles_that_overlap_the_longest_is_kept(write, convert):
    source = write(jsonl(record(TEXT, frame("Giving", "sent", Manner="old", Theme="old maps", Time="never"))))
    assert records(convert(source, "tags"))[0]["tags"] == ["O"] * 5 + ["B-Theme", "I-Theme"] + ["O"] * 5
    counted = losses(source, "tags")
    assert counted["roles left out because they overlap a longer one, which BIO tags cannot hold"] == 1
    assert counted["roles left out because they cover no word of their sentence"] == 1


@settings(max_examples=25)
@given(span_corpora())
def test_rows_lose_only_what_is_counted(write, convert, sentences):
    source = write(writers.jsonl(sentences))
    assume(any(frames for _, frames in sentences))
    lost = sum(count for what, count in losses(source, "tags").items() if what.startswith("roles"))
    matched, gold, system = triple(framecmp.score(source, convert(source, "tags"), uniform=True))
    assert (matched, gold - matched) == (system, lost)


def test_datasets_loads_the_rows(write, convert, tmp_path):
    datasets = pytest.importorskip("datasets")
    later = record(TEXT, {**GIVING, "lu": "send.v", "finished": False}, id="b")
    out = convert(write(jsonl(record("Go", frame("Motion", "Go")), later)), "tags")
    rows = datasets.Dataset.from_json(str(out), cache_dir=str(tmp_path / "datasets"), chunksize=10)
    assert rows.to_list() == records(out)


def unfinished_release(write):
    finished = annotation("Giving", layer("Target", ("Target", 6, 9)), layer("FE", ("Donor", 0, 4)))
    unfinished = annotation("Amount", layer("Target", ("Target", 13, 16))).replace(
        "frameName", 'status="UNANN" frameName'
    )
    others = f"<sentence><text>Hi</text></sentence><sentence><text>Here is a big pile</text>{unfinished}</sentence>"
    return write(
        fulltext(finished, unfinished).replace("</doc>", others.replace('"13" end="16"', '"14" end="17"') + "</doc>")
    )


def state(path):
    return [(each.is_annotated, [a.status == "UNANN" for a in each.annotations]) for each in framecmp.read(path)]


def test_what_was_unannotated_or_unfinished_stays_so(write, convert):
    source = unfinished_release(write)
    as_jsonl = convert(source, "jsonl")
    expected = [(True, [False, True]), (False, []), (True, [True])]
    assert state(as_jsonl) == state(convert(as_jsonl, "fulltext")) == expected
    assert [row["finished"] for row in records(convert(source, "tags"))] == [True, False, False]
    counted = losses(source, "semantic")
    assert counted["unannotated sentences, which --to semantic writes as having no frame"] == 1
    assert counted["unfinished frames, which --to semantic writes as finished (see --skip-unfinished)"] == 2


def test_skip_unfinished(write, convert):
    source = unfinished_release(write)
    assert state(convert(source, "jsonl", "--skip-unfinished")) == [(True, [False]), (False, []), (False, [])]
    assert [row["frame"] for row in records(convert(source, "tags", "--skip-unfinished"))] == ["Giving"]


def test_fulltext_cannot_say_that_a_sentence_has_no_frame(write):
    source = write(jsonl(record("Hi"), record("Ho", annotated=False), record(TEXT, GIVING)))
    assert losses(source, "fulltext") == {
        "sentences that have no frame, which --to fulltext cannot tell from unannotated ones": 1
    }


def test_an_existing_file_is_replaced_only_by_force(write):
    source, other = write(jsonl(record(TEXT, GIVING))), write(jsonl(record("Mine")))
    with pytest.raises(framecmp.UsageError, match="--force"):
        framecmp.convert(source, other, to="jsonl")
    assert records(other) == [record("Mine")]
    assert framecmp.convert(source, other, to="jsonl", force=True).warnings == []
    framecmp.convert(source, other, to="jsonl")  # The same content.
    assert records(other)[0]["text"] == TEXT


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ({"to": "jsonl", "sentences": SAMPLES / "spans/sentences.txt"}, "--sentences"),
        ({"to": "tags", "parses": SAMPLES / "spans/parses.conllu"}, "--parses"),
        ({"to": "bio"}, "choose from"),
        ({"to": "tags"}, "has no frame"),
    ],
)
def test_options_that_do_not_suit_the_input(tmp_path, options, words):
    with pytest.raises(framecmp.UsageError, match=words):
        framecmp.convert([record("Hi")], tmp_path / "out", **options)
    assert not (tmp_path / "out").exists()


@pytest.mark.parametrize("to", ["neleval", "senseval", "jsonl", "tags"])
def test_control_characters_are_not_written_raw(write, convert, to):
    name = "a\x1b[2J\x9b\u202eb"
    source = write(jsonl(record("Go", frame(name, "Go"), entities=[{"name": name, "span": "Go"}])))
    assert "".join(convert(source, to).read_text().split()).isprintable()


@pytest.mark.parametrize("to", ["semantic", "fulltext"])
def test_characters_that_xml_cannot_hold_are_counted(write, convert, to):
    odd = record("Go \x01", frame("Motion", "Go")), record("Go on", frame("Motion", "Go", **{"Go\x1bal": "on"}))
    source = write(jsonl(*odd, record("Go\tthere", frame("Motion", "Go"))))
    assert losses(source, to)[f"sentences with characters that XML cannot hold, which --to {to} replaces"] == 2
    assert next(framecmp.read(convert(source, to))).text == "Go \ufffd"


@pytest.mark.parametrize("ends", [(28, 23), (23, 28)])
def test_a_support_of_two_transparent_frames_takes_the_last_head(write, convert, ends):
    def amount(end, *more):
        return annotation("Amount", layer("Target", ("Target", 13, 16)), layer("FE", ("Things", 18, end)), *more)

    source = write(fulltext(amount(ends[0]), amount(ends[1], layer("Noun", ("Supp", 6, 9)))))
    out = convert(source)
    assert ("", "maps") in items(out)
    assert ("", "maps") in items(source, match="heads")
    assert framecmp.score(out, source, framenet=LEXICON).total.f1 == 1
