import itertools

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import framecmp
from framecmp.assignment import best_total
from framecmp.tasks import link
from framecmp.tasks.linking import evaluate
from framecmp.tasks.linking.files import Mention
from tests.helpers import SAMPLES, run, warned

PAIR = SAMPLES / "link/gold.tsv", SAMPLES / "link/system.tsv"

# Gold clusters: {a, b} {c} {d}. System clusters: {a} {b, c} {d} {e}. b has a wrong link, c a wrong type.
EXPECTED = {
    "strong_mention_match": (4 / 5, 1),
    "strong_linked_mention_match": (1, 1),
    "strong_link_match": (2 / 3, 2 / 3),
    "strong_nil_match": (1 / 2, 1),
    "strong_all_match": (3 / 5, 3 / 4),
    "strong_typed_mention_match": (3 / 5, 3 / 4),
    "strong_typed_link_match": (1 / 3, 1 / 3),
    "strong_typed_nil_match": (1 / 2, 1),
    "strong_typed_all_match": (2 / 5, 2 / 4),
    "entity_match": (1, 1),
    "muc": (0, 0),
    "pairwise": (0, 0),
    "b_cubed": ((1 + 0.5 + 0.5 + 1) / 5, (0.5 + 0.5 + 1 + 1) / 4),
    "b_cubed_plus": ((1 + 0.5 + 1) / 5, (0.5 + 1 + 1) / 4),
    "mention_ceaf": (3 / 5, 3 / 4),
    "mention_ceaf_plus": (3 / 5, 3 / 4),
    "typed_mention_ceaf": (2 / 5, 2 / 4),
    "typed_mention_ceaf_plus": (2 / 5, 2 / 4),
    "entity_ceaf": ((2 / 3 + 2 / 3 + 1) / 4, (2 / 3 + 2 / 3 + 1) / 3),
}


def ratios(result):
    return {name: pytest.approx((m.precision, m.recall)) for name, m in result.measures.items()}


def test_all_19_measures():
    assert ratios(link(*PAIR)) == EXPECTED
    assert [len(link(*PAIR, measures=group).measures) for group in ("tac09", "tac11", "tac14")] == [3, 5, 10]


def clustered(entities):
    return "".join(f"a doc\t{at}\t{at}\t{entity}\n" for at, entity in enumerate(entities))


def test_muc_and_pairwise(write):
    result = link(write(clustered("AAAA")), write(clustered("XXXY")), measures=["muc", "pairwise"])
    assert ratios(result) == {"muc": (1, 2 / 3), "pairwise": (1, 3 / 6)}


@settings(max_examples=150)
@given(st.dictionaries(st.tuples(*[st.sampled_from("abcd")] * 2), st.sampled_from([1, 2, 3, 0.4, 2 / 3]), max_size=12))
def test_the_alignment_equals_the_best_permutation(weights):
    best = max(
        sum(weights.get(cell, 0) for cell in zip("abcd", order, strict=True))
        for order in itertools.permutations("abcd")
    )
    assert best_total(weights) == pytest.approx(best)


def test_overlap(write):
    gold, system = (
        write("d\t0\t9\tE\t1\tA\n"),
        write("d\t0\t3\tE\t1\tA\nd\t2\t5\tF\t1\tB\nd\t8\t11\tE\t1\tA\n"),
    )
    names = ["overlap-maxmax::span", "overlap-summax::span", "overlap-sumsum::span+type"]
    assert list(ratios(link(gold, system, measures=names)).values()) == [
        (2.5 / 3, 0.4),
        (2.5 / 3, 0.8),
        (1.5 / 3, 0.6),
    ]


INTERVALS = st.sets(st.tuples(st.integers(0, 15), st.integers(1, 9)), min_size=1, max_size=6)


@settings(max_examples=100)
@given(INTERVALS, INTERVALS)
def test_overlap_equals_a_count_of_characters(gold, system):
    golds, systems = ([set(range(start, start + size)) for start, size in side] for side in (gold, system))
    mentions = ([Mention(0, 0, ("d", min(each), max(each)), "", 1, "") for each in side] for side in (golds, systems))
    (measure,) = evaluate(["overlap-maxsum::span"], *mentions).values()
    assert measure.rtp == pytest.approx(sum(max(len(own & other) for other in systems) / len(own) for own in golds))
    assert measure.ptp == pytest.approx(sum(len(own & set().union(*golds)) / len(own) for own in systems))


def test_one_span_under_two_ids_is_repeatable(write):
    lines = ["d\t0\t0\tB\n", "d\t0\t0\tA\n", "d\t1\t1\tA\n"]
    one, other = (link(write("d\t0\t0\tA\nd\t1\t1\tA\n"), write("".join(order))) for order in (lines, lines[::-1]))
    assert one.measures == other.measures
    assert warned(one, "second ID")


def test_of_two_ids_on_a_span_the_one_that_both_sides_have_is_listed_as_matched(write):
    result = link(write("d\t0\t0\tA\nd\t0\t0\tB\n"), write("d\t0\t0\tB\n"), verbose=True)
    assert [(item.status, item.gold[0]) for item in result.items] == [("matched", "B"), ("missed", "A")]


