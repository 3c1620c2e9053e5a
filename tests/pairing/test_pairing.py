import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import framecmp
from tests import writers
from tests.helpers import SAMPLES, frame, giving, jsonl, record, run, semantic, triple, warned


def corpus(spec):
    """`a1 b` is the text "a" with the frame F1, then "b" without a frame."""
    return jsonl(*(record(each[0], *([frame(f"F{each[1:]}", [0, 1])] if each[1:] else [])) for each in spec.split()))


@pytest.mark.parametrize(
    ("gold", "system"),
    [
        ("a1 b2 c3", "c3 a1 b2"),
        ("a1 b2 a3", "b2 a1 a3"),
        ("a b1 a2 c3", "b1 a2 c3"),
        ("a a1", "a1"),
        ("a b a1 c2", "a1 c2"),
        ("a b1 a2", "b1 a a2"),
        ("a b1 a2 c3", "c3 a2 b1"),
        ("a a1 a2", "a1 a2"),
        ("a b a1 b2 a3 b4", "a1 b2 a3 b4"),
    ],
)
def test_order_repeats_and_gaps(score, gold, system):
    result = score(corpus(gold), corpus(system))
    assert result.total.f1 == 1
    assert (result.scored, result.skipped) == (len(gold.split()), 0)


def test_the_annotation_tells_which_copy_is_missing(score):
    assert triple(score(corpus("a1 b2 a3 c4"), corpus("b2 a3 c4"), on_mismatch="zero")) == (3, 4, 3)
    assert triple(score(corpus("b2 a3 c4"), corpus("a1 b2 a3 c4"), on_mismatch="zero")) == (3, 3, 4)


@pytest.mark.slow
@settings(max_examples=300)
@given(st.lists(st.tuples(st.sampled_from("abc"), st.booleans()), max_size=12))
def test_a_parser_may_leave_out_all_unannotated_sentences(score, sentences):
    gold = [
        f"{text}{number if annotated else ''}" for number, (text, annotated) in enumerate([*sentences, ("a", True)])
    ]
    assert score(corpus(" ".join(gold)), corpus(" ".join(each for each in gold if each[1:]))).total.f1 == 1


def test_sentences_without_a_partner(score):
    gold, system = corpus("a1 b2 c3"), corpus("c3 d4")
    with pytest.raises(framecmp.MismatchError, match=r'2 sentences are not in the system; the first is "a".*"d"'):
        score(gold, system)
    assert triple(score(gold, system, on_mismatch="zero")) == (1, 3, 2)
    skipped = score(gold, system, on_mismatch="skip")
    assert (triple(skipped), skipped.scored, skipped.skipped) == ((1, 1, 1), 1, 3)


@pytest.mark.parametrize(
    ("gold", "system"),
    [
        ("It (really) left [x] {y} now", "It -LRB- really -RRB- left -LSB- x -RSB- -LCB- y -RCB- now"),
        ('"It can\'t," “so” left now', "`` It ca n't , '' `` so '' left now"),
        ("A 1/2 * left now", r"A 1\/2 \* left now"),
        ("Caf\u00e9\u00a0left  now", "Cafe\u0301 left now"),
    ],
)
def test_offsets_are_carried_across_tokenisations(score, gold, system):
    sides = [
        jsonl(record(text, frame("Departing", "left", Time="now", Theme=[0, text.index("left")])))
        for text in (gold, system)
    ]
    assert triple(score(*sides)) == (2.5, 2.5, 2.5)


@pytest.mark.parametrize("order", [1, -1])
@pytest.mark.parametrize("spelling", ["`` ada left '' today", "ADA left today", "Ada left '' today"])
def test_case_and_quote_marks_are_passed_over_if_need_be(score, spelling, order):
    def lines(text):
        return [record(text, frame("Departing", "left", Time="today")), record("b", frame("F", "b"))]

    system = jsonl(*lines(spelling)[::order])
    assert triple(score(jsonl(*lines('"Ada left" today')), system)) == (2.5, 2.5, 2.5)


def test_a_quote_mark_that_both_have_stays_in_its_role(score):
    gold = jsonl(record("`` Go '' Ada said", frame("Statement", "said", Message="Go ''")))
    assert score(gold, jsonl(record("Go '' Ada said", frame("Statement", "said", Message="Go ''")))).total.f1 == 1


def test_the_exact_spelling_is_tried_first(score):
    assert triple(score(corpus("a1 A2"), corpus("A1 a2"))) == (0, 2, 2)


def test_diff_still_sees_a_change_of_case(write):
    assert framecmp.diff(write(corpus("a1")), write(corpus("A1")))


def test_graphs_of_one_text_pair_although_another_differs_only_in_case(write):
    gold = semantic(giving(), text="Crews gave maps")
    both = gold.replace("</corpus>", semantic("", text="crews gave maps").partition("<corpus>")[2])
    found = framecmp.diff(write(gold), write(both), gold=write(gold), on_mismatch="skip")
    assert (found.verdict.lost, found.verdict.worse) == (0, 0)


