"""Senseval keys, answers and sense maps."""

from __future__ import annotations

import hashlib
import re
from collections import Counter
from collections.abc import Callable, Container, Iterable
from dataclasses import dataclass, field
from typing import NamedTuple

from framecmp.errors import UsageError
from framecmp.files.source import Source
from framecmp.notices import quote
from framecmp.tasks.common import WRONG_WAY_ROUND, check_shared, instance_lines, number
from framecmp.tasks.lexical_sample import read_instances

FORMATS = ("senseval", "unified")

_NO_TAG = "lines without a tag, not counted"
_QUOTED = re.compile(r'(?<!\S)"((?:[^"\t]|"")*)"(?!\S)')
_KNOWN_SENSE = re.compile(r"^bn:[0-9]|%[0-9]:")  # BabelNet's IDs and WordNet's keys.
_COMMENT = re.compile(r"!!|(?<!\S)#(?!\S)")
_WEIGHT = re.compile(r"/[0-9.]+$")
_LINES = {"senseval": "`item instance tag...`", "unified": "`id tag...`"}
# Annotators give several tags now and then, but a system that does so does it often. If a smaller share of the
# answers than this has several tags, the answers may really be the key.
_FEW = 0.2

_Fields = list[str]
_Rows = list[tuple[int, _Fields]]  # Each line's number and fields.


class Tagged(NamedTuple):
    line: int
    tags: list[str]
    weights: list[float] | None  # Only if every tag has one.


@dataclass
class Key:
    """The correct tags of each instance, by the name that answers use for it."""

    tags: dict[str, list[str]] = field(default_factory=dict)
    # Only a key in XML has the rest.
    other_names: dict[str, str] = field(default_factory=dict)  # From "item id" to "item.pos id".
    numbered_senses: dict[str, dict[str, str]] = field(default_factory=dict)  # From sense numbers to offsets.
    contexts: dict[str, str] = field(default_factory=dict)


def _rows(lines: Iterable[tuple[int, str]]) -> _Rows:
    return [(line, fields) for line, text in lines if (fields := _fields(text))]


def _fields(text: str) -> _Fields:
    if '"' in text:
        text = _QUOTED.sub(lambda found: found[1].replace('""', '"'), text)
    return (_COMMENT.split(text)[0] if "!!" in text or "#" in text else text).split()


def read_pair(key_file: Source, answer_file: Source, format: str | None) -> tuple[Key, dict[str, Tagged]]:
    key = _key_from_xml(key_file) if key_file.first_character() == "<" else None
    if key and format == "unified":
        raise UsageError("lexical-sample XML is answered in Senseval's format; drop --format")
    key_rows = [] if key else _rows(instance_lines(key_file))
    if answer_file.first_character() == "<":
        raise answer_file.error(1, f"expected answer lines, found XML; {WRONG_WAY_ROUND}")
    rows = _rows(instance_lines(answer_file))
    _check_separated(key_rows, key_file)
    _check_separated(rows, answer_file)
    format = "senseval" if key else format or _guess_format(key_rows, rows)
    if format is None:
        raise UsageError(
            f"{key_file.name} and {answer_file.name} can be read as {' or as '.join(_LINES.values())}; "
            "say which, with --format senseval or --format unified"
        )
    for source, own in ((key_file, key_rows), (answer_file, rows)):
        if format == "senseval" and own and all(len(fields) == 2 for _, fields in own):
            problem = f"expected {_LINES[format]}, found only lines of two fields, such as {quote(' '.join(own[0][1]))}"
            raise source.error(own[0][0], problem + ("" if key else "; if both files are so, pass --format unified"))
    weighted_line = 0
    if key is None:
        tagged = _read_unified(key_rows, key_file) if format == "unified" else _read_senseval(key_rows, key_file, None)
        _check_no_other_header(tagged, key_file)
        weighted_line = next((entry.line for entry in tagged.values() if entry.weights), 0)
        key = Key({name: entry.tags for name, entry in tagged.items()})
    answers = _read_unified(rows, answer_file) if format == "unified" else _read_senseval(rows, answer_file, key)
    if weighted_line:
        if not any(answer.weights for answer in answers.values()):
            raise key_file.error(weighted_line, f"the key has weights and the answers have none; {WRONG_WAY_ROUND}")
        key_file.notices.add(f"{key_file.name}: the key's weights are ignored")
    check_shared("instance", key.tags, answers, key_file, answer_file)
    _check_answers(answers, key, answer_file)
    return key, answers


