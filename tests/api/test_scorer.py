import json
import pickle
from itertools import permutations

import pytest
from hypothesis import given
from hypothesis import strategies as st

import framecmp
from tests import writers
from tests.helpers import LEXICON, SAMPLES, frame, record, triple
from tests.strategies import span_corpora, span_frames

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
    assert "<td>Total</td><td>0.0</td><td>1.0</td><td>1.0</td>" in html
    assert "&lt;b&gt;" in html and "<b>" not in html
    found = framecmp.metrics(SAMPLES / "spans/gold.xml", SAMPLES / "spans/gold.xml", framenet=LEXICON)
    restored = pickle.loads(pickle.dumps(found))
    assert "<td>frame-id</td><td>Hartmann et al. 2017</td><td>targets</td>" in restored._repr_html_()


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


def rows_of(sentence, **more):
    """A tagger's rows: one for each frame."""
    tokens, frames = sentence
    for name, target, roles in frames:
        tags = ["O"] * len(tokens)
        for role, first, last in roles:
            tags[first : last + 1] = [f"B-{role}", *[f"I-{role}"] * (last - first)]
        yield {"tokens": tokens, "frame": name, "target_tokens": target, "tags": tags, **more}


@given(span_corpora(), st.data(), st.booleans())
def test_a_scorer_gives_what_score_gives_for_rows(sentences, data, has_ids):
    sentences = [([*tokens, str(number)], frames) for number, (tokens, frames) in enumerate(sentences)]
    ids = [{"id": number} if has_ids else {} for number in range(len(sentences))]
    golds = [json.loads(line) | own for line, own in zip(writers.jsonl(sentences).splitlines(), ids, strict=True)]
    predicted = [(tokens, data.draw(span_frames(len(tokens) - 1).filter(bool))) for tokens, _ in sentences]
    rows = [list(rows_of(sentence, **own)) for sentence, own in zip(predicted, ids, strict=True)]
    whole = framecmp.score(golds, [row for own in rows for row in own], uniform=True)
    at_once, one_by_one = framecmp.Scorer(uniform=True), framecmp.Scorer(uniform=True)
    for gold, own in zip(golds, rows, strict=True):
        at_once.update(gold, own)
    for gold, row in data.draw(
        st.permutations([(gold, row) for gold, own in zip(golds, rows, strict=True) for row in own])
    ):
        one_by_one.update(gold, row)
    for result in at_once.result(), one_by_one.result():
        assert (result.by_kind, result.scored, result.signature) == (whole.by_kind, whole.scored, whole.signature)


@pytest.mark.parametrize("own", [{}, {"id": 7}])
def test_a_row_that_comes_again_belongs_to_another_copy(own):
    gold = record("go go home", frame("Departing", [0, 2]), frame("Departing", [3, 5]), **own)
    scorer = framecmp.Scorer(uniform=True)
    for _ in range(4):
        scorer.update(gold, {"text": "go go home", "frame": "Departing", "target": "go", **own})
    assert (triple(scorer.result()), scorer.result().scored) == ((4, 4, 4), 2)


def test_no_rows_miss_everything():
    scorer = framecmp.Scorer(uniform=True)
    scorer.update(record("Ada left", frame("Departing", "left", Theme="Ada")), [])
    assert triple(scorer.result()) == (0, 2, 0)


def test_the_defaults_are_decided_with_the_result():
    scorer, named = framecmp.Scorer(uniform=True), [{"name": "person", "span": "Ada"}]
    gold = record("Ada left", frame("Departing", "left"), entities=named)
    scorer.update(gold, record("Ada left", frame("departing", "left")))
    assert triple(scorer.result()) == (1, 1, 1)
    scorer.update(gold, gold)
    assert triple(scorer.result()) == (2.5, 3, 2.5)


def test_unfinished_frames_can_be_left_out():
    frames = frame("Departing", "left"), frame("People", "Ada")
    scorer = framecmp.Scorer(uniform=True, skip_unfinished=True)
    scorer.update(record("Ada left", frames[0], {**frames[1], "finished": False}), record("Ada left", *frames))
    assert (triple(scorer.result()), "unfinished:skip" in scorer.result().signature) == ((1, 1, 1), True)
    scorer.reset()
    scorer.update(record("Ada left", *frames), record("Ada left", *frames))
    with pytest.raises(framecmp.UsageError, match="finished"):
        scorer.result()


