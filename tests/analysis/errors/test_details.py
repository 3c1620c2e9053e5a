import json
import re

import pytest

import framecmp
from tests.helpers import LEXICON, SAMPLES, frame, jsonl, record, run, warned

# The gold's frame and the system's. The sentences lose 0, 1, 2, 1 and 2 points.
FRAMES = [("Giving", "Giving"), ("Giving", None), ("Age", "Giving"), (None, "Age"), ("Age", "Weapon")]
GOLD, SYSTEM = (
    [record(f"a {n}", *([frame(name, [0, 1])] if name else [])) for n, name in enumerate(side)]
    for side in zip(*FRAMES, strict=True)
)


def numbers(described):
    return [sentence["number"] for sentence in described["details"]]


@pytest.mark.parametrize(
    ("flags", "expected"),
    [
        ("--worst 3", [3, 5, 2]),
        ("--worst 9", [3, 5, 2, 4, 1]),
        ("--worst 9 --errors-only", [3, 5, 2, 4]),
        ("--frame Giving", [1, 2, 3]),
        ("--frame Weapon", [5]),
        ("--frame Giving --worst 2", [3, 2]),
    ],
)
def test_which_sentences_are_shown(write, flags, expected):
    call = "score", write(jsonl(*GOLD)), write(jsonl(*SYSTEM[::-1])), "--uniform"
    text = run(*call, *flags.split()).stdout
    assert list(map(int, re.findall(r"(?m)^Sentence (\d+)", text))) == expected
    assert text.endswith(run(*call).stdout)
    assert numbers(json.loads(run(*call, *flags.split(), "--json").stdout)) == expected


def test_a_sentence_that_only_the_system_has_comes_last_in_a_tie():
    system = [record("b", frame("Age", [0, 1])), *SYSTEM]
    assert numbers(framecmp.score(GOLD, system, uniform=True, on_mismatch="zero", worst=5).to_dict()) == [
        3,
        5,
        2,
        4,
        None,
    ]


def test_the_worst_of_two_results():
    one, other = (framecmp.score(GOLD[part], SYSTEM[part], uniform=True, worst=3) for part in (slice(3), slice(3, 5)))
    assert numbers((one + other).to_dict()) == [3, 5, 2]


def test_a_frame_is_found_even_if_only_targets_count():
    result = framecmp.score(
        SAMPLES / "gold.xml", SAMPLES / "system.xml", framenet=LEXICON, only="targets", frame="Commitment"
    )
    assert numbers(result.to_dict()) == [2]


def test_a_frame_that_no_sentence_has():
    assert warned(framecmp.score(GOLD, SYSTEM, uniform=True, frame="giving"), "--by frame lists the frames")
    assert not warned(framecmp.score(GOLD, GOLD, uniform=True, frame="Giving", errors_only=True), "--frame")


@pytest.mark.parametrize(
    "options",
    [{"worst": 0}, {"worst": True}, {"worst": "2"}, {"frame": ["Giving"]}, {"samples": 1e3}, {"samples": "9"}],
)
def test_bad_values(options):
    with pytest.raises(framecmp.UsageError, match=f"--{next(iter(options))} is"):
        framecmp.score(GOLD, SYSTEM, uniform=True, **options)
