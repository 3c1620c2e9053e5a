import pytest
from lxml import etree

import framecmp
from framecmp.report import plots
from tests.helpers import frame, jsonl, record, run, warned

matplotlib = pytest.importorskip("matplotlib")

NAMES = ["$x^$ <b>", "_hidden", "runs/" + "a-long-name-of-a-model/" * 9 + "out.jsonl", "W" * 60, *"abcd"]


def right(number):
    return [record(f"a {n}", frame("Giving" if n < number else "Age", "a")) for n in range(20)]


def compare(path, names="ab", **options):
    systems = {name: right(2 * at + 2) for at, name in enumerate(names)}
    return framecmp.compare(right(20), systems, uniform=True, samples=50, plot=path, **options)


def texts(path):
    return [each.text for each in etree.parse(path).iterfind(".//{*}text")]


@pytest.fixture
def figures(monkeypatch):
    """The figures that were drawn."""
    drawn, draw = [], plots.figure
    monkeypatch.setattr(plots, "figure", lambda panels: drawn.append(draw(panels)) or drawn[-1])
    return drawn


def test_the_figure_shows_the_table(tmp_path, figures):
    found = compare(tmp_path / "f.png", percent=True)
    (axes,) = figures[0].axes
    assert [label.get_text() for label in axes.get_yticklabels()] == ["a", "b"]
    assert list(axes.lines[0].get_xdata()) == pytest.approx([10, 20])
    ends = [end / 100 for line in axes.collections[0].get_segments() for end in line[:, 0]]
    assert ends == pytest.approx([end for system in found.systems for end in system.interval])


def test_each_system_has_its_own_mark_for_each_group(tmp_path, figures):
    compare(tmp_path / "f.png", by="frame")
    first, second = figures[0].axes[0].lines
    assert [*first.get_xdata(), *second.get_xdata()] == pytest.approx([4 / 22, 8 / 24])
    assert first.get_marker() != second.get_marker()


@pytest.mark.parametrize("by", [None, "frame"])
def test_any_names_stay_text_and_fit_into_a_column(tmp_path, figures, by):
    compare(tmp_path / "f.svg", NAMES, by=by)
    assert {*NAMES[:2], *"abcd"} <= {*texts(tmp_path / "f.svg")}
    with matplotlib.rc_context({"text.parse_math": False}):
        figures[0].draw_without_rendering()
        drawn = figures[0].get_tightbbox()
    assert 0 <= drawn.x0 < drawn.x1 <= 3.3


@pytest.mark.parametrize(("ending", "start"), [("pdf", b"%PDF"), ("svg", b"<?xml"), ("PNG", b"\x89PNG")])
def test_only_a_figure_of_ours_is_replaced(tmp_path, ending, start):
    path = tmp_path / f"f.{ending}"
    found = compare(path)
    first = path.read_bytes()
    assert first.startswith(start)
    assert found.signature.encode() in first
    compare(path, "abc")
    compare(path)
    assert path.read_bytes() == first
    matplotlib.figure.Figure().savefig(path)
    theirs = path.read_bytes()
    with pytest.raises(framecmp.UsageError, match="--force"):
        compare(path)
    assert path.read_bytes() == theirs
    compare(path, force=True)
    assert path.read_bytes() == first


def test_what_cannot_be_drawn_is_refused_before_reading(tmp_path, monkeypatch):
    call = "compare", "absent", "absent", "absent", "--plot"
    assert ".pdf, .svg or .png" in run(*call, tmp_path / "f.jpg").stderr
    monkeypatch.setattr(plots, "find_spec", lambda name: None)
    assert "extra `plots`" in run(*call, tmp_path / "f.pdf").stderr
    assert not list(tmp_path.iterdir())


def test_letters_that_the_font_lacks(tmp_path):
    assert warned(compare(tmp_path / "f.png", ["a", "\u4e2d"]), "font lacks")
    assert not warned(compare(tmp_path / "f.svg", ["a", "\u4e2d"]), "font lacks")


def test_many_groups_are_cut_to_the_largest(tmp_path):
    gold = [record(f"a {n} {copy}", frame(f"F{n:02}", "a")) for n in range(21) for copy in range(n)]
    framecmp.score(gold, gold, uniform=True, by="frame", samples=50, plot=tmp_path / "f.svg")
    shown = {text for text in texts(tmp_path / "f.svg") if text.startswith("F") and "F1," not in text}
    assert shown == {"Frame (15 largest of 20)", *(f"F{n:02}" for n in range(6, 21))}


def test_no_group_at_all(tmp_path):
    compare(tmp_path / "f.svg", by="fe")
    assert "FE" in texts(tmp_path / "f.svg")


@pytest.mark.parametrize(("number", "shown"), [(5, "Gold lost"), (20, "No point was lost")])
def test_a_score_draws_its_groups_and_causes(write, tmp_path, number, shown):
    call = "score", write(jsonl(*right(20))), write(jsonl(*right(number))), "--uniform", "--plot", tmp_path / "f.svg"
    assert run(*call).exit_code == 2
    assert run(*call, "--by", "frame", "--analyze", "--samples", 50).exit_code == 0
    assert {"Frame", "Giving", "Cause", shown} <= {*texts(tmp_path / "f.svg")}
