"""Helpers that the three tasks share."""

from __future__ import annotations

import math
import re
from collections.abc import Callable, Collection, Iterable
from dataclasses import asdict, dataclass
from typing import Any, TypeVar

from framecmp.errors import MismatchError
from framecmp.files.source import Source, StrPath, check_one_stdin
from framecmp.notices import Notices, quote

_Key = TypeVar("_Key")
_Value = TypeVar("_Value")

WRONG_WAY_ROUND = "are gold and system the wrong way round? GOLD comes first"

_COLUMN_WORDS = (
    "id qid key gold system answer pred predicted prediction label name item word lemma lexelt target token instance "
    "pos sense synset tag weight score confidence substitute guess guesses count doc document query run mention text "
    "start beg begin end offset entity kb link type kind genre"
)
_HEADER = rf"(?!.*\d)(?:[\W_]*(?:{'|'.join(_COLUMN_WORDS.split())})s?)+[\W_]*$"
_COMMENT_OR_HEADER = re.compile(rf'[\s"]*#|{_HEADER}', re.IGNORECASE)
_NUMBERED_HEADER = re.compile(r'"?(?:0"?\s+"?1|V1"?\s+"?V2|Column1"?\s+"?Column2)(?:"?\s+"?(?:V|Column)?\d)*"?\s*')
_TOTALS = re.compile(
    r'\W*(?:grand |sub)?(?:totals?|sum|mean|average|overall)(?: \w+:)?(?:[\s":][\s\d":.,%-]*)?', re.IGNORECASE
)


@dataclass(frozen=True)
class FlatResult:
    def to_dict(self) -> dict[str, Any]:
        """Return what the command prints with `--json`."""
        return {name: value for name, value in asdict(self).items() if value is not None}


def open_pair(gold: StrPath, system: StrPath, *other_inputs: StrPath | None) -> tuple[Source, Source, Notices]:
    check_one_stdin(gold, system, *other_inputs)
    notices = Notices()
    return Source(gold, notices), Source(system, notices), notices


def grouped(values: Iterable[_Value], key: Callable[[_Value], _Key]) -> dict[_Key, list[_Value]]:
    groups: dict[_Key, list[_Value]] = {}
    for value in values:
        groups.setdefault(key(value), []).append(value)
    return groups


def instance_lines(source: Source) -> list[tuple[int, str]]:
    """Return the numbered lines, without comments, headers and rows of totals."""
    lines = list(source.lines())
    passed_over = {line for line, text in lines if _COMMENT_OR_HEADER.match(text)}
    rest = [(line, text) for line, text in lines if line not in passed_over]
    # pandas and R number the columns that have no names. But `0 1` is an instance if all IDs are numbers.
    if len(rest) > 1 and _NUMBERED_HEADER.fullmatch(rest[0][1]) and not re.match(r'"?V?\d+"?\s', rest[1][1]):
        passed_over.add(rest[0][0])
    # In lower case "total" is also a word with senses, unless it stands only on the last line.
    totals = {line: text for line, text in rest if _TOTALS.fullmatch(text)}
    is_only_last = len(totals) == 1 and rest[-1][0] in totals
    passed_over.update(line for line, text in totals.items() if is_only_last or not text.islower())
    for line in sorted(passed_over):
        source.count(line, "comments, headers and rows of totals, not counted")
    return [(line, text) for line, text in rest if line not in passed_over]


def number(text: str) -> float | None:
    """Return the text as a number, or None if it is not a plain, finite one."""
    try:
        value = float(text)
    except ValueError:
        return None
    return value if math.isfinite(value) and "_" not in text else None


def check_shared(
    what: str, gold_ids: Collection[str], system_ids: Collection[str], gold: Source, system: Source
) -> None:
    """Refuse files that are empty or have no ID in common, and warn if they seem to be swapped."""
    if not gold_ids:
        raise gold.error(1, f"the gold holds no {what} to score; check that it is the right file")
    if not system_ids:
        raise system.error(1, f"the file holds no {what}; check that it is the right file")
    shared = len(set(gold_ids) & set(system_ids))
    if not shared:
        raise MismatchError(
            system.name,
            1,
            f"gold and system have no {what} ID in common: the gold starts with {quote(next(iter(gold_ids)))} "
            f"and the system with {quote(next(iter(system_ids)))}; check that both are for the same data",
        )
    if shared == len(gold_ids) and len(system_ids) > 1.1 * shared + 1:
        gold.notices.add(f"the system has {len(system_ids)} {what}s and the gold only {shared}; {WRONG_WAY_ROUND}")


def check_no_commas(
    guesses: list[str], credit: Callable[[str], float], separator: str, source: Source, line: int
) -> None:
    """Refuse a guess that earns nothing, but would if it were split at its commas."""
    for guess in guesses:
        if "," in guess and not credit(guess) and any(credit(part.strip()) for part in guess.split(",")):
            raise source.error(line, f"{quote(guess)} would count as one guess; use {separator} in place of commas")
