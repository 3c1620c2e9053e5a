import pytest

import framecmp
from framecmp.tasks import read_lexical_sample
from tests.helpers import SAMPLES, run, warned

MAP = "top\nmid 2 top\nlow 3 mid 2 top\nside 2 top\nloose 4 low\n"


@pytest.fixture
def wsd(write):
    def figures(key, answers, **options):
        result = framecmp.tasks.wsd(write(key), write(answers), sensemap=write(MAP), **options)
        return pytest.approx((result.correct, result.attempted, result.total))

    return figures


@pytest.mark.parametrize(
    ("answer", "spec", "legacy"),
    [
        ("a", (1, 1), (1, 1)),
        ("a a b !! c", (2 / 3, 1), (2 / 3, 1)),
        ("a/30 b/10", (0.75, 1), (0.75, 1)),
        ("a/0.3 b/0.2", (0.6, 1), (0.3, 0.5)),
        ("a/0.9 b", (0.5, 1), (0.5, 1)),
        ("a/0", (0, 0), (0, 0)),
        ("a/1e308 b/1e308", (0.5, 1), (0.5, 1)),
        ("24/7%1:28:00::", (0, 1), (0, 1)),
        ("\nw 1 b\nw 1 a", (0, 1), (0, 1)),
    ],
)
def test_weights(wsd, answer, spec, legacy):
    assert wsd("w 1 a P\nw 2 b", f"w 1 {answer}") == (*spec, 2)
    assert wsd("w 1 a P\nw 2 b", f"w 1 {answer}", rules="legacy") == (*legacy, 2)


@pytest.mark.parametrize(
    ("key", "answer", "coarse", "mixed"),
    [
        ("top", "low", 1, 1),
        ("low", "top", 1, 1 / 6),
        ("low", "side", 1, 0),
        ("mid side", "top", 1, 1),
        ("loose", "top", 0, 0),
    ],
)
def test_grains(wsd, key, answer, coarse, mixed):
    for grain, credit in (("fine", 0), ("coarse", coarse), ("mixed", mixed)):
        assert wsd(f"w 1 {key}", f"w 1 {answer}", grain=grain) == (credit, 1, 1)


def test_minimal_comes_after_coarse_merging(wsd):
    args = "w 1 mid side\nw 2 low", "w 1 mid\nw 2 low"
    assert wsd(*args, minimal=True) == (1, 1, 1)
    assert wsd(*args, minimal=True, grain="coarse") == (2, 2, 2)


def test_the_unified_format(wsd):
    assert wsd("t1 a\nt1 b\nt2 c\nt3 d e", "t1 b x\nt1 a\nt2 c") == (2 / 3 + 1, 2, 3)


@pytest.mark.parametrize(
    ("key", "answers", "expected"),
    [
        pytest.param("t1 a b\nt2 c d\nt3 e", "t1 b\nt2 x\nt3 e", (2, 3, 3), id="one tag an answer"),
        pytest.param("t1 a b\nt2 c d", "t1 b a\nt2 c x", (1.5, 2, 2), id="the second field is a tag elsewhere"),
        pytest.param("t1 bn:1n bn:2n\nt2 bn:3n bn:4n", "t1 bn:1n bn:9n", (0.5, 1, 2), id="BabelNet"),
        pytest.param("t1 a%1:04:00:: a%1:06:00::", "t1 a%1:04:00:: a%1:09:00::", (0.5, 1, 1), id="WordNet"),
        pytest.param("a.1 a.n.1 a.n.2\na.2 a.n.1 a.n.2", "a.1 a.n.2 a.n.3", (0.5, 1, 2), id="tags like the IDs"),
        pytest.param("w 1 2\nv 2 1", "w 1 2\nv 2 3", (1, 2, 2), id="Senseval: numbers for both"),
        pytest.param("w.n w.1 a\nv.n v.1 b", "w.n w.1 a\nv.n v.2 b", (1, 1, 2), id="Senseval: named after the item"),
        pytest.param("w 1 a\nv 1 b", "w 1 a/1\nv 2 b/1", (1, 1, 2), id="Senseval: weights"),
    ],
)
def test_the_formats_are_told_apart_by_both_files(wsd, key, answers, expected):
    assert wsd(key, answers) == expected


def test_files_that_fit_both_formats_need_the_flag(wsd, write):
    files = "w a b\nv c d", "w a b\nv x y"
    with pytest.raises(framecmp.UsageError, match="--format senseval or --format unified"):
        wsd(*files)
    assert wsd(*files, format="senseval") == (1, 1, 2)
    assert wsd(*files, format="unified") == (1, 2, 2)
    assert "|format:unified" in run("wsd", *map(write, files), "--format", "unified").stdout


@pytest.mark.parametrize("answer", ['"w"\t"1"\t"a b"', '"w" "1" "a" "b"', 'w\t1\t"a b !! ""c"""'])
def test_quotes_make_no_difference(wsd, answer):
    assert wsd('"w"\t"1"\t"a"', answer) == (0.5, 1, 1)


