import pytest

import framecmp


@pytest.mark.parametrize("name", ["form", "start", "end"])
def test_an_empty_attribute_of_a_word_does_not_hide_its_other_spelling(write, name):
    given = {"ID": "w1", "form": "go", "start": "0", "end": "1", name: "", name.title(): "1"}
    word = " ".join(f'{key}="{value}"' for key, value in given.items())
    path = write(f"<corpus><sentence><words><W {word}/></words><non-terminals/></sentence></corpus>")
    with pytest.raises(framecmp.InputError, match=f":1: {name} is given twice"):
        list(framecmp.read(path))
