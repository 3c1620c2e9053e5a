"""Time `framecmp questions`, and the scoring of its replies, against a plain `score` of a jsonl gold with itself.

The gold is repeated to each size. The replies are those of --with-answers. Arguments that are not listed here, such as
--framenet, go to every command.
"""

import argparse
import json
import subprocess
import sys
import tempfile
from pathlib import Path

from timing import HEADER, medians, show

FRAMECMP = [sys.executable, "-m", "framecmp"]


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
    args, flags = parser.parse_known_args()
    print(HEADER)
    for size in map(int, args.sizes.split(",")):
        with tempfile.TemporaryDirectory() as folder:
            gold, questions = (str(Path(folder, name)) for name in ("gold.jsonl", "questions.jsonl"))
            Path(gold).write_bytes((Path(args.gold).read_bytes().rstrip() + b"\n") * size)
            commands = {"score": [*FRAMECMP, "score", gold, gold, *flags]}
            for ask in ("frames", "roles", "all"):
                replies = str(Path(folder, f"{ask}.jsonl"))
                write_replies(gold, ask, flags, replies)
                commands[f"questions: {ask}"] = [*FRAMECMP, "questions", gold, questions, "--ask", ask, *flags]
                commands[f"replies: {ask}"] = [*FRAMECMP, "score", gold, replies, *flags]
            show(size, medians(commands, args.runs))


if __name__ == "__main__":
    main()
