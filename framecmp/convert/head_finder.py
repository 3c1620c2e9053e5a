"""The heads of an English phrase, by rules over its tags.

A function word is skipped in favour of its content word, and a coordination has one head for each conjunct.
"""

from __future__ import annotations

from collections.abc import Sequence

from framecmp.convert.fillers import FindHeads, Heads
from framecmp.convert.phrase import (
    ADJECTIVES,
    ADVERBS,
    CLAUSE_PREPOSITIONS,
    DETERMINERS,
    FINITE,
    NOUNS,
    SUBJECT_PRONOUNS,
    SUBORDINATORS,
    VERBS,
    WH_WORDS,
    Phrase,
    conjoined_verbs,
    last_of_chain,
    main_verb,
)
from framecmp.convert.words import BE, BREAK, COMMA, NEGATIONS, penn_tags, plain_form

_LONGEST_PHRASE = 400  # Only this many words of a phrase are searched for its heads.
_DEEPEST_COPULA = 20  # Copulas are followed to their complements at most this many times in a row.
_MARKERS = frozenset(["IN", "TO", "RP"])
_COMPLEX_PREPOSITIONS = frozenset(
    [
        *[(word, "to") for word in ("according", "due", "prior", "next", "thanks", "owing", "as", "up")],
        *[(word, "of") for word in ("instead", "because", "out", "regardless", "ahead", "outside")],
        *[("such", "as"), ("rather", "than"), ("based", "on"), ("depending", "on"), ("other", "than")],
        *[("along", "with"), ("together", "with"), ("apart", "from"), ("aside", "from"), ("so", "that")],
    ]
)
_FIXED_MARKERS = (("in", "order"), ("as", "well", "as"), ("as", "soon", "as"), ("in", "case"))
_VERBAL_PREPOSITIONS = frozenset("including regarding concerning following excluding".split())
_QUANTITY_BOUNDS = frozenset([("more", "than"), ("less", "than"), ("at", "least"), ("fewer", "than")])
_FOCUS_ADVERBS = frozenset("only just even ever right especially not back directly particularly all".split())
_MEASURED_ADVERBS = frozenset("ago later earlier away longer old".split())  # As in "two years ago".
_NOUN_STARTS = NOUNS | ADJECTIVES | DETERMINERS | {"CD", "$", "PRP"}


def head_finder(forms: Sequence[str], given_tags: Sequence[str]) -> FindHeads:
    words, tags = [plain_form(form) for form in forms], penn_tags(forms, given_tags)

    def find(positions: Sequence[int]) -> Heads:
        phrase = Phrase(positions[:_LONGEST_PHRASE], words, tags)
        heads = sorted({min(at, phrase.size - 1) for at in _heads(phrase, _past_raised_subject(phrase))})
        passed = any(phrase.tag(at) in _MARKERS | VERBS for at in range(heads[0]))
        return Heads([phrase.positions[at] for at in heads], passed or len(heads) > 1)

    return find


def _past_raised_subject(phrase: Phrase) -> int:
    """Return where to look for heads. In a discontinuous filler such as "it ... possible", that is the predicate."""
    resumed = phrase.after_gap()
    at = phrase.past_adverbs(resumed)
    is_predicate = phrase.tag(at) == "VB" or (phrase.tag(at) in ADJECTIVES and phrase.tag(at + 1) not in _NOUN_STARTS)
    return resumed if is_predicate and not any(phrase.tag(n) in VERBS for n in range(resumed)) else 0


def _heads(phrase: Phrase, start: int, depth: int = 0) -> list[int]:
    at, marker = _past_markers(phrase, start)
    if at >= phrase.size:
        return [next((n for n in range(start, at) if phrase.tag(n) in ADVERBS), phrase.size - 1)]
    verb = phrase.past_adverbs(at + (phrase.tag(at) == "WRB"))
    takes_clause = not marker or marker in SUBORDINATORS | CLAUSE_PREPOSITIONS or phrase.word(at) in SUBJECT_PRONOUNS
    if _starts_verb_phrase(phrase, verb):
        is_subject = phrase.tag(verb) == "VBG" and (not marker or marker in SUBORDINATORS)
        later = main_verb(phrase, verb + 1) if is_subject else None
        return _predicates(phrase, verb if later is None else later, at, depth)
    if phrase.tag(at) in WH_WORDS and (infinitive := _infinitive(phrase, at)):
        return _predicates(phrase, infinitive, at, depth)
    is_free_relative = phrase.word(at) in ("what", "whatever", "whoever") and (marker or phrase.word(at) != "what")
    if (takes_clause or phrase.tag(at) in WH_WORDS) and not is_free_relative:
        finite = main_verb(phrase, at)
        if finite is not None:
            return _predicates(phrase, finite, at, depth)
    if marker == "for" and (infinitive := _infinitive(phrase, at)) and phrase.tag(at) == "PRP":
        return _predicates(phrase, infinitive, at, depth)
    return _nominal_heads(phrase, at, marker)


