"""Find every fault of a file."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from contextlib import suppress
from dataclasses import dataclass, field
from functools import cached_property
from itertools import zip_longest
from typing import Any

from framecmp.api.inputs import OF_A_SECOND_INPUT, Inputs
from framecmp.corpus.corpus import Corpus, Data, check_readable, read_file
from framecmp.errors import Fault, FileAccessError, InputError, UsageError
from framecmp.files.source import Source, StrPath, check_one_stdin
from framecmp.files.xml_stream import Element
from framecmp.formats.format import NO_SENTENCE, Format, ReadOptions
from framecmp.formats.xml import semantic
from framecmp.graph.phrases import ENTITY_PREFIX
from framecmp.graph.sentence import AnySentence, SemanticSentence
from framecmp.lexicon.find import find_lexicon
from framecmp.model import ANY_ROLE, NO_FRAME, SpanSentence
from framecmp.notices import Notices
from framecmp.options import documents_keywords, option
from framecmp.validation import check_graph
from framecmp.validation.schema import Schemas

UNKNOWN_NAME = "lexicon"  # The `subject` of a finding about a name that the lexicon lacks.


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class ValidateJob(Inputs):
    without = OF_A_SECOND_INPUT

    strict: bool = option(False, "Count likely mistakes in semantic XML, and names that the lexicon lacks, as faults.")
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

    def to_dict(self) -> dict[str, Any]:
        def listed(found: list[Fault]) -> list[dict[str, Any]]:
            return [{"line": each.line, "problem": each.problem} for each in found]

        return {**vars(self), "faults": listed(self.faults), "warnings": listed(self.warnings)}


@dataclass
class Validation:
    """What `framecmp.validate` returns.

    Attributes:
        valid: Whether no file has a fault.
        files: For each file, its `file`, `format`, number of `sentences`, `faults` and `warnings`.
        warnings: The warnings that have no line.
    """

    files: list[Findings]
    warnings: list[str]

    @property
    def valid(self) -> bool:
        return not any(findings.faults for findings in self.files)

    def __bool__(self) -> bool:
        return self.valid

    def to_dict(self) -> dict[str, Any]:
        """Return what `framecmp validate --json` prints."""
        return {"valid": self.valid, "files": [each.to_dict() for each in self.files], "warnings": self.warnings}


@documents_keywords(ValidateJob)
def validate(*files: Data, **keywords: Any) -> Validation:
    """Check files in any frame format, and find every fault with its line.

    >>> framecmp.validate("samples/gold.xml").valid
    True

    Args:
        files: Each is a file, a folder of files, or records in memory.

    Returns:
        An object with `valid`, the findings for each of the `files`, and `to_dict()`.

    Raises:
        FileAccessError: A file cannot be read. What is wrong inside a file is a finding, and raises nothing.
        UsageError: The options do not suit the files.
    """
    if not files:
        raise UsageError("there is nothing to validate; give a file")
    job, notices = ValidateJob.from_keywords("validate", keywords), Notices()
    check_one_stdin(*files, job.sentences)
    validator = Validator(job, notices)
    found = [findings for file in files for findings in validator.findings(file)]
    validator.finish()
    return Validation(found, notices.lines())


class Validator:
    def __init__(self, job: ValidateJob, notices: Notices) -> None:
        self._job = job
        self._notices = notices
        self._corpora: list[Corpus] = []
        self._schemas = Schemas()
        self._lexicon = find_lexicon(job.framenet, notices)

    def findings(self, data: Data) -> Iterator[Findings]:
        """Yield the findings for each file of this input."""
        (corpus,) = self._job.corpora(data, [], self._notices, check_unread=False)
        self._corpora.append(corpus)
        return (self._of_file(source, corpus) for source in corpus.sources)

    def finish(self) -> None:
        """Refuse a --sentences file that no input needed."""
        with suppress(InputError, FileAccessError):  # An input whose format is unknown has been reported.
            self._job.check_sentences_read(self._corpora)

    def _of_file(self, source: Source, corpus: Corpus) -> Findings:
        findings = Findings(source.name)
        source.faults = findings.faults
        sentences: list[AnySentence] = []
        try:
            format = corpus.format_of(source)
            findings.format = format.name
            for sentence in self._checked(source, format, corpus, findings):
                findings.sentences += 1
                # Once a sentence has a frame, the later ones cannot make the file unreadable.
                if not (sentences and sentences[-1].has_frames):
                    sentences.append(sentence)
            check_readable([(source, sentences, False)])
        except InputError as error:
            if error.file != source.name:
                raise
            findings.faults.append(Fault(error.line, error.problem))
        if self._job.strict:
            findings.faults, findings.warnings = findings.faults + findings.warnings, []
        for found in findings.faults, findings.warnings:
            found.sort(key=lambda fault: fault.line)
        return findings

    def _checked(self, source: Source, format: Format, corpus: Corpus, findings: Findings) -> Iterator[AnySentence]:
        if format.traits.graphs and not format.yields_sentence_objects:
            yield from self._checked_xml(source, findings)
            return
        for sentence in read_file(source, format, corpus.options):
            if isinstance(sentence, SpanSentence):
                for each in sentence.annotations:
                    self._check_names(each.frame, [name for name, _ in each.labels], each.lu, each.line, findings)
            else:
                self._check_graph(sentence, None, [], findings)
            yield sentence

    def _checked_xml(self, source: Source, findings: Findings) -> Iterator[SemanticSentence]:
        found: list[Fault] = []
        source.faults = found
        trees = self._schemas.sentences(source, findings.faults, findings.warnings)
        # The reader comes first, since it refuses a sentence that is too large to check.
        for sentence, element in zip_longest(semantic.read(source, ReadOptions(with_items=False)), trees):
            self._check_graph(sentence, element, found, findings)
            found.clear()
            yield sentence
        source.faults = findings.faults
        if not findings.sentences:
            raise source.error(1, NO_SENTENCE)

    def _check_graph(
        self, sentence: SemanticSentence, element: Element | None, found: list[Fault], findings: Findings
    ) -> None:
        """Add one sentence's faults and warnings to the findings. `found` has those that the reader met."""

        def located(faults: Iterable[Fault]) -> list[Fault]:
            return [fault._replace(problem=sentence.locate(fault.problem)) for fault in faults]

        graph_faults, graph_warnings, phrases = check_graph(sentence)
        schema_faults, schema_warnings = ([], []) if element is None else self._schemas.check(element)
        found = found + located(graph_faults)
        # A fault that several checks see is given once, in the words of the first.
        seen = {(fault.line, fault.subject) for fault in found}
        found += located(fault for fault in schema_faults if (fault.line, fault.subject) not in seen)
        findings.faults += dict.fromkeys(found)
        findings.warnings += dict.fromkeys(located(graph_warnings + schema_warnings))
        for phrase in phrases.values() if self._lexicon else ():
            if phrase.frame and not phrase.frame.startswith(ENTITY_PREFIX):
                names = [*phrase.denoted, *[name for name, _ in phrase.elements]]
                self._check_names(phrase.frame, names, "", phrase.line, findings)

    def _check_names(self, frame: str, roles: list[str], unit: str, line: int, findings: Findings) -> None:
        if self._lexicon is None or frame == NO_FRAME:
            return
        if (known := self._lexicon.frames.get(frame)) is None:
            problems = [f"the frame {frame} is not in the lexicon"]
        else:
            unknown = dict.fromkeys(role for role in roles if role not in known and role != ANY_ROLE)
            problems = [f"the frame {frame} has no FE {role} in the lexicon" for role in unknown]
            if unit and self._units and (unit.lower(), frame) not in self._units:
                problems.append(f"the frame {frame} has no lexical unit {unit} in the lexicon")
        findings.warnings += (Fault(line, problem, UNKNOWN_NAME) for problem in problems)

    @cached_property
    def _units(self) -> set[tuple[str, str]]:
        """Each lexical unit with its frame, also without its part of speech. Some lexicons list none."""
        units = self._lexicon.frames_of_unit if self._lexicon else {}
        return {
            (name, frame) for unit, own in units.items() for name in (unit, unit.rpartition(".")[0]) for frame in own
        }
