"""Workers change nothing but the time, and never outlive the command."""

import gc
import gzip
import multiprocessing
import os
import signal
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import pytest

import framecmp
from tests.helpers import LEXICON, ROOT, SAMPLES, frame, jsonl, record, run, semantic, theme

SCRIPT = """
import multiprocessing, sys
from framecmp.cli import main
from framecmp.corpus import loading

multiprocessing.set_start_method(sys.argv.pop(1))
loading._WORTH_A_WORKER_BYTES = 0
main()
"""
METHODS = multiprocessing.get_all_start_methods()


def started(method, *args, **options):
    """Start a command that gives every second file to a worker, however small it is."""
    command = [sys.executable, "-c", SCRIPT, method, *map(str, args), "--jobs", "2"]
    return subprocess.Popen(command, cwd=ROOT, stdout=subprocess.PIPE, stderr=subprocess.PIPE, text=True, **options)


@pytest.mark.parametrize("method", [METHODS[0], *(pytest.param(each, marks=pytest.mark.slow) for each in METHODS[1:])])
def test_workers_change_nothing(write, tmp_path, method):
    for number in range(5):
        line = jsonl(record(f"a b {number}", frame("Giving", "a", Theme="nowhere")))
        write(gzip.compress(line.encode()), f"good/{number}.jsonl.gz")
        write(line if number < 3 else "{", f"bad/{number}.jsonl")
    for gold, system in (
        (SAMPLES / "gold.xml", SAMPLES / "system.xml"),
        (SAMPLES / "spans/gold.xml", SAMPLES / "spans/system.csv"),
        (tmp_path / "good", tmp_path / "good"),
        (tmp_path / "bad", tmp_path / "good"),
    ):
        call = "score", gold, system, "--framenet", LEXICON, "-v"
        child, expected = started(method, *call), run(*call, "--jobs", "1")
        assert (*child.communicate(), child.returncode) == (expected.stdout, expected.stderr, expected.exit_code)
    assert expected.stderr.startswith(str(tmp_path / "bad" / "3.jsonl"))


@pytest.mark.parametrize("jobs", [0, True, 1.5])
def test_jobs_is_a_whole_number(jobs):
    with pytest.raises(framecmp.UsageError, match="--jobs"):
        framecmp.score(SAMPLES / "gold.xml", SAMPLES / "gold.xml", uniform=True, jobs=jobs)


def test_the_garbage_collector_is_on_again_after_an_error():
    with pytest.raises(framecmp.InputError):
        framecmp.score(SAMPLES / "bad/good.xml", SAMPLES / "bad/ill-formed.xml", uniform=True)
    assert gc.isenabled()


def descendants(pid):
    try:
        children = Path(f"/proc/{pid}/task/{pid}/children").read_text().split()
    except OSError:
        return []
    return [each for child in children for each in (int(child), *descendants(child))]


def status(pid):
    try:
        return Path(f"/proc/{pid}/status").read_text()
    except OSError:
        return ""


def is_worker(pid):
    """A worker has a second thread, which watches its parent. A fork server or a resource tracker has only one."""
    return "Threads:\t2\n" in status(pid)


def all_end(processes):
    for _ in range(6000):
        if all(not state or "State:\tZ" in state for state in map(status, processes)):
            return True
        time.sleep(0.01)
    return False


@pytest.fixture
def folder():
    """For a run's page and temporary files. Its path is short, because a fork server puts a socket there."""
    with tempfile.TemporaryDirectory() as name:
        yield Path(name)


@pytest.fixture(params=[METHODS[0], *(pytest.param(each, marks=pytest.mark.slow) for each in METHODS[1:])])
def long_run(request, write, folder):
    """A command that is loading, its worker, and all the processes under it."""
    if not Path(f"/proc/self/task/{os.getpid()}/children").exists():
        pytest.skip("this system does not list a process's children")
    path = write(semantic(*[theme("w7")] * 20_000))
    child = started(
        *(request.param, "score", path, path, "--uniform", "-v", "--html", folder / "page.html"),
        env={**os.environ, "TMPDIR": str(folder)},
        start_new_session=True,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    )
    while len(workers := list(filter(is_worker, descendants(child.pid)))) < 1:
        assert child.poll() is None
        time.sleep(0.005)
    return child, workers, descendants(child.pid)


def test_ctrl_c_leaves_nothing(long_run, folder):
    child, _, processes = long_run
    os.killpg(child.pid, signal.SIGINT)
    assert (*child.communicate(), child.returncode) == ("", "", 130)
    assert (all_end(processes), list(folder.iterdir())) == (True, [])


def test_a_killed_worker_gives_no_score(long_run, folder):
    child, workers, processes = long_run
    os.kill(workers[0], signal.SIGKILL)
    out, err = child.communicate()
    assert (child.returncode, out, "was killed" in err) == (2, "", True)
    assert (all_end(processes), list(folder.iterdir())) == (True, [])


def test_workers_end_with_a_killed_command(long_run):
    child, _, processes = long_run
    child.kill()
    # Python's resource tracker may say on standard error that it had to clean up.
    assert child.communicate(timeout=60)[0] == ""
    assert all_end(processes)


def test_a_full_disk_leaves_nothing(folder):
    """A limit on the size of files stands in for the disk."""
    resource = pytest.importorskip("resource")
    path, page = SAMPLES / "gold.xml", folder / "page.html"
    page.write_text("the earlier page")
    child = started(
        *(METHODS[0], "score", path, path, "--uniform", "--force", "--html", page),
        env={**os.environ, "TMPDIR": str(folder), "PYTHONDONTWRITEBYTECODE": "1"},
        preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (10_000, 10_000)),
    )
    # The pipes close only once the worker, which shares them, has ended.
    out, err = child.communicate(timeout=60)
    assert (child.returncode, out, len(err.splitlines()), "File too large" in err) == (2, "", 1, True), err
    assert (list(folder.iterdir()), page.read_text()) == ([page], "the earlier page")
