"""Read and write semantic XML, the graph format of SemEval-2007."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from itertools import chain
from typing import IO, Any

from lxml import etree

from framecmp import limits
from framecmp.files.source import Source
from framecmp.files.xml_stream import Element, line_of, lines_of, local_name, serialised, xml_safe
from framecmp.formats.format import LEXUNIT_ROOTS, FilePreview, Format, ReadOptions
from framecmp.formats.xml.sentences import sentence_elements
from framecmp.graph.phrases import Node, Word, standard_names
from framecmp.graph.sentence import SemanticSentence
from framecmp.model import Traits

_KNOWN = ("W", "P", "s", "E")


def _recognises(preview: FilePreview) -> bool:
    root, sentence, parts = preview.xml
    if sentence != "sentence" or root in (*LEXUNIT_ROOTS, "huricExample"):
        return False
    return bool(parts & {"words", "non-terminals"} or not parts & {"text", "annotationSet", "annotationSets"})


def read(source: Source, options: ReadOptions) -> Iterator[SemanticSentence]:
    for element, document in sentence_elements(source):
        yield read_sentence(element, source, document, options.with_items)


def read_sentence(element: Element, source: Source, document: str = "", with_items: bool = False) -> SemanticSentence:
    line = line_of(element)
    name = element.get(b"ID") or standard_names(dict(element.items()), line, source.report).get("ID", "")
    word_elements: list[Element] = []
    words: list[Word] = []
    nodes: list[Node] = []
    unknown: list[Element] = []
    has_words = False
    for part in element[:]:
        part_name = part.tag if part.tag in ("words", "non-terminals") else local_name(part)
        if part_name == "words":
            has_words = True
            source.check_size(line, len(words) + len(part), limits.SENTENCE_WORDS, "words")
            found = _word_elements(part, source)
            word_elements += found
            words += _read_words(found, source)
        elif part_name == "non-terminals":
            source.check_size(line, len(nodes) + len(part), limits.SENTENCE_NODES, "phrases")
            nodes += _read_nodes(part, source, unknown)
        else:
            _skip(part, source)
            unknown.append(part)
    sentence = SemanticSentence(
        file=source.name,
        line=line,
        id=name,
        document=document,
        words=words,
        nodes=nodes,
        word_lines=lines_of(word_elements),
    )
    for part in unknown:
        if any(name.lower() == "frame" for inner in part.iter() for name in inner.attrib):
            sentence.unread = f"<{local_name(part)}> is unknown; write each frame as a P in <non-terminals>"
    if not has_words:
        source.fault(line, sentence.locate("there is no <words> element; list the words"), "content")
    if with_items:
        sentence.prepare_items(words, nodes)
    return sentence


def _word_elements(parent: Element, source: Source) -> list[Element]:
    elements = list(parent.iterchildren("{*}W"))
    if len(elements) < len(parent):
        for element in parent:
            if local_name(element) != "W":
                _skip(element, source)
    return elements


def _read_words(elements: list[Element], source: Source) -> list[Word]:
    words: list[Any] = [(w.get(b"ID"), w.get(b"form"), w.get(b"start"), w.get(b"end")) for w in elements]
    if all(chain.from_iterable(words)):
        return words
    return [word if all(word) else _irregular_word(w, source) for word, w in zip(words, elements, strict=True)]


def _read_nodes(parent: Element, source: Source, unknown: list[Element]) -> list[Node]:
    # lxml slices an element three times as fast as it iterates over one.
    nodes: list[Node] = []
    for element in parent[:]:
        if element.tag != "P" and local_name(element) not in ("P", "s"):
            _skip(element, source)
            unknown.append(element)
            continue
        edges = []
        for edge in element[:]:
            if edge.tag != "E" and local_name(edge) != "E":
                _skip(edge, source)
                continue
            edges.append((dict(edge.items()), line_of(edge)))
            if len(edge):
                for inner in edge:
                    _skip(inner, source)
        nodes.append((dict(element.items()), line_of(element), edges))
    return nodes


def _skip(element: Element, source: Source) -> None:
    """Skip an element that is not expected here. Report it if it is a W, P or E, or has one inside."""
    name = local_name(element)
    if name in _KNOWN:
        problem = f"a <{name}> cannot stand here: W goes in <words>, P in <non-terminals>, and E in a P"
        source.fault(line_of(element), problem, "content")
    elif next(element.iter("{*}W", "{*}P", "{*}E"), None) is not None:
        source.count(line_of(element), "unknown elements that were ignored with the W, P or E inside them")


def _irregular_word(element: Element, source: Source) -> Word:
    """Read a W that lacks an attribute, or has one in another letter case."""
    line = line_of(element)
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
    read,
    Traits(graphs=True, supports=True),
    marks=("sentence", "words", "non-terminals"),
)
