import pytest

import framecmp
from tests.helpers import frame, jsonl, record, triple, warned

TEXT = "The bank is on the river bank"
FIRST, SECOND = [4, 8], [25, 29]
BETWEEN = record("So", frame("F", "So"))


def rows(*frames, text=TEXT):
    return [record(text, each) for each in frames]


@pytest.mark.parametrize(("names", "matched"), [("AB", 2), ("BA", 0)])
def test_a_repeated_word_is_taken_in_the_order_of_the_sentence(score, names, matched):
    gold = jsonl(record(TEXT, frame("B", SECOND), frame("A", FIRST)))
    quoted = [frame(name, "bank") for name in names]
    for system in (jsonl(record(TEXT, *quoted)), jsonl(*rows(*quoted))):
        result = score(gold, system, uniform=True)
        assert (triple(result), warned(result, "--pair-by id")) == ((matched, 2, 2), True)


def test_gold_targets_come_first_once_for_each_frame(score):
    gold = jsonl(record(TEXT, frame("A", SECOND), frame("B", SECOND)))
    system = jsonl(record(TEXT, *(frame(name, "bank") for name in "BAC")))
    details = score(gold, system, uniform=True, verbose=True).to_dict()["details"][0]["items"]
    assert {item["system"]["name"]: item["system"]["target"]["ranges"] for item in details} == {
        "A": [SECOND],
        "B": [SECOND],
        "C": [FIRST],
    }


@pytest.mark.parametrize("between", [[], [BETWEEN]])
def test_a_row_takes_the_target_of_its_gold_row(score, between):
    def corpus(one, other):
        return jsonl(*rows(frame("B", one)), *between, *rows(frame("A", other)))

    result = score(corpus(SECOND, FIRST), corpus("bank", "bank"), uniform=True)
    assert (result.total.f1, result.scored, result.warnings) == (1, 1 + len(between), [])


def test_quoted_roles_follow_their_target(score):
    text = "he said so , and he said no"
    gold = jsonl(record(text, frame("S", [20, 24], Speaker=[17, 19])))
    assert triple(score(gold, jsonl(record(text, frame("S", "said", Speaker="he"))), uniform=True)) == (2, 2, 2)


def test_a_target_in_pieces_and_another_spelling(score):
    gold = jsonl(record("( He set it up )", frame("F", [[5, 8], [12, 14]])))
    result = score(gold, jsonl(record("-LRB- He set it up -RRB-", frame("F", "set up"))), uniform=True)
    assert (triple(result), result.warnings) == ((1, 1, 1), [])


WALKS = "They walked and we walk"
WALKED = jsonl(record(WALKS, {**frame("A", [5, 11]), "lu": "walk.v"}, {**frame("B", [19, 23]), "lu": "walk.v"}))


@pytest.mark.parametrize("unit", ["walk", "Walk.v"])
def test_a_lexical_unit_stands_for_the_first_free_gold_target(score, unit):
    system = jsonl(*({"text": WALKS, "frame": name, "target": unit} for name in "AB"))
    assert triple(score(WALKED, system, uniform=True, system_fields="lu=target")) == (2, 2, 2)


@pytest.mark.parametrize(("in_gold", "in_system"), [("BAC", "BAC"), ("BAC", "ACB"), ("CBA", "ABC")])
def test_units_follow_the_sentence_unless_they_follow_the_golds_file(score, in_gold, in_system):
    frames = {"C": ("we.n", [16, 18]), "B": ("walk.v", [19, 23]), "A": ("walk.v", [5, 11])}
    gold = jsonl(record(WALKS, *({**frame(name, frames[name][1]), "lu": frames[name][0]} for name in in_gold)))
    system = jsonl(*({"text": WALKS, "frame": name, "lu": frames[name][0]} for name in in_system))
    assert triple(score(gold, system, uniform=True)) == (3, 3, 3)


def test_another_lexical_unit_is_wrong(score):
    result = score(WALKED, jsonl({"text": WALKS, "frame": "A", "lu": "walk.n"}), uniform=True)
    assert (triple(result), warned(result, "lexical unit")) == ((0, 2, 1), True)


def test_lexical_units_need_a_gold_that_has_them(score):
    by_unit, by_offsets = jsonl({"text": TEXT, "frame": "A", "lu": "bank.n"}), jsonl(*rows(frame("A", FIRST)))
    with pytest.raises(framecmp.InputError, match="the gold names no lexical units"):
        score(by_offsets, by_unit, uniform=True)
    with pytest.raises(framecmp.InputError, match='gold frame has no "target"'):
        score(by_unit, by_offsets, uniform=True)


