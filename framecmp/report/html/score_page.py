"""The report of a score, for the browser."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Iterator, Mapping
from functools import lru_cache
from itertools import chain, count, pairwise, product
from typing import Any

from framecmp.analysis.errors import sentence_label
from framecmp.analysis.errors.breakdown import Breakdown, frame_of, loss
from framecmp.analysis.errors.causes import cause_names, mistakes
from framecmp.analysis.errors.details import parting_of
from framecmp.counts import COUNT_HEADER
from framecmp.items.reduced import Surface
from framecmp.items.spans import characters
from framecmp.lexicon import Lexicon, Names
from framecmp.model import ASK_ALL, ASK_FRAMES, ASK_ROLES, FE, FRAME, Extent
from framecmp.pairing import outcome as outcomes
from framecmp.pairing.outcome import MISSING, READ, SEVERAL, UNREADABLE, Outcome, Reading
from framecmp.report.html import filled, graph_data, identity, item_row, script_json, surface_data
from framecmp.report.result import Result, count_rows
from framecmp.scoring.matching import Match, ScoredSentence
from framecmp.scoring.run import Run, counts_of

# What the filters look at: a cause, a frame, an FE, and then the kinds of reply behind them. Each may be empty.
Key = tuple[str, ...]


def score_page(result: Result, gold: str, system: str) -> Iterator[str]:
    """Yield the page in pieces. `gold` and `system` are the names of the two sides."""
    run = result._run
    keys: dict[Key, int] = defaultdict(count().__next__)  # Each new key gets the next number.
    counted: dict[Key, list[Match]] = defaultdict(list)
    sentences = [_sentence(scored, run, keys, counted) for scored in run.scored]

    def table(name_of: Callable[[Key, bool], str]) -> Breakdown:
        """`name_of` is told whether the key is that of a frame or an FE. It returns "" to leave the key out."""
        named = ((name_of(key, found[0].item.kind in (FRAME, FE)), found) for key, found in counted.items())
        return Breakdown("frame", chain.from_iterable(product([name], found) for name, found in named if name))

    causes, names = table(lambda key, _: key[0]).rows, cause_names(run)
    return filled(
        "score.html",
        {"sentences": [entry for entry, _ in sentences], "keys": list(keys)},
        (card for _, card in sentences),
        result=result,
        warnings=result.warnings,
        gold=gold,
        system=system,
        totals=[["", *COUNT_HEADER], *count_rows(result._totals)],
        footer=result._footer,
        intervals=result._interval_lines(percent=False),
        reply_choices=_reply_choices(run.answers.to_dict()),
        heads_within_spans=run.sides.heads_within_spans,
        causes=[
            (cause, names[cause], each.gold - each.matched, each.system - each.matched)
            for cause, each in causes.items()
        ],
        largest_loss=max(map(loss, causes.values()), default=0) or 1,
        tables=[
            ("frame", "Frame", table(lambda key, in_frame: key[1] if in_frame else "").cells()),
            ("fe", "FE", table(lambda key, _: key[2] and f"{key[1]}.{key[2]}").cells()),
            ("other", "Entity type or support", table(lambda key, in_frame: "" if in_frame else key[1]).cells()),
        ],
    )


def _sentence(
    scored: ScoredSentence, run: Run, keys: dict[Key, int], counted: dict[Key, list[Match]]
) -> tuple[dict[str, Any], str]:
    """Return what the filters need to know of a sentence, and its card. Add the matches that count to `counted`."""
    pair, surface, golds, systems = scored.pair, scored.surface, scored.gold_items, scored.system_items
    wrong = [each for each in mistakes(scored, run.relations) if each.counts]
    mistake_of = {id(match): number for number, mistake in enumerate(wrong) for match in mistake.matches}
    replies, kinds_by_target = _replies(scored, keys, run.lexicon)
    lost: dict[int, float] = {reply["key"]: 0.0 for reply in replies}
    rows = []
    for match in scored.matches:
        _, gold, system, credit, gold_weight, system_weight, _ = match
        item, mistake = gold or match.item, mistake_of.get(id(match))
        key: Key = "" if mistake is None else wrong[mistake].causes[0], frame_of(item), item.name
        if replies:
            key += (*kinds_by_target[None], *kinds_by_target[item.target])
        number = keys[key]
        if weight := gold_weight or system_weight:
            counted[key].append(match)
            lost[number] = lost.get(number, 0.0) + gold_weight + system_weight - 2 * credit
        other = {"origin": systems.get(item)} if system is gold else item_row(system, systems, surface)
        rows.append((number, mistake, match.status, credit, weight, item_row(gold, golds, surface), other))
    partings = (parting_of(each, scored) if each.status == "wrong" else None for each in wrong)
    counts, asked = counts_of(scored.matches), {outcome.ask for outcome in pair.outcomes}
    has_graphs, rules = run.sides.gold.graphs and run.sides.system.graphs, scored.legacy_graphs or (None, None)
    card = {
        "label": sentence_label(pair.position),
        "place": pair.sentence.place,
        "score": f"P {counts.precision:.4f} · R {counts.recall:.4f} · F1 {counts.f1:.4f}",
        "surface": surface_data(surface),
        "matches": rows,
        "partings": [steps and [step.node for step in steps] for steps in partings],  # For each mistake.
        "graphs": list(map(graph_data, pair.graphs, rules)) if has_graphs else None,
        "replies": replies,
        "isFrameGiven": ASK_ROLES in asked and ASK_FRAMES not in asked,  # A pipeline asks for both.
    }
    entry = {**identity(pair.position, pair.sentence.id, surface.text), "keys": [*lost], "losses": [*lost.values()]}
    return entry, script_json(card)


def _reply_choices(answers: Mapping[str, Any]) -> list[tuple[str, str, int]]:
    """Return each kind of reply that occurs, with its name and its count, from the JSON's `answers`."""
    reasons, forms = answers["unreadable_because"], answers["read_as"]
    choices = [
        (MISSING, "missing", answers[MISSING]),
        (UNREADABLE, "unreadable", sum(reasons.values())),
        *((reason, f"unreadable: {outcomes.REASON_NAMES[reason]}", count) for reason, count in reasons.items()),
        (READ, "read", sum(forms.values())),
        *((form, f"read as {outcomes.FORM_NAMES[form]}", count) for form, count in forms.items()),
        (SEVERAL, "several answers", answers[SEVERAL]),
    ]
    return [choice for choice in choices if choice[2]]


