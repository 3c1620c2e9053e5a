"""Layout and order do not change a score."""

import itertools
import json
import random

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import framecmp
from framecmp import assignment
from tests.helpers import frame, jsonl, record, run, semantic, triple, warned

TEXTS = ["aa bb cc", "dd ee ff", "gg hh ii"]
WORDS = [[0, 2], [3, 5], [6, 8]]

roles = st.dictionaries(st.sampled_from("XY"), st.sampled_from(WORDS))
annotations = st.dictionaries(st.integers(0, 2), st.tuples(st.sampled_from("AB"), roles)).map(
    lambda on: [frame(name, WORDS[target], **fillers) for target, (name, fillers) in on.items()]
)
corpora = st.lists(st.tuples(st.sampled_from(TEXTS), annotations), min_size=1, max_size=7)
layouts = st.tuples(st.booleans(), st.integers(0, 99))


def laid_out(sentences, layout, is_gold):
    """A closing sentence stands at opposite ends, so that two shuffles are not taken for the same order."""
    as_rows, seed = layout
    records = [
        record(text, *some)
        for text, frames in sentences
        for some in ([[each] for each in frames] if as_rows and frames else [frames])
    ]
    random.Random(seed).shuffle(records)
    return jsonl(*records, record("end")) if is_gold else jsonl(record("end"), *records)


def items(frames):
    return {
        (each["name"], each["target"][0], *role)
        for each in frames
        for role in [(), *((element["name"], element["span"][0]) for element in each["elements"])]
    }


@pytest.mark.slow
@settings(max_examples=300)
@given(corpora, layouts, layouts)
def test_a_file_against_itself_in_any_layout(write, sentences, one, other):
    gold, system = write(laid_out(sentences, one, True)), write(laid_out(sentences, other, False))
    size = sum(len(items(frames)) for _, frames in sentences)
    assert triple(framecmp.score(gold, system, uniform=True)) == (size, size, size)
    assert not any(change["items"] for change in framecmp.diff(gold, system).to_dict()["changes"])


@pytest.mark.slow
@settings(max_examples=500)
@given(corpora, st.tuples(annotations, annotations, annotations), layouts, layouts)
def test_a_repeatable_parser_scores_the_same_in_any_layout(score, sentences, answers, one, other):
    answer = dict(zip(TEXTS, answers, strict=True))
    gold = laid_out(sentences, one, True)
    system = laid_out([(text, answer[text]) for text, _ in sentences], other, False)
    sides = [(items(frames), items(answer[text])) for text, frames in sentences]
    expected = tuple(map(sum, zip(*((len(own & other), len(own), len(other)) for own, other in sides), strict=True)))
    # A gold of rows may hide a copy, and the system's rows for that one then look like a second attempt.
    is_rows = one[0] or all(len(frames) <= 1 for _, frames in sentences)
    assert triple(score(gold, system, uniform=True, on_mismatch="zero" if is_rows else None)) == expected


@given(corpora, st.integers(0, 99))
def test_a_parser_may_drop_rows(score, sentences, seed):
    rows = [record(text, each) for text, frames in sentences for each in frames]
    first_of_each = list({row["text"]: row for row in rows}.values())
    random.Random(seed).shuffle(first_of_each)
    kept = sum(len(items(row["frames"])) for row in first_of_each)
    result = score(jsonl(*rows, record("end")), jsonl(record("end"), *first_of_each), uniform=True)
    assert triple(result) == (kept, sum(len(items(row["frames"])) for row in rows), kept)


def two(*names):
    return record(TEXTS[0], *(frame(name, word) for name, word in zip(names, WORDS, strict=False)))


def row(name, target, **fillers):
    return record(TEXTS[0], frame(name, WORDS[target], **fillers))


BETWEEN = record("between", frame("F", [0, 7]))


def test_the_same_order_pairs_in_that_order(score):
    result = score(jsonl(two(*"AB"), BETWEEN, two(*"CD")), jsonl(two(*"CD"), BETWEEN, two(*"AB")), uniform=True)
    assert (triple(result), result.warnings) == ((1, 5, 5), [])


def test_rows_that_only_changed_places_are_found(score):
    rows = [row("A", 0), BETWEEN, row("B", 1)]
    assert triple(score(jsonl(*rows), jsonl(*rows[::-1]), uniform=True)) == (3, 3, 3)


def test_another_order_pairs_by_agreement_and_says_so(score):
    result = score(jsonl(two(*"AB"), two(*"CD"), BETWEEN), jsonl(BETWEEN, two(*"CZ"), two(*"AZ")), uniform=True)
    assert triple(result) == (3, 5, 5)
    assert warned(result, "--pair-by id")


