"""Compare two files of a language model's answers. The gold has the questions' sentences."""

from __future__ import annotations

from framecmp.changes.gold_sentences import OneText
from framecmp.changes.judging import Judge
from framecmp.changes.records import Changes
from framecmp.corpus.corpus import Corpus
from framecmp.errors import UsageError
from framecmp.lexicon.lexicon import Lexicon
from framecmp.model import ASK_CFN_SPANS
from framecmp.pairing.gold_part import WHOLE
from framecmp.pairing.mismatches import Mismatches
from framecmp.pairing.pair import Pair
from framecmp.questions.answer_file import AnswerFile
from framecmp.questions.by_question import ByQuestion, leave_out_unanswered


def compare_answers(
    gold: Corpus,
    versions: tuple[Corpus, Corpus],
    files: dict[Corpus, AnswerFile],
    lexicon: Lexicon | None,
    judge: Judge,
) -> Changes:
    """What was given with the questions is the same in both versions, so it is never gained or lost."""
    _check_same_questions(versions, files)
    part = leave_out_unanswered(gold, files.values(), lexicon, WHOLE)[0] if judge.on_mismatch == "skip" else WHOLE
    mismatches = Mismatches(judge.on_mismatch, judge.notices, part)
    olds, news = (ByQuestion(files[each], lexicon, mismatches).pairs_with(gold) for each in versions)
    changes = Changes()
    for old, new in zip(olds, news, strict=True):
        # A sentence without frames had no question. One whose questions were all skipped has no pair.
        if isinstance(old, Pair) and isinstance(new, Pair) and old.sentence.has_frames:
            changes.extend(judge.changes(OneText([old], [new], by_agreement=False)))
    return changes


def _check_same_questions(versions: tuple[Corpus, Corpus], files: dict[Corpus, AnswerFile]) -> None:
    for corpus in versions:
        if corpus not in files:
            raise UsageError(
                f"{next(iter(files)).name} has answers to questions, and {corpus.name} has sentences. "
                "diff needs two of a kind; score each with `framecmp score` instead"
            )
    old, new = (files[corpus] for corpus in versions)
    if old.asked != new.asked:
        raise UsageError(
            f"{old.name} has answers for {old.asked}, and {new.name} for {new.asked}; "
            "give two runs on the same questions"
        )
    if old.own_ids != new.own_ids:
        raise UsageError(
            f"of {old.name} and {new.name}, one has the gold's own IDs and one has those of `framecmp questions`; "
            "give two runs on the same questions"
        )
    if old.asked == ASK_CFN_SPANS:
        raise UsageError("these answers have spans without the names of their roles; use `framecmp compare` on them")
