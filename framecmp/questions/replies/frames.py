"""Find the frame that a reply states. To name a frame is not to choose it."""

from __future__ import annotations

import re
from collections.abc import Iterator
from typing import Any, NamedTuple

from framecmp.lexicon import Names, folded
from framecmp.pairing.outcome import JSON, PROSE, Frame, Reading
from framecmp.questions.replies.markup import (
    BULLET,
    FORMATTING_TAGS,
    MARKUP,
    REMARK,
    SET_APART,
    Found,
    Number,
    Object,
    Question,
    Scanned,
    Unclear,
    blanked,
    check_not_set_apart,
    key_words,
    name_at,
    names_in,
    parsed,
    preferred,
    words_of,
)

_BEST = (
    "(?:the|my|our|final|correct|right|best|most|likely|appropriate|suitable|fitting|matching|relevant|accurate|chosen"
    "|selected|predicted|evoked|identified|intended|corrected|revised|framenet|semantic|short|only)"
)
_ANSWER = (
    "(?:answer|frame|label|prediction|choice|match|fit|option|result|output|response|conclusion|verdict|decision"
    "|classification|class|correction|solution|one|答案|框架|antwort|réponse|respuesta|resposta|risposta)"
)
_KEY = re.compile(
    rf"(?:{_BEST} )*(?:{_ANSWER}|frames|final|best|chosen|selected)(?: (?:name|label|evoked|frame|answer))?"
)
_BOX = "▶"  # Stands for the start of a box or of an answer's tag.
_LEAD = (
    rf"(?:{_BOX} )*(?:(?:so|thus|hence|therefore|then|but|and|actually|here|overall|i think|i believe|i'd say"
    r"|(?:in|based on|given|from) th\w+ (?:sentence|context|case))(?: that)? )*"
)
_LABEL = re.compile(
    rf"{_LEAD}(?P<label>(?:{_BEST}[ _-])*(?:{_ANSWER}|final)(?:[ _](?:name|label|frame))?)"
    r"(?P<about> (?:for|of|that|which|evoked|here|in|from|among|being|to)\b[^:]{0,80}?)?"
    r"(?: ?(?P<mark>[:=→]|-+>?|[–—]|$)| (?:is|would be|should be|must be)\b(?: ?:)?)",
    re.IGNORECASE,
)
_BEFORE_NAME = re.compile(
    rf"(?:[\s:{_BOX}\[(]|(?:the|framenet|frame|called|clearly|therefore|option)\b|\(?(?:[a-z]|\d\d?)[).:] )*",
    re.IGNORECASE,
)
_AFTER_NAME = re.compile(
    r"\s*(?:$|[^\w\s-]|-+\s)|\s+(?:frame|because|since|as|which|where"
    r"|(?:in|for) (?:th\w+|FrameNet)|here|and|with|is (?:the|correct|evoked)|fits|rather|instead|not)\b"
)
# What may stand in a clause before the frame that it chooses. `_is_about_target` checks the subject.
_CHOOSES = re.compile(
    rf"{_LEAD}(?:(?:i|we)(?:'d|'ll| would| will)? (?:choose|chose|pick|select|say|go with"
    r"|(?:classify|label) \w+ as)|(?:it|this|that)'s"
    r"|(?P<subject>.{1,80}?) (?:evokes|triggers|activates|belongs to|falls under|corresponds to|maps to|is))"
    r"(?: clearly)?(?: the| an?)?(?: framenet| semantic)?(?: frame| concept| category| instance)?(?: of| called)?:? ",
    re.IGNORECASE,
)
_OF_THE_TARGET = frozenset(
    "the this that it its which a word words verb noun adjective adverb preposition target marked given lexical unit "
    "phrase term use usage of for in from by to as with among sentence context case here above is being used evoked "
    "evokes evoke best fits matches describes clearly most likely list options candidates these those v n"
    " correct answer".split()
)
_IS_CHOSEN = re.compile(rf"(?: frame)? (?:is (?:{_BEST} )+{_ANSWER}|is (?:correct|evoked)|fits(?: best| here|$))", re.I)
_DENIAL = re.compile(
    r"\b(?:not|no|never|neither|nor|cannot|hardly|unlikely|wrong|incorrect|inappropriate|unsuitable|irrelevant|false"
    r"|unlike|except|than|instead of|anything but|reject\w*|exclud\w*|ruled? out|doubt\w*"
    r"|less|(?<!at )least|poor\w*)\b|n't\b|[✗✘❌]",
    re.IGNORECASE,
)
_DOUBT = re.compile(
    r"\b(?:if|whether|unless|might|may|could|can|perhaps|maybe|possibl\w+|probably|unsure"
    r"|abstain|uncertain|unclear|either|guess"
    r"|tempt\w+|suppose|assum\w+|sometimes|usually|often|typically|normally|elsewhere|other|another|also|some\w*"
    r"|at first|initially|thought|example|e\.g|claims?|says?d? that|not sure|cannot)\b|can't|\?",
    re.IGNORECASE,
)
# A clause that takes back the one before it.
_RETRACTION = re.compile(
    r"\W*(?:[\w ]{1,20}: )?"
    r"(?:(?:but|however|wait|actually|hmm|this|that|it|which|the|frame|one|answer|is|was|would be|'s)\b\W*)*"
    r"(?:no(?=\W*$|,)|(?:or )?not\W*$|nope|wrong|incorrect|false|rejected|ruled out|unlikely|[✗✘❌]"
    r"|(?:i am |i'm )?(?:not sure|unsure)"
    r"|(?:does |did |would )?(?:not|\w+n't) (?:quite |really |a good |the )?"
    r"(?:fit|appl|match|work|correct|right|it\b))",
    re.IGNORECASE,
)
_SENTENCE_END = re.compile(r"(?<=[.!?。।])(?<!\b\w\.)\s+")
_CLAUSE_END = re.compile(
    r"[,;]\s|\s(?=(?:but|because|since|as it|although|though|whereas|while|rather than)\b|\(not\b)"
)
_REASON = re.compile(r"\b(?:because|since|as|which|where)\b")
_QUOTES = re.compile(r"""["“”„«»「」『』${}]|(?<!\w)['‘_]+|['’](?!\w)|(?<!_)_{1,2}(?!\w)|\\[()\[\]]""")
_ANSWER_TAG = re.compile(
    r"\\boxed\b|<(?:final_?)?(?:answer|frame(?:_?name)?|label|result|output)(?:>| (?:name|value)=)", re.I
)


