"""The warning about repeated texts says how far F1 could fall."""

import itertools
import random
import re

import pytest

import framecmp
from tests.helpers import frame, record

TEXT, WORDS = "aa bb cc", [[0, 2], [3, 5], [6, 8]]


def stated_fall(result):
    found = re.search(r"could fall by up to (\d\.\d+).*--pair-by id", " ".join(result.warnings))
    return found and float(found[1])


def out_of_order(golds, systems, **options):
    return framecmp.score([*golds, record("end")], [record("end"), *systems], uniform=True, **options)


def items(frames):
    return {
        (each["name"], *each["target"], *role)
        for each in frames
        for role in [(), *((element["name"], *element["span"]) for element in each["elements"])]
    }


def f1(golds, systems, skip_unannotated):
    pairs = [(items(a), items(b)) for a, b in zip(golds, systems, strict=True) if a or not skip_unannotated]
    return 2 * sum(len(a & b) for a, b in pairs) / (sum(len(a) + len(b) for a, b in pairs) or 1)


def choices(systems, as_rows):
    """Whole copies may stand in any order. Rows may go to any copy that has no other row on their target."""
    if not as_rows:
        return itertools.permutations(systems)
    by_target = [[[each for each in copy if each["target"] == word] for copy in systems] for word in WORDS]
    orders = itertools.product(*map(itertools.permutations, by_target))
    return ([[*a, *b, *c] for a, b, c in zip(*order, strict=True)] for order in orders)


@pytest.mark.parametrize("as_rows", [False, True])
@pytest.mark.parametrize("skip_unannotated", [False, True])
def test_no_choice_falls_further_than_stated(as_rows, skip_unannotated):
    rng = random.Random(1)

    def copy(sizes):
        roles = [{}, {"X": WORDS[0]}, {"X": WORDS[1]}]
        return [frame(rng.choice("AAB"), word, **rng.choice(roles)) for word in rng.sample(WORDS, rng.choice(sizes))]

    warned = 0
    for _ in range(60):
        copies = range(rng.randint(2, 3))
        golds, systems = [copy([0, 2, 3] if number else [2, 3]) for number in copies], [copy([2, 3]) for _ in copies]
        records = [[each] for frames in systems for each in frames] if as_rows else systems
        sides = ([record(TEXT, *frames) for frames in side] for side in (golds, records))
        result = out_of_order(*sides, skip_unannotated=skip_unannotated)
        worst = min(f1(golds, choice, skip_unannotated) for choice in choices(systems, as_rows))
        assert result.total.f1 - worst <= (stated_fall(result) or 0.0005) + 1e-9
        warned += bool(stated_fall(result))
    assert warned > 30


@pytest.mark.parametrize(("others", "fall"), [(0, 0.5), (3996, 0.0005), (3997, None)])
def test_only_the_items_that_differ_are_at_stake(others, fall):
    """Both copies have A, and each has one more frame. Swapped, they lose 2 points of 4 + `others`."""
    copies = [record(TEXT, frame("A", WORDS[0]), frame(name, WORDS[1])) for name in "BC"]
    rest = [
        record(f"{TEXT} {start}", *(frame(f"F{n}", WORDS[0]) for n in range(start, min(start + 100, others))))
        for start in range(0, others, 100)
    ]
    assert stated_fall(out_of_order([*copies, *rest], [*copies, *rest])) == fall


def test_results_add_up_and_agree_warns_too():
    copies = [record(TEXT, frame("A", WORDS[0]), frame(name, WORDS[1])) for name in "BC"]
    result = out_of_order(copies, copies)
    assert stated_fall(result + result) == 0.5
    assert stated_fall(framecmp.agree([*copies, record("end")], [record("end"), *copies])) == 0.5
