"""Find every fault of a file."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, cast

from framecmp.corpus.corpus import Corpus
from framecmp.corpus.readability import Readability
from framecmp.corpus.recognition import read_file
from framecmp.errors import Fault, InputError
from framecmp.files.source import Source
from framecmp.files.xml_stream import Element, line_of
from framecmp.formats.format import NO_SENTENCE, Format
from framecmp.formats.xml import semantic
from framecmp.formats.xml.sentences import sentence_elements
from framecmp.graph.sentence import SemanticSentence
from framecmp.graph.written import ENTITY_PREFIX
from framecmp.lexicon.lexicon import Lexicon
from framecmp.model import SpanSentence
from framecmp.notices import OnProgress
from framecmp.validation.quick_check import frames_if_valid, is_small

if TYPE_CHECKING:
    from framecmp.validation.schema import Schemas


@dataclass
class Findings:
    """What `validate` found in one file. `unknown_names` are the frames and FEs that the lexicon lacks."""

    file: str
    format: str = ""
    sentences: int = 0
    faults: list[Fault] = field(default_factory=list)
    unknown_names: list[Fault] = field(default_factory=list)


class Validator:
    def __init__(self, lexicon: Lexicon | None) -> None:
        self._frames = lexicon.frames if lexicon else None
        self._schemas: Schemas | None = None

    def validate(self, source: Source, corpus: Corpus, on_progress: OnProgress) -> Findings:
        findings = Findings(source.name)
        source.faults = findings.faults
        try:
            format = corpus.format_of(source)
            findings.format = format.name
            for _ in (
                self._check_graphs(source, findings)
                if format.traits.graphs
                else self._check_spans(source, format, corpus, findings)
            ):
                findings.sentences += 1
                on_progress(source.share_read)
        except InputError as error:
            if error.file != source.name:
                raise
            findings.faults.append(Fault(error.line, error.problem))
        findings.faults.sort(key=lambda fault: fault.line)
        return findings

    def _check_spans(self, source: Source, format: Format, corpus: Corpus, findings: Findings) -> Iterator[object]:
        for sentence in cast("Iterator[SpanSentence]", read_file(source, format, corpus.options)):
            for annotation in sentence.annotations:
                self._check_names(annotation.frame, [name for name, _ in annotation.labels], annotation.line, findings)
            yield sentence

    def _check_graphs(self, source: Source, findings: Findings) -> Iterator[object]:
        from framecmp.validation.schema import Schemas

        schemas = self._schemas = self._schemas or Schemas()
        readability, has_frames = Readability(), False
        for element, _ in sentence_elements(source):
            # `readability` refuses a file whose frames all go unread. So skip no sentence until one has a frame.
            may_be_valid = has_frames and is_small(element) and schemas.pass_as_written(element)
            frames = frames_if_valid(element) if may_be_valid else None
            if frames is None:
                sentence = self._explain(element, source, schemas, findings)
                readability.see(sentence, source)
                has_frames = has_frames or sentence.has_frames
            elif self._frames is not None:
                for frame, names, phrase in frames:
                    if not frame.startswith(ENTITY_PREFIX):
                        self._check_names(frame, names, line_of(phrase), findings)
            yield element
        source.faults = findings.faults
        readability.check()
        if not findings.sentences:
            raise source.error(1, NO_SENTENCE)

    def _explain(self, element: Element, source: Source, schemas: Schemas, findings: Findings) -> SemanticSentence:
        """Run the full checks on one sentence, and add its faults to the findings."""
        from framecmp.validation.graph_checks import check_graph

        found: list[Fault] = []
        source.faults = found
        sentence = semantic.read_sentence(element, source)
        graph_faults, phrases = check_graph(sentence)
        found += [fault._replace(problem=sentence.locate(fault.problem)) for fault in graph_faults]
        # A fault that several checks see is given once, in the words of the first.
        seen = {(fault.line, fault.subject) for fault in found}
        for fault in schemas.faults(element):
            if (fault.line, fault.subject) not in seen:
                found.append(fault._replace(problem=sentence.locate(fault.problem)))
        findings.faults += dict.fromkeys(found)
        for phrase in phrases.values():
            if phrase.frame and not phrase.frame.startswith(ENTITY_PREFIX):
                names = [*phrase.denoted, *(name for name, _ in phrase.elements)]
                self._check_names(phrase.frame, names, phrase.line, findings)
        return sentence

    def _check_names(self, frame: str, names: list[str], line: int, findings: Findings) -> None:
        if self._frames is None:
            return
        if frame not in self._frames:
            findings.unknown_names.append(Fault(line, f"the frame {frame} is not in the lexicon"))
            return
        for name in dict.fromkeys(names):
            if name not in self._frames[frame]:
                findings.unknown_names.append(Fault(line, f"the frame {frame} has no FE {name} in the lexicon"))
