import pytest

import framecmp
from tests.helpers import giving, run, semantic

FAR = "\n" * 70_000
TAGS = "<P></P><label></label>"


@pytest.mark.parametrize(
    ("written", "text"),
    [
        (f"<text><![CDATA[{TAGS}]]></text>", TAGS),
        (f"<text><![CDATA[</text>{TAGS}]]></text>", f"</text>{TAGS}"),
        (f"<text>a{TAGS}b</text>", "ab"),
        (f"<text>a<!-- </text> -->{TAGS}b</text>", "ab"),
        (f"<text>a<?note </text>?>{TAGS}b</text>", "ab"),
        (f"<text>a<text/><text></text>{TAGS}b</text>", "ab"),
        (f'<text note="/>">{TAGS}b</text>', "b"),
        (f'<n:text xmlns:n="urn:example">a{TAGS}b</n:text>', "ab"),
    ],
)
def test_text_is_never_altered(write, written, text):
    content = f"<c>{FAR}<sentence>{written}</sentence></c>"
    assert [sentence.text for sentence in framecmp.read(write(content))] == [text]


def test_an_entity_is_never_altered(write):
    content = f'{FAR}<!DOCTYPE c [<!ENTITY e "a{TAGS}b">]><c><sentence><text>&e;</text></sentence></c>'
    assert [sentence.text for sentence in framecmp.read(write(content))] == ["ab"]


def test_a_far_fault_has_its_line(write):
    content = semantic(giving('<E Ref="nothing"/>')).replace("\n", FAR, 1)
    assert ":70002: " in run("validate", write(content)).stdout
