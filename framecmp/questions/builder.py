"""Build questions as the JSON objects that `framecmp questions` writes, and choose their solved examples."""

from __future__ import annotations

import json
import re
from bisect import bisect_left
from collections.abc import Iterable, Iterator, Mapping
from hashlib import blake2b
from itertools import chain, islice
from typing import Any, NamedTuple

from framecmp.errors import UsageError
from framecmp.lexicon import Lexicon
from framecmp.lexicon.parse import Definitions
from framecmp.model import ASK_ALL, ASK_FRAMES, ASK_ROLES, Annotation, Piece, SpanSentence, piece_text
from framecmp.notices import Notices, plural
from framecmp.pairing.gold_part import WHOLE, GoldPart
from framecmp.pairing.texts import loosely_comparable
from framecmp.questions.gold import frame_named, in_sentence_order, pipeline_id, sorted_pieces, with_question_ids

JsonObject = dict[str, Any]

# A role of one of these names could be taken for the structure of an answer.
_STRUCTURE_KEYS = frozenset(["elements", "roles", "frame", "target"])
# One character of whatever a reply's reader could take for a code fence, a thought's opener or closer, or an end token.
_MARKUP = re.compile(r'`(?=``)|<(?=[^\s\d"])|\[(?=/?THINK\])|◁|f(?<=assistantf)(?=inal)')


class Topic(NamedTuple):
    """What one question is about."""

    id: str
    sentence: SpanSentence
    annotation: Annotation  # The gold's. A question about a whole sentence ignores it.
    frame: str  # The frame that a question for roles gives, which need not be the gold's.

    @property
    def marked_text(self) -> str:
        """The text with each piece of the target between double asterisks."""
        text, parts, done = self.sentence.text, [], 0
        for start, end in sorted(piece for piece in self.annotation.target if not isinstance(piece, str)):
            if start >= done:
                parts += [text[done:start], "**", text[start:end], "**"]
                done = end
        return "".join(parts) + text[done:]


def topics(sentences: Iterable[SpanSentence], ask: str, part: GoldPart = WHOLE) -> Iterator[Topic]:
    """Yield the topic of each question about this part of the gold, in the gold's order."""
    for sentence, _, ids, _ in with_question_ids(sentences, ask):
        if part.has_text(sentence.text) and (kept := part.frames_of(sentence)):
            frames = kept if ask == ASK_ALL else sentence.annotations
            sentence.annotations = kept
            for name, each in zip(ids, frames, strict=False):
                if each.status not in part.statuses:
                    yield Topic(name, sentence, each, each.frame)


def pipeline_topics(sentences: Iterable[SpanSentence], part: GoldPart, chosen: Mapping[str, str]) -> Iterator[Topic]:
    """Yield a question for roles for each question for frames that `chosen` has a frame for."""
    for topic in topics(sentences, ASK_FRAMES, part):
        if frame := chosen.get(topic.id):
            yield topic._replace(id=pipeline_id(topic.id, frame), frame=frame)


class LexiconLists:
    """The parts of a question that come from the lexicon. They are sorted, so their order tells nothing."""

    def __init__(self, lexicon: Lexicon, definitions: Definitions) -> None:
        self._lexicon = lexicon
        self._definitions = definitions

    def for_frames(self, topic: Topic, notices: Notices) -> JsonObject:
        annotation, place = topic.annotation, topic.sentence.place
        names = self._lexicon.frames_of_unit.get(annotation.lu.lower(), [])
        if not names:
            why = "the lexicon lacks the lexical unit" if annotation.lu else "the gold names no lexical unit"
            notices.count(f"questions without candidates, because {why}", place)
        elif annotation.frame not in names:
            notices.count("questions whose gold frame is not among the lexicon's candidates", place)
        return {"candidates": [{"name": name, "definition": self._definition(name)} for name in sorted(names)]}

    def for_roles(self, topic: Topic, notices: Notices) -> JsonObject:
        if topic.frame not in self._lexicon.frames:
            notices.count("questions that list no roles, because the lexicon lacks the frame", topic.sentence.place)
        frame = topic.frame
        ordered = sorted(self._lexicon.frames.get(frame, {}).items(), key=lambda role: (not role[1], role[0]))
        roles = [{"name": name, "core": core, "definition": self._definition(frame, name)} for name, core in ordered]
        return {"definition": self._definition(frame), "roles": roles}

    def _definition(self, frame: str, role: str = "") -> str:
        return self._definitions.get(frame, {}).get(role, "")


