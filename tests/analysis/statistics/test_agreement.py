import pytest

import framecmp
from tests.helpers import SAMPLES, frame, jsonl, record, run

TEXT = "a b c d e f"
ONE = record(
    TEXT,
    frame("X", "a", R="e", S="f"),
    frame("X", "b"),
    frame("Y", "c", R="e"),
    frame("Y", [6, 7], R="e"),
    frame("X", [6, 7], R="f"),
    frame("Y", "e"),
)
OTHER = record(TEXT, frame("X", "a", R="e"), frame("X", "b", R="a"), frame("Y", "c", R="f"), frame("X", "d", R="f"))


@pytest.mark.parametrize("way", [1, -1])
def test_targets_frames_and_roles(write, way):
    found = framecmp.agree(*[write(jsonl(ONE)), write(jsonl(OTHER))][::way], by="frame")
    assert found.targets == (4, *(5, 4)[::way], 8 / 9)
    # By chance: 2/4 * 3/4 for X, and 2/4 * 1/4 for Y.
    assert found.frames == (3, 3 / 4, (3 / 4 - 1 / 2) / (1 - 1 / 2))
    assert found.roles == (1, 3, 3, 1 / 3)
    assert found.to_dict()["confusions"] == [{"frames": ["X", "Y"], "count": 1}]


def test_one_frame_throughout_is_full_agreement(write):
    path = write(jsonl(record(TEXT, frame("X", "a"))))
    assert framecmp.agree(path, path).frames == (1, 1, 1)


def test_zeros_that_mean_nothing_say_so(write):
    found = framecmp.agree(*(write(jsonl(record(TEXT, frame("X", target)))) for target in "ab"))
    assert found.frames == (0, 0, 0)
    assert "no target in common" in found.warnings[0]


def test_a_graph_against_spans_in_either_order(tmp_path):
    spans, graphs = SAMPLES / "spans/system.jsonl", tmp_path / "gold.xml"
    run("convert", SAMPLES / "spans/gold.xml", graphs, "--to", "semantic")
    one, other = framecmp.agree(spans, graphs), framecmp.agree(graphs, spans)
    assert one.frames == other.frames == framecmp.agree(spans, SAMPLES / "spans/gold.xml").frames
    assert one.roles == other.roles._replace(a=other.roles.b, b=other.roles.a)


def test_swapping_changes_nothing_for_rows_on_one_target(write):
    a, b = (write(jsonl(*(record(TEXT, frame(*each)) for each in side))) for side in (["Xa", "Yb"], ["Ya", "Xa"]))
    one, other = framecmp.agree(a, b), framecmp.agree(b, a)
    assert (one.frames, one.targets) == (other.frames, other.targets._replace(a=other.targets.b, b=other.targets.a))
