"""Find roles by their names, wherever they stand beside a text. Also the frames of a whole sentence."""

from __future__ import annotations

import re
from bisect import bisect
from collections import Counter
from collections.abc import Callable, Hashable, Sequence
from itertools import islice, permutations, zip_longest
from typing import Any, NamedTuple, TypeVar

from framecmp.lexicon import folded
from framecmp.model import Range
from framecmp.pairing.outcome import JSON, LINES, TAGS, Frame, Pieces, Reading
from framecmp.questions.replies import lists
from framecmp.questions.replies.lists import (
    REMARK_WORDS,
    WRAPPER_WORDS,
    Roles,
    bare_name,
    is_about_question,
    is_name_key,
    is_own_word,
    is_text_key,
    pieces_in,
)
from framecmp.questions.replies.markup import (
    QUOTATION,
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
    parsed,
    preferred,
    squeezed,
    words_of,
)

_T = TypeVar("_T")

ABSENT = ""  # The text of a role that the reply says is absent.
_MOST_FIELDS, _MOST_ROLES = 20, 100  # Of one role, and of one frame. These limits keep the time linear.
_NOTHING = re.compile(r"(?i)none|null|n/a|\[\s*\]|\{\s*\}")
# Lines have no null, so they say it in words.
_NOTHING_IN_WORDS = re.compile(
    r"(?i)(?:[-–—∅/]+|(?:none|null|n/a|absent|unspecified|unfilled|unexpressed|empty|not (?:\w+ly )?(?:\w+ed|given"
    r"|present|applicable|found|available|in the sentence))(?: \w+ed)?(?: in th\w+ sentence| here)?)"
    r"(?:\.|[,;] .*| [-–—] .*)?"
)
_BETWEEN_ITEMS = re.compile(r"(?:</?\w+>|[^\w`]|\d)*")
_FINAL = re.compile(r"(?i)<answer>|final answer")
_TARGET_KEY = re.compile(r"(?:\w+ )?(?:target|trigger|evoking|evoked by|predicate|anchor|lexical unit|lu)(?: \w+)?")
_FRAME_KEY = re.compile(r"(?:framenet |semantic |evoked )?frame(?: name| label| type)?")


class _Form(NamedTuple):
    """What a reply gives in one form."""

    how: str
    pieces: Pieces
    places: list[Found]  # The answers that were chosen.
    answers: list[Found]


