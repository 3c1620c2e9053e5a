import multiprocessing
import os
import signal
import sys
import time
from pathlib import Path

import pytest

from framecmp.formats import read_ahead
from tests.helpers import LEXICON, annotation, fulltext, giving, layer, process, run, semantic, theme

pytestmark = pytest.mark.skipif(
    sys.platform != "linux" or len(os.sched_getaffinity(0)) < 2, reason="workers need Linux and a second core"
)

MANY = [giving()] * 50
IGNORED, FRAMELESS = "<group><P/></group>", '<P ID="x"><E FE="Theme" Ref="w1"/></P>'
SPANS = fulltext(annotation("Giving", layer("Target", ("Target", 6, 9)), layer("NER", ("date", 49, 99))))


@pytest.mark.parametrize(
    ("gold", "system", "code"),
    [
        (semantic(FRAMELESS, *MANY, IGNORED), semantic("", IGNORED, *MANY), 0),
        (semantic(*MANY, "<broken>"), semantic(theme("p9"), *MANY), 2),
        (semantic(*MANY, "<broken>"), semantic(*MANY, ""), 2),
        (SPANS, SPANS, 0),
    ],
    ids=["warnings", "the earlier error", "a late error", "spans"],
)
def test_workers_change_nothing(write, monkeypatch, gold, system, code):
    args = "score", write(gold), write(system), "--framenet", LEXICON, "-v", "--json"
    alone = run(*args)
    monkeypatch.setattr(read_ahead, "_WORTH_A_WORKER_BYTES", 0)
    with_workers = run(*args)
    assert (with_workers.exit_code, with_workers.output) == (code, alone.output)
    assert multiprocessing.active_children() == []


@pytest.fixture
def long_run(write):
    path = write(semantic(*MANY * 600))
    child = process(
        "score",
        path,
        path,
        "--uniform",
        start_new_session=True,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    )
    listing = Path(f"/proc/{child.pid}/task/{child.pid}/children")
    if not listing.exists():
        child.kill()
        child.communicate()
        pytest.skip("this kernel does not list a process's children")
    while len(workers := listing.read_text().split()) < 2:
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
