"""Notice roles that a jsonl record holds under a key that is not read. They would silently score as missed."""

from __future__ import annotations

import re
from contextlib import suppress
from typing import Any

from framecmp.files.records import Malformed, embedded, is_absent
from framecmp.formats.fields import FLAG_KEYS, KEYS, Fields
from framecmp.formats.json.sentences import Record
from framecmp.notices import quote

_NAME_FOR_ROLES = re.compile(r"(^|[_ ])(roles?|args|arguments?|fes?|(frame)?elements?)($|\.)", re.IGNORECASE)
_NOT_ROLES = ("frame", "target", "lu")
_BIO_ROLE = re.compile(r"""(^|[\s'"])[BSU]-[A-Z][a-z]""")
_BIO_TAGS = re.compile(r"""[\s'"\[]*(?:(?:O|[BIESLU]-[\w-]+)(?:[\s'",\]]+|$))+""")
_TAGGED = re.compile(r"<([A-Z][a-z]\w*)>([^<]+)</\1>")


def check_has_no_roles(frame: Record, text: str, fields: Fields) -> None:
    """Raise `Malformed` if a frame in which no roles were found seems to have them under another key."""
    if fields["elements"] in frame:
        # json_normalize moves roles to columns of their own, and leaves this one for the rows that had none.
        for key in frame:
            if str(key).startswith(fields["elements"] + ".") and not is_absent(frame[key]):
                raise Malformed(f'{quote(key)} seems to hold a role; keep all roles in "{fields["elements"]}"')
        return
    if fields["span"] != fields["target"] and fields["span"] in frame and (fields["name"] != "name" or "role" in frame):
        raise one_role_error(fields)
    known = {fields[key] for key in KEYS if key not in ("response", "tags", *FLAG_KEYS)}
    for key, value in frame.items():
        if key not in known and _looks_like_tags(value):
            raise Malformed(
                f"{quote(str(key))} seems to hold roles as BIO tags, which need the keys "
                f'"tokens", "target_tokens" and "tags"; {fields.advice("tags")}'
            )
        if key not in known and _looks_like_roles(str(key), value, text):
            if key == fields["response"]:
                raise Malformed(
                    f"{quote(key)} seems to hold roles. To score it as a model's reply, give each record an ID and "
                    f"pass --ask; otherwise pass {fields.flag or 'fields'} elements={key}"
                )
            problem = f"{quote(str(key))} seems to hold roles, but {fields.lacking('elements', frame)}"
            raise Malformed(problem + (", or say with elements= that there are none" if fields.flag else ""))


def one_role_error(fields: Fields) -> Malformed:
    return Malformed(f'this seems to be one role; give a frame all its roles together, as "{fields["elements"]}"')


def _looks_like_tags(value: Any) -> bool:
    if isinstance(value, list):
        return any(isinstance(tag, str) and _BIO_ROLE.match(tag) for tag in value)
    return isinstance(value, str) and _BIO_TAGS.fullmatch(value) is not None and _BIO_ROLE.search(value) is not None


def _looks_like_roles(key: str, value: Any, text: str) -> bool:
    def is_span(part: Any) -> bool:
        if isinstance(part, list):
            return (len(part) == 2 and all(isinstance(end, int) for end in part)) or any(
                isinstance(piece, list) or (isinstance(piece, str) and piece in text) for piece in part
            )
        return isinstance(part, str) and not is_absent(part) and part in text

    if is_absent(value):
        return False
    if _NAME_FOR_ROLES.search(key) or (key[:1].isupper() and not key.isupper() and is_span(value) and value != text):
        return True
    if isinstance(value, str) and value != text:
        if any(found[2] in text for found in _TAGGED.finditer(value)):
            return True
        with suppress(Malformed):
            value = embedded(value, key) if value.lstrip().startswith(("{", "[", "```")) else value
    holders = [each for each in (value if isinstance(value, list) else [value]) if isinstance(each, dict)]
    parts = [(str(name), part) for holder in holders for name, part in holder.items() if name not in _NOT_ROLES]
    return any({"start", "end"} <= holder.keys() for holder in holders) or any(
        is_span(part) or (_NAME_FOR_ROLES.search(name) and not is_absent(part)) for name, part in parts
    )
