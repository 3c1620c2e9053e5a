import itertools
import json

import pytest
from hypothesis import given, settings

import framecmp
from tests import writers
from tests.helpers import LEXICON, SAMPLES, annotations, frame, jsonl, record, run, triple, warned
from tests.strategies import span_corpora

SHIPS = [(["The", "ships", "set", "sail", "off"], [("Departing", [2], [("Theme", 0, 1)])])]
HEADS_ONLY = SAMPLES / "spans/system.conll2009"


@settings(max_examples=6)
@given(span_corpora())
def test_every_format_scores_one_against_every_other(write, sentences):
    paths = {writer: write(writer(sentences)) for writer in [*writers.WRITERS, *writers.ROW_WRITERS]}
    of_rows = {paths[writers.frame_elements]}
    texts = write(writers.token_lines(sentences))
    for gold, system in itertools.permutations(paths.values(), 2):
        needed = texts if {gold, system} & of_rows else None
        assert framecmp.score(gold, system, uniform=True, sentences=needed).total.f1 == 1


@pytest.mark.parametrize(
    "system", sorted(set(SAMPLES.glob("spans/system.*")) - {HEADS_ONLY}), ids=lambda path: path.name
)
def test_the_sample_in_each_format(system):
    options = {"framenet": LEXICON, "entities": True, "keep_unannotated": True}
    if system.suffix == ".elements":
        options["sentences"] = SAMPLES / "spans/sentences.txt"
    assert triple(framecmp.score(SAMPLES / "spans/gold.xml", system, **options)) == (
        3 + 2.5,
        5 + 3 + 3,
        4.5 + 2.5 + 3,
    )


def test_sesame_with_byte_literals_a_16th_column_and_no_blank_lines(write):
    content = writers.sesame(SHIPS * 2).replace("ships", r"b'caf\xc3\xa9'").replace("\n\n", "\n").replace("\n", "\t_\n")
    assert annotations(write(content)) == [[("Departing", "set", {"Theme": "The café"})]] * 2


def test_sesame_blocks_of_one_sentence_may_be_apart(write):
    first, second = writers.sesame([*SHIPS, (["Go"], [("Age", [0], [])])]).split("\n\n")
    content = "\n\n".join([first, second, first.replace("Departing", "Giving")])
    assert [[name for name, _, _ in frames] for frames in annotations(write(content))] == [
        ["Departing", "Giving"],
        ["Age"],
    ]


def test_a_broken_bio_sequence_is_read_with_a_warning(score):
    result = score(writers.sesame(SHIPS), writers.sesame(SHIPS).replace("B-Theme", "I-Theme"))
    assert result.total.f1 == 1
    assert warned(result, "I- tags")


def test_semafor_json_takes_the_lowest_rank_and_older_shapes(write):
    theme = {"name": "Theme", "start": 0, "end": 2}
    target = {"name": "Departing", "start": 2, "end": 3}
    ranked = {
        "target": target,
        "annotationSets": [{"rank": 2, "frameElements": []}, {"rank": 1, "frameElements": [theme]}],
    }
    records = [
        {"tokens": SHIPS[0][0], "frames": [each]} for each in (ranked, {"target": target, "frameElements": [theme]})
    ]
    assert annotations(write(json.dumps(records, indent=1))) == [[("Departing", "set", {"Theme": "The ships"})]] * 2


def test_frame_elements_rows(write):
    rows = [
        "1\t0.5\t2\tDeparting\tset.v\t2_4\tset sail off\t1\tTheme\t1",
        "0\t0.9\t2\tDeparting\tset.v\t2_4\tset sail off\t1\tTheme\t0:1",
        "1\tDeparting\tset.v\t2_4\tset off\t0",
    ]
    assert annotations(write("\n".join(rows)), sentences=write(writers.token_lines(SHIPS * 3))) == [
        [("Departing", "set+off", {})],
        [("Departing", "set sail off", {"Theme": "The ships"})],
        [],
    ]


