"""Whether the lines of a key and its answers are `item instance tag...` or `id tag...`."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Callable, Sequence

FORMATS = ("senseval", "unified")

Fields = Sequence[str]

_KNOWN_SENSE = re.compile(r"^bn:[0-9]|%[0-9]:")  # BabelNet's IDs and WordNet's keys.
_WEIGHT = re.compile(r"/[0-9.]+$")


def guess_format(key: Sequence[Fields], answers: Sequence[Fields]) -> str | None:
    """Decide whether the second field is an instance's name ("senseval") or a tag ("unified").

    Return None if both readings are possible and would give different scores.
    """
    key, answers = ([fields for fields in rows if len(fields) > 1] for rows in (key, answers))
    seconds = Counter(first for first, _ in {(fields[0], fields[1]) for fields in key})
    answers = [fields for fields in answers if fields[0] in seconds]
    if _most(key, _is_pair) or _most(key, lambda fields: bool(_KNOWN_SENSE.search(fields[1]))):
        return "unified"
    if _most(key, lambda fields: seconds[fields[0]] > 1):
        return "senseval"
    if _most(answers, _is_pair):
        return "unified"
    # From here on, most first fields occur once in the key, and most lines of both files have three fields or more.
    rows = [*key, *answers]
    pairs = {(fields[0], fields[1]) for fields in rows}
    if len(pairs) == seconds.total() and not any(map(_is_pair, rows)):
        return "senseval"
    second_is_tag = any((fields[0], tag) in pairs for fields in rows for tag in fields[2:])
    has_weights = any(_WEIGHT.search(tag) for fields in rows for tag in fields[2:])
    answered = {(fields[0], fields[1]) for fields in answers}
    repeats_items = len(seconds) < seconds.total() or len({first for first, _ in answered}) < len(answered)
    second_is_name = has_weights or (repeats_items and not any(map(_is_pair, key)))
    if second_is_tag:
        return None if second_is_name else "unified"
    return "senseval" if second_is_name or _most(key, _is_named_after_item) else None


def _most(rows: Sequence[Fields], test: Callable[[Fields], bool]) -> bool:
    return 2 * sum(map(test, rows)) > len(rows)


def _is_pair(fields: Fields) -> bool:
    return len(fields) == 2


def _is_named_after_item(fields: Fields) -> bool:
    """As in `art.n art.30003` and `d00 d00.s00.t01`."""
    return fields[1].startswith(fields[0].partition(".")[0] + ".")
