"""What the three tasks share: their options, their files of lines, and joining a key with its answers."""

from __future__ import annotations

import math
import re
from collections.abc import Callable, Collection, Iterable, Mapping
from dataclasses import asdict
from typing import Any, TypeVar

from framecmp.errors import MismatchError
from framecmp.files.source import Source, StrPath
from framecmp.notices import Notices, quote
from framecmp.options import RULES, Options, option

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


class TaskOptions(Options):
    verbose: bool = option(False, "Also list each item.", short="-v")
    rules: str = option("spec", "spec follows the task's description. legacy copies its scorer's quirks.", RULES)

    def open(self, gold: StrPath, system: StrPath) -> tuple[Source, Source, Notices]:
        self.check_one_stdin(gold, system)
        notices = Notices()
        return Source(gold, notices), Source(system, notices), notices


class FlatResult:
    def to_dict(self: Any) -> dict[str, Any]:
        """Return what the command prints with `--json`."""
        return {name: value for name, value in asdict(self).items() if value is not None}


def instance_lines(source: Source, if_xml: str) -> list[tuple[int, str]]:
    """Return the numbered lines, without comments, headers and rows of totals. `if_xml` is advice for that error."""
    if source.first_character() == "<":
        raise source.error(1, f"expected a line for each item, found XML; {if_xml}")
    lines = list(source.lines())
    passed_over = {line for line, text in lines if _COMMENT_OR_HEADER.match(text)}
    rest = [each for each in lines if each[0] not in passed_over]
    # pandas and R number the columns that have no names. But `0 1` is an instance if all IDs are numbers.
    if len(rest) > 1 and _NUMBERED_HEADER.fullmatch(rest[0][1]) and not re.match(r'"?V?\d+"?\s', rest[1][1]):
        passed_over.add(rest[0][0])
    # In lower case "total" is also a word with senses, unless it stands only on the last line.
    totals = {line: text for line, text in rest if _TOTALS.fullmatch(text)}
    is_only_last = len(totals) == 1 and rest[-1][0] in totals
    passed_over.update(line for line, text in totals.items() if is_only_last or not text.islower())
    for line in sorted(passed_over):
        source.count(line, "comments, headers and rows of totals, not counted")
    return [each for each in rest if each[0] not in passed_over]


def number(text: str) -> float | None:
    """Return the text as a number, or None if it is not a plain, finite one."""
    try:
        value = float(text)
    except ValueError:
        return None
    return value if math.isfinite(value) and "_" not in text else None


def first_of_each(entries: Iterable[tuple[str, int, _Value]], source: Source) -> dict[str, _Value]:
    """Index entries, each with its name and its line. Of those with one name, the first stands."""
    found: dict[str, _Value] = {}
    for name, line, entry in entries:
        if found.setdefault(name, entry) is not entry:
            source.count(line, "repeated instances, not counted")
    return found


def check_shared(what: str, golds: Collection[str], systems: Collection[str], gold: Source, system: Source) -> None:
    """Refuse files that are empty or have no ID in common, and warn if they seem to be swapped."""
    for source, ids in (gold, golds), (system, systems):
        if not ids:
            raise source.error(1, f"the file holds no {what}; check that it is the right file")
    shared = sum(name in golds for name in systems)
    if not shared:
        firsts = f"the gold starts with {quote(next(iter(golds)))} and the system with {quote(next(iter(systems)))}"
        problem = f"gold and system have no {what} ID in common: {firsts}; check that both are for the same data"
        raise MismatchError(system.name, 1, problem)
    if shared == len(golds) and len(systems) > 1.1 * shared + 1:
        gold.notices.add(f"the system has {len(systems)} {what}s and the gold only {shared}; {WRONG_WAY_ROUND}")


def check_answered(key: Collection[str], answers: Mapping[str, Any], key_file: Source, answer_file: Source) -> None:
    """As `check_shared`, and count the answers that the key has no instance for. Each has its `line`."""
    check_shared("instance", key, answers, key_file, answer_file)
    for name, answer in answers.items():
        if name not in key:
            answer_file.count(answer.line, "answers whose ID the gold lacks, not counted")


def check_no_commas(
    guesses: list[str], credit: Callable[[str], float], separator: str, source: Source, line: int
) -> None:
    """Refuse a guess that earns nothing, but would if it were split at its commas."""
    for guess in guesses:
        if "," in guess and not credit(guess) and any(credit(part.strip()) for part in guess.split(",")):
            raise source.error(line, f"{quote(guess)} would count as one guess; use {separator} in place of commas")
