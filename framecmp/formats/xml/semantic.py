"""Read and write semantic XML, the graph format of SemEval-2007."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from itertools import chain
from operator import itemgetter
from typing import IO

from lxml import etree

from framecmp import limits
from framecmp.errors import Fault
from framecmp.files.source import Source
from framecmp.files.xml_stream import gathered, xml_safe
from framecmp.formats.format import LEXUNIT_ROOTS, FilePreview, Format, ReadOptions
from framecmp.formats.xml.sentences import document_name, serialised, start_tag_lines
from framecmp.graph.phrases import Edge, Node, Word, standard_names
from framecmp.graph.sentence import SemanticSentence
from framecmp.model import Traits

_SKIPPED = "(skipped)"  # Stands for the name of an element that is not expected where it is, or lies inside such a one.
_DEEPEST = 256  # libxml2 checks this limit of its own only while it builds a tree.
_as_word = itemgetter("ID", "form", "start", "end")


def _recognises(preview: FilePreview) -> bool:
    root, sentence, parts = preview.xml
    if sentence != "sentence" or root in (*LEXUNIT_ROOTS, "huricExample"):
        return False
    return bool(parts & {"words", "non-terminals"} or not parts & {"text", "annotationSet", "annotationSets"})


def read(source: Source, options: ReadOptions) -> Iterator[SemanticSentence]:
    for written in gathered(source, "sentence", lambda data: _Gatherer(data, source)):
        yield _sentence(written, source, options.with_items)


@dataclass(slots=True)
class _Written:
    """What a <sentence> holds."""

    attributes: dict[str, str]
    line: int
    document: str
    has_words: bool = False
    words: list[dict[str, str]] = field(default_factory=list)
    word_lines: list[int] = field(default_factory=list)
    nodes: list[Node] = field(default_factory=list)
    misplaced: list[Fault] = field(default_factory=list)
    hiding_lines: list[int] = field(default_factory=list)  # Of the unknown elements with a W, P or E inside.
    unread: str = ""


class _Gatherer:
    """lxml calls `start` and `end` for each element."""

    def __init__(self, data: bytes, source: Source) -> None:
        self._source = source
        self.found: list[_Written] = []
        self._lines = start_tag_lines(data)
        self._open = [""]  # The names of the open elements. Outside a sentence, all but a document's are "".
        self._documents = [""]
        self._sentence = _Written({}, 1, "")
        self._edges: list[Edge] = []
        self._skipped = "", 0, ""  # The name, line and parent of the outermost element that is being skipped.

    def start(self, tag: str, attributes: dict[str, str]) -> None:
        name = tag if len(tag) == 1 else tag.rpartition("}")[2]
        line, parent = next(self._lines), self._open[-1]
        # For no attributes, lxml gives an empty mapping that is no dict.
        if name == "W" and parent == "words":
            self._sentence.words.append(attributes or {})
            self._sentence.word_lines.append(line)
        elif name == "E" and parent == "P":
            self._edges.append((attributes or {}, line))
        elif parent == "non-terminals" and name in ("P", "s"):
            name, self._edges = "P", []
            self._sentence.nodes.append((attributes or {}, line, self._edges))
        elif parent == "sentence" and name in ("words", "non-terminals"):
            self._sentence.has_words |= name == "words"
        elif len(self._open) > _DEEPEST:
            raise self._source.error(line, f"ill-formed XML: it is nested over {_DEEPEST} deep; mend the XML here")
        elif parent not in ("", "document"):
            self._skip(name, attributes, line, parent)
            name = _SKIPPED
        elif name == "sentence":
            self._sentence = _Written(attributes or {}, line, self._documents[-1])
        elif name == "document":
            self._documents.append(attributes.get("name") or attributes.get("ID", ""))
        else:
            name = ""
        self._open.append(name)

    def end(self, _: str) -> None:
        name = self._open.pop()
        if name == "sentence":
            self.found.append(self._sentence)
        elif name == "document":
            self._documents.pop()

    def close(self) -> None:
        self._lines = iter(())  # They refer to the whole file, and the parser lives until the next garbage collection.

    def _skip(self, name: str, attributes: dict[str, str], line: int, parent: str) -> None:
        """Note what is lost with an element that is not expected here."""
        sentence = self._sentence
        if parent != _SKIPPED:
            self._skipped = name, line, parent
        outermost, first_line, holder = self._skipped
        if name == "sentence":
            sentence.misplaced.append(Fault(line, "a <sentence> cannot stand in another; close that first", "content"))
        elif outermost not in ("W", "P", "s", "E"):
            if name in ("W", "P", "E") and first_line not in sentence.hiding_lines[-1:]:
                sentence.hiding_lines.append(first_line)
        elif parent != _SKIPPED:
            problem = f"a <{name}> cannot stand here: W goes in <words>, P in <non-terminals>, and E in a P"
            sentence.misplaced.append(Fault(line, problem, "content"))
        if holder in ("sentence", "non-terminals") and any(key.lower() == "frame" for key in attributes):
            sentence.unread = f"<{outermost}> is unknown; write each frame as a P in <non-terminals>"


def _sentence(written: _Written, source: Source, with_items: bool) -> SemanticSentence:
    line, word_lines = written.line, written.word_lines
    source.check_size(line, len(written.words), limits.SENTENCE_WORDS, "words")
    source.check_size(line, len(written.nodes), limits.SENTENCE_NODES, "phrases")
    for fault in written.misplaced:
        source.report(fault)
    for at in written.hiding_lines:
        source.count(at, "unknown elements that were ignored with the W, P or E inside them")
    words = _words(written, source)
    one_to_a_line = range(word_lines[0], word_lines[0] + len(word_lines)) if word_lines else ()
    sentence = SemanticSentence(
        file=source.name,
        line=line,
        id=written.attributes.get("ID") or standard_names(written.attributes, line, source.report).get("ID", ""),
        document=document_name(source, written.document),
        unread=written.unread,
        words=words,
        nodes=written.nodes,
        word_lines=one_to_a_line if word_lines == list(one_to_a_line) else word_lines,
    )
    if len(sentence.packed_words) > limits.SENTENCE_CHARACTERS:  # The forms alone are shorter.
        source.check_size(line, sum(len(word[1]) for word in words), limits.SENTENCE_CHARACTERS, "characters")
    if not written.has_words:
        source.fault(line, sentence.locate("there is no <words> element; list the words"), "content")
    if with_items:
        sentence.prepare_items(words, written.nodes)
    return sentence


def _words(written: _Written, source: Source) -> list[Word]:
    try:
        words: list[Word] = list(map(_as_word, written.words))
        if all(chain.from_iterable(words)):
            return words
    except KeyError:
        pass
    return [_irregular_word(*each, source) for each in zip(written.words, written.word_lines, strict=True)]


def _irregular_word(attributes: dict[str, str], line: int, source: Source) -> Word:
    """Read a W that may lack an attribute, or have one in another letter case."""
    found = standard_names(attributes, line, source.report)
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
