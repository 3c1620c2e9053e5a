"""Check a reading against its reply, and raise `Unclear` if the reply says something else or more.

The check knows no forms, and uses none of the readers' code. It looks only at which words stand next to which, so that
a form which a reader takes wrongly does not fool it in the same way.
"""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator

from framecmp.lexicon.names import Names, folded
from framecmp.notices import quote
from framecmp.pairing.outcome import JSON, Frame, Reading
from framecmp.questions.replies.markup import LETTER, Question, Unclear, words_of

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
    r"|(?:answer|(?:correct|right|best|better) \w+)(?: \w+){0,4} is|(?:should|must) be|\b(?:go with|choose|meant?|make that"
    r"|(?:change|switch)(?: \w+){0,2} to|no(?=,)|it(?: is|['’]s)))(?:\W+(?:the|frame|text)\b)*\W*$"
)
_SECOND_THOUGHTS = re.compile(
    r"(?i)(?:^|[.!?…,\n])[^\w\n]{0,5}(?:(?:but|no|oh) )?(?:actually|wait|hmm+|oops|sorry|correction)\b"
    r"|second thought|on reflection|(?:take|scratch) that|kidding|my mistake|i was wrong|changed? my"
)
_REMARK = re.compile(
    r"\s[-–—]+\s|[—→;:|#=\"“”()\[\]{}<>]|//|\\n|\s\d\.\d+$|\s\d+%$|\.\.\.|…|[,.]\s|\s(?:is|because|since|who|which|or)\s"
)


def check_opened(text: str, question: Question) -> None:
    if (found := _CLIENT.search(text)) and not question.has(found[0]):
        raise Unclear("it is a client's whole response, printed or of an unknown kind")


def check_roles(text: str, reading: Reading | None, question: Question) -> None:
    """`text` is the reply without its drafts. The reading still lists the roles that it takes to be absent."""
    frames = (reading.frames or []) if reading else [Frame(question.frame, [], [])]
    names = [question.role_names(question.frame_names.meant_by(each.name) or each.name) for each in frames]
    read = {folded(name) for frame in frames for name in (frame.name, *(role for role, _ in frame.roles))}
    taken = {word for each in (question.target, *(frame.name for frame in frames)) for word in words_of(each)}
    for frame, own in zip(frames, names, strict=True):
        taken.update(*(words_of(piece) for piece in frame.target))
        for role, piece in frame.roles:
            if piece and own.meant_by(role):
                taken.update(words_of(piece))
            if not own.meant_by(role) and any(word in own for word in role.split()) and question.has(piece):
                raise Unclear(f"{quote(role)} may stand for a role or be a wrong one")
            if piece:
                _check_text(piece, own, question, is_json=bool(reading and reading.how == JSON))
    free = set(words_of(question.sentence)) - taken
    sought = list(dict.fromkeys(names)) + ([] if question.frame else [question.frame_names])
    tokens = _tokens(text, question)
    for name, start, end in _names_among(tokens, sought):
        if reading and (folded(name) in read or name in _HEADINGS):
            continue
        for step, at in (1, end), (-1, start - 1):
            if words := _words_beside(tokens, at, step, free, taken):
                raise Unclear(f"{name} stands beside {quote(words)}, but was not read")
    # Prose may put more words between a role and its text. If nothing was read, they may even be on other lines.
    for part in re.split(r"\n|(?<=[.!?]) ", text) if reading else [text]:
        unread = [word for word in _tokens(part, question) if any(word in each for each in sought)]
        unread = [word for word in unread if folded(word) not in read | _HEADINGS | taken | free]
        if unread and (free - _SMALL_WORDS - _BETWEEN) & set(words_of(_without_sentence(part, question))):
            if not reading or not _DENIED.search(part):
                raise Unclear(f"it speaks of {unread[0]} and quotes the sentence, but that role was not read")