def test_a_frameless_sentence_of_the_system_is_no_mismatch(score):
    result = score(corpus("a1"), corpus("z a1"))
    assert (triple(result), result.warnings[:-1]) == ((1, 1, 1), [])


def test_a_forgotten_split_is_named(write, tmp_path):
    for document, spec in (("KBEval__atm", "a1"), ("KBEval__MIT", "b1"), ("Other", "c1")):
        write(corpus(spec), f"release/fulltext/{document}.xml")
    for split, spec in (("test", "a1"), ("dev", "b1"), ("train", "c1")):
        with pytest.raises(framecmp.MismatchError, match=f"--split {split} missing.*--on-mismatch"):
            framecmp.score(tmp_path / "release", write(corpus(spec)), uniform=True)


def test_roles_that_end_inside_words_stop_the_run(score):
    def sentence(text, end):
        return jsonl(record(text, frame("Departing", [4, 8], Theme=[0, end])))

    with pytest.raises(framecmp.InputError, match="system end inside a word"):
        score(sentence("Ada left", 3), sentence("Ada left", 2))
    assert not warned(score(sentence("Ada left", 3), sentence("Ada left", 8)), "inside a word")
    assert not warned(score(sentence("我们昨天离开北京", 3), sentence("我们昨天离开北京", 2)), "inside a word")


@pytest.mark.parametrize("text", ["我们昨天离开北京", "เราออกจากบ้าน", "わたしはうちをでた"])
def test_heads_of_unspaced_text_need_trees(write, text):
    path = write(jsonl(record(text, frame("Departing", [4, 6], Theme=[0, 2]))))
    for call in (["score", path, path, "--uniform", "--match", "heads"], ["convert", path, "-", "--to", "semantic"]):
        result = run(*call)
        assert result.exit_code == 2
        assert "--parses" in result.stderr


def test_two_converters_are_not_told_that_frames_were_given(score):
    gold = (SAMPLES / "gold.xml").read_text("utf-8")
    result = score(gold, gold.replace('FE="Theme"', 'FE="Donor"'))
    assert result.total.f1 < 1
    assert not warned(result, "given")


def tokenised(text, name):
    return text.split(), [(name, [0], [("Theme", len(text.split()) - 1, len(text.split()) - 1)])]


def test_sesame_predictions_pair_despite_case_and_unk(score):
    gold = [
        tokenised("Ships left Oslo", "A"),
        tokenised("Yes sir", "B"),
        tokenised("No sir", "C"),
        tokenised("Zebras don't fly", "D"),
    ]
    system = [
        tokenised("UNK do n't UNK", "D"),
        tokenised("UNK sir", "B"),
        tokenised("UNK sir", "C"),
        tokenised("ships UNK oslo", "A"),
    ]
    assert triple(score(writers.jsonl(gold), writers.sesame(system), uniform=True)) == (8, 8, 8)
    assert triple(score(writers.sesame(system), writers.jsonl(gold), uniform=True)) == (8, 8, 8)


def test_two_sesame_files_pair_by_number(score):
    gold = writers.sesame([tokenised("No sir", "A"), tokenised("No sir", "B")])
    system = writers.sesame([tokenised("UNK sir", "A"), tokenised("UNK sir", "B")]).split("\n\n")[1]
    assert triple(score(gold, system, uniform=True, on_mismatch="zero")) == (2, 4, 2)
    with pytest.raises(framecmp.MismatchError):
        score(gold, writers.sesame([tokenised("Other words", "A"), tokenised("No sir", "B")]))


@pytest.mark.parametrize("order", [1, -1])
def test_renumbered_sesame_files_pair_by_text(score, order):
    sentences = [tokenised("Ships left Oslo", "A"), tokenised("Yes sir", "B"), tokenised("UNK madam", "C")]
    system = "\n\n".join(writers.sesame([tokenised("Gone now", "Z"), *sentences[::order]]).split("\n\n")[1:])
    assert triple(score(writers.sesame(sentences), system, uniform=True)) == (6, 6, 6)


def test_unknown_words_go_to_the_text_whose_annotation_agrees(score):
    gold = [tokenised("Yes sir", "B"), tokenised("No sir", "C"), tokenised("Go on", "D")]
    system = [tokenised("go on", "D"), tokenised("UNK sir", "C"), tokenised("UNK sir", "B")]
    assert triple(score(writers.jsonl(gold), writers.sesame(system), uniform=True)) == (6, 6, 6)


def test_a_second_reading_counts_no_warning_twice(score):
    gold = jsonl(record("a", frame("F", "a", X="nowhere")), record("b", frame("F", "b")), record("c", frame("F", "c")))
    first, *rest = gold.splitlines(keepends=True)
    assert score(gold, "".join([first, *rest[::-1]])).warnings[0].count(": 2 (first") == 1


def test_legacy_rules_pair_other_formats_by_text(score):
    result = score(corpus("a1 z b2 c3"), corpus("c3 A1 b9"), preset="semafor")
    assert (triple(result), result.scored) == ((2, 3, 3), 3)


