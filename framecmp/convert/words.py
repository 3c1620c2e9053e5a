"""Split a sentence into words, and give each a Penn Treebank tag: the input's, or else a guess."""

from __future__ import annotations

import re
from bisect import bisect_left, bisect_right
from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise
from operator import itemgetter

from framecmp.formats.tokens import is_unspaced, splits_word
from framecmp.model import Range, Span, SpanSentence, bit_range
from framecmp.pairing.texts import TOKEN

_OPENING = re.compile(r"""(?:``|["“‘(\[{«¿¡])(?=.*\w)""")
_CLOSING = re.compile(r"""(?:''|\.\.\.|[,;:!?"”’)\]}»]|n['’]t|['’](?:s|re|ve|ll|d|m))$""", re.IGNORECASE)
_START, _END = itemgetter(0), itemgetter(1)
_LONGEST_SPLIT = 200  # A longer token is left whole. It is hardly a word with punctuation attached.

PUNCTUATION, COMMA, OPENING, CLOSING, BREAK = "PUNCT", ",", "(", ")", ":"

BE = frozenset("be am is are was were been being 's 're 'm s r m isn aren wasn weren ai".split())
HAVE = frozenset("have has had having 've 'd ve hasn haven hadn".split())
DO = frozenset("do does did don doesn didn".split())
SUBJECT_PRONOUNS = frozenset("i he she we they".split())


def _tag_of_each(members: dict[str, str]) -> dict[str, str]:
    return {member: tag for tag, listed in members.items() for member in listed.split()}


_BRACKETS = _tag_of_each({OPENING: "( [ { -lrb- -lsb- -lcb-", CLOSING: ") ] } -rrb- -rsb- -rcb-"})
# TreeTagger's tags, which FrameNet has, and universal tags, by their Penn Treebank names.
_PENN = _tag_of_each(
    {
        "NN": "ADD GW FW NOUN",
        "NNP": "NP PROPN",
        "NNPS": "NPS",
        "PRP": "PP",
        "PRP$": "PP$ PRPS",
        "JJ": "AFX ADJ",
        "RB": "ADV",
        "IN": "IN/THAT ADP SCONJ",
        "CD": "NUM",
        "UH": "LS",
    }
)
# The tags of the British National Corpus, which FrameNet's lexical units have. VV stands for VB, VD and VH too.
_PENN_OF_BNC = _tag_of_each(
    {
        "NN": "NN0 NN1 PNI UNC ZZ0",
        "NNS": "NN2",
        "NNP": "NP0",
        "PRP": "PNP PNX",
        "PRP$": "DPS",
        "JJ": "AJ0 ORD",
        "JJR": "AJC",
        "JJS": "AJS",
        "DT": "AT0 DT0",
        "RB": "AV0 XX0",
        "RP": "AVP",
        "WRB": "AVQ",
        "WDT": "DTQ",
        "WP": "PNQ",
        "CC": "CJC",
        "IN": "CJS CJT PRF PRP",
        "CD": "CRD",
        "EX": "EX0",
        "UH": "ITJ",
        "TO": "TO0",
        "MD": "VM0",
        "VB": "VVI",
        "VBP": "VVB",
    }
)
_KNOWN_TAGS = frozenset(
    "CC CD DT EX IN JJ JJR JJS MD NN NNS NNP NNPS PDT POS PRP PRP$ RB RBR RBS RP SYM TO UH "
    "VB VBD VBG VBN VBP VBZ WDT WP WP$ WRB $ HYPH".split()
)
_FUNCTION_WORDS = _tag_of_each(
    {
        "DT": "the a an this these those some any each every no another all both either neither",
        "IN": "of in on at by for with from about into onto over under between among through during before after "
        "against without within across toward towards upon around near since until despite via per as than like "
        "that because if whether while although though unless whereas behind beyond along throughout above below "
        "inside outside beside besides amid except",
        "TO": "to",
        "CC": "and or but nor &",
        "PRP": "i you he she it we they me him us them myself yourself himself herself itself ourselves themselves",
        "PRP$": "my your his her its our their",
        "MD": "will would can could shall should may might must 'll 'd ca wo",
        "VBZ": "is has does says seems",
        "VBP": "am are have do 're 'm 've",
        "VBD": "was were had did said went came took gave got saw knew began became",
        "VB": "be",
        "VBN": "been done gone taken given seen known",
        "VBG": "being having",
        "WDT": "which whatever",
        "WP": "who whom what",
        "WP$": "whose",
        "WRB": "when where why how whenever",
        "RB": "not n't never very too so also just only even still already always often now then here again ago "
        "away back quite rather almost soon ever however perhaps together well yet",
        "RP": "up out off down",
        "JJR": "more less",
        "JJS": "most least",
        "POS": "'s",
    }
)
_ARTICLES = ("the", "a", "an")
_BEFORE_NOUNS = ("DT", "PRP$", "POS", "JJ")