class _Reader(Roles):
    """Reads the roles of one frame from a value. A value that is no answer gives None, and an empty answer []."""

    def __init__(self, question: Question, frame: str, is_json: bool = True) -> None:
        super().__init__(question, frame)
        self._is_json = is_json

    def read(self, value: Any, name_key: str | None = None) -> Pieces | None:
        """`name_key` is the key under which the object's neighbours in a list have their names."""
        if not isinstance(value, list) or not value:
            return [] if value == [] else None
        if isinstance(value, Object):
            return self._object(value, name_key)
        if all(isinstance(each, str) for each in value):
            return self._texts(value)
        if self._is_json and not value[1:]:
            return self.read(value[0])
        if all(type(row) is list and any(isinstance(cell, str) for cell in row) for row in value):
            return self._table(value)
        votes: Counter[str] = Counter()
        for key, each in (field for row in value if isinstance(row, Object) for field in row):
            votes[key] += 0 if self.named(key) and not is_own_word(key) else self.weight(each)
        name_key = next((key for key, count in votes.most_common(1) if count > 1 and not is_about_question(key)), None)
        return _joined([self.read(each, name_key) for each in value])

    def fits(self, pieces: Pieces) -> bool:
        return self.question.has_most(text for _, text in pieces)

    def known(self, pieces: Pieces | None) -> set[str]:
        return {role for name, _ in pieces or () if (role := self.names.meant_by(name))}

    def _texts(self, texts: list[str]) -> Pieces | None:
        """Read ["Donor: Ada", …] or ["Donor", "Ada", …]."""
        if not any(map(self.named, texts)):
            return pieces if self.known(pieces := self._within("\n".join(texts))) else None
        if not texts[1:] or all(self.weight(each) > 1 for each in texts):
            return None
        is_one = sum(map(bool, map(self.named, texts))) == 1 or len(texts) % 2
        return self._table([texts] if is_one else [texts[at : at + 2] for at in range(0, len(texts), 2)])

    def _within(self, text: str) -> Pieces | None:
        """Read an answer that was written inside a string."""
        if (value := parsed(text)) is not None:
            return self.read(value)
        return _joined([_Reader(self.question, self.frame, False).read(each.value) for each in lists.lines(text, self)])

    def _table(self, rows: list[list[Any]]) -> Pieces | None:
        """Read rows in which one column has the names, or one row has them."""
        heads = [str(cell) for cell in rows[0]]
        if sum(map(is_own_word, heads)) > len(heads) / 2 and not any(self.is_plain(cell) for cell in heads):
            if any(a in self.names and b in self.question.sentence.split() for a, b in permutations(heads[:4], 2)):
                raise Unclear("its first row may be a header, or a role with its text")
            rows = rows[1:]
        else:
            heads = []
        down = [sum(map(self.weight, column)) for column in zip_longest(*rows)]
        across = [sum(map(self.weight, row)) for row in rows]
        if not rows:
            return None
        if rows[1:] and (max(across) > max(down) + 1 or not down[1:]):
            names = rows.pop(across.index(max(across)))
            return _joined([self._flat(Object(zip(names, row, strict=False))) for row in rows])
        column = down.index(max(down))
        if not any(down):
            column = next((at for at, head in enumerate(heads) if is_name_key(head)), 0)
        pairs = Object()
        for row in (row for row in rows if column < len(row) and isinstance(row[column], str)):
            fields = Object((heads[at] if at < len(heads) else "", cell) for at, cell in enumerate(row) if at != column)
            pairs.append((row[column], fields))
        is_telling = (
            self.named(cell) or self.is_quoted(cell) for cell in rows[0] if not re.fullmatch("[A-Z]", str(cell))
        )
        if not heads and pairs[1:] and not any(is_telling):
            del pairs[0]  # A header in words of its own.
        return self._flat(pairs)

    def _object(self, fields: Object, name_key: str | None) -> Pieces | None:
        if (at := self._name_field(fields, name_key)) is not None:
            others = Object(fields[:at] + fields[at + 1 :])
            has_text = any(not REMARK_WORDS.intersection(key_words(key)) for key, _ in others)
            return self._pieces(fields[at][1], others) if has_text else None
        columns = [(key, each) for key, each in fields if type(each) is list and not self.is_plain(key)]
        if (
            len({len(each) for _, each in columns}) == 1
            and columns[1:]
            and (with_names := self._column_of_names(columns))
        ):
            rows = (Object((key, each[at]) for key, each in columns) for at in range(len(columns[0][1])))
            return _joined([self._object(row, with_names) for row in rows])
        if self._is_inverted(fields):
            turned = [(key, value, is_about_question(key) or not isinstance(value, str)) for key, value in fields]
            return self._flat(Object((key, value) if stays else (value, key) for key, value, stays in turned))
        wrapped: dict[str, Pieces] = {}
        beside = Object()
        for key, value in fields:
            if SET_APART.search(key) and not self.named(key):
                continue
            if (held := self._held(key, value)) is None:
                beside.append((key, value))
            else:
                wrapped.setdefault(key, []).extend(held)
        return self._with_wrappers(list(wrapped.values()), self._flat(beside)) if wrapped else self._flat(beside)

    def _held(self, key: str, value: Any) -> Pieces | None:
        """Return the roles under a key, if it is a wrapper."""
        words = set(key_words(key))
        is_wrapper = words <= WRAPPER_WORDS
        if isinstance(value, str) and self._is_json and not self.question.has(value):
            if words & {"answer", "roles", "elements", "arguments"}:
                return self._within(value)
            if isinstance(parsed(value), Object) and not self.is_plain(key):
                raise Unclear("it looks like the whole response of an unknown client")
        if not isinstance(value, list) or self.is_plain(key) or words & {"target", "lu"}:
            return None
        held = self.read(value)
        if self.named(key):
            has_text = isinstance(value, Object) and any(is_text_key(each) for each, _ in value)
            is_field = has_text and self._name_field(Object(value), None) is None
            return held if self.known([each for each in held or () if each[1]]) and not is_field else None
        return held if held or is_wrapper else None

    def _with_wrappers(self, wrapped: list[Pieces], beside: Pieces | None) -> Pieces:
        if any(map(self.known, [*wrapped, beside])):
            wrapped = [each for each in wrapped if self.known(each) or self.fits(each)]
        texts: dict[str, set[str | None]] = {}
        for pieces in wrapped:
            for role, own in _by_role(pieces).items():
                if texts.setdefault(role, own) != own:
                    raise Unclear("it holds several answers, each under a key of its own")
        pieces = [piece for each in dict.fromkeys(map(tuple, wrapped)) for piece in each]
        kept = [each for each in beside or () if self.named(each[0]) and folded(each[0]) not in texts]
        if not pieces:
            return [(name, text) for name, text in kept if self.is_plain(name) or self.question.has(text)]
        return [(name, text if self.question.has(text) else ABSENT) for name, text in kept] + pieces

    def _name_field(self, fields: Object, name_key: str | None) -> int | None:
        """If the object is one role, as in {"role": "Donor", "text": "Ada"}, return the position of its name."""
        if any(isinstance(value, list) and key_words(key)[-1:] in (["roles"], ["elements"]) for key, value in fields):
            return None
        # A frame can have a role called Role, and its sentence the word "role".
        if all(key in self.names and type(value) is str and value in self.question.sentence for key, value in fields):
            return None
        texts = {at: key for at, (key, value) in enumerate(fields) if type(value) is str and not is_about_question(key)}
        has_roles = any(self.is_plain(key) for key, _ in fields)
        has_text = any(is_text_key(key) for key, _ in fields)

        def evidence(at: int) -> tuple[bool, ...]:
            """The signs that a field is the name, strongest first."""
            key, weight = texts[at], self.weight(fields[at][1])
            is_free = not has_roles and not is_text_key(key)
            return (
                key == name_key and (weight > 0 or not has_roles),
                is_name_key(key) and (has_text or not has_roles) and weight > 0,
                is_free and weight > 1 and len(fields) > 1 and not self._is_inverted(fields),
                is_free and is_name_key(key) and has_text and key not in self.names,  # A wrong role.
            )

        found = [at for at in texts if len(fields) <= _MOST_FIELDS and any(evidence(at))]
        return max(found, key=lambda at: (evidence(at), self.weight(fields[at][1])), default=None)

    def _column_of_names(self, columns: list[tuple[str, Any]]) -> str | None:
        """Return the key of the names in {"roles": ["Donor"], "texts": ["Ada"]}."""
        key, names = max(columns, key=lambda column: sum(map(self.weight, column[1])))
        others = (cell for other, each in columns if other != key for cell in each if isinstance(cell, str))
        has_texts = any(self.weight(cell) < 3 and self.question.has(cell) for cell in others)
        return key if has_texts and 2 * sum(map(bool, map(self.named, names))) > len(names) else None

    def _is_inverted(self, fields: Object) -> bool:
        """Whether the texts come first, as in {"Ada": "Donor"}."""
        pairs = [(key, value) for key, value in fields if not is_about_question(key) and not is_name_key(key)]
        names = sum(self.weight(value) for _, value in pairs)
        is_most = 2 * sum(bool(self.named(value)) for _, value in pairs) >= len(pairs)
        keys = (piece for key, _ in pairs for piece in pieces_in(key, self.question))
        return is_most and names > sum(self.weight(key) for key, _ in pairs) and any(map(self.question.has_words, keys))

    def _flat(self, fields: Object) -> Pieces | None:
        """Read names and their texts. Other names than the frame's are wrong roles, unless they give the structure."""
        found: list[Pieces | None] = []
        has_frame = any(key_words(str(key)) == ["frame"] for key, _ in fields)
        has_capitals = any(key in self.names and key.istitle() for key, _ in fields if isinstance(key, str))
        for key, value in fields:
            if not isinstance(key, str) or not key.strip():
                continue
            role, is_own = self.named(key), is_own_word(key) or is_about_question(key)
            is_spelled = role in self.names if role else self._is_json and key.istitle() and not is_about_question(key)
            if is_own and not role and not is_spelled:
                continue
            pieces = self._pieces(key, value)
            text = (pieces[0][1] if len(pieces) == 1 else "") or ""
            is_datum = isinstance(value, bool | Number) or (has_capitals and key.islower())
            if not role and is_datum and not any(self.question.has(text) for _, text in pieces):
                continue  # As in "tense": "past".
            if is_own and text and self._is_no_role(key, text, is_spelled, has_frame):
                pieces = [(role, ABSENT)] if role else []
            found.append(pieces or None)
        return _joined(found)

    def _is_no_role(self, key: str, text: str, is_spelled: bool, has_frame: bool) -> bool:
        """A key such as `explanation`, `text` or `target` may be a role, or may only give the structure."""
        if not self.question.has(text):
            is_remark = set(key_words(key)) <= REMARK_WORDS and text.endswith((".", "!"))
            return not self.named(key) or is_remark or (not is_spelled and set(key_words(key)) <= REMARK_WORDS)
        if (
            is_about_question(key)
            and key_words(key) != ["sentence"]
            and words_of(text) == words_of(self.question.target)
        ):
            return has_frame or not is_spelled
        return self.question.is_sentence(text) and (not is_spelled or is_about_question(key))

    def _pieces(self, name: str, value: Any) -> Pieces:
        name = self.named(name) or (name if re.fullmatch(r"\w+", name) else bare_name(name)) or "(no name)"
        return [(name, text) for text in self.texts_of(value) or [ABSENT]]

    def texts_of(self, value: Any) -> list[str | None]:
        """Return the pieces of a value, with None for one that is no text."""
        if isinstance(value, Object):
            return self._of_fields(value)
        if isinstance(value, list):
            if len(value) == 2 and all(
                isinstance(each, Number) and not self.question.has_words(each) for each in value
            ):
                raise Unclear("it gives offsets instead of words")
            has_text = any(type(each) is str for each in value)
            kept = (each for each in value if not (has_text and _is_figure(each) and not self.is_quoted(each)))
            return [text for each in kept for text in self.texts_of(each)]
        if not isinstance(value, str):
            return [None] if value else []
        return [each for each in self._undecorated(value) if each and not self._says_nothing(each)]

    def _undecorated(self, text: str) -> list[str]:
        if self._is_json:
            return [] if self._says_nothing(text.strip()) else pieces_in(text, self.question)
        label, colon, rest = (text := text.strip()).partition(":")
        if colon and is_text_key(label) and not self.question.has(text):
            text = rest.strip()
        text = re.sub(r"(?<=\S)[,;]$", "", text)
        if QUOTATION.fullmatch(text) and text not in self.question.sentence and not text.startswith("``"):
            text = text[1:-1]
        return pieces_in(text, self.question)

    def _says_nothing(self, text: str) -> bool:
        says_so = _NOTHING.fullmatch(text) or (not self._is_json and _NOTHING_IN_WORDS.fullmatch(text))
        return bool(says_so) and not (self.question.has_words(text) or (text in "[]{}" and self.question.has(text)))

    def is_quoted(self, value: Any) -> bool:
        return isinstance(value, str) and self.question.has_words(value)

    def _of_fields(self, fields: Object) -> list[str | None]:
        """Of the fields beside a name, take the one that is in the sentence."""
        fields = Object(each for each in fields if not is_about_question(each[0]) or not fields[1:])
        if any(is_text_key(key) and not value for key, value in fields):
            fields = Object(each for each in fields if is_text_key(each[0]))
        plain = [(key, value) for key, value in fields if not REMARK_WORDS.intersection(key_words(key))]
        worded = [(key, value) for key, value in plain if not _is_figure(value) and not isinstance(value, bool)]
        worded = [each for each in worded if not str(each[1]).isdigit()] if worded[1:] else worded
        read = [(key, self.texts_of(value)) for key, value in worded or plain]
        quoted = {tuple(texts) for _, texts in read if texts and all(map(self.question.has_words, texts))}
        quoted -= {(self.question.target,)} if len(quoted) > 1 else set()
        if len(quoted) > 1:
            raise Unclear("a role stands beside differing words of the sentence")
        if quoted:
            return list(quoted.pop())
        if not worded and sum(_is_figure(value) for _, value in fields) > 1:
            raise Unclear("it gives offsets instead of words")
        return next((texts for key, texts in read if is_text_key(key)), read[0][1] if read else [])


