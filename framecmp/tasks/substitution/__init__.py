"""Lexical substitution, scored as in SemEval-2007 and EVALITA 2009."""

from __future__ import annotations

from collections import Counter
from dataclasses import dataclass, field
from math import fsum

from framecmp.counts import ratio
from framecmp.errors import check_choice
from framecmp.files.source import Source, StrPath
from framecmp.options import RULES
from framecmp.signature import signature
from framecmp.tasks.common import FlatResult, check_no_commas, open_pair
from framecmp.tasks.lexical_sample import read_instances
from framecmp.tasks.substitution.files import RULE_SETS, Line, read_pair

TYPES = ("best", "oot")
_OUT_OF = 10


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


def lexsub(
    gold: StrPath,
    system: StrPath,
    *,
    type: str | None = None,
    contexts: StrPath | None = None,
    rules: str = "spec",
    verbose: bool = False,
) -> LexsubResult:
    """Score a system's substitutes against the annotators', as in SemEval-2007 and EVALITA 2009.

    >>> result = framecmp.tasks.lexsub("samples/lexsub/gold.txt", "samples/lexsub/answers.best")
    >>> result.attempted, result.total, result.precision
    (2, 3, 0.4375)

    Args:
        gold: A file of lines such as `calm.a 1 :: still 3;quiet 1`.
        system: A file of lines such as `calm.a 1 :: still;flat`.
        type: "best", or "oot" for out of ten. By default it is "oot" if the answers use `:::`.
        contexts: The task's input XML. It adds each item's sentence to `items`.
        rules: "spec" for the published rules, or "legacy" for the numbers of the official score.pl.
        verbose: Keep each item in the result's `items`.

    Returns:
        A `LexsubResult` with precision and recall, for all substitutes and for the mode. Read its `warnings` too.

    Raises:
        InputError: A file is ill-formed. It is a `MismatchError` if the two have no item in common.
        FileAccessError: A file cannot be read.
        UsageError: An option has an unknown value.
    """
    check_choice("--type", type, TYPES)
    check_choice("--rules", str(rules), RULES)
    substitutes_of, guesses_of = RULE_SETS[rules]
    gold_file, answer_file, notices = open_pair(gold, system, contexts)
    gold_lines, answers = read_pair(gold_file, answer_file, legacy=rules == "legacy")
    type = type or _type_of(answers, answer_file)
    context_of = {} if contexts is None else _contexts(Source(contexts, notices))
    items = []
    for name, line in gold_lines.items():
        substitutes = substitutes_of(line, gold_file)
        if substitutes is None:
            gold_file.count(line.number, "gold items with too few substitutes to count")
            continue
        (frequencies, mode), guesses = substitutes, []
        if answer := answers.get(name):
            guesses = _that_count(guesses_of(answer), type, bool(frequencies), answer_file, answer.number)
            if rules == "spec":
                check_no_commas(guesses, frequencies.__getitem__, ";", answer_file, answer.number)
        share = ratio(sum(frequencies[guess] for guess in guesses), frequencies.total())
        credit, mode_guesses = (ratio(share, len(guesses)), guesses[:1]) if type == "best" else (share, guesses)
        context = context_of.get(f"{line.item} {line.id}") or context_of.get(line.id, "")
        mode_hit = mode in mode_guesses
        items.append(SubstitutionItem(line.id, line.item, dict(frequencies), mode, guesses, credit, mode_hit, context))
    if not any(item.credit for item in items):
        notices.add("no guess earns anything; check that guesses are separated by ; and the IDs are the gold's")
    with_mode = [item for item in items if item.mode is not None]
    return LexsubResult(
        signature({"task": "lexsub", "rules": rules, "type": type}),
        type,
        *_figures(fsum(item.credit for item in items), items),
        *_figures(sum(item.mode_hit for item in items), with_mode),
        notices.lines(),
        items if verbose else None,
    )


def _that_count(guesses: list[str], type: str, can_be_attempted: bool, source: Source, line: int) -> list[str]:
    """Return those of an answer's guesses that count, and warn of the others."""
    if not guesses:
        source.count(line, "blank answers, which are no attempt")
    elif not can_be_attempted:
        source.count(line, "answers to items without a usable substitute, which are no attempt")
        return []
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
    first, *rest = answers.values()
    for line in rest:
        if line.separator != first.separator:
            raise source.error(line.number, "the answers mix :: and :::, so name the measure with --type")
    return "oot" if first.separator == ":::" else "best"
