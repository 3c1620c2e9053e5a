import json

import pytest

import framecmp
from tests.helpers import run, warned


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
        ("aa 2;bb 1;; 1;", ":: aa", (2 / 4, 1), (2 / 3, 1)),
        ("; 3;aa 1", ":: aa", (1 / 4, 0), (1, 1)),
        ("aa 2;bb 1:", ":: aa", (2 / 3, 1), (2 / 3, 1)),
        ("aa 2;bb 3;bb 1", ":: aa", (2 / 6, 0), (2 / 3, 1)),
        ("aa 3;éxx 2;öxx 1", ":: xx", (0, 0), (1 / 4, 0)),
        ("aa 3;b-b 2;b b 1", ":: b b", (1 / 6, 0), (3 / 6, 0)),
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


@pytest.mark.parametrize("answer", ["w.a$7$::$aa", "w.a7::$aa", "w.a\t7\t::\taa", '"w.a"\t"7"\t"::"\t"aa"'])
def test_the_printed_forms(lexsub, answer):
    assert lexsub("w.a$7$::$aa 3; bb 1", answer).precision == 0.75


def test_lines_that_do_not_count(lexsub):
    result = lexsub("w.n 1 :: aa 2", "loading\nw.n 1 :: bb\nw.n 1 :: aa\nw.n 9 :: aa", rules="legacy")
    assert result.precision == 0
    assert all(warned(result, words) for words in ("malformed", "repeated", "the gold lacks"))


@pytest.mark.parametrize(
    ("gold", "answers", "words"),
    [
        ("w.n 1 :: aa 2", "w.n 1 :: aa\nloading", ":2: expected"),
        ("w.n 1 :: aa", "w.n 1 :: aa 2", "wrong way round"),
        ("w.n 1 :: aa 2;bb", "w.n 1 :: aa", 'its count, found "bb"'),
        ("w.n 1 :: aa 2; 1", "w.n 1 :: aa", 'its count, found " 1"'),
        ("w.n 1 :: aa 2", "w.n 2 :: aa", "no instance ID in common"),
        ("w.n 1 :: aa 2", "w.n 1 :: aa\nw.n 2 ::: aa", "--type"),
    ],
)
def test_bad_input(lexsub, gold, answers, words):
    with pytest.raises(framecmp.InputError, match=words):
        lexsub(gold, answers)


def test_a_gold_without_counts_is_refused_under_the_legacy_rules_too(lexsub):
    with pytest.raises(framecmp.InputError, match=":1: no substitute of the gold has a count"):
        lexsub("w.n 1 :: aa;bb", "w.n 1 :: aa", rules="legacy")


def test_a_bare_zero_gets_a_hint(lexsub):
    assert warned(lexsub("w.n 1 :: aa 2", "w.n 1 :: aa bb"), "separated by ;")


def test_guesses_joined_by_commas(lexsub):
    with pytest.raises(framecmp.InputError, match=r':2: "bb, aa" would count as one guess'):
        lexsub("w.n 1 :: aa 2\nw.n 2 :: aa 2", "w.n 1 :: aa\nw.n 2 :: bb, aa")
    assert lexsub("w.n 1 :: aa, bb 3;aa 1", "w.n 1 :: aa, bb").precision == 0.75
    assert lexsub("w.n 1 :: aa 2", "w.n 1 :: aa;1,000").precision == 0.5
    assert lexsub("w.n 1 :: aa 2", "w.n 1 :: aa, bb", rules="legacy").precision == 0


@pytest.mark.parametrize("rules", ["spec", "legacy"])
def test_comments_headers_and_totals_are_no_items(lexsub, rules):
    gold = "lemma.pos id :: substitute;count\n# w.n 2 :: bb 2\nw.n 1 :: aa 2\nTotal: 1"
    result = lexsub(gold, "#w.n 1 :: bb\nw.n 1 :: aa", rules=rules)
    assert (result.total, result.recall) == (1, 1)


def test_marks_after_a_count_are_said(lexsub):
    assert warned(lexsub("w.n 1 :: aa 2;bb 1:", "w.n 1 :: aa"), "marks after a count")


@pytest.mark.parametrize(
    ("gold", "total", "attempted"),
    [
        ("città 3", 0, 0),
        ("città 3; ", 0, 0),
        ("éa 3", 1, 0),
        ("città 2;età 1", 1, 0),
        ("aa 1;no count", 1, 1),
        ("pn 2;aa 1", 0, 0),
    ],
)
def test_which_items_count_under_the_legacy_rules(lexsub, gold, total, attempted):
    result = lexsub(f"w.n 1 :: {gold}", "w.n 1 :: aa", rules="legacy")
    assert (result.total, result.attempted) == (total, attempted)


def test_ids_that_restart_for_each_word(lexsub, write):
    gold, answers = "w.n 1 :: aa 3;bb 1\nv.n 1 :: cc 2\nv.n 2 :: dd 2", "v.n 1 :: cc\nw.n 1 :: aa\nw.n 2 :: dd"
    contexts = "".join(
        f'<lexelt item="{w}.n"><instance id="1"><context>{w}</context></instance></lexelt>' for w in "wv"
    )
    result = lexsub(gold, answers, contexts=write(contexts), verbose=True)
    assert [(item.id, item.credit, item.context) for item in result.items] == [
        ("1", 0.75, "w"),
        ("1", 1, "v"),
        ("2", 0, ""),
    ]
    assert lexsub("w.n 1 :: aa 2", answers).precision == 1
    for files in ((gold, "w.n 1 :: aa"), ("w.n 1 :: aa 2", answers)):
        with pytest.raises(framecmp.InputError, match=r":2: .* share the ID 1, .*use --rules spec"):
            lexsub(*files, rules="legacy")


@pytest.mark.parametrize("start", ["é".encode(), b"x"])
def test_a_stray_byte_in_the_contexts_stops_nothing(lexsub, write, start):
    contexts = write(b'<corpus><instance id="1"><context>' + start + b" \x81 b</context></instance></corpus>")
    result = lexsub("w.n 1 :: aa 2", "w.n 1 :: aa", contexts=contexts, verbose=True)
    assert (result.precision, result.items[0].context) == (1, f"{start.decode()} \ufffd b")
    assert warned(result, "bytes that are not")


@pytest.mark.parametrize("rules", ["spec", "legacy"])
def test_a_file_of_malformed_lines_is_shown(lexsub, rules):
    with pytest.raises(framecmp.InputError, match=r':1: expected `lemma.pos id :: a;b`, found "w.n,1,aa"'):
        lexsub("w.n 1 :: aa 2", "w.n,1,aa\nw.n,2,bb", rules=rules)


@pytest.mark.parametrize(("measure", "precision"), [("best", 0.5), ("oot", 1)])
def test_the_flag_of_the_perl_scorer(write, measure, precision):
    result = run("lexsub", write("w.n 1 :: aa 3;bb 1"), write("w.n 1 :: aa;bb"), "-t", measure, "--json")
    assert json.loads(result.stdout)["precision"] == precision
