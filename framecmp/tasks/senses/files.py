"""Senseval keys, answers and sense maps."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Callable, Collection, Container, Iterable, Iterator, Mapping
from itertools import accumulate
from operator import truediv
from typing import NamedTuple

from framecmp.errors import UsageError
from framecmp.files.source import Source
from framecmp.notices import quote
from framecmp.tasks.common import WRONG_WAY_ROUND, check_answered, first_of_each, instance_lines, number
from framecmp.tasks.lexical_sample import read_instances

FORMATS = {"senseval": "`item instance tag...`", "unified": "`id tag...`"}

_QUOTED = re.compile(r'(?<!\S)"((?:[^"\t]|"")*)"(?!\S)')
_KNOWN_SENSE = re.compile(r"^bn:[0-9]|%[0-9]:")  # BabelNet's IDs and WordNet's keys.
_COMMENT = re.compile(r"!!|(?<!\S)#(?!\S)")
_WEIGHT = re.compile(r"/[0-9.]+$")
_FEW = 0.2  # Annotators give several tags now and then. A system that does so does it in more answers than this.

_Fields = list[str]
_Rows = list[tuple[int, _Fields]]  # Each line's number and fields.


class Tagged(NamedTuple):
    """An instance of the key, or an answer."""

    line: int
    tags: list[str]
    weights: list[float] | None = None  # Only if every tag has one.
    # Only a key in XML has the rest.
    offsets: Mapping[str, str] = {}  # The tag that each sense number stands for.
    context: str = ""
    other_name: str = ""  # "item id", which an answer may write for "item.pos id".


def read_pair(key_file: Source, answer_file: Source, format: str | None) -> tuple[dict[str, Tagged], dict[str, Tagged]]:
    """Return the instances of the key and the answers, each by its name: "item id", or the unified ID."""
    is_xml = key_file.first_character() == "<"
    if is_xml and format == "unified":
        raise UsageError("lexical-sample XML is answered in Senseval's format; drop --format")
    key_rows = [] if is_xml else _rows(instance_lines(key_file, ""))
    rows = _rows(instance_lines(answer_file, WRONG_WAY_ROUND))
    format = "senseval" if is_xml else format or _guess_format(key_rows, rows)
    if format is None:
        problem = f"{key_file.name} and {answer_file.name} can be read as {' or as '.join(FORMATS.values())}"
        raise UsageError(f"{problem}; say which, with --format senseval or --format unified")
    if not is_xml:
        key = _from_rows(key_rows, key_file, format, {})
        _check_no_other_header(key, key_file)
    elif not (key := first_of_each(_from_xml(key_file), key_file)):
        raise key_file.error(1, "no instance has an <answer>, so this XML is no key; name the key file")
    answers = _from_rows(rows, answer_file, format, key)
    if weighted := next((each for each in key.values() if each.weights), None):
        if not any(answer.weights for answer in answers.values()):
            raise key_file.error(weighted.line, f"the key has weights and the answers have none; {WRONG_WAY_ROUND}")
        key_file.notices.add(f"{key_file.name}: the key's weights are ignored")
    check_answered(key, answers, key_file, answer_file)
    _check_further_tags(key, answers, answer_file)
    return key, answers


def _rows(lines: Iterable[tuple[int, str]]) -> _Rows:
    return [(line, fields) for line, text in lines if (fields := _fields(text))]


def _fields(text: str) -> _Fields:
    if '"' in text:
        text = _QUOTED.sub(lambda found: found[1].replace('""', '"'), text)
    return (_COMMENT.split(text)[0] if "!!" in text or "#" in text else text).split()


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


def _from_xml(source: Source) -> Iterator[tuple[str, int, Tagged]]:
    for instance in read_instances(source):
        plain, line, tags = f"{instance.item} {instance.id}", instance.line, list(instance.senses)
        name = f"{instance.item}.{instance.pos} {instance.id}" if instance.pos else plain
        if tags and "\ufffd" in "".join([name, *tags]):
            raise source.error(line, "this instance's ID or sense has a stray byte; save the file as UTF-8")
        if tags:
            offsets = dict(zip(instance.sense_numbers, tags, strict=True))
            yield name, line, Tagged(line, tags, None, offsets, instance.marked_context, plain)


def _from_rows(rows: _Rows, source: Source, format: str, key: dict[str, Tagged]) -> dict[str, Tagged]:
    """Read the answers to `key`, or if that is empty, the key itself."""
    width = 1 if format == "unified" else 2  # How many fields name an instance.
    tagged = [row for row in rows if len(row[1]) > width]
    for line, fields in rows:
        if len(fields) > width:
            continue
        # A line without tags is no attempt, unless commas or the like join tags to its ID.
        if not tagged or len(fields) < width or (re.search("[,;|]", fields[-1]) and " ".join(fields) not in key):
            expected = f"{FORMATS[format]} (--format {format}), separated by spaces or tabs"
            raise source.error(line, f"expected {expected}, found {quote(' '.join(fields))}")
        source.count(line, "lines without a tag, not counted")
    return _unified(tagged, source) if format == "unified" else first_of_each(_senseval(tagged, source, key), source)


def _unified(rows: _Rows, source: Source) -> dict[str, Tagged]:
    """Lines with one ID are merged."""
    found: dict[str, Tagged] = {}
    for line, (name, *tags) in rows:
        if any("/" in tag and number(tag.rpartition("/")[2]) is not None for tag in tags):
            raise source.error(line, "expected `id tag...` without weights, since the key is in the unified format")
        found.setdefault(name, Tagged(line, [])).tags.extend(tags)
    return {name: Tagged(each.line, list(dict.fromkeys(each.tags))) for name, each in found.items()}


def _senseval(rows: _Rows, source: Source, key: dict[str, Tagged]) -> Iterator[tuple[str, int, Tagged]]:
    key_tags = {tag for each in key.values() for tag in each.tags}
    names = {each.other_name: name for name, each in reversed(key.items())}
    for line, fields in rows:
        name, pairs = " ".join(fields[:2]), [_weighted(tag, key_tags, source, line) for tag in fields[2:]]
        tags, weights = [tag for tag, _ in pairs], [weight for _, weight in pairs if weight is not None]
        if key and len(weights) == len(tags) and not any(weights):
            source.count(line, "answers whose weights sum to 0, which are no attempt")
        yield names.get(name, name), line, Tagged(line, tags, weights if len(weights) == len(tags) else None)


def _weighted(written: str, key_tags: Container[str], source: Source, line: int) -> tuple[str, float | None]:
    """Split off a weight. A slash may also be part of a tag, as in input/output and WordNet's 24/7%1:28:00::"""
    tag, slash, rest = written.rpartition("/")
    weight = number(rest) if slash else None
    if not slash or "%" in rest[:-1] or (written in key_tags if key_tags else weight is None):
        return written, None
    if not tag or weight is None or weight < 0:
        raise source.error(line, f"expected a tag and, after the /, a weight from 0 up; found {quote(written)}")
    return tag, weight


