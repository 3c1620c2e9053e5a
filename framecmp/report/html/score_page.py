"""The report of a score, for the browser."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Iterator, Mapping
from functools import lru_cache
from itertools import pairwise
from typing import Any

from framecmp.analysis.errors import sentence_label
from framecmp.analysis.errors.breakdown import breakdown_of, frame_of, loss
from framecmp.analysis.errors.causes import cause_names, mistakes
from framecmp.analysis.errors.details import parting_of
from framecmp.counts import COUNT_HEADER, Counts, count_cells
from framecmp.items.reduced import Surface, TextSurface
from framecmp.items.spans import characters
from framecmp.layout import fraction
from framecmp.lexicon import Lexicon, Names
from framecmp.model import ASK_ALL, ASK_FRAMES, ASK_ROLES, FE, FRAME, Extent, Item
from framecmp.pairing.outcome import (
    FORM_NAMES,
    MISSING,
    PROSE,
    READ,
    REASON_NAMES,
    SEVERAL,
    UNREADABLE,
    Outcome,
    Reading,
    as_written,
    reply_heading,
)
from framecmp.report.html import filled, graph_data, identity, item_row, script_json, surface_data
from framecmp.report.result import Result
from framecmp.report.summary import interval_line, sentence_count, total_rows
from framecmp.scoring.matching import Match, ScoredSentence
from framecmp.scoring.run import Run, counts_of

# What the filters look at: a cause, a frame, an FE, and then the kinds of reply behind them. Each may be empty.
Key = tuple[str, ...]


class _Keys:
    """Numbers the keys of a page, and keeps the matches of each. The page's tables are sums of these."""

    def __init__(self) -> None:
        self.numbers: dict[Key, int] = {}
        self.matches: dict[int, list[Match]] = defaultdict(list)

    def number(self, key: Key) -> int:
        return self.numbers.setdefault(key, len(self.numbers))

    def table(self, name_of: Callable[[Key, Item], str]) -> list[tuple[str, Counts]]:
        """Return the counts of each name that is not empty, with the largest loss first."""
        named: dict[str, list[Match]] = defaultdict(list)
        for key, number in self.numbers.items():
            if matches := self.matches.get(number):
                named[name_of(key, matches[0].item)] += matches
        return breakdown_of("frame", {name: counts_of(matches) for name, matches in named.items() if name}).rows


def score_page(result: Result, gold: str, system: str) -> Iterator[str]:
    """Yield the page in pieces. `gold` and `system` are the names of the two sides."""
    run, keys = result._run, _Keys()
    sentences = [_sentence(scored, keys, run) for scored in run.scored]
    causes = keys.table(lambda key, _: key[0])
    tables = [
        ("frame", "Frame", keys.table(lambda key, item: key[1] if item.kind in (FRAME, FE) else "")),
        ("fe", "FE", keys.table(lambda key, item: key[2] and f"{key[1]}.{key[2]}")),
        ("other", "Entity type or support", keys.table(lambda key, item: "" if item.kind in (FRAME, FE) else key[1])),
    ]
    interval, names = result._report.interval, cause_names(run)
    return filled(
        "score.html",
        {"sentences": [entry for entry, _ in sentences], "keys": list(keys.numbers)},
        (card for _, card in sentences),
        result=result,
        warnings=result.warnings,
        gold=gold,
        system=system,
        count_header=COUNT_HEADER,
        totals=total_rows(run),
        summary_lines=list(run.answers.lines()),
        reply_choices=_reply_choices(run.answers.to_dict()),
        heads_within_spans=run.sides.heads_within_spans,
        sentence_count=sentence_count(run),
        interval=interval and interval_line(interval),
        causes=[(cause, names[cause], each.gold - each.matched, each.system - each.matched) for cause, each in causes],
        largest_loss=max((loss(counts) for _, counts in causes), default=0) or 1,
        tables=[
            (by, title, [(name, f"{loss(counts):.1f}", *count_cells(counts)[1:]) for name, counts in rows])
            for by, title, rows in tables
        ],
    )