def split_words(text: str) -> list[Range]:
    """Split at white space, and around punctuation and clitics. Tokenised text stays nearly as it is."""
    tokens = [token.span() for token in TOKEN.finditer(text)]
    last_word = max((n for n, (a, b) in enumerate(tokens) if any(map(str.isalnum, text[a:b]))), default=-1)
    has_full_stop = any(mark in text[tokens[last_word][1] :] for mark in ".!?") if tokens else False
    ending = -1 if has_full_stop else last_word  # The token whose dot is a full stop, and no abbreviation's.
    return [word for n, (start, end) in enumerate(tokens) for word in _split_token(text, start, end, n == ending)]


def _split_token(text: str, start: int, end: int, ends_sentence: bool) -> list[Range]:
    if text[start:end].isalnum() or end - start > _LONGEST_SPLIT:
        return [(start, end)]
    cuts = {start, end}
    while opening := _OPENING.match(text, start, end):
        start = opening.end()
        cuts.add(start)
    while True:
        closing = _CLOSING.search(text, start, end)
        is_stop = text[end - 1] == "." and (ends_sentence or text[end - 2 : end - 1] in ")]\"”'")
        cut = closing.start() if closing else end - 1 if is_stop else start
        if not any(map(str.isalnum, text[start:cut])):
            return list(pairwise(sorted(cuts)))
        end = cut
        cuts.add(cut)


def overlapping(words: Sequence[Range], start: int, end: int) -> range:
    """The positions of the words that share a character with this range."""
    return range(bisect_right(words, start, key=_END), bisect_left(words, end, key=_START) if start < end else 0)


def cuts_a_word(words: Sequence[Range], span: Span) -> bool:
    """Whether the span holds only part of a word. Pieces that meet inside a word do not cut it."""
    held = touched = 0
    for piece in span:
        if not isinstance(piece, str) and (positions := overlapping(words, *piece)):
            held |= bit_range(*piece)
            touched |= bit_range(*words[positions[0]]) | bit_range(*words[positions[-1]])
    return bool(touched & ~held)


def split_at_targets(words: list[Range], sentence: SpanSentence) -> list[Range]:
    """Split a word such as "twenty-five" where its parts are different targets."""
    inside: dict[int, set[Range]] = {}
    for start, end in (piece for each in sentence.annotations for piece in each.target if not isinstance(piece, str)):
        for position in overlapping(words, start, end):
            inside.setdefault(position, set()).add((max(start, words[position][0]), min(end, words[position][1])))
    cuts = {position: set().union(*parts) for position, parts in inside.items() if len(parts) > 1}
    return [part for position, word in enumerate(words) for part in pairwise(sorted({*word, *cuts.get(position, ())}))]


def boundaries(sentence: SpanSentence) -> list[int]:
    """Return the offsets at which a target or a role starts or ends."""
    pieces = (piece for each in sentence.annotations for piece in (*each.target, *(piece for _, piece in each.labels)))
    return [offset for piece in pieces if not isinstance(piece, str) for offset in piece]


def with_tokens(sentence: SpanSentence) -> SpanSentence:
    """Return the sentence with an entry in `tags` for each token of a tagger. No span starts or ends inside one."""
    text, cuts = sentence.text, set(boundaries(sentence))
    if sentence.tags:
        cuts.update(offset for start, end, _ in sentence.tags for offset in (start, end))
    elif is_unspaced(text, list(cuts)):
        cuts.update(at for at in range(len(text)) if not splits_word(text, at))
    else:
        cuts.update(start for start, _ in split_words(text))
    parts = pairwise(sorted({0, *cuts, len(text)}))
    words = [token.span() for start, end in parts for token in TOKEN.finditer(text, start, end)]
    return replace(sentence, tags=[(*word, tag) for word, tag in zip(words, given_tags(words, sentence), strict=True)])


def given_tags(words: Sequence[Range], sentence: SpanSentence) -> list[str]:
    tags = [""] * len(words)
    for start, end, tag in sentence.tags:
        for position in overlapping(words, start, end):
            tags[position] = tags[position] or tag
    return tags


def tagged(forms: Sequence[str], given: Sequence[str]) -> tuple[list[str], list[str]]:
    """Return the words in lower case, and their Penn Treebank tags."""
    words = [form.lower().replace("’", "'") for form in forms]
    tags: list[str] = []
    for at, tag in enumerate(_without_bnc_tags([tag.upper() for tag in given])):
        tag = "VB" + tag[2:] if tag[:2] in ("VV", "VH") else _PENN.get(tag, tag)
        if words[at] == "-" and _joins_words(words, at):
            tag = "HYPH"
        tags.append(_punctuation_tag(words[at], tag) or (tag if tag in _KNOWN_TAGS else _guess(forms, words, tags)))
    for at in range(1, len(tags) - 1):
        if tags[at] in ("VBD", "VBN", "VBG") and _is_attributive(words, tags, at):
            tags[at] = "JJ"
    return words, tags


