"""The Perl scorer's output, which people's scripts parse."""

from __future__ import annotations

from collections.abc import Iterator

from framecmp.analysis.errors.details import grouped
from framecmp.counts import Counts, harmonic_mean
from framecmp.items.reduced import Surface, WordSurface
from framecmp.model import ENTITY, FE, FRAME, Item
from framecmp.scoring.matching import Match, ScoredSentence
from framecmp.scoring.run import Run, counts_of

_LABEL_WIDTH = 82


def _figures(counts: Counts, gap: str) -> str:
    return gap.join(
        [
            f"Recall={counts.recall:.5f} ({counts.matched:.1f}/{counts.gold:.1f})",
            f"Precision={counts.precision:.5f} ({counts.matched:.1f}/{counts.system:.1f})",
            # Equal to `counts.f1`, but rounded as in Perl, which can show in the last digit.
            f"Fscore={harmonic_mean(counts.precision, counts.recall):.5f}",
        ]
    )


def legacy_lines(run: Run, gold: str, system: str, flags: str, cache: str | None) -> Iterator[str]:
    """`flags` has the letter of each flag that was given. As in Perl, the command is echoed without -a."""
    if "v" in flags:
        yield f"Parsing Gold Standard: {gold}"
        yield f"Parsing Input to Score: {system}"
    for scored in run.scored if "v" in flags or "s" in flags else ():
        yield from _verbose_lines(scored) if "v" in flags else ()
        yield f"Sentence ID={scored.pair.position}: {_figures(counts_of(scored.matches), ' ')}"
    echoed = ([] if cache is None else [f"c {cache}"]) + sorted(flags.replace("a", ""))
    yield "Command: fnSemScore.pl " + "".join(f"-{flag} " for flag in echoed)
    yield f"Input file: {system}"
    yield f"{run.sentence_count} Sentences Scored: {_figures(run.total, '  ')}"


def _verbose_lines(scored: ScoredSentence) -> Iterator[str]:
    surface = scored.surface
    yield "-" * 80
    yield f"Sent# {scored.pair.position}:"
    yield from _ruled_text(surface)
    yield f"{'MatchType: Feature':{_LABEL_WIDTH}}    M    /    S    /    G    "
    groups = sorted(grouped(scored.matches, surface), key=lambda group: surface.order(group[0].item.target))
    for group in groups:
        for match in group:
            if match.counts or match.kind == FRAME:
                yield from _match_lines(match, surface)
    counts = counts_of(scored.matches)
    yield " " * _LABEL_WIDTH + "-" * 15
    yield f"{'Total:  ':>{_LABEL_WIDTH}}{_columns(counts.matched, counts.system, counts.gold)}"


def _ruled_text(surface: Surface) -> Iterator[str]:
    if isinstance(surface, WordSurface):
        widths = [max(len(name), len(form)) for name, form, _, _ in surface.word_list]
        for field in (1, 0):
            yield "".join(f"{word[field]:{width}} " for word, width in zip(surface.word_list, widths, strict=True))
    else:
        yield surface.text
        yield "".join(f"{offset:<5}" for offset in range(0, len(surface.text), 5)).rstrip()


def _columns(*values: float) -> str:
    return " / ".join(f"{value:.5f}" for value in values)


def _feature(item: Item, surface: Surface) -> str:
    target, filler = surface.place(item.target).replace(", ", ","), surface.place(item.filler)
    if item.kind == FE:
        return f"{target}=FR={item.frame} {filler}=FE {item.frame};{item.name}"
    if item.kind in (FRAME, ENTITY):
        return f"{target}={'FR' if item.kind == FRAME else 'NE'} {item.frame}"
    value = ",".join(filter(None, [target, item.frame.replace(", ", ",")]))
    return f"{value}=SU Supp;{filler}"


def _match_lines(match: Match, surface: Surface) -> Iterator[str]:
    indent = "  " if match.item.kind == FE else ""
    verb = {"missed": "missing", "extra": "extra"}.get(match.status, "matching")
    label = f"{indent}{verb}: {_feature(match.system or match.item, surface)}"
    points = _columns(match.credit, match.system_weight, match.gold_weight) if match.counts else ""
    yield f"{label:{_LABEL_WIDTH - 1}} {points}"
    if match.route:
        path = match.route.path[::-1]
        yield f"{indent}   {len(path) - 1} hops to GS: {_feature(match.item, surface)}".ljust(_LABEL_WIDTH)
        for step, node in enumerate(path):
            yield f"{indent}   {' ' * 9 if step else 'Path: '}{node}{' ->' if step < len(path) - 1 else ''}"
