"""Find every fault of a file."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace
from functools import cached_property
from itertools import zip_longest
from typing import Any

from framecmp.api.inputs import OF_A_SECOND_INPUT, Inputs
from framecmp.corpus.corpus import Corpus, Data, check_readable, read_file
from framecmp.errors import Fault, FileAccessError, FramecmpError, InputError, UsageError
from framecmp.files.source import Source, StrPath, check_one_stdin
from framecmp.files.xml_stream import Element
from framecmp.graph.phrases import ENTITY_PREFIX
from framecmp.graph.sentence import AnySentence, SemanticSentence
from framecmp.lexicon import Lexicon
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
    found, errors = validate_job(files, ValidateJob.from_keywords("validate", keywords))
    if errors:
        raise errors[0]
    return found


def validate_job(inputs: Sequence[Data], job: ValidateJob) -> tuple[Validation, list[FramecmpError]]:
    """Return the findings, and why any of the inputs could not be checked."""
    check_one_stdin(*inputs, job.sentences)
    notices, corpora, files = Notices(), [], []
    errors: list[FramecmpError] = []
    checker = _Checker(find_lexicon(job.framenet, notices), job.strict)
    for data in inputs:
        try:
            corpora += job.corpora(data, [], notices, check_unread=False)
            for source in corpora[-1].sources:
                files.append(checker.findings(source, corpora[-1]))
        except (FileAccessError, UsageError) as error:
            errors.append(error)
    with suppress(InputError, FileAccessError):  # An input whose format is unknown has been reported.
        if not errors:
            job.check_sentences_read(corpora)
    return Validation(files, notices.lines()), errors


class _Checker:
    def __init__(self, lexicon: Lexicon | None, strict: bool) -> None:
        self._lexicon, self._strict, self._schemas = lexicon, strict, Schemas()

    def findings(self, source: Source, corpus: Corpus) -> Findings:
        found = Findings(source.name)
        source.faults = found.faults
        first: list[AnySentence] = []  # Up to the first that has a frame. Later ones cannot make the file unreadable.
        has_frames = False
        try:
            for sentence in self._checked(source, corpus, found):
                found.sentences += 1
                if not has_frames:
                    first.append(sentence)
                    has_frames = sentence.has_frames
            check_readable([(source, first, False)])
        except InputError as error:
            if error.file != source.name:
                raise
            found.faults.append(Fault(error.line, error.problem))
        if self._strict:
            found.faults, found.warnings = found.faults + found.warnings, []
        for faults in found.faults, found.warnings:
            faults.sort(key=lambda fault: fault.line)
        return found

    def _checked(self, source: Source, corpus: Corpus, found: Findings) -> Iterator[AnySentence]:
        format, earlier = corpus.format_of(source), 0
        found.format = format.name
        is_xml = format.traits.graphs and not format.yields_sentence_objects
        trees = self._schemas.sentences(source, found.faults, found.warnings) if is_xml else ()
        sentences = read_file(source, format, replace(corpus.options, with_items=False))
        # The reader comes first, since it refuses a sentence that is too large to check.
        for sentence, tree in zip_longest(sentences, trees):
            if isinstance(sentence, SpanSentence):
                for each in sentence.annotations if self._lexicon else ():
                    found.warnings += self._unknown(each.frame, [name for name, _ in each.labels], each.lu, each.line)
            else:
                found.faults[earlier:] = self._graph_faults(sentence, tree, found.faults[earlier:], found.warnings)
                earlier = len(found.faults)
            yield sentence

    def _graph_faults(
        self, sentence: SemanticSentence, tree: Element | None, of_reader: list[Fault], warnings: list[Fault]
    ) -> list[Fault]:
        """Return a sentence's faults, and add its warnings. What two checks see is given in the first one's words."""
        faults, doubts, phrases = check_graph(sentence)
        if tree is not None:
            schema_faults, schema_doubts = self._schemas.check(tree)
            seen = {(fault.line, fault.subject) for fault in of_reader + faults}
            faults += (fault for fault in schema_faults if (fault.line, fault.subject) not in seen)
            doubts += schema_doubts
        if doubts:
            warnings += dict.fromkeys(each._replace(problem=sentence.locate(each.problem)) for each in doubts)
        for phrase in phrases.values() if self._lexicon else ():
            if phrase.frame and not phrase.frame.startswith(ENTITY_PREFIX):
                roles = [*phrase.denoted, *[name for name, _ in phrase.elements]]
                warnings += self._unknown(phrase.frame, roles, "", phrase.line)
        return [*dict.fromkeys(of_reader + [each._replace(problem=sentence.locate(each.problem)) for each in faults])]

    def _unknown(self, frame: str, roles: list[str], unit: str, line: int) -> list[Fault]:
        """Return a warning for each of these names that the lexicon lacks."""
        if self._lexicon is None or (known := self._lexicon.frames.get(frame)) is None:
            return [] if frame == NO_FRAME else [Fault(line, f"the frame {frame} is not in the lexicon", UNKNOWN_NAME)]
        lacked = [f"FE {role}" for role in dict.fromkeys(roles) if role not in known and role != ANY_ROLE]
        if unit and self._units and (unit.lower(), frame) not in self._units:
            lacked.append(f"lexical unit {unit}")
        return [Fault(line, f"the frame {frame} has no {each} in the lexicon", UNKNOWN_NAME) for each in lacked]

    @cached_property
    def _units(self) -> set[tuple[str, str]]:
        """Each lexical unit with its frame, also without its part of speech. Some lexicons list none."""
        units = self._lexicon.frames_of_unit if self._lexicon else {}
        return {(name, frame) for unit in units for name in (unit, unit.rpartition(".")[0]) for frame in units[unit]}
