"""Part-of-speech tags: one tag set for all inputs, and a guess for words that have none."""

from __future__ import annotations

from collections.abc import Sequence

PUNCTUATION, COMMA, OPENING, CLOSING, BREAK = "PUNCT", ",", "(", ")", ":"

BE = frozenset("be am is are was were been being 's 're 'm s r m isn aren wasn weren ai".split())
HAVE = frozenset("have has had having 've 'd ve hasn haven hadn".split())
DO = frozenset("do does did don doesn didn".split())
NEGATIONS = frozenset("not n't nt 't never".split())

_BRACKETS = {
    **dict.fromkeys(["(", "[", "{", "-lrb-", "-lsb-", "-lcb-"], OPENING),
    **dict.fromkeys([")", "]", "}", "-rrb-", "-rsb-", "-rcb-"], CLOSING),
}
# TreeTagger's tags, which FrameNet has, and universal tags, by their Penn Treebank names.
_PENN = {
    "NP": "NNP",
    "NPS": "NNPS",
    "PP": "PRP",
    "PP$": "PRP$",
    "PRPS": "PRP$",
    "IN/THAT": "IN",
    "ADD": "NN",
    "GW": "NN",
    "FW": "NN",
    "AFX": "JJ",
    "SYM": "SYM",
    "LS": "UH",
    "NOUN": "NN",
    "PROPN": "NNP",
    "ADJ": "JJ",
    "ADV": "RB",
    "NUM": "CD",
    "ADP": "IN",
    "SCONJ": "IN",
}
_KNOWN_TAGS = frozenset(
    "CC CD DT EX IN JJ JJR JJS MD NN NNS NNP NNPS PDT POS PRP PRP$ RB RBR RBS RP SYM TO UH "
    "VB VBD VBG VBN VBP VBZ WDT WP WP$ WRB $ HYPH".split()
)
_FUNCTION_WORDS = {
    word: tag
    for tag, words in {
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
    }.items()
    for word in words.split()
}
_ARTICLES = ("the", "a", "an")
_SUBJECTS = frozenset("i he she we they".split())
_BEFORE_NOUNS = ("DT", "PRP$", "POS", "JJ")


def plain_form(form: str) -> str:
    return form.lower().replace("’", "'")


def penn_tags(forms: Sequence[str], given: Sequence[str]) -> list[str]:
    words = [plain_form(form) for form in forms]
    tags: list[str] = []
    for at, tag in enumerate(given):
        tag = tag.upper()
        tag = "VB" + tag[2:] if tag[:2] in ("VV", "VH") else _PENN.get(tag, tag)
        if words[at] == "-" and _joins_words(words, at):
            tag = "HYPH"
        tags.append(_punctuation_tag(words[at], tag) or (tag if tag in _KNOWN_TAGS else _guess(forms, words, tags)))
    for at in range(1, len(tags) - 1):
        if tags[at] in ("VBD", "VBN", "VBG") and _is_attributive(words, tags, at):
            tags[at] = "JJ"
    return tags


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
    if (
        last_word in _SUBJECTS
        or last_tag in ("WDT", "WP")
        or (last_word in ("you", "it") and last_tag == "PRP" and next_tag)
    ):
        return "VBP"
    return "VBZ" if last_tag.startswith("NN") and takes_object and next_tag != "PRP" else "NN"
