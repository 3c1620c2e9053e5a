"""Build questions as the JSON objects that `framecmp questions` writes."""

from __future__ import annotations

import json
import re
from collections.abc import Iterable, Iterator, Mapping
from functools import cache
from typing import Any, NamedTuple

from framecmp.lexicon.definitions import Definitions
from framecmp.lexicon.lexicon import Lexicon
from framecmp.model import ASK_ALL, ASK_FRAMES, ASK_ROLES, Annotation, Piece, SpanSentence, piece_text
from framecmp.notices import Notices
from framecmp.pairing.gold_part import WHOLE, GoldPart
from framecmp.questions.gold import frame_named, in_sentence_order, sorted_pieces, with_question_ids
from framecmp.questions.ids import pipeline_id
from framecmp.questions.vocabulary import STRUCTURE_KEYS

JsonObject = dict[str, Any]

# One character of whatever a reply's reader could take for a code fence, a thought's opener or closer, or an end token.
_MARKUP = re.compile(r'`(?=``)|<(?=[^\s\d"])|\[(?=/?THINK\])|f(?<=assistantf)(?=inal)')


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


def topics(
    sentences: Iterable[SpanSentence], ask: str, part: GoldPart = WHOLE, in_memory: bool = False
) -> Iterator[Topic]:
    """Yield the topic of each question about this part of the gold, in the gold's order."""
    for sentence, _, ids, _ in with_question_ids(sentences, ask, in_memory):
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
        self._roles = cache(self._roles_of)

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
        return {"definition": self._definition(topic.frame), "roles": list(map(dict.copy, self._roles(topic.frame)))}

    def _roles_of(self, frame: str) -> list[JsonObject]:
        roles = sorted(self._lexicon.frames.get(frame, {}).items(), key=lambda role: (not role[1], role[0]))
        return [{"name": name, "core": core, "definition": self._definition(frame, name)} for name, core in roles]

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
        is_plain = isinstance(roles, dict) and STRUCTURE_KEYS.isdisjoint(map(str.lower, roles))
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
