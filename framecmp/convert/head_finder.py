"""The heads of an English phrase, by rules over its tags.

A function word is skipped in favour of its content word, and a coordination has one head for each conjunct.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import pairwise

from framecmp.convert.fillers import FindHeads, Heads
from framecmp.convert.words import BE, BREAK, CLOSING, COMMA, DO, HAVE, OPENING, PUNCTUATION, SUBJECT_PRONOUNS, tagged

LONGEST_PHRASE = 400  # Only this many words of a phrase are searched for its heads.
DEEPEST_COPULA = 20  # Copulas are followed to their complements at most this many times in a row.

# Tags
NOUNS = frozenset(["NN", "NNS", "NNP", "NNPS"])
NAMES = ("NNP", "NNPS")
ADJECTIVES = frozenset(["JJ", "JJR", "JJS"])
ADVERBS = frozenset(["RB", "RBR", "RBS"])
FINITE = frozenset(["VBD", "VBZ", "VBP", "MD"])
VERBS = FINITE | {"VB", "VBG", "VBN"}
WH_WORDS = frozenset(["WDT", "WP", "WP$", "WRB"])
DETERMINERS = frozenset(["DT", "PDT", "PRP$", "WP$"])
MARKERS = frozenset(["IN", "TO", "RP"])
CONTENT = NOUNS | {"CD", "$"}
MODIFIERS = ADJECTIVES | {"VBG", "VBN"}
NOUN_STARTS = CONTENT | ADJECTIVES | DETERMINERS | {"PRP"}
NOMINAL = NOUN_STARTS | {"POS", "HYPH", "EX"}

# Words
SUBORDINATORS = frozenset("that because if whether while although though unless whereas cause so once".split())
# These take a clause or a noun phrase.
CLAUSE_PREPOSITIONS = frozenset("as since before after until till than like for".split())
GET = frozenset("get gets got getting gotten".split())
TIME_NOUNS = frozenset("today tomorrow yesterday tonight".split())
MONTHS = frozenset(
    "january february march april may june july august september october november december "
    "jan feb mar apr jun jul aug sep sept oct nov dec".split()
)
COMPLEX_PREPOSITIONS = frozenset(
    [
        *[(word, "to") for word in ("according", "due", "prior", "next", "thanks", "owing", "as", "up")],
        *[(word, "of") for word in ("instead", "because", "out", "regardless", "ahead", "outside")],
        *[("such", "as"), ("rather", "than"), ("based", "on"), ("depending", "on"), ("other", "than")],
        *[("along", "with"), ("together", "with"), ("apart", "from"), ("aside", "from"), ("so", "that")],
    ]
)
FIXED_MARKERS = (("in", "order"), ("as", "well", "as"), ("as", "soon", "as"), ("in", "case"))
VERBAL_PREPOSITIONS = frozenset("including regarding concerning following excluding".split())
QUANTITY_BOUNDS = frozenset([("more", "than"), ("less", "than"), ("at", "least"), ("fewer", "than")])
FOCUS_ADVERBS = frozenset("only just even ever right especially not back directly particularly all".split())
MEASURED_ADVERBS = frozenset("ago later earlier away longer old".split())  # As in "two years ago".
NEGATIONS = frozenset("not n't nt 't never".split())


def head_finder(forms: Sequence[str], given_tags: Sequence[str]) -> FindHeads:
    words, tags = tagged(forms, given_tags)

    def find(positions: Sequence[int]) -> Heads:
        phrase = Phrase(positions[:LONGEST_PHRASE], words, tags)
        heads = sorted({min(at, phrase.size - 1) for at in _heads(phrase, _past_raised_subject(phrase))})
        passed = any(phrase.tag(at) in MARKERS | VERBS for at in range(heads[0]))
        return Heads([phrase.positions[at] for at in heads], passed or len(heads) > 1)

    return find


def _past_raised_subject(phrase: Phrase) -> int:
    """Return where to look for heads. In a discontinuous filler such as "it ... possible", that is the predicate."""
    resumed = phrase.after_gap()
    at = phrase.past_adverbs(resumed)
    is_predicate = phrase.tag(at) == "VB" or (phrase.tag(at) in ADJECTIVES and phrase.tag(at + 1) not in NOUN_STARTS)
    return resumed if is_predicate and not any(phrase.tag(n) in VERBS for n in range(resumed)) else 0


def _heads(phrase: Phrase, start: int, depth: int = 0) -> list[int]:
    at, marker = _past_markers(phrase, start)
    if at >= phrase.size:
        return [next((n for n in range(start, at) if phrase.tag(n) in ADVERBS), phrase.size - 1)]
    verb = phrase.past_adverbs(at + (phrase.tag(at) == "WRB"))
    takes_clause = not marker or marker in SUBORDINATORS | CLAUSE_PREPOSITIONS or phrase.word(at) in SUBJECT_PRONOUNS
    if _starts_verb_phrase(phrase, verb):
        is_subject = phrase.tag(verb) == "VBG" and (not marker or marker in SUBORDINATORS)
        later = _main_verb(phrase, verb + 1) if is_subject else None
        return _predicates(phrase, verb if later is None else later, at, depth)
    if phrase.tag(at) in WH_WORDS and (infinitive := _infinitive(phrase, at)):
        return _predicates(phrase, infinitive, at, depth)
    is_free_relative = phrase.word(at) in ("what", "whatever", "whoever") and (marker or phrase.word(at) != "what")
    if (takes_clause or phrase.tag(at) in WH_WORDS) and not is_free_relative:
        finite = _main_verb(phrase, at)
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
        fixed = next((words for words in FIXED_MARKERS if phrase.has_words(at, words)), ())
        if fixed and phrase.word(at + len(fixed)) not in ("", "of"):
            at, marker = at + len(fixed), "if"
        elif (word, following) in QUANTITY_BOUNDS and phrase.tag(at + 2) in NOUN_STARTS:
            at += 2
        elif (word, following) in COMPLEX_PREPOSITIONS and at + 2 < phrase.size:
            at, marker = at + 2, following
        elif word == "as" and phrase.tag(at + 1) in ADVERBS | ADJECTIVES and phrase.word(at + 2) == "as":
            return at + 1, "of"
        elif tag in MARKERS or (word in VERBAL_PREPOSITIONS and tag == "VBG"):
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
    return word in FOCUS_ADVERBS or word.endswith("ly") or following in SUBORDINATORS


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
    last = _last_of_chain(phrase, verb)
    heads = [last] if is_existential else _predicate(phrase, last, clause_start, depth)
    # To bound the work, a conjunct is followed past only one copula, and its own conjuncts are not searched.
    for conjunct in _conjoined_verbs(phrase, verb, last) if depth < DEEPEST_COPULA else ():
        is_existential = phrase.tag(conjunct - 1) == "EX"
        last = _last_of_chain(phrase, conjunct)
        heads += [last] if is_existential else _predicate(phrase, last, conjunct, DEEPEST_COPULA - 1)
    return heads


def _predicate(phrase: Phrase, verb: int, clause_start: int, depth: int) -> list[int]:
    """Return the verb. For a copula, return the heads of its complement, which may be a fronted wh-phrase."""
    if phrase.word(verb) not in BE or depth >= DEEPEST_COPULA:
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
    if phrase.tag(at) in MARKERS | WH_WORDS:
        return _heads(phrase, at, depth + 1)
    return _nominal_heads(phrase, at, "")


def _nominal_heads(phrase: Phrase, start: int, marker: str) -> list[int]:
    head, at = phrase.noun_group(start)
    if phrase.word(at) in MEASURED_ADVERBS and not marker:
        return [at]
    heads = [head]
    listed: list[int] = []
    while at < phrase.size:
        conjunct_end = at
        while phrase.tag(at) in (COMMA, "CC") or phrase.word(at) == "/":
            at += 1
        if phrase.has_words(at, ("as", "well", "as")):
            at += 3
        is_coordinated = any(phrase.tag(n) != COMMA for n in range(conjunct_end, at))
        if at > conjunct_end and marker and phrase.word(at) == marker:
            at += 1
        if at == conjunct_end or phrase.tag(at) not in NOUN_STARTS | ADVERBS:
            break
        head, end = phrase.noun_group(at)
        is_next_subject = phrase.tag(end) in FINITE and _main_verb(phrase, start) != end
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
    left_tag = phrase.tag(left)
    if left_tag == "CD":
        return phrase.tag(right_start) in ("CD", "JJR")
    return left_tag in ("NN", "NNP") and phrase.tag(right_start) == left_tag and phrase.tag(right) != left_tag


def _main_verb(phrase: Phrase, start: int) -> int | None:
    """Find the first finite verb that does not belong to a relative or subordinate clause."""
    open_clauses = 0
    for at in range(start, phrase.size):
        if phrase.tag(at) in FINITE:
            if _is_conjoined(phrase, at) and at > start:
                continue
            if not open_clauses:
                return at
            open_clauses -= 1
        elif at > start and _opens_clause(phrase, at):
            open_clauses += 1
    return None


def _is_conjoined(phrase: Phrase, at: int) -> bool:
    at -= 1
    while phrase.tag(at) in ADVERBS:
        at -= 1
    return phrase.tag(at) == "CC"


def _opens_clause(phrase: Phrase, at: int) -> bool:
    tag, word, before = phrase.tag(at), phrase.word(at), phrase.tag(at - 1)
    if tag in WH_WORDS:
        return phrase.tag(phrase.past_adverbs(at + 1)) != "TO"
    if tag == "IN":
        if phrase.tag(at + 1) in WH_WORDS | {"VBN", "VBG"} or phrase.word(at + 1) in SUBORDINATORS:
            return False
        may_take_clause = word in CLAUSE_PREPOSITIONS and word != "for"
        return word in SUBORDINATORS or (may_take_clause and _verb_after_subject(phrase, at + 1) is not None)
    # A clause without "that", as in "the book I read".
    is_bare_subject = tag in ("PRP", "EX") or (tag in ("DT", "PRP$") and before in NOUNS)
    if not is_bare_subject or word.endswith(("self", "selves")) or word in ("all", "both", "each"):
        return False
    after_phrase = before in NOUNS | VERBS | ADJECTIVES | {"DT", "CC", "PRP", "CD"} and not _in_wh_phrase(phrase, at)
    return after_phrase and _verb_after_subject(phrase, at) is not None


def _in_wh_phrase(phrase: Phrase, at: int) -> bool:
    """Whether a wh-word just before has opened this clause already, as for "it" in "how much it costs"."""
    for before in range(at - 1, max(at - 5, -1), -1):
        if phrase.tag(before) in WH_WORDS:
            return True
        if phrase.tag(before) not in NOUNS | ADJECTIVES | ADVERBS:
            break
    return False


def _verb_after_subject(phrase: Phrase, start: int) -> int | None:
    """If a simple subject starts here and a finite verb follows it, return that verb."""
    at = start
    while at < start + 12 and (phrase.tag(at) in NOMINAL | ADVERBS or (at > start and phrase.word(at) == "of")):
        if at > start and phrase.word(at) in SUBJECT_PRONOUNS and phrase.tag(at - 1) not in ADVERBS:
            return None
        at += 1
    return at if at > start and phrase.tag(at) in FINITE else None


def _last_of_chain(phrase: Phrase, at: int) -> int:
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
            or (word in GET and tag == "VBN")
        )
        if not is_auxiliary:
            return at
        at = following


def _conjoined_verbs(phrase: Phrase, first: int, last: int) -> Iterator[int]:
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
            at = _last_of_chain(phrase, verb)
        elif tag in VERBS and phrase.tag(at - 1) not in NOMINAL - NOUNS - {"PRP", "EX", "DT"}:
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
        return _verb_after_subject(phrase, at + 1) if phrase.word(at) == phrase.word(0) else None
    if phrase.tag(at) in VERBS:
        return at
    return _verb_after_subject(phrase, at) if phrase.tag(conjunction) == "CC" else None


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

    def has_words(self, at: int, words: tuple[str, ...]) -> bool:
        return tuple(self._words[at : at + len(words)]) == words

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
            elif tag in CONTENT | {"PRP"} and self._replaces(at, start, head):
                head = at
            at += 1
        if head is None:
            describing = [n for n in range(start, at) if self.tag(n) in MODIFIERS]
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
        while self.tag(named) in NAMES:
            named += 1
        is_apposition = self.tag(at) in NAMES and self.tag(head) in ("NN", "NNS") and self.tag(named) not in NOUNS
        return not (is_apposition and self.tag(start) in DETERMINERS)

    def _is_month(self, at: int) -> bool:
        return self.tag(at) in NAMES and self.word(at).rstrip(".") in MONTHS

    def _extends_group(self, at: int, start: int, head: int | None) -> bool:
        tag, following = self.tag(at), self.tag(at + 1)
        if (head is not None and self.tag(head) == "PRP") or (at > start and self.word(at) in ("else", "alone")):
            return False
        if tag in ("POS", "HYPH") or (self.tag(at - 1) == "HYPH" and at > start):
            return at > start and bool(tag)
        if tag in CONTENT:
            return head is None or self.word(at) not in TIME_NOUNS
        if head is not None:
            is_modifier = tag in ADJECTIVES and following in CONTENT | ADJECTIVES | {"HYPH"}
            is_modifier |= tag in MODIFIERS and self.tag(head) == "CD" and following in NOUNS
            return is_modifier and self.word(at) not in ("last", "next") and not self.word(head).endswith("thing")
        if tag in WH_WORDS or tag == "EX":
            return at == start
        if tag == "PRP":
            return at == start or self.tag(at - 1) in ADVERBS
        if tag in DETERMINERS:
            return at == start or self.tag(at - 1) in ADVERBS | {"PDT", "DT"} or self.word(at - 1) == "such"
        if tag in ("VBG", "VBN"):
            is_modified = at > start and self.tag(at - 1) in ADVERBS | {"PRP$"}
            return is_modified or following in CONTENT | ADJECTIVES | {"HYPH"}
        if tag in (COMMA, "CC"):
            return at > start and self.tag(at - 1) in MODIFIERS and self._modifies_noun(at + 1)
        return tag in ADJECTIVES or tag in ADVERBS

    def _modifies_noun(self, at: int) -> bool:
        first = at
        while at < first + 8 and self.tag(at) in MODIFIERS | ADVERBS | {COMMA, "CC", "HYPH"}:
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
