"""What changed between two versions of a corpus. This module pairs their sentences, with or without a gold."""

from __future__ import annotations

from collections.abc import Hashable, Iterable, Iterator, Sequence
from itertools import chain, count, filterfalse, groupby, zip_longest
from typing import TYPE_CHECKING, cast

from framecmp.changes.differences import Difference, are_alike, same_words
from framecmp.changes.judging import Compared, GraphAsSpans, Judge, as_read, is_in_gold, without_items
from framecmp.changes.records import UNJUDGED, VERDICTS, Changes, Verdict, in_word_order
from framecmp.changes.structure import outline
from framecmp.corpus.corpus import Corpus
from framecmp.errors import MismatchError, UsageError
from framecmp.graph.sentence import AnySentence, SemanticSentence
from framecmp.items import plain_items
from framecmp.items.within import items_within
from framecmp.lexicon import Lexicon
from framecmp.model import ASK_CFN_SPANS, BY_ID, SIDE_BY_SIDE
from framecmp.notices import Notices, plural, quote
from framecmp.pairing.by_id import pair_by_id, pair_side_by_side
from framecmp.pairing.by_text import pair_in_any_order, pair_in_order, texts_in_file_order
from framecmp.pairing.gold_part import WHOLE
from framecmp.pairing.mismatches import Mismatches
from framecmp.pairing.pair import FrameKey, ItemsOf, Pair
from framecmp.pairing.repeats import could_be_rows, sentence_numbers
from framecmp.pairing.texts import loosely_comparable

if TYPE_CHECKING:
    from framecmp.questions.answer_file import AnswerFile

_Sentences = list[AnySentence]
_MISMATCH_ADVICE = (
    "To go on, pass --on-mismatch skip (they are listed, but not judged) or zero (their gold counts as empty)"
)


def compare_versions(olds: list[Corpus], news: list[Corpus], notices: Notices, with_structure: bool) -> Changes:
    """Compare each old file with the new one in its place."""
    compared = []
    for old, new in zip(olds, news, strict=True):
        for pair in _paired(old, new, notices, with_structure):
            versions = pair.gold, pair.system, with_structure
            compared.append((pair, None if are_alike(*versions) else Difference(*versions).described(pair.position)))
    return _numbered(compared, with_gold=False)


def _paired(old: Corpus, new: Corpus, notices: Notices, with_structure: bool) -> Iterable[Pair]:
    olds, news = _sentences([[old], [new]], notices)
    if new.paired_by == SIDE_BY_SIDE:
        return pair_side_by_side(olds, news, notices)
    if BY_ID in (old.paired_by, new.paired_by):
        return pair_by_id(olds, news, notices, keep_changed_text=True)
    if _has_same_words(olds, news):
        return map(Pair, count(), olds, news)
    return _reworded(_by_text(olds, news, with_structure))


def _sentences(sides: Iterable[list[Corpus]], notices: Notices) -> list[_Sentences]:
    """Return the sentences of each side's files. Each graph raises its errors and gives its warnings here, once."""
    first, *others = found = [[sentence for file in files for sentence in file] for files in sides]
    for sentence in chain(*found):
        if isinstance(sentence, SemanticSentence):
            sentence.scored_items(notices)
    is_paired = all(_has_same_words(first, other) for other in others)
    return found if is_paired else [list(map(in_word_order, side)) for side in found]


def _has_same_words(ones: _Sentences, others: _Sentences) -> bool:
    """Whether both are semantic XML with the very same words. That is usual, and far cheaper than a search by text."""
    own, other = ([each.packed_words for each in side if isinstance(each, SemanticSentence)] for side in (ones, others))
    return bool(own) and own == other


def _by_text(olds: _Sentences, news: _Sentences, with_structure: bool) -> Iterator[Pair]:
    """Between two versions, other letter case or other quote marks are a change."""
    items_of = _items_and_phrases if with_structure else plain_items
    pairs = pair_in_order(olds, news, items_of, exact_text=True)
    for pair in pairs or pair_in_any_order(olds, news, Notices(), items_of, exact_text=True):
        # A row that is alone although both sides hold its text is paired with that text without annotation.
        bare = without_items(pair.sentence) if pair.text_is_shared and not pair.sentence.traits.graphs else None
        yield pair._replace(gold=pair.gold or bare, system=pair.system or bare) if bare else pair


