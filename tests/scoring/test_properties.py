import copy
import re

import pytest
from hypothesis import given
from hypothesis import strategies as st

import framecmp
from tests import writers
from tests.helpers import triple
from tests.strategies import graph_xml, graphs, span_frames


@given(graphs(), st.booleans())
def test_a_file_against_itself_scores_exactly_one(score, nodes, partial):
    assert score(graph_xml(nodes), graph_xml(nodes), partial=partial).total.f1 == 1


@pytest.mark.slow
@given(graphs(), graphs(), st.booleans())
def test_swapping_the_sides_swaps_precision_and_recall(score, one, other, partial):
    forward = score(graph_xml(one), graph_xml(other), partial=partial).total
    backward = score(graph_xml(other), graph_xml(one), partial=partial).total
    assert (forward.precision, forward.recall) == pytest.approx((backward.recall, backward.precision))


@pytest.mark.slow
@given(graphs(), graphs(), st.data())
def test_renaming_reordering_and_wrapping_change_nothing(score, write, gold, system, data):
    changed = copy.deepcopy(system)
    for number, edge in enumerate([edge for node in changed for edge in node["edges"]]):
        changed.append({"ID": f"wrap{number}", "edges": [{"Ref": "w12"}, {"Ref": edge["Ref"], "Head": "True"}]})
        edge["Ref"] = f"wrap{number}"
    for node in changed:
        node["edges"].reverse()
    restructured = re.sub(r"\bp(\d)", r"node-\1", graph_xml(data.draw(st.permutations(changed))))
    assert triple(score(graph_xml(gold), restructured)) == triple(score(graph_xml(gold), graph_xml(system)))
    assert not framecmp.diff(write(graph_xml(system)), write(restructured))


@given(graphs(), graphs())
def test_diff_is_empty_exactly_where_the_score_is_one(score, write, one, other):
    same = score(graph_xml(one), graph_xml(other)).total.f1 == 1
    assert bool(framecmp.diff(write(graph_xml(one)), write(graph_xml(other)))) != same


def listed_points(result):
    """Add up the matcher's items by kind, as a reader of --items would."""
    points = {}
    for sentence in result._run.scored:
        for match in sentence.matches:
            own = framecmp.Counts(match.credit, match.gold_weight, match.system_weight)
            points[match.kind] = points.get(match.kind, framecmp.Counts()) + own
    return {kind: counts for kind, counts in points.items() if counts != framecmp.Counts()}


def counted_points(result):
    return {kind: counts for kind, counts in result._run.by_kind.items() if counts != framecmp.Counts()}


@given(graphs(), graphs(), st.sampled_from([{}, {"uniform": True}, {"only": "targets"}, {"only": "arguments"}]))
def test_the_totals_of_graphs_are_the_sum_of_their_matches(score, gold, system, options):
    result = score(graph_xml(gold), graph_xml(system), **options)
    assert counted_points(result) == listed_points(result)


@given(span_frames(6), span_frames(6), st.sampled_from([None, "lome-all", "span-args", "fst-args", "sesame-targets"]))
def test_the_totals_of_spans_are_the_sum_of_their_matches(score, gold, system, preset):
    words = "Ada gave Bo a map today".split()
    sides = (writers.jsonl([(words, [("Giving", [1], []), *frames])]) for frames in (gold, system))
    result = score(*sides, preset=preset)
    assert counted_points(result) == listed_points(result)
