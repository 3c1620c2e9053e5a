"""A semantic system against a gold of spans."""

import random
import re

import pytest

import framecmp
from tests.helpers import LEXICON, TEXT, frame, giving, jsonl, record, run, semantic, theme, triple

WORDS = [word.span() for word in re.finditer(r"\S+", TEXT)]


def span(first, last=None):
    return [WORDS[first - 1][0], WORDS[(last or first) - 1][1]]


def gold_of(*elements, name="Giving"):
    elements = [{"name": role, "span": where} for role, where in elements]
    return record(TEXT, {"name": name, "target": span(2), "elements": elements})


def edges(*elements):
    return "".join(f'<E FE="{role}" Ref="{refs}"/>' for role, refs in elements)


MAPS = jsonl(gold_of(("Theme", span(3, 7))))


@pytest.mark.parametrize(("refs", "matched"), [("w7", 2), ("w4, w7", 2), ("w7, w8", 1), ("w1", 1), ("empty", 1)])
def test_all_head_words_must_lie_within_the_span(score, refs, matched):
    result = score(MAPS, semantic(theme(refs, '<P ID="empty"/>')), uniform=True)
    assert triple(result) == (matched, 2, 2)
    assert "|match:within|" in result.signature


def test_an_fe_without_heads_does_not_match_white_space(score):
    system = semantic(theme("empty", '<P ID="empty"/>'))
    assert triple(score(jsonl(gold_of(("Theme", [5, 6]))), system, uniform=True)) == (1, 2, 2)


def test_fes_pair_one_to_one_and_as_many_as_can(score):
    assert triple(score(MAPS, semantic(giving(edges(("Theme", "w4"), ("Theme", "w7")))), uniform=True)) == (2, 2, 3)
    # Only the second span holds w9, so w6 must take the first, although both hold it.
    paths = [("Path", span(4, 7)), ("Path", span(6, 9))]
    for order in (paths, paths[::-1]):
        system = semantic(giving(edges(("Path", "w6"), ("Path", "w9"))))
        assert triple(score(jsonl(gold_of(*order)), system, uniform=True)) == (3, 3, 3)
    assert triple(score(jsonl(gold_of(*paths)), semantic(giving(edges(("Path", "w4, w9")))), uniform=True)) == (1, 3, 2)


def test_denoted_fes_and_entities_count_and_supports_do_not(score):
    gold = {**gold_of(("Theme", span(1, 2))), "entities": [{"name": "location", "span": span(9)}]}
    nodes = (
        '<P ID="g" Frame="Giving" Target="w2" Denoted="Theme"/><P ID="s" Supp="w3"><E Ref="g"/></P>'
        '<P ID="n" Frame="NE:location" Target="w9" Denoted="location"/>'
    )
    expected = {None: 2.5, "frames": 1, "targets": 1, "arguments": 1}
    for only, points in expected.items():
        assert triple(score(jsonl(gold), semantic(nodes), uniform=True, only=only)) == (points,) * 3


def test_words_need_no_offsets_and_may_be_spelt_as_in_a_treebank(score):
    gold = record("Ada (sic) gave maps", frame("Giving", "gave", Donor="Ada (sic)", Theme="maps"))
    nodes = f'<P ID="g" Frame="Giving" Target="w5">{edges(("Donor", "w3"), ("Theme", "w6"))}</P>'
    system = re.sub(r' (start|end)="\d+"', "", semantic(nodes, text="Ada -LRB- sic -RRB- gave maps"))
    assert triple(score(jsonl(gold), system, uniform=True)) == (3, 3, 3)


@pytest.mark.parametrize(("refs", "matched"), [("w1", 1.6), ("w7", 0.8)])
def test_partial_credit_needs_the_heads_within_the_span(score, refs, matched):
    gold = jsonl(gold_of(("Speaker", span(1, 3)), name="Commitment"))
    system = semantic(f'<P ID="g" Frame="Statement" Target="w2">{edges(("Speaker", refs))}</P>')
    assert triple(score(gold, system, partial=True)) == (matched, 2, 2)