@pytest.mark.parametrize("written", ["cook", "cook.v", "1"])
def test_lemmas_and_token_numbers_stop_the_run_if_over_5_percent(score, written):
    def corpus(target, others):
        return jsonl(*rows(frame("A", target), text="We cooked 12"), *[BETWEEN] * others)

    with pytest.raises(framecmp.InputError, match=r":1: 1 of the 19 quoted targets.*lu=KEY"):
        score(corpus("cooked", 18), corpus(written, 18), uniform=True)
    assert triple(score(corpus("cooked", 19), corpus(written, 19), uniform=True)) == (19, 20, 20)


def test_a_target_without_a_frame_is_unanswered(score):
    gold = jsonl(record(TEXT, frame("A", FIRST), frame("B", SECOND), frame("C", "river")))
    system = jsonl(*({"text": TEXT, "target": "bank", "frame": name} for name in (None, "B")))
    result = score(gold, system, preset="frame-id")
    assert (triple(result), result.scored, warned(result, "assumes")) == ((1, 3, 3), 1, False)
    assert triple(score(gold, system, uniform=True)) == (1, 3, 1)
    assert triple(score(gold, system, only="targets")) == (2, 3, 2)


@pytest.mark.parametrize("space", ["\u00a0", "\t"])
@pytest.mark.parametrize("between", [[], [{"text": "Title", "frames": []}]])
def test_rows_share_out_a_word_whatever_kind_of_space_they_have(space, between):
    first, second = ({"text": f"bank by{each}bank", "frame": "F", "target": "bank"} for each in (" ", space))
    system = [{"text": "bank by bank", "frame": "F", "target": target} for target in ([0, 4], [8, 12])]
    result = framecmp.score([first, *between, second], system, preset="frame-id")
    assert (result.total.matched, result.total.gold, result.scored) == (2, 2, 1)


SAID = "Bo said yes , and Ada said no"
STATEMENTS = [record(SAID, frame("S", [3, 7], Speaker=[0, 2]), frame("S", [22, 26], Speaker=[18, 21]), id=1)]


@pytest.mark.parametrize("pair_by", [None, "id"])
def test_a_sentence_that_quotes_a_word_less_often_than_the_gold_takes_the_target_that_agrees(pair_by):
    whole = [record(SAID, frame("S", "said", Speaker="Ada"), id=1)]
    assert triple(framecmp.score(STATEMENTS, whole, uniform=True, pair_by=pair_by)) == (2, 4, 2)
    row = [{"id": 1, "text": SAID, "frame": "S", "target": "said", "elements": {"Speaker": "Ada"}}]
    assert triple(framecmp.score(STATEMENTS, row, uniform=True, pair_by=pair_by)) == (1, 4, 2)


FAR = "Then she paid , and after she had eaten , left ."
FAR_SHE, NEAR_SHE, LEFT = [5, 8], [26, 29], [42, 46]


@pytest.mark.parametrize("pair_by", [None, "id"])
@pytest.mark.parametrize("target", [LEFT, "left"])
@pytest.mark.parametrize(("role", "matched"), [("she", 2), (NEAR_SHE, 1)])
def test_a_quoted_role_is_the_golds_piece_with_that_text(pair_by, target, role, matched):
    gold, system = (
        [record(FAR, frame("D", *given[:1], Theme=given[1]), id=1)] for given in ((LEFT, FAR_SHE), (target, role))
    )
    assert triple(framecmp.score(gold, system, uniform=True, pair_by=pair_by)) == (matched, 2, 2)


def test_a_quoted_role_follows_only_its_own_copy_of_the_text():
    gold = [
        record(FAR, frame("D", LEFT, Theme=she), frame(name, [9, 13]))
        for she, name in ((FAR_SHE, "A"), (NEAR_SHE, "B"))
    ]
    system = [record(FAR, frame("D", LEFT, Theme="she"), frame(name, [9, 13])) for name in "BA"]
    assert triple(framecmp.score([*gold, BETWEEN], [BETWEEN, *system], uniform=True)) == (7, 7, 7)


def test_each_quote_of_a_role_takes_another_of_the_golds_pieces():
    text = " ".join(["up"] * 600)
    words = [[start, start + 2] for start in range(0, len(text), 3)]

    def paths(spans):
        elements = [{"name": "Path", "span": span} for span in spans]
        return [{"text": text, "frames": [{"name": "Motion", "target": words[0], "elements": elements}]}]

    result = framecmp.score(paths(words[1::2]), paths(["up"] * 300), uniform=True)
    assert triple(result.total) == (301, 301, 301)
