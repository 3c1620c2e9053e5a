"""Rules 5 and 6: read the roles of one frame, or all the frames of a sentence with their roles."""

from __future__ import annotations

import re
from collections.abc import Hashable
from typing import Any

from framecmp.pairing.outcome import JSON, LINES, TAGS, Frame, Reading, Roles
from framecmp.questions.replies.brackets import Object, holds_objects
from framecmp.questions.replies.reading import NO_NAME, Question
from framecmp.questions.replies.set1 import first_text
from framecmp.questions.replies.set2.answers import Found, best, most_occur, with_lists_joined
from framecmp.questions.replies.set2.lists import roles_in_lines
from framecmp.questions.replies.set2.values import pieces_of, present, roles_of
from framecmp.questions.vocabulary import Names, loose

_ROLES, _NAME, _TEXT = ("elements", "roles"), ("name", "role"), ("span", "text")
_NO_ROLES = ("frame", "target")
_TAGGED = re.compile(r"<(\w[^<>]*)>([^<]*(?:<(?![/\w])[^<]*)*)</\1>")


def read_roles(text: str, found: list[Found], question: Question) -> Reading | None:
    """Roles are in the JSON, or else in tags, or else in lines. A {} or [] within a line is the last resort."""
    roles: Roles | None
    had_several = False
    if counted := [each for each in found if each.counts]:
        (roles, had_several), how = _chosen_roles(text, counted, question), JSON
    elif tagged := _TAGGED.findall(text):
        roles, how = roles_of(tagged, question.sentence), TAGS
    elif (roles := roles_in_lines(text, question)) is not None:
        how = LINES
    elif found:
        roles, how = [], JSON
    else:
        return None
    return Reading([Frame(question.frame, [], roles)], how, had_several)


def read_all(text: str, found: list[Found], question: Question) -> Reading | None:
    """All frames are the JSON's `frames`, or else the JSON itself as one frame or a list of them."""
    if not found:
        return None
    sentence = question.sentence
    counted = with_lists_joined(text, [each for each in found if each.counts] or found[:1], _as_one_frame)
    answers = [(_frames(each.value, sentence), each.stands_out) for each in counted]
    if len(answers) == 1:
        return Reading(answers[0][0], JSON)
    kept = best(answers, lambda frames: most_occur((piece for each in frames for piece in each.target), sentence))
    differing = {
        frozenset((loose(each.name), *each.target, _content(each.roles)) for each in frames) for frames, _ in answers
    }
    return Reading(kept[-1], JSON, len(differing) > 1)


def _chosen_roles(text: str, found: list[Found], question: Question) -> tuple[Roles, bool]:
    """Return the roles that rule 3 leaves, and whether it passed over a different answer."""
    sentence, names = question.sentence, question.role_names(question.frame)
    found = with_lists_joined(text, found, lambda value: _as_one_role(value, names))
    answers = [(roles_of(_in_json(each.value, names), sentence), each.stands_out) for each in found]
    if len(answers) == 1:
        return answers[0][0], False
    kept = best(answers, lambda roles: most_occur((piece for _, piece in roles), sentence))
    named = [name for roles in kept for name in {loose(name) for name, _ in roles}]
    if len(named) > len(set(named)):
        kept = kept[-1:]
    passed_over = {_content(roles) for roles, _ in answers} - set(map(_content, kept))
    return [role for roles in kept for role in roles], bool(passed_over)


def _content(roles: Roles) -> Hashable:
    """Return what two answers have in common if they differ only in order, or in how they spell the names."""
    return frozenset((loose(name), piece) for name, piece in roles)


def _as_one_role(value: Object, names: Names) -> Object | None:
    """Return the object as an entry of a list of roles, if it gives one role as text."""
    if len(value) == 1:
        key, given = value[0]
        is_role = isinstance(given, str) and (names.meant_by(key) or key.lower() not in (*_ROLES, *_NO_ROLES))
        return Object([("name", key), ("text", given)]) if is_role else None
    if not first_text(_under(value, _TEXT)) or not (name := first_text(_under(value, _NAME))):
        return None
    # Some frames have roles called Name, Role or Text, and then this may be an object from role to text.
    roles = {key.lower() for key, _ in value if names.meant_by(key)}
    return value if not roles or (roles.issubset(_NAME + _TEXT) and names.meant_by(name)) else None


def _in_json(value: list[Any], names: Names) -> list[tuple[str, Any]]:
    """Find the roles in JSON that may be wrapped around them."""
    if not isinstance(value, Object):
        return _named(value)
    if inner := _under(Object(each for each in value if not _is_role(each, names)), _ROLES):
        return _named(_first_given(inner))
    around = [each for each in value if each[0].lower() not in _NO_ROLES or names.meant_by(each[0])]
    nested = [given for _, given in value if holds_objects(given)]
    # An empty list may as well be one of texts, so it is taken for a list of objects only if there is no other.
    nested = [each for each in nested if each or isinstance(each, Object)] or nested
    if len(nested) == 1:
        inside = _in_json(nested[0], names)
        if _roles_named(inside, names) >= _roles_named(around, names):
            return inside
    return around


def _is_role(entry: tuple[str, Any], names: Names) -> bool:
    return bool(names.meant_by(entry[0])) and not (entry[1] and holds_objects(entry[1]))


def _roles_named(named: list[tuple[str, Any]], names: Names) -> int:
    return len({names.meant_by(name.strip()) for name in dict(named)} - {None})


def _named(value: Any) -> list[tuple[str, Any]]:
    """Read an object from role to text, or a list of objects that each hold one role."""
    if isinstance(value, Object):
        return value
    return [_entry(each) for each in (value if isinstance(value, list) else [value])]


def _entry(entry: Any) -> tuple[str, Any]:
    if not isinstance(entry, Object):
        return NO_NAME, entry
    spans = _under(entry, _TEXT)
    return first_text(_under(entry, _NAME)), first_text(spans) or (spans[0] if spans else entry)


def _as_one_frame(value: Object) -> Object | None:
    return value if not _under(value, ("frames",)) and _under(value, ("frame", "name")) else None


def _frames(value: list[Any], sentence: str) -> list[Frame]:
    if isinstance(value, Object) and (inner := _under(value, ("frames",))):
        value = inner[0]
    return [_frame(each, sentence) for each in present(value, sentence)]


def _frame(value: Any, sentence: str) -> Frame:
    if not isinstance(value, Object):
        return Frame(first_text([value]) or NO_NAME, [], [])
    target, roles = (_first_given(_under(value, keys)) for keys in (("target",), _ROLES))
    pieces = pieces_of(target, sentence)
    return Frame(
        first_text(_under(value, ("frame", "name"))) or NO_NAME,
        list(filter(None, pieces)) if all(pieces) else [],
        roles_of(_named(roles), sentence),
    )


def _first_given(values: list[Any]) -> Any:
    return next(filter(None, values), None)


def _under(value: Object, keys: tuple[str, ...]) -> list[Any]:
    """As `Object.under`, in any letter case."""
    return [given for key in keys for name, given in value if name.lower() == key]