class Statement(NamedTuple):
    name: str
    place: Found
    label: str = ""


def plain(line: str) -> str:
    """Return a line without decoration, so that only words and punctuation are left."""
    line = MARKUP.sub("", _ANSWER_TAG.sub(f" {_BOX} ", line)).replace("：", ":")
    line = re.sub(r"</[^<>]*>(?=\s*<\w)", ". ", line)
    line = re.sub(rf"</[^<>]*>|<(?:{FORMATTING_TAGS})\b[^<>]*>|(?<![-=])/?>|<", " ", line)
    line = " ".join(_QUOTES.sub("", line).replace("’", "'").split())
    return line if _RETRACTION.match(line) or re.match(rf"{_BOX}|¬|\W*\[ \]", line) else BULLET.sub("", line, count=1)


def frame_of_line(line: str, names: Names) -> str:
    """Return the frame that a plain line stands for, or ""."""
    bare = re.sub(
        r"(?i)^(?:the|a:|=>|(?:hence|so|thus|therefore),) | frame$",
        "",
        REMARK.sub("", line).strip(" .!。।[]()|✓✔") or line.strip(" .[]()"),
    )
    remarks = " ".join(REMARK.findall(line))
    is_undone = _DOUBT.search(remarks) or _RETRACTION.match(remarks) or remarks.startswith(("(or ", "[ ]"))
    return bare if names.meant_by(bare) and not (is_undone and line != remarks) else ""


