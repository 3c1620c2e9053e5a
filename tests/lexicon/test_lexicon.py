import hashlib
import pickle
import shutil

import pytest

import framecmp
from framecmp.files.output import written_whole
from framecmp.lexicon import find
from framecmp.lexicon.find import find_lexicon
from framecmp.notices import Notices
from tests.helpers import LEXICON, SAMPLES, frame, jsonl, record, triple

FRAME = '<frame xmlns="urn:fn" name="Age"><FE name="Entity" coreType="{}"/></frame>'


def load(path=None):
    return find_lexicon(path, Notices())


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
        framecmp.Scorer()
    for name in ("framenet_v15", "framenet_v17"):
        write(FRAME.format("Core"), f"nltk_data/corpora/{name}/frame/Age.xml")
        assert load().name.endswith(name)
    monkeypatch.setenv("FRAMECMP_FRAMENET", str(LEXICON))
    assert load().name == str(LEXICON)
    assert load(tmp_path / "nltk_data/corpora/framenet_v15").name.endswith("v15")
    assert (pickle.loads(pickle.dumps(load())).was_found, load(LEXICON).was_found) == (True, False)


def test_unusable_lexicons(tmp_path, write):
    with pytest.raises(framecmp.LexiconError, match="does not exist"):
        load(tmp_path / "absent")
    with pytest.raises(framecmp.InputError, match=r"Age.xml:1: .*Git LFS"):
        load(write("version https://git-lfs.github.com/spec/v1\n", "lfs/frame/Age.xml").parent.parent)
    with pytest.raises(framecmp.LexiconError, match="name the one that holds"):
        load(LEXICON / "frames.xml")
    bare = write(FRAME.format("Core"), "bare/frame/Age.xml").parent.parent
    with pytest.raises(framecmp.LexiconError, match=r"no frRelation\.xml"):
        framecmp.score(SAMPLES / "gold.xml", SAMPLES / "gold.xml", framenet=bare, partial=True)


@pytest.fixture
def cached(write, monkeypatch):
    monkeypatch.setattr(find, "_WORTH_CACHING_BYTES", 0)
    monkeypatch.setattr(find, "_CLOCK_STEP_SECONDS", 0)
    return write(FRAME.format("Core"), "release/frame/Age.xml")


def test_the_cache_is_used_and_follows_its_source(cached, monkeypatch):
    release = cached.parent.parent
    load(release)
    with monkeypatch.context() as patch:
        patch.setattr("framecmp.lexicon.find._parse", None)
        assert load(release).frames == {"Age": {"Entity": True}}
    cached.write_text(FRAME.format("Peripheral"))
    assert load(release).frames == {"Age": {"Entity": False}}


def test_the_cache_notices_a_new_file(cached, write):
    load(cached.parent.parent)
    write(FRAME.format("Core").replace("Age", "Size"), "release/frame/Size.xml")
    assert list(load(cached.parent.parent).frames) == ["Age", "Size"]


def test_no_output_replaces_a_file_that_a_cached_lexicon_links_to(cached, write):
    outside = write(FRAME.format("Core").replace("Age", "Size"), "Size.xml")
    (cached.parent / "Size.xml").symlink_to(outside)
    load(cached.parent.parent)
    for output in outside, cached:
        with pytest.raises(framecmp.UsageError, match="this is an input"), written_whole(output, force=True):
            load(cached.parent.parent)


def test_a_damaged_or_unwritable_cache_does_no_harm(cached, tmp_path, monkeypatch):
    load(cached.parent.parent)
    (stored,) = (tmp_path / "cache/framecmp").iterdir()
    stored.write_text(stored.read_text().replace("true", "false"))
    assert load(cached.parent.parent).frames == {"Age": {"Entity": True}}
    monkeypatch.setenv("XDG_CACHE_HOME", str(cached))
    assert load(cached.parent.parent).frames == {"Age": {"Entity": True}}


