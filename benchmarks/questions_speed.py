"""Time `framecmp questions`, and the scoring of its replies, against a plain `score` of a jsonl gold with itself.

The gold is repeated to each size. The replies are those of --with-answers. Arguments that are not listed here, such as
--framenet, go to every command. With --train, three-shot questions are then timed against those without examples.
"""

import argparse
import json
import subprocess
import sys
import tempfile
from pathlib import Path

from timing import HEADER, cpu_seconds, medians, seconds, show

FRAMECMP = [sys.executable, "-m", "framecmp"]
ASKS = ("frames", "roles", "all")


def write_replies(gold, ask, flags, path):
    command = [*FRAMECMP, "questions", gold, "-", "--ask", ask, "--with-answers", *flags]
    with subprocess.Popen(command, stdout=subprocess.PIPE) as process, open(path, "w", encoding="utf-8") as replies:
        for question in map(json.loads, process.stdout):
            print(json.dumps({"id": question["id"], "response": question["answer"]}), file=replies)


def main():
    parser = argparse.ArgumentParser(description=__doc__, allow_abbrev=False)
    parser.add_argument("gold")
    parser.add_argument("--sizes", default="1,10", help="how often to repeat the gold (default: 1,10)")
    parser.add_argument("--runs", type=int, default=5, help="the median of these is shown (default: 5)")
    parser.add_argument("--train", metavar="PATH", help="also time three-shot questions, with examples from here")
    parser.add_argument("--cpu", action="store_true", help="measure CPU time, for a machine with other load")
    args, flags = parser.parse_known_args()
    clock = cpu_seconds if args.cpu else seconds
    print(HEADER)
    for size in map(int, args.sizes.split(",")):
        with tempfile.TemporaryDirectory() as folder:
            gold, questions = (str(Path(folder, name)) for name in ("gold.jsonl", "questions.jsonl"))
            Path(gold).write_bytes((Path(args.gold).read_bytes().rstrip() + b"\n") * size)
            commands = {"score": [*FRAMECMP, "score", gold, gold, *flags]}
            for ask in ASKS:
                replies = str(Path(folder, f"{ask}.jsonl"))
                write_replies(gold, ask, flags, replies)
                commands[f"questions: {ask}"] = [*FRAMECMP, "questions", gold, questions, "--ask", ask, *flags]
                commands[f"replies: {ask}"] = [*FRAMECMP, "score", gold, replies, *flags]
            show(size, medians(commands, args.runs, clock))
            for ask in ASKS if args.train else ():
                plain = commands[f"questions: {ask}"]
                with_examples = [*plain, "--shots", "3", "--train", args.train]
                show(size, medians({f"questions: {ask}": plain, f"three-shot: {ask}": with_examples}, args.runs, clock))


if __name__ == "__main__":
    main()
