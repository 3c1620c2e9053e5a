"""Time `framecmp metrics` against one `framecmp score` of the same jsonl files, as whole processes.

The pair is repeated to each size. Any arguments that are not listed here go to both commands.
"""

import sys
import tempfile
from pathlib import Path

from timing import HEADER, medians, pair_parser, show


def main():
    args, flags = pair_parser(__doc__, "1,10").parse_known_args()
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