@pytest.mark.parametrize("texts", ["Go\n\nThe ships left\n", "Go\nThe ships left\n", "\nGo\n\nThe ships left\n"])
def test_blank_lines_among_the_sentences_count_if_the_targets_say_so(write, texts):
    row = f"1\tDeparting\tleave.v\t2\tleft\t{2 if texts.startswith('Go' + chr(10) * 2) else 1}"
    assert annotations(write(row), sentences=write(texts)) == [[], [("Departing", "left", {})]]


def test_frame_elements_need_the_right_sentences(write):
    rows = write(writers.frame_elements(SHIPS))
    with pytest.raises(framecmp.UsageError, match="--sentences"):
        annotations(rows)
    with pytest.raises(framecmp.InputError, match='the target "set" is not at token 2'):
        annotations(rows, sentences=write("One two three four\n"))


def test_quoted_text_takes_the_nearest_whole_word(write):
    text = "he said the crew said he left"
    frames = [
        frame("Statement", "said", Speaker="he"),
        frame("Statement", "said", Speaker="he"),
        frame("Age", "said"),
    ]
    found = next(framecmp.read(write(jsonl(record(text, *frames))))).annotations
    assert [a.target for a in found] == [[(3, 7)], [(17, 21)], [(3, 7)]]
    assert [a.labels for a in found[:2]] == [[("Speaker", (0, 2))], [("Speaker", (22, 24))]]


def test_quoted_text_is_found_whatever_its_white_space(write):
    content = jsonl(record("The\u00a0ship 's crew left", frame("Departing", "left", Theme="The ship's  crew")))
    assert next(framecmp.read(write(content))).annotations[0].labels == [("Theme", (0, 16))]


@pytest.mark.parametrize("match", ["spans", "heads"])
def test_quoted_text_that_is_absent_is_a_wrong_item(score, match):
    gold, system = (
        jsonl(record("Ships left", frame("Departing", "left", Theme=words))) for words in ("Ships", "Boats")
    )
    result = score(gold, system, match=match)
    assert triple(result) == (1, 2, 2)
    assert warned(result, "not in their sentence")


@pytest.mark.parametrize(
    ("content", "line", "words"),
    [
        (writers.sesame(SHIPS).replace("set\t_\t", "set\t"), 3, "columns, found 14"),
        (writers.sesame(SHIPS).replace("I-Theme", "Theme"), 2, "expected O"),
        (writers.sesame(SHIPS).replace("3\tset", "4\tset"), 3, "is a line missing"),
        (
            writers.frame_elements(SHIPS) + "0\t1.5\t2\tAge\told.a\t0\tThe\t0\n",
            2,
            "expected 10 tab-separated columns",
        ),
        (writers.frame_elements(SHIPS).replace("0:1", "0:9"), 1, "outside its sentence"),
        (writers.frame_elements(SHIPS * 2), 2, "past the end"),
        (writers.lome(SHIPS) + writers.lome(SHIPS).replace("[0, 1]", "[0, 5]"), 2, "outside its sentence"),
        (writers.semafor_json(SHIPS).replace('"start": 0', '"start": "0"'), 1, 'whole number for "start"'),
        (
            writers.jsonl(SHIPS) + '\n{"text": "x", "frames": [}\n' + writers.jsonl(SHIPS),
            3,
            "ill-formed JSON",
        ),
        (writers.jsonl(SHIPS) + '{"text": "x", "other": []}', 2, 'no "frames" among "text", "other"'),
        (writers.jsonl(SHIPS) + '{"text": "x", "frames": [], "frames": []}', 2, "same key twice"),
        ("[" + writers.jsonl(SHIPS), 2, "cut short"),
        ('{"other": 1}', 1, "unknown format"),
    ],
)
def test_errors_name_the_line_and_the_cause(write, content, line, words):
    with pytest.raises(framecmp.InputError, match=words) as caught:
        annotations(write(content), sentences=write(writers.token_lines(SHIPS)) if content[:2] == "0\t" else None)
    assert caught.value.line == line


def test_a_no_break_space_is_inside_a_token(write):
    sentences = [(["Ships", "left", "1\u00a01/2", "days", "ago"], [("Departing", [1], [("Time", 3, 4)])])]
    found = annotations(write(writers.frame_elements(sentences)), sentences=write(writers.token_lines(sentences)))
    assert found == [[("Departing", "left", {"Time": "days ago"})]]


