import re
from itertools import islice

import pytest
from hypothesis import given
from hypothesis import strategies as st
from lxml import etree

import framecmp
from framecmp.formats.xml.sentences import start_tag_lines
from tests.helpers import SAMPLES, giving, run, semantic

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


MARKUP = [
    "<a/>",
    "<a></a>",
    "<a\n b='1'/>",
    '<a b="1"\r\n\r\n>x > y\n</a\n>',
    "\n",
    "<!-- <a/>\n<a> -->",
    "<![CDATA[<a/>\n]]>",
    "<?note <a/>\n?>",
    " " * 40_000,
]


@given(st.lists(st.sampled_from(MARKUP), max_size=12))
def test_the_lines_of_start_tags_are_those_of_a_tree(parts):
    doctype = '<?xml version="1.0"?>\n<!DOCTYPE c [\n<!-- it\'s -->\n<!ENTITY e "<a/>\n>">\n<!ELEMENT c ANY>]>\n'
    data = f"{doctype}<c>{''.join(parts)}<end/></c>".encode()
    expected = [element.sourceline for element in etree.fromstring(data).iter(etree.Element)]
    assert list(islice(start_tag_lines(data), len(expected))) == expected


@pytest.mark.parametrize("name", ["system.tiger.xml", "system.hrc", "system.lexunit.xml", "system.xml", "gold.xml"])
@pytest.mark.parametrize("line_end", ["\n", ""])
def test_every_xml_format_has_the_right_lines_far_down(write, name, line_end):
    content = re.sub(r"<[?!].*?>", "", (SAMPLES / "spans" / name).read_text(encoding="utf-8"), flags=re.DOTALL)
    content = re.sub(r">\s*\n\s*<", f">{line_end}<", content.strip())

    def lines(blank_lines):
        found = framecmp.read(write("\n" * blank_lines + content))
        return [each.line - blank_lines for sentence in found for each in (sentence, *sentence.annotations)]

    assert lines(70_000) == lines(0)
