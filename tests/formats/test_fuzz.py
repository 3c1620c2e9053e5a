import random
import re

import pytest

from tests.formats.cases import READERS
from tests.formats.fuzzing import exercise
from tests.helpers import SAMPLES

ODD = [
    b"",
    b"-1",
    b"0",
    b"9" * 30,
    b"1e999",
    b"nan",
    b"null",
    b"[]",
    b"{}",
    b'""',
    b"\t",
    b"\n",
    b" ",
    b"\xff",
    b"\0",
]
ODD += [b"&x;", b"<", b"/", b":", b"_", b"UNK", b"\\ud800", "²".encode(), "\u2028".encode(), b"\x1c"]


@pytest.mark.slow
@pytest.mark.parametrize("sample", READERS)
def test_only_framecmp_errors_escape(write, sample):
    chance = random.Random(sample)
    tokens = re.findall(rb"\w+|\W", (SAMPLES / sample).read_bytes())
    outcomes = set()
    for _ in range(60):
        damaged = list(tokens)
        for _ in range(chance.randint(1, 2)):
            damaged[chance.randrange(len(tokens))] = chance.choice(chance.choice([ODD, tokens]))
        outcomes.add(exercise(sample, write(b"".join(damaged), "damaged")))
    assert False in outcomes, "no damage was noticed"
