import csv
import json

import pytest

import framecmp
from framecmp.analysis.statistics.estimates import holm
from tests.helpers import frame, jsonl, record, run


def right(number):
    return [record(f"a {n}", frame("Giving" if n < number else "Age", [0, 1])) for n in range(40)]


@pytest.fixture
def files(write):
    """The gold, and systems with an F1 of 0.1, 0.9 and 0.1."""
    return [write(jsonl(*right(number))) for number in (40, 4, 36, 4)]


def test_holm():
    # In order: 4 x 0.01, then 3 x 0.011 raised to 0.04, then 2 x 0.6 cut to 1, then 0.7 raised to 1.
    assert holm([0.7, 0.011, 0.6, 0.01]) == pytest.approx([1, 0.04, 1, 0.04])
    assert holm([0.04, 0.01]) == pytest.approx([0.04, 0.02])


def test_three_systems_show_the_corrected_p(files):
    call = "compare", *files, "--uniform", "--samples", 99
    systems = json.loads(run(*call, "--json").stdout)["systems"]
    assert [(each["p_value"], each["p_holm"]) for each in systems] == [(None, None), (0.01, 0.02), (1, 1)]
    for style in ([], ["--table", "markdown"], ["--table", "latex"]):
        text = run(*call, *style).stdout
        assert all(words in text for words in ("p (Holm)", "0.0200", "Holm's correction for 2 tests"))
    _, row, _ = csv.DictReader(run(*call, "--table", "csv", "--percent").stdout.splitlines())
    assert [float(row[key]) for key in ("f1", "p_value", "p_holm")] == pytest.approx([90, 0.01, 0.02])


def test_a_small_p_and_percentages(files):
    call = "compare", *files[:3], "--uniform", "--percent"
    text = run(*call).stdout
    assert ("90.0" in text, " <0.0001\n" in text, "Holm" in text, "0.9000" in text) == (True, True, False, False)
    assert r"& \textless{}0.0001 \\" in run(*call, "--table", "latex").stdout
    comparison = framecmp.compare(files[0], files[1:3], uniform=True, percent=True)
    assert repr(comparison).endswith("f1=0.9000 p<0.0001>")
    assert ">90.0<" in comparison._repr_html_()


def test_a_deviation_in_percent(files):
    assert "50.0 ± 56.6" in run("compare", *files, "--names", "a,a,b", "--uniform", "--percent").stdout


def test_metrics_in_percent(files):
    call = "metrics", files[0], files[2], "--uniform", "--percent", "--table"
    assert "| 90.0 | 90.0 | 90.0 |" in run(*call, "markdown").stdout
    assert float(next(csv.DictReader(run(*call, "csv").stdout.splitlines()))["f1"]) == pytest.approx(90)


def test_every_table_has_the_gap(files):
    call = "compare", files[0], files[2], files[1], "--uniform", "--percent"
    assert "-80.0 -" in " ".join(run(*call).stdout.split())
    assert "| -80.0 | -" in run(*call, "--table", "markdown").stdout
    first, second = csv.DictReader(run(*call, "--table", "csv").stdout.splitlines())
    assert first["gap"] == ""
    assert float(second["gap_low"]) < float(second["gap"]) == pytest.approx(-80)


def test_the_table_of_groups_has_a_column_for_each_system(files):
    call = "compare", *files, "--names", "a,b,c", "--uniform", "--percent", "--by", "frame"
    # Giving is right 4 or 36 times in 40, so its F1 is 8/44 or 72/76.
    cells = ["Giving", "40.0", "18.2", "94.7 (+76.6)*", "18.2 (+0.0)"]
    assert " ".join(cells) in " ".join(run(*call).stdout.split())
    assert " | ".join(cells[:3]) in run(*call, "--table", "markdown").stdout
    rows = list(csv.DictReader(run(*call, "--by", "document", "--table", "csv").stdout.splitlines()))
    assert [(row["by"], row["group"]) for row in rows] == [
        ("frame", "Age"),
        ("frame", "Giving"),
        ("document", files[0].stem),
    ]
    assert [float(rows[1][key]) for key in ("a", "b", "b gap")] == pytest.approx([18.18, 94.74, 76.56], abs=0.01)


def test_a_name_in_a_heading_stays_text(files):
    call = "compare", *files[:3], "--names", "a|<b>,=c-d_e", "--uniform", "--samples", 9, "--by", "frame", "--table"
    assert r"| a\|\<b\> | =c-d\_e |" in run(*call, "markdown").stdout
    assert r"& a\textbar{}\textless{}b\textgreater{} & =c-d\_e \\" in run(*call, "latex").stdout
    assert ",'=c-d_e," in run(*call, "csv").stdout
