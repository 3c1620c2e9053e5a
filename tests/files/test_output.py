import os
import shutil
import signal
import time

import pytest

from framecmp.errors import UsageError
from framecmp.files.output import written_whole
from tests.helpers import LEXICON, SAMPLES, frame, jsonl, process, record, run

GOOD = jsonl(record("Ships left", frame("Departing", "left")))


def test_a_failed_run_leaves_the_old_file_and_nothing_else(write):
    source, out = write(GOOD + "{", "work/in"), write("old", "work/out")
    assert run("convert", source, out, "--to", "jsonl").exit_code == 2
    assert out.read_text() == "old"
    assert sorted(os.listdir(out.parent)) == ["in", "out"]


def test_the_name_of_a_folder_makes_no_file(write, tmp_path):
    assert run("convert", write(GOOD), f"{tmp_path / 'new'}/", "--to", "jsonl").exit_code == 2
    assert not (tmp_path / "new").exists()


def is_page(content):
    return content.startswith(b"<page>")


@pytest.mark.parametrize(
    ("old", "options"),
    [("", {}), ("<page>new", {}), ("notes", {"force": True}), ("<page>old", {"is_replaceable": is_page})],
)
def test_what_an_output_replaces(write, old, options):
    with written_whole(out := write(old), **options) as stream:
        stream.write("<page>new")
    assert out.read_text() == "<page>new"


@pytest.mark.parametrize(("old", "is_replaceable"), [("<page>old", None), ("notes", is_page)])
def test_other_files_need_force(write, old, is_replaceable):
    out = write(old, "work/out")
    with (
        pytest.raises(UsageError, match="--force"),
        written_whole(out, is_replaceable=is_replaceable) as stream,
    ):
        stream.write("<page>new")
    assert (out.read_text(), os.listdir(out.parent)) == (old, ["out"])


def test_a_file_that_was_saved_during_the_run_is_kept(tmp_path):
    out = tmp_path / "out"
    with pytest.raises(UsageError, match="--force"), written_whole(out, is_replaceable=is_page):
        out.write_text("notes")
    assert out.read_text() == "notes"


def test_force_does_not_reach_an_input(write):
    with pytest.raises(UsageError, match="is an input"), written_whole(path := write(GOOD), path, force=True):
        pass
    assert path.read_text() == GOOD


def test_an_input_is_never_overwritten(write):
    source = write(GOOD, "work/in")
    link = source.with_name("link")
    link.symlink_to(source)
    for args in (
        ["convert", source, link, "--to", "fulltext"],
        ["convert", source.parent, source, "--to", "fulltext"],
        ["score", source, source, "--uniform", "--html", source],
    ):
        assert "would be overwritten" in run(*args).stderr
    assert source.read_text() == GOOD


@pytest.mark.parametrize("link", [os.symlink, os.link])
def test_a_linked_file_of_a_folder_is_an_input(write, link):
    original, folder = write(GOOD), write(GOOD, "work/b").parent
    link(original, folder / "a")
    for out in (folder / "a", original):
        assert "would be overwritten" in run("convert", folder, out, "--to", "fulltext").stderr
    assert original.read_text() == GOOD


@pytest.mark.skipif(os.name == "nt", reason="POSIX devices")
@pytest.mark.parametrize(
    ("stream", "name"), [("stdin", "-"), ("stdin", "/dev/stdin"), ("stdout", "-"), ("stdout", "/dev/stdout")]
)
def test_a_file_behind_a_standard_stream_is_known(write, stream, name):
    path = write(GOOD)
    with path.open("r" if stream == "stdin" else "a") as file:
        names = (name, path) if stream == "stdin" else (path, name)
        assert (
            b"would be overwritten" in process("convert", *names, "--to", "fulltext", **{stream: file}).communicate()[1]
        )
    assert path.read_text() == GOOD


@pytest.mark.parametrize("is_cached", [False, True])
@pytest.mark.parametrize("place", ["environment", "nltk_data/corpora/framenet_v17", "zip"])
def test_a_lexicon_that_was_found_is_an_input(write, tmp_path, monkeypatch, place, is_cached):
    folder = shutil.copytree(LEXICON, tmp_path / place)
    out = folder / "frRelation.xml"
    if place == "zip":
        out = folder = tmp_path / shutil.make_archive(tmp_path / "lexicon", "zip", folder)
    if "nltk" not in place:
        monkeypatch.setenv("FRAMECMP_FRAMENET", str(folder))
    source, before = write(GOOD), out.read_bytes()
    if is_cached:
        monkeypatch.setattr("framecmp.lexicon.find._WORTH_CACHING_BYTES", 0)
        monkeypatch.setattr("framecmp.lexicon.find._CLOCK_STEP_SECONDS", 0)
        run("score", source, source)
        assert os.listdir(tmp_path / "cache/framecmp")
    assert "would be overwritten" in run("score", source, source, "--html", out).stderr
    assert "would be overwritten" in run("convert", source, out, "--to", "semantic").stderr
    assert out.read_bytes() == before


def test_the_input_of_one_run_may_be_the_output_of_the_next(write):
    one, other = write(GOOD), write("")
    assert run("convert", one, other, "--to", "fulltext").exit_code == 0
    one.write_text("")
    assert run("convert", other, one, "--to", "jsonl").exit_code == 0


@pytest.mark.skipif(os.name == "nt", reason="POSIX devices")
@pytest.mark.parametrize("name", ["-", "/dev/stdout", "/dev/fd/1", "link"])
def test_appending_to_standard_output_keeps_the_log(write, tmp_path, name):
    log = write("earlier\n")
    (tmp_path / "link").symlink_to("/dev/stdout")
    with log.open("a") as file:
        out = tmp_path / name if name == "link" else name
        process("convert", write(GOOD), out, "--to", "jsonl", stdout=file).communicate()
    earlier, converted = log.read_text().splitlines()
    assert (earlier, "Departing" in converted) == ("earlier", True)


def test_a_folder_that_is_absent(tmp_path, write):
    result = run("convert", write(GOOD), tmp_path / "absent/out", "--to", "jsonl")
    assert (result.exit_code, "cannot be written" in result.stderr) == (2, True)


@pytest.mark.skipif(os.name == "nt", reason="POSIX signals")
@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGTERM])
def test_an_interrupt_leaves_no_file(write, number):
    source = write(GOOD * 300_000, "work/in")
    child = process(
        "convert",
        source,
        source.with_name("out"),
        "--to",
        "semantic",
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    )
    while child.poll() is None and not any(path.stat().st_size for path in source.parent.glob(".framecmp*")):
        time.sleep(0.01)
    child.send_signal(number)
    assert child.communicate() == (b"", b"")
    assert child.returncode == 128 + number
    assert os.listdir(source.parent) == ["in"]


@pytest.mark.skipif(os.name == "nt", reason="POSIX pipes")
def test_a_closed_pipe_ends_quietly():
    reader, writer = os.pipe()
    os.close(reader)
    child = process("score", SAMPLES / "gold.xml", SAMPLES / "system.xml", "--uniform", "-v", stdout=writer)
    os.close(writer)
    assert child.communicate()[1] == b""
    assert child.returncode == 141
