"""Lexical substitution, scored as in SemEval-2007 and EVALITA 2009."""

from __future__ import annotations

from collections import Counter
from dataclasses import dataclass, field
from math import fsum
from typing import Any

from framecmp.counts import ratio
from framecmp.files.source import Source, StrPath
from framecmp.options import documents_keywords, input_option, option
from framecmp.signature import signature
from framecmp.tasks.common import FlatResult, TaskOptions, check_no_commas
from framecmp.tasks.lexical_sample import read_instances
from framecmp.tasks.substitution.files import RULE_SETS, Line, read_pair

_OUT_OF = 10


class LexsubOptions(TaskOptions):
    type: str | None = option(
        None, "The measure. oot is out of ten, and the default if the answers use :::.", ("best", "oot"), short="-t"
    )
    contexts: StrPath | None = input_option("The task's input XML, which gives each item its sentence.")


@dataclass(frozen=True)
class SubstitutionItem:
    """One gold item with the system's guesses. `gold` says how many annotators gave each substitute."""

    id: str
    item: str
    gold: dict[str, int]
    mode: str | None
    guesses: list[str]
    credit: float
    mode_hit: bool
    context: str


@dataclass(frozen=True)
class LexsubResult(FlatResult):
    """The result of `lexsub`. Precision and recall are fractions, not percentages.

    Attributes:
        signature: The settings that can change the score.
        type: The measure: "best", or "oot" for out of ten.
        total: The number of gold items that count.
        attempted: How many of them have a guess.
        precision: The credit earned, divided by `attempted`.
        recall: The credit earned, divided by `total`.
        mode_total: The number of items that have a mode, which is a single most frequent substitute.
        mode_attempted: How many of those have a guess.
        mode_precision: The modes found, divided by `mode_attempted`.
        mode_recall: The modes found, divided by `mode_total`.
        warnings: What was odd about the files.
        items: A `SubstitutionItem` for each item with `verbose=True`, and otherwise None.
    """

    signature: str
    type: str
    total: int
    attempted: int
    precision: float
    recall: float
    mode_total: int
    mode_attempted: int
    mode_precision: float
    mode_recall: float
    warnings: list[str]
    items: list[SubstitutionItem] | None = field(repr=False)


@documents_keywords(LexsubOptions)
def lexsub(gold: StrPath, system: StrPath, **keywords: Any) -> LexsubResult:
    """Score a system's substitutes against the annotators', as in SemEval-2007 and EVALITA 2009.

    >>> result = framecmp.tasks.lexsub("samples/lexsub/gold.txt", "samples/lexsub/answers.best")
    >>> result.attempted, result.total, result.precision
    (2, 3, 0.4375)

    Args:
        gold: A file of lines such as `calm.a 1 :: still 3;quiet 1`.
        system: A file of lines such as `calm.a 1 :: still;flat`.

    Returns:
        A `LexsubResult` with precision and recall, for all substitutes and for the mode. Read its `warnings` too.

    Raises:
        InputError: A file is ill-formed. It is a `MismatchError` if the two have no item in common.
        FileAccessError: A file cannot be read.
        UsageError: An option has an unknown value.
    """
    options = LexsubOptions(**keywords)
    gold_file, answer_file, notices = options.open(gold, system)
    substitutes_of, guesses_of = RULE_SETS[options.rules]
    gold_lines, answers = read_pair(gold_file, answer_file, legacy=options.rules == "legacy")
    type = options.type or _type_of(answers, answer_file)
    contexts = {} if options.contexts is None else _contexts(Source(options.contexts, notices))
    items = []
    for name, line in gold_lines.items():
        substitutes = substitutes_of(line, gold_file)
        if substitutes is None:
            gold_file.count(line.line, "gold items with too few substitutes to count")
            continue
        (frequencies, mode), guesses = substitutes, []
        if answer := answers.get(name):
            guesses = _that_count(guesses_of(answer) if frequencies else [], type, answer_file, answer.line)
            if options.rules == "spec":
                check_no_commas(guesses, frequencies.__getitem__, ";", answer_file, answer.line)
        share = ratio(sum(frequencies[guess] for guess in guesses), frequencies.total())
        credit, hit = (ratio(share, len(guesses)), mode in guesses[:1]) if type == "best" else (share, mode in guesses)
        context = contexts.get(f"{line.item} {line.id}") or contexts.get(line.id, "")
        items.append(SubstitutionItem(line.id, line.item, dict(frequencies), mode, guesses, credit, hit, context))
    if not any(item.credit for item in items):
        notices.add("no guess earns anything; check that guesses are separated by ; and the IDs are the gold's")
    return LexsubResult(
        signature({"task": "lexsub", "rules": options.rules, "type": type}),
        type,
        *_figures(fsum(item.credit for item in items), items),
        *_figures(sum(item.mode_hit for item in items), [item for item in items if item.mode is not None]),
        notices.lines(),
        items if options.verbose else None,
    )


def _that_count(guesses: list[str], type: str, source: Source, line: int) -> list[str]:
    """Return those of an answer's guesses that count, and warn of the others."""
    if not guesses:
        source.count(line, "answers that are blank, or whose item has no usable substitute, which are no attempt")
    elif type == "oot" and len(guesses) > _OUT_OF:
        source.count(line, "answers with more than ten guesses, cut to ten")
        guesses = guesses[:_OUT_OF]
    if any(guess != guess.strip() for guess in guesses):
        source.count(line, "answers with a space around a guess, which then cannot match")
    return guesses


def _contexts(source: Source) -> dict[str, str]:
    """Index the contexts by word and ID, and also by ID alone if only one instance has that ID."""
    instances = read_instances(source)
    uses = Counter(instance.id for instance in instances)
    found = {instance.id: instance.marked_context for instance in instances if uses[instance.id] == 1}
    for instance in instances:
        for word in (instance.item.partition(".")[0], f"{instance.item}.{instance.pos}", instance.item):
            found[f"{word} {instance.id}"] = instance.marked_context
    return found


def _figures(credit: float, items: list[SubstitutionItem]) -> tuple[int, int, float, float]:
    attempted = sum(bool(item.guesses) for item in items)
    return len(items), attempted, ratio(credit, attempted), ratio(credit, len(items))


def _type_of(answers: dict[str, Line], source: Source) -> str:
    separator = next(iter(answers.values())).separator
    if other := next((answer for answer in answers.values() if answer.separator != separator), None):
        raise source.error(other.line, "the answers mix :: and :::, so name the measure with --type")
    return "oot" if separator == ":::" else "best"
