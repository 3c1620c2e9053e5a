"""How often `compare` finds a gap between two systems that are equally good.

    python benchmarks/significance.py [rows|runs] [--trials 1000] [--seed 0]

Each trial makes up a gold and the systems' outputs, writes them to files, and calls `framecmp.compare`. A sound test
gives p < 0.05 in about 5 of 100 trials, or fewer. The last line of each table has a real gap, which it should find.
"""

from __future__ import annotations

import argparse
import json
import math
import random
import tempfile
from pathlib import Path
from typing import Any, NamedTuple

import framecmp

Record = dict[str, Any]

SENTENCES = 50
SAMPLES = 999
SKILL = 0.8  # The log odds that a frame or a role is right.
SENTENCE_SD = 2.0  # How much a system's skill varies between sentences. It makes errors come together.


class Setup(NamedTuple):
    title: str
    runs: int = 1
    run_sd: float = 0.0  # How much the skill varies between the runs of a system.
    gap: float = 0.0  # How much more skill the second system has.
    gold_as_rows: bool = False
    systems_as_rows: bool = True
    pair_by: str | None = None
    copies: int = 1  # How often each sentence stands in the gold.


SETUPS = {
    "rows": [
        Setup("gold whole, by text"),
        Setup("gold whole, by ID", pair_by="id"),
        Setup("gold as rows, by text", gold_as_rows=True),
        Setup("gold as rows, by ID", gold_as_rows=True, pair_by="id"),
        Setup("five copies, by text", copies=5),
        Setup("five copies, by ID", copies=5, pair_by="id"),
        Setup("a real gap", gap=1.5),
    ],
    "runs": [
        Setup("runs are equally good", 3, 0.0, systems_as_rows=False),
        Setup("runs vary a little", 3, 0.3, systems_as_rows=False),
        Setup("runs vary a lot", 3, 1.0, systems_as_rows=False),
        Setup("a real gap", 3, 0.3, gap=1.5, systems_as_rows=False),
    ],
}


def made_up_gold(copies: int, rng: random.Random) -> list[Record]:
    """Return sentences with one to six frames, each of which has one role."""
    gold = []
    for number in range(0, SENTENCES, copies):
        frames = [
            {"name": f"Frame{rng.randrange(20)}", "target": [at, at + 1], "elements": {"Role": [at + 2, at + 3]}}
            for at in range(0, 4 * rng.randint(1, 6), 4)
        ]
        text = f"a b c d e f g h i j k l {number}"
        gold += [{"id": number + copy, "text": text, "frames": frames} for copy in range(copies)]
    return gold


def made_up_run(gold: list[Record], skills: list[float], rng: random.Random) -> list[Record]:
    """Return the gold with some frames and roles made wrong. `skills` has the log odds for each sentence."""

    def answer(frame: Record, chance: float) -> Record:
        name = frame["name"] if rng.random() < chance else "Other"
        return {**frame, "name": name, "elements": frame["elements"] if rng.random() < chance else {}}

    return [
        {**sentence, "frames": [answer(frame, 1 / (1 + math.exp(-skill))) for frame in sentence["frames"]]}
        for sentence, skill in zip(gold, skills, strict=True)
    ]


def written(path: Path, sentences: list[Record], as_rows: bool, rng: random.Random) -> Path:
    """Write a record for each sentence, or a row for each frame. Rows are shuffled."""
    records = sentences
    if as_rows:
        records = [{**sentence, "frames": [frame]} for sentence in sentences for frame in sentence["frames"]]
        rng.shuffle(records)
    path.write_text("".join(json.dumps(record) + "\n" for record in records), "utf-8")
    return path


def trial(setup: Setup, folder: Path, rng: random.Random) -> float:
    """Return the p of one comparison."""
    gold = made_up_gold(setup.copies, rng)
    systems: dict[str, list[Path]] = {"first": [], "second": []}
    for (name, paths), skill in zip(systems.items(), (SKILL, SKILL + setup.gap), strict=True):
        # All runs of a system find the same sentences hard.
        skills = [rng.gauss(skill, SENTENCE_SD) for _ in gold]
        for number in range(setup.runs):
            luck = rng.gauss(0, setup.run_sd)
            run = made_up_run(gold, [each + luck for each in skills], rng)
            paths.append(written(folder / f"{name}-{number}.jsonl", run, setup.systems_as_rows, rng))
    gold_path = written(folder / "gold.jsonl", gold, setup.gold_as_rows, rng)
    found = framecmp.compare(
        gold_path, systems, uniform=True, pair_by=setup.pair_by, samples=SAMPLES, seed=rng.randrange(2**32)
    )
    assert found.scored == SENTENCES
    assert found.systems[1].p_value is not None
    return found.systems[1].p_value


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("only", nargs="?", choices=list(SETUPS), help="default: both")
    parser.add_argument("--trials", type=int, default=1000)
    parser.add_argument("--seed", type=int, default=0)
    args = parser.parse_args()
    with tempfile.TemporaryDirectory() as folder:
        for kind in [args.only] if args.only else SETUPS:
            for setup in SETUPS[kind]:
                rng = random.Random(f"{args.seed} {kind} {setup.title}")
                trials = max(args.trials // 10, 1) if setup.gap else args.trials
                found = sum(trial(setup, Path(folder), rng) < 0.05 for _ in range(trials))
                print(f"{kind}: {setup.title:24} p < 0.05 in {found} of {trials} ({found / trials:.1%})", flush=True)


if __name__ == "__main__":
    main()