def _items_and_phrases(old: AnySentence, sentence: AnySentence) -> dict[FrameKey | None, list[Hashable]]:
    """Copies with the same items are told apart by their structure."""
    items = plain_items(old, sentence)
    return {**items, None: [*items.get(None, ()), outline(cast("SemanticSentence", sentence))]}


def _reworded(pairs: Iterable[Pair]) -> Iterator[Pair]:
    """Pair a removed sentence with one that was added in its place, as one sentence whose words changed."""
    for are_paired, neighbours in groupby(pairs, lambda pair: bool(pair.gold and pair.system)):
        run = list(neighbours)
        removed, added = [pair for pair in run if pair.gold], [pair for pair in run if not (are_paired or pair.gold)]
        for old, new in zip_longest(removed, added):
            yield old._replace(system=new.system) if old and new else old or new


def compare_with_gold(sides: list[list[Corpus]], judge: Judge) -> Changes:
    """Judge the changes by the gold. `sides` has the files of the gold, of the old version and of the new one.

    Both versions are paired with the gold as `score` does. One that equals the gold is thus right in every item,
    whatever its order and layout.
    """
    golds, *versions = _sentences(sides, judge.notices)
    by_id = [any(file.paired_by == BY_ID for file in files) for files in sides[1:]]
    versions = [list(map(GraphAsSpans.of, version)) for version in versions] if judge.by_spans else versions
    items_of = items_within if judge.by_spans else plain_items
    # Both versions must be paired in the same way, so that a new order is no change.
    compared = [] if any(by_id) else _in_order(golds, versions, items_of, judge)
    changes = _numbered(compared or _in_any_order(golds, versions, by_id, items_of, judge), with_gold=True)
    if not judge.on_mismatch and (lacking := [each for each in changes.sentences if each.verdict == UNJUDGED]):
        first, number = lacking[0].latest, len({each.number for each in lacking})
        which = f"is {quote(first.text)}" if first.text else f"has the ID {quote(first.id)}"
        problem = f"the gold lacks {plural(number, 'changed sentence')}, or has other words there; the first {which}"
        raise MismatchError(first.file, first.line, f"{problem}. {_MISMATCH_ADVICE}")
    return changes


def _in_order(golds: _Sentences, versions: list[_Sentences], items_of: ItemsOf, judge: Judge) -> list[Compared]:
    """Return nothing unless both versions have the gold's words in the gold's order."""
    if all(_has_same_words(golds, version) for version in versions):
        olds, news = (map(Pair, count(), golds, version) for version in versions)
        return list(map(judge.change, olds, news))
    sides = [list(_apart_if_words_differ(pair_in_order(golds, version, items_of))) for version in versions]
    if not all(side and all(map(is_in_gold, side)) for side in sides):
        return []
    runs = ([list(run) for _, run in groupby(side, lambda pair: pair.sentence.text)] for side in sides)
    compared, end = [], 0
    for old, new in zip(*runs, strict=True):
        start, end = end, end + sum(pair.gold_records for pair in old)
        are_copies_of_spans = end - start > 1 and not golds[start].traits.graphs
        by_agreement = are_copies_of_spans and any(could_be_rows(side[start:end]) for side in (golds, *versions))
        compared += judge.changes(old, new, by_agreement)
    return compared


