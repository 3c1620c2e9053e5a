"""Find every fault of a file."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any

from framecmp.api.inputs import OF_A_SECOND_INPUT, Inputs
from framecmp.corpus.corpus import Corpus, Data, check_readable, read_file
from framecmp.errors import Fault, FileAccessError, FramecmpError, InputError, UsageError
from framecmp.files.source import Source, StrPath
from framecmp.files.xml_stream import Element
from framecmp.graph.phrases import ENTITY_PREFIX
from framecmp.graph.sentence import AnySentence
from framecmp.lexicon import Lexicon
from framecmp.lexicon.find import find_lexicon
from framecmp.model import ANY_ROLE, NO_FRAME, SpanSentence
from framecmp.notices import Notices
from framecmp.options import documents_keywords, input_option, option
from framecmp.validation import check_graph
from framecmp.validation.schema import Schemas

UNKNOWN_NAME = "lexicon"  # The `subject` of a finding about a name that the lexicon lacks.


class ValidateJob(Inputs):
    without = OF_A_SECOND_INPUT

    strict: bool = option(False, "Count likely mistakes in semantic XML, and names that the lexicon lacks, as faults.")
    framenet: StrPath | None = input_option(
        "The lexicon in which names are looked up. Default: $FRAMECMP_FRAMENET, or NLTK's.", metavar="PATH"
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
    found, errors = validate_job(files, ValidateJob(**keywords))
    if errors:
        raise errors[0]
    return found


def validate_job(inputs: Sequence[Data], job: ValidateJob) -> tuple[Validation, list[FramecmpError]]:
    """Return the findings, and why any of the inputs could not be checked."""
    job.check_one_stdin(*inputs)
    notices, corpora, files = Notices(), [], []
    errors: list[FramecmpError] = []
    checker = _Checker(find_lexicon(job.framenet, notices), job)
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
    def __init__(self, lexicon: Lexicon | None, job: ValidateJob) -> None:
        self._lexicon, self._job, self._schemas = lexicon, job, Schemas()

    def findings(self, source: Source, corpus: Corpus) -> Findings:
        """Read the file, and check each sentence. Then let the schemas add what they alone see in those sentences."""
        found = Findings(source.name)
        trees: Iterable[Element] = ()
        source.faults = faults = found.faults
        first: list[AnySentence] = []  # Up to the first that has a frame. Later ones cannot make the file unreadable.
        checked: list[tuple[str, list[Fault]]] = []  # What names each sentence in a message, and its faults.
        has_frames, earlier = False, 0
        with source.record():
            format = corpus.format_of(source)
            found.format = format.name
            if format.traits.graphs and not format.yields_sentence_objects:
                trees = self._schemas.sentences(source, faults, found.warnings, self._job.jobs > 1)
            for sentence in read_file(source, format, replace(corpus.options, with_items=False)):
                name = self._check(sentence, found)
                faults[earlier:] = own = list(dict.fromkeys(faults[earlier:]))
                checked.append((name, own))
                earlier = len(faults)
                if not has_frames:
                    first.append(sentence)
                    has_frames = sentence.has_frames
            check_readable([(source, first, False)])
        with suppress(InputError):  # It ended the reading too, and is listed.
            for tree, (name, own) in zip(trees, checked, strict=False):
                (more, warnings), seen = self._schemas.check(tree), {(fault.line, fault.subject) for fault in own}
                faults += _named(name, [fault for fault in more if (fault.line, fault.subject) not in seen])
                found.warnings += _named(name, warnings)
        found.sentences = len(checked)
        if self._job.strict:
            found.faults, found.warnings = found.faults + found.warnings, []
        for each in found.faults, found.warnings:
            each.sort(key=lambda fault: fault.line)
        return found

    def _check(self, sentence: AnySentence, found: Findings) -> str:
        """Add a sentence's findings, and return what names it in them."""
        if isinstance(sentence, SpanSentence):
            for each in sentence.annotations if self._lexicon else ():
                found.warnings += self._unknown(each.frame, [role for role, _ in each.labels], each.lu, each.line)
            return ""
        (faults, warnings, phrases), name = check_graph(sentence), sentence.locate("")
        found.faults += _named(name, faults)
        found.warnings += _named(name, warnings)
        for phrase in phrases.values() if self._lexicon else ():
            if phrase.frame and not phrase.frame.startswith(ENTITY_PREFIX):
                roles = [*phrase.denoted, *[role for role, _ in phrase.elements]]
                found.warnings += self._unknown(phrase.frame, roles, "", phrase.line)
        return name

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


def _named(name: str, faults: list[Fault]) -> list[Fault]:
    return faults and [each._replace(problem=name + each.problem) for each in dict.fromkeys(faults)]
