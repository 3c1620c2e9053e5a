import pytest

import framecmp
from tests.helpers import TEXT, frame, giving, jsonl, record, semantic, theme, triple, warned

DONOR, TIME = '<E FE="Donor" Ref="w1"/>', '<E FE="Time" Ref="w12"/>'
ENTITY = '<P ID="n" Frame="NE:location" Target="w9" Denoted="location"><E FE="part" Ref="w9"/></P>'
SUPPORT = '<P ID="s" Supp="w3"><E Ref="g"/></P>'
AMOUNT = '<P ID="a" Frame="Amount" Target="w4" {}>{}</P>'


@pytest.mark.parametrize(
    ("gold", "system", "expected"),
    [
        pytest.param(giving(DONOR + TIME), giving(TIME), (1.5, 2.5, 1.5), id="core 1, peripheral 0.5"),
        pytest.param(
            '<P ID="d" Frame="Departing" Target="w2"><E FE="Source" Ref="w9"/></P>',
            "",
            (0, 1.5, 0),
            id="Core-Unexpressed",
        ),
        pytest.param(giving(DONOR), giving(DONOR).replace("Giving", "Statement"), (0, 2, 1.5), id="wrong frame"),
        pytest.param(giving(DONOR), giving(DONOR).replace("w2", "w2 w3"), (0, 2, 2), id="wrong target"),
        pytest.param(
            giving().replace("w2", "w3,w2"), giving().replace("w2", "w2 w3"), (1, 1, 1), id="unordered target"
        ),
        pytest.param(
            giving(DONOR * 2),
            giving(DONOR, giving(DONOR).replace('"g"', '"h"')),
            (2, 2, 2),
            id="written twice",
        ),
        pytest.param(
            giving('<E FE="Theme" Ref="w9"/><E FE="Theme" Ref="w11"/>'),
            theme("w9 w11"),
            (1, 3, 2),
            id="each E is an item",
        ),
        pytest.param(
            AMOUNT.format('denoted="Quantity, Things"', ""),
            AMOUNT.format("", '<E FE="Things" Ref="w4"/>'),
            (2, 3, 2),
            id="denoted",
        ),
        pytest.param(ENTITY, '<P ID="n" Frame="NE:location" Target="w9"/>', (0.5, 0.5, 0.5), id="entity in all"),
        pytest.param(ENTITY, ENTITY.replace("NE:location", "NE:date"), (0, 0.5, 0.5), id="entity type"),
        pytest.param(giving("", SUPPORT), giving("", SUPPORT.replace("w3", "w4")), (1, 1.5, 1.5), id="support value"),
        pytest.param(giving("", SUPPORT), giving('<E Supp="true" Ref="w3"/>'), (1.5, 1.5, 1.5), id="support on an E"),
        pytest.param(giving(), giving('<E Supp="False" Ref="w3"/>'), (1, 1, 1), id="unset support"),
        pytest.param(
            giving(),
            giving('<note kind="x"/>', '<s ID="00" colour="red"><E Ref="g"/></s>'),
            (1, 1, 1),
            id="unknown parts",
        ),
    ],
)
def test_items_and_weights(score, gold, system, expected):
    assert triple(score(semantic(gold), semantic(system))) == expected


@pytest.mark.parametrize(
    ("options", "weight"),
    [
        ({}, 1 + 1 + 0.5 + 0.5 + 0.5),
        ({"uniform": True}, 1 + 1 + 1 + 0.5 + 0.5),
        ({"only": "frames"}, 1),
        ({"only": "arguments"}, 1 + 0.5 + 0.5),
        ({"no_entities": True}, 1 + 1 + 0.5 + 0.5),
    ],
)
def test_options_choose_what_counts(score, options, weight):
    content = semantic(giving(DONOR + TIME, ENTITY + SUPPORT))
    result = score(content, content, **options)
    assert triple(result) == (weight,) * 3
    assert (result.signature == score(content, content).signature) == (not options)


