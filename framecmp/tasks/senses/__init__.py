"""Word sense disambiguation, scored as in Senseval."""

from __future__ import annotations

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from functools import partial
from math import fsum
from operator import mul
from typing import Any
from unicodedata import normalize

from framecmp.assignment import by_key
from framecmp.counts import Counts
from framecmp.errors import UsageError, check_choice
from framecmp.files.source import Source, StrPath
from framecmp.notices import quote
from framecmp.options import documents_keywords, input_option, option
from framecmp.signature import signature
from framecmp.tasks.common import FlatResult, TaskOptions, check_no_commas
from framecmp.tasks.senses.files import FORMATS, SenseMap, Tagged, read_pair

_POS_OF_TAG = re.compile(r"%([1-5]):|^(?:bn:|wn:)?[0-9]{8}-?([nvars])$")  # A sense key, or a synset's ID.
_POS_OF_WORD = re.compile(r"[-._#](n|v|a|r|s|j|noun|verb|adj|adv)$", re.IGNORECASE)
_POS_MARKS = {"n": "n 1 noun", "v": "v 2 verb", "a": "a 3 5 s j adj", "r": "r 4 adv"}
_POS = {mark: pos for pos, marks in _POS_MARKS.items() for mark in marks.split()}
_NO_POS = "unknown"


class WsdOptions(TaskOptions):
    sensemap: StrPath | None = input_option("The hierarchy of senses, for --grain coarse or mixed.")
    grain: str = option(
        "fine",
        "fine needs the exact sense. coarse needs the same top-level sense. mixed also accepts a narrower sense, "
        "and gives part of the credit for a broader one.",
        ("fine", "coarse", "mixed"),
    )
    minimal: bool = option(False, "Leave out the instances that have several correct tags.")
    format: str | None = option(None, "The format of both files. By default it is recognised.", tuple(FORMATS))
    by: str | Sequence[str] = option(
        (), "Add the figures of each part of speech (pos), each dataset, or both.", metavar="pos|dataset", repeats=True
    )


@dataclass(frozen=True)
class SenseItem:
    """One instance, with its tags on each side. `correct` is its credit and `attempted` its weight, from 0 to 1."""

    id: str
    key: list[str]
    answer: list[str]
    correct: float
    attempted: float
    context: str


@dataclass(frozen=True)
class SenseScores:
    """The figures of a set of instances.

    Attributes:
        correct: The credit that the answers earned.
        attempted: How many instances were answered. Under the legacy rules an answer may count as a fraction.
        total: The number of instances in the key.
        precision: correct / attempted.
        recall: correct / total.
        f1: The harmonic mean of precision and recall.
    """

    correct: float
    attempted: float
    total: int
    precision: float
    recall: float
    f1: float


@dataclass(frozen=True)
class WsdResult(FlatResult, SenseScores):
    """The result of `wsd`: the `correct`, `attempted`, `total`, `precision`, `recall` and `f1` of all instances.

    Attributes:
        signature: The settings that can change the score.
        by_pos: With `by="pos"`, the same figures for "n", "v", "a" and "r". Otherwise None.
        by_dataset: With `by="dataset"`, the same figures for each data set. Otherwise None.
        warnings: What was odd about the files.
        items: A `SenseItem` for each instance with `verbose=True`, and otherwise None.
    """

    signature: str
    by_pos: dict[str, SenseScores] | None = field(repr=False)
    by_dataset: dict[str, SenseScores] | None = field(repr=False)
    warnings: list[str]
    items: list[SenseItem] | None = field(repr=False)


