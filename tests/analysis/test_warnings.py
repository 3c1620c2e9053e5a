import pytest

import framecmp
from tests.helpers import LEXICON, frame, jsonl, record, warned


def test_metrics_warns_as_score_does(write):
    gold = write(jsonl(record("a b", frame("Giving", "a"), entities=[{"name": "place", "span": "b"}]), record("c")))
    system = write(jsonl(record("a b", frame("Giving", "a", Giver="b")), record("c", frame("Giving", "c"))))
    warnings = framecmp.score(gold, system, framenet=LEXICON).warnings
    assert "Giving.Giver" in warnings[-1]
    assert set(warnings) <= set(framecmp.metrics(gold, system, framenet=LEXICON).warnings)


GOLD = jsonl(record("a b", frame("Giving", "a", Donor="b")))


@pytest.mark.parametrize(
    ("system", "preset", "words"),
    [
        (frame("LABEL_7", "a"), "frame-id", "hardly any frame name"),
        (frame("Giving", "a", ARG0="b"), "llm-args", "hardly any FE name"),
    ],
)
def test_presets_warn_of_names(score, system, preset, words):
    result = score(GOLD, jsonl(record("a b", system)), preset=preset)
    assert warned(result, words)
    assert warned(result + result, words)
    assert not score(GOLD, GOLD, preset=preset).warnings


def test_characters_that_end_inside_a_word_are_no_wrong_offsets(score):
    gold, system = (jsonl(record("go a whatever", frame("X", "go", R=words))) for words in ("a whatever", "a"))
    assert score(gold, system, preset="cfn-spans").total == framecmp.Counts(matched=1, gold=9, system=1)
