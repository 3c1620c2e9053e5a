"""Time `framecmp metrics` against one `framecmp score` of the same jsonl files, as whole processes.

The pair is repeated to each size. Any arguments that are not listed here go to both commands.
"""

import argparse
import sys
import tempfile
from pathlib import Path

from timing import HEADER, medians, show


def main():
    parser = argparse.ArgumentParser(description=__doc__, allow_abbrev=False)
    parser.add_argument("gold")
    parser.add_argument("system")
    parser.add_argument("--sizes", default="1,10", help="how often to repeat the pair (default: 1,10)")
    parser.add_argument("--runs", type=int, default=5, help="the median of these stands (default: 5)")
    args, flags = parser.parse_known_args()
    print(HEADER)
    for size in map(int, args.sizes.split(",")):
        with tempfile.TemporaryDirectory() as folder:
            files = [str(Path(folder, name)) for name in ("gold.jsonl", "system.jsonl")]
            for source, target in zip((args.gold, args.system), files, strict=True):
                Path(target).write_bytes((Path(source).read_bytes().rstrip() + b"\n") * size)
            commands = {name: [sys.executable, "-m", "framecmp", name, *files, *flags] for name in ("score", "metrics")}
            show(size, medians(commands, args.runs))


if __name__ == "__main__":
    main()
