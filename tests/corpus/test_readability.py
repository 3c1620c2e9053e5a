import pytest

import framecmp
from tests import writers
from tests.helpers import annotation, fulltext, giving, layer, run, semantic, triple, warned

NO_TARGET = annotation("Giving", layer("Evoker", ("Evoker", 6, 9)), layer("FE", ("Donor", 0, 4)))
READABLE = annotation("Giving", layer("Target", ("Target", 6, 9)))
UNREADABLE = {
    "Giving has no target": fulltext(NO_TARGET),
    "no frameName": fulltext(annotation("", layer("FE", ("Donor", 0, 4)))),
    "roles but no frame": writers.sesame([(["Ships", "left"], [("Departing", [], [("Theme", 0, 0)])])]),
    "but no Frame": semantic(giving().replace('Frame="Giving"', "")),
    "<phrases> is unknown": semantic(giving()).replace("non-terminals", "phrases"),
    "<p> is unknown": semantic(giving().replace("P", "p")),
}


@pytest.mark.parametrize("why", UNREADABLE)
def test_every_command_says_why(write, why):
    path = write(UNREADABLE[why])
    for command in (["score", path, path, "--uniform"], ["diff", path, path], ["convert", path, "-", "--to=senseval"]):
        result = run(*command)
        assert (result.exit_code, why in result.stderr) == (2, True)
    result = run("validate", path)
    assert result.exit_code == 1
    assert why in result.stdout or "is unknown" in why  # The schema names an unknown element first.


def test_one_readable_frame_in_a_file_is_enough(write):
    write(fulltext(text="Crews went"), "gold/a.xml")
    folder = write(fulltext(NO_TARGET, READABLE), "gold/b.xml").parent
    assert triple(framecmp.score(folder, folder, uniform=True)) == (1, 1, 1)


@pytest.mark.parametrize("name", ["a.xml", "c.xml"])
def test_an_unreadable_file_in_a_folder_is_an_error(write, name):
    write(fulltext(NO_TARGET, text="Crews went"), f"gold/{name}")
    folder = write(fulltext(READABLE), "gold/b.xml").parent
    with pytest.raises(framecmp.InputError, match=f"{name}:3: none of the frame annotation"):
        framecmp.score(folder, folder, uniform=True)


def test_unreadable_lexunit_files_are_named_unless_there_is_no_other(write):
    for name in "ac":
        content = writers.lexunit([([name, "left"], [("Departing", [], [("Theme", 0, 0)])])])
        folder = write(content, f"lu/{name}.xml").parent
    with pytest.raises(framecmp.InputError, match="none of the frame annotation"):
        framecmp.score(folder, folder, uniform=True)
    write(writers.lexunit([(["Ships", "left"], [("Departing", [1], [])])]), "lu/b.xml")
    result = framecmp.score(folder, folder, uniform=True)
    assert triple(result) == (1, 1, 1)
    for found in (result, framecmp.diff(folder, folder)):
        assert warned(found, "a.xml:5")
        assert warned(found, "c.xml:5")


def test_a_system_that_found_nothing_scores_nothing(score):
    assert triple(score(fulltext(READABLE), fulltext())) == (0, 1, 0)