def _is_figure(value: Any) -> bool:
    """Whether a value is a number or a list of numbers, as offsets are."""
    if isinstance(value, Object):
        value = [each for _, each in value]
    return isinstance(value, Number) or (isinstance(value, list) and bool(value) and all(map(_is_figure, value)))


def _joined(parts: Sequence[list[_T] | None]) -> list[_T] | None:
    return None if all(part is None for part in parts) else [each for part in parts for each in part or ()]


def _by_role(pieces: Pieces) -> dict[str, set[str | None]]:
    texts: dict[str, set[str | None]] = {}
    for name, text in pieces:
        if text != ABSENT:
            texts.setdefault(folded(name), set()).add(text)
    return texts


def _is_item(found: Found) -> bool:
    """Whether this is an object, and not just a wrapper such as {"frames": […]}."""
    if not isinstance(found.value, Object) or not found.value:
        return False
    return not all(isinstance(value, list) and (is_own_word(key) or key == "frames") for key, value in found.value)


def _chosen_json(
    scanned: Scanned,
    answers: list[tuple[list[_T], Found]],
    fits: Callable[[list[_T]], bool],
    keys: Callable[[list[_T]], set[Hashable]],
    joins_lists: bool = True,
) -> tuple[list[_T], list[Found], bool]:
    """Return the items of the answer in JSON, where they stand, and whether there were several answers.

    Answers that have no `keys` in common are parts of one. Without `joins_lists`, only those of one item are.
    """
    runs: list[tuple[list[_T], Found]] = []
    follows_one = False
    for items, found in answers:
        is_one = _is_item(found) and len(keys(items) or items) == 1
        if is_one and follows_one and _BETWEEN_ITEMS.fullmatch(scanned.text, runs[-1][1].end, found.start):
            runs[-1][0].extend(items)
            runs[-1] = runs[-1][0], runs[-1][1]._replace(end=found.end, stands_out=True)
        else:
            runs.append((list(items), found))
        follows_one = is_one
    left = preferred([each for each in runs if each[1].counts] or runs, fits)
    counts = Counter(key for items, _ in left for key in keys(items))
    if left[1:]:
        check_not_set_apart(scanned.text, left[-1][1].start)
    are_items = all(_is_item(found) and len(keys(items)) == 1 for items, found in left)
    if max(counts.values(), default=0) > 1 or not (are_items or joins_lists):
        if len(counts) > 1 and are_items:
            raise Unclear("it has an object for each item, and a later one may add to an earlier one or replace it")
        left = left[-1:]
    chosen = [item for items, _ in left for item in items]
    taken = {found.start for _, found in left}
    return chosen, [found for _, found in left], any(items != chosen for items, at in runs if at.start not in taken)


