"""A tagger's row: the tokens, a frame, the numbers of the target's tokens, and a BIO tag for each token."""

from __future__ import annotations

from contextlib import suppress
from typing import Any

from framecmp import limits
from framecmp.files.records import NAN_SPELLINGS, NULL_SPELLINGS, Malformed, embedded, expect, is_absent
from framecmp.files.source import Source
from framecmp.formats.format import TAGGER_KEYS, Fields
from framecmp.formats.json.sentences import Record
from framecmp.formats.tokens import Tokens, role_runs


def is_tagger_row(record: Record, fields: Fields) -> bool:
    """A record of jsonl may keep its tokens too. It is a tagger's row only if it needs them for a span or its text."""
    if any(fields.get(key) for key in TAGGER_KEYS):
        return True
    if "tokens" not in record or fields.get("elements") or not is_absent(record.get(fields["frames"])):
        return False
    if fields["text"] not in record:
        return "text" not in fields and ("target_tokens" in record or "tags" in record)
    needs_tags = "tags" in record and fields["elements"] not in record
    return "target_tokens" in record and "target" not in fields and ("target" not in record or needs_tags)


def as_record(
    row: Record, fields: Fields, source: Source, line: int, may_lack_target: bool
) -> tuple[Record, list[tuple[int, int, str]]]:
    """Return the row as a one-frame record of jsonl, and its parts of speech."""
    for key in TAGGER_KEYS:
        if (key == "tokens" or fields.get(key)) and fields[key] not in row:
            raise Malformed(fields.lacking(key, row))
    forms = [expect(form, str, f'each of "{fields["tokens"]}"') for form in _entries(row, fields["tokens"])]
    source.check_size(line, len(forms), limits.SENTENCE_WORDS, "words")
    if not forms:
        raise Malformed(f'"{fields["tokens"]}" is empty; give the words of the sentence')
    tokens = Tokens(forms, source, line)
    record = {key: value for key, value in row.items() if key != fields["frames"]}
    record[fields["text"]] = tokens.text
    frame = row.get(fields["frame"])
    if frame in NULL_SPELLINGS and row.get(fields["target_tokens"]) in ([], "[]", frame):
        return record | dict.fromkeys(fields[key] for key in ("frame", "target", "lu")), []
    record[fields["target"]] = _target(row, fields, tokens, may_lack_target)
    if fields["tags"] in row:
        record[fields["elements"]] = _roles(row, fields, tokens)
    elif not is_absent(row.get(fields["elements"])):
        # Its offsets could count tokens or characters.
        raise Malformed(
            f'a row with "{fields["tokens"]}" gives its roles as BIO tags, but {fields.lacking("tags", row)}'
        )
    return record, _parts_of_speech(row, fields["pos"], tokens)


def _parts_of_speech(row: Record, key: str, tokens: Tokens) -> list[tuple[int, int, str]]:
    """Only a tag for each token counts. Under the same key, many files have the part of speech of the target."""
    tags = _entries(row, key) if isinstance(row.get(key), list | str) else []
    if len(tags) != len(tokens.forms):
        return []
    return [(*tokens.word(at), tag) for at, tag in enumerate(tags) if isinstance(tag, str) and tag not in ("", "_")]


def _target(row: Record, fields: Fields, tokens: Tokens, may_be_absent: bool) -> Any:
    key = fields["target_tokens"]
    if key not in row:
        quoted = row.get(fields["target"])
        if isinstance(quoted, str) and quoted.strip() in tokens.text:
            return quoted
        if is_absent(quoted) and (may_be_absent or fields["lu"] in row):
            return None
        raise Malformed(fields.lacking("target_tokens", row))
    numbers = [expect(number, int, f'each of "{key}"') for number in _entries(row, key, of_numbers=True)]
    if len(set(numbers)) < len(numbers):
        raise Malformed(
            f'"{key}" names a token twice; give the numbers of the target\'s tokens, and not a 0 or 1 for each'
        )
    if not numbers and not may_be_absent and _is_given(row.get(fields["frame"])):
        raise Malformed(f'"{key}" is empty; give the numbers of the target\'s tokens, counted from 0')
    return [list(piece) for piece in tokens.span(numbers)]


def _roles(row: Record, fields: Fields, tokens: Tokens) -> list[Record]:
    key = fields["tags"]
    tags = [expect(tag, str, f'each of "{key}"').strip() for tag in _entries(row, key)]
    if tags and len(tags) != len(tokens.forms):
        raise Malformed(f'"{key}" has {len(tags)} tags for {len(tokens.forms)} tokens; give one tag for each token')
    runs = role_runs([(tokens.line, tag) for tag in tags], tokens.source)
    return [{fields["name"]: role, fields["span"]: list(tokens.piece(first, last))} for role, first, last in runs]


def _is_given(value: Any) -> bool:
    return not is_absent(value) and value not in NAN_SPELLINGS


def _entries(row: Record, key: str, of_numbers: bool = False) -> list[Any]:
    """Return a list. In a table's cell it is JSON, Python's spelling, or entries with spaces between them."""
    value = row[key]
    if not _is_given(value):
        return []
    if isinstance(value, str):
        text, value = value.strip(), value.split()
        if text.startswith(("[", "(", "array(")) and text.endswith(("]", ")")):
            with suppress(Malformed):
                value = embedded(text, f'"{key}"')
        elif of_numbers:
            value = embedded(f"[{text}]", f'"{key}"')
    return [value] if of_numbers and isinstance(value, int | float) else expect(value, list, f'"{key}"')
