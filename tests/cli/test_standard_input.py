import pytest

from tests.helpers import LEXICON, SAMPLES, run

SPANS = SAMPLES / "spans"
GOLD, SYSTEM = SPANS / "gold.xml", SPANS / "system.jsonl"
# Each call ends in a flag that names an input.
CALLS = [
    ("diff", SAMPLES / "system.xml", SAMPLES / "system-better.xml", "--gold", SAMPLES / "gold.xml"),
    ("score", GOLD, SYSTEM, "--uniform", "--by", "frame-frequency", "--train", SYSTEM),
    ("score", GOLD, SYSTEM, "--framenet", LEXICON, "--match", "heads", "--parses", SPANS / "parses.conllu"),
    (
        "wsd",
        SAMPLES / "wsd/key.txt",
        SAMPLES / "wsd/answers.txt",
        "--grain",
        "mixed",
        "--sensemap",
        SAMPLES / "wsd/sensemap.txt",
    ),
    (
        "lexsub",
        SAMPLES / "lexsub/gold.txt",
        SAMPLES / "lexsub/answers.best",
        "-v",
        "--contexts",
        SAMPLES / "lexsub/contexts.xml",
    ),
]


@pytest.mark.parametrize("call", CALLS, ids=lambda call: call[-2])
def test_a_flag_reads_standard_input_as_it_reads_a_file(call):
    piped = run(*call[:-1], "-", stdin=call[-1].read_bytes())
    assert (piped.exit_code, piped.stdout) == (0, run(*call).stdout)


@pytest.mark.parametrize("call", CALLS, ids=lambda call: call[-2])
def test_two_inputs_cannot_both_be_standard_input(call):
    result = run(call[0], "-", *call[2:-1], "-", stdin=call[1].read_bytes())
    assert result.exit_code == 2
    assert "only one input can be standard input" in result.stderr
