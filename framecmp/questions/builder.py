"""Write out questions as the JSON objects of `framecmp questions`, and choose their solved examples."""

from __future__ import annotations

import json
import re
from bisect import bisect_left
from collections.abc import Iterable, Iterator
from hashlib import blake2b
from itertools import chain, islice
from typing import Any, NamedTuple

from framecmp.assignment import by_key
from framecmp.errors import UsageError
from framecmp.graph.sentence import AnySentence
from framecmp.lexicon import Lexicon
from framecmp.lexicon.find import Definitions
from framecmp.model import ASK_ALL, ASK_FRAMES, ASK_ROLES, Annotation, piece_start, piece_text
from framecmp.notices import Notices, plural
from framecmp.pairing.texts import loosely_comparable
from framecmp.questions.gold import Question, questions_about

JsonObject = dict[str, Any]

# A role of one of these names could be taken for the structure of an answer.
_STRUCTURE_KEYS = frozenset(["elements", "roles", "frame", "target"])
# One character of whatever a reply's reader could take for a code fence, a thought's opener or closer, or an end token.
_MARKUP = re.compile(r'`(?=``)|<(?=[^\s\d"])|\[(?=/?THINK\])|◁|f(?<=assistantf)(?=inal)')


class QuestionBuilder(NamedTuple):
    """Writes out the questions of one kind, and their answers. Lists are sorted, so their order tells nothing."""

    ask: str
    lexicon: Lexicon | None
    definitions: Definitions
    with_schema: bool

    def record(self, question: Question, notices: Notices) -> JsonObject:
        """Return the question without its prompt, examples and answer."""
        text, given = question.sentence.text, question.given
        record: JsonObject = {"id": question.id, "text": text}
        if self.ask != ASK_ALL:
            pieces = sorted(given.target, key=piece_start)
            record["target"] = _one_or_list([piece if isinstance(piece, str) else list(piece) for piece in pieces])
            record["target_text"] = " ".join(piece_text(text, piece) for piece in pieces)
            record |= {"lu": given.lu} if given.lu else {}
        if self.ask == ASK_ROLES:
            record["frame"] = given.frame
        if self.lexicon:
            lists = self._candidates if self.ask == ASK_FRAMES else self._roles_of_frame
            record |= lists(self.lexicon, given, question.sentence.place, notices)
        return record | {"schema": _schema(self.ask, record)} if self.with_schema else record

    def _candidates(self, lexicon: Lexicon, given: Annotation, place: str, notices: Notices) -> JsonObject:
        names = sorted(lexicon.frames_of_unit.get(given.lu.lower(), []))
        if not names:
            why = "the lexicon lacks the lexical unit" if given.lu else "the gold names no lexical unit"
            notices.count(f"questions without candidates, because {why}", place)
        elif given.frame not in names:
            notices.count("questions whose gold frame is not among the lexicon's candidates", place)
        return {"candidates": [{"name": name, "definition": self._definition(name)} for name in names]}

    def _roles_of_frame(self, lexicon: Lexicon, given: Annotation, place: str, notices: Notices) -> JsonObject:
        if (frame := given.frame) not in lexicon.frames:
            notices.count("questions that list no roles, because the lexicon lacks the frame", place)
        ordered = sorted(lexicon.frames.get(frame, {}).items(), key=lambda role: (not role[1], role[0]))
        roles = [{"name": name, "core": core, "definition": self._definition(frame, name)} for name, core in ordered]
        return {"definition": self._definition(frame), "roles": roles}

    def _definition(self, frame: str, role: str = "") -> str:
        return self.definitions.get(frame, {}).get(role, "")

    def answer(self, question: Question) -> str:
        """Return the gold as a reply: JSON in which no words of the sentence can be taken for markup."""
        reply = json.dumps(self._answer(question), ensure_ascii=False)
        return _MARKUP.sub(lambda found: f"\\u{ord(found[0]):04x}", reply)

    def _answer(self, question: Question) -> Any:
        text, frames = question.sentence.text, question.frames
        if self.ask == ASK_FRAMES:
            return {"frame": question.given.frame}
        if self.ask == ASK_ROLES:
            roles = self._roles(question.given, text)
            is_plain = not self.with_schema and _STRUCTURE_KEYS.isdisjoint(map(str.lower, roles))
            return roles if is_plain else {"roles": roles}
        if not question.sentence.has_quoted_targets:  # In this order, a reply's quoted targets take the gold's.
            frames = sorted(frames, key=lambda each: min(map(piece_start, each.target)))
        return {"frames": [self._frame(each, text) for each in frames]}

    def _frame(self, frame: Annotation, text: str) -> JsonObject:
        target = {"target": _one_or_list([piece_text(text, piece) for piece in sorted(frame.target, key=piece_start)])}
        # The schema asks for the target first, so that a model has chosen its words before it names their frame.
        first = target if self.with_schema else {}
        return {**first, "frame": frame.frame, **target, "roles": self._roles(frame, text)}

    def _roles(self, frame: Annotation, text: str) -> Any:
        if self.with_schema:
            return [{"role": role, "text": piece_text(text, piece)} for role, piece in frame.labels]
        pieces = by_key((role, piece_text(text, piece)) for role, piece in frame.labels)
        return {role: _one_or_list(texts) for role, texts in pieces.items()}


