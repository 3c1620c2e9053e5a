import pytest

import framecmp
from framecmp.model import NO_FRAME
from tests import writers
from tests.helpers import run

FRAMES = writers.sesame([(["Rest"], []), (["Ships", "set", "off"], [("Departing", [1, 2], [])])])
TARGETS = FRAMES.replace("Departing", "_")


@pytest.mark.parametrize("content", [TARGETS, TARGETS.replace("\t_\tO", "\tb'_'\tO")])
@pytest.mark.parametrize("format", [None, "sesame"])
def test_a_target_file(write, content, format):
    _, sentence = framecmp.read(write(content), format=format)
    assert sentence.traits.targets_only
    assert [(a.frame, a.target, a.lu) for a in sentence.annotations] == [(NO_FRAME, [(6, 13)], "unit.v")]


def test_the_frame_need_not_stand_on_the_first_token_of_its_unit(write):
    _, sentence = framecmp.read(write(FRAMES.replace("Departing", "_", 1)))
    assert [(a.frame, a.target) for a in sentence.annotations] == [("Departing", [(10, 13)])]


@pytest.mark.parametrize(("first", "second"), [(FRAMES, TARGETS), (TARGETS, FRAMES)])
def test_targets_and_frames_do_not_mix(write, first, second):
    with pytest.raises(framecmp.InputError, match=r":8: .*a frame, or none"):
        list(framecmp.read(write(first + second)))
    write(first, "both/a")
    with pytest.raises(framecmp.InputError, match=r"b:3: .*targets and no frames"):
        list(framecmp.read(write(second, "both/b").parent))


@pytest.mark.parametrize("to", ["jsonl", "fulltext", "semantic", "senseval"])
def test_a_target_file_is_not_converted(write, to):
    result = run("convert", write(TARGETS), "-", "--to", to)
    assert (result.exit_code, result.stdout) == (2, "")
    assert "--only targets" in result.stderr