def test_a_missing_copy_is_a_mismatch_unless_a_side_could_be_rows(score):
    with pytest.raises(framecmp.MismatchError):
        score(jsonl(two(*"AB"), two(*"CD")), jsonl(two(*"AB")))
    assert triple(score(jsonl(two(*"AB"), two(*"CD")), jsonl(two("C")))) == (1, 4, 1)


def test_a_row_too_many_is_judged_worse(write):
    rows = [row("A", 0), row("B", 1)]
    found = framecmp.diff(write(jsonl(*rows)), write(jsonl(*rows, rows[1])), gold=write(jsonl(two(*"AB"))))
    assert (found.verdict.worse, found.verdict.lost) == (1, 0)


@pytest.mark.parametrize("system", [[row("A", 0), row("Z", 1)], [row("Z", 1), row("A", 0), row("Z", 2)]])
def test_reports_show_rows_as_one_sentence(score, system):
    result = score(jsonl(row("A", 0), row("B", 1)), jsonl(*system), verbose=True)
    assert (result.scored, len(result.to_dict()["details"])) == (1, 1)


def test_rows_on_an_unannotated_copy_are_skipped_with_it(score):
    system = jsonl(row("A", 0), row("Z", 2), row("A", 0), row("Z", 2))
    for gold in (jsonl(two(), two(*"AB")), jsonl(row("A", 0), two(), row("B", 1))):
        assert triple(score(gold, system, skip_unannotated=True)) == (1, 2, 2)


def test_semantic_rows_against_a_sentence_of_spans(write, tmp_path):
    run("convert", write(jsonl(row("A", 0, X=WORDS[2]), row("B", 1))), tmp_path / "rows.xml", "--to", "semantic")
    whole = record(TEXTS[0], frame("B", WORDS[1]), frame("A", WORDS[0], X=WORDS[2]))
    assert triple(framecmp.score(tmp_path / "rows.xml", write(jsonl(whole)), uniform=True)) == (3, 3, 3)


def test_compare_takes_systems_in_different_layouts(write):
    gold = write(jsonl(row("A", 0), BETWEEN, row("B", 1)))
    found = json.loads(run("compare", gold, gold, write(jsonl(BETWEEN, two(*"AZ"))), "--uniform", "--json").stdout)
    assert found["sentences"] == {"scored": 2, "skipped": 0}
    assert [system["total"]["matched"] for system in found["systems"]] == [3, 2]


@pytest.mark.slow
@pytest.mark.parametrize("names", [1, 50, 10_000])
def test_ten_thousand_rows_of_one_text(score, names):
    gold = [row(f"F{n % names}", 0, **{f"R{n}": WORDS[1], "X": WORDS[2]}) for n in range(10_000)]
    system = [row(f"F{n % names}", 0, **{f"R{n}": WORDS[1], "Y": WORDS[2]}) for n in range(10_000)]
    random.Random(0).shuffle(system)
    assert triple(score(jsonl(*gold), jsonl(*system), uniform=True)) == (20_000, 30_000, 30_000)


sets = st.lists(st.frozensets(st.integers(0, 5)), max_size=5)


@pytest.mark.parametrize("easy_steps", [10_000, -10_000])
@settings(max_examples=150)
@given(sets, sets)
def test_no_pairing_shares_more(monkeypatch, easy_steps, ones, others):
    monkeypatch.setattr(assignment, "_EASY_STEPS", easy_steps)
    partner = assignment.best_pairs([[each] for each in ones], [[each] for each in others])
    padded = others + [frozenset()] * (len(ones) - len(others))
    best = max(sum(len(a & b) for a, b in zip(ones, way, strict=False)) for way in itertools.permutations(padded))
    assert len(set(partner.values())) == len(partner)
    assert sum(len(ones[a] & others[b]) for a, b in partner.items()) == best


@pytest.mark.parametrize("easy_steps", [10_000, -10_000])
def test_ties_keep_file_order(monkeypatch, easy_steps):
    monkeypatch.setattr(assignment, "_EASY_STEPS", easy_steps)
    ones, others = ([[frozenset(each)] for each in side] for side in (["abc", "def", "ghi"], ["adg", "beh", "cfi"]))
    assert assignment.best_pairs(ones, others) == {0: 0, 1: 1, 2: 2}


def test_greedy_pairs_take_the_cheapest_first_and_not_the_best_sum():
    def distance(one, other):
        return abs(one - other) if abs(one - other) < 5 else None

    assert assignment.greedy_pairs([0, 3, 20], [2, 5], distance) == {1: 0}


