import pytest

import framecmp
from tests.helpers import warned


@pytest.fixture
def lexsub(write):
    return lambda gold, answers, **options: framecmp.tasks.lexsub(write(gold), write(answers), **options)


@pytest.mark.parametrize(
    ("gold", "answer", "spec", "legacy"),
    [
        ("aa 3;bb 2;cc 1", ":: aa;bb", (5 / 12, 1), (5 / 12, 1)),
        ("aa 3;bb 2;cc 1", ":: bb;aa", (5 / 12, 0), (5 / 12, 0)),
        ("aa 3;bb 2;cc 1", "::: bb;aa", (5 / 6, 1), (5 / 6, 1)),
        ("aa 3;bb 1", "::: " + ";".join("0123456789") + ";aa", (0, 0), (0, 0)),
        ("aa 3;bb 1", "::: aa;aa", (0.75, 1), (1.5, 1)),
        ("aa 3;bb 1", ":: bb; aa;;", (0.5, 0), (1 / 8, 0)),
        ("aa 2;bb 2", ":: aa", (0.5, 0), (0.5, 0)),
        ("città 3;bb 1", ":: citta\u0300", (0.75, 1), (0, 0)),
        ("pn 5;hypnotic 2;bb 2", ":: bb", (0.5, 0), (1, 1)),
        ("well-lit 2;x 1", ":: well lit", (0, 0), (1, 0)),
        ("nonstop 2", ":: non-stop", (0, 0), (1, 1)),
        ("it's 2", ":: its", (0, 0), (1, 1)),
        ("aa 1", ":: aa", (1, 1), (0, 0)),
    ],
)
def test_credit_and_mode(lexsub, gold, answer, spec, legacy):
    for rules, expected in (("spec", spec), ("legacy", legacy)):
        result = lexsub(f"w.n 1 :: {gold}", f"w.n 1 {answer}", rules=rules)
        assert (result.precision, result.mode_precision) == pytest.approx(expected)


@pytest.mark.parametrize("rules", ["spec", "legacy"])
@pytest.mark.parametrize("order", [1, -1])
def test_a_blank_answer_is_no_attempt_wherever_it_stands(lexsub, rules, order):
    answers = "\n".join(["w.n 1 :: aa", "w.n 2 :: "][::order])
    result = lexsub("w.n 1 :: aa 2\nw.n 2 :: aa 2", answers, rules=rules)
    assert (result.attempted, result.mode_attempted, result.precision, result.recall) == (1, 1, 1, 0.5)


@pytest.mark.parametrize("answer", ["w.a$7$::$aa", "w.a7::$aa", "w.a\t7\t::\taa"])
def test_the_printed_forms(lexsub, answer):
    assert lexsub("w.a$7$::$aa 3; bb 1", answer).precision == 0.75


def test_lines_that_do_not_count(lexsub):
    result = lexsub("w.n 1 :: aa 2", "loading\nw.n 1 :: bb\nw.n 1 :: aa\nw.n 9 :: aa", rules="legacy")
    assert result.precision == 0
    assert all(warned(result, words) for words in ("malformed", "repeated", "not in the gold"))


@pytest.mark.parametrize(
    ("gold", "answers", "words"),
    [
        ("w.n 1 :: aa 2", "w.n 1 :: aa\nloading", ":2: expected"),
        ("w.n 1 :: aa", "w.n 1 :: aa 2", "wrong way round"),
        ("w.n 1 :: aa 2", "w.n 2 :: aa", "no item ID in common"),
        ("w.n 1 :: aa 2", "w.n 1 :: aa\nw.n 2 ::: aa", "--type"),
    ],
)
def test_bad_input(lexsub, gold, answers, words):
    with pytest.raises(framecmp.InputError, match=words):
        lexsub(gold, answers)


def test_a_bare_zero_gets_a_hint(lexsub):
    assert warned(lexsub("w.n 1 :: aa 2", "w.n 1 :: aa, bb"), "separated by ;")
