"""A sentence that is too large is refused before its content is read. So the faults inside it are never reached."""

import pytest

import framecmp
from framecmp import limits
from framecmp.validation.schema import Schemas
from tests.helpers import giving, run, semantic, sentence_xml

WORDS = "<W/>" * (limits.SENTENCE_WORDS + 1)
PHRASES = "<P><W/></P>" * (limits.SENTENCE_NODES + 1)
HALF_OF_THE_LABELS = "<label/>" * (limits.SENTENCE_LABELS // 2 + 1)


def fulltext(text, layers):
    sentence = f'<sentence><text>{text}</text><annotationSet frameName="Giving">{layers}</annotationSet></sentence>'
    return f"<fullTextAnnotation>{sentence}</fullTextAnnotation>"


TOO_LARGE = {
    "20,000 words": f"<corpus><sentence><words>{WORDS}</words></sentence></corpus>",
    "100,000 phrases": semantic(PHRASES),
    "100,000 characters": fulltext("a" * (limits.SENTENCE_CHARACTERS + 1), '<layer name="FE"><label/></layer>'),
    "10,000 labels": fulltext("a", f'<layer name="FE">{HALF_OF_THE_LABELS * 2}</layer>'),
}


@pytest.mark.parametrize("limit", TOO_LARGE)
def test_the_limit_comes_before_the_faults_inside(write, limit):
    with pytest.raises(framecmp.InputError, match=f"past the limit of {limit}"):
        list(framecmp.read(write(TOO_LARGE[limit])))


def test_the_words_of_a_graph_are_limited_in_length_too(write):
    with pytest.raises(framecmp.InputError, match="past the limit of 100,000 characters"):
        list(framecmp.read(write(semantic("", text="a" * limits.SENTENCE_CHARACTERS + " a"))))


def test_nesting_is_limited_in_a_later_sentence(write):
    with pytest.raises(framecmp.InputError, match=r":5: .*256"):
        list(framecmp.read(write(semantic(giving(), " " * 50_000 + "<a>" * 300 + "</a>" * 300))))


def test_labels_are_counted_over_all_layers_of_one_sentence(write):
    layer = '<layer name="FE">' + HALF_OF_THE_LABELS.replace("/>", ' name="A" start="0" end="0"/>') + "</layer>"
    target = '<layer name="Target"><label name="Target" start="0" end="0"/></layer>'
    two_sentences = f"<corpus>{fulltext('a', target + layer) * 2}</corpus>"
    assert len(list(framecmp.read(write(two_sentences)))) == 2
    with pytest.raises(framecmp.InputError, match="10,000 labels"):
        list(framecmp.read(write(fulltext("a", f'{layer}<layer name="FE">{HALF_OF_THE_LABELS}</layer>'))))


def test_validate_keeps_a_sentence_that_is_too_large_from_the_schemas(write, monkeypatch):
    checked = []
    monkeypatch.setattr(Schemas, "check", lambda _, sentence: checked.append(sentence.get("ID")) or ([], []))
    small = sentence_xml(giving())
    result = run("validate", write(f'<c>{small * 2}<sentence ID="large"><words>{WORDS}</words></sentence></c>'))
    assert "past the limit of 20,000 words" in result.stdout
    assert checked == ["s", "s"]
