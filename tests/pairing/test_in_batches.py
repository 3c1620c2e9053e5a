"""Output, warnings and errors are the same however the work is cut."""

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
from framecmp.corpus import batches
from framecmp.pairing import passes
from tests.helpers import LEXICON, ROOT, SAMPLES, annotation, giving, layer, run, sentence_xml, theme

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
    cut, start_again = passes.batches, passes.in_passes

    def watched(*args):
        completed.append(True)
        return cut(*args)

    monkeypatch.setattr(batches, "WORTH_CUTTING_BYTES", 0)
    monkeypatch.setattr(batches, "BATCH_BYTES", size)
    monkeypatch.setattr(passes, "batches", watched)
    monkeypatch.setattr(passes, "in_passes", lambda *args: completed.pop() and start_again(*args))
    return completed


def calls(gold, system):
    score = "score", gold, system, "--framenet", LEXICON, "--json"
    return [
        (*score, "--partial", "--ci", "--samples", 20),
        ("diff", gold, system, "--json"),
        (*score, "--rules", "legacy", "--analyze", "--by", "document"),
        (*score, "--match", "heads", "--on-mismatch", "zero"),
        (*score, "-v", "--on-mismatch", "zero"),
        (*score[:-1], "--errors-only", "--partial"),
    ]


@pytest.mark.parametrize(("size", "jobs"), [(100, 1), pytest.param(900, 2, marks=pytest.mark.slow)])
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


@pytest.mark.parametrize(("size", "jobs"), [(100, 1), pytest.param(900, 2, marks=pytest.mark.slow)])
@pytest.mark.parametrize("name", ["warnings", "spans"])
def test_batches_give_the_same_groups_items_and_worst_sentences(write, monkeypatch, tmp_path, name, size, jobs):
    train, items = write(spans(*SOME)), tmp_path / "items.csv"
    call = "score", *map(write, CUT[name]), "--uniform", "--by", "frame-frequency,length", "--train", train
    call += "--worst", 3, "--frame", "A" if name == "spans" else "Giving", "--items", items
    whole = run(*call).output, items.read_bytes()
    completed = cut_small(monkeypatch, size)
    assert (run(*call, "--jobs", jobs).output, items.read_bytes()) == whole
    assert completed


@pytest.mark.parametrize("name", ["wrappers", "far down", "rows", "partial credit", "another order", "cut off"])
def test_batches_give_the_same_page(write, monkeypatch, tmp_path, name):
    call = "score", *map(write, {**CUT, **WHOLE}[name]), "--framenet", LEXICON, "--html"
    whole, cut = tmp_path / "whole.html", tmp_path / "cut.html"
    expected = run(*call, whole)
    completed = cut_small(monkeypatch, 100)
    assert run(*call, cut, "--jobs", 2).output == expected.output
    assert bool(completed) == (name in CUT)
    if expected.exit_code:
        assert (expected.stdout, whole.exists(), cut.exists()) == ("", False, False)
    else:
        assert cut.read_bytes() == whole.read_bytes()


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


SCRIPT = """
import multiprocessing, sys
from framecmp.analysis.errors import spooled_texts
from framecmp.cli import main
from framecmp.corpus import batches
from framecmp.files import spool
from framecmp.pairing import passes

multiprocessing.set_start_method(sys.argv.pop(1))
batches.WORTH_CUTTING_BYTES = batches.BATCH_BYTES = spooled_texts.CHUNK_CHARACTERS = spool._IN_MEMORY_BYTES = 1
passes.in_passes = None  # The workers must do it all.
main()
"""
METHODS = multiprocessing.get_all_start_methods()


def started(method, *args, **options):
    """Start a command with two workers, which gives each sentence a batch and keeps its report on disk."""
    command = [sys.executable, "-c", SCRIPT, method, *map(str, args), "--jobs", "2"]
    return subprocess.Popen(command, cwd=ROOT, stdout=subprocess.PIPE, stderr=subprocess.PIPE, text=True, **options)


