"""Find every fault of a file."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, field
from functools import cache
from typing import TYPE_CHECKING, Any, cast

from framecmp.api.inputs import OF_A_SECOND_INPUT, Inputs
from framecmp.corpus.corpus import Corpus
from framecmp.corpus.readability import Readability
from framecmp.corpus.recognition import read_file
from framecmp.errors import Fault, InputError
from framecmp.files.source import Source, StrPath
from framecmp.files.xml_stream import Element
from framecmp.formats.format import NO_SENTENCE, FilePreview, Format
from framecmp.formats.xml import semantic
from framecmp.formats.xml.sentences import sentence_elements
from framecmp.graph.sentence import SemanticSentence
from framecmp.graph.written import ENTITY_PREFIX
from framecmp.lexicon.find import find_lexicon
from framecmp.model import SpanSentence
from framecmp.notices import Notices
from framecmp.options import option

if TYPE_CHECKING:
    from framecmp.validation.schema import Schemas


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class ValidateJob(Inputs):
    without = OF_A_SECOND_INPUT

    strict: bool = option(False, "Count the warnings about semantic XML as faults.")
    framenet: StrPath | None = option(
        None, "The lexicon in which names are looked up. Default: $FRAMECMP_FRAMENET, or NLTK's.", metavar="PATH"
    )


@dataclass
class Findings:
    """What `validate` found in one file. Each of the `faults` and `warnings` has a `line` and a `problem`."""

    file: str
    format: str = ""
    sentences: int = 0
    faults: list[Fault] = field(default_factory=list)
    warnings: list[Fault] = field(default_factory=list)
    may_hold_more: bool = False  # Something unknown may stand outside its sentences.

    def to_dict(self) -> dict[str, Any]:
        faults, warnings = (
            [{"line": each.line, "problem": each.problem} for each in found] for found in (self.faults, self.warnings)
        )
        return {
            "file": self.file,
            "format": self.format,
            "sentences": self.sentences,
            "faults": faults,
            "warnings": warnings,
        }


class Validator:
    def __init__(self, job: ValidateJob, notices: Notices) -> None:
        lexicon = find_lexicon(job.framenet, notices)
        self._frames = lexicon.frames if lexicon else None
        self._strict = job.strict
        self._jobs = job.jobs

    def validate(self, source: Source, corpus: Corpus) -> Findings:
        findings = self._findings(source, corpus)
        if findings.may_hold_more:
            # A batch sees only a part of the elements around its sentences, so this takes a pass of its own.
            # Ill-formed XML is reported already.
            with suppress(InputError), source.without_warnings():
                faults, warnings = _schemas().check_outside(source, FilePreview(source).xml[0])
                findings.faults += faults
                (findings.faults if self._strict else findings.warnings).extend(warnings)
        for found in findings.faults, findings.warnings:
            found.sort(key=lambda fault: fault.line)
        return findings

    def _findings(self, source: Source, corpus: Corpus) -> Findings:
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
        except InputError as error:
            if error.file != source.name:
                raise
            findings.faults.append(Fault(error.line, error.problem))
        return findings

    def _check_spans(self, source: Source, format: Format, corpus: Corpus, findings: Findings) -> Iterator[object]:
        for sentence in cast("Iterator[SpanSentence]", read_file(source, format, corpus.options)):
            for annotation in sentence.annotations:
                self._check_names(annotation.frame, [name for name, _ in annotation.labels], annotation.line, findings)
            yield sentence

    def _check_graphs(self, source: Source, findings: Findings) -> Iterator[object]:
        schemas = _schemas()
        readability = Readability()
        for element, _ in sentence_elements(source):
            if not findings.sentences:
                # A batch is parsed at once, so a look at its tree can save that pass.
                findings.may_hold_more = True
            readability.see(self._check_graph(element, source, schemas, findings), source)
            yield element
        source.faults = findings.faults
        readability.check()
        if not findings.sentences:
            raise source.error(1, NO_SENTENCE)

    def _check_graph(self, element: Element, source: Source, schemas: Schemas, findings: Findings) -> SemanticSentence:
        """Add one sentence's faults and warnings to the findings."""
        from framecmp.validation.graph_checks import check_graph

        def located(faults: list[Fault]) -> list[Fault]:
            return [fault._replace(problem=sentence.locate(fault.problem)) for fault in faults]

        found: list[Fault] = []
        source.faults = found
        # The reader comes first, since it refuses a sentence that is too large to check.
        sentence = semantic.read_sentence(element, source)
        graph_faults, graph_warnings, phrases = check_graph(sentence)
        schema_faults, schema_warnings = schemas.check(element, 0)
        found += located(graph_faults)
        # A fault that several checks see is given once, in the words of the first.
        seen = {(fault.line, fault.subject) for fault in found}
        found += located([fault for fault in schema_faults if (fault.line, fault.subject) not in seen])
        findings.faults += dict.fromkeys(found)
        warnings = dict.fromkeys(located(graph_warnings + schema_warnings))
        (findings.faults if self._strict else findings.warnings).extend(warnings)
        for phrase in phrases.values():
            if phrase.frame and not phrase.frame.startswith(ENTITY_PREFIX):
                names = [*phrase.denoted, *(name for name, _ in phrase.elements)]
                self._check_names(phrase.frame, names, phrase.line, findings)
        return sentence

    def _check_names(self, frame: str, names: list[str], line: int, findings: Findings) -> None:
        if self._frames is None:
            return
        if frame not in self._frames:
            findings.warnings.append(Fault(line, f"the frame {frame} is not in the lexicon"))
            return
        for name in dict.fromkeys(names):
            if name not in self._frames[frame]:
                findings.warnings.append(Fault(line, f"the frame {frame} has no FE {name} in the lexicon"))


@cache
def _schemas() -> Schemas:
    from framecmp.validation.schema import Schemas

    return Schemas()
