"""Check a reading against its reply, and raise `Unclear` if the reply says something else or more.

The check knows no forms, and uses none of the readers' code. It looks only at which words stand next to which, so that
a form which a reader takes wrongly does not fool it in the same way.
"""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable, Iterator
from itertools import dropwhile, takewhile

from framecmp.lexicon import Names, folded
from framecmp.notices import quote
from framecmp.pairing.outcome import JSON, Frame, Reading
from framecmp.questions.replies.markup import LETTER, Question, Unclear, names_in, words_of

_CLIENT = re.compile(
    r"""\b(?:finish_?[rR]eason|stop_?[rR]eason|done_reason|additional_kwargs|response_metadata|usage_metadata"""
    r"""|(?:prompt|input|completion)_tokens|token_ids|tool_calls|generated_text)["']?\s?[=:]"""
    r"""|\A\W*(?:\w*(?:Completion|Message|Response|Block|Output|Interaction|Choice|Part)\w*\(\w+=|content=['"])"""
)
_TOKEN = re.compile(rf"({LETTER}+(?:-{LETTER}+)*)|([.!?](?=\s))|(\n)|\S")
_ESCAPE = re.compile(r"\\u[0-9a-f]{4}|\\[nt]|</[^<>]*>|<(?:td|th|tr|b|i|li)>")
_BETWEEN = frozenset(
    "is are was the a an as role name label type fe element text span value words word phrase content filler quote "
    "core non-core peripheral b i".split()
)
_SMALL_WORDS = frozenset("of in on at to for by with and or but not no that this it its which who has have be".split())
_HEADINGS = frozenset("explanation reason result response text role name label type sentence target word".split())
_DENIED = re.compile(
    r"\b(?:not|no|never|neither|nor|wrong|incorrect|unlike|than|reject\w*|absent|missing|unfilled)\b|n['’]t\b",
    re.IGNORECASE,
)
_ASIDE = re.compile(r"(?i)relat|other|alternat|candidate|option|second|similar|also|would|if\b|reject|parent|closest")
_STATES = re.compile(
    r"(?i)(?:(?:answer|frame(?:_name)?|label|choice|prediction|correction)[\"'*]*\s?[:：=>]|boxed|\bevokes"
    r"|(?:answer|(?:correct|right|best|better) \w+)(?: \w+){0,4} is|(?:should|must) be"
    r"|\b(?:go with|choose|meant?|make that"
    r"|(?:change|switch)(?: \w+){0,2} to|no(?=,)|it(?: is|['’]s)))(?:\W+(?:the|frame|text)\b)*\W*$"
)
_STATES_NO_FRAME = re.compile(
    r"(?im)^\W{0,5}(?:(?:final )?(?:answer|frame)|final)\W{0,3}:\W{0,5}(?:none|n/a|no frame|i can(?:not|'t))\b"
)
_SECOND_THOUGHTS = re.compile(
    r"(?i)(?:^|[.!?…,\n])[^\w\n]{0,5}(?:(?:but|no|oh) )?(?:actually|wait|hmm+|oops|sorry|correction)\b"
    r"|second thought|on reflection|(?:take|scratch) that|kidding|my mistake|i was wrong|changed? my"
)
_REMARK = re.compile(
    r"\s[-–—]+\s|[—→;:|#=\"“”()\[\]{}<>]|//|\\n|\s\d\.\d+$|\s\d+%$|\.\.\.|…"
    r"|[,.]\s|\s(?:is|because|since|who|which|or)\s"
)


def check_opened(text: str, question: Question) -> None:
    if (found := _CLIENT.search(text)) and not question.has(found[0]):
        raise Unclear("it is a client's whole response, printed or of an unknown kind")


def check_roles(text: str, reading: Reading | None, question: Question) -> None:
    """`text` is the reply without its drafts. The reading still lists the roles that it takes to be absent."""
    check = _RoleCheck(reading, question)
    for version in dict.fromkeys([text, re.sub(r"\([^()]*\)", "", text)]):  # A remark may stand between the two.
        check.neighbours(version)
    # Prose may put more words between a role and its text. If nothing was read, they may even be on other lines.
    for part in re.split(r"\n|(?<=[.!?]) ", text) if reading else [text]:
        check.mentions(part)
    if reading and _SECOND_THOUGHTS.search(text, reading.spans[-1][1]):
        raise Unclear("it has second thoughts after its answer")
    if reading and reading.how != JSON:
        # A later list may replace a line of an earlier one.
        *earlier, last = (text[start:end] for start, end in reading.spans)
        labels = set(re.findall(r"(\w+)\W*:", last))
        kept = (line for each in earlier for line in each.split("\n") if labels.isdisjoint(re.findall(r"\w+", line)))
        check.all_was_read("\n".join([*kept, last]))
        _check_not_cut_short(last, reading, question)


