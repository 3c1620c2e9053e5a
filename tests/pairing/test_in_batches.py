"""Output, warnings and errors are the same however the work is cut."""

import gzip
import multiprocessing
import os
import signal
import subprocess
import sys
import time
from pathlib import Path

import pytest

import framecmp
from framecmp.corpus import batches
from framecmp.pairing import in_batches
from tests.helpers import LEXICON, ROOT, SAMPLES, annotation, giving, layer, process, run, sentence_xml, theme

IGNORED, FRAMELESS = "<group><P/></group>", giving("", '<P ID="x"><E FE="Theme" Ref="w1"/></P>')
MANY = [giving(), theme("w7"), ""] * 3


def graphs(*sentences):
    inner = "".join(sentence_xml(nodes, f"s{n} sent a pile of old maps") for n, nodes in enumerate(sentences))
    return f'<?xml version="1.0"?>\n<corpus>\n{inner}</corpus>\n'


def spans(*sentences):
    """Each is a text, and then frames on its first, second... character."""

    def sets(frames):
        return "".join(annotation(name, layer("Target", ("Target", at, at))) for at, name in enumerate(frames) if name)

    overrun = annotation("", layer("NER", ("date", 0, 99)))
    inner = (
        f"<sentence><text>{text}</text>\n"
        f"<annotationSets>{sets(frames)}{overrun * (text == 'dd')}</annotationSets></sentence>\n"
        for text, *frames in sentences
    )
    return f"<corpus>\n{''.join(inner)}</corpus>"


PLAIN, WARNED = graphs("", *MANY, giving(), ""), graphs("", *MANY, FRAMELESS, IGNORED)
WRAPPED = WARNED.replace("<corpus>", '<corpus xmlns="urn:x"\n n="a>b"><!-- <doc> --><doc><head/>').replace(
    "</corpus>", "</doc></corpus>"
)
SOME = [("aa", "A", "B"), ("bb", "A"), ("cc",), ("dd", "B", "A")]
CUT = {
    "warnings": (WARNED, graphs(IGNORED, *MANY[::-1], "", FRAMELESS)),
    "equal": (WARNED, WARNED),
    "wrappers": (
        WRAPPED.replace(
            '</sentence>\n<sentence ID="s"><words><W ID="w1" start="0" end="1" form="s4"',
            '</sentence></doc><doc>\n<sentence ID="s"><words><W ID="w1" start="0" end="1" form="s4"',
        ),
        PLAIN,
    ),
    "CRLF and a mark": (b"\xef\xbb\xbf" + WARNED.replace("\n", "\r\n").encode(), PLAIN),
    "minified": (WARNED.replace("\n", ""), PLAIN),
    "far down": (WARNED.replace("<sentence", "\n" * 9000 + "<sentence"), PLAIN),
    "spans": (spans(*SOME), spans(*SOME[:3], ("dd", "A", "A"))),
    "rows": (spans(("aa", "A"), ("aa", "", "B"), *SOME[1:]), spans(("aa", "", "B"), ("aa", "Z"), *SOME[1:])),
    "partial credit": tuple((SAMPLES / name).read_text("utf-8") for name in ("gold.xml", "system.xml")),
}
WHOLE = {
    "the earlier error": (graphs(*MANY, "<broken>"), graphs(theme("p9"), *MANY)),
    "an error in equal files": (graphs(*MANY, theme("p9")),) * 2,
    "cut off": (PLAIN, PLAIN[:-30]),
    "a sentence less": (PLAIN, graphs("", *MANY)),
    "a comment": (
        WARNED.replace("</sentence>", "</sentence><!-- </sentence><sentence> -->", 1),
        graphs("", *MANY, "", "", ""),
    ),
    "a DOCTYPE": (
        WARNED.replace("<corpus>", '<!DOCTYPE corpus [<!ENTITY m "maps">]><corpus>').replace('"maps"/', '"&m;"/'),
        PLAIN,
    ),
    "Windows-1252": (PLAIN.replace("s9", "é9").encode("cp1252"), PLAIN.replace("s9", "é9")),
    "a declared encoding": (
        PLAIN.replace('"1.0"', '"1.0" encoding="latin-1"').replace("s9", "é9"),
        PLAIN.replace("s9", "é9"),
    ),
    "CR": (WARNED.replace("\n", "\r"), PLAIN),
    "gzip": (gzip.compress(WARNED.encode()), PLAIN),
    "another order": (spans(*SOME), spans(*SOME[:2], *SOME[:1:-1])),
    "rows that changed places": (spans(("aa", "A"), SOME[1], ("aa", "B")), spans(("aa", "B"), SOME[1], ("aa", "A"))),
    "rows of many batches": tuple(spans(*[("a" * 30, *[""] * n, "A") for n in range(30)][::way]) for way in (1, -1)),
}


