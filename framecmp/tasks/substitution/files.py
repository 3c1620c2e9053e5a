"""The files of lexical substitution, and how the two rule sets read their substitutes and guesses."""

from __future__ import annotations

import re
import string
from collections import Counter
from typing import NamedTuple
from unicodedata import normalize

from framecmp.files.source import Source
from framecmp.files.tables import split_tabs
from framecmp.notices import quote
from framecmp.tasks.common import WRONG_WAY_ROUND, check_answered, first_of_each, instance_lines

# The EVALITA guidelines print $ for the spaces, and once glue the ID to the item.
_SEPARATOR = re.compile(r"(:::?)[ \t$]?")
_GLUED = re.compile(r"(.+\.[A-Za-z]+)([0-9]+)")
_COUNTED = re.compile(r"(.*\s[0-9]{1,9})?\s*")
_ENTRY = re.compile(r"(.*)\s([0-9]{1,9})(\W*)")  # Substitute, count, stray marks.
_LEGACY_ENTRY = re.compile(r"(.*) ([0-9]{1,9})[^0-9]*")
_LEGACY_CHARACTERS = string.ascii_letters + string.digits + "_'- "


class Line(NamedTuple):
    line: int
    item: str
    id: str
    separator: str
    entries: list[str]  # What stands between the semicolons, without empty entries at the end.


# How many annotators gave each substitute, and the most frequent one unless there is a tie.
Substitutes = tuple[Counter[str], str | None]


def read_pair(gold_file: Source, answer_file: Source, legacy: bool) -> tuple[dict[str, Line], dict[str, Line]]:
    """Return both files' lines, by the name that pairs them. The legacy rules use the ID alone, and skip bad lines."""
    golds, systems = _read_lines(gold_file, False), _read_lines(answer_file, skip_malformed=legacy)
    counted = [line for line in systems if line.entries and all(map(_COUNTED.fullmatch, line.entries))]
    if 2 * len(counted) > len(systems):
        raise answer_file.error(counted[0].line, f"the answers have counts, as a gold file does; {WRONG_WAY_ROUND}")
    entries = [entry for line in golds for entry in line.entries]
    if entries and not any(re.search(r"\s[0-9]", entry) for entry in entries):
        raise gold_file.error(golds[0].line, f"no substitute of the gold has a count; {WRONG_WAY_ROUND}")
    for lines, source in ((golds, gold_file), (systems, answer_file)) if legacy else ():
        if line := _with_shared_id(lines):
            problem = f"{quote(line.item)} and an earlier word share the ID {line.id}, and the legacy rules pair by ID"
            raise source.error(line.line, f"{problem}; use --rules spec, or number the items through")
    # IDs may restart in the answers alone, if those cover many words and the gold covers only one.
    has_more_words = {line.item for line in golds} < {line.item for line in systems}
    by_word = _with_shared_id(golds) or (has_more_words and _with_shared_id(systems))
    gold, answers = (
        first_of_each(((f"{line.item} {line.id}" if by_word else line.id, line.line, line) for line in lines), source)
        for lines, source in ((golds, gold_file), (systems, answer_file))
    )
    check_answered(gold, answers, gold_file, answer_file)
    for name, line in answers.items():
        if name in gold and line.item != gold[name].item:
            answer_file.count(line.line, "answers whose lemma is not the gold's, matched by ID all the same")
    return gold, answers


def _read_lines(source: Source, skip_malformed: bool) -> list[Line]:
    lines, written = [], instance_lines(source, "that goes after --contexts")
    skip_malformed = skip_malformed and any("::" in text for _, text in written)
    for number, text in written:
        parts = _SEPARATOR.split("\t".join(split_tabs(text)) if text[0] == '"' else text, maxsplit=1)
        names = parts[0].replace("$", " ").split()
        if len(names) == 1 and (glued := _GLUED.fullmatch(names[0])):
            names = list(glued.groups())
        if len(parts) == 3 and len(names) > 1:
            listed = parts[2].replace("\t", " ").rstrip(";")
            entries = listed.split(";") if listed.replace(";", "").strip() else []
            lines.append(Line(number, normalize("NFC", " ".join(names[:-1])), names[-1], parts[1], entries))
        elif skip_malformed:
            source.count(number, "malformed lines, which the legacy rules skip")
        else:
            raise source.error(number, f"expected `lemma.pos id :: a;b`, found {quote(text)}")
    return lines


def _with_shared_id(lines: list[Line]) -> Line | None:
    """Return the first line whose ID an earlier word has too, as where IDs restart for each word."""
    words: dict[str, str] = {}
    return next((line for line in lines if words.setdefault(line.id, line.item) != line.item), None)


def spec_substitutes(line: Line, source: Source) -> Substitutes | None:
    """Read a gold line as the task describes it. Return None if it has no substitute, so that it does not count."""
    frequencies: Counter[str] = Counter()
    for at, entry in enumerate(line.entries):
        if not entry.strip():
            continue
        found = _ENTRY.fullmatch(entry.rstrip())
        # Splitting at semicolons leaves nothing of the substitute ";".
        word = found and (found[1].strip() or (";" if at and not line.entries[at - 1].strip() else ""))
        if not found or not word:
            problem = f"expected a substitute and its count, found {quote(entry)}"
            raise source.error(line.line, f"{problem}; mend it, or pass over such entries with --rules legacy")
        if found[3]:
            source.count(line.line, "marks after a count, which are ignored")
        if word != "pn" and (count := int(found[2])):
            frequencies[normalize("NFC", word)] += count
    if not frequencies:
        return None
    (best, count), *rest = frequencies.most_common(2)
    return frequencies, None if rest and rest[0][1] == count else best


def spec_guesses(line: Line) -> list[str]:
    return list(dict.fromkeys(normalize("NFC", entry.strip()) for entry in line.entries if entry.strip()))


def legacy_substitutes(line: Line, source: Source) -> Substitutes | None:
    """Read a gold line as SemEval-2007's score.pl does. Return None if it does not count."""
    entries = [entry for entry in line.entries if "pn" not in entry]
    while entries and not entries[-1].strip():
        entries.pop()
    counted = [(found[1], int(found[2])) for entry in entries if (found := _LEGACY_ENTRY.fullmatch(entry))]
    if len(entries) < 2 and not any(count > 1 and word.endswith(tuple(_LEGACY_CHARACTERS)) for word, count in counted):
        return None
    kept = [(tail.replace("'", "", 1), count) for word, count in counted if len(tail := _ascii_tail(word)) > 1]
    if len(kept) < sum(bool(entry.strip()) for entry in entries):
        source.count(line.line, "gold items with an entry that the legacy rules pass over")
    frequencies: Counter[str] = Counter()
    for word, count in dict(kept).items():
        frequencies[word.replace("-", " ")] += count
    has_mode = kept and all(count != kept[0][1] for _, count in kept[1:])
    return frequencies, kept[0][0] if has_mode else None


def _ascii_tail(word: str) -> str:
    """Return what score.pl keeps of a substitute: the part after the last character that its pattern does not know."""
    return word.removeprefix(word.rstrip(_LEGACY_CHARACTERS)).lstrip("'- ")


def legacy_guesses(line: Line) -> list[str]:
    return [re.sub("^non[- ]", "non", guess).replace("-", " ").replace("'", "", 1) for guess in line.entries]


RULE_SETS = {"spec": (spec_substitutes, spec_guesses), "legacy": (legacy_substitutes, legacy_guesses)}