def read_frame(scanned: Scanned, question: Question) -> tuple[Reading, list[tuple[int, int]]] | None:
    """Return the reading, and the JSON that is only an aside."""

    def fits(name: str) -> bool:
        return question.frame_names.meant_by(name) in question.candidates

    in_json = [(name, each) for each in scanned.found if (name := _in_json(each.value, question))]
    for _, place in in_json if len(in_json) == 1 else ():
        clause = _SENTENCE_END.split(scanned.text[max(place.start - 200, 0) : place.start].rpartition("\n")[2])[-1]
        is_undone = _RETRACTION.match(scanned.text[place.end : place.end + 200].partition("\n")[0])
        if is_undone or _DENIAL.search(_CLAUSE_END.split(clause)[-1]) or _DOUBT.search(clause) or "format is" in clause:
            raise Unclear("its JSON stands in a denial, a doubt or an example")
    if in_json:
        stated = [Statement(name, place) for name, place in in_json]
        left = [Statement(name, place) for name, place in preferred(in_json, fits)]
    else:
        objects = [each.span for each in scanned.found if isinstance(each.value, Object) or each.value[1:]]
        stated = _Prose(blanked(scanned.text, [*objects, *scanned.broken, *scanned.unclosed]), question).statements()
        left = [Statement(*each) for each in preferred([each[:2] for each in stated], fits)]
    if not left:
        return None
    name, place, _ = left[-1]
    several = len({folded(each.name) for each in stated}) > 1
    if several:
        check_not_set_apart(scanned.text, place.start)
    if several and all(each.label == "frame" for each in stated):
        raise Unclear("it lists several frames")
    reading = Reading([Frame(name, [], [])], JSON if in_json else PROSE, several, (place.span,))
    return reading, [each.span for _, each in in_json if not each.stands_out]


def _in_json(value: Any, question: Question, is_answer: bool = False) -> str:
    """Return what stands under a key that says that it is the answer. The outermost such key counts."""
    if isinstance(value, str):
        return _in_string(value, question) if is_answer and not isinstance(value, Number) else ""
    if not isinstance(value, list):
        return ""
    if not isinstance(value, Object):
        return _only([_in_json(each, question, is_answer) for each in value])
    keyed = [(" ".join(key_words(key)), each) for key, each in value]
    if any(
        each in (False, "no", "rejected") and re.search("verdict|correct|fit|appl|match|evok|select|chosen|valid", key)
        for key, each in keyed
    ):
        return ""
    own = [(key, each) for key, each in keyed if _KEY.fullmatch(key) or (is_answer and key in ("name", "value"))]
    if len(keyed) == 1 and keyed[0][0] in ("name", question.target.lower()):
        own = keyed
    if any(each is None and "frame" in key for key, each in own):
        return ""
    stated = [(key, name) for key, each in own if (name := _in_json(each, question, is_answer=True))]
    stated = [(key, name) for key, name in stated if name[1:] or "frame" in key]  # A letter may stand for an option.
    known = [each for each in stated if question.frame_names.meant_by(each[1]) or "frame" in each[0]]
    final = [each for each in known if re.search("final|correct|revised", each[0])]
    if stated:
        return _only([name for _, name in final or known or stated])
    inner = (each for key, each in keyed if not _KEY.fullmatch(key) and not re.search("other|not|related|second", key))
    apart = {id(each) for key, each in keyed if SET_APART.search(key)}
    return _only([_in_json(each, question) for each in inner if id(each) not in apart])


def _in_string(text: str, question: Question) -> str:
    if question.frame_names.meant_by(text):
        return text
    if (value := parsed(text)) is not None:
        return _in_json(value, question, is_answer=True)
    if stated := _Prose(f"Answer: {text}", question).statements():
        return _only([each.name for each in stated])
    name = plain(text)
    if not re.fullmatch(r"\w[\w -]{0,60}", name) or name.lower() in ("none", "null"):
        return ""
    # A name that the lexicon lacks is a wrong frame. Words around a name that it has may mean anything.
    is_prose = " " in name and any(each in question.frame_names for each, _ in names_in(name, question.frame_names))
    return "" if is_prose or name.count(" ") > 3 else name