def test_tac_tables(write):
    tables, queries = (SAMPLES / "link/gold.tab", SAMPLES / "link/system.tab"), SAMPLES / "link/queries.xml"
    expected = {"strong_all_match": (3 / 4, 3 / 4)}
    assert ratios(link(*tables, gold_queries=queries, measures="strong_all_match")) == expected
    in_2009 = write("<k>" + "".join(f'<query id="q{n}"><docid>log</docid></query>' for n in "1234") + "</k>")
    with_header = write("query_id\tkb_id\ttype\tgenre\n" + tables[0].read_text().replace("\n", "\tNW\tNO\n"))
    assert ratios(link(with_header, tables[1], gold_queries=in_2009, measures="strong_all_match")) == expected


def test_ends_are_exclusive_in_2011(write):
    queries = write('<k><query id="q"><name>Oslo</name><docid>d</docid><beg>0</beg><end>4</end></query></k>')
    args = write("q\tE\tGPE"), write("d\t0\t3\tE")
    assert link(*args, gold_queries=queries, tac_year=2011).measures["strong_all_match"].f1 == 1
    by_the_names = link(*args, gold_queries=queries)
    assert (by_the_names.measures["strong_all_match"].f1, warned(by_the_names, "read as exclusive")) == (1, True)
    assert link(*args, gold_queries=queries, tac_year=2012).measures["strong_all_match"].f1 == 0


def test_by_type_and_the_tsv_table():
    assert link(*PAIR, by="type").groups["ORG"]["strong_mention_match"].precision == 0.5
    assert run("link", *PAIR, "--tsv", "-m", "strong_nil_match", "-m", "b_cubed").stdout.splitlines() == [
        "ptp\tfp\trtp\tfn\tprecis\trecall\tfscore\tmeasure",
        "3.000\t2.000\t3.000\t1.000\t0.600\t0.750\t0.667\tb_cubed",
        "1\t1\t1\t0\t0.500\t1.000\t0.667\tstrong_nil_match",
    ]


@pytest.mark.parametrize(
    ("system", "words"),
    [
        ("log\t0\t3\nlog 4 5", ":2: expected document"),
        ("log\t5\t3", "no lower"),
        ("log\t0\t3\tE\tGPE", "score"),
        ("x\t0\t3", "in common"),
    ],
)
def test_bad_input(write, system, words):
    with pytest.raises(framecmp.InputError, match=words):
        link(PAIR[0], write(system))


def test_swapped_and_empty_sides_are_said(write):
    assert warned(link(*PAIR[::-1]), "wrong way round")
    assert warned(link(PAIR[0], write("")), "no mention")


@pytest.mark.parametrize(
    "system",
    [
        'd\t0\t0\t"Café"\t1\tPER ',
        ' d \t0\t0\t"Cafe\u0301"\u00a0\t1\tPER',
        'd\t0\t0\t"""Café"""\t1\tPER',
        '"d"\t"0"\t"0"\t"""Café"""\t"1"\t"PER"',
    ],
)
def test_spaces_quoting_and_accents_make_no_difference(write, system):
    result = link(write('d\t0\t0\t"Café"\t1\tPER'), write(system))
    assert (result.measures["strong_typed_all_match"].f1, result.warnings) == (1, [])


@pytest.mark.parametrize(
    ("before", "after"),
    [
        ("# run 2\n", "#log\t7\t9\tE\n"),
        ("docId\tstart_offset\tend\tKB ID\tscore\ttype\n", ""),
        ("0\t1\t2\t3\t4\t5\n", ""),
        ("", "Total\t20\t29\t\t2\t\n"),
    ],
)
@pytest.mark.parametrize("side", [0, 1])
def test_comments_headers_and_totals_are_no_mentions(write, before, after, side):
    files = list(PAIR)
    files[side] = write(before + PAIR[side].read_text() + after)
    assert ratios(link(*files)) == EXPECTED


def test_mentions_without_an_id_are_one_cluster(write):
    assert link(write(clustered("AA")), write(clustered(["", ""]))).measures["muc"].f1 == 1


def test_candidates_on_one_tac_line_are_refused(write):
    with pytest.raises(framecmp.InputError, match="a line of its own"):
        link(SAMPLES / "link/gold.tab", write("q1\tE\t0.1\tOslo\t0.9"), gold_queries=SAMPLES / "link/queries.xml")


def test_spans_or_ids_that_hardly_ever_agree_are_warned_of(write):
    def mentions(shift, prefix):
        return write("".join(f"d\t{10 * n}\t{10 * n + 3 + shift * bool(n)}\t{prefix}E{n}\t1\tPER\n" for n in range(30)))

    def told(system):
        return " ".join(framecmp.tasks.link(mentions(0, ""), system).warnings)

    assert "hardly any span" in told(mentions(2, ""))
    for shift in (1, -1):
        with pytest.raises(framecmp.MismatchError, match=":2: 29 spans are off by one"):
            told(mentions(shift, ""))
    assert "hardly any ID" in told(mentions(0, "wiki/"))
    assert told(mentions(0, "")) == ""
