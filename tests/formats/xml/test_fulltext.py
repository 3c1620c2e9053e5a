import pytest

import framecmp

TARGET = '<layer name="Target"><label name="Target" start="4" end="7"/></layer>'


def read(write, *annotation_sets):
    sentences = "".join(f"<sentence><text>Ada gave</text>{each}</sentence>" for each in annotation_sets)
    return list(framecmp.read(write(f"<fullTextAnnotation>{sentences}</fullTextAnnotation>")))


@pytest.mark.parametrize(("layer", "tag"), [("PENN", "NNP"), ("BNC", "NP0")])
def test_parts_of_speech_are_read_from_either_layer(write, layer, tag):
    tags = f'<annotationSet><layer name="{layer}"><label name="{tag}" start="0" end="2"/></layer></annotationSet>'
    assert [sentence.tags for sentence in read(write, tags)] == [[(0, 3, tag)]]


def test_a_sentence_without_frames_is_not_annotated(write):
    sentences = read(write, f'<annotationSet frameName="Giving">{TARGET}</annotationSet>', "<annotationSet/>", "")
    assert [sentence.is_annotated for sentence in sentences] == [True, False, False]
