import pytest

import framecmp
from tests import writers
from tests.helpers import annotations, run, triple, warned

SENTENCES = [
    (["Ships", "set", "off", "in", "May"], [("Departing", [1, 2], [("Theme", 0, 0)])]),
    (["A", "café", "opened"], [("Opening", [2], [("Entity", 0, 1)]), ("Building", [1], [])]),
]
ROWS = writers.frame_elements(SENTENCES)


@pytest.fixture
def scored(write, score):
    def score_rows(rows, sentences=SENTENCES, **options):
        texts = write(writers.token_lines(sentences))
        return score(writers.jsonl(sentences), rows, sentences=texts, uniform=True, **options)

    return score_rows


@pytest.mark.parametrize(
    ("first", "second"),
    [("unk unk", "UNK"), ("b'set' b'off'", r"b'caf\xc3\xa9'"), ("unk b'off'", "b'unk'"), ("SET UNK", "b'UNK'")],
)
def test_target_words_as_open_sesame_writes_them(scored, first, second):
    assert triple(scored(ROWS.replace("set off", first).replace("café", second))) == (5, 5, 5)


MISFITS = [
    ROWS.replace("1_2", "0_1"),
    ROWS.replace("1_2", "5_6"),
    ROWS.replace("1_2\tset off", "1_2\tunk b'in'"),
    ROWS.replace("1_2\tset off", "3\tgoing"),  # The token is only a part of the word.
    ROWS.replace("Theme\t0", "Theme\t4:5"),
]


@pytest.mark.parametrize("rows", MISFITS)
def test_a_row_that_does_not_fit_is_a_mismatch_of_its_sentence(scored, rows):
    with pytest.raises(framecmp.MismatchError, match=r":1: .*--sentences.* 1 sentence .*--on-mismatch"):
        scored(rows)
    skipped = scored(rows, on_mismatch="skip")
    assert triple(skipped) == (3, 3, 3)
    assert skipped.to_dict()["sentences"]["skipped"] == 1
    assert triple(scored(rows, on_mismatch="zero")) == (3, 5, 5)


def test_the_gold_may_have_the_misfit(write, score):
    options = {"sentences": write(writers.token_lines(SENTENCES)), "uniform": True}
    assert triple(score(MISFITS[0], ROWS, on_mismatch="skip", **options)) == (3, 3, 3)
    assert triple(score(MISFITS[0], MISFITS[0], on_mismatch="zero", **options)) == (3, 5, 5)


def test_a_misfit_among_rows_of_one_text_is_not_lost(scored):
    rows = [(SENTENCES[1][0], [each]) for each in SENTENCES[1][1]]
    with pytest.raises(framecmp.MismatchError, match=":2: "):
        scored(writers.frame_elements(rows).replace("café", "bar"), rows)


def test_commands_that_cannot_skip_a_sentence_refuse_a_misfit(write):
    path, texts = write(MISFITS[0]), write(writers.token_lines(SENTENCES))
    with pytest.raises(framecmp.InputError, match="not at token 0"):
        annotations(path, sentences=texts)
    assert run("convert", path, "-", "--to", "jsonl", "--sentences", texts).exit_code == 2
    assert run("validate", path, "--sentences", texts).exit_code == 1


@pytest.mark.parametrize(
    ("total", "with_rows", "warns"),
    [(10, 6, False), (10, 5, True), (100, 91, False), (100, 90, True), (600, 551, False), (600, 550, True)],
)
def test_rows_that_end_long_before_the_sentences(scored, total, with_rows, warns):
    sentences = [([f"Ship{number}", "left"], [("Departing", [1], [])]) for number in range(total)]
    result = scored(writers.frame_elements(sentences[:with_rows]), sentences)
    assert warned(result, f"no row for the last {total - with_rows} of the {total} sentences") == warns
