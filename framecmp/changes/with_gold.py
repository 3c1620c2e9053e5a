"""Compare two whole versions by the gold: in batches, streamed, or in any order."""

from __future__ import annotations

import copy
from collections.abc import Iterable, Iterator, Mapping
from contextlib import closing
from dataclasses import replace
from functools import partial

from framecmp.changes.gold_sentences import GroupedPairs, OneText, apart_if_words_differ, texts_in_order
from framecmp.changes.judging import Judge
from framecmp.changes.records import UNJUDGED, Changes, Compared
from framecmp.changes.versions import Version, with_lines_of_file
from framecmp.corpus.batches import Side, batches
from framecmp.corpus.corpus import Corpus
from framecmp.errors import FramecmpError, MismatchError
from framecmp.files.decoding import Undecodable
from framecmp.files.spool import Spool
from framecmp.files.xml_parts import CannotBatch
from framecmp.graph.sentence import AnySentence
from framecmp.items import plain_items
from framecmp.model import SpanSentence
from framecmp.notices import OnProgress, plural, quote
from framecmp.pairing.by_id import pair_by_id
from framecmp.pairing.by_text import with_pairs
from framecmp.pairing.in_batches import in_batches
from framecmp.pairing.method import CorpusBatch
from framecmp.pairing.pair import Pair
from framecmp.pairing.repeats.order_check import OrderCheck, OutOfOrder
from framecmp.pairing.repeats.rows import with_empty_partner

_MISMATCH_ADVICE = (
    "To go on, pass --on-mismatch skip (they are listed, but not judged) or zero (their gold counts as empty)"
)


def compare_with_gold(
    gold: Version, old: Version, new: Version, judge: Judge, jobs: int, on_progress: OnProgress
) -> Changes:
    """Try the fastest way first. All three ways give the same changes where they apply."""
    ways = [
        partial(_in_batches, gold, old, new, judge, jobs, on_progress),
        partial(_streamed, gold, old, new, judge, on_progress),
    ]
    notices_before = copy.deepcopy(judge.notices)
    for way in [] if old.pairs_by_id or new.pairs_by_id else ways:
        try:
            return way()
        except (CannotBatch, OutOfOrder):
            judge.notices.restore(notices_before)
    changes = _in_any_order(gold, old, new, judge, on_progress)
    if (unjudged := changes.verdict().unjudged) and not judge.on_mismatch:
        first = next(change for change in changes if change.verdict == UNJUDGED).latest
        which = f"is {quote(first.text)}" if first.text else f"has the ID {quote(first.id)}"
        problem = (
            f"the gold lacks {plural(unjudged, 'changed sentence')}, or has other words there; "
            f"the first {which}. {_MISMATCH_ADVICE}"
        )
        raise MismatchError(first.file, first.line, problem)
    return changes


def _in_batches(gold: Version, old: Version, new: Version, judge: Judge, jobs: int, on_progress: OnProgress) -> Changes:
    if any(len(version.corpora) != 1 for version in (gold, old, new)):
        raise CannotBatch
    (golds,), (olds,), (news,) = gold.corpora, old.corpora, new.corpora
    work = partial(_judge_batch, judge, _parts_beside(golds, news))
    changes, order_check = Changes(), OrderCheck()
    with closing(in_batches(golds, olds, work, jobs, judge.notices, on_progress)) as outcomes:
        for part, order_check_of_part in outcomes:
            changes.merge(part)
            order_check.merge(order_check_of_part)
    order_check.check()
    return changes


def _parts_beside(gold: Corpus, new: Corpus) -> dict[int, Side]:
    """Cut the new version where the gold is cut. Return its parts by the position of their first sentence."""
    try:
        return {batch.position: batch.system for batch in batches(gold, new)}
    except (FramecmpError, OSError, NotImplementedError, Undecodable):
        raise CannotBatch from None  # The run without batches reports it.


def _judge_batch(judge: Judge, new_parts: Mapping[int, Side], batch: CorpusBatch) -> tuple[Changes, OrderCheck]:
    position, gold, old, notices, old_order_check = batch
    golds, olds, news = (Version([corpus]) for corpus in (gold, old, new_parts[position].corpus(notices)))
    judge = replace(judge, notices=notices)
    changes, new_order_check = Changes(), OrderCheck()
    for text in texts_in_order(golds, olds, news, (old_order_check, new_order_check), position):
        for pair, change in judge.changes(text):
            changes.add(pair, with_lines_of_file(change))
    return changes, new_order_check


def _streamed(gold: Version, old: Version, new: Version, judge: Judge, on_progress: OnProgress) -> Changes:
    changes, order_checks = Changes(), (OrderCheck(), OrderCheck())
    for text in texts_in_order(gold, old, new, order_checks):
        for pair, change in judge.changes(text):
            changes.add(pair, change)
        on_progress(gold.share_read)
    for order_check in order_checks:
        order_check.check()
    return changes


def _in_any_order(gold: Version, old: Version, new: Version, judge: Judge, on_progress: OnProgress) -> Changes:
    """Pair each version with the gold by ID or by agreement, never by position, so that a new order is no change."""
    # Imported late, to save start-up time where files are in order.
    from framecmp.pairing.repeats.any_order import pair_in_any_order

    golds, by_id = Spool(gold), old.pairs_by_id and new.pairs_by_id
    olds, news = (
        GroupedPairs(
            pair_by_id(golds, version, judge.notices)
            if version.pairs_by_id
            else pair_in_any_order(golds, version, judge.notices, plain_items, first_copies_count=False),
            by_id,
        )
        for version in (old, new)
    )
    keys = olds.keys_in_gold | news.keys_in_gold

    def in_gold() -> Iterator[Compared]:
        for done, key in enumerate(keys):
            yield from judge.changes(OneText(olds.take(key), news.take(key), by_agreement=not by_id))
            on_progress(done / len(keys))

    def not_in_gold(pairs: Iterable[Pair]) -> Changes:
        return _in_order_of_gold(map(judge.not_in_gold, apart_if_words_differ(map(with_empty_partner, pairs))))

    changes = _in_order_of_gold(in_gold())
    if by_id:
        has_text = not any(corpus.traits.without_text for corpus in old.corpora)
        pairs = pair_by_id(olds, news if has_text else map(_as_written, news), judge.notices, keep_changed_text=True)
        changes.merge(not_in_gold(pairs))
    else:
        changes.merge(with_pairs(olds, news, judge.notices, not_in_gold, plain_items, exact_text=True))
    return changes


def _as_written(sentence: AnySentence) -> AnySentence:
    """No file has the text of this record, so its spans can only be compared as they are written."""
    return replace(sentence, read_on_text=None) if isinstance(sentence, SpanSentence) else sentence


def _in_order_of_gold(found: Iterable[Compared]) -> Changes:
    changes = Changes()
    for pair, change in found:
        changes.add(pair, change)
    changes.sort_by_position()
    return changes