def _in_any_order(
    golds: _Sentences, versions: list[_Sentences], by_id: list[bool], items_of: ItemsOf, judge: Judge
) -> list[Compared]:
    in_file_order = set() if any(by_id) else texts_in_file_order(golds, *versions)
    of_text: dict[str, tuple[list[Pair], list[Pair]]] = {}  # Or of each ID: the old pairs and the new ones.
    lone: tuple[_Sentences, _Sentences] = [], []  # The texts that the gold lacks are paired from version to version.
    in_gold = {loosely_comparable(each.text) for each in golds}
    for side, version in enumerate(versions):
        if by_id[side]:
            pairs = pair_by_id(golds, version, judge.notices)
        else:
            pairs = pair_in_any_order(golds, version, judge.notices, items_of, in_file_order=in_file_order)
        for pair in filterfalse(_is_spare, _apart_if_words_differ(pairs)):
            key = pair.sentence.id if all(by_id) else loosely_comparable(pair.sentence.text)
            if all(by_id) or key in in_gold or is_in_gold(pair):
                of_text.setdefault(key, ([], []))[side].append(pair)
            else:
                lone[side].append(as_read(pair.sentence))
    groups = [judge.changes(*pairs, not all(by_id) and key not in in_file_order) for key, pairs in of_text.items()]
    for pair in _apart_if_words_differ(_by_text(*lone, judge.with_structure)):
        groups.append([(pair, judge.change(Pair(None, None, pair.gold), Pair(None, None, pair.system))[1])])
    return list(chain(*groups))


def _apart_if_words_differ(pairs: Iterable[Pair]) -> Iterator[Pair]:
    """Semantic XML may cut one text into other words. Its items cannot be compared then."""
    for pair in pairs:
        if pair.gold and pair.system and not same_words(pair.gold, pair.system):
            yield from (pair._replace(system=None), Pair(None, None, pair.system))
        else:
            yield pair


def _is_spare(pair: Pair) -> bool:
    """Whether this is only a line of --sentences, which neither the gold nor the version annotates."""
    return not is_in_gold(pair) and pair.sentence.format == "frame-elements" and not pair.sentence.has_frames


def compare_answers(gold: Corpus, runs: list[AnswerFile], lexicon: Lexicon | None, judge: Judge) -> Changes:
    """Compare two runs of a language model. What the questions gave is in both, so it is never gained or lost."""
    from framecmp.questions.by_question import ByQuestion, leave_out_unanswered

    old, new = runs
    if (old.asked, old.own_ids) != (new.asked, new.own_ids):
        kinds = f"answer {old.asked} and {new.asked}" if old.asked != new.asked else "have two kinds of ID"
        raise UsageError(f"{old.name} and {new.name} {kinds}; give two runs on the same questions")
    if old.asked == ASK_CFN_SPANS:
        raise UsageError("these answers have spans without the names of their roles; use `framecmp compare` on them")
    part = leave_out_unanswered(gold, runs, lexicon, WHOLE)[0] if judge.on_mismatch == "skip" else WHOLE
    mismatches = Mismatches(judge.on_mismatch, judge.notices, part)
    both = zip(*(ByQuestion(each, lexicon, mismatches).pairs(gold) for each in runs), strict=True)
    # A sentence without frames had no question. One whose questions were all skipped has no pair.
    asked = ((a, b) for a, b in both if isinstance(a, Pair) and isinstance(b, Pair) and a.sentence.has_frames)
    return _numbered([judge.change(*pairs) for pairs in asked], with_gold=True)


def _numbered(compared: Sequence[Compared], with_gold: bool) -> Changes:
    """Number the sentences, and list their changes. Each pair's `gold` is the gold's or the old sentence."""
    # Without a position, `gold` is only the empty partner that an extra row was given.
    pairs = [(pair._replace(gold=None) if pair.position is None else pair).with_rows_marked() for pair, _ in compared]
    numbers = sentence_numbers(pairs)
    found = [change._replace(number=number) for (_, change), number in zip(compared, numbers, strict=True) if change]
    if not with_gold:
        return Changes(found, len(set(numbers)))
    found.sort(key=lambda each: (VERDICTS.index(each.verdict), each.position is None, each.position))
    # A sentence is worse if any of its rows is. Otherwise it is better if any of its rows is.
    worse, better, neutral, unjudged = ({each.number for each in found if each.verdict == name} for name in VERDICTS)
    items = [item for each in found for item in each.items]
    gained, lost = sum(each.gained for each in items), sum(each.lost for each in items)
    verdict = Verdict(len(better - worse), len(worse), len(neutral - better - worse), len(unjudged), gained, lost)
    return Changes(found, len(set(numbers)), verdict)
