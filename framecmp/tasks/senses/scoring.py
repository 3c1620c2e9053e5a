"""Word sense disambiguation, scored as in Senseval."""

from __future__ import annotations

from dataclasses import dataclass, field
from math import fsum

from framecmp.counts import Counts
from framecmp.errors import UsageError, check_choice
from framecmp.files.source import Source, StrPath
from framecmp.options import RULES
from framecmp.signature import signature
from framecmp.tasks.common import WRONG_WAY_ROUND, FlatResult, check_shared, number, open_pair
from framecmp.tasks.senses.files import FORMATS, Key, SenseMap, Tagged, read_pair

GRAINS = ("fine", "coarse", "mixed")

# Annotators give several tags now and then, but a system that does so does it often. If a smaller share of the
# answers than this has several tags, the answers may really be the key.
_FEW = 0.2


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
class WsdResult(FlatResult):
    """The result of `wsd`.

    Attributes:
        signature: The settings that can change the score.
        correct: The credit that the answers earned.
        attempted: How many instances were answered. Under the legacy rules an answer may count as a fraction.
        total: The number of instances in the key.
        precision: correct / attempted.
        recall: correct / total.
        f1: The harmonic mean of precision and recall.
        warnings: What was odd about the files.
        items: A `SenseItem` for each instance with `verbose=True`, and otherwise None.
    """

    signature: str
    correct: float
    attempted: float
    total: int
    precision: float
    recall: float
    f1: float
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
        verbose: Keep each instance in the result's `items`.

    Returns:
        A `WsdResult` with precision, recall and F1. Read its `warnings` too.

    Raises:
        InputError: A file is ill-formed. It is a `MismatchError` if the two have no instance in common.
        FileAccessError: A file cannot be read.
        UsageError: An option has an unknown value, the grain needs `sensemap`, or the files need `format`.
    """
    check_choice("--grain", grain, GRAINS)
    check_choice("--rules", rules, RULES)
    check_choice("--format", format, FORMATS)
    if grain != "fine" and sensemap is None:
        raise UsageError(f"--grain {grain} needs the hierarchy of senses; name it with --sensemap FILE")
    key_file, answer_file, notices = open_pair(gold, system)
    senses = None if sensemap is None else SenseMap(Source(sensemap, notices))
    hierarchy = None if grain == "fine" else senses
    key, answers = read_pair(key_file, answer_file, format)
    _check_pair(key, answers, key_file, answer_file)
    if hierarchy and not any(tag in hierarchy for tags in key.tags.values() for tag in tags):
        notices.add("no tag of the key is in the sense map, so this is the fine score; check --sensemap")
    items = []
    for name, tags in key.tags.items():
        if hierarchy and grain == "coarse":
            tags = list(dict.fromkeys(map(hierarchy.top, tags)))
        if minimal and len(tags) > 1:
            continue
        answer = answers.get(name, Tagged(0, [], None))
        numbered = key.numbered_senses.get(name, {})
        weights = _weights(answer, always_normalise=rules == "spec")
        credits = [_credit(numbered.get(tag, tag), tags, grain, hierarchy) for tag in answer.tags]
        attempted = 1.0 if fsum(weights) > 1 - 1e-12 else fsum(weights)
        correct = min(attempted, fsum(weight * credit for weight, credit in zip(weights, credits, strict=True)))
        items.append(SenseItem(name, tags, answer.tags, correct, attempted, key.contexts.get(name, "")))
    counts = Counts(fsum(item.correct for item in items), len(items), fsum(item.attempted for item in items))
    if not counts.matched:
        notices.add("no answer is correct; check that gold and system use the same sense inventory")
    signed = {"task": "wsd", "rules": rules, "grain": grain, "sensemap": hierarchy.fingerprint if hierarchy else None}
    return WsdResult(
        signature({**signed, "minimal": minimal, "format": format}),
        counts.matched,
        counts.system,
        len(items),
        counts.precision,
        counts.recall,
        counts.f1,
        notices.lines(),
        items if verbose else None,
    )


def _check_pair(key: Key, answers: dict[str, Tagged], key_file: Source, answer_file: Source) -> None:
    if key.first_weighted_line and not any(answer.weights for answer in answers.values()):
        raise key_file.error(
            key.first_weighted_line, f"the key has weights and the answers have none; {WRONG_WAY_ROUND}"
        )
    if key.first_weighted_line:
        key_file.notices.add(f"{key_file.name}: the key's weights are ignored")
    check_shared("instance", key.tags, answers, key_file, answer_file)
    for name, answer in answers.items():
        if name not in key.tags:
            answer_file.count(answer.line, "answers to instances that are not in the key, not counted")
        elif answer.weights and not any(answer.weights):
            answer_file.count(answer.line, "answers whose weights sum to 0, which are no attempt")
    _check_no_confidences(key, answers, answer_file)
    several = [answer for answer in answers.values() if len(answer.tags) > 1 and not answer.weights]
    is_whole = answers.keys() >= key.tags.keys() and all(len(tags) == 1 for tags in key.tags.values())
    if is_whole and 0 < len(several) < _FEW * len(answers):
        answer_file.notices.add(f"a few answers have several tags and no line of the key has; {WRONG_WAY_ROUND}")


def _check_no_confidences(key: Key, answers: dict[str, Tagged], answer_file: Source) -> None:
    """A column of confidences would count as a second sense, and halve the score."""

    def is_fraction(tag: str) -> bool:
        return not tag.isdigit() and number(tag) is not None

    suspects = [answer for answer in answers.values() if len(answer.tags) > 1 and is_fraction(answer.tags[-1])]
    if 2 * len(suspects) > len(answers) and not any(is_fraction(tag) for tags in key.tags.values() for tag in tags):
        problem = f"most lines end in a number such as {suspects[0].tags[-1]}, which is no sense; drop that column"
        raise answer_file.error(suspects[0].line, problem)


def _weights(answer: Tagged, always_normalise: bool) -> list[float]:
    weights = answer.weights or [1.0] * len(answer.tags)
    largest = max(weights, default=0.0)
    if not largest or (not always_normalise and largest <= 1 and fsum(weights) <= 1):
        return weights
    scaled = [weight / largest for weight in weights]  # Their sum cannot overflow.
    whole = fsum(scaled)
    return [weight / whole for weight in scaled]


def _credit(tag: str, correct: list[str], grain: str, hierarchy: SenseMap | None) -> float:
    if hierarchy is None:
        return float(tag in correct)
    if grain == "coarse":
        return float(hierarchy.top(tag) in correct)
    return min(1.0, sum(hierarchy.mixed_credit(tag, each) for each in correct))
