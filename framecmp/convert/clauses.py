"""The verbs of a phrase: which one is the main verb, and which are its conjuncts."""

from __future__ import annotations

from collections.abc import Iterator

from framecmp.convert.phrase import ADJECTIVES, ADVERBS, DETERMINERS, FINITE, NOUNS, VERBS, WH_WORDS, Phrase
from framecmp.convert.tags import BE, BREAK, COMMA, DO, HAVE

SUBORDINATORS = frozenset("that because if whether while although though unless whereas cause so once".split())
# These take a clause or a noun phrase.
CLAUSE_PREPOSITIONS = frozenset("as since before after until till than like for".split())
SUBJECT_PRONOUNS = frozenset("i he she we they".split())

_GET = frozenset("get gets got getting gotten".split())
_NOMINAL = NOUNS | DETERMINERS | ADJECTIVES | {"CD", "PRP", "$", "POS", "HYPH", "EX"}


def main_verb(phrase: Phrase, start: int) -> int | None:
    """Find the first finite verb that does not belong to a relative or subordinate clause."""
    open_clauses = 0
    for at in range(start, phrase.size):
        if phrase.tag(at) in FINITE:
            if _is_conjoined(phrase, at) and at > start:
                continue
            if not open_clauses:
                return at
            open_clauses -= 1
        elif at > start and opens_clause(phrase, at):
            open_clauses += 1
    return None


def _is_conjoined(phrase: Phrase, at: int) -> bool:
    at -= 1
    while phrase.tag(at) in ADVERBS:
        at -= 1
    return phrase.tag(at) == "CC"


def opens_clause(phrase: Phrase, at: int) -> bool:
    tag, word, before = phrase.tag(at), phrase.word(at), phrase.tag(at - 1)
    if tag in WH_WORDS:
        return phrase.tag(phrase.past_adverbs(at + 1)) != "TO"
    if tag == "IN":
        if phrase.tag(at + 1) in WH_WORDS | {"VBN", "VBG"} or phrase.word(at + 1) in SUBORDINATORS:
            return False
        return word in SUBORDINATORS or (
            word in CLAUSE_PREPOSITIONS - {"for"} and verb_after_subject(phrase, at + 1) is not None
        )
    # A clause without "that", as in "the book I read".
    is_bare_subject = tag in ("PRP", "EX") or (tag in ("DT", "PRP$") and before in NOUNS)
    if not is_bare_subject or word.endswith(("self", "selves")) or word in ("all", "both", "each"):
        return False
    after_phrase = before in NOUNS | VERBS | ADJECTIVES | {"DT", "CC", "PRP", "CD"} and not _in_wh_phrase(phrase, at)
    return after_phrase and verb_after_subject(phrase, at) is not None


def _in_wh_phrase(phrase: Phrase, at: int) -> bool:
    """Whether a wh-word just before has opened this clause already, as for "it" in "how much it costs"."""
    for before in range(at - 1, max(at - 5, -1), -1):
        if phrase.tag(before) in WH_WORDS:
            return True
        if phrase.tag(before) not in NOUNS | ADJECTIVES | ADVERBS:
            break
    return False


def verb_after_subject(phrase: Phrase, start: int) -> int | None:
    """If a simple subject starts here and a finite verb follows it, return that verb."""
    at = start
    while at < start + 12 and (phrase.tag(at) in _NOMINAL | ADVERBS or (at > start and phrase.word(at) == "of")):
        if at > start and phrase.word(at) in SUBJECT_PRONOUNS and phrase.tag(at - 1) not in ADVERBS:
            return None
        at += 1
    return at if at > start and phrase.tag(at) in FINITE else None


def last_of_chain(phrase: Phrase, at: int) -> int:
    """Go from an auxiliary to its main verb, as from "will" to "sold" in "will have been sold"."""
    while True:
        word, following = phrase.word(at), at + 1
        if phrase.tag(at) == "MD" or word in BE | DO | HAVE:
            while phrase.tag(following) in ADVERBS or phrase.word(following) in ("all", "both", "please"):
                following += 1
            if at == 0 and phrase.tag(following) == "PRP":
                following = phrase.past_adverbs(following + 1)
        tag = phrase.tag(following)
        is_auxiliary = (
            (phrase.tag(at) == "MD" and tag in VERBS)
            or (word in DO and tag in ("VB", "VBP"))
            or (word in HAVE and tag in ("VBN", "VBD"))
            or (word in BE and tag in ("VBN", "VBG", "VBD", "VB"))
            or (word in _GET and tag == "VBN")
        )
        if not is_auxiliary:
            return at
        at = following


def conjoined_verbs(phrase: Phrase, first: int, last: int) -> Iterator[int]:
    """Yield the verbs that are coordinated with the verb group from `first` to `last`.

    A verb is left out if a nearer verb has the same form, since it is then probably coordinated with that one.
    """
    forms = {_form(phrase.tag(at)) for at in range(first, last + 1) if phrase.tag(at) in VERBS}
    rivals: set[str] = set()  # The forms of the verbs passed on the way.
    waiting: list[int] = []  # Verbs after commas, which count only if "and" or "or" follows.
    at = last + 1
    while at < phrase.size:
        tag = phrase.tag(at)
        verb = _verb_after_conjunction(phrase, at) if tag in ("CC", COMMA) else None
        if verb is not None and _form(phrase.tag(verb)) in forms - rivals:
            waiting.append(verb)
            if tag == "CC":
                yield from waiting
                waiting = []
            at = last_of_chain(phrase, verb)
        elif tag in VERBS and phrase.tag(at - 1) not in _NOMINAL - NOUNS - {"PRP", "EX", "DT"}:
            rivals.add(_form(tag))
        elif tag == BREAK or (tag == COMMA and phrase.tag(at + 1) == "CC"):
            rivals.clear()
        at += 1


def _form(tag: str) -> str:
    return "finite" if tag in FINITE else tag


def _verb_after_conjunction(phrase: Phrase, conjunction: int) -> int | None:
    at = phrase.past_adverbs(conjunction + 1)
    if phrase.tag(at) == "TO":
        at = phrase.past_adverbs(at + 1)
    elif phrase.word(at) in SUBORDINATORS and phrase.tag(conjunction) == "CC":
        return verb_after_subject(phrase, at + 1) if phrase.word(at) == phrase.word(0) else None
    if phrase.tag(at) in VERBS:
        return at
    return verb_after_subject(phrase, at) if phrase.tag(conjunction) == "CC" else None