def test_lexical_units_have_a_fingerprint_of_their_own(write):
    def frame_xml(name, units):
        return f'<frame name="{name}"><FE name="Entity" coreType="Core"/>{units}</frame>'

    units = {"Age": '<lexUnit name="Old.a"/><lexUnit name="age.n"/>', "Former": '<lexUnit name="old.a"/>'}
    for name, own in units.items():
        write(frame_xml(name, ""), f"bare/frame/{name}.xml")
        folder = write(frame_xml(name, own), f"release/frame/{name}.xml").parents[2]
    single = "".join(
        frame_xml(name, f"<lexunits>{own.replace('lexUnit', 'lexunit')}</lexunits>") for name, own in units.items()
    )
    write(f"<frames>{single}</frames>", "single/frames.xml")
    bare, release, single = (load(folder / name) for name in ("bare", "release", "single"))
    assert bare.frames_of_unit == {}
    assert pickle.loads(pickle.dumps(release)).frames_of_unit == {"old.a": ["Age", "Former"], "age.n": ["Age"]}
    assert release.fingerprint == bare.fingerprint
    assert single.units_fingerprint == release.units_fingerprint != bare.units_fingerprint


@pytest.mark.parametrize("spoil", ["without units", "damaged units"])
def test_a_cache_without_sound_units_is_rebuilt(cached, tmp_path, spoil):
    cached.write_text(FRAME.format("Core").replace("</", '<lexUnit name="old.a"/></'))
    load(cached.parent.parent)
    (stored,) = (tmp_path / "cache/framecmp").iterdir()
    sound = stored.read_text()
    content = sound.split("\n", 2)[2]
    as_in_first_release = f"{sound.split()[0]} {hashlib.sha256(content.encode()).hexdigest()}\n{content}"
    stored.write_text(as_in_first_release if spoil == "without units" else sound.replace("old.a", "odd.a"))
    assert load(cached.parent.parent).frames_of_unit == {"old.a": ["Age"]}
    assert stored.read_text() == sound


def test_a_release_given_as_gold_is_its_own_lexicon(tmp_path, write, monkeypatch):
    shutil.copytree(LEXICON, tmp_path / "release")
    document = write((SAMPLES / "spans/gold.xml").read_bytes(), "release/fulltext/a.xml")
    named = framecmp.score(document, document, framenet=LEXICON)
    assert framecmp.score(tmp_path / "release", document).signature == named.signature
    monkeypatch.setenv("FRAMECMP_FRAMENET", str(tmp_path / "absent"))
    assert framecmp.score(tmp_path / "release", document).signature == named.signature
    with pytest.raises(framecmp.LexiconError, match="absent"):
        framecmp.score(tmp_path / "release", document, framenet=tmp_path / "absent")


def test_another_framenets_lexicon_needs_no_relations(write, score, tmp_path):
    own = write(FRAME.format("Core").replace("Age", "Âge"), "own/frame/Âge.xml").parent.parent
    gold, system = (jsonl(record("vieux port", frame(name, "vieux", Entity="port"))) for name in ("Âge", "Port"))
    assert triple(score(gold, system, framenet=own, analyze=True, html=tmp_path / "page.html")) == (0, 2, 1.5)


def test_the_lexicon_from_python(write, monkeypatch):
    roles = '<FE name="Entity" coreType="Core"/><FE name="Time" coreType="Extra-Thematic"/>'
    for name in ("Former", "Age"):
        file = write(f'<frame name="{name}">{roles}<lexUnit name="Old.a"/></frame>', f"release/frame/{name}.xml")
    with pytest.raises(framecmp.LexiconError, match="no FrameNet lexicon was found"):
        framecmp.Lexicon()
    monkeypatch.setenv("FRAMECMP_FRAMENET", str(file.parents[1]))
    lexicon = framecmp.Lexicon()
    lexicon.frames_of("old.a").clear()
    lexicon.roles("Age").clear()
    assert lexicon.frames == lexicon.frames_of("OLD.a") == ["Age", "Former"]
    assert lexicon.frames_of("old.n") == []
    assert lexicon.roles("Age") == lexicon.roles("age") == {"Entity": "Core", "Time": "Extra-Thematic"}
    with pytest.raises(framecmp.UsageError, match='no frame "Aging"'):
        lexicon.roles("Aging")


def test_the_lexicon_outlasts_a_change_of_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(LEXICON.parent)
    lexicon = framecmp.Lexicon(LEXICON.name)
    monkeypatch.chdir(tmp_path)
    assert lexicon.roles("Giving")["Donor"] == "Core"
