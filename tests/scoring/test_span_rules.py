import pytest

import framecmp
from tests.helpers import annotation, fulltext, layer, triple, warned

# Crews sent a pile of old maps to Oslo and Bergen today
# 0     6    11 13  18 21  25   30 33   38  42     49
SENT = layer("Target", ("Target", 6, 9))
SENT_A = layer("Target", ("Target", 6, 11))
IN_PIECES = layer("Target", ("Target", 11, 11), ("Target", 6, 9))
DONOR = layer("FE", ("Donor", 0, 4))
OSLO = layer("NER", ("location", 33, 36))


def giving(*layers):
    return annotation("Giving", *layers)


def paths(*pieces):
    return annotation("Departing", SENT, layer("FE", *(("Path", *piece) for piece in pieces)))


CASES = {
    "pieces equal the whole": (giving(SENT_A), giving(IN_PIECES), (1, 1, 1), (0, 1, 1)),
    "white space aside": (giving(SENT), giving(layer("Target", ("Target", 5, 10))), (1, 1, 1), (0, 1, 1)),
    "a broken FE is one filler": (
        giving(SENT, layer("FE", ("Theme", 11, 16), ("Theme", 25, 28))),
        giving(SENT, layer("FE", ("Theme", 11, 16))),
        (1, 2, 2),
        (1, 2, 2),
    ),
    "each piece of a Path": (paths((30, 36), (42, 47)), paths((30, 36)), (1.5, 2, 1.5), (1.5, 2, 1.5)),
    "null instantiation and rank 2": (
        giving(
            SENT,
            '<layer name="FE"><label name="Theme" itype="DNI"/></layer>',
            layer("FE", ("Donor", 0, 4), rank=2),
        ),
        giving(SENT),
        (1, 1, 1),
        (1, 1, 1),
    ),
    "no target": (
        giving(SENT) + giving(DONOR) + giving(DONOR),
        giving(SENT) + giving(DONOR),
        (1, 1, 1),
        (1, 2, 2),
    ),
    "two Target layers": (
        giving(SENT, layer("Target", ("Target", 11, 11)), DONOR),
        giving(SENT, DONOR),
        (0, 2, 2),
        (1, 1, 2),
    ),
    "two frames on a target": (giving(SENT, DONOR) + annotation("Age", SENT),) * 2 + ((3, 3, 3), (1, 2, 2)),
    "one frame twice": (giving(SENT, DONOR) + giving(SENT), giving(SENT, DONOR), (2, 2, 2), (1, 1, 2)),
    "two entities on a span": (
        annotation("", OSLO, layer("NER", ("date", 33, 36))),
        annotation("", OSLO),
        (0.5, 1, 0.5),
        (0, 0.5, 0.5),
    ),
    "supports do not count": (
        giving(SENT, layer("Noun", ("Supp", 11, 11))),
        giving(SENT),
        (1, 1, 1),
        (1, 1, 1),
    ),
    "Weapon and WEA": (
        annotation("Weapon", SENT),
        annotation("", layer("NER", ("WEA", 6, 9))),
        (0, 1, 0.5),
        (0.5, 1, 0.5),
    ),
}


@pytest.mark.parametrize("case", CASES)
def test_both_rule_sets(score, case):
    gold, system, spec, legacy = CASES[case]
    assert triple(score(fulltext(gold), fulltext(system), entities=True, keep_unannotated=True)) == spec
    assert triple(score(fulltext(gold), fulltext(system), rules="legacy")) == legacy


@pytest.mark.parametrize(("start", "end"), [(49, 54), (-1, 4), (9, 6), (0, 10**30), ("x", 4)])
def test_a_bad_offset_is_an_error(score, start, end):
    with pytest.raises(framecmp.InputError, match=r":3: .*Theme"):
        score(fulltext(giving(SENT)), fulltext(giving(SENT, layer("FE", ("Theme", start, end)))))


def test_an_entity_past_the_end_is_cut(score):
    gold, system = (fulltext(annotation("", layer("NER", ("date", 49, end)))) for end in (10**14, 53))
    result = score(gold, system, keep_unannotated=True)
    assert triple(result) == (0.5, 0.5, 0.5)
    assert warned(result, "run past the end")
