"""Each reader refuses a sentence with too many labels before it has made them all."""

import pytest

import framecmp
from framecmp import limits
from framecmp.files.source import Source
from framecmp.formats import layouts
from framecmp.formats.format import ReadOptions
from framecmp.notices import Notices
from tests import writers

WRITERS = {
    writers.tiger: "tiger",
    writers.huric: "huric",
    writers.sesame: "sesame",
    writers.bio: "bio",
    writers.conll2009: "conll2009",
    writers.frame_elements: "frame-elements",
    writers.semafor_json: "semafor-json",
    writers.lome: "lome",
    writers.framenet_parser: "framenet-parser",
    writers.frame_semantic_transformer: "frame-semantic-transformer",
    writers.brasil: "brasil",
    writers.cfn: "cfn",
}


@pytest.mark.parametrize("writer", WRITERS)
def test_the_reader_itself_keeps_to_the_limit(write, monkeypatch, writer):
    def read(roles):
        """Without the check that every sentence gets once it is whole."""
        sentences = [(list("abcdefgh"), [("Age", [0], [("Entity", at, at) for at in range(1, roles + 1)])])]
        source, texts = (Source(write(each(sentences)), Notices()) for each in (writer, writers.token_lines))
        return list(next(layouts(WRITERS[writer])).read(source, ReadOptions(texts)))

    monkeypatch.setattr(limits, "SENTENCE_LABELS", 5)
    assert len(read(4)[0].annotations[0].labels) == 4
    with pytest.raises(framecmp.InputError, match="past the limit of 5 labels"):
        read(5)


def test_a_tiger_node_with_gaps_is_refused_before_a_later_fault_is_reached(write):
    """Each of its 200 uses has 100 pieces."""
    content = writers.tiger([(["w"] * 200, [("Age", [0], [("Entity", 0, 199)] * 200 + [("Last", 999, 999)])])])
    for odd in range(1, 200, 2):
        content = content.replace(f'<edge idref="s1_{odd}"/>', "")
    with pytest.raises(framecmp.InputError, match="past the limit of 10,000 labels"):
        list(framecmp.read(write(content)))


def test_a_block_of_long_lines_is_refused(write, monkeypatch):
    monkeypatch.setattr(limits, "RECORD_CHARACTERS", 1000)
    with pytest.raises(framecmp.InputError, match=":2: this block of lines is past the limit"):
        list(framecmp.read(write(writers.bio([(["w" * 93] * 10, [])]))))


@pytest.mark.parametrize("writer", [writer for writer in WRITERS if writer is not writers.frame_elements])
def test_every_format_keeps_to_the_limit_of_words(write, monkeypatch, writer):
    monkeypatch.setattr(limits, "SENTENCE_WORDS", 20)
    assert len(list(framecmp.read(write(writer([(["a"] * 20, [("Age", [0], [])])]))))) == 1
    with pytest.raises(framecmp.InputError, match="past the limit of 20 words"):
        list(framecmp.read(write(writer([(["a"] * 21, [("Age", [0], [])])]))))
