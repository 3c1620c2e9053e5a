import contextlib
import os
import re
import subprocess
import sys

import pytest

from tests.helpers import LEXICON, ROOT, SAMPLES, frame, jsonl, process, record, run

PAIR = SAMPLES / "gold.xml", SAMPLES / "system.xml"
LEGACY = (
    LEXICON / "frames.xml",
    LEXICON / "frRelation.xml",
    SAMPLES / "spans/gold.xml",
    SAMPLES / "spans/system.xml",
)


@pytest.mark.parametrize(("threshold", "code"), [(0.66, 0), (2 / 3, 0), (0.67, 1), (66, 2), ("nan", 2)])
def test_fail_under(threshold, code):
    assert run("score", *PAIR, "--framenet", LEXICON, "--fail-under", threshold).exit_code == code


def test_a_missing_file_or_lexicon():
    for args, words in (
        ((PAIR[0], "absent.xml", "--uniform"), "absent.xml: no such file"),
        (PAIR, "--framenet"),
    ):
        result = run("score", *args)
        assert (result.exit_code, result.stdout, words in result.stderr) == (2, "", True)


def test_the_main_job_comes_first_in_the_help():
    text = run("--help").stdout
    assert text.index("score ") < text.index("legacy ") < text.index("wsd ")


@pytest.mark.parametrize(
    ("flags", "figures"),
    [
        (["-le"], "Recall=0.60000 (3.0/5.0) Precision=0.66667 (3.0/4.5) Fscore=0.63158"),
        (
            ["-l", "-e", "-n", "-c", "cache", "-d", "3"],
            "Recall=0.66667 (3.0/4.5) Precision=0.66667 (3.0/4.5) Fscore=0.66667",
        ),
        (["-let"], "Recall=1.00000 (1.0/1.0) Precision=1.00000 (1.0/1.0) Fscore=1.00000"),
        (["-lena"], "Recall=0.57143 (2.0/3.5) Precision=0.57143 (2.0/3.5) Fscore=0.57143"),
    ],
)
def test_the_perl_command_line(flags, figures):
    # Only the first sentence pairs by position.
    lines = run("legacy", "-s", *flags, *LEGACY).stdout.splitlines()
    assert lines[0] == f"Sentence ID=0: {figures}"
    assert lines[2:] == [f"Input file: {LEGACY[3]}", "1 Sentences Scored: " + figures.replace(") ", ")  ")]


def test_long_lines_are_cut_to_80_columns_and_told_apart(write):
    text = "the ship " * 30 + "日本語" * 30 + " left"
    gold, system = (
        write(jsonl(record(text, frame("A_frame_name_" * 6, "left", Theme=[start, 360], Time=[start, start + 3]))))
        for start in (0, 9)
    )
    lines = run("score", gold, system, "--uniform", "-v", "--by", "frame", "--analyze").stdout.splitlines()[:-1]
    items = [line for line in lines if line.startswith(("  wrong", "  matched")) or line.lstrip().startswith("->")]
    assert max(len(line) + sum(ord(c) > 0x3000 for c in line) for line in items) == 80
    assert max(map(len, lines)) <= 80
    places = re.findall(r"\[(\d+-\d+)\]", "".join(items))
    assert places == ["0-359", "9-359", "0-2", "9-11"]


ESCAPE = "\x1b]0;x\x07[bold]\x9b"


def test_no_report_passes_on_a_terminal_escape(write):
    gold, system = (
        write(jsonl(record(f"a {ESCAPE}", frame(name + ESCAPE, [2, 6], **{ESCAPE: [0, 1]})))) for name in "AB"
    )
    other = write(jsonl(record(ESCAPE, frame("A", [0, 1]))), f"odd{ESCAPE}")
    calls = [
        ["score", gold, system, "--framenet", LEXICON, "-v", "--analyze", "--by", "frame"],
        ["score", gold, system, "--uniform", "-v", "--json"],
        ["score", gold, other, "--uniform"],
        ["compare", gold, gold, system, "--uniform"],
        *(["compare", other, other, other, "--uniform", "--table", kind] for kind in ("csv", "latex", "markdown")),
        ["diff", gold, system],
        ["validate", gold, "--framenet", LEXICON],
        ["legacy", "-v", *LEGACY[:2], gold, system],
        ["wsd", *[write(f"a 1 {ESCAPE}")] * 2, "-v"],
        ["lexsub", write("a.n 1 :: b\x1b[2J 1"), write("a.n 1 :: b\x1b[2J"), "-v"],
        ["link", *[write(f"d\t0\t1\t{ESCAPE}")] * 2, "-v"],
        ["link", *[write(f"{ESCAPE}\t0\t1")] * 2, "--tsv", "--by", "doc"],
    ]
    for call in calls:
        output = run(*call).output
        assert "x1b" in output or "u001b" in output, call
        assert not set("\x1b\x07\x9b") & set(output), call


def on_terminal(*args, bar_after="inf", **variables):
    """The progress bar's delay is fixed here, or the output would depend on how busy the machine is."""
    pty = pytest.importorskip("pty")
    ours, theirs = pty.openpty()
    script = f"from framecmp.cli import main, terminal; terminal._QUIET_SECONDS = float({bar_after!r}); main()"
    environment = {name: value for name, value in os.environ.items() if name != "NO_COLOR"}
    environment |= {"TERM": "xterm", **variables}
    with subprocess.Popen(
        [sys.executable, "-c", script, *args], cwd=ROOT, stdout=theirs, stderr=theirs, env=environment
    ):
        os.close(theirs)
        shown = b""
        # One read may give only a part. At the end, Linux raises an error where other systems give nothing.
        with contextlib.suppress(OSError):
            while more := os.read(ours, 1 << 16):
                shown += more
    os.close(ours)
    return shown


def test_colour_only_on_a_terminal():
    args = "score", *PAIR, "--uniform"
    assert b"\x1b[1m" in on_terminal(*args)
    plain = on_terminal(*args, NO_COLOR="1")
    assert (b"F1" in plain, b"\x1b" in plain) == (True, False)
    assert b"\x1b" not in process(*args).communicate()[0]


def test_the_progress_bar_has_no_colour_if_none_is_wanted():
    shown = on_terminal("score", *PAIR, "--uniform", bar_after="0", NO_COLOR="1")
    assert b"Scoring" in shown
    assert not re.search(rb"\x1b\[[0-9;]*m", shown)


@pytest.mark.parametrize("is_terminal", [True, False])
def test_a_progress_bar_only_on_a_terminal(monkeypatch, capsys, is_terminal):
    from framecmp.cli import terminal

    monkeypatch.setattr(terminal, "_QUIET_SECONDS", 0)
    monkeypatch.setattr("sys.stderr.isatty", lambda: is_terminal)
    monkeypatch.setenv("TERM", "xterm")
    with terminal.progress("Scoring") as report:
        report(0.5)
    assert ("50%" in capsys.readouterr().err) == is_terminal