def test_no_rows_are_a_missing_sentence_under_the_legacy_rules():
    scorer = framecmp.Scorer(uniform=True, rules="legacy")
    scorer.update(next(framecmp.read(SAMPLES / "gold.xml")), [])
    assert (scorer.result().scored, scorer.result().skipped) == (0, 1)


def test_no_rows_do_not_decide_the_systems_format():
    first, second, _ = framecmp.read(SAMPLES / "gold.xml")
    row = {"text": second.text, "frame": "Commitment", "target": "promise"}
    scorer = framecmp.Scorer(uniform=True, only="frames")
    scorer.update(first, [])
    scorer.update(second, [row])
    assert (scorer.result().total.matched, scorer.result().total.system, scorer.result().scored) == (1, 1, 2)
    with pytest.raises(framecmp.UsageError, match="one Scorer for each"):
        scorer.update(row, [])


@pytest.mark.parametrize("name", [{"id": "1"}, {}])
def test_the_rows_of_a_sentence_may_come_in_two_orders(name):
    rows = [{**name, "text": "Bo left", "frame": each, "target": word} for each, word in [("A", "Bo"), ("B", "left")]]
    scorer = framecmp.Scorer(uniform=True)
    for gold, system in zip(rows, rows[::-1], strict=True):
        scorer.update(gold, system)
    assert triple(scorer.result()) == triple(framecmp.score(rows, rows[::-1], uniform=True)) == (2, 2, 2)


SAID, SAID_AGAIN = [3, 7], [11, 15]


def said(*frames):
    """A row for each frame and its target, or its lexical unit."""
    given = ((name, {"lu": place} if place == "say.v" else {"target": place, "lu": "say.v"}) for name, place in frames)
    return [{"text": "Bo said Cy said no", "frame": name, **keys} for name, keys in given]


@pytest.mark.parametrize(
    ("gold", "system", "expected"),
    [
        (said(("A", SAID_AGAIN), ("B", SAID)), said(("A", "say.v"), ("B", "say.v")), (2, 2, 2)),
        (said(("A", "said"), ("B", "said")), said(("A", SAID), ("B", SAID_AGAIN)), (2, 2, 2)),
        (said(("A", SAID), ("A", SAID_AGAIN), ("B", SAID)), said(("A", SAID), ("A", SAID), ("B", SAID)), (2, 3, 3)),
        (said(("A", SAID), ("A", SAID_AGAIN)) * 2, said(*[("A", SAID)] * 2, *[("A", SAID_AGAIN)] * 2), (4, 4, 4)),
    ],
    ids=["lexical units", "a gold that quotes", "a repeated row", "two copies"],
)
def test_rows_about_a_repeated_word_score_as_in_a_file(gold, system, expected):
    scorer = framecmp.Scorer(uniform=True)
    for pair in zip(gold, system, strict=True):
        scorer.update(*pair)
    assert triple(scorer.result()) == triple(framecmp.score(gold, system, uniform=True)) == expected


def test_a_list_of_rows_shares_out_a_quoted_word_as_a_file_does():
    """The gold has two frames on the second "said", so both rows take that one. The preset counts a target once."""
    frames = [{"name": name, "target": SAID_AGAIN} for name in "AB"]
    gold, rows = {"text": "Bo said Cy said no", "frames": frames}, said(("A", "said"), ("A", "said"))
    scorer = framecmp.Scorer(preset="lin-frames")
    scorer.update(gold, rows)
    assert triple(scorer.result()) == triple(framecmp.score([gold], rows, preset="lin-frames")) == (1, 1, 1)


def test_a_later_row_with_offsets_does_not_move_an_earlier_quote():
    """Both rows are on the first "said". So they repeat each other, and the second is an extra frame."""
    frames = [{"name": name, "target": SAID} for name in "AB"]
    gold, rows = {"text": "Bo said Cy said no", "frames": frames}, said(("A", "said"), ("A", SAID))
    scorer = framecmp.Scorer(uniform=True)
    scorer.update(gold, rows)
    assert triple(scorer.result()) == triple(framecmp.score([gold], rows, uniform=True)) == (1, 2, 2)


def test_under_an_id_a_second_quote_is_the_words_second_occurrence():
    """The gold has a frame on the first "said" only, so the second row is an extra frame, and no second sentence."""
    gold = {"id": "s", "text": "Bo said Cy said no", "frames": [{"name": "A", "target": SAID}]}
    rows, scorer = said(("A", "said"), ("A", "said")), framecmp.Scorer(uniform=True)
    for row in rows:
        scorer.update(gold, row)
    assert triple(scorer.result()) == triple(framecmp.score([gold], rows, uniform=True)) == (1, 1, 2)
