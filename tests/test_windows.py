"""What differs on Windows, imitated: inodes that are 0, output in cp1252, and the quoting of cmd."""

import json
import os
import sys

import pytest

import framecmp
from framecmp.cli import commands
from framecmp.notices import shell_command
from framecmp.testing import assert_same
from tests.helpers import frame, jsonl, process, record, run, triple

GOOD, OTHER = (jsonl(record("Ships left", frame(name, "left"))) for name in ("Departing", "Giving"))


@pytest.fixture
def no_inodes(monkeypatch):
    stat = os.stat

    def without_inode(*args, **options):
        state = stat(*args, **options)
        return os.stat_result((state.st_mode, 0, 0, *state[3:]))

    monkeypatch.setattr(os, "stat", without_inode)


def test_two_pipes_are_not_one_file(no_inodes, monkeypatch):
    (input_end, feed), (drain, output_end) = os.pipe(), os.pipe()
    os.write(feed, GOOD.encode())
    os.close(feed)
    with open(input_end) as stdin, open(output_end, "w") as stdout, monkeypatch.context() as patch:
        patch.setattr(sys, "stdin", stdin)
        patch.setattr(sys, "stdout", stdout)
        assert not commands(["convert", "-", "-", "--to", "jsonl"], standalone_mode=False)
    with open(drain) as printed:
        assert json.load(printed)["text"] == "Ships left"


def test_files_without_inodes_are_told_apart_by_their_paths(no_inodes, write):
    source, other = write(GOOD), write(OTHER)
    assert triple(framecmp.score(source, other, system_fields="elements=", uniform=True)) == (0, 1, 1)
    assert run("convert", source, write(""), "--to", "jsonl").exit_code == 0
    same = f"{source.parent}/./{source.name}"
    assert "would be overwritten" in run("convert", source, same, "--to", "jsonl").stderr


@pytest.mark.parametrize(
    ("flags", "word"),
    [(["-v"], rb"\u8239 caf" + "é".encode("cp1252")), (["-v", "--json"], rb"\u8239 caf\u00e9")],
)
def test_a_word_that_cp1252_lacks_is_escaped(write, flags, word):
    gold, system = (write(jsonl(record("船 café 🚢", frame(name, "船")))) for name in ("出发", "Giving"))
    child = process("score", gold, system, "--uniform", *flags, env={**os.environ, "PYTHONIOENCODING": "cp1252"})
    assert word in child.communicate()[0]
    assert child.returncode == 0


@pytest.mark.parametrize(
    ("word", "on_windows", "elsewhere"),
    [
        ("runs/a-1.xml", "runs/a-1.xml", "runs/a-1.xml"),
        (r"C:\runs\a.xml", r"C:\runs\a.xml", r"'C:\runs\a.xml'"),
        ("my runs\\", '"my runs\\\\"', "'my runs\\'"),
        ("R&D", '"R&D"', "'R&D'"),
        ('a"b', '"a""b"', "'a\"b'"),
        ("", '""', "''"),
    ],
)
def test_a_command_is_quoted_for_the_platform(monkeypatch, word, on_windows, elsewhere):
    for platform, quoted in (("win32", on_windows), ("linux", elsewhere)):
        monkeypatch.setattr(sys, "platform", platform)
        assert shell_command("framecmp", word) == f"framecmp {quoted}"


def test_the_commands_in_messages_suit_cmd(monkeypatch, write):
    old, new = write(GOOD, "old run"), write(OTHER, "new run")
    assert_same(old, old)  # Loads the modules, which look at the platform too.
    monkeypatch.setattr(sys, "platform", "win32")
    with pytest.raises(AssertionError) as failure:
        assert_same(old, new)
    assert f'framecmp diff "{old}" "{new}"' in str(failure.value)
    monkeypatch.setitem(sys.modules, "pyarrow", None)
    with pytest.raises(framecmp.FileAccessError, match=r'pip install "framecmp\[tables\]"'):
        list(framecmp.read(write(b"PAR1\0")))