def test_quoted_text_in_a_script_without_spaces(write):
    content = jsonl(record("船。我们看见了船", frame("Seeing", "看见", Thing="船")))
    assert next(framecmp.read(write(content))).annotations[0].labels == [("Thing", (7, 8))]


def test_sesame_blocks_of_one_sentence_may_differ_in_unk(write):
    assert len(annotations(write(writers.sesame(SHIPS) + writers.sesame(SHIPS).replace("ships", "UNK")))) == 1


def test_an_array_without_any_frame(write):
    assert annotations(write('[{"text": "a", "tokens": ["a"], "frames": []}]')) == [[]]


@pytest.mark.parametrize("to", ["jsonl", "fulltext"])
@pytest.mark.parametrize(
    "writer",
    [
        writers.release_xml,
        writers.xml_2007,
        writers.sesame,
        writers.frame_elements,
        writers.jsonl,
        writers.lexunit,
        writers.bio,
        writers.table,
    ],
)
def test_lexical_units_are_read_and_converted(write, writer, to):
    texts = ["--sentences", write(writers.token_lines(SHIPS))] if writer is writers.frame_elements else []
    converted = run("convert", write(writer(SHIPS)), "-", "--to", to, *texts)
    assert [a.lu for a in next(framecmp.read(write(converted.stdout))).annotations] == ["unit.v"]


def test_unk_in_a_target_text_stands_for_any_token(write):
    def found(tokens, text):
        return annotations(
            write(f"1\tDeparting\tset.v\t{tokens}\t{text}\t0"), sentences=write(writers.token_lines(SHIPS))
        )

    assert found("2", "UNK") == [[("Departing", "set", {})]]
    assert found("2_3", "set UNK") == [[("Departing", "set sail", {})]]
    with pytest.raises(framecmp.InputError, match="not at token 2"):
        found("2_3", "ran UNK")


@settings(max_examples=20)
@given(span_corpora())
def test_rows_hold_the_frames_of_their_sentences(write, sentences):
    def frames(writer):
        found = itertools.chain(*annotations(write(writer(sentences))))
        return [(name, target.replace("+", " "), fillers) for name, target, fillers in found]

    assert frames(writers.bio) == frames(writers.table) == frames(writers.jsonl)


def test_sentences_may_be_lemma_tags(write):
    tagged = write("\t".join(["5", *SHIPS[0][0], *["NN"] * 5]) + "\n")
    plain = write("2\tships\tset\tsail\n1\n")
    rows = write(writers.frame_elements(SHIPS))
    assert annotations(rows, sentences=tagged) == [[("Departing", "set", {"Theme": "The ships"})]]
    assert annotations(rows, sentences=plain) == [[("Departing", "set", {"Theme": "2 ships"})], []]


def test_global_framenet_repeats_labels_and_has_labels_without_words(write):
    absent = '<label name="Source" start="-1" end="-1"/></layer>'
    (sentence,) = framecmp.read(write(writers.global_xml(SHIPS).replace("</layer>", absent)))
    assert [(a.target, a.labels, a.first_target_layer) for a in sentence.annotations] == [
        ([(10, 13)], [("Theme", (0, 9))], None)
    ]


def test_a_role_of_framenet_parser_needs_its_frame(write):
    with pytest.raises(framecmp.InputError, match='role "Theme" is not among "frames"'):
        annotations(write(writers.framenet_parser(SHIPS).replace("Departing", "Giving", 1)))


def test_a_trigger_is_read_as_its_word(write):
    content = writers.frame_semantic_transformer(
        [(["Ships", "re-sail,", "Ships"], [("Departing", [1], [("Theme", 0, 0)])])]
    )
    (sentence,) = framecmp.read(write(content))
    assert sentence.traits.target_starts
    assert [(a.target, a.labels) for a in sentence.annotations] == [([(6, 13)], [("Theme", (0, 5))])]
    with pytest.raises(framecmp.InputError, match="trigger_location 60"):
        annotations(write(content.replace(": 6", ": 60")))


def test_a_bio_block_needs_its_frame(write):
    with pytest.raises(framecmp.InputError, match=":2: this block has a lexical unit and no frame"):
        annotations(write(writers.bio(SHIPS).replace("Departing", "_")))