def test_italian_xml():
    result = framecmp.tasks.wsd(SAMPLES / "wsd/italian.xml", SAMPLES / "wsd/italian-answers.txt")
    assert (result.correct, result.attempted, result.total) == (1.5, 2, 2)
    first, second, third = read_lexical_sample(SAMPLES / "wsd/italian.xml")
    assert first.words[1] == ("vela", "SS", ("vela", "velare"), "head")
    assert (second.head, second.satellites, third.senses) == ("vela", ("barca",), ())


def test_xml_as_it_really_is(write):
    context = "<context>R&D <> caf&eacute; &odd; <p>a <head>b</head></context>"
    instance = '<instance id="{}"><answer senseid="s"/>' + context + "</instance>"
    sample = read_lexical_sample(write("".join(f'<lexelt item="x.n">{instance.format(n)}</lexelt>' for n in "12")))
    assert [(each.id, each.context) for each in sample] == [(n, "R&D <> café &odd; a b") for n in "12"]
    assert all(warned(sample, words) for words in ("bare &", "DTD", "root"))


@pytest.mark.parametrize("broken", ["</word>", "<answer senseid=s/>", '<instance id="2">'])
def test_broken_structure_is_pointed_at(write, broken):
    with pytest.raises(framecmp.InputError, match=":2: ill-formed"):
        read_lexical_sample(write(f'<lexelt item="x"><instance id="1">\n{broken}</instance></lexelt>'))


@pytest.mark.parametrize(
    ("key", "answers", "words"),
    [
        ("w 1 a", "w 1 a\nw 2 a/-1", ":2: expected a tag"),
        ("w 1 a", "w 1 a/x", ":1: expected a tag"),
        ("w 1 a", "w 1 a\nw", ":2: expected `item instance tag"),
        ("t1 a", "t1 a/0.9 b/0.1", "without weights"),
        ("w 1 a\nw 2 b", "w 1", ':1: .*--format senseval.*found "w 1"'),
        ("t1 a", "t1,a\nt2,b", ':1: expected .*spaces or tabs.*"t1,a"'),
        ("w 1 a", "id sense\nw,1,a\nw,2,b", ':2: expected .*spaces or tabs.*"w,1,a"'),
        ("t1;a", "t1 a", ':1: .*spaces or tabs, found "t1;a"'),
        ("t1 a\nt2 b\nt3 c", "t1 a\nt2 b\nt3,c", ':3: .*spaces or tabs, found "t3,c"'),
        (b'<instance id="\xc3\xa9.1"><answer senseid="\xef"/></instance>', "w 1 a", "stray byte"),
        ("w 1 a", "v 1 a", "no instance ID in common"),
        ("w 1 a/0.5", "w 1 a", "wrong way round"),
        ("w 1 a", "<corpus/>", "wrong way round"),
    ],
)
def test_bad_input(wsd, key, answers, words):
    with pytest.raises(framecmp.InputError, match=words):
        wsd(key, answers)


def test_lines_that_do_not_count_and_a_likely_swap_are_said(write):
    key = "".join(f"w {number} a\n" for number in range(10))
    result = framecmp.tasks.wsd(write(key), write("w 0 a/0\nw 1\nw 2 a b\n" + key))
    assert all(warned(result, words) for words in ("sum to 0", "without a tag", "repeated", "wrong way round"))


@pytest.mark.parametrize(("task", "option"), [("wsd", "sensemap"), ("lexsub", "contexts"), ("link", "gold_queries")])
def test_only_one_input_can_be_standard_input(task, option):
    with pytest.raises(framecmp.UsageError, match="only one input"):
        getattr(framecmp.tasks, task)("gold", "-", **{option: "-"})


@pytest.mark.parametrize("task", ["wsd", "lexsub"])
def test_no_rule_set_is_not_taken_for_the_legacy_rules(task):
    with pytest.raises(framecmp.UsageError, match="--rules"):
        getattr(framecmp.tasks, task)("gold", "system", rules=None)


def test_a_grain_needs_a_map():
    with pytest.raises(framecmp.UsageError, match="--sensemap"):
        framecmp.tasks.wsd("key", "answers", grain="coarse")


def test_a_column_of_confidences_is_refused(write):
    with pytest.raises(framecmp.InputError, match=r":1: .*0\.93.*drop that column"):
        framecmp.tasks.wsd(write("d1 a%1\nd2 b%1\n"), write("d1 a%1 0.93\nd2 b%2 0.4\n"))


