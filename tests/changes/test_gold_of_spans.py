"""A gold of spans judges semantic XML as `score` does: head words must lie within the gold's span."""

import random

import pytest

import framecmp
from tests.helpers import frame, jsonl, record, semantic, sentence_xml

TEXT = "Crews sailed to the port via Oslo"
SAILING = frame("Motion", "sailed", Theme="Crews", Goal="to the port")


def motion(*elements, more=""):
    edges = "".join(f'<E FE="{name}" Ref="{refs}"/>' for name, refs in elements)
    return f'<P ID="m" Frame="Motion" Target="w2">{edges}</P>{more}'


@pytest.fixture
def judged(write):
    def diff(old, new, *gold, text=TEXT, **options):
        old, new = (write(each if "<corpus" in each else semantic(each, text=text)) for each in (old, new))
        return framecmp.diff(old, new, gold=write(jsonl(*gold or [record(TEXT, SAILING)])), **options)

    return diff


def counts(found):
    return {name: count for name, count in found.verdict.to_dict().items() if count}


@pytest.mark.parametrize(
    ("old", "new", "expected"),
    [
        (["w5"], ["w7"], {"worse": 1, "lost": 1}),
        (["w5"], ["w5 w7"], {"worse": 1, "lost": 1}),
        (["w7"], ["w5"], {"better": 1, "gained": 1}),
        (["w5"], ["w3"], {"neutral": 1}),
        (["w6"], ["w7"], {"neutral": 1}),
        (["w5"], ["w3", "w5"], {"worse": 1}),  # One span matches only one FE.
        (["w3", "w5"], ["w5"], {"better": 1}),
        (["w3"], ["w4", "w5"], {"worse": 1}),
    ],
)
def test_the_rule(judged, old, new, expected):
    assert counts(judged(*(motion(*(("Goal", refs) for refs in side)) for side in (old, new)))) == expected


def test_another_head_in_the_same_span_is_still_right(judged):
    found = judged(motion(("Goal", "w5")), motion(("Goal", "w3")))
    assert 'Goal "port" -> "to" [still-right]' in str(found)
    assert found.to_dict()["changes"][0]["items"][0]["in_gold"] == {"old": True, "new": True}


def test_a_head_that_moves_to_another_piece_of_a_path_loses_the_first(judged):
    gold = record(TEXT, frame("Motion", "sailed", Path=[[13, 24], [25, 33]]))
    assert counts(judged(motion(("Path", "w5")), motion(("Path", "w7")), gold)) == {"worse": 1, "gained": 1, "lost": 1}


def test_supports_are_listed_but_not_judged(judged):
    found = judged(motion(), motion(more='<P ID="s" Supp="w1"><E Ref="m"/></P>'))
    assert counts(found) == {"neutral": 1}
    assert found.to_dict()["causes"] == [{"cause": "support", "count": 1}]


def test_the_gold_may_have_other_tokens_rows_and_another_order(judged):
    rows = [
        record("(Crews) sailed", each) for each in (frame("Team", "Crews"), frame("Motion", "sailed", Theme="Crews"))
    ]
    graphs = (f'<P ID="m" Frame="Motion" Target="w4"><E FE="Theme" Ref="{word}"/></P>' for word in ("w1", "w2"))
    first = sentence_xml("", "End")
    old, new = (f"<corpus>{first}{sentence_xml(graph, '-LRB- Crews -RRB- sailed')}</corpus>" for graph in graphs)
    found = judged(old, new, *rows, record("End"))
    assert counts(found) == {"better": 1, "gained": 1}
    assert found.to_dict()["sentences"] == {"compared": 2, "changed": 1}


def test_copies_with_one_frame_each_stay_two_sentences(judged):
    team = '<P ID="t" Frame="Team" Target="w1"/>'
    old, new = semantic(motion(), team, text=TEXT), semantic(motion(), team.replace("Team", "Age"), text=TEXT)
    found = judged(old, new, record(TEXT, SAILING), record(TEXT, frame("Team", "Crews")))
    assert counts(found) == {"worse": 1, "lost": 1}


def test_a_changed_sentence_that_the_gold_lacks(judged):
    old, new = motion(), motion(("Theme", "w1"))
    with pytest.raises(framecmp.MismatchError, match="the gold lacks 1 changed sentence"):
        judged(old, new, text="Ships sailed")
    assert counts(judged(old, new, text="Ships sailed", on_mismatch="zero")) == {"worse": 1}


@pytest.mark.parametrize("seed", range(30))
def test_gains_less_losses_are_the_difference_of_two_scores(write, seed):
    rng = random.Random(seed)
    spans = ["Crews", "to the port", "the port via", "via Oslo"]
    gold = write(jsonl(record(TEXT, *(frame("Motion", "sailed", Goal=each) for each in rng.sample(spans, 3)))))
    old, new = (
        write(semantic(motion(*(("Goal", f"w{at}") for at in rng.sample(range(1, 8), rng.randrange(5)))), text=TEXT))
        for _ in range(2)
    )
    verdict = framecmp.diff(old, new, gold=gold).verdict
    before, after = (framecmp.score(gold, each, uniform=True).total.matched for each in (old, new))
    assert verdict.gained - verdict.lost == after - before