def _chosen_lists(text: str, answers: list[tuple[Pieces, Found]], reader: _Reader) -> tuple[Pieces, list[Found]]:
    """Return the roles of a reply's lists, and where they stand. A later list replaces the roles that it repeats."""
    fitting = [each for each in answers if reader.fits(each[0])]
    by_role: dict[str, tuple[Pieces, Found]] = {}
    done = 0
    for pieces, found in fitting or answers:
        if by_role and fitting:
            check_not_set_apart(text, found.start)
        if _FINAL.search(text, done, found.start + len("<answer>")):
            by_role.clear()
        done = found.end
        own: dict[str, tuple[Pieces, Found]] = {}
        for piece in pieces:
            own.setdefault(folded(piece[0]), ([], found))[0].append(piece)
        # An earlier list may have given the same words to another role, or have been about grammar.
        texts, is_again = {text for _, text in pieces if text}, bool(own.keys() & by_role.keys())
        for role, (earlier, _) in list(islice(by_role.items(), _MOST_ROLES)) if reader.known(pieces) else ():
            if (is_again or not reader.known(earlier)) and all(text in texts for _, text in earlier):
                del by_role[role]
        by_role |= own
    places = {found.start: found for _, found in by_role.values()}
    return [piece for pieces, _ in by_role.values() for piece in pieces], list(places.values())


