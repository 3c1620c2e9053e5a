"""A file that was cut off is refused for that, wherever the cut is."""

import gzip

import pytest

import framecmp
from tests.formats.cases import READERS
from tests.helpers import SAMPLES, giving, semantic

CAUSE = "ill-formed|cut off|cut short"
FRAME_FILES = [name for name in READERS if "system" in name and name.startswith(("spans/", "system"))]
OTHER_XML = [name for name in READERS if name.endswith(".xml") and not name.startswith(("spans/", "system"))]


def sentences_before_error(path, **options):
    """What reading yields, and the error that ends it."""
    found = []
    try:
        for sentence in framecmp.read(path, **options):
            graphs = sentence.traits.graphs
            found.append((sentence.words, sentence.nodes) if graphs else (sentence.text, sentence.annotations))
    except framecmp.InputError as error:
        return found, error
    return found, None


def cuts(write, content, first=1):
    path = write(content)
    for length in range(len(content.rstrip()) - 1, first - 1, -1):
        with path.open("r+b") as file:
            file.truncate(length)
        yield content[:length], path


@pytest.mark.parametrize("name", OTHER_XML)
def test_every_cut_of_other_xml_is_named(write, name):
    content = (SAMPLES / name).read_bytes()
    # The tasks' XML may lack a root, so before one opens, there is only a file without instances.
    is_lenient = name.startswith(("wsd/", "lexsub/"))
    read = framecmp.tasks.read_lexical_sample if is_lenient else READERS[name]
    for _, path in cuts(write, content, content.index(b"<corpus") + len(b"<corpus ") if is_lenient else 1):
        with pytest.raises(framecmp.InputError, match=CAUSE):
            read(path)


@pytest.mark.slow
@pytest.mark.parametrize("name", [name for name in FRAME_FILES if name.endswith((".xml", ".json", ".jsonl"))])
def test_no_cut_yields_half_a_sentence(write, name):
    content = (SAMPLES / name).read_bytes()
    whole, _ = sentences_before_error(SAMPLES / name)
    for kept, path in cuts(write, content):
        found, error = sentences_before_error(path)
        assert found == whole[: len(found)]
        is_between_records = not name.endswith(".xml") and b"\n" in content[len(kept) - 1 : len(kept) + 1]
        assert is_between_records or error.problem.startswith(("ill-formed", "the file ends inside a character"))


@pytest.mark.parametrize("name", ["spans/system.conll", "spans/system.frame.elements"])
def test_every_cut_that_loses_a_column_is_refused(write, name):
    content = (SAMPLES / name).read_bytes()
    for kept, path in cuts(write, content):
        if not kept.endswith(b"\n") and b"\t" in content[len(kept) :].partition(b"\n")[0]:
            texts = SAMPLES / "spans/sentences.txt" if name.endswith(".elements") else None
            _, error = sentences_before_error(path, sentences=texts)
            assert error.line == kept.count(b"\n") + 1


def test_every_cut_of_gzip_is_named(write):
    for _, path in cuts(write, gzip.compress((SAMPLES / "system.xml").read_bytes()), first=2):
        assert "cut short" in sentences_before_error(path)[1].problem


@pytest.mark.parametrize("line_end", ["\n", ""])
@pytest.mark.parametrize("damage", ["&unknown;", "</words>", "<", "</sentence>"])
def test_a_sentence_with_ill_formed_xml_is_refused_for_that(write, damage, line_end):
    content = '<!DOCTYPE corpus SYSTEM "absent.dtd">' + semantic(giving(), giving(damage), giving())
    _, error = sentences_before_error(write(content.replace("\n", line_end)))
    assert (error.line, error.problem[:10]) == (5 if line_end else 1, "ill-formed")


def test_a_cut_inside_a_character(write):
    _, error = sentences_before_error(write('{"text": "é é'.encode()[:-1]))
    assert "cut off" in error.problem
