"""A tagger's row: the tokens, a frame, the numbers of the target's tokens, and a BIO tag for each token."""

from __future__ import annotations

from contextlib import suppress
from typing import Any

from framecmp import limits
from framecmp.errors import Malformed
from framecmp.files.source import Source
from framecmp.formats.format import TAGGER_KEYS, Fields
from framecmp.formats.tokens import Tokens, role_runs
from framecmp.formats.values import NAN_SPELLINGS, NULL_SPELLINGS, Record, T, each_of, embedded, expect, is_absent


def is_tagger_row(record: Record, fields: Fields) -> bool:
    """A record of jsonl may keep its tokens too. It is a tagger's row only if it needs them for a span or its text."""
    if fields and any(fields.get(key) for key in TAGGER_KEYS):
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
    if not (forms := _entries(row, fields["tokens"], str)):
        raise Malformed(f'"{fields["tokens"]}" is empty; give the words of the sentence')
    source.check_size(line, len(forms), limits.SENTENCE_WORDS, "words")
    tokens = Tokens(forms, source, line)
    record = {key: value for key, value in row.items() if key != fields["frames"]} | {fields["text"]: tokens.text}
    frame = row.get(fields["frame"])
    if frame in NULL_SPELLINGS and row.get(fields["target_tokens"]) in ([], "[]", frame):
        return record | dict.fromkeys(fields[key] for key in ("frame", "target", "lu")), []
    record[fields["target"]] = _target(row, fields, tokens, may_lack_target)
    if fields["tags"] in row:
        record[fields["elements"]] = _roles(row, fields, tokens)
    elif not is_absent(row.get(fields["elements"])):  # Its offsets could count tokens or characters.
        raise Malformed(f"a tagger's row gives its roles as BIO tags, but {fields.lacking('tags', row)}")
    # Only a tag for each token counts. Under the same key, many files have the part of speech of the target.
    pos = _entries(row, fields["pos"], object) if isinstance(row.get(fields["pos"]), list | str) else []
    tags = enumerate(pos if len(pos) == len(forms) else ())
    return record, [(*tokens.word(at), tag) for at, tag in tags if isinstance(tag, str) and tag not in ("", "_")]


def _target(row: Record, fields: Fields, tokens: Tokens, may_be_absent: bool) -> Any:
    key, quoted = fields["target_tokens"], row.get(fields["target"])
    if key not in row:
        if isinstance(quoted, str) and quoted.strip() in tokens.text:
            return quoted
        if is_absent(quoted) and (may_be_absent or fields["lu"] in row):
            return None
        raise Malformed(fields.lacking("target_tokens", row))
    numbers = _entries(row, key, int)
    if len(set(numbers)) < len(numbers) or not (numbers or may_be_absent or _is_missing(row.get(fields["frame"]))):
        problem = "names a token twice" if numbers else "is empty"
        raise Malformed(f'"{key}" {problem}; give the numbers of the target\'s tokens, counted from 0')
    return [list(piece) for piece in tokens.span(numbers)]


def _roles(row: Record, fields: Fields, tokens: Tokens) -> list[Record]:
    tags = _entries(row, key := fields["tags"], str)
    if tags and len(tags) != len(tokens.forms):
        raise Malformed(f'"{key}" has {len(tags)} tags for {len(tokens.forms)} tokens; give one tag for each token')
    runs = role_runs([(tokens.line, tag.strip()) for tag in tags], tokens.source)
    return [{fields["name"]: role, fields["span"]: list(tokens.piece(first, last))} for role, first, last in runs]


def _is_missing(value: Any) -> bool:
    return is_absent(value) or value in NAN_SPELLINGS


def _entries(row: Record, key: str, kind: type[T]) -> list[T]:
    """Return a list. In a table's cell it is JSON, Python's spelling, or entries with spaces between them."""
    value = [] if _is_missing(row[key]) else row[key]
    if isinstance(value, str):
        text, value = value.strip(), value.split()
        if text.startswith(("[", "(", "array(")) and text.endswith(("]", ")")):
            with suppress(Malformed):
                value = embedded(text, f'"{key}"')
        elif kind is int:
            value = embedded(f"[{text}]", f'"{key}"')
    if kind is object:
        return expect(value, list, f'"{key}"')
    return each_of([value] if kind is int and isinstance(value, int | float) else value, key, kind)
