"""Copies of a text in semantic XML pair in file order, so annotations that change places are a change."""

import pytest

import framecmp
from framecmp.testing import assert_same
from tests.helpers import giving, sentence_xml, theme

ONE, OTHER = sentence_xml(theme("w7")), sentence_xml(theme("w4"))
FIRST, LAST, REWORDED = (sentence_xml(giving(), text) for text in ("We gave", "They gave", "You gave"))


@pytest.fixture
def corpus(write):
    return lambda *sentences: write(f"<c>{''.join(sentences)}</c>")


def test_in_the_same_order(corpus):
    old, new = corpus(FIRST, ONE, OTHER), corpus(FIRST, OTHER, ONE)
    assert framecmp.diff(old, new).to_dict()["sentences"] == {"compared": 3, "changed": 2}
    verdict = framecmp.diff(old, new, gold=corpus(FIRST, ONE, ONE)).verdict
    assert (verdict.worse, verdict.better) == (1, 1)
    with pytest.raises(AssertionError, match="2 FEs have other head words"):
        assert_same(old, new)


@pytest.mark.parametrize("between", ["", FIRST], ids=["neighbours", "apart"])
@pytest.mark.parametrize("ending", ["", LAST + REWORDED, REWORDED], ids=["removed", "added", "reworded"])
@pytest.mark.parametrize("second_of_gold", [None, ONE, OTHER], ids=["no gold", "equal gold", "old gold"])
def test_when_another_sentence_changed(corpus, between, ending, second_of_gold):
    old, new = corpus(ONE, between, OTHER, LAST), corpus(OTHER, between, ONE, ending)
    options = {"gold": corpus(ONE, between, second_of_gold, LAST), "on_mismatch": "skip"} if second_of_gold else {}
    assert {"cause": "head", "count": 2} in framecmp.diff(old, new, **options).to_dict()["causes"]


def test_a_shuffled_file_has_not_changed(corpus):
    old, new = corpus(FIRST, ONE, OTHER, LAST), corpus(LAST, OTHER, ONE, FIRST)
    assert not framecmp.diff(old, new)
    assert not framecmp.diff(old, new, gold=corpus(FIRST, OTHER, ONE, LAST))


def test_the_copy_that_agrees_least_was_removed(corpus):
    assert framecmp.diff(corpus(ONE, OTHER), corpus(OTHER)).to_dict()["causes"] == [{"cause": "sentence", "count": 2}]
