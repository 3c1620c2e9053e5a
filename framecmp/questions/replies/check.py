"""Check a reading against its reply, and raise `Unclear` if the reply says more or something else.

The check knows none of the forms that the reader knows, so that it doesn't share their blind spots. It cuts the reply
at every mark, and looks at which stretches are names, and which are words of the sentence.
"""

from __future__ import annotations

import re
from collections import Counter
from dataclasses import replace
from functools import cache
from html import unescape
from itertools import filterfalse, pairwise, product

from framecmp.lexicon import folded
from framecmp.model import ASK_ALL
from framecmp.notices import quote
from framecmp.pairing.outcome import JSON, Frame, Pieces
from framecmp.questions.replies.frames import DENIAL, mentions
from framecmp.questions.replies.markup import LETTER, Found, Question, Unclear, blanked, spaced
from framecmp.questions.replies.roles import ABSENT, UNDECIDED, use_of

_CLIENT = re.compile(
    r"""\b(?:finish_?[rR]eason|stop_?[rR]eason|done_reason|additional_kwargs|response_metadata|usage_metadata"""
    r"""|(?:prompt|input|completion)_tokens|token_ids|tool_calls|generated_text|generations?(?=["']))["']?\s?[=:]"""
    r"""|\A\W*(?:\w{0,30}(?:Completion|Message|Response|Block|Output|Interaction|Choice|Part)\w*\(\w+=|content=['"])"""
)
_SECOND_THOUGHTS = re.compile(
    r"(?i)\b(?:(?:wait|actually|correction)(?=[,:!.]| [-—I])|oops"
    r"|second thought|scratch that|take that back|kidding|hmm,? no|on reflection"
    r"|can(?:not|.t) decide|no frame|none fits"
    r"|(?:that|this|it)(?: \w+)? (?:is (?:wrong|incorrect|irrelevant)|does(?: not|n.t) (?:apply|fit)|failed)"
    r"|(?:verdict|result): (?:rejected|false)|(?:fits?|applies|correct|match)[?*]*[:?][ *]*(?:no|false))\b"
)
_STATEMENT = re.compile(
    r"""(?im)(?:^|\. )[^\w\n]{0,9}(?:final|(?:final |the )?(?:answer|frame))[*"']{0,2}(?::|(?<=answer) is )\s*"""
    r"(?!\s|null|<frame>)(.{1,200})|^[^\w\n]{0,9}(no)[^\w\n]{0,9}$"
)
_STRETCH = re.compile(rf"{LETTER}+(?:(?:[ _'’-]|(?<=\d)[.,:](?=\d)){LETTER}+)*")
_NO_NAME = re.compile(r"[A-Z]|(?:\S+ +){3}.*")  # A tag such as O, or a phrase.
_BETWEEN = re.compile(
    r"(?m)\\[nt]|</[^<>]*>|</?(?:t[dhr]|[bi]|li)>|^\W{0,9}\w{1,2}[.)] |\b[BI]-(?=[A-Z])|_(?i:text|span)\b"
    r"|\b(?:is|are|was|would be|fills|plays|and)\b"
)


def check_opened(text: str, question: Question) -> None:
    if (found := _CLIENT.search(text)) and not question.has(found[0]):
        raise Unclear("it is a client's whole response, printed or of an unknown kind")


def check_frame(text: str, found: Found | None, question: Question) -> None:
    """A frame that fits must be chosen or denied, and nothing after the choice may undo it."""
    if not found:
        for each in mentions(text, question):
            is_name = each.name in question.frame_names or "_" in each.name or re.match(r"[\"'*`”]", each.after)
            if is_name and question.fits(each.name) and not each.is_denied():
                raise Unclear(f"it names {each.name}, but does not state that as its answer")
        return
    name, rest = folded(found.frames[0].name), text[found.spans[-1][1] :]
    if found.drafts or any(name not in folded("".join(last).replace("\\", "")) for last in _STATEMENT.findall(rest)):
        raise Unclear("its last statement of a frame differs from the one before")
    meant = question.frame_names.meant_by(name)
    again = (each for each in mentions(rest, question) if each.name == meant and each.is_denied())
    if (
        _SECOND_THOUGHTS.search(rest)
        or _is_aside(text, found)
        or any(DENIAL.search(each.before[-30:] + each.after[:16]) for each in again)
    ):
        raise Unclear("it has second thoughts after its answer")