def read_roles(scanned: Scanned, question: Question) -> tuple[Reading, list[Range]] | None:
    """Return the roles of the question's frame, and the drafts. JSON comes first, unless only another form fits."""
    reader = _Reader(question, question.frame)
    in_json = [(pieces, each) for each in scanned.found if (pieces := reader.read(each.value)) is not None]
    pieces, places, several = _chosen_json(scanned, in_json, reader.fits, lambda each: {*_by_role(each)})
    form = _Form(JSON, pieces, places, [each for _, each in in_json if each.counts])
    rest = blanked(scanned.text, [*scanned.broken, *scanned.unclosed, *(each.span for each in form.answers)])
    others = _other_forms(rest, question, is_settled=reader.fits(pieces)) if rest.strip() else []
    best = next((each for each in others if each.places[0].stands_out), None)
    if best and (not form.answers or (reader.fits(best.pieces) and not reader.fits(pieces))):
        form, several = best._replace(answers=best.answers + form.answers), bool(form.answers)
    if not form.places:
        return None
    for other in others:
        if other.places[-1].end > form.places[-1].end and (role := _contradicted(form.pieces, other.pieces, question)):
            raise Unclear(f"it later gives other words for {role}")
    return _reading([Frame(question.frame, [], form.pieces)], form, several)