@pytest.mark.parametrize(
    ("lines", "before", "after"),
    [
        ("w w1 a\nw w2 b\n", "# key v2\n", "  #w w3 c\n"),
        ("w w1 a # sure\nw w2 b\n", "Lexelt\tinstance_id\tSense tags\n", "Total 2 2\n"),
        ("t1 a\nt2 b\n", '"id"\t"sense"\n', "TOTAL: 2\n"),
        ("t1 a\nt2 b\n", "0\t1\n", "total 2\n"),
        ("t1 a\nid label\nt2 b\n", "V1 V2\n", ""),
    ],
)
def test_comments_headers_and_totals_are_no_instances(wsd, lines, before, after):
    assert wsd(before + lines + after, before + lines + after) == (2, 2, 2)


@pytest.mark.parametrize(
    "lines", ["total 1 7\ntotal 2 8", "mean 1 7\nsum.1 2 8", "0 1\n1 0", "sense s1 key\nsense s2 label"]
)
def test_instances_that_look_a_little_like_them_count(wsd, lines):
    assert wsd(lines, lines) == (2, 2, 2)


@pytest.mark.parametrize(("key", "line"), [("Kennung Bedeutung\n{}", 1), ("{}\nGesamt 2", 3)])
def test_a_header_or_total_in_other_words_is_refused(wsd, key, line):
    with pytest.raises(framecmp.InputError, match=f":{line}: .*header or a total"):
        wsd(key.format("t1 a\nt2 b"), "t1 a\nt2 b")


@pytest.mark.parametrize(("answer", "credit"), [("in/out", 1), ("in/out/3 b/1", 0.75), ("up/down", 0)])
def test_a_slash_in_a_tag_of_the_key(wsd, answer, credit):
    assert wsd("w 1 in/out\nw 2 up/down", f"w 1 {answer}") == (credit, 1, 2)


@pytest.mark.parametrize("other", ["", "\nbank.n 1 c"], ids=["unique IDs", "IDs that restart"])
@pytest.mark.parametrize("word", ["café", "Café.n", "cafe\u0301-n"])
def test_an_instance_under_another_spelling_of_its_word(wsd, word, other):
    files = "café.n 1 a\ncafé.n 2 b" + other, f"café.n 2 b\n{word} 1 a"
    with pytest.raises(framecmp.InputError, match=r':2: the key has "1" under "café\.n"'):
        wsd(*files)
    assert wsd(*files, rules="legacy") == (1, 1, 2 + bool(other))


def test_another_words_instance_may_have_the_same_id(wsd):
    assert wsd("line.n 1 a\nline.n 2 b", "line.n 1 a\nline.v 1 a\nbank.n 2 b") == (1, 1, 2)


def test_an_id_with_a_comma_may_be_left_unanswered(wsd):
    assert wsd("t1 a\nt2,1 b", "t1 a\nt2,1") == (1, 1, 2)


def test_tags_joined_by_commas(wsd):
    with pytest.raises(framecmp.InputError, match=r':2: "a,b" would count as one'):
        wsd("w 1 a\nw 2 b", "w 1 a\nw 2 a,b")


def test_a_sense_map_must_fit_the_key_and_itself(wsd, write):
    with pytest.raises(framecmp.UsageError, match="has no tag of the key"):
        wsd("w 1 a", "w 1 a", grain="coarse")
    with pytest.raises(framecmp.InputError, match=":2: an earlier line"):
        framecmp.tasks.wsd(write("w 1 a"), write("w 1 a"), sensemap=write("a 2 b\na 2 c"), grain="coarse")


def groups(scores):
    return [(name, own.correct, own.attempted, own.total) for name, own in scores.items()]


def test_by_part_of_speech_and_data_set(write):
    key = "se2.t0 red%5:00:00:hue:00\nse2.t1 bn:00000001v\nse13.t0 art%1:06:00::\nse13.t1 odd%3:00:00::\nse13.t2 U"
    files = write(key), write("se2.t0 red%5:00:00:hue:00\nse2.t1 bn:00000002n\nse13.t0 art%1:06:00::")
    result = framecmp.tasks.wsd(*files, by=["pos", "dataset"])
    assert groups(result.by_pos) == [("n", 1, 1, 1), ("v", 0, 1, 1), ("a", 1, 1, 2), ("unknown", 0, 0, 1)]
    assert groups(result.by_dataset) == [("se2", 1, 2, 2), ("se13", 1, 1, 3)]
    assert result.to_dict()["by_dataset"]["se13"]["f1"] == 0.5
    assert "se13 1.0 1.0 3 1.0000 0.3333 0.5000" in " ".join(run("wsd", *files, "--by", "dataset").stdout.split())


def test_the_word_may_tell_the_part_of_speech(write):
    key = write("bank.n 1 a\nbank-v 2 b")
    assert groups(framecmp.tasks.wsd(key, key, by="pos").by_pos) == [("n", 1, 1, 1), ("v", 1, 1, 1)]
    assert list(framecmp.tasks.wsd(key, key, by="dataset").by_dataset) == ["bank.n", "bank-v"]
    with pytest.raises(framecmp.UsageError, match="--by pos needs"):
        framecmp.tasks.wsd(write("w 1 a"), write("w 1 a"), by="pos")
