"""Time `framecmp score` against a bare XML pass over the same two files, as whole processes.

The pair is repeated to each size. Any arguments that are not listed here go to `framecmp score`.
"""

import argparse
import re
import shlex
import sys
import tempfile
from pathlib import Path

from timing import medians

BASELINE = """
import sys
from lxml import etree
for path in sys.argv[1:]:
    for _, sentence in etree.iterparse(path, tag="{*}sentence"):
        sentence.clear()
"""


def repeat(source, times, target):
    """Repeat everything from the first sentence to the last, which keeps any wrappers balanced."""
    content = Path(source).read_bytes()
    start = re.search(rb"<sentence[\s>]", content).start()
    end = content.rindex(b"</sentence>") + len(b"</sentence>")
    with open(target, "wb") as stream:
        stream.write(content[:start])
        for _ in range(times):
            stream.write(content[start:end] + b"\n")
        stream.write(content[end:])
    return str(target)


def main():
    parser = argparse.ArgumentParser(description=__doc__, allow_abbrev=False)
    parser.add_argument("gold")
    parser.add_argument("system")
    parser.add_argument("--sizes", default="1,10", help="how often to repeat the pair (default: 1,10)")
    parser.add_argument("--runs", type=int, default=5, help="the median of these stands (default: 5)")
    parser.add_argument("--with-partial", action="store_true", help="also time --partial")
    parser.add_argument("--other", metavar="COMMAND", help="another scorer, with {gold} and {system} in it")
    args, flags = parser.parse_known_args()
    print(f"{'size':>5}  {'program':20} {'seconds':>8} {'x baseline':>11} {'MB':>6}")
    for size in map(int, args.sizes.split(",")):
        with tempfile.TemporaryDirectory() as folder:
            gold = repeat(args.gold, size, Path(folder, "gold.xml"))
            system = repeat(args.system, size, Path(folder, "system.xml"))
            ours = [sys.executable, "-m", "framecmp", "score", gold, system, *flags]
            commands = {"baseline": [sys.executable, "-c", BASELINE, gold, system], "framecmp": ours}
            if args.with_partial:
                commands["framecmp --partial"] = [*ours, "--partial"]
            if args.other:
                words = shlex.split(args.other)
                commands["other"] = [w.replace("{gold}", gold).replace("{system}", system) for w in words]
            measured = medians(commands, args.runs)
        for name, (seconds, megabytes) in measured.items():
            ratio = seconds / measured["baseline"][0]
            print(f"{size:5}  {name:20} {seconds:8.2f} {ratio:11.2f} {megabytes:6.0f}", flush=True)


if __name__ == "__main__":
    main()
