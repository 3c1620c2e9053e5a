"""Find the frame that a reply states.

What leads up to a name must consist of words that are known to state it. So any denial or doubt undoes a statement,
also one that no list foresaw.
"""

from __future__ import annotations

import re
from collections.abc import Iterator
from typing import Any, NamedTuple

from framecmp.lexicon import folded
from framecmp.model import Range
from framecmp.pairing.outcome import JSON, PROSE, Frame
from framecmp.questions.replies.markup import LETTER, NOT_THE_ANSWER, Found, Json, Object, Question, name_of, words_of

DENIAL = re.compile(
    r"(?i)n['’]t\b|\b(?:not?|never|neither|nor|unlike|rather than|instead of|wrong|incorrect|irrelevant|reject\w*"
    r"|unlikely|rule[ds] out|false)\b|[✗❌]"
)
_DOUBT = re.compile(rf"{DENIAL.pattern}|[?/|]|\b(?:or|but|if|unless|maybe|perhaps|might|could|only|alternatively)\b")
_ANSWER = {
    *"frame frames answer label prediction choice best final conclusion match fit result output boxed 答 案".split()
}
_VERBS = {*"evokes evoke evoked triggers it this choose pick select say go belongs classify".split()}
_HARMLESS = {
    *"the a an my our i we d s ll would will is be as to of for by in with that which here so thus hence therefore "
    "correct right most appropriate suitable fitting predicted chosen selected name framenet net semantic fits matches "
    "word verb noun adjective preposition marked target given sentence context case concept category option based on "
    "think believe opinion clearly text textbf mathrm".split()
}
_WORD = re.compile(rf"{LETTER}+(?:(?:\\?_|-){LETTER}+)*")
_EARLIER_CLAUSES = re.compile(r"\A.*(?:[.!?;,](?=[\W_]*\s)|\bbut\b|</\w+>|<\w+>(?=<\w+>))")
_MARKS = r"""[\s*_`"'”’»>\]}$✓✅]{0,9}"""
_AFTER = re.compile(
    rf"{_MARKS}(?: frame)?(?: here| in (?:this \w+|FrameNet))?{_MARKS}"
    r"(?P<chosen> (?:is the (?:correct|right|best|most \w+)(?: \w+)?|is (?:the frame )?evoked[^,.]*|fits(?: best)?))?"
    r"(?:[.!।。](?!\.)|$|\)|</|/>|\[/|\|\s*$|,? (?:because|since|as|which|where|rather than|instead of)\b"
    r"|(?P<remark>\s*[,;:(—–-].*))"
)
_CONTRAST = re.compile(r"(?i)\W*(?:frame\W+)?(?:and )?(?:not|unlike|rather than|instead of|as opposed to) \W*\w")
_NO_NAME = re.compile(r"(?i)[,:]|^(?:[\W\d]*|none|null)$")
_STRUCK_OUT = re.compile(
    r"[~≠¬✗❌]|\[ \]|!=|\b(?:If|When|Assum\w+|Suppose|Perhaps|Maybe|Usually|Normally|Elsewhere)\b[^.!?]*$"
)
_IN_PROSE, _LINE_WITH_REMARK, _LINE, _FRAME_IS, _LABEL = range(1, 6)  # The kinds of statement, from the weakest.


class Mention(NamedTuple):
    """A frame's name in a reply, with the rest of its sentence."""

    name: str
    span: Range
    before: str
    after: str

    def is_denied(self) -> bool:
        after = "" if _CONTRAST.match(self.after) else re.split(r" (?:because|since|as|and) ", self.after)[0]
        return bool(DENIAL.search(re.split(r",|\bbut\b", self.before)[-1] + after))


def mentions(text: str, question: Question) -> Iterator[Mention]:
    """Yield the names of frames, in any spelling. Of names that start alike, the longest counts."""
    words, done = list(_WORD.finditer(text)), 0
    for at, first in enumerate(words):
        for last in reversed(words[at : at + 7]):
            start, end = first.start(), last.end()
            if start >= done and question.frame_names.meant_by(name := text[start:end].replace("\\", "")):
                before = re.split(r"(?<=[.!?])\s|\n", text[max(start - 400, 0) : start])[-1]
                after = re.split(r"(?<=[.!?])\W{0,3}(?<!\.\.)\s|\n", text[end : end + 400])[0].rstrip()
                yield Mention(name, (start, done := end), before, after)


def read_frame(in_json: list[Json], prose: str, question: Question) -> Found | None:
    """Of several statements, take those that fit, of those the plainest, and of those the last."""
    stated, in_prose = [], _in_prose(prose, question)
    for found in in_json:
        names = list(_in_json(found.value, question))
        names = list(filter(question.frame_names.meant_by, names)) or names
        clause = re.split(r"[.!?] ", found.before)[-1] + " " + re.split(r"[.#]", found.after)[0]
        if len(set(map(folded, names))) == 1 and not (
            _DOUBT.search(clause) or NOT_THE_ANSWER.search(clause) or " like " in clause
        ):
            stated.append((_LABEL if found.stands_apart() else _IN_PROSE, names[0], found.span))
    if not (stated or in_prose):
        return None
    _, name, span = max(reversed(stated or in_prose), key=lambda each: (question.fits(each[1]), each[0]))
    plain = sorted((at, other) for kind, other, at in stated + in_prose if kind == _LABEL)
    overruled = [at for at, other in plain[-1:] if at > span and folded(other) != folded(name)]
    had_several = any(folded(other) != folded(name) for _, other, _ in stated or in_prose)
    return Found([Frame(name, [], [])], JSON if stated else PROSE, [span], overruled, had_several)