def _check_not_cut_short(answer: str, reading: Reading, question: Question) -> None:
    """A text was cut at a comma or an "and" of its own, if the answer goes on as the sentence does."""
    answer = _without_sentence(answer, question)
    pieces = {
        piece for frame in reading.frames or () for _, piece in frame.roles if piece and piece in question.sentence
    }
    for piece in pieces:
        longer = piece + "".join(re.findall(r" \S+", question.sentence.partition(piece)[2])[:2])
        if (
            longer.count(" ") == piece.count(" ") + 2
            and longer in answer
            and not any(longer in each for each in pieces)
        ):
            raise Unclear(f"{quote(piece)} was read, but the reply has {quote(longer)}")


class _RoleCheck:
    """Knows which names were read, and which words of the sentence. To make one checks each piece that was read."""

    def __init__(self, reading: Reading | None, question: Question) -> None:
        self._question, self._has_reading = question, reading is not None
        frames = (reading.frames or []) if reading else [Frame(question.frame, [], [])]
        is_json = reading is not None and reading.how == JSON
        self._sought = [] if question.frame else [question.frame_names]
        self._read = {folded(name) for each in frames for name in (each.name, *(role for role, _ in each.roles))}
        self._is_odd = False  # It has a wrong name, a wrong text, or a text that may be a name.
        texts, sure = [], []
        for frame in frames:
            names = question.role_names(question.frame_names.meant_by(frame.name) or frame.name)
            self._sought += [names] * (names not in self._sought)
            has_role = any(names.meant_by(role) for role, _ in frame.roles)
            for role, piece in ((role, piece) for role, piece in frame.roles if piece):
                if not has_role and names.meant_by(piece) and question.has(piece):
                    raise Unclear(f"no role was read, but the text {quote(piece)} may be the name of one")
                _check_name(role, piece, names, question, is_json)
                _check_text(piece, names, question, is_json)
                may_be_name = not is_json and names.meant_by(piece) and folded(piece) not in self._read
                self._is_odd |= bool(may_be_name) or not (names.meant_by(role) and question.has(piece))
                texts += [piece, piece.replace("_", " ")]
                # Words that were read for a wrong role, or for a field's name, could belong to a role beside them.
                sure += [piece] * bool(role in names or (names.meant_by(role) and role.lower() not in _HEADINGS))
        if is_json or not question.frame or (texts and not self._is_odd):  # Otherwise the target may be a role's text.
            sure += [question.target, *(words for each in frames for words in (each.name, *each.target))]
        self._free = set(words_of(question.sentence)).difference(*map(words_of, sure))
        self._in_texts = set(words_of(" ".join(texts)))

    def neighbours(self, text: str) -> None:
        """No role that was not read may stand beside words of the sentence."""
        tokens = _tokens(text, self._question) if self._free else []
        for name, start, end in _names_among(tokens, self._sought, _is_label):
            is_lacking = not self._has_reading or not (folded(name) in self._read or name in _HEADINGS)
            if is_lacking and (words := _words_beside(tokens, start, end, self._free, self._question)):
                raise Unclear(f"{name} stands beside {quote(words)}, but was not read")

    def mentions(self, part: str) -> None:
        """Nor may it share a sentence with them, unless that says that it is absent."""
        pattern = r"\b[A-Z]\w+" if self._has_reading else r"\b[A-Z]\w+|(?<=[Tt]he )\w+"
        name = next(filter(self._is_lacking, re.findall(pattern, part.replace("\\_", "_"))), None)
        if name and _quoted_in(part, self._free, self._question) and not (self._has_reading and _DENIED.search(part)):
            raise Unclear(f"it speaks of {name} and quotes the sentence, but that role was not read")

    def all_was_read(self, answer: str) -> None:
        """Outside JSON it is less certain where a name or a text ends, so the answer itself may leave nothing over."""
        tokens, unread = _tokens(answer, self._question), self._free - self._read - self._in_texts
        for name, start, end in _names_among(tokens, self._sought, lambda *_: True):
            is_name = self._is_odd or name[0].isupper() or _is_label(tokens[start - 1 : start], tokens[end : end + 1])
            is_part = self._in_texts.issuperset(words_of(name)) or any(folded(name) in each for each in self._read)
            if is_name and self._is_lacking(name) and not is_part:
                raise Unclear(f"its list has {name}, which was not read")
            words = _words_beside(tokens, start, end, unread, self._question, is_cell=True)
            if words and name.lower() not in _HEADINGS:
                raise Unclear(f"{name} stands beside {quote(words)}, which was not read")
        if self._is_odd and (word := _quoted_in(answer, unread, self._question)):
            raise Unclear(f"its list has {quote(word)} from the sentence, which was not read")

    def _is_lacking(self, name: str) -> bool:
        if folded(name) in self._read or folded(name) in _HEADINGS:
            return False
        return any(each.meant_by(name) for each in self._sought) and not self._question.has_words(name)


