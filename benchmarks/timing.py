"""Wall time and peak memory of whole processes, on Linux or macOS. Memory is that of the largest process."""

import os
import shlex
import subprocess
import sys
import tempfile
import time
from statistics import median

_RSS_UNITS_PER_MB = 1 << 20 if sys.platform == "darwin" else 1 << 10


def measure(command):
    with tempfile.TemporaryFile() as errors:
        started = time.perf_counter()
        process = subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=errors)
        _, status, usage = os.wait4(process.pid, 0)
        seconds = time.perf_counter() - started
        process.returncode = os.waitstatus_to_exitcode(status)
        if process.returncode:
            errors.seek(0)
            sys.exit(f"{shlex.join(command)} failed:\n{errors.read().decode(errors='replace')}")
    return seconds, usage.ru_maxrss / _RSS_UNITS_PER_MB


def medians(commands, runs):
    """Each command's median time and greatest memory. They take turns, so that a busy spell hits all alike."""
    rounds = [{name: measure(command) for name, command in commands.items()} for _ in range(runs)]
    return {
        name: (median(each[name][0] for each in rounds), max(each[name][1] for each in rounds)) for name in commands
    }