def _in_json(value: Any, question: Question, is_answer: bool = False) -> Iterator[str]:
    """Yield what stands under a key that says that it is the answer."""
    if isinstance(value, Object):
        verdicts = [
            each for key, each in value if re.search(r"(?i)(?:correct|verdict|applies|fits|valid|chosen)$", key)
        ]
        for key, each in value if not any(DENIAL.match(str(each)) for each in verdicts) else ():
            words = words_of(re.sub("(?<=[a-z])(?=[A-Z])", " ", key))
            says_so = (_states(words, _ANSWER) and words[-1] != "a") or (is_answer and key == "name")
            yield from () if NOT_THE_ANSWER.search(key) else _in_json(each, question, says_so)
    elif isinstance(value, list):
        yield from (name for each in value for name in _in_json(each, question, is_answer))
    elif is_answer and isinstance(value, str):
        if names := [name for _, name, _ in _in_prose(value, question)]:
            yield from names
        elif not (_DOUBT.search(value) or _NO_NAME.search(name_of(value))):
            yield name_of(value)


def _in_prose(text: str, question: Question) -> list[tuple[int, str, Range]]:
    """Return the statements of the strongest kind. Without a label, they must agree."""
    named = list(mentions(text, question))
    stated = [(_kind(each, text, question), each.name, each.span) for each in named]
    best = min(max((kind for kind, _, _ in stated), default=0), _FRAME_IS)
    stated = [each for each in stated if each[0] >= max(best, _IN_PROSE)]
    names = [name for _, name, _ in stated]
    if best in (_IN_PROSE, _LINE_WITH_REMARK):
        others = (each for each in named if each.name in question.frame_names and not question.has(each.name))
        names += [
            each.name for each in others if (not each.is_denied() if best == _IN_PROSE else question.fits(each.name))
        ]
    if best in (_LINE, _LINE_WITH_REMARK) and "\n" in text.strip() and not question.fits(names[0]):
        return []
    return stated if best == _FRAME_IS or len(set(map(folded, names))) == 1 else []


def _states(words: list[str], needed: set[str]) -> bool:
    return not needed.isdisjoint(words) and not set(words) - _HARMLESS - _ANSWER - _VERBS


def _kind(mention: Mention, text: str, question: Question) -> int:
    """Return the kind of statement that a name is part of, or 0 if it is none."""
    after = _AFTER.match(mention.after)
    remark = after["remark"] or "" if after and not _CONTRAST.match(mention.after) else ""
    lead = text[max(mention.span[0] - 400, 0) : mention.span[0]].replace(question.sentence, "")
    above, _, line = re.sub(r"\b[A-Za-z\d][.):] |\.[a-z]{1,4}\b", "", lead).rpartition("\n")  # As in "B) " or "give.v".
    has_rival = question.frame_names.meant_by(name_of(re.split(r"\b[,;)]| are ", remark)[0]))
    if not after or has_rival or _DOUBT.search(remark) or _STRUCK_OUT.search(line):
        return 0
    clause, is_spelled = _EARLIER_CLAUSES.sub("", line), mention.name in question.frame_names
    words = _label(clause, question)
    if after["chosen"]:
        return _IN_PROSE if is_spelled and _states([*words, "it"], _VERBS) else 0
    if set(words) <= {"it"} and clause == line:
        heading = above.rstrip().rpartition("\n")[2]
        is_heading = re.search(r"[:>*|]$|^#", heading)
        if NOT_THE_ANSWER.search(heading) or (is_heading and DENIAL.search(heading)):
            return 0
        is_labelled = is_heading and _states(_label(_EARLIER_CLAUSES.sub("", heading), question), _ANSWER - {"frames"})
        return _LINE_WITH_REMARK if remark else _LABEL if is_labelled and "- " not in line else _LINE
    if _states(words, _ANSWER) and (words[-1] in ("is", "be") or re.search(r"[:：=>{\]—–-]", clause)):
        return _FRAME_IS if words in (["frame", "is"], ["the", "frame", "is"]) else _LABEL
    return _IN_PROSE if is_spelled and _states(words, _VERBS) and "of:" not in clause else 0


def _label(clause: str, question: Question) -> list[str]:
    """Return the words of a clause, with "it" for the target."""
    about = words_of(f"{question.target} {question.unit.rpartition('.')[0]}")
    return ["it" if word in about and word not in _ANSWER | {"is", "be"} else word for word in words_of(clause)]
