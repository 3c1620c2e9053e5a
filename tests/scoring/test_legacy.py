import pytest

import framecmp
from tests.helpers import TEXT, giving, semantic, theme, triple, warned

PILE = '<P ID="a" Frame="Amount" Target="w4" {}><E Ref="w7" SemHead="True"/></P>'
MIXED = '<P ID="x"><E Ref="w6" Head="True"/><E Ref="w7" SemHead="True"/></P>'
ENTITY = '<P ID="n" Frame="NE:WEA" Target="w9">{}</P>'
WEAPON = '<P ID="v" Frame="Weapon" Target="w9"/>'


@pytest.mark.parametrize(
    ("gold", "system", "expected"),
    [
        pytest.param(theme("a", PILE.format("")), theme("w4 w7"), (2, 3, 2), id="target and marked daughters"),
        pytest.param(theme("a", PILE.format('Transparent="True"')), theme("w7"), (1, 3, 2), id="no transparency"),
        pytest.param(theme("x", MIXED), theme("w6 w7"), (2, 2, 2), id="mixed marks"),
        pytest.param(
            PILE.format('Denoted="Things, Quantity"'),
            PILE.format('Denoted="Things"'),
            (2, 2, 2),
            id="first denoted",
        ),
        pytest.param(
            theme("w9", theme("w11").replace('"g"', '"h"')),
            theme("w9 w11"),
            (2, 2, 2),
            id="one filler a name",
        ),
        pytest.param(
            '<P ID="s" Supp="w3"><E Ref="w1"/></P><P ID="t" Supp="w3"><E Ref="w2"/><E Ref="w4"/></P>',
            '<P ID="s" Supp="w3"><E Ref="w4"/></P>',
            (0.5, 0.5, 0.5),
            id="last support, last E",
        ),
        pytest.param(giving('<E Supp="True" Ref="w3"/>'), giving(), (1, 1, 1), id="Supp on an E"),
        pytest.param(*[ENTITY.format('<E FE="part" Ref="w9"/>')] * 2, (0.5, 1, 1), id="FE in an entity"),
        pytest.param(theme("w7"), theme("w7 p99"), (2, 2, 2), id="Ref to nothing"),
        pytest.param(PILE.format('Denoted="Things"'), PILE.format('denoted="Things"'), (1, 2, 1), id="name case"),
        pytest.param(
            theme("x", '<P ID="x"><E Ref="w6"/><E Ref="w7" Head="true"/></P>'),
            theme("w6 w7"),
            (2, 2, 2),
            id="flag case",
        ),
        pytest.param(giving().replace("w2", "w2, w3"), giving().replace("w2", "w2,w3"), (0, 1, 1), id="comma-space"),
        pytest.param(WEAPON, ENTITY.format(""), (0.5, 1, 0.5), id="Weapon"),
        pytest.param(
            WEAPON,
            ENTITY.format("") + WEAPON.replace("Weapon", "Age"),
            (0, 1, 1.5),
            id="Weapon under a frame",
        ),
    ],
)
def test_semantic_quirks(score, gold, system, expected):
    assert triple(score(semantic(gold), semantic(system), rules="legacy")) == expected


def test_the_word_zero_is_no_head(score):
    gold, system = (semantic(theme(refs), text=TEXT.replace("pile", "0")) for refs in ("w4 w7", "w7"))
    assert triple(score(gold, system, rules="legacy")) == (2, 2, 2)


def test_a_cycle_is_still_an_error(score):
    with pytest.raises(framecmp.InputError, match="cycle"):
        score(*[semantic(theme("x", '<P ID="x"><E Ref="x"/></P>'))] * 2, rules="legacy")


def test_what_is_read_differently_gets_a_warning(score):
    odd = semantic(theme("p99", PILE.format('denoted="Things"')).replace('Target="w2"', 'Target="w2 w3"'))
    result = score(odd, odd, rules="legacy")
    assert all(warned(result, words) for words in ("name nothing", "spelling", "as one ID"))


def test_sentences_are_skipped(score):
    gold = semantic(giving(), "", giving(), giving())
    system = semantic(giving(), giving(), giving()).replace("Crews", "Craws", 1)
    result = score(gold, system, rules="legacy", on_mismatch="skip")
    assert triple(result) == (1, 1, 1)
    assert result.to_dict()["skip_reasons"] == {
        "words differ": 1,
        "gold has nothing to score": 1,
        "not in the system": 1,
    }
    assert warned(score(semantic(giving()), gold, rules="legacy"), "past the gold's end")


def test_presets(score):
    content = semantic(theme("w7", ENTITY.format("")))
    assert score(content, content, rules="legacy", only="arguments").total.gold == 1.5
    assert score(content, content, preset="semafor-args").total.gold == 1
    assert score(content, content, preset="semafor").total.gold == 2
    assert "rules:legacy|match:heads|partial:yes|entities:yes" in score(content, content, preset="semeval07").signature
    with pytest.raises(framecmp.UsageError, match="--rules spec contradicts --preset semafor"):
        score(content, content, preset="semafor", rules="spec")
