"""What `diff --gold` promises in every order and layout, on random corpora with repeated texts and words."""

import random

import pytest

import framecmp
from tests.helpers import frame, jsonl, record

TEXTS = ["a b a c", "b b d", "c a d a"]
LAYOUTS = ["sentences", "rows", "shuffled sentences", "shuffled rows"]
SEEDS = range(30)


def random_frames(rng):
    """Each word is one letter, so word n has the offsets 2n to 2n + 1."""
    return [
        (rng.choice("AB"), target, {role: rng.randrange(3) for role in rng.sample("XY", rng.randrange(3))})
        for target in rng.sample(range(3), rng.randrange(4))
    ]


def random_gold(rng):
    return [(rng.choice(TEXTS), random_frames(rng)) for _ in range(rng.randrange(2, 8))]


def with_errors(rng, corpus):
    return [(text, frames if rng.random() < 0.4 else random_frames(rng)) for text, frames in corpus]


def laid_out(rng, corpus, layout):
    """In the gold's order of texts, copies pair by position. So a shuffled corpus starts with the last sentence."""
    records = []
    for number, (text, frames) in enumerate(corpus):
        indent = rng.randrange(2) if "shuffled" in layout else 0

        def span(word, indent=indent):
            return [indent + 2 * word, indent + 2 * word + 1]

        written = [frame(name, span(at), **{r: span(w) for r, w in roles.items()}) for name, at, roles in frames]
        parts = [[each] for each in written] if "rows" in layout and written else [written]
        records += [record(" " * indent + text, *part, id=number) for part in parts]
    last = record("The end", frame("End", "end"), id="end")
    return jsonl(*([last, *rng.sample(records, len(records))] if "shuffled" in layout else [*records, last]))


@pytest.fixture
def files(write):
    def write_all(rng, gold, *versions):
        """Only the versions are shuffled, so that a shuffled file never has the gold's order of texts."""
        layouts = [rng.choice(LAYOUTS[:2]), *(rng.choice(LAYOUTS) for _ in versions)]
        return [write(laid_out(rng, *each)) for each in zip((gold, *versions), layouts, strict=True)]

    return write_all


@pytest.mark.parametrize("pair_by", [None, "id"])
@pytest.mark.parametrize("seed", SEEDS)
def test_reaching_the_gold_is_never_worse_and_leaving_it_never_better(files, seed, pair_by):
    rng = random.Random(seed)
    corpus = random_gold(rng)
    gold, right, faulty = files(rng, corpus, corpus, with_errors(rng, corpus))
    options = {"gold": gold, "pair_by": pair_by, "on_mismatch": "zero"}
    reaching, leaving = framecmp.diff(faulty, right, **options).verdict, framecmp.diff(right, faulty, **options).verdict
    assert (reaching.worse, reaching.lost, leaving.better, leaving.gained) == (0, 0, 0, 0)
    assert reaching.gained == leaving.lost


@pytest.mark.parametrize("seed", SEEDS)
def test_a_new_order_is_no_change(write, seed):
    rng = random.Random(seed)
    corpus = random_gold(rng)
    faulty, layout = with_errors(rng, corpus), rng.choice(LAYOUTS[:2])
    old, new = (write(laid_out(rng, faulty, each)) for each in (layout, f"shuffled {layout}"))
    assert not framecmp.diff(old, new, gold=write(laid_out(rng, corpus, "sentences")), on_mismatch="zero")


@pytest.mark.parametrize("pair_by", [None, "id"])
@pytest.mark.parametrize("seed", SEEDS)
def test_gains_less_losses_are_the_difference_of_two_scores(write, seed, pair_by):
    rng = random.Random(seed)
    corpus = random_gold(rng)
    gold = write(laid_out(rng, corpus, "sentences"))
    old, new = (write(laid_out(rng, with_errors(rng, corpus), rng.choice(LAYOUTS[2:]))) for _ in range(2))
    options = {"pair_by": pair_by, "on_mismatch": "zero"}
    verdict = framecmp.diff(old, new, gold=gold, **options).verdict
    before, after = (framecmp.score(gold, each, uniform=True, **options).total.matched for each in (old, new))
    assert verdict.gained - verdict.lost == after - before