def check_roles(text: str, found: Found | None, question: Question) -> None:
    """Each text that was read must be sound, and no role may stand beside words that were not read."""
    frames, how, spans, drafts, _ = found or Found([Frame(question.frame, [], [])], JSON, [(0, 0)], [])
    if found and (_SECOND_THOUGHTS.search(text, spans[-1][1]) or _is_aside(text, found)):
        raise Unclear("it has second thoughts about its answer")
    if how != JSON and frames[0].roles:
        _check_end(frames[0].roles)
    for frame in frames:
        of_frame = replace(question, frame=question.frame_names.meant_by(frame.name) or frame.name)
        for name, piece in frame.roles:
            _check_piece(name, piece or "", how == JSON, of_frame)
    account = _Account(frames, question)
    if how != JSON or account.named == {None}:
        account.check_names(text[slice(*spans[-1])])
    # What stands before the answer may be a draft. The line just before a list may be part of it.
    start = spans[-1][0] if how == JSON else text.rfind("\n", 0, max(spans[-1][0] - 4, 0)) + 1
    text = blanked(text, drafts)
    account.check_neighbours(text[:start], settled=account.named)
    account.check_neighbours(text[start:], settled=account.absent)


def _check_end(pieces: Pieces) -> None:
    """A list must not end in a correction, or in the start of a line that it has already."""
    last_name, last = pieces[-1]
    if any(_SECOND_THOUGHTS.match(f"{name}:") for name, _ in pieces):
        raise Unclear("it has second thoughts about its answer")
    if last and any(name == last_name and text != last and (text or "").startswith(last) for name, text in pieces):
        raise Unclear("it repeats itself, and was cut off")


def _is_aside(text: str, found: Found) -> bool:
    """Whether the last of several answers is brought in as something else, such as an option or an example."""
    lead = re.split(r"[.!?]\s|[]}\n]", text[: found.spans[-1][0]].rstrip()[-200:])[-1]
    is_one_of_several = found.had_several or found.drafts or len(found.spans) > 1
    return bool(is_one_of_several and re.search(r"(?i)incorrect|alternative|^If |^Example|^Question", lead))


def _check_piece(name: str, text: str, is_json: bool, question: Question) -> None:
    if text == UNDECIDED or not name:
        raise Unclear(f"{name or 'a role without a name'} has several texts, or none that is quoted")
    if not is_json and name != question.role(name) and question.quotes(name):
        raise Unclear(f"{quote(name)} could be a name, or words of the sentence")
    if not question.has(text):
        parts = re.split(r"[*`<>{}\[\]]+", text) if is_json else [*_STRETCH.findall(text), text.rstrip(".0123456789")]
        parts = [*parts, " ".join(parts)] if parts[1:] else []
        has_label = any(map(question.role, re.findall(r"\b(\w+)\W{0,2}[:=]", text)))
        if has_label or ("=" in text and not is_json) or any(map(question.quotes, parts)):
            raise Unclear(f"{name} has the text {quote(text)}, which may be more than the sentence's words")
    elif not question.role(name):
        words = re.split(r"[ _.]|(?<=[a-z])(?=[A-Z])", name.removeprefix(question.frame).removeprefix("is "))
        if _NO_NAME.fullmatch(name) or question.role(text) or question.role(" ".join(filterfalse(use_of, words))):
            raise Unclear(f"{name} is no role, and may have been mixed up with one")
    ends_sentence = question.sentence.endswith(text) and not re.search(r"(?:[^\W\d]\.){2}$", text)  # Unlike "a.m."
    is_added = re.search(r"\w[.,;]$", text) and (text not in question.sentence or ends_sentence)
    if not is_json and question.has(text) and (is_added or re.fullmatch(r"[\"“\[]\S.*\S[\"”\]]", text)):
        raise Unclear(f"{name} has marks that may not be part of {quote(text)}")


