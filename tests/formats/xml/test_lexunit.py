import gc

import pytest
from lxml import etree

import framecmp
from tests.helpers import annotation, annotations, layer, run, triple

LAYERS = layer("Target", ("Target", 6, 9)) + layer("FE", ("Theme", 0, 4))
SENTENCE = (
    f"<sentence><text>Ships left</text>{annotation('', layer('BNC', ('NN2', 0, 4)))}{annotation('', LAYERS)}</sentence>"
)
OLD_SENTENCE = annotation("", f"<layers>{LAYERS}</layers><sentence><text>Ships left</text></sentence>")


def unit(sentences, root="lexUnit", name="leave.v"):
    return (
        f'<{root} name="{name}" frame="Departing"><header><frame/></header><subCorpus>{sentences}</subCorpus></{root}>'
    )


@pytest.mark.parametrize(
    ("sentence", "root"), [(SENTENCE, "lexUnit"), (OLD_SENTENCE, "lexunit-annotation")], ids=["1.7", "1.3"]
)
def test_the_frame_stands_on_the_root(write, sentence, root):
    # Enough to cross many of the blocks in which a file is read.
    path = write(unit(sentence * 2000, root))
    assert annotations(path) == [[("Departing", "left", {"Theme": "Ships"})]] * 2000
    assert next(framecmp.read(path)).annotations[0].lu == "leave.v"


def test_a_title_is_no_lexical_unit(write):
    assert next(framecmp.read(write(unit(SENTENCE, name="All of Departing")))).annotations[0].lu == ""


def test_a_folder_may_have_units_without_sentences(write):
    empty = write(unit(""), "lu/lu1.xml")
    with pytest.raises(framecmp.InputError, match="holds no sentence"):
        framecmp.score(empty, empty, uniform=True)
    folder = write(unit(SENTENCE), "lu/lu2.xml").parent
    assert triple(framecmp.score(folder, folder, uniform=True)) == (2, 2, 2)
    assert run("validate", folder).exit_code == 0
    assert not framecmp.diff(folder, folder)


def test_the_parsers_of_a_large_folder_do_not_pile_up(write):
    def parsers():
        return sum(isinstance(each, etree.XMLPullParser) for each in gc.get_objects())

    for number in range(400):
        folder = write(unit(SENTENCE), f"lu/lu{number}.xml").parent
    gc.disable()  # The commands collect almost as rarely.
    try:
        before = parsers()
        assert len(annotations(folder)) == 400
        assert parsers() - before < 200
    finally:
        gc.enable()