def _sentence(scored: ScoredSentence, keys: _Keys, run: Run) -> tuple[dict[str, Any], str]:
    """Return what the filters need to know of a sentence, and its card."""
    pair, surface = scored.pair, scored.surface
    number_of = {id(match): number for number, match in enumerate(scored.matches)}
    cause_of: dict[int, str] = {}
    mistake_rows = []
    for mistake in (each for each in mistakes(scored, run.relations) if each.counts):
        numbers = [number_of[id(match)] for match in mistake.matches]
        cause_of |= dict.fromkeys(numbers, mistake.causes[0])
        steps = parting_of(mistake, scored) if mistake.status == "wrong" else None
        mistake_rows.append((numbers, steps and [step.node for step in steps]))
    replies, kinds_by_target = _replies(scored, keys, run.lexicon)
    lost: dict[int, float] = {reply["key"]: 0.0 for reply in replies}
    rows = []
    for number, match in enumerate(scored.matches):
        _, gold, system, credit, gold_weight, system_weight, _ = match
        item = match.item
        kinds = (*kinds_by_target[None], *kinds_by_target[item.target]) if replies else ()
        key = keys.number((cause_of.get(number, ""), frame_of(item), item.name, *kinds))
        if weight := gold_weight or system_weight:
            keys.matches[key].append(match)
            lost[key] = lost.get(key, 0.0) + gold_weight + system_weight - 2 * credit
        sides = item_row(gold, scored.gold_items, surface), item_row(system, scored.system_items, surface)
        rows.append((key, match.status, credit, weight, *sides))
    counts, asked = counts_of(scored.matches), {outcome.ask for outcome in pair.outcomes}
    card = {
        "label": sentence_label(pair.position),
        "place": pair.sentence.place,
        "score": f"P {fraction(counts.precision)} · R {fraction(counts.recall)} · F1 {fraction(counts.f1)}",
        "surface": surface_data(surface),
        "matches": rows,
        "mistakes": mistake_rows,
        "graphs": _graphs(scored, run),
        "replies": replies,
        "isFrameGiven": ASK_ROLES in asked and ASK_FRAMES not in asked,  # A pipeline asks for both.
    }
    entry = {**identity(pair.position, pair.sentence.id, surface.text), "keys": [*lost], "losses": [*lost.values()]}
    return entry, script_json(card)


def _graphs(scored: ScoredSentence, run: Run) -> list[dict[str, Any] | None] | None:
    if scored.graphs == (None, None):
        return None
    rules = scored.graphs if run.settings.rules == "legacy" else (None, None)
    return list(map(graph_data, scored.pair.graphs, rules))


def _reply_choices(answers: Mapping[str, Any]) -> list[tuple[str, str, int]]:
    """Return each kind of reply that occurs, with its name and its count, from the JSON's `answers`."""
    reasons, forms = answers["unreadable_because"], answers["read_as"]
    choices = [
        (MISSING, "missing", answers[MISSING]),
        (UNREADABLE, "unreadable", sum(reasons.values())),
        *((reason, f"unreadable: {REASON_NAMES[reason]}", count) for reason, count in reasons.items()),
        (READ, "read", sum(forms.values())),
        *((form, f"read as {FORM_NAMES[form]}", count) for form, count in forms.items()),
        (SEVERAL, "several answers", answers[SEVERAL]),
    ]
    return [choice for choice in choices if choice[2]]


def _replies(
    scored: ScoredSentence, keys: _Keys, lexicon: Lexicon | None
) -> tuple[list[dict[str, Any]], dict[Extent | None, list[str]]]:
    """Return the replies about a sentence, and the kinds of reply about each target. None stands for all targets."""
    replies = []
    kinds_by_target: dict[Extent | None, list[str]] = defaultdict(list)
    for outcome in scored.pair.outcomes:
        if outcome.is_left_out or not (outcome.reading or outcome.status == MISSING):
            continue
        given, reading = outcome.given, outcome.reading
        kinds = [
            outcome.status,
            *([reading.how] if reading else []),
            *([SEVERAL] if reading and reading.had_several else []),
        ]
        number = _match_asked_about(outcome, scored)
        if not given or number is not None:
            kinds_by_target[None if number is None else scored.matches[number].item.target] += kinds
        replies.append(
            {
                "key": keys.number(("", given.frame if given else "", "", *kinds)),
                "status": outcome.status,
                "match": number,
                "isAboutAll": not given,
                "heading": reply_heading(outcome.to_dict(scored.pair.sentence.text)),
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
        wanted = place(characters(text)(outcome.given.target), TextSurface(text))
        for number, match in enumerate(scored.matches):
            if match.gold and match.gold.kind == FRAME and place(match.gold.target, scored.surface) == wanted:
                return number
    return None


def _marked(outcome: Outcome) -> list[str]:
    """Cut a reply into parts, of which every second is the answer that was chosen."""
    reading, cuts = outcome.reading or Reading(None, ""), [0]
    for start, end in sorted(reading.spans):
        # In prose the answer's place is a whole line, of which only the name was read.
        name = reading.frames[0].name if reading.frames and reading.how == PROSE else ""
        if name and (at := outcome.reply.find(name, start, end)) >= 0:
            start, end = at, at + len(name)
        cuts += max(start, cuts[-1]), max(end, cuts[-1])
    parts = (outcome.reply[start:end] for start, end in pairwise([*cuts, len(outcome.reply)]))
    return [as_written(f".{part}.")[1:-1] for part in parts]  # The dots keep the line breaks at a part's ends.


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
