import pytest

import framecmp
from framecmp.tasks import link
from tests.helpers import warned

# q5 has the span of q1.
STARTS = {"q1": 10, "q2": 20, "q3": 30, "q4": 40, "q5": 10}
GOLD = "q1\tE1\tPER\nq2\tE2\tGPE\n"


def queries(starts):
    query = '<query id="{0}"><docid>d</docid><beg>{1}</beg><end>{1}</end></query>'
    return f"<k>{''.join(query.format(*each) for each in starts.items())}</k>"


@pytest.fixture
def tac(write):
    return lambda gold, system, **more: link(write(gold), write(system), gold_queries=write(queries(STARTS)), **more)


def counts(measures, name="strong_all_match"):
    return measures[name].ptp, measures[name].fp, measures[name].fn


def test_answers_to_queries_without_a_gold_link_are_not_counted(tac):
    result = tac(GOLD, "q1\tE1\nq2\tE9\nq3\tE1\nq5\tE7\n")
    assert counts(result.measures) == (1, 1, 1)
    assert result.measures["b_cubed_plus"].precision == 0.5
    assert warned(result, "without a gold link, not counted: 2")


def test_a_system_with_its_own_mentions_names_such_a_query_by_its_span(tac, write):
    as_lines = tac(GOLD, "d\t10\t10\tE1\nd\t30\t30\tE3\nd\t50\t50\tE5\n")
    as_table = tac(GOLD, "q3\tE1\nb\tE3\nc\tE5\n", system_queries=write(queries({"q3": 10, "b": 30, "c": 50})))
    assert counts(as_lines.measures) == counts(as_table.measures) == (1, 1, 1)


def test_by_type_takes_the_gold_type_for_a_run_without_types(tac):
    groups = tac(GOLD, "q1\tE1\t0.9\nq2\tE9\t0.9\n", by="type").groups
    assert {name: counts(measures) for name, measures in groups.items()} == {"PER": (1, 0, 0), "GPE": (0, 1, 1)}


@pytest.mark.parametrize("further", ["\tNW", "\tNW\tNO\tYES", "\t1.0\tNW\tNO", "\tWB\t0\t1"])
def test_a_gold_table_stands_as_the_system(tac, further):
    table = "query_id\tentity_id\ttype\n" + GOLD.replace("\n", further + "\n")
    assert counts(tac(table, table).measures, "strong_typed_all_match") == (2, 0, 0)


@pytest.mark.parametrize("score", ["nan", "-inf", "NaN", "NA", "None", "-0,5"])
@pytest.mark.parametrize("kind", ["", "PER\t"])
def test_a_score_that_is_no_number_is_refused(tac, kind, score):
    with pytest.raises(framecmp.InputError, match=":2: expected a number for the score"):
        tac(GOLD, f"q1\tE1\t{kind}0.5\nq2\tE2\t{kind}{score}\n")


@pytest.mark.parametrize(
    ("system", "words"),
    [
        ("q1\tE9\tPER\tlow\nq1\tE1\tPER\thigh\n", "a number for the score"),
        ("q3\tE3\n", "no answer is to a query that the gold links"),
        ("d\t10.0\t10.0\tE1\n", 'a whole number .* found "10.0"'),
    ],
)
def test_bad_input(tac, system, words):
    with pytest.raises(framecmp.InputError, match=words):
        tac(GOLD, system)


@pytest.mark.parametrize(
    ("line", "is_table"),
    [
        ("q1\tE1\t0.5", True),
        ("q1 NIL", True),
        ("d\t0.0\t2.0\tE", False),
    ],
)
def test_queries_are_suggested_only_for_a_link_table(write, line, is_table):
    with pytest.raises(framecmp.InputError) as raised:
        link(write(line), write(line))
    assert ("--gold-queries" in str(raised.value)) == is_table


def from_2015(*rows):
    return "".join(f"run\t{n}\t2015\t" + row.replace(" ", "\t") + "\n" for n, row in enumerate(rows))


LATER_GOLD = from_2015("a:d:10-10 E1 PER NAM 1.0 N N N", "a:d:20-20 E2 GPE NAM 1.0 N N N")


def test_files_from_2015(write):
    system = from_2015("a:d:10-10 E9 PER NAM 0.2", "a:d:20-20 E2 GPE NOM 0.5", "a:d:10-10 E1 PER NAM 0.7")
    measures = link(write(LATER_GOLD), write(system)).measures
    assert (counts(measures), counts(measures, "strong_typed_all_match")) == ((2, 0, 0), (1, 1, 1))


@pytest.mark.parametrize("kind", ["PER", "PER/NAM"])
def test_files_from_2015_against_nelevals_format(write, kind):
    files = write(LATER_GOLD), write(f"a:d\t10\t10\tE1\t1\t{kind}")
    assert counts(link(*files).measures, "strong_typed_all_match") == (1, 0, 1)
    assert counts(link(*files[::-1]).measures, "strong_typed_all_match") == (1, 1, 0)


def test_an_entity_id_may_look_like_a_place(write):
    path = write("d\t0\t1\tPsalm:1-3\t1.0\tWORK\tE2\t0.5\tWORK")
    assert link(path, path, verbose=True).items[0].gold == ["Psalm:1-3", "WORK"]


def test_bad_files_from_2015(write, tac):
    with pytest.raises(framecmp.InputError, match=":3: expected run, mention ID"):
        link(write(LATER_GOLD), write(LATER_GOLD + from_2015("d:10 E1 PER NAM 1.0")))
    with pytest.raises(framecmp.UsageError, match="has its own offsets"):
        tac(LATER_GOLD, LATER_GOLD)
