"""Questions as the JSON objects that `framecmp questions` writes."""

from __future__ import annotations

import json
from collections.abc import Iterator
from functools import cache
from typing import Any, cast

from framecmp.corpus.corpus import Corpus
from framecmp.lexicon.definitions import Definitions
from framecmp.lexicon.lexicon import Lexicon
from framecmp.model import ASK_ALL, ASK_FRAMES, Annotation, Piece, Span, SpanSentence
from framecmp.notices import Notices
from framecmp.questions.gold import check_gold, in_sentence_order, sorted_pieces, with_question_ids
from framecmp.questions.prompts import Template

Question = dict[str, Any]

_RESERVED_KEYS = frozenset(["elements", "roles", "frame", "target"])  # A reply's own keys, which no role may look like.


class LexiconLists:
    """The parts of a question that come from the lexicon. They are sorted, so their order tells nothing."""

    def __init__(self, lexicon: Lexicon, definitions: Definitions, notices: Notices) -> None:
        self._lexicon = lexicon
        self._definitions = definitions
        self._notices = notices
        self._roles = cache(self._roles_of)

    def for_frames(self, annotation: Annotation, place: str) -> Question:
        names = self._lexicon.frames_of_unit.get(annotation.lu.lower(), [])
        if not names:
            why = "the lexicon lacks the lexical unit" if annotation.lu else "the gold names no lexical unit"
            self._notices.count(f"questions without candidates, because {why}", place)
        elif annotation.frame not in names:
            self._notices.count("questions whose gold frame is not among the lexicon's candidates", place)
        return {"candidates": [{"name": name, "definition": self._definition(name)} for name in sorted(names)]}

    def for_roles(self, annotation: Annotation, place: str) -> Question:
        if annotation.frame not in self._lexicon.frames:
            self._notices.count("questions that list no roles, because the lexicon lacks the frame", place)
        return {
            "definition": self._definition(annotation.frame),
            "roles": list(map(dict, self._roles(annotation.frame))),
        }

    def _roles_of(self, frame: str) -> list[Question]:
        roles = sorted(self._lexicon.frames.get(frame, {}).items(), key=lambda role: (not role[1], role[0]))
        return [{"name": name, "core": core, "definition": self._definition(frame, name)} for name, core in roles]

    def _definition(self, frame: str, role: str = "") -> str:
        return self._definitions.get(frame, {}).get(role, "")


def question_records(
    gold: Corpus, ask: str, lists: LexiconLists | None, template: Template, with_answers: bool
) -> Iterator[Question]:
    check_gold(gold.traits)
    for sentence, _, ids in with_question_ids(cast("Iterator[SpanSentence]", gold), ask):
        for name, annotation in zip(ids, sentence.annotations, strict=False):
            question: Question = {"id": name, "text": sentence.text}
            if ask != ASK_ALL:
                question |= _given(ask, sentence, annotation, lists)
            question["prompt"] = template.render(question, _marked(sentence.text, annotation.target))
            if with_answers:
                question["answer"] = _as_reply(_answer(ask, sentence, annotation))
            yield question


def batch_request(question: Question, model: str) -> Question:
    """Return the question as a line of OpenAI's batch format."""
    body = {"model": model, "messages": [{"role": "user", "content": question["prompt"]}]}
    return {"custom_id": question["id"], "method": "POST", "url": "/v1/chat/completions", "body": body}


def _given(ask: str, sentence: SpanSentence, annotation: Annotation, lists: LexiconLists | None) -> Question:
    pieces = sorted_pieces(annotation.target)
    given: Question = {
        "target": _one_or_list([piece if isinstance(piece, str) else list(piece) for piece in pieces]),
        "target_text": " ".join(_words(sentence.text, piece) for piece in pieces),
    }
    if annotation.lu:
        given["lu"] = annotation.lu
    if ask == ASK_FRAMES:
        return given | (lists.for_frames(annotation, sentence.place) if lists else {})
    return given | {"frame": annotation.frame} | (lists.for_roles(annotation, sentence.place) if lists else {})


def _marked(text: str, target: Span) -> str:
    """Return the text with each piece of the target between double asterisks."""
    parts, done = [], 0
    for start, end in sorted(piece for piece in target if not isinstance(piece, str)):
        if start >= done:
            parts += [text[done:start], "**", text[start:end], "**"]
            done = end
    return "".join(parts) + text[done:]


def _answer(ask: str, sentence: SpanSentence, annotation: Annotation) -> Question:
    text = sentence.text
    if ask == ASK_FRAMES:
        return {"frame": annotation.frame}
    if ask == ASK_ALL:
        frames = [
            {
                "frame": each.frame,
                "target": _one_or_list([_words(text, piece) for piece in sorted_pieces(each.target)]),
                "roles": _roles(text, each),
            }
            for each in in_sentence_order(sentence)
        ]
        return {"frames": frames}
    roles = _roles(text, annotation)
    return roles if _RESERVED_KEYS.isdisjoint(map(str.lower, roles)) else {"roles": roles}


def _roles(text: str, annotation: Annotation) -> Question:
    pieces: dict[str, list[str]] = {}
    for role, piece in annotation.labels:
        pieces.setdefault(role, []).append(_words(text, piece))
    return {role: _one_or_list(texts) for role, texts in pieces.items()}


def _as_reply(answer: Question) -> str:
    """Return JSON in which no words of the sentence can be taken for a code fence or for the model's thoughts."""
    reply = json.dumps(answer, ensure_ascii=False)
    return reply.replace("```", "\\u0060" * 3).replace("think>", "think\\u003e")


def _words(text: str, piece: Piece) -> str:
    return piece if isinstance(piece, str) else text[piece[0] : piece[1]]


def _one_or_list(pieces: list[Any]) -> Any:
    return pieces[0] if len(pieces) == 1 else pieces
