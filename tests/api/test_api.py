import json
import pickle
import subprocess
import sys

import numpy as np
import pytest

import framecmp
from tests.helpers import LEXICON, ROOT, SAMPLES, frame, record, run, triple

GOLD, SYSTEM = SAMPLES / "gold.xml", SAMPLES / "system.xml"
OPTIONS = {"framenet": LEXICON, "partial": True, "analyze": True, "by": "frame", "ci": True, "verbose": True}


def pairs():
    return list(zip(framecmp.read(GOLD), framecmp.read(SYSTEM), strict=True))


def test_to_dict_is_what_the_command_prints():
    printed = run(
        "score",
        GOLD,
        SYSTEM,
        "--framenet",
        LEXICON,
        "--partial",
        "--analyze",
        "--by",
        "frame",
        "--ci",
        "-v",
        "--json",
    )
    assert json.loads(printed.stdout) == framecmp.score(GOLD, SYSTEM, **OPTIONS).to_dict()


def test_a_scorer_gives_the_result_of_score():
    scorer = framecmp.Scorer(**OPTIONS)
    for pair in pairs():
        scorer.update(*pair)
    assert scorer.result().to_dict() == framecmp.score(GOLD, SYSTEM, **OPTIONS).to_dict()


def test_results_add_up_and_stay_as_they_were():
    scorer, parts = framecmp.Scorer(**OPTIONS), []
    empty = scorer.result()
    for pair in pairs():
        scorer.reset()
        scorer.update(*pair)
        parts.append(scorer.result())
    scorer.update(*pair)
    assert triple(sum(parts)) == triple(empty + parts[0] + parts[1] + parts[2]) == (11 + 1.6, 17, 16)
    assert sum(parts).to_dict()["causes"] == framecmp.score(GOLD, SYSTEM, **OPTIONS).to_dict()["causes"]
    assert [part.to_dict()["sentences"]["scored"] for part in parts] == [1, 1, 1]
    with pytest.raises(framecmp.UsageError, match="different settings"):
        parts[0] + framecmp.score(GOLD, SYSTEM, uniform=True)


def test_results_sentences_and_errors_cross_process_boundaries():
    result = framecmp.score(GOLD, SYSTEM, **OPTIONS)
    assert pickle.loads(pickle.dumps(result)).to_dict() == result.to_dict()
    assert pickle.loads(pickle.dumps(pairs()[0][0])).text.startswith("The library")
    assert str(pickle.loads(pickle.dumps(framecmp.InputError("f", 1, "p")))) == "f:1: p"


def test_a_scorer_takes_dicts():
    scorer = framecmp.Scorer(framenet=LEXICON)
    gold = record("Ships left", frame("Departing", "left", Theme="Ships"))
    scorer.update(gold, record("Ships left", frame("Departing", (np.int64(6), np.int64(10)))))
    assert triple(scorer.result()) == (1, 2, 1)
    with pytest.raises(framecmp.MismatchError, match="<system>:2"):
        scorer.update(gold, record("Boats left"))


@pytest.mark.parametrize(
    "options",
    [
        {"only": "frame"},
        {"by": "word"},
        {"match": "spans"},
        {"ci": True, "samples": 0},
        {"rules": "legacy", "on_mismatch": "zero"},
    ],
)
def test_wrong_options(options):
    with pytest.raises(framecmp.UsageError):
        framecmp.score(GOLD, SYSTEM, uniform=True, **options)


def test_a_misspelt_keyword():
    with pytest.raises(TypeError, match="partail"):
        framecmp.score(GOLD, SYSTEM, partail=True)


def test_scoring_spans_imports_nothing_heavy():
    code = (
        "import sys, framecmp, framecmp.cli.score;"
        "framecmp.score('samples/spans/gold.xml', 'samples/spans/system.xml', framenet='samples/lexicon');"
        "heavy = {'networkx', 'numpy', 'scipy', 'xmlschema', 'jinja2', 'rich', 'framecmp.tasks', 'lxml'};"
        "print(*heavy & set(sys.modules))"
    )
    assert subprocess.run([sys.executable, "-c", code], cwd=ROOT, capture_output=True, text=True).stdout == "lxml\n"


def test_the_keywords_are_the_flags():
    from framecmp.cli.score import command

    assert {
        flag.name
        for flag in command.params
        if f"    {flag.name}: " not in framecmp.score.__doc__.partition("Keyword Args")[2]
    } == {
        "gold",
        "system",
        "table",
        "as_json",
        "fail_under",
    }
