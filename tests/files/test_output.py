import os
import signal
import time

import pytest

from tests.helpers import SAMPLES, frame, jsonl, process, record, run

GOOD = jsonl(record("Ships left", frame("Departing", "left")))


def test_a_failed_run_leaves_the_old_file_and_nothing_else(write):
    source, out = write(GOOD + "{", "work/in"), write("old", "work/out")
    assert run("convert", source, out, "--to", "jsonl").exit_code == 2
    assert out.read_text() == "old"
    assert sorted(os.listdir(out.parent)) == ["in", "out"]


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