def test_legacy_rules_refuse_to_skip_most_of_the_gold(write):
    sentences = [tokenised(text, "A") for text in ("Ships left", "Yes sir", "No sir")]
    gold, system = (write(writers.release_xml(side)) for side in (sentences, sentences[::-1]))
    with pytest.raises(framecmp.MismatchError, match=r"skip 2 of the gold's 3.*--on-mismatch skip"):
        framecmp.score(gold, system, preset="semafor", uniform=True)
    assert framecmp.score(gold, system, preset="semafor", uniform=True, on_mismatch="skip").scored == 1
    lexicon = SAMPLES / "lexicon"
    perl = run("legacy", "-l", lexicon / "frames.xml", lexicon / "frRelation.xml", gold, system)
    assert (perl.exit_code, "skip 2 of" in perl.stderr) == (0, True)


def test_a_document_that_the_gold_lacks_is_named(write):
    release = write(corpus("a1"), "release/fulltext/KBEval__atm.xml").parent.parent
    with pytest.raises(framecmp.MismatchError, match=r"lacks documents.*ANC__110CYL067"):
        framecmp.score(release, write(corpus("a1 b1")), uniform=True, split="test")


def test_entities_of_absent_sentences_are_missed(score):
    both, absent = (record(text, entities=[{"name": "place", "span": text}]) for text in "ab")
    result = score(jsonl(both, absent), jsonl(both))
    assert triple(result) == (0.5, 1, 0.5)


def test_unknown_words_fit_one_of_two_tokenisations(score):
    gold = [tokenised("Go non-nuclear now", "A"), tokenised("Go non - nuclear now", "B"), tokenised("Yes sir", "C")]
    system = [tokenised("yes sir", "C"), tokenised("go UNK now", "A"), tokenised("go non - nuclear now", "B")]
    for sides in ([writers.jsonl(gold), writers.sesame(system)], [writers.sesame(system), writers.jsonl(gold)]):
        assert triple(score(*sides, uniform=True)) == (6, 6, 6)


def test_rows_and_texts_that_differ_only_at_an_unknown_word(score):
    def sentence(last, *targets):
        return f"Sales rose in {last}".split(), [(f"F{at}", [at], []) for at in targets]

    rows = [sentence(last, at) for last in ("Ohio", "Utah") for at in (0, 1)]
    assert triple(score(writers.jsonl(rows), writers.sesame([sentence("UNK", 0, 1)] * 2))) == (4, 4, 4)
    gold = writers.jsonl([sentence("Ohio", 0, 1, 2), sentence("Utah")])
    assert triple(score(gold, writers.sesame([sentence("UNK", at) for at in range(3)]))) == (3, 3, 3)


def test_copies_with_one_frame_keep_their_partners_beside_an_unknown_word(score):
    def sentence(last, *targets):
        return f"Sales rose in {last}".split(), [(f"F{at}", [at], []) for at in targets]

    copies = [sentence("Utah", 0), sentence("Utah", 1)]
    gold = writers.sesame([tokenised("Yes sir", "B"), sentence("UNK", 0, 1, 2), *copies])
    system = writers.jsonl([sentence("Ohio", 0, 1, 2), *copies, tokenised("Yes sir", "B")])
    assert triple(score(gold, system, uniform=True)) == (7, 7, 7)


def test_rows_in_another_order_pair_although_the_gold_hides_other_words_in_each(score):
    gold = writers.sesame([(["rain", "fell"], [("A", [0], [])]), (["UNK", "fell"], [("B", [1], [])])])
    system = writers.jsonl([(["rain", "fell"], [(name, [at], [])]) for name, at in (("B", 1), ("A", 0))])
    assert triple(score(gold, system, uniform=True)) == (2, 2, 2)


def test_a_number_outweighs_a_few_words_only_if_the_text_is_nowhere_else(score):
    monday, friday = tokenised("he came on Monday", "A"), tokenised("he came on Friday", "B")
    assert triple(score(writers.sesame([monday, friday]), writers.sesame([friday, monday]), uniform=True)) == (4, 4, 4)
    misspelt = score(writers.sesame([monday]), writers.sesame([tokenised("he came on Mondey", "A")]), uniform=True)
    assert (triple(misspelt), warned(misspelt, "some words differ: 1")) == ((2, 2, 2), True)


def test_a_number_for_each_block_against_one_for_the_sentence(score):
    frames = [("A", [0], []), ("B", [1], [])]
    whole, blocks = writers.sesame([(["Go", "on"], frames)]), writers.sesame([(["Go", "on"], [f]) for f in frames])
    assert triple(score(whole, blocks)) == triple(score(blocks, whole)) == (2, 2, 2)


@pytest.mark.parametrize(
    ("old", "new", "advice"),
    [('"w1"', '"w01"', "Only the IDs differ.*diff .*--gold"), ("Crews", "Ships", "--on-mismatch")],
)
def test_graphs_whose_words_differ_get_the_advice_that_helps(write, old, new, advice):
    gold = semantic(giving())
    with pytest.raises(framecmp.MismatchError, match=advice):
        framecmp.score(write(gold), write(gold.replace(old, new)), uniform=True)