def test_ratios_and_kinds(score):
    result = score(semantic(giving(DONOR + TIME, ENTITY)), semantic(giving(TIME, SUPPORT)))
    assert (result.total.precision, result.total.recall, result.total.f1) == (1.5 / 2, 1.5 / 3, 0.6)
    assert {kind: triple(counts) for kind, counts in result.by_kind.items()} == {
        "frame": (1, 1, 1),
        "core_fe": (0, 1, 0),
        "noncore_fe": (0.5, 0.5, 0.5),
        "support": (0, 0, 0.5),
        "entity": (0, 0.5, 0),
    }
    assert result.by_kind["core_fe"].precision == 0


def test_unannotated_sentences_are_scored_unless_skipped(score):
    gold, system = semantic(giving(), ENTITY), semantic(giving(), giving())
    assert triple(score(gold, system)) == (1, 1.5, 2)
    assert triple(skipped := score(gold, system, skip_unannotated=True)) == (1, 1, 1)
    assert (skipped.scored, skipped.skipped) == (1, 1)


def test_a_missing_sentence(score):
    gold, system = semantic(giving(), giving(DONOR)), semantic(giving())
    with pytest.raises(framecmp.MismatchError, match=r"1 sentence is not in the system.*--on-mismatch zero"):
        score(gold, system)
    assert triple(score(gold, system, on_mismatch="zero")) == (1, 3, 1)
    assert triple(score(system, gold, on_mismatch="zero")) == (1, 1, 3)
    assert score(gold, system, on_mismatch="skip").to_dict()["skip_reasons"] == {"not in the system": 1}


@pytest.mark.parametrize(("old", "new"), [('"Oslo"', '"Olso"'), ('"w9"', '"x9"'), ('start="33"', 'start="34"')])
def test_words_must_agree(score, old, new):
    gold = semantic(giving())
    with pytest.raises(framecmp.MismatchError, match='w9 "Oslo" at 33-36'):
        score(gold, gold.replace(old, new))
    assert triple(score(gold, gold.replace(old, new), on_mismatch="zero")) == (0, 1, 1)


def test_nothing_misplaced_is_dropped_silently(score):
    gold = semantic(giving())
    with pytest.raises(framecmp.InputError, match="a <P> cannot stand here"):
        score(gold, semantic(giving(ENTITY)))
    assert warned(score(gold, semantic(f"{giving()}<group>{giving()}</group>")), "unknown elements")
    assert warned(score(gold, semantic(f'{giving()}<P ID="x">{DONOR}</P>')), "FEs but no Frame")


def test_notes_on_the_usual_traps(score):
    spans = (jsonl(record(TEXT, frame("Giving", "sent", **roles))) for roles in ({"Donor": "Crews"}, {}))
    assert warned(score(*spans), "--only arguments")
    unknown = score(semantic(giving()), semantic(giving('<E FE="Giver" Ref="w1"/>')))
    assert warned(unknown, "1 FE name (Giving.Giver)")
    assert warned(unknown, "The system has many")
    assert warned(score(semantic(giving()), semantic(giving().replace("w2", "w3"))), "hardly any target")
    assert triple(unknown) == (1, 1, 1.5)
    assert score(semantic(giving(DONOR)), semantic(giving(DONOR))).warnings == []


def test_lines_past_65535_are_exact(score):
    far = semantic(giving(), "\n" + theme("p9") + "\n", text=TEXT).replace("<sentence", "\n" * 35_000 + "<sentence")
    with pytest.raises(framecmp.InputError) as caught:
        score(far, far)
    assert caught.value.line == far[: far.index("p9")].count("\n") + 1


def test_both_ways_to_write_a_support_agree_on_a_transparent_frame(score):
    def pile(more=""):
        return AMOUNT.format('Transparent="True"', f'<E Ref="w7" SemHead="True"/>{more}')

    as_phrase = semantic(pile() + '<P ID="s" Supp="w2"><E Ref="a"/></P>')
    assert triple(score(as_phrase, semantic(pile('<E Supp="w2" Ref="w2"/>')))) == (1.5, 1.5, 1.5)
    assert triple(score(as_phrase, semantic(pile('<E Supp="w1" Ref="w2"/>')))) == (1, 1.5, 1.5)
