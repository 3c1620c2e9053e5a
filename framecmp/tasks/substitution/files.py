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
from framecmp.tasks.common import WRONG_WAY_ROUND, check_shared, instance_lines

# The EVALITA guidelines print $ for the spaces, and once glue the ID to the item.
_SEPARATOR = re.compile(r"(:::?)[ \t$]?")
_GLUED = re.compile(r"(.+\.[A-Za-z]+)([0-9]+)")
_COUNTED = re.compile(r".*\s[0-9]{1,9}")
_ENTRY = re.compile(r"(.*)\s([0-9]{1,9})(\W*)")  # Substitute, count, stray marks.
_LEGACY_ENTRY = re.compile(r"(.*) ([0-9]{1,9})[^0-9]*")
_LEGACY_CHARACTERS = string.ascii_letters + string.digits + "_'- "
_EXPECTED = "`lemma.pos id :: a;b`"


class Line(NamedTuple):
    number: int
    item: str
    id: str
    separator: str
    entries: list[str]  # What stands between the semicolons, without empty entries at the end.


# How many annotators gave each substitute, and the most frequent one unless there is a tie.
Substitutes = tuple[Counter[str], str | None]


def read_pair(gold_file: Source, answer_file: Source, legacy: bool) -> tuple[dict[str, Line], dict[str, Line]]:
    """Return both files' lines, by the name that pairs them. The legacy rules use the ID alone, and skip bad lines."""
    gold = _read_lines(gold_file)
    _check_is_gold(gold, gold_file)
    answers = _read_lines(answer_file, skip_malformed=legacy)
    # IDs may restart in the answers alone, if those cover many words and the gold covers only one.
    has_more_words = {line.item for line in gold} < {line.item for line in answers}
    by_word = not legacy and (_ids_restart(gold) or (has_more_words and _ids_restart(answers)))
    if legacy:
        _check_no_shared_id(gold, gold_file)
        _check_no_shared_id(answers, answer_file)
    pair = _named(gold, by_word, gold_file), _named(answers, by_word, answer_file)
    _check_pair(*pair, gold_file, answer_file)
    return pair


def _read_lines(source: Source, skip_malformed: bool = False) -> list[Line]:
    if source.first_character() == "<":
        raise source.error(1, f"expected lines such as {_EXPECTED}, found XML; that goes after --contexts")
    lines, written = [], instance_lines(source)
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
            raise source.error(number, f"expected {_EXPECTED}, found {quote(text)}")
    if written and not lines:
        number, text = written[0]
        raise source.error(number, f"expected {_EXPECTED}, found {quote(text)}, and no line is as expected")
    return lines


def _ids_restart(lines: list[Line]) -> bool:
    return len({line.id for line in lines}) < len({(line.item, line.id) for line in lines})


def _named(lines: list[Line], by_word: bool, source: Source) -> dict[str, Line]:
    """Index the lines by their ID, or by their word and ID. Of lines with the same name, the first is kept."""
    found: dict[str, Line] = {}
    for line in lines:
        if found.setdefault(f"{line.item} {line.id}" if by_word else line.id, line) is not line:
            source.count(line.number, "repeated IDs, not counted")
    return found


def _check_no_shared_id(lines: list[Line], source: Source) -> None:
    words: dict[str, str] = {}
    for line in lines:
        if (first := words.setdefault(line.id, line.item)) != line.item:
            problem = f"{quote(first)} and {quote(line.item)} share the ID {line.id}, and the legacy rules pair by ID"
            raise source.error(line.number, f"{problem}; use --rules spec, or number the items through")


def _check_is_gold(lines: list[Line], source: Source) -> None:
    """Refuse a gold in which most lines have no counts, since it is probably the answers."""
    filled = [line for line in lines if line.entries]
    bare = [line for line in filled if not any(re.search(r"\s[0-9]", entry) for entry in line.entries)]
    if 2 * len(bare) > len(filled):
        found = quote(";".join(bare[0].entries))
        raise source.error(bare[0].number, f"expected a substitute and its count, found {found}; {WRONG_WAY_ROUND}")


def _has_counts(line: Line) -> bool:
    return bool(line.entries) and all(_COUNTED.fullmatch(entry.rstrip()) for entry in line.entries if entry.strip())


def _check_pair(gold: dict[str, Line], answers: dict[str, Line], gold_file: Source, answer_file: Source) -> None:
    counted = [line for line in answers.values() if _has_counts(line)]
    if 2 * len(counted) > len(answers):
        raise answer_file.error(counted[0].number, f"the answers have counts, as a gold file does; {WRONG_WAY_ROUND}")
    check_shared("item", gold, answers, gold_file, answer_file)
    for name, line in answers.items():
        if name not in gold:
            answer_file.count(line.number, "answers to items that are not in the gold, not counted")
        elif line.item != gold[name].item:
            answer_file.count(line.number, "answers whose lemma is not the gold's, matched by ID all the same")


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
            raise source.error(line.number, f"{problem}; mend it, or pass over such entries with --rules legacy")
        if found[3]:
            source.count(line.number, "marks after a count, which are ignored")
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
        source.count(line.number, "gold items with an entry that the legacy rules pass over")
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
