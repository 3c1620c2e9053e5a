"""pytest runs in a process of its own here, and finds the plugin as a user's would."""

import os
import subprocess
import sys

import pytest

from tests.helpers import ROOT, SAMPLES

GOLD, FLAT, SYSTEM = ((SAMPLES / name).read_bytes() for name in ("gold.xml", "system-flat.xml", "system.xml"))
ONE_TEST = "def test_one(frames_snapshot):\n    frames_snapshot('out.xml')\n"


@pytest.fixture
def run_pytest(tmp_path):
    def run(*args):
        environment = {**os.environ, "PYTHONPATH": str(ROOT)}
        command = [sys.executable, "-m", "pytest", "-q", "-p", "no:hypothesispytest", *args]
        return subprocess.run(command, cwd=tmp_path, env=environment, capture_output=True, text=True)

    return run


def snapshots(folder):
    return {path.name: path.read_bytes() for path in (folder / "tests/__snapshots__/test_it").iterdir()}


def test_from_missing_to_accepted(run_pytest, write, tmp_path):
    write(ONE_TEST, "tests/test_it.py")
    write(GOLD, "out.xml")
    missing = run_pytest()
    assert (missing.returncode, "there is no snapshot" in missing.stdout) == (1, True)
    assert not (tmp_path / "tests/__snapshots__").exists()
    assert "1 snapshot written" in run_pytest("--framecmp-update").stdout
    assert snapshots(tmp_path) == {"test_one.xml": GOLD}

    write(FLAT, "out.xml")
    assert run_pytest().returncode == 0
    assert "0 snapshots written" in run_pytest("--framecmp-update").stdout
    assert snapshots(tmp_path) == {"test_one.xml": GOLD}

    write(SYSTEM, "out.xml")
    changed = run_pytest()
    assert (changed.returncode, 'Theme "maps" -> "pile"' in changed.stdout) == (1, True)
    assert run_pytest("--framecmp-update").returncode == 0
    assert snapshots(tmp_path) == {"test_one.xml": SYSTEM}


def test_parameters_classes_and_calls_have_their_own_snapshots(run_pytest, write, tmp_path):
    write(GOLD, "gold.xml")
    write(SYSTEM, "system.xml")
    test = """
import pytest

@pytest.mark.parametrize("name", ["../a", "..:a", "A", "a", "x" * 300, "a::b"])
def test_each(frames_snapshot, name):
    frames_snapshot("gold.xml")
    frames_snapshot("system.xml")

class TestOne:
    def test_same(self, frames_snapshot):
        frames_snapshot("gold.xml")

class TestOther:
    def test_same(self, frames_snapshot):
        frames_snapshot("system.xml")
"""
    write(test, "tests/test_it.py")
    assert run_pytest("--framecmp-update").returncode == 0
    assert len({name.lower() for name in snapshots(tmp_path)}) == 6 * 2 + 2
    assert "8 passed" in run_pytest().stdout


def test_a_faulty_file_is_never_accepted_and_a_faulty_snapshot_is_replaced(run_pytest, write, tmp_path):
    write(ONE_TEST, "tests/test_it.py")
    write(GOLD, "tests/__snapshots__/test_it/test_one.xml")
    write((SAMPLES / "bad/cycle.xml").read_bytes(), "out.xml")
    refused = run_pytest("--framecmp-update")
    assert (refused.returncode, "out.xml:12: " in refused.stdout) == (1, True)
    assert snapshots(tmp_path) == {"test_one.xml": GOLD}

    write(GOLD[:500], "tests/__snapshots__/test_it/test_one.xml")
    write(SYSTEM, "out.xml")
    assert run_pytest("--framecmp-update").returncode == 0
    assert snapshots(tmp_path) == {"test_one.xml": SYSTEM}


def test_a_run_that_does_not_use_it_imports_none_of_the_work(run_pytest, write):
    test = """
import sys

def test_it():
    assert "framecmp.pytest_plugin" in sys.modules
    assert not {"framecmp.api", "framecmp.files", "lxml", "networkx", "click"} & sys.modules.keys()
"""
    write(test, "test_it.py")
    assert "1 passed" in run_pytest().stdout
