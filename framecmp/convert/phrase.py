"""A tagged English phrase: its noun groups, its main verb and that verb's conjuncts."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import pairwise

from framecmp.convert.words import BE, BREAK, CLOSING, COMMA, DO, HAVE, OPENING, PUNCTUATION

NOUNS = frozenset(["NN", "NNS", "NNP", "NNPS"])
ADJECTIVES = frozenset(["JJ", "JJR", "JJS"])
ADVERBS = frozenset(["RB", "RBR", "RBS"])
FINITE = frozenset(["VBD", "VBZ", "VBP", "MD"])
VERBS = FINITE | {"VB", "VBG", "VBN"}
WH_WORDS = frozenset(["WDT", "WP", "WP$", "WRB"])
DETERMINERS = frozenset(["DT", "PDT", "PRP$", "WP$"])
SUBORDINATORS = frozenset("that because if whether while although though unless whereas cause so once".split())
# These take a clause or a noun phrase.
CLAUSE_PREPOSITIONS = frozenset("as since before after until till than like for".split())
SUBJECT_PRONOUNS = frozenset("i he she we they".split())

_GET = frozenset("get gets got getting gotten".split())
_NOMINAL = NOUNS | DETERMINERS | ADJECTIVES | {"CD", "PRP", "$", "POS", "HYPH", "EX"}
_CONTENT = NOUNS | {"CD", "$"}
_MODIFIERS = ADJECTIVES | {"VBG", "VBN"}
_NAMES = ("NNP", "NNPS")
_TIME_NOUNS = frozenset("today tomorrow yesterday tonight".split())
_MONTHS = frozenset(
    "january february march april may june july august september october november december "
    "jan feb mar apr jun jul aug sep sept oct nov dec".split()
)


class Phrase:
    """The words and tags of one filler, numbered from 0. Outside the phrase, `word` and `tag` are empty."""

    def __init__(self, positions: Sequence[int], words: Sequence[str], tags: Sequence[str]) -> None:
        self.positions = _without_asides(positions, tags)
        self._words = [words[at] for at in self.positions]
        self._tags = [tags[at] for at in self.positions]
        self._resumes_at = next((b for a, b in pairwise(positions) if b > a + 1), -1)
        self.size = len(self.positions)

    def word(self, at: int) -> str:
        return self._words[at] if 0 <= at < self.size else ""

    def tag(self, at: int) -> str:
        return self._tags[at] if 0 <= at < self.size else ""

    def after_gap(self) -> int:
        """Return where the second piece of a discontinuous filler starts, or 0 if it has only one piece."""
        return self.positions.index(self._resumes_at) if self._resumes_at in self.positions else 0

    def past_adverbs(self, at: int) -> int:
        while self.tag(at) in ADVERBS:
            at += 1
        return at

    def noun_group(self, start: int) -> tuple[int, int]:
        """The head of the determiners, modifiers and nouns that start here, and where they end."""
        head, at = None, start
        while at < self.size and self._extends_group(at, start, head):
            tag = self.tag(at)
            if tag in ("POS", "HYPH") and self._extends_group(at + 1, at + 1, None):
                head = None
            elif tag in _CONTENT | {"PRP"} and self._replaces(at, start, head):
                head = at
            at += 1
        if head is None:
            describing = [n for n in range(start, at) if self.tag(n) in _MODIFIERS]
            head = describing[-1] if describing and self.tag(at - 1) in ADVERBS else max(at - 1, start)
        return head, max(at, start + 1)

    def _replaces(self, at: int, start: int, head: int | None) -> bool:
        """Whether this word becomes the head. A later noun usually does, but not in "room 12" or "my friend Ada"."""
        if head is None:
            return True
        if self.tag(at) == "CD":
            # A date is headed by its day.
            if self._is_month(head):
                return not (len(self.word(at)) == 4 and self.word(at).isdigit())
            return self.tag(head) == "CD" and not (self._is_month(head - 1) or self._is_month(head + 1))
        if self.tag(head) == "CD" and self._is_month(at):
            return False
        if self.tag(head) == "$" and self.tag(at - 1) == "CD":
            return self.tag(at) in ("NN", "NNS")
        named = at + 1
        while self.tag(named) in _NAMES:
            named += 1
        is_apposition = self.tag(at) in _NAMES and self.tag(head) in ("NN", "NNS") and self.tag(named) not in NOUNS
        return not (is_apposition and self.tag(start) in DETERMINERS)

    def _is_month(self, at: int) -> bool:
        return self.tag(at) in _NAMES and self.word(at).rstrip(".") in _MONTHS

    def _extends_group(self, at: int, start: int, head: int | None) -> bool:
        tag, following = self.tag(at), self.tag(at + 1)
        if (head is not None and self.tag(head) == "PRP") or (at > start and self.word(at) in ("else", "alone")):
            return False
        if tag in ("POS", "HYPH") or (self.tag(at - 1) == "HYPH" and at > start):
            return at > start and bool(tag)
        if tag in _CONTENT:
            return head is None or self.word(at) not in _TIME_NOUNS
        if head is not None:
            is_modifier = tag in ADJECTIVES and following in _CONTENT | ADJECTIVES | {"HYPH"}
            is_modifier |= tag in _MODIFIERS and self.tag(head) == "CD" and following in NOUNS
            return is_modifier and self.word(at) not in ("last", "next") and not self.word(head).endswith("thing")
        if tag in WH_WORDS or tag == "EX":
            return at == start
        if tag == "PRP":
            return at == start or self.tag(at - 1) in ADVERBS
        if tag in DETERMINERS:
            return at == start or self.tag(at - 1) in ADVERBS | {"PDT", "DT"} or self.word(at - 1) == "such"
        if tag in ("VBG", "VBN"):
            return following in _CONTENT | ADJECTIVES | {"HYPH"} or (
                at > start and self.tag(at - 1) in ADVERBS | {"PRP$"}
            )
        if tag in (COMMA, "CC"):
            return at > start and self.tag(at - 1) in _MODIFIERS and self._modifies_noun(at + 1)
        return tag in ADJECTIVES or tag in ADVERBS

    def _modifies_noun(self, at: int) -> bool:
        first = at
        while at < first + 8 and self.tag(at) in _MODIFIERS | ADVERBS | {COMMA, "CC", "HYPH"}:
            at += 1
        return self.tag(at) in NOUNS and (at > first or self.tag(at + 1) in NOUNS)


def _without_asides(positions: Sequence[int], tags: Sequence[str]) -> list[int]:
    """Drop quote marks and what is in brackets, unless nothing else is there."""
    kept, depth = [], 0
    for at in positions:
        if tags[at] in (OPENING, CLOSING):
            depth = max(0, depth + (1 if tags[at] == OPENING else -1))
        elif not depth and tags[at] != PUNCTUATION:
            kept.append(at)
    return kept or [at for at in positions if tags[at] not in (OPENING, CLOSING, PUNCTUATION)] or list(positions)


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