@documents_keywords(WsdOptions)
def wsd(gold: StrPath, system: StrPath, **keywords: Any) -> WsdResult:
    """Score word sense tags against a key, as Senseval does.

    >>> result = framecmp.tasks.wsd("samples/wsd/key.txt", "samples/wsd/answers.txt")
    >>> result.correct, result.attempted, result.total
    (1.75, 3.0, 4)

    Args:
        gold: The key: lines of `item instance tag...` (senseval) or `id tag...` (unified), or lexical-sample XML.
        system: The answers, as lines in the key's format. For a key in XML, they are `item instance tag...`.

    Returns:
        A `WsdResult` with precision, recall and F1. Read its `warnings` too.

    Raises:
        InputError: A file is ill-formed. It is a `MismatchError` if the two have no instance in common.
        FileAccessError: A file cannot be read.
        UsageError: An option has an unknown value, the files need `format`, or they do not suit `grain` or `by`.
    """
    options = WsdOptions(**keywords)
    by = [options.by] if isinstance(options.by, str) else options.by or ()
    for grouping in by:
        check_choice("--by", grouping, ("pos", "dataset"))
    if options.grain != "fine" and options.sensemap is None:
        raise UsageError(f"--grain {options.grain} needs the hierarchy of senses; name it with --sensemap FILE")
    key_file, answer_file, notices = options.open(gold, system)
    senses = SenseMap(None if options.sensemap is None else Source(options.sensemap, notices))
    key, answers = read_pair(key_file, answer_file, options.format)
    if options.rules == "spec" and answers.keys() - key.keys():
        _check_spellings(key, answers, answer_file)
    if options.grain != "fine" and not any(tag in senses.ancestors for each in key.values() for tag in each.tags):
        raise UsageError(f"the sense map {options.sensemap} has no tag of the key; name the map of these senses")
    items = []
    for name, instance in key.items():
        tags = list(dict.fromkeys(map(senses.top, instance.tags))) if options.grain == "coarse" else instance.tags
        if not options.minimal or len(tags) == 1:
            answer = answers.get(name) or Tagged(0, [])
            credit = partial(senses.credit, options.grain, dict.fromkeys(tags), instance.offsets)
            if options.rules == "spec":
                check_no_commas(answer.tags, credit, "spaces", answer_file, answer.line)
            points = _points(answer, credit, always_normalise=options.rules == "spec")
            items.append(SenseItem(name, tags, answer.tags, *points, instance.context))
    if not any(item.correct for item in items):
        notices.add("no answer is correct; check that gold and system use the same sense inventory")
    signed = {"task": "wsd", "rules": options.rules, "grain": options.grain}
    sensemap = None if options.grain == "fine" else senses.fingerprint()
    return WsdResult(
        **vars(_scores(items)),
        signature=signature({**signed, "sensemap": sensemap, "minimal": options.minimal, "format": options.format}),
        by_pos=_by_pos(items, key) if "pos" in by else None,
        by_dataset=_by_dataset(items) if "dataset" in by else None,
        warnings=notices.lines(),
        items=items if options.verbose else None,
    )


def _points(answer: Tagged, credit: Callable[[str], float], always_normalise: bool) -> tuple[float, float]:
    """Return what an answer earns, and how much of an attempt it is."""
    weights = answer.weights or [1.0] * len(answer.tags)
    largest = max(weights, default=0.0)
    if largest and weights != [1] and (always_normalise or largest > 1 or fsum(weights) > 1):
        whole = fsum(weight / largest for weight in weights)  # Unlike the plain sum, this cannot overflow.
        weights = [weight / largest / whole for weight in weights]
    attempted = 1.0 if fsum(weights) > 1 - 1e-12 else fsum(weights)
    return min(fsum(map(mul, weights, map(credit, answer.tags))), attempted), attempted


def _scores(items: list[SenseItem]) -> SenseScores:
    counts = Counts(fsum(item.correct for item in items), len(items), fsum(item.attempted for item in items))
    return SenseScores(counts.matched, counts.system, len(items), counts.precision, counts.recall, counts.f1)


def _by_dataset(items: list[SenseItem]) -> dict[str, SenseScores]:
    """A data set is the first field of a Senseval instance, or what stands before the first dot of a unified ID."""
    groups = by_key((item.id.rpartition(" ")[0] or item.id.partition(".")[0], item) for item in items)
    return {name: _scores(own) for name, own in groups.items()}


def _by_pos(items: list[SenseItem], key: dict[str, Tagged]) -> dict[str, SenseScores]:
    groups = by_key((_pos(item.id.rpartition(" ")[0], key[item.id].tags), item) for item in items)
    if list(groups) == [_NO_POS]:
        raise UsageError("--by pos needs WordNet sense keys, BabelNet IDs or words such as bank.n in the key; drop it")
    return {pos: _scores(groups[pos]) for pos in (*_POS_MARKS, _NO_POS) if pos in groups}


def _pos(word: str, tags: Sequence[str] = ()) -> str:
    found = next(filter(None, map(_POS_OF_TAG.search, tags)), None) or _POS_OF_WORD.search(word)
    return _POS[(found[1] or found[2]).lower()] if found else _NO_POS


def _check_spellings(key: dict[str, Tagged], answers: dict[str, Tagged], answer_file: Source) -> None:
    """Refuse an answer to an instance of the key that spells its word in another way, since it would not count."""
    # Where IDs restart for each word, the same ID under another lemma or part of speech is another instance.
    ids_restart = any(len({name.rpartition(" ")[2] for name in side}) < len(side) for side in (key, answers))

    def identity(name: str) -> tuple[str, str]:
        word, _, instance = name.rpartition(" ")
        return instance, normalize("NFC", _POS_OF_WORD.sub("", word)).casefold() if ids_restart else ""

    words = {identity(name): name.rpartition(" ")[0] for name in key}
    for name, answer in answers.items():
        word, _, instance = name.rpartition(" ")
        known = None if name in key else words.get(identity(name))
        if known and not (ids_restart and len({_pos(word), _pos(known)} - {_NO_POS}) == 2):
            problem = f"the key has {quote(instance)} under {quote(known)}, not {quote(word)}"
            raise answer_file.error(answer.line, f"{problem}; spell the word as the key does")
