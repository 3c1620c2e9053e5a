"""A sentence that has no item, and that only the system has, is neither scored nor skipped."""

import pytest

import framecmp
from tests.helpers import frame, giving, record, semantic

GOLD = [record("Ships left", frame("Departing", "left"), id="1")]
EMPTY = record("Hello there", id="2")


@pytest.mark.parametrize(
    "options",
    [{}, {"pair_by": "id"}, {"on_mismatch": "skip"}, {"on_mismatch": "zero"}, {"rules": "legacy"}, {"match": "heads"}],
)
def test_it_leaves_no_trace(options):
    options = {"uniform": True, "verbose": True, "ci": True, "samples": 50, **options}
    with_it, without = (framecmp.score(GOLD, system, **options) for system in ([*GOLD, EMPTY], GOLD))
    assert (with_it.scored, with_it.skipped) == (1, 0)
    assert with_it.to_dict() == without.to_dict()


def test_compare_does_not_resample_it():
    with_it, without = (framecmp.compare(GOLD, [system, GOLD], uniform=True) for system in ([*GOLD, EMPTY], GOLD))
    assert with_it.to_dict() == without.to_dict()


def test_its_entities_make_it_a_sentence_if_they_count():
    system = [*GOLD, {**EMPTY, "entities": [{"name": "location", "span": [6, 11]}]}]
    options = [{"entities": True}, {"no_entities": True}, {"entities": True, "on_mismatch": "skip"}]
    assert [framecmp.score(GOLD, system, uniform=True, **each).scored for each in options] == [2, 1, 1]
    assert framecmp.score([*GOLD, EMPTY], GOLD, uniform=True).scored == 2


@pytest.mark.parametrize("on_mismatch", [None, "skip", "zero"])
def test_in_semantic_xml(score, on_mismatch):
    result = score(semantic(giving()), semantic(giving(), ""), on_mismatch=on_mismatch)
    assert (result.scored, result.skipped, result.warnings) == (1, 0, [])
