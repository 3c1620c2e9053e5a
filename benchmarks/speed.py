"""Time framecmp against a bare XML pass over the same files, as whole processes.

Each pair is repeated to size. Any arguments that are not listed here go to `framecmp score`.
"""

import os
import re
import shlex
import shutil
import sys
import tempfile
from pathlib import Path

from timing import HEADER, medians, pair_parser, show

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


def framecmp(*args):
    return [sys.executable, "-m", "framecmp", *args]


def on_one_core(command):
    """Where a process cannot be bound to a core, it only starts no worker."""
    if shutil.which("taskset"):
        return ["taskset", "-c", str(min(os.sched_getaffinity(0))), *command]
    return [*command, "--jobs", "1"]


def groups(gold, system, flags, other):
    """Commands that read the same files, each group with its baseline first."""

    def bare(*paths):
        return {"baseline": [sys.executable, "-c", BASELINE, *paths]}

    score = framecmp("score", gold, system, *flags)
    others = [word.replace("{gold}", gold).replace("{system}", system) for word in shlex.split(other or "")]
    yield {
        **bare(gold, system),
        "score": score,
        "score, one core": on_one_core(score),
        "score --partial": [*score, "--partial"],
        "diff, many changes": framecmp("diff", gold, system),
        **({"other": others} if others else {}),
    }
    yield {**bare(gold, gold), "diff, equal files": framecmp("diff", gold, gold)}
    yield {**bare(gold), "validate": framecmp("validate", gold)}


def main():
    parser = pair_parser(__doc__, "10")
    parser.add_argument("--other", metavar="COMMAND", help="another scorer, with {gold} and {system} in it")
    args, flags = parser.parse_known_args()
    print(HEADER)
    for size in map(int, args.sizes.split(",")):
        with tempfile.TemporaryDirectory() as folder:
            gold = repeat(args.gold, size, Path(folder, "gold.xml"))
            system = repeat(args.system, size, Path(folder, "system.xml"))
            for commands in groups(gold, system, flags, args.other):
                show(size, medians(commands, args.runs))


if __name__ == "__main__":
    main()
