"""Refuse records of jsonl that would silently score too low: roles under another key, and values that are JSON text."""

from __future__ import annotations

import re
from collections import defaultdict
from contextlib import suppress
from typing import Any

from framecmp.files.records import NAN_SPELLINGS, Malformed, embedded, is_absent
from framecmp.files.source import Source
from framecmp.formats.format import FLAG_KEYS, KEYS, Fields
from framecmp.formats.json.sentences import Record
from framecmp.model import NO_FRAME
from framecmp.notices import quote

_NAME_FOR_ROLES = re.compile(r"(^|[_ ])(roles?|args|arguments?|fes?|(frame)?elements?)($|\.)", re.IGNORECASE)
_NOT_ROLES = ("frame", "target", "lu")
_BIO_ROLE = re.compile(r"""(^|[\s'"])[BSU]-[A-Z][a-z]""")
_BIO_TAGS = re.compile(r"""[\s'"\[]*(?:(?:O|[BIESLU]-[\w-]+)(?:[\s'",\]]+|$))+""")
_TAGGED = re.compile(r"<([A-Z][a-z]\w*)>([^<]+)</\1>")
_JSON_OFFSETS = re.compile(r"\[+\d+,\d[\d,\[\]]*\]")
_JSON_WITHOUT_MARKS = re.compile(r"null|-?[0-9.]+|\[.*\]|\s*")
_NAMES = ("frame name", "role name")
_FEWEST_VALUES = 2  # One value in quote marks is an ordinary wrong answer.


class JsonTextCheck:
    """Refuses records in which a column of Arrow's JSON type has lost that type.

    `pandas.read_parquet`, `to_pylist` and `to_csv` leave each value as JSON text, so `Ada` arrives as `"Ada"`. Nothing
    tells that from a model that put quote marks around every answer, and the two would score differently.
    """

    def __init__(self) -> None:
        self._plain: set[str] = set()  # The columns that have had a value that is no JSON text.
        self._quoted: dict[str, list[int]] = defaultdict(list)  # By column, the lines of its values in quote marks.
        self._has_offsets_as_text = False

    def see_names(self, frame: str, roles: list[tuple[str, Any]], line: int) -> None:
        if not self._plain.issuperset(_NAMES):
            self.see(_NAMES[0], frame, "", line)
            for role, _ in roles:
                self.see(_NAMES[1], role, "", line)

    def see_offsets(self, text: str) -> None:
        """Take a span as text. Offsets without a space in them are how JSON text has them."""
        self._has_offsets_as_text |= _JSON_OFFSETS.fullmatch(text) is not None

    def see(self, column: str, value: Any, text: str, line: int) -> None:
        """Take a value as it is written. Quote marks that the sentence has too are part of a span."""
        value = value[0] if type(value) is list and len(value) == 1 else value
        if type(value) is not str or column in self._plain:
            return
        if len(value) > 2 and value[0] == value[-1] == '"' and "".join(value.split()) not in "".join(text.split()):
            self._quoted[column].append(line)
        elif _JSON_WITHOUT_MARKS.fullmatch(value):
            self.see_offsets(value)
        elif value not in (NO_FRAME, *NAN_SPELLINGS):
            self._plain.add(column)

    def finish(self, source: Source, is_table: bool) -> None:
        """A file of JSON is suspect only if it also has offsets as text, since a model may have written it."""
        for column, lines in self._quoted.items():
            if column not in self._plain and (self._has_offsets_as_text or (is_table and len(lines) >= _FEWEST_VALUES)):
                source.fault(
                    lines[0],
                    f"every {column} is in quote marks, like JSON text; if pandas read the table from Parquet, pass "
                    'dtype_backend="pyarrow"; if it was a Dataset, save it with to_json or to_parquet; '
                    "otherwise remove the marks",
                )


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
