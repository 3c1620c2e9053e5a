"""The heads of an English phrase, by rules over its tags.

A function word is skipped in favour of its content word, and a coordination has one head for each conjunct.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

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
AFTER_AUXILIARY = {
    **dict.fromkeys(BE, ("VBN", "VBG", "VBD", "VB")),
    **dict.fromkeys(DO, ("VB", "VBP")),
    **dict.fromkeys(HAVE, ("VBN", "VBD")),
    **dict.fromkeys("get gets got getting gotten".split(), ("VBN",)),
}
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


class Heads(NamedTuple):
    positions: list[int]
    semantic: bool  # Written as SemHead: a function word was skipped, or there is a head for each conjunct.


FindHeads = Callable[[Sequence[int]], Heads]


def head_finder(forms: Sequence[str], given_tags: Sequence[str]) -> FindHeads:
    words, tags = tagged(forms, given_tags)
    return lambda positions: _Phrase(positions[:LONGEST_PHRASE], words, tags).heads()


class _Phrase:
    """The words and tags of one filler, numbered from 0. Outside the phrase, both are empty."""

    def __init__(self, positions: Sequence[int], words: Sequence[str], tags: Sequence[str]) -> None:
        self.positions = _without_asides(positions, tags)
        self.words = defaultdict(str, enumerate(words[at] for at in self.positions))
        self.tags = defaultdict(str, enumerate(tags[at] for at in self.positions))
        self.size = len(self.positions)
        resumed = next((b for a, b in pairwise(positions) if b > a + 1), -1)
        self.second_piece = self.positions.index(resumed) if resumed in self.positions else 0

    def heads(self) -> Heads:
        heads = sorted({min(at, self.size - 1) for at in self._heads(self._past_raised_subject())})
        passed = any(self.tags[at] in MARKERS | VERBS for at in range(heads[0]))
        return Heads([self.positions[at] for at in heads], passed or len(heads) > 1)

    def _past_raised_subject(self) -> int:
        """Return where to look for heads. In a filler in pieces, such as "it ... possible", that is the predicate."""
        resumed, tags = self.second_piece, self.tags
        at = self._past_adverbs(resumed)
        is_predicate = tags[at] == "VB" or (tags[at] in ADJECTIVES and tags[at + 1] not in NOUN_STARTS)
        return resumed if is_predicate and not any(tags[n] in VERBS for n in range(resumed)) else 0

    def _heads(self, start: int, depth: int = 0) -> list[int]:
        at, marker = self._past_markers(start)
        if at >= self.size:
            return [next((n for n in range(start, at) if self.tags[n] in ADVERBS), self.size - 1)]
        verb = self._past_adverbs(at + (self.tags[at] == "WRB"))
        takes_clause = not marker or marker in SUBORDINATORS | CLAUSE_PREPOSITIONS or self.words[at] in SUBJECT_PRONOUNS
        if self._starts_verb_phrase(verb):
            is_subject = self.tags[verb] == "VBG" and (not marker or marker in SUBORDINATORS)
            later = self._main_verb(verb + 1) if is_subject else None
            return self._predicates(verb if later is None else later, at, depth)
        if self.tags[at] in WH_WORDS and (infinitive := self._infinitive(at)):
            return self._predicates(infinitive, at, depth)
        is_free_relative = self.words[at] in ("what", "whatever", "whoever") and (marker or self.words[at] != "what")
        may_be_clause = (takes_clause or self.tags[at] in WH_WORDS) and not is_free_relative
        if may_be_clause and (finite := self._main_verb(at)) is not None:
            return self._predicates(finite, at, depth)
        if marker == "for" and (infinitive := self._infinitive(at)) and self.tags[at] == "PRP":
            return self._predicates(infinitive, at, depth)
        return self._nominal_heads(at, marker)

    def _past_markers(self, at: int) -> tuple[int, str]:
        """Skip prepositions, complementisers and "to". Return the next position, and the last word skipped."""
        marker = ""
        while at < self.size:
            word, tag, following = self.words[at], self.tags[at], self.words[at + 1]
            fixed = next((words for words in FIXED_MARKERS if self._has_words(at, words)), ())
            if fixed and self.words[at + len(fixed)] not in ("", "of"):
                at, marker = at + len(fixed), "if"
            elif (word, following) in QUANTITY_BOUNDS and self.tags[at + 2] in NOUN_STARTS:
                at += 2
            elif (word, following) in COMPLEX_PREPOSITIONS and at + 2 < self.size:
                at, marker = at + 2, following
            elif word == "as" and self.tags[at + 1] in ADVERBS | ADJECTIVES and self.words[at + 2] == "as":
                return at + 1, "of"
            elif tag in MARKERS or (word in VERBAL_PREPOSITIONS and tag == "VBG"):
                at, marker = at + 1, "that" if marker in SUBORDINATORS else word
            elif (tag in ("CC", COMMA, BREAK, "UH", "SYM", "HYPH") and at + 1 < self.size) or (
                tag in ADVERBS and self._modifies_marker(at)
            ):
                at += 1
            else:
                break
        return at, marker

    def _modifies_marker(self, at: int) -> bool:
        """Whether this adverb only modifies what follows, as in "only in Rome" but not in "faster than light"."""
        word, following = self.words[at], self.words[at + 1]
        if self.tags[at + 1] not in WH_WORDS | {"IN", "TO"} or following in ("than", "as") or at + 2 >= self.size:
            return False
        return word in FOCUS_ADVERBS or word.endswith("ly") or following in SUBORDINATORS

    def _starts_verb_phrase(self, at: int) -> bool:
        tag, following = self.tags[at], self.tags[at + 1]
        if tag == "VBN":
            return following not in NOUNS | ADJECTIVES | {"HYPH"}
        return tag in VERBS and following != "HYPH"

    def _infinitive(self, start: int) -> int | None:
        """The verb of "how to go" or "them to go"."""
        end = self._noun_group(start)[1] if self.tags[start] != "WRB" else self._past_adverbs(start + 1)
        verb = self._past_adverbs(end + 1)
        return verb if self.tags[end] == "TO" and self.tags[verb] == "VB" else None

    def _predicates(self, verb: int, clause_start: int, depth: int) -> list[int]:
        is_existential = any(self.tags[at] == "EX" for at in range(max(clause_start, verb - 3), verb))
        last = self._last_of_chain(verb)
        heads = [last] if is_existential else self._predicate(last, clause_start, depth)
        # To bound the work, a conjunct is followed past only one copula, and its own conjuncts are not searched.
        for conjunct in self._conjoined_verbs(verb, last) if depth < DEEPEST_COPULA else ():
            is_existential = self.tags[conjunct - 1] == "EX"
            last = self._last_of_chain(conjunct)
            heads += [last] if is_existential else self._predicate(last, conjunct, DEEPEST_COPULA - 1)
        return heads

    def _predicate(self, verb: int, clause_start: int, depth: int) -> list[int]:
        """Return the verb. For a copula, return the heads of its complement, which may be a fronted wh-phrase."""
        if self.words[verb] not in BE or depth >= DEEPEST_COPULA:
            return [verb]
        at = verb + 1
        while self.words[at] in NEGATIONS or (
            self.tags[at] in ADVERBS
            and self.tags[at + 1] in ADVERBS | {"IN", "TO", "DT"}
            and self.words[at] not in ("here", "there")
        ):
            at += 1
        if self.tags[at] in ("", COMMA, "CC", BREAK):
            if self.tags[clause_start] not in WH_WORDS or clause_start >= verb - 1:
                return [verb]
            is_graded = self.words[clause_start] == "how" and self.tags[clause_start + 1] in ADJECTIVES | ADVERBS
            return [clause_start + is_graded]
        if self.tags[at] in MARKERS | WH_WORDS:
            return self._heads(at, depth + 1)
        return self._nominal_heads(at, "")

    def _nominal_heads(self, start: int, marker: str) -> list[int]:
        head, at = self._noun_group(start)
        if self.words[at] in MEASURED_ADVERBS and not marker:
            return [at]
        heads = [head]
        listed: list[int] = []
        while at < self.size:
            conjunct_end = at
            while self.tags[at] in (COMMA, "CC") or self.words[at] == "/":
                at += 1
            if self._has_words(at, ("as", "well", "as")):
                at += 3
            is_coordinated = any(self.tags[n] != COMMA for n in range(conjunct_end, at))
            if at > conjunct_end and marker and self.words[at] == marker:
                at += 1
            if at == conjunct_end or self.tags[at] not in NOUN_STARTS | ADVERBS:
                break
            head, end = self._noun_group(at)
            is_next_subject = self.tags[end] in FINITE and self._main_verb(start) != end
            if is_next_subject or self.tags[self._past_adverbs(at)] in VERBS:
                break
            if is_coordinated and self._shares_head(heads[-1], at, head) and len(heads) == 1 and not listed:
                heads = []
            listed.append(head)
            at = end
            if is_coordinated or self.words[head].rstrip(".") == "etc":
                heads += listed
                listed = []
        return heads

    def _shares_head(self, left: int, right_start: int, right: int) -> bool:
        """Whether both conjuncts only modify the last noun, as in "oil and gas companies"."""
        if right == right_start or self.tags[right] not in NOUNS:
            return False
        left_tag = self.tags[left]
        if left_tag == "CD":
            return self.tags[right_start] in ("CD", "JJR")
        return left_tag in ("NN", "NNP") and self.tags[right_start] == left_tag and self.tags[right] != left_tag

    def _main_verb(self, start: int) -> int | None:
        """Find the first finite verb that does not belong to a relative or subordinate clause."""
        open_clauses = 0
        for at in range(start, self.size):
            if self.tags[at] in FINITE:
                if at > start and self.tags[self._past_adverbs(at - 1, step=-1)] == "CC":
                    continue
                if not open_clauses:
                    return at
                open_clauses -= 1
            elif at > start and self._opens_clause(at):
                open_clauses += 1
        return None

    def _opens_clause(self, at: int) -> bool:
        tag, word, before = self.tags[at], self.words[at], self.tags[at - 1]
        if tag in WH_WORDS:
            return self.tags[self._past_adverbs(at + 1)] != "TO"
        if tag == "IN":
            if self.tags[at + 1] in WH_WORDS | {"VBN", "VBG"} or self.words[at + 1] in SUBORDINATORS:
                return False
            may_take_clause = word in CLAUSE_PREPOSITIONS and word != "for"
            return word in SUBORDINATORS or (may_take_clause and self._verb_after_subject(at + 1) is not None)
        # A clause without "that", as in "the book I read".
        is_bare_subject = tag in ("PRP", "EX") or (tag in ("DT", "PRP$") and before in NOUNS)
        if not is_bare_subject or word.endswith(("self", "selves")) or word in ("all", "both", "each"):
            return False
        after_phrase = before in NOUNS | VERBS | ADJECTIVES | {"DT", "CC", "PRP", "CD"} and not self._in_wh_phrase(at)
        return after_phrase and self._verb_after_subject(at) is not None

    def _in_wh_phrase(self, at: int) -> bool:
        """Whether a wh-word just before has opened this clause already, as for "it" in "how much it costs"."""
        before = (self.tags[at - distance] for distance in range(1, 5))
        return next((tag for tag in before if tag not in NOUNS | ADJECTIVES | ADVERBS), "") in WH_WORDS

    def _verb_after_subject(self, start: int) -> int | None:
        """If a simple subject starts here and a finite verb follows it, return that verb."""
        at = start
        while at < start + 12 and (self.tags[at] in NOMINAL | ADVERBS or (at > start and self.words[at] == "of")):
            if at > start and self.words[at] in SUBJECT_PRONOUNS and self.tags[at - 1] not in ADVERBS:
                return None
            at += 1
        return at if at > start and self.tags[at] in FINITE else None

    def _last_of_chain(self, at: int) -> int:
        """Go from an auxiliary to its main verb, as from "will" to "sold" in "will have been sold"."""
        word, is_modal, following = self.words[at], self.tags[at] == "MD", at + 1
        if is_modal or word in BE | DO | HAVE:
            while self.tags[following] in ADVERBS or self.words[following] in ("all", "both", "please"):
                following += 1
            if at == 0 and self.tags[following] == "PRP":
                following = self._past_adverbs(following + 1)
        is_auxiliary = self.tags[following] in (VERBS if is_modal else AFTER_AUXILIARY.get(word, ()))
        return self._last_of_chain(following) if is_auxiliary else at

    def _conjoined_verbs(self, first: int, last: int) -> Iterator[int]:
        """Yield the verbs that are coordinated with the verb group from `first` to `last`.

        A verb is left out if a nearer verb has the same form, since it is then probably coordinated with that one.
        """
        forms = {_form(self.tags[at]) for at in range(first, last + 1) if self.tags[at] in VERBS}
        rivals: set[str] = set()  # The forms of the verbs passed on the way.
        waiting: list[int] = []  # Verbs after commas, which count only if "and" or "or" follows.
        at = last + 1
        while at < self.size:
            tag = self.tags[at]
            verb = self._verb_after_conjunction(at) if tag in ("CC", COMMA) else None
            if verb is not None and _form(self.tags[verb]) in forms - rivals:
                waiting.append(verb)
                if tag == "CC":
                    yield from waiting
                    waiting = []
                at = self._last_of_chain(verb)
            elif tag in VERBS and self.tags[at - 1] not in NOMINAL - NOUNS - {"PRP", "EX", "DT"}:
                rivals.add(_form(tag))
            elif tag == BREAK or (tag == COMMA and self.tags[at + 1] == "CC"):
                rivals.clear()
            at += 1

    def _verb_after_conjunction(self, conjunction: int) -> int | None:
        at = self._past_adverbs(conjunction + 1)
        if self.tags[at] == "TO":
            at = self._past_adverbs(at + 1)
        elif self.words[at] in SUBORDINATORS and self.tags[conjunction] == "CC":
            return self._verb_after_subject(at + 1) if self.words[at] == self.words[0] else None
        if self.tags[at] in VERBS:
            return at
        return self._verb_after_subject(at) if self.tags[conjunction] == "CC" else None

    def _past_adverbs(self, at: int, step: int = 1) -> int:
        while self.tags[at] in ADVERBS:
            at += step
        return at

    def _noun_group(self, start: int) -> tuple[int, int]:
        """The head of the determiners, modifiers and nouns that start here, and where they end."""
        head, at = None, start
        while at < self.size and self._extends_group(at, start, head):
            tag = self.tags[at]
            if tag in ("POS", "HYPH") and self._extends_group(at + 1, at + 1, None):
                head = None
            elif tag in CONTENT | {"PRP"} and self._replaces(at, start, head):
                head = at
            at += 1
        if head is None:
            describing = [n for n in range(start, at) if self.tags[n] in MODIFIERS]
            head = describing[-1] if describing and self.tags[at - 1] in ADVERBS else max(at - 1, start)
        return head, max(at, start + 1)

    def _replaces(self, at: int, start: int, head: int | None) -> bool:
        """Whether this word becomes the head. A later noun usually does, but not in "room 12" or "my friend Ada"."""
        if head is None:
            return True
        if self.tags[at] == "CD":
            # A date is headed by its day.
            if self._is_month(head):
                return not (len(self.words[at]) == 4 and self.words[at].isdigit())
            return self.tags[head] == "CD" and not (self._is_month(head - 1) or self._is_month(head + 1))
        if self.tags[head] == "CD" and self._is_month(at):
            return False
        if self.tags[head] == "$" and self.tags[at - 1] == "CD":
            return self.tags[at] in ("NN", "NNS")
        named = at + 1
        while self.tags[named] in NAMES:
            named += 1
        is_apposition = self.tags[at] in NAMES and self.tags[head] in ("NN", "NNS") and self.tags[named] not in NOUNS
        return not (is_apposition and self.tags[start] in DETERMINERS)

    def _is_month(self, at: int) -> bool:
        return self.tags[at] in NAMES and self.words[at].rstrip(".") in MONTHS

    def _extends_group(self, at: int, start: int, head: int | None) -> bool:
        tag, following = self.tags[at], self.tags[at + 1]
        if (head is not None and self.tags[head] == "PRP") or (at > start and self.words[at] in ("else", "alone")):
            return False
        if tag in ("POS", "HYPH") or (self.tags[at - 1] == "HYPH" and at > start):
            return at > start and bool(tag)
        if tag in CONTENT:
            return head is None or self.words[at] not in TIME_NOUNS
        if head is not None:
            is_modifier = tag in ADJECTIVES and following in CONTENT | ADJECTIVES | {"HYPH"}
            is_modifier |= tag in MODIFIERS and self.tags[head] == "CD" and following in NOUNS
            return is_modifier and self.words[at] not in ("last", "next") and not self.words[head].endswith("thing")
        if tag in WH_WORDS or tag == "EX":
            return at == start
        if tag == "PRP":
            return at == start or self.tags[at - 1] in ADVERBS
        if tag in DETERMINERS:
            return at == start or self.tags[at - 1] in ADVERBS | {"PDT", "DT"} or self.words[at - 1] == "such"
        if tag in ("VBG", "VBN"):
            is_modified = at > start and self.tags[at - 1] in ADVERBS | {"PRP$"}
            return is_modified or following in CONTENT | ADJECTIVES | {"HYPH"}
        if tag in (COMMA, "CC"):
            return at > start and self.tags[at - 1] in MODIFIERS and self._modifies_noun(at + 1)
        return tag in ADJECTIVES or tag in ADVERBS

    def _modifies_noun(self, at: int) -> bool:
        first = at
        while at < first + 8 and self.tags[at] in MODIFIERS | ADVERBS | {COMMA, "CC", "HYPH"}:
            at += 1
        return self.tags[at] in NOUNS and (at > first or self.tags[at + 1] in NOUNS)

    def _has_words(self, start: int, words: tuple[str, ...]) -> bool:
        return self.words[start] == words[0] and all(self.words[at] == word for at, word in enumerate(words, start))


def _form(tag: str) -> str:
    return "finite" if tag in FINITE else tag


def _without_asides(positions: Sequence[int], tags: Sequence[str]) -> list[int]:
    """Drop quote marks and what is in brackets, unless nothing else is there."""
    kept, depth = [], 0
    for at in positions:
        if tags[at] in (OPENING, CLOSING):
            depth = max(0, depth + (1 if tags[at] == OPENING else -1))
        elif not depth and tags[at] != PUNCTUATION:
            kept.append(at)
    return kept or [at for at in positions if tags[at] not in (OPENING, CLOSING, PUNCTUATION)] or list(positions)
