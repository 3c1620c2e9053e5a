"""Time the steps of an experiment against one `framecmp score` of the same jsonl files, as whole processes.

Each step runs through the command and from Python. The pair is repeated to each size, with texts that stay apart.
"""

import json
import sys
import tempfile
from pathlib import Path

from timing import HEADER, medians, pair_parser, show

SCRIPT = """
import json, sys, framecmp
gold, system, lexicon, out = sys.argv[1:]
def loop():
    scorer = framecmp.Scorer(framenet=lexicon)
    for own, other in zip(open(gold, encoding="utf-8"), open(system, encoding="utf-8")):
        scorer.update(json.loads(own), json.loads(other))
    return scorer.result()
"""
# Each step as a command, and as a Python expression.
STEPS = {
    "score": ("score GOLD SYSTEM --framenet LEXICON", "str(framecmp.score(gold, system, framenet=lexicon))"),
    "metrics": ("metrics GOLD SYSTEM --framenet LEXICON", "framecmp.metrics(gold, system, framenet=lexicon)"),
    "tags": ("convert GOLD OUT.jsonl --to tags --force", "framecmp.convert(gold, out + '.jsonl', 'tags', force=True)"),
    "scorer": (None, "loop()"),
    "lexicon": (None, "framecmp.Lexicon(lexicon).frames_of('give.v')"),
    "compare": (
        "compare GOLD SYSTEM GOLD --framenet LEXICON",
        "framecmp.compare(gold, [system, gold], framenet=lexicon)",
    ),
    "compare-by": (
        "compare GOLD SYSTEM GOLD --framenet LEXICON --by pos",
        "framecmp.compare(gold, [system, gold], framenet=lexicon, by='pos')",
    ),
    "plot": (
        "score GOLD SYSTEM --framenet LEXICON --by pos --plot OUT.pdf",
        "framecmp.score(gold, system, framenet=lexicon, by='pos', plot=out + '.pdf')",
    ),
    "agree": ("agree GOLD SYSTEM -v --ci", "framecmp.agree(gold, system, verbose=True, ci=True).to_dict()"),
    "validate": ("validate SYSTEM --framenet LEXICON", "framecmp.validate(system, framenet=lexicon)"),
    "wsd-by": ("wsd OUT.key OUT.key --by pos", "framecmp.tasks.wsd(out + '.key', out + '.key', by='pos')"),
}


def repeat(source, times, target):
    """A word at the end of each text tells the repeats apart, and moves no offset."""
    records = [json.loads(line) for line in Path(source).read_bytes().splitlines() if line.strip()]
    repeats = ({**each, "text": f"{each['text']} {number}"} for number in range(times) for each in records)
    Path(target).write_text("".join(json.dumps(each) + "\n" for each in repeats), encoding="utf-8")
    return sum(len(each.get("frames", [each])) for each in records) * times


def commands(steps, paths):
    found = {}
    for name in steps:
        command, expression = STEPS[name]
        if command:
            words = (word.partition(".") for word in command.split())
            found[name] = [sys.executable, "-m", "framecmp", *(paths.get(a, a) + b + c for a, b, c in words)]
        found[f"{name}, Python"] = [sys.executable, "-c", SCRIPT + expression, *paths.values()]
    return found


def main():
    parser = pair_parser(__doc__, "1,10")
    parser.add_argument("--framenet", required=True)
    parser.add_argument("--rows", default=",".join(STEPS), help=f"which to run (default: {', '.join(STEPS)})")
    args = parser.parse_args()
    print(HEADER)
    for size in map(int, args.sizes.split(",")):
        with tempfile.TemporaryDirectory() as folder:
            gold, system, out = (str(Path(folder, name)) for name in ("gold.jsonl", "system.jsonl", "out"))
            targets = repeat(args.gold, size, gold)
            repeat(args.system, size, system)
            senses = (f"d{at % 9}.s{at}.t0 word%{at % 4 + 1}:00:00::\n" for at in range(targets))
            Path(f"{out}.key").write_text("".join(senses), encoding="utf-8")
            paths = {"GOLD": gold, "SYSTEM": system, "LEXICON": args.framenet, "OUT": out}
            show(size, medians(commands(dict.fromkeys(["score", *args.rows.split(",")]), paths), args.runs))


if __name__ == "__main__":
    main()