def _without_bnc_tags(tags: list[str]) -> list[str]:
    """Translate a sentence that has the BNC's tags. There PRP is a preposition, and AJ0-VVG is likely AJ0."""
    likeliest = [tag.partition("-")[0] for tag in tags]
    if not any(tag in _PENN_OF_BNC and tag != "PRP" for tag in likeliest):
        return tags
    verbs_alike = (re.sub("^V[BDH](?=.)", "VV", tag) for tag in likeliest)
    return [_PENN_OF_BNC.get(tag, tag) for tag in verbs_alike]


def _is_attributive(words: Sequence[str], tags: Sequence[str], at: int) -> bool:
    """Whether this participle stands between an article or adjective and a noun. Taggers often call it a verb."""
    before = at - 2 if tags[at - 1] == COMMA and at > 2 else at - 1
    after_article = words[before] in _ARTICLES or tags[before] == "PRP$"
    after_adjective = tags[before] == "JJ" and before > 0 and words[before - 1] in _ARTICLES
    return (after_article or after_adjective) and tags[at + 1].startswith(("NN", "JJ"))


def _joins_words(words: Sequence[str], at: int) -> bool:
    """FrameNet writes "low - level" with spaces, and tags the hyphen as it does a dash."""
    if not (0 < at < len(words) - 1 and words[at - 1][-1:].isalnum() and words[at + 1][:1].isalnum()):
        return False
    return words[at + 1] not in _FUNCTION_WORDS or "-" in words[at + 2 : at + 3]


def _punctuation_tag(word: str, tag: str) -> str | None:
    if word in _BRACKETS:
        return _BRACKETS[word]
    if any(map(str.isalnum, word)) or tag in ("POS", "CC", "HYPH", "IN", "NN", "SYM", "$"):
        return None
    if word in ("$", "£", "€"):
        return "$"
    if word in ("%", "&"):
        return "NN" if word == "%" else "CC"
    return COMMA if word == "," else BREAK if word in (";", ":", "-", "--", "–", "—", "...") else PUNCTUATION


def _guess(forms: Sequence[str], words: Sequence[str], before: Sequence[str]) -> str:
    """Guess the tag of the first word that has none yet, from English function words, endings and context."""
    at = len(before)
    word, following = words[at], words[at + 1] if at + 1 < len(words) else ""
    last = next((n for n in range(at - 1, max(at - 4, -1), -1) if before[n] != "RB"), None)
    last_word, last_tag = ("", "") if last is None else (words[last], before[last])
    if word == "'s" and (last_tag in ("PRP", "EX", "WP") or last_word == "that"):
        return "VBZ"
    if word == "there":
        return "EX" if following in BE or _FUNCTION_WORDS.get(following) == "MD" else "RB"
    if word == "that" and last_tag.startswith("NN"):
        return "WDT"
    if word in ("have", "do") and last_tag in ("MD", "TO"):
        return "VB"
    if word in _FUNCTION_WORDS and not (at and forms[at] in ("US", "May", "IT")):
        return _FUNCTION_WORDS[word]
    if word[0].isdigit():
        return "CD"
    if at and forms[at][0].isupper():
        return "NNP"
    return _guess_content_word(word, last_word, last_tag, _FUNCTION_WORDS.get(following, ""))


def _guess_content_word(word: str, last_word: str, last_tag: str, next_tag: str) -> str:
    takes_object = next_tag in ("DT", "PRP$", "PRP")
    if word.endswith("ly") and last_tag not in (*_BEFORE_NOUNS, "TO"):
        return "RB"
    if last_tag in _BEFORE_NOUNS:
        return "JJ" if word.endswith("ed") else "NN"
    if word.endswith("ed") and not word.endswith("eed"):
        is_passive = last_word in BE or last_word in HAVE or next_tag == "IN"
        return "VBN" if is_passive and last_tag != "PRP" else "JJ" if last_tag == "IN" else "VBD"
    if word.endswith("ing") and not word.endswith("thing"):
        return "VBG" if takes_object or last_word in BE or last_tag in ("IN", COMMA) else "NN"
    if last_tag == "MD" or (last_word in DO and last_tag != "VB") or (last_tag == "TO" and not word.endswith("s")):
        return "VB"
    after_subject = last_word in SUBJECT_PRONOUNS or (last_word in ("you", "it") and last_tag == "PRP" and next_tag)
    if after_subject or last_tag in ("WDT", "WP"):
        return "VBP"
    return "VBZ" if last_tag.startswith("NN") and takes_object and next_tag != "PRP" else "NN"
