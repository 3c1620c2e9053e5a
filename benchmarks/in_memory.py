"""Time `framecmp.score` on records in memory against the same records in their jsonl files.

It prints the least CPU time of each kind of input. Building the lists and tables is not timed.
"""

import argparse
import json
import time
from contextlib import suppress
from importlib import import_module
from pathlib import Path

import framecmp

TABLES = {
    "pandas": lambda pandas, records: pandas.DataFrame(records),
    "polars": lambda polars, records: polars.DataFrame(records, infer_schema_length=None),
    "datasets": lambda datasets, records: datasets.Dataset.from_list(records),
}


def inputs(paths):
    """Return a function for each kind of input, which gives the gold and the system."""
    lists = [[json.loads(line) for line in Path(path).read_bytes().splitlines() if line.strip()] for path in paths]
    kinds = {"jsonl": lambda: paths, "list": lambda: lists, "generator": lambda: map(iter, lists)}
    for name, make in TABLES.items():
        # The library may be absent, or refuse a column whose spans differ in type.
        with suppress(ImportError, TypeError, ValueError):
            tables = [make(import_module(name), records) for records in lists]
            kinds[name] = lambda tables=tables: tables
    return kinds


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("gold")
    parser.add_argument("system")
    parser.add_argument("--runs", type=int, default=5)
    args = parser.parse_args()
    kinds = inputs([args.gold, args.system])
    seconds, totals = {name: [] for name in kinds}, set()
    for _ in range(args.runs):
        for name, given in kinds.items():
            start = time.process_time()
            total = framecmp.score(*given(), uniform=True).total
            seconds[name].append(time.process_time() - start)
            totals.add((total.matched, total.gold, total.system))
    if len(totals) > 1:
        raise SystemExit(f"the scores differ: {totals}")
    for name, times in seconds.items():
        print(f"{name:10} {min(times):7.3f} s  {min(times) / min(seconds['jsonl']):5.2f} times jsonl")


if __name__ == "__main__":
    main()
