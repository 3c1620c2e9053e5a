import csv
import itertools
import json

import numpy as np
import pytest

import framecmp
from framecmp.analysis.reporting import Reporting
from framecmp.analysis.statistics.estimates import randomisation_p
from tests.helpers import LEXICON, SAMPLES, frame, jsonl, record, run


def f1(rows):
    matched, gold, system = map(sum, zip(*rows, strict=True))
    return 2 * matched / (gold + system)


def p_value(first, second, samples, seed):
    points = [(a[0], b[0], a[1] + a[2], b[1] + b[2]) for a, b in zip(first, second, strict=True)]
    return randomisation_p(np.array(points).T, Reporting(samples=samples, seed=seed))


def test_the_test_agrees_with_exact_enumeration():
    first = [(1, 3, 2), (0, 2, 2), (2, 2, 4), (1, 4, 1), (3, 3, 3), (0.5, 1, 1), (2, 2.5, 2), (1, 1, 1)]
    second = [(3, 3, 3), (1, 2, 2), (1, 2, 2), (3, 4, 4), (2, 3, 3), (1, 1, 1.5), (2.5, 2.5, 3), (1, 1, 1)]
    gaps = []
    for swaps in itertools.product([False, True], repeat=len(first)):
        pairs = [(b, a) if swap else (a, b) for a, b, swap in zip(first, second, swaps, strict=True)]
        gaps.append(abs(f1([a for a, _ in pairs]) - f1([b for _, b in pairs])))
    exact = sum(gap >= gaps[0] - 1e-12 for gap in gaps) / len(gaps)
    assert 0.05 < exact < 0.95
    assert p_value(first, second, 100_000, seed=1) == pytest.approx(exact, abs=0.005)
    assert p_value(first, first, 100, seed=1) == 1


def test_the_interval_of_a_fair_coin():
    # F1 is the share of right sentences, and 95% of Binomial(400, 0.5) lies within 200 ± 19.6.
    gold, system = ([record(f"a {n}", frame(name, "a")) for n, name in enumerate(two * 200)] for two in ("XX", "XY"))

    def interval(**options):
        return framecmp.score(gold, system, uniform=True, ci=True, **options).to_dict()["total"]["f1_interval"]

    assert interval() == pytest.approx([0.451, 0.549], abs=0.004)
    assert interval(samples=50, seed=3) == interval(samples=50, seed=3) != interval(samples=50, seed=4)


def test_the_interval_of_no_sentences():
    assert framecmp.score([record("a")], [record("a")], preset="frame-id", ci=True).to_dict()["total"][
        "f1_interval"
    ] == [0, 0]


def test_compare_agrees_with_score():
    gold, *systems = (SAMPLES / name for name in ("gold.xml", "system.xml", "system-better.xml"))
    first, second = json.loads(run("compare", gold, *systems, "--framenet", LEXICON, "--json").stdout)["systems"]
    alone = json.loads(run("score", gold, systems[0], "--framenet", LEXICON, "--ci", "--json").stdout)
    assert (first["name"], first["total"], first["p_value"]) == (str(systems[0]), alone["total"], None)
    # Two sentences differ, both for the better: swapping none or both gives as large a gap.
    assert second["p_value"] == pytest.approx(0.5, abs=0.02)
    assert [(shift["number"], shift["points"]) for shift in second["gained"]] == [(1, 5), (3, 2)]


def test_a_sentence_that_one_system_skips_is_left_out_for_all(write):
    a, b = (jsonl(record(text, frame("Age", text))) for text in "ab")
    out = json.loads(
        run("compare", write(a + b), write(a + b), write(b), "--uniform", "--on-mismatch", "skip", "--json").stdout
    )
    assert out["sentences"] == {"scored": 1, "skipped": 1}
    assert [system["total"]["gold"] for system in out["systems"]] == [1, 1]


def test_names_are_escaped_for_each_table(write, tmp_path, monkeypatch):
    name = "=a_b|c&d,e"
    write(jsonl(record("a", frame("Age", "a"))), name)
    monkeypatch.chdir(tmp_path)

    def table(kind):
        return run("compare", name, name, name, "--uniform", "--table", kind).stdout.splitlines()

    assert table("markdown")[2].startswith(r"| =a\_b\|c\&d,e | 1.0000 |")
    assert table("latex")[4].startswith(r"=a\_b\textbar{}c\&d,e & 1.0000 &")
    assert list(csv.reader(table("csv")))[1][:2] == [f"'{name}", "1.0"]
