import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from tests import writers
from tests.helpers import TEXT, frame, giving, jsonl, record, run, semantic, theme, triple
from tests.strategies import graph_xml, graphs, span_frames

OPTIONS = st.fixed_dictionaries(
    {
        "rules": st.sampled_from(["spec", "legacy"]),
        "only": st.sampled_from([None, "frames", "arguments"]),
        "by": st.sampled_from(["frame", "document"]),
        **dict.fromkeys(["partial", "uniform", "no_entities", "skip_unannotated"], st.booleans()),
    }
)


def causes(result):
    return {name: tuple(lost.values()) for name, lost in result.to_dict()["causes"].items() if lost["count"]}


def check_sums(result, by):
    described, total = result.to_dict(), result.total
    lost = described["causes"].values()
    assert sum(cause["gold_lost"] for cause in lost) == pytest.approx(total.gold - total.matched)
    assert sum(cause["system_lost"] for cause in lost) == pytest.approx(total.system - total.matched)
    groups = described[f"by_{by}"].values()
    assert tuple(round(sum(g[key] for g in groups), 9) for key in ("matched", "gold", "system")) == triple(result)


@pytest.mark.slow
@settings(max_examples=150)
@given(graphs(), graphs(), OPTIONS)
def test_causes_and_groups_sum_to_the_totals_of_graphs(score, gold, system, options):
    check_sums(score(graph_xml(gold), graph_xml(system), analyze=True, **options), options["by"])


@settings(max_examples=150)
@given(span_frames(4), span_frames(4), OPTIONS, st.booleans())
def test_causes_and_groups_sum_to_the_totals_of_spans(score, gold, system, options, heads):
    sides = [writers.jsonl([("a b c d".split(), frames)]) for frames in (gold, system)]
    match = "heads" if heads and options["rules"] == "spec" else None
    check_sums(score(*sides, analyze=True, match=match, **options), options["by"])


@pytest.mark.parametrize(
    ("system", "expected"),
    [
        ([], {"target_missed": (1, 1, 0), "fe_lost_with_frame": (1, 1, 0)}),
        ([frame("Statement", "sent a")], {"target_boundary": (1, 1, 1), "fe_lost_with_frame": (1, 1, 0)}),
        ([frame("Commitment", "sent")], {"wrong_frame_related": (1, 1, 1), "fe_lost_with_frame": (1, 1, 0)}),
        ([frame("Giving", "sent")], {"wrong_frame_unrelated": (1, 1, 1), "fe_lost_with_frame": (1, 1, 0)}),
        ([frame("Statement", "sent", Speaker="old maps")], {"fe_wrong_role": (1, 1, 1)}),
        ([frame("Statement", "sent", Message="maps")], {"fe_wrong_boundary": (1, 1, 1)}),
        ([frame("Statement", "sent", Message="Old  Maps")], {"letter_case": (1, 1, 1)}),
        ([frame("Statement", "Sent")], {"letter_case": (1, 1, 1), "fe_lost_with_frame": (1, 1, 0)}),
        # In the sentence's letter case, these two would still be wrong.
        ([frame("Statement", "sent", Message="OSLO")], {"fe_missed": (1, 1, 0), "fe_spurious": (1, 0, 1)}),
        ([frame("Statement", "sent", Speaker="Old maps")], {"fe_missed": (1, 1, 0), "fe_spurious": (1, 0, 1)}),
        ([frame("Statement", "sent", Message="Oslo")], {"fe_missed": (1, 1, 0), "fe_spurious": (1, 0, 1)}),
        (
            [frame("Statement", "sent", Message="old maps"), frame("Age", "old")],
            {"target_spurious": (1, 0, 1)},
        ),
    ],
)
def test_each_cause(score, system, expected):
    gold = jsonl(record(TEXT, frame("Statement", "sent", Message="old maps")))
    assert causes(score(gold, jsonl(record(TEXT, *system)), analyze=True)) == expected


def test_the_text_reports_name_a_quote_in_other_letter_case(write):
    gold, system = (write(jsonl(record(TEXT, frame("Giving", "sent", Donor=quote)))) for quote in ("Crews", "crews"))
    for flag in "-v", "--analyze":
        assert "Quote in other letter case" in run("score", gold, system, "--uniform", flag).stdout


def test_heads_supports_and_entities(score):
    gold = semantic(theme("w7", '<P ID="s" Supp="w3"><E Ref="g"/></P>'))
    system = semantic(theme("w6", '<P ID="n" Frame="NE:date" Target="w12"/>'))
    assert causes(score(gold, system, analyze=True)) == {
        "fe_wrong_boundary": (1, 1, 1),
        "support_missed": (1, 0.5, 0),
        "entity_spurious": (1, 0, 0.5),
    }


@pytest.mark.parametrize(("analyze", "cause"), [(False, "wrong_frame"), (True, "wrong_frame_unrelated")])
def test_a_preset_that_needs_no_lexicon_reads_relations_only_for_an_analysis(score, analyze, cause):
    gold, system = (jsonl(record(TEXT, frame(name, [4, 8]))) for name in ("Giving", "Age"))
    result = score(gold, system, preset="frame-id", verbose=True, analyze=analyze)
    assert {item["cause"] for item in result.to_dict()["details"][0]["items"]} == {cause}


def test_without_relations_no_frame_is_called_unrelated(score):
    result = score(
        semantic(giving()),
        semantic(giving().replace("Giving", "Age")),
        analyze=True,
        uniform=True,
        framenet=None,
    )
    assert causes(result) == {"wrong_frame": (1, 1, 1)}
    (confusion,) = result.to_dict()["confusions"]["frames"]
    assert (confusion["gold"], confusion["system"], confusion["example"]["words"]) == (
        "Giving",
        "Age",
        "sent",
    )


def test_groups_come_largest_loss_first(score):
    gold = jsonl(record(TEXT, frame("Giving", "sent", Donor="Crews", Theme="maps", Time="today")))
    system = jsonl(record(TEXT, frame("Giving", "sent", Donor="Crews", Theme="old")))
    groups = score(gold, system, by="fe").to_dict()["by_fe"]
    assert [(name, group["lost"]) for name, group in groups.items()] == [
        ("Giving.Theme", 2),
        ("Giving.Time", 0.5),
        ("Giving.Donor", 0),
    ]


def test_a_weapon_that_earns_without_weighing_is_in_the_sums(score):
    entity = '<P ID="n" Frame="NE:WEA" Target="w9"/>'
    sides = semantic(entity + '<P ID="v" Frame="Weapon" Target="w9"/>'), semantic(entity)
    check_sums(score(*sides, rules="legacy", only="arguments", analyze=True, by="frame"), "frame")
