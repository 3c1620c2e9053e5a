"""Check that a file of answers is what it seems to be, and that its score measures the model and not the reading."""

from __future__ import annotations

import re
from collections import Counter

from framecmp.formats.format import KEYS, listed
from framecmp.lexicon import Names
from framecmp.model import ASK_ALL, ASK_FRAMES, ASK_ROLES, Annotation, piece_text
from framecmp.notices import quote
from framecmp.pairing.outcome import READ, REASON_NAMES, REMEDIES, UNCLEAR
from framecmp.pairing.texts import comparable
from framecmp.questions.annotations import Answered, Vocabulary
from framecmp.questions.answer_file import Answer, AnswerFile
from framecmp.questions.replies.envelopes import in_cell

_FEWEST_UNCLEAR, _MOST_UNCLEAR = 5, 0.05  # So many unclear replies stop the run, if they are over this share.
_FEWEST_ENVELOPES = 10
_KEYS_OF_ANSWERS = frozenset(["answer", "elements", "frame", "frames", "roles"])
# Clients use these keys, and a few frames have roles of the same names.
_KEYS_OF_CLIENTS = frozenset("content data message name output response result role status text time type".split())
_NUMBER = re.compile(r"[-+]?[\d.]+(?:e[-+]?\d+)?", re.IGNORECASE)

_Found = list[tuple[Answer, Answered]]


def check_contents(joined: list[Answered], file: AnswerFile, names: Vocabulary) -> None:
    """Stop if the records answer other questions, only repeat the gold, or hold a client's response."""
    found = [(each.answer, each) for each in joined if each.answer]
    for answer, each in found:
        if file.ask == ASK_ROLES and answer.frame not in ("", each.question.given.frame):
            _check_frame_beside(answer, each.question.given.frame, file)
        if answer.reply and answer.reply.has_more_choices:
            names.notices.count("responses with several choices, of which only the first is scored", answer.place)
    if found and found[0][0].reply:
        _check_is_no_envelope(found, file.ask, names)
    elif file.may_be_the_gold:
        _check_is_no_copy(found, file)


def check_readings(joined: list[Answered], file: AnswerFile, names: Vocabulary) -> None:
    """Stop if many replies are unclear, or none can be read. Warn of any that can't."""
    found = [(each.answer, each.outcome) for each in joined if each.answer]
    unread = [(answer, each.reply, each.reading) for answer, each in found if each.reading and each.status != READ]
    if not unread:
        return
    unclear = [(answer, reply, reading.why) for answer, reply, reading in unread if reading.how == UNCLEAR]
    if len(unclear) >= _FEWEST_UNCLEAR and len(unclear) > _MOST_UNCLEAR * len(found) and not file.allow_unclear:
        shown = "; ".join(f"line {answer.line}, {quote(reply)} ({why})" for answer, reply, why in unclear[:3])
        raise unclear[0][0].error(
            f"{len(unclear)} of the {len(found)} replies are unclear, so the score would be too low by an "
            "unknown amount. Ask again with `framecmp questions --schema`, or parse the replies yourself, or pass "
            f"--allow-unclear to count them as answered with nothing. The first three are at {shown}"
        )
    needs_lexicon = file.ask == ASK_FRAMES and not names.lexicon
    hint = ". To find a frame within a longer reply, name a lexicon with --framenet PATH" if needs_lexicon else ""
    first, reply, _ = unread[0]
    if len(unread) == len(found):
        reason, _ = Counter(reading.how for _, _, reading in unread).most_common(1)[0]
        why = f" ({unclear[0][2]})" if reason == UNCLEAR else ""
        raise first.error(
            f"no reply can be read as an answer for {file.ask}; this one is {quote(reply)}. The commonest "
            f"reason is: {REASON_NAMES[reason]}{why}. Check what was asked, and {REMEDIES[reason]}{hint}"
        )
    names.notices.add(
        f"unreadable replies, counted as answered with nothing: {len(unread)} (first: {first.place}); "
        f"`framecmp score -v` shows them{hint}"
    )


