"""Compare two versions by the gold. Each is paired with it in the way that `score` does.

A version that equals the gold is thus right in every item, whatever its order and layout.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from dataclasses import replace

from framecmp.changes.gold_sentences import GroupedPairs, OneText, apart_if_words_differ, texts_in_order
from framecmp.changes.judging import Judge
from framecmp.changes.records import UNJUDGED, Changes, Compared
from framecmp.changes.versions import Version
from framecmp.errors import MismatchError
from framecmp.files.spool import Spool
from framecmp.graph.sentence import AnySentence
from framecmp.items import plain_items
from framecmp.model import SpanSentence
from framecmp.notices import plural, quote
from framecmp.pairing.by_id import pair_by_id
from framecmp.pairing.by_text import pair_by_text
from framecmp.pairing.pair import Pair
from framecmp.pairing.repeats.in_order import OrderCheck
from framecmp.pairing.repeats.rows import with_empty_partner
from framecmp.pairing.texts.alignment import comparable

_MISMATCH_ADVICE = (
    "To go on, pass --on-mismatch skip (they are listed, but not judged) or zero (their gold counts as empty)"
)


def compare_with_gold(gold: Version, old: Version, new: Version, judge: Judge) -> Changes:
    """Return the changes from the old version to the new, judged by the gold."""
    if not (old.pairs_by_id or new.pairs_by_id):
        order_checks = [OrderCheck(), OrderCheck()]
        texts = list(texts_in_order([gold, old, new], order_checks, 0))
        if all(order_checks):
            changes = Changes()
            for text in texts:
                changes.extend(judge.changes(text))
            return changes
    return _in_any_order(gold, old, new, judge)


def _in_any_order(gold: Version, old: Version, new: Version, judge: Judge) -> Changes:
    """Pair both versions with the gold in the same way, so that a new order is no change."""
    # Imported late, to save start-up time where files are in order.
    from framecmp.pairing.repeats.any_order import pair_in_any_order, texts_in_file_order
    from framecmp.pairing.repeats.keys import Side

    golds, by_id = Spool(gold), old.pairs_by_id and new.pairs_by_id
    sides = [None if version.pairs_by_id else (Side(golds), Side(version)) for version in (old, new)]
    in_file_order = texts_in_file_order(*(side for both in sides if both for side in both)) if all(sides) else set()
    olds, news = (
        GroupedPairs(
            pair_in_any_order(*both, judge.notices, plain_items, False, in_file_order)
            if both
            else pair_by_id(golds, version, judge.notices),
            by_id,
        )
        for version, both in zip((old, new), sides, strict=True)
    )
    keys = olds.keys_in_gold | news.keys_in_gold

    def in_gold() -> Iterator[Compared]:
        for key in keys:
            by_agreement = not by_id and key not in in_file_order
            yield from judge.changes(OneText(olds.take(key), news.take(key), by_agreement))

    def not_in_gold(pairs: Iterable[Pair]) -> Changes:
        return _in_order_of_gold(map(judge.not_in_gold, apart_if_words_differ(map(with_empty_partner, pairs))))

    changes = _in_order_of_gold(in_gold())
    if by_id:
        has_text = not any(corpus.format.without_text for corpus in old.corpora)
        pairs = pair_by_id(olds, news if has_text else map(_as_written, news), judge.notices, keep_changed_text=True)
        changes.merge(not_in_gold(pairs))
    else:
        changes.merge(not_in_gold(pair_by_text(olds, news, judge.notices, plain_items, exact_text=True)))
    if (unjudged := changes.verdict().unjudged) and not judge.on_mismatch:
        first = next(change for change in changes if change.verdict == UNJUDGED).latest
        which = f"is {quote(first.text)}" if first.text else f"has the ID {quote(first.id)}"
        problem = (
            f"the gold lacks {plural(unjudged, 'changed sentence')}, or has other words there; "
            f"the first {which}. {_other_split(first.text, golds)}{_MISMATCH_ADVICE}"
        )
        raise MismatchError(first.file, first.line, problem)
    return changes


def _other_split(text: str, golds: Iterable[AnySentence]) -> str:
    """Name the first word that the gold splits in another way, if it has this text. A quotation may end before it."""
    wanted = comparable(text)
    for gold in golds:
        if comparable(gold.text) == wanted:
            for own, other in zip(text.split(), gold.text.split(), strict=False):
                if comparable(own) != comparable(other):
                    return f"It has the word {quote(own)} where {gold.place} has {quote(other)}. "
    return ""


def _as_written(sentence: AnySentence) -> AnySentence:
    """No file has the text of this record, so its spans can only be compared as they are written."""
    return replace(sentence, read_on_text=None) if isinstance(sentence, SpanSentence) else sentence


def _in_order_of_gold(found: Iterable[Compared]) -> Changes:
    changes = Changes()
    changes.extend(found)
    changes.sort_by_position()
    return changes
