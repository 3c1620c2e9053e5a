"""What becomes of sentences without a partner, and of those whose rows do not fit their text."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace
from itertools import zip_longest
from typing import NamedTuple

from framecmp.corpus.corpus import Corpus
from framecmp.corpus.splits import SPLITS, split_of
from framecmp.errors import MismatchError
from framecmp.graph.sentence import AnySentence
from framecmp.model import SpanSentence
from framecmp.notices import Notices, plural, quote, shorten
from framecmp.pairing.gold_part import WHOLE, GoldPart
from framecmp.pairing.pair import Pair, Skipped
from framecmp.pairing.texts.alignment import comparable

MISMATCH_ADVICE = "To go on, pass --on-mismatch zero (the other side counts as empty) or --on-mismatch skip"
NOT_IN_SYSTEM, NOT_IN_GOLD, DIFFERENT = "not in the system", "not in the gold", "words differ"
REPEATED = "repeated in the system"
_MISFIT = "rows do not fit the text"
_SHARED_START = 10


class Mismatches(NamedTuple):
    on_mismatch: str | None  # Zero or skip. None stops the run.
    notices: Notices
    part: GoldPart = WHOLE  # Only a sentence of this part can be a mismatch.
    by_id: bool = False  # For the wording of the error.

    def differing(self, pair: Pair, error: MismatchError) -> list[Pair | Skipped]:
        if not self.on_mismatch:
            raise error
        if self.on_mismatch == "skip":
            return [Skipped(DIFFERENT)]
        place = (pair.system or pair.sentence).place
        self.notices.count("pairs whose words differ, each side scored against nothing", place)
        return [Pair(pair.position, pair.gold, None), Pair(None, None, pair.system)]

    def resolve(
        self, pairs: Iterable[Pair | Skipped], is_mismatch: Callable[[Pair], bool], *corpora: Corpus
    ) -> Iterator[Pair | Skipped]:
        """Pass on the pairs, and apply --on-mismatch to each lone sentence for which `is_mismatch` holds."""
        lone: dict[str, tuple[Pair, int]] = {}
        paired: set[str] = set()
        for pair in self.part.cut(pairs):
            if isinstance(pair, Pair) and pair.gold and pair.system:
                paired.update((pair.gold.document, pair.system.document))
            elif isinstance(pair, Pair) and is_mismatch(pair):
                reason = NOT_IN_SYSTEM if pair.gold else REPEATED if pair.first_copy else NOT_IN_GOLD
                if not self.on_mismatch:
                    first, count = lone.get(reason, (pair, 0))
                    lone[reason] = first, count + 1
                elif self.on_mismatch == "skip":
                    self.notices.count(f"sentences skipped because they are {reason}", pair.sentence.place)
                    pair = Skipped(reason, pair.gold_records)
                else:
                    self.notices.count(f"sentences that are {reason}, scored against nothing", pair.sentence.place)
            elif isinstance(pair, Pair) and self.on_mismatch == "skip" and not pair.sentence.has_frames:
                pair = _without_entities(pair)
            if not lone:
                yield pair
        if REPEATED in lone:
            raise _too_many_copies(*lone[REPEATED])
        if lone:
            sentences = {reason: (pair.sentence, count) for reason, (pair, count) in lone.items()}
            raise _without_partners(sentences, self._cause(set(lone), paired, *corpora), self.by_id)

    def _cause(self, reasons: set[str], paired: set[str], *corpora: Corpus) -> str:
        if self.by_id and not paired:
            return "No ID is in both files; do they number their sentences in the same way?"
        return likely_cause(reasons, paired, *corpora)


def _without_entities(lone: Pair) -> Pair:
    """A sentence without frames that one side lacks is no mismatch, but under `skip` it must not cost points."""
    sentence = lone.sentence
    empty = replace(sentence, entities=[]) if isinstance(sentence, SpanSentence) else replace(sentence, nodes=[])
    return lone._replace(gold=lone.gold and empty, system=lone.system and empty)


def _too_many_copies(first: Pair, count: int) -> MismatchError:
    sentence = first.sentence
    problem = (
        f"the system has more copies of {quote(sentence.text)} than the gold: "
        f"it stands here and at {first.first_copy}. In all, the system has {plural(count, 'sentence')} too many. "
        "Was the run resumed, or were two runs joined? "
        "Remove the repeats, or score each run by itself. "
        "Or pass --on-mismatch skip to score only the first copies, or --on-mismatch zero "
        "to count the later ones as wrong too"
    )
    return MismatchError(sentence.file, sentence.line, problem)


def likely_cause(reasons: set[str], paired: set[str], gold: Corpus, system: Corpus) -> str:
    """`paired` has the documents in which some sentence found a partner."""
    if NOT_IN_GOLD in reasons and (absent := gold.absent_documents):
        return f"The gold lacks documents of the split, which may be why: {shorten(', '.join(absent))}."
    for corpus, side, reason in ((gold, "gold", NOT_IN_SYSTEM), (system, "system", NOT_IN_GOLD)):
        documents = [source.base_name for source in corpus.sources]
        sizes = Counter(map(split_of, documents))
        if reason in reasons and not corpus.is_split and len(sizes) > 1:
            met = Counter(split_of(name) for name in documents if name in paired)
            likeliest = next((split for split in SPLITS if 2 * met[split] > sizes[split]), SPLITS[0])
            return f"The {side} has documents of several splits; is --split {likeliest} missing?"
    if not paired:
        return "No sentence is in both; are the files of the same data?"
    if len(reasons) > 1:
        return "Did the parser change the words, or is the gold of another release?"
    if NOT_IN_GOLD in reasons:
        return "Was the parser run on more than the gold's text?"
    return "Did the parser stop early, or leave out sentences in which it found nothing?"


def _without_partners(lone: dict[str, tuple[AnySentence, int]], cause: str, by_id: bool) -> MismatchError:
    parts = [
        f"{plural(count, 'sentence')} {'is' if count == 1 else 'are'} {reason}; the first is "
        f"{f'the ID {quote(first.id)}' if by_id else quote(first.text)} at {first.place}."
        for reason, (first, count) in lone.items()
    ]
    first = next(iter(lone.values()))[0]
    if len(lone) == 2 and not by_id:
        parts += _first_difference(lone[NOT_IN_SYSTEM][0].text, lone[NOT_IN_GOLD][0].text)
    return MismatchError(first.file, first.line, f"{' '.join(parts)} {cause} {MISMATCH_ADVICE}")


def _first_difference(gold: str, system: str) -> list[str]:
    """Say where two texts that start alike differ, since the message shortens them."""
    gold, system = comparable(gold), comparable(system)
    shared = next((at for at, (a, b) in enumerate(zip_longest(gold, system)) if a != b), 0)
    if shared < _SHARED_START:
        return []
    own, other = (quote(text[shared - _SHARED_START :][:30]) for text in (gold, system))
    return [f"White space aside, they part at {own} and {other}."]


def resolve_misfits(pairs: Iterable[Pair | Skipped], mismatches: Mismatches) -> Iterator[Pair | Skipped]:
    """Apply --on-mismatch to each pair whose rows do not fit their text. Without it, count them and raise an error.

    A frame-elements file has its sentences in another file, so its parser may have seen other words.
    """
    first, count = None, 0
    for pair in pairs:
        if not (isinstance(pair, Pair) and (found := _misfit(pair.system) or _misfit(pair.gold))):
            yield pair
        elif not mismatches.on_mismatch:
            first, count = first or found, count + 1
        elif mismatches.on_mismatch == "skip":
            mismatches.notices.count(f"sentences skipped because their {_MISFIT}", f"{found.file}:{found.line}")
            yield Skipped(_MISFIT, pair.gold_records)
        else:
            mismatches.notices.count(f"sentences whose {_MISFIT}, scored against nothing", f"{found.file}:{found.line}")
            yield from [pair._replace(system=None)] if pair.gold else []
            yield from [Pair(None, None, pair.system)] if pair.system else []
    if first:
        problem = f"{first.problem}. In all, the rows of {plural(count, 'sentence')} do not fit. {MISMATCH_ADVICE}"
        raise MismatchError(first.file, first.line, problem)


def _misfit(sentence: AnySentence | None) -> MismatchError | None:
    return MismatchError(sentence.file, *sentence.misfit) if sentence and sentence.misfit else None