def _only(names: list[str]) -> str:
    if len({folded(name) for name in names if name}) > 1:
        raise Unclear("one statement has several frames")
    return next(filter(None, names), "")


class _Prose:
    """The statements of a frame outside JSON."""

    def __init__(self, text: str, question: Question) -> None:
        self._question = question
        self._names = question.frame_names
        lines = ((plain(line[0]), Found(None, *line.span())) for line in re.finditer(r"[^\n]+", text))
        self._lines = [(line, place) for line, place in lines if re.search(rf"\w|{_BOX}", line)]
        self._sentences = [(each, place) for line, place in self._lines for each in _SENTENCE_END.split(line)]

    def statements(self) -> list[Statement]:
        """Return those of the first kind that the reply has: after a label, as a line, or in running text."""
        return list(self._labelled()) or self._as_lines() or self._in_running_text()

    def _labelled(self) -> Iterator[Statement]:
        for at, (sentence, place) in enumerate(self._sentences):
            for label, start in self._labels(sentence):
                rest, last = sentence[start:], at
                while not rest.strip(f" :{_BOX}") and last + 1 < min(len(self._sentences), at + 3):  # A heading.
                    rest = self._sentences[last := last + 1][0]
                    if last + 1 < len(self._sentences) and frame_of_line(self._sentences[last + 1][0], self._names):
                        rest = "?"  # It heads a list of frames.
                name = self._leading_name(rest[:500])
                if name and not _DOUBT.search(sentence[:start]) and not self._is_undone(at, last):
                    end = self._sentences[last][1].end
                    yield Statement(name, place._replace(end=end, stands_out=label != "bare"), label)

    def _labels(self, sentence: str) -> Iterator[tuple[str, int]]:
        """Yield the kind of each label that starts a clause, and where it ends."""
        starts = [0, *(each.end() for each in re.finditer(r"[,;:|] | (?=but |so )|\(", sentence[:500]))]
        for start in starts:
            found = _LABEL.match(sentence, start)
            if (
                not found
                or not self._is_about_target(found["about"] or "")
                or (start and SET_APART.search(sentence[:start]))
            ):
                continue
            label = found["label"].lower().removeprefix("the ")
            if label not in ("one", "option", "match", "fit") and (found["mark"] != "" or not start):
                is_bare = label == "frame" and found["mark"] is None and len(found[0]) < len("the frame is :") + 1
                yield "bare" if is_bare else "frame" if label == "frame" and found["mark"] else "answer", found.end()
        before, box, _ = sentence.partition(_BOX)
        is_one = sentence.count(_BOX) == 1 or len(self._frames_in(sentence)) < 2
        if box and is_one and not _DENIAL.search(_CLAUSE_END.split(before)[-1]) and not SET_APART.search(before):
            yield "answer", len(before)
        about = re.match(r"\|? ?([^:|→=>]{1,60}?)(?:\.\w+)? ?(?:[:|→=]|[-=]>| - )", sentence)
        if about and self._question.target and words_of(about[1]) == words_of(self._question.target):
            yield "frame", about.end()

    def _is_about_target(self, words: str) -> bool:
        """Whether these words say no more than "the verb gave in this sentence"."""
        own = words_of(f"{self._question.target} {self._question.unit}")
        return _OF_THE_TARGET.union(own).issuperset(words_of(words))

    def _leading_name(self, rest: str) -> str:
        """Return the frame with which a statement starts, unless its clause has a denial, a doubt or another frame."""
        start = next(_BEFORE_NAME.finditer(rest)).end()
        name = name_at(rest, start, self._names)
        after = rest[start + len(name) :]
        if not name or not _AFTER_NAME.match(after):
            return ""
        clause = re.split(r"[,;:(]| [-–—] |\b(?:rather than|instead of|and not?)\b", _REASON.split(after)[0])[0]
        others = (part for part in _CLAUSE_END.split(_REASON.split(after)[0]) if not _DENIAL.search(part))
        is_one = not any(self._frames_in(part) - {self._names.meant_by(name)} for part in others)
        tails = (after[each.end() :] for each in re.finditer(r"[,;:(|]| [-–—] |\bbut\b", after))
        is_undone = (
            _DENIAL.search(clause) or _DOUBT.search(_REASON.split(after)[0]) or any(map(_RETRACTION.match, tails))
        )
        return name if is_one and not is_undone and not re.match(r",? \(?or\b| ?/", after) else ""

    def _frames_in(self, text: str) -> set[str | None]:
        """Return the frames that are named in the lexicon's spelling, or that fit."""
        meant = ((name, self._names.meant_by(name)) for name, _ in names_in(text, self._names))
        return {frame for name, frame in meant if name == frame or frame in self._question.candidates}

    def _is_undone(self, first: int, last: int) -> bool:
        """Whether these sentences stand under a heading such as "Rejected:", or the next takes them back."""
        before = self._sentences[first - 1][0] if first else ""
        is_heading = before.endswith(":") or (before.count(" ") < 3 and not before.endswith((".", "!", "?")))
        if is_heading and (SET_APART.search(before) or _DENIAL.search(before) or _DOUBT.search(before)):
            return True
        after = self._sentences[last + 1][0] if last + 1 < len(self._sentences) else ""
        retraction = _RETRACTION.match(after)
        return bool(retraction and not self._frames_in(after))

    def _as_lines(self) -> list[Statement]:
        found = []
        for at, (sentence, place) in enumerate(self._sentences):
            is_line = at == 0 or self._sentences[at - 1][1] != place
            head = re.split(r",? (?:because|since|as)\b| [-–—] ", sentence)[0] if at == 0 else sentence
            name = frame_of_line(head, self._names) if is_line or at + 1 == len(self._sentences) else ""
            if name:
                is_firm = head == sentence or self._leading_name(sentence)
                found.append(Statement(name if is_firm and not self._is_undone(at, at) else "", place))
        if len({folded(each.name) for each in found}) != 1 or not found[0].name:
            return []
        frame, candidates = self._names.meant_by(found[0].name), self._question.candidates
        is_first = found[0].place == self._lines[0][1]
        return found[-1:] if frame in candidates or not self._lines[1:] or (is_first and not candidates) else []

    def _in_running_text(self) -> list[Statement]:
        """Return the one frame of which a clause says that the word evokes it. Any rival must be denied."""
        chosen: dict[str, Statement] = {}
        rivals = set()
        for at, (sentence, place) in enumerate(self._sentences):
            is_doubted = bool(_DOUBT.search(_REASON.split(sentence)[0])) or sentence.endswith("?")
            has_denial = bool(_DENIAL.search(sentence))
            for clause in _CLAUSE_END.split(sentence):
                is_denied = bool(_DENIAL.search(clause))
                for name, start in names_in(clause, self._names):
                    if name not in self._names or is_denied:
                        continue
                    after = clause[start + len(name) : start + len(name) + 100].rstrip(".")
                    chooses = _CHOOSES.fullmatch(clause, 0, start) if start < 200 else None
                    is_first = start < 20 and self._is_about_target(clause[:start].replace("frame", ""))
                    subject = chooses and (chooses["subject"] or "")
                    is_said = subject is not None and subject != "which" and self._is_about_target(subject)
                    if is_said or (is_first and _IS_CHOSEN.match(after)):
                        offset = sentence.find(clause) + start if len(sentence) < 2000 else None
                        is_firm = offset is not None and self._leading_name(sentence[offset:]) and not is_doubted
                        chosen[name] = Statement(name if is_firm and not self._is_undone(at, at) else "", place)
                    elif name in self._question.candidates and not has_denial and not self._question.has_words(name):
                        rivals.add(name)
        return [each for each in chosen.values() if each.name] if len(rivals | chosen.keys()) == 1 else []
