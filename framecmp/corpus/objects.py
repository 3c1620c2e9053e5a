"""What a caller holds in memory: records, sentences from `read` or NLTK, and frame-semantic-transformer's results."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping
from typing import Any

from lxml import etree

from framecmp.errors import InputError, UsageError
from framecmp.files.dataframes import Held, as_json, has_method, is_json, rows_of
from framecmp.files.source import Source
from framecmp.files.xml_stream import LAST_EXACT_LINE, Element, xml_safe
from framecmp.formats.format import SYSTEM, Fields, Format, ReadOptions, check_spans
from framecmp.formats.json import answers, frame_semantic_transformer, jsonl, sentence_from
from framecmp.formats.xml import fulltext, lexunit
from framecmp.graph.sentence import AnySentence
from framecmp.model import SpanSentence
from framecmp.notices import Notices

# What a sentence of NLTK's holds, level by level, and the attributes that count.
_NLTK_PARTS = {"sentence": "annotationSet", "annotationSet": "layer", "layer": "label"}
_NLTK_ATTRIBUTES = ("ID", "frameName", "luName", "name", "rank", "start", "end", "itype", "status")
_NOT_FROM_NLTK = (
    "this is one of NLTK's objects, but no sentence; "
    "give a document's `sentence`, a lexical unit's `exemplars`, or an annotation set's `sent`"
)


def hold(data: object, name: str) -> Held:
    """Take a list, generator or table of records. In errors, `name` stands for the file."""
    if isinstance(data, Held):
        return data
    if _is_sentence(data):
        raise UsageError(f"{name} is a single sentence; put it in a list")
    try:
        rows = rows_of([data] if isinstance(data, Mapping) and "_type" in data else data)
        # A generator may fill one dict again and again, so its records are copied.
        held = rows if isinstance(rows, Held) else _read_all(rows, name, copies=rows is data and type(data) is not list)
    except UsageError as error:
        raise UsageError(f"{name} {error}") from None
    if not held:
        advice = "has this generator been read before?" if isinstance(data, Iterator) else "give at least one"
        raise InputError(name, 1, f"there is no record; {advice}")
    return held


def _read_all(rows: Iterable[Any], name: str, copies: bool) -> Held:
    held = Held()
    for number, row in enumerate(rows, 1):
        if type(row) is dict and "layer" not in row and "annotationSet" not in row:
            held.append(as_json(row) if copies or not is_json(row) else row)
        else:
            held.append(row if _is_sentence(row) else _as_record(row, name, number))
            held.has_sentences |= _is_sentence(row)
    return held


def _is_sentence(given: object) -> bool:
    is_from_nltk = isinstance(given, Mapping) and "annotationSet" in given and "frames" not in given
    return is_from_nltk or isinstance(given, AnySentence)


def format_of_sentences(source: Source, name: str | None, fields: Fields) -> Format:
    """Return the format of a list that holds sentences."""
    if name or fields:
        raise UsageError(f"{source.name} holds sentences that are read already; give no format or fields for it")

    def read(notices: Notices) -> Iterator[AnySentence]:
        return (sentence_of(given, source.name, number, notices) for number, given in enumerate(source.table, 1))

    first = next(read(Notices()))
    return Format(
        first.format, lambda _: False, lambda *_: read(source.notices), first.traits, yields_sentence_objects=True
    )


def sentence_of(given: Any, name: str, number: int, notices: Notices) -> AnySentence:
    """Return one record or sentence as a sentence. In messages, `name` and `number` stand for file and line."""
    if isinstance(given, AnySentence):
        return given
    source = Source(name, notices)
    sentence, format = (_from_nltk if _is_sentence(given) else _from_record)(given, source, number)
    sentence.format, sentence.traits = format.name, format.traits
    check_spans(sentence, source)
    return sentence


def _from_record(given: Any, source: Source, number: int) -> tuple[SpanSentence, Format]:
    try:
        record = _as_record(given, source.name, number)
    except InputError as error:
        raise UsageError(str(error)) from None
    if "sentence" in record and "text" not in record and "tokens" not in record:
        return sentence_from(
            record, source, number, frame_semantic_transformer.build
        ), frame_semantic_transformer.FORMAT
    options = ReadOptions(fields=Fields(flag=""), side=SYSTEM, may_lack_text=True)
    if isinstance(record, dict) and answers.holds_answers(record, record.get("id"), options):
        raise UsageError(
            f"{source.name}:{number}: this is an answer to a question, and answers are scored all at once. "
            'Pass them to framecmp.score, or give the record its "text"'
        )
    builder = jsonl.SentenceBuilder(options)
    sentence = sentence_from(record, source, number, builder.build)
    builder.finish(source, is_table=False)
    return sentence, jsonl.WITH_TEXT


def _as_record(given: Any, name: str, number: int) -> Any:
    """Return a dict, a row of a table or a parser's result as a JSON value."""
    kind = given.get("_type") if isinstance(given, Mapping) else None  # NLTK's name for it.
    has_layers = isinstance(given, Mapping) and isinstance(given.get("layer"), list)
    if kind in ("fulltext_annotation", "lu", "frame") or (has_layers and (kind or not {"frames", "target"} & {*given})):
        raise InputError(name, number, _NOT_FROM_NLTK)
    record = as_json(given._asdict() if has_method(given, "_asdict") else given)
    if isinstance(record, dict | list):
        return record
    try:
        return as_json({"sentence": given.sentence, "frames": [_as_frame(frame) for frame in given.frames]})
    except (AttributeError, KeyError, TypeError):
        expected = "a dict, a sentence from framecmp.read or from NLTK, or a result of frame-semantic-transformer"
        raise InputError(name, number, f"expected {expected}, found {type(given).__name__}") from None


def _as_frame(frame: Any) -> dict[str, Any]:
    roles = [{"name": role.name, "text": role.text} for role in frame.frame_elements]
    return {"name": frame.name, "trigger_location": frame.trigger_location, "frame_elements": roles}


def _from_nltk(given: Any, source: Source, number: int) -> tuple[SpanSentence, Format]:
    """Rebuild the XML that the sentence came from, and read that, so that it scores exactly as its file does."""
    element = _element("sentence", given, min(number, LAST_EXACT_LINE))
    etree.SubElement(element, "text").text = xml_safe(given["text"])
    frame, unit = (given["frame"]["name"], given["LU"]["name"]) if "LU" in given else ("", "")
    sentence = fulltext.SentenceReader(source, ReadOptions(), frame, unit).read(element, source.base_name)
    assert sentence is not None  # It has its text.
    return sentence, lexunit.LAYOUTS[0] if "LU" in given else fulltext.RELEASE


def _element(tag: str, given: Mapping[str, Any], line: int) -> Element:
    element = etree.Element(tag, {key: xml_safe(str(given[key])) for key in _NLTK_ATTRIBUTES if key in given})
    element.sourceline = line  # type: ignore[misc]
    if inner := _NLTK_PARTS.get(tag):
        element.extend(_element(inner, part, line) for part in given[inner])
    return element
