import contextlib
import os
import shlex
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


def test_long_lines_are_folded_to_80_columns_and_told_apart(write):
    text = "the ship " * 30 + "日本語" * 30 + " left"
    gold, system = (
        write(jsonl(record(text, frame("A_frame_name_" * 6, "left", Theme=[start, 360], Time=[start, start + 3]))))
        for start in (0, 9)
    )
    lines = run("score", gold, system, "--uniform", "-v", "--by", "frame", "--analyze").stdout.splitlines()[:-1]
    assert max(len(line) + sum(ord(c) > 0x3000 for c in line) for line in lines if "->" in line or "/1.0" in line) == 80
    assert max(map(len, lines)) <= 80
    shown = "".join("".join(lines).replace("0.0/1.0", "").split())
    assert "".join(f"{text[:360]} -> {text[9:360]}".split()) in shown  # Nothing of a wrong span is left out.
    assert "the[1]->the[2]" in shown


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


def on_terminal(*args, bar_after="1000", **variables):
    """The delay of the progress line is fixed here, or the output would depend on how busy the machine is."""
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


def test_progress_is_shown_only_on_a_terminal(monkeypatch):
    shown = on_terminal("score", *PAIR, "--uniform", bar_after="0.001", NO_COLOR="1")
    assert (b"Scoring" in shown, b"\x1b" in shown) == (True, False)
    monkeypatch.setattr("framecmp.cli.terminal._QUIET_SECONDS", 0.001)
    assert run("score", *PAIR, "--uniform").stderr == ""


@pytest.mark.skipif(not os.path.exists("/dev/full"), reason="no full device here")
@pytest.mark.parametrize(
    ("call", "code"),
    [
        ("score GOLD GOLD --uniform >&-", 2),
        ("score GOLD GOLD --uniform >/dev/full", 2),
        ("score GOLD GOLD --uniform 2>&-", 0),
        ("score GOLD - --uniform <&-", 2),
        ("score GOLD absent --uniform 2>/dev/full", 2),
        ("score GOLD absent --uniform 2>&-", 2),
        ("score --no-such-flag 2>/dev/full", 2),
        ("diff GOLD GOLD >&- 2>&-", 0),
        ("validate GOLD >/dev/full 2>/dev/full", 2),
        ("--help >/dev/full", 2),
    ],
)
def test_a_closed_or_full_stream_never_answers_no(call, code):
    command = f"{shlex.quote(sys.executable)} -m framecmp {call.replace('GOLD', 'samples/gold.xml')}"
    done = subprocess.run(command, shell=True, cwd=ROOT, capture_output=True, text=True)
    assert (done.returncode, "Traceback" in done.stderr) == (code, False)


@pytest.mark.parametrize(
    ("command", "start"), [("score", "Common:\n  -v"), ("convert", "Common:\n  --to"), ("wsd", "Options:\n  -v")]
)
def test_help_starts_with_required_and_common_flags(command, start):
    assert start in run(command, "--help").stdout
