import re

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import framecmp
from tests.helpers import LEXICON, frame, jsonl, record, warned

FLAGS = {
    "--no-entities": {"no_entities": True},
    "--skip-unannotated": {"skip_unannotated": True},
    "--no-entities --skip-unannotated": {"no_entities": True, "skip_unannotated": True},
    "--only arguments": {"only": "arguments"},
    "--only frames": {"only": "frames"},
}
roles = st.dictionaries(st.sampled_from(["Donor", "Time"]), st.sampled_from("ab"), max_size=2)
frames = st.lists(st.builds(lambda fillers: frame("Giving", "a", **fillers), roles), max_size=1)
entities = st.sampled_from([[], [], [{"name": "place", "span": "b"}]])


@settings(max_examples=150)
@given(st.lists(st.tuples(frames, entities, frames), min_size=1, max_size=3), st.sampled_from(["spec", "legacy"]))
def test_a_warning_gives_the_f1_that_its_flag_would_give(score, sentences, rules):
    gold = jsonl(*(record(f"a b {n}", *own, entities=named) for n, (own, named, _) in enumerate(sentences)))
    system = jsonl(*(record(f"a b {n}", *other) for n, (_, _, other) in enumerate(sentences)))
    warnings = " ".join(score(gold, system, rules=rules).warnings)
    promised = dict(re.findall(r"With (--[a-z -]+), F1 is ([\d.]{6})", warnings))
    if rules == "spec":
        assert ("--no-entities" in promised) == any(named for _, named, _ in sentences)
    assert promised == {flag: f"{score(gold, system, rules=rules, **FLAGS[flag]).total.f1:.4f}" for flag in promised}


def test_metrics_warns_as_score_does(write):
    gold = write(jsonl(record("a b", frame("Giving", "a"), entities=[{"name": "place", "span": "b"}]), record("c")))
    system = write(jsonl(record("a b", frame("Giving", "a")), record("c", frame("Giving", "c"))))
    warnings = framecmp.score(gold, system, framenet=LEXICON).warnings
    assert "With --no-entities --skip-unannotated, F1 is 1.0000" in warnings[-1]
    assert set(warnings) <= set(framecmp.metrics(gold, system, framenet=LEXICON).warnings)


GOLD = jsonl(record("a b", frame("Giving", "a", Donor="b")))


@pytest.mark.parametrize(
    ("system", "preset", "words"),
    [
        (frame("giving", "a"), "frame-id", "giving for Giving"),
        (frame("Giving", "a", DONOR="b"), "llm-args", "Giving.DONOR for Giving.Donor"),
        (frame("Giving", "a", theme="b"), "span-args", "Giving.theme for Giving.Theme"),
        (frame("statement", "a"), "frame-id", "statement for Statement"),
        (frame("LABEL_7", "a"), "frame-id", "hardly any frame name"),
        (frame("Giving", "a", ARG0="b"), "llm-args", "hardly any FE name"),
    ],
)
def test_presets_warn_of_names(score, system, preset, words):
    result = score(GOLD, jsonl(record("a b", system)), preset=preset)
    assert warned(result, words)
    assert warned(result + result, words)
    assert not score(GOLD, GOLD, preset=preset).warnings
