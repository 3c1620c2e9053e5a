"""Time framecmp against a bare XML pass over the same files, as whole processes.

The files are repeated to each size. MB is the peak memory of the largest process.
The rows for folders have the same sentences in 100 files. Semantic XML has no rows for another order or for IDs.
Any arguments that are not listed here go to `framecmp score`.
"""

import gzip
import os
import random
import re
import shlex
import shutil
import sys
import tempfile
from pathlib import Path

from timing import HEADER, medians, pair_parser, show

FOLDER_FILES = 100
BASELINE = """
import gzip, sys
from lxml import etree
for path in sys.argv[1:]:
    for _, sentence in etree.iterparse(gzip.open(path) if path.endswith(".gz") else path, tag="{*}sentence"):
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


def sentences_in(source):
    """Return what stands before the first sentence, the sentences, and what follows the last."""
    content = Path(source).read_bytes()
    found = list(re.finditer(rb"<sentence[\s>].*?</sentence>", content, re.DOTALL))
    return content[: found[0].start()], [each[0] for each in found], content[found[-1].end() :]


def compressed(source):
    Path(f"{source}.gz").write_bytes(gzip.compress(Path(source).read_bytes(), 6))


def rewritten(source, shuffle):
    """Write a copy in which each sentence has its number as its ID, if asked in another order."""
    head, sentences, tail = sentences_in(source)
    sentences = [
        re.sub(rb"<sentence[^>]*>", b'<sentence ID="%d">' % number, each, count=1)
        for number, each in enumerate(sentences)
    ]
    if shuffle:
        random.Random(0).shuffle(sentences)
    Path(f"{source}.other").write_bytes(head + b"\n".join(sentences) + tail)


def in_files(source, folder):
    """Share the sentences out among FOLDER_FILES files, each inside the wrappers of the first sentence."""
    head, found, tail = sentences_in(source)
    Path(folder).mkdir()
    for number in range(FOLDER_FILES):
        if own := found[len(found) * number // FOLDER_FILES : len(found) * (number + 1) // FOLDER_FILES]:
            Path(folder, f"{number:03}.xml").write_bytes(head + b"\n".join(own) + tail)


def framecmp(*args):
    return [sys.executable, "-m", "framecmp", *args]


def on_one_core(command):
    """Where a process cannot be bound to a core, it only starts no worker."""
    if shutil.which("taskset"):
        return ["taskset", "-c", str(min(os.sched_getaffinity(0))), *command]
    return [*command, "--jobs", "1"]


def rows(gold, system, new, page, flags):
    """Return each row's command by its name, grouped by the files that the command reads."""
    score = framecmp("score", gold, system, *flags)
    golds, systems, news = (name.removesuffix(".xml") for name in (gold, system, new))
    return {
        (gold, system): {
            "score": score,
            "score-one-core": on_one_core(score),
            "score-partial": [*score, "--partial"],
            "verbose": [*score, "-v"],
            "verbose-json": [*score, "-v", "--json"],
            "errors-only": [*score, "--errors-only"],
            "errors-only-json": [*score, "--errors-only", "--json"],
            "html": [*score, "--html", page],
            "items": [*score, "--items", str(Path(page).with_suffix(".csv"))],
            "worst": [*score, "--worst", "10"],
            "diff": framecmp("diff", gold, system),
            "diff-structure": framecmp("diff", gold, system, "--structure"),
            "diff-folders": framecmp("diff", golds, systems),
        },
        (f"{gold}.gz", f"{system}.gz"): {"score-gzip": framecmp("score", f"{gold}.gz", f"{system}.gz", *flags)},
        (f"{gold}.other", f"{system}.other"): {
            "score-shuffled": framecmp("score", f"{gold}.other", f"{system}.other", *flags),
            "score-by-id": framecmp("score", f"{gold}.other", f"{system}.other", "--pair-by", "id", *flags),
        },
        (system, new, gold): {
            "diff-gold": framecmp("diff", system, new, "--gold", gold),
            "diff-gold-folders": framecmp("diff", systems, news, "--gold", golds),
        },
        (gold, gold): {
            "diff-equal": framecmp("diff", gold, gold),
            "diff-equal-folders": framecmp("diff", golds, golds),
        },
        (gold,): {"validate": framecmp("validate", gold)},
    }


def main():
    names = [name for group in rows("gold", "system", "new", "page", []).values() for name in group]
    parser = pair_parser(__doc__, "10")
    parser.add_argument("--rows", default=",".join(names), help=f"which to run (default: {', '.join(names)})")
    parser.add_argument("--new", help="diff-gold judges the change from the system to this file (default: the gold)")
    parser.add_argument("--other", metavar="COMMAND", help="another scorer, with {gold} and {system} in it")
    args, flags = parser.parse_known_args()
    unsuited = ("score-shuffled", "score-by-id") if b"<words" in Path(args.gold).read_bytes() else ("diff-structure",)
    chosen = [name for name in args.rows.split(",") if name not in unsuited]
    if unknown := [name for name in chosen if name not in names]:
        parser.error(f"there is no row {unknown[0]}; choose from {', '.join(names)}")
    print(HEADER)
    for size in map(int, args.sizes.split(",")):
        with tempfile.TemporaryDirectory() as folder:
            gold = repeat(args.gold, size, Path(folder, "gold.xml"))
            system = repeat(args.system, size, Path(folder, "system.xml"))
            new = repeat(args.new or args.gold, size, Path(folder, "new.xml"))
            if any(name.endswith("-folders") for name in chosen):
                for file in (gold, system, new):
                    in_files(file, file.removesuffix(".xml"))
            for file in (gold, system):
                if "score-gzip" in chosen:
                    compressed(file)
                if {"score-shuffled", "score-by-id"} & set(chosen):
                    rewritten(file, shuffle=file == system)
            for files, group in rows(gold, system, new, str(Path(folder, "page.html")), flags).items():
                commands = {name: command for name, command in group.items() if name in chosen}
                if args.other and files == (gold, system):
                    words = shlex.split(args.other)
                    commands["other"] = [word.replace("{gold}", gold).replace("{system}", system) for word in words]
                if commands:
                    show(size, medians({"baseline": [sys.executable, "-c", BASELINE, *files], **commands}, args.runs))


if __name__ == "__main__":
    main()
