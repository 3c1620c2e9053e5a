"""Sentences that a caller holds in memory: dicts, NLTK's, and frame-semantic-transformer's results."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

from lxml import etree

from framecmp.corpus.recognition import check_spans
from framecmp.errors import UsageError
from framecmp.files.json_stream import as_json
from framecmp.files.line_numbers import LAST_EXACT_LINE
from framecmp.files.source import Source
from framecmp.files.xml_stream import Element, xml_safe
from framecmp.formats.fields import Fields
from framecmp.formats.json import frame_semantic_transformer, jsonl
from framecmp.formats.json.sentences import Record, sentence_from
from framecmp.formats.xml import fulltext, lexunit
from framecmp.formats.xml.annotation_sets import SentenceReader
from framecmp.graph.sentence import AnySentence
from framecmp.model import SpanSentence
from framecmp.notices import Notices

# What a sentence of NLTK's holds, level by level, and the attributes that count.
_NLTK_PARTS = {"sentence": "annotationSet", "annotationSet": "layer", "layer": "label"}
_NLTK_ATTRIBUTES = ("ID", "frameName", "luName", "name", "rank", "start", "end", "itype")


def sentence_of(given: object, name: str, number: int, notices: Notices) -> AnySentence:
    """In messages, `name` and `number` stand for file and line."""
    if isinstance(given, AnySentence):
        return given
    source = Source(name, notices)
    if isinstance(given, Mapping) and "annotationSet" in given and "frames" not in given:
        sentence = _from_nltk(given, source, number)
    elif isinstance(given, Mapping) and ("text" in given or "sentence" not in given) and "layer" not in given:
        sentence = sentence_from(as_json(given), source, number, jsonl.Records(Fields(flag="")).build)
    else:
        sentence = sentence_from(as_json(_as_result(given)), source, number, frame_semantic_transformer.build)
        sentence.traits = frame_semantic_transformer.FORMAT.traits
    check_spans(sentence, source)
    return sentence


def _as_result(given: Any) -> Mapping[str, Any]:
    if isinstance(given, Mapping) and "sentence" in given:
        return given
    try:
        return {"sentence": given.sentence, "frames": [_as_frame(frame) for frame in given.frames]}
    except (AttributeError, KeyError, TypeError):
        raise UsageError(
            "expected a sentence from framecmp.read or from NLTK, a dict, or a result of "
            f"frame-semantic-transformer, found {type(given).__name__}"
        ) from None


def _as_frame(frame: Any) -> Record:
    roles = [{"name": role.name, "text": role.text} for role in frame.frame_elements]
    return {"name": frame.name, "trigger_location": frame.trigger_location, "frame_elements": roles}


def _from_nltk(given: Mapping[str, Any], source: Source, number: int) -> SpanSentence:
    """By way of the XML that it came from, so that it scores exactly as its file does."""
    element = _element("sentence", given, min(number, LAST_EXACT_LINE))
    etree.SubElement(element, "text").text = xml_safe(given["text"])
    is_exemplar = "LU" in given
    frame, unit = (given["frame"]["name"], given["LU"]["name"]) if is_exemplar else ("", "")
    sentence = SentenceReader(source, True, frame, unit).read(element, source.base_name)
    assert sentence is not None  # It has its text.
    sentence.traits = lexunit.TRAITS if is_exemplar else fulltext.RELEASE.traits
    return sentence


def _element(tag: str, given: Mapping[str, Any], line: int) -> Element:
    element = etree.Element(tag, {key: xml_safe(str(given[key])) for key in _NLTK_ATTRIBUTES if key in given})
    element.sourceline = line  # type: ignore[misc]
    if inner := _NLTK_PARTS.get(tag):
        element.extend(_element(inner, part, line) for part in given[inner])
    return element
