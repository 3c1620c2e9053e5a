import pytest

import framecmp
from tests import writers
from tests.helpers import annotations

TOKENS = ["turn", "the", "lamp", "on"]
COMMAND = writers.huric([(TOKENS, [("Activating", [0, 3], [("Device", 1, 2)])])])
READ = [("Activating", "turn+on", {"Device": "the lamp"})]


def test_tokens_are_found_by_their_id(write):
    assert annotations(write(COMMAND)) == annotations(write(COMMAND.replace('id="2"', 'id="9"'))) == [READ]


def test_each_command_has_an_id_of_its_own(write):
    assert [sentence.id for sentence in framecmp.read(write(writers.huric([(TOKENS, [])] * 2)))] == ["7", "7.2"]


def test_its_subfolders_are_read(write):
    folder = write(COMMAND, "en/1.hrc").parent
    write(COMMAND, "en/Simpleset/more/2.hrc")
    sentences = framecmp.read(folder)
    assert [sentence.document for sentence in sentences] == ["1.hrc", "2.hrc"]


@pytest.mark.parametrize(
    ("old", "new", "words"),
    [
        ('<token id="4"/>', '<token id="5"/>', ':13: "5" names no token'),
        ('id="4" surface', 'id="3" surface', ':9: the id "3" is repeated'),
        (' surface="on"', "", ":9: this <token> has no surface"),
        (' type="Device"', "", ":15: this <frameElement> has no type"),
        ("lexicalUnit", "unit", "Activating has no target"),
        ("tokens>", "words>", ":3: this <command> has no words"),
    ],
)
def test_errors(write, old, new, words):
    with pytest.raises(framecmp.InputError, match=words):
        annotations(write(COMMAND.replace(old, new)))