def _replies(
    scored: ScoredSentence, keys: dict[Key, int], lexicon: Lexicon | None
) -> tuple[list[dict[str, Any]], dict[Extent | None, list[str]]]:
    """Return the replies about a sentence, and the kinds of reply about each target. None stands for all targets."""
    replies = []
    kinds_by_target: dict[Extent | None, list[str]] = defaultdict(list)
    for outcome in scored.pair.outcomes:
        if outcome.is_left_out or not (outcome.reading or outcome.status == MISSING):
            continue
        given, reading = outcome.given, outcome.reading
        kinds = [outcome.status, *([reading.how, *[SEVERAL] * reading.had_several] if reading else [])]
        number = _match_asked_about(outcome, scored)
        if not given or number is not None:
            kinds_by_target[None if number is None else scored.matches[number].item.target] += kinds
        replies.append(
            {
                "key": keys[("", given.frame if given else "", "", *kinds)],
                "status": outcome.status,
                "match": number,
                "isAboutAll": not given,
                "heading": outcomes.reply_heading(outcome.to_dict(scored.pair.sentence.text)),
                "parts": _marked(outcome),
                "read": list(_read_lines(outcome, lexicon)),
            }
        )
    return replies, kinds_by_target


def _match_asked_about(outcome: Outcome, scored: ScoredSentence) -> int | None:
    """Return the number of the match that has the gold's frame on a question's target."""

    def place(target: Extent, surface: Surface) -> int:
        """Count the characters before a target. White space is left out, since a parse may split the text anew."""
        return len("".join(surface.text[: surface.order(target)[0][0]].split()))

    if outcome.given:
        text = scored.pair.sentence.text
        wanted = place(characters(text)(outcome.given.target), Surface(text))
        for number, match in enumerate(scored.matches):
            if match.gold and match.gold.kind == FRAME and place(match.gold.target, scored.surface) == wanted:
                return number
    return None


def _marked(outcome: Outcome) -> list[str]:
    """Cut a reply into parts, of which every second is the answer that was chosen."""
    reading, cuts = outcome.reading or Reading(None, ""), [0]
    for start, end in sorted(reading.spans):
        # In prose the answer's place is a whole line, of which only the name was read.
        name = reading.frames[0].name if reading.frames and reading.how == outcomes.PROSE else ""
        if name and (at := outcome.reply.find(name, start, end)) >= 0:
            start, end = at, at + len(name)
        cuts += max(start, cuts[-1]), max(end, cuts[-1])
    parts = (outcome.reply[start:end] for start, end in pairwise([*cuts, len(outcome.reply)]))
    return [outcomes.as_written(f".{part}.")[1:-1] for part in parts]  # The dots keep the line breaks at a part's ends.


def _read_lines(outcome: Outcome, lexicon: Lexicon | None) -> Iterator[dict[str, Any]]:
    """Yield a line for each frame that was asked for, and for each role. Every quotation stands by itself."""

    def line(kind: str, written: str, words: str = "", names: Names | None = None) -> dict[str, Any]:
        name = names.meant_by(written) if names else written
        return {"kind": kind, "name": name or written, "words": words, "isUnknown": name is None}

    if outcome.status != READ or not outcome.reading:
        return
    if not outcome.reading.frames:
        yield line("quiet", "no frame")
    for frame in outcome.reading.frames or ():
        target = ", ".join(f'"{piece}"' for piece in frame.target) if outcome.ask == ASK_ALL else ""
        first = line("frame", frame.name, target and f"on {target}", _frame_names(lexicon) if lexicon else None)
        if outcome.ask != ASK_ROLES:
            yield first
        elif not frame.roles:
            yield line("quiet", "no role")
        roles = Names(lexicon.frames[first["name"]]) if lexicon and not first["isUnknown"] else None
        yield from (line("role", name, f'"{text}"' if text else "(no text)", roles) for name, text in frame.roles)


@lru_cache(1)
def _frame_names(lexicon: Lexicon) -> Names:
    return Names(lexicon.frames)
