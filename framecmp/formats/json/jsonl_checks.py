"""Refuse records of jsonl that would silently score too low: roles under another key, and values that are JSON text."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Iterable
from contextlib import suppress
from typing import Any

from framecmp.errors import Malformed
from framecmp.files.source import Source
from framecmp.formats.format import FLAG_KEYS, KEYS, Fields
from framecmp.formats.values import Record, embedded, is_absent
from framecmp.model import NO_FRAME, Annotation, Piece, Quote, SpanSentence, piece_text
from framecmp.notices import quote

_NAMING_KEYS = ("name", "names", "role", "roles", "label", "labels", "fe", "fe_name", "type")
_NAME_FOR_ROLES = re.compile(r"(^|[_ ])(roles?|args|arguments?|fes?|(frame)?elements?)($|\.)", re.IGNORECASE)
_BIO_ROLE = re.compile(r"""(^|[\s'"])[BSU]-[A-Z][a-z]""")
_BIO_TAGS = re.compile(r"""[\s'"\[]*(?:(?:O|[BIESLU]-[\w-]+)(?:[\s'",\]]+|$))+""")
_TAGGED = re.compile(r"<([A-Z][a-z]\w*)>([^<]+)</\1>")
_JSON_WITHOUT_MARKS = re.compile(r"null|-?[0-9.]+|\[.*\]")
_ONE_ROLE = 'this seems to be one role; give a frame all its roles together, as "{}"'


def check_not_json_text(sentences: list[SpanSentence], source: Source, is_table: bool, has_json_offsets: bool) -> None:
    """Refuse records in which a column of Arrow's JSON type has lost that type, so that `Ada` arrives as `"Ada"`.

    Nothing tells that from a model that put quote marks around every answer. So the run stops only if offsets are JSON
    text too, or if a table has several such values.
    """
    for column, values in _columns(sentences).items() if is_table or has_json_offsets else ():
        lines = []
        for line, value, is_in_sentence in values:
            if len(value) > 2 and value[0] == value[-1] == '"' and not is_in_sentence:
                lines.append(line)
            elif not _JSON_WITHOUT_MARKS.fullmatch(value):
                break
        else:
            if len(lines) > (0 if has_json_offsets else 1):
                problem = f"every {column} is in quote marks, like JSON text; remove them, or keep the column's type"
                advice = 'pass dtype_backend="pyarrow" to read_parquet; if it was a Dataset, save it with to_json'
                source.fault(lines[0], f"{problem}: {advice} or to_parquet")


def _columns(sentences: list[SpanSentence]) -> dict[str, Iterable[tuple[int, str, bool]]]:
    """Return what the records give as text: each value's line, the value, and whether its sentence has it."""
    frames = [(each, sentence.text) for sentence in sentences for each in sentence.annotations]
    targets = ((each.line, piece) for each, _ in frames if each.quoted for piece in each.quoted.target)
    spans = ((each.line, piece, text) for each, text in frames if each.quoted_labels for piece in _quotes(each))
    return {
        "frame name": ((each.line, each.frame, False) for each, _ in frames if each.frame != NO_FRAME),
        "role name": ((each.line, role, False) for each, _ in frames for role, _ in each.labels),
        "target": ((line, piece.text, bool(piece.occurrences)) for line, piece in targets if isinstance(piece, Quote)),
        "role's span": ((line, piece_text(text, piece), not isinstance(piece, str)) for line, piece, text in spans),
    }


def _quotes(annotation: Annotation) -> list[Piece]:
    """Leave out a role of several pieces. It was a list, whose entries have no marks even in JSON text."""
    pieces = Counter(role for role, _ in annotation.labels)
    return [piece for role, piece in (annotation.labels[at] for at in annotation.quoted_labels) if pieces[role] == 1]


def is_by_name(roles: Any, text: str, fields: Fields) -> bool:
    """Tell {"Theme": "Ships"}, which Arrow gives as pairs, from {"name": ["Theme"], "span": ["Ships"]}."""
    if not isinstance(roles, dict):
        return isinstance(roles, list) and all(isinstance(each, list) and len(each) == 2 for each in roles)
    names = [roles[key] for key in ("name", fields["name"]) if key in roles]
    if names and fields["span"] in roles:
        if any(isinstance(each, str) for each in names):
            raise Malformed(_ONE_ROLE.format(fields["elements"]))
        return False
    # Under other keys, the names give it away: they are a list of words that the sentence lacks.
    lists = (roles[key] for key in roles.keys() & _NAMING_KEYS if isinstance(roles[key], list) and roles[key])
    return len(roles) < 2 or not any(all(str(n)[:1].isupper() and str(n) not in text for n in each) for each in lists)


def check_has_no_roles(frame: Record, text: str, fields: Fields) -> None:
    """Raise `Malformed` if a frame in which no roles were found seems to have them under another key."""
    elements = fields["elements"]
    if elements in frame:
        for key in frame:  # json_normalize moves roles to columns of their own, and leaves this one empty.
            if str(key).startswith(f"{elements}.") and not is_absent(frame[key]):
                raise Malformed(f'{quote(key)} seems to hold a role; keep all roles in "{elements}"')
        return
    if fields["span"] != fields["target"] and fields["span"] in frame and (fields["name"] != "name" or "role" in frame):
        raise Malformed(_ONE_ROLE.format(elements))
    known = {fields[key] for key in KEYS if key not in ("response", "tags", *FLAG_KEYS)}
    for key, value in ((str(key), value) for key, value in frame.items() if key not in known):
        if _looks_like_tags(value):
            needs = 'which need the keys "tokens", "target_tokens" and "tags"'
            raise Malformed(f"{quote(key)} seems to hold roles as BIO tags, {needs}; {fields.advice('tags')}")
        if not is_absent(value) and _looks_like_roles(key, value, text):
            advice = ", or say with elements= that there are none" if fields.flag else ""
            if key == fields["response"]:
                advice = ". To score it as a model's reply, give each record an ID and pass --ask"
            raise Malformed(f"{quote(key)} seems to hold roles, but {fields.lacking('elements', frame)}{advice}")


def _looks_like_tags(value: Any) -> bool:
    if isinstance(value, list):
        return any(isinstance(tag, str) and _BIO_ROLE.match(tag) for tag in value)
    return isinstance(value, str) and _BIO_TAGS.fullmatch(value) is not None and _BIO_ROLE.search(value) is not None


def _looks_like_span(value: Any, text: str) -> bool:
    if not isinstance(value, list):
        return isinstance(value, str) and not is_absent(value) and value in text
    is_offsets = len(value) == 2 and all(isinstance(end, int) for end in value)
    return is_offsets or any(isinstance(piece, list) or _looks_like_span(piece, text) for piece in value)


def _looks_like_roles(key: str, value: Any, text: str) -> bool:
    is_a_role = key[:1].isupper() and not key.isupper() and value != text and _looks_like_span(value, text)
    if is_a_role or _NAME_FOR_ROLES.search(key):
        return True
    if isinstance(value, str) and value != text:
        if any(found[2] in text for found in _TAGGED.finditer(value)):
            return True
        with suppress(Malformed):
            value = embedded(value, key) if value.lstrip().startswith(("{", "[", "```")) else value
    holders = [each for each in (value if isinstance(value, list) else [value]) if isinstance(each, dict)]
    parts = [
        (str(name), part) for each in holders for name, part in each.items() if name not in ("frame", "target", "lu")
    ]
    return any({"start", "end"} <= holder.keys() for holder in holders) or any(
        _looks_like_span(part, text) or (_NAME_FOR_ROLES.search(name) and not is_absent(part)) for name, part in parts
    )