def _check_frame_beside(answer: Answer, given: str, file: AnswerFile) -> None:
    if not Names([given]).meant_by(answer.frame):
        raise answer.error(
            f"these roles stand beside the frame {quote(answer.frame)}, but their question is about {quote(given)}. "
            "If a model chose the frames, give --frames-from the answers that these were built on. "
            f"If that key is no prediction, pass {file.fields.flag} frame="
        )


def _check_is_no_copy(found: _Found, file: AnswerFile) -> None:
    """Stop if parsed answers only repeat the gold, and the model's reply seems to stand under another key."""

    def content(frames: list[Annotation], text: str) -> list[tuple[str, ...]]:
        labels = [] if file.ask == ASK_FRAMES else [(each.frame, *label) for each in frames for label in each.labels]
        roles = [(frame, role, comparable(piece_text(text, piece))) for frame, role, piece in labels]
        return sorted([*((each.frame,) for each in frames), *roles])

    def is_copy(each: Answered) -> bool:
        gold = each.question.sentence
        asked = gold.annotations if file.ask == ASK_ALL else each.question.frames
        return content(each.frames, gold.text) == content(asked, gold.text)

    known, flag = {file.fields[key] for key in KEYS}, file.fields.flag
    keys = [
        [str(key) for key, value in answer.parsed.items() if key not in known and _holds_text(value, file.is_table)]
        for answer, _ in found
    ]
    # A few of the requests may have failed, and left no text.
    if 2 * sum(map(bool, keys)) > len(keys) and all(is_copy(each) for _, each in found):
        likely = Counter(key for own in keys for key in own).most_common(5)
        raise found[0][0].error(
            "every record only repeats the gold, so the model's reply seems to be under another key. Pass "
            f"{' or '.join(f'{flag} response={key}' for key, _ in likely)}. "
            f"If the records are your predictions, pass {flag} response="
        )


def _holds_text(value: object, is_table: bool) -> bool:
    """Look at any depth, as in a client's response. In a CSV file even the number of a row is text."""
    values = [value]
    for each in values:
        if isinstance(each, dict | list):
            values += each.values() if isinstance(each, dict) else each
    texts = (each.strip() for each in values if isinstance(each, str))
    return any(text and not (is_table and _NUMBER.fullmatch(text)) for text in texts)


def _check_is_no_envelope(found: _Found, ask: str, names: Vocabulary) -> None:
    """Stop if the replies are JSON with keys in common, and most hold no answer, other than by accident."""
    suspects = [(answer, keys) for answer, each in found if (keys := _foreign_keys(each, ask, names))]
    if 2 * len(suspects) > len(found) >= _FEWEST_ENVELOPES and set.intersection(*(set(own) for _, own in suspects)):
        raise suspects[0][0].error(
            f"{len(suspects)} of the {len(found)} replies are JSON that is no answer for {ask}, and this one has the "
            f"keys {listed(suspects[0][1])}. That looks like the whole response of a client that framecmp does not "
            "know; save only the model's text"
        )


def _foreign_keys(each: Answered, ask: str, names: Vocabulary) -> list[str]:
    """Return the keys of a reply that is a JSON object, or a list that starts with one, unless it is an answer."""
    labels = [label for frame in each.frames for label in frame.labels]
    if each.outcome.status == READ and (ask != ASK_ROLES or not labels):
        return []
    roles = names.roles(each.question.given.frame if ask == ASK_ROLES else "")
    named = {role.lower() for role, _ in labels if role in roles}
    if named - _KEYS_OF_CLIENTS or (named and any(not isinstance(piece, str) for _, piece in labels)):
        return []
    value = in_cell(each.outcome.reply)
    while isinstance(value, list) and value:
        value = value[0]
    keys = list(map(str, value)) if isinstance(value, dict) else []
    has_role = any(key in roles or (roles.meant_by(key) and key.lower() not in _KEYS_OF_CLIENTS) for key in keys)
    return [] if has_role or _KEYS_OF_ANSWERS.intersection(map(str.lower, keys)) else keys
