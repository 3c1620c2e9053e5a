"""What becomes of sentences without a partner, and of those whose rows do not fit their text."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import replace
from typing import NamedTuple

from framecmp.assignment import places
from framecmp.corpus.corpus import Corpus
from framecmp.corpus.folders import SPLITS, split_of
from framecmp.errors import MismatchError
from framecmp.model import SpanSentence
from framecmp.notices import Notices, plural, quote, shorten
from framecmp.pairing.gold_part import WHOLE, GoldPart
from framecmp.pairing.pair import Pair, Skipped

MISMATCH_ADVICE = "To go on, pass --on-mismatch zero (the other side counts as empty) or --on-mismatch skip"
NOT_IN_SYSTEM, NOT_IN_GOLD, DIFFERENT = "not in the system", "not in the gold", "words differ"
REPEATED = "repeated in the system"
_MISFIT = "rows do not fit the text"


class Mismatches(NamedTuple):
    on_mismatch: str | None  # Zero or skip. None stops the run.
    notices: Notices
    part: GoldPart = WHOLE  # Only a sentence of this part can be a mismatch.
    by_id: bool = False  # For the wording of the error.

    def differing(self, pair: Pair) -> list[Pair | Skipped]:
        """Apply --on-mismatch to two sentences whose words differ."""
        if self.on_mismatch == "skip":
            return [Skipped(DIFFERENT)]
        place = (pair.system or pair.sentence).place
        self.notices.count("pairs whose words differ, each side scored against nothing", place)
        return [Pair(pair.position, pair.gold, None), Pair(None, None, pair.system)]

    def resolve(self, pairs: Iterable[Pair | Skipped], *corpora: Corpus) -> list[Pair | Skipped]:
        """Return the pairs of the gold's part, with --on-mismatch applied. Without that flag, a mismatch is an error.

        The gold and the system, if given, help the error to name the likely cause.
        """
        pairs = self.part.cut(pairs)
        if self.on_mismatch:
            return [each for pair in pairs for each in self._if_misfit(self._if_alone(pair))]
        faulty = [
            pair
            for pair in pairs
            if isinstance(pair, Pair) and (not (pair.gold and pair.system) or pair.gold.misfit or pair.system.misfit)
        ]
        lone = {
            reason: [faulty[at] for at in found] for reason, found in places(map(_why_alone, faulty)).items() if reason
        }
        if REPEATED in lone:
            raise _too_many_copies(lone[REPEATED][0], len(lone[REPEATED]))
        if lone:
            paired = [pair for pair in pairs if isinstance(pair, Pair) and pair.gold and pair.system]
            raise self._without_partners(lone, _likely_cause(set(lone), paired, corpora))
        if misfits := list(filter(None, map(_misfit, faulty))):
            count = plural(len(misfits), "sentence")
            problem = f"{misfits[0].problem}. In all, the rows of {count} do not fit. {MISMATCH_ADVICE}"
            raise MismatchError(misfits[0].file, misfits[0].line, problem)
        return pairs

    def _without_partners(self, lone: dict[str, list[Pair]], cause: str) -> MismatchError:
        parts = [
            f"{plural(1 + len(others), 'sentence')} {'are' if others else 'is'} {reason}; the first is "
            f"{f'the ID {quote(first.id)}' if self.by_id else quote(first.text)} at {first.place}."
            for reason, pairs in lone.items()
            for first, *others in [[pair.sentence for pair in pairs]]
        ]
        first = next(iter(lone.values()))[0].sentence
        return MismatchError(first.file, first.line, f"{' '.join(parts)} {cause} {MISMATCH_ADVICE}")

    def resolve_sentence(self, position: int, pairs: Sequence[Pair | Skipped]) -> list[Pair | Skipped]:
        """Do the same for the pairs of one gold sentence, which were made as if it were the first."""
        moved = [pair.moved(position) if isinstance(pair, Pair) else pair for pair in pairs]
        # A caller that names the sentence and gives no record for it says that the system found nothing there.
        is_empty = not any(isinstance(pair, Skipped) or pair.system for pair in pairs)
        return moved if is_empty and not self.on_mismatch else self.resolve(moved)

    def _if_alone(self, pair: Pair | Skipped) -> Pair | Skipped:
        if isinstance(pair, Skipped) or (pair.gold and pair.system):
            return pair
        reason, sentence = _why_alone(pair), pair.sentence
        if self.on_mismatch == "zero":
            if reason:
                self.notices.count(f"sentences that are {reason}, scored against nothing", sentence.place)
            return pair
        if reason:
            self.notices.count(f"sentences skipped because they are {reason}", sentence.place)
            return Skipped(reason, pair.gold_records)
        if sentence.has_frames:
            return pair
        # It is no mismatch, but its entities must not cost points.
        empty = replace(sentence, entities=[]) if isinstance(sentence, SpanSentence) else replace(sentence, nodes=[])
        return pair._replace(gold=pair.gold and empty, system=pair.system and empty)

    def _if_misfit(self, pair: Pair | Skipped) -> Sequence[Pair | Skipped]:
        if isinstance(pair, Skipped) or not (found := _misfit(pair)):
            return [pair]
        if self.on_mismatch == "skip":
            self.notices.count(f"sentences skipped because their {_MISFIT}", f"{found.file}:{found.line}")
            return [Skipped(_MISFIT, pair.gold_records)]
        self.notices.count(f"sentences whose {_MISFIT}, scored against nothing", f"{found.file}:{found.line}")
        return [
            half for half in (pair._replace(system=None), Pair(None, None, pair.system)) if half.gold or half.system
        ]


def _why_alone(pair: Pair) -> str | None:
    """Return the reason if the pair is a mismatch: a sentence with frames that the other side lacks."""
    if (pair.gold and pair.system) or pair.text_is_shared or not pair.sentence.has_frames:
        return None
    return NOT_IN_SYSTEM if pair.gold else REPEATED if pair.first_copy else NOT_IN_GOLD


def _misfit(pair: Pair) -> MismatchError | None:
    """A frame-elements file has its sentences in another file, so its parser may have seen other words."""
    for side in (pair.system, pair.gold):
        if side and side.misfit:
            return MismatchError(side.file, *side.misfit)
    return None


def _too_many_copies(first: Pair, count: int) -> MismatchError:
    sentence = first.sentence
    is_row = isinstance(sentence, SpanSentence) and (sentence.is_row or sentence.frame_count == 1)
    problem = (
        f"the system has more copies of {'a row for ' if is_row else ''}{quote(sentence.text)} than the gold: "
        f"it stands here and at {first.first_copy}. In all, the system has {plural(count, 'sentence')} too many. "
        "Was the run resumed, or were two runs joined? "
        "Remove the repeats, or score each run by itself. "
        "Or pass --on-mismatch skip to score only the first copies, or --on-mismatch zero "
        "to count the later ones as wrong too"
    )
    return MismatchError(sentence.file, sentence.line, problem)


def _likely_cause(reasons: set[str], pairs: list[Pair], corpora: Sequence[Corpus]) -> str:
    """`pairs` has the sentences that found a partner."""
    paired = {side.document for pair in pairs for side in (pair.gold, pair.system) if side}
    if NOT_IN_GOLD in reasons and corpora and (absent := corpora[0].absent_documents):
        return f"The gold lacks documents of the split, which may be why: {shorten(', '.join(absent))}."
    for corpus, side, reason in zip(corpora, ("gold", "system"), (NOT_IN_SYSTEM, NOT_IN_GOLD), strict=False):
        documents = [source.base_name for source in corpus.sources]
        sizes = Counter(map(split_of, documents))
        if reason in reasons and not corpus.is_split and len(sizes) > 1:
            met = Counter(split_of(name) for name in documents if name in paired)
            likeliest = next((split for split in SPLITS if 2 * met[split] > sizes[split]), SPLITS[0])
            return f"The {side} has documents of several splits; is --split {likeliest} missing?"
    if not paired:
        return "No sentence is in both; are the files of the same data, and do any IDs agree?"
    if len(reasons) > 1:
        return "Did the parser change the words, or is the gold of another release?"
    if NOT_IN_GOLD in reasons:
        return "Was the parser run on more than the gold's text?"
    return "Did the parser stop early, or leave out sentences in which it found nothing?"