class _Account:
    """The names and words that a reading accounts for."""

    def __init__(self, frames: list[Frame], question: Question) -> None:
        self._question = question
        meant = {each.name: question.frame_names.meant_by(each.name) or each.name for each in frames}
        self._roles = [question.role_names(name) for name in dict.fromkeys(meant.values())]
        pieces = [piece for each in frames for piece in each.roles]
        self._names = [name for name, _ in pieces] + list(meant if question.ask == ASK_ALL else ())
        self._texts = [text for _, text in pieces if text] + [text for each in frames for text in each.target]
        self._words = "|".join(map(spaced, set(self._texts)))
        self.named = set(map(self._role, self._names))
        self.absent = {self._role(name) for name, text in pieces if text == ABSENT}

    def check_names(self, answer: str) -> None:
        """In a list, each name of a role must have been read, as a name or in a text."""
        texts = self._texts if any(self.named) else filter(self._question.has, self._texts)
        written, read = (
            Counter(self._role(words) for line in self._stretches(text) for words in line)
            for text in (answer, "|".join([*self._names, *texts]))
        )
        for role in filterfalse(use_of, filter(None, written - read)):
            raise Unclear(f"{role} stands in its answer, but was not read")

    def check_neighbours(self, text: str, settled: set[str | None]) -> None:
        """No role but those that are settled may stand beside words of the sentence that were not read."""
        question, above = self._question, list[str]()
        unread = cache(self._is_unread)
        for line in self._stretches(text):
            plain = [words for words in line if not use_of(words) or words.lower() == "target"]
            pairs = [*pairwise(plain), *pairwise(words for words in line if not use_of(words) or self._role(words))]
            pairs += [(second, first) for first, second in pairs]
            # A name on a line of its own stands beside the lines above and below.
            pairs += product(plain, above[-1:]) if len(plain) == 1 else []
            pairs += product(above, (plain or line)[:1]) if len(above) == 1 else []
            # Prose may put more words between a role and its text.
            lacking = {word for word in " ".join(line).split() if word == self._role(word)} - self.named
            lacking |= {
                words for words in plain if words[:4].lower() == "the " and self._role(words) not in {None, *self.named}
            }
            pairs += product(sorted(filterfalse(question.has, lacking)), sorted({*plain} - lacking - {question.target}))
            for name, words in pairs:
                role = self._role(name)
                is_given = words == question.target and (role in self.named or use_of(name) == "remark")
                if role and role not in settled and not is_given and unread(words):
                    raise Unclear(f"{role} stands beside {quote(words)}, but was not read")
            above = plain or above

    def _stretches(self, text: str) -> list[list[str]]:
        """Return the stretches between the marks of each line. A field's name and the whole sentence are none."""

        def without_field(key: re.Match[str]) -> str:
            return key[0] if key[1] == "target" or self._role(key[1]) or self._question.has_words(key[1]) else "|"

        text = re.sub(r"\\u([0-9a-f]{4})", lambda code: chr(int(code[1], 16)), unescape(text))
        text = re.sub(r'"(\w+)":', without_field, text.replace("\\_", "_").replace("**", ""))
        text = text.replace(self._question.sentence, "|") if self._question.sentence.count(" ") > 3 else text
        text = re.sub(r"\[(\w+):? ", r"\n\1|", text)  # As in "[Donor Ada]".
        return [_STRETCH.findall(line) for line in _BETWEEN.sub("|", text).split("\n")]

    def _role(self, words: str) -> str | None:
        if self._question.ask == ASK_ALL and words in self._question.frame_names:
            return words
        return next(filter(None, (names.meant_by(re.sub("^[Tt]he ", "", words)) for names in self._roles)), None)

    def _is_unread(self, words: str) -> bool:
        is_label = re.fullmatch(r"\d\d?|A", words) or (use_of(words) and words.islower())
        is_quoted = self._question.has_words(words) or self._question.quotes(words)
        is_label = is_label or (words.count(" ") > 3 and spaced(words) == spaced(self._question.sentence))
        return is_quoted and not is_label and words not in self._names and spaced(words) not in self._words
