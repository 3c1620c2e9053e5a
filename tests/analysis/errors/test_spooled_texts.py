import pickle

import pytest

import framecmp
from framecmp.analysis.errors import spooled_texts
from tests.helpers import LEXICON, SAMPLES


@pytest.mark.parametrize("characters", [1, 9000, 10**9])
def test_results_add_up_and_pickle_wherever_their_details_are(monkeypatch, characters):
    files, options = (SAMPLES / "gold.xml", SAMPLES / "system.xml"), {"framenet": LEXICON, "verbose": True}
    details = framecmp.score(*files, **options).to_dict()["details"]
    monkeypatch.setattr(spooled_texts, "CHUNK_CHARACTERS", characters)
    one = framecmp.score(*files, **options)
    three = one + pickle.loads(pickle.dumps(one + one))
    assert three.to_dict()["details"] == [{**each, "number": n} for n, each in enumerate(details * 3, 1)]
    assert one.to_dict()["details"] == details