def _guess_format(key_rows: _Rows, answer_rows: _Rows) -> str | None:
    """Decide whether the second field is an instance's name ("senseval") or a tag ("unified").

    Return None if both readings are possible and would give different scores.
    """
    key, answers = ([fields for _, fields in rows if len(fields) > 1] for rows in (key_rows, answer_rows))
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


def _most(rows: list[_Fields], test: Callable[[_Fields], bool]) -> bool:
    return 2 * sum(map(test, rows)) > len(rows)


def _is_pair(fields: _Fields) -> bool:
    return len(fields) == 2


def _is_named_after_item(fields: _Fields) -> bool:
    """As in `art.n art.30003` and `d00 d00.s00.t01`."""
    return fields[1].startswith(fields[0].partition(".")[0] + ".")


def _check_separated(rows: _Rows, source: Source) -> None:
    single = [(line, fields[0]) for line, fields in rows if len(fields) == 1]
    # A line of one field is an instance without an answer, unless commas or the like join tags to it.
    glued = [(line, text) for line, text in single if re.search("[,;|]", text)]
    if rows and (len(single) == len(rows) or 2 * len(glued) > len(rows)):
        line, text = (glued or single)[0]
        expected = f"{' or '.join(_LINES.values())}, separated by spaces or tabs"
        raise source.error(line, f"expected {expected}; found lines of one field, such as {quote(text)}")


def _check_no_other_header(key: dict[str, Tagged], source: Source) -> None:
    """Refuse a header or a row of totals in words that are not known. Only such a line has no number in its name."""
    names = list(key)
    odd = [name for name in names if not re.search(r"\d", name)]
    if 0 < 2 * len(odd) < len(names) and set(odd) <= {names[0], names[-1]}:
        first_field = odd[0].split()[0]
        if sum(name.split()[0] == first_field for name in names) == 1:
            problem = f"{quote(odd[0])} is no ID like the others; if this is a header or a total, put # before it"
            raise source.error(key[odd[0]].line, problem)


def _check_answers(answers: dict[str, Tagged], key: Key, source: Source) -> None:
    for name, answer in answers.items():
        if name not in key.tags:
            source.count(answer.line, "answers to instances that are not in the key, not counted")
        elif answer.weights and not any(answer.weights):
            source.count(answer.line, "answers whose weights sum to 0, which are no attempt")
    several = [answer for answer in answers.values() if len(answer.tags) > 1]
    # A column of confidences would count as a second sense, and halve the score.
    scored = [answer for answer in several if _is_fraction(answer.tags[-1])]
    if 2 * len(scored) > len(answers) and not any(_is_fraction(tag) for tags in key.tags.values() for tag in tags):
        problem = f"most lines end in a number such as {scored[0].tags[-1]}, which is no sense; drop that column"
        raise source.error(scored[0].line, problem)
    is_whole = answers.keys() >= key.tags.keys() and all(len(tags) == 1 for tags in key.tags.values())
    if is_whole and 0 < sum(not answer.weights for answer in several) < _FEW * len(answers):
        source.notices.add(f"a few answers have several tags and no line of the key has; {WRONG_WAY_ROUND}")


def _is_fraction(tag: str) -> bool:
    return not tag.isdigit() and number(tag) is not None


def _key_from_xml(source: Source) -> Key:
    key = Key()
    for instance in read_instances(source):
        plain = f"{instance.item} {instance.id}"
        name = f"{instance.item}.{instance.pos} {instance.id}" if instance.pos else plain
        if instance.senses and "\ufffd" in "".join([name, *instance.senses]):
            raise source.error(instance.line, "this instance's ID or sense has a stray byte; save the file as UTF-8")
        if instance.senses and name in key.tags:
            source.count(instance.line, "repeated instances, not counted")
        elif instance.senses:
            key.tags[name] = list(instance.senses)
            key.other_names.setdefault(plain, name)
            key.numbered_senses[name] = dict(zip(instance.sense_numbers, instance.senses, strict=True))
            key.contexts[name] = instance.marked_context
    if not key.tags:
        raise source.error(1, "no instance has an <answer>, so this XML is no key; name the key file")
    return key


