from contextlib import suppress

import pytest
from hypothesis import given, settings

import framecmp
from framecmp.files.source import Source
from framecmp.formats import NAMES, layouts
from framecmp.formats.format import FilePreview
from framecmp.notices import Notices
from tests import writers
from tests.helpers import SAMPLES, annotations
from tests.strategies import span_corpora

ALL_WRITERS = {**writers.WRITERS, **writers.ROW_WRITERS, **writers.LOSSY_WRITERS}
SHIPS = (["Ships", "left"], [("Departing", [1], [("Theme", 0, 0)])])


def claims(path):
    preview = FilePreview(Source(path, Notices()))
    return [format.name for format in layouts(*NAMES) if format.recognises(preview)]


def test_each_sample_is_claimed_once_and_each_format_has_one():
    samples = [SAMPLES / "gold.xml", SAMPLES / "spans/gold.xml", *SAMPLES.glob("spans/system.*")]
    claimed = [claims(path) for path in samples]
    assert {name for (name,) in claimed} == set(NAMES)


@settings(max_examples=20)
@given(span_corpora())
def test_any_file_is_claimed_by_its_own_format_alone(write, sentences):
    for writer, name in ALL_WRITERS.items():
        for content in (sentences, [(["No", "frame"], []), *reversed(sentences)]):
            assert claims(write(writer(content))) == [name]


@pytest.mark.parametrize("writer", [each for each in ALL_WRITERS if each is not writers.frame_elements])
def test_a_file_without_frames_is_claimed_once(write, writer):
    path = write(writer([(["No", "frame"], [])]))
    assert len(claims(path)) == 1
    assert annotations(path) == [[]]


@pytest.mark.parametrize("writer", ALL_WRITERS)
def test_a_wrong_format_name_is_an_error_or_reads_the_same(write, writer):
    path, texts = write(writer([SHIPS])), write(writers.token_lines([SHIPS]))
    outcomes = []
    for name in set(NAMES) - {"semantic"}:
        with suppress(framecmp.FramecmpError):
            outcomes.append(annotations(path, format=name, sentences=texts if name == "frame-elements" else None))
    assert outcomes
    assert all(outcome == [[("Departing", "left", {"Theme": "Ships"})]] for outcome in outcomes)


@pytest.mark.parametrize(
    ("content", "words"),
    [
        ("<treebank><s><t/></s></treebank>", "root <treebank> .* nearest format is tiger"),
        ("<frame><FE/></frame>", "root <frame> .* --framenet"),
        ('{"words": [], "frame_elements": []}', 'keys "words", "frame_elements".* nearest format is framenet-parser'),
        ('{"text": "a", "label": "b"}', 'keys "text", "label".* nearest format is jsonl.* --system-fields'),
        ("[[1, 2]]", "not records with keys"),
        ("sent,label\na,b\n", 'columns "sent", "label".* nearest format is table.* --system-fields'),
        ("1\tShips" + "\t_" * 8, "10 tab-separated columns.* nearest format is conll2009"),
        ("<c><sentence><text>a</text><frame name='Age'/></sentence></c>", "annotated in another way"),
    ],
)
def test_an_unknown_file_is_described(score, content, words):
    with pytest.raises(framecmp.InputError, match=words):
        score(writers.jsonl([(["a"], [])]), content)
