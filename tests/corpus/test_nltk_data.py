import os
import shutil

import pytest

import framecmp
from framecmp.corpus.corpus import Corpus
from framecmp.corpus.folders import _nltk_folders
from framecmp.notices import Notices
from tests import writers


def test_nltk_data_comes_before_the_usual_places(monkeypatch):
    monkeypatch.setenv("NLTK_DATA", os.pathsep.join(["one", "two"]))
    assert _nltk_folders()[:3] == ["one", "two", os.path.join("~", "nltk_data")]


def test_a_release_by_nltks_name(tmp_path, write, monkeypatch):
    def texts():
        return [sentence.text for sentence in framecmp.read("framenet_v15")]

    monkeypatch.chdir(tmp_path)
    with pytest.raises(framecmp.FileAccessError, match=r"nltk\.downloader framenet_v15"):
        texts()
    release = tmp_path / "nltk_data/corpora/framenet_v15"
    write(writers.release_xml([(["Theirs"], [])]), release / "fulltext/a.xml")
    assert texts() == ["Theirs"]
    assert Corpus("framenet_v15", Notices()).name == str(release)
    shutil.make_archive(str(release), "zip", release.parent, release.name)
    shutil.rmtree(release)
    assert texts() == ["Theirs"]
    write(writers.release_xml([(["Ours"], [])]), "framenet_v15/fulltext/a.xml")
    assert texts() == ["Ours"]
