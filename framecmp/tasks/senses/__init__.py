"""Word sense disambiguation, scored as in Senseval."""

from __future__ import annotations

import re
from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import partial
from math import fsum
from unicodedata import normalize

from framecmp.counts import Counts
from framecmp.errors import UsageError, check_choice
from framecmp.files.source import Source, StrPath
from framecmp.notices import quote
from framecmp.options import RULES
from framecmp.signature import signature
from framecmp.tasks.common import FlatResult, check_no_commas, grouped, open_pair
from framecmp.tasks.senses.files import FORMATS, Key, SenseMap, Tagged, read_pair

GRAINS = ("fine", "coarse", "mixed")
GROUPINGS = ("pos", "dataset")

_POS_OF_TAG = re.compile(r"%([1-5]):|^(?:bn:|wn:)?[0-9]{8}-?([nvars])$")  # A sense key, or a synset's ID.
_POS_OF_WORD = re.compile(r"[-._#](n|v|a|r|s|j|noun|verb|adj|adv)$", re.IGNORECASE)
_POS_MARKS = {"n": "n 1 noun", "v": "v 2 verb", "a": "a 3 5 s j adj", "r": "r 4 adv"}
_POS = {mark: pos for pos, marks in _POS_MARKS.items() for mark in marks.split()}
_NO_POS = "unknown"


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


def wsd(
    gold: StrPath,
    system: StrPath,
    *,
    sensemap: StrPath | None = None,
    grain: str = "fine",
    minimal: bool = False,
    rules: str = "spec",
    format: str | None = None,
    by: str | Sequence[str] = (),
    verbose: bool = False,
) -> WsdResult:
    """Score word sense tags against a key, as Senseval does.

    >>> result = framecmp.tasks.wsd("samples/wsd/key.txt", "samples/wsd/answers.txt")
    >>> result.correct, result.attempted, result.total
    (1.75, 3.0, 4)

    Args:
        gold: The key: lines of `item instance tag...`, lines of `id tag...`, or lexical-sample XML.
        system: The answers, as lines in the key's format. For a key in XML, they are `item instance tag...`.
        sensemap: A file with the hierarchy of senses. The coarse and mixed grains need it.
        grain: How close a sense must be: "fine", "coarse" or "mixed".
        minimal: Leave out the instances that have several correct tags.
        rules: "spec" scales an answer's weights to sum to 1. "legacy" keeps a smaller sum as part of an attempt.
        format: "senseval" or "unified", for both files. By default it is recognised from their lines.
        by: "pos", "dataset" or both, to add the figures of each part of speech or data set.
        verbose: Keep each instance in the result's `items`.

    Returns:
        A `WsdResult` with precision, recall and F1. Read its `warnings` too.

    Raises:
        InputError: A file is ill-formed. It is a `MismatchError` if the two have no instance in common.
        FileAccessError: A file cannot be read.
        UsageError: An option has an unknown value, the files need `format`, or they do not suit `grain` or `by`.
    """
    check_choice("--grain", grain, GRAINS)
    check_choice("--rules", str(rules), RULES)
    check_choice("--format", format, FORMATS)
    by = [by] if isinstance(by, str) else by or ()
    for grouping in by:
        check_choice("--by", grouping, GROUPINGS)
    if grain != "fine" and sensemap is None:
        raise UsageError(f"--grain {grain} needs the hierarchy of senses; name it with --sensemap FILE")
    key_file, answer_file, notices = open_pair(gold, system, sensemap)
    senses = None if sensemap is None else SenseMap(Source(sensemap, notices))
    hierarchy = None if grain == "fine" else senses
    key, answers = read_pair(key_file, answer_file, format)
    if rules == "spec":
        _check_spellings(key, answers, answer_file)
    if hierarchy and not any(tag in hierarchy for tags in key.tags.values() for tag in tags):
        raise UsageError(f"the sense map {sensemap} has no tag of the key; name the map of these senses")
    items = []
    for name, tags in key.tags.items():
        if hierarchy and grain == "coarse":
            tags = list(dict.fromkeys(map(hierarchy.top, tags)))
        if minimal and len(tags) > 1:
            continue
        answer = answers.get(name, Tagged(0, [], None))
        credit_of = partial(_credit, tags, key.numbered_senses.get(name, {}), grain, hierarchy)
        weights = _weights(answer, always_normalise=rules == "spec")
        if rules == "spec":
            check_no_commas(answer.tags, credit_of, "spaces", answer_file, answer.line)
        attempted = 1.0 if fsum(weights) > 1 - 1e-12 else fsum(weights)
        earned = fsum(weight * credit_of(tag) for weight, tag in zip(weights, answer.tags, strict=True))
        items.append(SenseItem(name, tags, answer.tags, min(earned, attempted), attempted, key.contexts.get(name, "")))
    if not any(item.correct for item in items):
        notices.add("no answer is correct; check that gold and system use the same sense inventory")
    signed = {"task": "wsd", "rules": rules, "grain": grain, "sensemap": hierarchy.fingerprint if hierarchy else None}
    return WsdResult(
        **vars(_scores(items)),
        signature=signature({**signed, "minimal": minimal, "format": format}),
        by_pos=_by_pos(items, key) if "pos" in by else None,
        by_dataset={name: _scores(own) for name, own in grouped(items, _dataset).items()} if "dataset" in by else None,
        warnings=notices.lines(),
        items=items if verbose else None,
    )