@pytest.mark.parametrize("as_rows", [False, True])
def test_a_perfect_converter_gets_1_whatever_the_order_of_copies(score, as_rows):
    rng = random.Random(0)
    for _ in range(40):
        golds, graphs = [], []
        for _ in range(rng.randint(2, 4)):
            frames, nodes = [], ""
            for target in rng.sample([1, 2], rng.randint(1, 2)):
                ends = {role: sorted(rng.choices(range(3, 7), k=2)) for role in rng.sample("XY", rng.randint(0, 2))}
                frames.append(frame("A", span(target), **{role: span(*each) for role, each in ends.items()}))
                heads = edges(*((role, f"w{rng.randint(*each)}") for role, each in ends.items()))
                nodes += f'<P ID="p{target}" Frame="A" Target="w{target}">{heads}</P>'
            golds += [record(TEXT, each) for each in frames] if as_rows else [record(TEXT, *frames)]
            graphs.append(nodes)
        rng.shuffle(golds)
        assert score(jsonl(record("Another order"), *golds), semantic(*graphs), uniform=True).total.f1 == 1


def test_a_row_with_an_entity_goes_to_the_graph_that_has_it(score):
    entity = {"entities": [{"name": "location", "span": span(9)}]}
    rows = [gold_of(("Theme", span(7))), {**gold_of(("Theme", span(6, 7))), **entity}]
    graphs = [theme("w7", '<P ID="n" Frame="NE:location" Target="w9"/>'), theme("w7")]
    for order in (graphs, graphs[::-1]):
        assert triple(score(jsonl(record("Another order"), *rows), semantic(*order), uniform=True)) == (4.5,) * 3


def test_causes_tell_a_wrong_role_from_a_wrong_head(write, tmp_path):
    gold = write(jsonl(gold_of(("Donor", span(1)), ("Theme", span(3, 7)), ("Time", span(11, 12)))))
    system = write(semantic(giving(edges(("Donor", "w9"), ("Recipient", "w7"), ("Time", "w12")))))
    page = tmp_path / "page.html"
    shown = run("score", gold, system, "--uniform", "-v", "--analyze", "--by", "fe", "--ci", "--html", page).stdout
    assert re.search(r"Donor +Crews -> Oslo .*\n +FE wrong head", shown)
    assert re.search(r"Theme -> Recipient +a pile of old maps -> maps .*\n +FE wrong role", shown)
    assert re.search(r"matched +Time +Bergen today -> today", shown)
    assert "match:within" in page.read_text()


def test_scorer_compare_metrics_and_ids(write):
    gold, right, wrong = write(MAPS), write(semantic(theme("w7"))), write(semantic(theme("w1")))
    scorer = framecmp.Scorer(uniform=True)
    scorer.update(*framecmp.read(gold), *framecmp.read(right))
    assert triple(scorer.result()) == (2, 2, 2)
    assert [each.f1_mean for each in framecmp.compare(gold, [right, wrong], uniform=True).systems] == [1, 0.5]
    found = framecmp.metrics(gold, right, framenet=LEXICON)
    assert (found.default.total.f1, len(found)) == (1, 0)
    with_id = write(jsonl({**gold_of(("Theme", span(3, 7))), "id": "s"}))
    assert triple(framecmp.score(with_id, right, uniform=True, pair_by="id")) == (2, 2, 2)


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ({"rules": "legacy"}, "legacy rules cannot"),
        ({"preset": "semafor"}, "legacy rules cannot"),
        ({"preset": "frame-id"}, "counts spans"),
        ({"match": "heads"}, "drop --match"),
        ({"match": "spans"}, "drop --match"),
    ],
)
def test_options_that_count_in_another_way_are_refused(score, options, words):
    with pytest.raises(framecmp.UsageError, match=words):
        score(MAPS, semantic(theme("w7")), **options)