class QuestionBuilder(NamedTuple):
    """Makes the questions of one kind, and their answers."""

    ask: str
    lists: LexiconLists | None
    with_schema: bool

    def question(self, topic: Topic, notices: Notices) -> JsonObject:
        """Return the question without its prompt, examples and answer."""
        text, annotation = topic.sentence.text, topic.annotation
        question: JsonObject = {"id": topic.id, "text": text}
        if self.ask != ASK_ALL:
            pieces = sorted_pieces(annotation.target)
            question["target"] = _one_or_list([piece if isinstance(piece, str) else list(piece) for piece in pieces])
            question["target_text"] = " ".join(piece_text(text, piece) for piece in pieces)
            if annotation.lu:
                question["lu"] = annotation.lu
        if self.ask == ASK_FRAMES and self.lists:
            question |= self.lists.for_frames(topic, notices)
        if self.ask == ASK_ROLES:
            question |= {"frame": topic.frame} | (self.lists.for_roles(topic, notices) if self.lists else {})
        if self.with_schema:
            question["schema"] = _schema(self.ask, question)
        return question

    def answer(self, topic: Topic) -> str:
        """Return the gold as a reply: JSON in which no words of the sentence can be taken for markup."""
        reply = json.dumps(self._answer(topic), ensure_ascii=False)
        return _MARKUP.sub(lambda found: f"\\u{ord(found[0]):04x}", reply)

    def _answer(self, topic: Topic) -> JsonObject:
        text, annotation = topic.sentence.text, topic.annotation
        if self.ask == ASK_FRAMES:
            return {"frame": annotation.frame}
        if self.ask == ASK_ALL:
            # The schema asks for the target first, so that a model has chosen its words before it names their frame.
            keys = ("target", "frame", "roles") if self.with_schema else ("frame", "target", "roles")
            frames = []
            for each in in_sentence_order(topic.sentence):
                target = _one_or_list([piece_text(text, piece) for piece in sorted_pieces(each.target)])
                values = {"frame": each.frame, "target": target, "roles": self._roles(text, each.labels)}
                frames.append({key: values[key] for key in keys})
            return {"frames": frames}
        gold = frame_named(topic.sentence, annotation, topic.frame)
        roles = self._roles(text, gold.labels if topic.frame == gold.frame else [])
        is_plain = isinstance(roles, dict) and _STRUCTURE_KEYS.isdisjoint(map(str.lower, roles))
        return dict(roles) if is_plain else {"roles": roles}

    def _roles(self, text: str, labels: list[tuple[str, Piece]]) -> Any:
        if self.with_schema:
            return [{"role": role, "text": piece_text(text, piece)} for role, piece in labels]
        pieces: dict[str, list[str]] = {}
        for role, piece in labels:
            pieces.setdefault(role, []).append(piece_text(text, piece))
        return {role: _one_or_list(texts) for role, texts in pieces.items()}


def _schema(ask: str, question: JsonObject) -> JsonObject:
    """Return the JSON Schema of a reply, in the subset that OpenAI's strict mode allows.

    There every key is required. So roles are a list and not keys, or a reply would have to spell out each absent role.
    """
    if ask == ASK_FRAMES:
        return _object(frame=_string(question.get("candidates", ())))
    roles = _array(_object(role=_string(question.get("roles", ())), text=_string()))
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


_Hashed = tuple[bytes, Topic]


class Examples:
    """The training corpus as questions, without those about a sentence of the gold.

    A question takes them in the order of (hash of the example's ID - hash of its own ID) modulo 2**128. That is one
    sorted list, entered at a different place by each question, so a choice costs a binary search.
    """

    def __init__(
        self, training: Iterable[SpanSentence], gold: Iterable[SpanSentence], ask: str, shots: int, notices: Notices
    ) -> None:
        """`gold` is the whole gold, even if only some of it is asked about, so that --subset changes no prompt."""
        self._ask = ask
        self._shots = shots
        # Loosely, because some formats lose letter case or quote marks.
        of_gold = {loosely_comparable(each.text) for each in gold}
        unseen = (each for each in training if each.annotations and loosely_comparable(each.text) not in of_gold)
        solved = topics(unseen, ask)
        self._all = sorted(((_hash(each.id), each) for each in solved), key=lambda each: each[0])
        self._by_key: dict[str, list[_Hashed]] = {}
        for hashed in self._all:
            if key := self._key(hashed[1]):
                self._by_key.setdefault(key, []).append(hashed)
        if not self._all:
            raise UsageError("--train has no frame outside the gold's sentences, so no example; name another corpus")
        if len(self._all) < shots:
            found = plural(len(self._all), "example")
            notices.add(f"each prompt has {found} and not {shots}: --train has no more outside the gold's sentences")

    def chosen_for(self, topic: Topic) -> list[Topic]:
        """Return examples with the question's lexical unit or frame, and then others if those are too few."""
        start, key = _hash(topic.id), self._key(topic)
        others = (each for each in _starting_at(self._all, start) if not key or self._key(each) != key)
        return list(
            islice(chain(_starting_at(self._by_key.get(key, []), start), others), min(self._shots, len(self._all)))
        )

    def _key(self, topic: Topic) -> str:
        """Return what examples should share with the question. The question shows it, so it gives nothing away."""
        if self._ask == ASK_FRAMES:
            return topic.annotation.lu.lower()
        return topic.frame if self._ask == ASK_ROLES else ""


def _starting_at(ordered: list[_Hashed], start: bytes) -> Iterator[Topic]:
    """Yield all of the list, from this hash on and then from its beginning."""
    first = bisect_left(ordered, (start,))
    return (ordered[at][1] for at in range(first - len(ordered), first))


def _hash(question: str) -> bytes:
    return blake2b(question.encode(), digest_size=16).digest()