def _check_no_other_header(key: dict[str, Tagged], source: Source) -> None:
    """Refuse a header or a row of totals in words that are not known. Only such a line has no number in its name."""
    names = list(key)
    odd = [name for name in names if not re.search(r"\d", name)]
    is_at_an_end = 0 < 2 * len(odd) < len(names) and set(odd) <= {names[0], names[-1]}
    if is_at_an_end and sum(name.split()[0] == odd[0].split()[0] for name in names) == 1:
        problem = f"{quote(odd[0])} is no ID like the others; if this is a header or a total, put # before it"
        raise source.error(key[odd[0]].line, problem)


def _check_further_tags(key: dict[str, Tagged], answers: dict[str, Tagged], source: Source) -> None:
    """Answers with several tags may have a column of confidences, which would halve the score. Or they are the key."""
    several = [answer for answer in answers.values() if len(answer.tags) > 1]
    scored = [answer for answer in several if _is_fraction(answer.tags[-1])]
    if 2 * len(scored) > len(answers) and not any(_is_fraction(tag) for each in key.values() for tag in each.tags):
        problem = f"most lines end in a number such as {scored[0].tags[-1]}, which is no sense; drop that column"
        raise source.error(scored[0].line, problem)
    is_whole = answers.keys() >= key.keys() and all(len(each.tags) == 1 for each in key.values())
    if is_whole and 0 < sum(not answer.weights for answer in several) < _FEW * len(answers):
        source.notices.add(f"a few answers have several tags and no line of the key has; {WRONG_WAY_ROUND}")


def _is_fraction(tag: str) -> bool:
    return not tag.isdigit() and number(tag) is not None


class SenseMap:
    """Each tag's ancestors, nearest first, with the share of the ancestor that the tag makes up."""

    def __init__(self, source: Source | None) -> None:
        self.ancestors: dict[str, dict[str, float]] = {}
        if source:
            self._read(source)

    def fingerprint(self) -> str:
        from hashlib import sha256

        return sha256(ascii(sorted(self.ancestors.items())).encode()).hexdigest()[:8]

    def _read(self, source: Source) -> None:
        for line, (tag, *chain) in _rows(each for each in source.lines() if not each[1].startswith("#")):
            counts = [source.integer(children, line, "the number of children") for children in chain[::2]]
            if len(chain) % 2 or min(counts, default=1) < 1:
                raise source.error(line, "expected a tag, then pairs of a number of children from 1 up and a parent")
            shares = list(accumulate(counts, truediv, initial=1.0))
            ancestors = dict(zip(chain[1::2], shares[1:], strict=True))
            if self.ancestors.setdefault(tag, ancestors) != ancestors:
                raise source.error(line, f"an earlier line gives {quote(tag)} other ancestors; keep one of the two")

    def top(self, tag: str) -> str:
        return next(reversed(self.ancestors.get(tag, {})), tag)

    def credit(self, grain: str, correct: Collection[str], offsets: Mapping[str, str], tag: str) -> float:
        """Return what one tag of an answer earns. In Italian it may be a sense number, which `offsets` translates."""
        tag = offsets.get(tag, tag)
        if (self.top(tag) if grain == "coarse" else tag) in correct:
            return 1.0
        if grain != "mixed":
            return 0.0
        if any(ancestor in correct for ancestor in self.ancestors.get(tag, ())):
            return 1.0
        return min(1.0, sum(self.ancestors.get(each, {}).get(tag, 0.0) for each in correct))