def _quoted_in(text: str, words: set[str], question: Question) -> str | None:
    """Return one of these words that the text has, other than the small ones that any prose has."""
    telling = words - _SMALL_WORDS - _BETWEEN
    return next(
        (word for word in words_of(_without_sentence(text, question)) if word in telling and not word.isdigit()), None
    )


def _check_name(role: str, text: str, names: Names, question: Question, is_json: bool) -> None:
    """What was read as a name may be the text, or a right name with something else stuck to it."""
    is_quoted, is_role = question.has(text), names.meant_by(role)
    words = re.findall(r"[^\W_]\w*", role if is_json else f"{role} {role.title()}")
    has_name = any(word.strip("_") in names for word in words)
    if is_json:
        is_doubtful = not is_role and has_name and is_quoted
    elif is_role:
        is_name = (text in names and role not in names) or (names.meant_by(text) and text not in question.sentence)
        is_doubtful = question.has_words(role) and role in question.sentence and bool(is_name or not is_quoted)
    else:
        is_text = question.has_words(role) and (not is_quoted or role in question.sentence)
        has_words = is_quoted or any(map(question.has_words, words))
        is_doubtful = is_text or (has_words and (has_name or names.meant_by(text) is not None))
    if is_doubtful:
        raise Unclear(f"{quote(role)} may be a name, the text of one, or part of either")


def _check_text(text: str, names: Names, question: Question, is_json: bool) -> None:
    """A text that is not in the sentence may be a right one, with something else stuck to it."""
    if not is_json and re.search(r"(?<![\w.])\w+\.$", text) and not question.is_sentence(text):
        is_last = text not in question.sentence or question.sentence.rstrip().endswith(text)
        if is_last and question.has(text[:-1]):
            raise Unclear(f"the stop after {quote(text[:-1])} may be part of it or not")
    if not is_json and re.fullmatch("`[^`]+`", text) and text not in question.sentence:
        raise Unclear(f"the marks around {quote(text)} may be Markdown, or the sentence's quote marks")
    if question.has(text):
        return
    bare = re.sub(r"</?\w+>|&\w+;|\\\w*|[*_`~|{}\[\]<>\"“”$]", "", text)
    parts = [part for part in _REMARK.split(text) if part.strip()]
    has_label = any(names.meant_by(each) for each in re.findall(r"(?:\\n)?(\w+)\W{0,3}[:=)\]]", text[:2000]))
    if has_label or not is_json:
        parts += re.split(r"\s\w+[:=]", text)[:1]
        bare = re.sub(r"^\W+|\W+$", "", bare) if len(bare) < 2000 else bare
    quoted = [part for part in parts if question.has_words(part.strip(" ,.'*"))]
    is_mixed = quoted and (has_label or (not is_json and (parts[0] in quoted or parts[-1] in quoted or '"' in text)))
    if question.has_words(bare) or is_mixed:
        raise Unclear(f"only a part of {quote(text)} is in the sentence")


def _without_sentence(text: str, question: Question) -> str:
    return text.replace("\\_", "_").replace("**", "").replace(question.sentence, ". ")


def _tokens(text: str, question: Question) -> list[str]:
    """Return the words, with "." for the end of a sentence and "" for other punctuation. Leave out the sentence."""
    text = _ESCAPE.sub(" , ", re.sub(r"\b[BI]-(?=[A-Z])", "", _without_sentence(text, question)))
    return [word.strip("_") if word else "." if stop else "" for word, stop, _ in _TOKEN.findall(text)]


