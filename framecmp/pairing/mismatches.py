"""What becomes of sentences without a partner, and of those whose rows do not fit their text."""

from __future__ import annotations

from collections import Counter
from collections.abc import Collection, Iterable, Sequence
from dataclasses import replace
from typing import NamedTuple

from framecmp.assignment import places
from framecmp.corpus.corpus import Corpus
from framecmp.corpus.folders import SPLITS, split_of
from framecmp.errors import MismatchError
from framecmp.model import BY_ID, SpanSentence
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

    def resolve(self, pairs: Iterable[Pair | Skipped], *corpora: Corpus) -> list[Pair | Skipped]:
        """Return the pairs of the gold's part, with --on-mismatch applied. Without that flag, a mismatch is an error.

        The gold and the system, if given, help the error to name the likely cause.
        """
        pairs = self.part.cut(pairs)
        doubtful = [
            pair
            for pair in pairs
            if isinstance(pair, Pair) and (not (pair.gold and pair.system) or pair.gold.misfit or pair.system.misfit)
        ]
        if doubtful and self.on_mismatch:
            return [each for pair in pairs for each in ([pair] if isinstance(pair, Skipped) else self._applied(pair))]
        if lone := [pair for pair in doubtful if _why_alone(pair)]:
            raise _too_many_copies(lone) or _without_partners(lone, pairs, corpora)
        if misfits := list(filter(None, map(_misfit, doubtful))):
            file, line, problem = misfits[0]
            count = plural(len(misfits), "sentence")
            raise MismatchError(file, line, f"{problem}. In all, the rows of {count} do not fit. {MISMATCH_ADVICE}")
        return pairs

    def differing(self, pair: Pair, line: int, problem: str) -> list[Pair | Skipped]:
        """Apply --on-mismatch to two sentences whose words differ. Without that flag, raise the problem."""
        system = pair.system or pair.sentence
        if not self.on_mismatch:
            raise MismatchError(system.file, line, problem)
        return self._apart(pair, DIFFERENT, f"whose {DIFFERENT}", system.place)

    def _applied(self, pair: Pair) -> list[Pair | Skipped]:
        sentence = pair.sentence
        if reason := _why_alone(pair):
            return self._apart(pair, reason, f"that are {reason}", sentence.place)
        if misfit := _misfit(pair):
            return self._apart(pair, _MISFIT, f"whose {_MISFIT}", f"{misfit[0]}:{misfit[1]}")
        if (pair.gold and pair.system) or sentence.has_frames or self.on_mismatch == "zero":
            return [pair]
        # It is no mismatch, but its entities must not cost points.
        empty = replace(sentence, entities=[]) if isinstance(sentence, SpanSentence) else replace(sentence, nodes=[])
        return [pair._replace(gold=pair.gold and empty, system=pair.system and empty)]

    def _apart(self, pair: Pair, reason: str, which: str, place: str) -> list[Pair | Skipped]:
        """Skip a mismatch, or let each of its sides be scored against nothing."""
        if self.on_mismatch == "skip":
            self.notices.count(f"sentences {which}, and so skipped", place)
            return [Skipped(reason, pair.gold_records)]
        self.notices.count(f"sentences {which}, scored against nothing", place)
        return [pair._replace(system=None), Pair(None, None, pair.system)] if pair.gold and pair.system else [pair]


def _why_alone(pair: Pair) -> str | None:
    """Return the reason if the pair is a mismatch: a sentence with frames that the other side lacks."""
    if (pair.gold and pair.system) or pair.text_is_shared or not pair.sentence.has_frames:
        return None
    return NOT_IN_SYSTEM if pair.gold else REPEATED if pair.first_copy else NOT_IN_GOLD


def _misfit(pair: Pair) -> tuple[str, int, str] | None:
    """A frame-elements file has its sentences in another file, so its parser may have seen other words."""
    return next(((side.file, *side.misfit) for side in (pair.system, pair.gold) if side and side.misfit), None)


def _too_many_copies(lone: list[Pair]) -> MismatchError | None:
    if not (copies := [pair for pair in lone if pair.first_copy]):
        return None
    sentence = copies[0].sentence
    is_row = isinstance(sentence, SpanSentence) and (sentence.is_row or sentence.frame_count == 1)
    count = plural(len(copies), "sentence")
    problem = (
        f"the system has more copies of {'a row for ' if is_row else ''}{quote(sentence.text)} than the gold: "
        f"it stands here and at {copies[0].first_copy}. In all, the system has {count} too many. "
        "Was the run resumed, or were two runs joined? Remove the repeats, or score each run by itself. Or pass "
        "--on-mismatch skip to score only the first copies, or --on-mismatch zero to count the later ones as wrong too"
    )
    return MismatchError(sentence.file, sentence.line, problem)


def _without_partners(lone: list[Pair], pairs: list[Pair | Skipped], corpora: Sequence[Corpus]) -> MismatchError:
    reasons, parts = places(map(_why_alone, lone)), []
    for reason, (at, *others) in reasons.items():
        first = lone[at].sentence
        name = f"the ID {quote(first.id)}" if any(each.paired_by == BY_ID for each in corpora) else quote(first.text)
        count = f"{plural(1 + len(others), 'sentence')} {'are' if others else 'is'}"
        parts.append(f"{count} {reason}; the first is {name} at {first.place}.")
    paired = (side for pair in pairs if isinstance(pair, Pair) and pair.gold and pair.system for side in pair.spans)
    cause = _likely_cause(reasons, {side.document for side in paired if side}, corpora)
    return MismatchError(lone[0].sentence.file, lone[0].sentence.line, f"{' '.join(parts)} {cause} {MISMATCH_ADVICE}")


def _likely_cause(reasons: Collection[str | None], paired: set[str], corpora: Sequence[Corpus]) -> str:
    """`paired` has the documents in which some sentence found a partner."""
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
        return "No sentence is in both; are the files of the same data, with the same IDs if those are used?"
    if len(reasons) > 1:
        return "Did the parser change the words, or is the gold of another release?"
    if NOT_IN_GOLD in reasons:
        return "Was the parser run on more than the gold's text?"
    return "Did the parser stop early, or leave out sentences in which it found nothing?"
