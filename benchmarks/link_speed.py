"""Time `framecmp link`, with all 19 measures, on made-up mentions, against reading their lines."""

import argparse
import random
import sys
import tempfile
from pathlib import Path

from timing import medians

BASELINE = "import sys\nrows = [line.split('\\t') for path in sys.argv[1:] for line in open(path)]"
TYPES = ("PER", "ORG", "GPE")


def make_up(size, wrong, folder):
    """Entities have a long tail. Wrong links go to any entity, which ties most clusters into one component."""
    chance = random.Random(size)

    def entity():
        number = int(chance.random() ** 2 * size / 3)
        return f"{'NIL' if number % 4 == 0 else 'E'}{number}\t1.0\t{TYPES[number % 3]}"

    gold, system = [], []
    for mention in range(size):
        document, start, linked = f"d{mention // 30}", mention % 30 * 20, entity()
        gold.append(f"{document}\t{start}\t{start + 5}\t{linked}\n")
        end = start + 5 + (chance.random() < 0.1)
        system.append(f"{document}\t{start}\t{end}\t{entity() if chance.random() < wrong else linked}\n")
    for name, lines in (("gold.tsv", gold), ("system.tsv", system)):
        Path(folder, name).write_text("".join(lines))
    return str(Path(folder, "gold.tsv")), str(Path(folder, "system.tsv"))


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--sizes", default="15000,150000")
    parser.add_argument("--wrong", type=float, default=0.3, help="the share of wrong links (default: 0.3)")
    parser.add_argument("--runs", type=int, default=3)
    args = parser.parse_args()
    print(f"{'mentions':>9} {'seconds':>8} {'x baseline':>11} {'x first size':>13} {'MB':>6}")
    first = None
    for size in map(int, args.sizes.split(",")):
        with tempfile.TemporaryDirectory() as folder:
            files = make_up(size, args.wrong, folder)
            commands = {
                "baseline": [sys.executable, "-c", BASELINE, *files],
                "link": [sys.executable, "-m", "framecmp", "link", *files],
            }
            measured = medians(commands, args.runs)
        seconds, megabytes = measured["link"]
        first, ratio = first or seconds, seconds / measured["baseline"][0]
        print(f"{size:9} {seconds:8.2f} {ratio:11.1f} {seconds / first:13.1f} {megabytes:6.0f}")


if __name__ == "__main__":
    main()