def _read_unified(rows: _Rows, source: Source) -> dict[str, Tagged]:
    """Read lines of `id tag...`, and merge those with one ID."""
    found: dict[str, Tagged] = {}
    for line, (name, *tags) in rows:
        if any("/" in tag and number(tag.rpartition("/")[2]) is not None for tag in tags):
            raise source.error(line, "expected `id tag...` without weights, since the key is in the unified format")
        if tags:
            found.setdefault(name, Tagged(line, [], None)).tags.extend(tags)
        else:
            source.count(line, _NO_TAG)
    return {name: Tagged(line, list(dict.fromkeys(tags)), None) for name, (line, tags, _) in found.items()}


def _read_senseval(rows: _Rows, source: Source, key: Key | None) -> dict[str, Tagged]:
    """Read the answers to `key`, or without one, the key itself."""
    found: dict[str, Tagged] = {}
    key_tags = None if key is None else {tag for tags in key.tags.values() for tag in tags}
    for line, fields in rows:
        if len(fields) < 2:
            raise source.error(line, f"expected an item, an instance ID and sense tags, found {quote(fields[0])}")
        name = " ".join(fields[:2])
        name = key.other_names.get(name, name) if key else name
        pairs = [_weighted(tag, key_tags, source, line) for tag in fields[2:]]
        if not pairs:
            source.count(line, _NO_TAG)
        elif name in found:
            source.count(line, "repeated instances, not counted")
        else:
            weights = [weight for _, weight in pairs if weight is not None]
            found[name] = Tagged(line, [tag for tag, _ in pairs], weights if len(weights) == len(pairs) else None)
    return found


def _weighted(written: str, key_tags: Container[str] | None, source: Source, line: int) -> tuple[str, float | None]:
    """Split off a weight. A slash may also be part of a tag, as in input/output and WordNet's 24/7%1:28:00::"""
    tag, slash, rest = written.rpartition("/")
    weight = number(rest) if slash else None
    if not slash or "%" in rest[:-1] or (weight is None if key_tags is None else written in key_tags):
        return written, None
    if not tag or weight is None or weight < 0:
        raise source.error(line, f"expected a tag and, after the /, a weight from 0 up; found {quote(written)}")
    return tag, weight


class SenseMap:
    """Each tag's ancestors, nearest first, with the share of the ancestor that the tag makes up."""

    def __init__(self, source: Source) -> None:
        self._ancestors: dict[str, dict[str, float]] = {}
        for line, (tag, *chain) in _rows(each for each in source.lines() if not each[1].startswith("#")):
            if len(chain) % 2:
                raise source.error(line, "expected a tag, then pairs of a number of children and a parent")
            ancestors, share = {}, 1.0
            for children, parent in zip(chain[::2], chain[1::2], strict=True):
                count = source.integer(children, line, "the number of children")
                if count < 1:
                    raise source.error(line, f"expected at least 1 child of {parent}, found {count}")
                share /= count
                ancestors[parent] = share
            if self._ancestors.setdefault(tag, ancestors) != ancestors:
                raise source.error(line, f"an earlier line gives {quote(tag)} other ancestors; keep one of the two")
        if not self._ancestors:
            raise source.error(1, "the sense map is empty; check that it is the right file")
        self.fingerprint = hashlib.sha256(ascii(sorted(self._ancestors.items())).encode()).hexdigest()[:8]

    def __contains__(self, tag: str) -> bool:
        return tag in self._ancestors

    def top(self, tag: str) -> str:
        return next(reversed(self._ancestors.get(tag, {})), tag)

    def mixed_credit(self, answer: str, correct: str) -> float:
        if answer == correct or correct in self._ancestors.get(answer, {}):
            return 1.0
        return self._ancestors.get(correct, {}).get(answer, 0.0)
