import shlex

import pytest

import framecmp
from tests.helpers import LEXICON, ROOT, SAMPLES, run, triple

# The line and the words of each error, and what `validate` answers for the file alone.
BAD = {
    "bad-flag.xml": (12, "True or False", 1),
    "columns.conll": (2, "columns", 1),
    "cycle.xml": (12, "p2 -> p3 -> p2", 1),
    "dangling-ref.xml": (11, "p9", 1),
    "dangling-target.xml": (11, "w09", 1),
    "extra-sentence.xml": (14, "--on-mismatch", 0),
    "ill-formed.xml": (11, "ill-formed", 1),
    "mixed-marks.xml": (12, "SemHead", 1),
    "no-sentence.xml": (1, "no sentence", 1),
    "no-target.xml": (11, "no Target", 1),
    "no-words.xml": (4, "<words>", 1),
    "offset.jsonl": (1, "outside", 1),
    "other-words.xml": (6, '"Boats"', 0),
    "repeated-id.xml": (12, "p1 is repeated", 1),
    "unknown-format.txt": (1, "unknown format", 1),
}


@pytest.mark.parametrize(
    ("system", "expected"),
    [
        ("system.xml", (6 + 0.5 + 4.5, 17, 8.5 + 2.5 + 5)),
        ("system-better.xml", (15, 17, 17)),
        ("system-flat.xml", (17, 17, 17)),
    ],
)
def test_totals(system, expected):
    assert triple(framecmp.score(SAMPLES / "gold.xml", SAMPLES / system, framenet=LEXICON)) == expected


@pytest.mark.parametrize("report", sorted(SAMPLES.glob("expected/*.txt")), ids=lambda path: path.stem)
def test_expected_reports(report, monkeypatch):
    monkeypatch.chdir(ROOT)
    command, _, expected = report.read_text(encoding="utf-8").partition("\n")
    assert run(*shlex.split(command)[2:]).stdout == expected


@pytest.mark.parametrize(
    "path", sorted(set(SAMPLES.glob("bad/*")) - {SAMPLES / "bad/good.xml"}), ids=lambda path: path.name
)
def test_bad_files(path):
    line, words, validity = BAD[path.name]
    result = run("score", SAMPLES / "bad/good.xml", path, "--uniform")
    assert (result.exit_code, result.stdout) == (2, "")
    assert result.stderr.startswith(f"{path}:{line}: ")
    assert words in result.stderr
    assert run("validate", path).exit_code == validity