def test_a_tangle_past_the_limit_is_refused(score, monkeypatch):
    monkeypatch.setattr(assignment, "_ANY_OVERLAPS", 0)
    monkeypatch.setattr("framecmp.limits.OVERLAPPING_COPIES", 2)
    with pytest.raises(framecmp.InputError, match="past the limit"):
        score(jsonl(BETWEEN, two(*"AB"), two(*"CD")), jsonl(two(*"AD"), two(*"CB"), BETWEEN))


def test_neighbouring_rows_with_one_frame_in_all(score):
    assert triple(score(jsonl(row("A", 0), two()), jsonl(two(), row("A", 0)))) == (1, 1, 1)


def test_a_frameless_copy_keeps_its_entities(score):
    named = {"entities": [{"name": "place", "span": WORDS[2]}]}
    gold = jsonl(row("A", 0) | named, row("B", 1) | named, two() | named)
    for system in (two("A"), two()):
        assert (
            score(gold, jsonl(system), entities=True).by_kind["entity"].gold == 0.5 + 0.5
        )  # The two rows are one sentence.


@pytest.mark.slow
def test_thousands_of_rows_on_one_target_that_agree_in_part(score):
    text = " ".join(f"{n:02}" for n in range(60))

    def rows(last_role):
        return jsonl(
            *(
                record(text, frame("A", [0, 2], **{role: [3 * at, 3 * at + 2] for role, at in roles.items()}))
                for n in range(2500)
                for roles in [{"X": n % 50, "Y": n // 50, last_role: 0}]
            )
        ).splitlines(keepends=True)

    assert triple(score("".join(rows("Z")), "".join(rows("W")[::-1]), uniform=True)) == (7500, 10_000, 10_000)


def test_gold_rows_take_the_copies_that_they_need_and_no_more(score):
    gold, wrong = jsonl(row("A", 0), row("B", 1), two()), record(TEXTS[0], frame("B", WORDS[2]), frame("Z", [0, 8]))
    for copies in (1, 2):
        assert triple(score(gold, jsonl(*[wrong] * copies), skip_unannotated=True)) == (0, 2, 2)


def test_rows_on_one_target_go_to_different_copies(score):
    elsewhere = record(TEXTS[0], frame("A", WORDS[1]), frame("B", WORDS[2]))
    assert triple(score(jsonl(row("A", 0), row("B", 0)), jsonl(elsewhere, elsewhere), only="targets")) == (0, 2, 4)


@pytest.mark.parametrize("order", [1, -1])
def test_a_head_word_within_several_pieces_of_a_path_agrees_only_once(score, order):
    text = "a b c d e"
    paths = {**frame("A", [0, 1]), "elements": [{"name": "Path", "span": [4, end]} for end in (5, 7, 9)]}
    gold = jsonl(record(text, paths, frame("B", [2, 3])), record(text, frame("A", [0, 1], Path=[4, 5], X=[8, 9])))
    answers = [
        f'<P ID="p" Frame="A" Target="w1">{roles}</P>' for roles in ('<E FE="Path" Ref="w3"/><E FE="X" Ref="w5"/>', "")
    ]
    system = semantic(*answers[::order], text=text)
    assert score(jsonl(record("end")) + gold, system, uniform=True).total.matched == 4  # Two frames, Path and X.


def test_equal_rows_may_both_belong_to_one_copy(score):
    twice = record(TEXTS[0], *row("A", 0)["frames"] * 2)
    assert triple(score(jsonl(twice, two(), BETWEEN), jsonl(BETWEEN, row("A", 0), row("A", 0)))) == (2, 2, 2)


def test_gold_rows_on_one_target_leave_a_frameless_copy_its_partner(score):
    bare = two() | {"entities": [{"name": "place", "span": WORDS[2]}]}
    both = record(TEXTS[0], frame("A", WORDS[0]), frame("B", WORDS[0]))
    assert triple(score(jsonl(row("A", 0), row("B", 0), bare), jsonl(both, bare))) == (2.5, 2.5, 2.5)


@pytest.mark.parametrize("other", ["aa  bb cc", "aa Bb cc"])
def test_rows_find_their_sentence_beside_a_copy_that_is_spelt_otherwise(score, other):
    both = record(TEXTS[0], frame("A", WORDS[0]), frame("B", WORDS[1]))
    assert triple(score(jsonl(record(other), both), jsonl(row("A", 0), row("B", 1)))) == (2, 2, 2)


def test_swapped_copies_are_found_whatever_stands_between_them(score):
    gold = jsonl(row("A", 0), record(TEXTS[1], *two(*"AB")["frames"]), row("B", 0))
    assert triple(score(gold, "".join(gold.splitlines(keepends=True)[::-1]))) == (4, 4, 4)
