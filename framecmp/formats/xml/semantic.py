"""Read and write semantic XML, the graph format of SemEval-2007."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from typing import IO, Any

from lxml import etree

from framecmp import limits
from framecmp.files.source import Source
from framecmp.files.xml_stream import Element, line_in, line_of, lines_in, local_name, serialised, xml_safe
from framecmp.formats.format import LEXUNIT_ROOTS, FilePreview, Format
from framecmp.formats.xml.sentences import sentence_elements
from framecmp.graph.sentence import SemanticSentence
from framecmp.graph.written import Edge, Word, standard_names
from framecmp.model import Traits

_KNOWN = ("W", "P", "s", "E")


def _recognises(preview: FilePreview) -> bool:
    root, sentence, parts = preview.xml
    if sentence != "sentence" or root in (*LEXUNIT_ROOTS, "huricExample"):
        return False
    return bool(parts & {"words", "non-terminals"} or not parts & {"text", "annotationSet", "annotationSets"})


def read(source: Source) -> Iterator[SemanticSentence]:
    for element, document in sentence_elements(source, with_text=False):
        yield read_sentence(element, source, document)


def read_sentence(element: Element, source: Source, document: str = "") -> SemanticSentence:
    line = line_in(source, element)
    name = element.get("ID") or standard_names(dict(element.items()), line, source.report).get("ID", "")
    sentence = SemanticSentence(file=source.name, line=line, id=name, document=document, words=[], nodes=[])
    has_words = False
    for part in element:
        part_name = part.tag if part.tag in ("words", "non-terminals") else local_name(part)
        if part_name == "words":
            has_words = True
            source.check_size(line, len(sentence.words) + len(part), limits.SENTENCE_WORDS, "words")
            _read_words(part, sentence, source)
        elif part_name == "non-terminals":
            source.check_size(line, len(sentence.nodes) + len(part), limits.SENTENCE_NODES, "phrases")
            _read_nodes(part, sentence, source)
        else:
            _skip(part, source)
            _note_lost_frames(part, sentence)
    if not has_words:
        source.fault(line, sentence.locate("there is no <words> element; list the words"), "content")
    return sentence


def _read_words(parent: Element, sentence: SemanticSentence, source: Source) -> None:
    elements = list(parent.iterchildren("{*}W"))
    if len(elements) < len(parent):
        for element in parent:
            if local_name(element) != "W":
                _skip(element, source)
    words: list[Any] = [(w.get(b"ID"), w.get(b"form"), w.get(b"start"), w.get(b"end")) for w in elements]
    if not all(map(all, words)):
        words = [word if all(word) else _irregular_word(w, source) for word, w in zip(words, elements, strict=True)]
    sentence.words += words
    sentence.word_lines += lines_in(source, elements)


def _read_nodes(parent: Element, sentence: SemanticSentence, source: Source) -> None:
    is_batch, before = source.held is not None, source.lines_before  # A batch is short, so `sourceline` is right.
    element: Any
    for element in parent:
        if element.tag != "P" and local_name(element) not in ("P", "s"):
            _skip(element, source)
            _note_lost_frames(element, sentence)
            continue
        edges: list[Edge] = []
        for edge in element:
            if edge.tag != "E" and local_name(edge) != "E":
                _skip(edge, source)
                continue
            edges.append((dict(edge.items()), before + edge.sourceline if is_batch else line_of(edge)))
            if len(edge):
                for inner in edge:
                    _skip(inner, source)
        line = before + element.sourceline if is_batch else line_of(element)
        sentence.nodes.append((dict(element.items()), line, edges))


def _skip(element: Element, source: Source) -> None:
    """Skip an element that is not expected here. Report it if it is a W, P or E, or has one inside."""
    name = local_name(element)
    if name in _KNOWN:
        problem = f"a <{name}> cannot stand here: W goes in <words>, P in <non-terminals>, and E in a P"
        source.fault(line_in(source, element), problem, "content")
    elif next(element.iter("{*}W", "{*}P", "{*}E"), None) is not None:
        source.count(line_in(source, element), "unknown elements that were ignored with the W, P or E inside them")


def _note_lost_frames(unknown: Element, sentence: SemanticSentence) -> None:
    if any(name.lower() == "frame" for element in unknown.iter() for name in element.attrib):
        sentence.unread = f"<{local_name(unknown)}> is unknown; write each frame as a P in <non-terminals>"


def _irregular_word(element: Element, source: Source) -> Word:
    """Read a W that lacks an attribute, or has one in another letter case."""
    line = line_in(source, element)
    found = standard_names(dict(element.items()), line, source.report)
    if not found.get("ID"):
        source.fault(line, "a W has no ID; give it one", "ID")
    name = found.get("ID") or f"the W on line {line}"
    return name, found.get("form", ""), found.get("start", ""), found.get("end", "")


def write(sentences: Iterable[SemanticSentence], stream: IO[str]) -> None:
    stream.write('<?xml version="1.0" encoding="UTF-8"?>\n<corpus>\n')
    for sentence in sentences:
        element = etree.Element("sentence", ID=xml_safe(sentence.id))
        words = etree.SubElement(element, "words")
        for name, form, start, end in sentence.words:
            etree.SubElement(words, "W", {"ID": name, "start": start, "end": end, "form": xml_safe(form)})
        nodes = etree.SubElement(element, "non-terminals")
        for attributes, _, edges in sentence.nodes:
            node = etree.SubElement(nodes, "P", _safe(attributes))
            for edge, _ in edges:
                etree.SubElement(node, "E", _safe(edge))
        stream.write(serialised(element, 1))
    stream.write("</corpus>\n")


def _safe(attributes: dict[str, str]) -> dict[str, str]:
    return {name: xml_safe(value) for name, value in attributes.items()}


FORMAT = Format(
    "semantic",
    _recognises,
    lambda source, _: read(source),
    Traits(graphs=True, supports=True),
    marks=("sentence", "words", "non-terminals"),
    can_be_cut=True,
)