def _schema(ask: str, record: JsonObject) -> JsonObject:
    """Return the JSON Schema of a reply, in the subset that OpenAI's strict mode allows.

    There every key is required. So roles are a list and not keys, or a reply would have to spell out each absent role.
    """
    if ask == ASK_FRAMES:
        return _object(frame=_string(record.get("candidates", ())))
    roles = _array(_object(role=_string(record.get("roles", ())), text=_string()))
    if ask == ASK_ROLES:
        return _object(roles=roles)
    target = {"anyOf": [_string(), _array(_string())]}
    return _object(frames=_array(_object(target=target, frame=_string(), roles=roles)))


def _object(**properties: JsonObject) -> JsonObject:
    return {"type": "object", "properties": properties, "required": list(properties), "additionalProperties": False}


def _array(items: JsonObject) -> JsonObject:
    return {"type": "array", "items": items}


def _string(choices: Iterable[JsonObject] = ()) -> JsonObject:
    names = [each["name"] for each in choices]
    return {"type": "string", "enum": names} if names else {"type": "string"}


def _one_or_list(pieces: list[Any]) -> Any:
    return pieces[0] if len(pieces) == 1 else pieces


class Examples:
    """The training corpus as questions, without those about a sentence of the gold.

    A question takes them in the order of (hash of the example's ID - hash of its own ID) modulo 2**128. That is one
    sorted list, entered at a different place by each question, so a choice costs a binary search.
    """

    def __init__(
        self, training: Iterable[AnySentence], gold: Iterable[AnySentence], ask: str, shots: int, notices: Notices
    ) -> None:
        """`gold` is the whole gold, even if only some of it is asked about, so that --subset changes no prompt."""
        # Loosely, because some formats lose letter case or quote marks.
        of_gold = {loosely_comparable(each.text) for each in gold}
        unseen = (each for each in training if each.has_frames and loosely_comparable(each.text) not in of_gold)
        self._all = sorted((_hash(each), each) for each in questions_about(unseen, ask))
        self._ask, self._shots = ask, min(shots, len(self._all))
        self._by_key = by_key((self._key(hashed[1]), hashed) for hashed in self._all)
        if not self._all:
            raise UsageError("--train has no frame outside the gold's sentences, so no example; name another corpus")
        if self._shots < shots:
            found = plural(self._shots, "example")
            notices.add(f"each prompt has {found} and not {shots}: --train has no more outside the gold's sentences")

    def chosen_for(self, question: Question) -> list[Question]:
        """Return examples with the question's lexical unit or frame, and then others if those are too few."""
        start, key = _hash(question), self._key(question)
        alike = _starting_at(self._by_key.get(key, []) if key else self._all, start)
        others = (each for each in _starting_at(self._all, start) if self._key(each) != key)
        return list(islice(chain(alike, others), self._shots))

    def _key(self, question: Question) -> str:
        """Return what examples should share with the question. The question shows it, so it gives nothing away."""
        return {ASK_FRAMES: question.given.lu.lower(), ASK_ROLES: question.given.frame}.get(self._ask, "")


def _starting_at(ordered: list[tuple[bytes, Question]], start: bytes) -> Iterator[Question]:
    """Yield all of the list, from this hash on and then from its beginning."""
    first = bisect_left(ordered, (start,))
    return (ordered[at][1] for at in range(first - len(ordered), first))


def _hash(question: Question) -> bytes:
    return blake2b(question.id.encode(), digest_size=16).digest()