def cut_small(monkeypatch, size):
    """Returns a list that gains an entry for each run that the batches complete."""
    completed = []
    check = in_batches.OrderCheck.check

    class Watched(in_batches.OrderCheck):
        def check(self):
            check(self)
            completed.append(True)

    monkeypatch.setattr(batches, "WORTH_CUTTING_BYTES", 0)
    monkeypatch.setattr(batches, "BATCH_BYTES", size)
    monkeypatch.setattr(Watched, "__reduce__", lambda self: (check.__globals__["OrderCheck"], (), vars(self)))
    monkeypatch.setattr(in_batches, "OrderCheck", Watched)
    return completed


def calls(gold, system):
    score = "score", gold, system, "--framenet", LEXICON, "--json"
    return [
        (*score, "--partial", "--ci", "--samples", 20),
        ("diff", gold, system, "--json"),
        (*score, "--rules", "legacy", "--analyze", "--by", "document"),
        (*score, "--match", "heads", "--on-mismatch", "zero"),
    ]


@pytest.mark.parametrize(("size", "jobs"), [(100, 1), (900, 2)])
@pytest.mark.parametrize("name", [*CUT, *WHOLE])
def test_batches_change_nothing(write, monkeypatch, name, size, jobs):
    every = calls(*map(write, {**CUT, **WHOLE}[name]))
    whole = [run(*call) for call in every]
    completed = cut_small(monkeypatch, size)
    for number, (call, expected) in enumerate(zip(every, whole, strict=True)):
        found = run(*call, "--jobs", jobs)
        assert (found.exit_code, found.stdout, found.stderr) == (expected.exit_code, expected.stdout, expected.stderr)
        if number == 1:
            assert len(completed) == (2 if name in CUT else 0)
    assert multiprocessing.active_children() == []


def test_a_folder_against_one_file(write, monkeypatch):
    write(spans(*SOME[:3]), "gold/a.xml")
    gold, system = write(spans(SOME[3], ("ee", "A")), "gold/b.xml").parent, write(spans(*SOME, ("ee", "B")))
    whole = framecmp.score(gold, system, uniform=True).to_dict()
    for size in (1, 300, 9000):
        with monkeypatch.context() as patch:
            completed = cut_small(patch, size)
            assert (framecmp.score(gold, system, uniform=True).to_dict(), completed) == (whole, [True])


def test_the_library_starts_no_process_unless_asked(write, monkeypatch):
    completed = cut_small(monkeypatch, 1)
    monkeypatch.setattr("concurrent.futures.ProcessPoolExecutor", None)
    path = write(PLAIN)
    assert (framecmp.score(path, path, uniform=True).total.f1, bool(framecmp.diff(path, path))) == (1, False)
    assert len(completed) == 2
    with pytest.raises(framecmp.UsageError, match="--jobs"):
        framecmp.score(path, path, jobs=0)


SPAWNING = """
import multiprocessing
from framecmp.cli import main
from framecmp.corpus import batches
from framecmp.pairing import in_batches

multiprocessing.set_start_method("spawn")
batches.WORTH_CUTTING_BYTES = batches.BATCH_BYTES = 1
in_batches.CannotBatch = AssertionError  # The workers must do it all.
main()
"""


@pytest.mark.parametrize("number", range(4))
def test_spawned_workers(write, number):
    call = [str(each) for each in calls(*map(write, CUT["spans" if number == 3 else "warnings"]))[number]]
    found = subprocess.run(
        [sys.executable, "-c", SPAWNING, *call, "--jobs", "2"], cwd=ROOT, capture_output=True, text=True
    )
    expected = run(*call)
    assert (found.returncode, found.stdout, found.stderr) == (expected.exit_code, expected.stdout, expected.stderr)


@pytest.fixture
def long_run(write):
    if not Path(f"/proc/self/task/{os.getpid()}/children").exists():
        pytest.skip("this system does not list a process's children")
    path = write(graphs(*MANY * 4000))
    child = process(
        *("score", path, path, "--uniform", "--jobs", 2),
        start_new_session=True,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    )
    while len(workers := Path(f"/proc/{child.pid}/task/{child.pid}/children").read_text().split()) < 2:
        assert child.poll() is None
        time.sleep(0.005)
    return child, [int(worker) for worker in workers]


def test_ctrl_c_leaves_no_worker(long_run):
    child, workers = long_run
    os.killpg(child.pid, signal.SIGINT)
    assert (*child.communicate(), child.returncode) == (b"", b"", 130)
    assert not any(Path(f"/proc/{worker}").exists() for worker in workers)


def test_a_killed_worker_gives_no_score(long_run):
    child, workers = long_run
    os.kill(workers[0], signal.SIGKILL)
    out, err = child.communicate()
    assert (child.returncode, out, b"was killed" in err) == (2, b"", True)
    assert not any(Path(f"/proc/{worker}").exists() for worker in workers)


def test_workers_end_with_a_killed_command(long_run):
    child, _ = long_run
    child.kill()
    # The pipes close only once the workers, which share them, have ended.
    assert child.communicate(timeout=60) == (b"", b"")
