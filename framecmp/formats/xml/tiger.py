"""SALSA/TIGER XML: frames whose targets and FEs name the nodes of a syntax graph."""

from __future__ import annotations

from collections.abc import Iterator
from graphlib import CycleError, TopologicalSorter

from framecmp import limits
from framecmp.files.source import Source
from framecmp.files.xml_stream import Element, elements, line_of
from framecmp.formats.format import Format
from framecmp.formats.tokens import Tokens
from framecmp.formats.xml.sentences import required
from framecmp.model import Annotation, Range, Span, SpanSentence, bit_runs
from framecmp.notices import quote

# SemEval-2010 task 10 writes links between mentions as frames of these names.
_LINKS = ("Coreference", "Relativization")
_LINKS_COUNTED = (
    "Coreference and Relativization frames, which count here although SemEval-2010's scorer leaves them out"
)


def read(source: Source) -> Iterator[SpanSentence]:
    for element in elements(source, "s"):
        with source.record():
            yield _sentence(element, source)


def _sentence(element: Element, source: Source) -> SpanSentence:
    nodes = _Nodes(element, source)
    sentence = nodes.tokens.sentence(id=element.get("id", ""))
    for frame in element.iter("{*}frame"):
        labels = [
            (required(fe, "name", source), piece) for fe in frame.iterchildren("{*}fe") for piece in nodes.span([fe])
        ]
        if source.counts_losses:
            without_words = sum(fe.find("{*}fenode") is None for fe in frame.iterchildren("{*}fe"))
            source.leave_out(line_of(frame), "null instantiations", without_words)
        target = nodes.span(frame.findall("{*}target"))
        name = required(frame, "name", source)
        if name in _LINKS:
            source.count(line_of(frame), _LINKS_COUNTED)
        sentence.annotations.append(Annotation(name, target, labels, line_of(frame)))
    return sentence


class _Nodes:
    """The words under each node of one sentence, as a bit set with one bit for each word."""

    def __init__(self, sentence: Element, source: Source) -> None:
        self._source, line = source, line_of(sentence)
        words, phrases = list(sentence.iter("{*}t")), list(sentence.iter("{*}nt"))
        if not words:
            raise source.error(line, "this <s> has no words; list them as <t> in its <graph>")
        source.check_size(line, len(words), limits.SENTENCE_WORDS, "words")
        source.check_size(line, len(phrases), limits.SENTENCE_NODES, "phrases")
        self.tokens = Tokens([required(word, "word", source) for word in words], source, line)
        self._words_under: dict[str, int] = {}
        for position, word in enumerate(words):
            self._add(word, 1 << position)
        self._add_phrases(phrases)
        self._parts: dict[str, Range] = {}
        for word in sentence.iter("{*}splitword"):
            self._add_parts(word)
        self._prefixes = {node.rpartition("_")[0] for node in self._words_under}

    def span(self, holders: list[Element]) -> Span:
        """Return the words under the <fenode>s of these <fe> or <target> elements."""
        words = 0
        parts: Span = []
        for reference in (each for holder in holders for each in holder.iterchildren("{*}fenode")):
            node = required(reference, "idref", self._source)
            if node in self._parts:
                parts.append(self._parts[node])
            elif self._is_in_another_sentence(node):
                self._source.count(line_of(reference), "nodes of other sentences, left out as null instantiations are")
            else:
                words |= self._words_under[self._known(reference)]
        return [*(self.tokens.piece(start, end - 1) for start, end in bit_runs(words)), *parts]

    def _is_in_another_sentence(self, node: str) -> bool:
        """A node's ID starts with that of its sentence, as in s12_501."""
        return "_" in node and node.rpartition("_")[0] not in self._prefixes and "" not in self._prefixes

    def _add(self, element: Element, words: int) -> str:
        node = required(element, "id", self._source)
        if node in self._words_under:
            raise self._source.error(line_of(element), f"the id {quote(node)} is repeated; make it unique")
        self._words_under[node] = words
        return node

    def _known(self, reference: Element) -> str:
        node = required(reference, "idref", self._source)
        if node not in self._words_under:
            raise self._source.error(line_of(reference), f"{quote(node)} names no node of this sentence; correct it")
        return node

    def _add_phrases(self, phrases: list[Element]) -> None:
        by_id = {self._add(phrase, 0): phrase for phrase in phrases}
        daughters = {node: [*map(self._known, phrase.iterchildren("{*}edge"))] for node, phrase in by_id.items()}
        try:
            for node in TopologicalSorter(daughters).static_order():
                for daughter in daughters.get(node, ()):
                    self._words_under[node] |= self._words_under[daughter]
        except CycleError as error:
            node = error.args[1][0]
            raise self._source.error(line_of(by_id[node]), f"the edges of {quote(node)} lead back to it") from None

    def _add_parts(self, word: Element) -> None:
        """Add the parts of a compound that SALSA split. If they do not spell the word, each covers the whole word."""
        whole = self._words_under[self._known(word)]
        parts = {self._add(part, whole): part.get("word", "") for part in word.iterchildren("{*}part")}
        position = whole.bit_length() - 1
        if whole and all(parts.values()) and "".join(parts.values()) == self.tokens.forms[position]:
            start, _ = self.tokens.word(position)
            for node, form in parts.items():
                self._parts[node] = start, start + len(form)
                start += len(form)


FORMAT = Format(
    "tiger",
    lambda preview: preview.xml[1] == "graph",
    lambda source, _: read(source),
    marks=("s", "graph", "t", "sem", "fenode"),
)
