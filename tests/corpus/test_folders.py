import shutil

import pytest

import framecmp
from tests import writers
from tests.helpers import warned


@pytest.fixture
def release(write):
    for name in ("KBEval__atm", "KBEval__Brandeis", "KBEval__MIT", "Other"):
        write(writers.release_xml([([name], [("Age", [0], [])])]), f"fn/fulltext/{name}.xml")
    write("<xsl/>", "fn/fulltext/fullText.xsl")
    write(b"\0", "fn/fulltext/.DS_Store")
    return write('<frame name="Age"><FE name="Entity" coreType="Core"/></frame>', "fn/frame/Age.xml").parent.parent


@pytest.mark.parametrize(
    ("split", "expected"),
    [
        (None, ["KBEval__Brandeis", "KBEval__MIT", "KBEval__atm", "Other"]),
        ("test", ["KBEval__atm", "KBEval__Brandeis"]),
        ("dev", ["KBEval__MIT"]),
        ("train", ["Other"]),
    ],
)
def test_a_release_and_its_zip(release, split, expected):
    archive = shutil.make_archive(str(release), "zip", release.parent, release.name)
    for path in (release, release / "fulltext", archive):
        assert [sentence.text for sentence in framecmp.read(path, split=split)] == expected


def test_absent_documents_are_named(release):
    result = framecmp.score(release, release, framenet=release, split="test")
    assert warned(result, "lacks 21 of the 23 test documents")
    assert "|split:test-2of23|" in result.signature


def test_a_split_that_would_do_nothing_is_refused(release):
    with pytest.raises(framecmp.UsageError, match="--split"):
        framecmp.read(release / "fulltext/Other.xml", split="test")


@pytest.mark.parametrize("names", [["a/1", "a/2", "b/1"], ["a", "b/c/1", "b/d", "e"], ["a", "fulltext/b"]])
def test_subfolders_are_read_in_name_order(write, tmp_path, names):
    for name in reversed(names):
        write(writers.jsonl([([name], [])]), f"gold/{name}")
    assert [sentence.text for sentence in framecmp.read(tmp_path / "gold")] == names


def test_a_release_without_its_lexicon_gives_only_its_documents(release, write):
    shutil.rmtree(release / "frame")
    for name in ("README.txt", "fulltextIndex.xml", "lu/lu1.xml"):
        write("<index/>", f"fn/{name}")
    assert len(list(framecmp.read(release))) == 4


def test_a_test_document_in_a_subfolder_is_not_for_training(release):
    (release / "fulltext/KBEval").mkdir()
    (release / "fulltext/KBEval__atm.xml").rename(release / "fulltext/KBEval/KBEval__atm.xml")
    assert [sentence.text for sentence in framecmp.read(release, split="train")] == ["Other"]


def test_an_empty_folder(tmp_path):
    with pytest.raises(framecmp.FileAccessError, match="no file"):
        framecmp.read(tmp_path)


@pytest.mark.parametrize(
    ("split", "copy"),
    [("test", "KBEval__atm.old"), ("dev", "KBEval__MIT.xml.bak"), ("train", "Other.xml.gz"), ("train", "Other.xml.1")],
)
def test_two_files_for_one_document(release, write, split, copy):
    write("", f"fn/fulltext/{copy}")
    with pytest.raises(framecmp.FileAccessError, match=f"{copy}.* could be the same document"):
        framecmp.read(release, split=split)


def test_a_copy_of_a_test_document_is_not_for_training(release):
    shutil.copy(release / "fulltext/KBEval__atm.xml", release / "fulltext/KBEval__atm.sem.xml")
    assert [sentence.text for sentence in framecmp.read(release, split="train")] == ["Other"]