def _scores(items: list[SenseItem]) -> SenseScores:
    counts = Counts(fsum(item.correct for item in items), len(items), fsum(item.attempted for item in items))
    return SenseScores(counts.matched, counts.system, len(items), counts.precision, counts.recall, counts.f1)


def _dataset(item: SenseItem) -> str:
    """Return the first field of a Senseval instance, or what stands before the first dot of a unified ID."""
    return item.id.rpartition(" ")[0] or item.id.partition(".")[0]


def _by_pos(items: list[SenseItem], key: Key) -> dict[str, SenseScores]:
    groups = grouped(items, lambda item: _pos(item.id.rpartition(" ")[0], key.tags[item.id]))
    if list(groups) == [_NO_POS]:
        raise UsageError("--by pos needs WordNet sense keys, BabelNet IDs or words such as bank.n in the key; drop it")
    return {pos: _scores(groups[pos]) for pos in (*_POS_MARKS, _NO_POS) if pos in groups}


def _pos(word: str, tags: Sequence[str] = ()) -> str:
    found = next(filter(None, map(_POS_OF_TAG.search, tags)), None) or _POS_OF_WORD.search(word)
    return _POS[(found[1] or found[2]).lower()] if found else _NO_POS


def _check_spellings(key: Key, answers: dict[str, Tagged], answer_file: Source) -> None:
    """Refuse an answer to an instance of the key that spells its word in another way, since it would not count."""

    def lemma_and_id(name: str) -> tuple[str, str]:
        word, _, instance = name.rpartition(" ")
        return normalize("NFC", _POS_OF_WORD.sub("", word)).casefold(), instance

    if answers.keys() <= key.tags.keys():
        return
    by_lemma = {lemma_and_id(name): name for name in key.tags}
    by_id = {name.rpartition(" ")[2]: name for name in key.tags}
    # Where IDs restart for each word, the same ID under another lemma or part of speech is another instance.
    ids_are_unique = len(by_id) == len(key.tags) and len({name.rpartition(" ")[2] for name in answers}) == len(answers)
    for name, answer in answers.items():
        word, _, instance = name.rpartition(" ")
        known = by_id.get(instance) if ids_are_unique else by_lemma.get(lemma_and_id(name))
        if known is None or name in key.tags:
            continue
        known_word = known.rpartition(" ")[0]
        if ids_are_unique or len({_pos(word), _pos(known_word)} - {_NO_POS}) < 2:
            problem = f"the key has {quote(instance)} under {quote(known_word)}, not {quote(word)}"
            raise answer_file.error(answer.line, f"{problem}; spell the word as the key does")


def _weights(answer: Tagged, always_normalise: bool) -> list[float]:
    weights = answer.weights or [1.0] * len(answer.tags)
    largest = max(weights, default=0.0)
    if not largest or (not always_normalise and largest <= 1 and fsum(weights) <= 1):
        return weights
    scaled = [weight / largest for weight in weights]  # Their sum cannot overflow.
    whole = fsum(scaled)
    return [weight / whole for weight in scaled]


def _credit(correct: list[str], numbered: dict[str, str], grain: str, hierarchy: SenseMap | None, tag: str) -> float:
    tag = numbered.get(tag, tag)
    if hierarchy is None:
        return float(tag in correct)
    if grain == "coarse":
        return float(hierarchy.top(tag) in correct)
    return min(1.0, sum(hierarchy.mixed_credit(tag, each) for each in correct))
