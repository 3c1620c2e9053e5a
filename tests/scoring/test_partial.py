import pytest

from tests.helpers import frame, jsonl, record

CHAIN = [(f"F{n}", f"F{n + 1}", ["x"]) for n in range(10)]


@pytest.fixture
def earned(score, write):
    def matched(links, gold, system, kind="Using", **options):
        """A link is two frames and the FEs that it binds. x is core; y is core only in A."""
        names = {name for link in links for name in link[:2]}
        frames = "".join(
            f'<frame name="{name}"><fe name="x" coreType="Core"/>'
            f'<fe name="y" coreType="{"Core" if name == "A" else "Peripheral"}"/></frame>'
            for name in names
        )
        relations = "".join(
            f'<frameRelation superFrameName="{parent}" subFrameName="{child}">'
            + "".join(f'<FERelation superFEName="{fe[0]}" subFEName="{fe[-1]}"/>' for fe in bound)
            + "</frameRelation>"
            for parent, child, bound in links
        )
        write(
            f'<r><frameRelationType name="{kind}">{relations}</frameRelationType></r>',
            "lexicon/frRelation.xml",
        )
        lexicon = write(f"<frames>{frames}</frames>", "lexicon/frames.xml").parent
        sides = [jsonl(record("go far", *side)) for side in (gold, system)]
        return pytest.approx(score(*sides, framenet=lexicon, partial=True, **options).total.matched)

    return matched


def on_go(name, fe=None):
    return frame(name, "go", **({fe: "far"} if fe else {}))


@pytest.mark.parametrize(("hops", "expected"), [(1, 1.6), (2, 1.28), (9, 2 * 0.8**9), (10, 0)])
def test_credit_falls_with_each_hop_in_both_directions(earned, hops, expected):
    near, far = [on_go("F0", "x")], [on_go(f"F{hops}", "x")]
    assert earned(CHAIN, near, far) == expected
    assert earned(CHAIN, far, near) == expected


def test_see_also_is_no_link(earned):
    assert earned(CHAIN, [on_go("F0")], [on_go("F1")], kind="See_also") == 0


def test_an_fe_must_be_as_far_as_its_frame(earned):
    links = [("A", "B", []), ("A", "C", ["x"]), ("C", "B", ["x"])]
    assert earned(links, [on_go("A", "x")], [on_go("B", "x")]) == 0.8


def test_two_relations_are_two_routes(earned):
    assert earned([("A", "B", ["x"]), ("A", "B", [])], [on_go("A", "x")], [on_go("B", "x")]) == 0.8 + 0.8 / 2


def test_routes_are_last_links_not_paths(earned):
    links = [("A", "B", ["x"]), ("A", "B", []), ("B", "D", ["x"]), ("A", "C", []), ("C", "D", [])]
    assert earned(links, [on_go("A", "x")], [on_go("D", "x")]) == 0.64 + 0.64 / 2


def test_the_weight_is_the_lesser_but_the_systems_under_legacy(earned):
    args = [("A", "B", ["y"])], [on_go("B", "y")], [on_go("A", "y")]
    assert earned(*args) == 0.8 + 0.5 * 0.8
    assert earned(*args, rules="legacy") == 0.8 + 0.8


def test_equal_names_pair_first_then_the_nearest(earned):
    assert earned(CHAIN, [on_go("F0"), on_go("F1")], [on_go("F1"), on_go("F2")]) == 1 + 0.64
    assert earned(CHAIN, [on_go("F0"), on_go("F4")], [on_go("F3")]) == 0.8


def test_a_tie_goes_to_the_first_gold_name(earned):
    assert earned(CHAIN, [on_go("F2", "x"), on_go("F0")], [on_go("F1", "x")]) == 0.8


def test_frames_still_pair_when_only_arguments_count(earned):
    assert earned(CHAIN, [on_go("F0", "x")], [on_go("F1", "x")], only="arguments") == 0.8


def test_a_namesake_further_off_does_not_take_an_fes_partner(earned):
    links = [("A", "B", ["xy"]), ("A", "C", ["x"]), ("C", "B", ["x"])]
    assert earned(links, [on_go("A", "x")], [frame("B", "go", x="far", y="far")]) == 0.8 + 0.5 * 0.8
