import pytest

import framecmp
from tests import writers
from tests.helpers import annotations, warned

SHIPS = writers.tiger([(["The", "steamships", "left", "again"], [("Departing", [2], [("Theme", 0, 1)])])])
THEME = '<fenode idref="s1_500"/>'


def with_phrases(phrases, theme):
    return SHIPS.replace("</nonterminals>", f"{phrases}</nonterminals>").replace(THEME, f'<fenode idref="{theme}"/>')


def fillers(path):
    return annotations(path)[0][0][2]


def test_a_span_is_the_words_under_its_edges(write):
    phrase = '<nt id="s1_501"><edge idref="s1_3"/><edge idref="s1_500"/><secedge idref="s1_2"/></nt>'
    assert fillers(write(with_phrases(phrase, "s1_501"))) == {"Theme": "The steamships+again"}


def test_a_deep_ladder_of_shared_nodes(write):
    rungs = "".join(f'<nt id="s1_{n}">' + f'<edge idref="s1_{n - 1}"/>' * 2 + "</nt>" for n in range(5000, 500, -1))
    assert fillers(write(with_phrases(rungs, "s1_5000"))) == {"Theme": "The steamships"}


def test_an_fe_without_words_in_its_sentence_is_a_null_instantiation(write):
    assert fillers(write(SHIPS.replace(THEME, ""))) == {}
    sentences = framecmp.read(write(with_phrases("", "s7_3")))
    assert [a.labels for sentence in sentences for a in sentence.annotations] == [[]]
    assert warned(sentences, "nodes of other sentences")


@pytest.mark.parametrize(("first", "expected"), [("steam", "ships"), ("vapour", "steamships")])
def test_the_parts_of_a_compound(write, first, expected):
    parts = f'<part id="s1_1_s0" word="{first}"/><part id="s1_1_s1" word="ships"/>'
    split = f'<splitwords><splitword idref="s1_1">{parts}</splitword></splitwords></sem>'
    assert fillers(write(with_phrases("", "s1_1_s1").replace("</sem>", split))) == {"Theme": expected}


@pytest.mark.parametrize(
    ("phrases", "theme", "words"),
    [
        ("", "s1_9", '"s1_9" names no node'),
        ('<nt id="s1_0"/>', "s1_0", "is repeated"),
        ('<nt id="s1_501"><edge idref="s1_501"/></nt>', "s1_501", "lead back to it"),
    ],
)
def test_errors(write, phrases, theme, words):
    with pytest.raises(framecmp.InputError, match=words):
        annotations(write(with_phrases(phrases, theme)))


@pytest.mark.parametrize("name", ["Coreference", "Relativization"])
def test_the_links_of_semeval_2010_count_with_a_warning(score, name):
    result = score(SHIPS.replace("Departing", name), SHIPS, uniform=True)
    assert result.total.gold == 2
    assert warned(result, "SemEval-2010's scorer leaves them out: 1")