def _is_label(before: list[str], after: list[str]) -> bool:
    """Whether a word in lower case, between these tokens, is used as a name."""
    return (not any(before) and after in ([], [""], ["is"])) or (before in (["the"], ["The"]) and after == ["is"])


def _names_among(
    tokens: list[str], sought: list[Names], is_name: Callable[[list[str], list[str]], bool]
) -> Iterator[tuple[str, int, int]]:
    """Yield each name, with its start and end. `is_name` decides for those in lower case."""
    for start, word in enumerate(tokens):
        for end in range(start + 1, min(start + 5, len(tokens) + 1)) if word else ():
            if not tokens[end - 1]:
                break
            written = " ".join(tokens[start:end])
            is_known = any(names.meant_by(written) for names in sought)
            if is_known and (word[0].isupper() or is_name(tokens[start - 1 : start], tokens[end : end + 1])):
                yield written, start, end


def _words_beside(
    tokens: list[str], start: int, end: int, free: set[str], question: Question, is_cell: bool = False
) -> str:
    """Return words of the sentence that stand next to a name, if one of them is free.

    With `is_cell`, or if they are only small words, they must reach to the next punctuation.
    """
    for step, side in (1, tokens[end : end + 40]), (-1, tokens[max(start - 40, 0) : start][::-1]):
        rest = list(dropwhile(lambda token: not token or token.lower() in _BETWEEN or token.isdigit(), side))
        run = list(takewhile(question.has_words, rest))
        own = free.intersection(words_of(" ".join(run))) - _BETWEEN
        is_whole = rest[len(run) : len(run) + 1] in ([], [""], ["."])
        if own and (is_whole or (own - _SMALL_WORDS and not is_cell)):
            return " ".join(run[::step])
    return ""


def check_frame(text: str, reading: Reading | None, question: Question) -> None:
    """`text` is the reply without its asides in JSON."""
    names, candidates = question.frame_names, question.candidates
    if reading is None:
        for name, before, after in _mentions(text, names):
            fits = names.meant_by(name) in candidates if candidates else name in names
            is_word = (
                name.islower() and "_" not in name and bool(re.search(r"\w ?$", before) or re.match(r" \w", after))
            )
            if (
                fits
                and (not is_word or _STATES.search(before))
                and not _DENIED.search(f"{before} {after.partition(' than ')[0]}")
            ):
                raise Unclear(f"it names {name}, but does not state that this is its answer")
        return
    chosen, (start, end) = reading.frames[0].name if reading.frames else "", reading.spans[-1]
    within = -1 if reading.how == JSON else text.find(chosen, start, end)
    tail = text[end if within < 0 else within + len(chosen) :]
    stated = [
        name
        for name, before, after in _mentions(tail, names, ends=r"[.!?]\s|\n\n")
        if (name in names or names.meant_by(name) in candidates) and _is_statement(before, after)
    ]
    last_line = tail.strip().rpartition("\n")[2].strip('*."` ')
    if names.meant_by(last_line) and not _ASIDE.search(tail):
        stated.append(last_line)
    if cues := list(_SECOND_THOUGHTS.finditer(tail)):
        later = _mentions(text[len(text) - len(tail) + cues[-1].end() : end], names)
        stated += [name for name, before, after in later if _is_statement(before, after)] or ["none"]
    if _STATES_NO_FRAME.search(text, end) or (stated and folded(stated[-1]) != folded(chosen)):
        raise Unclear(f"it states {chosen}, and then takes that back or states another frame")


def _is_statement(before: str, after: str) -> bool:
    clause = re.split(r"[,;] |\n(?=.)", before.rstrip())[-1] + " " + re.split(r"[,;\n]| because", after)[0]
    is_denied = _DENIED.search(re.sub(r"(?i)^\W*no\b", "", clause))
    return bool(_STATES.search(before)) and not _ASIDE.search(before) and not is_denied


def _mentions(text: str, names: Names, ends: str = r"[.!?,;]\s|\n| but ") -> Iterable[tuple[str, str, str]]:
    """Yield each frame that the text names, with what comes before and after it in its clause."""
    for clause in re.split(ends, re.sub(r"\b_+|_+\b", "", text.replace("\\_", "_"))):
        for name, start in names_in(clause, names):
            yield name, clause[max(start - 100, 0) : start], clause[start + len(name) : start + len(name) + 100]