def _reading(frames: list[Frame], form: _Form, several: bool) -> tuple[Reading, list[Range]]:
    spans = sorted(each.span for each in form.places)
    starts = [start for start, _ in spans]
    # One span may cover several neighbouring answers.
    ends = [0, *(end for _, end in spans)]
    drafts = [each.span for each in form.answers if each.start >= ends[bisect(starts, each.start)]]
    return Reading(frames, form.how, several, tuple(spans)), drafts


def _other_forms(text: str, question: Question, is_settled: bool) -> list[_Form]:
    """Return what each form other than JSON gives. The one that finds the most roles is first."""
    reader = _Reader(question, question.frame, is_json=False)
    forms: list[_Form] = []
    for how, find in (TAGS, lists.tags), (LINES, lists.lines), (LINES, lists.phrases):
        try:
            answers = [(pieces, each) for each in find(text, reader) if (pieces := reader.read(each.value))]
            pieces, places = _chosen_lists(text, answers, reader)
        except Unclear:
            if is_settled or forms:  # This is prose beside the answer, which the check will go through.
                continue
            raise
        # A bare list of names is no answer, but "Donor: None" is.
        says_absent = reader.known(pieces) and any(_NOTHING.search(text, *each.span) for each in places)
        if says_absent or any(piece != ABSENT for _, piece in pieces):
            forms.append(_Form(how, pieces, places, [each for held, each in answers if reader.fits(held)]))
    return sorted(forms, key=lambda form: -len(reader.known([each for each in form.pieces if question.has(each[1])])))


