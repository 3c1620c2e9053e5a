import pickle
from itertools import permutations

import pytest

import framecmp
from tests import writers
from tests.helpers import LEXICON, SAMPLES, frame, record, triple

EVERYTHING = {"partial": True, "verbose": True, "analyze": True, "by": "frame", "ci": True, "samples": 20}


@pytest.mark.parametrize(
    ("files", "options"),
    [
        (("gold.xml", "system.xml"), EVERYTHING),
        (("gold.xml", "system.xml"), {"rules": "legacy"}),
        (("spans/system.jsonl", "spans/system.xml"), {"preset": "sesame-args", "verbose": True}),
        (("spans/system.jsonl", "spans/system.xml"), {"match": "heads", "parses": SAMPLES / "spans/parses.conllu"}),
    ],
)
def test_a_scorer_and_its_result_can_be_pickled_at_any_time(files, options):
    plain, restored = (framecmp.Scorer(framenet=LEXICON, **options) for _ in range(2))
    for gold, system in zip(*(framecmp.read(SAMPLES / name) for name in files), strict=True):
        restored = pickle.loads(pickle.dumps(restored))
        for scorer in (plain, restored):
            scorer.update(gold, system)
    assert pickle.loads(pickle.dumps(restored.result())).to_dict() == plain.result().to_dict()


def test_a_record_without_text_takes_the_golds():
    scorer = framecmp.Scorer(uniform=True)
    row = {"id": 1, "frame": "Departing", "target": "left"}
    scorer.update(record("Ada left", frame("Departing", "left")), row)
    assert scorer.result().total.f1 == 1
    with pytest.raises(framecmp.MismatchError, match='the ID "1" is not that of the gold'):
        scorer.update(record("Ada left", id=2), row)
    # `score` would take this for an answer, and count only its frame.
    with pytest.raises(framecmp.UsageError, match=r"framecmp\.score"):
        scorer.update(record("Ada left", frame("Departing", "left")), {"id": 1, "frame": "Departing"})


def test_results_show_as_a_table_with_names_escaped():
    scorer = framecmp.Scorer(framenet=LEXICON)
    scorer.update(record("a", frame("Giving", "a")), record("a", frame("<b>", "a")))
    html = scorer.result()._repr_html_()
    assert "<td>total</td><td>0.0</td><td>1.0</td><td>1.0</td>" in html
    assert "&lt;b&gt;" in html and "<b>" not in html
    found = framecmp.metrics(SAMPLES / "spans/gold.xml", SAMPLES / "spans/gold.xml", framenet=LEXICON)
    assert "<td>frame-id</td><td>targets</td>" in pickle.loads(pickle.dumps(found))._repr_html_()


def test_the_order_of_formats_does_not_change_a_score(write):
    gold = {"text": "Ships set off", "frame": "Departing", "target": "set off"}
    (by_head,) = framecmp.read(write(writers.conll2009([(["Ships", "set", "off"], [("Departing", [1], [])])])))
    for systems in permutations([by_head, gold]):
        scorer = framecmp.Scorer(preset="frame-id")
        for system in systems:
            scorer.update(gold, system)
        assert triple(scorer.result()) == (2, 2, 2)


def test_formats_that_are_counted_differently_are_refused_in_any_order(write):
    gold = {"text": "Ships set off", "frame": "Departing", "target": "set off"}
    (by_head,) = framecmp.read(write(writers.conll2009([(["Ships", "set", "off"], [("Departing", [1], [])])])))
    for first, second in permutations([by_head, gold]):
        scorer = framecmp.Scorer(uniform=True)
        scorer.update(gold, first)
        with pytest.raises(framecmp.UsageError, match="one Scorer for each"):
            scorer.update(gold, second)
