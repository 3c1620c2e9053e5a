"""The text reports of the neighbouring tasks."""

from __future__ import annotations

from collections.abc import Iterator

from framecmp.layout import Styled, fraction, points, printable, table, wrapped
from framecmp.tasks.linking import LinkResult
from framecmp.tasks.senses import SenseScores, WsdResult
from framecmp.tasks.substitution import LexsubResult

_CONTEXT_WORDS = 12


def _item(credit: float, attempted: bool, text: str, context: str) -> Iterator[str]:
    colour = "dim" if not attempted else "red" if not credit else "green" if credit >= 1 else "cyan"
    yield Styled(f"{f'{credit:.3f}' if attempted else '-':>5}  {text}", colour)
    words = context.split()
    head = next((at for at, word in enumerate(words) if word.startswith("[[")), 0)
    first, end = max(0, head - _CONTEXT_WORDS), head + _CONTEXT_WORDS + 1
    yield from wrapped(" ".join(["..."] * (first > 0) + words[first:end] + ["..."] * (end < len(words))), " " * 7)


def wsd_lines(result: WsdResult) -> Iterator[str]:
    for item in result.items or []:
        text = f"{item.id}  key: {' '.join(item.key)}  answer: {' '.join(item.answer) or '(none)'}"
        yield from _item(item.correct, item.attempted > 0, text, item.context)
    yield from [""] * bool(result.items)
    for title, groups in (("POS", result.by_pos), ("Data set", result.by_dataset), ("", {"Senses": result})):
        if groups:
            rows = [[name, *_sense_cells(scores)] for name, scores in groups.items()]
            yield from table((title, "Correct", "Attempted", "Total", "Precision", "Recall", "F1"), rows)
            yield ""
    yield result.signature


def _sense_cells(scores: SenseScores) -> list[str]:
    ratios = map(fraction, (scores.precision, scores.recall, scores.f1))
    return [points(scores.correct), points(scores.attempted), str(scores.total), *ratios]


def lexsub_lines(result: LexsubResult) -> Iterator[str]:
    for item in result.items or []:
        gold = "; ".join(f"{word} {count}" for word, count in item.gold.items())
        text = f"{item.item} {item.id}  gold: {gold}  guesses: {'; '.join(item.guesses) or '(none)'}"
        yield from _item(item.credit, bool(item.guesses), text + "  (mode hit)" * item.mode_hit, item.context)
    yield from [""] * bool(result.items)
    figures = {
        result.type: (result.attempted, result.total, result.precision, result.recall),
        f"{result.type} mode": (result.mode_attempted, result.mode_total, result.mode_precision, result.mode_recall),
    }
    rows = [[name, str(tried), str(total), *map(fraction, ratios)] for name, (tried, total, *ratios) in figures.items()]
    yield from table(("", "Attempted", "Total", "Precision", "Recall"), rows)
    yield from ("", result.signature)


def link_lines(result: LinkResult) -> Iterator[str]:
    for item in result.items or []:
        place = item.document if item.start is None else f"{item.document} {item.start}-{item.end}"
        sides = {"gold": item.gold, "system": item.system}
        said = "  ".join(f"{name}: {' '.join(side).strip() or 'NIL'}" for name, side in sides.items() if side)
        yield Styled(f"{item.status:10}  {place}  {said}", "green" if item.status == "matched" else "red")
    yield from [""] * bool(result.items)
    titled = [(f"{result.by} {group or '(none)'}", measures) for group, measures in result.groups.items()]
    for title, measures in [*titled, ("Measure", result.measures)]:
        rows = [
            [name, f"{m.rtp + m.fn:.1f}", f"{m.ptp + m.fp:.1f}", *map(fraction, (m.precision, m.recall, m.f1))]
            for name, m in measures.items()
        ]
        yield from table((title, "Gold", "System", "Precision", "Recall", "F1"), rows)
        yield ""
    yield result.signature


def link_tsv(result: LinkResult) -> str:
    """neleval's table."""
    rows = dict(result.measures)
    field = "docid" if result.by == "doc" else "type"
    for group, measures in result.groups.items():
        rows.update((f'{name};{field}="{printable(group)}"', measure) for name, measure in measures.items())
    lines = ["ptp\tfp\trtp\tfn\tprecis\trecall\tfscore\tmeasure"]
    for name, measure in sorted(rows.items()):
        cells = [f"{value:.3f}" if isinstance(value, float) else str(value) for value in measure.to_dict().values()]
        lines.append("\t".join([*cells, name]))
    return "\n".join(lines) + "\n"
