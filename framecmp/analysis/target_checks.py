"""Checks on the targets that a record gives without offsets."""

from __future__ import annotations

from collections.abc import Iterator, Mapping

from framecmp.counts import Counts
from framecmp.errors import InputError
from framecmp.formats.quoted_text import lemma_of
from framecmp.model import Annotation, Quote, SpanSentence
from framecmp.notices import Notices, quote
from framecmp.pairing.texts.quoted_targets import has_quoted_targets
from framecmp.scoring.matching import ScoredSentence
from framecmp.scoring.run import Run
from framecmp.scoring.view import View
from framecmp.scripts import splits_word

_LARGEST_SHARE_OF_LEMMAS = 0.05
_NOT_FOUND = "quoted targets that are not in their sentence, and so wrong"
_NO_SUCH_UNIT = "frames whose lexical unit no gold target of the sentence has, and so wrong"
_PICKED = "quoted targets that occur more than once in their sentence, where the first free one was taken\n"
_IN_GOLD = "To be sure, give the gold's targets as offsets"
_IN_SYSTEM = "To be sure, give offsets, or give each row an ID of its own and pass --pair-by id"


class QuotedTargetChecks(View):
    """Warns of targets that could not be placed for certain, and stops the run if they are not quotes at all."""

    supports_batches = True

    def __init__(self, plan: Run) -> None:
        self._is_side_by_side = plan.sides.side_by_side
        self._notices = Notices()
        self._quotes = self._lemmas = 0
        self._first_lemma: tuple[str, int, str] | None = None  # Its file, line and text.
        self._first_by_unit: tuple[str, int] | None = None
        self._gold_has_units = False

    def observe(self, scored: ScoredSentence) -> None:
        gold, system = scored.pair.gold, scored.pair.system
        if isinstance(gold, SpanSentence) and not self._gold_has_units:
            self._gold_has_units = any(annotation.lu for annotation in gold.annotations)
        if has_quoted_targets(system):
            for annotation in () if system.read_on_text else system.annotations:
                self._observe_target(annotation, system, gold if isinstance(gold, SpanSentence) else None)
        elif system and has_quoted_targets(gold):
            for annotation in gold.annotations:
                if annotation.quoted and not annotation.quoted.target and not self._is_side_by_side:
                    problem = 'this gold frame has no "target", so the system\'s targets cannot be compared with it'
                    raise InputError(gold.file, annotation.line, f"{problem}; give it one")
                self._count_doubt(annotation, gold, _IN_GOLD)

    def _observe_target(self, annotation: Annotation, system: SpanSentence, gold: SpanSentence | None) -> None:
        quoted = annotation.quoted
        if quoted is None:
            return
        self._quotes += bool(quoted.target)
        if not quoted.target and not quoted.is_certain:
            self._first_by_unit = self._first_by_unit or (system.file, annotation.line)
        elif (
            len(quoted.target) == 1
            and isinstance(only := quoted.target[0], Quote)
            and _is_no_quote(only, annotation, system, gold)
        ):
            self._lemmas += 1
            self._first_lemma = self._first_lemma or (system.file, annotation.line, only.text)
        if not (self._is_side_by_side and quoted.is_certain):
            self._count_doubt(annotation, system, _IN_SYSTEM)

    def _count_doubt(self, annotation: Annotation, sentence: SpanSentence, advice: str) -> None:
        quoted, place = annotation.quoted, f"{sentence.file}:{annotation.line}"
        if quoted is None:
            return
        if any(isinstance(piece, str) for piece in annotation.target):
            self._notices.count(_NOT_FOUND if quoted.target else _NO_SUCH_UNIT, place)
        elif not quoted.is_certain and any(isinstance(each, Quote) and each.occurrences[1:] for each in quoted.target):
            self._notices.count(_PICKED + advice, place)

    def merge(self, other: QuotedTargetChecks) -> None:
        self._notices.merge(other._notices)
        self._quotes += other._quotes
        self._lemmas += other._lemmas
        self._first_lemma = self._first_lemma or other._first_lemma
        self._first_by_unit = self._first_by_unit or other._first_by_unit
        self._gold_has_units |= other._gold_has_units

    def warnings(self, by_kind: Mapping[str, Counts]) -> Iterator[str]:
        if self._first_lemma and self._lemmas > _LARGEST_SHARE_OF_LEMMAS * self._quotes:
            file, line, text = self._first_lemma
            problem = (
                f"{self._lemmas} of the {self._quotes} quoted targets look like lemmas or token numbers, "
                f"not like words of their sentence; the first is {quote(text)}. "
                "If they are lemmas or lexical units, name their key with --system-fields lu=KEY instead of "
                "target=KEY. Otherwise give character offsets"
            )
            raise InputError(file, line, problem)
        if self._first_by_unit and not self._gold_has_units:
            problem = (
                "this frame has a lexical unit and no target, but the gold names no lexical units; give its target"
            )
            raise InputError(*self._first_by_unit, problem)
        return iter(self._notices.lines())


def _is_no_quote(target: Quote, annotation: Annotation, system: SpanSentence, gold: SpanSentence | None) -> bool:
    """Whether it is a number that the sentence lacks, or only the start of a gold target, as "walk" is of "walked"."""
    text, golds = system.text, gold.annotations if gold else []
    if any(each.target == annotation.target for each in golds):
        return False
    if any(not splits_word(text, start) and not splits_word(text, end) for start, end in target.occurrences):
        return False
    if target.text.isdecimal():
        return True
    lemma = lemma_of(target.text)
    forms = (text[slice(*piece)].lower() for each in golds for piece in each.target if not isinstance(piece, str))
    return bool(lemma) and any(form.startswith(lemma) and form != target.text.lower() for form in forms)
