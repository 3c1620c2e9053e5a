"""pytest runs in a process of its own here, and finds the plugin as a user's would."""

import hashlib
import os
import re
import shlex
import subprocess
import sys

import pytest

from tests.helpers import ROOT, SAMPLES, run

GOLD, FLAT, SYSTEM = ((SAMPLES / name).read_bytes() for name in ("gold.xml", "system-flat.xml", "system.xml"))
ONE_TEST = "def test_one(frames_snapshot):\n    frames_snapshot('out.xml')\n"


@pytest.fixture
def run_pytest(tmp_path, tmp_path_factory):
    # Left to choose its own temporary folder, pytest would also clear away those of earlier runs, which takes long.
    own = "--basetemp", tmp_path_factory.mktemp("pytest")

    def run_it(*args):
        environment = {**os.environ, "PYTHONPATH": str(ROOT)}
        command = [sys.executable, "-m", "pytest", "-q", "-p", "no:hypothesispytest", "-p", "no:xdist", *own, *args]
        return subprocess.run(command, cwd=tmp_path, env=environment, capture_output=True, text=True)

    return run_it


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


def test_structure(run_pytest, write, tmp_path):
    write(ONE_TEST.replace("'out.xml'", "'out.xml', structure=True"), "tests/test_it.py")
    write(GOLD, "tests/__snapshots__/test_it/test_one.xml")
    write(FLAT, "out.xml")
    changed = run_pytest()
    assert (changed.returncode, "the same items, but other" in changed.stdout) == (1, True)
    assert run_pytest("--framecmp-update").returncode == 0
    assert snapshots(tmp_path) == {"test_one.xml": FLAT}


@pytest.mark.slow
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


@pytest.mark.slow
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


@pytest.mark.slow
def test_text_bytes_and_trees_share_a_snapshot(run_pytest, write, tmp_path):
    test = """
from pathlib import Path
from lxml import etree

def test_one(frames_snapshot):
    frames_snapshot({})
"""
    write(GOLD, "out.xml")
    write(test.format("etree.parse('out.xml')"), "tests/test_it.py")
    assert run_pytest("--framecmp-update").returncode == 0
    assert list(snapshots(tmp_path)) == ["test_one.xml"]
    write(test.format("Path('out.xml').read_bytes()"), "tests/test_it.py")
    assert run_pytest().returncode == 0

    write(SYSTEM, "out.xml")
    write(test.format("Path('out.xml').read_text()"), "tests/test_it.py")
    failed = run_pytest().stdout
    assert "</corpus>" not in failed
    command = re.search("To see every change: framecmp (.*)", failed)[1]
    assert 'Theme "maps" -> "pile"' in run(*shlex.split(command)).stdout


@pytest.mark.slow
def test_a_folder(run_pytest, write, tmp_path):
    write(ONE_TEST.replace("out.xml", "out"), "tests/test_it.py")
    write(GOLD, "out/a.xml")
    write(GOLD, "out/in/b.xml")
    assert "1 snapshot written" in run_pytest("--framecmp-update").stdout
    (tmp_path / "out/a.xml").unlink()
    write(SYSTEM, "out/in/b.xml")
    assert "removed file a.xml" in run_pytest().stdout
    assert run_pytest("--framecmp-update").returncode == 0
    stored = tmp_path / "tests/__snapshots__/test_it"
    assert {path: path.read_bytes() for path in stored.rglob("*.xml")} == {stored / "test_one/in/b.xml": SYSTEM}


NAMED = """
import pytest

@pytest.mark.xdist_group("slow")
@pytest.mark.parametrize("size", [1, 2])
@pytest.mark.parametrize("text", ["é\\n" * 60, b"\\xff\\n" * 60, "é"])
def test_each(frames_snapshot, text, size):
    frames_snapshot("out.xml")

class TestAB:
    def test_same(self, frames_snapshot):
        frames_snapshot("out.xml")

class TestAb(TestAB):
    pass
"""
# What pytest-xdist 3 does under --dist loadgroup.
LOADGROUP = """
def pytest_collection_modifyitems(items):
    for item in items:
        if item.get_closest_marker("xdist_group"):
            try:
                item._nodeid = item.nodeid + "@slow"
            except AttributeError:
                pass
"""


@pytest.mark.slow
def test_names_do_not_depend_on_how_pytest_is_run(run_pytest, write, tmp_path):
    write(GOLD, "out.xml")
    write(NAMED, "tests/test_it.py")
    assert run_pytest("--framecmp-update").returncode == 0
    assert len({name.lower() for name in snapshots(tmp_path)}) == 3 * 2 + 2
    write(LOADGROUP, "conftest.py")
    for strategy in ("legacy", "sha256"):
        assert "8 passed" in run_pytest("-o", f"parametrize_long_str_id_strategy={strategy}").stdout


@pytest.mark.slow
def test_snapshots_under_their_earlier_names_are_found_and_renamed_when_they_change(run_pytest, write, tmp_path):
    test = """
import pytest

class TestOne:
    def test_same(self, frames_snapshot):
        frames_snapshot("out.xml")

@pytest.mark.xdist_group("slow")
def test_two(frames_snapshot):
    frames_snapshot("out.xml")
"""
    write(test, "tests/test_it.py")
    earlier = {"TestOne.test_same.xml", f"test_two-slow-{hashlib.sha256(b'test_two@slow').hexdigest()[:8]}.xml"}
    for name in earlier:
        write(GOLD, f"tests/__snapshots__/test_it/{name}")
    write(FLAT, "out.xml")
    assert "2 passed" in run_pytest().stdout
    write(SYSTEM, "out.xml")
    assert "2 snapshots written" in run_pytest("--framecmp-update").stdout
    assert list(snapshots(tmp_path).values()) == [SYSTEM, SYSTEM]
    assert earlier.isdisjoint(snapshots(tmp_path))
