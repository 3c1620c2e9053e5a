import pytest

from tests.helpers import LEXICON, annotation, fulltext, giving, layer, run, semantic, theme


@pytest.fixture
def legacy(write):
    def lines(gold, system, *flags):
        lexicon = LEXICON / "frames.xml", LEXICON / "frRelation.xml"
        return run("legacy", "-e", *flags, *lexicon, write(gold), write(system)).stdout.splitlines()

    return lines


def frames(names):
    return semantic(
        "".join(f'<P ID="p{n}" Frame="{name}" Target="w{n}"/>' for n, name in enumerate(names, 1)), text="x " * 128
    )


def test_f_comes_from_precision_and_recall(legacy):
    # 2 * 41 / 128 is exactly 0.640625, which rounds to even. By way of P and R it is a little more.
    precision, recall = 41 / 43, 41 / 85
    assert 2 * precision * recall / (precision + recall) > 0.640625
    lines = legacy(frames("A" * 85), frames("A" * 41 + "B" * 2), "-s")
    assert [line.split()[-1] for line in (lines[0], lines[-1])] == ["Fscore=0.64063"] * 2


def test_the_command_line_is_echoed_as_by_perl(legacy):
    content = semantic(theme("w7"))
    assert legacy(content, content, "-na", "-c", "a cache")[0] == "Command: fnSemScore.pl -c a cache -e -n "


def test_targets_and_supports_in_the_verbose_report(legacy):
    content = semantic('<P ID="g" Frame="Age" Target="w5, w6"/><P ID="s" Supp="w2, w3"><E Ref="w5"/></P>')
    labels = [line[:82].rstrip() for line in legacy(content, content, "-v") if line.startswith("matching")]
    assert labels == ["matching: w2,w3=SU Supp;w5", "matching: w5,w6=FR Age"]


def test_a_frame_has_no_points_among_arguments(legacy):
    content = semantic(theme("w7"))
    assert "matching: w2=FR Giving" in map(str.rstrip, legacy(content, content, "-va"))


TARGET, THEME = layer("Target", ("Target", 6, 9)), ("Theme", 11, 11)
DATE = annotation("", layer("NER", ("date", 0, 4)))


@pytest.mark.parametrize(
    ("content", "points"),
    [
        (fulltext(annotation("Giving", layer("Target"), TARGET, layer("FE", THEME))), "2.0/2.0"),
        (fulltext(annotation("Age", TARGET), annotation("Giving", layer("FE", THEME)), DATE), "1.5/2.5"),
        (fulltext(annotation("Giving", TARGET, layer("FE", THEME, rank=0))), "2.0/2.0"),
        (fulltext(annotation("Giving", TARGET, layer("FE", THEME), layer("FE", ("Theme", 13, 16)))), "2.0/2.0"),
        (semantic(giving(more='<P ID="x"><E FE="Theme" Ref="w7"/></P>')), "1.0/1.0"),
        (semantic('<P ID="s" Supp="w2"/>'), "0.5/0.5"),
    ],
)
def test_the_odd_inputs_that_the_manual_names(legacy, content, points):
    assert legacy(content, content)[-1].count(f"({points})") == 2