def _contradicted(pieces: Pieces, later: Pieces, question: Question) -> str | None:
    """Return a role for which a later statement has quite other words of the sentence."""
    read = {role: {squeezed(text or "") for text in texts} for role, texts in _by_role(pieces).items()}
    for name, text in dict.fromkeys(later):
        if question.has_words(text) and (own := read.get(folded(name))):
            key = squeezed(text or "")
            if key not in own and not any(key in each or each in key for each in own):
                return name
    return None


def read_all(scanned: Scanned, question: Question) -> tuple[Reading, list[Range]] | None:
    """Return the frames of a whole sentence, which must be in JSON, and the drafts."""
    answers = [(frames, each) for each in scanned.found if (frames := _frames_in(each.value, question)) is not None]
    frames, places, several = _chosen_json(
        scanned,
        answers,
        lambda frames: question.has_most(piece for each in frames for piece in each.target),
        lambda frames: {tuple(each.target) for each in frames},
        joins_lists=False,
    )
    return _reading(frames, _Form(JSON, [], places, [each for _, each in answers]), several) if places else None


def _frames_in(value: Any, question: Question, under: str = "") -> list[Frame] | None:
    """`under` is the value's key, which may be the frame or the target."""
    if not isinstance(value, list) or not value:
        return [] if value == [] and (not under or "frames" in key_words(under)) else None
    if not isinstance(value, Object):
        return _joined([_frames_in(each, question, under) for each in value])
    value = Object((key, _name_in(each) if _FRAME_KEY.fullmatch(key) else each) for key, each in value)
    keys = [" ".join(key_words(key)) for key, _ in value]
    targets = [at for at, key in enumerate(keys) if _TARGET_KEY.fullmatch(key)]
    targets = targets or [at for at, key in enumerate(keys) if key in ("word", "verb", "text", "token", "span")]
    names = [at for at, key in enumerate(keys) if _FRAME_KEY.fullmatch(key) and isinstance(value[at][1], str)]
    if not names and "frames" not in keys:
        names = [at for at, key in enumerate(keys) if key in ("name", "label", "type") and type(value[at][1]) is str]
        names = [at for at in names if targets or question.frame_names.meant_by(value[at][1])]
    if not names and not (targets and question.frame_names.meant_by(under)):
        return _joined([_frames_in(each, question, key) for key, each in value if not SET_APART.search(key)])
    name = value[names[0]][1] if names else under
    name = name if question.frame_names.meant_by(name) else bare_name(name) or "(no name)"
    reader = _Reader(question, question.frame_names.meant_by(name) or name)
    at = min(targets, key=lambda at: (keys[at] in ("lu", "lexical unit"), value[at][0] in reader.names), default=None)
    given = under if at is None and question.has_words(under) and not is_own_word(under) else None
    given = given if at is None else value[at][1]
    target = [] if _is_figure(given) and isinstance(given, Object) else reader.texts_of(given)
    rest = Object(each for place, each in enumerate(value) if place not in (at, *names[:1]))
    roles = reader.read(rest) or []
    if not given and any(not reader.named(key) and reader.is_quoted(each) for key, each in rest):
        raise Unclear(f"the target of {name} is under no key that says so")
    if any(is_name_key(key) and reader.named(each) and not reader.named(key) for key, each in rest):
        raise Unclear(f"it repeats {name} for each of its roles")
    return [Frame(name, [piece for piece in target if piece] if all(target) else [], roles)]


def _name_in(value: Any) -> Any:
    """Return the name in {"name": "Giving"}, or else the value."""
    is_name = isinstance(value, Object) and [key for key, _ in value] in (["name"], ["name", "id"])
    return value[0][1] if is_name else value