@pytest.mark.slow
@pytest.mark.parametrize("method", [method for method in METHODS if method != "fork"])
@pytest.mark.parametrize("number", range(6))
def test_workers_that_are_not_forked(write, tmp_path, number, method):
    call = calls(*map(write, CUT["spans" if number == 3 else "warnings"]))[number]
    call += ("--html", tmp_path / "page.html") if number == 4 else ()
    child = started(method, *call)
    found = *child.communicate(), child.returncode, [page.read_bytes() for page in tmp_path.glob("*.html")]
    expected = run(*call)
    pages = [page.read_bytes() for page in tmp_path.glob("*.html")]
    assert found == (expected.stdout, expected.stderr, expected.exit_code, pages)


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
    """A command that is drawing its reports, its two workers, and all the processes under it."""
    if not Path(f"/proc/self/task/{os.getpid()}/children").exists():
        pytest.skip("this system does not list a process's children")
    path = write(graphs(*MANY * 1000))
    child = started(
        *(request.param, "score", path, path, "--uniform", "-v", "--html", folder / "page.html"),
        env={**os.environ, "TMPDIR": str(folder)},
        start_new_session=True,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    )
    while len(workers := list(filter(is_worker, descendants(child.pid)))) < 2:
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


@pytest.mark.parametrize(
    ("flags", "sentences"), [(["-v"], 90), (["-v", "--json"], 90), (["--html"], 90), (["--html"], 2)]
)
def test_a_full_disk_leaves_nothing(write, folder, flags, sentences):
    """A limit on the size of files stands in for the disk. With few sentences, it is the page that meets it."""
    resource = pytest.importorskip("resource")
    path, page = write(graphs(*[theme("w7")] * sentences)), folder / "page.html"
    page.write_text("the earlier page")
    child = started(
        *(METHODS[0], "score", path, path, "--uniform", *flags, *[page] * ("--html" in flags)),
        env={**os.environ, "TMPDIR": str(folder), "PYTHONDONTWRITEBYTECODE": "1"},
        preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (10_000, 10_000)),
    )
    # The pipes close only once the workers, which share them, have ended.
    out, err = child.communicate(timeout=60)
    assert (child.returncode, out, len(err.splitlines()), "File too large" in err) == (2, "", 1, True), err
    assert (list(folder.iterdir()), page.read_text()) == ([page], "the earlier page")


@pytest.mark.parametrize("name", [*CUT, *WHOLE])
def test_batches_give_validate_the_same_lines(write, monkeypatch, name):
    content = {**CUT, **WHOLE}[name][1]
    if isinstance(content, str):
        content = content.replace('<W ID="w3"', '<W pos="X" ID="w3"').replace(
            'Target="w2"', 'Target="w2" Tranparent="x"'
        )
    call = "validate", write(content), "--json", "--framenet", LEXICON
    expected = run(*call)
    completed = cut_small(monkeypatch, 100)
    found = run(*call, "--jobs", 1)
    assert (found.exit_code, found.stdout, found.stderr) == (expected.exit_code, expected.stdout, expected.stderr)
    assert completed or name not in CUT


@pytest.mark.parametrize("start", ['<corpus tool="x">', "<corpus>"])
@pytest.mark.parametrize("at", [0, 4, 9])
def test_validate_finds_what_is_outside_the_sentences_of_any_batch(write, monkeypatch, start, at):
    sentences = [sentence_xml(giving(), f"s{number} sent maps") for number in range(9)]
    sentences.insert(at, "<note/>" if start == "<corpus>" else "")
    cut_small(monkeypatch, 100)
    result = run("validate", write(f"{start}{''.join(sentences)}</corpus>"), "--strict", "--jobs", 1)
    assert (result.exit_code, result.stdout.count("is unknown")) == (1, 1)
