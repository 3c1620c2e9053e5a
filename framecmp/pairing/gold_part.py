"""The part of the gold that counts. What a system has on the rest is ignored."""

from __future__ import annotations

from collections import Counter
from collections.abc import Hashable, Iterable
from dataclasses import replace
from typing import NamedTuple, cast

from framecmp.corpus.corpus import Corpus
from framecmp.errors import UsageError
from framecmp.graph.sentence import AnySentence
from framecmp.model import UNANSWERED, UNFINISHED, Annotation, SpanSentence
from framecmp.notices import Notices, plural
from framecmp.pairing.pair import FrameKey, ItemsOf, Pair, Skipped
from framecmp.pairing.texts import aligned_to, covered, sentence_hash
from framecmp.pairing.texts.targets import widened, with_full_predicates, with_targets_placed


class GoldPart(NamedTuple):
    """The gold is paired as a whole, and only then cut down. So copies and the IDs of questions keep their numbers."""

    texts: frozenset[str] | None = None  # The hashes of the texts that are kept. None keeps all.
    statuses: frozenset[str] = frozenset()  # A gold frame that has one of these is left out.

    def has_text(self, text: str) -> bool:
        return self.texts is None or sentence_hash(text) in self.texts

    def frames_of(self, sentence: SpanSentence) -> list[Annotation]:
        """Return the frames that are kept."""
        return [each for each in sentence.annotations if not (each.target and each.status in self.statuses)]

    def cut(self, pairs: Iterable[Pair | Skipped]) -> list[Pair | Skipped]:
        """Return what is left of the pairs."""
        return list(pairs if self == WHOLE else filter(None, map(self._cut, pairs)))

    def _cut(self, pair: Pair | Skipped) -> Pair | Skipped | None:
        if isinstance(pair, Skipped):
            return pair
        # A record without a text has an ID that the gold lacks, which stays a mismatch.
        if pair.sentence.text and not self.has_text((pair.surplus_to or pair.sentence).text):
            return None
        gold = cast("SpanSentence | None", pair.gold or pair.surplus_to)
        if gold is None or len(kept := self.frames_of(gold)) == len(gold.annotations):
            return pair
        if not kept and any(each.status == UNANSWERED for each in gold.annotations):
            return Skipped(NOT_ANSWERED, pair.gold_records, pair.outcomes) if pair.gold else None
        pair = pair._replace(gold=pair.gold and replace(gold, annotations=kept), uncut_gold=pair.gold)
        _, system = pair.spans
        if system is None:
            return pair
        left = self._on_kept(self.with_quotes_on_finished(system, gold) if pair.gold else system, gold)
        # In another copy of the text, the ignored items might count. The warning about repeated texts allows for that.
        before, after = (sum(1 + len(each.labels) for each in side.annotations) for side in (system, left))
        guess = pair.guess and pair.guess._replace(own_items=pair.guess.own_items - before + after)
        return pair._replace(system=left, guess=guess)

    def with_quotes_on_finished(self, system: SpanSentence, gold: SpanSentence) -> SpanSentence:
        """Return the system's sentence with its quoted targets on the gold's finished frames, where it can.

        Say that the gold has "said" as a target twice, and the first is unfinished. A system that skipped that one
        quotes "said" once. The quote would land on the unfinished frame, and be left out with it.
        """
        if UNFINISHED not in self.statuses or not system.has_quoted_targets:
            return system
        finished = replace(gold, annotations=[each for each in gold.annotations if each.status != UNFINISHED])

        def targets(sentence: SpanSentence) -> Counter[Hashable]:
            return Counter(_target_of(gold, each) for each in sentence.annotations)

        again = cast("SpanSentence", with_targets_placed(system, finished))
        return max(system, again, key=lambda placed: (targets(placed) & targets(finished)).total())

    def _on_kept(self, system: SpanSentence, gold: SpanSentence) -> SpanSentence:
        """Return the system's sentence without its frames on the targets that are left out."""
        # Some formats give only one word or character of a target. Surplus rows may spell the text in their own way.
        whole = with_full_predicates(Pair(0, widened(gold, system), widened(aligned_to(gold, system) or system, gold)))
        gold, theirs = cast("tuple[SpanSentence, SpanSentence]", whole.spans)

        def key(frame: Annotation) -> tuple[Hashable, str]:
            return _target_of(gold, frame), frame.frame

        room = Counter(map(key, kept := self.frames_of(gold)))
        left_out = Counter(map(key, gold.annotations)) - room
        ignored = {target for target, _ in left_out} - {target for target, _ in room}
        # If a kept frame shares the target, go by name. If it has that name too, keep what shares most roles with it.
        roles = {(key(each), label) for each in kept for label in each.labels}
        shared = [sum((key(each), label) in roles for label in each.labels) for each in theirs.annotations]
        stay = []
        for at in sorted(range(len(shared)), key=lambda at: -shared[at]):
            room[frame := key(theirs.annotations[at])] -= 1
            if frame[0] not in ignored and (frame not in left_out or room[frame] >= 0):
                stay.append(at)
        return replace(system, annotations=[system.annotations[at] for at in sorted(stay)])

    def emptied(self, gold: Corpus) -> set[int]:
        """Return the positions of the gold's records that lose all their frames."""
        records = enumerate(cast("Iterable[SpanSentence]", gold) if self.statuses else ())
        return {position for position, record in records if record.annotations and not self.frames_of(record)}

    def favouring_kept(self, items_of: ItemsOf) -> ItemsOf:
        """Let the items of kept frames count twice in pairing, so that a row goes to a copy in which it is scored."""

        def with_kept_twice(gold: AnySentence, sentence: AnySentence) -> dict[FrameKey | None, list[Hashable]]:
            spans = cast("SpanSentence", sentence)
            kept = items_of(gold, replace(spans, annotations=self.frames_of(spans)))
            found = items_of(gold, sentence).items()
            return {key: [*items, *(("kept", item) for item in kept.get(key, ()))] for key, items in found}

        return with_kept_twice if self.statuses else items_of


WHOLE = GoldPart()
NOT_ANSWERED = "no answer"  # A reason to skip.


def gold_part(gold: Corpus, subset: int | None, skip_unfinished: bool, notices: Notices) -> GoldPart:
    """Return the part that the two options keep."""
    if subset is None and not skip_unfinished:
        return WHOLE
    if gold.traits.graphs:
        flag = "--skip-unfinished" if skip_unfinished else "--subset"
        raise UsageError(f"{flag} takes a gold in a span format, and {gold.name} is semantic XML; drop the flag")
    part = GoldPart(statuses=frozenset([UNFINISHED] if skip_unfinished else []))
    sentences = cast("Iterable[SpanSentence]", gold)
    if skip_unfinished and not any(each.status for sentence in sentences for each in sentence.annotations):
        raise UsageError(
            f'--skip-unfinished leaves out annotation sets with status="{UNFINISHED}", but {gold.name} gives no '
            'status; use the XML of a FrameNet release as the gold, or jsonl with "finished", or drop the flag'
        )
    if subset is None:
        return part
    framed = {sentence_hash(each.text) for each in sentences if any(frame.target for frame in part.frames_of(each))}
    if subset > len(framed):
        notices.add(f"--subset is {subset}, but the gold has only {plural(len(framed), 'text')} with a frame")
    return part._replace(texts=frozenset(sorted(framed)[:subset]))


def _target_of(sentence: SpanSentence, frame: Annotation) -> Hashable:
    return covered(sentence.text, frame.target) or tuple(frame.target)