def _check_text(text: str, names: Names, question: Question, is_json: bool) -> None:
    """A text that is not in the sentence may be a right one, with something else stuck to it."""
    if not is_json and re.search(r"(?<![\w.])\w+\.$", text) and not question.is_sentence(text):
        is_last = text not in question.sentence or question.sentence.rstrip().endswith(text)
        if is_last and question.has(text[:-1]):
            raise Unclear(f"the stop after {quote(text[:-1])} may be part of it or not")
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


def _names_among(tokens: list[str], sought: list[Names]) -> Iterator[tuple[str, int, int]]:
    """Yield each name, with its start and end. One in lower case must be set off by punctuation, as a label is."""
    for start, word in enumerate(tokens):
        for end in range(start + 1, min(start + 5, len(tokens) + 1)) if word else ():
            if not tokens[end - 1]:
                break
            written = " ".join(tokens[start:end])
            is_set_off = not any(tokens[start - 1 : start]) and tokens[end : end + 1] in ([], [""], ["is"])
            is_label = is_set_off or (
                tokens[start - 1 : start] in (["the"], ["The"]) and tokens[end : end + 1] == ["is"]
            )
            if (word[0].isupper() or is_label) and any(names.meant_by(written) for names in sought):
                yield written, start, end


def _words_beside(tokens: list[str], at: int, step: int, free: set[str], taken: set[str]) -> str:
    """Return the words of the sentence that come next in this direction, unless all were read for other roles."""
    places = (place for place in range(at, at + 40 * step, step) if 0 <= place < len(tokens))
    run: list[str] = []
    ends_cleanly = True
    for token in (tokens[place] for place in places):
        words = set(words_of(token))
        if words and words <= free | taken and (run or token.lower() not in _BETWEEN):
            run.append(token)
        elif run or not (token.lower() in _BETWEEN or token.isdigit() or not token):
            ends_cleanly = not words
            break
    unread = {word for token in run for word in words_of(token)} & free - _BETWEEN
    return " ".join(run[::step]) if unread - _SMALL_WORDS or (unread and ends_cleanly) else ""


def check_frame(text: str, reading: Reading | None, question: Question) -> None:
    """`text` is the reply without its asides in JSON."""
    names, candidates = question.frame_names, question.candidates
    if reading is None:
        for name, before, after in _mentions(text, names):
            fits = names.meant_by(name) in candidates if candidates else name in names
            is_word = (
                name.islower() and "_" not in name and bool(re.search(r"\w ?$", before) or re.match(r" \w", after))
            )
            if fits and not is_word and not _DENIED.search(f"{before} {after.partition(' than ')[0]}"):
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
        stated += [name for name, _, _ in _mentions(tail[cues[-1].end() :], names) if name in names] or ["none"]
    if stated and folded(stated[-1]) != folded(chosen):
        raise Unclear(f"it states {chosen}, and then takes that back or states another frame")


def _is_statement(before: str, after: str) -> bool:
    clause = re.split(r"[,;] |\n(?=.)", before.rstrip())[-1] + " " + re.split(r"[,;\n]| because", after)[0]
    is_denied = _DENIED.search(re.sub(r"(?i)^\W*no\b", "", clause))
    return bool(_STATES.search(before)) and not _ASIDE.search(before) and not is_denied


def _mentions(text: str, names: Names, ends: str = r"[.!?,;]\s|\n| but ") -> Iterable[tuple[str, str, str]]:
    """Yield each frame that the text names, with what comes before and after it in its clause."""
    for clause in re.split(ends, text.replace("\\_", "_")):
        words, done = list(re.finditer(f"{LETTER}+", clause)), 0
        for at, first in enumerate(words):
            spans = ((first.start(), last.end()) for last in reversed(words[at : at + 6]))
            start, end = next((each for each in spans if names.meant_by(clause[slice(*each)].strip("_"))), (0, 0))
            if end and start >= done:
                yield clause[start:end].strip("_"), clause[max(start - 100, 0) : start], clause[end : end + 100]
                done = end
