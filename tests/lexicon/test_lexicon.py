import os
import shutil

import pytest

import framecmp
from framecmp.lexicon import cache
from framecmp.lexicon.find import _nltk_folders, require_lexicon
from framecmp.notices import Notices
from tests.helpers import LEXICON, SAMPLES

FRAME = '<frame xmlns="urn:fn" name="Age"><FE name="Entity" coreType="{}"/></frame>'


def load(path=None):
    return require_lexicon(path, Notices())


def test_layouts_of_one_content_have_one_fingerprint(write):
    release = write(FRAME.format("Core"), "release/frame/Age.xml").parent.parent
    single = write(
        '<frames><frame name="Age"><fes><fe name="Entity" coreType="Core"/></fes></frame></frames>',
        "one/frames.xml",
    )
    archive = shutil.make_archive(str(release), "zip", release.parent, release.name)
    other = write(FRAME.format("Peripheral"), "other/frame/Age.xml").parent.parent
    assert load(release).frames == {"Age": {"Entity": True}}
    assert load(release).fingerprint == load(single.parent).fingerprint == load(archive).fingerprint
    assert load(release).fingerprint != load(other).fingerprint


def test_the_order_of_search(tmp_path, write, monkeypatch):
    with pytest.raises(framecmp.LexiconError, match=r"nltk.downloader framenet_v17.*--framenet.*--uniform"):
        load()
    for name in ("framenet_v15", "framenet_v17"):
        write(FRAME.format("Core"), f"nltk_data/corpora/{name}/frame/Age.xml")
        assert load().name.endswith(name)
    monkeypatch.setenv("FRAMECMP_FRAMENET", str(LEXICON))
    assert load().name == str(LEXICON)
    assert load(tmp_path / "nltk_data/corpora/framenet_v15").name.endswith("v15")


def test_nltk_data_comes_before_the_usual_places(monkeypatch):
    monkeypatch.setenv("NLTK_DATA", os.pathsep.join(["one", "two"]))
    assert _nltk_folders()[:3] == ["one", "two", os.path.join("~", "nltk_data")]


def test_unusable_lexicons(tmp_path, write):
    with pytest.raises(framecmp.LexiconError, match="does not exist"):
        load(tmp_path / "absent")
    with pytest.raises(framecmp.InputError, match=r"Age.xml:1: .*Git LFS"):
        load(write("version https://git-lfs.github.com/spec/v1\n", "lfs/frame/Age.xml").parent.parent)
    with pytest.raises(framecmp.LexiconError, match="name its folder"):
        load(LEXICON / "frames.xml")
    bare = write(FRAME.format("Core"), "bare/frame/Age.xml").parent.parent
    with pytest.raises(framecmp.LexiconError, match=r"no frRelation\.xml"):
        framecmp.score(SAMPLES / "gold.xml", SAMPLES / "gold.xml", framenet=bare, partial=True)


@pytest.fixture
def cached(write, monkeypatch):
    monkeypatch.setattr(cache, "_WORTH_CACHING_BYTES", 0)
    monkeypatch.setattr(cache, "_CLOCK_STEP_SECONDS", 0)
    return write(FRAME.format("Core"), "release/frame/Age.xml")


def test_the_cache_is_used_and_follows_its_source(cached, monkeypatch):
    release = cached.parent.parent
    load(release)
    with monkeypatch.context() as patch:
        patch.setattr("framecmp.lexicon.find.parse_lexicon", None)
        assert load(release).frames == {"Age": {"Entity": True}}
    cached.write_text(FRAME.format("Peripheral"))
    assert load(release).frames == {"Age": {"Entity": False}}


def test_a_damaged_or_unwritable_cache_does_no_harm(cached, tmp_path, monkeypatch):
    load(cached.parent.parent)
    (stored,) = (tmp_path / "cache/framecmp").iterdir()
    stored.write_text(stored.read_text().replace("true", "false"))
    assert load(cached.parent.parent).frames == {"Age": {"Entity": True}}
    monkeypatch.setenv("XDG_CACHE_HOME", str(cached))
    assert load(cached.parent.parent).frames == {"Age": {"Entity": True}}