def _past_markers(phrase: Phrase, at: int) -> tuple[int, str]:
    """Skip prepositions, complementisers and "to". Return the next position, and the last word skipped."""
    marker = ""
    while at < phrase.size:
        word, tag, following = phrase.word(at), phrase.tag(at), phrase.word(at + 1)
        fixed = next(
            (words for words in _FIXED_MARKERS if all(phrase.word(at + n) == w for n, w in enumerate(words))),
            (),
        )
        if fixed and phrase.word(at + len(fixed)) not in ("", "of"):
            at, marker = at + len(fixed), "if"
        elif (word, following) in _QUANTITY_BOUNDS and phrase.tag(at + 2) in _NOUN_STARTS:
            at += 2
        elif (word, following) in _COMPLEX_PREPOSITIONS and at + 2 < phrase.size:
            at, marker = at + 2, following
        elif word == "as" and phrase.tag(at + 1) in ADVERBS | ADJECTIVES and phrase.word(at + 2) == "as":
            return at + 1, "of"
        elif tag in _MARKERS or (word in _VERBAL_PREPOSITIONS and tag == "VBG"):
            at, marker = at + 1, "that" if marker in SUBORDINATORS else word
        elif (tag in ("CC", COMMA, BREAK, "UH", "SYM", "HYPH") and at + 1 < phrase.size) or (
            tag in ADVERBS and _modifies_marker(phrase, at)
        ):
            at += 1
        else:
            break
    return at, marker


def _modifies_marker(phrase: Phrase, at: int) -> bool:
    """Whether this adverb only modifies what follows, as in "only in Rome" but not in "faster than light"."""
    word, following = phrase.word(at), phrase.word(at + 1)
    if phrase.tag(at + 1) not in WH_WORDS | {"IN", "TO"} or following in ("than", "as") or at + 2 >= phrase.size:
        return False
    return word in _FOCUS_ADVERBS or word.endswith("ly") or following in SUBORDINATORS


def _starts_verb_phrase(phrase: Phrase, at: int) -> bool:
    tag, following = phrase.tag(at), phrase.tag(at + 1)
    if tag == "VBN":
        return following not in NOUNS | ADJECTIVES | {"HYPH"}
    return tag in VERBS and following != "HYPH"


def _infinitive(phrase: Phrase, start: int) -> int | None:
    """The verb of "how to go" or "them to go"."""
    end = phrase.noun_group(start)[1] if phrase.tag(start) != "WRB" else phrase.past_adverbs(start + 1)
    verb = phrase.past_adverbs(end + 1)
    return verb if phrase.tag(end) == "TO" and phrase.tag(verb) == "VB" else None


def _predicates(phrase: Phrase, verb: int, clause_start: int, depth: int) -> list[int]:
    is_existential = any(phrase.tag(at) == "EX" for at in range(max(clause_start, verb - 3), verb))
    last = last_of_chain(phrase, verb)
    heads = [last] if is_existential else _predicate(phrase, last, clause_start, depth)
    # To bound the work, a conjunct is followed past only one copula, and its own conjuncts are not searched.
    for conjunct in conjoined_verbs(phrase, verb, last) if depth < _DEEPEST_COPULA else ():
        is_existential = phrase.tag(conjunct - 1) == "EX"
        last = last_of_chain(phrase, conjunct)
        heads += [last] if is_existential else _predicate(phrase, last, conjunct, _DEEPEST_COPULA - 1)
    return heads


def _predicate(phrase: Phrase, verb: int, clause_start: int, depth: int) -> list[int]:
    """Return the verb. For a copula, return the heads of its complement, which may be a fronted wh-phrase."""
    if phrase.word(verb) not in BE or depth >= _DEEPEST_COPULA:
        return [verb]
    at = verb + 1
    while phrase.word(at) in NEGATIONS or (
        phrase.tag(at) in ADVERBS
        and phrase.tag(at + 1) in ADVERBS | {"IN", "TO", "DT"}
        and phrase.word(at) not in ("here", "there")
    ):
        at += 1
    if phrase.tag(at) in ("", COMMA, "CC", BREAK):
        if phrase.tag(clause_start) not in WH_WORDS or clause_start >= verb - 1:
            return [verb]
        is_graded = phrase.word(clause_start) == "how" and phrase.tag(clause_start + 1) in ADJECTIVES | ADVERBS
        return [clause_start + is_graded]
    if phrase.tag(at) in _MARKERS | WH_WORDS:
        return _heads(phrase, at, depth + 1)
    return _nominal_heads(phrase, at, "")


def _nominal_heads(phrase: Phrase, start: int, marker: str) -> list[int]:
    head, at = phrase.noun_group(start)
    if phrase.word(at) in _MEASURED_ADVERBS and not marker:
        return [at]
    heads = [head]
    listed: list[int] = []
    while at < phrase.size:
        conjunct_end = at
        while phrase.tag(at) in (COMMA, "CC") or phrase.word(at) == "/":
            at += 1
        if [phrase.word(at + n) for n in range(3)] == ["as", "well", "as"]:
            at += 3
        is_coordinated = any(phrase.tag(n) != COMMA for n in range(conjunct_end, at))
        if at > conjunct_end and marker and phrase.word(at) == marker:
            at += 1
        if at == conjunct_end or phrase.tag(at) not in _NOUN_STARTS | ADVERBS:
            break
        head, end = phrase.noun_group(at)
        is_next_subject = phrase.tag(end) in FINITE and main_verb(phrase, start) != end
        if is_next_subject or phrase.tag(phrase.past_adverbs(at)) in VERBS:
            break
        if is_coordinated and _shares_head(phrase, heads[-1], at, head) and len(heads) == 1 and not listed:
            heads = []
        listed.append(head)
        at = end
        if is_coordinated or phrase.word(head).rstrip(".") == "etc":
            heads += listed
            listed = []
    return heads


def _shares_head(phrase: Phrase, left: int, right_start: int, right: int) -> bool:
    """Whether both conjuncts only modify the last noun, as in "oil and gas companies"."""
    if right == right_start or phrase.tag(right) not in NOUNS:
        return False
    if phrase.tag(left) == "CD":
        return phrase.tag(right_start) in ("CD", "JJR")
    return (
        phrase.tag(left) in ("NN", "NNP")
        and phrase.tag(right_start) == phrase.tag(left)
        and phrase.tag(right) != phrase.tag(left)
    )
