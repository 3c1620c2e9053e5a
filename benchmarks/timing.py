"""Wall time and peak memory of whole processes. Memory is read from /proc, so it is nan outside Linux."""

import argparse
import os
import re
import shlex
import subprocess
import sys
import tempfile
import time
from contextlib import contextmanager
from pathlib import Path
from statistics import median

_POLL_SECONDS = 0.005
HEADER = f"{'size':>5}  {'program':20} {'seconds':>8} {'x baseline':>11} {'MB':>6}"


@contextmanager
def running(command):
    with tempfile.TemporaryFile() as errors:
        with subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=errors) as process:
            yield process
        errors.seek(0)
        told = errors.read().decode(errors="replace")
        # 1 is an answer, as when diff finds changes, unless Python itself gave it.
        if process.returncode not in (0, 1) or "Traceback" in told:
            sys.exit(f"{shlex.join(command)} failed:\n{told}")


def seconds(command):
    started = time.perf_counter()
    with running(command):
        pass
    return time.perf_counter() - started


def cpu_seconds(command):
    """Other load on the machine moves this less than the wall time. Windows does not report it."""
    before = os.times()
    with running(command):
        pass
    after = os.times()
    return after.children_user + after.children_system - before.children_user - before.children_system


def peaks_kb(pid):
    """The peak resident memory so far of a process and of each one under it."""
    try:
        status = Path(f"/proc/{pid}/status").read_text()
        children = Path(f"/proc/{pid}/task/{pid}/children").read_text().split()
    except OSError:  # It has just ended.
        return {}
    peak = re.search(r"VmHWM:\s*(\d+)", status)
    peaks = {pid: int(peak[1])} if peak else {}
    for child in children:
        peaks |= peaks_kb(child)
    return peaks


def megabytes(command):
    """Return the peak resident memory of the command's largest process."""
    peaks = {}
    with running(command) as process:
        while process.poll() is None:
            peaks |= peaks_kb(process.pid)
            time.sleep(_POLL_SECONDS)
    return max(peaks.values()) / 1024 if peaks else float("nan")


def medians(commands, runs, clock=seconds):
    """Return each command's median time and its memory. They take turns, so that other load affects all alike."""
    # Polling takes time from the workers, so memory has a run of its own, which also warms the caches.
    memory = {name: megabytes(command) for name, command in commands.items()}
    rounds = [{name: clock(command) for name, command in commands.items()} for _ in range(runs)]
    return {name: (median(each[name] for each in rounds), memory[name]) for name in commands}


def show(size, measured):
    """Print a row for each command. The first command is the baseline."""
    baseline = next(iter(measured.values()))[0]
    for name, (taken, memory) in measured.items():
        print(f"{size:5}  {name:20} {taken:8.2f} {taken / baseline:11.2f} {memory:6.0f}", flush=True)


def pair_parser(description, sizes):
    """The arguments of a benchmark that repeats a gold and a system to size."""
    parser = argparse.ArgumentParser(description=description, allow_abbrev=False)
    parser.add_argument("gold")
    parser.add_argument("system")
    parser.add_argument("--sizes", default=sizes, help=f"how often to repeat the pair, as in 1,10 (default: {sizes})")
    parser.add_argument("--runs", type=int, default=5, help="how many timed runs to take the median of (default: 5)")
    return parser
